"""A release cut up for an autograder, which has little memory and marks one student at a time."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path

from grader.course.release import Release, ReleaseFolder
from grader.course.release_file import load_release, save_release
from grader.course.student import Student
from grader.course.variant import Part, Variant

_SHELF = 100
"""Students to a file."""

Variants = Mapping[str, Variant]


def write_bundle(release: Release, folder: Path) -> None:
    """The secret stays behind, as marking does not need it."""
    items = tuple(replace(each, text="") for each in release.items)
    release = replace(release, secret="", items=items)
    for number, start in enumerate(range(0, len(release.students), _SHELF)):
        shelf = replace(release, students=release.students[start : start + _SHELF])
        save_release(shelf, ReleaseFolder(folder / str(number)))
    keys = {
        student: {name: _keys_only(variant) for name, variant in variants.items()}
        for student, variants in release.variants.items()
    }
    save_release(replace(release, variants=keys), ReleaseFolder(folder / "keys"))
    index = {"students": [asdict(each) for each in release.students], "parts": release.part_ids()}
    (folder / "class.json").write_bytes(json.dumps(index).encode())


def _keys_only(variant: Variant) -> Variant:
    return Variant("", "", "", "", "", tuple(Part(p.id, "", "", p.key) for p in variant.parts))


class Bundle:
    def __init__(self, folder: Path) -> None:
        index = json.loads((folder / "class.json").read_bytes())
        self._folder = folder
        self._parts = {name: tuple(ids) for name, ids in index["parts"].items()}
        self.students = tuple(Student(**each) for each in index["students"])

    @cached_property
    def keys(self) -> Release:
        """Everyone's parts and keys, and nothing else."""
        return load_release(ReleaseFolder(self._folder / "keys"))

    def release_for(self, student: Student) -> Release:
        """Whole for this student. The others' keys are read only if marking asks for them."""
        number = self.students.index(student) // _SHELF
        shelf = load_release(ReleaseFolder(self._folder / str(number)))
        release = _Release(**vars(shelf), parts=self._parts)
        return replace(release, students=self.students, variants=_Class(self, shelf.variants))


@dataclass(frozen=True)
class _Release(Release):
    parts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def part_ids(self) -> dict[str, tuple[str, ...]]:
        return dict(self.parts)


class _Class(Mapping[str, Variants]):
    def __init__(self, bundle: Bundle, loaded: Mapping[str, Variants]) -> None:
        self._bundle, self._loaded = bundle, loaded
        self._ids = dict.fromkeys(each.id for each in bundle.students)

    def __getitem__(self, student: str) -> Variants:
        return (self._loaded if student in self._loaded else self._bundle.keys.variants)[student]

    def __contains__(self, student: object) -> bool:
        return student in self._ids

    def __iter__(self) -> Iterator[str]:
        return iter(self._ids)

    def __len__(self) -> int:
        return len(self._ids)
