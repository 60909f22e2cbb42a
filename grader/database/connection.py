"""Opens a database, and brings its tables up to date."""

import sqlite3
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import URL, Engine, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from grader.errors import InputError

_MIGRATION_LOCK = 0x6265616D
_MIGRATING = threading.Lock()
"""Alembic keeps its state in globals."""
_SECONDS_TO_WAIT = 30


def open_engine(where: str | Path) -> Engine:
    """`where` is a SQLite file, or a database URL."""
    url = _url(where)
    is_sqlite = url.get_backend_name() == "sqlite"
    arguments = {"timeout": _SECONDS_TO_WAIT} if is_sqlite else {"connect_timeout": 10}
    engine = create_engine(
        url, connect_args=arguments, pool_size=8, pool_pre_ping=not is_sqlite, hide_parameters=True
    )
    if is_sqlite:
        event.listen(engine, "connect", _make_durable)
    place = url.render_as_string(hide_password=True)
    try:
        _migrate(engine, is_sqlite=is_sqlite)
    except CommandError:
        raise InputError(
            "this database is from a newer beamgrader. Upgrade to open it.", place
        ) from None
    except DBAPIError as error:
        reason = str(error.orig).strip().splitlines()[0]
        raise InputError(f"the database cannot be opened: {reason}", place) from None
    return engine


def _url(where: str | Path) -> URL:
    if isinstance(where, Path) or "://" not in where:
        return URL.create("sqlite", database=str(where))
    with suppress(ArgumentError, ValueError):
        url = make_url(where)
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
            return url
    raise InputError("give the database as a file, or as postgresql://user:password@host/name.")


def _make_durable(connection: Any, _: object) -> None:
    """Readers never wait for a writer, and a commit is on the disk before it returns."""
    give_up = time.monotonic() + _SECONDS_TO_WAIT
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            break
        except sqlite3.OperationalError as error:
            # SQLite does not wait by itself when two processes switch a new file at once.
            if "locked" not in str(error) or time.monotonic() > give_up:
                raise
            time.sleep(0.01)
    connection.execute("PRAGMA synchronous = FULL")


def _migrate(engine: Engine, *, is_sqlite: bool) -> None:
    """All or nothing, and one copy of the server at a time."""
    config = Config()
    location = str(Path(__file__).parent / "migrations")
    config.set_main_option("script_location", location.replace("%", "%%"))
    with _MIGRATING, engine.begin() as connection:
        lock = (
            "BEGIN IMMEDIATE" if is_sqlite else f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"
        )
        connection.execute(text(lock))
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
