"""What the readers of all systems return."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from grader.course.student import Student
from grader.lms.columns import Holds, meanings, plain
from grader.lms.delimited import HEADER_WITHIN
from grader.lms.handins.answer_tables import width_of
from grader.lms.handins.containers import File
from grader.lms.tables import Row, Table


@dataclass(frozen=True, slots=True)
class Submission:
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
class Export:
    table: Table
    width: int
    responses: Sequence[Response]


@dataclass(frozen=True)
class Sheet:
    """A table, with one of its rows taken as the header."""

    table: Table
    header: Row
    position: int

    @cached_property
    def titles(self) -> list[str]:
        return [plain(cell) for cell in self.header.cells]

    @cached_property
    def found(self) -> dict[Holds, list[int]]:
        return meanings(self.header.cells)

    @cached_property
    def rows(self) -> list[Row]:
        below = self.table.rows[self.position + 1 :]
        return [row for row in below if row.cells != self.header.cells]

    def column(self, *titles: str) -> int | None:
        """The first column with one of these titles, which are in lower case and run together."""
        return next((n for n, title in enumerate(self.titles) if title in titles), None)

    def cell(self, row: Row, *kinds: Holds) -> str:
        """The first cell of these kinds that has a value. Brightspace puts # before its keys."""
        texts = (row.text(column) for kind in kinds for column in self.found.get(kind, ()))
        return next((text.removeprefix("#") for text in texts if text not in {"", "-"}), "")

    def record(self, row: Row) -> Student:
        first, email = self.cell(row, Holds.FIRST_NAME), self.cell(row, Holds.EMAIL)
        if not first and Holds.LAST_NAME in self.found:  # As in "Nombre, Apellidos".
            first = self.cell(row, Holds.NAME)
        parted = f"{first} {self.cell(row, Holds.LAST_NAME, Holds.NAME)}".strip()
        return Student(
            id=self.cell(row, Holds.STUDENT_ID),
            name=parted if first else self.cell(row, Holds.FULL_NAME) or parted,
            email=email if "@" in email else "",
            username=self.cell(row, Holds.USERNAME),
        )

    def export(self, responses: Sequence[Response]) -> Export:
        return Export(self.table, width_of(self.header, self.rows), responses)


def sheets_of(table: Table) -> Iterator[Sheet]:
    """The table, with each of its first rows in turn as the header."""
    for position, header in enumerate(table.rows[:HEADER_WITHIN]):
        yield Sheet(table, header, position)


def attempt_number(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 10 else 0
