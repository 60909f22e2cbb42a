"""Reads a problem's parameters, and checks every formula against their dimensions."""

import re
from collections.abc import Collection, Iterator, Mapping

from grader.bank.files.problem import Parameter
from grader.bank.files.ranges import ValueRange, parse_range
from grader.bank.files.section_tables import read_rows
from grader.bank.files.text_template import FLAGS, HANDED_WORDS
from grader.course.assignment import SYSTEMS
from grader.documents import NOTHING, Entry, Fields
from grader.errors import InputError, listed, suggestion
from grader.expressions import dimensions as dim
from grader.expressions.conditions import Conditions, Inequality
from grader.expressions.dimensions import Dimension, MixedDimensionsError, dimension_of
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import ZERO, Formula, Pi, Symbol, symbols_in
from grader.expressions.units import parse_unit
from grader.mechanics.angles import has_degrees
from grader.mechanics.entries import read_rules, read_size, symbol_name
from grader.mechanics.givens import check_temperature_scales, with_defined_dimensions
from grader.mechanics.model import Structure
from grader.mechanics.sizes import dimension_faults, sizes_of

DIMENSIONS = {
    "length": dim.LENGTH, "area": dim.AREA, "force": dim.FORCE, "moment": dim.MOMENT,
    "force per length": dim.INTENSITY, "stiffness": dim.INTENSITY, "stress": dim.STRESS,
    "modulus": dim.STRESS, "section modulus": dim.LENGTH**3, "moment of inertia": dim.LENGTH**4,
    "rigidity": dim.RIGIDITY, "temperature": dim.TEMPERATURE, "expansion": dim.TEMPERATURE**-1,
    "weight per volume": dim.FORCE / dim.LENGTH**3, "ratio": dim.RATIO, "angle": dim.RATIO,
}  # fmt: skip

_NEARLY_SQUARE = 1.57

Parameters = Mapping[str, Parameter]
Dimensions = Mapping[str, Dimension]


def read_parameters(entry: Entry) -> dict[str, Parameter]:
    parameters: dict[str, Parameter] = {}
    for name, item in entry.mapping().items():
        if not isinstance(item.value, dict):
            item.fail(f"give {name} its ranges: {{si: 3 to 9 m by 0.25, us: 10 to 30 ft by 1}}.")
        _check_name(name, item)
        for parameter in _from_table(name, item) if "table" in item.value else [_plain(name, item)]:
            is_also_own = parameter.table and parameter.name in entry.mapping()
            if parameter.name in parameters or is_also_own:
                item.fail(f"{parameter.name} is given twice. Keep one.")
            parameters[parameter.name] = parameter
    if not parameters:
        entry.fail("a problem needs at least one parameter, or every student gets the same one.")
    return parameters


def _check_name(name: str, entry: Entry) -> None:
    if symbol_name(name, entry) in (*HANDED_WORDS, *FLAGS):
        entry.fail(f"'{name}' has its own meaning in a statement. Choose another symbol.")


def _plain(name: str, entry: Entry) -> Parameter:
    found = entry.fields(optional=(*SYSTEMS, "dimension", "symbolic"))
    ranges: dict[str, ValueRange] = {}
    for system in SYSTEMS:
        if system in found:
            if isinstance(found[system].value, list):
                found[system].fail(
                    "write several values as in '10 or 12 or 15 kN', with no brackets."
                )
            with found[system].blamed():
                ranges[system] = parse_range(found[system].text())
    dimension = _dimension(name, entry, ranges, found.get("dimension"))
    return Parameter(name, dimension, ranges, _choices(name, found.get("symbolic")), entry.place)


def _from_table(table: str, entry: Entry) -> Iterator[Parameter]:
    rows, gives = read_rows(entry), entry.mapping()["gives"].mapping()
    symbolic = entry.mapping().get("symbolic", NOTHING).fields(optional=gives)
    row_names = {system: row.names for system, row in rows.items()}
    for name, column in gives.items():
        _check_name(name, column)
        ranges = {system: row.columns[name] for system, row in rows.items()}
        dimension, choices = _dimension(name, entry, ranges), _choices(name, symbolic.get(name))
        yield Parameter(name, dimension, ranges, choices, entry.place, table, row_names)


def _choices(name: str, entry: Entry | None) -> tuple[Formula, ...]:
    return tuple(map(read_size, (entry or NOTHING).items())) or (Symbol(name),)


def _dimension(
    name: str, entry: Entry, ranges: Mapping[str, ValueRange], stated: Entry | None = None
) -> Dimension:
    if not ranges:
        entry.fail(f"{name} needs a range under 'si', 'us' or both, or set 'forms: [symbolic]'.")
    claims = {f"'{span.unit}'": parse_unit(span.unit).dimension for span in ranges.values()}
    if stated:
        claims["its 'dimension'"] = DIMENSIONS[stated.choice(DIMENSIONS)]
    if len(set(claims.values())) > 1:
        claimed = listed(f"{claim} is {dimension}" for claim, dimension in claims.items())
        entry.fail(f"{name} has more than one dimension: {claimed}. Correct the unit.")
    return next(iter(claims.values()))


