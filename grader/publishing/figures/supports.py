"""The usual symbols for supports, with their springs, gaps and settlements."""

import math
from itertools import pairwise

from typing_extensions import assert_never

from grader.expressions.tree import Formula
from grader.mechanics.angles import radians
from grader.mechanics.loads import Distributed
from grader.mechanics.model import Support, SupportType
from grader.publishing.figures.figure_canvas import HOLLOW, INK, OUTLINE, THIN, Pen
from grader.publishing.figures.hardware import (
    GAP,
    HATCH,
    coil,
    either_side,
    ground,
    small_dimension,
    triangle,
)
from grader.publishing.figures.inclines import angle_text, drawn_angle, mark_angle
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, UP, dot, nearest_axis, turned, unit
from grader.publishing.figures.scene import Scene

WALL = 25.0
"""Half the height of a wall."""
_CLAMP = 13.0
_BRACKET = Pen(INK, 3)
_OIL = Pen("none", 0, "#f0d9a0")


def draw_support(scene: Scene, support: Support) -> None:
    match support.shown_as:
        case SupportType.PIN | SupportType.FIXED if not scene.arms[support.at]:
            foot = _anchor(scene, support.at)
        case SupportType.FIXED:
            foot = _fixed(scene, support.at)
        case SupportType.GUIDED:
            foot = _guided(scene, support.at)
        case SupportType.ROLLER if support.is_sloping or support.is_on_wall:
            foot = _on_a_slope(scene, support)
        case SupportType.PIN | SupportType.ROLLER | SupportType.SPRING:
            foot = _standing(scene, support)
        case _:
            assert_never(support.shown_as)
    if support.k_rotation is not None:
        _spiral(scene, support)
    if support.settlement is not None and not scene.givens.is_zero(support.settlement):
        sign, size = scene.givens.magnitude(support.settlement)
        tail, tip = (foot + DOWN * 4, foot + DOWN * 26)[::sign]
        scene.canvas.arrow(Pen(dashes="3 2"), tail, tip, 8)
        label = ("settles " if sign > 0 else "rises ") + scene.givens.text(size)
        side = LEFT if foot.real < scene.at(support.at).real else _open_side(scene, support.at)
        spots = either_side(foot + DOWN * 15, side, 4)
        scene.canvas.label(label, *spots, Position(foot + DOWN * 26, DOWN))


def _open_side(scene: Scene, name: str) -> complex:
    """Left at the left end of a beam, and otherwise right."""
    outward = scene.outward(name)
    return LEFT if outward is not None and outward.real < -0.5 else RIGHT


def _anchor(scene: Scene, name: str) -> complex:
    """Like every symbol here, it returns the place from which to mark a settlement."""
    into = nearest_axis(-sum(scene.used[name]))
    base = triangle(scene.canvas, scene.at(name), into, 11)
    ground(scene.canvas, base, into)
    return _foot(base, into)


def _foot(base: complex, into: complex) -> complex:
    """Under the ground, or beside it if it is a ceiling, under which the member hangs."""
    return base + (LEFT * 22 if into == UP else DOWN * (HATCH if into == DOWN else 17))


def _fixed(scene: Scene, name: str) -> complex:
    at, outward = scene.at(name), scene.outward(name)
    if outward is not None:
        if name in scene.layout.receding:
            # The wall faces the viewer.
            ground(scene.canvas, at + DOWN * 19, UP, 21, 38)
            return at + DOWN * 19
        # A sloping beam is built in square to its axis.
        ground(scene.canvas, at, outward, WALL)
        scene.use(name, outward)
        return _foot(at, nearest_axis(outward)) + DOWN * (WALL - 17) * abs(outward.real)
    sides = [side for side in (DOWN, UP, LEFT, RIGHT) if scene.is_free(name, side)]
    for side in sides:
        ground(scene.canvas, scene.surface(name, side), side, 16, _CLAMP)
        scene.use(name, side)
    return scene.surface(name, DOWN) + DOWN * _CLAMP


def _guided(scene: Scene, name: str) -> complex:
    canvas, at, outward = scene.canvas, scene.at(name), scene.outward(name)
    if outward is not None and abs(outward.real) > 0.5:
        sides, middle = [nearest_axis(outward)], at
        scene.use(name, sides[0])
    else:
        stem = DOWN if scene.is_free(name, DOWN) else UP
        sides, middle = [LEFT, RIGHT], at + stem * 28
        scene.use(name, stem)
        canvas.path(_BRACKET, at, middle)
    canvas.path(Pen(INK, 3.5), middle + UP * 16, middle + DOWN * 16)
    for side in sides:
        for height in (-9, 9):
            canvas.circle(HOLLOW, middle + side * 6 + DOWN * height, 3.8)
        ground(canvas, middle + side * 10.5, side, WALL if middle == at else 18)
    return middle + DOWN * WALL


