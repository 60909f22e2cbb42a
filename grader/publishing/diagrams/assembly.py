"""All the diagrams of one variant, in the order of a solution, with their captions."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from grader.course.variant import Variant
from grader.errors import listed
from grader.expressions.printer import symbol_latex
from grader.expressions.units import quantity_latex
from grader.mechanics.algebra.field import floats
from grader.mechanics.curves import CurvePiece
from grader.mechanics.model import Beam
from grader.mechanics.results import pieces
from grader.publishing.blocks import Block, EquationLines, FigureStack, Heading, Paragraph
from grader.publishing.diagrams import outlines
from grader.publishing.diagrams.ordinate_labels import MARK, Labeller
from grader.publishing.diagrams.ordinates import ordinates, sampled
from grader.publishing.diagrams.panels import Panel, draw_panel
from grader.publishing.diagrams.solved_variant import SolvedVariant, solve_variant
from grader.publishing.figures import Figure, draw_structure
from grader.publishing.figures.even_layout import even_layout, runs_right

_KINDS = "VMv"
_HEADING = "Shear force, bending moment and deflected shape"
_SHOWN = "shear force $V$, bending moment $M$ and deflection $v$"
_LEGEND = "Deflections are exaggerated. Open circles mark zeros, and on $v$ points of inflection."
_TURNED = " $M$ is plotted on the tension side, so a positive, sagging moment lies below its axis."


def diagrams_of(variant: Variant) -> tuple[Block, ...]:
    if variant.structure is None:
        return ()
    labeller = Labeller(solve_variant(variant))
    blocks: list[Block] = [
        Heading(_HEADING),
        Paragraph(_LEGEND + _TURNED * variant.on_tension_side),
    ]
    for pictures in _pictures(labeller, variant.on_tension_side):
        blocks.append(pictures)
        if labeller.equations:
            blocks.append(EquationLines(tuple(labeller.equations)))
            labeller.equations.clear()
    return (*blocks, *map(Paragraph, _remarks(variant, labeller)))


def _pictures(labeller: Labeller, on_tension_side: bool) -> Iterator[FigureStack]:
    solved, structure = labeller.solved, labeller.solved.structure
    layout = even_layout(structure, solved.givens, outlines.SPAN, crossing=solved.crossing)
    beams = structure.beams
    level = all(runs_right(layout, beam) for beam in beams)
    is_frame = len(beams) > 1 or layout.at[beams[0].start].imag != layout.at[beams[0].end].imag
    if is_frame and not level and not layout.receding:
        frame = outlines.draw_deflected_frame(labeller, layout)
        yield FigureStack((frame,), "The whole frame. Here $u$ is to the right, and $v$ upward.")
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


def _remarks(variant: Variant, labeller: Labeller) -> Iterator[str]:
    solved = labeller.solved
    curves = [pieces(solved.solution, kind, solved.structure.segments) for kind in _KINDS]
    varying = [
        piece
        for curve in curves
        if any(solved.needs_symbols(piece.symbols) for piece in curve) and _varies(curve)
        for piece in curve
    ]
    if varying or labeller.marked:
        used = {name for piece in varying for name in piece.symbols}
        sizes = [
            f"${symbol_latex(name)} = {quantity_latex(text)}$"
            for name, text in variant.proportions.items()
            if name in used
        ]
        drawn = f"for {listed(sizes)}" if sizes else "for one choice of the symbols"
        yield f"The curves are drawn {drawn}. Other sizes can change their shapes and signs."
    if labeller.marked:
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
