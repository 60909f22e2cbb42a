"""Reads a problem file and checks all that can be checked without solving it."""

import re
from collections.abc import Collection, Mapping
from dataclasses import fields

from grader.bank.problem import Limits, Parameter, PartSpec, Problem
from grader.bank.ranges import Range, parse_range
from grader.bank.statement import FLAGS, HANDED_WORDS, Text
from grader.course.assignment import FORMS, SYSTEMS
from grader.course.variant import SENSES
from grader.documents import NOTHING, Entry, parse_document
from grader.errors import InputError, listed, suggestion
from grader.expressions import dimensions as dim
from grader.expressions.conditions import Conditions, Inequality, parse_inequalities
from grader.expressions.dimensions import Dimension, MixedDimensionsError, dimension_of
from grader.expressions.printing import to_text
from grader.expressions.tree import ZERO, Formula, Symbol, symbols_in
from grader.expressions.units import parse_unit
from grader.mechanics.givens import check_temperature_scales, with_defined_dimensions
from grader.mechanics.model import Structure, formulas_in
from grader.mechanics.quantities import parse_quantity_name
from grader.mechanics.reading import read_conditions, read_size, read_structure, symbol_name
from grader.mechanics.sizes import dimension_faults, sizes_of

METHODS = ("superposition", "moment-equation", "load-equation")
DIFFICULTIES = (1, 2, 3)
MAX_PARTS = 30

_OPTIONAL = (
    "id", "family", "difficulty", "method", "define", "assume", "signed", "require", "limits",
    "redundants", "forms", "mirror", "crossing", "forbid",
)  # fmt: skip
_DIMENSIONS = {
    "length": dim.LENGTH, "area": dim.AREA, "force": dim.FORCE, "moment": dim.MOMENT,
    "force per length": dim.INTENSITY, "stiffness": dim.INTENSITY, "stress": dim.STRESS,
    "modulus": dim.STRESS, "section modulus": dim.LENGTH**3, "moment of inertia": dim.LENGTH**4,
    "rigidity": dim.RIGIDITY, "temperature": dim.TEMPERATURE, "expansion": dim.TEMPERATURE**-1,
    "weight per volume": dim.FORCE / dim.LENGTH**3, "ratio": dim.RATIO, "angle": dim.RATIO,
}  # fmt: skip

_INTERNAL_FORCES = (("link", "N"), ("section", "M"))

Fields = Mapping[str, Entry]


def read_problem(text: str, source: str, problem_id: str, family: str) -> Problem:
    """`problem_id` and `family` are the names of the file and of its folder."""
    document = parse_document(text, source)
    found = document.fields(("title", "structure", "parameters", "statement", "parts"), _OPTIONAL)
    if "id" in found and found["id"].text() != problem_id:
        found["id"].fail(f"a problem's id is its file's name, '{problem_id}'. Remove this line.")
    structure, conditions = read_structure(found["structure"]), read_conditions(found)
    parameters = {
        name: _parameter(name, each) for name, each in found["parameters"].mapping().items()
    }
    dimensions = _checked_dimensions(found, structure, conditions, parameters)
    systems = _systems(found["parameters"], structure, conditions, parameters)
    mirror = "mirror" in found and found["mirror"].flag()
    forms = _forms(found, FORMS[:2])
    parts = _parts(found, structure, dimensions, forms, mirror)
    of_parts = {part.id: parse_quantity_name(structure, part.quantity).dimension for part in parts}
    return Problem(
        id=problem_id,
        family=found["family"].text() if "family" in found else family,
        title=found["title"].text(),
        difficulty=found["difficulty"].whole_number(1, 3) if "difficulty" in found else 2,
        method=found["method"].choice(METHODS) if "method" in found else METHODS[0],
        redundants=_redundants(found.get("redundants", NOTHING), structure),
        structure=structure,
        conditions=conditions,
        parameters=parameters,
        dimensions=dimensions,
        require=_inequalities(found.get("require", NOTHING), dimensions | of_parts),
        limits=_limits(found.get("limits", NOTHING)),
        statement=Text(found["statement"], dimensions, handed=mirror),
        parts=parts,
        forms=forms,
        systems=systems,
        mirror=mirror,
        crossing="crossing" in found and found["crossing"].flag(),
        source=source,
        text=text,
    )


