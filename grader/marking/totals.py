"""A student's mark: the attempt that counts, with overrides and any late penalty."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from datetime import datetime
from fractions import Fraction
from functools import partial

from grader.answers.base import CORRECT, INVALID
from grader.answers.step_key import StepKey
from grader.course.deadlines import Deadline
from grader.course.overrides import Acceptance, MarkOverride, Overrides, plain_answer
from grader.course.policy import Policy, share_text
from grader.course.release import Release
from grader.course.revisions import Revisions
from grader.course.student import HandIn, Notice, Student
from grader.course.variant import Variant
from grader.errors import InputError
from grader.marking.lateness import LatePart, MarkedVersion, ProblemHistory, cost_text
from grader.marking.lost_markup import marks_with_markup
from grader.marking.marks import Mark, Marker
from grader.marking.other_keys import OtherKeys

ACCEPTED, OVERRIDE = "accepted", "override"
ANSWER_CHANGED, EARLIER_KEY = "answer-changed", "earlier-key"
# Marks are printed to two decimals, and an instructor may copy that as a full mark.
_ROUNDING = Fraction(1, 200)
_PartName = tuple[str, str]


@dataclass(frozen=True, slots=True)
class StudentMarks:
    student: Student
    handed_in: bool
    marks: tuple[Mark, ...]
    submitted: datetime | None = None
    penalty: Fraction = Fraction(0)
    """The share of what was earned that lateness costs, over all parts, late or not."""
    final: Fraction | None = None
    """A total that the instructor has set."""
    comment: str = ""
    notices: tuple[Notice, ...] = ()
    unread: tuple[Notice, ...] = ()
    """The parts of their own files that could not be read, as their feedback says."""
    late_parts: tuple[LatePart, ...] = ()
    kept_on_time: tuple[str, ...] = ()
    """The problems whose on-time answers count, because the late ones earn less."""
    displaced: tuple[Mark, ...] = ()
    """On-time answers that late ones replaced at a cost, and late ones that do not count."""

    @property
    def earned(self) -> Fraction:
        return _total([mark.score for mark in self.marks])

    @property
    def late_cost(self) -> Fraction:
        return self.earned * self.penalty

    @property
    def score(self) -> Fraction:
        return self.earned * (1 - self.penalty) if self.final is None else self.final

    @property
    def out_of(self) -> Fraction:
        return _total([mark.out_of for mark in self.marks])

    def of_problem(self, name: str) -> list[Mark]:
        return [mark for mark in self.marks if mark.problem == name]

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
        on_time = [attempt for attempt in counted if not _is_late(attempt, deadline)]
        late = [attempt for attempt in counted if _is_late(attempt, deadline)]
        pending = self._late_overrides(student.id, on_time, late)
        candidates = on_time if self.policy.attempts == "best" else on_time[-1:]
        candidates = candidates or [HandIn(student.id, "", {})]
        marked = [self._attempt(student, candidate, pending) for candidate in candidates]
        best = _best(marked)
        if late:
            best = _best(list(self._with_late_work(best, marked[-1], late, pending)))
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

    def _attempt(
        self, student: Student, hand_in: HandIn, pending: Collection[_PartName]
    ) -> StudentMarks:
        marks: list[Mark] = []
        for name, variant in self.release.variants[student.id].items():
            typed = {part.id: hand_in.answers.get((name, part.id), "") for part in variant.parts}
            marks += self.problem(student.id, name, variant, typed, pending)
        return StudentMarks(student, True, tuple(marks), hand_in.submitted)

    def _late_overrides(
        self, student: str, on_time: Sequence[HandIn], late: Sequence[HandIn]
    ) -> dict[_PartName, int]:
        """The overrides that are for a late answer, with the late attempt that first gave it."""
        found = {}
        for (owner, name, part), decision in self.overrides.marks.items() if late else ():
            if owner != student or decision.score is None or decision.answer == "":
                continue
            texts = [plain_answer(old.answers.get((name, part), "")) for old in (*on_time, *late)]
            given = decision.answer if decision.answer in texts else next(filter(None, texts), "")
            if given and (position := texts.index(given) - len(on_time)) >= 0:
                found[name, part] = position
        return found

    def _with_late_work(
        self,
        on_time: StudentMarks,
        last_on_time: StudentMarks,
        late: Sequence[HandIn],
        overrides: Mapping[_PartName, int],
    ) -> Iterator[StudentMarks]:
        """The marks after each late attempt that may count. A part left out keeps its answer."""
        student = on_time.student.id
        variants = self.release.variants[student]
        histories = {
            name: ProblemHistory(on_time.of_problem(name), last_on_time.of_problem(name))
            for name in variants
        }
        for position, hand_in in enumerate(late):
            penalty = self._penalty(hand_in) or Fraction(0)
            time = hand_in.submitted and self.policy.deadline.local(hand_in.submitted)
            pending = [part for part, first in overrides.items() if first > position]
            due_now = {name for (name, _), first in overrides.items() if first == position}
            for name, history in histories.items():
                before = {mark.part: mark.answer for mark in history.latest.marks}
                typed = {p: hand_in.answers.get((name, p)) or text for p, text in before.items()}
                if typed != before or name in due_now:
                    marks = self.problem(student, name, variants[name], typed, pending)
                    if right := history.spoiled(marks):
                        marks = self.problem(student, name, variants[name], typed | right, pending)
                    history.add(MarkedVersion(marks, penalty, time))
            if self.policy.attempts == "best" or position == len(late) - 1:
                yield self._charged(on_time, histories, hand_in)

    def _penalty(self, late: HandIn) -> Fraction | None:
        """None if the work may not be late after all."""
        deadline = self.deadline(late.student)
        if late.submitted and deadline.due:
            return deadline.penalty_at(late.submitted)
        return None if late.student in self.overrides.extensions else deadline.untimed_penalty

    def _charged(
        self, on_time: StudentMarks, histories: Mapping[str, ProblemHistory], hand_in: HandIn
    ) -> StudentMarks:
        marks = tuple(mark for history in histories.values() for mark in history.marks)
        parts = tuple(part for history in histories.values() for part in history.late_parts())
        kept = tuple(name for name, history in histories.items() if history.keeps_on_time)
        penalty = self._penalty(hand_in)
        if earned := _total([mark.score for mark in marks]):
            share = _total([part.cost for part in parts]) / earned
        else:
            share = penalty if penalty and not on_time.has_answers else Fraction(0)
        notice = _late_notice(hand_in, self.deadline(hand_in.student), penalty)
        return replace(
            on_time,
            marks=marks,
            submitted=hand_in.submitted,
            penalty=share,
            notices=(replace(notice, message=f"{notice.message} {cost_text(parts, kept)}"),),
            late_parts=parts,
            kept_on_time=kept,
            displaced=tuple(mark for history in histories.values() for mark in history.displaced()),
        )

    def problem(
        self,
        student: str,
        name: str,
        variant: Variant,
        typed: Mapping[str, str],
        pending: Collection[_PartName] = (),
    ) -> list[Mark]:
        """The student's overrides of the `pending` parts are for later answers, and left out."""
        meant = {part: self._meant(name, part, text) for part, text in typed.items()}
        mark_all = partial(self.marker.problem, name, variant)
        marks = marks_with_markup(mark_all, meant, self.overrides.lost_markup)
        if student in self.release.revisions:
            revisions = self.release.revisions_of(student)
            marks = [self._by_earlier_keys(mark, revisions) for mark in marks]
        marks = [self._accepted(mark, typed.get(mark.part, "")) for mark in marks]
        return [m if (name, m.part) in pending else self._overridden(student, m) for m in marks]

    def _by_earlier_keys(self, mark: Mark, revisions: Revisions) -> Mark:
        """An answer that only a correction has made wrong is the instructor's to decide."""
        if mark.score == mark.out_of or not mark.answer:
            return mark
        where = mark.problem, mark.part
        rules = self.policy.problems[mark.problem].of_part(mark.part).rules
        keys = [revisions.corrected_key(number, *where) for number in revisions.numbers]
        if not any(key and key.judge(mark.answer, rules).verdict == CORRECT for key in keys):
            # A step's key alone cannot say whether another right path was taken.
            is_doubtful = mark.verdict != INVALID and any(isinstance(k, StepKey) for k in keys)
            return replace(mark, flag=EARLIER_KEY) if is_doubtful else mark
        if where not in self.overrides.earlier_keys:
            return replace(mark, flag=EARLIER_KEY)
        return replace(_rescored(mark, ACCEPTED, mark.out_of), verdict=CORRECT)

    def acceptance(self, problem: str, part: str, typed: str) -> Acceptance | None:
        accepted = self.overrides.accepted
        return accepted.get((problem, part, plain_answer(typed))) if accepted else None

    def _meant(self, problem: str, part: str, typed: str) -> str:
        accepted = self.acceptance(problem, part, typed)
        return accepted.read_as if accepted and accepted.read_as is not None else typed

    def _accepted(self, mark: Mark, typed: str) -> Mark:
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
        return mark

    def _overridden(self, student: str, mark: Mark) -> Mark:
        if decision := self.overrides.marks.get((student, mark.problem, mark.part)):
            mark = replace(mark, comment=decision.comment or mark.comment)
            # An override on a part that has since been dropped has nothing left to set.
            if mark.out_of and (score := _override_score(decision, mark.out_of)) is not None:
                if decision.answer in (None, plain_answer(mark.answer)):
                    return _rescored(mark, OVERRIDE, score)
                better = mark if mark.score >= score else _rescored(mark, OVERRIDE, score)
                return replace(better, flag=ANSWER_CHANGED)
        return mark


def _best(candidates: Sequence[StudentMarks]) -> StudentMarks:
    """The latest of those with the highest score."""
    if len(candidates) == 1:
        return candidates[0]
    return max(reversed(candidates), key=lambda marks: marks.score)


def _is_late(hand_in: HandIn, deadline: Deadline) -> bool:
    if hand_in.submitted and deadline.due:
        return deadline.is_late(hand_in.submitted)
    return hand_in.late


def _late_notice(hand_in: HandIn, deadline: Deadline, penalty: Fraction | None) -> Notice:
    share = share_text(penalty or Fraction(0))
    if hand_in.submitted and deadline.due:
        message = f"Handed in {deadline.shown(hand_in.submitted)}, when the penalty was {share}."
        return Notice("late", message, hand_in.source, hand_in.student)
    why = ", as it may be within an extension or the grace" * (penalty is None)
    message = f"The LMS marks this late, with no time. What it adds was charged {share}{why}."
    return Notice("late-unknown", message, hand_in.source, hand_in.student)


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
