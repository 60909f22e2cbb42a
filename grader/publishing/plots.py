"""The plot of a curve along a beam, for solutions' diagrams and multiple-choice sketches."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from grader.publishing.figures.figure_canvas import INK, FigureCanvas, Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.plane import LEFT
from grader.publishing.figures.text_line import TextLine

NAMES = {"V": "Shear force", "M": "Bending moment", "v": "Deflected shape"}
CURVE = Pen("#14457b", 1.8)
AXIS = Pen(INK, 0.9)
GUIDE = Pen("#6b737c", 0.7, dashes="3 3")
_TINTS = {True: "#dbe8f6", False: "#f6e3d8"}


def plot(
    canvas: FigureCanvas, kind: str, places: Sequence[complex], title: TextLine | None = None
) -> None:
    """Against an axis at y = 0. A shear or moment diagram is closed and tinted by its sign."""
    start, end = complex(places[0].real), complex(places[-1].real)
    if kind == "v":
        canvas.path(GUIDE, start, end)
    else:
        places = [start, *places, end]
        for above, run in groupby(_with_crossings(places), lambda piece: piece[0]):
            corners = [place for _, *ends in run for place in ends]
            feet = (complex(corners[-1].real), complex(corners[0].real))
            canvas.wash(_TINTS[above], corners[0], *corners[1::2], *feet)
        canvas.path(AXIS, start, end)
    canvas.path(CURVE, *places)
    if title:
        canvas.label(title, Position(start, LEFT, 26), rank=0)


def _with_crossings(places: Sequence[complex]) -> list[tuple[bool, complex, complex]]:
    """Straight pieces that each lie on one side of the axis, and whether that is the upper."""
    pieces = []
    for first, second in pairwise(places):
        if first.imag * second.imag < 0:
            middle = first + (second - first) * first.imag / (first.imag - second.imag)
            pieces += [(first.imag < 0, first, middle), (second.imag < 0, middle, second)]
        else:
            pieces.append((first.imag + second.imag < 0, first, second))
    return pieces
