"""A diagram's line of text with its numbers or formulas read."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from grader.answers.diagrams.completion import completed
from grader.answers.diagrams.outline import Ordinate, Stretch
from grader.answers.diagrams.text import SIGNS, UNKNOWN, WrittenStretch, diagram_text, read_diagram
from grader.answers.expression_key import AnyExpressionKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import ReadAnswer, read_answer
from grader.answers.rules import Rules
from grader.errors import AnswerError
from grader.expressions.evaluation import UndefinedError, evaluate
from grader.expressions.exactness import is_inexact
from grader.expressions.printer import decimal_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Formula
from grader.expressions.units import parse_unit

if TYPE_CHECKING:
    from grader.answers.diagrams.diagram_key import DiagramKey

Point = Mapping[str, Fraction]
_LARGEST = 1e100
_FIGURES = 8
_PLAIN = re.compile(r"-?\d+(?:\.\d+)?")


@dataclass(frozen=True)
class Drawing:
    """A diagram as it was read: its stretches in order, at each set of values."""

    text: str
    stretches: Sequence[Sequence[Stretch]]
    is_rounded: bool
    misfit: str
    """The message about a number whose unit does not fit, which counts as left out."""
    places: Mapping[float, Formula]
    """In symbols, the formula that was given for each x."""


def drawing_of(key: DiagramKey, typed: str, rules: Rules, points: Sequence[Point]) -> Drawing:
    """Raises AnswerError."""
    written = read_diagram(typed, key.members, positive_up=not key.on_tension_side)
    reader = _ValueReader(key, rules)

    def at(point: Point) -> list[Stretch]:
        found = []
        for member, places in zip(key.members, key.places, strict=True):
            xs = [float(evaluate(parse_formula(x), point)) for x in places]
            own = [written.get(segment, WrittenStretch()) for segment in pairwise(member)]
            named = dict(zip(member, xs, strict=True))
            stretches = [reader.stretch(stretch, point, named) for stretch in own]
            found += completed(stretches, list(pairwise(xs)), [s.runs_on for s in own])
        return found

    stretches = [at(point) for point in points]
    shown = {segment: reader.shown(stretch) for segment, stretch in written.items()}
    text = diagram_text(shown, key.members)
    return Drawing(text, stretches, reader.is_rounded, reader.misfit, reader.places)


class _ValueReader:
    def __init__(self, key: DiagramKey, rules: Rules) -> None:
        self.key, self.rules, self.is_rounded = key, rules, key.formula is None
        self.misfit = ""
        self.places: dict[float, Formula] = {}
        self._answers: dict[tuple[str, str], ReadAnswer[Any] | None] = {}

    def _answer(self, text: str, unit: str) -> ReadAnswer[Any] | None:
        if text == UNKNOWN or text in SIGNS:
            return None
        if (text, unit) not in self._answers:
            self._answers[text, unit] = self._read(text, unit)
        return self._answers[text, unit]

    def _read(self, text: str, unit: str) -> ReadAnswer[Any] | None:
        formula = self.key.formula
        key: AnyExpressionKey = (
            replace(formula, unit=unit) if formula else NumberKey(f"1 {unit}", unit=unit)
        )
        sense = {"M": "sagging", "N": "tension"}.get(self.key.component)
        try:
            answer = read_answer(replace(key, positive=sense), text, self.rules)
        except AnswerError as error:
            raise AnswerError(error.code, f"In '{text[:40]}': {error.message}") from None
        if brackets := answer.request_for_brackets():
            raise AnswerError("many-values", f"In '{text[:40]}': {brackets}")
        reading = answer.readings[0]
        if isinstance(key, NumberKey) and (fault := key.dimension_fault(reading)):
            self.misfit = self.misfit or f"'{text[:40]}' does not fit: {fault}."
            return None
        self.is_rounded = self.is_rounded or is_inexact(reading.value, irrational=False)
        return answer

    def _measured(self, text: str, unit: str, point: Point) -> Ordinate:
        if (answer := self._answer(text, unit)) is None:
            return Ordinate(sign=SIGNS.get(text))
        value = answer.readings[0].value
        try:
            exact = evaluate(value, point) if self.key.formula else value.value
        except (UndefinedError, KeyError):
            exact = None
        if exact is None or abs(exact) > _LARGEST:
            raise AnswerError("undefined", f"'{text[:40]}' has no value, or one far too large.")
        return replace(Ordinate.of(float(exact)), answer=answer if self.key.formula else None)

    def stretch(self, written: WrittenStretch, point: Point, named: Mapping[str, float]) -> Stretch:
        def height(text: str) -> Ordinate:
            return self._measured(text, self.key.unit, point)

        def place(text: str) -> float | None:
            if text in named and text not in self.key.offered_symbols:
                return named[text]
            x = self._measured(text, self.key.length_unit, point)
            if x.value is not None and x.formula is not None:
                self.places[x.value] = x.formula
            return x.value

        return Stretch(
            height(written.first),
            height(written.last),
            written.shape,
            tuple((height(y), place(x)) for y, x in written.peaks),
            tuple(x for x in map(place, written.zeros) if x is not None),
        )

    def shown(self, written: WrittenStretch) -> WrittenStretch:
        """With each value as it was read, so that the text means the same under any rules."""

        def text(typed: str, unit: str = self.key.unit) -> str:
            if (typed, unit) not in self._answers or _PLAIN.fullmatch(typed):
                return typed
            if (answer := self._answers[typed, unit]) is None:
                return UNKNOWN
            value = answer.readings[0].value
            if self.key.formula:
                return answer.text()
            return decimal_text(value.value / parse_unit(unit).value, _FIGURES)

        unit = self.key.length_unit
        return replace(
            written,
            first=text(written.first),
            last=text(written.last),
            peaks=tuple((text(height), text(x, unit)) for height, x in written.peaks),
            zeros=tuple(text(x, unit) for x in written.zeros),
        )
