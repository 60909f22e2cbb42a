"""Saves a release with its web work in one file."""

from contextlib import closing, nullcontext
from pathlib import Path

from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.database.snapshots import read_rows
from grader.errors import InputError
from grader.files import StrPath
from grader.workflows.support.backup_file import saved_files, unused_path, write_backup
from grader.workflows.support.database_place import store_to_read, warn_of_doubts


def backup(release: StrPath, out: StrPath | None = None, *, database: str | None = None) -> Path:
    """Write a zip that `restore` takes, and give its path. The server can keep running.

    By default it goes in the working folder, named by the release and the time.
    """
    folder = ReleaseFolder(Path(release))
    loaded, path = load_release(folder), Path(out or ".")
    if path.is_dir():
        path = unused_path(path, f"{folder.root.resolve().name}-backup", ".zip")
    if path.suffix.lower() != ".zip":
        raise InputError("give a folder that exists, or a name that ends in .zip.", str(path))
    if any(
        path.resolve().is_relative_to(p.resolve()) for p in (folder.students, folder.instructor)
    ):
        raise InputError("a backup cannot go among the files that it saves.", str(path))
    store, rows = store_to_read(folder, loaded.id, database), None
    with closing(store) if store else nullcontext():
        if store:
            warn_of_doubts(folder, loaded.id, store)
            # Before the files, so that no row answers a variant which the release lacks.
            rows = read_rows(store)
    write_backup(path, saved_files(folder, store), rows, loaded.id)
    return path
