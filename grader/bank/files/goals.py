"""Reads the conditions of design problems, which name quantities: `A.Fy = C.Fy`."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from grader.bank.files.parameters import Dimensions, check_alike
from grader.documents import Entry
from grader.errors import listed, suggestion
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import ZERO, Formula
from grader.mechanics.design import Goal, Relation
from grader.mechanics.model import Structure
from grader.mechanics.quantity_ref import Nature, QuantityRef, parse_quantity_name
from grader.mechanics.solver import Solver
from grader.mechanics.transforms import replaced

# How each kind of condition is written, and the signs that it may have.
_FORMS: dict[str, tuple[str, list[set[str]]]] = {
    "such_that": ("an equation, such as C.v = 0", [{"="}]),
    "minimise": ("a quantity, such as M.largest", [set()]),
    "least_such_that": ("a limit, such as v.largest <= c", [{"<"}, {">"}]),
}

_QUANTITY = re.compile(r"(?<![\w.])(?:[^\W\d]\w*(?:-\w+)?(?:\.\w+)+|shortening\b)")


def read_design(
    entry: Entry, structure: Structure, known: Dimensions, parameters: Collection[str], mirror: bool
) -> tuple[Goal, ...]:
    goals = []
    for name, item in entry.mapping().items():
        if name not in parameters:
            item.fail(
                f"declare {name} under 'parameters', with the range in which it should come out. "
                f"{suggestion(name, parameters)}"
            )
        found = dict(item.fields(optional=(*_FORMS, "because")))
        reason = " ".join(found.pop("because").text().split()) if "because" in found else ""
        if len(found) != 1:
            item.fail(f"give {name} one condition: {listed(_FORMS, 'or')}.")
        [(kind, condition)] = found.items()
        goal = read_goal(name, kind, condition, structure, known, mirror)
        goals.append(replace(goal, reason=reason))
    return tuple(goals)


def read_goal(
    name: str, kind: str, entry: Entry, structure: Structure, known: Dimensions, mirror: bool
) -> Goal:
    entries = entry.items() if kind == "least_such_that" else [entry]
    relations = tuple(_relation(item, kind, structure, known) for item in entries)
    if not relations or not all(relation.quantities for relation in relations):
        entry.fail("a condition is about a quantity of the structure, such as C.v or M.largest.")
    for relation in relations:
        is_handed = any(a.wants_place or a.turns_in_a_mirror for _, a in relation.quantities)
        if mirror and relation.right != ZERO and is_handed:
            entry.fail("this condition changes in a mirror image. Remove 'mirror: true'.")
    return Goal(name, kind, relations)


def _relation(entry: Entry, kind: str, structure: Structure, known: Dimensions) -> Relation:
    quantities: dict[str, QuantityRef] = {}

    def stand_in(found: re.Match[str]) -> str:
        asked = parse_quantity_name(structure, found[0])
        if asked.nature is Nature.CURVE:
            entry.fail(f"{asked.key} varies along the beam. Name a point or an extreme.")
        name = re.sub(r"\W", "_", asked.key) + "_"
        quantities[name] = asked
        return name

    with entry.blamed():
        pieces = re.split(r"(<=?|>=?|=)", _QUANTITY.sub(stand_in, entry.text()))
        signs = {sign[0] for sign in pieces[1::2]}
        form, allowed = _FORMS[kind]
        if len(pieces) > 3 or signs not in allowed:
            entry.fail(f"'{kind}' takes {form}.")
        left, right = (*(parse_formula(piece.strip()) for piece in pieces[::2]), ZERO)[:2]
    dimensions = {name: asked.dimension for name, asked in quantities.items()}
    check_alike(left, right, {**known, **dimensions}, entry.place)
    sides = (right, left) if signs == {">"} else (left, right)
    return Relation(*sides, tuple(quantities.items()))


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
