"""A structure as the author describes it. docs/structures.md has the sign convention.

Every size is a formula.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property, partial
from typing import TypeVar

from typing_extensions import assert_never

from grader.expressions.conditions import Conditions
from grader.expressions.tree import ZERO, Formula, symbols_in
from grader.mechanics.angles import fixed_degrees
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.items import Item, StrEnum
from grader.mechanics.loads import Load, SpanLoad


class SupportType(StrEnum):
    FIXED = "fixed"
    PIN = "pin"
    ROLLER = "roller"
    GUIDED = "guided"
    SPRING = "spring"

    @property
    def reactions(self) -> tuple[str, ...]:
        match self:
            case SupportType.FIXED:
                return "Fx", "Fy", "M"
            case SupportType.PIN:
                return "Fx", "Fy"
            case SupportType.ROLLER | SupportType.SPRING:
                return ("Fy",)
            case SupportType.GUIDED:
                return "Fx", "M"
        assert_never(self)


class LinkType(StrEnum):
    ROD = "rod"
    CABLE = "cable"
    SPRING = "spring"
    CONTACT = "contact"

    @property
    def force_sign(self) -> int:
        """1 if it can only pull, -1 if it can only push, and 0 if it can do both."""
        match self:
            case LinkType.ROD | LinkType.SPRING:
                return 0
            case LinkType.CABLE:
                return 1
            case LinkType.CONTACT:
                return -1
        assert_never(self)


@dataclass(frozen=True)
class Point(Item):
    name: str
    x: Formula
    y: Formula = ZERO


@dataclass(frozen=True)
class Section:
    """The known properties of a cross-section, which is symmetric about its bending axis."""

    inertia: Formula | None = None
    modulus: Formula | None = None
    """The section modulus S."""
    area: Formula | None = None


@dataclass(frozen=True)
class Segment:
    """The part of a beam between two neighbouring points."""

    start: str
    end: str
    rigidity: Formula | None
    """EI, or None if it does not bend."""
    section: Section = Section()
    axial_rigidity: Formula | None = None
    """EA, or None if no force stretches it."""

    @property
    def rigid(self) -> bool:
        return self.rigidity is None

    @property
    def name(self) -> str:
        return f"{self.start}-{self.end}"

    def other_end(self, point: str) -> str:
        return self.start if point == self.end else self.end


def points_along(segments: Sequence[Segment]) -> tuple[str, ...]:
    return (segments[0].start, *(segment.end for segment in segments))


@dataclass(frozen=True)
class Beam(Item):
    segments: tuple[Segment, ...]

    @cached_property
    def through(self) -> tuple[str, ...]:
        return points_along(self.segments)

    @property
    def start(self) -> str:
        return self.segments[0].start

    @property
    def end(self) -> str:
        return self.segments[-1].end

    @property
    def name(self) -> str:
        return f"{self.start}-{self.end}"

    def between(self, first: str, second: str) -> tuple[Segment, ...]:
        """The segments between two of its points, which may be given in either order."""
        low, high = sorted((self.through.index(first), self.through.index(second)))
        return self.segments[low:high]

    def carries(self, load: SpanLoad, segment: Segment) -> bool:
        """Whether the load lies on this segment of the beam."""
        places = [self.through.index(point) for point in load.points if point in self.through]
        return len(places) == 2 and min(places) <= self.through.index(segment.start) < max(places)


@dataclass(frozen=True)
class Support(Item):
    at: str
    type: SupportType
    settlement: Formula | None = None
    gap: Formula | None = None
    k: Formula | None = None
    k_rotation: Formula | None = None
    piston: Formula | None = None
    """The diameter of a piston, as which it is drawn. It changes no result."""
    angle: Formula | None = None
    """Of the surface that a roller rolls on, in radians."""
    wall: bool = False
    """Whether it is a pin that is shown as a bar's fixed end. It changes no result."""

    @property
    def shown_as(self) -> SupportType:
        return SupportType.FIXED if self.wall and self.type is SupportType.PIN else self.type

    @property
    def is_sloping(self) -> bool:
        """Whether its surface is neither level nor a wall. It then has one reaction, R."""
        return self.angle is not None and fixed_degrees(self.angle) not in (0, 90)

    @property
    def is_on_wall(self) -> bool:
        return self.angle is not None and fixed_degrees(self.angle) == 90

    @property
    def bearing(self) -> str:
        """The reaction that its settlement and its gap go with."""
        return "R" if self.is_sloping else "Fy"

    @property
    def reactions(self) -> tuple[str, ...]:
        own = ("R",) if self.is_sloping else ("Fx",) if self.is_on_wall else self.type.reactions
        return own + (("M",) if self.k_rotation is not None else ())


@dataclass(frozen=True)
class Link(Item):
    """A rod, cable, spring or contact. Of a contact, the first end rests on the second."""

    name: str
    type: LinkType
    ends: tuple[str, str]
    axial_rigidity: Formula | None = None
    k: Formula | None = None
    gap: Formula | None = None
    area: Formula | None = None


