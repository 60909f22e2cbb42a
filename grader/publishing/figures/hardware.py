"""The small symbols that supports and links are built from."""

from functools import lru_cache

from grader.publishing.figures.figure_canvas import OUTLINE, THIN, FigureCanvas, Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, unit
from grader.publishing.figures.text_line import TextLine

METAL = Pen(fill="#e9e9e9")
GAP = 14.0
"""Every gap and settlement is drawn this large, since to scale it could not be seen."""
HATCH = 7.0


def ground(
    canvas: FigureCanvas, at: complex, into: complex, half: float = 17, depth: float = HATCH
) -> None:
    """A surface through a place, hatched on the side `into`."""
    canvas.add(_ground(at, into, half, depth))


@lru_cache(maxsize=256)
def _ground(at: complex, into: complex, half: float, depth: float) -> FigureCanvas:
    canvas, along = FigureCanvas(), into * 1j
    first, last, back = at - along * half, at + along * half, into * depth
    canvas.path(Pen("none", 0, "#ececec"), first, last, last + back, first + back, reserve=False)
    for offset in range(3 - int(depth), int(2 * half), 5):
        start, end = max(0, -offset), min(depth, 2 * half - offset)
        foot, slope = first + along * offset, into + along
        canvas.path(THIN, foot + slope * start, foot + slope * end, reserve=False)
    canvas.path(Pen(width=1.5), first, last, reserve=False)
    canvas.reserve(first, last, first + back, last + back, margin=0.8)
    return canvas


def triangle(canvas: FigureCanvas, apex: complex, into: complex, height: float) -> complex:
    """Returns the middle of its base."""
    base, wing = apex + into * height, into * 1j * height * 0.55
    canvas.path(METAL, apex, base + wing, base - wing)
    return base


def coil(canvas: FigureCanvas, start: complex, end: complex) -> None:
    along = unit(end - start)
    length = min(abs(end - start) * 0.7, 46)
    first, swing = (start + end - along * length) / 2, along * 6.5j
    turns = [first + along * length * (i + 0.5) / 8 + swing * (-1) ** i for i in range(8)]
    last = first + along * length
    canvas.path(OUTLINE, start, first, *turns, last, end, reserve=False)
    canvas.path(OUTLINE, start, first)
    canvas.path(OUTLINE, last, end)
    canvas.reserve(first, last, *turns)


def small_dimension(canvas: FigureCanvas, top: complex, side: complex, label: TextLine) -> None:
    """Measures `GAP` downward from a place, off to one side."""
    line, middle = top + side * 24, top + side * 24 + DOWN * GAP / 2
    for level in (0, GAP):
        canvas.path(THIN, top + side * 6 + DOWN * level, line + side * 4 + DOWN * level)
        canvas.arrow(THIN, middle, line + DOWN * level, 5.5)
    spots = (
        Position(middle + DOWN * 3, side, 7),
        Position(line + DOWN * GAP, unit(side + DOWN), 5),
    )
    canvas.label(label, *spots, rank=-1)


def either_side(at: complex, first: complex, distance: float) -> tuple[Position, Position]:
    side = LEFT if first.real < 0 else RIGHT
    return Position(at + side * distance, side), Position(at - side * distance, -side)
