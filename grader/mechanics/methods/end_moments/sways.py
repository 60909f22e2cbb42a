"""How the joints can move while every span keeps its length, and what does work as they do."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.mechanics.algebra.elimination import Elimination, Equation
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown
from grader.mechanics.layout import Vector
from grader.mechanics.methods.end_moments.spans import Skeleton, Span
from grader.mechanics.methods.free_bodies import Action
from grader.mechanics.methods.linear import Linear, total

Motion = Mapping[Unknown, Ratio]


@dataclass(frozen=True, eq=False)
class Sway:
    """The motion in which one joint moves by 1, right or down, and no other sway's joint does."""

    movement: Unknown
    motion: Motion

    @property
    def sign(self) -> int:
        return _sign(self.movement)


def _sign(movement: Unknown) -> int:
    return 1 if movement.component == "u" else -1


class Sways:
    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton, self.field = skeleton, skeleton.field
        loose = sorted(skeleton.held - skeleton.structure.on_beams)
        self._movements = [Unknown("point", p, a) for a in "uv" for p in (*skeleton.joints, *loose)]
        self.springs = [force for force in skeleton.holds if skeleton.is_elastic(force)]
        """The links and supports that yield."""
        self._ties = dict(self._rigid_ties())
        chosen: list[Unknown] = []
        self._chosen = chosen
        for movement in self._movements:
            if len(self._system(chosen).free) > len(self._system([*chosen, movement]).free):
                chosen.append(movement)
        self.imposed: Motion = self._system(chosen).solution()
        """By settlements, gaps and heating, with every sway prevented."""
        sways = (Sway(movement, self._system(chosen, movement).solution()) for movement in chosen)
        self.sways = tuple(sway for sway in sways if self._strains(sway.motion))

    def _rigid_ties(self) -> Iterator[tuple[Unknown | Span, Equation[Unknown]]]:
        skeleton = self.skeleton
        for force, row in skeleton.holds.items():
            if force not in self.springs and force.component != "M":
                yield force, row
        for span in skeleton.spans:
            tie = Equation[Unknown]({}, self.field.zero)
            for member in span.members:
                row = skeleton.rows[Unknown("segment", member.segment.name, "N")]
                tie.constant += row.constant
                for movement, size in row.coefficients.items():
                    tie.add(movement, size)
            yield span, tie

    def _system(
        self, stopped: Sequence[Unknown], moved: Unknown | None = None
    ) -> Elimination[Unknown]:
        field = self.field
        ties = [
            Equation(tie.coefficients, field.number(-(key == moved)) if moved else tie.constant)
            for key, tie in self._ties.items()
        ]
        stops = (Equation({m: field.one}, field.number(-_sign(m) * (m == moved))) for m in stopped)
        return Elimination(field, self._movements, [*ties, *stops])

    def along(self, reaction: Unknown) -> Motion | None:
        """If one rigid support alone moves by 1 the way that it pushes. None if it cannot."""
        if reaction not in self._ties:
            return None
        system = self._system(self._chosen, reaction)
        return system.solution() if system.consistent else None

    def _strains(self, motion: Motion) -> bool:
        """A beam that only slides along its axis needs no equation."""
        sizes = [self.chord_rotation(span, motion) for span in self.skeleton.spans]
        sizes += [self.skeleton.rows[f].residual(motion, loaded=False) for f in self.springs]
        return not all(map(self.field.is_zero, sizes))

    def _at(self, point: str, motion: Motion) -> Vector:
        u, v = (motion.get(Unknown("point", point, axis), self.field.zero) for axis in "uv")
        return u, v

    def movement_of(self, point: str, motion: Motion) -> Vector:
        """Of any point, if the spans stay straight and the joints do not turn."""
        skeleton = self.skeleton
        for span in (span for span in skeleton.spans if point in span.inner_points):
            first = span.members[0]
            share = (skeleton.context.x_of(first.segment, point) - first.start) / span.length
            (u0, v0), (u1, v1) = (self._at(end, motion) for end in span.ends)
            return u0 + (u1 - u0) * share, v0 + (v1 - v0) * share
        roots = (overhang.root for overhang in skeleton.overhangs if point in overhang.points)
        return self._at(next(roots, point), motion)

    def chord_rotation(self, span: Span, motion: Motion) -> Ratio:
        """Clockwise."""
        (u0, v0), (u1, v1) = (self._at(end, motion) for end in span.ends)
        right, up = span.members[0].normal
        return ((u0 - u1) * right + (v0 - v1) * up) / span.length

    def work(self, motion: Motion) -> Linear:
        """Of the loads and the springs, if the spans stay straight and the joints do not turn."""
        skeleton = self.skeleton
        springs = {
            r.symbol for r in skeleton.context.restraints.values() if r.unknown in self.springs
        }
        acting = (a for a in skeleton.bodies.actions if isinstance(a.key, int) or a.key in springs)
        return total((action.key, self._work_of(action, motion)) for action in acting)

    def _work_of(self, action: Action, motion: Motion) -> Ratio:
        u, v = self.movement_of(action.point, motion)
        spans = (span for span in self.skeleton.spans if span.bears(action))
        turn = sum((self.chord_rotation(span, motion) for span in spans), self.field.zero)
        return action.force[0] * u + action.force[1] * v - action.couple * turn
