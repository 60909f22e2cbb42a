"""The kinds of load.

Each has its `type` in a file, its `points`, `is_thermal`, and `jump`: the diagram, "V" or "M", that
it makes jump at its points, if any.
"""

from dataclasses import dataclass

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


class Force(PointLoad):
    type, is_thermal, jump = LoadType.FORCE, False, "V"


class Couple(PointLoad):
    type, is_thermal, jump = LoadType.MOMENT, False, "M"


@dataclass(frozen=True)
class Distributed(SpanLoad):
    """`size` may use x. With `end_size` it is a ramp, from `size` at `start`."""

    type, is_thermal, jump = LoadType.DISTRIBUTED, False, None
    direction: str
    size: Formula
    end_size: Formula | None = None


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


Load = Force | Couple | Distributed | Gradient | LinkTemperature
"""Add a new load here, and mypy lists every place that must handle it."""
