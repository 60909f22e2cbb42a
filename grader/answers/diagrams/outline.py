"""A diagram's features in floats: ordinates, shapes, peaks and zero crossings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from grader.answers.reader import ReadAnswer
from grader.expressions.tree import Formula

CONSTANT, STRAIGHT, CURVED = "constant", "straight", "curved"
POSITIVE, NEGATIVE = "bulging positive", "bulging negative"
NEAR_AN_END = 0.02
"""As a share of a stretch. A peak or a zero this close to a named point is not asked for."""

_SAMPLES = 32
_NOISE = 1e-9
_HALVINGS = 36
Function = Callable[[float], float]


@dataclass(frozen=True)
class Ordinate:
    value: float | None = None
    sign: int | None = None
    """Known without the value, if the student only dragged it to one side."""
    answer: ReadAnswer[Any] | None = field(default=None, compare=False, repr=False)
    """In symbols, what was written for it."""

    @property
    def formula(self) -> Formula | None:
        return self.answer.readings[0].value if self.answer else None

    @classmethod
    def of(cls, value: float) -> "Ordinate":
        return cls(value, (value > 0) - (value < 0))

    def __neg__(self) -> "Ordinate":
        return Ordinate(self.value and -self.value, self.sign and -self.sign)


@dataclass(frozen=True)
class Stretch:
    """The diagram between two neighbouring points. A student may leave anything out."""

    first: Ordinate = Ordinate()
    last: Ordinate = Ordinate()
    shape: str = ""
    peaks: tuple[tuple[Ordinate, float | None], ...] = ()
    """Each with its x."""
    zeros: tuple[float, ...] = ()

    def __neg__(self) -> "Stretch":
        shape = {POSITIVE: NEGATIVE, NEGATIVE: POSITIVE}.get(self.shape, self.shape)
        peaks = tuple((-height, x) for height, x in self.peaks)
        return Stretch(-self.first, -self.last, shape, peaks, self.zeros)

    def mirrored(self, length: float) -> "Stretch":
        peaks = tuple((height, x and length - x) for height, x in reversed(self.peaks))
        zeros = tuple(length - x for x in reversed(self.zeros))
        return replace(self, first=self.last, last=self.first, peaks=peaks, zeros=zeros)


def outline_of(curves: Sequence[tuple[Function, float, float]]) -> list[Stretch]:
    """Of functions of x, each with the ends of its stretch."""
    places = [[a + (b - a) * n / _SAMPLES for n in range(_SAMPLES + 1)] for _, a, b in curves]
    heights = [list(map(curve[0], xs)) for curve, xs in zip(curves, places, strict=True)]
    noise = _NOISE * max(abs(height) for own in heights for height in own)
    return [
        _stretch(curve[0], xs, [0.0 if abs(y) <= noise else y for y in ys], noise)
        for curve, xs, ys in zip(curves, places, heights, strict=True)
    ]


def _stretch(function: Function, xs: list[float], ys: list[float], noise: float) -> Stretch:
    bends = [2 * b - a - c for a, b, c in zip(ys, ys[1:], ys[2:], strict=False)]
    bulges = {bend > 0 for bend in bends if abs(bend) > noise}
    if bulges:
        shape = CURVED if len(bulges) > 1 else POSITIVE if bulges.pop() else NEGATIVE
    else:
        shape = CONSTANT if abs(ys[-1] - ys[0]) <= noise else STRAIGHT
    step = 1e-4 * (xs[-1] - xs[0])

    def rise(x: float) -> float:
        return function(x + step) - function(x - step)

    is_curved = shape not in (CONSTANT, STRAIGHT)
    tops = _roots(rise, xs, list(map(rise, xs))) if is_curved else []
    peaks = tuple((Ordinate.of(function(x)), x) for x in tops if abs(function(x)) > noise)
    zeros = tuple(_roots(function, xs, ys))
    return Stretch(Ordinate.of(ys[0]), Ordinate.of(ys[-1]), shape, peaks, zeros)


def _roots(function: Function, xs: list[float], ys: list[float]) -> list[float]:
    found, margin = [], NEAR_AN_END * (xs[-1] - xs[0])
    for (low, before), (high, after) in pairwise((x, y) for x, y in zip(xs, ys, strict=True) if y):
        if (before > 0) != (after > 0):
            root = _bisected(function, low, high, starts_positive=before > 0)
            found += [root] if xs[0] + margin < root < xs[-1] - margin else []
    return found


def _bisected(function: Function, low: float, high: float, *, starts_positive: bool) -> float:
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) > 0) == starts_positive else (low, middle)
    return (low + high) / 2
