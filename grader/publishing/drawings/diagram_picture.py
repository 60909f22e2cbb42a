"""A shear, moment or axial-force diagram: under a level beam, or over the whole of a frame."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from grader.answers.diagrams.diagram_key import DiagramKey
from grader.answers.diagrams.drawing import Point
from grader.bank.derived.variant_structure import structure_of
from grader.course.variant import Variant
from grader.errors import AnswerError
from grader.expressions.units import unit_label
from grader.mechanics.model import Structure
from grader.publishing.blocks import FigureStack
from grader.publishing.drawings.labelled_diagram import LabelledDiagram
from grader.publishing.drawings.member_plot import WIDEST, MemberPlot
from grader.publishing.figures import Figure, PageLayout, SizeLabels, draw_structure, givens_of
from grader.publishing.figures.even_layout import even_layout, runs_right
from grader.publishing.figures.figure_canvas import FigureCanvas
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.page_scale import SPAN
from grader.publishing.figures.plane import DOWN, LEFT, UP
from grader.publishing.figures.svg import render
from grader.publishing.figures.text_line import point_name, symbol_text, upright
from grader.publishing.plots import AROUND, AXIS, GUIDE, NAMES, draw_outline, mark_positive_side

_HEIGHT, _FRAME_REACH, _BLANK_REACH = 104.0, 46.0, 62.0
_MOST_OFF_SCALE = 3
"""The right diagram keeps a third of the height, however large the student's values are."""


def diagram_picture(key: DiagramKey, variant: Variant, drawn: str, reveal: bool) -> FigureStack:
    """Raises AnswerError if the student's text cannot be plotted."""
    givens = givens_of(variant)
    point = _point(key, givens, key.reference if reveal else drawn)
    own = LabelledDiagram(key, drawn, point) if drawn else None
    right = LabelledDiagram(key, key.reference, point) if reveal else None
    picture = _Picture(key, own, right)
    structure = structure_of(variant)
    layout, above = _setting(structure, givens)
    if above:
        panels = (picture.panel(member, layout) for member in key.members)
        return FigureStack((above, *panels), picture.caption())
    return FigureStack((picture.frame(structure, layout),), picture.caption())


@lru_cache(maxsize=256)
def _setting(structure: Structure, givens: SizeLabels) -> tuple[PageLayout, Figure | None]:
    """With the figure that goes above the diagrams, if all beams are level."""
    layout = even_layout(structure, givens, SPAN)
    if not all(runs_right(layout, beam) for beam in structure.beams):
        return layout, None
    return layout, draw_structure(structure, givens, layout, dimensions=False, small=True)


def _point(key: DiagramKey, givens: SizeLabels, text: str) -> Point:
    """The proportions of the figure, or failing those the values at which formulas are judged."""
    if key.formula and text:
        with suppress(AnswerError, ArithmeticError, LookupError):
            point = {**key.points[0], **givens.conditions.complete(givens.to_scale)}
            if all(a < b for a, b in LabelledDiagram(key, text, point).ends.values()):
                return point
    return key.points[0]


