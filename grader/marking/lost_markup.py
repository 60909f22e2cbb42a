"""Answers whose superscripts a quiz report has flattened, as `10³` to `103` or `qL²` to `qL2`."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from itertools import islice, product

from grader.answers.base import CORRECT
from grader.marking.marks import Mark

LOST_MARKUP = "lost-markup"
_MarkAll = Callable[[Mapping[str, str]], list[Mark]]

_POWER = re.compile(
    # Nobody writes a bare 10², so 102 for 100 is merely wrong.
    r"(?:(?<=[×xX*·⋅∙/(])\s*|(?<![\d.,])(?!10[12]))10(?P<of_ten>[-−–+]\d\d?|[1-9]\d?)"
    r"(?![\d^]|[.,]\d)"
    r"|(?<=[×xX*·⋅∙(])\s*10(?P<zero>0)(?![\d^]|[.,]\d)"
    r"|(?<=[\w)])(?P<bracketed>\((?:[-−–]\d\d?|[-−–]?\d/\d)\))"
    # A subscript may stand before the power, as in L12. The e of 2e3 is no symbol.
    r"|(?<=[^\W\d_]|[)\]>⟩])(?<![\d.][eE])(?:_?\d(?=[2-9]))?"
    r"(?P<of_symbol>[2-9]|[-−–][1-4](?!\w))(?![\d^]|[.,]\d)"
)
_POWER_OF_NUMBER = re.compile(r"(?<=\d)[2-4](?=\s*[*×·/)])")
_ARITHMETIC = re.compile(r"[\d\s.,*×·/()+−-]+[*×·/][\d\s.()]*\d[^\d^]*")
_MOST_READINGS = 64
_LONGEST = 300


def restorations(typed: str) -> Iterator[str]:
    """The texts that a report would flatten to this one, with the most superscripts first."""
    if len(typed) > _LONGEST:
        return
    yield from _raised(typed)
    # Moodle writes italics between underscores.
    if re.search(r"(?<![^\W\d])_[^\W_][^_]*_|_[^\W_]+_(?![^\W\d])", typed):
        yield from _raised(upright := typed.replace("_", ""))
        yield upright


def _raised(text: str) -> Iterator[str]:
    spans = {found.span(found.lastgroup or 0) for found in _POWER.finditer(text)}
    if _ARITHMETIC.fullmatch(text):
        digits = (found.span() for found in _POWER_OF_NUMBER.finditer(text))
        spans |= {digit for digit in digits if all(digit[1] != end for _, end in spans)}
    from_the_end = sorted(spans, reverse=True)
    for choice in islice(product((True, False), repeat=len(spans)), _MOST_READINGS):
        restored = text
        for (start, end), is_raised in zip(from_the_end, choice, strict=True):
            if is_raised:
                gap = " " * text[end : end + 1].isalpha()
                restored = f"{restored[:start]}^{text[start:end]}{gap}{restored[end:]}"
        if any(choice):
            yield restored


def marks_with_markup(
    mark_all: _MarkAll, typed: Mapping[str, str], accepted: Collection[tuple[str, str]]
) -> list[Mark]:
    """One problem's marks. An answer that would earn more with its mark-up is flagged, or is
    judged with it if its part is among the `accepted`."""
    marks = mark_all(typed)
    if not (restored := _restored(mark_all, typed, marks)):
        return marks
    used = {part: text for part, text in restored.items() if (marks[0].problem, part) in accepted}
    marks = mark_all({**typed, **used}) if used else marks
    for position, mark in enumerate(marks):
        if mark.part in used:
            marks[position] = replace(mark, answer=typed[mark.part], meant=used[mark.part])
        elif mark.part in restored:
            marks[position] = replace(mark, flag=LOST_MARKUP, restored=restored[mark.part])
    return marks


def _restored(mark_all: _MarkAll, typed: Mapping[str, str], marks: list[Mark]) -> dict[str, str]:
    """By part, the text with its mark-up put back, wherever that would earn more."""
    found: dict[str, str] = {}
    for position, mark in enumerate(marks):
        if mark.verdict == CORRECT or not mark.answer:
            continue
        for text in restorations(mark.answer):
            tried = mark_all({**typed, **found, mark.part: text})
            if tried[position].score > marks[position].score:
                # Later parts may follow from this one.
                found[mark.part], marks = text, tried
                if tried[position].verdict == CORRECT:
                    break
    return found
