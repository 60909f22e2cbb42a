"""A determinate beam taken apart into simple spans and cantilevers, with the loads on each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Literal

from grader.mechanics.algebra.calculus import at
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.released import ReleasedStructure
from grader.mechanics.model import Beam, Segment, points_along
from grader.mechanics.solution import Solution


@dataclass(frozen=True)
class Bay:
    """Its points run from a cantilever's root, and its segments in the same order."""

    points: tuple[str, ...]
    segments: tuple[Segment, ...]
    is_simple: bool

    @property
    def way(self) -> int:
        """1 if the points run in the beam's direction, else -1."""
        return 1 if self.segments[0].start == self.points[0] else -1

    def turned(self) -> "Bay":
        return replace(self, points=self.points[::-1], segments=self.segments[::-1])

    def between(self, first: int, last: int) -> "Bay":
        return Bay(self.points[first : last + 1], self.segments[first:last], self.is_simple)


@dataclass(frozen=True, eq=False)
class BayLoad:
    kind: Literal["force", "couple", "distributed"]
    points: tuple[str, ...]
    size: Ratio
    """Toward the beam's normal, or counterclockwise."""
    beyond: Segment | None = None
    """The segment outside the bay that passes it on."""


def bays_of(released: ReleasedStructure, beam: Beam) -> list[Bay]:
    """A cantilever ends at a step in EI, where the next one is rooted. A span does not."""
    structure, bays = released.under(()), []
    roots = {segment: _root(released, segment) for segment in beam.segments}
    runs = [[beam.segments[0]]]
    for before, after in pairwise(beam.segments):
        is_hinged = released.slope_at(before.end, before) != released.slope_at(after.start, after)
        slips = any(structure.is_released(after.start, s, "V") for s in (before, after))
        is_step = roots[after] and before.rigidity != after.rigidity
        if roots[before] != roots[after] or is_hinged or slips or is_step:
            runs.append([])
        runs[-1].append(after)
    for run in runs:
        bay = Bay(points_along(run), tuple(run), is_simple=not roots[run[0]])
        bays.append(bay.turned() if roots[run[0]] == "end" else bay)
    return bays


def _root(released: ReleasedStructure, segment: Segment) -> str:
    """The side on which it is held as a cantilever, as shown by where a couple on it is taken."""
    unit = released.under_unit(released.slope_at(segment.end, segment))
    if unit.ratio(f"{segment.name}.V"):
        return ""
    return "start" if unit.ratio(f"{segment.name}.M") else "end"


def loads_on(bay: Bay, solution: Solution) -> list[BayLoad]:
    """Read from the jumps in shear and moment, so that redundants and links count like loads."""
    found = list(_distributed(bay, solution))
    for index, point in enumerate(bay.points):
        is_end = index in (0, len(bay.segments))
        if index or bay.is_simple:
            if not (is_end and bay.is_simple):
                found += _jumps(bay, solution, point, "V")
            found += _jumps(bay, solution, point, "M")
    return [load for load in found if not solution.field.is_zero(load.size)]


def _distributed(bay: Bay, solution: Solution) -> Iterator[BayLoad]:
    first = 0
    for _, run in groupby(
        bay.segments, lambda s: solution.field.formula(solution.members[s.name].load)
    ):
        last = first + len(list(run))
        size = solution.members[bay.segments[first].name].load
        yield BayLoad("distributed", (bay.points[first], bay.points[last]), size)
        first = last


def _jumps(bay: Bay, solution: Solution, point: str, component: str) -> Iterator[BayLoad]:
    structure, applied = solution.structure, solution.field.zero
    kind: Literal["force", "couple"] = "force" if component == "V" else "couple"
    touching = structure.touching(point)
    is_apart = component == "M" and point in structure.hinges
    is_apart |= any(structure.is_released(point, segment, component) for segment in touching)
    for segment in touching:
        x = solution.layout.axis(segment).distance[point]
        inside = at(solution.ratio(f"{segment.name}.{component}"), x)
        taken = inside * (1 if (segment.start == point) == (component == "V") else -1)
        if segment in bay.segments:
            applied += taken
        elif not is_apart:
            applied += taken
            yield BayLoad(kind, (point,), -taken, segment)
    yield BayLoad(kind, (point,), applied)
