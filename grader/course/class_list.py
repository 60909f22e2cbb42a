"""A course's class: who is enrolled, and who has been dropped."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from grader.course.course_folder import CourseRecord
from grader.course.release import Release
from grader.course.student import Student


@dataclass(frozen=True)
class ClassList:
    """Both are by student id."""

    enrolled: Mapping[str, Student]
    dropped: Mapping[str, Student]
    """They cannot sign in, and keep their work and their marks."""

    @classmethod
    def of(cls, record: CourseRecord, releases: Iterable[Release]) -> "ClassList":
        """A student whom `generate` has put in a release is in the class too."""
        return cls.with_students(record, (s for release in releases for s in release.students))

    @classmethod
    def with_students(cls, record: CourseRecord, released: Iterable[Student]) -> "ClassList":
        everyone = {student.id: student for student in record.students}
        for student in released:
            everyone.setdefault(student.id, student)
        gone = set(record.dropped)
        return cls(
            {id_: student for id_, student in everyone.items() if id_ not in gone},
            {id_: student for id_, student in everyone.items() if id_ in gone},
        )

    @property
    def everyone(self) -> dict[str, Student]:
        return {**self.enrolled, **self.dropped}
