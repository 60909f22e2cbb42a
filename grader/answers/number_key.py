"""A number with a unit, which is judged by a tolerance."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import msgspec

from grader.answers.base import CORRECT, KEY_FIGURES, Key
from grader.answers.expression_key import ExpressionKey, base_unit, noted_sense
from grader.answers.landmarks import Landmarks, Origin
from grader.answers.part_senses import PartSenses
from grader.answers.reader import ReadAnswer
from grader.answers.rules import Rules
from grader.errors import AnswerError, InputError
from grader.expressions.dimensions import RATIO, Dimension
from grader.expressions.printer import decimal_text, to_text
from grader.expressions.reading.directions import ReadingContext
from grader.expressions.reading.labels import Label
from grader.expressions.reading.quantity_reader import QuantityReading, UnitSuffix, read_quantity
from grader.expressions.records import record
from grader.expressions.units import (
    Quantity,
    parse_quantity,
    parse_unit,
    quantity_latex,
    split_quantity,
    unit_formula,
)

# Prefixes, and feet for inches in up to the fourth power, with or without kips for pounds.
_UNIT_FACTORS = [
    float(factor)
    for factor in {Fraction(10) ** n for n in (*range(-4, 5), -12, -9, -6, 6, 9, 12)}
    | {Fraction(12) ** n * Fraction(1000) ** k for n in range(-4, 5) for k in (-1, 0, 1)}
    if factor != 1
]
_BEYOND_ANY_UNIT = 10**100
"""A larger ratio might not fit in a float."""
_WORST_ROUNDING = Rules(tolerance=Fraction(5, 100))
"""Further off, a round number is as likely a guess."""


@record
class NumberKey(ExpressionKey[QuantityReading, Quantity]):
    """The reference is a number, a space and a unit."""

    kind = "number"
    stored_field = "reference"
    takes_figures = has_units = True

    def value(self, text: str | None = None) -> Quantity:
        return parse_quantity(self.reference if text is None else text)

    def evaluate(self, givens: Mapping[str, Fraction]) -> Fraction:
        return self.value().value

    @property
    def dimension(self) -> Dimension:
        return parse_quantity(self.reference).dimension

    def size(self, value: Fraction) -> Fraction:
        """The magnitude to which a tolerance round this value is relative."""
        return abs(value or (parse_quantity(self.scale).value if self.scale else value))

    def margin(self, value: Fraction, rules: Rules) -> Fraction:
        """How far from this value an answer may lie."""
        allowances = map(parse_quantity, rules.absolute_tolerance)
        absolute = (own.value for own in allowances if own.dimension == self.dimension)
        return max([rules.tolerance * self.size(value), *absolute])

    def check(self) -> None:
        dimension = self.dimension
        for name, text, read in (
            ("unit", self.unit, parse_unit),
            ("scale", self.scale, self.value),
        ):
            if text and (found := read(text).dimension) != dimension:
                raise InputError(
                    f"the {name} '{text}' measures {found}, but the reference measures "
                    f"{dimension}. Make them agree."
                )

    @property
    def context(self) -> ReadingContext:
        return _context(self.dimension)

    def readings(
        self, text: str, label: Label, rules: Rules, later: QuantityReading | None
    ) -> tuple[list[QuantityReading], bool]:
        """A bare number takes its label's unit, or a later step's, or the one beside the box."""
        dimension = self.dimension
        readings, complete = read_quantity(text, dimension, rules.decimal_comma)
        first = readings[0]
        if first.has_unit:
            if label.unit and label.unit.size.dimension != first.value.dimension:
                message = f"The label's unit, {label.unit.typed}, does not fit the value's."
                raise AnswerError("mixed-units", message)
            return readings, complete
        suffix = label.unit or (later and later.suffix) or (self.unit and _suffix(self.unit))
        if suffix:
            return [reading.with_unit(suffix) for reading in readings], complete
        if dimension != RATIO and any(reading.value.value for reading in readings):
            message = f"'{first.text[:30]}' has no unit. Add one after the number."
            raise AnswerError("missing-unit", message)
        return [replace(r, value=Quantity(r.value.value, dimension)) for r in readings], complete

    def measured_from(self, origin: Origin, reading: QuantityReading) -> QuantityReading:
        along = origin.sign * origin.scale * reading.value.value
        value = parse_quantity(origin.distance).value + along
        return replace(reading, value=Quantity(value, reading.value.dimension))

    def fitting(self, readings: Sequence[QuantityReading]) -> list[QuantityReading]:
        return [reading for reading in readings if reading.value.dimension == self.dimension]

    def matching(
        self,
        answer: ReadAnswer[QuantityReading],
        reference: Quantity | str,
        rules: Rules,
        *,
        exact: bool = False,
    ) -> QuantityReading | None:
        wanted = parse_quantity(reference) if isinstance(reference, str) else reference
        for reading in answer.readings:
            if reading.value == wanted if exact else self._is_near(reading.value, wanted, rules):
                return reading
        return None

    def _is_near(self, found: Quantity, wanted: Quantity, rules: Rules) -> bool:
        if found.dimension != wanted.dimension:
            return False
        size = wanted.value or self.size(wanted.value)
        return _is_within(found.value, wanted.value, rules.tolerance, size) or any(
            allowance.dimension == wanted.dimension
            and _is_within(found.value, wanted.value, 1, allowance.value)
            for allowance in map(parse_quantity, rules.absolute_tolerance)
        )

    def form_fault(self, reading: QuantityReading, rules: Rules) -> tuple[str, str, bool]:
        figures, found = rules.significant_figures, reading.value.dimension
        figures_ok = figures is None or not reading.value.value or figures in reading.figures
        if found != self.dimension:
            message = f"The unit measures {found}, but {self.dimension} is asked for."
            return "wrong-dimension", message, figures_ok
        if figures_ok:
            return "", "", True
        return "significant-figures", f"Give one number, to {figures} significant figures.", False

    def dimension_fault(self, reading: QuantityReading) -> str:
        return reading.value.dimension.fault_beside(self.dimension)

    def is_unit_slip(self, answer: ReadAnswer[QuantityReading], rules: Rules) -> bool:
        wanted, reading = self.value().value, answer.readings[0]
        if not wanted or abs(reading.value.value / wanted) > _BEYOND_ANY_UNIT:
            return False
        ratio, slack = float(reading.value.value / wanted), float(rules.tolerance)
        return any(abs(ratio / factor - 1) <= slack for factor in self._unit_factors(reading))

    def _unit_factors(self, reading: QuantityReading) -> Iterator[float]:
        yield from _UNIT_FACTORS
        unit = split_quantity(self.reference)[1]
        if reading.suffix:  # The key's number under another unit: 398 N for 398 lb.
            yield float(reading.suffix.size.value / parse_unit(unit).value)
        if unit == "rad":
            yield float(1 / parse_unit("deg").value)

    def is_rounded_early(self, answer: ReadAnswer[QuantityReading], rules: Rules) -> bool:
        wanted, reading = self.value(), answer.readings[0]
        if not wanted.value or self.is_near_miss(answer, rules):
            return bool(wanted.value)
        if not self.matches(answer, wanted, _WORST_ROUNDING):
            return False
        unit = reading.suffix.size.value if reading.suffix else 1
        rounded = (Fraction(decimal_text(wanted.value / unit, n)) * unit for n in reading.figures)
        return any(reading.value == Quantity(value, wanted.dimension) for value in rounded)

    def is_given_away_by(self, other: Key) -> bool:
        # A mirror image with the same numbers changes only signs.
        size = other.reference.removeprefix("-")
        return any(self.judge(text).verdict == CORRECT for text in (size, f"-{size}"))

    def text(self, figures: int = KEY_FIGURES, *, padded: bool = False) -> str:
        amount, unit = split_quantity(self.reference)
        return f"{decimal_text(Fraction(amount), figures, padded=padded)} {unit}".strip()

    def latex(self) -> str:
        return quantity_latex(self.text())

    @property
    def instruction(self) -> str:
        return f"Unit: {self.unit}" if self.unit else ""

    @property
    def unit_shown(self) -> str:
        return self.unit or ""

    def note(self) -> dict[str, object]:
        base, least = base_unit(self.dimension), self.is_least or None
        senses = {"positive": self.axis, "diagonal": self.diagonal}
        return {"base": base, "unit": self.unit, **senses, "least": least} | self.geometry_note()

    @classmethod
    def from_note(cls, note: Mapping[str, Any]) -> NumberKey:
        unit = str(note.get("unit", "")) or None
        return cls(
            f"1 {note.get('base', '')}".strip(),
            unit=unit,
            positive=noted_sense(note),
            diagonal=str(note.get("diagonal") or "") or None,
            landmarks=msgspec.convert(note.get("landmarks"), Landmarks | None),
            faces=tuple(map(str, note.get("faces", ()))),
            on_both_faces=bool(note.get("on_both_faces")),
            senses=msgspec.convert(note.get("senses"), PartSenses | None),
            is_least=bool(note.get("least")),
            is_greatest="is_greatest" in note,
            is_count="is_count" in note,
        )


@lru_cache(maxsize=64)
def _context(dimension: Dimension) -> ReadingContext:
    # Beside a temperature, C is Celsius.
    return ReadingContext("" if dimension.temperature else "TCtc", dimension)


@lru_cache(maxsize=256)
def _suffix(unit: str) -> UnitSuffix:
    formula = unit_formula(unit)
    return UnitSuffix(unit, formula, parse_unit(unit), to_text(formula))


def _is_within(found: Fraction, wanted: Fraction, share: Fraction | int, size: Fraction) -> bool:
    """Whether |found - wanted| <= share * |size|, in whole numbers because they are quicker."""
    (a, b), (c, d) = found.as_integer_ratio(), wanted.as_integer_ratio()
    (e, f), (g, h) = share.as_integer_ratio(), size.as_integer_ratio()
    return abs(a * d - c * b) * f * h <= e * abs(g) * b * d
