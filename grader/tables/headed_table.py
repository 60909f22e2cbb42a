"""A table whose header has been chosen, with its columns found by title or role."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.tables.column_roles import ColumnRole, column_roles
from grader.tables.delimited import HEADER_WITHIN
from grader.tables.table_reader import Row, Table


@dataclass(frozen=True)
class HeadedTable:
    """A table, with one of its rows taken as the header."""

    table: Table
    header: Row
    position: int

    @cached_property
    def titles(self) -> list[str]:
        """The titles in lower case and run together."""
        return [alphanumeric(cell) for cell in self.header.cells]

    @cached_property
    def texts(self) -> list[str]:
        """The titles as they are written."""
        return self.header.texts()

    @cached_property
    def roles(self) -> dict[ColumnRole, list[int]]:
        return column_roles(self.header.cells)

    @cached_property
    def rows(self) -> list[Row]:
        below = self.table.rows[self.position + 1 :]
        return [row for row in below if row.cells != self.header.cells]

    def column(self, *titles: str) -> int | None:
        """The first column with one of these titles, which are in lower case and run together."""
        return next((n for n, title in enumerate(self.titles) if title in titles), None)

    def has(self, *titles: str) -> bool:
        return self.column(*titles) is not None

    def columns(self, *roles: ColumnRole) -> list[int]:
        """The columns with these roles, from left to right."""
        return sorted(n for role in roles for n in self.roles.get(role, ()))

    def matching(self, pattern: re.Pattern[str]) -> dict[int, re.Match[str]]:
        """The matches of the titles that fit the pattern, by column."""
        return {n: found for n, text in enumerate(self.texts) if (found := pattern.fullmatch(text))}

    def first_cell(self, column: int) -> str:
        """The column's text in the row just below the header."""
        below = self.table.rows[self.position + 1 : self.position + 2]
        return below[0].text(column) if below else ""

    def cell(self, row: Row, *roles: ColumnRole) -> str:
        """The first cell of these roles that has a value. Brightspace puts # before its keys."""
        texts = (row.text(column) for role in roles for column in self.roles.get(role, ()))
        return next((text.removeprefix("#") for text in texts if text not in {"", "-"}), "")

    def record(self, row: Row) -> Student:
        first, email = self.cell(row, ColumnRole.FIRST_NAME), self.cell(row, ColumnRole.EMAIL)
        if not first and ColumnRole.LAST_NAME in self.roles:  # As in "Nombre, Apellidos".
            first = self.cell(row, ColumnRole.NAME)
        parted = f"{first} {self.cell(row, ColumnRole.LAST_NAME, ColumnRole.NAME)}".strip()
        return Student(
            id=self.cell(row, ColumnRole.STUDENT_ID),
            name=parted if first else self.cell(row, ColumnRole.FULL_NAME) or parted,
            email=email if "@" in email else "",
            username=self.cell(row, ColumnRole.USERNAME),
        )

    @cached_property
    def width(self) -> int:
        """Some programs end every row but the header with a separator."""
        rows, widths = self.rows, {len(row.cells) for row in self.rows}
        trailing = len(rows) > 1 and len(widths) == 1 and not any(row.cells[-1] for row in rows)
        return max(len(self.header.cells), widths.pop() if trailing else 0)


def headed_tables(table: Table) -> Iterator[HeadedTable]:
    """The table, with each of its first rows in turn as the header."""
    for position, header in enumerate(table.rows[:HEADER_WITHIN]):
        yield HeadedTable(table, header, position)
