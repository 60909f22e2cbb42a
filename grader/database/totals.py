"""The marks that were last worked out, and what tells whether a student has worked since."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from sqlalchemy import Select, Table, Text, bindparam, func, select

from grader.course.revisions import Revisions, revision_id
from grader.database.schema import DECISIONS, HELP, SUBMISSIONS, TOTALS
from grader.database.store import Store, of_release

Saved = tuple[str, Any]
"""A stamp, and the total that it is for."""

_TIMES = ((SUBMISSIONS, SUBMISSIONS.c.submitted), (HELP, HELP.c.taken))


@cache
def _one_student(revisions: int) -> Select[Any]:
    """A parameter for each revision is quicker than one list, which is expanded at every use."""
    releases = [bindparam(f"release_{number}", type_=Text) for number in range(revisions)]

    def of_one(table: Table, column: Any) -> Any:
        own = table.c.release.in_(releases), table.c.student == bindparam("student")
        return select(column).where(*own).scalar_subquery()

    return select(
        of_release(DECISIONS, func.count()).scalar_subquery(),
        *(of_one(TOTALS, column) for column in (TOTALS.c.stamp, TOTALS.c.content)),
        *(of_one(table, of) for table, time in _TIMES for of in (func.count(), func.max(time))),
    )


NO_WORK = (0, None, 0, None)


def student_work(store: Store, revisions: Revisions) -> tuple[tuple[Any, ...], Saved, int]:
    """The number and the last time of their submissions and their help; their total; and the
    number of the release's decisions."""
    releases = {f"release_{n}": revision_id(store.release, n) for n in revisions.numbers}
    row = store.read(_one_student(len(releases)), student=revisions.student, **releases)[0]
    decided, stamp, content, *work = row
    return tuple(work), (stamp, content), decided


def class_work(store: Store) -> dict[str, tuple[Any, ...]]:
    """The same, for each student who has done any."""
    found = []
    for table, time in _TIMES:
        query = select(table.c.student, func.count(), func.max(time)).where(store.owns(table))
        found.append({row[0]: row[1:] for row in store.read(query.group_by(table.c.student))})
    submitted, helped = found
    return {
        student: (*submitted.get(student, (0, None)), *helped.get(student, (0, None)))
        for student in submitted | helped
    }


def class_totals(store: Store) -> dict[str, Saved]:
    return {row.student: (row.stamp, row.content) for row in store.read(of_release(TOTALS))}


def save_totals(store: Store, totals: Mapping[str, Saved]) -> None:
    rows = [
        {"release": store.release, "student": student, "stamp": stamp, "content": content}
        for student, (stamp, content) in totals.items()
    ]
    if rows:
        with store.writing() as connection:
            connection.execute(store.upsert(TOTALS), rows)
