"""Whether an answer is right, given the student's own answers to earlier parts."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import product

from grader.course.rules import Rules
from grader.course.variant import FollowRule, Part, Variant
from grader.expressions.conditions import conditions_from
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.formula import parse_formula
from grader.expressions.printing import decimal_text
from grader.expressions.reading.formulas import FormulaReading
from grader.expressions.reading.quantities import QuantityReading
from grader.expressions.tree import ZERO, Formula, substitute
from grader.expressions.units import Quantity
from grader.marking.answers import Answer, Reading
from grader.marking.diagnosis import matches, reading_dimension_fault
from grader.marking.judging import CORRECT, Judgement
from grader.marking.keys import stored_quantity
from grader.marking.matching import Reference, matching_reading

_WIDEST_ROUNDING = Fraction(5, 100)
"""How far figures that were not written down may move a result, as a share of it or of the key."""


class EarlierAnswers:
    """One student's answers to a problem, as the values that follow-through rules take."""

    def __init__(
        self, variant: Variant, judgements: Mapping[str, Judgement], *, limit_rounding: bool
    ) -> None:
        self.variant, self.judgements, self.limit_rounding = variant, judgements, limit_rounding
        self._carried: dict[tuple[str, Rules], Reading | None] = {}

    def carried(self, name: str, rules: Rules) -> Reading | None:
        """The one reading of an answer from which later ones may follow."""
        if (name, rules) not in self._carried:
            part = next(part for part in self.variant.parts if part.id == name)
            self._carried[name, rules] = _usable(part, self.judgements[name], rules)
        return self._carried[name, rules]

    def usable_rules(self, part: Part, rules: Rules) -> list[FollowRule]:
        return [r for r in part.follows if all(self.carried(name, rules) for name in r.sources)]

    def follows(self, part: Part, rule: FollowRule, rules: Rules) -> bool:
        answer = self.judgements[part.id].answer
        assert answer is not None
        readings = {name: found for name in rule.sources if (found := self.carried(name, rules))}
        with suppress(ArithmeticError):
            if part.key.symbols is None:
                result: Reference = self._nearest_result(part, rule, readings, answer)
            else:
                result = _formula_result(rule, readings)
            return matches(answer, result, part.key, rules)
        return False

    @cached_property
    def _givens(self) -> Values:
        printed = {name: stored_quantity(text).value for name, text in self.variant.values.items()}
        return conditions_from(self.variant.define, ()).complete(printed)

    def _nearest_result(
        self, part: Part, rule: FollowRule, readings: Mapping[str, Reading], answer: Answer
    ) -> Quantity:
        """A student may go on from more figures of a wrong value than they wrote down.

        Of the results that those figures allow, this is the nearest to the answer.
        """
        formula, key = parse_formula(rule.formula), stored_quantity(part.key.reference)

        def result(values: Iterable[Fraction]) -> Fraction:
            return evaluate(formula, {**self._givens, **dict(zip(readings, values, strict=True))})

        ends = [
            _before_rounding(reading, self.judgements[name].verdict != CORRECT)
            for name, reading in readings.items()
        ]
        results = [result(values) for values in product(*ends)]
        typed = answer.readings[0]
        assert isinstance(typed, QuantityReading)
        nearest = min(max(typed.value.value, min(results)), max(results))
        if self.limit_rounding and len(results) > 1:
            # Large values that cancel would otherwise allow any result at all.
            as_written = result((span[0] + span[-1]) / 2 for span in ends)
            scale = stored_quantity(part.key.scale).value if part.key.scale else Fraction(0)
            reach = _WIDEST_ROUNDING * max(abs(as_written), abs(key.value or scale))
            nearest = min(max(nearest, as_written - reach), as_written + reach)
        return Quantity(nearest, key.dimension)


def _usable(part: Part, judgement: Judgement, rules: Rules) -> Reading | None:
    """The earlier answer, unless it is blank, unreadable, wrongly zero or of a wrong dimension."""
    answer, key = judgement.answer, part.key
    if answer is None:
        return None
    if judgement.verdict == CORRECT and (
        right := matching_reading(answer, key.reference, key, rules)
    ):
        return right
    possible = (r for r in answer.readings if not reading_dimension_fault(r, key))
    reading = next(possible, None)
    if isinstance(reading, QuantityReading):
        return reading if reading.value.value else None
    return None if reading is None or matches(Answer([reading]), ZERO, key, rules) else reading


def _formula_result(rule: FollowRule, readings: Mapping[str, Reading]) -> Formula:
    formulas = {name: r.value for name, r in readings.items() if isinstance(r, FormulaReading)}
    return substitute(parse_formula(rule.formula), formulas)


def _before_rounding(reading: Reading, is_wrong: bool) -> tuple[Fraction, ...]:
    assert isinstance(reading, QuantityReading)
    value = reading.value.value
    if not is_wrong or not reading.figures:
        return (value,)
    unit = reading.suffix.size.value if reading.suffix else 1
    leading = Decimal(decimal_text(value / unit)).adjusted()
    half_a_digit = Fraction(10) ** (leading - max(reading.figures[0], 3) + 1) / 2 * unit
    return (value - half_a_digit, value + half_a_digit)
