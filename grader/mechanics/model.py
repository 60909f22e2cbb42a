"""A structure as the author describes it. docs/structures.md has the sign convention.

Every size is a formula. `place` is where an item stands in its file, for messages.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from grader.expressions.tree import ZERO, Formula, symbols_in

HELD = {
    "fixed": ("Fx", "Fy", "M"),
    "pin": ("Fx", "Fy"),
    "roller": ("Fy",),
    "guided": ("Fx", "M"),
    "spring": ("Fy",),
}
"""The reactions that each type of support gives."""

DIRECTIONS = {"down": (0, -1), "up": (0, 1), "left": (-1, 0), "right": (1, 0)}
TURNS = {"ccw": 1, "cw": -1}


@dataclass(frozen=True)
class _Item:
    place: str = field(default="", compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Point(_Item):
    name: str
    x: Formula
    y: Formula = ZERO


@dataclass(frozen=True)
class Section:
    """What is known of a cross-section, which is symmetric about its bending axis."""

    inertia: Formula | None = None
    modulus: Formula | None = None
    """The section modulus S."""
    area: Formula | None = None


@dataclass(frozen=True)
class Segment:
    """The part of a beam between two neighbouring points."""

    start: str
    end: str
    rigidity: Formula
    section: Section | None = None
    rigid: bool = False
    """Whether to solve as if it did not bend, as a student might."""

    @property
    def name(self) -> str:
        return f"{self.start}-{self.end}"


@dataclass(frozen=True)
class Beam(_Item):
    segments: tuple[Segment, ...]

    @cached_property
    def through(self) -> tuple[str, ...]:
        return (self.segments[0].start, *(segment.end for segment in self.segments))

    @property
    def name(self) -> str:
        return f"{self.through[0]}-{self.through[-1]}"

    def between(self, first: str, second: str) -> tuple[Segment, ...]:
        """The segments between two of its points, which may be given in either order."""
        low, high = sorted((self.through.index(first), self.through.index(second)))
        return self.segments[low:high]


@dataclass(frozen=True)
class Support(_Item):
    at: str
    type: str
    settlement: Formula | None = None
    gap: Formula | None = None
    k: Formula | None = None
    k_rotation: Formula | None = None

    @property
    def reactions(self) -> tuple[str, ...]:
        return HELD[self.type] + (("M",) if self.k_rotation is not None else ())


@dataclass(frozen=True)
class Link(_Item):
    """A rod, cable, spring or contact. Of a contact, the first end rests on the second."""

    name: str
    type: str
    ends: tuple[str, str]
    axial_rigidity: Formula | None = None
    k: Formula | None = None
    gap: Formula | None = None
    area: Formula | None = None


@dataclass(frozen=True)
class Force(_Item):
    at: str
    direction: str
    size: Formula


@dataclass(frozen=True)
class Couple(_Item):
    at: str
    direction: str
    size: Formula


@dataclass(frozen=True)
class Distributed(_Item):
    """`size` may use x. With `end_size` it is a ramp, from `size` at `start`.

    `start` may come after `end` along the beam.
    """

    start: str
    end: str
    direction: str
    size: Formula
    end_size: Formula | None = None


@dataclass(frozen=True)
class Gradient(_Item):
    """Face temperatures. The top is the face to the left of the beam's direction."""

    start: str
    end: str
    alpha: Formula
    depth: Formula
    top: Formula
    bottom: Formula


@dataclass(frozen=True)
class LinkTemperature(_Item):
    link: str
    alpha: Formula
    change: Formula


Load = Force | Couple | Distributed | Gradient | LinkTemperature


@dataclass(frozen=True)
class Structure(_Item):
    points: tuple[Point, ...]
    beams: tuple[Beam, ...]
    supports: tuple[Support, ...] = ()
    hinges: tuple[str, ...] = ()
    links: tuple[Link, ...] = ()
    loads: tuple[Load, ...] = ()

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

    @cached_property
    def symbols(self) -> frozenset[str]:
        """Every symbol but x."""
        return frozenset(symbols_in(*formulas_in(self)) - {"x"})

    @cached_property
    def one_way(self) -> tuple[Support | Link, ...]:
        """The connections that can let go: rests, cables and contacts."""
        rests = (support for support in self.supports if support.gap is not None)
        return (*rests, *(link for link in self.links if link.type in ("cable", "contact")))

    def beam_through(self, *names: str) -> Beam | None:
        return next((beam for beam in self.beams if set(names) <= set(beam.through)), None)


_T = TypeVar("_T")


def map_formulas(item: _T, change: Callable[[Formula], Formula]) -> _T:
    """A copy of a structure, or of any item in one, with every size changed."""
    changed: Any = item
    if isinstance(item, Formula):
        changed = change(item)
    elif isinstance(item, tuple):
        changed = tuple(map_formulas(each, change) for each in item)
    elif is_dataclass(item) and not isinstance(item, type):
        sizes = {
            field.name: map_formulas(getattr(item, field.name), change) for field in fields(item)
        }
        changed = replace(item, **sizes)
    result: _T = changed
    return result


def formulas_in(item: object) -> Iterator[Formula]:
    if isinstance(item, Formula):
        yield item
    elif isinstance(item, tuple):
        for each in item:
            yield from formulas_in(each)
    elif is_dataclass(item):
        for member in fields(item):
            yield from formulas_in(getattr(item, member.name))
