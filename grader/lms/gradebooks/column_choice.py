"""Chooses the column for the marks. A guess never lands on marks that are already there."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.course.identity import folded
from grader.course.text import one_line, readable
from grader.errors import InputError, listed, suggestion
from grader.lms.gradebooks.cells import number_text
from grader.lms.gradebooks.gradebook import Gradebook, MarkColumn

_SHORT_FORMS = {"home ?work|hwk": "hw", "problem ?set|pset": "ps"}
_SUBTITLE = re.compile(r"\s*(:|\s[-–—]\s|—|\s[(\[])")
_NO_MARK = {"", "-", "needs grading", "in progress"}


def has_mark(cell: str) -> bool:
    return cell.casefold() not in _NO_MARK


def choose_column(book: Gradebook, title: str, wanted: str | None, out_of: Fraction) -> MarkColumn:
    """The column that `wanted` names, or else the assignment's, or else a new one."""
    sole, source = book.sole_column(), book.sheet.table.source
    if sole and not sole.names:
        return sole
    title = one_line(readable(title))
    columns, name = book.columns(), title if wanted is None else wanted.strip()
    found = _named(columns, name, book)
    if not found and wanted is not None and _words(name) != _words(title):
        known = suggestion(name, (column.names[0] for column in columns))
        raise InputError(
            f"there is no column of marks '{name}'. {known} Or leave out --column.", source
        )
    if not found and wanted is None:
        likely = [sole] if sole else [column for column in columns if _is_like(column, title)]
        found = [_if_unmarked(likely[0], book, title)] if len(likely) == 1 else likely
    if len(found) > 1:
        choices = listed((f"'{column.title}'" for column in found), "or")
        message = f"the marks for '{name}' could go in {choices}. Choose one with --column."
        if len({column.title for column in found}) == 1:
            message = f"several columns are titled '{found[0].title}'. Export only the right one."
        raise InputError(message, source)
    if not found:
        # A title must not begin like a formula.
        title = book.new_title(title.lstrip("=+-@ ") or "Homework")
        caution = book.new_column_caution.format(points=number_text(out_of))
        return MarkColumn(title, maximum=out_of, caution=caution)
    if found[0].refusal:
        raise InputError(f"the marks belong in '{found[0].title}', but {found[0].refusal}", source)
    return found[0]


def _named(columns: Sequence[MarkColumn], name: str, book: Gradebook) -> list[MarkColumn]:
    """The columns of this name, by the strictest comparison that finds any."""
    header = book.sheet.header
    comparisons: tuple[Callable[[str], object], ...] = (folded, _words)
    for same in comparisons:
        found = [
            column
            for column in columns
            if same(name) in map(same, (column.title, header.text(column.position), *column.names))
        ]
        if found and same(name):
            return found
    return []


def _words(title: str) -> tuple[str, ...]:
    """`Homework #04` and `HW4` are alike; `HW 1.1` and `HW 11`, or `HW1` and `HW1+`, are not."""
    text = unicodedata.normalize("NFKC", title).casefold().replace("_", " ")
    for long, short in _SHORT_FORMS.items():
        text = re.sub(long, short, text)
    words = re.findall(r"\d+|[^\W\d]+|[+*]", text)
    return tuple(word.lstrip("0") or "0" for word in words)


def _is_like(column: MarkColumn, title: str) -> bool:
    """Whether the two differ only in that one has a subtitle."""
    return any(
        _words(_SUBTITLE.split(long)[0]) == _words(short) != ()
        for name in column.names
        for long, short in ((name, title), (title, name))
    )


def _if_unmarked(column: MarkColumn, book: Gradebook, title: str) -> MarkColumn:
    if any(has_mark(row.text(column.position)) for row in book.rows()):
        raise InputError(
            f"'{column.title}' already holds marks, and may not be the column of '{title}'. "
            f'To fill it in, add --column "{column.names[0]}"; for a new one, --column "{title}".',
            book.sheet.table.source,
        )
    caution = f"It is empty, and was taken for the column of '{title}'. {column.caution}"
    return replace(column, caution=caution.strip())
