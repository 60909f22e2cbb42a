"""One member's share of a drawn diagram, along its axis on the page."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from grader.answers.diagrams.outline import Ordinate
from grader.publishing.drawings.labelled_diagram import LabelledDiagram
from grader.publishing.drawings.tracing import Trace
from grader.publishing.figures.figure_canvas import HOLLOW, FigureCanvas, Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.plane import UP, unit
from grader.publishing.figures.text_line import TextLine, symbol_text
from grader.publishing.plots import CURVE, RIGHT_ANSWER, plot

WIDEST = 230.0
"""A longer formula is left to the line of text."""
_ROUNDING, _NEAR = 0.005, 3.0
_DOT = Pen(CURVE.colour, 0.6, CURVE.colour)
_SQUARE = Pen(RIGHT_ANSWER.colour, 1.2, "#fff")


@dataclass(frozen=True)
class Mark:
    """A value or an x, at a place whose real part is along the member."""

    place: complex
    text: TextLine
    side: int = 0
    """The way along the member in which its label leans."""
    is_x: bool = False
    value: float | None = None

    def is_like(self, other: "Mark") -> bool:
        if self.value is None or other.value is None or self.is_x != other.is_x:
            return False
        is_close = math.isclose(self.value, other.value, rel_tol=_ROUNDING)
        return is_close and abs(self.place - other.place) < _NEAR


@dataclass(frozen=True)
class MemberPlot:
    member: Sequence[str]
    at: Mapping[str, complex]
    size: float
    reach: float
    """The pixels to the left of the member at which a value of `size` lies. It may be negative."""

    @property
    def along(self) -> complex:
        return unit(self.at[self.member[-1]] - self.at[self.member[0]])

    def on_page(self, place: complex) -> complex:
        return self.at[self.member[0]] + self.along * place

    def _place(self, segment: tuple[str, str], share: float, height: float) -> complex:
        start, end = (abs(self.at[name] - self.at[self.member[0]]) for name in segment)
        return start + (end - start) * share + UP * self.reach * height

    def _traces(self, diagram: LabelledDiagram) -> Iterator[tuple[tuple[str, str], Trace]]:
        for segment in pairwise(self.member):
            yield segment, Trace(diagram.stretches[segment], diagram.ends[segment], self.size)

    def _line(self, diagram: LabelledDiagram) -> list[complex]:
        traces = self._traces(diagram)
        return [self._place(segment, *spot) for segment, trace in traces for spot in trace.line]

    def marks(self, diagram: LabelledDiagram) -> list[Mark]:
        """Where nothing changes, one label serves for both sides of a point, or a whole stretch."""
        marks: list[Mark] = []
        before: Ordinate | None = None
        for segment, trace in self._traces(diagram):
            own = trace.stretch
            first, last = (
                Mark(
                    self._place(segment, share, trace.height(value)),
                    diagram.value(value),
                    side,
                    value=value.value,
                )
                for share, value, side in ((0, own.first, 1), (1, own.last, -1))
            )
            is_level = own.first == own.last and len(trace.line) == 2 and bool(own.first.value)
            if own.first == before:
                previous = marks.pop()
                first = replace(previous, side=0)
            elif is_level:
                first = replace(first, place=(first.place + last.place) / 2, side=0)
            marks.append(first)
            inner = [
                Mark(self._place(segment, s, 0), diagram.place(x), 0, True, x)
                for s, x in trace.zeros
            ]
            for share, height, x in trace.peaks:
                text, where = diagram.value(height), diagram.place(x)
                if where and (text + where).width < WIDEST:
                    text += " at " + where
                top = self._place(segment, share, trace.height(height))
                inner.append(Mark(top, text, value=height.value))
            marks += [] if is_level else [*inner, last]
            marks[-1:-1] = inner if is_level else []
            before = own.last
        return marks

    def draw(self, canvas: FigureCanvas, diagram: LabelledDiagram) -> None:
        axis = self.on_page(0), self.along
        plot(
            canvas, diagram.key.component, self._line(diagram), axis=axis, is_turned=self.reach < 0
        )
        for mark in self.marks(diagram):
            if mark.is_x or mark.place.imag:
                pen, radius = (HOLLOW, 2.6) if mark.is_x else (_DOT, 1.9)
                canvas.circle(pen, self.on_page(mark.place), radius)
            self._label(
                canvas, mark, symbol_text("x") + " = " + mark.text if mark.is_x else mark.text
            )

    def lay_over(self, canvas: FigureCanvas, right: LabelledDiagram, own: LabelledDiagram) -> None:
        """A broken line, and in square brackets each value that is not the student's."""
        line = self._line(right)
        line = [complex(line[0].real), *line, complex(line[-1].real)]
        canvas.path(RIGHT_ANSWER, *map(self.on_page, line))
        theirs = self.marks(own)
        for mark in self.marks(right):
            if not any(map(mark.is_like, theirs)):
                centre = self.on_page(mark.place)
                canvas.path(_SQUARE, *(centre + (2.6 + 2.6j) * 1j**turn for turn in range(4)))
                text = symbol_text("x") + " = " + mark.text if mark.is_x else mark.text
                self._label(canvas, mark, "[" + text + "]")

    def _label(self, canvas: FigureCanvas, mark: Mark, text: TextLine) -> None:
        if not mark.text or mark.text.width > WIDEST:
            return
        out, own = unit(complex(0, mark.place.imag or -1)), complex(mark.side or 1)
        sides = [out, unit(out + own), unit(out - own), unit(own - out), unit(-own - out), -out]
        if mark.side and self.along != 1:  # At a joint, it shows whose value this is.
            sides.insert(0, sides[1])
        spots = (Position(self.on_page(mark.place), side * self.along, 5) for side in sides)
        canvas.label(text, *spots, rank=3 if mark.is_x else 1 if mark.place.imag else 2)
