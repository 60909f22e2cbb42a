"""Copies of what a later run replaces."""

from itertools import count
from pathlib import Path

from grader.files import write_atomically


def back_up(path: Path, earlier: Path) -> Path | None:
    """Copy a file that is about to be replaced, unless there is such a copy already."""
    if not path.exists():
        return None
    content = path.read_bytes()
    copies = (earlier / f"{path.stem}-{number}{path.suffix}" for number in count(1))
    copy = next(copy for copy in copies if not copy.exists() or copy.read_bytes() == content)
    if not copy.exists():
        write_atomically(copy, content)
    return copy
