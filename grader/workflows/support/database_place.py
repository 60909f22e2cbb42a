"""Which database holds a release's web work, so that no command reads another in its place.

A release that is served from any but its own file says so in database.json. The database is
recognised by a digest of its secret, since it can have several addresses.
"""

from __future__ import annotations

import hashlib
import logging
import os
from collections.abc import Iterator, Set
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import msgspec

from grader.course.release import ServedFolder
from grader.errors import InputError
from grader.files import write_atomically

if TYPE_CHECKING:
    from grader.database.store import Store

DATABASE_VARIABLE = "BEAMGRADER_DATABASE"
_VERSION = 1
_HOW_TO_MOVE = "To move the work, use 'beamgrader backup', then 'beamgrader restore --database'."


class _Record(msgspec.Struct):
    version: int
    release: str
    database: str
    """Without the password."""
    digest: str


def _record(folder: ServedFolder, release: str) -> _Record | None:
    place = str(folder.database_record)
    try:
        stored = msgspec.json.decode(folder.database_record.read_text("utf-8-sig"))
        if stored["version"] > _VERSION:
            raise InputError("this file is from a newer beamgrader. Upgrade to read it.", place)
        record = msgspec.convert(stored, _Record)
    except FileNotFoundError:
        return None
    except (msgspec.MsgspecError, ValueError, LookupError, TypeError):
        raise InputError(
            "the file is damaged. Delete it, and run 'beamgrader links' with the --database that "
            "the server has.",
            place,
        ) from None
    return record if record.release == release else None


def _digest(secret: str | None) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()[:16] if secret else ""


def database_of(folder: ServedFolder, release: str, given: str | None) -> str | Path:
    if named := given or os.environ.get(DATABASE_VARIABLE):
        return named
    if record := _record(folder, release):
        raise InputError(
            f"this {folder.kind}'s web work is in {record.database}. Give that, with any password, "
            f"as --database or in {DATABASE_VARIABLE}.",
            str(folder.root),
        )
    return folder.database


def store_to_read(folder: ServedFolder, release: str, given: str | None) -> Store | None:
    """None if the release has never been on the web."""
    where = database_of(folder, release, given)
    if where == folder.database and not folder.database.exists():
        return None
    return _checked(folder, release, where, may_create=False)


def store_to_serve(folder: ServedFolder, release: str, given: str | None) -> Store:
    where = database_of(folder, release, given)
    store = _checked(folder, release, where, may_create=not _record(folder, release))
    if not store.stored_secret():
        # Links may have been printed before the database was chosen.
        store.secret(_own_file(folder, release, store).secret)
    return store


def _checked(folder: ServedFolder, release: str, where: str | Path, *, may_create: bool) -> Store:
    # Slow to import, and grading files does without.
    from grader.database.connection import sqlite_file
    from grader.database.store import Store

    if not may_create and (file := sqlite_file(where)) and not file.exists():
        raise InputError("there is no such database.", str(file))
    with ExitStack() as on_failure:
        store = on_failure.enter_context(closing(Store(where, release)))
        record, secret = _record(folder, release), store.stored_secret()
        if record and record.digest != _digest(secret):
            raise InputError(
                f"this does not hold the {folder.kind}'s web work, which was stored in "
                f"{record.database}. {_HOW_TO_MOVE} To start again without it, delete "
                f"{folder.database_record}.",
                store.address,
            )
        if not record and not secret and _own_file(folder, release, store).has_work:
            command = f"beamgrader restore {folder.root} {folder.database}"
            move = f"To move them, run '{command}' with this database."
            raise InputError(
                f"this does not hold the {folder.kind}'s submissions, decisions or accounts, which "
                f"are in {folder.database}. Leave out --database and {DATABASE_VARIABLE}. "
                f"{move if folder.kind == 'release' else _HOW_TO_MOVE} If it was only a trial, "
                "delete that file.",
                store.address,
            )
        on_failure.pop_all()
    return store


def is_own(folder: ServedFolder, store: Store) -> bool:
    return store.file == folder.database.resolve()


class _OwnFile(NamedTuple):
    secret: str | None = None
    receipts: Set[tuple[str, str]] = frozenset()
    has_work: bool = False
    fault: str = ""


def _own_file(folder: ServedFolder, release: str, used: Store) -> _OwnFile:
    """What the release's own file holds, if that is not the database in use."""
    from grader.database.schema import DECISIONS, HELP, QUERIES, STAFF, SUBMISSIONS
    from grader.database.store import Store

    if is_own(folder, used) or not folder.database.exists():
        return _OwnFile()
    try:
        with closing(Store(folder.database, release)) as own:
            has_work = any(map(own.everyone, (DECISIONS, HELP, QUERIES, STAFF, SUBMISSIONS)))
            return _OwnFile(own.stored_secret(), own.receipts(), has_work)
    except InputError as error:
        return _OwnFile(fault=error.message)


def doubts(folder: ServedFolder, release: str, store: Store) -> Iterator[str]:
    """Signs that a database which was accepted may lack some of the work."""
    if (record := _record(folder, release)) and record.database != store.address:
        yield (
            f"The {folder.kind} was last served from {record.database}. Make sure that "
            f"{store.address} is not an older copy."
        )
    own = _own_file(folder, release, store)
    if own.fault:
        yield f"{folder.database} was not checked for submissions, as {own.fault}"
    if own.receipts and (left := len(own.receipts - store.receipts())):
        yield (
            f"{folder.database} has submissions that {store.address} lacks ({left:,}). "
            "They earn no marks."
        )


def warn_of_doubts(folder: ServedFolder, release: str, store: Store) -> None:
    for doubt in doubts(folder, release, store):
        logging.getLogger("beamgrader").warning(doubt)


def recorded_address(folder: ServedFolder, release: str) -> str | None:
    with suppress(InputError):
        if record := _record(folder, release):
            return record.database
    return str(folder.database.resolve()) if folder.database.exists() else None


def record_place(folder: ServedFolder, release: str, store: Store) -> None:
    if is_own(folder, store):
        if folder.database_record.exists():
            folder.database_record.unlink(missing_ok=True)
        return
    content = msgspec.json.encode(
        _Record(_VERSION, release, store.address, _digest(store.secret()))
    )
    if not folder.database_record.exists() or folder.database_record.read_bytes() != content:
        write_atomically(folder.database_record, content)
