"""A backup: a zip of a release's two folders, with its rows as instructor/web.sqlite."""

import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime, timezone
from itertools import count
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.database.snapshots import COMPANIONS, NO_ROWS, Rows, is_damaged, read_rows, write_file
from grader.database.store import Store
from grader.errors import InputError
from grader.files import replacing

REPLACED = "before-restore"
"""Begins the name of whatever a restore puts in instructor/earlier/."""
_INSIDE = ReleaseFolder(Path())
_SQLITE = b"SQLite format 3\0"


def unused_path(folder: Path, stem: str, suffix: str) -> Path:
    stem += f"-{datetime.now(timezone.utc):%Y%m%dT%H%M%SZ}"
    paths = (folder / f"{stem}{f'-{number}' * (number > 1)}{suffix}" for number in count(1))
    return next(path for path in paths if not path.exists())


def saved_files(folder: ReleaseFolder, store: Store | None) -> dict[str, Path]:
    """By their names in a backup. A database's file is never copied, as it may be in use."""
    databases = (folder.database, folder.drawings, *([store.file] if store and store.file else []))
    passed_over = {f"{path.resolve()}{end}" for path in databases for end in ("", *COMPANIONS)}
    others = (folder.database_record, folder.lock, folder.hand_ins_read)
    passed_over |= {str(path.resolve()) for path in others}
    return {
        path.relative_to(folder.root).as_posix(): path
        for top in (folder.instructor, folder.students)
        for path in sorted(top.rglob("*"))
        if path.is_file()
        and str(path.resolve()) not in passed_over
        and not path.match(".*.tmp")
        and not any(part.startswith(f"{REPLACED}-") for part in path.relative_to(top).parts)
    }


def write_backup(out: Path, files: dict[str, Path], rows: Rows | None, release: str) -> None:
    with replacing(out, private=True) as file:
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
            for name, path in files.items():
                with suppress(FileNotFoundError):  # The server can remove print.pdf meanwhile.
                    archive.write(path, name)
            if rows:
                _add_rows(archive, rows, release)
        file.flush()
        os.fsync(file.fileno())


def append_rows(out: Path, rows: Rows, release: str) -> None:
    with out.open("r+b") as file:
        with ZipFile(file, "a", ZIP_DEFLATED) as archive:
            _add_rows(archive, rows, release)
        file.flush()
        os.fsync(file.fileno())


def _add_rows(archive: ZipFile, rows: Rows, release: str) -> None:
    with TemporaryDirectory() as scratch:
        write_file(rows, copy := Path(scratch, "copy"), release)
        archive.write(copy, _INSIDE.database.as_posix())


class Backup:
    """One that has been checked from end to end. A bare database has no files."""

    def __init__(self, release: str, rows: Rows, archive: ZipFile | None = None) -> None:
        self.release, self.rows, self._archive = release, rows, archive
        entries = archive.infolist() if archive else []
        self.names = {e.filename for e in entries if not e.is_dir()} - {
            f"{path.as_posix()}{ending}"
            for path in (_INSIDE.database, _INSIDE.database_record)
            for ending in ("", *COMPANIONS)
        }

    def put_files(self, folder: ReleaseFolder, only: Path | None = None) -> None:
        """The release goes first: a sheet must never exist without the key that marks it."""
        if not self._archive:
            return
        for name in sorted(self.names, key=lambda name: (Path(name) != _INSIDE.release, name)):
            path = folder.root / name
            if only and path != only:
                continue
            with (
                self._archive.open(name) as source,
                replacing(path, private=path == folder.password) as target,
            ):
                shutil.copyfileobj(source, target)


@contextmanager
def opened_backup(path: Path, folder: ReleaseFolder) -> Iterator[Backup]:
    """`folder` says whose rows are wanted from a bare database."""
    if not path.is_file():
        raise InputError("there is no such file.", str(path))
    with path.open("rb") as file:
        is_database = file.read(len(_SQLITE)) == _SQLITE
    with TemporaryDirectory() as scratch:
        unpacked = ReleaseFolder(Path(scratch))
        unpacked.instructor.mkdir()
        if is_database:
            yield _bare_database(path, load_release(folder).id, unpacked.database)
            return
        with _as_unusable(path):
            archive = ZipFile(path)
        with archive:
            with _as_unusable(path):
                _unpack(archive, unpacked)
                release = load_release(unpacked).id
                rows = _rows_in(unpacked.database, release)
            yield Backup(release, rows, archive)


def _bare_database(path: Path, release: str, copy: Path) -> Backup:
    shutil.copyfile(path, copy)
    with suppress(FileNotFoundError):
        shutil.copyfile(f"{path}-wal", f"{copy}-wal")
    with _as_unusable(path):
        rows = _rows_in(copy, release)
    if not any(rows.values()):
        raise InputError("this database holds nothing of that release.", str(path))
    return Backup(release, rows)


def _unpack(archive: ZipFile, unpacked: ReleaseFolder) -> None:
    names = archive.namelist()
    if _INSIDE.release.as_posix() not in names:
        raise InputError("it has no instructor/release.jsonl. Give one that 'backup' made.")
    for name in names:
        top, *rest = parts = PureWindowsPath(name).parts or ("",)
        is_inside = top in (_INSIDE.instructor.name, _INSIDE.students.name) and ".." not in rest
        if not is_inside or any(PureWindowsPath(part).drive for part in parts):
            raise InputError(f"'{name}' in it is no part of a release.")
    if archive.testzip():
        raise BadZipFile
    database = _INSIDE.database.as_posix()
    archive.extractall(
        unpacked.root, {_INSIDE.release.as_posix(), database, f"{database}-wal"} & set(names)
    )


def _rows_in(file: Path, release: str) -> Rows:
    if not file.exists():
        return NO_ROWS
    if is_damaged(file):
        raise InputError("the database is damaged.")
    with closing(Store(file, release)) as store:
        return read_rows(store)


@contextmanager
def _as_unusable(path: Path) -> Iterator[None]:
    try:
        yield
    except (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, InputError) as error:
        cause = error.message if isinstance(error, InputError) else "it is damaged, or no backup."
        raise InputError(f"nothing was restored: {cause}", str(path)) from None
