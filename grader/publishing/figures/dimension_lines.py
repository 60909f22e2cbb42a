"""Dimension lines and the x axis, drawn last and outside everything else."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from grader.expressions.tree import Formula, Symbol, symbols_in
from grader.mechanics.crossings import has_only_contacts_between_levels
from grader.publishing.figures.figure_canvas import OUTLINE, THIN
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.like_terms import terms_of
from grader.publishing.figures.page_scale import distance, stations
from grader.publishing.figures.plane import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Bounds,
    box_around,
    boxes_along,
    dot,
    farthest,
    normal_toward,
    unit,
)
from grader.publishing.figures.proportions import intensities
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.text_line import TextLine, symbol_text

_Row = tuple[list[complex], list[TextLine]]
"""The places that a dimension line measures between, and its labels."""


@dataclass(frozen=True)
class _Chain:
    stations: list[list[str]]
    along: complex
    outward: complex
    """The direction of the extension lines."""
    upward: bool = False


def draw_dimensions(scene: Scene) -> None:
    drawing, shown = scene.canvas.drawn[:], set()
    for chain in _chains(scene):
        places = [_outermost(scene, chain, names) for names in chain.stations]
        rows = _rows(scene, chain, places)
        # Parallel beams of the same size share one chain.
        levels = (round(dot(place, chain.outward * 1j)) for place in places)
        likeness = (chain.outward, *rows[0][1], *levels)
        if len(places) > 1 and likeness not in shown:
            shown.add(likeness)
            # The middle line of an oblique chain would otherwise graze the whole upper beam.
            oblique = chain.along == scene.layout.away
            obstacles = [box.grown(5) for box in drawing] if oblique else drawing
            _draw_chain(scene, chain, rows, obstacles)


def _chains(scene: Scene) -> list[_Chain]:
    layout = scene.layout
    # A released structure may lack some points of the layout that it shares.
    kept = ([name for name in body if name in scene.structure.point] for body in layout.bodies)
    bodies = [body for body in kept if body]
    names = [name for body in bodies for name in body]
    rows = stations(names, layout.true, upward=True)
    chains = [_nearer(scene, _Chain(rows, UP, RIGHT, True), _Chain(rows, UP, LEFT, True))]
    if layout.receding.intersection(names):
        is_flat = has_only_contacts_between_levels(scene.structure)
        return [*_oblique_chains(scene, bodies), *([] if is_flat else chains)]
    for body in bodies:
        columns = stations(body, layout.true)
        below, above = _Chain(columns, RIGHT, DOWN), _Chain(columns, RIGHT, UP)
        if len(bodies) > 1:
            chains.append(above if body == bodies[0] else below)
        else:
            on_beams = [name for name in body if name in scene.structure.on_beams]
            is_frame = len(stations(on_beams, layout.true, upward=True)) > 1
            chains.append(_nearer(scene, below, above) if is_frame else below)
    return [*chains, *_between_bodies(scene, bodies)]


def _between_bodies(scene: Scene, bodies: list[list[str]]) -> Iterator[_Chain]:
    """For a link that is not plumb, whose ends no other chain joins."""
    for link in scene.structure.links:
        columns = stations(link.ends, scene.layout.true)
        if columns[1:] and not any({*link.ends} <= {*body} for body in bodies):
            yield _nearer(scene, _Chain(columns, RIGHT, UP), _Chain(columns, RIGHT, DOWN))


def _oblique_chains(scene: Scene, bodies: list[list[str]]) -> list[_Chain]:
    layout = scene.layout
    receding = [body for body in bodies if body[0] in layout.receding]
    facing = [body for body in bodies if body not in receding]
    deep, across = ([scene.at(n) for body in kind for n in body] for kind in (receding, facing))

    def overhang(side: complex) -> int:
        """The distance by which the other beams push a receding chain away."""
        normal = normal_toward(layout.away, side)
        reach = [max(dot(at, normal) for at in places) for places in (deep + across, deep)]
        return round((reach[0] - reach[1]) / 20)

    def confusion(side: complex) -> int:
        """The number of extension lines that would seem to start at a receding beam's end."""
        steps = (end - at for end in deep for at in across)
        return sum(abs(step.real) < 22 and dot(step, side) > 50 for step in steps)

    flank, level = min((layout.flank, -layout.flank), key=overhang), min((DOWN, UP), key=confusion)
    receding.sort(key=lambda body: -dot(scene.at(body[0]), flank))
    return [_Chain(stations(body, layout.true), layout.away, flank) for body in receding] + [
        _Chain(stations(body, layout.true), RIGHT, level) for body in facing
    ]


def _nearer(scene: Scene, *chains: _Chain) -> _Chain:
    """The chain with the shortest extension lines."""

    def extension(chain: _Chain) -> float:
        reaches = [dot(_outermost(scene, chain, names), chain.outward) for names in chain.stations]
        return round(sum(max(reaches) - reach for reach in reaches))

    return min(chains, key=extension)


def _outermost(scene: Scene, chain: _Chain, names: Sequence[str]) -> complex:
    return max(map(scene.at, names), key=lambda place: dot(place, chain.outward))


