"""What the readers of all systems return."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.handins.answer_tables import width_of
from grader.handins.containers import File
from grader.tables.column_roles import ColumnRole, column_roles
from grader.tables.delimited import HEADER_WITHIN
from grader.tables.reader import Row, Table


@dataclass(frozen=True, slots=True)
class SubmittedFile:
    """One entry of a submissions zip."""

    system: str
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


@dataclass(frozen=True, slots=True)
class Reply:
    """What was entered for one question."""

    label: str
    """What to call the question in a notice."""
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
class ResponseTable:
    table: Table
    width: int
    responses: Sequence[Response]


@dataclass(frozen=True)
class HeadedTable:
    """A table, with one of its rows taken as the header."""

    table: Table
    header: Row
    position: int

    @cached_property
    def titles(self) -> list[str]:
        return [alphanumeric(cell) for cell in self.header.cells]

    @cached_property
    def found(self) -> dict[ColumnRole, list[int]]:
        return column_roles(self.header.cells)

    @cached_property
    def rows(self) -> list[Row]:
        below = self.table.rows[self.position + 1 :]
        return [row for row in below if row.cells != self.header.cells]

    def column(self, *titles: str) -> int | None:
        """The first column with one of these titles, which are in lower case and run together."""
        return next((n for n, title in enumerate(self.titles) if title in titles), None)

    def cell(self, row: Row, *kinds: ColumnRole) -> str:
        """The first cell of these kinds that has a value. Brightspace puts # before its keys."""
        texts = (row.text(column) for kind in kinds for column in self.found.get(kind, ()))
        return next((text.removeprefix("#") for text in texts if text not in {"", "-"}), "")

    def record(self, row: Row) -> Student:
        first, email = self.cell(row, ColumnRole.FIRST_NAME), self.cell(row, ColumnRole.EMAIL)
        if not first and ColumnRole.LAST_NAME in self.found:  # As in "Nombre, Apellidos".
            first = self.cell(row, ColumnRole.NAME)
        parted = f"{first} {self.cell(row, ColumnRole.LAST_NAME, ColumnRole.NAME)}".strip()
        return Student(
            id=self.cell(row, ColumnRole.STUDENT_ID),
            name=parted if first else self.cell(row, ColumnRole.FULL_NAME) or parted,
            email=email if "@" in email else "",
            username=self.cell(row, ColumnRole.USERNAME),
        )

    def export(self, responses: Sequence[Response]) -> ResponseTable:
        return ResponseTable(self.table, width_of(self.header, self.rows), responses)


def headed_tables(table: Table) -> Iterator[HeadedTable]:
    """The table, with each of its first rows in turn as the header."""
    for position, header in enumerate(table.rows[:HEADER_WITHIN]):
        yield HeadedTable(table, header, position)


def attempt_number(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 10 else 0
