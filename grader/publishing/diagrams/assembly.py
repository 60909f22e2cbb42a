"""All the diagrams of one variant, in the order of a solution, with their captions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from grader.course.variant import Variant
from grader.errors import listed
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import symbol_latex
from grader.expressions.tree import ZERO, Formula
from grader.expressions.units import quantity_latex
from grader.mechanics.algebra.field import floats
from grader.mechanics.curves import CurvePiece
from grader.mechanics.model import Beam
from grader.mechanics.results import pieces
from grader.publishing.blocks import Block, EquationLines, FigureStack, Heading, Paragraph
from grader.publishing.diagrams import outlines
from grader.publishing.diagrams.frames import draw_frame_diagram
from grader.publishing.diagrams.ordinate_labels import MARK, Labeller
from grader.publishing.diagrams.ordinates import CHECK_POINTS, ordinates, sampled
from grader.publishing.diagrams.panels import Panel, draw_panel
from grader.publishing.diagrams.solved_variant import SolvedVariant, solve_variant
from grader.publishing.figures import Figure, PageLayout, draw_structure
from grader.publishing.figures.even_layout import even_layout, runs_right
from grader.publishing.figures.proportions import without_scale
from grader.publishing.plots import NAMES

_KINDS = "VMv"
_HEADING = "Shear force, bending moment and deflected shape"
_SHOWN = "shear force $V$, bending moment $M$ and deflection $v$"
_LEGEND = "Deflections are exaggerated. Open circles mark zeros, and on $v$ points of inflection."
_TURNED = " $M$ is plotted on the tension side, so a positive, sagging moment lies below its axis."


def diagrams_of(variant: Variant) -> tuple[Block, ...]:
    if variant.structure is None:
        return ()
    solved = solve_variant(variant)
    typical = _typical(solved)
    blocks, marked = (_shared_blocks if typical else _blocks)(
        typical or solved, variant.on_tension_side
    )
    legend = Paragraph(_LEGEND + _TURNED * variant.on_tension_side)
    remarks = _remarks(variant, solved, marked=marked)
    return (Heading(_HEADING), legend, *blocks, *map(Paragraph, remarks))


def _typical(solved: SolvedVariant) -> SolvedVariant | None:
    """With sizes that many students share, if theirs only scale a level beam's diagrams."""
    givens, structure = without_scale(solved.structure, solved.givens), solved.structure
    if not givens or structure.beams[1:] or any(point.y != ZERO for point in structure.points):
        return None
    sizes: list[Formula] = []
    for kind in _KINDS:
        curve = [p for p in pieces(solved.solution, kind, structure.segments) if p.function]
        own = {piece.separated[0] if piece.separated else None for piece in curve}
        if None in own or len(own) > 1:
            return None
        sizes += filter(None, own)
    for point in solved.solution.field.points(CHECK_POINTS):
        if all(evaluate(size, point) * evaluate(size, solved.values) > 0 for size in sizes):
            return replace(solved, givens=givens, values=point)
    return None


def _blocks(solved: SolvedVariant, on_tension_side: bool) -> tuple[list[Block], bool]:
    """Also whether a label holds only for the proportions drawn."""
    labeller, blocks = Labeller(solved), list[Block]()
    for pictures in _pictures(labeller, on_tension_side):
        blocks.append(pictures)
        if labeller.equations:
            blocks.append(EquationLines(tuple(labeller.equations)))
            labeller.equations.clear()
    return blocks, labeller.marked


_shared_blocks = lru_cache(maxsize=128)(_blocks)


