"""One release's rows. Whatever a method writes is committed before it returns."""

from __future__ import annotations

import secrets
import threading
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from datetime import datetime, timezone
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import Executable, Select, Table, bindparam, func, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import IntegrityError

from grader.course.submissions import Submission
from grader.database.connecting import open_engine
from grader.database.tables import DECISIONS, DRAFTS, KEYS, LINKS, SUBMISSIONS


def _of_release(table: Table, *columns: Any) -> Select[Any]:
    return select(*(columns or [table])).where(table.c.release == bindparam("release"))


def _of_student(table: Table, *columns: Any) -> Select[Any]:
    return _of_release(table, *columns).where(table.c.student == bindparam("student"))


# Built once, as they run on nearly every request.
_STAMP = select(
    _of_student(LINKS, func.count()).scalar_subquery(),
    _of_release(DECISIONS, func.count()).scalar_subquery(),
)
_HISTORY = _of_student(SUBMISSIONS).order_by(SUBMISSIONS.c.number)
_DRAFTS = _of_student(DRAFTS)


class Stamp(NamedTuple):
    generation: int
    """How often the student's link has been replaced."""
    decisions: int


class Store:
    def __init__(self, where: str | Path, release: str) -> None:
        self.engine, self._release = open_engine(where), release
        is_sqlite = self.engine.dialect.name == "sqlite"
        # SQLite has one writer. Waiting here is fair, while waiting there is by sleeping.
        self._turn: AbstractContextManager[Any] = threading.Lock() if is_sqlite else nullcontext()
        insert = (sqlite if is_sqlite else postgresql).insert(DRAFTS)
        self._save_draft = insert.on_conflict_do_update(
            index_elements=DRAFTS.primary_key.columns, set_={"answers": insert.excluded.answers}
        )

    def close(self) -> None:
        self.engine.dispose()

    def _read(self, query: Executable, **parameters: object) -> list[Any]:
        with self.engine.connect() as connection:
            return list(connection.execute(query, {"release": self._release, **parameters}))

    def _write(self, statement: Executable, **row: object) -> None:
        with self._turn, self.engine.begin() as connection:
            connection.execute(statement, {"release": self._release, **row})

    def _add(self, table: Table, **row: object) -> bool:
        """False if another request has just added a row with this key."""
        with suppress(IntegrityError):
            self._write(table.insert(), **row)
            return True
        return False

    def secret(self) -> str:
        """The same for every copy of the server."""
        if not self._read(_of_release(KEYS)):
            self._add(KEYS, secret=secrets.token_hex(32))
        return str(self._read(_of_release(KEYS))[0].secret)

    def stamp(self, student: str = "") -> Stamp:
        return Stamp(*self._read(_STAMP, student=student)[0])

    def generations(self) -> dict[str, int]:
        query = _of_release(LINKS, LINKS.c.student, func.count()).group_by(LINKS.c.student)
        return {student: count for student, count in self._read(query)}  # noqa: C416

    def replace_link(self, student: str) -> None:
        self._add(LINKS, student=student, generation=self.stamp(student).generation + 1)

    def history(self, student: str) -> list[Submission]:
        return list(map(_submission, self._read(_HISTORY, student=student)))

    def histories(self) -> dict[str, list[Submission]]:
        found: dict[str, list[Submission]] = {}
        for row in self._read(_of_release(SUBMISSIONS).order_by(SUBMISSIONS.c.number)):
            found.setdefault(row.student, []).append(_submission(row))
        return found

    def other_releases(self) -> list[str]:
        found = {row.release for row in self._read(select(SUBMISSIONS.c.release).distinct())}
        return sorted(found - {self._release})

    def submit(self, submission: Submission, after: int) -> bool:
        """Add it, unless the student's history is no longer `after` submissions long."""
        return self._add(
            SUBMISSIONS,
            student=submission.student,
            number=after + 1,
            problem=submission.problem,
            answers=dict(submission.answers),
            counted=list(submission.counted),
            submitted=submission.submitted.isoformat(),
            receipt=submission.receipt,
        )

    def drafts(self, student: str) -> dict[str, dict[str, str]]:
        return {row.problem: row.answers for row in self._read(_DRAFTS, student=student)}

    def all_drafts(self) -> list[tuple[str, str, dict[str, str]]]:
        return [(row.student, row.problem, row.answers) for row in self._read(_of_release(DRAFTS))]

    def save_draft(self, student: str, problem: str, answers: Mapping[str, str]) -> None:
        self._write(self._save_draft, student=student, problem=problem, answers=dict(answers))

    def decisions(self) -> dict[str, Mapping[str, Any]]:
        """Those in force, by subject. Each is a piece of an overrides file."""
        rows = self._read(_of_release(DECISIONS).order_by(DECISIONS.c.number))
        latest = {row.subject: row.content for row in rows}
        return {subject: content for subject, content in latest.items() if content}

    def decide(self, subject: str, content: Mapping[str, Any]) -> None:
        row = {
            "subject": subject,
            "content": dict(content),
            "made": datetime.now(timezone.utc).isoformat(),
        }
        while not self._add(DECISIONS, number=self.stamp().decisions + 1, **row):
            pass


def _submission(row: Any) -> Submission:
    submitted = datetime.fromisoformat(row.submitted)
    return Submission(
        row.student, row.problem, row.answers, tuple(row.counted), submitted, row.receipt
    )
