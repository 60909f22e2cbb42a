"""The record of each written page's sources, by which a later run skips those still current."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from grader.course.release import ReleaseFolder
from grader.files import write_atomically
from grader.workflows.support.digests import bytes_digest

_NAME = ".pages.json"


class Sources(NamedTuple):
    content: str
    """A digest of the student's problems. If it changes, the page is wrong."""
    settings: str
    """A digest of all else that shapes the page."""


class BuildCache:
    """If its file is lost or damaged, every page is simply written again."""

    def __init__(self, folder: ReleaseFolder, entries: dict[str, tuple[str, str, str]]) -> None:
        self._folder, self._entries = folder, entries
        self.removed: list[str] = []

    @classmethod
    def of(cls, folder: ReleaseFolder) -> "BuildCache":
        try:
            stored = json.loads((folder.instructor / _NAME).read_bytes())
            return cls(folder, {name: (a, b, c) for name, (a, b, c) in stored.items()})
        except (OSError, ValueError, TypeError, AttributeError):
            return cls(folder, {})

    def part(self, paths: Iterable[Path]) -> "BuildCache":
        """For a worker to keep, and to `join` again."""
        names = (name for name in map(self._name, paths) if name in self._entries)
        return BuildCache(self._folder, {name: self._entries[name] for name in names})

    def join(self, part: "BuildCache") -> None:
        self._entries |= part._entries
        self.removed += part.removed
        for name in part.removed:
            del self._entries[name]

    def is_current(self, path: Path, sources: Sources) -> bool:
        return self._sources(path) == sources

    def is_intact(self, path: Path) -> bool:
        """Whether the file is just as it was written."""
        return self._sources(path) is not None

    def write(self, path: Path, data: bytes, sources: Sources) -> None:
        write_atomically(path, data)
        self._entries[self._name(path)] = (*sources, bytes_digest(data))

    def written(self, path: Path) -> str:
        return str(self._entries[self._name(path)][2])

    def remove_if_stale(self, path: Path, sources: Sources) -> None:
        """Only a file that is just as it was written: never one of the instructor's own."""
        entry = self._entries.get(self._name(path))
        if entry and entry[0] != sources.content and self._sources(path):
            path.unlink()
            del self._entries[self._name(path)]
            self.removed.append(self._name(path))

    def save(self) -> None:
        write_atomically(self._folder.instructor / _NAME, json.dumps(self._entries, sort_keys=True))

    def _name(self, path: Path) -> str:
        return path.relative_to(self._folder.root).as_posix()

    def _sources(self, path: Path) -> Sources | None:
        entry = self._entries.get(self._name(path))
        intact = entry and path.is_file() and bytes_digest(path.read_bytes()) == entry[2]
        return Sources(*entry[:2]) if entry and intact else None
