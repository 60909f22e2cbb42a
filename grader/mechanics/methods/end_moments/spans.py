"""A structure as spans between joints, and overhangs. End moments count clockwise on the member."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from grader.errors import InputError
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown
from grader.mechanics.layout import layout_for
from grader.mechanics.loads import SpanLoad
from grader.mechanics.members import Member, members_of
from grader.mechanics.methods.free_bodies import Action, FreeBodies
from grader.mechanics.methods.linear import Linear, total
from grader.mechanics.model import Segment


class UnfitError(InputError):
    """The method does not serve this structure. The message is a clause that says why."""


@dataclass(frozen=True, eq=False)
class Span:
    """A straight run of one EI, on which nothing but loads acts between its joints."""

    members: tuple[Member, ...]
    name: str
    """Its ends in the order of the structure's points, which a mirror leaves alone."""

    @property
    def ends(self) -> tuple[str, str]:
        return self.members[0].segment.start, self.members[-1].segment.end

    @property
    def inner_points(self) -> tuple[str, ...]:
        return tuple(member.segment.start for member in self.members[1:])

    @cached_property
    def length(self) -> Ratio:
        return self.members[-1].end - self.members[0].start

    @property
    def rigidity(self) -> Ratio:
        return self.members[0].rigidity

    def far(self, point: str) -> str:
        return self.ends[point == self.ends[0]]

    def bears(self, action: Action) -> bool:
        if action.member:
            return any(action.member.segment == member.segment for member in self.members)
        return action.point in self.inner_points


@dataclass(frozen=True, eq=False)
class Overhang:
    """All that hangs from one side of a joint, with nothing else to hold it."""

    root: str
    tip: str
    points: tuple[str, ...]
    """Without its root."""
    moment: Linear
    """At its root, with a term for each load."""


class Skeleton:
    def __init__(self, bodies: FreeBodies) -> None:
        self.bodies, self.context = bodies, bodies.context
        context, self.structure, self.field = self.context, self.context.structure, bodies.field
        self.rows = context.solver.equations.without(context.solution.released)
        self.holds = {u: row for u, row in self.rows.items() if u.kind in ("support", "link")}
        self.held = {m.name for r in self.holds.values() for m in r.coefficients if m.is_movement}
        self._kept = self._without_overhangs()
        self.rank = {point.name: rank for rank, point in enumerate(self.structure.points)}
        self.spans = tuple(
            sorted(self._spans(), key=lambda s: sorted(map(self.rank.__getitem__, s.ends)))
        )
        ends = {end for span in self.spans for end in span.ends}
        self.joints = tuple(point.name for point in self.structure.points if point.name in ends)
        self.overhangs = tuple(self._overhangs())

    def spans_at(self, joint: str) -> list[Span]:
        return [span for span in self.spans if joint in span.ends]

    def ends_in_order(self, span: Span) -> list[str]:
        return sorted(span.ends, key=self.rank.__getitem__)

    def turning_hold(self, joint: str) -> Unknown | None:
        """The reaction that resists the joint's turning, if there is one."""
        reaction = Unknown("support", joint, "M")
        return reaction if reaction in self.holds else None

    def is_elastic(self, force: Unknown) -> bool:
        return force in self.rows[force].coefficients

    def couples(self, joint: str) -> Linear:
        """The loads that turn the joint itself, clockwise."""
        own = (a for a in self.bodies.actions if a.point == joint and not a.member)
        return total((a.key, -a.couple) for a in own if isinstance(a.key, int))

    def _without_overhangs(self) -> list[Segment]:
        kept = list(self.structure.segments)
        while True:
            ends = [point for segment in kept for point in (segment.start, segment.end)]
            free = {point for point in ends if ends.count(point) == 1} - self.held
            if not free:
                return kept
            kept = [segment for segment in kept if free.isdisjoint((segment.start, segment.end))]

    def _spans(self) -> Iterator[Span]:
        structure, members = self.structure, self.context.solver.members
        for beam in structure.beams:
            run: list[Member] = []
            for segment in (segment for segment in beam.segments if segment in self._kept):
                if segment.rigid:
                    raise UnfitError(f"{segment.name} is rigid, so it has no such equation")
                if self.is_elastic(Unknown("segment", segment.name, "N")):
                    raise UnfitError(
                        f"{segment.name} has an EA, and the method neglects stretching"
                    )
                member, point = members[segment.name], segment.start
                is_joint = point in (*self.held, *structure.hinges) or structure.touching(point)[2:]
                if run and (is_joint or not self.field.is_zero(member.rigidity - run[0].rigidity)):
                    yield self._span(run)
                    run = []
                run.append(member)
            if run:
                yield self._span(run)

    def _span(self, run: list[Member]) -> Span:
        ends = run[0].segment.start, run[-1].segment.end
        return Span(tuple(run), "".join(sorted(ends, key=self.rank.__getitem__)))

    def _overhangs(self) -> Iterator[Overhang]:
        bodies, position = self.bodies, self.context.layout.position
        for root in self.joints:
            for first in (s for s in self.structure.touching(root) if s not in self._kept):
                points = bodies.side(first, first.other_end(root))
                assert points is not None, "a ring has no free end"
                actions = [
                    action
                    for action in bodies.actions
                    if action.point in points or (action.member and action.member.segment == first)
                ]
                beam = self.structure.beam_under(first)
                tip = beam.end if first.start == root else beam.start
                yield Overhang(root, tip, points, bodies.moment(actions, position[root]))

    def fixed_end_moments(self, span: Span) -> tuple[Linear, Linear]:
        """At its start and at its end, each with a term for each load."""
        starts, ends, length = [], [], span.length
        for number, members in enumerate(self._members_under_each_load, 1):
            moment, slope, deflection = self._as_cantilever(span, number, members)
            shear = (deflection * 2 - slope * length) * span.rigidity * 6 / length**3
            first = -slope * span.rigidity / length - shear * length / 2
            starts.append((number, first))
            ends.append((number, -(first + shear * length + moment)))
        return total(starts), total(ends)

    @cached_property
    def _members_under_each_load(self) -> list[dict[str, Member]]:
        layout, structure = self.context.layout, self.structure
        return [
            members_of(layout_for(layout, replace(structure, loads=(load,))))
            if isinstance(load, SpanLoad)
            else {}
            for load in structure.loads
        ]

    def _as_cantilever(
        self, span: Span, number: int, loaded: dict[str, Member]
    ) -> tuple[Ratio, Ratio, Ratio]:
        """M, slope and v at its end under one load, if its start is held but free of force."""
        shear = moment = slope = deflection = self.field.zero
        own = [a for a in self.bodies.actions if a.key == number and not a.member and span.bears(a)]
        for member in span.members:
            for action in (action for action in own if action.point == member.segment.start):
                shear += action.force[0] * member.normal[0] + action.force[1] * member.normal[1]
                moment -= action.couple
            s, bends = member.end - member.start, member.flexibility
            deflection += (slope + (moment / 2 + shear * s / 6) * s * bends) * s
            slope += (moment + shear * s / 2) * s * bends
            moment += shear * s
            if loaded:
                far = loaded[member.segment.name].loaded_end
                shear, moment = shear + far.V, moment + far.M
                slope, deflection = slope + far.slope, deflection + far.v
        return moment, slope, deflection
