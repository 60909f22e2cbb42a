"""CSV in which no cell can run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from grader.tables.table_reader import CONTROL

_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_FORMULA_START = re.compile(r"[\s\u200b\ufeff]*[-=+@－＝＋＠]|[\t\n]")


def csv_text(
    header: Sequence[str], rows: Iterable[Sequence[object]], *, trusted: str | None = None
) -> str:
    """CSV in which no cell can run as a formula. Plain numbers stay numbers; None is empty.

    The `trusted` column holds no text that a user typed, and is written as it is.
    """
    guards = [str if name == trusted else inert for name in header]
    guarded = ([guard(cell) for guard, cell in zip(guards, row, strict=True)] for row in rows)
    return unguarded_csv(chain([map(inert, header)], guarded))


def unguarded_csv(rows: Iterable[Iterable[str]], **dialect: Any) -> str:
    """CSV of cells that the caller has made inert. `dialect` is as for `csv.writer`."""
    output = io.StringIO()
    csv.writer(output, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return output.getvalue()


def inert(value: object) -> str:
    """The text of a cell that no spreadsheet takes for a formula."""
    text = "" if value is None else str(value)
    if not text or (text[0].isalnum() and text.isprintable()):
        return text
    text = CONTROL.sub("\ufffd", text).replace("\r\n", "\n").replace("\r", "\n")
    if _FORMULA_START.match(text) and not _NUMBER.fullmatch(text):
        return f"'{text}"
    return text
