"""The store, on SQLite and on PostgreSQL."""

import http.cookiejar
import re
import threading
import urllib.parse
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from datetime import datetime, timezone
from fractions import Fraction
from http.client import HTTPException

import pytest
import sqlalchemy
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import grader
from grader.course.help import Help
from grader.course.submissions import Submission
from grader.database.migrations import LATEST
from grader.database.schema import METADATA, SUBMISSIONS
from grader.database.store import Store
from tests.web.visitors import Campus, csrf_in, served

FIRST = Submission(
    "ann", "p", {"R": "ü\0'; --"}, ("R",), datetime(2027, 3, 1, tzinfo=timezone.utc), "X"
)


@pytest.fixture
def store(database):
    with closing(Store(database, "release")) as opened:
        yield opened


def test_the_migrations_make_the_declared_tables(store):
    with store.engine.connect() as connection:
        context = MigrationContext.configure(connection)
        assert compare_metadata(context, METADATA) == []
        assert context.get_current_revision() == LATEST


def test_rows_come_back_whole_and_only_to_their_release(store, database):
    assert store.submit(FIRST, after=0)
    store.save_draft("ann", "p", {"R": "1"})
    store.save_draft("ann", "p", {"R": "2"})
    for subject, content in (("a", {"x": 1}), ("b", {"x": 2}), ("a", {}), ("b", {"x": 3})):
        store.decide(subject, content)
    with closing(Store(database, "release")) as again, closing(Store(database, "other")) as other:
        assert again.histories() == {"ann": [FIRST]}
        assert (again.drafts("ann"), again.decisions()) == ({"p": {"R": "2"}}, {"b": {"x": 3}})
        assert again.secret() == store.secret() != other.secret()
        assert (other.histories(), other.drafts("ann"), other.decisions()) == ({}, {}, {})


def test_a_fresh_variant_has_rows_of_its_own(store):
    later = FIRST.submitted.replace(year=2028)
    store.submit(FIRST, after=0)
    store.save_draft("ann", "p", {"R": "1"})
    for time in (FIRST.submitted, later):
        store.record_keys_seen("ann", 0, ["p"], time)
    second = replace(FIRST, submitted=later, revision=2)
    assert store.submit(second, after=1)
    store.save_draft("ann", "p", {"R": "2"}, draw=2)
    assert store.histories() == {"ann": [FIRST, second]}
    assert (store.history("ann", [2]), store.history("ann", [0, 2])) == ([second], [FIRST, second])
    assert (store.drafts("ann"), store.other_releases()) == ({"p": {"R": "1"}}, [])
    assert sorted(draft[1] for draft in store.all_drafts()) == [0, 2]
    assert store.keys_seen() == [("ann", 0, "p", FIRST.submitted)]


def test_submissions_are_append_only(store):
    store.submit(FIRST, after=0)
    assert not store.submit(FIRST, after=0)
    for change in (SUBMISSIONS.delete(), SUBMISSIONS.update().values(receipt="Y")):
        with (
            pytest.raises(sqlalchemy.exc.DBAPIError, match="only be added"),
            store.engine.begin() as connection,
        ):
            connection.execute(change)


def test_a_newer_database_is_refused(store, database):
    with store.engine.begin() as connection:
        connection.execute(sqlalchemy.text("UPDATE alembic_version SET version_num = '99'"))
    with pytest.raises(grader.InputError, match="newer beamgrader"):
        Store(database, "release")


def test_a_damaged_database_is_refused(tmp_path):
    (tmp_path / "web.sqlite").write_text("not a database" * 100)
    with pytest.raises(grader.InputError, match="cannot be opened"):
        Store(tmp_path / "web.sqlite", "release")


def test_simultaneous_submissions_to_two_copies_cannot_exceed_the_limit(room, database):
    room.policy.write_text("web: {max_attempts: 3}")
    copies = [Campus(room, database), Campus(room, database)]
    visitors = [copies[number % 2].student() for number in range(10)]
    together = threading.Barrier(len(visitors))

    def submit(number):
        together.wait()
        return visitors[number].submit(R_B=f"{40 + number} kN")

    with ThreadPoolExecutor(len(visitors)) as pool:
        pages = list(pool.map(submit, range(len(visitors))))
    assert sum("Your receipt is" in page for page in pages) == 3
    assert len(copies[0].store.history("ann")) == 3
    for copy in copies:
        copy.store.close()


def test_every_acknowledged_submission_survives_a_kill(room, database):
    room.policy.write_text("web: {max_attempts: off}")
    receipts, enough = [], threading.Event()

    def keep_submitting(address, link, offset):
        cookies = urllib.request.HTTPCookieProcessor(http.cookiejar.CookieJar())
        browser = urllib.request.build_opener(
            cookies, urllib.request.ProxyHandler({}), _NoRedirects
        )
        token = csrf_in(browser.open(link, timeout=30).read().decode())
        with suppress(OSError, HTTPException):
            for number in range(200):
                body = urllib.parse.urlencode({"csrf": token, "answer.R_B": f"{offset + number} N"})
                location = browser.open(f"{address}/submit/beam", body.encode(), 30).headers[
                    "Location"
                ]
                receipts.append((link, re.search(r"outcome=(\w+)", location)[1]))
                if len(receipts) >= 40:
                    enough.set()

    with served(room, "--database", database) as server, ThreadPoolExecutor(6) as pool:
        links = [*grader.links(room.release, server.address, database=database).values()] * 2
        running = [
            pool.submit(keep_submitting, server.address, link, 1000 * n)
            for n, link in enumerate(links, 1)
        ]
        assert enough.wait(120)
        assert not any(future.done() for future in running)
        server.kill()
    with served(room, "--database", database) as server:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert direct.open(server.address + "/healthz").status == 200
        campus = Campus(room, database)
        stored = {
            submission.receipt
            for history in campus.store.histories().values()
            for submission in history
        }
        campus.store.close()
    assert {receipt for _, receipt in receipts} <= stored
    log = (room.folder / "server.log").read_text()
    assert not any(link.rsplit("/", 1)[1] in log for link in links)


class _NoRedirects(urllib.request.HTTPErrorProcessor):
    def http_response(self, request, response):
        return response


def test_help_is_recorded_once_and_read_back(database):
    time = FIRST.submitted
    taken = Help("ann", "p", "line", time, "delta_10", ("R_B", "M_A"), Fraction(1, 8), ("a",), 2)
    with closing(Store(database, "r")) as store:
        for again in (taken, replace(taken, cost=Fraction(0))):
            store.record_help(again)
        assert (store.help("ann"), store.help("ann", (0, 2))) == ([], [taken])
        assert store.all_help() == [taken]
