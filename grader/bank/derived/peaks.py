"""The largest moment or stress as one formula, whichever of several sections it lies at.

A wrong redundant can move it, as from a hogging support to a sagging span.
"""

from collections.abc import Sequence
from functools import reduce

from grader.expressions.evaluation import Values
from grader.expressions.tree import ZERO, Call, Formula, map_children, substitute
from grader.mechanics.curves import CurvePiece, Station, critical_places

# A formula doubles in length with each further one.
MAX_PEAKS = 3


def highest_peaks(curve: Sequence[CurvePiece], values: Values) -> list[Station]:
    """The ends and stationary points at which the magnitude is largest, the ends first."""
    peaks: dict[object, tuple[float, Station]] = {}
    for place in critical_places(curve, values):
        station = place.start
        size = float(f"{abs(float(station.value(values))):.9g}")
        peaks.setdefault((station.point or station, size), (size, station))
    sizes = sorted((size for size, _ in peaks.values()), reverse=True)[:MAX_PEAKS]
    found = []
    for size, station in peaks.values():
        if size and size in sizes:
            sizes.remove(size)
            found.append(station)
    return sorted(found, key=lambda station: station.point is None)


def value_within(function: Formula, x: Formula, start: Formula, end: Formula) -> Formula:
    """At x, or at the nearer end if a wrong answer has moved x out of the segment."""
    x = _real(x)
    beyond_start = _abs(x) if start == ZERO else _abs(x - start) + start
    nearest = (beyond_start - _abs(x - end) + end) / 2
    return substitute(function, {"x": nearest})


def largest_magnitude(formulas: Sequence[Formula]) -> Formula:
    """The grammar has no max, which is (a + b + |a - b|)/2."""
    sizes = dict.fromkeys(map(_abs, formulas))
    return reduce(lambda a, b: (a + b + _abs(a - b)) / 2, sizes)


def _abs(formula: Formula) -> Formula:
    return Call("abs", formula)


def _real(x: Formula) -> Formula:
    """With no stationary point any section will do, as none exceeds the largest."""
    x = map_children(x, _real)
    return Call("sqrt", _abs(x.argument)) if isinstance(x, Call) and x.function == "sqrt" else x
