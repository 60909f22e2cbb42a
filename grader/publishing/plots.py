"""The plot of a curve along a beam, for solutions, multiple-choice sketches and drawn parts."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from operator import itemgetter

from grader.mechanics.model import Structure
from grader.publishing.figures.figure_canvas import INK, FigureCanvas, Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, UP, turned, unit
from grader.publishing.figures.text_line import TextLine, symbol_text, upright

NAMES = {"V": "Shear force", "M": "Bending moment", "N": "Axial force", "v": "Deflected shape"}
CURVE = Pen("#14457b", 1.8)
RIGHT_ANSWER = Pen("#17663a", 2.2, dashes="6 4")
AXIS = Pen(INK, 0.9)
GUIDE = Pen("#6b737c", 0.7, dashes="3 3")
AROUND = [turned(RIGHT, angle) for angle in (135, 45, -135, -45, 180, 0, 90, -90)]
_MEMBER = Pen(width=2.2)
_TINTS = {True: "#dbe8f6", False: "#f6e3d8"}


def plot(
    canvas: FigureCanvas,
    kind: str,
    places: Sequence[complex],
    title: TextLine | None = None,
    *,
    axis: tuple[complex, complex] = (0, 1),
    is_turned: bool = False,
) -> None:
    """Against an axis at y = 0. A shear or moment diagram is closed and tinted by its sign.

    `axis` moves it to another origin and direction. If `is_turned`, what lies below is positive.
    """

    def moved(*own: complex) -> Sequence[complex]:
        origin, direction = axis
        return own if axis == (0, 1) else [origin + direction * place for place in own]

    start, end = complex(places[0].real), complex(places[-1].real)
    if kind == "v":
        canvas.path(GUIDE, *moved(start, end))
    else:
        places = [start, *places, end]
        for above, run in groupby(_with_crossings(places), itemgetter(0)):
            _, starts, ends = zip(*run, strict=True)
            feet = (complex(ends[-1].real), complex(starts[0].real))
            canvas.wash(_TINTS[above != is_turned], *moved(starts[0], *ends, *feet))
        canvas.path(AXIS, *moved(start, end))
    canvas.path(CURVE, *moved(*places))
    if title:
        name_plot(canvas, title, moved(start)[0])


def name_plot(canvas: FigureCanvas, title: TextLine, start: complex) -> None:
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


def draw_outline(canvas: FigureCanvas, structure: Structure, at: Mapping[str, complex]) -> None:
    """A frame as plain lines, with its hinges and the names of its points."""
    for segment in structure.segments:
        canvas.path(_MEMBER, at[segment.start], at[segment.end])
    for name in (name for name in structure.point if name in structure.on_beams):
        is_hinge = name in structure.hinges
        canvas.circle(Pen(fill="#fff" if is_hinge else _MEMBER.colour), at[name], 2 + 2 * is_hinge)
        canvas.label(symbol_text(name), *(Position(at[name], s, 6) for s in AROUND), rank=2)


def mark_positive_side(
    canvas: FigureCanvas, start: complex, end: complex, *, is_turned: bool
) -> None:
    positive = unit(end - start) * (DOWN if is_turned else UP)
    spots = (Position(start + (end - start) * s, positive, 5) for s in (0.35, 0.65, 0.2, 0.8))
    canvas.label(upright("(+)"), *spots, rank=4)
