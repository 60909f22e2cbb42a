"""A course's queue of slow work, such as generating."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from grader.course.deadlines import now
from grader.database.schema import JOBS
from grader.database.store import Store, of_release

WAITING, RUNNING, DONE, FAILED = "waiting", "running", "done", "failed"
ASKING = "asking"
"""It has stopped short of a change that its author must agree to."""


@dataclass(frozen=True)
class Job:
    number: int
    kind: str
    assignment: str
    """Empty if it is about the whole course."""
    author: str
    made: datetime
    state: str
    progress: str
    arguments: Mapping[str, Any]
    notes: Sequence[str]
    """What the staff should know, or why it failed."""

    @property
    def is_finished(self) -> bool:
        return self.state in (DONE, FAILED, ASKING)


class Jobs:
    def __init__(self, store: Store) -> None:
        self._store = store

    def add(self, kind: str, assignment: str, author: str, arguments: Mapping[str, Any]) -> int:
        return self._store.append(
            JOBS,
            kind=kind,
            assignment=assignment,
            author=author,
            made=now().isoformat(),
            state=WAITING,
            progress="",
            arguments=dict(arguments),
            notes=[],
        )

    def find(self, number: int) -> Job | None:
        return next(iter(self._where(JOBS.c.number == number)), None)

    def unfinished(self) -> list[Job]:
        """Oldest first, as are the others."""
        return self._where(JOBS.c.state.in_((WAITING, RUNNING)))

    def latest(self, kind: str, assignment: str = "") -> Job | None:
        query = of_release(JOBS).where(JOBS.c.kind == kind, JOBS.c.assignment == assignment)
        rows = self._store.read(query.order_by(JOBS.c.number.desc()).limit(1))
        return _job(rows[0]) if rows else None

    def all(self) -> list[Job]:
        return self._where()

    def update(self, number: int, **values: object) -> None:
        own = self._store.owns(JOBS) & (JOBS.c.number == number)
        with self._store.writing() as connection:
            connection.execute(JOBS.update().where(own).values(**values))

    def _where(self, *conditions: Any) -> list[Job]:
        rows = self._store.read(of_release(JOBS).where(*conditions).order_by(JOBS.c.number))
        return [_job(row) for row in rows]


def _job(row: Any) -> Job:
    fields: dict[str, Any] = row._asdict() | {"made": datetime.fromisoformat(row.made)}
    del fields["release"]
    return Job(**fields)
