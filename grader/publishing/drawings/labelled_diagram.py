"""A diagram's line of text at the proportions of the figure, with its labels and in words."""

from collections.abc import Iterator
from itertools import pairwise

from grader.answers.diagrams.diagram_key import DiagramKey
from grader.answers.diagrams.drawing import Point, drawing_of
from grader.answers.diagrams.outline import Ordinate
from grader.answers.rules import DEFAULT_RULES
from grader.expressions.printer import decimal_text
from grader.expressions.units import parse_unit
from grader.publishing.figures.text_line import (
    TextLine,
    formula_text,
    point_name,
    quantity_text,
    upright,
)

_FIGURES = 4
_NOISE = 1e-9
_SIGNS = {None: "?", 0: "0", 1: "+", -1: "−"}
_SIGN_WORDS = {"?": "no value", "+": "a positive value", "−": "a negative value"}


class LabelledDiagram:
    def __init__(self, key: DiagramKey, text: str, point: Point) -> None:
        """Raises AnswerError."""
        self.key, drawing = key, drawing_of(key, text, DEFAULT_RULES, [point])
        self._places = drawing.places
        self.stretches = dict(zip(key.segments, drawing.stretches[0], strict=True))
        self.ends = dict(zip(key.segments, key.ends(point), strict=True))
        self.values = [
            height.value
            for own in self.stretches.values()
            for height in (own.first, own.last, *(height for height, _ in own.peaks))
            if height.value
        ]
        self.size = max(map(abs, self.values), default=0.0)

    def value(self, ordinate: Ordinate) -> TextLine:
        """Empty for a formula's value at a skipped point, which nobody wrote."""
        if ordinate.value is None:
            return upright(_SIGNS[ordinate.sign])
        if ordinate.formula is not None:
            return formula_text(ordinate.formula)
        if abs(ordinate.value) <= _NOISE * self.size:
            return upright("0")
        return TextLine() if self.key.formula else _number(ordinate.value, self.key.unit)

    def place(self, x: float | None) -> TextLine:
        if x is None:
            return upright("?")
        if self.key.formula:
            return formula_text(self._places[x]) if x in self._places else TextLine()
        return _number(x, self.key.length_unit)

    def in_words(self) -> str:
        return " ".join(sentence for member in self.key.members for sentence in self._along(member))

    def _along(self, member: tuple[str, ...]) -> Iterator[str]:
        def said(ordinate: Ordinate) -> str:
            text = str(self.value(ordinate))
            return _SIGN_WORDS.get(text, text) or "a value on that line"

        for segment in pairwise(member):
            own, (start, end) = self.stretches[segment], map(point_name, segment)
            marks = [f"a peak of {said(height)} at x = {self.place(x)}" for height, x in own.peaks]
            marks += [f"zero at x = {self.place(x)}" for x in own.zeros]
            yield (
                f"From {said(own.first)} at {start} to {said(own.last)} at {end}, "
                f"{', '.join([own.shape or 'no shape given', *marks])}."
            )


def _number(value: float, unit: str) -> TextLine:
    return quantity_text(decimal_text(value / float(parse_unit(unit).value), _FIGURES))