@dataclass(frozen=True)
class EndRelease:
    """The end of one segment, which passes no moment (M) or no shear (V) to its joint."""

    point: str
    segment: str
    component: str


_T = TypeVar("_T")


@dataclass(frozen=True)
class Structure(Item):
    points: tuple[Point, ...]
    beams: tuple[Beam, ...]
    supports: tuple[Support, ...] = ()
    hinges: tuple[str, ...] = ()
    links: tuple[Link, ...] = ()
    loads: tuple[Load, ...] = ()
    end_releases: tuple[EndRelease, ...] = ()
    """Only the released structure of a force method has these."""

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        """Without its hash, which differs from one process to another."""
        return partial(Structure, **{f.name: getattr(self, f.name) for f in fields(self)}), ()

    @cached_property
    def _hash(self) -> int:
        return hash((self.points, self.beams, self.supports, self.links, self.loads))

    @cached_property
    def point(self) -> dict[str, Point]:
        return {point.name: point for point in self.points}

    @cached_property
    def support(self) -> dict[str, Support]:
        return {support.at: support for support in self.supports}

    @cached_property
    def link(self) -> dict[str, Link]:
        return {link.name: link for link in self.links}

    @cached_property
    def segments(self) -> tuple[Segment, ...]:
        return tuple(segment for beam in self.beams for segment in beam.segments)

    @cached_property
    def on_beams(self) -> frozenset[str]:
        return frozenset(name for beam in self.beams for name in beam.through)

    @property
    def beam_supports(self) -> list[Support]:
        """Those that hold a beam, and not just a link's end."""
        return [support for support in self.supports if support.at in self.on_beams]

    @cached_property
    def symbols(self) -> frozenset[str]:
        """Every symbol but x."""
        return frozenset(symbols_in(*formulas_in(self)) - {"x"})

    @cached_property
    def rigidities(self) -> tuple[Formula, ...]:
        """Each EI, once."""
        return tuple({s.rigidity: None for s in self.segments if s.rigidity is not None})

    @cached_property
    def stretches(self) -> bool:
        """Whether any beam has an EA."""
        return any(segment.axial_rigidity is not None for segment in self.segments)

    @cached_property
    def angle_symbols(self) -> set[str]:
        """Those in the angles of its rollers."""
        return symbols_in(*(s.angle for s in self.supports if s.angle is not None))

    @cached_property
    def one_way(self) -> tuple[Support | Link, ...]:
        """The connections that can let go: rests, cables and contacts."""
        rests = (support for support in self.supports if support.gap is not None)
        return (*rests, *(link for link in self.links if link.type.force_sign))

    @cached_property
    def link_ends(self) -> tuple[str, ...]:
        """A point is listed once for each link that ends there."""
        return tuple(end for link in self.links for end in link.ends)

    @cached_property
    def anchors(self) -> set[str]:
        """The points off the beams that a support holds in place."""
        rigid = (s for s in self.supports if s.at not in self.on_beams and s.gap is None)
        return {support.at for support in rigid if {"Fx", "Fy"} <= {*support.reactions}}

    @cached_property
    def bodies(self) -> list[tuple[str, ...]]:
        """The points of each set of beams that are joined to one another."""
        bodies: list[tuple[str, ...]] = []
        for beam in self.beams:
            joined = [body for body in bodies if set(body) & set(beam.through)]
            names = dict.fromkeys(name for body in (*joined, beam.through) for name in body)
            bodies = [*(body for body in bodies if body not in joined), tuple(names)]
        return bodies

    @property
    def held(self) -> set[str]:
        """The points that have a support or a link."""
        return {*self.support, *self.link_ends}

    def geometry(self, conditions: Conditions) -> set[str]:
        """The free symbols that place its points."""
        return symbols_in(*map(conditions.expand, formulas_in(self.points)))

    def jumps(self, *diagrams: str) -> set[str]:
        """The points at which a load makes any of these diagrams jump."""
        return {point for load in self.loads if load.jump in diagrams for point in load.points}

    def loads_of(self, kind: type[_T]) -> list[_T]:
        return [load for load in self.loads if isinstance(load, kind)]

    def touching(self, point: str) -> tuple[Segment, ...]:
        return tuple(segment for segment in self.segments if point in (segment.start, segment.end))

    def is_released(self, point: str, segment: Segment, component: str) -> bool:
        return EndRelease(point, segment.name, component) in self.end_releases

    def beam_through(self, *names: str) -> Beam | None:
        return next((beam for beam in self.beams if set(names) <= set(beam.through)), None)

    def beam_under(self, part: SpanLoad | Segment) -> Beam:
        return next(beam for beam in self.beams if {part.start, part.end} <= {*beam.through})

    def segments_under(self, load: SpanLoad) -> tuple[Segment, ...]:
        return self.beam_under(load).between(load.start, load.end)
