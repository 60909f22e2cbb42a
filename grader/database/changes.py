"""The record of what the staff have done."""

from datetime import datetime
from typing import NamedTuple

from grader.course.deadlines import now
from grader.database.schema import CHANGES
from grader.database.store import Store, of_release


class Change(NamedTuple):
    made: datetime
    author: str
    assignment: str
    """Empty if it is about the whole course."""
    summary: str


def log_change(store: Store, author: str, assignment: str, summary: str) -> None:
    row = {"author": author, "assignment": assignment, "summary": summary}
    store.append(CHANGES, made=now().isoformat(), **row)


def changes(store: Store, assignment: str | None = None) -> list[Change]:
    """Newest first."""
    query = of_release(CHANGES).order_by(CHANGES.c.number.desc())
    if assignment is not None:
        query = query.where(CHANGES.c.assignment == assignment)
    return [
        Change(datetime.fromisoformat(row.made), row.author, row.assignment, row.summary)
        for row in store.read(query)
    ]
