"""The record of each written page's sources, by which a later run skips those still current."""

import json
from pathlib import Path
from typing import NamedTuple

import msgspec

from grader.course.release import ReleaseFolder
from grader.files import write_atomically
from grader.workflows.support.digests import bytes_digest

_NAME = ".pages.json"


class Sources(NamedTuple):
    content: str
    """A digest of the student's problems. If it changes, the page is wrong."""
    settings: str
    """A digest of all else that shapes the page."""


FileRecord = tuple[str, str, str]
"""A file's `Sources`, and the digest of its bytes."""
Changes = dict[str, FileRecord | None]
"""By the file's name. None stands for a file that was removed."""


class BuildCache:
    """If its file is lost or damaged, every page is simply written again."""

    def __init__(self, folder: ReleaseFolder) -> None:
        self._root, self._path = folder.root, folder.instructor / _NAME
        self.changes: Changes = {}
        try:
            self._records = msgspec.json.decode(self._path.read_bytes(), type=dict[str, FileRecord])
        except (OSError, ValueError, msgspec.DecodeError):
            self._records = {}

    def sources(self, path: Path) -> Sources | None:
        """None unless the file is just as it was written."""
        name = self._name(path)
        record = self.changes.get(name, self._records.get(name))
        if record and path.is_file() and bytes_digest(path.read_bytes()) == record[2]:
            return Sources(*record[:2])
        return None

    def write(self, path: Path, data: bytes, sources: Sources) -> None:
        write_atomically(path, data)
        self.changes[self._name(path)] = (*sources, bytes_digest(data))

    def remove_if_stale(self, path: Path, content: str) -> None:
        """Only a file that is just as it was written: never one of the instructor's own."""
        if (sources := self.sources(path)) and sources.content != content:
            path.unlink()
            self.changes[self._name(path)] = None

    def save(self) -> None:
        records = {name: kept for name, kept in (self._records | self.changes).items() if kept}
        write_atomically(self._path, json.dumps(records, sort_keys=True))

    def _name(self, path: Path) -> str:
        return path.relative_to(self._root).as_posix()
