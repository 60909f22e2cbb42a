"""A class's variants as JSON text, unpacked one student at a time.

That takes a third of the memory of records, and a worker process is sent text far more quickly.
What many variants share is kept once, and named by its number.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import MISSING, fields
from functools import cache
from typing import Any

from grader.course.variant import FollowRule, Key, Mistake, Option, Part, Sketch, Variant
from grader.errors import InputError

DAMAGE = (ValueError, LookupError, TypeError, AttributeError)
"""What reading JSON of the wrong shape raises."""
_KEPT_UNPACKED = 600
_LISTS_OF_A_PART = ("released", "steps")

Data = dict[str, Any]
Variants = Mapping[str, Variant]
References = Mapping[str, Mapping[str, str]]
"""One student's keys as text, by problem and part. That of a multiple-choice part is empty."""


def _references(variants: Variants) -> References:
    return {
        name: {part.id: "" if part.key.letters else part.key.reference for part in variant.parts}
        for name, variant in variants.items()
    }


class PackedVariants(Mapping[str, Variants]):
    """By student id, then by the problem's name."""

    def __init__(self, source: str = "", shared: list[Any] | None = None) -> None:
        self.source, self.shared = source, shared or []
        self.texts: dict[str, str] = {}
        self.references: dict[str, References] = {}
        self._numbers: dict[object, int] = {}
        self._records: dict[int, Any] = {}
        self._unpacked: dict[str, Variants] = {}

    def __getitem__(self, student: str) -> Variants:
        found = self._unpacked.get(student)
        if found is None:
            if len(self._unpacked) >= _KEPT_UNPACKED:
                self._unpacked.clear()
            found = self._unpacked[student] = self._unpack(self.texts[student])
        return found

    def __contains__(self, student: object) -> bool:
        return student in self.texts

    def __iter__(self) -> Iterator[str]:
        return iter(self.texts)

    def __len__(self) -> int:
        return len(self.texts)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"texts": self.texts, "references": self.references}
        return PackedVariants, (self.source, self.shared), state

    def only(self, students: Iterable[str]) -> PackedVariants:
        part = PackedVariants(self.source, self.shared)
        part.texts = {student: self.texts[student] for student in students}
        part.references = {student: self.references[student] for student in part.texts}
        return part

    @classmethod
    def of(cls, everyone: Iterable[tuple[str, Variants]]) -> PackedVariants:
        packed = cls()
        for student, variants in everyone:
            packed.texts[student] = json_text({n: packed._pack(v) for n, v in variants.items()})
            packed.references[student] = _references(variants)
        return packed

    def add_text(self, student: str, text: str, variants: Data) -> None:
        """`variants` is the text, parsed."""
        self.texts[student] = text
        self.references[student] = {
            sys.intern(name): {sys.intern(p["id"]): self._reference(p["key"]) for p in v["parts"]}
            for name, v in variants.items()
        }

    def _reference(self, packed: int | Data) -> str:
        key = self.shared[packed] if isinstance(packed, int) else packed
        return "" if "letters" in key else str(key["reference"])

    def _share(self, value: object) -> int:
        # A structure is a mapping, and so cannot stand for itself.
        known_as = (json_text(value),) if isinstance(value, Mapping) else value
        if known_as not in self._numbers:
            self._numbers[known_as] = len(self.shared)
            self.shared.append(json.loads(json_text(value)))
        return self._numbers[known_as]

    def _pack(self, variant: Variant) -> Data:
        parts = [self._pack_part(part) for part in variant.parts]
        return _set_fields(variant) | {"structure": self._share(variant.structure), "parts": parts}

    def _pack_part(self, part: Part) -> Data:
        is_formula = part.key.symbols is not None
        mistakes = tuple(map(_mistake_row, part.mistakes))
        return _set_fields(part) | {
            "prompt": self._share(part.prompt),
            "key": self._share(part.key) if is_formula and not part.key.values else part.key,
            "mistakes": self._share(mistakes) if is_formula else mistakes,
            "follows": self._share(part.follows),
        }

    def _unpack(self, text: str) -> Variants:
        try:
            return {name: self._variant(load) for name, load in json.loads(text).items()}
        except DAMAGE:
            raise damaged(self.source) from None

    def _built(self, build: Callable[[Any], Any], packed: Any) -> Any:
        if not isinstance(packed, int):
            return build(packed)
        if packed not in self._records:
            self._records[packed] = build(self.shared[packed])
        return self._records[packed]

    def _variant(self, data: Data) -> Variant:
        data["structure"] = self.shared[data["structure"]]
        data["parts"] = tuple(map(self._part, data["parts"]))
        data["curve"] = _sketch(data.get("curve"))
        variant: Variant = from_fields(Variant, data)
        return variant

    def _part(self, data: Data) -> Part:
        data["prompt"] = self.shared[data["prompt"]]
        data["key"] = self._built(_key, data["key"])
        data["mistakes"] = self._built(_mistakes, data["mistakes"])
        data["follows"] = self._built(_follows, data["follows"])
        if "options" in data:
            data["options"] = tuple(map(_option, data["options"]))
        for name in data.keys() & _LISTS_OF_A_PART:
            data[name] = tuple(data[name])
        return Part(**data)


def damaged(source: str) -> InputError:
    return InputError("the file is damaged. Restore it from a backup.", source)


@cache
def _defaults(kind: type) -> Data:
    return {
        field.name: field.default if field.default_factory is MISSING else field.default_factory()
        for field in fields(kind)
    }


def _set_fields(thing: object) -> Data:
    """The fields that differ from their defaults."""
    kind: type = type(thing)
    defaults = _defaults(kind)
    return {name: value for name in defaults if (value := getattr(thing, name)) != defaults[name]}


json_text = json.JSONEncoder(default=_set_fields, separators=(",", ":")).encode


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if type(value) is list else value


def from_fields(kind: Callable[..., Any], data: Data) -> Any:
    return kind(**{k: _frozen(v) if type(v) is list else v for k, v in data.items()})


def _key(data: Data) -> Any:
    return from_fields(Key, data)


def _mistake_row(mistake: Mistake) -> tuple[str | bool, ...]:
    row = (mistake.code, mistake.reference, mistake.subject)
    return (*row, True) if mistake.determinate else row


def _mistakes(rows: list[list[Any]]) -> tuple[Mistake, ...]:
    return tuple([Mistake(*row) for row in rows])


def _follows(data: list[Data]) -> tuple[FollowRule, ...]:
    return tuple(from_fields(FollowRule, each) for each in data)


def _sketch(data: Data | None) -> Sketch | None:
    return from_fields(Sketch, data) if data else None


def _option(data: Data) -> Any:
    return from_fields(Option, data | {"sketch": _sketch(data.get("sketch"))})
