"""A canvas that records the space taken by each shape, so that labels can keep clear of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct

from grader.publishing.figures.label_placement import FigureLabel, Position, place
from grader.publishing.figures.plane import Bounds, box_around, boxes_along, unit
from grader.publishing.figures.text_line import TextLine

INK = "#1a1a1a"


class Pen(NamedTuple):
    colour: str = INK
    width: float = 1.2
    fill: str = "none"
    """A path that is filled is also closed."""
    dashes: str | None = None


OUTLINE = Pen()
THIN = Pen("#444", 0.7)
SOLID = Pen(fill=INK, width=0.6)
HOLLOW = Pen(fill="#fff")


class Path(Struct, frozen=True, cache_hash=True, gc=False):
    pen: Pen
    places: tuple[complex, ...]


class Circle(Struct, frozen=True, cache_hash=True, gc=False):
    pen: Pen
    centre: complex
    radius: float


# Most strokes of a figure are the same for a whole class.
_boxes_along = lru_cache(maxsize=1024)(boxes_along)


@lru_cache(maxsize=1024)
def _arrowhead(colour: str, tip: complex, direction: complex, size: float) -> Path:
    back, wing = tip - direction * size, direction * 1j * size * 0.3
    return Path(Pen("none", 0, colour), (tip, back + wing, back - wing))


@dataclass
class FigureCanvas:
    """Later shapes cover earlier ones. The sheet grows to hold whatever is put on it."""

    shapes: list[Path | Circle] = field(default_factory=list)
    washes: list[Path] = field(default_factory=list)
    labels: list[FigureLabel] = field(default_factory=list)
    drawn: list[Bounds] = field(default_factory=list)
    _waiting: list[tuple[int, TextLine, Sequence[Position]]] = field(default_factory=list)

    def add(self, strokes: "FigureCanvas") -> None:
        """All but its labels. Strokes that many figures share are drawn once, and added to each."""
        self.shapes += strokes.shapes
        self.washes += strokes.washes
        self.drawn += strokes.drawn

    def path(self, pen: Pen, *places: complex, reserve: bool = True) -> None:
        """Without `reserve`, the caller vouches that the path lies in room already reserved."""
        self.shapes.append(Path(pen, places))
        if reserve:
            corners = places if pen.fill == "none" else (*places, places[0])
            self.drawn += _boxes_along(*corners, margin=pen.width / 2)

    def circle(self, pen: Pen, centre: complex, radius: float) -> None:
        self.shapes.append(Circle(pen, centre, radius))
        self.reserve(centre, margin=radius + pen.width / 2)

    def wash(self, colour: str, *places: complex) -> None:
        """A tint that lies behind every line, whenever that is drawn. It reserves no room."""
        self.washes.append(Path(Pen("none", 0, colour), places))

    def reserve(self, *places: complex, margin: float = 0.6) -> None:
        """Keep labels out of the box around these places."""
        self.drawn.append(box_around(*places, margin=margin))

    def arrowhead(
        self, colour: str, tip: complex, direction: complex, size: float, *, reserve: bool = True
    ) -> None:
        head = _arrowhead(colour, tip, direction, size)
        self.shapes.append(head)
        if reserve:
            self.reserve(*head.places)

    def arrow(self, pen: Pen, tail: complex, tip: complex, head: float) -> None:
        direction = unit(tip - tail)
        self.path(pen, tail, tip - direction * head * 0.8)
        self.arrowhead(pen.colour, tip, direction, head)

    def label(self, text: TextLine, *positions: Position, rank: int = 1) -> None:
        """Ask for a label at the first of these spots that is free. Lower ranks choose first."""
        self._waiting.append((rank, text, positions))

    def place_labels(self) -> None:
        """Place the labels asked for so far. What is drawn later must itself avoid them."""
        boxes = [placed.box for placed in self.labels]
        for _, text, positions in sorted(self._waiting, key=lambda wish: wish[0]):
            label = place(text, positions, self.drawn, boxes)
            self.labels.append(label)
            boxes.append(label.box)
            if label.leader:
                self.path(THIN, *label.leader)
        self._waiting.clear()

    @property
    def taken(self) -> list[Bounds]:
        return self.drawn + [label.box for label in self.labels]
