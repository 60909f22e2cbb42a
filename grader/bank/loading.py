"""Reads a problem file and checks all that can be checked without solving it."""

import re
from collections.abc import Mapping
from dataclasses import fields

from grader.bank.parameters import (
    check_declared,
    check_structure,
    declared_dimensions,
    read_inequalities,
    read_parameters,
    systems_of,
)
from grader.bank.problem import Limits, PartSpec, Problem
from grader.bank.statement import Text
from grader.course.assignment import FORMS, SYSTEMS
from grader.course.variant import SENSES
from grader.documents import NOTHING, Entry, parse_document
from grader.expressions.dimensions import Dimension
from grader.expressions.tree import Symbol
from grader.expressions.units import parse_unit
from grader.mechanics.model import Structure
from grader.mechanics.quantities import parse_quantity_name
from grader.mechanics.reading import read_conditions, read_structure, symbol_name

METHODS = ("superposition", "moment-equation", "load-equation")
DIFFICULTIES = (1, 2, 3)
MAX_PARTS = 30

_OPTIONAL = (
    "id", "family", "difficulty", "method", "define", "assume", "signed", "require", "limits",
    "redundants", "forms", "mirror", "crossing", "forbid",
)  # fmt: skip
_INTERNAL_FORCES = (("link", "N"), ("section", "M"))

Fields = Mapping[str, Entry]


def read_problem(text: str, source: str, problem_id: str, family: str) -> Problem:
    """`problem_id` and `family` are the names of the file and of its folder."""
    document = parse_document(text, source)
    found = document.fields(("title", "structure", "parameters", "statement", "parts"), _OPTIONAL)
    if "id" in found and found["id"].text() != problem_id:
        found["id"].fail(f"a problem's id is its file's name, '{problem_id}'. Remove this line.")
    structure, conditions = read_structure(found["structure"]), read_conditions(found)
    parameters = read_parameters(found["parameters"])
    dimensions = declared_dimensions(found.get("define", NOTHING), conditions, parameters)
    check_structure(structure, conditions, parameters, dimensions)
    read_inequalities(found.get("assume", NOTHING), dimensions)
    systems = systems_of(found["parameters"], structure, conditions, parameters)
    names = [*dimensions, *(each.table for each in parameters.values() if each.table)]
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
        require=read_inequalities(found.get("require", NOTHING), {**dimensions, **of_parts}),
        limits=_limits(found.get("limits", NOTHING)),
        statement=Text(found["statement"], names, handed=mirror),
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
        check_declared(Symbol(each.text()), dimensions, each.place)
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
