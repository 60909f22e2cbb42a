"""Whether a draw is a structure that an engineer would accept, and linear theory describes."""

from collections.abc import Iterator
from functools import lru_cache

from grader.bank.files.problem import Limits
from grader.expressions.evaluation import FloatFunction, Values, float_function
from grader.expressions.tree import Call, Formula
from grader.mechanics.algebra.field import floats
from grader.mechanics.model import Segment
from grader.mechanics.results import pieces
from grader.mechanics.solution import Solution
from grader.mechanics.solver import not_engaged

_STEEL_MODULUS = 200 * 10**9

_Measure = tuple[str, str, FloatFunction]
"""The name of a limit, the member that it applies to, and the size there."""


def implausibility(solution: Solution, limits: Limits, values: Values) -> str:
    """The limit that the draw breaks, in words; empty if it breaks none."""
    if limits.engaged and (idle := not_engaged(solution.structure, solution.released)):
        return f"{idle[0]} is not engaged"
    point = floats(values)
    for limit, subject, measure in _measures(solution):
        if measure(point) > getattr(limits, limit):
            return f"the {limit} in {subject} is above {getattr(limits, limit):g}"
    return ""


def largest_sizes(solution: Solution, values: Values) -> dict[str, tuple[float, str]]:
    """For each limit, with the member that has it."""
    point = floats(values)
    sizes = sorted((measure(point), subject, n) for n, subject, measure in _measures(solution))
    return {limit: (size, subject) for size, subject, limit in sizes}


@lru_cache(maxsize=1024)
def _measures(solution: Solution) -> list[_Measure]:
    structure = solution.structure
    found = [item for segment in structure.segments for item in _on_segment(solution, segment)]
    for link in structure.links:
        if link.axial_rigidity is not None:
            force = solution.field.formula(solution.ratio(f"{link.name}.N"))
            strain = float_function(Call("abs", force / link.axial_rigidity))
            found.append(("strain", f"'{link.name}'", strain))
    return found


def _on_segment(solution: Solution, segment: Segment) -> Iterator[_Measure]:
    layout, name = solution.layout, segment.name
    [moment], [slope], [deflection] = (pieces(solution, n, (segment,)) for n in ("M", "slope", "v"))
    length = float_function(layout.field.formula(layout.length(layout.beam_of[name])))
    strains: list[FloatFunction] = []
    if segment.rigidity is not None:
        rigidity, fibre = float_function(segment.rigidity), _outer_fibre(segment, segment.rigidity)
        strains.append(lambda at: moment.estimate_largest(at) * fibre(at) / rigidity(at))
    if segment.axial_rigidity is not None:
        [force], axial = pieces(solution, "N", (segment,)), float_function(segment.axial_rigidity)
        strains.append(lambda at: force.estimate_largest(at) / axial(at))
    yield "strain", name, lambda at: sum([strain(at) for strain in strains])
    yield "slope", name, slope.estimate_largest
    yield "deflection", name, lambda at: deflection.estimate_largest(at) / length(at)


def _outer_fibre(segment: Segment, rigidity: Formula) -> FloatFunction:
    """Half the depth. With no section given, that of a rolled steel beam of the same rigidity."""
    section = segment.section
    if section.inertia and section.modulus:
        return float_function(section.inertia / section.modulus)
    inertia = float_function(rigidity / _STEEL_MODULUS)
    return lambda point: float((80 * inertia(point)) ** 0.25 / 2)
