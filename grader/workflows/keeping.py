"""Copies of what a later run replaces."""

from itertools import count
from pathlib import Path

from grader.course.release import ReleaseFolder
from grader.files import write_atomically


def keep(folder: ReleaseFolder, path: Path) -> None:
    """Copy a file that is about to be replaced, unless there is such a copy already."""
    if not path.exists():
        return
    content = path.read_bytes()
    for number in count(1):
        copy = folder.earlier / f"{path.stem}-{number}{path.suffix}"
        if not copy.exists():
            write_atomically(copy, content)
        if copy.read_bytes() == content:
            return