def _pictures(labeller: Labeller, on_tension_side: bool) -> Iterator[FigureStack]:
    solved, structure = labeller.solved, labeller.solved.structure
    layout = even_layout(structure, solved.givens, outlines.SPAN, crossing=solved.crossing)
    beams = structure.beams
    level = all(runs_right(layout, beam) for beam in beams)
    is_frame = len(beams) > 1 or layout.at[beams[0].start].imag != layout.at[beams[0].end].imag
    if is_frame and not level and not layout.receding:
        frame = outlines.draw_deflected_frame(labeller, layout)
        yield FigureStack((frame,), "The whole frame. Here $u$ is to the right, and $v$ upward.")
        yield from _on_the_frame(labeller, layout, on_tension_side)
    for beam in beams:
        if level:
            across = {name: layout.at[name].real for name in beam.through}
        else:
            across = outlines.laid_flat(layout, beam)
        if level and beam is beams[0]:
            above = draw_structure(structure, solved.givens, layout, dimensions=False, small=True)
        else:
            above = outlines.draw_member(beam, across)
        panels = (
            _panel(labeller, beam, kind, across, on_tension_side and kind == "M") for kind in _KINDS
        )
        yield FigureStack((above, *panels), _caption(solved, beam, level=level))


def _on_the_frame(
    labeller: Labeller, layout: PageLayout, on_tension_side: bool
) -> Iterator[FigureStack]:
    beams = labeller.solved.structure.beams
    runs = listed(f"from ${symbol_latex(b.start)}$ to ${symbol_latex(b.end)}$" for b in beams)
    senses = {
        "N": "Tension is positive.",
        "V": "A positive shear turns a piece clockwise.",
        "M": f"It is plotted on the {'tension' if on_tension_side else 'compression'} side, "
        f"with $x$ running {runs}.",
    }
    if labeller.solved.solution.left_out:
        del senses["N"]  # Some axial forces are undetermined.
    for kind, sense in senses.items():
        is_turned = on_tension_side and kind == "M"
        if figure := draw_frame_diagram(labeller, layout, kind, is_turned=is_turned):
            yield FigureStack((figure,), f"{NAMES[kind]} ${kind}$ of the whole frame. {sense}")


def _panel(
    labeller: Labeller, beam: Beam, kind: str, across: Mapping[str, float], is_turned: bool
) -> Figure:
    solved = labeller.solved
    curve = pieces(solved.solution, kind, beam.segments)
    general = any(solved.needs_symbols(piece.symbols) for piece in curve)
    found = ordinates(curve, kind, solved.values, general=general)
    labels = [labeller.label(ordinate, kind, general=general) for ordinate in found]
    return draw_panel(Panel(beam, kind, curve, labels, across, is_turned), floats(solved.values))


def _caption(solved: SolvedVariant, beam: Beam, *, level: bool) -> str:
    first, last = symbol_latex(beam.start), symbol_latex(beam.end)
    if level and len(solved.structure.beams) == 1:
        opening = _SHOWN[0].upper() + _SHOWN[1:]
    else:
        opening = f"{'Beam' if level or solved.crossing else 'Member'} ${first} {last}$: {_SHOWN}"
    return f"{opening}, with $x$ from ${first}$."


def _remarks(variant: Variant, solved: SolvedVariant, *, marked: bool) -> Iterator[str]:
    curves = [pieces(solved.solution, kind, solved.structure.segments) for kind in _KINDS]
    varying = [
        piece
        for curve in curves
        if any(solved.needs_symbols(piece.symbols) for piece in curve) and _varies(curve)
        for piece in curve
    ]
    if varying or marked:
        used = {name for piece in varying for name in piece.symbols}
        sizes = [
            f"${symbol_latex(name)} = {quantity_latex(text)}$"
            for name, text in variant.proportions.items()
            if name in used
        ]
        drawn = f"for {listed(sizes)}" if sizes else "for one choice of the symbols"
        yield f"The curves are drawn {drawn}. Other sizes can change their shapes and signs."
    if marked:
        yield (
            f"A label marked {MARK} belongs to the proportions drawn. With others, that zero, "
            "extreme or inflection point may lie elsewhere or not exist."
        )


@lru_cache(maxsize=1024)
def _varies(curve: Sequence[CurvePiece]) -> bool:
    """Whether the signs of the critical ordinates, or their number, depend on the symbols."""
    return any(
        len({tuple(sign for _, _, sign in stretches) for _, stretches in sampled(function)}) > 1
        for piece in curve
        for function in (piece, piece.rate)
    )
