"""Students, and what they hand in."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, slots=True)
class Student:
    id: str
    name: str = ""
    email: str = ""
    username: str = ""
    lms_id: str = ""
    """The LMS's own number for the student, which Canvas puts in the names of submitted files."""
    participant: str = ""
    """The number in Moodle's grading worksheet, which holds for only one assignment."""
    other_ids: tuple[str, ...] = ()
    """What later class lists call them, oldest first. `id` stays, as the variants depend on it."""


@dataclass(frozen=True, slots=True)
class HandIn:
    """One attempt of one student: the answers, exactly as typed."""

    student: str
    source: str
    answers: Mapping[tuple[str, str], str]
    """By the problem's name in the assignment and the part's id.

    Those for a sheet that a correction has replaced are also there under its `sheet_name`.
    """
    submitted: datetime | None = None
    """As the LMS records it. Without a zone, it is in the policy's."""
    late: bool = False
    """Whether the LMS marks it late."""
    uncorrected: Mapping[tuple[str, str], str] | None = None
    """The answers as they were at its time, if a file without a time has changed them."""

    @property
    def answers_at_its_time(self) -> Mapping[tuple[str, str], str]:
        return self.answers if self.uncorrected is None else self.uncorrected


@dataclass(frozen=True, slots=True)
class Notice:
    """Something about the hand-ins that the instructor should know. `code` is stable."""

    code: str
    message: str
    source: str = ""
    student: str = ""
    part: tuple[str, str] | None = None
    """The problem and part, if it is about one cell of a notebook."""
    unanswered: tuple[tuple[str, str], ...] = ()
    """The parts that it says are left without an answer. Other work may yet give them one."""
