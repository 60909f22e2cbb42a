"""Brightspace's grades. Its import takes keys and marks, and no names or comments."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.lms.gradebooks.cells import id_cell, read_number
from grader.lms.gradebooks.gradebook import Gradebook, MarkColumn, MarkRow
from grader.tables.column_roles import ColumnRole
from grader.tables.csv_writer import unguarded_csv

_ITEM = re.compile(
    r"(?P<name>.+) (?P<value>Points Grade|Weighted Grade|Scheme Symbol|Grade Symbol)"
    r"(?: ?<(?P<kind>\w+)(?: Max ?Points: ?(?P<maximum>[\d.,]+))?.*>)?",
    re.IGNORECASE,
)
_NOT_IN_NAMES = re.compile(r'[/"*<>+=|,%]')
_END = "End-of-Line Indicator"
_NO_POINTS = "this export has no points for it. Export the grades again with 'Points grade' ticked."


class BrightspaceGradebook(Gradebook):
    new_column_caution = "Have the import create a numeric item of {points} points."

    def is_recognised(self) -> bool:
        return bool(self.key_columns() and (self.sheet.has("endoflineindicator") or self.columns()))

    def key_columns(self) -> list[int]:
        roles = (ColumnRole.STUDENT_ID, ColumnRole.USERNAME)
        return [n for role in roles for n in self.sheet.columns(role)[:1]]

    def columns(self) -> list[MarkColumn]:
        found: dict[str, MarkColumn] = {}
        for n, item in enumerate(map(_ITEM.match, self.sheet.texts)):
            if not item:
                continue
            name, kind = item["name"], item["kind"] or "Numeric"
            column = MarkColumn(item[0], (name,), n, read_number(item["maximum"] or ""))
            if item["value"].casefold() != "points grade":
                found.setdefault(name, replace(column, refusal=_NO_POINTS))
            elif kind.title() != "Numeric":
                found[name] = replace(column, caution=f"It is of the type {kind}, not Numeric.")
            else:
                found[name] = column
        return list(found.values())

    def new_title(self, title: str) -> str:
        return " ".join(_NOT_IN_NAMES.sub(" ", title).split()) + " Points Grade"

    def written(self, column: MarkColumn, entries: Sequence[MarkRow]) -> bytes:
        keys, titles = self.key_columns(), self.sheet.texts
        rows = [[*(titles[n] for n in keys), column.title, _END]]
        rows += (
            [*(id_cell(entry.row.text(n)) for n in keys), entry.mark, "#"] for entry in entries
        )
        return unguarded_csv(rows, lineterminator="\r\n").encode()
