"""The facts from which a system names the files in its zip of feedback."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from grader.course.student import Notice, Student
from grader.handins.download_records import Receipt

PAGE = "feedback.html"
SUFFIXES = (".ipynb", ".txt", ".text", ".md", ".html", ".htm", ".rtf", ".csv", ".tsv", "", ".pdf")
"""The types that can be written, the likeliest to have held the answers first."""


@dataclass(frozen=True, slots=True)
class FeedbackRequest:
    students: Sequence[Student]
    receipts: Sequence[Receipt]
    """This system's submissions, each student's in order of time."""
    worksheets: Mapping[str, dict[str, str]]
    """The participants' numbers, by the worksheet's source and then by student id."""
    notices: list[Notice]
    """For the system to add to."""
    file_name: str = PAGE
    """The name that the student sees, where the system lets us choose it."""


def suffix_of(name: str) -> str:
    return PurePosixPath(name).suffix.lower()
