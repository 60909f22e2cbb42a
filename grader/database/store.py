"""One release's rows. Whatever a method writes is committed before it returns."""

import secrets
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from datetime import datetime
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Executable, Select, Table, bindparam, func, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DBAPIError, IntegrityError

from grader.course.deadlines import now
from grader.course.grouping import group_by
from grader.course.help import Help
from grader.course.revisions import revision_id, split_revision_id
from grader.course.submissions import SeenKey, Submission
from grader.database.connection import address_of, open_engine, sqlite_file
from grader.database.schema import DECISIONS, DRAFTS, HELP, KEYS, KEYS_SEEN, LINKS, SUBMISSIONS


def of_release(table: Table, *columns: Any) -> Select[Any]:
    return select(*(columns or [table])).where(table.c.release == bindparam("release"))


def _of_student(table: Table, *columns: Any) -> Select[Any]:
    return of_release(table, *columns).where(table.c.student == bindparam("student"))


# Built once, as they run on nearly every request.
_CHANGE_COUNTS = select(
    _of_student(LINKS, func.count()).scalar_subquery(),
    of_release(DECISIONS, func.count()).scalar_subquery(),
    _of_student(HELP, func.count()).scalar_subquery(),
)
_HISTORY = _of_student(SUBMISSIONS).order_by(SUBMISSIONS.c.number)
_DRAFTS = _of_student(DRAFTS)
_KEYS_SEEN = _of_student(KEYS_SEEN)
_HELP = _of_student(HELP)
_SUBMITTED = select(func.count()).where(
    SUBMISSIONS.c.release.in_(bindparam("releases", expanding=True)),
    SUBMISSIONS.c.student == bindparam("student"),
)
_TRIAL = {"release": "health check", "student": "", "problem": ""}


class ChangeCounts(NamedTuple):
    generation: int
    """The number of times that the student's link has been replaced."""
    decisions: int
    help: int
    """The hints and openings of the student's, before any revision."""


class Decision(NamedTuple):
    number: int
    author: str
    made: datetime
    content: Mapping[str, Any]


