"""The one reader of tables, which goes by a file's content."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from grader.errors import InputError
from grader.files import decode
from grader.tables.delimited import find_separator, split_records
from grader.tables.html_tables import has_html_table, html_rows
from grader.tables.workbooks import check_extent, is_workbook, read_workbook

MAX_BYTES = 50_000_000
SPREADSHEET_ERROR = re.compile(r"#[^\W\d][\w/¡¿]*[!?]|#[¡¿]\w+[!?]|#N/?[AVD]|#{3,}|Err:\d{3}")
"""An error shown in place of a cell's value, in any language: `#NAME?`, `#WERT!`, `#N/A`."""

_ROUNDED_NUMBER = re.compile(r"\d([.,]\d+)?[eE]\+\d+")
_SAMPLE_SIZE = 10_000
_NOT_TEXT = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"Rar!", b"7z\xbc")
CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")


class Row(NamedTuple):
    number: int
    cells: tuple[str, ...]

    def text(self, column: int | None) -> str:
        """A cell without padding or a spreadsheet's protection; empty if there is none."""
        if column is None or column >= len(self.cells):
            return ""
        text = self.cells[column].strip()
        # Nearly every cell is plain, and a class's answers are a million cells.
        return text if text.isascii() and text[:1] not in "='" else unwrapped(text)

    def texts(self) -> list[str]:
        return [self.text(column) for column in range(len(self.cells))]


@dataclass(frozen=True, slots=True)
class Table:
    """The rows that are not blank, including any above the header."""

    source: str
    rows: Sequence[Row]
    sheet: str = ""
    separator: str = ""
    """Empty unless the table was delimited text."""

    def place(self, row: Row) -> str:
        if self.sheet:
            return f"{self.source}, sheet '{self.sheet}', row {row.number}"
        return f"{self.source}, {'line' if self.separator else 'row'} {row.number}"


def unwrapped(cell: str) -> str:
    """Undoes the two ways to keep a cell from becoming a number or formula: `'-5` and `="007"`."""
    text = _INVISIBLE.sub("", cell).strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].replace('""', '"').strip()
    # An apostrophe before a letter belongs to the text, as in the name 't Hooft.
    if text.startswith("'") and not text[1:2].isalpha():
        return text[1:].strip()
    return text


def is_spoilt(cell: str) -> bool:
    """Whether a spreadsheet has left nothing usable of an id."""
    return bool(_ROUNDED_NUMBER.fullmatch(cell) or SPREADSHEET_ERROR.fullmatch(cell))


def read_tables(
    data: bytes, source: str, encoding: str | None = None
) -> tuple[list[Table], list[str]]:
    """A workbook's visible sheets or a text file's one table, and any warnings."""
    if is_workbook(data):
        sheets = read_workbook(data, source).items()
        return [Table(source, _filled(enumerate(rows, 1)), name) for name, rows in sheets], []
    text, warnings = read_text(data, source, encoding)

    return [text_table(text, source)], warnings


def read_text(data: bytes, source: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """Like `decode`, but refuses what is not text at all."""
    if not data.startswith(_NOT_TEXT):
        text, warnings = decode(data, source, encoding)
        text = text.rstrip("\x1a")  # The end-of-file mark of old Windows tools.
        first = CONTROL.search(text)
        if not first:
            return text, warnings
        # A few of these in one cell must not cost the rest of the table.
        if len(CONTROL.findall(text, 0, _SAMPLE_SIZE)) * 16 < min(len(text), _SAMPLE_SIZE):
            line = text.count("\n", 0, first.start()) + 1
            warning = f"{source}, line {line}: a control character was read as \ufffd. Retype it."
            return CONTROL.sub("\ufffd", text), [*warnings, warning]
    raise InputError(
        "this is neither text nor a spreadsheet. Save it as plain text, CSV or xlsx.", source
    )


def text_table(text: str, source: str) -> Table:
    if has_html_table(text):
        return Table(source, _filled(enumerate(html_rows(text), 1)))
    separator = find_separator(text)
    lines = text.count("\n") + 1
    check_extent(lines, text.count(separator) // lines, source)
    rows = _filled(split_records(text, separator))
    check_extent(len(rows), max((len(row.cells) for row in rows), default=0), source)
    return Table(source, rows, separator=separator)


def _filled(records: Iterable[tuple[int, list[str]]]) -> list[Row]:
    return [Row(number, tuple(cells)) for number, cells in records if "".join(cells).strip()]
