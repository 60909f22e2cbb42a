"""Reads the conditions of design problems, which name quantities: `A.Fy = C.Fy`."""

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from grader.bank.files.parameters import Dimensions, Parameters, check_alike
from grader.bank.files.problem import Parameter
from grader.bank.files.result_formulas import with_stand_ins
from grader.bank.files.section_tables import row_weights, weight_columns
from grader.documents import Entry
from grader.errors import listed, suggestion
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import ZERO, Formula
from grader.expressions.units import parse_quantity
from grader.mechanics.design import LIGHTEST, WITHIN_LIMITS, Goal, Relation
from grader.mechanics.model import Structure
from grader.mechanics.solver import Solver
from grader.mechanics.transforms import replaced

# How each kind of condition is written, and the signs that it may have.
_FORMS: dict[str, tuple[str, list[set[str]]]] = {
    "such_that": ("an equation, such as C.v = 0", [{"="}]),
    "minimise": ("a quantity, such as M.largest", [set()]),
    **{kind: ("a limit, such as v.largest <= c", [{"<"}, {">"}]) for kind in WITHIN_LIMITS},
}
_ROUNDINGS = ("round_up", "round_down")


def read_design(
    entry: Entry,
    structure: Structure,
    known: Dimensions,
    parameters: Parameters,
    declared: Entry,
    mirror: bool,
    version: int,
) -> tuple[Goal, ...]:
    """`declared` is the entry of the parameters."""
    goals, tables = [], {parameter.table for parameter in parameters.values()} - {""}
    for name, item in entry.mapping().items():
        if name not in parameters and name not in tables:
            item.fail(
                f"declare {name} under 'parameters', with the range in which it should come out. "
                f"{suggestion(name, [*parameters, *tables])}"
            )
        kinds = [kind for kind in _FORMS if (kind == LIGHTEST) == (name in tables)]
        found = dict(item.fields(optional=(*_FORMS, "because", *_ROUNDINGS, "by")))
        for key in sorted(
            found.keys() - {*kinds, "because", *(["by"] if name in tables else _ROUNDINGS)}
        ):
            what = "a table" if name in tables else "one size, and no table"
            found[key].fail(f"'{key}' does not go with {name}, which is {what}.")
        reason = " ".join(found.pop("because").text().split()) if "because" in found else ""
        steps = {key: found.pop(key) for key in _ROUNDINGS if key in found}
        weight = found.pop("by", None)
        if len(found) != 1:
            item.fail(f"give {name} one condition: {listed(kinds, 'or')}.")
        [(kind, condition)] = found.items()
        goal = read_goal(name, kind, condition, structure, known, mirror)
        goal = replace(goal, reason=reason, searches=version > 1)
        step = steps.pop(f"round_{goal.rounding}", None)
        for key, other in steps.items():
            other.fail(f"'{key}' does not go with '{kind}'. Use 'round_{goal.rounding}'.")
        if name in tables:
            if len(entry.mapping()) > 1:
                item.fail("a row of a table is the only unknown of its design.")
            columns = tuple(own.name for own in parameters.values() if own.table == name)
            table = declared.mapping()[name]
            named = weight_columns(table) if version > 3 and not weight else []
            if len(named) > 1:
                item.fail(f"say under 'by' whether {listed(named, 'or')} makes a row lighter.")
            weights = row_weights(table, weight or replace(item, value=(*named, "A")[0]))
            goal = replace(
                goal,
                columns=columns,
                weights=tuple((s, tuple(map(Fraction, w.amounts))) for s, w in weights.items()),
            )
        goals.append(replace(goal, steps=_steps(parameters[name], step)) if step else goal)
    return tuple(goals)


def _steps(parameter: Parameter, entry: Entry) -> tuple[tuple[str, str], ...]:
    """By system of units. One step alone serves a problem that has one system."""
    systems = tuple(parameter.ranges)
    if not isinstance(entry.value, dict) and len(systems) > 1:
        entry.fail("give a step for each system of units, as in {si: 10 mm, us: 0.5 in}.")
    found = entry.fields(systems) if isinstance(entry.value, dict) else {systems[0]: entry}
    for item in found.values():
        with item.blamed():
            step = parse_quantity(item.text())
        if step.dimension != parameter.dimension or step.value <= 0:
            item.fail(f"the step of {parameter.name} must be a positive {parameter.dimension}.")
    return tuple((system, item.text()) for system, item in found.items())


def read_goal(
    name: str, kind: str, entry: Entry, structure: Structure, known: Dimensions, mirror: bool
) -> Goal:
    entries = entry.items() if kind in WITHIN_LIMITS else [entry]
    relations = tuple(_relation(item, kind, structure, known) for item in entries)
    if not relations or not all(relation.quantities for relation in relations):
        entry.fail("a condition is about a quantity of the structure, such as C.v or M.largest.")
    for relation in relations:
        is_handed = any(a.wants_place or a.turns_in_a_mirror for _, a in relation.quantities)
        if mirror and relation.right != ZERO and is_handed:
            entry.fail("this condition changes in a mirror image. Remove 'mirror: true'.")
    return Goal(name, kind, relations)


def _relation(entry: Entry, kind: str, structure: Structure, known: Dimensions) -> Relation:
    with entry.blamed():
        text, quantities = with_stand_ins(entry.text(), structure)
        pieces = re.split(r"(<=?|>=?|=)", text)
        signs = {sign[0] for sign in pieces[1::2]}
        form, allowed = _FORMS[kind]
        if len(pieces) > 3 or signs not in allowed:
            entry.fail(f"'{kind}' takes {form}.")
        left, right = (*(parse_formula(piece.strip()) for piece in pieces[::2]), ZERO)[:2]
    dimensions = {name: asked.dimension for name, asked in quantities}
    check_alike(left, right, {**known, **dimensions}, entry.place)
    sides = (right, left) if signs == {">"} else (left, right)
    return Relation(*sides, quantities)


def rewritten(goal: Goal, solver: Solver, images: Mapping[str, Formula]) -> Goal:
    """The goal for a structure whose symbols have been replaced."""
    relations = (
        Relation(
            replaced(relation.left, images),
            replaced(relation.right, images),
            tuple((name, solver.quantity(asked.key)) for name, asked in relation.quantities),
        )
        for relation in goal.relations
    )
    return replace(goal, relations=tuple(relations))
