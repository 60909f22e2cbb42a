"""A release: every student's frozen variants, and what is needed to draw more like them."""

from __future__ import annotations

import hashlib
import hmac
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from grader.course.assignment import AssignmentItem
from grader.course.image import Image
from grader.course.packing import PackedVariants
from grader.course.policy import MARKING_VERSION
from grader.course.revisions import ClassRevisions, Revisions, revision_id
from grader.course.student import Student
from grader.errors import InputError

READING_VERSION = 6
"""From 2, a function of x is asked in numeric form too, and a root may be found in numbers.

From 3, a bar's walls hold no moment, ΔT is read, and a formula in results follows from any force.
From 4, default limits that too few draws meet are eased, a table's mass orders its rows, a
symbolic sheet names its row, and the options of a formula with no coefficient exchange its symbols.
An extreme with no one formula is then left out of a symbolic sheet, and no longer refused.
A sheet also gains the conditions that its author left out, and a limit follows through.
From 5, a key knows the further senses of its quantity, such as `hotter` or `inward`.
A sheet also says which member has which size, what is heated, and what fixes a part's sense.
From 6, a key knows the member that its prompt names, and w is read for w_0. An end moment's member
runs from joint to joint, and sheets and forms state the rules on signs and fractions.
"""
ANSWER_RULES = (
    "Give a minus sign or a direction, but not both. A fraction in a formula must be exact; "
    "to round it, write a decimal. Add no remark that holds a number or a direction."
)
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class FrozenItem:
    item: AssignmentItem
    text: str
    """The problem file as it was. A composed problem has none."""
    built_in: bool
    tolerance: float
    """The tolerance outside which draws keep the likely mistakes."""
    reading_version: int = 1
    """Of the defaults with which the text is read, so that it keeps its parts and its draws."""
    pictures: tuple[tuple[str, Image], ...] = ()
    """Each after the name by which the text knows it."""


@dataclass(frozen=True)
class Release:
    id: str
    """Printed on each form. It never changes."""
    secret: str
    title: str
    instructions: str
    items: tuple[FrozenItem, ...]
    settings: Mapping[str, Any]
    """The assignment file's marking settings, by which a later change to them is noticed."""
    students: tuple[Student, ...]
    variants: PackedVariants
    reference_sheet: bool = False
    """Whether each sheet ends with a table of deflections."""
    marking_version: int = MARKING_VERSION
    revisions: ClassRevisions = field(default_factory=dict)
    replaced: PackedVariants = field(default_factory=PackedVariants)
    """The variants that corrections replaced, by student id and then by `sheet_name`."""
    newcomers: tuple[str, ...] = ()
    """Those who joined after a correction, and so never had the sheets from before it."""

    @property
    def answer_rules(self) -> str:
        """For "How to answer". An older release keeps the sheets that it has."""
        return ANSWER_RULES if all(own.reading_version > 5 for own in self.items) else ""

    def revisions_of(self, student: str) -> Revisions:
        return Revisions(student, self.revisions, self.variants, self.replaced)

    def id_for(self, student: str) -> str:
        """The release id on the student's form."""
        return revision_id(self.id, self.revisions_of(student).latest)

    def part_ids(self) -> dict[str, tuple[str, ...]]:
        """For each problem, the parts that anyone is asked."""
        found: dict[str, dict[str, str]] = {item.item.name: {} for item in self.items}
        for references in self.variants.references.values():
            for name, parts in references.items():
                found[name].update(parts)
        return {name: tuple(ids) for name, ids in found.items()}

    def only(self, students: Sequence[Student]) -> Release:
        """Small enough to send to a worker process."""
        variants = self.variants.only(student.id for student in students)
        revisions = {s: self.revisions[s] for s in variants if s in self.revisions}
        replaced = self.replaced.only(student for student in variants if student in self.replaced)
        return replace(
            self,
            students=tuple(students),
            variants=variants,
            revisions=revisions,
            replaced=replaced,
        )


def seed_of(secret: str, student: str, name: str, draw: int = 0) -> int:
    """It depends on nobody else and on no other problem, so adding either moves no variant."""
    subject = f"{student}\0{name}\0{draw}" if draw else f"{student}\0{name}"
    digest = hmac.digest(secret.encode(), subject.encode(), "sha256")
    return int.from_bytes(digest, "big")


def file_stem(student: str) -> str:
    """The id itself where every file system takes it, or else something like it and unique."""
    plain = re.sub(r"[^\w.@+-]|^[.-]|\.$", "_", student)[:60]
    if plain == student and not _WINDOWS_DEVICE.fullmatch(student):
        return student
    return f"{plain.replace('.', '_')}-{hashlib.sha256(student.encode()).hexdigest()[:8]}"


def check_new_ids(known: Iterable[str], new: Iterable[str], remedy: str) -> None:
    """Many file systems ignore letter case. `remedy` may name the id that came `{first}`."""
    stems = {file_stem(id_).casefold(): id_ for id_ in known}
    for id_ in new:
        if (first := stems.setdefault(file_stem(id_).casefold(), id_)) != id_:
            raise InputError(
                f"the ids '{first}' and '{id_}' differ only by letter case. If they are one "
                f"student, {remedy.format(first=first)}."
            )


class ServedFolder:
    """The paths that a release and a course both have."""

    kind = "release"

    def __init__(self, root: Path) -> None:
        self.root = root
        self.instructor = instructor = root / "instructor"
        self.database = instructor / "web.sqlite"
        self.database_record = instructor / "database.json"
        self.password = instructor / "web-password.txt"
        self.lock = instructor / ".lock"
        self.earlier = instructor / "earlier"
        """The folder for anything that a run would overwrite."""


class ReleaseFolder(ServedFolder):
    """The paths of a release's files."""

    def __init__(self, root: Path) -> None:
        super().__init__(root)
        self.students, instructor = root / "students", self.instructor
        self.release = instructor / "release.jsonl"
        self.policy = instructor / "policy.yaml"
        self.overrides = instructor / "overrides.yaml"
        self.keys_sent = instructor / "keys-sent.json"
        self.published_mark = instructor / ".published"
        """It exists once the release has been published in the browser."""
        self.drawings = instructor / ".drawings.sqlite"
        self.hand_ins = instructor / "hand-ins"
        """Files that are always marked, by `grade` and on the web."""
        self.withdrawn = instructor / "withdrawn-hand-ins"
        self.arrivals = instructor / ".arrivals"
        """Uploads that have not been read yet."""
        self.hand_ins_lock = instructor / ".hand-ins.lock"
        self.hand_ins_read = instructor / ".hand-ins.msgpack"

    def sheet(self, student: str, suffix: str) -> Path:
        return self.students / f"{file_stem(student)}.{suffix}"

    def solution(self, student: str, suffix: str) -> Path:
        return self.instructor / "solutions" / f"{file_stem(student)}.{suffix}"
