"""Keeps answers to an earlier variant from being marked against one with other givens."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime

from grader.course.grouping import group_by
from grader.course.revisions import Revisions
from grader.course.student import Notice
from grader.course.text import quoted
from grader.handins.expected import PartRef
from grader.marking.replaced_keys import right_answers

REPLACED, UNKNOWN, CHANGED = "replaced-variant", "variant-unknown", "problem-changed"
OF_REPLACED = "These answers are for a variant that has been replaced, so they were not marked."
_LIKE_REPLACED = (
    "These answers fit a variant that has been replaced better than the fresh one, so they were "
    "not marked."
)
_OF_CHANGED = "These answers are for {} before it was changed, and were not marked: "
_ASSUMED = (
    "Nothing says whether these answers are for the student's fresh variant or the replaced one. "
    "They were marked against the fresh one."
)

Answers = Mapping[PartRef, str]


@dataclass
class Screening:
    """The findings on one hand-in of a student whose variants have been revised."""

    is_replaced: bool = False
    set_aside: set[PartRef] = field(default_factory=set)
    notices: list[tuple[str, str]] = field(default_factory=list)
    on_earlier_sheets: dict[PartRef, set[PartRef]] = field(default_factory=dict)
    """For each answer, its place on any replaced sheets that it may be for."""


def screen(
    answers: Answers, revisions: Revisions, number: int | None, submitted: datetime | None
) -> Screening:
    """`number` is the revision that a form names. `submitted` has a time zone."""
    found = Screening()
    latest = revisions.at_time(submitted) if submitted else revisions.latest
    if (latest if number is None else number) < revisions.draw:
        return Screening(True, notices=[(REPLACED, OF_REPLACED)])
    if number is None and revisions.fresh:
        present = right_answers(answers, revisions.present)
        if any(right_answers(answers, old.replaced) > present for old in revisions.fresh):
            return Screening(True, notices=[(REPLACED, _LIKE_REPLACED)])
        if answers and not submitted:
            found.notices.append((UNKNOWN, _ASSUMED))
    possible = [n for n in revisions.numbers if revisions.draw <= n <= latest]
    # A student who is told of a correction may well answer it on the form that they had.
    candidates = possible[::-1] if number is None else [number, latest]
    for name, parts in group_by(answers, lambda part: part[0]).items():
        own = {part: answers[part] for part in parts}
        meant = _best_fit(own, name, candidates, revisions)
        for other in _possible(own, name, candidates, revisions) if number is None else candidates:
            for part, text in own.items():
                # Where the sheets ask different things under one label, it answers only one.
                is_asked = part[1] in revisions.present[name].keys
                if (
                    other in (meant, number)
                    or not is_asked
                    or revisions.keeps_answers(other, *part)
                ):
                    sheets = revisions.sheets_taking(other, *part, text)
                    places = found.on_earlier_sheets.setdefault(part, set())
                    places.update((sheet.name, part[1]) for sheet in sheets)
        lost = {
            p: text for (_, p), text in own.items() if not revisions.counts(meant, name, p, text)
        }
        if lost:
            found.set_aside |= {(name, part) for part in lost}
            found.notices.append((CHANGED, changed_message(name, lost)))
    return found


def _possible(answers: Answers, name: str, numbers: list[int], revisions: Revisions) -> list[int]:
    """The revisions whose sheets have most of the parts that are answered."""
    versions = {n: revisions.earlier(n, name) or revisions.present[name] for n in numbers}
    known = {n: sum(part in own.keys for _, part in answers) for n, own in versions.items()}
    return [number for number in numbers if known[number] == max(known.values())]


def _best_fit(answers: Answers, name: str, numbers: list[int], revisions: Revisions) -> int:
    """The first of the revisions in which most of the answers to this problem are right."""
    if all(revisions.keeps_answers(number, *part) for number in numbers for part in answers):
        return numbers[0]

    def fit(number: int) -> int:
        version = revisions.earlier(number, name) or revisions.present[name]
        return right_answers(answers, {name: version})

    return max(numbers, key=fit)


def changed_message(problem: str, answers: Mapping[str, str]) -> str:
    typed = "; ".join(f"{part} = {quoted(text)}" for part, text in answers.items())
    return f"{_OF_CHANGED.format(problem)}{typed}."


def is_untrue(notice: Notice, by_earlier_sheet: Iterable[str]) -> bool:
    """Whether it says that answers were not marked which their own sheet has marked after all."""
    starts = tuple(map(_OF_CHANGED.format, by_earlier_sheet))
    return notice.code == CHANGED and notice.message.startswith(starts)
