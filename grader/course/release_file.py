"""A release as JSON lines: a header, then each student. docs/architecture.md describes the format.

What many variants share is written once, on a line of its own, and then named by its number.
"""

import json
from collections.abc import Callable, Iterator
from dataclasses import MISSING, asdict, fields
from functools import cache
from typing import Any

from grader.course.assignment import Item
from grader.course.release import FrozenItem, Release, ReleaseFolder
from grader.course.student import Student
from grader.course.variant import FollowRule, Key, Mistake, Option, Part, Sketch, Variant
from grader.errors import InputError
from grader.files import write_atomically

VERSION = 1
_HEADER = ("id", "secret", "title", "instructions", "reference_sheet", "settings")
_FORMAT = "beamgrader release"

Data = dict[str, Any]


def save_release(release: Release, folder: ReleaseFolder) -> None:
    write_atomically(folder.release, "".join(_Writer().lines(release)))


def load_release(folder: ReleaseFolder) -> Release:
    place = str(folder.release)
    if not folder.release.is_file():
        raise InputError(
            "this is not a release: it has no instructor/release.jsonl. Give the folder that "
            "'beamgrader generate' made with --out.",
            str(folder.root),
        )
    try:
        with folder.release.open(encoding="utf-8-sig") as file:
            header = json.loads(file.readline())
            if header["version"] > VERSION:
                raise InputError(
                    "this release is from a newer beamgrader. Upgrade to open it.", place
                )
            return _Reader().release(header, map(json.loads, file))
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError("the file is damaged. Restore it from a backup.", place) from None


@cache
def _defaults(record: type) -> Data:
    return {
        each.name: each.default if each.default_factory is MISSING else each.default_factory()
        for each in fields(record)
    }


def _set_fields(record: object) -> Data:
    """The fields that differ from their defaults."""
    kind: type = type(record)
    defaults = _defaults(kind)
    return {name: value for name in defaults if (value := getattr(record, name)) != defaults[name]}


def _line(data: object) -> str:
    return json.dumps(data, default=_set_fields, separators=(",", ":")) + "\n"


class _Writer:
    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._by_identity: dict[int, int] = {}
        self._pending: list[str] = []

    def lines(self, release: Release) -> Iterator[str]:
        header = {name: getattr(release, name) for name in _HEADER}
        items = [asdict(each) for each in release.items]
        for each in items:
            del each["item"]["place"]
        yield _line(
            {"format": _FORMAT, "version": VERSION, **header}
            | {"items": items, "students": len(release.students)}
        )
        for student in release.students:
            variants = {name: self._variant(v) for name, v in release.variants[student.id].items()}
            yield from self._pending
            self._pending.clear()
            yield _line({"student": student, "variants": variants})

    def _shared(self, value: object) -> int:
        if id(value) not in self._by_identity:
            line = _line({"shared": value})
            if line not in self._numbers:
                self._numbers[line] = len(self._numbers)
                self._pending.append(line)
            self._by_identity[id(value)] = self._numbers[line]
        return self._by_identity[id(value)]

    def _variant(self, variant: Variant) -> Data:
        parts = [self._part(part) for part in variant.parts]
        return _set_fields(variant) | {"structure": self._shared(variant.structure), "parts": parts}

    def _part(self, part: Part) -> Data:
        return _set_fields(part) | {
            "prompt": self._shared(part.prompt),
            "key": part.key if part.key.symbols is None else self._shared(part.key),
            "mistakes": [[m.code, m.reference, m.subject] for m in part.mistakes],
            "follows": self._shared(part.follows),
        }


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _record(kind: Callable[..., Any], data: Data) -> Any:
    return kind(**{name: _frozen(value) for name, value in data.items()})


def _sketch(data: Data | None) -> Sketch | None:
    return _record(Sketch, data) if data else None


def _option(data: Data) -> Option:
    option: Option = _record(Option, data | {"sketch": _sketch(data.get("sketch"))})
    return option


class _Reader:
    def __init__(self) -> None:
        self._shared: list[Any] = []
        self._key = cache(lambda number: _record(Key, self._shared[number]))
        self._follows = cache(
            lambda number: tuple(_record(FollowRule, each) for each in self._shared[number])
        )

    def release(self, header: Data, lines: Iterator[Data]) -> Release:
        students, variants = [], {}
        for line in lines:
            if "shared" in line:
                self._shared.append(line["shared"])
            else:
                students.append(Student(**line["student"]))
                own = {name: self._variant(each) for name, each in line["variants"].items()}
                variants[students[-1].id] = own
        if len(students) != header["students"]:
            raise ValueError("cut short")
        return Release(
            **{name: header[name] for name in _HEADER},
            items=tuple(
                FrozenItem(**e | {"item": _record(Item, e["item"])}) for e in header["items"]
            ),
            students=tuple(students),
            variants=variants,
        )

    def _variant(self, data: Data) -> Variant:
        parts = tuple(map(self._part, data["parts"]))
        variant: Variant = _record(
            Variant,
            data
            | {
                "structure": self._shared[data["structure"]],
                "parts": parts,
                "curve": _sketch(data.get("curve")),
            },
        )
        return variant

    def _part(self, data: Data) -> Part:
        key = data["key"]
        built = {
            "prompt": self._shared[data["prompt"]],
            "key": self._key(key) if isinstance(key, int) else _record(Key, key),
            "mistakes": tuple(Mistake(*each) for each in data["mistakes"]),
            "follows": self._follows(data["follows"]),
            "options": tuple(map(_option, data.get("options", ()))),
        }
        part: Part = _record(Part, data | built)
        return part
