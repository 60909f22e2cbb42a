"""A class's variants as JSON text, unpacked one student at a time.

That takes a third of the memory of records, and a worker process is sent text far more quickly.
What many variants share is kept once, and named by its number.
"""

from __future__ import annotations

import json
import pickle
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import MISSING, fields
from datetime import datetime
from functools import cache, lru_cache
from typing import Any

import msgspec

from grader.answers.expression_key import ExpressionKey
from grader.answers.kinds import stored_key, stored_kind
from grader.course.frozen_solution import FrozenSolution
from grader.course.frozen_terms import FrozenTerms
from grader.course.image import Image
from grader.course.variant import FollowRule, Mistake, Part, Variant
from grader.errors import InputError

DAMAGE = (ValueError, LookupError, TypeError, AttributeError, msgspec.DecodeError)
"""The errors that come from reading JSON of the wrong shape."""
_KEPT_UNPACKED = 600

Data = dict[str, Any]
Variants = Mapping[str, Variant]
References = Mapping[str, Mapping[str, str]]
"""One student's keys as text, by problem and part. Only numbers and formulas are given."""


class PackedVariants(Mapping[str, Variants]):
    """By student id, then by the problem's name."""

    def __init__(self, source: str = "", shared: list[Any] | None = None) -> None:
        self.source, self.shared = source, shared or []
        self.texts: dict[str, str] = {}
        self.references: dict[str, References] = {}
        self._numbers: dict[object, int] = {}
        self._records: dict[int, Any] = {}
        self._unpacked: dict[str, Variants] = {}
        self._pickled: dict[int, bytes] = {}
        """What is shared, by its length. It only ever grows, and goes to a worker many times."""
        self.most_unpacked = _KEPT_UNPACKED

    def __getitem__(self, student: str) -> Variants:
        found = self._unpacked.get(student)
        if found is None:
            if len(self._unpacked) >= self.most_unpacked:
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
        if len(self.shared) not in self._pickled:
            self._pickled[len(self.shared)] = pickle.dumps(self.shared)
        return _received, (self.source, self._pickled[len(self.shared)]), state

    def only(self, students: Iterable[str]) -> PackedVariants:
        part = PackedVariants(self.source, self.shared)
        part._records, part._pickled = self._records, self._pickled
        part.texts = {student: self.texts[student] for student in students}
        part.references = {student: self.references[student] for student in part.texts}
        return part

    @classmethod
    def of(cls, everyone: Iterable[tuple[str, Variants]]) -> PackedVariants:
        packed = cls()
        for student, variants in everyone:
            packed.add_text(student, json_text({n: packed._pack(v) for n, v in variants.items()}))
        return packed

    def add_text(self, student: str, text: str) -> None:
        self.texts[student] = text
        self.references[student] = {
            sys.intern(name): {sys.intern(p["id"]): self._reference(p["key"]) for p in v["parts"]}
            for name, v in msgspec.json.decode(text).items()
        }

    def add_texts(self, texts: Mapping[str, str], earlier: PackedVariants | None) -> None:
        """What `earlier` has read is taken over, if its numbers stand for the same things."""
        if earlier and self.shared[: len(earlier.shared)] != earlier.shared:
            earlier = None
        for student, text in texts.items():
            if earlier and earlier.texts.get(student) == text:
                self.texts[student] = earlier.texts[student]
                self.references[student] = earlier.references[student]
            else:
                self.add_text(student, text)

    def _reference(self, packed: int | Data) -> str:
        key = self.shared[packed] if isinstance(packed, int) else packed
        return str(key["reference"]) if issubclass(stored_kind(key), ExpressionKey) else ""

    def _share(self, value: object) -> int:
        # A structure is a mapping, and so cannot stand for itself.
        known_as = (json_text(value),) if isinstance(value, Mapping) else value
        if known_as not in self._numbers:
            self._numbers[known_as] = len(self.shared)
            self.shared.append(json.loads(json_text(value)))
        return self._numbers[known_as]

    def _pack(self, variant: Variant) -> Data:
        parts = [self._pack_part(part) for part in variant.parts]
        shared = {"structure": self._share(variant.structure), "parts": parts}
        for name in _SHARED_WHOLE:
            if record := getattr(variant, name):
                shared[name] = self._share(record)
        return _set_fields(variant) | shared

    def _pack_part(self, part: Part) -> Data:
        is_shared = part.key.is_shared
        mistakes = tuple(map(_mistake_row, part.mistakes))
        return _set_fields(part) | {
            "prompt": self._share(part.prompt),
            "key": self._share(part.key) if is_shared else part.key,
            "mistakes": self._share(mistakes) if is_shared else mistakes,
            "follows": self._share(part.follows),
        }

    def _unpack(self, text: str) -> Variants:
        try:
            variants = msgspec.json.decode(text)
            for variant in variants.values():
                variant["structure"] = self.shared[variant["structure"]]
                for name in _SHARED_WHOLE.keys() & variant.keys():
                    variant[name] = self._built(_SHARED_WHOLE[name], variant[name])
                for part in variant["parts"]:
                    part["prompt"] = self.shared[part["prompt"]]
                    for name, build in _SHARED_RECORDS:
                        part[name] = self._built(build, part[name])
            return msgspec.convert(variants, dict[str, Variant], dec_hook=lambda _, key: key)
        except DAMAGE:
            raise damaged(self.source) from None

    def _built(self, build: Callable[[Any], Any], packed: Any) -> Any:
        if not isinstance(packed, int):
            return build(packed)
        if packed not in self._records:
            self._records[packed] = build(self.shared[packed])
        return self._records[packed]


def _received(source: str, shared: bytes) -> PackedVariants:
    return _without_students(source, shared).only(())


@lru_cache(maxsize=2)
def _without_students(source: str, shared: bytes) -> PackedVariants:
    """A worker is sent a class in many pieces, and builds their shared records once.

    So it does for the variants that corrections replaced.
    """
    return PackedVariants(source, pickle.loads(shared))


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


def _as_json(thing: object) -> object:
    return thing.isoformat() if isinstance(thing, datetime) else _set_fields(thing)


json_text = json.JSONEncoder(default=_as_json, separators=(",", ":")).encode


def _mistake_row(mistake: Mistake) -> tuple[str | bool, ...]:
    row = (mistake.code, mistake.reference, mistake.subject)
    return (*row, True) if mistake.determinate else row


_SHARED_WHOLE: dict[str, Callable[[Any], Any]] = {
    "solution": lambda data: msgspec.convert(data, FrozenSolution),
    "terms": lambda data: msgspec.convert(data, FrozenTerms),
    "picture": lambda data: msgspec.convert(data, Image),
}
_SHARED_RECORDS: list[tuple[str, Callable[[Any], Any]]] = [
    ("key", stored_key),
    ("mistakes", lambda rows: tuple([Mistake(*row) for row in rows])),
    ("follows", lambda rules: msgspec.convert(rules, tuple[FollowRule, ...])),
]
