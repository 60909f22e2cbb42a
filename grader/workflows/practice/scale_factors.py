"""Whether one variant's answers, as they are or scaled by load and length, would do for another."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise

from typing_extensions import assert_never

from grader.bank.derived.variant_structure import structure_of
from grader.course.variant import Variant
from grader.expressions import dimensions as dim
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.tree import Formula
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
)
from grader.mechanics.model import Structure
from grader.mechanics.quantity_ref import QuantityKind
from grader.workflows.verify.key_checks import asked_by, key_value

Coefficients = Mapping[object, set[float]]
"""The magnitudes of a variant's answers, by what they were divided by."""


def have_one_in_common(first: Coefficients, second: Coefficients, tolerance: float) -> bool:
    return any(
        math.isclose(one, other, rel_tol=tolerance)
        for scale in first.keys() & second.keys()
        for one in first[scale]
        for other in second[scale]
    )


def coefficients_of(variant: Variant) -> Coefficients:
    """Each answer as it is, and over each natural scale: 3/8 for a force of 3qL/8."""
    givens, found = variant.givens(), defaultdict[object, set[float]](set)
    structure = structure_of(variant) if variant.structure else None
    scales = list(_scales(structure, givens)) if structure else []
    for part in variant.parts:
        asked = asked_by(structure, part) if structure else None
        if not part.value_key or part.in_terms_of:
            continue
        if asked and asked.kind is QuantityKind.FUNCTION:
            continue
        size = abs(float(key_value(part, givens)))
        found[part.id].add(size)
        for load, by_dimension, length in scales if asked else ():
            assert asked is not None
            if asked.wants_place:
                found["length"].add(size / length)
            elif asked.kind is not QuantityKind.DEGREE and asked.dimension in by_dimension:
                found[load, asked.dimension].add(size / by_dimension[asked.dimension])
    return found


def _scales(
    structure: Structure, givens: Values
) -> Iterator[tuple[str, dict[dim.Dimension, float], float]]:
    """For each load and each main length, the scale of each kind of answer."""

    def place(name: str) -> tuple[float, float]:
        point = structure.point[name]
        return float(evaluate(point.x, givens)), float(evaluate(point.y, givens))

    beam = structure.beams[0]
    held = [place(name) for name in beam.through if name in structure.support]
    whole = math.dist(place(beam.start), place(beam.end))
    # Where nothing bends, any rigidity serves to compare movements of the same load and length.
    rigidity = float(evaluate(structure.rigidities[0], givens)) if structure.rigidities else 1.0
    for length in {whole, *(math.dist(*span) for span in pairwise(held))}:
        for load, force in _forces(structure, givens, length, rigidity):
            slope = force * length**2 / rigidity
            sizes = force, force * length, slope, slope * length
            dimensions = dim.FORCE, dim.MOMENT, dim.RATIO, dim.LENGTH
            if force:
                yield load, dict(zip(dimensions, sizes, strict=True)), length


def _forces(
    structure: Structure, givens: Values, length: float, rigidity: float
) -> Iterator[tuple[str, float]]:
    """The kind of each load, and a force of its order."""

    def size(formula: Formula) -> float:
        along = ({**givens, "x": Fraction(length) * step / 2} for step in range(3))
        return max(abs(float(evaluate(formula, values))) for values in along)

    for load in structure.loads:
        match load:
            case Force():
                yield "force", size(load.size)
            case Couple():
                yield "couple", size(load.size) / length
            case Distributed():
                yield "distributed", max(map(size, formulas_in(load))) * length
            case Gradient():
                curvature = size(load.alpha * (load.bottom - load.top) / load.depth)
                yield "gradient", rigidity * curvature / length
            case BeamTemperature():
                yield "heating", rigidity * size(load.alpha * load.change) / length**2
            case LinkTemperature():
                pass  # Its force depends on the link as much as on the beam.
            case _:
                assert_never(load)
    for support in structure.supports:
        if support.settlement is not None:
            yield "settlement", rigidity * size(support.settlement) / length**3
