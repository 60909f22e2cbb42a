"""Reads the formulas that SymPy's `pprint` draws over several lines.

Every mark must be accounted for: a drawing with anything else in it is refused.
"""

import re
from collections.abc import Sequence

_BAR = "─"
_OPENING = {"⎛": ("⎞", "()"), "⎡": ("⎤", "[]"), "⎧": ("⎫", "{}")}
_LEFT_SIDES = "⎛⎜⎝⎡⎢⎣⎧⎪⎨⎩"
_DRAWN = re.compile("[─⋅⎛⎡⎧]")
_PIECE = re.compile("[\u2190-\u21ff\u2320-\u2321\u239b-\u23ff\u2500-\u257f]")
_MAX_CELLS = 6_000
_MAX_DEPTH = 12

Rows = Sequence[str]


class _UnclearError(Exception):
    pass


def flattened(drawing: str) -> str | None:
    """The formula on one line; None unless the text is one drawing that can be read."""
    lines = drawing.strip("\n").split("\n")
    width = max(map(len, lines))
    # Without one of SymPy's own signs, two printed lines could pass for a power.
    if not _DRAWN.search(drawing) or width * len(lines) > _MAX_CELLS:
        return None
    try:
        return _line([line.ljust(width) for line in lines], 0)
    except _UnclearError:
        return None


def _cut(rows: Rows, start: int, end: int) -> list[str]:
    return [row[start:end] for row in rows]


def _is_blank(rows: Rows) -> bool:
    return not "".join(rows).strip()


def _line(rows: Rows, depth: int) -> str:
    inked = "".join(" " if _is_blank(marks) else "x" for marks in zip(*rows, strict=True)).strip()
    # A wide gap parts the entries of a matrix, which would pass for a product.
    if depth > _MAX_DEPTH or not inked or "  " in inked:
        raise _UnclearError
    base, pieces, column = _baseline(rows), [], 0
    while column < len(rows[0]):
        piece, column = _piece(rows, base, column, depth + 1)
        pieces.append(piece)
    return "".join(pieces).strip()


def _baseline(rows: Rows) -> int:
    """A formula starts on its baseline, be it with a letter or with a fraction's bar."""
    for column in range(len(rows[0])):
        marked = [n for n, row in enumerate(rows) if row[column] not in f" {_LEFT_SIDES}"]
        bars = {n: _run_end(rows[n], column) for n in marked if rows[n][column] == _BAR}
        marked = [n for n in bars if bars[n] == max(bars.values())] or marked
        if len(marked) == 1:
            return marked[0]
        if marked:
            break
    raise _UnclearError


def _run_end(row: str, column: int) -> int:
    return len(row) - len(row[column:].lstrip(row[column]))


def _piece(rows: Rows, base: int, column: int, depth: int) -> tuple[str, int]:
    """The piece that starts in this column, and the column after it."""
    mark = rows[base][column]
    if mark in _LEFT_SIDES:
        return _bracketed(rows, column, depth)
    end = _run_end(rows[base], column) if mark in (_BAR, " ") else column + 1
    above, below = _cut(rows[:base], column, end), _cut(rows[base + 1 :], column, end)
    if mark == _BAR:
        return f"(({_line(above, depth)})/({_line(below, depth)}))", end
    if not _is_blank(below) or _PIECE.match(mark):
        raise _UnclearError
    if _is_blank(above):
        return mark, end
    # An exponent touches its base, both from the side and from above.
    follows = column and rows[base][column - 1] != _BAR and not _is_blank(_cut(above, 0, 1))
    if mark != " " or not follows or not _touches(rows, base, column):
        raise _UnclearError
    return f"^({_line(above, depth)})", end


def _touches(rows: Rows, base: int, column: int) -> bool:
    return not _is_blank(_cut(rows[base - 1 : base], column - 1, _run_end(rows[base], column)))


def _bracketed(rows: Rows, column: int, depth: int) -> tuple[str, int]:
    side = [n for n, row in enumerate(rows) if row[column] != " "]
    top, bottom = side[0], side[-1] + 1
    opening = rows[top][column]
    if opening not in _OPENING or any(rows[n][column] not in _LEFT_SIDES for n in side):
        raise _UnclearError
    (closing, pair), level = _OPENING[opening], 0
    for end in range(column, len(rows[0])):
        level += (rows[top][end] == opening) - (rows[top][end] == closing)
        if not level:
            if not _is_blank(_cut([*rows[:top], *rows[bottom:]], column, end + 1)):
                break
            return _line(_cut(rows[top:bottom], column + 1, end), depth).join(pair), end + 1
    raise _UnclearError
