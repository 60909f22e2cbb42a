"""The stretches into which a formula's own brackets and absolute values cut an interval."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise

Function = Callable[[float], float]

_GRID, _HALVINGS = 16, 45
_SAME = 1e-9
_WORST_ROUNDING = 0.01
_METRE_FOOT_INCH = (1, 0.3048, 0.0254)


def stretches(arguments: Iterable[Function], start: float, end: float) -> list[tuple[float, float]]:
    """Those over which no argument changes sign, in metres.

    A breakpoint that is an end of the interval, rounded, is at that end: `<x - 3.33>` does not
    act before 10/3.
    """
    places = {start, end}
    for argument in arguments:
        with suppress(ArithmeticError, ValueError, TypeError):
            places.update(
                place
                for place in _roots(argument, start, end)
                if not any(_is_rounding(place, own, end - start) for own in (start, end))
            )
    return [pair for pair in pairwise(sorted(places)) if pair[1] - pair[0] > _SAME * (end - start)]


def _is_rounding(place: float, end: float, span: float) -> bool:
    if not end or abs(place - end) > _WORST_ROUNDING * span:
        return False
    for unit in _METRE_FOOT_INCH:
        for figures in range(2, 9):
            step = unit * 10 ** (math.floor(math.log10(abs(end / unit))) - figures + 1)
            counts = round(end / step), math.trunc(end / step * (1 + _SAME))
            if any(abs(count * step - place) <= _SAME * abs(end) for count in counts):
                return True
    return False


def _roots(function: Function, start: float, end: float) -> Iterator[float]:
    values = {x: function(x) for x in (start + (end - start) * n / _GRID for n in range(_GRID + 1))}
    rises = [values[after] - values[before] for before, after in pairwise(values)]
    if max(rises) - min(rises) > _SAME * max(map(abs, values.values())):
        # A curved argument can cross zero and come back between two points of the grid.
        dips = [_nearest_zero(function, *pair) for pair in pairwise(values)]
        values |= {x: function(x) for x in dips}
    for low, high in pairwise(sorted(values)):
        if (is_on := values[low] >= 0) != (values[high] >= 0):
            for _ in range(_HALVINGS):
                middle = (low + high) / 2
                low, high = (middle, high) if (function(middle) >= 0) == is_on else (low, middle)
            yield low


def _nearest_zero(function: Function, low: float, high: float) -> float:
    sign = math.copysign(1, function(low))
    for _ in range(_HALVINGS):
        first, second = (2 * low + high) / 3, (low + 2 * high) / 3
        is_first = sign * function(first) < sign * function(second)
        low, high = (low, second) if is_first else (first, high)
    return low
