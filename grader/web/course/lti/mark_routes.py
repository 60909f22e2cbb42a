"""The staff's page of what each column of the LMS has been sent, and why the rest has not."""

import time
from dataclasses import dataclass, field

from flask import Blueprint, Response, abort, request
from msgspec.structs import replace
from werkzeug.wrappers import Response as AnyResponse

from grader.errors import first_few
from grader.web.course.lti.marks import NO_MARK, Entry, Recipients, entries
from grader.web.course.lti.people import waiting_people
from grader.web.course.lti.records import Column, Delivery, lti
from grader.web.course.site import course
from grader.web.course.totals import totals
from grader.web.guards import page, see
from grader.web.places import home
from grader.web.staff import check_instructor, record_change, staff
from grader.web.visits import present_time

routes = Blueprint("lms_marks", __name__, url_prefix="/instructor/lti/marks")

_WAITING = "Waiting for its turn."


@dataclass
class _Report:
    column: Column
    name: str
    """Of its assignment. Empty if it has none that is served."""
    sent: int = 0
    unsent: dict[str, list[Entry]] = field(default_factory=dict)
    """By the reason."""


def _report(id_: str, column: Column, name: str, known: Recipients) -> _Report:
    report = _Report(column, name)
    if not (site := name and course().site(name)):
        return report
    served = site.current()
    marked = (site, served, totals(site, served))
    for entry in entries(lti(), id_, column, known, marked, present_time()):
        if entry.mark and entry.delivery.is_done(entry.mark, column):
            report.sent += 1
        else:
            reason = entry.obstacle or entry.delivery.error or _WAITING
            report.unsent.setdefault(reason, []).append(entry)
    return report


@routes.get("")
def marks() -> Response:
    known, names, sites = Recipients.of(lti()), lti().assignment_names(), course().sites()
    reports = {
        id_: _report(id_, column, names.get(column.release, ""), known)
        for id_, column in lti().connected_columns().items()
    }
    unreached: dict[str, list[str]] = {}
    for name, site in sites.items():
        if contexts := [r.column.context for r in reports.values() if r.name == name]:
            reached = {s for context in contexts for s in known.in_context(context).values()}
            found = totals(site, site.current())
            unreached[name] = [s for s, t in found.items() if t.has_mark and s not in reached]
    order = {name: number for number, name in enumerate(sites)}
    return page(
        "course/lti/marks",
        reports=dict(sorted(reports.items(), key=lambda item: order.get(item[1].name, -1))),
        places=[(report.column.context, report.name) for report in reports.values()],
        sites=sites,
        unreached=unreached,
        contexts=lti().connected(),
        outages=lti().outages.all(),
        platforms=lti().platforms.all(),
        people=known.people,
        students=course().class_list.everyone,
        no_mark=NO_MARK,
    )


@routes.post("/<id_>/<any(again, choose, forget):action>")
def change_column(id_: str, action: str) -> AnyResponse:
    column = lti().connected_columns().get(id_) or abort(404)
    name = lti().assignment_names().get(column.release, "")
    if action == "again":
        lti().columns.change(id_, lambda found: found and replace(found, round=found.round + 1))
        if context := lti().contexts.find(column.context):
            lti().outages.remove(context.platform)
        record_change(f"Had every mark sent again to the LMS's column {column.title}.", name)
    elif action == "choose":
        _choose(id_, column)
    else:
        _forget(id_, column, name)
    return see(f"{home()}/instructor/lti/marks")


def _choose(id_: str, column: Column) -> None:
    check_instructor()
    names, release = lti().assignment_names(), request.form.get("release", "")
    if release and release not in names:
        abort(400, "That assignment is no longer published. Go back, and reload the page.")

    def edit(found: Column | None) -> Column | None:
        if found and found.release != request.form.get("was"):
            who, what = found.chooser or "The LMS", names.get(found.release, "no assignment")
            abort(409, f"{who} has meanwhile given this column {what}. Go back, and reload.")
        return found and replace(found, release=release, chooser=staff().name)

    lti().columns.change(id_, edit)
    what = f"the marks of {names[release]}" if release else "no marks"
    record_change(f"Gave the LMS's column {column.title} {what}.", names.get(release, ""))


def _forget(id_: str, column: Column, name: str) -> None:
    """The instructor has dealt with the marks that were left behind in the LMS."""
    check_instructor()
    known, shown = Recipients.of(lti()), request.form.getlist("person")
    left = _report(id_, column, name, known).unsent.get(NO_MARK, [])
    left = [entry for entry in left if entry.person in shown]
    for entry in left:
        lti().deliveries.change(id_ + entry.person, lambda d: d and Delivery(stamp=d.stamp))
    if left:
        who = first_few([entry.student or known.people[entry.person].shown for entry in left])
        record_change(f"Dealt with the marks of {who} in the LMS's column {column.title}.", name)


def alerts() -> dict[str, str]:
    """For the staff's first page: what needs a look, by the page that shows it."""
    found, contexts = {}, lti().contexts.all().values()
    if not contexts:
        return {}
    if not all(context.is_connected for context in contexts):
        found[""] = "A course in the LMS asks to be connected."
    if waiting_people(lti()):
        found["people"] = "Some people from the LMS cannot work until you say who they are."
    # A refusal whose time to try again has long passed is no longer owed.
    recent = time.time() - 120
    if lti().outages.all() or any(d.next_try > recent for d in lti().deliveries.all().values()):
        found["marks"] = "Some marks have not reached the LMS."
    return found
