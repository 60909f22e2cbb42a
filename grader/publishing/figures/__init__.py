"""Figures of structures, as SVG with a description in words.

Other drawings can be built from `canvas`, `lettering`, `placement` and `svg`.
"""

from grader.publishing.figures.drawing import Options, draw_structure
from grader.publishing.figures.givens import Givens
from grader.publishing.figures.layout import Layout, layout_of
from grader.publishing.figures.svg import Figure
from grader.publishing.figures.variants import figure_of, givens_of, structure_of

__all__ = [
    "Figure",
    "Givens",
    "Layout",
    "Options",
    "draw_structure",
    "figure_of",
    "givens_of",
    "layout_of",
    "structure_of",
]
