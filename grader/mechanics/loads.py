"""The kinds of load.

Each has its `type` in a file, its `points`, `is_thermal`, and `jump`: the diagram, "V" or "M", that
it makes jump at its points, if any.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from grader.expressions.tree import Formula
from grader.mechanics.items import Item, StrEnum


class LoadType(StrEnum):
    FORCE = "force"
    MOMENT = "moment"
    DISTRIBUTED = "distributed"
    GRADIENT = "gradient"
    TEMPERATURE = "temperature"


@dataclass(frozen=True)
class PointLoad(Item):
    at: str
    direction: str
    size: Formula

    @property
    def points(self) -> tuple[str, ...]:
        return (self.at,)


@dataclass(frozen=True)
class SpanLoad(Item):
    """A load between two points of one beam. `start` may come after `end` along it."""

    start: str
    end: str

    @property
    def points(self) -> tuple[str, ...]:
        return self.start, self.end


@dataclass(frozen=True)
class Force(PointLoad):
    type, is_thermal, jump = LoadType.FORCE, False, "V"
    is_component: bool = False
    """An inclined force is two of these, one after the other: the vertical, then the horizontal."""

    @property
    def is_vertical(self) -> bool:
        return self.direction in ("up", "down")

    @property
    def noun(self) -> str:
        way = "vertical" if self.is_vertical else "horizontal"
        return f"{way} component of the force" if self.is_component else "force"


class Couple(PointLoad):
    type, is_thermal, jump = LoadType.MOMENT, False, "M"


@dataclass(frozen=True)
class Distributed(SpanLoad):
    """`size` may use x. With `end_size` it is a ramp, from `size` at `start`."""

    type, is_thermal, jump = LoadType.DISTRIBUTED, False, None
    direction: str
    size: Formula
    end_size: Formula | None = None
    is_projected: bool = False
    """Whether it is per length across its direction, and not per length of beam."""


@dataclass(frozen=True)
class Gradient(SpanLoad):
    """Face temperatures. The top is the face to the left of the beam's direction."""

    type, is_thermal, jump = LoadType.GRADIENT, True, None
    alpha: Formula
    depth: Formula
    top: Formula
    bottom: Formula


@dataclass(frozen=True)
class LinkTemperature(Item):
    type, is_thermal, jump, points = LoadType.TEMPERATURE, True, None, ()
    link: str
    alpha: Formula
    change: Formula


@dataclass(frozen=True)
class BeamTemperature(SpanLoad):
    """The same change throughout the depth, which lengthens a beam and does not bend it."""

    type, is_thermal, jump = LoadType.TEMPERATURE, True, None
    alpha: Formula
    change: Formula


Load = Force | Couple | Distributed | Gradient | LinkTemperature | BeamTemperature
"""Add a new load here, and mypy lists every place that must handle it."""


def inclined_forces(loads: Sequence[Load]) -> dict[int, tuple[Force, Force]]:
    """The two components of each, by the index of the first."""
    return {
        index: (first, second)
        for index, (first, second) in enumerate(pairwise(loads))
        if isinstance(first, Force) and first.is_component and first.is_vertical
        if isinstance(second, Force) and second.is_component and not second.is_vertical
        if first.at == second.at
    }
