"""Figures of structures, as SVG with a description in words.

Start at `structure_figure.py`. Other drawings are built from `figure_canvas`, `text_line`,
`label_placement` and `svg`.
"""

from grader.publishing.figures.page_layout import PageLayout, layout_of
from grader.publishing.figures.size_labels import SizeLabels
from grader.publishing.figures.structure_figure import draw_structure
from grader.publishing.figures.svg import Figure
from grader.publishing.figures.variant_figure import figure_of, givens_of

__all__ = [
    "Figure", "PageLayout", "SizeLabels", "draw_structure", "figure_of", "givens_of", "layout_of",
]  # fmt: skip
