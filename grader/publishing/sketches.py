"""The curves that a student chooses between. All of one part are drawn and described alike."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from grader.course.variant import Option, Sketch
from grader.errors import InputError
from grader.expressions.printer import decimal_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.units import unit_label
from grader.publishing.figures.figure_canvas import THIN, FigureCanvas, Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.page_scale import SPAN
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, UP
from grader.publishing.figures.svg import Figure, render
from grader.publishing.figures.text_line import (
    TextLine,
    formula_text,
    point_name,
    quantity_text,
    symbol_text,
    upright,
)
from grader.publishing.plots import AXIS, CURVE, GUIDE, NAMES, plot

_WIDTH, _REACH = 200.0, 34.0
_GRID = Pen("#dde1e6", 0.7)
_SAME = 1e-6
_FLATTEST = 0.35

Points = Sequence[tuple[float, float]]


@lru_cache(maxsize=1024)
def sketch_figure(
    option: Option, among: tuple[Option, ...], large: bool = False, is_turned: bool = False
) -> Figure:
    sketch, canvas = option.sketch, FigureCanvas()
    assert sketch is not None
    if sketch.kind == "response":
        curves = [other.sketch.points for other in among if other.sketch]
        every = [point for curve in curves for point in curve]
        # They share their axes, unless that would flatten any of them.
        shared = not large and min(map(_extent, curves)) > _FLATTEST * _extent(every)
        framed = every if shared else sketch.points
        description = _draw_response(canvas, sketch, framed, 1.9 if large else 1)
    else:
        description = _draw_along_beam(canvas, sketch, is_turned=is_turned)
    return render(canvas, f"Option {option.letter}", description)


def given_curve_figure(sketch: Sketch) -> Figure:
    """For a problem that gives a deflection curve in place of a structure."""
    canvas = FigureCanvas()
    return render(canvas, "The deflection curve", _draw_along_beam(canvas, sketch, SPAN))


def _draw_along_beam(
    canvas: FigureCanvas, sketch: Sketch, width: float = _WIDTH, *, is_turned: bool = False
) -> str:
    places = [complex(x * width, (y if is_turned else -y) * _REACH) for x, y in sketch.points]
    for x, name in sketch.stations:
        foot = x * width + DOWN * (_REACH + 3)
        canvas.path(GUIDE, foot.conjugate(), foot)
        canvas.label(symbol_text(name), Position(foot, DOWN), rank=0)
    plot(canvas, sketch.kind, places, is_turned=is_turned)
    # The frame is the same for every option, whatever its curve.
    canvas.reserve(UP * (_REACH + 3) - 3, width + 3 + DOWN * (_REACH + 3))
    canvas.label(symbol_text(sketch.kind), Position(0, LEFT, 8), rank=0)
    names = {0.0: "the left end", 1.0: "the right end"}
    names |= {round(x, 6): point_name(name) for x, name in sketch.stations}
    stretches = (
        f"From {names[low]} to {names[high]} it {_course(_between(sketch.points, low, high))}."
        for low, high in pairwise(sorted(names))
    )
    return f"{NAMES[sketch.kind]}, scaled so that its largest magnitude is 1. {' '.join(stretches)}"


def _between(points: Points, low: float, high: float) -> Points:
    """From after any jump at `low` to before any at `high`."""
    inside = [(x, y) for x, y in points if low + 1e-4 < x < high - 1e-4]
    return [(low, _height(points[::-1], low)), *inside, (high, _height(points, high))]


def _height(points: Points, at: float) -> float:
    """The height of the line where it first reaches this x."""
    for (x0, y0), (x1, y1) in pairwise(points):
        if abs(x0 - at) <= 1e-4:
            return y0
        if min(x0, x1) < at < max(x0, x1) and abs(x1 - at) > 1e-4:
            return y0 + (y1 - y0) * (at - x0) / (x1 - x0)
    return points[-1][1]


def _course(points: Points) -> str:
    (x0, first), (x1, last) = points[0], points[-1]
    heights = [y for _, y in points]
    size = max(1e-30, *map(abs, heights))
    if max(heights) - min(heights) < _SAME * size:
        return f"stays at {_rough(first, size)}"
    sags = [first + (last - first) * (x - x0) / (x1 - x0) - y for x, y in points]
    if max(map(abs, sags)) < 2e-3 * size:
        return f"runs straight from {_rough(first, size)} to {_rough(last, size)}"
    passes = (_rough(_height(points, x0 + (x1 - x0) * step / 6), size) for step in range(1, 6))
    return (
        f"curves from {_rough(first, size)} to {_rough(last, size)}, "
        f"passing {', '.join(passes)} at equal steps"
    )


def _rough(value: float, size: float) -> str:
    return str(quantity_text(decimal_text(value if abs(value) > size / 2000 else 0, 2)))


def _draw_response(canvas: FigureCanvas, sketch: Sketch, every: Points, scale: float) -> str:
    width, height = 185 * scale, 105 * scale
    count = 3 if scale == 1 else 6
    xs, ys = [x for x, _ in every], [y for _, y in every]
    up = _ticks(min(0, *ys), max(0, *ys), count)
    across = [x for x in _ticks(min(xs), max(xs), count) if x <= max(xs) + _SAME * abs(x)]
    run = (max(xs) - across[0]) or 1

    def at(x: float, y: float) -> complex:
        return complex((x - across[0]) / run * width, (up[0] - y) / (up[-1] - up[0]) * height)

    for y in up:
        side = at(across[0], y)
        canvas.path(_GRID if y else AXIS, side, side + width)
        canvas.path(THIN, side, side + LEFT * 4)
        canvas.label(quantity_text(decimal_text(y, 6)), Position(side, LEFT, 7))
    for x in across:
        foot = at(x, up[0])
        canvas.path(_GRID, foot, foot + UP * height)
        canvas.path(THIN, foot, foot + DOWN * 4)
        canvas.label(quantity_text(decimal_text(x, 6)), Position(foot, DOWN, 8))
    canvas.path(AXIS, UP * height, 0, width)
    canvas.path(CURVE, *(at(x, y) for x, y in sketch.points))
    canvas.reserve(UP * (height + 1), width + 1)
    canvas.reserve(LEFT * 62 + DOWN * 30)
    x_title, y_title = _axis_title(sketch.x_label), _axis_title(sketch.y_label)
    canvas.label(x_title, Position(width / 2, DOWN, 26), rank=2)
    canvas.label(y_title, Position(UP * (height + 19) + LEFT * 20, RIGHT), rank=2)
    low, high = (_rough(sketch.points[end][0], run) for end in (0, -1))
    return (
        f"A graph of {y_title} against {x_title}. From {low} to {high} it {_course(sketch.points)}."
    )


def _extent(points: Points) -> float:
    heights = [0, *(y for _, y in points)]
    return max(heights) - min(heights)


def _ticks(low: float, high: float, count: int) -> list[float]:
    """Round numbers in about `count` steps, which take in the range."""
    rough = (high - low) / count or 1
    power = 10.0 ** math.floor(math.log10(rough))
    steps = (power * multiple for multiple in (1, 2, 2.5, 5, 10))
    step = min(steps, key=lambda step: abs(math.log(step / rough)))
    first, last = math.floor(low / step + _SAME), math.ceil(high / step - _SAME)
    return [index * step for index in range(first, max(last, first + 1) + 1)]


def _axis_title(label: str) -> TextLine:
    """`R_B/(q*L)`, or `Delta [mm]`."""
    written, unit = re.findall(r"(?s)^(.*?)\s*(?:\[([^][]*)\])?$", label.strip())[0]
    try:
        title = formula_text(parse_formula(written))
    except InputError:
        title = upright(written)
    return title + f" ({unit_label(unit)})" if unit else title