class Store:
    """The submissions, drafts, links and decisions of one release.

    A course has a store too, under its own id, for its links and its other tables.
    """

    def __init__(self, where: str | Path, release: str) -> None:
        self.engine, self.release = open_engine(where), release
        self.address, self.file = address_of(where), sqlite_file(where)
        self.write_failed = False
        """Whether a write has failed since `try_writing` last succeeded."""
        is_sqlite = self.file is not None
        # SQLite has one writer. Waiting here is fair, while waiting there is by sleeping.
        self._turn: AbstractContextManager[Any] = threading.Lock() if is_sqlite else nullcontext()
        self._save_draft = self.upsert(DRAFTS)

    def upsert(self, table: Table) -> Executable:
        """A statement that adds a row, or replaces the one with its key."""
        insert = sqlite.insert(table) if self.file else postgresql.insert(table)
        values = {c.name: insert.excluded[c.name] for c in table.columns if not c.primary_key}
        return insert.on_conflict_do_update(index_elements=table.primary_key.columns, set_=values)

    def close(self) -> None:
        self.engine.dispose()

    def read(self, query: Executable, **parameters: object) -> list[Any]:
        with self.engine.connect() as connection:
            return list(connection.execute(query, {"release": self.release, **parameters}).all())

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        try:
            with self._turn, self.engine.begin() as connection:
                yield connection
        except DBAPIError as error:
            self.write_failed |= not isinstance(error, IntegrityError)
            raise

    def write(self, statement: Executable, **row: object) -> None:
        with self.writing() as connection:
            connection.execute(statement, {"release": self.release, **row})

    def try_writing(self, size: int) -> None:
        """Store a draft of so many bytes, which is nobody's, and delete it."""
        self.write(self._save_draft, **_TRIAL, answers={"": secrets.token_hex(size // 2)})
        self.write(DRAFTS.delete().where(DRAFTS.c.release == _TRIAL["release"]))
        self.write_failed = False

    def add(self, table: Table, **row: object) -> bool:
        """False if another request has just added a row with this key."""
        with suppress(IntegrityError):
            self.write(table.insert(), **row)
            return True
        return False

    def append(self, table: Table, **row: object) -> int:
        """Add a row under the next number, and give that."""
        while True:
            last = self.read(of_release(table, func.max(table.c.number)))[0][0]
            if self.add(table, number=(number := (last or 0) + 1), **row):
                return int(number)

    def _own(self, student: str, revision: int) -> dict[str, str]:
        return {"release": revision_id(self.release, revision), "student": student}

    def owns(self, table: Table) -> ColumnElement[bool]:
        """The condition for the rows of every revision."""
        column = table.c.release
        return (column == self.release) | column.startswith(f"{self.release}-", autoescape=True)

    def everyone(self, table: Table) -> list[Any]:
        return self.read(select(table).where(self.owns(table)))

    def stored_secret(self) -> str | None:
        """None if the release has not been served from here."""
        return next((row.secret for row in self.read(of_release(KEYS))), None)

    def secret(self, proposed: str | None = None) -> str:
        """The same for every copy of the server."""
        while not (stored := self.stored_secret()):
            self.add(KEYS, secret=proposed or secrets.token_hex(32))
        return stored

    def change_counts(self, student: str = "") -> ChangeCounts:
        return ChangeCounts(*self.read(_CHANGE_COUNTS, student=student)[0])

    def generations(self) -> dict[str, int]:
        query = of_release(LINKS, LINKS.c.student, func.count()).group_by(LINKS.c.student)
        return dict(self.read(query))

    def replace_link(self, student: str) -> None:
        self.add(LINKS, student=student, generation=self.change_counts(student).generation + 1)

    def history(self, student: str, revisions: Iterable[int] = (0,)) -> list[Submission]:
        """Oldest first, if `revisions` are."""
        own = (self._own(student, number) for number in revisions)
        return [_submission(row) for keys in own for row in self.read(_HISTORY, **keys)]

    def histories(self) -> dict[str, list[Submission]]:
        rows = sorted(self.everyone(SUBMISSIONS), key=lambda row: (_revision(row), row.number))
        return group_by(map(_submission, rows), lambda submission: submission.student)

    def receipts(self) -> set[tuple[str, str]]:
        """Each with its student."""
        return {(row.student, row.receipt) for row in self.everyone(SUBMISSIONS)}

    def other_releases(self) -> list[str]:
        rows = self.read(select(SUBMISSIONS.c.release).distinct())
        return sorted({split_revision_id(row.release)[0] for row in rows} - {self.release})

    def submit(self, submission: Submission, after: int) -> bool:
        """Add it, unless the student's history is no longer `after` submissions long."""
        row = dict(
            **self._own(submission.student, submission.revision),
            number=after + 1,
            problem=submission.problem,
            answers=dict(submission.answers),
            counted=list(submission.counted),
            submitted=submission.submitted.isoformat(),
            receipt=submission.receipt,
        )
        releases = [revision_id(self.release, n) for n in range(submission.revision + 1)]
        with suppress(IntegrityError), self.writing() as connection:
            connection.execute(SUBMISSIONS.insert(), row)
            whose = {"releases": releases, "student": submission.student}
            if connection.execute(_SUBMITTED, whose).scalar_one() > after:
                return True
            connection.rollback()  # A restore has shortened the history.
        return False

    def drafts(self, student: str, draw: int = 0) -> dict[str, dict[str, str]]:
        return {row.problem: row.answers for row in self.read(_DRAFTS, **self._own(student, draw))}

    def all_drafts(self) -> list[tuple[str, int, str, dict[str, str]]]:
        """The student, draw, problem and answers of each."""
        rows = self.everyone(DRAFTS)
        return [(row.student, _revision(row), row.problem, row.answers) for row in rows]

    def save_draft(
        self, student: str, problem: str, answers: Mapping[str, str], draw: int = 0
    ) -> None:
        own = self._own(student, draw)
        self.write(self._save_draft, **own, problem=problem, answers=dict(answers))

    def record_keys_seen(
        self, student: str, revision: int, problems: Iterable[str], time: datetime
    ) -> None:
        """Only the first time counts."""
        own = self._own(student, revision)
        for problem in set(problems) - {row.problem for row in self.read(_KEYS_SEEN, **own)}:
            self.add(KEYS_SEEN, **own, problem=problem, seen=time.isoformat())

    def keys_seen(self) -> list[SeenKey]:
        return [
            SeenKey(row.student, _revision(row), row.problem, datetime.fromisoformat(row.seen))
            for row in self.everyone(KEYS_SEEN)
        ]

    def record_help(self, taken: Help) -> None:
        """Only the first time counts."""
        self.add(
            HELP,
            **self._own(taken.student, taken.revision),
            problem=taken.problem,
            kind=taken.kind,
            step=taken.step,
            choice=" ".join(taken.choice),
            taken=taken.taken.isoformat(),
            cost=str(taken.cost),
            shows=list(taken.shows),
        )

    def help(self, student: str, revisions: Iterable[int] = (0,)) -> list[Help]:
        own = (self._own(student, number) for number in revisions)
        return _help(row for keys in own for row in self.read(_HELP, **keys))

    def all_help(self) -> list[Help]:
        return _help(self.everyone(HELP))

    def decisions(self) -> dict[str, Mapping[str, Any]]:
        """Those in force, by subject. Each is a piece of an overrides file."""
        return {name: last.content for name, last in self.last_decisions().items() if last.content}

    def last_decisions(self) -> dict[str, Decision]:
        """By subject, withdrawals included."""
        rows = self.read(of_release(DECISIONS).order_by(DECISIONS.c.number))
        return {row.subject: _decision(row) for row in rows}

    def decide(
        self, subject: str, content: Mapping[str, Any], author: str = "", seen: int | None = None
    ) -> Decision | None:
        """`seen` is the number of decisions that the author knew of.

        If a later one on this subject says otherwise, that is given, and nothing is stored.
        """
        row = {"subject": subject, "content": dict(content), "author": author}
        while True:
            count = self.change_counts().decisions
            last = self.last_decision(subject)
            if last and seen is not None and last.number > seen and last.content != content:
                return last
            if self.add(DECISIONS, number=count + 1, made=now().isoformat(), **row):
                return None

    def last_decision(self, subject: str) -> Decision | None:
        query = of_release(DECISIONS).where(DECISIONS.c.subject == subject)
        rows = self.read(query.order_by(DECISIONS.c.number.desc()).limit(1))
        return _decision(rows[0]) if rows else None


def _decision(row: Any) -> Decision:
    return Decision(row.number, row.author, datetime.fromisoformat(row.made), row.content)


def _revision(row: Any) -> int:
    return split_revision_id(row.release)[1]


def _help(rows: Iterable[Any]) -> list[Help]:
    """Oldest first."""
    found = (
        Help(
            row.student,
            row.problem,
            row.kind,
            datetime.fromisoformat(row.taken),
            row.step,
            tuple(row.choice.split()),
            Fraction(row.cost),
            tuple(row.shows),
            _revision(row),
        )
        for row in rows
    )
    return sorted(found, key=lambda own: (own.taken, own.problem, own.step, own.kind, own.choice))


def _submission(row: Any) -> Submission:
    counted, submitted = tuple(row.counted), datetime.fromisoformat(row.submitted)
    return Submission(
        row.student, row.problem, row.answers, counted, submitted, row.receipt, _revision(row)
    )
