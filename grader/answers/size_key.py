"""A size that was rounded to a step, so that the next one is wrong however near it lies."""

from collections.abc import Mapping
from dataclasses import field, replace
from fractions import Fraction
from typing import Any

from grader.answers.base import CORRECT, KEY_FIGURES
from grader.answers.number_key import NumberKey
from grader.answers.reader import ReadAnswer
from grader.answers.rules import Rules
from grader.errors import AnswerError
from grader.expressions.printer import decimal_text
from grader.expressions.reading.phrases import (
    chosen_size,
    two_sides,
    without_bound,
    without_upper_bound,
)
from grader.expressions.reading.quantity_reader import QuantityReading
from grader.expressions.records import record
from grader.expressions.units import Quantity, parse_quantity, parse_unit, split_quantity

_EXACTLY = Rules(Fraction(1, 500))


@record
class SizeKey(NumberKey):
    within: str
    """The most by which a right answer may differ, as after a change of unit."""
    beside: str | None = field(default=None, kw_only=True)
    """The section's other side, if that is given."""

    kind = "size"
    stored_field = "within"
    takes_figures = False

    def without_phrases(self, text: str) -> str:
        text = (without_upper_bound if self.is_greatest else without_bound)(chosen_size(text))
        if not (sides := two_sides(text)):
            return text
        for given, other in (sides, sides[::-1]) if self.beside else ():
            if (
                NumberKey(str(self.beside), unit=self.unit).judge(given, _EXACTLY).verdict
                == CORRECT
            ):
                return other
        raise AnswerError("two-answers", "Give only the one size that is asked for.")

    def is_rounded_to(self, earlier: QuantityReading, result: QuantityReading) -> bool:
        """As in `51.8 mm ≈ 55 mm`. Only the last is marked, so the first is no second guess."""
        first, last = earlier.value, result.value
        low, high = (last, first) if self.is_greatest else (first, last)
        return first.dimension == last.dimension and 0 < low.value < high.value

    def matching(
        self,
        answer: ReadAnswer[QuantityReading],
        reference: Quantity | str,
        rules: Rules,
        *,
        exact: bool = False,
    ) -> QuantityReading | None:
        """In the key's own unit nothing was converted, so 274 mm is not 275 mm."""
        found = NumberKey.matching(self, answer, reference, rules, exact=exact)
        if not (found and found.suffix and reference == self.reference):
            return found
        unit, wanted = parse_unit(split_quantity(self.reference)[1]), self.value().value
        if found.suffix.size != unit:
            return found
        roundings = (Fraction(decimal_text(wanted / unit.value, n)) for n in range(3, 13))
        return found if found.value.value / unit.value in roundings else None

    def margin(self, value: Fraction, rules: Rules) -> Fraction:
        return min(NumberKey.margin(self, value, rules), parse_quantity(self.within).value)

    def _is_near(self, found: Quantity, wanted: Quantity, rules: Rules) -> bool:
        is_close = abs(found.value - wanted.value) <= self.margin(wanted.value, rules)
        return is_close and found.dimension == wanted.dimension

    def form_fault(self, reading: QuantityReading, rules: Rules) -> tuple[str, str, bool]:
        return NumberKey.form_fault(self, reading, replace(rules, significant_figures=None))

    def is_unit_slip(self, answer: ReadAnswer[QuantityReading], rules: Rules) -> bool:
        share = parse_quantity(self.within).value / (self.size(self.value().value) or 1)
        return NumberKey.is_unit_slip(self, answer, Rules(min(share, rules.tolerance)))

    def is_rounded_early(self, answer: ReadAnswer[QuantityReading], rules: Rules) -> bool:
        return False

    def text(self, figures: int = KEY_FIGURES, *, padded: bool = False) -> str:
        return NumberKey.text(self, max(figures, 6))

    @property
    def instruction(self) -> str:
        return f"Unit: {self.unit}" if self.unit else "A number with its unit"

    def note(self) -> dict[str, object]:
        return NumberKey.note(self) | {"beside": self.beside}

    @classmethod
    def from_note(cls, note: Mapping[str, Any]) -> "SizeKey":
        plain = NumberKey.from_note(note)
        key = cls(plain.reference, plain.reference, unit=plain.unit, positive=plain.positive)
        beside = str(note.get("beside") or "") or None
        return replace(key, beside=beside, is_greatest=plain.is_greatest)
