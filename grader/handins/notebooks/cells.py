"""A notebook's cells, read as plain JSON, since nbformat refuses one without its metadata."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from grader.errors import InputError
from grader.handins.expected import PartRef
from grader.handins.notebooks.cell_output import Output, stored_text

MAX_CHARACTERS = 30_000_000
MAX_CELLS = 2_000
MAX_VALUES = 2_000_000
"""Lists, objects and their items, which take far more memory than the text of a picture."""
MAX_SOURCE_LINES = 100_000
METADATA = "beamgrader"
DAMAGED = "this notebook is damaged or cut short. Open it, save it again as .ipynb, and resend it."
MARKER = re.compile(r"\s*#+\s*Answer\s+to\s+\[([\w-]+)\]\s*(\w+)[\s:.]*", re.IGNORECASE)
IDENTITY = re.compile(r"[#\s]*((student|release) ?id\s*[=:].*)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Cell:
    number: int
    """Its place in the notebook, from 1."""
    lines: Sequence[str]
    outputs: Sequence[Output] | None
    """None if they could belong to another answer in the same cell."""
    is_code: bool
    tagged: PartRef | None
    """The part that its metadata names."""
    run: float | None
    """The count that the kernel gave its last run."""


def read_cells(text: str, source: str) -> tuple[list[Cell], dict[str, Any]]:
    """The cells, and what we put in the notebook's metadata."""
    document = _document(text, source)
    return _cells(document["cells"], source), _own_metadata(document)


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


def _cells(stored: list[Any], source: str) -> list[Cell]:
    if len(stored) > MAX_CELLS:
        raise InputError(f"the notebook is past the limit of {MAX_CELLS:,} cells.", source)
    if not all(isinstance(cell, dict) for cell in stored):
        raise InputError(DAMAGED, source)
    texts = [stored_text(cell.get("source")).replace("\r\n", "\n") for cell in stored]
    if sum(text.count("\n") for text in texts) > MAX_SOURCE_LINES:
        raise InputError(f"the notebook is past the limit of {MAX_SOURCE_LINES:,} lines.", source)
    return [_cell(number, cell, texts[number - 1]) for number, cell in enumerate(stored, 1)]


def _cell(number: int, stored: dict[str, Any], text: str) -> Cell:
    outputs, own = stored.get("outputs"), _own_metadata(stored)
    outputs = outputs if isinstance(outputs, list) else []
    problem, part = stored_text(own.get("problem")), stored_text(own.get("part"))
    tag = MARKER.fullmatch(f"# Answer to [{problem}] {part}")
    run = stored.get("execution_count")
    return Cell(
        number,
        text.split("\n"),
        [output for output in outputs if isinstance(output, dict)],
        stored.get("cell_type") not in ("markdown", "raw"),
        (tag[1], tag[2]) if tag else None,
        run if isinstance(run, float) else None,
    )


def _own_metadata(holder: dict[str, Any]) -> dict[str, Any]:
    metadata = holder.get("metadata")
    own = metadata.get(METADATA) if isinstance(metadata, dict) else None
    return own if isinstance(own, dict) else {}
