"""A starter folder for a new instructor."""

from pathlib import Path

from grader.errors import InputError, listed
from grader.files import StrPath, write_atomically
from grader.resources import data_folder


def init(folder: StrPath = ".") -> list[Path]:
    """Write a sample assignment, class list and problem. No file is ever overwritten."""
    starter = data_folder("templates") / "starter"
    files = {
        Path(folder, path.relative_to(starter)): path
        for path in sorted(starter.rglob("*"))
        if path.is_file()
    }
    if taken := [str(path) for path in files if path.exists()]:
        raise InputError(f"{listed(taken)} would be overwritten. Give a new folder.")
    for target, source in files.items():
        write_atomically(target, source.read_bytes())
    return list(files)
