"""A student's mark: the attempt that counts, with overrides and any late penalty."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from datetime import datetime
from fractions import Fraction
from functools import partial

from grader.course.deadlines import Deadline
from grader.course.help import ClassHelp, ProblemHelp
from grader.course.overrides import Acceptance, MarkOverride, Overrides, plain_answer
from grader.course.policy import Policy
from grader.course.release import Release
from grader.course.student import HandIn, Notice, Student
from grader.course.variant import Variant
from grader.marking.decided_marks import (
    OVERRIDE,
    overridden,
    override_score,
    with_acceptance,
)
from grader.marking.earlier_sheets import on_best_sheets, with_earlier_keys
from grader.marking.help_costs import Answers, HelpCosts, cost_notices
from grader.marking.lateness import (
    LatePart,
    MarkedVersion,
    ProblemHistory,
    closed_notice,
    cost_text,
    is_late,
    late_notice,
    late_overrides,
)
from grader.marking.lost_markup import marks_with_markup
from grader.marking.marks import Mark, Marker
from grader.marking.other_keys import OtherKeys

_PartName = tuple[str, str]
_NO_HELP = ProblemHelp()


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
    opened: Mapping[str, Variant] = field(default_factory=dict)
    """The problems whose steps the student has opened, with those steps."""
    sheets: Mapping[str, Variant] = field(default_factory=dict)
    """The problems that were marked by a sheet from before a correction, with that sheet."""

    @property
    def earned(self) -> Fraction:
        return sum_of_points([mark.score for mark in self.marks])

    @property
    def late_cost(self) -> Fraction:
        return self.earned * self.penalty

    @property
    def score(self) -> Fraction:
        return self.earned * (1 - self.penalty) if self.final is None else self.final

    @property
    def out_of(self) -> Fraction:
        return sum_of_points([mark.out_of for mark in self.marks])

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


def sum_of_points(points: Sequence[Fraction]) -> Fraction:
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
        self.help: ClassHelp = {}
        self.sheets: Mapping[str, Variant] = {}
        self.work: Collection[tuple[_PartName, str]] = ()

    def with_help(self, taken: ClassHelp) -> Scorer:
        other = copy(self)
        other.help = taken
        return other

    def with_work(self, student: str, work: Iterable[Mapping[_PartName, str]]) -> Scorer:
        """Knowing which of the student's answers were given for a sheet that has been replaced."""
        if student not in self.release.replaced:
            return self
        other = copy(self)
        other.work = {given for answers in work for given in answers.items()}
        return other

    def help_of(self, student: str, name: str) -> ProblemHelp:
        return self.help.get(student, {}).get(name, _NO_HELP)

    def _opened(self, student: str) -> dict[str, Variant]:
        return {name: own.opened for name, own in self.help.get(student, {}).items() if own.opened}

    def variants(self, student: str) -> dict[str, Variant]:
        """With any steps that they have opened."""
        return {**self.release.variants[student], **self._opened(student), **self.sheets}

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
        if student.id in self.release.replaced:
            work = (own for a in attempts for own in (a.answers, a.answers_at_its_time))
            return on_best_sheets(self.with_work(student.id, work), student, attempts)
        return self.on_its_sheets(student, attempts)

    def on_its_sheets(self, student: Student, attempts: Sequence[HandIn]) -> StudentMarks:
        """By the present variants, but for any earlier ones in `sheets`."""
        deadline = self.deadline(student.id)
        shut_out = [a for a in attempts if a.submitted and deadline.is_closed(a.submitted)]
        counted = [attempt for attempt in attempts if attempt not in shut_out]
        counted = [attempt for attempt in counted if attempt.answers] or counted[-1:]
        on_time = [attempt for attempt in counted if not is_late(attempt, deadline)]
        late = [attempt for attempt in counted if is_late(attempt, deadline)]
        pending = late_overrides(self.overrides, student.id, on_time, late)
        candidates = on_time if self.policy.attempts == "best" else on_time[-1:]
        candidates = candidates or [HandIn(student.id, "", {})]
        costs = self._help_costs(student.id, counted)
        marked = [self._attempt(student, candidate, pending, costs) for candidate in candidates]
        best = _best(marked)
        if late:
            best = _best(list(self._with_late_work(best, marked[-1], late, pending, costs)))
        notices = [*best.notices, *(closed_notice(attempt, deadline) for attempt in shut_out)]
        notices += cost_notices(student.id, best.marks) if costs else ()
        if not attempts:
            notices.append(Notice("missing", "No hand-in was found.", student=student.id))
        decision = self.overrides.marks.get((student.id, "", ""), MarkOverride())
        return replace(
            best,
            handed_in=bool(attempts),
            final=override_score(decision, best.out_of),
            comment=decision.comment,
            notices=tuple(notices),
        )

    def latest(self, student: Student, attempts: Sequence[HandIn]) -> StudentMarks:
        """The marks of the last attempt, whether or not it counts, and as if it were on time."""
        last = attempts[-1] if attempts else HandIn(student.id, "", {})
        own = self.with_work(student.id, (attempt.answers for attempt in attempts))
        return own._attempt(student, last, (), own._help_costs(student.id, attempts))

    def _help_costs(self, student: str, attempts: Sequence[HandIn]) -> dict[str, HelpCosts]:
        """Only work with a time can be known to have come before the help."""
        found, in_utc = {}, self.policy.deadline.in_utc
        for name, own in self.help.get(student, {}).items():
            variant = self.variants(student)[name]
            versions = [
                (in_utc(old.submitted), _answers_to(name, variant, old.answers_at_its_time))
                for old in attempts
                if old.submitted
            ]
            marks_of = partial(self._earned, student, name, variant)
            found[name] = HelpCosts(name, variant, self.policy, own.taken, versions, marks_of)
        return found

    def _attempt(
        self,
        student: Student,
        hand_in: HandIn,
        pending: Collection[_PartName],
        costs: Mapping[str, HelpCosts],
    ) -> StudentMarks:
        marks: list[Mark] = []
        for name, variant in self.variants(student.id).items():
            typed = _answers_to(name, variant, hand_in.answers)
            marks += self.problem(student.id, name, variant, typed, pending, costs.get(name))
        opened = self._opened(student.id)
        return StudentMarks(student, True, tuple(marks), hand_in.submitted, opened=opened)

    def _with_late_work(
        self,
        on_time: StudentMarks,
        last_on_time: StudentMarks,
        late: Sequence[HandIn],
        overrides: Mapping[_PartName, int],
        costs: Mapping[str, HelpCosts],
    ) -> Iterator[StudentMarks]:
        """The marks after each late attempt that may count. A part left out keeps its answer."""
        student = on_time.student.id
        variants = self.variants(student)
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
                    marks_of = partial(self.problem, student, name, variants[name])
                    marks = marks_of(typed, pending, costs.get(name))
                    if right := history.spoiled(marks):
                        marks = marks_of(typed | right, pending, costs.get(name))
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
        if earned := sum_of_points([mark.score for mark in marks]):
            share = sum_of_points([part.cost for part in parts]) / earned
        else:
            share = penalty if penalty and not on_time.has_answers else Fraction(0)
        notice = late_notice(hand_in, self.deadline(hand_in.student), penalty)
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
        costs: HelpCosts | None = None,
    ) -> list[Mark]:
        """The student's overrides of the `pending` parts are for later answers, and left out."""
        if costs:
            marks = costs.marks(typed, self.meant(name, typed))
        else:
            marks = self._earned(student, name, variant, typed, ())
        decided = self.overrides.marks
        return [
            m if (name, m.part) in pending else overridden(m, decided.get((student, name, m.part)))
            for m in marks
        ]

    def _earned(
        self, student: str, name: str, variant: Variant, typed: Answers, hinted: Collection[str]
    ) -> list[Mark]:
        meant = self.meant(name, typed)
        is_opened = self.help_of(student, name).opened is not None
        marker = self._with_opened_steps if is_opened else self.marker.problem
        mark_all = partial(marker, name, variant, hinted=hinted)
        marks = marks_with_markup(mark_all, meant, self.overrides.lost_markup)
        if student in self.release.revisions:
            marks = with_earlier_keys(self, student, marks, typed)
        texts = ((mark, typed.get(mark.part, "")) for mark in marks)
        return [with_acceptance(m, text, self.acceptance(name, m.part, text)) for m, text in texts]

    def _with_opened_steps(
        self, name: str, variant: Variant, typed: Answers, hinted: Collection[str]
    ) -> list[Mark]:
        """Working that carries no points may raise the marks of the results, but not lower them."""
        plain = self.marker.problem(name, replace(variant, parts=variant.results), typed)
        marks = self.marker.problem(name, variant, typed, hinted)
        steps = marks[: len(marks) - len(plain)]
        gain = sum_of_points([mark.score for mark in marks]) - sum_of_points(
            [mark.score for mark in plain]
        )
        return marks if gain >= 0 and any(step.answer for step in steps) else steps + plain

    def acceptance(self, problem: str, part: str, typed: str) -> Acceptance | None:
        accepted = self.overrides.accepted
        return accepted.get((problem, part, plain_answer(typed))) if accepted else None

    def meant(self, problem: str, typed: Mapping[str, str]) -> dict[str, str]:
        """Each answer as the instructor has said to read it."""
        found = ((p, text, self.acceptance(problem, p, text)) for p, text in typed.items())
        return {p: a.read_as if a and a.read_as is not None else text for p, text, a in found}


def _answers_to(name: str, variant: Variant, answers: Mapping[_PartName, str]) -> dict[str, str]:
    return {part.id: answers.get((name, part.id), "") for part in variant.parts}


def _best(candidates: Sequence[StudentMarks]) -> StudentMarks:
    """The latest of those with the highest score."""
    if len(candidates) == 1:
        return candidates[0]
    return max(reversed(candidates), key=lambda marks: marks.score)
