"""Blackboard's gradebook, whole or as a single column with its feedback."""

import csv
import re
from collections.abc import Sequence
from functools import cached_property

from grader.lms.gradebooks.cells import comment_html, id_cell, read_number, text_cell
from grader.lms.gradebooks.gradebook import Gradebook, MarkColumn, MarkRow
from grader.tables.column_roles import ColumnRole
from grader.tables.csv_writer import unguarded_csv

_COLUMN = re.compile(r"(?P<name>.*?)(?: ?\[[^\[\]:]*: ?(?P<size>[^\[\]]*)\])? ?\|\d+", re.DOTALL)
_SIZE = re.compile(r"(?P<calculated>\D*)(?P<points>\d(?:[\d.,\s]*\d)?)\s*(?P<display>.*)")
_FIXED = ("lastaccess", "availability", "childcourseid")
_KEPT = (ColumnRole.LAST_NAME, ColumnRole.FIRST_NAME, ColumnRole.NAME, ColumnRole.STUDENT_ID)
_NOT_A_SCORE = "Its marks are shown as {}. Set its primary display to Score first."
_FORMATS = {"SMART_TEXT", "HTML", "PLAIN_TEXT"}


class BlackboardGradebook(Gradebook):
    new_column_caution = (
        "Blackboard Original makes it a text column worth 0 points: afterwards, set it to "
        "Score and {points} points."
    )

    @cached_property
    def _marks(self) -> dict[int, re.Match[str]]:
        return self.sheet.matching(_COLUMN)

    @cached_property
    def _feedback(self) -> int | None:
        """Sites word the title differently. The column of its format follows."""
        if len(self._marks) != 1:
            return None
        if (titled := self.sheet.column("feedbackformat")) is not None:
            return titled - 1
        last = min(self._marks) + 4
        return last - 1 if any(row.text(last) in _FORMATS for row in self.rows()) else None

    def is_recognised(self) -> bool:
        return bool(self.key_columns() and (self._marks or self.sheet.column(*_FIXED)))

    def key_columns(self) -> list[int]:
        return self.sheet.columns(ColumnRole.USERNAME)[:1]

    def columns(self) -> list[MarkColumn]:
        found = []
        for n, title in self._marks.items():
            size = _SIZE.fullmatch(title["size"] or "")
            if size and size["calculated"]:
                continue
            display = size["display"] if size else ""
            is_score = display.casefold() in ("", "score")
            caution = "" if is_score else _NOT_A_SCORE.format(display)
            maximum = read_number(size["points"]) if size else None
            found.append(MarkColumn(title[0], (title["name"],), n, maximum, caution))
        return found

    def sole_column(self) -> MarkColumn | None:
        return next(iter(self.columns()), None) if self._feedback else None

    def comment_column(self, column: MarkColumn) -> int | None:
        return None if column.position is None else self._feedback

    def new_title(self, title: str) -> str:
        # A number after a bar would be taken for another column's id.
        return title.replace("|", "-")

    def written(self, column: MarkColumn, entries: Sequence[MarkRow]) -> bytes:
        titles = self.sheet.texts
        fixed = [n for n, title in enumerate(self.sheet.titles) if title in _FIXED]
        kept = sorted([*self.sheet.columns(*_KEPT), *self.key_columns(), *fixed])
        feedback = self.comment_column(column)
        after = range(min(self._marks) + 1, feedback + 2) if feedback else range(0)
        rows = [[*(titles[n] for n in kept), column.title, *(titles[n] for n in after)]]
        for entry in entries:
            text = entry.row.text
            cells = [(id_cell if n in self.key_columns() else text_cell)(text(n)) for n in kept]
            cells.append(entry.mark)
            if feedback:
                is_html = text(feedback + 1) == "HTML"
                # The grading notes are the instructor's, and go back as they came.
                cells += map(text, after[:-2])
                cells += [comment_html(entry.comment, text(feedback), is_html=is_html), "HTML"]
            rows.append(cells)
        return unguarded_csv(rows, quoting=csv.QUOTE_ALL).encode("utf-8-sig")
