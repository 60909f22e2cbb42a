"""Dimension lines and the x axis, drawn last and outside everything else."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from grader.expressions.tree import Formula, Symbol, symbols_in
from grader.publishing.figures.canvas import OUTLINE, THIN
from grader.publishing.figures.layout import RECEDING, distance, stations
from grader.publishing.figures.lettering import Text, symbol_text
from grader.publishing.figures.placement import Spot
from grader.publishing.figures.plane import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Box,
    box_around,
    boxes_along,
    dot,
    unit,
)
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.terms import terms_of

_ROW = 25.0


@dataclass(frozen=True)
class _Chain:
    stations: list[list[str]]
    along: complex
    outward: complex
    """The direction of the extension lines."""
    upward: bool = False

    @property
    def normal(self) -> complex:
        normal = self.along * 1j
        return normal if dot(normal, self.outward) > 0 else -normal


def draw_dimensions(scene: Scene) -> None:
    before = scene.canvas.taken
    for chain in _chains(scene):
        if len(chain.stations) > 1:
            _draw_chain(scene, chain, before if scene.layout.receding else scene.canvas.taken)


def _chains(scene: Scene) -> list[_Chain]:
    layout = scene.layout
    names = [name for body in layout.bodies for name in body]
    rows = stations(names, layout.true, upward=True)
    chains = [_nearer(scene, _Chain(rows, UP, RIGHT, True), _Chain(rows, UP, LEFT, True))]
    for body in layout.bodies:
        columns = stations(body, layout.true)
        below, above = _Chain(columns, RIGHT, DOWN), _Chain(columns, RIGHT, UP)
        if body[0] in layout.receding:
            chains.append(_Chain(columns, RECEDING, RIGHT))
        elif layout.receding:
            chains.append(_Chain(columns, RIGHT, -RECEDING))
        elif len(layout.bodies) > 1:
            chains.append(above if body == layout.bodies[0] else below)
        else:
            on_beams = [name for name in body if name in scene.structure.on_beams]
            is_frame = len(stations(on_beams, layout.true, upward=True)) > 1
            chains.append(_nearer(scene, below, above) if is_frame else below)
    return chains


def _nearer(scene: Scene, *chains: _Chain) -> _Chain:
    """The chain with the shortest extension lines."""

    def extension(chain: _Chain) -> float:
        reaches = [dot(_outermost(scene, chain, names), chain.outward) for names in chain.stations]
        return round(sum(max(reaches) - reach for reach in reaches))

    return min(chains, key=extension)


def _outermost(scene: Scene, chain: _Chain, names: Sequence[str]) -> complex:
    return max(map(scene.at, names), key=lambda place: dot(place, chain.outward))


def _draw_chain(scene: Scene, chain: _Chain, taken: list[Box]) -> None:
    canvas, givens, normal = scene.canvas, scene.givens, chain.normal
    places = [_outermost(scene, chain, names) for names in chain.stations]
    firsts = [names[0] for names in chain.stations]
    lengths = [
        distance(scene.structure, givens, a, b, upward=chain.upward) for a, b in pairwise(firsts)
    ]
    whole = distance(scene.structure, givens, firsts[0], firsts[-1], upward=chain.upward)
    # Lettering stands above a level line, so one below the figure needs room for it.
    level = max(box.reach(normal) for box in taken) + (22 if normal == DOWN else 12)
    rows = [(places, [givens.text(length) for length in lengths])]
    if _needs_overall(scene, lengths, whole):
        rows.append(([places[0], places[-1]], [givens.equation(whole)]))
    reached = dict[complex, complex]()
    for ends, labels in rows:
        feet = [
            end + chain.outward * (level - dot(end, normal)) / dot(chain.outward, normal)
            for end in ends
        ]
        for end, foot in zip(ends, feet, strict=True):
            _extension(scene, foot + chain.outward * 4, reached.get(end, end), end in reached)
            reached[end] = foot
        for (start, end), label in zip(pairwise(feet), labels, strict=True):
            _dimension(scene, start, end, label, UP if chain.along == RIGHT else normal)
        canvas.place_labels()
        widest = max(label.width for label in labels)
        level += _ROW if chain.along == RIGHT else widest + 16


def _needs_overall(scene: Scene, lengths: list[Formula], whole: Formula) -> bool:
    """Whether a span with a symbol of its own cannot be read off its parts."""
    if len(lengths) == 1 or not isinstance(whole, Symbol):
        return False
    unworked = [length for length in lengths if not scene.givens.number(length)]
    if scene.givens.number(whole):
        return bool(symbols_in(*unworked))
    return any(set(terms_of(length)) != {whole} for length in unworked)


def _dimension(scene: Scene, start: complex, end: complex, label: Text, side: complex) -> None:
    along, middle = unit(end - start), (start + end) / 2
    scene.canvas.path(THIN, start, end)
    scene.canvas.arrowhead(THIN.colour, start, -along, 7)
    scene.canvas.arrowhead(THIN.colour, end, along, 7)
    scene.canvas.label(label, Spot(middle, side, 2.5 if side == UP else 5), Spot(middle, -side, 5))


def _extension(scene: Scene, foot: complex, point: complex, whole: bool = False) -> None:
    """From a dimension line toward its point, stopping short of the first thing in the way."""
    length, along = abs(point - foot), unit(point - foot)
    corridor = [box_around(foot, point).grown(3)]
    others = [label.box for label in scene.canvas.labels] if whole else scene.canvas.taken
    for box in others:
        if box.meets(corridor) and (entry := _entry(box.grown(2.5), foot, along)) is not None:
            length = min(length, entry)
    if length > 1:
        scene.canvas.path(THIN, foot, foot + along * length)


def _entry(box: Box, start: complex, along: complex) -> float | None:
    """How far a ray goes before it enters a box."""
    near, far = 0.0, float("inf")
    for origin, step, low, high in (
        (start.real, along.real, box.left, box.right),
        (start.imag, along.imag, box.top, box.bottom),
    ):
        if abs(step) > 1e-9:
            first, second = sorted(((low - origin) / step, (high - origin) / step))
            near, far = max(near, first), min(far, second)
        elif not low < origin < high:
            return None
    return near if near < far else None


def draw_axes(scene: Scene) -> None:
    """An arrow marked x from the first point of each beam, as near to it as there is room."""
    for beam in scene.structure.beams:
        origin, along = scene.at(beam.through[0]), scene.toward(*beam.through[:2])
        normal = along * 1j if dot(along * 1j, DOWN + 0.1 * RIGHT) > 0 else along * -1j
        if beam.through[0] in scene.layout.receding:
            normal = RIGHT
        taken = scene.canvas.taken
        sides = ((normal, 0), (-normal, 40))
        offsets = sorted(
            (step + cost, step, i)
            for step in range(18, 900, 6)
            for i, (_, cost) in enumerate(sides)
        )
        for _, step, index in offsets:
            side = sides[index][0]
            start = origin + side * step
            if not any(
                box.meets(taken) for box in boxes_along(start + along * 4, start + along * 40, 9)
            ):
                break
        _extension(scene, start + side * 5, origin)
        scene.canvas.arrow(OUTLINE, start, start + along * 30, 7)
        scene.canvas.label(symbol_text("x"), Spot(start + along * 30, along))
        scene.canvas.place_labels()
