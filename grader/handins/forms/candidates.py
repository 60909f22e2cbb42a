"""Settles which of the texts that a form has for one part is the answer."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from grader.answers.base import Judgement
from grader.handins.forms.printed_form import PrintedForm

_ROUNDING = Fraction(1, 200)
"""The most by which a number changes when it is rounded to three figures."""
_MOST_READ = 100
"""Past this, any text with a digit counts as another answer."""
_NUMBER = re.compile(r"[-+−]?\d*[.,]?\d+")
_ALTERNATIVE = re.compile(
    r"\(?\b(?:(?:or|maybe|perhaps|possibly|alternatively|otherwise|either|else|actually|no"
    r"|(?:it )?(?:could|might|may) (?:also )?be)\b[,:]? *)+",
    re.IGNORECASE,
)
_BEFORE_WORDS = re.compile(r"([-+−]?[\d.][^=]*?)(?:\?|,? \(?(?:if|[a-z]{4,})\b)")


@dataclass(slots=True, eq=False)
class FormEntry:
    """One `part = answer` of a form. Problem and part are as typed if they are unknown."""

    problem: str
    """Empty if several problems have the part."""
    part: str
    answer: str
    line: int = 0
    is_firm: bool = True
    """Otherwise it counts only if it can be read."""
    is_assumed: bool = False
    """Whether the instructor is told that it was taken for this part."""
    is_aside: bool = False
    """Whether it gives way to a firm answer, as a comment does."""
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
    texts = _Texts(printed, entries[0].problem, entries[0].part)
    readable = [entry for entry in entries if texts.read(entry.answer)]
    rivals = [entry for entry in readable if entry.is_firm] or readable
    if not rivals:
        kept = firm or below[:1] or ([] if texts.problem else [e for e in entries if e.has_label])
        return kept, [entry for entry in entries if entry not in kept]
    last, leading = rivals[-1], {*firm, *rivals}

    def conflicts(entry: FormEntry) -> bool:
        if entry in leading:
            return not texts.leads_to(entry.answer, last.answer)
        offered = "" if entry.is_aside else texts.value_offered(entry)
        return bool(offered) and not texts.leads_to(offered, last.answer)

    kept, unused = [], []
    for entry in entries:
        if entry is last or conflicts(entry):
            kept.append(entry)
        elif not texts.agree(entry.answer, last.answer):
            unused.append(entry)
    return kept, unused


@dataclass
class _Texts:
    """Reads the texts for one part, up to a limit."""

    printed: PrintedForm
    problem: str
    part: str
    judged: dict[str, Judgement | None] = field(default_factory=dict)

    def read(self, text: str) -> Judgement | None:
        if text not in self.judged and len(self.judged) < _MOST_READ:
            self.judged[text] = self.printed.reading(self.problem, self.part, text)
        return self.judged.get(text)

    def agree(self, text: str, other: str) -> bool:
        first, second = self.read(text), self.read(other)
        if not (first and second):
            return False
        if not (first.answer and second.answer):
            return first.read_as == second.read_as
        return bool(first.answer.readings[0].agrees_with(second.answer.readings[0], _ROUNDING))

    def leads_to(self, text: str, result: str) -> bool:
        """Whether the text is the same value, working that could lead to it, or no value."""
        if value := self._leading_value(text):
            return self.agree(value, result)
        if _ALTERNATIVE.search(text):
            return False
        # Without a digit it is "?" or "see below", or else a formula in names of their own.
        return not re.search(r"\d", text) or bool(self.read(f"{text} = {result}"))

    def value_offered(self, entry: FormEntry) -> str:
        """The other answer in a text that may be only working or a remark; or else empty."""
        text = entry.answer
        if (lead := _ALTERNATIVE.match(text)) and (value := text[lead.end() :]):
            return self._leading_value(value) or (value if _NUMBER.match(value) else "")
        if not entry.has_label and re.search("[=≈:]", text):
            return ""
        if _NUMBER.fullmatch(text) or (text not in self.judged and re.search(r"\d", text)):
            return text
        value = self._leading_value(text)
        return value if self.printed.has_dimension(self.problem, self.part, value) else ""

    def _leading_value(self, text: str) -> str:
        """The text, or the `20 kN` of `20 kN if the roller settles`. Empty if neither is read."""
        if self.read(text):
            return text
        start = _BEFORE_WORDS.match(text)
        return start[1] if start and self.read(start[1]) else ""
