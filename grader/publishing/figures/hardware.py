"""The small symbols that supports and links are built from."""

from grader.publishing.figures.canvas import OUTLINE, THIN, Canvas, Pen
from grader.publishing.figures.lettering import Text
from grader.publishing.figures.placement import Spot
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, UP, unit

METAL = Pen(fill="#e9e9e9")
GAP = 11.0
"""Every gap and settlement is drawn this large, since to scale it could not be seen."""
HATCH = 7.0


def ground(canvas: Canvas, at: complex, into: complex, half: float = 17) -> None:
    """A surface through a place, hatched on the side `into`."""
    along = into * 1j
    first, last, back = at - along * half, at + along * half, into * HATCH
    canvas.path(Pen("none", 0, "#ececec"), first, last, last + back, first + back, reserve=False)
    count = round((2 * half - HATCH) / 5)
    for index in range(count + 1):
        foot = first + along * (2 * half - HATCH) * index / count
        canvas.path(THIN, foot, foot + back + along * HATCH, reserve=False)
    canvas.path(Pen(width=1.5), first, last, reserve=False)
    canvas.reserve(first, last, first + back, last + back, margin=0.8)


def triangle(canvas: Canvas, apex: complex, into: complex, height: float) -> complex:
    """Returns the middle of its base."""
    base, wing = apex + into * height, into * 1j * height * 0.6
    canvas.path(METAL, apex, base + wing, base - wing)
    return base


def coil(canvas: Canvas, start: complex, end: complex) -> None:
    along = unit(end - start)
    length = min(abs(end - start) * 0.7, 46)
    first, swing = (start + end - along * length) / 2, along * 6.5j
    turns = [first + along * length * (i + 0.5) / 8 + swing * (-1) ** i for i in range(8)]
    last = first + along * length
    canvas.path(OUTLINE, start, first, *turns, last, end, reserve=False)
    canvas.path(OUTLINE, start, first)
    canvas.path(OUTLINE, last, end)
    canvas.reserve(first, last, *turns)


def small_dimension(canvas: Canvas, top: complex, side: complex, label: Text) -> None:
    """Measures `GAP` downward from a place, off to one side, with its arrows outside."""
    line = top + side * 27
    canvas.path(THIN, top + side * 8, line + side * 4)
    canvas.path(THIN, top + side * 8 + DOWN * GAP, line + side * 4 + DOWN * GAP)
    canvas.arrow(THIN, line + DOWN * (GAP + 13), line + DOWN * GAP, 6)
    canvas.arrow(THIN, line + UP * 13, line, 6)
    canvas.label(
        label,
        Spot(line + DOWN * (GAP / 2 + 5), side, 7),
        Spot(line + DOWN * (GAP + 9), side, 5),
        Spot(line + DOWN * (GAP + 13), DOWN),
    )


def either_side(at: complex, first: complex, distance: float) -> tuple[Spot, Spot]:
    side = LEFT if first.real < 0 else RIGHT
    return Spot(at + side * distance, side), Spot(at - side * distance, -side)
