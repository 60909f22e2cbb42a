"""Whether a draw is a structure that an engineer would accept, and linear theory describes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from grader.bank.files.problem import Limits
from grader.expressions.evaluation import FloatFunction, Values, float_function
from grader.mechanics.algebra.field import floats
from grader.mechanics.equations import one_way_unknown
from grader.mechanics.model import Segment
from grader.mechanics.results import pieces
from grader.mechanics.solution import Solution
from grader.mechanics.solver import connection_name

_STEEL_MODULUS = 200 * 10**9


def implausibility(solution: Solution, limits: Limits, values: Values) -> str:
    """What is wrong with the draw, or nothing."""
    if limits.engaged:
        for connection in solution.structure.one_way:
            if one_way_unknown(connection) in solution.released:
                return f"{connection_name(connection)} is not engaged"
    point = floats(values)
    for gauge in _gauges(solution):
        if gauge.reading(point) > getattr(limits, gauge.limit):
            return f"the {gauge.limit} in {gauge.subject} is above {getattr(limits, gauge.limit):g}"
    return ""


@dataclass(frozen=True)
class _LimitCheck:
    limit: str
    subject: str
    reading: FloatFunction


@lru_cache(maxsize=1024)
def _gauges(solution: Solution) -> list[_LimitCheck]:
    gauges = [
        gauge for segment in solution.structure.segments for gauge in _on_segment(solution, segment)
    ]
    for link in solution.structure.links:
        if link.axial_rigidity is not None:
            force = solution.field.formula(solution.ratio(f"{link.name}.N"))
            strain = float_function(force / link.axial_rigidity)
            gauges.append(_LimitCheck("strain", f"'{link.name}'", _magnitude(strain)))
    return gauges


def _on_segment(solution: Solution, segment: Segment) -> Iterator[_LimitCheck]:
    layout = solution.layout
    [moment], [slope], [deflection] = (pieces(solution, n, (segment,)) for n in ("M", "slope", "v"))
    rigidity, fibre = float_function(segment.rigidity), _outer_fibre(segment)
    last = layout.beam_of[segment.name].through[-1]
    length = float_function(layout.field.formula(layout.axis(segment).distance[last]))
    yield _LimitCheck(
        "strain", segment.name, lambda at: moment.estimate_largest(at) * fibre(at) / rigidity(at)
    )
    yield _LimitCheck("slope", segment.name, lambda at: slope.estimate_largest(at))
    yield _LimitCheck(
        "deflection", segment.name, lambda at: deflection.estimate_largest(at) / length(at)
    )


def _magnitude(function: FloatFunction) -> FloatFunction:
    return lambda point: abs(function(point))


def _outer_fibre(segment: Segment) -> FloatFunction:
    """Half the depth. With no section given, that of a rolled steel beam of the same rigidity."""
    section = segment.section
    if section and section.inertia is not None and section.modulus is not None:
        return float_function(section.inertia / section.modulus)
    inertia = float_function(segment.rigidity / _STEEL_MODULUS)
    return lambda point: float((80 * inertia(point)) ** 0.25 / 2)
