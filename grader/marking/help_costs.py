"""The cost of help, which falls only on the points that a problem gains after it is taken."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from fractions import Fraction

from grader.answers.step_key import DISPLACEMENT, StepKey
from grader.course.help import LINE, OPENING, Help
from grader.course.policy import Policy, share_text
from grader.course.student import Notice
from grader.course.submissions import WEB
from grader.course.variant import Variant
from grader.marking.lateness import costs_text
from grader.marking.marks import Mark, points_text
from grader.marking.steps.methods import working_of

Answers = Mapping[str, str]
_NOTHING = Fraction(0)


@dataclass(frozen=True)
class _Charge:
    help: Help
    share: Fraction
    parts: Collection[str]
    words: str


def opening_cost(opening: Help, policy: Policy) -> Fraction:
    """The instructor can lower it afterwards, but not raise it above what was agreed."""
    present = policy.web.steps_cost
    return opening.cost if present is None else min(opening.cost, present)


class HelpCosts:
    """For one student's one problem. `versions` are their answers to it, each with its time."""

    def __init__(
        self,
        name: str,
        variant: Variant,
        policy: Policy,
        taken: Sequence[Help],
        versions: Sequence[tuple[datetime, Answers]],
        marks_of: Callable[[Answers, Collection[str]], list[Mark]],
    ) -> None:
        self._name, self._variant, self._policy = name, variant, policy
        self._charges, self._marks_of = list(self._charges_of(taken)), marks_of
        self._versions, self._lines = versions, [own for own in taken if own.kind == LINE]
        last = max((charge.help.taken for charge in self._charges), default=None)
        first_given: dict[tuple[tuple[str, str], ...], datetime] = {}
        for time, typed in sorted(versions, key=lambda version: version[0]):
            if last and time < last:
                first_given.setdefault(tuple(typed.items()), time)
        self._earlier = [
            (time, marks_of(typed := dict(items), {*self._hinted(typed, typed, time)}))
            for items, time in first_given.items()
        ]

    def _charges_of(self, taken: Sequence[Help]) -> Iterator[_Charge]:
        weighted = [part.id for part in self._variant.parts if not part.is_opened]
        has_marked_steps = len(weighted) > len(self._variant.results)
        for own in taken:
            if set(own.shows).intersection(weighted):
                giver = "The steps that you opened" if own.kind == OPENING else "A hint"
                words = f"{giver} gave this answer, so it earns only what you had before."
                yield _Charge(own, Fraction(1), own.shows, words)
            # A correction may have made the steps everyone's.
            if own.kind == OPENING and not has_marked_steps:
                share = opening_cost(own, self._policy)
                words = (
                    f"You opened the steps, which costs {share_text(share)} of the points that "
                    "you gain afterwards: here, {cost}."
                )
                yield _Charge(own, share, weighted, words)

    def _hinted(self, typed: Answers, meant: Answers, at: datetime | None = None) -> Iterator[str]:
        """The steps that a line has shown, but for those that hold an answer from before it."""
        for line in (line for line in self._lines if at is None or line.taken <= at):
            before = [old for time, old in self._versions if time < line.taken]
            for step in (*line.shows, *self._moved(line, meant)):
                text = typed.get(step, "")
                if not (text and any(old.get(step) == text for old in before)):
                    yield step

    def marks(self, typed: Answers, meant: Answers) -> list[Mark]:
        """`meant` has each answer as the instructor has said to read it."""
        marks, earlier = self._marks_of(typed, {*self._hinted(typed, meant)}), self._earlier
        for charge in self._charges:
            charge = replace(charge, parts={*charge.parts, *self._moved(charge.help, meant)})
            before = [old for time, old in earlier if time < charge.help.taken]
            best = max(before, key=lambda old: _earned(old, charge.parts), default=[])
            marks = _charged(marks, best, charge)
            earlier = [(time, _charged(old, best, charge)) for time, old in earlier]
        return marks

    def _moved(self, hint: Help, typed: Answers) -> Iterator[str]:
        """The boxes that a hint's displacements belong in, once the redundants change order."""
        steps = ((p.id, p.key) for p in self._variant.parts if isinstance(p.key, StepKey))
        places = {name: key.indices for name, key in steps if key.step == DISPLACEMENT}
        if not (hint.choice[1:] and hint.step in places):
            return
        working = working_of(self._variant, typed, self._policy.problems[self._name])
        if working and {*working.choice} == {*hint.choice}:
            for shown in places.keys() & hint.shows:
                moved = {n and working.choice.index(hint.choice[n - 1]) + 1 for n in places[shown]}
                yield from (name for name, indices in places.items() if {*indices} == moved)


def cost_notices(student: str, marks: Sequence[Mark]) -> Iterator[Notice]:
    if charged := [mark for mark in marks if mark.help_cost]:
        total = points_text(sum((mark.help_cost for mark in charged), _NOTHING))
        where = costs_text([(m.problem, m.part, m.help_cost) for m in charged])
        yield Notice("help", f"Opened steps or hints cost {total} ({where}).", WEB, student)


def _earned(marks: Sequence[Mark], parts: Collection[str]) -> Fraction:
    return sum((mark.score for mark in marks if mark.part in parts), _NOTHING)


def _charged(marks: list[Mark], before: Sequence[Mark], charge: _Charge) -> list[Mark]:
    """The cost is shared among the parts that gained."""
    cost = charge.share * (_earned(marks, charge.parts) - _earned(before, charge.parts))
    if cost <= 0:
        return marks
    had = {mark.part: mark.score for mark in before}
    gains = {m.part: m.score - had.get(m.part, 0) for m in marks if m.part in charge.parts}
    gains = {part: gain for part, gain in gains.items() if gain > 0}

    def lowered(mark: Mark) -> Mark:
        own = cost * gains[mark.part] / sum(gains.values())
        return replace(
            mark,
            score=mark.score - own,
            help_cost=mark.help_cost + own,
            feedback=f"{mark.feedback} {charge.words.format(cost=points_text(own))}".strip(),
        )

    return [lowered(mark) if mark.part in gains else mark for mark in marks]
