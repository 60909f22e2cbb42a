"""Finds the header of a class list, and the columns that hold ids, names and addresses."""

import re
from collections.abc import Callable, Sequence
from itertools import dropwhile

from grader.course.identity import without_zeros
from grader.course.text import alphanumeric
from grader.errors import InputError, listed, suggestion
from grader.lms.registry import SYSTEMS, participant_number
from grader.lms.summary_rows import is_label
from grader.tables.column_roles import NAME_ROLES, ColumnRole, column_roles
from grader.tables.delimited import HEADER_WITHIN
from grader.tables.table_reader import Row, Table

_EMAIL = re.compile(r"[^@\s]+@[^@\s.]+\.[^@\s]+")
_ID = re.compile(r"#?(?=\D*\d)(?!\d+\.\d+$)\w[\w./-]*")
_NOT_IDENTITY = {ColumnRole.ROLE, ColumnRole.PROBLEM, ColumnRole.PART, ColumnRole.ANSWER}
_SAMPLE_ROWS = 200
_MOST_TITLES = 10


def is_email(text: str) -> bool:
    return _EMAIL.fullmatch(text) is not None


def find_header(table: Table, id_column: str | None = None) -> Row | None:
    """The first of the rows with the most titles that identify a student."""

    def merit(row: Row) -> int:
        known = len(column_roles(row.cells).keys() - _NOT_IDENTITY)
        known += bool(id_column and not id_column.isdigit() and _titled(row, id_column))
        has_data = any(is_email(cell) or _is_long_number(cell) for cell in row.cells)
        return 0 if has_data and known < 2 else known

    best = max(_below_titles(table)[:HEADER_WITHIN], key=merit, default=None)
    return best if best and merit(best) else None


def _below_titles(table: Table) -> Sequence[Row]:
    """The rows from the first with several cells, unless the list has only one column."""

    def is_lone(row: Row) -> bool:
        return sum(bool(cell.strip()) for cell in row.cells) < 2

    rows = list(dropwhile(is_lone, table.rows))
    above = table.rows[: len(table.rows) - len(rows)]
    # Lone cells that are ids or addresses are students, and so no titles.
    is_list = any(is_email(row.text(0)) or _is_long_number(row.text(0)) for row in above)
    return table.rows if is_list or len(above) > max(len(rows), _MOST_TITLES) or not rows else rows


def _is_long_number(cell: str) -> bool:
    return len(cell.strip()) > 4 and cell.strip().isdigit()


def _titled(header: Row, title: str) -> list[int]:
    exact = [n for n, text in enumerate(header.texts()) if text == title.strip()]
    key = alphanumeric(title)
    return exact or [n for n, cell in enumerate(header.cells) if key and alphanumeric(cell) == key]


def _foreign_header(rows: Sequence[Row]) -> Row | None:
    """With no title known, the row just above the first that holds an id or an address."""
    above = None
    for row in rows[:HEADER_WITHIN]:
        if any(is_email(text) or _ID.fullmatch(text) for text in row.texts()):
            return above
        above = row
    return None


