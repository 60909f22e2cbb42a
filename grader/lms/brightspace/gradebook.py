"""Brightspace's grades. Its import takes keys and marks, and no names or comments."""

import re
from collections.abc import Sequence
from fractions import Fraction

from grader.lms.gradebooks.cells import csv_bytes, key, number, number_text
from grader.lms.gradebooks.gradebook import Gradebook, MarkColumn, MarkRow
from grader.tables.column_roles import ColumnRole

_ITEM = re.compile(
    r"(?P<name>.+) (?P<value>Points Grade|Weighted Grade|Scheme Symbol|Grade Symbol)"
    r"(?: ?<(?P<kind>\w+)(?: Max ?Points: ?(?P<maximum>[\d.,]+))?.*>)?",
    re.IGNORECASE,
)
_NOT_IN_NAMES = re.compile(r'[/"*<>+=|,%]')
_END = "End-of-Line Indicator"
_NO_POINTS = "this export has no points for it. Export the grades again with 'Points grade' ticked."


class BrightspaceGradebook(Gradebook):
    def is_recognised(self) -> bool:
        has_end = self.sheet.column("endoflineindicator") is not None
        return bool(self.key_columns()) and (has_end or bool(self.columns()))

    def key_columns(self) -> list[int]:
        return (
            self.sheet.columns(ColumnRole.STUDENT_ID)[:1]
            + self.sheet.columns(ColumnRole.USERNAME)[:1]
        )

    def columns(self) -> list[MarkColumn]:
        items = {n: item for n, title in enumerate(self.titles()) if (item := _ITEM.match(title))}
        found: dict[str, MarkColumn] = {}
        for n, item in items.items():
            name, kind = item["name"], item["kind"] or "Numeric"
            if item["value"].casefold() == "points grade":
                caution = (
                    "" if kind.title() == "Numeric" else f"It is of the type {kind}, not Numeric."
                )
                found[name] = MarkColumn(
                    item[0], (name,), n, number(item["maximum"] or ""), caution
                )
            else:
                found.setdefault(name, MarkColumn(item[0], (name,), n, refusal=_NO_POINTS))
        return list(found.values())

    def new_column(self, title: str, out_of: Fraction) -> MarkColumn:
        name = " ".join(_NOT_IN_NAMES.sub(" ", title).split())
        caution = f"Have the import create a numeric item of {number_text(out_of)} points."
        return MarkColumn(f"{name} Points Grade", maximum=out_of, caution=caution)

    def written(self, column: MarkColumn, entries: Sequence[MarkRow]) -> bytes:
        keys, titles = self.key_columns(), self.titles()
        rows = [[*(titles[n] for n in keys), column.title, _END]]
        rows += ([*(key(entry.row.text(n)) for n in keys), entry.mark, "#"] for entry in entries)
        return csv_bytes(rows, line_end="\r\n")
