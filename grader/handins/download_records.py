"""The records that an LMS's downloads are read into."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime

from grader.course.student import Student
from grader.handins.containers import File
from grader.tables.table_reader import Row


@dataclass(frozen=True, slots=True)
class SubmittedFile:
    """One entry of a submissions zip."""

    entry: str
    file: File
    account: str
    """The LMS's key for the person in this zip."""
    record: Student
    time: datetime | None = None
    is_late: bool = False
    is_finished: bool = True
    typed: Callable[[str], str] | None = None
    """If the LMS wrote this file around typed text: takes that text out of it."""
    has_only_name: bool = False
    """Whether the LMS never says more of a person than their name."""
    system: str = ""
    """The system's key, which is filled in for it."""


@dataclass(frozen=True, slots=True)
class Reply:
    """The text entered for one question."""

    label: str
    """The question's name in a notice."""
    titles: tuple[str, ...]
    text: str
    blanks: tuple[str, ...] = ()
    """The text of each box, if the question has several."""


@dataclass(frozen=True, slots=True)
class Response:
    """One attempt at a quiz or form."""

    row: Row
    record: Student
    replies: Sequence[Reply]
    time: str = ""
    number: int = 0
    is_late: bool = False
    is_finished: bool = True


@dataclass(frozen=True, slots=True)
class Receipt:
    """A file or typed text in an LMS's submissions zip, and whose it is."""

    system: str
    """The system's key."""
    student: str
    entry: str
    """Its name as the LMS wrote it, with / between folders and no wrapping folder."""


def attempt_number(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 10 else 0
