"""A line through the features of a stretch, as one would sketch it by hand."""

import math
from itertools import pairwise

from grader.answers.diagrams.outline import CURVED, NEGATIVE, POSITIVE, Ordinate, Stretch

Spot = tuple[float, float]
"""A share of the stretch, and a height as a share of the diagram's size."""

MOST_MARKS = 4
"""The peaks, and the zeros, that are drawn in one stretch."""
_STEPS = [step / 16 for step in range(17)]
_UNSIZED = 0.6
"""The height of an ordinate of which only the sign is given."""


class Trace:
    def __init__(self, stretch: Stretch, ends: tuple[float, float], size: float) -> None:
        self.stretch, self.size = stretch, size
        start, length = ends[0], ends[1] - ends[0]
        shares = (
            (0.5 if x is None else (x - start) / length, height, x) for height, x in stretch.peaks
        )
        inside = {share: (share, height, x) for share, height, x in shares if 0 < share < 1}
        self.peaks = [inside[share] for share in sorted(inside)[:MOST_MARKS]]
        zeros = (((x - start) / length, x) for x in stretch.zeros)
        self.zeros = [(share, x) for share, x in zeros if 0 < share < 1][:MOST_MARKS]

    def height(self, ordinate: Ordinate) -> float:
        if ordinate.value is None:
            return _UNSIZED * (ordinate.sign or 0)
        return max(-1.0, min(1.0, ordinate.value / self.size))

    @property
    def line(self) -> list[Spot]:
        first, last = (0.0, self.height(self.stretch.first)), (1.0, self.height(self.stretch.last))
        tops = [(share, self.height(height)) for share, height, _ in self.peaks]
        if self.stretch.shape not in (POSITIVE, NEGATIVE, CURVED):
            return [first, *tops, last]
        if not tops:
            return self._without_peak(first, last)
        between = (spot for pair in pairwise(tops) for spot in _ogee(*pair))
        return [*self._from_peak(tops[0], first)[::-1], *between, *self._from_peak(tops[-1], last)]

    def _without_peak(self, first: Spot, last: Spot) -> list[Spot]:
        if self.stretch.shape == CURVED:
            return _ogee(first, last)
        side, rise = (1 if self.stretch.shape == POSITIVE else -1), last[1] - first[1]
        # A bulge of a quarter of the rise or more would show a peak that was not given.
        bulge = side * max(abs(rise) / 5, 0.05 if rise else 0.3)
        for share, _ in self.zeros[:1]:
            through = -(first[1] + rise * share) / (4 * share * (1 - share))
            bulge = through if 0 < through * side < 1 else bulge
        return [(t, first[1] + rise * t + 4 * bulge * t * (1 - t)) for t in _STEPS]

    def _from_peak(self, top: Spot, end: Spot) -> list[Spot]:
        """A parabola, or another power of the distance if that passes through a given zero."""
        power, run, drop = 2.0, end[0] - top[0], end[1] - top[1]
        for share, _ in self.zeros:
            if top[1] * end[1] < 0 < (reach := (share - top[0]) / run) < 1:
                power = min(max(math.log(-top[1] / drop) / math.log(reach), 1.3), 4)
        return [(top[0] + run * t, top[1] + drop * t**power) for t in _STEPS]


def _ogee(first: Spot, last: Spot) -> list[Spot]:
    run, rise = last[0] - first[0], last[1] - first[1]
    return [(first[0] + run * t, first[1] + rise * t * t * (3 - 2 * t)) for t in _STEPS]