def _redundants(entry: Entry, structure: Structure) -> tuple[str, ...]:
    for each in entry.items():
        with each.blamed():
            asked = parse_quantity_name(structure, each.text())
        if asked.kind != "reaction" and (asked.kind, asked.component) not in _INTERNAL_FORCES:
            each.fail("a redundant is a force or moment such as B.Fy, A.M, rod.N or B.moment.")
    return tuple(each.text() for each in entry.items())


def _forms(found: Fields, default: tuple[str, ...]) -> tuple[str, ...]:
    chosen = tuple(each.choice(default) for each in found.get("forms", NOTHING).items())
    return chosen or default


def _parameter(name: str, entry: Entry) -> Parameter:
    if symbol_name(name, entry) in (*HANDED_WORDS, *FLAGS):
        entry.fail(f"'{name}' has its own meaning in a statement. Choose another symbol.")
    if not isinstance(entry.value, dict):
        entry.fail(f"give {name} its ranges: {{si: 3 to 9 m by 0.25, us: 10 to 30 ft by 1}}.")
    found = entry.fields(optional=(*SYSTEMS, "dimension", "symbolic"))
    ranges: dict[str, Range] = {}
    for system in SYSTEMS:
        if system in found:
            with found[system].blamed():
                ranges[system] = parse_range(found[system].text())
    if not ranges:
        entry.fail(f"{name} needs a range under 'si', 'us' or both.")
    claims = {f"'{each.unit}'": parse_unit(each.unit).dimension for each in ranges.values()}
    if "dimension" in found:
        claims["its 'dimension'"] = _DIMENSIONS[found["dimension"].choice(_DIMENSIONS)]
    if len(set(claims.values())) > 1:
        told = listed(f"{claim} is {dimension}" for claim, dimension in claims.items())
        entry.fail(f"{name} has more than one dimension: {told}. Correct the unit.")
    symbolic = tuple(map(read_size, found.get("symbolic", NOTHING).items()))
    return Parameter(name, next(iter(claims.values())), ranges, symbolic or (Symbol(name),))


def _checked_dimensions(
    found: Fields, structure: Structure, conditions: Conditions, parameters: Mapping[str, Parameter]
) -> dict[str, Dimension]:
    entries, defines = found["parameters"].mapping(), found.get("define", NOTHING).mapping()
    names = [*parameters, *defines]
    for name in parameters.keys() & defines.keys():
        defines[name].fail(f"{name} is both defined and a parameter. Keep one.")
    for size in sizes_of(structure):
        _check_declared(size.formula, ["x", *names], size.place)
    for name, formula in conditions.define:
        _check_declared(formula, names, defines[name].place)
    with found.get("define", NOTHING).blamed():
        known = with_defined_dimensions(
            {p.name: p.dimension for p in parameters.values()}, conditions
        )
    for size, fault in dimension_faults(structure, known):
        raise InputError(f"{fault} Check the formula, and the parameters' units.", size.place)
    _inequalities(found.get("assume", NOTHING), known)
    geometry = symbols_in(*map(conditions.expand, formulas_in(structure.points)))
    for name, parameter in parameters.items():
        for choice in parameter.symbolic:
            _check_alike(Symbol(name), choice, {p: known[p] for p in parameters}, entries[name])
        lowest = min(min(each.amounts) for each in parameter.ranges.values())
        if lowest <= 0 and name in geometry and name not in conditions.signed:
            entries[name].fail(f"{name} places a point, so its range must lie above zero.")
    return known


def _check_declared(formula: Formula, names: Collection[str], place: str) -> None:
    for name in sorted(symbols_in(formula) - set(names)):
        hint = suggestion(name, names)
        if len(name) > 1 and set(name) <= set(names):
            hint = f"A product needs stars: {'*'.join(name)}."
        raise InputError(f"'{name}' is not declared. Add it under 'parameters'. {hint}", place)


def _check_alike(
    first: Formula, second: Formula, known: Mapping[str, Dimension], entry: Entry
) -> None:
    _check_declared(first + second, known, entry.place)
    try:
        one, other = dimension_of(first, known), dimension_of(second, known)
    except MixedDimensionsError as error:
        entry.fail(f"{error}.")
    if one != other and ZERO not in (first, second):
        entry.fail(f"{to_text(first)} is {one}, but {to_text(second)} is {other}.")


