"""The text that a student added to a notebook and that no answer was taken from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.course.text import quoted
from grader.errors import first_few
from grader.handins.notebooks.answer_cell import remarks_in, sets_answer
from grader.handins.notebooks.answer_places import Place
from grader.handins.notebooks.cells import MARKER, Cell
from grader.handins.notebooks.handed_out import HandedOut

Unused = dict[int, list[str]]
"""Lines, by the number of their cell."""


def unused_at(place: Place, handed_out: HandedOut) -> Unused:
    """In an answer cell, and in the cells between it and the next question."""
    remarks = remarks_in(place.part[1], place.cell.lines, is_typed=place.is_typed)
    found = {place.pieces[0].number: [line for line in remarks if handed_out.is_added(line)]}
    found |= {cell.number: handed_out.added_to(cell) for cell in place.below}
    return {number: lines for number, lines in found.items() if lines}


def unused_elsewhere(
    cells: Sequence[Cell], places: Sequence[Place], handed_out: HandedOut, *, has_blanks: bool
) -> Unused:
    """Code is taken for working, unless it sets `answer` or some part has none."""
    return {
        cell.number: lines
        for cell in _outside(cells, places)
        if (has_blanks or not cell.is_code or sets_answer(cell.lines))
        and (lines := handed_out.added_to(cell))
    }


def _outside(cells: Sequence[Cell], places: Sequence[Place]) -> Iterator[Cell]:
    taken = {cell.number for place in places for cell in (*place.pieces, *place.below)}
    for cell in cells:
        marks = (n for n, line in enumerate(cell.lines) if MARKER.fullmatch(line))
        above_marker = cell.lines[: next(marks, 0)]
        yield replace(cell, lines=above_marker) if cell.number in taken else cell


def described(unused: Unused) -> str:
    cells = sorted(unused.items())
    return first_few([f"cell {number} ({quoted(' '.join(lines))})" for number, lines in cells])
