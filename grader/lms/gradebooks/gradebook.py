"""The interface of an LMS gradebook."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from grader.course.student import Student
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row


@dataclass(frozen=True, slots=True)
class MarkColumn:
    """A column of marks."""

    title: str
    """The title as the upload has to spell it."""
    names: tuple[str, ...] = ()
    """The assignment's possible names, without the LMS's additions."""
    position: int | None = None
    """None if the column is new."""
    maximum: Fraction | None = None
    caution: str = ""
    """A warning for the instructor when marks go here."""
    refusal: str = ""
    """The reason why marks cannot go here, if any."""
    has_worksheet: bool = False
    """Set if it shows the marks of an assignment that has a grading worksheet of its own."""


@dataclass(frozen=True, slots=True)
class MarkRow:
    """One student's row of the upload."""

    row: Row
    mark: str
    comment: Sequence[str]
    """Lines of plain text. An upload in which no row has any leaves out the comments' column."""


class Gradebook(ABC):
    is_tried_last: ClassVar[bool] = False
    """Set if `is_recognised` can hold for another system's export too."""
    is_worksheet: ClassVar[bool] = False
    """Set if it is imported into one assignment, and not into the course's gradebook."""
    flattens_comments: ClassVar[bool] = False
    """Set if the export drops a comment's links and layout, so that it cannot be written back."""
    new_column_caution: ClassVar[str] = ""
    """The instructor's step after importing a new column, which may mention its `{points}`."""

    def __init__(self, sheet: HeadedTable) -> None:
        self.sheet = sheet

    @abstractmethod
    def is_recognised(self) -> bool:
        """Whether the sheet is this system's export, which all else may then assume."""

    @abstractmethod
    def columns(self) -> list[MarkColumn]:
        """The columns of assignments, and not of totals."""

    @abstractmethod
    def key_columns(self) -> list[int]:
        """The columns by which the import can find a student."""

    def new_title(self, title: str) -> str:
        """The assignment's title, as the import takes it for a new column."""
        return title

    @abstractmethod
    def written(self, column: MarkColumn, entries: Sequence[MarkRow]) -> bytes:
        """The upload. It has no other assignment's column, whose marks may have changed since."""

    def sole_column(self) -> MarkColumn | None:
        """Set if the file was downloaded for just one assignment."""
        return None

    def comment_column(self, column: MarkColumn) -> int | None:
        """The position of the comments that go with these marks, if the import takes any."""
        return None

    def is_locked(self, row: Row) -> bool:
        return False

    def rows(self) -> list[Row]:
        return self.sheet.rows

    def record(self, row: Row) -> Student:
        return self.sheet.record(row)
