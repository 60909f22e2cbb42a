"""Sends each mark that differs from what the LMS has.

No event queues a mark, so none can be missed: what is owed follows from the marks and the
deliveries, which both outlast the process.
"""

import logging
import math
import secrets
import threading
import time
from fractions import Fraction
from typing import NamedTuple

from msgspec.structs import replace

from grader.database.totals import class_work
from grader.lms.lti.calls import CallError
from grader.lms.lti.services import Services
from grader.web.course.lti.marks import Entry, Recipients, entries, mark_text, obstacle
from grader.web.course.lti.readings import read_if_due
from grader.web.course.lti.records import Column, Delivery, Lti, Outage
from grader.web.course.totals import Total, student_total, totals
from grader.web.site import Site
from grader.web.visits import present_time

SECONDS_BETWEEN_PASSES = 4
_LEASE = 30
_LONGEST_QUIET = 60
_LONGEST_WAIT = {"outage": 120, "refusal": 1800}
_TOO_EARLY = (
    "The LMS holds a mark with a later time, and refused this one (409). If that lasts, this "
    "server's clock or the LMS's is wrong."
)
_LOG = logging.getLogger("beamgrader")


class _Owed(NamedTuple):
    column: str
    site: Site
    entry: Entry


def _next_try(kind: str, failures: int) -> float:
    return time.time() + min(2 << min(failures, 20), _LONGEST_WAIT[kind])


