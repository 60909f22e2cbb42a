"""The solution of the equations, with a diagnosis of mechanisms and undetermined forces."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from grader.errors import InputError, listed
from grader.mechanics.algebra.elimination import Elimination, Equation
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import EquationSystem, Unknown, one_way_unknown

Vector = dict[Unknown, Ratio]


class ImpossibleStateError(InputError):
    """With these connections engaged the structure is a mechanism, or its parts cannot fit."""


@dataclass(frozen=True)
class Unknowns:
    values: Vector
    """Those that are not zero."""
    degree: int
    """Of static indeterminacy."""
    notes: tuple[str, ...]
    undetermined: frozenset[Unknown]
    """Those whose values are only one possibility."""
    left_out: tuple[Unknown, ...]
    """The undetermined forces that are zero in `values`, which settles the others."""


def solve_unknowns(equations: EquationSystem, released: Collection[Unknown]) -> Unknowns:
    rows = equations.without(released)
    system = Elimination(equations.field, rows, rows.values())
    # A null vector is either a movement without strain or a set of forces without load.
    modes = [system.null_vector(free) for free in system.free if free.is_movement]
    self_stresses = [system.null_vector(free) for free in system.free if not free.is_movement]
    notes = [note for mode in modes if (note := _check_mode(equations, mode))]
    if not system.consistent:
        raise ImpossibleStateError(
            f"{_carriers(self_stresses)} cannot follow the settlement, gap or temperature change, "
            "as beams and supports are axially rigid. Give the beam an 'EA', free one end, or use "
            "a rod or a spring.",
            equations.structure.place,
        )
    values, undetermined, left_out = system.solution(), set[Unknown](), list[Unknown]()
    for group in _sharing_members(self_stresses):
        if not _settle_at_zero(equations, values, group):
            undetermined.update(*group)
            left_out += _leave_out(equations, values, group)
    for mode in () if equations.is_share else modes:
        undetermined.update(mode if _slides_unevenly(equations, values, mode) else ())
    movements = sum(unknown.is_movement for unknown in rows)
    independent_equilibrium = movements - len(modes)
    degree = len(rows) - movements - independent_equilibrium - len(self_stresses)
    return Unknowns(values, degree, tuple(notes), frozenset(undetermined), tuple(left_out))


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


def _slides_unevenly(equations: EquationSystem, values: Vector, mode: Vector) -> bool:
    """Whether a beam that is free to slide changes its length, so that not all of it stays put."""
    points = {unknown.name for unknown in mode}
    for name, member in equations.members.items():
        is_pulled = member.axial_load or values.get(Unknown("segment", name, "N"))
        is_strained = member.thermal_strain or (member.axial_flexibility and is_pulled)
        if is_strained and member.segment.start in points:
            return True
    return False


def _members(self_stresses: list[Vector]) -> list[Unknown]:
    return [*{u: None for stress in self_stresses for u in stress if u.kind == "segment"}]


def _each_with_its_own_member(self_stresses: list[Vector]) -> list[Vector]:
    """Combined anew, so that none runs on through a support into members that it can do without."""
    found = list(self_stresses)
    for number in range(len(found)):
        own = found[number]
        pivot = next((unknown for unknown in own if unknown.kind == "segment"), None)
        for index, other in enumerate(found):
            if pivot is not None and index != number and pivot in other:
                times, zero = other[pivot] / own[pivot], own[pivot].field.zero
                sizes = {u: other.get(u, zero) - own.get(u, zero) * times for u in other | own}
                found[index] = {
                    u: size for u, size in sizes.items() if not size.field.is_zero(size)
                }
    return found


def _sharing_members(self_stresses: list[Vector]) -> list[list[Vector]]:
    """In groups that have no member in common, so that a load on one leaves the others at zero."""
    groups: list[list[Vector]] = []
    for stress in _each_with_its_own_member(self_stresses):
        apart, joined = [], []
        for group in groups:
            if stress.keys().isdisjoint(_members(group)):
                apart.append(group)
            else:
                joined += group
        groups = [*apart, [*joined, stress]]
    return groups


def _amounts(
    equations: EquationSystem, values: Vector, group: list[Vector], zeros: Iterable[Unknown]
) -> Elimination[int]:
    """How much of each self-stress makes these forces zero."""
    field = equations.field
    forces = (Equation({unknown: field.one}, field.zero) for unknown in zeros)
    return Elimination(field, range(len(group)), (f.in_amounts(values, group) for f in forces))


def _add(values: Vector, group: list[Vector], amounts: Elimination[int]) -> None:
    for number, amount in amounts.solution().items():
        for unknown, size in group[number].items():
            values[unknown] = values.get(unknown, size.field.zero) + amount * size


def _settle_at_zero(equations: EquationSystem, values: Vector, group: list[Vector]) -> bool:
    """Leave members that are held at both ends without axial force, if that can be done.

    It is then the true solution whatever their axial stiffness. A share need not allow it: the same
    members are left without force in every share, and so in their sum.
    """
    held, place = _members(group), equations.structure.place
    if any(unknown.component != "N" for unknown in held):
        raise InputError(
            f"the bending moments in {_carriers(group)} are undetermined: it is rigid, and held "
            "in more ways than statics can share out. Give it an 'EI', or remove a support.",
            place,
        )
    amounts = _amounts(equations, values, group, held)
    is_loaded = not amounts.consistent or any(equations.members[u.name].axial_load for u in held)
    if amounts.free:
        raise InputError(
            f"how {_carriers([group[i] for i in amounts.free])} share their load is "
            "undetermined, as all are rigid. Remove one, or give a contact a stiffness 'k'.",
            place,
        )
    if is_loaded and not equations.is_share:
        return False
    _add(values, group, amounts)
    return True


def _leave_out(equations: EquationSystem, values: Vector, group: list[Vector]) -> list[Unknown]:
    """Take as zero a reaction for each self-stress: by custom the last, and a horizontal one."""
    structure, forces = equations.structure, {u: None for stress in group for u in stress}
    if any(one_way_unknown(connection) in forces for connection in structure.one_way):
        raise InputError(
            f"the axial force in {_carriers(group)} is undetermined, and so is whether a gap or a "
            "contact closes. Give the beam an 'EA', or free one end.",
            structure.place,
        )
    order = [unknown for unknown in reversed(equations.rows) if unknown in forces]
    order.sort(key=lambda unknown: (unknown.kind != "support", unknown.component != "Fx"))
    chosen: list[Unknown] = []
    for unknown in order:
        if len(_amounts(equations, {}, group, (*chosen, unknown)).free) < len(group) - len(chosen):
            chosen.append(unknown)
    _add(values, group, _amounts(equations, values, group, chosen))
    return chosen


def _carriers(self_stresses: list[Vector]) -> str:
    unknowns = [unknown for stress in self_stresses for unknown in stress]
    segments = sorted({unknown.name for unknown in unknowns if unknown.kind == "segment"})
    return listed(segments or sorted({f"{unknown.kind} {unknown.name}" for unknown in unknowns}))