def _inequalities(entry: Entry, known: Mapping[str, Dimension]) -> tuple[Inequality, ...]:
    found = []
    for each in entry.items():
        with each.blamed():
            for rule in parse_inequalities(each.text()):
                _check_alike(rule.smaller, rule.larger, known, each)
                found.append(rule)
    return tuple(found)


def _systems(
    entry: Entry, structure: Structure, conditions: Conditions, parameters: Mapping[str, Parameter]
) -> tuple[str, ...]:
    if not parameters:
        entry.fail("a problem needs at least one parameter, or every student gets the same one.")
    systems = tuple(s for s in SYSTEMS if any(s in each.ranges for each in parameters.values()))
    for system in systems:
        for name, parameter in parameters.items():
            if system not in parameter.ranges:
                entry.mapping()[name].fail(
                    f"{name} has no '{system}' range, as others do. Add one."
                )
        with entry.blamed():
            units = {name: each.ranges[system].unit for name, each in parameters.items()}
            check_temperature_scales(structure, conditions, units)
    return systems


def _limits(entry: Entry) -> Limits:
    found = entry.fields(optional=[each.name for each in fields(Limits)])
    engaged = "engaged" not in found or found["engaged"].flag()
    sizes = {key: float(each.number(0, 1)) for key, each in found.items() if key != "engaged"}
    return Limits(engaged=engaged, **sizes)


def _parts(
    found: Fields,
    structure: Structure,
    dimensions: Mapping[str, Dimension],
    forms: tuple[str, ...],
    mirror: bool,
) -> tuple[PartSpec, ...]:
    entries = found["parts"].mapping()
    if not 1 <= len(entries) <= MAX_PARTS:
        found["parts"].fail(f"give 1 to {MAX_PARTS} parts, such as 'R_B: {{quantity: B.Fy}}'.")
    seen: set[str] = set()
    for name, entry in entries.items():
        if (
            not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name)
            or symbol_name(name, entry) in dimensions
        ):
            entry.fail(f"'{name}' cannot name a part. Use a symbol that is no parameter, like R_B.")
        if name.lower() in seen:
            entry.fail(f"part '{name}' differs from another only by letter case. Rename one.")
        seen.add(name.lower())
    forbid = found.get("forbid", NOTHING).items()
    parts = tuple(
        _part(name, entry, structure, dimensions, forms, forbid, mirror)
        for name, entry in entries.items()
    )
    for form in forms:
        if not any(form in part.forms for part in parts):
            found["parts"].fail(f"no part is asked in {form} form. Set the problem's 'forms'.")
    return parts


def _part(
    name: str,
    entry: Entry,
    structure: Structure,
    dimensions: Mapping[str, Dimension],
    forms: tuple[str, ...],
    forbid: list[Entry],
    mirror: bool,
) -> PartSpec:
    found = {"quantity": entry}
    if isinstance(entry.value, dict):
        found = entry.fields(
            ("quantity",), ("positive", "ask", "weight", "forms", "unit", "forbid")
        )
    with found["quantity"].blamed():
        asked = parse_quantity_name(structure, found["quantity"].text())
    forbid = forbid + found.get("forbid", NOTHING).items()
    for each in forbid:
        _check_declared(Symbol(each.text()), dimensions, each.place)
    units = {}
    for system, each in found.get("unit", NOTHING).fields(optional=SYSTEMS).items():
        with each.blamed():
            units[system] = each.text()
            if parse_unit(units[system]).dimension != asked.dimension:
                each.fail(f"{name} is {asked.dimension}, which '{units[system]}' does not measure.")
    part_forms = _forms(found, forms)
    if asked.kind == "function":
        if "symbolic" not in part_forms or ("forms" in found and "numeric" in part_forms):
            entry.fail(f"{asked.key} is a function of x, so it is asked in symbolic form only.")
        part_forms = ("symbolic",)
    weight = float(found["weight"].number(0, 1000)) if "weight" in found else 1
    if not weight:
        found["weight"].fail("a part's weight must be more than zero.")
    return PartSpec(
        id=name,
        quantity=asked.key,
        positive=found["positive"].choice(SENSES) if "positive" in found else None,
        ask=Text(found["ask"], dimensions, handed=mirror) if "ask" in found else None,
        weight=weight,
        forms=part_forms,
        units=units,
        forbid=tuple(each.text() for each in forbid),
        place=entry.place,
    )
