"""The columns of a grading worksheet, found by their order and content in any language.

The order is: identifier, name, further identity, status, [opens, due, cut-off], [group], [marker],
grade, maximum, [workflow], can be changed, last submitted, [online text], last graded, [comments].
"""

import re
from functools import cached_property

from grader.course.text import alphanumeric
from grader.handins.times import looks_like_time
from grader.lms.moodle import wording
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

_NUMBERED = re.compile(r"(\D+?)\s?(\d+)")
_NUMBER = re.compile(r"\d+([.,٫]\d+)?")
_SEPARATOR = re.compile(r"(?:^|\s)[-–—](?=\s|$)")
_FEWEST_COLUMNS = 6


def status_pieces(text: str) -> list[str]:
    """The state itself, then remarks such as lateness and an extension."""
    return [piece.strip() for piece in _SEPARATOR.split(text)]


def time_columns(rows: list[Row], width: int) -> list[int]:
    """Those with a time or a dash in every row, but for a few that somebody has edited."""

    def holds_times(column: int) -> bool:
        cells = (row.text(column) for row in rows)
        return 2 * sum(cell == "-" or looks_like_time(cell) for cell in cells) > len(rows)

    return list(filter(holds_times, range(width)))


class WorksheetLayout:
    """Each column is a position, or None if the worksheet lacks it."""

    def __init__(self, sheet: HeadedTable) -> None:
        self.sheet = sheet
        first = next((n for n, title in enumerate(sheet.titles) if title), 0)
        self.identifier = sheet.column("identifier") or first

    @cached_property
    def participants(self) -> dict[int, str]:
        """Each participant's number, by that of their row. Empty for any other table."""
        first = _NUMBERED.fullmatch(self.sheet.first_cell(self.identifier))
        if not first or _NUMBERED.fullmatch(self.sheet.header.text(self.identifier)):
            return {}
        cells = {row.number: row.text(self.identifier) for row in self.sheet.rows}
        if wording.PARTICIPANT.fullmatch(first[0]):
            known = {n: wording.PARTICIPANT.fullmatch(cell) for n, cell in cells.items()}
            return {n: match[1] for n, match in known.items() if match}
        found = {n: _NUMBERED.fullmatch(cell) for n, cell in cells.items()}
        numbers = {n: match[2] for n, match in found.items() if match and match[1] == first[1]}
        return numbers if len(numbers) == len(cells) and self._has_usual_order() else {}

    def _has_usual_order(self) -> bool:
        if len(self.sheet.titles) < _FEWEST_COLUMNS:
            return False
        rows = self.sheet.rows
        times = time_columns(rows, len(self.sheet.titles))[-2:]
        if len(times) < 2 or times[0] < 4:
            return False
        return any(_has_one_number(rows, times[0] - gap) for gap in (2, 3))

    @cached_property
    def rows(self) -> list[Row]:
        return [row for row in self.sheet.rows if row.number in self.participants]

    @cached_property
    def _last_modified(self) -> list[int]:
        return time_columns(self.rows, len(self.sheet.titles))[-2:]

    @cached_property
    def time(self) -> int | None:
        titled = self.sheet.column("lastmodifiedsubmission", "zuletztgeandertabgabe")
        if titled is not None or len(self._last_modified) < 2:
            return titled
        first = self._last_modified[0]
        # Without submissions there is only the time of grading, and the other is a due date.
        return first if self._maximum is None or first > self._maximum else None

    @cached_property
    def online_text(self) -> int | None:
        titled = self.sheet.column(*wording.ONLINE_TEXT)
        if titled is None and self.time is not None:
            return self.time + 1 if self._last_modified == [self.time, self.time + 2] else None
        return titled

    @cached_property
    def _maximum(self) -> int | None:
        columns = range(self.identifier + 3, max(self._last_modified, default=0))
        return max((n for n in columns if _has_one_number(self.rows, n)), default=None)

    @cached_property
    def status(self) -> int | None:
        if (titled := self.sheet.column(*wording.STATUS)) is not None:
            return titled
        end = self._maximum - 1 if self._maximum else (self.time or 0) - 1
        worded = [n for n in range(self.identifier + 1, end) if self._is_worded(n)]
        return max(worded, key=self._likeness_to_status, default=None)

    def _is_worded(self, column: int) -> bool:
        heads = [status_pieces(row.text(column))[0] for row in self.rows]
        return all(head and not re.search(r"[@\d]", head) for head in heads)

    def _likeness_to_status(self, column: int) -> tuple[bool, bool, bool, int]:
        pieces = [status_pieces(row.text(column)) for row in self.rows]
        states = {alphanumeric(own[0]) for own in pieces}
        has_remarks = any(re.match(r"$|.*\d", piece) for own in pieces for piece in own[1:])
        has_brackets = any(re.search("[(（]", own[0]) for own in pieces)
        return bool(states & wording.SUBMITTED), has_remarks, has_brackets, column

    @cached_property
    def due(self) -> int | None:
        """Only where some students have dates of their own."""
        if self.status is None or self.status + 4 >= (self._maximum or 0):
            return None
        cells = (row.text(self.status + n) for row in self.rows for n in (1, 2, 3))
        return self.status + 2 if all(not c or looks_like_time(c) for c in cells) else None

    @cached_property
    def group(self) -> int | None:
        """Only where students hand in as groups."""
        if (titled := self.sheet.column(*wording.GROUP)) is not None:
            return titled if titled > (self.status or 0) else None
        if self.status is None or self._maximum is None:
            return None
        first = self.status + (4 if self.due else 1)
        before_grade = self._maximum - 1 - first
        # A lone column there may name each student's marker, but only under a marking workflow.
        has_workflow = self.time == self._maximum + 3
        is_group = before_grade == 2 or (before_grade == 1 and not has_workflow)
        return first if is_group and all(row.text(first) for row in self.rows) else None


def _has_one_number(rows: list[Row], column: int) -> bool:
    cells = {row.text(column) for row in rows}
    return len(cells) == 1 and bool(_NUMBER.fullmatch(cells.pop()))
