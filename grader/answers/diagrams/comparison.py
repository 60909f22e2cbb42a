"""Credit for a diagram, feature by feature, as a person would give it.

A zero, a shape or the lack of a jump can be had without solving anything. So nothing is earned
unless at least half of the ordinates that are not zero lie on the right side of the axis.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, permutations

from grader.answers.diagrams.completion import placed
from grader.answers.diagrams.outline import (
    CONSTANT,
    CURVED,
    NEAR_AN_END,
    NEGATIVE,
    POSITIVE,
    STRAIGHT,
    Ordinate,
    Stretch,
)
from grader.answers.diagrams.text import Members, Segment

ORDINATE, ZERO_ORDINATE, JUMP, FALSE_JUMP = "ordinate", "zero-ordinate", "jump", "false-jump"
SHAPE, PEAK, PEAK_PLACE, CROSSING = "shape", "peak", "peak-place", "zero-crossing"
FALSE_PEAK, FALSE_CROSSING = "false-peak", "false-crossing"
WEIGHTS = {
    ORDINATE: 4, JUMP: 4, PEAK: 4, PEAK_PLACE: 2, SHAPE: 2, CROSSING: 2,
    ZERO_ORDINATE: 1, FALSE_JUMP: 1, FALSE_PEAK: 2, FALSE_CROSSING: 2,
}  # fmt: skip
_SMALL = 0.1
"""A small ordinate is judged on this share of the largest."""
_MOST_PAIRED = 5


@dataclass(frozen=True)
class Feature:
    code: str
    place: str
    """A point, or the two ends of a stretch."""
    is_right: bool
    segment: Segment
    is_blank: bool = False
    """Whether the student gave no value or no shape."""
    is_repeat: bool = False
    """Whether it only carries a constant on. That earns nothing, but may still be got wrong."""

    @property
    def weight(self) -> int:
        return int(not self.is_right) if self.is_repeat else WEIGHTS[self.code]


@dataclass(frozen=True)
class Comparison:
    """At one set of values. The stretches are in the order of `members`."""

    members: Members
    ends: Sequence[tuple[float, float]]
    right: Sequence[Stretch]
    drawn: Sequence[Stretch]
    tolerance: float
    allowance: float = 0.0
    unsettled: frozenset[Segment] = frozenset()
    """Stretches whose peaks and crossings depend on the symbols, and are not marked."""
    has_crossings: bool = True
    is_same_formula: Callable[[Ordinate, Ordinate], bool | None] | None = None
    """It overrules the floats, which could miss a small term. None if either has no formula."""

    @cached_property
    def _floor(self) -> float:
        return _SMALL * max(abs(height.value or 0.0) for height, _ in self._pairs())

    def _pairs(self) -> Iterator[tuple[Ordinate, Ordinate]]:
        for right, drawn in zip(self.right, self.drawn, strict=True):
            yield from ((right.first, drawn.first), (right.last, drawn.last))
            own = [height for height, _ in drawn.peaks] or [Ordinate(sign=None)]
            yield from (
                (height, own[min(n, len(own) - 1)]) for n, (height, _) in enumerate(right.peaks)
            )

    def _is(self, drawn: float | None, right: float | None) -> bool:
        if drawn is None or right is None:
            return False
        slack = self.tolerance * max(abs(right), self._floor)
        return abs(drawn - right) <= max(slack, self.allowance)

    def _is_like(self, drawn: Ordinate, right: Ordinate) -> bool:
        verdict = self.is_same_formula(drawn, right) if self.is_same_formula else None
        return self._is(drawn.value, right.value) if verdict is None else verdict

    @property
    def has_right_signs(self) -> bool:
        """What is left out counts neither way, but something must be on the right side."""
        signs = [
            (r.sign, d.sign) for r, d in self._pairs() if r.sign and not self._is(0.0, r.value)
        ]
        agreeing = [drawn == right for right, drawn in signs if drawn is not None]
        return not signs or (any(agreeing) and 2 * sum(agreeing) >= len(agreeing))

    def features(self) -> Iterator[Feature]:
        start = 0
        for member in self.members:
            segments = list(pairwise(member))
            for number, segment in enumerate(segments, start):
                yield from self._at_start(number, segment, is_first=number == start)
                yield from self._within(number, segment)
            start += len(segments)
            right, drawn = self.right[start - 1], self.drawn[start - 1]
            yield self._ordinate(start - 1, right.last, [drawn.last], member[-1], segments[-1])

    def _ordinate(
        self,
        before: int | None,
        right: Ordinate,
        drawn: Sequence[Ordinate],
        point: str,
        segment: Segment,
    ) -> Feature:
        is_right = any(self._is_like(own, right) for own in drawn)
        is_repeat = before is not None and self.right[before].shape == CONSTANT
        if is_repeat and before is not None:  # One wrong value along a level stretch is one error.
            is_right |= self._is(drawn[0].value, self.drawn[before].first.value)
        code = ORDINATE if right.value else ZERO_ORDINATE
        is_blank = all(own.value is None for own in drawn)
        return Feature(code, point, is_right, segment, is_blank, is_repeat)

    def _at_start(self, number: int, segment: Segment, *, is_first: bool) -> Iterator[Feature]:
        right, drawn, point = self.right[number].first, self.drawn[number].first, segment[0]
        if is_first:
            yield self._ordinate(None, right, [drawn], point, segment)
            return
        was, drawn_was = self.right[number - 1].last, self.drawn[number - 1].last
        sides = [side.value for side in (was, right, drawn_was, drawn)]
        steps = [None if a is None or b is None else b - a for a, b in (sides[:2], sides[2:])]
        are_both = self._is_like(drawn_was, was) and self._is_like(drawn, right)
        if self._is(steps[0], 0.0):
            yield self._ordinate(number - 1, was, [drawn_was, drawn], point, segment)
            is_smooth = are_both or drawn == drawn_was or self._is(steps[1], 0.0)
            yield Feature(FALSE_JUMP, point, is_smooth, segment, False, self._stays_level(number))
            return
        ordinate = self._ordinate(number - 1, was, [drawn_was], point, segment)
        is_after_right = self._is_like(drawn, right)
        # The right step excuses a wrong value after the jump only if it is carried from before it.
        is_carried = not self._is_like(drawn_was, was) and self._is(steps[1], steps[0])
        is_jump_right = are_both or is_carried
        # With the value after it right, a wrong value before the jump is the only error.
        is_jump_right |= is_after_right and not ordinate.is_right and drawn != drawn_was
        is_left_out = is_after_right and drawn == drawn_was
        yield replace(ordinate, is_right=ordinate.is_right or is_left_out)
        yield Feature(JUMP, point, is_jump_right, segment)

    def _stays_level(self, number: int) -> bool:
        """Whether a stretch goes on with the constant of the one before it in its member."""
        before, own = self.right[number - 1], self.right[number]
        is_joined = number > 0 and self.ends[number - 1][1] == self.ends[number][0]
        return is_joined and before.shape == own.shape == CONSTANT and before.last == own.first

    def _within(self, number: int, segment: Segment) -> Iterator[Feature]:
        right, drawn, place = self.right[number], self.drawn[number], "".join(segment)
        shapes = {right.shape, *{CURVED: (POSITIVE, NEGATIVE)}.get(right.shape, ())}
        is_level = drawn.shape == STRAIGHT and self._is(drawn.last.value, drawn.first.value)
        is_right = drawn.shape in shapes or (is_level and right.shape == CONSTANT)
        yield Feature(
            SHAPE, place, is_right, segment, drawn.shape in ("", CURVED), self._stays_level(number)
        )
        if segment not in self.unsettled:
            for code, is_right in (*self._peaks(number), *self._crossings(number)):
                yield Feature(code, place, is_right, segment)

    def _is_at(self, drawn: float | None, right: float | None, number: int) -> bool:
        slack = self.tolerance * max(right or 0.0, self.ends[number][1] - self.ends[number][0])
        return drawn is not None and right is not None and abs(drawn - right) <= slack

    def _is_at_an_end(self, x: float | None, number: int) -> bool:
        start, end = self.ends[number]
        return x is not None and min(abs(x - start), abs(x - end)) <= 2 * NEAR_AN_END * (
            end - start
        )

    def _peaks(self, number: int) -> Iterator[tuple[str, bool]]:
        right, drawn = self.right[number].peaks, list(self.drawn[number].peaks)
        drawn.sort(key=lambda peak: self._is_at_an_end(peak[1], number))
        padded = (drawn + [(Ordinate(), None)] * len(right))[: max(len(right), len(drawn))]
        pairings = (
            [
                found
                for (height, x), (own, at) in zip(right, order, strict=False)
                for found in (
                    (PEAK, self._is_like(own, height)),
                    (PEAK_PLACE, self._is_at(at, x, number)),
                )
            ]
            for order in permutations(padded[:_MOST_PAIRED], min(len(right), _MOST_PAIRED))
        )
        yield from max(pairings, key=lambda found: sum(is_right for _, is_right in found))
        extra = [x for _, x in drawn[len(right) :] if right or not self._is_at_an_end(x, number)]
        yield from [(FALSE_PEAK, False)] * len(extra)

    def _crossings(self, number: int) -> Iterator[tuple[str, bool]]:
        if not self.has_crossings:
            return
        right, drawn = self.right[number].zeros, self.drawn[number].zeros
        for x in right:
            yield CROSSING, any(self._is_at(own, x, number) for own in drawn)
        inner = [x for x in drawn if not self._is_at_an_end(x, number)]
        yield from [(FALSE_CROSSING, False)] * (len(inner) - len(right))

    def turned(self) -> Iterator[tuple[str, "Comparison"]]:
        """Against the right diagram upside down, and with left and right exchanged."""
        yield "upside-down", replace(self, right=[-stretch for stretch in self.right])
        if len(self.members) == 1:
            length = self.ends[0][0] + self.ends[-1][1]
            mirrored = placed([own.mirrored(length) for own in reversed(self.right)], self.ends)
            yield "mirrored", replace(self, right=mirrored, is_same_formula=None)
            yield "mirrored", replace(self, right=[-stretch for stretch in mirrored])


def features_of(comparisons: Sequence[Comparison]) -> list[Feature]:
    """A formula's feature is right if it is so at every set of values."""
    first, *others = (list(comparison.features()) for comparison in comparisons)
    wrong = {(f.code, f.place, f.segment) for other in others for f in other if not f.is_right}
    return [
        replace(f, is_right=f.is_right and (f.code, f.place, f.segment) not in wrong) for f in first
    ]


def credit_of(features: Sequence[Feature]) -> Fraction:
    """A false peak or crossing takes its weight off, so that listing many never pays."""
    false = sum(f.weight for f in features if f.code in (FALSE_PEAK, FALSE_CROSSING))
    earned = sum(f.weight for f in features if f.is_right)
    return Fraction(max(earned - false, 0), sum(f.weight for f in features) - false)


def whole_fault(comparisons: Sequence[Comparison], features: Sequence[Feature]) -> str:
    """A reason to give nothing for the features that happen to be right; or else empty."""
    wrong = sum(not feature.is_right for feature in features)
    for turned in zip(*(comparison.turned() for comparison in comparisons), strict=True):
        own = features_of([comparison for _, comparison in turned])
        values = [f.is_right for f in own if f.code in (ORDINATE, JUMP, PEAK)]
        is_better = sum(not feature.is_right for feature in own) < wrong
        if wrong > 1 and is_better and values and all(values):
            return str(turned[0][0])
    return "" if all(comparison.has_right_signs for comparison in comparisons) else "wrong-side"
