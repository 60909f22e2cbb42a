"""Equilibrium alone: any force in terms of a few that are taken as known."""

from collections.abc import Iterator, Mapping, Sequence

from typing_extensions import assert_never

from grader.mechanics.algebra.calculus import at
from grader.mechanics.algebra.elimination import Elimination, Equation
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown, force_unknown
from grader.mechanics.members import Member
from grader.mechanics.quantity_ref import QuantityKind as Kind
from grader.mechanics.quantity_ref import QuantityRef
from grader.mechanics.solver import Released, Solver

LinearForce = Equation[Unknown]
"""A reaction, link force, shear or moment, as a sum of unknowns and a constant."""


class Statics:
    def __init__(self, solver: Solver, released: Released) -> None:
        self.solver, self.field = solver, solver.field
        solution = solver.state(released)
        # A horizontal reaction that nothing causes is known to be zero without compatibility.
        horizontal = (unknown for unknown in solver.equations.rows if unknown.component == "Fx")
        idle = {unknown for unknown in horizontal if not solution.unknown(unknown)}
        rows = solver.equations.without(released | idle)
        self.rows = {unknown: row for unknown, row in rows.items() if unknown.is_movement}
        forces = [unknown for unknown in rows if not unknown.is_movement]
        system = Elimination(self.field, forces, self.rows.values())
        self._particular = system.solution()
        self._self_stresses = [system.null_vector(free) for free in system.free]

    def force(self, ref: QuantityRef) -> LinearForce | None:
        """None for a quantity that is not a force, or not linear in the forces."""
        field = self.field
        match ref.kind:
            case Kind.REACTION:
                support = self.solver.structure.support[ref.subject]
                if support.is_sloping and ref.component in ("Fx", "Fy"):
                    share = self.solver.layout.surface_normal(support)[ref.component == "Fy"]
                    return Equation({force_unknown(ref.subject, "R"): share}, field.zero)
                return Equation({force_unknown(ref.subject, ref.component): field.one}, field.zero)
            case Kind.LINK:
                scale = self.solver.equations.link_scale[ref.subject]
                area = self.solver.structure.link[ref.subject].area
                if ref.component == "stress" and area is not None:
                    scale /= self.solver.layout.ratio(area)
                return Equation({Unknown("link", ref.subject, "N"): scale}, field.zero)
            case Kind.SECTION | Kind.FUNCTION:
                return self._in_member(ref) if ref.component in ("N", "V", "M") else None
            case Kind.MOVEMENT | Kind.SHORTENING | Kind.DEGREE | Kind.SIZE:
                return None  # No force.
            case Kind.DIAGRAM | Kind.DRAWING | Kind.CONSTANT | Kind.EXTREME | Kind.INFLECTION:
                return None  # No fixed sum of forces.
        assert_never(ref.kind)

    def _in_member(self, ref: QuantityRef) -> LinearForce:
        member = self.solver.members[ref.segments[0].name]
        along = self.along(member, ref.component)
        if ref.kind is Kind.FUNCTION:
            return along
        x = member.end if member.segment.end == ref.subject else member.start
        coefficients = {unknown: at(size, x) for unknown, size in along.coefficients.items()}
        return Equation(coefficients, at(along.constant, x))

    def along(self, member: Member, component: str) -> LinearForce:
        """N, V or M as a function of x."""
        name = member.segment.name
        coefficients = {Unknown("segment", name, component): self.field.one}
        if component == "M":
            coefficients[Unknown("segment", name, "V")] = self.field.x - member.start
        return Equation(coefficients, getattr(member.loaded, component))

    def in_terms_of(
        self, target: LinearForce, known: Sequence[tuple[LinearForce, Ratio]]
    ) -> Ratio | None:
        """The target, if the known forces are independent and settle it."""
        general, count = (self._particular, self._self_stresses), len(self._self_stresses)
        misfits = (Equation(force.coefficients, force.constant - value) for force, value in known)
        amounts = Elimination(self.field, range(count), (m.in_amounts(*general) for m in misfits))
        if count - len(amounts.free) != len(known):
            return None
        wanted = target.in_amounts(*general)
        for free in amounts.free:
            if not self.field.is_zero(wanted.residual(amounts.null_vector(free), loaded=False)):
                return None
        return wanted.residual(amounts.solution())

    def working_toward(
        self, end: str, targets: Sequence[LinearForce], known: Mapping[Unknown, Ratio]
    ) -> list[Ratio] | None:
        """The targets from the known forces, whether or not these balance when `end` is reached."""
        rows = [
            Equation(
                {force: size for force, size in row.coefficients.items() if force not in known},
                row.residual(known),
            )
            for movement, row in self.rows.items()
            if movement.name != end
        ]
        forces = dict.fromkeys(force for row in rows for force in row.coefficients)
        system = Elimination(self.field, forces, rows)
        free = [system.null_vector(force) for force in system.free]
        changes = (target.residual(vector, loaded=False) for target in targets for vector in free)
        if not system.consistent or not all(map(self.field.is_zero, changes)):
            return None
        solution = system.solution()
        return [target.residual(solution) for target in targets]

    def balances(self) -> Iterator[LinearForce]:
        """For each body, the sums of forces in x and y, then of moments about each held point."""
        structure, one = self.solver.structure, self.field.one
        for body in structure.bodies:
            names = [name for name in structure.point if name in body]
            for component in "uv":
                yield self._work({(name, component): one for name in names})
            for centre in (name for name in names if name in structure.held):
                movement: dict[tuple[str, str], Ratio] = {}
                for name in names:
                    dx, dy = self.solver.layout.offset(centre, name)
                    movement |= {(name, "u"): -dy, (name, "v"): dx, (name, "slope"): one}
                yield self._work(movement)

    def _work(self, movement: Mapping[tuple[str, str], Ratio]) -> LinearForce:
        total = Equation[Unknown]({}, self.field.zero)
        for unknown, row in self.rows.items():
            if size := movement.get((unknown.name, unknown.component)):
                total.constant += row.constant * size
                for force, coefficient in row.coefficients.items():
                    total.add(force, coefficient * size)
        return total