def _rows(scene: Scene, chain: _Chain, places: list[complex]) -> list[_Row]:
    givens, firsts = scene.givens, [names[0] for names in chain.stations]
    *lengths, whole = (
        distance(scene.structure, givens, start, end, upward=chain.upward)
        for start, end in (*pairwise(firsts), (firsts[0], firsts[-1]))
    )
    named = _in_formulas(scene, lengths)
    labels = [
        givens.equation(length) if length in named else givens.text(length) for length in lengths
    ]
    rows = [(places, labels)]
    if len(lengths) > 1 and _needs_overall(scene, lengths, whole, named):
        rows.append(([places[0], places[-1]], [givens.equation(whole)]))
    return rows


def _draw_chain(scene: Scene, chain: _Chain, rows: list[_Row], drawing: list[Bounds]) -> None:
    canvas, outward = scene.canvas, chain.outward
    normal = normal_toward(chain.along, outward)
    # Lettering stands above a level line, so one below the figure needs room for it.
    level = farthest(canvas.taken, normal) + (25 if normal == DOWN else 12)
    reached: dict[complex, complex] = {}
    for ends, labels in rows:
        feet = [end + outward * (level - dot(end, normal)) / dot(outward, normal) for end in ends]
        for end, foot in zip(ends, feet, strict=True):
            _extension(scene, foot + outward * 4, reached.get(end, end), drawing)
            reached[end] = foot
        for (start, end), label in zip(pairwise(feet), labels, strict=True):
            _dimension(scene, start, end, label, UP if chain.along == RIGHT else normal)
        canvas.place_labels()
        level += 27 if chain.along == RIGHT else max(label.width for label in labels) + 16


def _in_formulas(scene: Scene, lengths: list[Formula]) -> set[Formula]:
    """The symbols of labels that stay formulas, such as L in L/3 or in q sin(πx/L)."""
    sizes = lengths + intensities(scene.structure)
    return set(map(Symbol, symbols_in(*(size for size in sizes if not scene.givens.number(size)))))


def _needs_overall(
    scene: Scene, lengths: list[Formula], whole: Formula, named: set[Formula]
) -> bool:
    """Whether a span with a symbol of its own cannot be read off its parts."""
    if scene.givens.number(whole):
        return whole in named
    return isinstance(whole, Symbol) and any(set(terms_of(length)) != {whole} for length in lengths)


def _dimension(scene: Scene, start: complex, end: complex, label: TextLine, side: complex) -> None:
    along, middle = unit(end - start), (start + end) / 2
    scene.canvas.path(THIN, start, end)
    scene.canvas.arrowhead(THIN.colour, start, -along, 7)
    scene.canvas.arrowhead(THIN.colour, end, along, 7)
    scene.canvas.label(label, Position(middle, side, 5), Position(middle, -side, 5))


def _extension(scene: Scene, foot: complex, point: complex, drawing: list[Bounds]) -> None:
    """From a dimension line toward its point, broken wherever something is in the way."""
    length, along = abs(point - foot), unit(point - foot)
    near = box_around(foot, point, margin=3)
    # A level line that ends close to a label would read as a minus sign.
    room = 8 if abs(along.imag) < 1e-9 else 2.5
    obstacles = [box.grown(2.5) for box in near.met(drawing)]
    obstacles += [box.grown(room) for box in near.met(label.box for label in scene.canvas.labels)]
    blocked = [_crossing(box, foot, along) for box in obstacles]
    start = 0.0
    for enters, leaves in sorted([*filter(None, blocked), (length, length)]):
        end = min(enters, length)
        if end - start > (14 if start else 1):
            scene.canvas.path(THIN, foot + along * start, foot + along * end)
        start = max(start, leaves)


def _crossing(box: Bounds, start: complex, along: complex) -> tuple[float, float] | None:
    """The distances along a ray at which it enters and leaves a box."""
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
    return (near, far) if near < far else None


def draw_axes(scene: Scene) -> None:
    """An arrow marked x from the first point of each beam, as near to it as there is room."""
    canvas = scene.canvas
    for beam in scene.structure.beams:
        origin, along = scene.at(beam.start), scene.toward(*beam.through[:2])
        normal = normal_toward(along, DOWN + 0.1 * RIGHT)
        if beam.start in scene.layout.receding:
            normal = scene.layout.flank
        offsets = [_clearing(canvas.taken, origin, side, along) for side in (normal, -normal)]
        offset = offsets[abs(offsets[0]) > abs(offsets[1]) + 40]
        start = origin + offset
        _extension(scene, start + unit(offset) * 5, origin, canvas.drawn)
        canvas.arrow(OUTLINE, start, start + along * 30, 7)
        canvas.label(symbol_text("x"), Position(start + along * 30, along))
        canvas.place_labels()


def _clearing(taken: list[Bounds], origin: complex, side: complex, along: complex) -> complex:
    """The least offset to one side at which the axis and its letter touch nothing."""
    offset = side * 18
    while any(
        box.meets(taken)
        for box in boxes_along(origin + offset + along * 4, origin + offset + along * 40, margin=10)
    ):
        offset += side * 6
    return offset
