"""Reads a student's notebook as a form. Nothing in it is run.

It is read as plain JSON, since nbformat refuses a notebook whose metadata has been removed.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from grader.course.text import one_line
from grader.errors import AnswerError, InputError
from grader.handins.expected import PartRef
from grader.handins.forms.filled_form import Form, check_length, typed_form
from grader.handins.forms.reading_notes import NOTE, noted_parts
from grader.handins.notebooks.answer_cell import answer_in
from grader.handins.notebooks.cell_output import Output, stored_text, unclear

MAX_CHARACTERS = 30_000_000
MAX_CELLS = 2_000
MAX_VALUES = 2_000_000
"""Lists, objects and their items, which take far more memory than the text of a picture."""
MAX_SOURCE_LINES = 100_000
MAX_ANSWERS = 500
MAX_ANSWER_CELL = 20_000
METADATA = "beamgrader"
DAMAGED = "this notebook is damaged or cut short. Open it, save it again as .ipynb, and resend it."

_START = re.compile(r'\s*\{\s*"')
_FIELDS = re.compile(r'"(?:cells|cell_type|nbformat|worksheets)"\s*:')
_MARKER = re.compile(r"\s*#+\s*Answer\s+to\s+\[([\w-]+)\]\s*(\w+)[\s:.]*", re.IGNORECASE)
_IDENTITY = re.compile(r"[#\s]*((student|release) ?id\s*[=:].*)", re.IGNORECASE)
_SURROGATE = re.compile("[\ud800-\udfff]")

Fault = tuple[str, str, PartRef]


@dataclass(frozen=True, slots=True)
class _Cell:
    lines: Sequence[str]
    outputs: Sequence[Output] | None
    """None if they could belong to another answer in the same cell."""
    is_code: bool
    tagged: PartRef | None
    """The part that its metadata names."""


_AnswerCells = list[tuple[PartRef, _Cell]]
"""Each has only the lines below its marker."""


def is_notebook(text: str) -> bool:
    return bool(_START.match(text) and _FIELDS.search(text))


def read_notebook(text: str, source: str) -> Form:
    """The form that the student would have typed, with a fault for each cell that gives nothing."""
    document = _document(text, source)
    cells, own = _cells(document["cells"], source), _own_metadata(document)
    answering = _answer_cells(cells)
    if len(answering) > MAX_ANSWERS:
        raise InputError(f"the notebook is past the limit of {MAX_ANSWERS} answer cells.", source)
    if not answering:
        raise InputError(
            "this notebook has no answer cells, which start with '# Answer to'. "
            "Put the answers in the notebook that was handed out.",
            source,
        )
    notes = [line for cell in cells for line in cell.lines if NOTE.fullmatch(line)]
    notes = notes or [n for n in stored_text(own.get("notes")).split("\n") if NOTE.fullmatch(n)]
    lines, faults = list[str](), list[Fault]()
    for (problem, part), cell in answering:
        try:
            lines += (f"[{problem}]", f"{part} = {_clean(_answer(part, cell))}")
        except AnswerError as error:
            message = _clean(f"The cell for {problem} {part} {error.message}.")
            faults.append((error.code, message, (problem, part)))
    faults += _missing(notes, answering)
    check_length("".join(lines), source, len(lines))
    identity = _identity(cells, own, source)
    return replace(identity, lines=(*lines, *notes), faults=tuple(faults))


def _document(text: str, source: str) -> dict[str, Any]:
    """Text that `is_notebook` opens with a brace, so it is an object or no JSON at all."""
    if len(text) > MAX_CHARACTERS or sum(map(text.count, "[{,")) > MAX_VALUES:
        raise InputError(
            f"the notebook is past the limit of {MAX_CHARACTERS // 10**6} MB or {MAX_VALUES:,} "
            "values. Clear the output of its largest cells.",
            source,
        )
    try:
        # No number matters here, and a very long one is slow to read as an integer.
        document: dict[str, Any] = json.loads(text, strict=False, parse_int=float)
    except (ValueError, RecursionError):
        raise InputError(DAMAGED, source) from None
    if "worksheets" in document:
        raise InputError("this notebook is in a format before 4. Save it again in Jupyter.", source)
    if not isinstance(document.get("cells"), list):
        raise InputError(DAMAGED, source)
    return document


def _cells(stored: list[Any], source: str) -> list[_Cell]:
    if len(stored) > MAX_CELLS:
        raise InputError(f"the notebook is past the limit of {MAX_CELLS:,} cells.", source)
    if not all(isinstance(cell, dict) for cell in stored):
        raise InputError(DAMAGED, source)
    texts = [stored_text(cell.get("source")).replace("\r\n", "\n") for cell in stored]
    if sum(text.count("\n") for text in texts) > MAX_SOURCE_LINES:
        raise InputError(f"the notebook is past the limit of {MAX_SOURCE_LINES:,} lines.", source)
    return [_cell(cell, text) for cell, text in zip(stored, texts, strict=True)]


def _cell(stored: dict[str, Any], text: str) -> _Cell:
    outputs, own = stored.get("outputs"), _own_metadata(stored)
    outputs = outputs if isinstance(outputs, list) else []
    problem, part = stored_text(own.get("problem")), stored_text(own.get("part"))
    tag = _MARKER.fullmatch(f"# Answer to [{problem}] {part}")
    return _Cell(
        text.split("\n"),
        [output for output in outputs if isinstance(output, dict)],
        stored.get("cell_type") not in ("markdown", "raw"),
        (tag[1], tag[2]) if tag else None,
    )


def _own_metadata(holder: dict[str, Any]) -> dict[str, Any]:
    metadata = holder.get("metadata")
    own = metadata.get(METADATA) if isinstance(metadata, dict) else None
    return own if isinstance(own, dict) else {}


def _answer_cells(cells: Sequence[_Cell]) -> _AnswerCells:
    """The cells marked by a comment, or by metadata where that is gone, as copies inherit it."""
    found, unmarked = [], []
    for cell in cells:
        marks = {n: mark for n, line in enumerate(cell.lines) if (mark := _MARKER.fullmatch(line))}
        outputs = cell.outputs if len(marks) == 1 else None
        for start, end in pairwise([*marks, len(cell.lines)]):
            part = (marks[start][1], marks[start][2])
            found.append((part, replace(cell, lines=cell.lines[start + 1 : end], outputs=outputs)))
        if cell.tagged and not marks:
            unmarked.append((cell.tagged, cell))
    marked = dict(found)
    return found + [(part, cell) for part, cell in unmarked if part not in marked]


def _answer(part: str, cell: _Cell) -> str:
    if sum(map(len, cell.lines)) > MAX_ANSWER_CELL:
        message = f"is longer than {MAX_ANSWER_CELL:,} characters. Move the working to another cell"
        raise unclear(message)
    return answer_in(part, cell.lines, cell.outputs, is_code=cell.is_code)


def _missing(notes: Sequence[str], answering: _AnswerCells) -> Iterator[Fault]:
    present = {" ".join(part).casefold() for part, _ in answering}
    for problem, part in noted_parts(notes):
        if f"{problem} {part}".casefold() not in present:
            remedy = f"Add one that starts with '# Answer to [{problem}] {part}'."
            message = f"There is no cell for {problem} {part}. {remedy}"
            yield "cell-missing", message, (problem, part)


def _identity(cells: Sequence[_Cell], own: dict[str, Any], source: str) -> Form:
    """The ids in the cell that was handed out, or else in metadata or the student's text."""
    stated = [[m for line in cell.lines if (m := _IDENTITY.fullmatch(line))] for cell in cells]
    whole = [matches for matches in stated if len({m[2].lower() for m in matches}) == 2]
    lines = [m[1] for matches in whole or stated for m in matches]
    written = typed_form("\n".join(map(_clean, lines)), source)
    student, release = (_clean(stored_text(own.get(name))) for name in ("student", "release"))
    return Form((), written.student or student, written.release_id or release)


def _clean(text: str) -> str:
    """JSON can hold half a character, which no file of marks could."""
    return one_line(_SURROGATE.sub("\ufffd", text))
