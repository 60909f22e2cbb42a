"""Finds each part's answer cell, and puts one that was split together again."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from grader.errors import AnswerError
from grader.handins.expected import PartRef
from grader.handins.notebooks.answer_cell import (
    answer_in,
    code_lines,
    ends_with_answer,
    is_typed,
    sets_answer,
)
from grader.handins.notebooks.cell_output import of_type
from grader.handins.notebooks.cells import MARKER, Cell
from grader.handins.notebooks.handed_out import is_handed_out


@dataclass(frozen=True, slots=True)
class Place:
    part: PartRef
    pieces: tuple[Cell, ...]
    """The cell from below its marker, and any that were split from it."""
    below: tuple[Cell, ...] = ()
    """The further cells before the next question."""

    @property
    def cell(self) -> Cell:
        *earlier, last = self.pieces
        if not earlier:
            return last
        outputs = [output for piece in earlier for output in piece.outputs or ()]
        # A last piece that was not run must not pass off a step of the working as the answer.
        shown = [*of_type("error", outputs), *(last.outputs or ())]
        return replace(last, lines=[line for p in self.pieces for line in p.lines], outputs=shown)

    def answer(self) -> str:
        cell = self.cell
        return answer_in(self.part[1], cell.lines, cell.outputs, is_code=cell.is_code)

    @property
    def is_typed(self) -> bool:
        cell = self.cell
        return is_typed(self.part[1], cell.lines, cell.outputs or (), is_code=cell.is_code)


def answer_places(cells: Sequence[Cell]) -> list[Place]:
    found = _marked(cells)
    last_in = {place.cell.number: place for place in found}

    def is_free(cell: Cell) -> bool:
        return cell.number not in last_in and not is_handed_out(cell)

    return [
        _rejoined(place, [*takewhile(is_free, cells[place.cell.number :])])
        if last_in[place.cell.number] is place
        else place
        for place in found
    ]


def _marked(cells: Sequence[Cell]) -> list[Place]:
    """The cells marked by a comment, or by metadata where that is gone, as copies inherit it."""
    found, unmarked = [], []
    for cell in cells:
        marks = {n: mark for n, line in enumerate(cell.lines) if (mark := MARKER.fullmatch(line))}
        outputs = cell.outputs if len(marks) == 1 else None
        for start, end in pairwise([*marks, len(cell.lines)]):
            piece = replace(cell, lines=cell.lines[start + 1 : end], outputs=outputs)
            found.append(Place((marks[start][1], marks[start][2]), (piece,)))
        if cell.tagged and not marks:
            unmarked.append(Place(cell.tagged, (cell,)))
    marked = {place.part for place in found}
    return found + [place for place in unmarked if place.part not in marked]


def _rejoined(place: Place, below: Sequence[Cell]) -> Place:
    code = [cell for cell in below if cell.is_code and code_lines(cell.lines)]
    ends = [n for n, cell in enumerate(code, 1) if ends_with_answer(cell.lines)]
    ends = ends or [n for n, cell in enumerate(code, 1) if sets_answer(cell.lines)]
    if not (ends or code_lines(place.cell.lines)):
        # Jupyter copies the metadata to both halves.
        ends = [n for n, cell in enumerate(code[:1], 1) if cell.tagged == place.part]
    rest = code[: ends[0]] if ends and _is_unfinished(place) else []
    joined = {cell.number for cell in rest}
    others = tuple(cell for cell in below if cell.number not in joined)
    return Place(place.part, (*place.pieces, *rest), others)


def _is_unfinished(place: Place) -> bool:
    lines = place.cell.lines
    if ends_with_answer(lines) or place.is_typed:
        return False
    with suppress(AnswerError):
        return not (sets_answer(lines) and place.answer())
    return True