class Sender:
    def __init__(self, lti: Lti) -> None:
        self._lti = lti
        self._threads: dict[str, threading.Thread] = {}
        self._services: dict[str, Services] = {}
        self._quiet: dict[str, tuple[object, float]] = {}
        """For each column, what it depended on, and until when nothing else could make it due."""

    def start_passes(self) -> None:
        """Each platform has its own thread, so that one that is down holds up no other."""
        for id_ in {context.platform for context in self._lti.connected().values()}:
            if not (id_ in self._threads and self._threads[id_].is_alive()):
                self._threads[id_] = threading.Thread(target=self._logged, args=(id_,), daemon=True)
                self._threads[id_].start()

    def _logged(self, id_: str) -> None:
        try:
            self.serve(id_)
        except Exception:
            _LOG.exception("Failed in talking to an LMS, and will try again")
            time.sleep(15)

    def serve(self, id_: str) -> None:
        """One pass over all that is due with this platform."""
        lti = self._lti
        if not (platform := lti.platforms.find(id_)):
            return
        key, services = lti.private_key(), self._services.get(id_)
        if not services or (services.platform, services.private_key) != (platform, key):
            services = self._services[id_] = Services(platform, key)
        contexts = [name for name, found in lti.connected().items() if found.platform == id_]
        for context in contexts:
            read_if_due(lti, services, context)
        if (outage := lti.outages.find(id_)) and outage.next_try > time.time():
            return
        # One that keeps failing goes last, and so cannot shut out the others.
        for owed in sorted(self._owed(contexts), key=lambda owed: owed.entry.delivery.failures):
            if lti.platforms.find(id_) != platform:
                return
            if (error := self._deliver(services, owed)) and error.is_outage:
                failures = outage.failures + 1 if outage else 1
                _note_outage(lti, id_, Outage(failures, _next_try("outage", failures), str(error)))
                return
            if outage and not error:  # A long pass must not count as one long outage.
                lti.outages.remove(id_)
                outage = None
        if outage:
            lti.outages.remove(id_)

    def _owed(self, contexts: list[str]) -> list[_Owed]:
        lti, found = self._lti, list[_Owed]()
        sites = {site.store.release: site for site in lti.course.sites().values()}
        recipients = Recipients.of(lti)
        for id_, column in lti.columns.all().items():
            if column.context not in contexts or not (site := sites.get(column.release)):
                continue
            served, shown, now = site.current(), present_time(), time.time()
            students = recipients.in_context(column.context)
            hidden = {s for s in students.values() if not served.shows_verdicts(s, shown)}
            work, dropped = class_work(site.store), lti.course.record.dropped
            present = {p for p in students if column.context in recipients.people[p].attends}
            inputs = (column, served.stamp, site.fault, work, students, present, hidden, dropped)
            known, until = self._quiet.get(id_, (None, 0))
            if known == inputs and now < until:
                continue
            marked, until = (site, served, totals(site, served)), now + _LONGEST_QUIET
            for entry in entries(lti, id_, column, recipients, marked, shown):
                if not (entry.obstacle or entry.delivery.is_done(entry.mark, column)):
                    until = min(until, due := entry.delivery.due(column))
                    found += [_Owed(id_, site, entry)] if due <= now else []
            self._quiet[id_] = inputs, until
        return found

    def _deliver(self, services: Services, owed: _Owed) -> CallError | None:
        """The mark is worked out again under the lease, so a later message is never staler."""
        lti, entry, key = self._lti, owed.entry, owed.column + owed.entry.person
        column, person = lti.columns.find(owed.column), lti.people.find(entry.person)
        if not (column and person and (taken := _lease(lti, key, column, entry.mark))):
            return None
        before, held = taken
        total = self._sendable(owed, column)
        if total is None or before.is_done(mark_text(total), column):
            _finish(lti, key, held, before)
            return None
        tried = Delivery(before.sent, before.is_unsure, column.round, held.stamp)
        try:
            score = max(total.score, Fraction(0))
            services.send_mark(column.address, person.subject, score, total.out_of, held.stamp)
        except CallError as error:
            failures = before.failures + 1
            failed = replace(
                tried,
                is_unsure=before.is_unsure or not 400 <= error.status < 500,
                failures=failures,
                next_try=0 if error.is_outage else _next_try("refusal", failures),
                error=_TOO_EARLY if error.status == 409 else str(error),
            )
            _finish(lti, key, held, failed)
            return error
        _finish(lti, key, held, replace(tried, sent=mark_text(total), is_unsure=False))
        return None

    def _sendable(self, owed: _Owed, column: Column) -> Total | None:
        """A long pass may have begun before an instructor changed any of this."""
        lti, site, student = self._lti, owed.site, owed.entry.student
        context, served = lti.contexts.find(column.context), site.current()
        if not (
            context
            and context.is_connected
            and column.release == site.store.release
            and lti.ties.student(owed.entry.person) == student
            and student in served.students
        ):
            return None
        total, is_dropped = (
            student_total(site, served, student),
            student in lti.course.record.dropped,
        )
        found = obstacle(site, served, student, total, present_time(), is_dropped=is_dropped)
        return None if found else total


def _note_outage(lti: Lti, platform: str, outage: Outage) -> None:
    lti.outages.change(platform, lambda _: outage)


def _lease(lti: Lti, key: str, column: Column, mark: str) -> tuple[Delivery, Delivery] | None:
    """The delivery before and with the lease; or None if another copy has seen to it."""
    before = Delivery()

    def take(found: Delivery | None) -> Delivery | None:
        nonlocal before
        before, now = found or Delivery(), time.time()
        if before.due(column) > now or before.is_done(mark, column):
            return None
        # Moodle compares whole seconds.
        stamp = max(now, math.floor(before.stamp) + 1)
        holder = secrets.token_hex(8)
        return replace(
            before, is_unsure=True, stamp=stamp, holder=holder, leased_until=now + _LEASE
        )

    held = lti.deliveries.change(key, take)
    return (before, held) if held else None


def _finish(lti: Lti, key: str, held: Delivery, outcome: Delivery) -> None:
    def edit(found: Delivery | None) -> Delivery | None:
        if found and found.holder != held.holder:
            # The lease ran out, so this message may have arrived after a later one.
            return replace(found, is_unsure=True)
        return outcome

    lti.deliveries.change(key, edit)
