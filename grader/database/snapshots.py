"""Copies a release's rows to a SQLite file and back, while a server may be using them.

Rows are put back in a transaction. A copied file would be mixed with any -wal file beside it.
"""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote

from sqlalchemy import Connection, Table, select, text
from sqlalchemy.exc import DBAPIError

from grader.database.connection import reason_of
from grader.database.schema import (
    KEYS,
    KEYS_SEEN,
    LINKS,
    LTI_DELIVERIES,
    LTI_USED,
    METADATA,
    SIGN_OUTS,
    SUBMISSIONS,
)
from grader.database.store import Store

Rows = Mapping[Table, Sequence[dict[str, Any]]]
"""For every table."""
NO_ROWS: Rows = dict.fromkeys(METADATA.sorted_tables, ())
COMPANIONS = ("-wal", "-shm", "-journal")
"""SQLite keeps files with these endings beside a database."""


@contextmanager
def _transaction(store: Store, on_sqlite: str, on_postgresql: str) -> Iterator[Connection]:
    try:
        with store.engine.begin() as connection:
            connection.execute(text(on_sqlite if store.file else on_postgresql))
            yield connection
    except DBAPIError as error:
        raise OSError(None, reason_of(error), store.address) from None


def _rows(store: Store, connection: Connection) -> Rows:
    queries = {t: select(t).where(store.owns(t)).order_by(*t.primary_key) for t in NO_ROWS}
    return {t: [row._asdict() for row in connection.execute(q)] for t, q in queries.items()}


def read_rows(store: Store) -> Rows:
    """All as they were at one moment."""
    start = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
    with _transaction(store, "BEGIN", start) as connection:
        return _rows(store, connection)


def write_file(rows: Rows, path: Path, release: str) -> None:
    with closing(Store(path, release)) as store, replacing_rows(store, rows):
        pass


@contextmanager
def replacing_rows(store: Store, rows: Rows) -> Iterator[Rows]:
    """Gives the present rows, and keeps out other writers. An exception leaves them as they are."""
    lock = f"LOCK TABLE {', '.join(table.name for table in NO_ROWS)} IN EXCLUSIVE MODE"
    with _transaction(store, "BEGIN IMMEDIATE", lock) as connection:
        present = _rows(store, connection)
        yield present
        wanted = {**rows, KEYS: rows[KEYS] or present[KEYS]}
        if wanted[KEYS] == present[KEYS]:
            # A link that was replaced, or a session that was ended, must not come back to life.
            for table in (LINKS, SIGN_OUTS):
                wanted[table] = [*rows[table], *(r for r in present[table] if r not in rows[table])]
        # A key cannot be unseen, and a date that is moved later must still warn of it.
        seen = (*present[KEYS_SEEN], *rows[KEYS_SEEN])
        wanted[KEYS_SEEN] = [
            *{(r["release"], r["student"], r["problem"]): r for r in seen}.values()
        ]
        # An LMS still has what it was sent since the backup, and a launch since then is spent.
        wanted |= {table: present[table] for table in (LTI_DELIVERIES, LTI_USED)}
        with _allowing_deletion(store, connection):
            for table, own in wanted.items():
                connection.execute(table.delete().where(store.owns(table)))
                if own:
                    connection.execute(table.insert(), own)


@contextmanager
def _allowing_deletion(store: Store, connection: Connection) -> Iterator[None]:
    """Only this transaction sees the submissions without their guard."""
    if store.file:
        name = f"{SUBMISSIONS.name}_no_delete"
        source = text("SELECT sql FROM sqlite_master WHERE name = :name")
        off, on = f"DROP TRIGGER {name}", connection.execute(source, {"name": name}).scalar_one()
    else:
        off, on = (f"ALTER TABLE {SUBMISSIONS.name} {to}ABLE TRIGGER USER" for to in ("DIS", "EN"))
    connection.execute(text(off))
    yield
    connection.execute(text(on))


def is_damaged(file: Path) -> bool:
    """It is opened only for reading, so that whatever can be saved from it stays."""
    address = f"file://{quote('/' + file.resolve().as_posix().removeprefix('/'))}?mode=ro"
    try:
        with closing(sqlite3.connect(address, timeout=30, uri=True)) as probe:
            return bool(probe.execute("PRAGMA integrity_check").fetchall() != [("ok",)])
    except sqlite3.OperationalError:
        return False  # Locked or forbidden, which opening it will report.
    except (sqlite3.DatabaseError, UnicodeDecodeError):
        return True
