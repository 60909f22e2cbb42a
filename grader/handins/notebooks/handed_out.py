"""Tells the text of the notebook that was handed out from what a student added.

No mark depends on the digests, so grading needs no copy of the wording of each edition.
"""

import re
import zlib
from collections.abc import Iterable, Sequence

from grader.handins.forms.reading_notes import NOTE
from grader.handins.notebooks.cells import IDENTITY, MARKER, Cell

_LEAD = "Digests of the lines as handed out: "
_OPENING = re.compile(
    r"#{2,3} .* \([\d.]+ points?\)|## (?:Sign convention|Before you hand in|Reference: defl.*)"
    r"|# Room to work on problem \d+\. This cell is not marked\."
)
_IN_ANSWER_CELL = re.compile(r'# (?:Unit|Symbols|Write one letter): .*|answer = ""|answer')


def digests_line(texts: Iterable[str]) -> str:
    digests = {_digest(line) for text in texts for line in text.split("\n")}
    return _LEAD + " ".join(sorted(digests))


def _digest(line: str) -> str:
    return f"{zlib.crc32(''.join(line.split()).encode(errors='replace')) & 0xFFFFFF:06x}"


def is_handed_out(cell: Cell) -> bool:
    """Whether it opens as a title, a question or another cell of ours does."""
    first = next((line.strip() for line in cell.lines if line.strip()), "")
    ids = {found[2].lower() for line in cell.lines if (found := IDENTITY.fullmatch(line))}
    return bool(_OPENING.fullmatch(first[:1000])) or (len(ids) == 2 and not cell.is_code)


class HandedOut:
    """Without the digests, as in older notebooks, a text cell that opens as ours is all ours."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        lists = (line for cell in cells for line in cell.lines if line.startswith(_LEAD))
        self._digests = {digest for line in lists for digest in line.removeprefix(_LEAD).split()}

    def added_to(self, cell: Cell) -> list[str]:
        if not (self._digests or cell.is_code) and is_handed_out(cell):
            return []
        return [line.strip() for line in cell.lines if self.is_added(line)]

    def is_added(self, line: str) -> bool:
        if not (line := line.strip()) or line.startswith(_LEAD) or _digest(line) in self._digests:
            return False
        shapes = (MARKER, IDENTITY, NOTE, *(() if self._digests else (_IN_ANSWER_CELL, _OPENING)))
        return not any(shape.fullmatch(line) for shape in shapes)
