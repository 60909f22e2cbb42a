"""Short digests of records, of bytes and of the program itself."""

import hashlib
import json
from collections.abc import Callable, Mapping, Set
from dataclasses import fields, is_dataclass
from functools import cache, lru_cache
from operator import attrgetter
from pathlib import Path
from typing import Any

import msgspec

from grader import resources
from grader.course.frozen_solution import FrozenSolution
from grader.course.frozen_terms import FrozenTerms
from grader.course.variant import Variant


def digest(*things: object) -> str:
    return bytes_digest(_json_text(things).encode())


def bytes_digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


@cache
def program_digest() -> str:
    """Of the code and the templates themselves, which can change without the version."""
    package, templates = Path(resources.__file__).parent, resources.data_folder("templates")
    # As text, since paths take longer to sort than the files do to read.
    paths = sorted([*package.rglob("*.py"), *templates.glob("*.*")], key=str)
    return bytes_digest(b"".join(path.read_bytes() for path in paths))


@cache
def _converter(kind: type) -> Callable[[Any], object]:
    if kind in (Variant, FrozenSolution, FrozenTerms):
        return _remembered_digest
    if is_dataclass(kind):
        return attrgetter("__class__.__name__", *(field.name for field in fields(kind)))
    if issubclass(kind, Set):
        return lambda members: sorted(map(repr, members))
    return dict if issubclass(kind, Mapping) else repr


_SHARED_FIELDS = ("solution", "terms", "picture")
_own_fields = attrgetter(*(f.name for f in fields(Variant) if f.name not in _SHARED_FIELDS))
_MOST_REMEMBERED = 512
_remembered: dict[int, tuple[object, str]] = {}


def _remembered_digest(record: Variant | FrozenSolution | FrozenTerms) -> str:
    """By identity, as comparing takes longer. The record is held, so that its id is not reused."""
    if not (found := _remembered.get(id(record))):
        text = _variant_digest(record) if isinstance(record, Variant) else _shared_digest(record)
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        found = _remembered[id(record)] = record, text
    return found[1]


@lru_cache(maxsize=512)
def _shared_digest(record: FrozenSolution | FrozenTerms) -> str:
    """Many variants hold the same one, and hashing it is far quicker than writing it out."""
    return bytes_digest(msgspec.json.encode(record))


def _variant_digest(variant: Variant) -> str:
    """It holds only plain data, as a release does, which msgspec writes several times faster."""
    working = [
        record and _remembered_digest(record) for record in (variant.solution, variant.terms)
    ]
    working.append(variant.picture.digest if variant.picture else None)
    return bytes_digest(msgspec.json.encode([working, _own_fields(variant)], enc_hook=_plain))


def _plain(thing: object) -> object:
    kind: type = type(thing)
    return _converter(kind)(thing)


_json_text = json.JSONEncoder(default=_plain, check_circular=False).encode
