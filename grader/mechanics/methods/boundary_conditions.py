"""The boundary and continuity conditions of one straight beam."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.context import BeamRegion, MethodContext, Restraint
from grader.mechanics.methods.free_bodies import FreeBodies
from grader.mechanics.methods.linear import Linear, term, total
from grader.mechanics.methods.symbols import Curve, QuantitySymbol

_FORCE_OF = {"v": "V", "slope": "M"}


@dataclass(frozen=True)
class Constraint:
    """At `point`, `curve` must equal `value`."""

    kind: Literal["held", "elastic", "continuous", "balanced", "hinged"]
    point: str
    curve: Curve
    value: Linear
    forces: tuple[QuantitySymbol, ...] = ()
    """Of the springs and links that an elastic constraint is about."""


@dataclass(frozen=True)
class _RestraintLaw:
    """A restraint's law: the movement is `offset`, plus `flexibility` times its force."""

    force: QuantitySymbol
    offset: Ratio
    flexibility: Ratio

    def force_at(self, movement: Linear) -> Linear:
        return (movement - term(self.offset)) * self.flexibility.reciprocal()


def can_integrate(context: MethodContext) -> bool:
    """For one flexible beam that stays put along its axis, with links only to fixed anchors."""
    structure, solution = context.structure, context.solution
    if any(m.segment.rigid or m.changes_length for m in context.solver.members.values()):
        return False
    free_ends = ({*link.ends} - structure.on_beams for link in structure.links)
    if len(structure.beams) > 1 or any(len(e) != 1 or e - structure.anchors for e in free_ends):
        return False
    first, (tx, ty) = structure.beams[0].through[0], context.regions[0].first.direction
    return context.field.is_zero(
        solution.ratio(f"{first}.u") * tx + solution.ratio(f"{first}.v") * ty
    )


class Joint:
    """An end of the beam, or a point at which two regions meet."""

    def __init__(
        self, bodies: FreeBodies, before: BeamRegion | None, after: BeamRegion | None
    ) -> None:
        self.context, self.bodies = bodies.context, bodies
        self.before, self.after = before, after
        self.sides = [region for region in (before, after) if region]
        self.point = before.ends[1] if before else self.sides[0].ends[0]
        self.x = self.context.x_of(self.sides[0].first.segment, self.point)
        self.is_hinge = len(self.sides) > 1 and self.point in self.context.structure.hinges

    def curve(self, region: BeamRegion, component: str) -> Curve:
        return self.context.curve(region.first.segment, component, self.context.present(self.x))

    def constraints(self, *, of_forces: bool) -> Iterator[Constraint]:
        """With `of_forces`, no reaction is named, and shear and moment have conditions too."""
        for component in ("v", "slope"):
            if component == "v" or not self.is_hinge:
                yield from self._constraints(component, of_forces=of_forces)
            elif of_forces:
                for side in self.sides:
                    yield Constraint("hinged", self.point, self.curve(side, "M"), Linear({}))

    def reactions(self) -> Iterator[tuple[QuantitySymbol, Linear]]:
        """Those that follow from the jump in shear or moment here."""
        for component in ("v", "slope"):
            if len(laws := self._laws(component)) == 1:
                yield laws[0].force, self._balance(component).solved_for(laws[0].force)

    def _constraints(self, component: str, *, of_forces: bool) -> Iterator[Constraint]:
        point, one, laws = self.point, self.context.field.one, self._laws(component)
        first, *others = (self.curve(side, component) for side in self.sides)
        rigid = next((law for law in laws if not law.flexibility), None)
        if rigid:
            for curve in (first, *others):
                yield Constraint("held", point, curve, term(rigid.offset))
        elif others:
            yield Constraint("continuous", point, first, term(one, others[0]))
        elastic = [law for law in laws if law.flexibility]
        if not of_forces:
            for spring in elastic:
                movement = term(spring.flexibility, spring.force) + term(spring.offset)
                yield Constraint("elastic", point, first, movement, (spring.force,))
        elif not rigid:
            forces = {law.force: law.force_at(term(one, first)) for law in elastic}
            force = self.curve(self.sides[-1], _FORCE_OF[component])
            value = self._balance(component).put(dict(forces.items())).solved_for(force)
            yield Constraint("elastic" if forces else "balanced", point, force, value, (*forces,))

    def _balance(self, component: str) -> Linear:
        """The forces across the beam, or the couples, on the point. They add up to zero."""
        actions = [a for a in self.bodies.actions if a.point == self.point and not a.member]
        if component == "v":
            applied, sign = self.bodies.along(actions, self.sides[0].first.normal), 1
        else:
            applied, sign = total((action.key, action.couple) for action in actions), -1
        inner = (
            (self.curve(region, _FORCE_OF[component]), self.context.field.number(way))
            for region, way in ((self.after, -sign), (self.before, sign))
            if region
        )
        return (total(inner) + applied).put({})

    def _laws(self, component: str) -> list[_RestraintLaw]:
        laws = (self._law(restraint, component) for restraint in self.context.restraints.values())
        return [law for law in laws if law]

    def _law(self, restraint: Restraint, component: str) -> _RestraintLaw | None:
        context, field = self.context, self.context.field
        row = context.solver.equations.rows[restraint.unknown]
        nx, ny = self.sides[0].first.normal
        along = {"u": nx, "v": ny} if component == "v" else {"slope": field.one}
        across, constant = field.zero, row.constant
        for movement, size in row.coefficients.items():
            if movement.is_movement and movement.name == self.point:
                across += size * along.get(movement.component, field.zero)
            elif movement.is_movement:  # An anchor, which moves only if it settles.
                constant += size * context.solution.unknown(movement)
        if field.is_zero(across):
            return None
        flexibility = row.coefficients.get(restraint.unknown, field.zero) * restraint.scale
        return _RestraintLaw(restraint.symbol, -constant / across, -flexibility / across)


def joints_of(bodies: FreeBodies) -> list[Joint]:
    regions = bodies.context.regions
    pairs = zip((None, *regions), (*regions, None), strict=True)
    return [Joint(bodies, before, after) for before, after in pairs]
