"""The marks that were last worked out, and what tells whether a student has worked since."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Select, Table, bindparam, func, select

from grader.course.revisions import Revisions, revision_id
from grader.database.schema import HELP, SUBMISSIONS, TOTALS
from grader.database.store import Store, of_release

Saved = tuple[str, Any]
"""A stamp, and the total that it is for."""

_TIMES = ((SUBMISSIONS, SUBMISSIONS.c.submitted), (HELP, HELP.c.taken))


def _of_one(table: Table, column: Any) -> Select[Any]:
    releases = table.c.release.in_(bindparam("releases", expanding=True))
    return select(column).where(releases, table.c.student == bindparam("student"))


_ONE_STUDENT = select(
    *(
        _of_one(table, figure).scalar_subquery()
        for table, time in _TIMES
        for figure in (func.count(), func.max(time))
    ),
    *(_of_one(TOTALS, column).scalar_subquery() for column in (TOTALS.c.stamp, TOTALS.c.content)),
)
NO_WORK = (0, None, 0, None)


def student_work(store: Store, revisions: Revisions) -> tuple[tuple[Any, ...], Saved]:
    """The number and the last time of their submissions and their help; and their total."""
    releases = [revision_id(store.release, number) for number in revisions.numbers]
    row = store.read(_ONE_STUDENT, releases=releases, student=revisions.student)[0]
    return tuple(row[:4]), (row[4], row[5])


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
