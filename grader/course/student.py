"""Students, and what they hand in."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Student:
    id: str
    name: str = ""
    email: str = ""
    username: str = ""
    lms_id: str = ""
    """The LMS's own number for the student, which Canvas puts in the names of submitted files."""


@dataclass(frozen=True, slots=True)
class HandIn:
    """One student's answers from one source, exactly as typed."""

    student: str
    source: str
    answers: Mapping[tuple[str, str], str]
    """By the problem's name in the assignment and the part's id."""


@dataclass(frozen=True, slots=True)
class Notice:
    """Something about the hand-ins that the instructor should know. `code` is stable."""

    code: str
    message: str
    source: str = ""
    student: str = ""
