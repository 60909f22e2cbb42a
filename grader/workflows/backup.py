"""Saves a release or a course, with its web work, in one file."""

from contextlib import closing, nullcontext
from pathlib import Path

from grader.course.course_folder import CourseFolder, holds_course, load_record
from grader.course.release import ReleaseFolder, ServedFolder
from grader.course.release_file import load_release
from grader.database.snapshots import read_rows
from grader.errors import InputError
from grader.files import StrPath
from grader.workflows.support.backup_file import (
    OwnRows,
    saved_files,
    saved_folders,
    unused_path,
    write_backup,
)
from grader.workflows.support.database_place import store_to_read, warn_of_doubts


def backup(release: StrPath, out: StrPath | None = None, *, database: str | None = None) -> Path:
    """Write a zip that `restore` takes, and give its path. The server can keep running.

    `release` can be a course. By default the zip goes in the working folder, named by the time.
    """
    root, path = Path(release), Path(out or ".")
    folder = CourseFolder(root) if holds_course(root) else ReleaseFolder(root)
    if path.is_dir():
        path = unused_path(path, f"{root.resolve().name}-backup", ".zip")
    if path.suffix.lower() != ".zip":
        raise InputError("give a folder that exists, or a name that ends in .zip.", str(path))
    saved = (top for own in _parts(folder).values() for top in saved_folders(own))
    if any(path.resolve().is_relative_to(top.resolve()) for top in saved):
        raise InputError("a backup cannot go among the files that it saves.", str(path))
    save_state(folder, path, database)
    return path


def _parts(folder: ServedFolder) -> dict[str, ServedFolder]:
    """By what their names in a backup begin with."""
    if not isinstance(folder, CourseFolder):
        return {"": folder}
    return {"": folder, **{f"{name}/": folder.release(name) for name in folder.published()}}


def save_state(folder: ServedFolder, out: Path, database: str | None) -> None:
    files, rows = dict[str, Path](), list[OwnRows]()
    for prefix, own in _parts(folder).items():
        own_files, own_rows = state_of(own, prefix, database)
        files |= own_files
        rows += own_rows
    write_backup(out, files, rows)


def owner_of(folder: ServedFolder) -> str:
    """The id under which its rows are stored."""
    if isinstance(folder, CourseFolder):
        return load_record(folder).id
    return load_release(ReleaseFolder(folder.root)).id


def state_of(
    folder: ServedFolder, prefix: str, database: str | None
) -> tuple[dict[str, Path], list[OwnRows]]:
    """Of a release, or of a course without its releases."""
    owner, rows = owner_of(folder), []
    store = store_to_read(folder, owner, database)
    with closing(store) if store else nullcontext():
        if store:
            warn_of_doubts(folder, owner, store)
            # Before the files, so that no row answers a variant which the release lacks.
            rows.append(OwnRows(prefix, owner, read_rows(store)))
    return saved_files(folder, store, prefix), rows
