"""The angles of inclined forces and of sloping rollers, and the marks that show them."""

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from grader.expressions.evaluation import evaluate, float_function
from grader.expressions.printer import decimal_text
from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import (
    Call,
    Formula,
    Pi,
    Product,
    Quotient,
    number,
    product_of,
    symbols_in,
    walk,
)
from grader.mechanics.angles import radians
from grader.mechanics.loads import Force, inclined_forces
from grader.mechanics.model import Support
from grader.publishing.figures.figure_canvas import THIN, FigureCanvas
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.like_terms import collected, terms_of
from grader.publishing.figures.page_layout import PageLayout
from grader.publishing.figures.plane import RIGHT, UP, dot, turned, unit
from grader.publishing.figures.proportions import USUAL_ANGLE
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.size_labels import FIGURES, SizeLabels
from grader.publishing.figures.text_line import TextLine, formula_text, upright

_CLOSE = 1e-9
_STEEPEST = 40
"""The longest side that a slope triangle may have."""


@dataclass(frozen=True)
class Incline:
    """A force by its size, and by either its angle or its slope."""

    size: Formula
    direction: complex
    """On the page."""
    axis: complex = RIGHT
    """From which the angle is measured."""
    angle: Formula | None = None
    """In radians."""
    slope: Fraction = Fraction(1)
    """Rise over run, if it has no angle."""


def drawn_angle(layout: PageLayout, angle: Formula) -> float:
    """In radians."""
    values = {name: layout.values.get(name, float(USUAL_ANGLE)) for name in symbols_in(angle)}
    return float_function(angle)(values)


def roller_push(layout: PageLayout, roller: Support) -> complex:
    """The direction on the page in which a sloping roller pushes."""
    assert roller.angle is not None
    return turned(UP, math.degrees(drawn_angle(layout, radians(roller.angle))))


def angle_text(givens: SizeLabels, angle: Formula) -> TextLine:
    """The magnitude of an angle in radians: in degrees, unless that would need rounding."""
    size = givens.magnitude(collected(angle))[1]
    if text := symbols_in(size) and len(terms_of(size)) == 1 and givens.number(size):
        return text
    with suppress(KeyError):
        values = {name: given.value for name, given in givens.printable.items()}
        degrees = evaluate(size * 180 / Pi(), values)
        if abs(Fraction(written := decimal_text(degrees, FIGURES)) - degrees) < _CLOSE:
            return upright(f"{written}°")
    return formula_text(size)


def inclines(scene: Scene) -> dict[int, Incline]:
    """By the index of the first component. Two sizes that are given apart stay two arrows."""
    pairs = {} if scene.layout.receding else inclined_forces(scene.structure.loads)
    found = {index: _incline(scene, *pair) for index, pair in pairs.items()}
    return {index: incline for index, incline in found.items() if incline}


def _incline(scene: Scene, vertical: Force, horizontal: Force) -> Incline | None:
    parts = [_split(force.size) for force in (vertical, horizontal)]
    (rising, rise), (running, run) = parts
    if not rise or not run or rising != running:
        return None
    rise, run = (
        factor * sum(DIRECTIONS[force.direction].vector)
        for factor, force in ((rise, vertical), (run, horizontal))
    )
    up, right = drawn_angle(scene.layout, rise), drawn_angle(scene.layout, run)
    whole = Fraction(math.hypot(up, right)).limit_denominator(1000)
    if abs(whole - math.hypot(up, right)) > _CLOSE or min(abs(up), abs(right)) < _CLOSE:
        return None
    sign, size = scene.givens.magnitude(collected(number(whole) * rising))
    direction = unit(right * RIGHT + up * UP) * sign
    if symbols_in(rise, run):
        return _by_its_angle(size, direction, rise / whole, run / whole)
    degrees = math.degrees(math.atan(abs(up / right)))
    if abs(degrees - round(degrees, 2)) < _CLOSE:
        return Incline(size, direction, angle=Pi() * Fraction(round(degrees * 100), 18000))
    slope = Fraction(abs(up / right)).limit_denominator(_STEEPEST)
    is_plain = abs(slope - abs(up / right)) < _CLOSE and slope.numerator <= _STEEPEST
    return Incline(size, direction, slope=slope) if is_plain else None


