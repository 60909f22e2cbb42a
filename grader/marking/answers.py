"""The first step of judging: what an answer says, whether or not it is right."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from grader.course.rules import Rules
from grader.course.variant import SENSES, Key
from grader.errors import AnswerError
from grader.expressions.dimensions import LENGTH, RATIO, Dimension
from grader.expressions.reading.characters import plain_text
from grader.expressions.reading.directions import Wording
from grader.expressions.reading.formulas import FormulaReading
from grader.expressions.reading.quantities import QuantityReading, read_quantity, restated
from grader.expressions.reading.statements import Statement, statements
from grader.expressions.records import record
from grader.marking.keys import reader_of, shown_unit, stored_quantity

DEFAULT_RULES = Rules()
_COMPARED = 6
"""The readings of a step that are tried against those of the next."""

Reading = FormulaReading | QuantityReading


@record
class Answer:
    """An answer that could be read. Any of its readings counts, and the likeliest is first."""

    readings: Sequence[Reading]
    direction: str | None = None
    """The direction word, which is already applied to each reading's `value`."""
    complete: bool = True
    """False if there were too many readings to list."""
    has_two_values: bool = False
    """Whether the readings give two values that could both be the answer to the part."""

    def text(self, reading: Reading | None = None) -> str:
        """How the answer was read, in plain text."""
        text = (reading or self.readings[0]).text
        return f"{text} {self.direction}" if self.direction else text

    def latex(self, reading: Reading | None = None) -> str:
        latex = (reading or self.readings[0]).latex
        return rf"{latex} \quad \text{{{self.direction}}}" if self.direction else latex


def read_answer(key: Key, typed: str, rules: Rules = DEFAULT_RULES) -> Answer:
    """Raises AnswerError for a text that cannot be read or is refused."""
    text = plain_text(typed)
    if key.symbols is None:
        *steps, last = _quantity_statements(key, text, rules)
    else:
        *steps, last = _formula_statements(key, text)
    while last.may_be_label and not _is_value(key, last, rules):
        last = steps.pop()
    result = _read(key, last, rules)
    if key.symbols is None:
        result = _with_unit(result, key)
    if not steps:
        return _directed(result, last, key)
    return _read_chain(key, steps, last, result, rules)


def _formula_statements(key: Key, text: str) -> list[Statement]:
    return statements(text, reader_of(key).wording(key.positive in ("tension", "compression")))


def _quantity_statements(key: Key, text: str, rules: Rules) -> list[Statement]:
    dimension = _dimension(key)
    *steps, last = statements(text, _wording(dimension))
    halves = restated(last.text, dimension, rules.decimal_comma)
    return [*steps, *(replace(last, text=half) for half in halves)] if halves else [*steps, last]


@lru_cache(maxsize=64)
def _wording(dimension: Dimension) -> Wording:
    # Beside a temperature, C is Celsius.
    if dimension.temperature:
        return Wording("")
    return Wording(is_length=dimension == LENGTH, is_ratio=dimension == RATIO)


def _dimension(key: Key) -> Dimension:
    return stored_quantity(key.reference).dimension


def _read(key: Key, statement: Statement, rules: Rules) -> Answer:
    readings: Sequence[Reading]
    if key.symbols is None:
        readings, complete = read_quantity(statement.text, _dimension(key), rules.decimal_comma)
    else:
        readings, complete = reader_of(key).read(statement.text, rules.decimal_comma)
    return Answer(readings, statement.direction, complete)


def _is_value(key: Key, statement: Statement, rules: Rules) -> bool:
    try:
        _read(key, statement, rules)
    except AnswerError:
        return False
    return True


