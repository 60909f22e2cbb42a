"""Puts a release and its web work back as they were at a backup."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.database.connection import sqlite_file
from grader.database.schema import SUBMISSIONS
from grader.database.snapshots import COMPANIONS, Rows, is_damaged, replacing_rows
from grader.database.store import Store
from grader.errors import InputError
from grader.files import StrPath
from grader.workflows.support.backup_file import (
    REPLACED,
    Backup,
    append_rows,
    opened_backup,
    saved_files,
    unused_path,
    write_backup,
)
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

    `file` can also be a copy of the SQLite database alone.
    """
    folder = ReleaseFolder(Path(release))
    with opened_backup(Path(file), folder) as backup:
        is_whole = _holds(folder, backup.release)
        where = database_of(folder, backup.release, database)
        folder.instructor.mkdir(parents=True, exist_ok=True)
        notes = list(_set_aside_if_damaged(sqlite_file(where)))
        if not is_whole:
            # What is kept of the present state needs a release too, or it could not be restored.
            back_up(folder.release, folder.earlier)
            backup.put_files(folder, only=folder.release)
        with closing(Store(where, backup.release)) as store:
            present = saved_files(folder, store)
            kept = unused_path(folder.earlier, REPLACED, ".zip")
            before = _replace_rows(store, backup, present, kept)
            was_in = recorded_address(folder, backup.release)
            record_place(folder, backup.release, store)
        # After the rows, since a running server reads those again when the files change.
        backup.put_files(folder)
    if backup.names:
        _remove_later_files(folder, [p for name, p in present.items() if name not in backup.names])
    else:
        folder.release.touch()
    if later := len(_receipts(before) - _receipts(backup.rows)):
        notes.append(
            f"Submissions that are not in this backup no longer count ({later:,}). To have them "
            f"back, restore {kept}."
        )
    if was_in not in (None, store.address):
        notes.append(f"{was_in} is no longer used. Restart any server that has it.")
    return Restored(len(backup.rows[SUBMISSIONS]), kept if kept.exists() else None, tuple(notes))


def _holds(folder: ReleaseFolder, release: str) -> bool:
    """False if its release file is lost or damaged."""
    try:
        present = load_release(folder).id
    except InputError:
        return False
    if present != release:
        raise InputError(
            "this folder holds another release than the backup does. Restore it to a new folder.",
            str(folder.root),
        )
    return True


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


def _replace_rows(store: Store, backup: Backup, files: dict[str, Path], kept: Path) -> Rows:
    """Gives the old rows. They are saved under the lock, so that no receipt falls between."""
    write_backup(kept, files, None, backup.release)
    with replacing_rows(store, backup.rows) as before:
        if any(before.values()):
            append_rows(kept, before, backup.release)
        elif len(files) == 1:  # Only the release, in a new folder.
            kept.unlink()
    return before


def _remove_later_files(folder: ReleaseFolder, paths: list[Path]) -> None:
    """Such as the sheet of a student whom the restored release does not know."""
    for path in paths:
        if path != folder.password and folder.earlier not in path.parents:
            path.unlink(missing_ok=True)


def _receipts(rows: Rows) -> set[tuple[str, str]]:
    return {(row["student"], row["receipt"]) for row in rows[SUBMISSIONS]}
