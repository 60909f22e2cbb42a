"""Puts a release or a course, and its web work, back as they were at a backup."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from pathlib import Path

from grader.course.course_folder import CourseFolder, holds_course
from grader.course.release import ReleaseFolder
from grader.database.connection import sqlite_file
from grader.database.schema import STAFF, SUBMISSIONS
from grader.database.snapshots import COMPANIONS, Rows, is_damaged, replacing_rows
from grader.database.store import Store
from grader.errors import InputError
from grader.files import StrPath, locked
from grader.workflows.backup import owner_of, state_of
from grader.workflows.support.backup_file import (
    REPLACED,
    OwnRows,
    append_rows,
    saved_files,
    saved_folders,
    unused_path,
    write_backup,
)
from grader.workflows.support.backup_reader import Part, opened_backup
from grader.workflows.support.backups import back_up
from grader.workflows.support.database_place import database_of, record_place, recorded_address


@dataclass(frozen=True)
class Restored:
    submissions: int
    replaced: Path | None
    """A backup of what was there before, if anything was."""
    notes: tuple[str, ...]


def restore(release: StrPath, file: StrPath, *, database: str | None = None) -> Restored:
    """Put back what `backup` saved, in the same folder or a new one, and in any database.

    For a release, `file` can also be a copy of the SQLite database alone.
    """
    with opened_backup(Path(file), Path(release)) as parts, ExitStack() as stack:
        top = parts[0].folder
        _check_kind(top)
        # Whatever could be refused comes before the first change.
        whole = [_is_whole(part) for part in parts]
        places = [database_of(part.folder, part.owner, database) for part in parts]
        if isinstance(top, CourseFolder) and top.instructor.is_dir():
            stack.enter_context(locked(top.jobs_lock))
        later = _later_releases(parts)
        states = [state_of(folder, prefix, database) for prefix, folder in later.items()]
        was_in = {recorded_address(part.folder, part.owner) for part in parts}
        notes, stores = list[str](), list[Store]()
        for part, is_whole, where in zip(parts, whole, places, strict=True):
            part.folder.instructor.mkdir(parents=True, exist_ok=True)
            notes += _set_aside_if_damaged(sqlite_file(where))
            stores.append(stack.enter_context(closing(Store(where, part.owner))))
            if not is_whole:
                # What is kept of the present state needs an id too, or it could not be restored.
                back_up(part.main_file, part.folder.earlier)
                part.put_files(only=part.main_file)
        present = [saved_files(p.folder, s, p.prefix) for p, s in zip(parts, stores, strict=True)]
        files = {n: path for own in (*present, *(s[0] for s in states)) for n, path in own.items()}
        kept = unused_path(top.earlier, REPLACED, ".zip")
        write_backup(kept, files, [own for _, rows in states for own in rows])
        notes += (_moved_aside(folder, kept) for folder in later.values())
        before = [_put_back(*own, kept) for own in zip(parts, stores, present, strict=True)]
    if len(files) == len(parts) and not any(any(rows.values()) for rows in before):
        kept.unlink()  # The folder was new.
    notes += _losses(parts, before, kept)
    unused = sorted(filter(None, was_in - {store.address for store in stores}))
    notes += (f"{place} is no longer used. Restart any server that has it." for place in unused)
    submissions = sum(len(part.rows[SUBMISSIONS]) for part in parts)
    return Restored(submissions, kept if kept.exists() else None, tuple(notes))


def _check_kind(folder: ReleaseFolder | CourseFolder) -> None:
    if isinstance(folder, CourseFolder):
        if ReleaseFolder(folder.root).release.exists():
            message = "this is a release, and the backup is of a course. Choose a new folder."
            raise InputError(message, str(folder.root))
    elif holds_course(folder.root):
        message = "this is a course, and the backup is of one release. Name a subfolder for it."
        raise InputError(message, str(folder.root))


def _is_whole(part: Part) -> bool:
    """False if the file with its id is lost or damaged."""
    try:
        present = owner_of(part.folder) if part.main_file.exists() else None
    except InputError:
        return False
    if present not in (None, part.owner):
        raise InputError(
            f"this folder holds another {part.folder.kind} than the backup does. Restore it to a "
            "new folder.",
            str(part.folder.root),
        )
    return present is not None


def _later_releases(parts: Sequence[Part]) -> dict[str, ReleaseFolder]:
    """Those of a course that the backup lacks, by their prefix."""
    course = parts[0].folder
    if not (isinstance(course, CourseFolder) and course.root.is_dir()):
        return {}
    found = {f"{name}/": course.release(name) for name in course.published()}
    return {prefix: found[prefix] for prefix in sorted(found.keys() - {p.prefix for p in parts})}


def _moved_aside(folder: ReleaseFolder, kept: Path) -> str:
    target = folder.root.rename(kept.with_name(f"{kept.stem}-{folder.root.name}"))
    return f"{folder.root.name} is not in this backup, and was moved to {target}."


def _set_aside_if_damaged(file: Path | None) -> Iterator[str]:
    """A -wal file that has lost its database goes too, as SQLite would delete it."""
    if not file or (file.exists() and file.stat().st_size and not is_damaged(file)):
        return
    paths = (Path(f"{file}{ending}") for ending in (*COMPANIONS, ""))
    if found := list(filter(Path.exists, paths)):
        kept = unused_path(file.parent / "earlier", REPLACED, "-damaged")
        kept.mkdir(parents=True)
        for path in found:
            path.replace(kept / path.name)
        yield f"The database was damaged. Its files, which may hold later work, are in {kept}."


def _put_back(part: Part, store: Store, present: dict[str, Path], kept: Path) -> Rows:
    """Gives the old rows. They are saved under the lock, so that no receipt falls between."""
    with replacing_rows(store, part.rows) as before:
        if any(before.values()):
            append_rows(kept, OwnRows(part.prefix, part.owner, before))
    record_place(part.folder, part.owner, store)
    # After the rows, since a running server reads those again when the files change.
    part.put_files()
    if part.names:
        _remove_later_files(part, [p for name, p in present.items() if name not in part.names])
    else:
        part.main_file.touch()
    return before


def _remove_later_files(part: Part, paths: list[Path]) -> None:
    """Such as the sheet of a student whom the restored release does not know."""
    folder = part.folder
    for path in paths:
        if path != folder.password and folder.earlier not in path.parents:
            path.unlink(missing_ok=True)
            with suppress(OSError):  # The first folder that is not empty ends it.
                while (path := path.parent) not in (folder.root, *saved_folders(folder)):
                    path.rmdir()


def _losses(parts: Sequence[Part], before: Sequence[Rows], kept: Path) -> Iterator[str]:
    pairs = list(zip(before, (part.rows for part in parts), strict=True))
    if later := sum(len(_receipts(old) - _receipts(new)) for old, new in pairs):
        yield (
            f"Submissions that are not in this backup no longer count ({later:,}). To have them "
            f"back, restore {kept}."
        )
    if any(old[STAFF] and list(old[STAFF]) != list(new[STAFF]) for old, new in pairs):
        yield "The staff's accounts and passwords are as they were at the backup. Check them."


def _receipts(rows: Rows) -> set[tuple[str, str]]:
    return {(row["student"], row["receipt"]) for row in rows[SUBMISSIONS]}