def _split(size: Formula) -> tuple[Formula, Formula | None]:
    """As a size, and a factor made of numbers, sines and cosines. None for a sum."""
    if len(terms := terms_of(size)) != 1:
        return size, None
    [(term, coefficient)] = terms.items()
    kept, ratios = list[Formula](), [number(coefficient)]
    for factor, power in _factors(term):
        is_wave = isinstance(factor, Call) and factor.function in ("sin", "cos")
        (ratios if is_wave or not symbols_in(factor) else kept).append(
            factor if power > 0 else number(1) / factor
        )
    return collected(product_of(kept)), product_of(ratios)


def _factors(term: Formula) -> list[tuple[Formula, int]]:
    match term:
        case Product(factors):
            return [found for factor in factors for found in _factors(factor)]
        case Quotient(top, bottom):
            return [*_factors(top), *((factor, -power) for factor, power in _factors(bottom))]
    return [(term, 1)]


def _by_its_angle(size: Formula, direction: complex, rise: Formula, run: Formula) -> Incline | None:
    """If one share is the sine of an angle, and the other is its cosine."""
    waves = [[n for n in walk(s) if isinstance(n, Call) and symbols_in(n)] for s in (rise, run)]
    if any(len(own) != 1 for own in waves):
        return None
    [first], [second] = waves
    if first.argument != second.argument or {first.function, second.function} != {"sin", "cos"}:
        return None
    point = dict.fromkeys(symbols_in(rise, run), 0.37)
    for share, wave in ((rise, first), (run, second)):
        if abs(abs(float_function(share / wave)(point)) - 1) > _CLOSE:
            return None
    return Incline(size, direction, RIGHT if second.function == "cos" else UP, first.argument)


def mark_incline(scene: Scene, incline: Incline, near: complex, far: complex) -> None:
    """At the far end of its arrow."""
    inward, canvas = unit(near - far), scene.canvas
    if incline.angle is not None:
        is_acute = math.cos(drawn_angle(scene.layout, incline.angle)) > 0
        axis = incline.axis * (1 if (dot(incline.axis, inward) > 0) == is_acute else -1)
        mark_angle(canvas, far, axis, inward, angle_text(scene.givens, incline.angle))
        return
    start, end = far + inward * 10, far + inward * 36
    corner = complex(end.real, start.imag)
    canvas.path(THIN, start, corner, end)
    legs = (incline.slope.denominator, start, end), (incline.slope.numerator, end, start)
    for length, own, other in legs:
        spot = Position((own + corner) / 2, unit(corner - other), 2)
        canvas.label(upright(str(length)), spot, rank=0)


def mark_angle(
    canvas: FigureCanvas, vertex: complex, axis: complex, line: complex, label: TextLine
) -> None:
    """Between a line that is drawn already, and a level or plumb one from its end."""
    canvas.path(THIN, vertex, vertex + axis * 30)
    arc = [vertex + axis * (line / axis) ** (step / 6) * 18 for step in range(7)]
    canvas.path(THIN, *arc)
    middle, outer = unit(arc[3] - vertex), unit(axis * dot(axis, line) - line)
    spots = Position(arc[3], middle, 4), Position(vertex + axis * 30, axis, 3)
    canvas.label(label, *spots, Position(vertex + axis * 14, outer, 3), rank=0)


def incline_words(givens: SizeLabels, incline: Incline) -> str:
    """Such as "downward and to the left, at 30° to the horizontal"."""
    ways = (
        "up" if incline.direction.imag < 0 else "down",
        "right" if incline.direction.real > 0 else "left",
    )
    words = " and ".join(DIRECTIONS[way].words for way in ways)
    if incline.angle is None:
        rise, run = incline.slope.as_integer_ratio()
        return f"{words}, sloping {rise} vertically to {run} horizontally"
    axis = "horizontal" if incline.axis == RIGHT else "vertical"
    return f"{words}, at {angle_text(givens, incline.angle)} to the {axis}"
