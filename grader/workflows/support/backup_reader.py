"""Opens a backup, and checks it from end to end before anything is restored."""

import shutil
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from zipfile import BadZipFile, ZipFile

from grader.course.course_folder import CourseFolder, holds_course, load_record
from grader.course.release import ReleaseFolder, ServedFolder
from grader.course.release_file import load_release
from grader.database.snapshots import COMPANIONS, NO_ROWS, Rows, is_damaged, read_rows
from grader.database.store import Store
from grader.errors import InputError
from grader.files import replacing
from grader.workflows.support.backup_file import AUTHORED, DATABASE, saved_folders

_RELEASE, _COURSE = ReleaseFolder(Path()), CourseFolder(Path())
_RELEASE_FILE, _COURSE_FILE = _RELEASE.release.as_posix(), _COURSE.record.as_posix()
_NOT_PUT_BACK = {
    f"{path.as_posix()}{ending}"
    for path in (_RELEASE.database, _RELEASE.database_record)
    for ending in ("", *COMPANIONS)
}
_SQLITE = b"SQLite format 3\0"


@dataclass(frozen=True)
class Part:
    """A release, or a course without its releases. A bare database has no files."""

    folder: ReleaseFolder | CourseFolder
    """Where it is to go."""
    prefix: str
    owner: str
    rows: Rows
    archive: ZipFile | None = None
    names: frozenset[str] = frozenset()

    @property
    def main_file(self) -> Path:
        """It holds the id."""
        return self.folder.record if isinstance(self.folder, CourseFolder) else self.folder.release

    def put_files(self, only: Path | None = None) -> None:
        """The release goes first: a sheet must never exist without the key that marks it."""
        paths = {name: self.folder.root / name.removeprefix(self.prefix) for name in self.names}
        for name in sorted(paths, key=lambda name: (paths[name] != self.main_file, name)):
            if self.archive and only in (None, path := paths[name]):
                with (
                    self.archive.open(name) as source,
                    replacing(path, private=path == self.folder.password) as target,
                ):
                    shutil.copyfileobj(source, target)


@contextmanager
def opened_backup(path: Path, root: Path) -> Iterator[list[Part]]:
    """A course comes before its releases. `root` is the folder that is to be restored."""
    if not path.is_file():
        raise InputError("there is no such file.", str(path))
    with path.open("rb") as file:
        is_database = file.read(len(_SQLITE)) == _SQLITE
    with TemporaryDirectory() as scratch:
        if is_database:
            yield [_bare_database(path, ReleaseFolder(root), Path(scratch, "copy"))]
            return
        with _as_unusable(path):
            archive = ZipFile(path)
        with archive:
            with _as_unusable(path):
                parts = _parts(archive, root, Path(scratch))
            yield parts


def _bare_database(path: Path, folder: ReleaseFolder, copy: Path) -> Part:
    if holds_course(folder.root):
        raise InputError("a course is restored from a zip that 'backup' made.", str(path))
    release = load_release(folder).id
    shutil.copyfile(path, copy)
    with suppress(FileNotFoundError):
        shutil.copyfile(f"{path}-wal", f"{copy}-wal")
    with _as_unusable(path):
        rows = _rows_in(copy, release)
    if not any(rows.values()):
        raise InputError("this database holds nothing of that release.", str(path))
    return Part(folder, "", release, rows)


def _parts(archive: ZipFile, root: Path, scratch: Path) -> list[Part]:
    names = [entry.filename for entry in archive.infolist() if not entry.is_dir()]
    is_course = _RELEASE_FILE not in names
    if is_course and _COURSE_FILE not in names:
        raise InputError("it has no instructor/release.jsonl. Give one that 'backup' made.")
    pieces = (name.partition("/") for name in names if is_course)
    owned: dict[str, list[str]] = {"": []}
    owned |= {f"{top}/": [] for top, _, rest in pieces if rest == _RELEASE_FILE}
    for name in names:
        prefix = top if (top := f"{name.partition('/')[0]}/") in owned else ""
        _check_name(name, prefix, _COURSE if is_course and not prefix else _RELEASE)
        owned[prefix].append(name)
    if archive.testzip():
        raise BadZipFile
    return [
        _part(archive, own, prefix, root, scratch, is_course=is_course and not prefix)
        for prefix, own in owned.items()
    ]


def _check_name(name: str, prefix: str, kind: ServedFolder) -> None:
    whole, inner = PureWindowsPath(name), PureWindowsPath(name.removeprefix(prefix))
    is_authored = kind is _COURSE and inner.suffix.lower() in AUTHORED
    is_saved = inner.parts[:1] in [(top.name,) for top in saved_folders(kind)] or is_authored
    has_drive = any(PureWindowsPath(piece).drive for piece in whole.parts)
    if not is_saved or whole.anchor or has_drive or ".." in whole.parts or name.startswith("."):
        raise InputError(f"'{name}' in it is no part of a {kind.kind}.")


def _part(
    archive: ZipFile,
    names: Sequence[str],
    prefix: str,
    root: Path,
    scratch: Path,
    *,
    is_course: bool,
) -> Part:
    needed = (_COURSE_FILE if is_course else _RELEASE_FILE, DATABASE, f"{DATABASE}-wal")
    archive.extractall(scratch, {prefix + name for name in needed} & set(names))
    unpacked = scratch / prefix
    head = (
        load_record(CourseFolder(unpacked)) if is_course else load_release(ReleaseFolder(unpacked))
    )
    folder = CourseFolder(root) if is_course else ReleaseFolder(root / prefix)
    files = frozenset(name for name in names if name.removeprefix(prefix) not in _NOT_PUT_BACK)
    return Part(folder, prefix, head.id, _rows_in(unpacked / DATABASE, head.id), archive, files)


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
