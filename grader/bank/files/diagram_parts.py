"""The ordinates of a diagram: the several parts that one line of a file stands for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, groupby, permutations

from grader.mechanics.loads import Distributed
from grader.mechanics.model import Segment, Structure, Support, points_along
from grader.mechanics.quantity_ref import parse_quantity_name

_WORDS = {"V": "shear", "M": "moment", "N": "axial"}
_SEVERAL = re.compile(r"(?:(\w+-\w+)\.)?([VMN])\.ordinates")


@dataclass(frozen=True)
class Expanded:
    names: tuple[str, ...]
    """For its id. It takes the first that is free."""
    quantity: str
    optional: bool = False
    is_peak: bool = False

    def ids(self, structure: Structure, *, has_end_moments: bool) -> Iterator[str]:
        """An ordinate leaves M_BA to the end moment, whose sign may be the opposite."""
        pairs = permutations(structure.point, 2) if has_end_moments else ()
        kept = {f"M_{near}{far}" for near, far in pairs}
        names = ["B" * (name in kept) + name for name in self.names]
        return chain(names, (f"{names[0]}_{n}" for n in count(2)))


def expanded(structure: Structure, name: str, quantity: str) -> list[Expanded] | None:
    """None for a quantity that is one part."""
    found = _SEVERAL.fullmatch(quantity)
    if not found:
        return None
    stretch, component = found[1], found[2]
    segments = parse_quantity_name(structure, f"{stretch}." * bool(stretch) + "M.draw").segments
    members = [list(own) for _, own in groupby(segments, structure.beam_under)]
    if members[1:] or component == "N":
        return list(_of_frame(structure, name, component, members))
    parts = list(_at_points(structure, name, component, segments))
    if component == "M" and structure.loads_of(Distributed):
        peak = f"{stretch}." * bool(stretch) + "M.max"
        parts.append(Expanded((f"{name}_max", f"{name}_sag"), peak, optional=True))
        parts.append(Expanded((f"x_{name}",), f"{peak}.x", optional=True))
    return parts


def _at_points(
    structure: Structure, name: str, component: str, segments: Sequence[Segment]
) -> Iterator[Expanded]:
    is_moment, word = component == "M", _WORDS[component]
    # Any force of a support may lie across the member, which need not be level.
    jumps = {s.at for s in structure.supports if not is_moment or "M" in s.reactions}
    jumps -= {s.at for s in structure.supports if not is_moment and _slides_across(structure, s)}
    jumps |= structure.jumps(component) | (set() if is_moment else set(structure.link_ends))
    points = points_along(segments)
    for index, point in enumerate(points):
        neighbours = points[max(index - 1, 0) : index] + points[index + 1 : index + 2]
        touching = len(structure.touching(point))
        if (is_moment and point in structure.hinges) or (touching == 1 and point not in jumps):
            continue
        if touching == 1 or (touching == len(neighbours) and point not in jumps):
            sides = (f"{name}_{point}{other}" for other in neighbours)
            yield Expanded((f"{name}_{point}", *sides), f"{point}.{word}")
        else:
            yield from (_at_end(name, component, point, other) for other in neighbours)


def _slides_across(structure: Structure, support: Support) -> bool:
    """Whether it holds a level beam in x alone."""
    level = structure.point[support.at].y
    ends = (structure.point[s.other_end(support.at)] for s in structure.touching(support.at))
    return support.bearing not in support.reactions and all(end.y == level for end in ends)


def _at_end(name: str, component: str, point: str, toward: str) -> Expanded:
    return Expanded((f"{name}_{point}{toward}",), f"{point}.{_WORDS[component]}.{toward}")


def _of_frame(
    structure: Structure, name: str, component: str, members: Sequence[Sequence[Segment]]
) -> Iterator[Expanded]:
    """A value that only carries another on, along a stretch or round a corner, is asked once."""
    loaded = {s for load in structure.loads_of(Distributed) for s in structure.segments_under(load)}
    couples = structure.jumps("M") | {s.at for s in structure.supports if "M" in s.reactions}
    forces, corners = structure.jumps("V") | structure.held, set[str]()
    for member in members:
        first, last = member[0].start, member[-1].end
        if component == "M":
            for part in _at_points(structure, name, component, member):
                point = part.quantity.partition(".")[0]
                if point not in corners:
                    yield part
                if len(structure.touching(point)) == 2 and point not in couples:
                    corners.add(point)
            for which in ("max", "min") if loaded.intersection(member) else ():
                index, peak = f"{first}{last}{which}", f"{first}-{last}.M.{which}"
                yield Expanded((f"{name}_{index}",), peak, optional=True, is_peak=True)
                yield Expanded((f"x_{index}",), f"{peak}.x", optional=True, is_peak=True)
            continue
        for segment in member:
            start, end = segment.start, segment.end
            meeting = len(structure.touching(start))
            if start in forces or meeting > (1 if start == first else 2):
                yield _at_end(name, component, start, end)
            is_free_end = len(structure.touching(end)) == 1 and end not in forces
            if segment in loaded and not is_free_end and _varies(structure, segment, component):
                yield _at_end(name, component, end, start)


def _varies(structure: Structure, segment: Segment, component: str) -> bool:
    """A load square to a level or plumb member leaves its axial force as it is."""
    start, end = structure.point[segment.start], structure.point[segment.end]
    loads = (d for d in structure.loads_of(Distributed) if segment in structure.segments_under(d))
    return component == "V" or any(
        start.y != end.y if load.direction in ("up", "down") else start.x != end.x for load in loads
    )
