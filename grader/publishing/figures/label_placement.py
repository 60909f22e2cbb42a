"""The search for a place where a label touches nothing."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count

from msgspec import Struct

from grader.publishing.figures.plane import RIGHT, Bounds, bounds, boxes_along, turned
from grader.publishing.figures.text_line import TextLine

CLEARANCE = 2.0
LEADER_FROM = 15.0
"""A label pushed farther than this from where it belongs is tied back by a line."""

_COMPASS = [turned(RIGHT, 30 * step) for step in range(12)]


class Position(Struct, frozen=True):
    """A candidate position for a label: on one side of a place, at some distance."""

    at: complex
    side: complex
    distance: float = 3


class FigureLabel(Struct, frozen=True):
    text: TextLine
    box: Bounds
    side: complex
    leader: tuple[complex, complex] | None = None


def place(
    text: TextLine,
    positions: Sequence[Position],
    drawing: Sequence[Bounds],
    labels: Sequence[Bounds],
) -> FigureLabel:
    """At the first free spot, or else as near to one as there is room. It never fails."""
    taken, size = [*labels, *drawing], text.half_size
    for extra in (0, 4, 9, LEADER_FROM):
        for position in positions:
            box = _box_at(size, position, extra)
            if not box.grown(CLEARANCE).meets(taken):
                return FigureLabel(text, box, position.side)
    return next(_with_leaders(text, positions[0], taken, labels))


def _with_leaders(
    text: TextLine, home: Position, taken: Sequence[Bounds], labels: Sequence[Bounds]
) -> Iterator[FigureLabel]:
    for cost in count(LEADER_FROM, 9):
        for side in _COMPASS:
            # A longer leader on the label's own side is clearer than a short one on the other.
            extra = cost - round(24 * abs(side - home.side))
            box = _box_at(text.half_size, Position(home.at, side, home.distance), extra)
            if extra < LEADER_FROM or box.grown(CLEARANCE).meets(taken):
                continue
            tip = box.grown(CLEARANCE).nearest(home.at)
            if not any(piece.meets(labels) for piece in boxes_along(home.at, tip, margin=0.5)):
                yield FigureLabel(text, box, side, (home.at, tip))
            elif extra > 200:
                yield FigureLabel(text, box, side)


def _box_at(half_size: tuple[float, float], position: Position, extra: float) -> Bounds:
    width, height = half_size
    edge, lean = position.at + position.side * (position.distance + extra), _lean(position.side)
    x, y = edge.real + width * lean.real, edge.imag + height * lean.imag
    return bounds((x - width, y - height, x + width, y + height))


@lru_cache(maxsize=1024)
def _lean(side: complex) -> complex:
    """The offset of a label's centre from the place that it names, in halves of its size."""
    return complex(max(-1, min(1, 2 * side.real)), max(-1, min(1, 2 * side.imag)))
