"""Whether an answer is right, given the student's own answers to earlier parts."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import product

from grader.course.rules import Rules
from grader.course.variant import FollowRule, Part, Variant
from grader.expressions.conditions import conditions_from
from grader.expressions.evaluation import evaluate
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


def followed_rule(
    variant: Variant, part: Part, judgements: Mapping[str, Judgement], rules: Rules
) -> FollowRule | None:
    answer = judgements[part.id].answer
    if answer is None:
        return None
    parts = {each.id: each for each in variant.parts}
    wrong = {name for name, each in judgements.items() if each.verdict != CORRECT}
    for rule in part.follows:
        sources = {name: _usable(parts[name], judgements[name], rules) for name in rule.sources}
        readings = {name: each for name, each in sources.items() if each is not None}
        if len(readings) < len(sources):
            continue
        with suppress(ArithmeticError):
            if part.key.symbols is None:
                result: Reference = _nearest_result(variant, part, rule, readings, wrong, answer)
            else:
                result = _formula_result(rule, readings)
            if matches(answer, result, part.key, rules):
                return rule
    return None


def _usable(part: Part, judgement: Judgement, rules: Rules) -> Reading | None:
    """The earlier answer, unless it is blank, unreadable, wrongly zero or of a wrong dimension."""
    answer, key = judgement.answer, part.key
    if answer is None:
        return None
    if judgement.verdict == CORRECT and (
        right := matching_reading(answer, key.reference, key, rules)
    ):
        return right
    possible = (each for each in answer.readings if not reading_dimension_fault(each, key))
    reading = next(possible, None)
    if isinstance(reading, QuantityReading):
        return reading if reading.value.value else None
    return None if reading is None or matches(Answer([reading]), ZERO, key, rules) else reading


def _formula_result(rule: FollowRule, readings: Mapping[str, Reading]) -> Formula:
    formulas = {n: each.value for n, each in readings.items() if isinstance(each, FormulaReading)}
    return substitute(parse_formula(rule.formula), formulas)


def _nearest_result(
    variant: Variant,
    part: Part,
    rule: FollowRule,
    readings: Mapping[str, Reading],
    wrong: Collection[str],
    answer: Answer,
) -> Quantity:
    """A student may go on from more figures of a wrong value than they wrote down.

    Of the results that those figures allow, this is the nearest to the answer.
    """
    givens = {name: stored_quantity(text).value for name, text in variant.values.items()}
    givens = conditions_from(variant.define, ()).complete(givens)
    options = [_before_rounding(each, name in wrong) for name, each in readings.items()]
    results = [
        evaluate(parse_formula(rule.formula), givens | dict(zip(readings, values, strict=True)))
        for values in product(*options)
    ]
    typed = answer.readings[0]
    assert isinstance(typed, QuantityReading)
    nearest = min(max(typed.value.value, min(results)), max(results))
    return Quantity(nearest, stored_quantity(part.key.reference).dimension)


def _before_rounding(reading: Reading, is_wrong: bool) -> tuple[Fraction, ...]:
    assert isinstance(reading, QuantityReading)
    value = reading.value.value
    if not is_wrong or not reading.figures:
        return (value,)
    unit = reading.suffix.size.value if reading.suffix else 1
    leading = Decimal(decimal_text(value / unit)).adjusted()
    half_a_digit = Fraction(10) ** (leading - max(reading.figures[0], 3) + 1) / 2 * unit
    return (value - half_a_digit, value + half_a_digit)
