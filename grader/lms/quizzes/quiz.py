"""A pool of variants from which a quiz draws at random, and the limits of any such quiz."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction

from grader.course.assignment import AssignmentItem
from grader.course.deadlines import Deadline
from grader.course.diagnoses import FOLLOW_THROUGH
from grader.course.grouping import group_by
from grader.course.policy import Policy, ProblemPolicy
from grader.course.variant import Variant
from grader.errors import listed
from grader.lms.quizzes.answer_fields import AnswerField, KnownAnswer, answer_field
from grader.marking.disclosure import disclosure
from grader.marking.marks import shares_of_points

# These are found by looking at what was typed, and not by comparing it with one known value.
_UNLISTED = (
    "parts-swapped",
    "missing-bracket",
    "wrong-dimension",
    "unit-factor",
    "early-rounding",
    "inexact-fraction",
)


@dataclass(frozen=True)
class QuizQuestion:
    code: str
    """Printed in the text, so that the variant that a student was given can be found."""
    variant: Variant
    boxes: tuple[AnswerField, ...]
    """For the parts that carry points."""


@dataclass(frozen=True)
class Pool:
    item: AssignmentItem
    points: Fraction
    questions: tuple[QuizQuestion, ...]

    def boxes(self) -> list[AnswerField]:
        return [box for question in self.questions for box in question.boxes]


@dataclass(frozen=True)
class Quiz:
    title: str
    instructions: str
    policy: Policy
    pools: tuple[Pool, ...]
    deadline: Deadline
    """The deadline of the longest extension, since a quiz shows its answers to all at once."""

    @property
    def keys_from(self) -> datetime | None:
        """The first second at which nobody can hand in, if there is one."""
        last = self.deadline.last_chance
        return last and last + timedelta(seconds=1)

    @property
    def shows_keys(self) -> bool:
        """Whether keys are shown: from `keys_from`, or without a deadline after the one attempt."""
        time, reveal = self.keys_from or datetime.max, self.policy.reveal
        return disclosure(reveal, self.deadline, time, has_answers=True, can_retry=False).shows_key

    def slots(self) -> list[list[Pool]]:
        """Each problem alone, or with those among which it is picked."""
        slots = group_by(self.pools, lambda p: p.item.pool if p.item.pick else p.item.name)
        return list(slots.values())

    @property
    def points(self) -> Fraction:
        return sum((slot[0].points * picked(slot) for slot in self.slots()), Fraction(0))

    def known_answers(self) -> Iterator[KnownAnswer]:
        return (known for pool in self.pools for box in pool.boxes() for known in box.outcomes)

    def exported(self, content: bytes, limits: Iterable[str], steps: Iterable[str]) -> "ExportFile":
        """The file, with one system's limits and steps added to those of every quiz."""
        limits, steps = (*_limits(self), *limits), (*steps, _key_step(self))
        return ExportFile(content, self.points, limits, steps)


@dataclass(frozen=True)
class ExportFile:
    content: bytes
    points: Fraction
    limits: tuple[str, ...]
    """The features of this assignment that the target cannot hold."""
    steps: tuple[str, ...]
    """The settings to make by hand there."""


def picked(slot: list[Pool]) -> int:
    return min(slot[0].item.pick or 1, len(slot))


def question_of(code: str, variant: Variant, policy: ProblemPolicy) -> QuizQuestion:
    shares = shares_of_points(variant, policy)
    counted = (part for part in variant.parts if shares[part.id])
    boxes = (answer_field(part, shares[part.id], policy.of_part(part.id)) for part in counted)
    return QuizQuestion(code, variant, tuple(boxes))


def _key_step(quiz: Quiz) -> str:
    if not quiz.shows_keys:
        return "Check that the quiz never shows the right answers."
    if quiz.keys_from is None:
        return "Check that the quiz shows the right answers only after a student's last attempt."
    time = quiz.deadline.shown(quiz.keys_from)
    return f"Check that the quiz shows the right answers no earlier than {time}."


def _credits_determinate(pool: Pool, policy: Policy) -> bool:
    return policy.problems[pool.item.name].cap is not None and any(
        mistake.determinate and box.marking.credit.get(mistake.code)
        for box in pool.boxes()
        for mistake in box.part.mistakes
    )


def _limits(quiz: Quiz) -> Iterator[str]:
    yield "Per-student variants: the quiz draws at random, so two students can get the same one."
    typed = [box for pool in quiz.pools for box in pool.boxes() if not box.part.options]
    if any(box.part.follows and box.marking.credit[FOLLOW_THROUGH] for box in typed):
        yield "Follow-through: a wrong value costs its marks again in each part that uses it."
    if any(_credits_determinate(pool, quiz.policy) for pool in quiz.pools):
        yield "The cap: credit for a mistake that makes the structure determinate is not capped."
    if any(box.unit for box in typed):
        yield "Units: students type a bare number in the unit that stands beside the box."
    if codes := [code for code in _UNLISTED if any(b.marking.credit.get(code) for b in typed)]:
        yield f"Credit for {listed(codes)}: such answers earn nothing."
    if any(box.marking.rules.significant_figures for box in typed):
        yield "Significant figures: they are neither asked for nor judged."
    if any(box.marking.rules.decimal_comma for box in typed):
        yield "Decimal commas: the site's language decides how a comma is read."
    if quiz.deadline.has_date:
        yield "Deadlines and late penalties: set them in the quiz."
    if quiz.policy.attempts == "best":
        yield "Attempts: set how many are allowed, and that the best counts, in the quiz."
    if quiz.policy.reveal == "solutions":
        yield "Worked solutions: the quiz can show only the answers."
