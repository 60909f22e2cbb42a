"""What a written diagram implies without saying it, as a person would read it."""

import math
from collections.abc import Sequence
from dataclasses import replace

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

Ends = Sequence[tuple[float, float]]
_BLANK = Ordinate()
_SAME = 0.01


def completed(stretches: Sequence[Stretch], ends: Ends, runs_on: Sequence[bool]) -> list[Stretch]:
    """Of one member. `runs_on` marks each stretch whose last point was skipped."""
    found, start = [], 0
    for stop in (number + 1 for number, skips in enumerate(runs_on) if not skips):
        found += _run(list(stretches[start:stop]), ends[start:stop])
        start = stop
    found = placed(found, ends)
    for number in range(len(found)):
        _absorb(found, ends, number)
    return found


def _run(run: list[Stretch], ends: Ends) -> list[Stretch]:
    """Segments that were written as one stretch."""
    first, last, shape = run[0].first, run[-1].last, run[0].shape
    start, end = ends[0][0], ends[-1][1]
    if shape == CONSTANT:
        first, last = (last if first == _BLANK else first), (first if last == _BLANK else last)
    inner = [first if shape == CONSTANT and first == last else _BLANK] * (len(run) - 1)
    if first.value is not None and last.value is not None:
        low, rate = first.value, (last.value - first.value) / (end - start)
        if shape == STRAIGHT:
            inner = [Ordinate.of(low + rate * (x - start)) for _, x in ends[:-1]]
        # A peak or a zero shows the side of its chord on which a curve lies.
        marks = [(height.value, x) for height, x in run[0].peaks] + [(0.0, x) for x in run[0].zeros]
        sides = {y > low + rate * (x - start) for y, x in marks if y is not None and x is not None}
        if shape == CURVED and len(sides) == 1:
            shape = POSITIVE if sides.pop() else NEGATIVE
    heights = [first, *inner, last]
    return [
        replace(own, first=heights[n], last=heights[n + 1], shape=shape)
        for n, own in enumerate(run)
    ]


def placed(stretches: list[Stretch], ends: Ends) -> list[Stretch]:
    """With each peak and crossing in the stretch that holds its x, wherever it was written."""

    def home(x: float | None, number: int) -> int:
        tried = (number, *range(len(ends)))
        return next((n for n in tried if x is None or ends[n][0] <= x <= ends[n][1]), number)

    peaks = [(home(p[1], n), p) for n, stretch in enumerate(stretches) for p in stretch.peaks]
    zeros = [(home(x, n), x) for n, stretch in enumerate(stretches) for x in stretch.zeros]
    return [
        replace(
            stretch,
            peaks=tuple(dict.fromkeys(peak for at, peak in peaks if at == number)),
            zeros=tuple(dict.fromkeys(x for at, x in zeros if at == number)),
        )
        for number, stretch in enumerate(stretches)
    ]


def _absorb(stretches: list[Stretch], ends: Ends, number: int) -> None:
    """A peak or a zero at a named point gives the value there, or else repeats it."""
    start, end = ends[number]

    def is_taken(height: Ordinate, x: float | None) -> bool:
        if x is None or min(abs(x - start), abs(x - end)) > NEAR_AN_END / 2 * (end - start):
            return False
        after = number + (abs(x - end) < abs(x - start))
        sides = [
            (n, side) for n, side in ((after - 1, "last"), (after, "first")) if 0 <= n < len(ends)
        ]
        given = [getattr(stretches[n], side).value for n, side in sides]
        if height.value is not None and all(value is None for value in given):
            for n, side in sides:
                own = stretches[n]
                stretches[n] = (
                    replace(own, first=height) if side == "first" else replace(own, last=height)
                )
            return True
        known = (value for value in given if value is not None)
        return height.value is None or any(
            math.isclose(value, height.value, rel_tol=_SAME) for value in known
        )

    own = stretches[number]
    peaks = tuple(peak for peak in own.peaks if not is_taken(*peak))
    zeros = tuple(x for x in own.zeros if not is_taken(Ordinate.of(0.0), x))
    stretches[number] = replace(stretches[number], peaks=peaks, zeros=zeros)
