"""A starter folder for a new instructor."""

from pathlib import Path

from grader.errors import InputError, listed
from grader.files import StrPath, write_atomically
from grader.resources import data_folder
from grader.workflows.schema import write_with_schema


def init(folder: StrPath = ".") -> list[Path]:
    """Write a sample assignment, class list and problem. None of them is ever overwritten."""
    starter = data_folder("templates") / "starter"
    files = {
        Path(folder, path.relative_to(starter)): path
        for path in sorted(starter.rglob("*"))
        if path.is_file()
    }
    if taken := [str(path) for path in files if path.exists()]:
        raise InputError(f"{listed(taken)} would be overwritten. Give a new folder.")
    for target, source in files.items():
        if source.suffix == ".yaml":
            kind = "assignment" if source.parent == starter else "problem"
            write_with_schema(target, source.read_text("utf-8"), kind)
        else:
            write_atomically(target, source.read_bytes())
    return list(files)