def _standing(scene: Scene, support: Support) -> complex:
    """A pin, roller or spring: under the point if it can be, else over it, else on a bracket."""
    canvas, name = scene.canvas, support.at
    choices = [DOWN] if support.gap is not None else [DOWN, UP]
    if support.type is SupportType.PIN:
        # On a column it keeps to the lee side.
        winds = {load.direction for load in scene.structure.loads_of(Distributed)}
        choices += [RIGHT, LEFT] if "right" in winds else [LEFT, RIGHT]
    into = next((side for side in choices if scene.is_free(name, side)), None)
    if into is None:
        side = LEFT if scene.is_free(name, LEFT) else RIGHT
        into, top = DOWN, scene.at(name) + side * 28 + DOWN * max(scene.radius(name), 1.5)
        canvas.path(_BRACKET, scene.at(name), scene.at(name) + side * 32)
        scene.use(name, side)
    else:
        top = scene.surface(name, into)
        scene.use(name, into)
    if support.gap is not None and not scene.givens.is_zero(support.gap):
        label = "gap " + scene.givens.text(support.gap)
        small_dimension(canvas, top, _open_side(scene, name), label)
        top += DOWN * GAP
    if support.k is not None:
        base = top + into * 44
        coil(canvas, top, base)
        spots = either_side((top + base) / 2 + into * 3, RIGHT, 8)
        label = scene.stiffness_text(support.k, "k")
        canvas.label(label, *spots, Position(base + into * HATCH, into))
    elif support.piston is not None:
        base = _piston(scene, top, into, support.piston)
    elif support.type is SupportType.PIN:
        base = triangle(canvas, top, into, 22)
    else:
        base = _roller(scene, top, into)
    ground(canvas, base, into)
    return _foot(base, into)


def _roller(scene: Scene, top: complex, into: complex) -> complex:
    """Returns the place where it meets the ground."""
    base = triangle(scene.canvas, top, into, 15) + into * 7
    for offset in (-4.6, 4.6):
        scene.canvas.circle(HOLLOW, base - into * 3.6 + into * 1j * offset, 2.9)
    return base


def _on_a_slope(scene: Scene, support: Support) -> complex:
    """A roller with an angle. On a slope it stands on the side from which it pushes."""
    assert support.angle is not None
    canvas, name, angle = scene.canvas, support.at, radians(support.angle)
    degrees = math.degrees(drawn_angle(scene.layout, angle))
    into = turned(DOWN, degrees)
    if support.is_on_wall:
        middle = sum(scene.layout.at.values()) / len(scene.layout.at)
        sides = [LEFT, RIGHT] if scene.at(name).real <= middle.real else [RIGHT, LEFT]
        into = next((side for side in sides if scene.is_free(name, side)), sides[0])
    top = scene.surface(name, into)
    if any(dot(into, arm) > 0.8 for arm in scene.arms[name]):
        # It would lie on a member, so a bracket sets it off to one side.
        aside = min((into * 1j, into * -1j), key=lambda side: dot(side, sum(scene.arms[name])))
        top = scene.at(name) + aside * 30
        canvas.path(_BRACKET, scene.at(name), top + aside * 3)
        scene.use(name, aside)
    scene.use(name, into)
    if support.gap is not None and not scene.givens.is_zero(support.gap):
        label = "gap " + scene.givens.text(support.gap)
        small_dimension(canvas, top, RIGHT if degrees > 0 else LEFT, label)
        top += DOWN * GAP
    base = _roller(scene, top, into)
    ground(canvas, base, into)
    if support.is_on_wall:
        return _foot(base, into)
    level = RIGHT if degrees > 0 else LEFT
    uphill = turned(level, degrees)
    canvas.path(THIN, base, base - uphill * 42)
    mark_angle(canvas, base - uphill * 42, level, uphill, angle_text(scene.givens, angle))
    return base + into * HATCH + level * 8 + DOWN * 4


def _piston(scene: Scene, top: complex, into: complex, diameter: Formula) -> complex:
    """A rod, and its plate on the oil in a cylinder. Returns the middle of the base."""
    canvas, wing = scene.canvas, into * 11j
    rim, plate, base = top + into * 14, top + into * 24, top + into * 42
    canvas.path(_OIL, plate - wing, plate + wing, base + wing, base - wing)
    canvas.path(Pen(width=1.5), rim - wing, base - wing, base + wing, rim + wing)
    canvas.path(_BRACKET, top, plate)
    canvas.path(Pen(INK, 4), plate - wing, plate + wing)
    canvas.label("ø" + scene.givens.text(diameter), *either_side(plate - into * 3, RIGHT, 15))
    return base


def draw_oil_line(scene: Scene) -> None:
    """Pistons that stand side by side are fed from one pipe."""
    tops = (scene.surface(s.at, DOWN) for s in scene.structure.supports if s.piston is not None)
    for left, right in pairwise(sorted(tops, key=lambda top: top.real)):
        if abs((right - left).imag) < 1 and (right - left).real > 22:
            ends = (left + DOWN * 36 + RIGHT * 10, right + DOWN * 36 + LEFT * 10)
            scene.canvas.path(Pen(INK, 5), ends[0] + RIGHT, ends[1] + LEFT)
            scene.canvas.path(Pen(_OIL.fill, 3), *ends, reserve=False)


def _spiral(scene: Scene, support: Support) -> None:
    assert support.k_rotation is not None
    at, side = scene.at(support.at), _open_side(scene, support.at)
    wall = at + side * 29 if scene.outward(support.at) else at + side * 36 + DOWN * 19
    first, way = unit(wall - at), -15 if side == LEFT else 15
    turns = [at + turned(first, way * step) * (17 - step * 0.22) for step in range(49)]
    scene.canvas.path(OUTLINE, *turns, reserve=False)
    scene.canvas.path(OUTLINE, wall, turns[0])
    scene.canvas.reserve(*turns)
    ground(scene.canvas, wall, side, 9)
    scene.use(support.at, first)
    label = scene.stiffness_text(support.k_rotation, "k_r")
    spots = (Position(wall + side * HATCH, side, 5), Position(wall + DOWN * 10, unit(side + DOWN)))
    scene.canvas.label(label, *spots)
