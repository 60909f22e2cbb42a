"""Opens a database, and brings its tables up to date."""

import sqlite3
import threading
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError, DisconnectionError

from grader.database.migrations import LATEST
from grader.errors import InputError

_MIGRATION_LOCK = 0x6265616D
_MIGRATING = threading.Lock()
"""Alembic keeps its state in globals."""
_SHARED: WeakValueDictionary[URL, Engine] = WeakValueDictionary()
"""A course's assignments use one pool, as PostgreSQL allows few connections."""
_SECONDS_TO_WAIT = 30
_PLACE_OPTIONS = ("host", "hostaddr", "port", "dbname", "user", "service")


def open_engine(where: str | Path) -> Engine:
    """`where` is a SQLite file, or a database URL."""
    url = _url(where)
    is_sqlite = url.get_backend_name() == "sqlite"
    arguments = {"timeout": _SECONDS_TO_WAIT} if is_sqlite else {"connect_timeout": 10}
    engine = _SHARED.get(url) or create_engine(
        url, connect_args=arguments, pool_size=8, pool_pre_ping=not is_sqlite, hide_parameters=True
    )
    if file := sqlite_file(where):
        event.listen(engine, "connect", _make_durable)
        event.listen(engine, "checkout", partial(_check_same_file, file))
    place = address_of(where)
    try:
        _migrate(engine, place, is_sqlite=is_sqlite)
    except DBAPIError as error:
        engine.dispose()
        raise InputError(f"the database cannot be opened: {reason_of(error)}", place) from None
    if not is_sqlite:
        _SHARED[url] = engine
    return engine


def most_connections(engine: Engine) -> int | None:
    """None for SQLite, which has no limit."""
    if engine.dialect.name == "sqlite":
        return None
    with engine.connect() as connection:
        return int(connection.execute(text("SHOW max_connections")).scalar_one())


def reason_of(error: DBAPIError) -> str:
    return str(error.orig).strip().splitlines()[0]


def sqlite_file(where: str | Path) -> Path | None:
    url = _url(where)
    return Path(url.database or "").resolve() if url.get_backend_name() == "sqlite" else None


def address_of(where: str | Path) -> str:
    """Fit to show and to store. A password can also stand among the URL's options."""
    if file := sqlite_file(where):
        return str(file)
    url = _url(where)
    options = {name: value for name, value in url.query.items() if name in _PLACE_OPTIONS}
    plain = URL.create("postgresql", url.username, None, url.host, url.port, url.database, options)
    return plain.render_as_string().replace("%2F", "/")


def _url(where: str | Path) -> URL:
    if isinstance(where, Path) or "://" not in where:
        return URL.create("sqlite", database=str(where))
    with suppress(ArgumentError, ValueError):
        url = make_url(where)
        if url.get_backend_name() in ("postgres", "postgresql"):
            if "@" in (url.host or ""):  # The rest of the password would be shown as the host.
                raise InputError("write an @ in the database's password as %40.")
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


def _check_same_file(file: Path, _: object, record: Any, __: object) -> None:
    """Reconnect if the file was deleted or replaced, or receipts would go to one that is gone."""
    try:
        identity = file.stat().st_ino
    except OSError:
        raise DisconnectionError from None
    if record.info.setdefault("file", identity) != identity:
        raise DisconnectionError


def _migrate(engine: Engine, place: str, *, is_sqlite: bool) -> None:
    """All or nothing, and one copy of the server at a time."""
    with _MIGRATING, engine.begin() as connection:
        lock = (
            "BEGIN IMMEDIATE" if is_sqlite else f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"
        )
        connection.execute(text(lock))
        if _revision(connection) != LATEST:
            _upgrade(connection, place)


def _revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.execute(text("SELECT version_num FROM alembic_version")).scalar()


def _upgrade(connection: Connection, place: str) -> None:
    from alembic import command  # Slow to load, and seldom needed.
    from alembic.config import Config
    from alembic.util import CommandError

    config = Config(attributes={"connection": connection})
    location = str(Path(__file__).parent / "migrations")
    config.set_main_option("script_location", location.replace("%", "%%"))
    try:
        command.upgrade(config, "head")
    except CommandError:
        raise InputError(
            "this database is from a newer beamgrader. Upgrade to open it.", place
        ) from None
