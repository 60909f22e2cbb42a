"""The records that an LMS's downloads are read into."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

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
    group: str = ""
    """The name of the group that handed it in, if one did."""


@dataclass(frozen=True, slots=True)
class Lateness:
    """An LMS's own reckoning, by its own due date."""

    is_late: bool
    words: str = ""
    between: tuple[timedelta, timedelta] | None = None
    """The least and the most time past the due date that the words can mean."""


@dataclass(frozen=True, slots=True)
class SubmissionStatus:
    """The status in a row of a grading worksheet."""

    state: str = ""
    is_known: bool = True
    """Whether it is certain that the state does or does not mean submitted."""
    lateness: Lateness | None = None
    extension: str = ""
    """The student's own due time, as written."""
    group: str = ""


@dataclass(frozen=True, slots=True)
class StatedTimes:
    """One student's times in a grading worksheet."""

    source: str
    time: datetime | None
    lateness: Lateness | None
    extension: datetime | None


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
    status: SubmissionStatus = SubmissionStatus()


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
