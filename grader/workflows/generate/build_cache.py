"""What each written page was made from, so that a later run knows whether it still holds."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Set
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from grader import resources
from grader.course.release import ReleaseFolder
from grader.files import write_atomically

_NAME = ".pages.json"


class Sources(NamedTuple):
    content: str
    """A digest of the student's problems. If it changes, the page is wrong."""
    settings: str
    """A digest of all else that shapes the page."""


def digest(*things: object) -> str:
    return _hash(json.dumps(things, default=_plain).encode())


def _plain(thing: object) -> object:
    if is_dataclass(thing):
        return [getattr(thing, field.name) for field in fields(thing)]
    if isinstance(thing, Set):
        return sorted(map(repr, thing))
    return dict(thing) if isinstance(thing, Mapping) else repr(thing)


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


@cache
def program_digest() -> str:
    """Of the code and the templates themselves, which can change without the version."""
    package, templates = Path(resources.__file__).parent, resources.data_folder("templates")
    paths = sorted([*package.rglob("*.py"), *templates.glob("*.*")])
    return _hash(b"".join(path.read_bytes() for path in paths))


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
        self._entries[self._name(path)] = (*sources, _hash(data))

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
        intact = entry and path.is_file() and _hash(path.read_bytes()) == entry[2]
        return Sources(*entry[:2]) if entry and intact else None
