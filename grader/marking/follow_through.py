"""Follow-through: judging an answer by the student's own answers to earlier parts."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any

from grader.answers.base import CORRECT, Judgement
from grader.answers.function_key import FunctionKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import ReadAnswer
from grader.answers.rules import Rules
from grader.course.variant import FollowRule, Part, Variant
from grader.expressions.conditions import conditions_from
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.kinks import smoothed
from grader.expressions.printer import decimal_text
from grader.expressions.reading.quantity_reader import QuantityReading
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import ONE, ZERO, Formula, number, substitute, sum_of
from grader.expressions.units import Quantity, parse_quantity
from grader.marking.changed_formulas import changed_result
from grader.marking.diagnosis import expression_key

_WIDEST_ROUNDING = Fraction(5, 100)
"""The most that figures not written down may move a result, as a share of it or of the key."""


class EarlierAnswers:
    """One student's answers to a problem, as the values that follow-through rules take."""

    def __init__(
        self, variant: Variant, judgements: Mapping[str, Judgement], *, limit_rounding: bool
    ) -> None:
        self.variant, self.judgements, self.limit_rounding = variant, judgements, limit_rounding
        self._carried: dict[tuple[str, Rules], Any] = {}

    def carried(self, name: str, rules: Rules) -> Any:
        """The one reading of an answer from which later ones may follow."""
        if (name, rules) not in self._carried:
            part = self.variant.part(name)
            self._carried[name, rules] = _usable(part, self.judgements[name], rules)
        return self._carried[name, rules]

    def usable_rules(self, part: Part, rules: Rules) -> list[FollowRule]:
        return [rule for rule in part.follows if self._has_sources(rule, rules)]

    def _has_sources(self, rule: FollowRule, rules: Rules) -> bool:
        if rule.letter:
            return self.judgements[rule.sources[0]].read_as == rule.letter
        return all(self.carried(name, rules) for name in rule.sources)

    def follows(self, part: Part, rule: FollowRule, rules: Rules) -> bool:
        answer = self.judgements[part.id].answer
        assert answer is not None
        readings = {name: found for name in rule.sources if (found := self.carried(name, rules))}
        with suppress(ArithmeticError):
            key, formulas = part.key, {name: reading.value for name, reading in readings.items()}
            if rule.unknowns:
                return self._solves(part, rule, formulas, rules)
            if rule.varied:
                own, key = answer.readings[0], expression_key(part)
                result = changed_result(self.variant, rule, formulas, own.value)
                if rule.when and own.general is not None:
                    same = replace(rule, when=tuple((name, name) for name, _ in rule.when))
                    general = changed_result(self.variant, same, formulas, own.value)
                    if own.equals_in_general(general, rules.tolerance):
                        return False
                # Zero is the commonest guess at a limit.
                return not key.matches(answer, ZERO, rules) and key.matches(answer, result, rules)
            if isinstance(key, NumberKey):
                return key.matches(answer, self._nearest_result(key, rule, readings, answer), rules)
            if isinstance(key, FunctionKey):
                known = {**self.givens, **{name: own.value for name, own in formulas.items()}}
                formulas = {name: number(value) for name, value in known.items()}
            result = substitute(parse_formula(rule.formula), formulas)
            if rule.formula.count("abs(") > 1:
                # The largest of several moments: the figure's proportions say which one governs.
                result = smoothed(result, self.givens)
            return expression_key(part).matches(answer, result, rules)
        return False

    def _solves(
        self, part: Part, rule: FollowRule, formulas: Mapping[str, Formula], rules: Rules
    ) -> bool:
        """Whether it is the redundant that compatibility gives, by the student's displacements."""
        key, answer = expression_key(part), self.judgements[part.id].answer
        assert answer is not None
        equations = [substitute(parse_formula(text), formulas) for text in rule.formula.split(";")]
        result = first_unknown(equations, rule.unknowns)
        if isinstance(key, NumberKey):
            value = Quantity(evaluate(result, self.variant.givens()), key.dimension)
            return key.matches(answer, value, rules)
        return key.matches(answer, result, rules)

    @cached_property
    def givens(self) -> Values:
        texts = self.variant.values or self.variant.proportions
        printed = {name: parse_quantity(text).value for name, text in texts.items()}
        return conditions_from(self.variant.define, ()).complete(printed)

    def _nearest_result(
        self,
        key: NumberKey,
        rule: FollowRule,
        readings: Mapping[str, QuantityReading],
        answer: ReadAnswer[QuantityReading],
    ) -> Quantity:
        """A student may go on from more figures of a wrong value than they wrote down.

        Of the results that those figures allow, this is the nearest to the answer.
        """
        formula = parse_formula(rule.formula)

        def result(values: Iterable[Fraction]) -> Fraction:
            return evaluate(formula, {**self.givens, **dict(zip(readings, values, strict=True))})

        if rule.round_up or rule.round_down:
            exact = result(reading.value.value for reading in readings.values())
            return Quantity(rule.rounded(exact), key.dimension)

        ends = [
            _before_rounding(reading, self.judgements[name].verdict != CORRECT)
            for name, reading in readings.items()
        ]
        results = [result(values) for values in product(*ends)]
        nearest = min(max(answer.readings[0].value.value, min(results)), max(results))
        if self.limit_rounding and len(results) > 1:
            # Large values that cancel would otherwise allow any result at all.
            as_written = result((span[0] + span[-1]) / 2 for span in ends)
            reach = _WIDEST_ROUNDING * max(abs(as_written), key.size(key.value().value))
            nearest = min(max(nearest, as_written - reach), as_written + reach)
        return Quantity(nearest, key.dimension)


def first_unknown(equations: Sequence[Formula], unknowns: Sequence[str]) -> Formula:
    """By Cramer's rule, from formulas that are linear in the unknowns and are each zero."""

    def at(equation: Formula, unit: str) -> Formula:
        return substitute(equation, {name: ONE if name == unit else ZERO for name in unknowns})

    def determinant(rows: Sequence[Sequence[Formula]]) -> Formula:
        if len(rows) == 1:
            return rows[0][0]
        minors = (
            row[0] * determinant([other[1:] for m, other in enumerate(rows) if m != n])
            for n, row in enumerate(rows)
        )
        return sum_of(-minor if n % 2 else minor for n, minor in enumerate(minors))

    rows = [[at(own, name) - at(own, "") for name in unknowns] for own in equations]
    loaded = [[-at(own, ""), *row[1:]] for own, row in zip(equations, rows, strict=True)]
    return determinant(loaded) / determinant(rows)


def _usable(part: Part, judgement: Judgement, rules: Rules) -> Any:
    """The earlier answer, unless it is blank, unreadable, wrongly zero or of a wrong dimension."""
    answer = judgement.answer
    if answer is None:
        return None
    key, reading = expression_key(part), answer.readings[0]
    if judgement.verdict == CORRECT and (right := key.matching(answer, key.reference, rules)):
        return right
    if isinstance(key, NumberKey):
        is_zero = not reading.value.value
    else:
        is_zero = key.matches(ReadAnswer([reading]), ZERO, rules)
    return None if is_zero or key.dimension_fault(reading) else reading


def _before_rounding(reading: QuantityReading, is_wrong: bool) -> tuple[Fraction, ...]:
    value = reading.value.value
    if not is_wrong or not reading.figures:
        return (value,)
    unit = reading.suffix.size.value if reading.suffix else 1
    leading = Decimal(decimal_text(value / unit)).adjusted()
    half_a_digit = Fraction(10) ** (leading - max(reading.figures[0], 3) + 1) / 2 * unit
    return (value - half_a_digit, value + half_a_digit)
