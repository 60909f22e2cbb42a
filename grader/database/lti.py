"""The tables behind LTI. Each change is safe against other threads and copies of the server."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Generic, TypeVar

import msgspec
from sqlalchemy import Table
from sqlalchemy.exc import IntegrityError

from grader.database.schema import LTI_TIES, LTI_USED
from grader.database.store import Store, of_release

_Record = TypeVar("_Record")


class Records(Generic[_Record]):
    """A table with one record, as JSON text, under each id."""

    def __init__(self, store: Store, table: Table, kind: type[_Record]) -> None:
        self._store, self._table, self._decode = store, table, msgspec.json.Decoder(kind).decode

    def all(self, prefix: str = "") -> dict[str, _Record]:
        """Those whose ids begin so, by the rest of the id."""
        query = of_release(self._table).where(self._table.c.id.startswith(prefix, autoescape=True))
        rows = self._store.read(query.order_by(self._table.c.id))
        return {row.id.removeprefix(prefix): self._decode(row.content) for row in rows}

    def find(self, id_: str) -> _Record | None:
        text = self._text(id_)
        return None if text is None else self._decode(text)

    def _text(self, id_: str) -> str | None:
        query = of_release(self._table).where(self._table.c.id == id_)
        rows = self._store.read(query) if id_.isprintable() else []
        return rows[0].content if rows else None

    def change(self, id_: str, edit: Callable[[_Record | None], _Record | None]) -> _Record | None:
        """Saves and gives what `edit` makes of the record, unless that is None.

        If another has changed it meanwhile, `edit` is called again.
        """
        table = self._table
        while True:
            old = self._text(id_)
            record = edit(None if old is None else self._decode(old))
            if record is None or (new := msgspec.json.encode(record).decode()) == old:
                return record
            if old is None:
                if self._store.add(table, id=id_, content=new):
                    return record
                continue
            same = self._store.owns(table) & (table.c.id == id_) & (table.c.content == old)
            with self._store.writing() as connection:
                if connection.execute(table.update().where(same).values(content=new)).rowcount:
                    return record

    def remove(self, id_: str) -> None:
        own = self._store.owns(self._table) & (self._table.c.id == id_)
        with self._store.writing() as connection:
            connection.execute(self._table.delete().where(own))


class Ties:
    """Which student each of the LMS's people is. Neither can have two."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def all(self) -> dict[str, str]:
        """Students by person."""
        return {row.person: row.student for row in self._store.read(of_release(LTI_TIES))}

    def student(self, person: str) -> str | None:
        rows = self._store.read(of_release(LTI_TIES).where(LTI_TIES.c.person == person))
        return rows[0].student if rows else None

    def add(self, person: str, student: str) -> bool:
        """False if either has another tie."""
        added = self._store.add(LTI_TIES, person=person, student=student)
        return added or self.student(person) == student

    def remove(self, person: str) -> None:
        own = self._store.owns(LTI_TIES) & (LTI_TIES.c.person == person)
        with self._store.writing() as connection:
            connection.execute(LTI_TIES.delete().where(own))


class UsedCodes:
    """Nonces and invitations, each kept for as long as it would be valid."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def use(self, code: str, until: int) -> bool:
        """False if it has been used before."""
        # An hour longer, for a copy of the server whose clock is behind.
        past = self._store.owns(LTI_USED) & (LTI_USED.c.until < f"{int(time.time()) - 3600:012}")
        row = {"release": self._store.release, "code": code, "until": f"{until:012}"}
        with suppress(IntegrityError):
            with self._store.writing() as connection:
                connection.execute(LTI_USED.insert(), row)
                connection.execute(LTI_USED.delete().where(past))
            return True
        return False

    def give_back(self, code: str) -> None:
        own = self._store.owns(LTI_USED) & (LTI_USED.c.code == code)
        with self._store.writing() as connection:
            connection.execute(LTI_USED.delete().where(own))
