"""Forces, couples and temperatures."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from typing_extensions import assert_never

from grader.expressions.senses import DIRECTIONS
from grader.mechanics.bars import is_bar
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
)
from grader.publishing.figures.beams import beside
from grader.publishing.figures.distributed import Band, draw_distributed
from grader.publishing.figures.figure_canvas import Pen
from grader.publishing.figures.inclines import inclines, mark_incline
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.load_outline import COLOUR
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, UP, dot, nearest_axis, turned, unit
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.text_line import TextLine

_PEN = Pen(COLOUR, 2)
_HEAD = 11.0
_LENGTH = 46.0
_FACES = {UP: "top", DOWN: "bottom", LEFT: "left", RIGHT: "right"}

_Reached = defaultdict[tuple[str, complex], float]
"""The length that earlier forces take on each side of a point. Side 0 is for those beside it."""


def draw_loads(scene: Scene) -> None:
    shapes = scene.canvas.shapes
    count = len(shapes)
    bands = draw_distributed(scene)
    if not scene.layout.receding:
        shapes[:] = shapes[count:] + shapes[:count]  # They lie behind the structure.
    reached: _Reached = defaultdict(float)
    rings = Counter[str]()
    inclined = inclines(scene)
    for index, load in enumerate(scene.structure.loads):
        match load:
            case Force() if incline := inclined.get(index):
                label = scene.givens.text(incline.size)
                ends = draw_force(scene, load.at, incline.direction, _PEN, label, bands, reached)
                mark_incline(scene, incline, *ends)
            case Force():
                if index - 1 not in inclined and not scene.givens.is_zero(load.size):
                    sign, size = scene.givens.magnitude(load.size)
                    direction = scene.direction(load.direction, load.at) * sign
                    label = scene.givens.text(size)
                    draw_force(scene, load.at, direction, _PEN, label, bands, reached)
            case Gradient():
                _gradient(scene, load)
            case BeamTemperature():
                _heating(scene, load)
            case Distributed() | Couple() | LinkTemperature():
                pass  # Drawn before these, after these, and in the link's label.
            case _:
                assert_never(load)
    for load in scene.structure.loads_of(Couple):
        if not scene.givens.is_zero(load.size):
            sign, size = scene.givens.magnitude(load.size)
            turn, radius = DIRECTIONS[load.direction].turn * sign, 20 + 10 * rings[load.at]
            draw_couple(scene, load.at, turn, radius, Pen(COLOUR, 1.8), scene.givens.text(size))
            rings[load.at] += 1


def draw_force(
    scene: Scene,
    name: str,
    direction: complex,
    pen: Pen,
    label: TextLine,
    bands: Sequence[Band] = (),
    reached: _Reached | None = None,
) -> tuple[complex, complex]:
    """It pushes on the point if that side is free, else pulls, else stands just beside it.

    Returns the end of the arrow that is near the point, and the far one.
    """
    reached = defaultdict(float) if reached is None else reached
    free = [side for side in (-direction, direction) if scene.is_free(name, side)]
    taken = [side for side in (-direction, direction) if reached[name, side]]
    side = (free or taken or [-direction])[0]
    inside = 0.0
    if free or taken:
        near = scene.surface(name, side) + side * reached[name, side]
    elif is_bar(scene.structure) and scene.outward(name) is None and not reached[name, 0]:
        # Beside a bar that nothing bends, it would look eccentric.
        near, side = scene.at(name), direction
        reached[name, 0] += 1
        inside = scene.radius(name)
        scene.canvas.circle(Pen(pen.colour, 1, fill=pen.colour), near, 3)
    else:
        aside = next((s for s in (UP, RIGHT, LEFT, DOWN) if abs(dot(s, side)) < 0.9), UP)
        if not scene.is_free(name, aside) and scene.is_free(name, -aside):
            aside = -aside
        near = scene.at(name) + aside * (scene.radius(name) + 10 + reached[name, 0])
        scene.canvas.path(Pen(width=1.5), scene.surface(name, aside), near + aside * 4)
        reached[name, 0] += 12
    heights = [h for band in bands if band.side == side for at, h in band.ends if at == name]
    clear = max(heights, default=0) + 22 - abs(near - scene.at(name))
    if side.real and side.imag and not scene.layout.receding:
        # Its angle is marked at the far end, which must lie past any distributed load.
        crossed = ((dot(band.side, side), band.ends) for band in bands)
        through = [h / max(c, 0.4) for c, ends in crossed for at, h in ends if at == name and c > 0]
        clear = max(through, default=20) + 42
    length = max(_LENGTH * scene.load_scale, clear)
    far = near + side * length
    scene.canvas.arrow(pen, *((near, far) if side == direction else (far, near)), _HEAD)
    if free or taken:
        reached[name, side] += length + 4
        scene.use(name, side)
    flank = far - side * 7
    spots = [Position(flank, side * turn, 6 + inside) for turn in (1j, -1j)]
    spots = spots if inside else [Position(far, side, 4), *spots]
    if label:
        scene.canvas.label(label, *spots)
    return near, far


def draw_couple(
    scene: Scene, name: str, turn: int, radius: float, pen: Pen, label: TextLine
) -> None:
    at = scene.at(name)
    middle, sweep = _arc(scene, name)
    arc = [at + turned(middle, turn * sweep * (step / 20 - 0.5)) * radius for step in range(21)]
    head_steps = round(20 * 57.3 * (_HEAD - 2) / radius / sweep)
    shaft = arc[: 21 - head_steps]
    scene.canvas.path(pen, *shaft)
    pointing = unit(arc[-1] - shaft[-1])
    scene.canvas.arrowhead(pen.colour, shaft[-1] + pointing * (_HEAD - 1.5), pointing, _HEAD - 0.5)
    sides = [turned(middle, angle) for angle in (0, 45, -45, 80, -80)]
    sides.sort(key=lambda side: round(side.imag, 1))
    spots = [Position(at + side * radius, side, 5) for side in sides]
    if label:
        scene.canvas.label(label, *spots)


def _arc(scene: Scene, name: str) -> tuple[complex, float]:
    """The middle of a couple's arrow, and a sweep in degrees that keeps its ends clear."""
    outward = scene.outward(name)
    if outward is None:
        middle = next((side for side in (UP, LEFT, RIGHT) if scene.is_free(name, side)), UP)
        return middle, 250 if scene.is_free(name, -middle) else 150
    if name in scene.structure.support and not scene.is_free(name, outward):
        return -outward, 140
    flanks = [side for side in (outward * 1j, outward * -1j) if not scene.is_free(name, side)]
    if not flanks:
        return outward, 210
    return (unit(outward - flanks[0] * 0.6), 150) if len(flanks) == 1 else (outward, 120)


