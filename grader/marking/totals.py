"""A student's mark: the attempt that counts, with overrides and any late penalty."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from datetime import datetime
from fractions import Fraction

from grader.answers.base import CORRECT
from grader.course.deadlines import Deadline
from grader.course.overrides import Acceptance, MarkOverride, Overrides, plain_answer
from grader.course.policy import Policy
from grader.course.release import Release
from grader.course.revisions import Revisions
from grader.course.student import HandIn, Notice, Student
from grader.course.variant import Variant
from grader.errors import InputError
from grader.marking.marks import Mark, Marker
from grader.marking.other_keys import OtherKeys

ACCEPTED, OVERRIDE = "accepted", "override"
ANSWER_CHANGED, EARLIER_KEY = "answer-changed", "earlier-key"
# Marks are printed to two decimals, and an instructor may copy that as a full mark.
_ROUNDING = Fraction(1, 200)


@dataclass(frozen=True, slots=True)
class StudentMarks:
    student: Student
    handed_in: bool
    marks: tuple[Mark, ...]
    submitted: datetime | None = None
    penalty: Fraction = Fraction(0)
    """The share of what was earned that lateness costs."""
    final: Fraction | None = None
    """A total that the instructor has set."""
    comment: str = ""
    notices: tuple[Notice, ...] = ()
    unread: tuple[Notice, ...] = ()
    """The parts of their own files that could not be read, as their feedback says."""

    @property
    def earned(self) -> Fraction:
        return _total([mark.score for mark in self.marks])

    @property
    def score(self) -> Fraction:
        return self.earned * (1 - self.penalty) if self.final is None else self.final

    @property
    def out_of(self) -> Fraction:
        return _total([mark.out_of for mark in self.marks])

    @property
    def has_answers(self) -> bool:
        """Whether anything was marked. A blank form, or one after closing, is only handed in."""
        return any(mark.answer.strip() for mark in self.marks)

    @property
    def has_mark(self) -> bool:
        """Whether there is anything to enter in a gradebook."""
        overridden = self.final is not None or any(m.diagnosis == OVERRIDE for m in self.marks)
        return self.handed_in or overridden


def _total(points: Sequence[Fraction]) -> Fraction:
    """In whole numbers, as every list and report adds up every student's marks."""
    ratios = [point.as_integer_ratio() for point in points]
    common = math.lcm(*{bottom for _, bottom in ratios})
    return Fraction(sum([top * (common // bottom) for top, bottom in ratios]), common)


class Scorer:
    """Marks students under one policy and its overrides."""

    def __init__(self, release: Release, policy: Policy, overrides: Overrides) -> None:
        self.release, self.overrides = release, overrides
        self.policy = overrides.applied_to(policy, release.part_ids())
        self.marker = Marker(self.policy, OtherKeys(release.variants.references))

    def with_release(self, part: Release) -> Scorer:
        """For some of the students, while still knowing everyone's keys."""
        other = copy(self)
        other.release = part
        return other

    def deadline(self, student: str) -> Deadline:
        deadline, extension = self.policy.deadline, self.overrides.extensions.get(student)
        return deadline.extended_to(extension) if extension else deadline

    def student(self, student: Student, attempts: Sequence[HandIn]) -> StudentMarks:
        """`attempts` are in order. One with no answer in it never displaces another."""
        deadline = self.deadline(student.id)
        shut_out = [a for a in attempts if a.submitted and deadline.is_closed(a.submitted)]
        counted = [attempt for attempt in attempts if attempt not in shut_out]
        counted = [attempt for attempt in counted if attempt.answers] or counted[-1:]
        candidates = counted if self.policy.attempts == "best" else counted[-1:]
        candidates = candidates or [HandIn(student.id, "", {})]
        marked = [self._attempt(student, candidate) for candidate in reversed(candidates)]
        best = max(marked, key=lambda marks: marks.score) if marked[1:] else marked[0]
        notices = [*best.notices, *(_closed_notice(attempt, deadline) for attempt in shut_out)]
        if not attempts:
            notices.append(Notice("missing", "No hand-in was found.", student=student.id))
        decision = self.overrides.marks.get((student.id, "", ""), MarkOverride())
        return replace(
            best,
            handed_in=bool(attempts),
            final=_override_score(decision, best.out_of),
            comment=decision.comment,
            notices=tuple(notices),
        )

    def _attempt(self, student: Student, hand_in: HandIn) -> StudentMarks:
        marks: list[Mark] = []
        for name, variant in self.release.variants[student.id].items():
            typed = {part.id: hand_in.answers.get((name, part.id), "") for part in variant.parts}
            marks += self.problem(student.id, name, variant, typed)
        penalty, notes = self._lateness(hand_in)
        return StudentMarks(student, True, tuple(marks), hand_in.submitted, penalty, notices=notes)

    def problem(
        self, student: str, name: str, variant: Variant, typed: Mapping[str, str]
    ) -> list[Mark]:
        meant = {part: self._meant(name, part, text) for part, text in typed.items()}
        marks = self.marker.problem(name, variant, meant)
        if student in self.release.revisions:
            revisions = self.release.revisions_of(student)
            marks = [self._by_earlier_keys(mark, revisions) for mark in marks]
        return [self._overridden(student, mark, typed.get(mark.part, "")) for mark in marks]

    def _by_earlier_keys(self, mark: Mark, revisions: Revisions) -> Mark:
        """An answer that only a correction has made wrong is the instructor's to decide."""
        if mark.score == mark.out_of or not mark.answer:
            return mark
        where = mark.problem, mark.part
        rules = self.policy.problems[mark.problem].of_part(mark.part).rules
        keys = (revisions.corrected_key(number, *where) for number in revisions.numbers)
        if not any(key and key.judge(mark.answer, rules).verdict == CORRECT for key in keys):
            return mark
        if where not in self.overrides.earlier_keys:
            return replace(mark, flag=EARLIER_KEY)
        return replace(_rescored(mark, ACCEPTED, mark.out_of), verdict=CORRECT)

    def acceptance(self, problem: str, part: str, typed: str) -> Acceptance | None:
        accepted = self.overrides.accepted
        return accepted.get((problem, part, plain_answer(typed))) if accepted else None

    def _meant(self, problem: str, part: str, typed: str) -> str:
        accepted = self.acceptance(problem, part, typed)
        return accepted.read_as if accepted and accepted.read_as is not None else typed

    def _overridden(self, student: str, mark: Mark, typed: str) -> Mark:
        if accepted := self.acceptance(mark.problem, mark.part, typed):
            mark = replace(
                mark, answer=typed, comment=accepted.comment, meant=accepted.read_as or ""
            )
            if accepted.read_as is not None:
                if mark.verdict == CORRECT and not mark.diagnosis:
                    mark = _rescored(mark, ACCEPTED, mark.score)
            elif accepted.credit * mark.out_of >= mark.score:
                verdict = CORRECT if accepted.credit == 1 else mark.verdict
                mark = _rescored(mark, ACCEPTED, accepted.credit * mark.out_of)
                mark = replace(mark, verdict=verdict)
        if decision := self.overrides.marks.get((student, mark.problem, mark.part)):
            mark = replace(mark, comment=decision.comment or mark.comment)
            # An override on a part that has since been dropped has nothing left to set.
            if mark.out_of and (score := _override_score(decision, mark.out_of)) is not None:
                if decision.answer in (None, plain_answer(typed)):
                    return _rescored(mark, OVERRIDE, score)
                better = mark if mark.score >= score else _rescored(mark, OVERRIDE, score)
                return replace(better, flag=ANSWER_CHANGED)
        return mark

    def _lateness(self, hand_in: HandIn) -> tuple[Fraction, tuple[Notice, ...]]:
        deadline, student = self.deadline(hand_in.student), hand_in.student
        if hand_in.submitted and deadline.due:
            time, penalty = hand_in.submitted, deadline.penalty_at(hand_in.submitted)
            message = f"Handed in {deadline.shown(time)}, which costs {float(penalty):.0%}."
            notice = Notice("late", message, hand_in.source, student)
            return penalty, (notice,) if deadline.is_late(time) else ()
        if not hand_in.late:
            return Fraction(0), ()
        certain = None if student in self.overrides.extensions else deadline.untimed_penalty
        penalty = certain or Fraction(0)
        why = ", as it may be within an extension or the grace" * (certain is None)
        message = (
            f"The LMS marks this late, with no time. It was charged {float(penalty):.0%}{why}."
        )
        return penalty, (Notice("late-unknown", message, hand_in.source, student),)


def _rescored(mark: Mark, code: str, score: Fraction) -> Mark:
    still_true = score < mark.out_of and not mark.capped
    explained = mark if still_true else replace(mark, message="", feedback="")
    return replace(explained, score=score, diagnosis=code, flag="", capped="")


def _override_score(decision: MarkOverride, out_of: Fraction) -> Fraction | None:
    if decision.score is None:
        return None
    if decision.is_share:
        return decision.score * out_of
    if decision.score > out_of + _ROUNDING:
        raise InputError(
            f"the score {float(decision.score):g} is more than the {float(out_of):.4g} on offer.",
            decision.place,
        )
    return min(decision.score, out_of)


def _closed_notice(hand_in: HandIn, deadline: Deadline) -> Notice:
    assert hand_in.submitted is not None
    message = f"Handed in {deadline.shown(hand_in.submitted)}, after closing, so it was not marked."
    return Notice("closed", message, hand_in.source, hand_in.student)