@dataclass(frozen=True)
class _Picture:
    key: DiagramKey
    own: LabelledDiagram | None
    right: LabelledDiagram | None

    @property
    def diagrams(self) -> list[LabelledDiagram]:
        return [diagram for diagram in (self.own, self.right) if diagram]

    @property
    def size(self) -> float:
        size = max((diagram.size for diagram in self.diagrams), default=0)
        most = _MOST_OFF_SCALE * self.right.size if self.right else 0
        return min(size, most or size) or 1.0

    def _plot(self, member: Sequence[str], at: Mapping[str, complex], reach: float) -> MemberPlot:
        return MemberPlot(member, at, self.size, -reach if self.key.on_tension_side else reach)

    def _draw(self, canvas: FigureCanvas, plots: Sequence[MemberPlot]) -> None:
        for plot in plots if self.diagrams else ():
            plot.draw(canvas, self.diagrams[0])
        if self.own and self.right:
            for plot in plots:
                plot.lay_over(canvas, self.right, self.own)

    def panel(self, member: Sequence[str], layout: PageLayout) -> Figure:
        canvas, at = FigureCanvas(), {name: complex(layout.at[name].real) for name in member}
        shares = [max(-1, min(1, v / self.size)) for own in self.diagrams for v in own.values]
        spread = max([0, *shares]) - min([0, *shares])
        plot = self._plot(member, at, _HEIGHT / max(spread, 1.4))
        start, end = at[member[0]], at[member[-1]]
        self._draw(canvas, [plot])
        for name, foot in at.items():
            canvas.path(AXIS, foot + UP * 3, foot + DOWN * 3)
            if not self.diagrams:
                canvas.path(GUIDE, foot + UP * _BLANK_REACH, foot + DOWN * _BLANK_REACH)
            if not self.diagrams or len(self.key.members) > 1:
                spots = (Position(foot, side, 5) for side in AROUND[3::-1])
                canvas.label(symbol_text(name), *spots, rank=2)
        if not self.diagrams:
            canvas.path(AXIS, start, end)
            for sign, way in (("+", 1), ("−", -1)):
                side = UP * (way if plot.reach > 0 else -way)
                canvas.label(upright(sign), Position(start + side * _BLANK_REACH * 0.7, LEFT, 8))
        canvas.label(symbol_text(self.key.component), Position(start, LEFT, 22), rank=0)
        canvas.place_labels()
        canvas.reserve(start + UP * (8 - min(box.top for box in canvas.taken)))
        is_first = member is self.key.members[0]
        title = f"{self._title} from {point_name(member[0])} to {point_name(member[-1])}"
        return render(canvas, title, self._description if is_first else f"{title}, as described.")

    def frame(self, structure: Structure, layout: PageLayout) -> Figure:
        canvas, at = FigureCanvas(), layout.at
        plots = [self._plot(member, at, _FRAME_REACH) for member in self.key.members]
        self._draw(canvas, plots)
        draw_outline(canvas, structure, at)
        for plot in plots:
            start, end = at[plot.member[0]], at[plot.member[-1]]
            positive = plot.along * UP * (1 if plot.reach > 0 else -1)
            if not self.diagrams:
                for corner in (end + (start - end) * share for share in (0, 1)):
                    canvas.reserve(
                        corner + positive * _BLANK_REACH, corner - positive * _BLANK_REACH
                    )
            mark_positive_side(canvas, start, end, is_turned=plot.reach < 0)
        return render(canvas, f"{self._title} of the frame", self._description)

    @property
    def _title(self) -> str:
        return NAMES[self.key.component]

    @property
    def _description(self) -> str:
        if not self.diagrams:
            return f"Empty axes for the {self._title.lower()}."
        leads = (("Your diagram", self.own), ("The right diagram", self.right))
        return " ".join(f"{lead}: {diagram.in_words()}" for lead, diagram in leads if diagram)

    def caption(self) -> str:
        return " ".join(self._sentences())

    def _sentences(self) -> Iterator[str]:
        key = self.key
        units = f" in {unit_label(key.unit)}, with $x$ in {unit_label(key.length_unit)}"
        side = ", plotted on the tension side" * key.on_tension_side
        yield f"{self._title}{units * (not key.formula)}{side}."
        if self.own and self.right:
            yield "The solid line is yours. The broken line and the values in square brackets"
            yield "are the right diagram."
        elif self.diagrams:
            yield f"This is {'your' if self.own else 'the right'} diagram."
        if self.own and self.own.size > self.size:
            yield "Your largest values are not to scale."
        if self.right and key.unsettled:
            yield "Peaks and zeros that depend on the sizes of the symbols are left out."
        plots = [MemberPlot(m, dict.fromkeys(m, 0j), self.size, 1) for m in key.members]
        marks = (mark for own in self.diagrams for plot in plots for mark in plot.marks(own))
        if any(mark.text.width > WIDEST for mark in marks):
            yield "Long values are in the line of text."
