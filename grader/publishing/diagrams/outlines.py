"""The pictures that diagrams are read against: the structure, a member, a deflected frame."""

from collections.abc import Mapping
from fractions import Fraction

from grader.expressions.dimensions import LENGTH
from grader.expressions.tree import symbols_in
from grader.mechanics.algebra.field import floats
from grader.mechanics.model import Beam
from grader.mechanics.results import pieces
from grader.publishing.diagrams.ordinate_labels import Labeller
from grader.publishing.diagrams.ordinates import NOISE
from grader.publishing.diagrams.panels import heights
from grader.publishing.diagrams.solved_variant import SolvedVariant
from grader.publishing.figures import Figure, PageLayout
from grader.publishing.figures.figure_canvas import HOLLOW, SOLID, FigureCanvas, Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.plane import RIGHT, UP, turned, unit
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.supports import draw_support
from grader.publishing.figures.svg import render
from grader.publishing.figures.text_line import TextLine, point_name, symbol_text
from grader.publishing.plots import CURVE

SPAN = 520.0
"""Wider than the problem's own figure, to leave room for labels."""
_SWAY = 24.0
_AT_REST = Pen("#8a929b", 1.4, dashes="5 3")
_SIDES = [turned(RIGHT, angle) for angle in (135, 45, 90, 180, 0, -135, -45, -90)]


def laid_flat(layout: PageLayout, beam: Beam) -> dict[str, float]:
    length = abs(layout.run(beam.start, beam.end))
    return {name: abs(layout.run(beam.start, name)) / length * SPAN for name in beam.through}


def draw_member(beam: Beam, across: Mapping[str, float]) -> Figure:
    canvas = FigureCanvas()
    start, end = across[beam.start], across[beam.end]
    canvas.path(Pen(fill="#d5dde5"), start - 4j, end - 4j, end + 4j, start + 4j)
    for name in beam.through:
        canvas.circle(SOLID, across[name], 1.5)
        canvas.label(symbol_text(name), Position(across[name], UP, 8))
    canvas.arrow(Pen(width=0.9), end + 8, end + 34, 7)
    canvas.label(symbol_text("x"), Position(end + 34, RIGHT))
    names = ", ".join(map(point_name, beam.through))
    return render(canvas, "The member", f"The member through {names}, with x running to the right.")


def draw_deflected_frame(labeller: Labeller, layout: PageLayout) -> Figure:
    solved = labeller.solved
    structure = solved.structure
    scene, moves = Scene(structure, solved.givens, layout), _movements(solved, layout)
    largest = max(abs(move) for line in moves for _, move in line)
    scale = _SWAY / largest if largest else 0
    for support in structure.supports:
        if support.at in structure.on_beams:
            draw_support(scene, support)
    for segment in structure.segments:
        scene.canvas.path(_AT_REST, *scene.ends(segment))
    moved = {}
    for segment, line in zip(structure.segments, moves, strict=True):
        places = [place + move * scale for place, move in line]
        scene.canvas.path(CURVE._replace(width=2.2), *places)
        moved[segment.start], moved[segment.end] = places[0], places[-1]
    for name in structure.hinges:
        scene.canvas.circle(HOLLOW, moved.get(name, layout.at[name]), 3.5)
    words = []
    for name, place in moved.items():
        spots = [Position(place, side, 7) for side in _SIDES]
        scene.canvas.label(symbol_text(name), *spots, rank=0)
        for component in "uv":
            if text := _movement(labeller, name, component, largest):
                scene.canvas.label(text, *spots, Position(place, UP, 26))
                words.append(str(text))
    moving = "; ".join(words) or "none of the named points moves"
    description = f"The deflected frame, exaggerated. With u to the right and v upward, {moving}."
    return render(scene.canvas, "Deflected shape of the frame", description)


def _movements(solved: SolvedVariant, layout: PageLayout) -> list[list[tuple[complex, complex]]]:
    """For each segment: places on the page, and how far each moves in metres."""
    solution, point, lines = solved.solution, floats(solved.values), []
    for piece in pieces(solution, "v", solved.structure.segments):
        segment = piece.member.segment
        start, end = layout.at[segment.start], layout.at[segment.end]
        along = unit(layout.run(segment.start, segment.end))
        first, last = (
            (complex(*(_value(solved, f"{name}.{axis}") for axis in "uv")) / along).real
            for name in (segment.start, segment.end)
        )
        moves = (
            (s, complex(first + (last - first) * s, v) * along) for s, v in heights(piece, point)
        )
        lines.append([(start + (end - start) * share, move.conjugate()) for share, move in moves])
    return lines


def _value(solved: SolvedVariant, key: str) -> Fraction:
    return solved.solution.field.value(solved.solution.ratio(key), solved.values)


def _movement(labeller: Labeller, name: str, component: str, largest: float) -> TextLine | None:
    solved, key = labeller.solved, f"{name}.{component}"
    field, ratio = solved.solution.field, solved.solution.ratio(key)
    if solved.needs_symbols(symbols_in(field.formula(ratio))):
        if field.is_zero(ratio):
            return None
        size = labeller.short(solved.solution.formula(key), "delta")
    elif abs(value := _value(solved, key)) > NOISE * largest:
        size = labeller.number(value, LENGTH)
    else:
        return None
    return symbol_text(f"{component}_{name}") + " = " + size
