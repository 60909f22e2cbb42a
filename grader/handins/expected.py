"""The students and parts that hand-ins are matched against."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from grader.course.deadlines import Deadline
from grader.course.release import Release
from grader.course.revisions import ClassRevisions, Revisions
from grader.course.student import Student
from grader.course.variant import Variant

_NO_DEADLINE = Deadline()

PartRef = tuple[str, str]
"""A problem's name and a part's id."""


@dataclass(frozen=True, slots=True)
class Expected:
    release_id: str
    students: tuple[Student, ...]
    parts: Mapping[str, Mapping[str, tuple[str, ...]]]
    """The ids of the parts, by student id and then by the problem's name."""
    variants: Mapping[str, Mapping[str, Variant]] = field(default_factory=dict)
    """Slow to unpack, and needed only for revisions and for forms that were changed."""
    revisions: ClassRevisions = field(default_factory=dict)
    deadline: Deadline = _NO_DEADLINE
    """For its time zone."""
    title: str = ""
    """The assignment's. With it, a student's comments can be told from the form's own."""
    replaced: Mapping[str, Mapping[str, Variant]] = field(default_factory=dict)

    def revisions_of(self, student: str) -> Revisions:
        return Revisions(student, self.revisions, self.variants, self.replaced)

    def in_utc(self, from_lms: datetime | None) -> datetime | None:
        return from_lms and self.deadline.in_utc(self.deadline.from_lms(from_lms))

    def is_corrected(self, student: str, form: int, submitted: datetime | None) -> bool:
        """Whether a correction came before a hand-in, by the revision of its form or its time."""
        if student not in self.revisions:
            return False
        own, time = self.revisions_of(student), self.in_utc(submitted)
        return max(form, own.at_time(time) if time else 0) > own.draw

    def labels(self, student: str) -> Mapping[str, tuple[str, ...]]:
        """The ids of their parts, and then those that only an earlier sheet has."""
        parts = self.parts.get(student, {})
        if student not in self.replaced:
            return parts
        own = self.revisions_of(student)
        return {n: tuple(dict.fromkeys((*ids, *own.earlier_parts(n)))) for n, ids in parts.items()}

    @classmethod
    def of(cls, release: Release, deadline: Deadline = _NO_DEADLINE) -> "Expected":
        shapes: dict[object, Mapping[str, tuple[str, ...]]] = {}
        parts = {}
        for student, references in release.variants.references.items():
            shape = tuple((name, tuple(own)) for name, own in references.items())
            parts[student] = shapes.setdefault(shape, dict(shape))
        return cls(
            release.id,
            release.students,
            parts,
            release.variants,
            release.revisions,
            deadline,
            release.title,
            release.replaced,
        )
