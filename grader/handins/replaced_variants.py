"""Keeps answers to an earlier variant from being marked against one with other givens."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from grader.course.grouping import group_by
from grader.course.revisions import Revisions
from grader.course.student import Notice
from grader.course.text import quoted
from grader.handins.expected import PartRef
from grader.marking.replaced_keys import right_answers
from grader.marking.totals import StudentMarks

REPLACED, UNKNOWN, CHANGED = "replaced-variant", "variant-unknown", "problem-changed"
OF_REPLACED = "These answers are for a variant that has been replaced, so they were not marked."
_LIKE_REPLACED = (
    "These answers fit a variant that has been replaced better than the fresh one, so they were "
    "not marked."
)
_OF_CHANGED = (
    "These answers are for {problem} before it was changed, and were not marked: {typed}. "
    "Answer {problem} as the new sheet has it."
)
_OF_EITHER = (
    "The options in {problem} were changed, and a letter on the earlier form does not show which "
    "it is for, so these were not marked: {typed}. Answer {problem} on the new form."
)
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
    notices: list[Notice] = field(default_factory=list)
    on_earlier_sheets: dict[PartRef, set[PartRef]] = field(default_factory=dict)
    """For each answer, its place on any replaced sheets that it may be for."""


def screen(
    answers: Answers, revisions: Revisions, number: int | None, submitted: datetime | None
) -> Screening:
    """`number` is the revision that a form names. `submitted` has a time zone."""
    found = Screening()
    latest = revisions.at_time(submitted) if submitted else revisions.latest
    if (latest if number is None else number) < revisions.draw:
        return Screening(True, notices=[Notice(REPLACED, OF_REPLACED)])
    if number is None and revisions.fresh:
        present = right_answers(answers, revisions.present)
        if any(right_answers(answers, old.replaced) > present for old in revisions.fresh):
            return Screening(True, notices=[Notice(REPLACED, _LIKE_REPLACED)])
        if answers and not submitted:
            found.notices.append(Notice(UNKNOWN, _ASSUMED))
    possible = [n for n in revisions.numbers if revisions.draw <= n <= latest]
    # A student who is told of a correction may well answer it on the form that they had.
    candidates = possible[::-1] if number is None else [number, latest]
    for name, parts in group_by(answers, lambda part: part[0]).items():
        own = {part: answers[part] for part in parts}
        meant = _best_fit(own, name, candidates, revisions)
        for other in _possible(own, name, candidates, revisions) if number is None else candidates:
            for part in own:
                # Where the sheets ask different things under one label, it answers only one.
                is_asked = part[1] in revisions.present[name].keys
                is_meant = other in (meant, number) or not is_asked
                sheet = revisions.sheet_of(other, name)
                if sheet and (is_meant or revisions.keeps_answers(other, *part)):
                    found.on_earlier_sheets.setdefault(part, set()).add((sheet.name, part[1]))
        lost, is_unsure = {}, True
        for (_, p), text in own.items():
            # A letter does not show which options it is for, which is no matter if it fits both.
            old = revisions.version_at(meant, name)
            fits_either = p in old.options and revisions.keeps_answers(latest, name, p)
            is_right = fits_either and all(
                v.is_right(p, text) for v in (old, revisions.present[name])
            )
            if not (is_right or revisions.counts(meant, name, p, text)):
                lost[p], is_unsure = text, is_unsure and fits_either
        if lost:
            found.set_aside |= {(name, part) for part in lost}
            found.notices.append(changed_notice(name, lost, is_unsure=is_unsure))
    return found


def _possible(answers: Answers, name: str, numbers: list[int], revisions: Revisions) -> list[int]:
    """The revisions whose sheets have most of the parts that are answered."""
    versions = {n: revisions.version_at(n, name) for n in numbers}
    known = {n: sum(part in own.keys for _, part in answers) for n, own in versions.items()}
    return [number for number in numbers if known[number] == max(known.values())]


def _best_fit(answers: Answers, name: str, numbers: list[int], revisions: Revisions) -> int:
    """The first of the revisions in which most of the answers to this problem are right."""
    if all(revisions.keeps_answers(number, *part) for number in numbers for part in answers):
        return numbers[0]

    return max(numbers, key=lambda n: right_answers(answers, {name: revisions.version_at(n, name)}))


def changed_notice(problem: str, answers: Mapping[str, str], *, is_unsure: bool = False) -> Notice:
    typed = "; ".join(f"{part} = {quoted(text)}" for part, text in answers.items())
    message = (_OF_EITHER if is_unsure else _OF_CHANGED).format(problem=problem, typed=typed)
    return Notice(CHANGED, message, unanswered=tuple((problem, part) for part in answers))


def is_untrue(notice: Notice, marks: StudentMarks) -> bool:
    """Whether it is about parts that have answers after all, on one sheet or another."""
    if not notice.unanswered:
        return False
    answers = [m.answer for m in marks.marks if (m.problem, m.part) in notice.unanswered]
    is_by_earlier_sheet = notice.code == CHANGED and notice.unanswered[0][0] in marks.sheets
    return (is_by_earlier_sheet or bool(answers)) and all(answers)