class RosterLayout:
    """A class list's columns by position, or None where it has no such column.

    They are found by their titles first, and by the look of the cells where titles do not tell.
    """

    def __init__(self, table: Table, id_column: str | None) -> None:
        self.table, self.source, body = table, table.source, _below_titles(table)
        self.header = find_header(table, id_column) or _foreign_header(body) or Row(0, ())
        self.rows = [row for row in body if row.number > self.header.number]
        if not self.rows:
            raise InputError("there are no students in this list.", table.source)
        self.width = max(len(row.cells) for row in [self.header, *self.rows[:_SAMPLE_ROWS]])
        self.warnings: list[str] = []
        self.found = column_roles(self.header.cells)
        self.unknown = sorted(set(range(self.width)).difference(*self.found.values()))
        self.is_worksheet = self._set_aside_participants()
        self.lms_id = self._set_aside_other_ids()
        self._settle_student_column()
        self.email = self._email()
        self.name = self._name()
        """The columns whose cells, in this order, make up the name."""
        self.username, self.role = self._first(ColumnRole.USERNAME), self._first(ColumnRole.ROLE)
        self.id = self._chosen(id_column) if id_column else self._best_id()
        """None if names have to serve."""

    def _first(self, *kinds: ColumnRole) -> int | None:
        """The first column of the first kind that has anything in it."""
        return next((column for kind in kinds for column in self._filled(kind)), None)

    def _chosen(self, wanted: str) -> int:
        matches = _titled(self.header, wanted)
        if len(matches) == 1:
            return matches[0]
        if wanted.isdecimal() and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        titles = [cell.strip() for cell in self.header.cells if cell.strip()]
        fault = (
            f"several columns are titled '{wanted}'."
            if matches
            else f"there is no column '{wanted}'. {suggestion(wanted, titles)}"
        )
        raise InputError(
            f"{fault} --id-column also takes a column's number, from 1 to {self.width}.",
            self.source,
        )

    def _best_id(self) -> int | None:
        for kind in (ColumnRole.STUDENT_ID, ColumnRole.ID):
            if candidates := self._filled(kind):
                column = self._only(candidates)
                others = self._unlike(column, self._filled(ColumnRole.ID))
                if others and not self._counts(others[0]):
                    self._warn(f"{self._label(others[0])} also holds ids", column)
                return column
        stand_in = self._stand_in()
        self._warn("no column titled as a student id is filled in", stand_in)
        return stand_in

    def _stand_in(self) -> int | None:
        like_ids = [n for n in self.unknown if self._looks_like_ids(n)]
        for column in (self.username, self.lms_id):
            if column is not None:
                return column
        # An export has other columns that pass for ids, so there an address is the safer key.
        is_typed = self.email in self.unknown and not self.is_worksheet
        if like_ids and (self.email is None or is_typed):
            return self._only(like_ids)
        if self.email is not None:
            return self.email
        if self.name and self.name[0] not in self.unknown:
            return None
        raise InputError(
            "no column holds student ids, usernames or e-mail addresses. Add a header such as "
            "'id,name,email', or give the title or number of the ids' column with --id-column.",
            self.source,
        )

    def _only(self, candidates: list[int]) -> int:
        if self._unlike(candidates[0], candidates[1:]):
            raise InputError(
                f"the student id could be in {listed(map(self._label, candidates), 'or')}. "
                "Choose one with --id-column, by its title or number.",
                self.source,
            )
        return max(candidates, key=self._intactness)

    def _intactness(self, column: int) -> int:
        """Highest for the fullest column that no spreadsheet has turned into numbers."""
        return sum(len(text) - 3 * text.endswith(".0") for text in self._ids(column))

    def _unlike(self, column: int, others: list[int]) -> list[int]:
        return [other for other in others if not _agree(self._ids(column), self._ids(other))]

    def _ids(self, column: int) -> list[str]:
        """Empty for rows of totals and averages."""
        return [
            "" if any(map(is_label, row.texts())) else text.removeprefix("#")
            for row, text in zip(self.rows, self._cells(column), strict=True)
        ]

    def _warn(self, reason: str, column: int | None) -> None:
        origin = "the names" if column is None else self._label(column)
        self.warnings.append(
            f"{self.source}: {reason}; the ids were taken from {origin}. "
            "Choose another column with --id-column."
        )

    def _set_aside_participants(self) -> bool:
        """Their numbers hold for only one assignment, whatever the title of their column."""
        if not self._mostly(0, participant_number):
            return False
        for columns in (self.unknown, *self.found.values()):
            columns[:] = [column for column in columns if column]
        return True

    def _set_aside_other_ids(self) -> int | None:
        """An `ID` may be an LMS's own number, which is returned, or a counter."""
        column = self._first(ColumnRole.ID)
        if column is None:
            return None
        lists = [system.class_list for system in SYSTEMS]
        is_lms_id = any(rules.has_lms_ids(self.header, self.rows) for rules in lists)
        is_counter = any(rules.has_counter(self.header) for rules in lists)
        if is_lms_id or is_counter:
            self.found[ColumnRole.ID].remove(column)
        return column if is_lms_id else None

    def _settle_student_column(self) -> None:
        for column in self._filled(ColumnRole.STUDENT):
            if self._mostly(column, is_email):
                kind = ColumnRole.EMAIL
            elif self._mostly(column, _ID.fullmatch) or self._first(*NAME_ROLES) is not None:
                kind = ColumnRole.ID
            else:
                kind = ColumnRole.FULL_NAME
            self.found.setdefault(kind, []).append(column)

    def _email(self) -> int | None:
        titled = self._first(ColumnRole.EMAIL)
        if titled is not None:
            return titled
        return next((n for n in range(self.width) if self._mostly(n, is_email)), None)

    def _name(self) -> tuple[int, ...]:
        full, name, first, last = map(self._first, NAME_ROLES)
        if first is not None and last is not None:
            return first, last
        if full is not None:
            return (full,)
        titled = tuple(column for column in (first, name, last) if column is not None)
        if self.is_worksheet and not titled and self.email is not None and self.email > 1:
            return (1,)
        if titled or (self.header.cells and self.found):
            return titled
        words = [n for n in self.unknown if self._mostly(n, _is_words)]
        is_whole_name = words and self._mostly(words[0], lambda cell: " " in cell)
        return tuple(words[:1] if is_whole_name else words[:2])

    def _looks_like_ids(self, column: int) -> bool:
        cells = [cell for cell in self._cells(column) if cell]
        return (
            self._mostly(column, lambda cell: len(cell) > 2 and _ID.fullmatch(cell))
            and len(set(cells)) > len(self.rows) * 0.6
        )

    def _counts(self, column: int) -> bool:
        return self._cells(column) == [str(number + 1) for number in range(len(self.rows))]

    def _filled(self, kind: ColumnRole) -> list[int]:
        return [n for n in self.found.get(kind, []) if any(row.text(n) for row in self.rows)]

    def _cells(self, column: int) -> list[str]:
        return [row.text(column) for row in self.rows]

    def _mostly(self, column: int, test: Callable[[str], object]) -> bool:
        cells = [text for row in self.rows[:_SAMPLE_ROWS] if (text := row.text(column))]
        return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)

    def _label(self, column: int) -> str:
        title = self.header.text(column)
        return f"column {column + 1} ('{title}')" if title else f"column {column + 1}"


def _agree(ids: list[str], others: list[str]) -> bool:
    """Whether two columns differ in no row where both are filled, and there is such a row."""
    pairs = [pair for pair in zip(ids, others, strict=True) if all(map(alphanumeric, pair))]
    return bool(pairs) and all(
        len({without_zeros(text) or text.casefold() for text in pair}) == 1 for pair in pairs
    )


def _is_words(text: str) -> bool:
    return not any(character.isdigit() or character == "@" for character in text)