def _heating(scene: Scene, load: BeamTemperature) -> None:
    """A broken line along the axis shows how far it reaches."""
    segments = scene.structure.segments_under(load)
    ends = scene.at(segments[0].start), scene.at(segments[-1].end)
    scene.canvas.path(Pen(COLOUR, 1.4, dashes="5 3"), *ends, reserve=False)
    sign, change = scene.givens.magnitude(load.change)
    label = ("heated by " if sign > 0 else "cooled by ") + scene.givens.text(change)
    scene.canvas.label(label, *beside(scene, segments, UP, DOWN))


def _gradient(scene: Scene, gradient: Gradient) -> None:
    """A broken line along each face shows how far its temperature reaches."""
    segments = scene.structure.segments_under(gradient)
    start, end = scene.at(segments[0].start), scene.at(segments[-1].end)
    top = unit(end - start) * -1j
    for side, size in ((top, gradient.top), (-top, gradient.bottom)):
        offset = side * (max(map(scene.face, segments)) + 2.5)
        scene.canvas.path(Pen(COLOUR, 1.4, dashes="5 3"), start + offset, end + offset)
        spots = beside(scene, segments, side)
        face = _FACES[nearest_axis(side.imag * DOWN or side)]
        scene.canvas.label(scene.givens.equation(size, "T") + f" ({face})", *spots)
