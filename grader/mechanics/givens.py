"""The `values` beside a structure: numbers with units, checked against what they stand for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.documents import Entry
from grader.errors import InputError, listed
from grader.expressions.conditions import Conditions
from grader.expressions.dimensions import RATIO, Dimension, MixedDimensionsError, dimension_of
from grader.expressions.printer import to_text
from grader.expressions.tree import Number, Power, children, symbols_in, walk
from grader.expressions.units import parse_quantity, parse_unit, split_quantity
from grader.mechanics.entries import symbol_name
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.loads import Gradient
from grader.mechanics.model import Structure
from grader.mechanics.sizes import Size, dimension_faults


@dataclass(frozen=True)
class Givens:
    values: dict[str, Fraction]
    """In newtons, metres and kelvins, with the defined symbols that follow."""
    conditions: Conditions
    """With the symbols whose values are not positive counted as signed."""
    notes: tuple[str, ...]


def read_givens(entry: Entry, structure: Structure, conditions: Conditions) -> Givens:
    entries = {symbol_name(name, item): item for name, item in entry.mapping().items()}
    values, units = {}, {}
    geometry = structure.geometry(conditions)
    for name, value in entries.items():
        with value.blamed():
            try:
                values[name] = parse_quantity(value.text()).value
            except ArithmeticError as error:
                value.fail(f"the value of {name} has {error}.")
            units[name] = split_quantity(value.text())[1]
        if name in structure.angle_symbols and not units[name]:
            if name in symbols_in(*formulas_in(replace(structure, supports=()))):
                value.fail(f"{name} is an angle, so give its unit: {value.text()} deg, or rad.")
            values[name] *= parse_unit("deg").value
        if values[name] <= 0 and name in geometry and name not in conditions.signed:
            value.fail(f"{name} places a point, and must be positive unless listed under 'signed'.")
    with entry.blamed():
        complete = _with_definitions(values, conditions)
        check_temperature_scales(structure, conditions, units)
        # Plain numbers throughout are in any consistent units; among others they are ratios.
        known = {name: parse_unit(unit).dimension for name, unit in units.items()}
        has_units = any(dimension != RATIO for dimension in known.values())
        notes = _check_dimensions(structure, conditions, known) if has_units else []
    signed = conditions.signed | {name for name, size in values.items() if size <= 0}
    return Givens(complete, replace(conditions, signed=signed), tuple(notes))


def _with_definitions(
    values: Mapping[str, Fraction], conditions: Conditions
) -> dict[str, Fraction]:
    free = {name: value for name, value in values.items() if name not in conditions.definitions}
    try:
        complete = conditions.complete(free)
    except ArithmeticError as error:
        raise InputError(f"with these values a formula under 'define' has {error}.") from None
    for name in values.keys() - free.keys():
        if name not in complete or abs(complete[name] - values[name]) > abs(values[name]) / 1000:
            definition = conditions.definitions[name]
            raise InputError(
                f"{name} is defined as {to_text(definition)}, which does not give its value here. "
                f"Leave {name} out, and give {listed(sorted(symbols_in(definition)))}."
            )
    return complete


def with_defined_dimensions(
    known: Mapping[str, Dimension], conditions: Conditions
) -> dict[str, Dimension]:
    found = dict(known)
    for name, formula in conditions.definitions.items():
        if symbols_in(formula) <= known.keys():
            try:
                found[name] = dimension_of(formula, known)
            except MixedDimensionsError as error:
                raise InputError(f"in the definition of {name}, {error}.") from None
    return found


def _check_dimensions(
    structure: Structure, conditions: Conditions, known: Mapping[str, Dimension]
) -> list[str]:
    notes = []
    for size, fault in dimension_faults(structure, with_defined_dimensions(known, conditions)):
        if not _has_plain_number(size):
            raise InputError(f"{fault} Check the units under 'values'.", size.place)
        notes.append(f"{fault[0].upper()}{fault[1:]} Its plain numbers are taken to be in N and m.")
    return list(dict.fromkeys(notes))


def _has_plain_number(size: Size) -> bool:
    """A number outside an exponent may carry a unit that the author left unsaid: `B: 4`."""
    parents = (node for node in walk(size.formula) if not isinstance(node, Power))
    nodes = (size.formula, *(child for parent in parents for child in children(parent)))
    return any(isinstance(node, Number) for node in nodes)


def check_temperature_scales(
    structure: Structure, conditions: Conditions, units: Mapping[str, str]
) -> None:
    """Temperatures are converted as differences, which is right only within one scale."""
    for load in structure.loads_of(Gradient):
        names = sorted(symbols_in(*map(conditions.expand, (load.top, load.bottom))) & units.keys())
        scales = {units[n]: n for n in names if parse_unit(units[n]).dimension.temperature == 1}
        if len(scales) > 1:
            raise InputError(
                f"{listed(scales.values())} are on different temperature scales "
                f"({listed(scales)}). Give both faces on the same one."
            )
