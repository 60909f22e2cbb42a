"""Writes a backup: a zip of a release's two folders, with its rows as instructor/web.sqlite.

A course's has its own files and rows at the top, and each release in its subfolder.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import datetime, timezone
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from grader.course.course_folder import CourseFolder
from grader.course.release import ReleaseFolder, ServedFolder
from grader.database.snapshots import COMPANIONS, Rows, write_file
from grader.database.store import Store
from grader.files import replacing

REPLACED = "before-restore"
"""Begins the name of whatever a restore puts in instructor/earlier/."""
DATABASE = ServedFolder(Path()).database.as_posix()
AUTHORED = (".yaml", ".yml")
"""A course's assignment files, and the problem files that they name, can be in any folder."""


class OwnRows(NamedTuple):
    prefix: str
    """Empty, or in a course a release's name and a slash."""
    owner: str
    rows: Rows


def unused_path(folder: Path, stem: str, suffix: str) -> Path:
    stem += f"-{datetime.now(timezone.utc):%Y%m%dT%H%M%SZ}"
    paths = (folder / f"{stem}{f'-{number}' * (number > 1)}{suffix}" for number in count(1))
    return next(path for path in paths if not path.exists())


def saved_folders(folder: ServedFolder) -> tuple[Path, Path]:
    if isinstance(folder, CourseFolder):
        return folder.instructor, folder.problems
    return folder.instructor, ReleaseFolder(folder.root).students


def saved_files(folder: ServedFolder, store: Store | None, prefix: str = "") -> dict[str, Path]:
    """By their names in a backup. A database's file is never copied, as it may be in use."""
    own = ReleaseFolder(folder.root)
    databases = (folder.database, own.drawings, *([store.file] if store and store.file else []))
    passed_over = {
        Path(f"{path.resolve()}{end}") for path in databases for end in ("", *COMPANIONS)
    }
    others = [
        folder.database_record,
        folder.lock,
        own.hand_ins_read,
        own.hand_ins_lock,
        own.arrivals,
    ]
    paths = [path for top in saved_folders(folder) for path in sorted(top.rglob("*"))]
    if isinstance(folder, CourseFolder):
        others += folder.instructor.glob(".*")
        paths += _authored(folder)
    return {
        prefix + name.as_posix(): path
        for path in paths
        if path.is_file()
        and path.resolve() not in passed_over
        and not any(path.is_relative_to(other) for other in others)
        and not path.match(".*.tmp")
        for name in [path.relative_to(folder.root)]
        if not any(part.startswith(f"{REPLACED}-") for part in name.parts)
    }


def _authored(course: CourseFolder) -> Iterator[Path]:
    others = {*course.published(), *(top.name for top in saved_folders(course))}
    for entry in sorted(course.root.glob("[!.]*")):
        if entry.name not in others:
            inner = (path for path in (entry, *sorted(entry.rglob("*"))))
            yield from (path for path in inner if path.suffix.lower() in AUTHORED)


def write_backup(out: Path, files: dict[str, Path], rows: Iterable[OwnRows]) -> None:
    with replacing(out, private=True) as file:
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
            for name, path in files.items():
                with suppress(FileNotFoundError):  # The server can remove print.pdf meanwhile.
                    archive.write(path, name)
            for own in rows:
                _add_rows(archive, own)
        file.flush()
        os.fsync(file.fileno())


def append_rows(out: Path, own: OwnRows) -> None:
    with out.open("r+b") as file:
        with ZipFile(file, "a", ZIP_DEFLATED) as archive:
            _add_rows(archive, own)
        file.flush()
        os.fsync(file.fileno())


def _add_rows(archive: ZipFile, own: OwnRows) -> None:
    with TemporaryDirectory() as scratch:
        write_file(own.rows, copy := Path(scratch, "copy"), own.owner)
        archive.write(copy, own.prefix + DATABASE)
