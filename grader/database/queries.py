"""Students' queries about their marks."""

from dataclasses import asdict
from datetime import datetime
from typing import Any

from sqlalchemy import bindparam

from grader.course.queries import Query
from grader.database.schema import QUERIES
from grader.database.store import Store, of_release

_ALL = of_release(QUERIES).order_by(QUERIES.c.asked, QUERIES.c.number)
_OF_STUDENT = _ALL.where(QUERIES.c.student == bindparam("student"))


def queries(store: Store, student: str | None = None) -> list[Query]:
    """Oldest first."""
    rows = store.read(_ALL) if student is None else store.read(_OF_STUDENT, student=student)
    return [_query(row) for row in rows]


def add_query(store: Store, query: Query) -> bool:
    """False if its number is taken."""
    return store.add(QUERIES, **asdict(query) | {"asked": query.asked.isoformat(), "replied": ""})


def save_reply(store: Store, query: Query, reply: str, author: str, time: datetime) -> bool:
    """False if it has a reply already, which then stays."""
    key = zip(QUERIES.primary_key, (store.release, *query.subject, query.number), strict=True)
    unanswered = QUERIES.update().where(*(c == value for c, value in key), QUERIES.c.replied == "")
    with store.writing() as connection:
        values = unanswered.values(reply=reply, author=author, replied=time.isoformat())
        return bool(connection.execute(values).rowcount)


def _query(row: Any) -> Query:
    fields = row._asdict()
    del fields["release"]
    fields["asked"] = datetime.fromisoformat(row.asked)
    fields["replied"] = datetime.fromisoformat(row.replied) if row.replied else None
    return Query(**fields)
