"""Marks work on the sheet that it was done for, where a correction has replaced that sheet.

The whole of the marking is run for each sheet, so steps, follow-through, help and lateness all
see one sheet at a time.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from grader.answers.base import CORRECT
from grader.course.help import ProblemHelp
from grader.course.revisions import EarlierSheet, Revisions, is_sheet_name
from grader.course.student import HandIn, Notice, Student
from grader.course.variant import Variant
from grader.marking.counting_sheets import overruled, with_present_parts
from grader.marking.decided_marks import ACCEPTED, EARLIER_KEY, OVERRIDE, by_earlier_keys
from grader.marking.marks import Mark, shares_of_points

if TYPE_CHECKING:
    from grader.marking.totals import Scorer, StudentMarks

EARLIER_SHEET = "earlier-sheet"
_Answers = Mapping[tuple[str, str], str]


class _Choice(NamedTuple):
    sheet: EarlierSheet
    variant: Variant
    unchanged: frozenset[str]
    """The results that both sheets ask alike, to which the newest answer counts."""
    places: Sequence[tuple[str, str]]
    """For its other parts, the name of each sheet up to it with the same answer, oldest first."""

    def but_for(self, parts: set[str], present: Variant) -> _Choice:
        """With these parts as on the present sheet."""
        variant = with_present_parts(self.variant, present, parts)
        places = [place for place in self.places if place[1] not in parts]
        return _Choice(self.sheet, variant, self.unchanged | parts, places)


def is_accepted(scorer: Scorer, revisions: Revisions, sheet: EarlierSheet) -> bool:
    """Whether work on the sheet may be marked by it, if only in part."""
    return overruled(scorer.overrides, revisions, sheet) is not None


def with_earlier_keys(
    scorer: Scorer, student: str, marks: Sequence[Mark], typed: Mapping[str, str]
) -> list[Mark]:
    """An earlier key is only for work on its own sheet, wherever the release keeps that."""
    revisions = scorer.release.revisions_of(student)

    def decided(mark: Mark) -> Mark:
        name, part = mark.problem, mark.part
        sheets = ((number, revisions.sheet_of(number, name)) for number in revisions.numbers)
        numbers = [n for n, s in sheets if not s or ((s.name, part), typed[part]) in scorer.work]
        rules = scorer.policy.problems[name].of_part(part).rules
        is_present = name not in scorer.sheets
        return by_earlier_keys(
            mark, revisions, numbers, rules, scorer.overrides, is_on_present_sheet=is_present
        )

    return [decided(m) if m.answer and m.score != m.out_of else m for m in marks]


def on_best_sheets(scorer: Scorer, student: Student, attempts: Sequence[HandIn]) -> StudentMarks:
    """Each problem by whichever sheet earns most. The present one wins a tie."""
    revisions = scorer.release.revisions_of(student.id)
    chosen: dict[str, _Choice] = {}
    best, refused = _marked(scorer, student, attempts, chosen), list[Mark]()
    for choice in _worked_on(revisions, attempts):
        name = choice.sheet.problem
        parts = overruled(scorer.overrides, revisions, choice.sheet)
        if parts is None or parts:
            refused += _marked(scorer, student, attempts, chosen | {name: choice}).of_problem(name)
        if parts is not None:
            counted = choice.but_for(parts, revisions.present_variant(name))
            other = _marked(scorer, student, attempts, chosen | {name: counted})
            if other.earned - other.late_cost > best.earned - best.late_cost:
                best, chosen[name] = other, counted
    right = {(m.problem, m.part, m.answer) for m in refused if m.verdict == CORRECT}
    marks = tuple(_flagged(m) if (m.problem, m.part, m.answer) in right else m for m in best.marks)
    message = "{} was marked by its sheet from before the correction, which earns more."
    notices = (Notice(EARLIER_SHEET, message.format(name), student=student.id) for name in chosen)
    sheets = {name: choice.variant for name, choice in chosen.items()}
    return replace(best, marks=marks, notices=(*best.notices, *notices), sheets=sheets)


def _flagged(mark: Mark) -> Mark:
    is_settled = mark.verdict == CORRECT or mark.diagnosis in (ACCEPTED, OVERRIDE)
    return mark if is_settled or mark.score == mark.out_of else replace(mark, flag=EARLIER_KEY)


def _worked_on(revisions: Revisions, attempts: Sequence[HandIn]) -> Iterator[_Choice]:
    """The student's own sheets, and later ones that were only a stage on the way to the present."""
    named = {name for attempt in attempts for name, _ in attempt.answers if is_sheet_name(name)}
    for problem, present in revisions.present.items() if named else ():
        worked = [sheet for sheet in revisions.sheets(problem) if sheet.name in named]
        for sheet in revisions.sheets(problem):
            version, earlier = sheet.version, [own for own in worked if own.until <= sheet.until]
            is_stage = (version.results, version.has_steps) == (present.results, present.has_steps)
            counts = sheet.name in named or (earlier and is_stage and not revisions.undoing(sheet))
            if counts and not version.is_like(present) and (variant := revisions.variant_of(sheet)):
                unchanged = frozenset(version.results - present.differences(version))
                places = [
                    (own.name, part)
                    for own in earlier
                    for part in version.keys.keys() - unchanged
                    if version.has_same_answer(part, own.version)
                ]
                yield _Choice(sheet, variant, unchanged, places)


def _marked(
    scorer: Scorer, student: Student, attempts: Sequence[HandIn], chosen: Mapping[str, _Choice]
) -> StudentMarks:
    def read(attempt: HandIn) -> HandIn:
        before = None if attempt.uncorrected is None else _answers(attempt.uncorrected, chosen)
        return replace(attempt, answers=_answers(attempt.answers, chosen), uncorrected=before)

    own = _with_sheets(scorer, student.id, chosen) if chosen else scorer
    return own.on_its_sheets(student, [read(attempt) for attempt in attempts])


def _answers(answers: _Answers, chosen: Mapping[str, _Choice]) -> _Answers:
    found = {
        (name, part): text
        for (name, part), text in answers.items()
        if not is_sheet_name(name) and (name not in chosen or part in chosen[name].unchanged)
    }
    for name, choice in chosen.items():
        found |= {(name, place[1]): answers[place] for place in choice.places if place in answers}
    return found


def _with_sheets(scorer: Scorer, student: str, chosen: Mapping[str, _Choice]) -> Scorer:
    other, revisions = copy(scorer), scorer.release.revisions_of(student)
    other.sheets = {name: choice.variant for name, choice in chosen.items()}
    taken, decided = dict(scorer.help.get(student, {})), dict(scorer.overrides.marks)
    for name, choice in chosen.items():
        if own := taken.get(name):
            sheets = ((h, revisions.sheet_of(h.revision, name)) for h in own.lapsed)
            version = choice.sheet.version
            then = (h for h, s in sheets if s and version.keeps_answers(h.step, s.version))
            taken[name] = ProblemHelp(tuple(sorted((*own.taken, *then), key=lambda h: h.taken)))
        # Points that fit the present sheet's part may be more than this one's is worth.
        for part, most in shares_of_points(choice.variant, scorer.policy.problems[name]).items():
            given = decided.get((student, name, part))
            if given and not given.is_share and (given.score or 0) > most:
                decided[student, name, part] = replace(given, score=Fraction(1), is_share=True)
    other.help, other.overrides = {student: taken}, replace(scorer.overrides, marks=decided)
    return other
