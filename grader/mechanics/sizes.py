"""Checks on the sizes in a structure: their signs, their dimensions, and the values given."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from typing_extensions import assert_never

from grader.errors import InputError
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension, MixedDimensionsError, dimension_of
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import ZERO, Formula, symbols_in
from grader.mechanics.layout import Layout
from grader.mechanics.loads import Couple, Distributed, Force, Gradient, LinkTemperature, Load
from grader.mechanics.model import Structure


@dataclass(frozen=True)
class Size:
    """One formula of a structure, with what it must be."""

    name: str
    formula: Formula
    dimension: Dimension
    place: str
    least_sign: int = -1


_Row = tuple[str, Formula | None, Dimension, int]


@lru_cache(maxsize=256)
def sizes_of(structure: Structure) -> list[Size]:
    return [
        Size(name, formula, dimension, place, least_sign)
        for place, rows in _rows(structure)
        for name, formula, dimension, least_sign in rows
        if formula is not None
    ]


def _rows(structure: Structure) -> Iterator[tuple[str, list[_Row]]]:
    for point in structure.points:
        name = f"the position of {point.name}"
        yield point.place, [(name, point.x, dim.LENGTH, -1), (name, point.y, dim.LENGTH, -1)]
    for beam in structure.beams:
        for segment in beam.segments:
            rows: list[_Row] = [(f"EI of {segment.name}", segment.rigidity, dim.RIGIDITY, 1)]
            if section := segment.section:
                rows += [
                    (f"I of {segment.name}", section.inertia, dim.LENGTH**4, 1),
                    (f"the section modulus of {segment.name}", section.modulus, dim.LENGTH**3, 1),
                    (f"the area of {segment.name}", section.area, dim.AREA, 1),
                ]
            yield beam.place, rows
    for support in structure.supports:
        rows = [
            (f"the settlement of {support.at}", support.settlement, dim.LENGTH, -1),
            (f"the gap at {support.at}", support.gap, dim.LENGTH, -1),
            (f"k of support {support.at}", support.k, dim.INTENSITY, 1),
            (f"k_rotation of support {support.at}", support.k_rotation, dim.MOMENT, 1),
        ]
        yield support.place, rows
    for link in structure.links:
        rows = [
            (f"EA of '{link.name}'", link.axial_rigidity, dim.FORCE, 1),
            (f"k of '{link.name}'", link.k, dim.INTENSITY, 1),
            (f"the gap of '{link.name}'", link.gap, dim.LENGTH, -1),
            (f"the area of '{link.name}'", link.area, dim.AREA, 1),
        ]
        yield link.place, rows
    for load in structure.loads:
        yield load.place, load_sizes(load)


def load_sizes(load: Load) -> list[_Row]:
    """The name, formula, dimension and least sign of each."""
    match load:
        case Force():
            return [(f"the force at {load.at}", load.size, dim.FORCE, -1)]
        case Couple():
            return [(f"the moment at {load.at}", load.size, dim.MOMENT, -1)]
        case Distributed():
            name = f"the load from {load.start} to {load.end}"
            return [(name, size, dim.INTENSITY, -1) for size in (load.size, load.end_size)]
        case Gradient():
            return [
                ("alpha", load.alpha, dim.TEMPERATURE**-1, -1),
                ("the depth of the gradient", load.depth, dim.LENGTH, 1),
                *(("a face temperature", t, dim.TEMPERATURE, -1) for t in (load.top, load.bottom)),
            ]
        case LinkTemperature():
            return [
                ("alpha", load.alpha, dim.TEMPERATURE**-1, -1),
                (f"the temperature change of '{load.link}'", load.change, dim.TEMPERATURE, -1),
            ]
    assert_never(load)


def check_signs(layout: Layout) -> None:
    """Refuse a stiffness that cannot be positive, and a link that is tied to nothing."""
    structure = layout.structure
    for size in sizes_of(structure):
        if size.least_sign > 0:
            sign = layout.field.sign(layout.ratio(size.formula, size.place))
            if sign is not None and sign <= 0:
                raise _not_positive(size, "")
    loaded = (force.at for force in structure.loads_of(Force))
    held = structure.on_beams.union(structure.support, loaded)
    for link in structure.links:
        for end in link.ends:
            if structure.link_ends.count(end) == 1 and end not in held:
                raise InputError(
                    f"link '{link.name}' ends at {end}, where nothing holds it. Add a support "
                    f"such as '{end}: pin'.",
                    link.place,
                )


def check_values(layout: Layout, values: Values) -> None:
    """Refuse values that put points out of order, break an assumption or leave a size undefined."""
    if not values:
        return
    structure = layout.structure
    for size, symbols in _sizes_and_symbols(layout):
        if not symbols <= values.keys():
            continue
        try:
            value = evaluate(size.formula, values)
        except ArithmeticError as error:
            raise InputError(f"with these values {size.name} has {error}.", size.place) from None
        if size.least_sign > 0 and value <= 0:
            raise _not_positive(size, "with these values ")
    layout.check_order(values)
    for rule in layout.field.conditions.assume:
        if symbols_in(rule.smaller, rule.larger) <= values.keys() and not rule.holds(values):
            raise InputError(f"the values break the assumption {rule}.", structure.place)


@lru_cache(maxsize=1024)
def _sizes_and_symbols(layout: Layout) -> list[tuple[Size, set[str]]]:
    return [(size, symbols_in(size.formula)) for size in sizes_of(layout.structure)]


def _not_positive(size: Size, when: str) -> InputError:
    return InputError(f"{when}{size.name}, {to_text(size.formula)}, is not positive.", size.place)


def dimension_faults(
    structure: Structure, known: Mapping[str, Dimension]
) -> Iterator[tuple[Size, str]]:
    """Each size whose symbols all have known dimensions and that has the wrong one."""
    known = {**known, "x": dim.LENGTH}
    for size in sizes_of(structure):
        if size.formula == ZERO or not symbols_in(size.formula) <= known.keys():
            continue
        try:
            found = dimension_of(size.formula, known)
        except MixedDimensionsError as error:
            yield size, f"in {size.name}, {error}."
        else:
            if found != size.dimension:
                text = to_text(size.formula)
                yield size, f"{size.name} needs {size.dimension}, but {text} is {found}."
