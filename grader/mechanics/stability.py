"""The solution of the equations, with a diagnosis of mechanisms and undetermined forces."""

from collections.abc import Collection

from grader.errors import InputError, listed
from grader.mechanics.algebra.elimination import Elimination, Equation
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import EquationSystem, Unknown

Vector = dict[Unknown, Ratio]


class ImpossibleStateError(InputError):
    """With these connections engaged the structure is a mechanism, or its parts cannot fit."""


def solve_unknowns(
    equations: EquationSystem, released: Collection[Unknown]
) -> tuple[Vector, int, tuple[str, ...]]:
    """The unknowns that are not zero, the degree of indeterminacy, and notes for the author."""
    rows = equations.without(released)
    system = Elimination(equations.field, rows, rows.values())
    # A null vector is either a movement without strain or a set of forces without load.
    modes = [system.null_vector(free) for free in system.free if free.is_movement]
    self_stresses = [system.null_vector(free) for free in system.free if not free.is_movement]
    notes = [note for mode in modes if (note := _check_mode(equations, mode))]
    if not system.consistent:
        raise ImpossibleStateError(
            f"{_carriers(self_stresses)} cannot follow the settlement, gap or temperature change, "
            "as beams and supports are axially rigid. Free one end, or use a rod or a spring.",
            equations.structure.place,
        )
    values = system.solution()
    if self_stresses:
        values = _without_axial_force(equations, values, self_stresses)
    movements = sum(unknown.is_movement for unknown in rows)
    independent_equilibrium = movements - len(modes)
    degree = len(rows) - movements - independent_equilibrium - len(self_stresses)
    return values, degree, tuple(notes)


def _check_mode(equations: EquationSystem, mode: Vector) -> str:
    """Refuse any way of moving but an unloaded slide of beams along their own axes."""
    field, structure = equations.field, equations.structure
    loose, sliding = [], []
    for name, member in equations.members.items():
        segment = member.segment
        u, v = (mode.get(Unknown("point", segment.start, axis), field.zero) for axis in "uv")
        turns = equations.slope(segment.start, segment) in mode
        if turns or not field.is_zero(u * member.normal[0] + v * member.normal[1]):
            loose.append((name, turns))
        elif u or v:
            sliding.append(equations.layout.beam_of[name].name)
    if loose:
        how = "swing" if any(turns for _, turns in loose) else "move"
        raise ImpossibleStateError(
            f"the structure is a mechanism: {listed(name for name, _ in loose)} can {how} freely. "
            f"Add a support{' or remove a hinge' if structure.hinges else ''}.",
            structure.place,
        )
    work = sum((equations.rows[name].constant * size for name, size in mode.items()), field.zero)
    beams = listed(dict.fromkeys(sliding))
    if not field.is_zero(work):
        points = listed(dict.fromkeys(unknown.name for unknown in mode))
        what = f"beam {beams} can slide along its axis" if sliding else f"point {points} can move"
        raise ImpossibleStateError(
            f"the structure is a mechanism: {what}, and a load acts that way. "
            "Add a support that holds it, such as a pin.",
            structure.place,
        )
    return f"Nothing holds {beams} along its axis; it is taken not to slide." if sliding else ""


def _without_axial_force(
    equations: EquationSystem, values: Vector, self_stresses: list[Vector]
) -> Vector:
    """The solution in which members held at both ends carry no axial force.

    If there is one, it is the true solution whatever their axial stiffness. A share need not have
    one: the same members are left without force in every share, and so in their sum.
    """
    field, members = equations.field, equations.members
    held = dict.fromkeys(u for stress in self_stresses for u in stress if u.kind == "segment")
    forces = (Equation({unknown: field.one}, field.zero) for unknown in held)
    conditions = (force.in_amounts(values, self_stresses) for force in forces)
    amounts = Elimination(field, range(len(self_stresses)), conditions)
    is_loaded = not amounts.consistent or any(members[unknown.name].axial_load for unknown in held)
    if is_loaded and not equations.is_share:
        raise InputError(
            f"the axial force in {_carriers(self_stresses)} is undetermined: it is held at both "
            "ends, axially rigid, and loaded along its axis. Free one end, with a roller or a "
            "guided support for instance.",
            equations.structure.place,
        )
    if amounts.free:
        raise InputError(
            f"how {_carriers([self_stresses[i] for i in amounts.free])} share their load is "
            "undetermined, as all are rigid. Remove one, or give a contact a stiffness 'k'.",
            equations.structure.place,
        )
    for number, amount in amounts.solution().items():
        for unknown, size in self_stresses[number].items():
            values[unknown] = values.get(unknown, field.zero) + amount * size
    return values


def _carriers(self_stresses: list[Vector]) -> str:
    unknowns = [unknown for stress in self_stresses for unknown in stress]
    segments = sorted({unknown.name for unknown in unknowns if unknown.kind == "segment"})
    return listed(segments or sorted({f"{unknown.kind} {unknown.name}" for unknown in unknowns}))
