"""Equilibrium as it is written by hand, with a term for each reaction and each load."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from typing_extensions import assert_never

from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import ZERO
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.layout import Vector, layout_for
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
)
from grader.mechanics.members import Member, members_of
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.equalities import Equality
from grader.mechanics.methods.linear import Key, Linear, eliminated, term, total, written
from grader.mechanics.methods.symbols import QuantitySymbol
from grader.mechanics.model import Segment
from grader.mechanics.quantity_ref import QuantityKind


@dataclass(frozen=True, eq=False)
class Action:
    """A force and a couple at a point, times `key`. The load along a `member` acts at its end."""

    key: Key
    point: str
    force: Vector
    couple: Ratio
    member: Member | None = None


@dataclass(frozen=True)
class Balance:
    kind: Literal["Fx", "Fy", "M", "V"]
    """M is for the moments about `centre`, and V for the forces across the member there."""
    body: tuple[str, ...]
    equality: Equality
    centre: str = ""
    is_part: bool = False
    """Whether `body` is only what lies to one side of `centre`."""


_Candidate = tuple[Balance, Linear]


def _effort(
    unknowns: set[QuantitySymbol], new: set[QuantitySymbol], candidate: _Candidate
) -> tuple[int, bool, int]:
    balance, symbols = candidate[0], candidate[1].symbols
    return len(new.intersection(symbols)), balance.kind == "M", len(unknowns.intersection(symbols))


class FreeBodies:
    def __init__(self, context: MethodContext) -> None:
        self.context, self.field = context, context.field
        self.actions = (*self._reactions(), *self._loads())
        structure = context.structure
        joined = sorted(
            structure.bodies,
            key=lambda body: [beam.through[0] not in body for beam in structure.beams],
        )
        loose = [end for end in dict.fromkeys(structure.link_ends) if end not in structure.on_beams]
        self.bodies = [self._in_order(body) for body in joined]
        self.bodies += [(end,) for end in loose if not context.is_anchor(end)]

    def balances(self, redundants: Sequence[QuantitySymbol]) -> tuple[Balance, ...]:
        """Independent equations, each with as few new unknowns as may be."""
        symbols = (restraint.symbol for restraint in self.context.restraints.values())
        unknowns = [symbol for symbol in symbols if symbol not in redundants]
        pending = [*self._sums(), *self._parts(redundants), *self._moments()]
        chosen: list[_Candidate] = []
        while pending and len(chosen) < len(unknowns):
            new = set(unknowns).difference(*(linear.symbols for _, linear in chosen))
            best = min(pending, key=partial(_effort, {*unknowns}, new))
            pending.remove(best)
            system = eliminated(self.field, unknowns, (linear for _, linear in (*chosen, best)))
            if len(unknowns) - len(system.free) > len(chosen):
                chosen.append(best)
        present = self.context.present
        return tuple(
            replace(balance, equality=(written(present, linear), ZERO))
            for balance, linear in chosen
        )

    def section(self, segment: Segment, component: str) -> Linear | None:
        """N, V or M in x, from the forces on the simpler side. None within a closed ring."""
        end = self.simpler_end(segment)
        return self._from_side(segment, end, component) if end else None

    def simpler_end(self, segment: Segment) -> str | None:
        """The end to keep when it is cut: one without unknowns, or else with fewer forces."""
        sides = {end: self._from_side(segment, end, "M") for end in (segment.start, segment.end)}
        efforts = {end: (bool(m.symbols), len(m.terms) // 3) for end, m in sides.items() if m}
        return min(efforts, key=efforts.__getitem__, default=None)

    def _from_side(self, segment: Segment, end: str, component: str) -> Linear | None:
        side = self.side(segment, end)
        if side is None:
            return None
        member = self.context.solver.members[segment.name]
        actions = self._on(side)
        (tx, ty), s = member.direction, self.field.x - member.start
        x, y = self.context.layout.position[segment.start]
        if component == "M":
            found = self.moment(actions, (x + tx * s, y + ty * s)) * -1
        else:
            found = self.along(actions, member.normal if component == "V" else (-tx, -ty))
        own = ((a.key, a.member) for a in self.actions if a.member and a.member.segment == segment)
        within = total((key, getattr(alone.loaded, component)) for key, alone in own)
        return found * (1 if end == segment.start else -1) + within

    def along(self, actions: Sequence[Action], direction: Vector) -> Linear:
        right, up = direction
        return total((a.key, a.force[0] * right + a.force[1] * up) for a in actions)

    def moment(self, actions: Sequence[Action], centre: Vector) -> Linear:
        terms = []
        for action in actions:
            x, y = self.context.layout.position[action.point]
            turning = (x - centre[0]) * action.force[1] - (y - centre[1]) * action.force[0]
            terms.append((action.key, turning + action.couple))
        return total(terms)

    def _on(self, points: Sequence[str]) -> list[Action]:
        return [action for action in self.actions if action.point in points]

    def _in_order(self, points: Collection[str]) -> tuple[str, ...]:
        names = (name for beam in self.context.structure.beams for name in beam.through)
        return tuple(name for name in dict.fromkeys(names) if name in points)

    def side(self, cut: Segment, end: str) -> tuple[str, ...] | None:
        """The points that stay with one end of a segment when it is cut. None within a ring."""
        found, pending = {end}, [end]
        while pending:
            for segment in self.context.structure.touching(pending.pop()):
                new = set() if segment == cut else {segment.start, segment.end} - found
                found |= new
                pending += new
        return None if {cut.start, cut.end} <= found else self._in_order(found)

    def _sums(self) -> Iterator[_Candidate]:
        one, zero = self.field.one, self.field.zero
        for body in self.bodies:
            yield Balance("Fx", body, ()), self.along(self._on(body), (one, zero))
            yield Balance("Fy", body, ()), self.along(self._on(body), (zero, one))

    def _moments(self) -> Iterator[_Candidate]:
        held = {action.point for action in self.actions if not isinstance(action.key, int)}
        for body in self.bodies:
            for centre in (name for name in body if name in held):
                moment = self.moment(self._on(body), self.context.layout.position[centre])
                yield Balance("M", body, (), centre), moment

    def _parts(self, redundants: Sequence[QuantitySymbol]) -> Iterator[_Candidate]:
        """The part to one side of a hinge, or of a section at which a redundant acts."""
        context, structure = self.context, self.context.structure
        for point in structure.hinges:
            touching = structure.touching(point)
            for segment in touching if len(touching) > 1 else ():
                yield from self._part(point, segment, segment.other_end(point), "M", Linear({}))
        for symbol in redundants:
            if (ref := context.quantity(symbol.key)).kind is QuantityKind.SECTION:
                value = term(self.field.number(symbol.sign), symbol)
                for end in (ref.segments[0].start, ref.segments[0].end):
                    yield from self._part(ref.subject, ref.segments[0], end, ref.component, value)

    def _part(
        self, point: str, segment: Segment, end: str, component: str, value: Linear
    ) -> Iterator[_Candidate]:
        """What stays with `end`, if the segment is cut at `point` where it carries `value`."""
        found, side = self._from_side(segment, end, component), self.side(segment, end)
        if found is not None and side is not None:
            linear = value - found.at(self.context.x_of(segment, point))
            is_moment, body = component == "M", self._in_order((*side, point))
            way = 1 if (end == segment.start) == is_moment else -1
            yield Balance("M" if is_moment else "V", body, (), point, is_part=True), linear * way

    def _reactions(self) -> Iterator[Action]:
        zero = self.field.zero
        for restraint in self.context.restraints.values():
            for movement, size in restraint.pushes.items():
                push = {"u": zero, "v": zero, "slope": zero, movement.component: size}
                yield Action(restraint.symbol, movement.name, (push["u"], push["v"]), push["slope"])

    def _loads(self) -> Iterator[Action]:
        layout, structure, zero = self.context.layout, self.context.structure, self.field.zero
        for number, load in enumerate(structure.loads, 1):
            match load:
                case Force():
                    yield Action(number, load.at, layout.vector(load), zero)
                case Couple():
                    turn = layout.ratio(load.size) * DIRECTIONS[load.direction].turn
                    yield Action(number, load.at, (zero, zero), turn)
                case Distributed():
                    alone = layout_for(layout, replace(structure, loads=(load,)))
                    for member in members_of(alone).values():
                        couple = -member.loaded_end.M
                        yield Action(number, member.segment.end, member.end_force, couple, member)
                case Gradient() | LinkTemperature() | BeamTemperature():
                    pass
                case _:
                    assert_never(load)