def declared_dimensions(
    define: Entry, conditions: Conditions, parameters: Parameters
) -> Dimensions:
    """Of the parameters and the defined symbols."""
    defines = define.mapping()
    for name, formula in conditions.define:
        if name in parameters:
            defines[name].fail(f"{name} is both defined and a parameter. Keep one.")
        check_declared(formula, [*parameters, *defines], defines[name].place)
    own = {name: parameter.dimension for name, parameter in parameters.items()}
    for name, parameter in parameters.items():
        for choice in parameter.symbolic:
            check_alike(Symbol(name), choice, own, parameter.place)
    with define.blamed():
        return with_defined_dimensions(own, conditions)


def check_structure(
    structure: Structure, conditions: Conditions, parameters: Parameters, known: Dimensions
) -> None:
    for size in sizes_of(structure):
        check_declared(size.formula, ["x", *known], size.place)
    for size, fault in dimension_faults(structure, known):
        remedy = "Check the formula, and the parameters' units."
        if not size.symbols:
            remedy = "Use a symbol, and give its value under 'parameters', as in 'a: 2 m'."
        raise InputError(f"{fault} {remedy}", size.place)
    for name in sorted(structure.angle_symbols & parameters.keys()):
        if not all(span.unit for span in parameters[name].ranges.values()):
            message = f"{name} is a roller's angle, so its range needs a unit: 20 to 40 deg by 5."
            raise InputError(message, parameters[name].place)
        if any(map(has_degrees, parameters[name].symbolic)):
            message = f"the symbolic choices of {name} are in radians: write pi/6 for 30 degrees."
            raise InputError(message, parameters[name].place)
    geometry = structure.geometry(conditions)
    for name, parameter in parameters.items():
        if parameter.may_be_negative and name in geometry and name not in conditions.signed:
            raise InputError(
                f"{name} places a point, so its range must lie above zero.", parameter.place
            )


def with_acute_angles(
    structure: Structure, conditions: Conditions, parameters: Parameters
) -> Conditions:
    """An angle that places points is drawn acute if its ranges are, so answers may rely on that."""

    def is_acute(parameter: Parameter) -> bool:
        spans = parameter.ranges.values()
        others = [choice for choice in parameter.symbolic if choice != Symbol(parameter.name)]
        if symbols_in(*others) or any(span.unit in ("", "%") for span in spans):
            return False
        sizes = [
            *(end for span in spans for end in span.limits),
            *(evaluate(c, {}) for c in others),
        ]
        return all(0 < size < _NEARLY_SQUARE for size in sizes)

    placing = (parameters[name] for name in sorted(structure.geometry(conditions)))
    angles = [p.name for p in placing if p.dimension == dim.RATIO and is_acute(p)]
    return conditions.assuming(*(Inequality(Symbol(name), Pi() / 2) for name in angles))


def unused_parameters(found: Fields, parameters: Parameters) -> tuple[str, ...]:
    """Those that no key can depend on. A load among them was surely left out of the structure."""
    keys = ("structure", "curve", "define", "design", "parts")
    used = set(re.findall(r"\w+", str([found[key].plain() for key in keys if key in found])))
    unused = [p for p in parameters.values() if p.name not in used and not p.table]
    for parameter in unused:
        if parameter.dimension in (dim.FORCE, dim.MOMENT, dim.INTENSITY, dim.TEMPERATURE):
            raise InputError(
                f"the structure never uses {parameter.name}, so the key would ignore it. Put it in "
                "the structure, or remove it.",
                parameter.place,
            )
    return tuple(parameter.name for parameter in unused)


def check_declared(formula: Formula, names: Collection[str], place: str) -> None:
    for name in sorted(symbols_in(formula) - set(names)):
        hint = suggestion(name, names)
        if len(name) > 1 and set(name) <= set(names):
            hint = f"A product needs stars: {'*'.join(name)}."
        raise InputError(f"'{name}' is not declared. Add it under 'parameters'. {hint}", place)


def checked_dimension(formula: Formula, known: Dimensions, place: str) -> Dimension:
    check_declared(formula, known, place)
    try:
        return dimension_of(formula, known)
    except MixedDimensionsError as error:
        raise InputError(f"{error}.", place) from None


def check_alike(first: Formula, second: Formula, known: Dimensions, place: str) -> None:
    one, other = (checked_dimension(formula, known, place) for formula in (first, second))
    if one != other and ZERO not in (first, second):
        raise InputError(f"{to_text(first)} is {one}, but {to_text(second)} is {other}.", place)


def read_inequalities(entry: Entry, known: Dimensions) -> tuple[Inequality, ...]:
    found = []
    for item in entry.items():
        for rule in read_rules(item):
            check_alike(rule.smaller, rule.larger, known, item.place)
            found.append(rule)
    return tuple(found)


def systems_of(
    entry: Entry, structure: Structure, conditions: Conditions, parameters: Parameters
) -> tuple[str, ...]:
    """The systems of units in which every parameter has a range. A table may offer more."""
    ranged = [p for p in parameters.values() if not p.table] or [*parameters.values()]
    systems = tuple(system for system in SYSTEMS if any(system in p.ranges for p in ranged))
    for system in systems:
        for name, parameter in parameters.items():
            if system not in parameter.ranges:
                message = f"{name} has no '{system}' range, as others do. Add one."
                raise InputError(message, parameter.place)
        with entry.blamed():
            units = {name: p.ranges[system].unit for name, p in parameters.items()}
            check_temperature_scales(structure, conditions, units)
    return systems