def _with_unit(answer: Answer, key: Key, later: Answer | None = None) -> Answer:
    """A bare number takes the unit of a later step, or else the one beside the box."""
    first = answer.readings[0]
    assert isinstance(first, QuantityReading)
    if first.has_unit:
        return answer
    following = later.readings[0] if later else None
    suffix = following.suffix if isinstance(following, QuantityReading) else None
    suffix = suffix or (shown_unit(key.unit) if key.unit else None)
    dimension, readings = _dimension(key), list[Reading]()
    for reading in answer.readings:
        assert isinstance(reading, QuantityReading)
        if suffix:
            readings.append(reading.with_unit(suffix))
        elif dimension == RATIO or not reading.value.value:
            readings.append(replace(reading, value=replace(reading.value, dimension=dimension)))
    if not readings:
        raise AnswerError(
            "missing-unit", f"'{first.text[:30]}' has no unit. Add one after the number."
        )
    return Answer(readings, answer.direction, answer.complete)


def _directed(answer: Answer, statement: Statement, key: Key) -> Answer:
    """The answer in the key's positive sense."""
    sense = statement.direction
    if not sense and not statement.label_sense:
        return answer
    axis = (first, SENSES[first]) if (first := key.axis) else ()
    if not sense:
        if statement.label_sense not in axis:
            return answer
        sense = statement.label_sense
    elif sense not in axis:
        mend = f"Write {axis[0]} or {axis[1]}, or use a sign." if axis else "Leave it out."
        raise AnswerError(
            "wrong-direction", f"The direction '{sense}' does not fit this answer. {mend}"
        )
    elif answer.readings[0].has_minus_sign:
        raise AnswerError(
            "sign-and-direction",
            f"A minus sign together with '{sense}' can be read both ways. Give only one of them.",
        )
    readings = answer.readings
    if sense != key.positive:
        readings = [reading.reversed() for reading in readings]
    return Answer(readings, sense, answer.complete)


def _read_chain(
    key: Key, steps: list[Statement], last: Statement, result: Answer, rules: Rules
) -> Answer:
    """All the values must be one. A formula that was stated exactly is judged exactly."""
    final, later = _directed(result, last, key), result
    for step in reversed(steps):
        try:
            earlier = _read(key, step, rules)
        except AnswerError as error:
            if step.is_working and error.code in ("unknown-name", "unknown-unit", "forbidden-name"):
                continue
            raise
        if key.symbols is None:
            earlier = later = _with_unit(earlier, key, later)
        options = [_directed(earlier, step, key)]
        # In `qL/2 = 0.5qL down` the one direction serves both values.
        is_bare = not (step.direction or step.label_sense or earlier.readings[0].has_minus_sign)
        if last.direction and is_bare and not last.is_alternative:
            options.append(_directed(earlier, last, key))
        final = _agreed(options, final, rules.tolerance, last.is_alternative)
    return final


def _agreed(options: list[Answer], final: Answer, tolerance: Fraction, is_choice: bool) -> Answer:
    for earlier in options:
        pairs = [*_agreeing_pairs(earlier, final, tolerance, is_choice)]
        if not pairs:
            continue
        first, second = pairs[0]
        if isinstance(first, FormulaReading) and second.is_rounded and not first.is_rounded:
            return replace(earlier, readings=[pair[0] for pair in pairs])
        return replace(final, readings=[pair[1] for pair in pairs])
    raise AnswerError(
        "two-answers",
        f"'{options[0].text()[:60]}' and '{final.text()[:60]}' differ. Give one answer.",
    )


def _agreeing_pairs(
    earlier: Answer, final: Answer, tolerance: Fraction, is_choice: bool
) -> Iterator[tuple[Reading, Reading]]:
    for second in final.readings[:_COMPARED]:
        for first in earlier.readings[:_COMPARED]:
            if _agree(first, second, tolerance, is_choice):
                yield first, second
                break


def _agree(first: Reading, second: Reading, tolerance: Fraction, is_choice: bool) -> bool:
    if isinstance(first, FormulaReading):
        assert isinstance(second, FormulaReading)
        return first.agrees_with(second, tolerance)
    assert isinstance(second, QuantityReading)
    # "7.1 or 7.15 kN" hedges, while "7.11 kN or 1.6 kip" and "64/9 or 7.11 kN" only convert.
    hedges = is_choice and first.unit == second.unit and first.figures and second.figures
    return first.agrees_with(second, Fraction(0) if hedges else tolerance)
