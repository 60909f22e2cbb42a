"""Checks on the sizes in a structure: their signs, their dimensions, and the values given."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from typing_extensions import assert_never

from grader.errors import InputError
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension, MixedDimensionsError, dimension_of
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import decimal_text, to_text
from grader.expressions.tree import ZERO, Call, Formula, Pi, symbols_in, walk
from grader.mechanics.layout import Layout
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
    Load,
)
from grader.mechanics.model import Beam, Link, Point, Structure, Support


@dataclass(frozen=True)
class Size:
    """One formula of a structure, with what it must be."""

    name: str
    formula: Formula
    dimension: Dimension
    place: str
    must_be_positive: bool

    @cached_property
    def symbols(self) -> set[str]:
        return symbols_in(self.formula)


_Item = Point | Beam | Support | Link | Load
_POSITIVE, _ANY = True, False
_NEARLY_A_WALL = 1e-12
_WAVES = ("sin", "cos", "tan")


def sizes_of(structure: Structure) -> list[Size]:
    items: list[_Item] = [*structure.points, *structure.beams, *structure.supports]
    items += [*structure.links, *structure.loads]
    return [
        Size(name, formula, dimension, item.place, must_be_positive)
        for item in items
        for name, formula, dimension, must_be_positive in _rows(item)
        if formula is not None
    ]


def _rows(item: _Item) -> Iterator[tuple[str, Formula | None, Dimension, bool]]:
    match item:
        case Point():
            for coordinate in (item.x, item.y):
                yield f"the position of {item.name}", coordinate, dim.LENGTH, _ANY
        case Beam():
            for segment in item.segments:
                name, section = segment.name, segment.section
                yield f"EI of {name}", segment.rigidity, dim.RIGIDITY, _POSITIVE
                yield f"EA of {name}", segment.axial_rigidity, dim.FORCE, _POSITIVE
                yield f"I of {name}", section.inertia, dim.LENGTH**4, _POSITIVE
                yield f"the section modulus of {name}", section.modulus, dim.LENGTH**3, _POSITIVE
                yield f"the area of {name}", section.area, dim.AREA, _POSITIVE
        case Support():
            yield f"the settlement of {item.at}", item.settlement, dim.LENGTH, _ANY
            yield f"the gap at {item.at}", item.gap, dim.LENGTH, _ANY
            yield f"k of support {item.at}", item.k, dim.INTENSITY, _POSITIVE
            yield f"k_rotation of support {item.at}", item.k_rotation, dim.MOMENT, _POSITIVE
            yield f"the piston at {item.at}", item.piston, dim.LENGTH, _POSITIVE
            yield f"the angle of roller {item.at}", item.angle, dim.RATIO, _ANY
        case Link():
            yield f"EA of '{item.name}'", item.axial_rigidity, dim.FORCE, _POSITIVE
            yield f"k of '{item.name}'", item.k, dim.INTENSITY, _POSITIVE
            yield f"the gap of '{item.name}'", item.gap, dim.LENGTH, _ANY
            yield f"the area of '{item.name}'", item.area, dim.AREA, _POSITIVE
        case Force():
            yield f"the force at {item.at}", item.size, dim.FORCE, _ANY
        case Couple():
            yield f"the moment at {item.at}", item.size, dim.MOMENT, _ANY
        case Distributed():
            for size in (item.size, item.end_size):
                yield f"the load from {item.start} to {item.end}", size, dim.INTENSITY, _ANY
        case Gradient():
            yield "alpha", item.alpha, dim.TEMPERATURE**-1, _ANY
            yield "the depth of the gradient", item.depth, dim.LENGTH, _POSITIVE
            for face in (item.top, item.bottom):
                yield "a face temperature", face, dim.TEMPERATURE, _ANY
        case LinkTemperature():
            yield "alpha", item.alpha, dim.TEMPERATURE**-1, _ANY
            yield f"the temperature change of '{item.link}'", item.change, dim.TEMPERATURE, _ANY
        case BeamTemperature():
            yield "alpha", item.alpha, dim.TEMPERATURE**-1, _ANY
            name = f"the temperature change from {item.start} to {item.end}"
            yield name, item.change, dim.TEMPERATURE, _ANY
        case _:
            assert_never(item)


def check_signs(layout: Layout, sizes: Sequence[Size]) -> None:
    """Refuse a stiffness that cannot be positive, and a link that is tied to nothing."""
    structure = layout.structure
    for size in sizes:
        if size.must_be_positive:
            sign = layout.field.sign(layout.ratio(size.formula, size.place))
            if sign in (0, -1):
                raise _not_positive(size, "")
    _check_angles(layout, sizes, {})
    loaded = (point for load in structure.loads for point in load.points)
    held = structure.on_beams.union(structure.support, loaded)
    for link in structure.links:
        for end in link.ends:
            if structure.link_ends.count(end) == 1 and end not in held:
                raise InputError(
                    f"link '{link.name}' ends at {end}, where nothing holds it. Add a support "
                    f"such as '{end}: pin'.",
                    link.place,
                )


def check_values(layout: Layout, sizes: Sequence[Size], values: Values) -> None:
    """Refuse values that put points out of order, break an assumption or leave a size undefined."""
    if not values:
        return
    for size in sizes:
        if not size.symbols <= values.keys():
            continue
        try:
            value = evaluate(size.formula, values)
        except ArithmeticError as error:
            raise InputError(f"with these values {size.name} has {error}.", size.place) from None
        if size.must_be_positive and value <= 0:
            raise _not_positive(size, "with these values ")
    _check_angles(layout, sizes, values)
    layout.check_order(values)
    for rest in (s for s in layout.structure.supports if s.gap is not None and s.is_sloping):
        upward = layout.field.formula(layout.surface_normal(rest)[1])
        if symbols_in(upward) <= values.keys() and evaluate(upward, values) < _NEARLY_A_WALL:
            raise InputError(
                f"the rest at {rest.at} lies below its point, so its angle must be between -90 "
                "and 90 degrees.",
                rest.place,
            )
    for rule in layout.field.conditions.assume:
        if rule.is_broken_by(values):
            raise InputError(f"the values break the assumption {rule}.", layout.structure.place)


def _check_angles(layout: Layout, sizes: Sequence[Size], values: Values) -> None:
    """An angle of more than a full turn, with no pi in it, was surely meant in degrees."""
    for size in sizes:
        for wave in _waves(layout.field.conditions.expand(size.formula)):
            is_known = symbols_in(wave) <= values.keys()
            if is_known and abs(angle := evaluate(wave.argument, values)) > math.tau:
                degrees = decimal_text(angle, 4)
                raise InputError(
                    f"{to_text(wave)} takes its angle in radians. For {degrees} degrees write "
                    f"{wave.function}({degrees}*pi/180), or use a symbol whose value is "
                    f"{degrees} deg.",
                    size.place,
                )


@lru_cache(maxsize=4096)
def _waves(formula: Formula) -> list[Call]:
    waves = (n for n in walk(formula) if isinstance(n, Call) and n.function in _WAVES)
    return [wave for wave in waves if Pi() not in walk(wave)]


def _not_positive(size: Size, when: str) -> InputError:
    return InputError(f"{when}{size.name}, {to_text(size.formula)}, is not positive.", size.place)


def dimension_faults(
    structure: Structure, known: Mapping[str, Dimension]
) -> Iterator[tuple[Size, str]]:
    """Each size whose symbols all have known dimensions and that has the wrong one."""
    known = {**known, "x": dim.LENGTH}
    for size in sizes_of(structure):
        if size.formula == ZERO or not size.symbols <= known.keys():
            continue
        try:
            found = dimension_of(size.formula, known)
        except MixedDimensionsError as error:
            yield size, f"in {size.name}, {error}."
        else:
            if found != size.dimension:
                text = to_text(size.formula)
                yield size, f"{size.name} needs {size.dimension}, but {text} is {found}."
