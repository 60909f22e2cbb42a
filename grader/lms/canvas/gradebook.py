"""Canvas's gradebook. Its import is strict about the first columns, and carries no comments."""

import re
from collections.abc import Sequence
from functools import cached_property

from grader.course.student import Student
from grader.lms.gradebooks.cells import id_cell, number_text, read_number, text_cell
from grader.lms.gradebooks.gradebook import Gradebook, MarkColumn, MarkRow
from grader.tables.column_roles import ColumnRole
from grader.tables.csv_writer import unguarded_csv
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

_ASSIGNMENT = re.compile(r"(.*) \((\d+)\)", re.DOTALL)
_TOTAL = re.compile(r"(Current|Final|Override) (Score|Points|Grade)")
_KEY_TITLES = ("id", "sisuserid", "sisloginid")
_MAXIMA = "    Points Possible"


class CanvasGradebook(Gradebook):
    is_tried_last = True
    new_column_caution = "Have Canvas create the assignment."

    def __init__(self, sheet: HeadedTable) -> None:
        super().__init__(sheet)
        self._id, self._student_id, self._login = map(sheet.column, _KEY_TITLES)

    @cached_property
    def _names(self) -> list[int]:
        """Under translated titles, whatever stands before the id."""
        if self._id in (1, 2):
            return list(range(self._id))
        find = self.sheet.columns
        return find(ColumnRole.STUDENT) or find(ColumnRole.LAST_NAME) + find(ColumnRole.FIRST_NAME)

    @cached_property
    def _maxima(self) -> Row:
        """The one row with a label and no key."""
        rows = (row for row in self.sheet.rows if not self._has_key(row))
        rows = (row for row in rows if any(map(row.text, self._names)))
        return next(rows, Row(0, ()))

    def _has_key(self, row: Row) -> bool:
        return any(row.text(n) for n in self.key_columns())

    def is_recognised(self) -> bool:
        if self._id not in (1, 2):
            return self._id is not None and self._login is not None
        is_named = self.sheet.columns(ColumnRole.STUDENT, ColumnRole.LAST_NAME)[:1] == [0]
        has_section = self.sheet.column("section") == self._id + 1
        has_ids = bool(self.sheet.matching(_ASSIGNMENT))
        has_maxima = has_ids and bool(self._maxima.cells)
        return self._login is not None or (is_named and has_section) or has_maxima

    def key_columns(self) -> list[int]:
        return [n for n in (self._id, self._student_id, self._login) if n is not None]

    def rows(self) -> list[Row]:
        return [row for row in self.sheet.rows if self._has_key(row)]

    def record(self, row: Row) -> Student:
        name = ", ".join(filter(None, map(row.text, self._names)))
        student, login, own = map(row.text, (self._student_id, self._login, self._id))
        return Student(student, name, login if "@" in login else "", login, own)

    def columns(self) -> list[MarkColumn]:
        found = []
        for n, title in enumerate(self.sheet.texts):
            assignment, maximum = _ASSIGNMENT.fullmatch(title), read_number(self._maxima.text(n))
            if assignment or (title and maximum is not None and not _TOTAL.search(title)):
                name = assignment[1] if assignment else title
                found.append(MarkColumn(_importable(title), (name,), n, maximum))
        return found

    def new_title(self, title: str) -> str:
        # A number in round brackets would be taken for another assignment's id.
        return _importable(re.sub(r"\((\d+)\)", r"[\1]", title))

    def written(self, column: MarkColumn, entries: Sequence[MarkRow]) -> bytes:
        kept = {"ID": self._id}
        if self._login is not None:
            if self._student_id is not None:
                kept["SIS User ID"] = self._student_id
            kept["SIS Login ID"] = self._login
            if self._student_id is not None:
                others = {"Integration ID": "integrationid", "Root Account": "rootaccount"}
                kept |= {t: n for t, known in others.items() if (n := self.sheet.column(known))}
        kept["Section"] = self.sheet.column("section")
        rows = [["Student", *kept, column.title]]
        if column.maximum is not None:
            rows.append([_MAXIMA, *[""] * len(kept), number_text(column.maximum, 5)])
        for entry in entries:
            cells = [id_cell(entry.row.text(n)) for n in kept.values()]
            rows.append([text_cell(self.record(entry.row).name), *cells, entry.mark])
        return unguarded_csv(rows).encode()


def _importable(title: str) -> str:
    """Canvas silently drops a column whose title reads like a total's."""
    return _TOTAL.sub(r"\1-\2", title)
