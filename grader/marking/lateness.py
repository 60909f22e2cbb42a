"""The cost of lateness, which falls only on the points that late work adds to a problem.

Every version of a problem is marked whole, so follow-through and the cap never see a mixture of
versions that the student did not hand in.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from grader.answers.base import CORRECT, INVALID
from grader.course.deadlines import Deadline
from grader.course.grouping import group_by
from grader.course.overrides import Overrides, plain_answer
from grader.course.policy import share_text
from grader.course.student import HandIn, Notice
from grader.errors import listed
from grader.marking.marks import Mark, points_text

_NOTHING = Fraction(0)
MOST_PARTS_NAMED = 6


@dataclass(frozen=True, slots=True)
class LatePart:
    """A part whose mark late work has raised, at a cost."""

    problem: str
    part: str
    submitted: datetime | None
    """When the mark was first reached. None if the LMS says only that it was late."""
    on_time: Fraction
    added: Fraction
    cost: Fraction


class MarkedVersion(NamedTuple):
    """One problem as it stood at one attempt."""

    marks: Sequence[Mark]
    penalty: Fraction = _NOTHING
    submitted: datetime | None = None

    @property
    def earned(self) -> Fraction:
        return sum((mark.score for mark in self.marks), _NOTHING)


def is_late(hand_in: HandIn, deadline: Deadline) -> bool:
    if hand_in.submitted and deadline.due:
        return deadline.is_late(hand_in.submitted)
    return hand_in.late


def late_overrides(
    overrides: Overrides, student: str, on_time: Sequence[HandIn], late: Sequence[HandIn]
) -> dict[tuple[str, str], int]:
    """The overrides that are for a late answer, with the late attempt that first gave it."""
    found = {}
    for (owner, name, part), decision in overrides.marks.items() if late else ():
        if owner != student or decision.score is None or decision.answer == "":
            continue
        texts = [plain_answer(old.answers.get((name, part), "")) for old in (*on_time, *late)]
        given = decision.answer if decision.answer in texts else next(filter(None, texts), "")
        if given and (position := texts.index(given) - len(on_time)) >= 0:
            found[name, part] = position
    return found


def late_cost(
    on_time: Fraction, late: Iterable[tuple[Fraction, Fraction]], earned: Fraction
) -> Fraction:
    """Each point from `on_time` up to `earned` is charged as of the attempt that first reached it.

    `late` has the points and the penalty of each late attempt, in order.
    """
    cost, reached = _NOTHING, on_time
    for points, penalty in late:
        if (added := min(points, earned) - reached) > 0:
            cost, reached = cost + added * penalty, reached + added
    return cost


class ProblemHistory:
    """One problem's marks at the due time and after it."""

    def __init__(self, on_time: Sequence[Mark], last_on_time: Sequence[Mark]) -> None:
        """The two differ where the best attempt counts. The last shows which parts came late."""
        self.on_time = self.latest = MarkedVersion(on_time)
        self._before = min(MarkedVersion(last_on_time), self.on_time, key=lambda old: old.earned)
        self._late: list[MarkedVersion] = []

    def add(self, version: MarkedVersion) -> None:
        self.latest = version
        # Only a new high can set a charge, and there are few of those in the longest history.
        if not any(_is_within(version, earlier) for earlier in (self.on_time, *self._late)):
            self._late.append(version)

    @property
    def keeps_on_time(self) -> bool:
        return self.latest.earned < self.on_time.earned

    @property
    def marks(self) -> Sequence[Mark]:
        return (self.on_time if self.keeps_on_time else self.latest).marks

    def displaced(self) -> list[Mark]:
        """The answers that do not count, but could raise the mark if they were accepted."""
        if not (self.keeps_on_time or self.late_parts()):
            return []
        other = self.latest if self.keeps_on_time else self.on_time
        pairs = zip(other.marks, self.marks, strict=True)
        return [mark for mark, counted in pairs if mark.answer != counted.answer]

    def spoiled(self, marks: Sequence[Mark]) -> dict[str, str]:
        """The right answers that unreadable ones in `marks` would replace, by part."""
        return {
            was.part: was.answer
            for was, now in zip(self.latest.marks, marks, strict=True)
            if was.verdict == CORRECT and now.verdict == INVALID
            if was.score + was.help_cost == was.out_of
        }

    def late_parts(self) -> list[LatePart]:
        """The problem's cost, shared among the parts that gained."""
        totals = [(version.earned, version.penalty) for version in self._late]
        cost = late_cost(self.on_time.earned, totals, self.latest.earned)
        if not cost:
            return []
        pairs = enumerate(zip(self._before.marks, self.latest.marks, strict=True))
        gains = {n: now.score - was.score for n, (was, now) in pairs if now.score > was.score}
        costs = {position: self._own_cost(position) for position in gains}
        # These add up to the problem's cost unless some part fell while another rose.
        own, added = sum(costs.values()), sum(gains.values())
        if own > cost:
            costs = {n: share * cost / own for n, share in costs.items()}
        elif own < cost:
            rest = (cost - own) / (added - own)
            costs = {n: share + (gains[n] - share) * rest for n, share in costs.items()}
        return [self._late_part(n, gains[n], share) for n, share in costs.items() if share]

    def _own_cost(self, position: int) -> Fraction:
        scores = [(version.marks[position].score, version.penalty) for version in self._late]
        was, now = self._before.marks[position], self.latest.marks[position]
        return late_cost(was.score, scores, now.score)

    def _late_part(self, position: int, added: Fraction, cost: Fraction) -> LatePart:
        was, now = self._before.marks[position], self.latest.marks[position]
        first = next(late for late in self._late if late.marks[position].score >= now.score)
        return LatePart(now.problem, now.part, first.submitted, was.score, added, cost)


