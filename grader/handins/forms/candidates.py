"""Settles which of the texts that a form has for one part is the answer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from grader.answers.base import INVALID, Judgement
from grader.handins.forms.printed_form import PrintedForm

_ROUNDING = Fraction(1, 200)
"""The most by which a number changes when it is rounded to three figures."""
_MOST_COMPARED = 20


@dataclass(slots=True)
class FormEntry:
    """One `part = answer` of a form. Problem and part are as typed if they are unknown."""

    line: int
    problem: str
    part: str
    answer: str
    is_firm: bool = True
    """Otherwise it counts only if it can be read and the part has no other answer."""
    is_assumed: bool = False
    """Whether the instructor is told that it was taken for this part."""
    has_label: bool = True
    """Otherwise it belongs to the label or the prompt above it."""
    is_below_label: bool = False
    """Whether it is the first text below a blank part, which counts even if it cannot be read."""


def join_alternatives(answers: Iterable[str]) -> str:
    """Several answers to one part as one text, which is judged invalid if they differ."""
    distinct: dict[str, str] = {}
    for answer in answers:
        distinct.setdefault(" ".join(answer.split()), answer)
    return " or ".join(answer for answer in distinct.values() if answer)


def settled(
    entries: Sequence[FormEntry], printed: PrintedForm
) -> tuple[Sequence[FormEntry], list[FormEntry]]:
    """Of one part's texts, those that count and those that were not used.

    Several count only if they differ, and then conflict. Which is right plays no role.
    """
    firm = [entry for entry in entries if entry.is_firm]
    below = [entry for entry in entries if entry.is_below_label]
    if len(entries) == 1 and (firm or below):
        return entries, []
    problem, part = entries[0].problem, entries[0].part
    judged = {e.answer: printed.judge(problem, part, e.answer) for e in entries[:_MOST_COMPARED]}
    read = {text: j for text, j in judged.items() if j and j.verdict != INVALID}
    readable = [entry for entry in entries if entry.answer in read]
    rivals = [entry for entry in readable if entry.is_firm] or readable
    if not rivals:
        kept = firm or below[:1] or ([] if problem else [e for e in entries if e.has_label])
        return kept, [entry for entry in entries if entry not in kept]
    last = rivals[-1]

    def leads_to_last(entry: FormEntry) -> bool:
        if entry.answer in read:
            return _agree(read[entry.answer], read[last.answer])
        chain = f"{entry.answer} = {last.answer}"
        return entry.answer in judged and printed.is_readable(problem, part, chain)

    kept = [
        e for e in entries if e is last or ((e.is_firm or e in rivals) and not leads_to_last(e))
    ]
    same = {text for text, judgement in read.items() if _agree(judgement, read[last.answer])}
    return kept, [entry for entry in entries if entry not in kept and entry.answer not in same]


def _agree(first: Judgement, second: Judgement) -> bool:
    if not (first.answer and second.answer):
        return first.read_as == second.read_as
    return bool(first.answer.readings[0].agrees_with(second.answer.readings[0], _ROUNDING))
