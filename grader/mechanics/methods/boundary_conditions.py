"""The boundary and continuity conditions of one straight beam."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.context import BeamRegion, MethodContext, Restraint
from grader.mechanics.methods.free_bodies import FreeBodies
from grader.mechanics.methods.linear import Linear, term, total
from grader.mechanics.methods.symbols import Curve, Named

_FORCE_OF = {"v": "V", "slope": "M"}


@dataclass(frozen=True)
class Demand:
    """At `point`, `curve` must equal `value`."""

    kind: Literal["held", "elastic", "continuous", "balanced", "hinged"]
    point: str
    curve: Curve
    value: Linear
    forces: tuple[Named, ...] = ()
    """Of the springs and links that an elastic demand is about."""


@dataclass(frozen=True)
class _Hold:
    """A restraint's law: the movement is `shift`, plus `give` times its force."""

    force: Named
    shift: Ratio
    give: Ratio


def can_integrate(context: MethodContext) -> bool:
    """For one beam that stays put along its axis, with links only to fixed anchors."""
    structure, solution = context.structure, context.solution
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

    def demands(self, *, of_forces: bool) -> Iterator[Demand]:
        """With `of_forces`, no reaction is named, and shear and moment have conditions too."""
        for component in ("v", "slope"):
            if component == "v" or not self.is_hinge:
                yield from self._demands(component, of_forces=of_forces)
            elif of_forces:
                for side in self.sides:
                    yield Demand("hinged", self.point, self.curve(side, "M"), Linear({}))

    def reactions(self) -> Iterator[tuple[Named, Linear]]:
        """Those that follow from the jump in shear or moment here."""
        for component in ("v", "slope"):
            if len(holds := self._holds(component)) == 1:
                yield holds[0].force, self._balance(component).solved_for(holds[0].force)

    def _demands(self, component: str, *, of_forces: bool) -> Iterator[Demand]:
        point, one, holds = self.point, self.context.field.one, self._holds(component)
        first, *others = (self.curve(side, component) for side in self.sides)
        rigid = next((hold for hold in holds if not hold.give), None)
        if rigid:
            for curve in (first, *others):
                yield Demand("held", point, curve, term(rigid.shift))
        elif others:
            yield Demand("continuous", point, first, term(one, others[0]))
        elastic = [hold for hold in holds if hold.give]
        if not of_forces:
            for spring in elastic:
                law = term(spring.give, spring.force) + term(spring.shift)
                yield Demand("elastic", point, first, law, (spring.force,))
        elif not rigid:
            laws = {
                h.force: (term(one, first) - term(h.shift)) * h.give.reciprocal() for h in elastic
            }
            force = self.curve(self.sides[-1], _FORCE_OF[component])
            value = self._balance(component).put(dict(laws.items())).solved_for(force)
            yield Demand("elastic" if elastic else "balanced", point, force, value, tuple(laws))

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

    def _holds(self, component: str) -> list[_Hold]:
        holds = (self._hold(restraint, component) for restraint in self.context.restraints.values())
        return [hold for hold in holds if hold]

    def _hold(self, restraint: Restraint, component: str) -> _Hold | None:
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
        give = row.coefficients.get(restraint.unknown, field.zero) * restraint.scale
        return _Hold(restraint.symbol, -constant / across, -give / across)


def joints_of(bodies: FreeBodies) -> list[Joint]:
    regions = bodies.context.regions
    pairs = zip((None, *regions), (*regions, None), strict=True)
    return [Joint(bodies, before, after) for before, after in pairs]
