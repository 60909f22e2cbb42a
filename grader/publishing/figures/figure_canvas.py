"""A canvas that records the space taken by each shape, so that labels can keep clear of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from grader.expressions.records import record
from grader.publishing.figures.label_placement import FigureLabel, Position, place
from grader.publishing.figures.plane import Bounds, box_around, boxes_along, unit
from grader.publishing.figures.text_line import TextLine

INK = "#1a1a1a"


@record
class Pen:
    colour: str = INK
    width: float = 1.2
    fill: str = "none"
    """A path that is filled is also closed."""
    dashes: str | None = None


OUTLINE = Pen()
THIN = Pen("#444", 0.7)
SOLID = Pen(fill=INK, width=0.6)
HOLLOW = Pen(fill="#fff")


@record
class Path:
    pen: Pen
    places: Sequence[complex]


@record
class Circle:
    pen: Pen
    centre: complex
    radius: float


@dataclass
class FigureCanvas:
    """Later shapes cover earlier ones. The sheet grows to hold whatever is put on it."""

    shapes: list[Path | Circle] = field(default_factory=list)
    washes: list[Path] = field(default_factory=list)
    labels: list[FigureLabel] = field(default_factory=list)
    drawn: list[Bounds] = field(default_factory=list)
    _waiting: list[tuple[int, TextLine, Sequence[Position]]] = field(default_factory=list)

    def path(self, pen: Pen, *places: complex, reserve: bool = True) -> None:
        """Without `reserve`, the caller vouches that the path lies in room already reserved."""
        self.shapes.append(Path(pen, places))
        if reserve:
            corners = places if pen.fill == "none" else (*places, places[0])
            for start, end in pairwise(corners):
                self.drawn += boxes_along(start, end, pen.width / 2)

    def circle(self, pen: Pen, centre: complex, radius: float) -> None:
        self.shapes.append(Circle(pen, centre, radius))
        self.reserve(centre, margin=radius + pen.width / 2)

    def wash(self, colour: str, *places: complex) -> None:
        """A tint that lies behind every line, whenever that is drawn. It reserves no room."""
        self.washes.append(Path(Pen("none", 0, colour), places))

    def reserve(self, *places: complex, margin: float = 0.6) -> None:
        """Keep labels out of the box around these places."""
        self.drawn.append(box_around(*places).grown(margin))

    def arrowhead(
        self, colour: str, tip: complex, direction: complex, size: float, *, reserve: bool = True
    ) -> None:
        back, wing = tip - direction * size, direction * 1j * size * 0.3
        self.path(Pen("none", 0, colour), tip, back + wing, back - wing, reserve=False)
        if reserve:
            self.reserve(tip, back + wing, back - wing)

    def arrow(self, pen: Pen, tail: complex, tip: complex, head: float) -> None:
        direction = unit(tip - tail)
        self.path(pen, tail, tip - direction * head * 0.8)
        self.arrowhead(pen.colour, tip, direction, head)

    def label(self, text: TextLine, *positions: Position, rank: int = 1) -> None:
        """Ask for a label at the first of these spots that is free. Lower ranks choose first."""
        self._waiting.append((rank, text, positions))

    def place_labels(self) -> None:
        """Place the labels asked for so far. What is drawn later must itself avoid them."""
        for _, text, positions in sorted(self._waiting, key=lambda wish: wish[0]):
            label = place(text, positions, self.drawn, [placed.box for placed in self.labels])
            self.labels.append(label)
            if label.leader:
                self.path(THIN, *label.leader)
        self._waiting.clear()

    @property
    def taken(self) -> list[Bounds]:
        return [*self.drawn, *(label.box for label in self.labels)]
