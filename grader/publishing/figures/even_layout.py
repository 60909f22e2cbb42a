"""A layout for drawing curves under beams."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

from grader.mechanics.model import Beam, Structure
from grader.publishing.figures.page_layout import PageLayout, layout_of
from grader.publishing.figures.size_labels import SizeLabels

_CLOSEST = 26.0


def runs_right(layout: PageLayout, beam: Beam) -> bool:
    run = layout.at[beam.end] - layout.at[beam.start]
    return run.real > 0 and abs(run.imag) < 0.5


def even_layout(
    structure: Structure, givens: SizeLabels, span: float, *, crossing: bool = False
) -> PageLayout:
    """To scale along level beams if there is room, since stretching would put kinks in curves."""
    laid_out = partial(layout_of, structure, givens)
    layout = laid_out(span, crossing=crossing)
    xs = sorted({place.real for place in layout.true.values()})
    if not all(runs_right(layout, beam) for beam in structure.beams):
        return laid_out(crossing=crossing)
    if crossing:
        layout = laid_out(span)
    scale = max(span, *(place.real for place in layout.at.values())) / (xs[-1] - xs[0])
    if min(b - a for a, b in pairwise(xs)) * scale < _CLOSEST:
        return layout
    at = {
        name: complex(round((layout.true[name].real - xs[0]) * scale, 1), place.imag)
        for name, place in layout.at.items()
    }
    return replace(layout, at=at)
