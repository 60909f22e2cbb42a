"""The rows of a table of answers, from Markdown or a document, as lines such as `R_B = 5`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from grader.handins.forms.part_labels import part_with_id, spelled_as
from grader.handins.forms.printed_form import Parts

Line = tuple[int, str]
"""A line's number in the file, and its text."""

CELL_BREAK = "<br>"
_ROLES = {
    role: re.compile(rf"(?:{titles})s?(?: ?(?P<unit>[(\[].*[)\]]))?:?", re.IGNORECASE)
    for role, titles in {
        "problem": r"problem|prob\.?|question|exercise|q",
        "label": "part|quantity|symbol|variable|unknown|name|label|item|parameter",
        "value": "(?:my |final |your )?(?:answer|value|result)|ans",
        "unit": "unit",
    }.items()
}
_BEFORE_COMMA = re.compile(r"(\w+)([,;] ?)[-−]?\w[^=≈:]*")
_MOST_CELLS = 40
_FRAME_DIAGRAM = re.compile(r"[^|:]*:[^|;]*;[^|:]*:")
"""Its members stand between bars, as the cells of a row do."""


@dataclass(frozen=True, slots=True)
class _Header:
    titles: Sequence[str] = ()

    def columns(self, role: str) -> list[int]:
        return [n for n, title in enumerate(self.titles) if _ROLES[role].fullmatch(title)]

    def column(self, role: str) -> int | None:
        return min(self.columns(role), default=None)

    def unit(self) -> str:
        """Of a title such as `Value (kN)`."""
        titles = filter(None, map(_ROLES["value"].fullmatch, self.titles))
        return next((title["unit"] or "" for title in titles), "")


def without_tables(lines: Iterable[Line], parts: Parts) -> Iterator[Line]:
    ids = {part for problem in parts.values() for part in problem}
    header, problem = _Header(), ""
    for number, line in lines:
        cells = _cells(line, ids)
        if not cells:
            header = _Header() if line else header
            yield number, line
        elif _is_header(cells, ids):
            header, problem = _Header(cells), ""
        else:
            # A problem is often named only in the first of its rows.
            if (column := header.column("problem")) is not None and column < len(cells):
                cells[column] = problem = cells[column] or problem
            yield from ((number, text) for text in _row(cells, header, parts, ids))


def _cells(line: str, ids: set[str]) -> list[str]:
    if line.startswith("|") and line.endswith("|") and line.count("|") > 2:
        cells = re.split(r"(?<!\\)\|", line[1:-1])
    elif " | " in line and not re.search("[=#]", line) and not _FRAME_DIAGRAM.match(line):
        cells = line.split(" | ")
    elif "\t" in line and not re.search("[=≈:#]", line):
        cells = re.split("\t+", line)
    elif (start := _BEFORE_COMMA.fullmatch(line)) and part_with_id(start[1], ids):
        cells = line.split(start[2])
    else:
        return []
    return [cell.strip().replace("\\|", "|") for cell in cells] if len(cells) < _MOST_CELLS else []


def _is_header(cells: Sequence[str], ids: set[str]) -> bool:
    """A row of titles, or of labels whose values are in the next row."""
    if sum(bool(part_with_id(_unitless(cell), ids)) for cell in cells) == len(cells):
        return True
    roles = [role for role in _ROLES if _Header(cells).column(role) is not None]
    return len(roles) > 1 or (roles == ["value"] and not re.search(r"\d", "".join(cells)))


def _unitless(label: str) -> str:
    return re.sub(r" [(\[].*", "", label).rstrip(" =:")


def _row(cells: list[str], header: _Header, parts: Parts, ids: set[str]) -> list[str]:
    is_below_labels = len(cells) == len(header.titles) and header.column("value") is None
    if is_below_labels and part_with_id(_unitless(header.titles[0]), ids):
        return [f"{title} = {cell}" for title, cell in zip(header.titles, cells, strict=True)]
    rest = dict(enumerate(cells))

    def take(column: int | None) -> str:
        return "" if column is None else rest.pop(column, "")

    named = [n for n, cell in rest.items() if part_with_id(_unitless(cell), ids)]
    value_column = header.column("value")
    if not named and any("=" in cell.rstrip("=") for cell in cells) and value_column is None:
        return _lines(cells)
    label_column = next((n for n in named if n != value_column), header.column("label") or 0)
    problem_column = header.column("problem")
    if problem_column is None and label_column and spelled_as(cells[0], parts):
        problem_column = 0
    label, problem = take(label_column).rstrip(" =:"), take(problem_column)
    if value_column is None:
        later = [n for n, cell in rest.items() if n > label_column and cell not in ("=", ":")]
        value = take(later[0]) if later else ""
        for column in later[1:]:
            # Further values must agree with the first, as steps of working do.
            if re.match(r"[-−]?\d", rest[column]):
                value += " = " * bool(value) + take(column)
            elif column == later[1] or value[-1:].isdigit():
                value += " " + take(column)
    else:
        value = " = ".join(filter(None, map(take, header.columns("value"))))
        unit = take(header.column("unit")).strip("-–")
        value += f" {unit}" if value and not value.endswith(unit) else ""
    first, *others = value.split(CELL_BREAK)
    problem = f"Problem {problem}" if problem[:1].isdigit() else problem
    entry = f"{problem} {label} {header.unit()}".strip() + f" = {first}"
    unused = [f"# {cell}" for cell in rest.values() if cell.strip("=:")]
    return [*unused, entry.strip(), *others]


def _lines(cells: Iterable[str]) -> list[str]:
    return [line.strip() for cell in cells for line in cell.split(CELL_BREAK)]
