"""Reads a student's notebook as a form. Nothing in it is run."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from grader.course.text import one_line, quoted
from grader.errors import AnswerError, InputError
from grader.handins.expected import PartRef
from grader.handins.forms.filled_form import Form, check_length, typed_form
from grader.handins.forms.reading_notes import NOTE, noted_parts
from grader.handins.notebooks.answer_cell import sets_answer
from grader.handins.notebooks.answer_places import Place, answer_places
from grader.handins.notebooks.cell_output import stored_text
from grader.handins.notebooks.cells import IDENTITY, Cell, read_cells
from grader.handins.notebooks.handed_out import HandedOut
from grader.handins.notebooks.run_order import stale_cells
from grader.handins.notebooks.unused_text import Unused, described, unused_at, unused_elsewhere
from grader.handins.sheets import FIRST_LINE

MAX_ANSWERS = 500

# A remark or a code fence may have been put above the JSON.
_START = re.compile(
    r'\s*(?=\{\s*")|(?:[^\n]{0,200}\n){1,10}? *(?=\{\s*"(?:cells|metadata|nbformat)")'
)
_LONGEST_ENDING = 200
_FIELDS = re.compile(r'"(?:cells|cell_type|nbformat|worksheets)"\s*:')
_SURROGATE = re.compile("[\ud800-\udfff]")

Fault = tuple[str, str, PartRef | None]


def is_notebook(text: str) -> bool:
    return bool(_START.match(text) and _FIELDS.search(text))


def read_notebook(text: str, source: str) -> Form:
    """The form that the student would have typed, with a fault for all that is in doubt."""
    text, around = _without_remarks(text)
    cells, own = read_cells(text, source)
    places = answer_places(cells)
    if len(places) > MAX_ANSWERS:
        raise InputError(f"the notebook is past the limit of {MAX_ANSWERS} answer cells.", source)
    if not places:
        raise InputError(
            "this notebook has no answer cells, which start with '# Answer to'. "
            "Put the answers in the notebook that was handed out.",
            source,
        )
    notes = [line for cell in cells for line in cell.lines if NOTE.fullmatch(line)]
    notes = notes or [n for n in stored_text(own.get("notes")).split("\n") if NOTE.fullmatch(n)]
    reading = _Reading(cells, places, [*_missing(notes, places)])
    check_length("".join(reading.lines), source, len(reading.lines))
    if around:
        message = f"This text beside the notebook was not used as an answer: {quoted(around)}."
        reading.faults.append(("unread-line", message, None))
    faults = tuple((code, _clean(message), part) for code, message, part in reading.faults)
    return replace(_identity(cells, own, source), lines=(*reading.lines, *notes), faults=faults)


def _without_remarks(text: str) -> tuple[str, str]:
    """The JSON, and any text before and after it."""
    found = _START.match(text)
    start, end = found.end() if found else 0, text.rfind("}") + 1
    end = end if 0 < end >= len(text.rstrip()) - _LONGEST_ENDING else len(text)
    return text[start:end], one_line(f"{text[:start]} {text[end:]}").strip()


class _Reading:
    def __init__(
        self, cells: Sequence[Cell], places: Sequence[Place], missing: list[Fault]
    ) -> None:
        self.lines, self.faults = [FIRST_LINE], list[Fault]()
        self._cells, self._handed_out = cells, HandedOut(cells)
        self._stale: dict[int, str] | None = None
        self._unused: Unused = {}
        self._answered = {place.part for place in places if _answer_if_any(place)}
        for place in places:
            self._read(place)
        self.faults += missing
        has_blanks = bool(missing) or any(place.part not in self._answered for place in places)
        self._unused |= unused_elsewhere(cells, places, self._handed_out, has_blanks=has_blanks)
        if self._unused:
            message = f"This text was not used as an answer: {described(self._unused)}."
            self.faults.append(("unread-line", message, None))

    def _read(self, place: Place) -> None:
        unused = unused_at(place, self._handed_out)
        try:
            answer, error = place.answer(), None
        except AnswerError as refusal:
            answer, error = "", refusal
        is_blank = place.part not in self._answered and (not error or error.code == "cell-empty")
        if is_blank and (lower := _sole_answer_below(place)):
            place, answer, error = lower, lower.answer(), None
            self._answered.add(place.part)
            unused.pop(number := place.cell.number, None)
            unused |= unused_at(place, self._handed_out)
            said = f"is blank, so {quoted(answer)} was taken from cell {number}, below it"
            self._fault(place, "cell-below", said)
        elif is_blank and unused:
            said = f"is blank, and this was not used: {described(unused)}. Write answer = ... in it"
            error, unused = AnswerError("cell-unread", said), {}
        for number, lines in unused.items():
            self._unused.setdefault(number, []).extend(lines)
        if error:
            self._fault(place, error.code, error.message)
            return
        self.lines += (f"[{place.part[0]}]", f"{place.part[1]} = {_clean(answer)}")
        if answer and not place.is_typed:
            self._check_order(place, answer)

    def _check_order(self, place: Place, answer: str) -> None:
        if self._stale is None:
            self._stale = stale_cells(self._cells)
        reasons = [self._stale[p.number] for p in place.pieces if p.number in self._stale]
        if reasons:
            said = (
                f"{reasons[0]}. Its saved output, {quoted(answer)}, was read but may be out of "
                "date. Run all the cells in order, and save"
            )
            self._fault(place, "cell-stale", said)

    def _fault(self, place: Place, code: str, said: str) -> None:
        self.faults.append((code, f"The cell for {' '.join(place.part)} {said}.", place.part))


def _answer_if_any(place: Place) -> str:
    with suppress(AnswerError):
        return place.answer()
    return ""


def _sole_answer_below(place: Place) -> Place | None:
    """In code, only `answer` marks an answer, as the part's own name is used in working."""
    lower = [
        Place(place.part, (cell,))
        for cell in place.below
        if sets_answer(cell.lines, "" if cell.is_code else place.part[1])
    ]
    answers = {answer: other for other in lower if (answer := _answer_if_any(other))}
    return next(iter(answers.values())) if len(answers) == 1 else None


def _missing(notes: Sequence[str], places: Sequence[Place]) -> Iterator[Fault]:
    present = {" ".join(place.part).casefold() for place in places}
    for problem, part in noted_parts(notes):
        if f"{problem} {part}".casefold() not in present:
            remedy = f"Add one that starts with '# Answer to [{problem}] {part}'."
            message = f"There is no cell for {problem} {part}. {remedy}"
            yield "cell-missing", message, (problem, part)


def _identity(cells: Sequence[Cell], own: dict[str, Any], source: str) -> Form:
    """The ids in the cell that was handed out, or else in metadata or the student's text."""
    stated = [[m for line in cell.lines if (m := IDENTITY.fullmatch(line))] for cell in cells]
    whole = [matches for matches in stated if len({m[2].lower() for m in matches}) == 2]
    lines = [m[1] for matches in whole or stated for m in matches]
    written = typed_form("\n".join(map(_clean, lines)), source)
    student, release = (_clean(stored_text(own.get(name))) for name in ("student", "release"))
    return Form((), written.student or student, written.release_id or release)


def _clean(text: str) -> str:
    """JSON can hold half a character, which no file of marks could."""
    return one_line(_SURROGATE.sub("\ufffd", text))
