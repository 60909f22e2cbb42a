"""Rows from text whose cells are separated by commas, semicolons, tabs, bars or colons."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from grader.tables.column_roles import column_roles

HEADER_WITHIN = 50
"""The most rows of titles and notes that may stand above a header."""

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_USUAL = ",;\t|"
_SAMPLE_SIZE = 200_000
_REREADS = 20


def find_separator(text: str) -> str:
    """The one that reveals most known titles, or failing that splits most rows."""
    if declared := _DECLARED.match(text):
        return declared[1]

    def merit(separator: str) -> tuple[int, int, bool]:
        records = split_records(text[:_SAMPLE_SIZE], separator)
        rows = [cells for _, cells in islice(records, HEADER_WITHIN) if len(cells) > 1]
        titles = max((len(column_roles(cells)) for cells in rows), default=0)
        # Colons and commas also occur inside cells, so they need the better evidence.
        split = len(rows) if separator in _USUAL else -1
        return titles if titles > 1 else 0, split, bool(rows) and separator != ","

    return max(_USUAL + ":", key=merit)


def split_records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each record with the number of its first line. A stray quote spoils only its own line."""
    lines = text.split("\n")
    padded = f'{separator} "' in text
    start = 1 if _DECLARED.match(text) else 0
    patience = _REREADS * len(lines)
    while start < len(lines):
        offset = start
        # Once stray quotes have cost many readings of the file, each line stands alone.
        end = len(lines) if patience > 0 else start + 1
        rest = (lines[index] + "\n" for index in range(offset, end))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=padded, strict=True)
        try:
            for cells in reader:
                yield start + 1, cells
                start = offset + reader.line_num
        except csv.Error:
            patience -= offset + reader.line_num - start
            yield start + 1, _split_loosely(lines[start], separator)
            start += 1


def _split_loosely(line: str, separator: str) -> list[str]:
    if line.count('"') % 2 or len(line) >= csv.field_size_limit():
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