def _is_within(version: MarkedVersion, other: MarkedVersion) -> bool:
    return all(a.score <= b.score for a, b in zip(version.marks, other.marks, strict=True))


def costs_text(costs: Sequence[tuple[str, str, Fraction]]) -> str:
    """Each is a problem, a part and its cost. Many are added up by problem."""
    is_short = len(costs) <= MOST_PARTS_NAMED
    groups = group_by(costs, lambda own: f"{own[0]} {own[1]}" if is_short else own[0])
    sums = {name: sum((cost for *_, cost in own), _NOTHING) for name, own in groups.items()}
    return ", ".join(f"{name} {points_text(cost)}" for name, cost in sums.items())


def cost_text(parts: Sequence[LatePart], kept: Sequence[str]) -> str:
    """For the instructor. `kept` are the problems whose on-time answers count."""
    costs = costs_text([(late.problem, late.part, late.cost) for late in parts])
    total = points_text(sum((late.cost for late in parts), _NOTHING))
    text = f"Lateness cost {total} ({costs})." if parts else "Lateness cost nothing."
    if kept:
        text += f" The on-time answers to {listed(kept)} count, as the late ones earn less."
    return text


def late_notice(hand_in: HandIn, deadline: Deadline, penalty: Fraction | None) -> Notice:
    share = share_text(penalty or Fraction(0))
    if hand_in.submitted and deadline.due:
        message = f"Handed in {deadline.shown(hand_in.submitted)}, when the penalty was {share}."
        return Notice("late", message, hand_in.source, hand_in.student)
    why = ", as it may be within an extension or the grace" * (penalty is None)
    message = f"The LMS marks this late, with no time. What it adds was charged {share}{why}."
    return Notice("late-unknown", message, hand_in.source, hand_in.student)


def closed_notice(hand_in: HandIn, deadline: Deadline) -> Notice:
    assert hand_in.submitted is not None
    message = f"Handed in {deadline.shown(hand_in.submitted)}, after closing, so it was not marked."
    return Notice("closed", message, hand_in.source, hand_in.student)
