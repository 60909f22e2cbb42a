"""The first step of judging: what an answer says, whether or not it is right."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from grader.course.rules import Rules
from grader.course.variant import Key
from grader.errors import AnswerError
from grader.expressions.dimensions import RATIO, Dimension
from grader.expressions.reading.characters import plain_text
from grader.expressions.reading.directions import Wording, without_direction
from grader.expressions.reading.formulas import FormulaReading
from grader.expressions.reading.labels import Label
from grader.expressions.reading.quantities import QuantityReading, Suffix, read_quantity
from grader.expressions.reading.statements import Statement, statements
from grader.expressions.records import record
from grader.expressions.senses import SENSES
from grader.marking.keys import reader_of, shown_unit, stored_quantity
from grader.marking.values import Reading as Reading
from grader.marking.values import agree, distinct, is_pure_number, of_the_parts_dimension

DEFAULT_RULES = Rules()
_COMPARED = 16
"""The values of a step that are tried against those of the result."""
_RESTATED = re.compile(
    r"(.*[^-+*/^\s]) ?\((?P<lead>[=~]|(?:or|about|approx\w*\.?|i\.e\.,?) )? ?"
    r"((?:[^()]|\((?:[^()]|\([^()]*\))*\))+)\)"
)
_OWN_NAMES = ("unknown-name", "unknown-unit", "forbidden-name")


@record
class Answer:
    """An answer that could be read: one reading for each of its values, the likeliest first."""

    readings: Sequence[Reading]
    direction: str | None = None
    """The direction word, which is already applied to each reading's `value`."""
    complete: bool = True
    """False if there were too many readings to list."""

    @property
    def has_two_values(self) -> bool:
        return len(self.readings) > 1

    def text(self, reading: Reading | None = None) -> str:
        """How the answer was read, in plain text."""
        text = (reading or self.readings[0]).text
        return f"{text} {self.direction}" if self.direction else text

    def latex(self, reading: Reading | None = None) -> str:
        latex = (reading or self.readings[0]).latex
        return rf"{latex} \quad \text{{{self.direction}}}" if self.direction else latex

    def request_for_brackets(self) -> str:
        """Empty if the text has just one value."""
        if self.has_two_values:
            first, second = (self.text(reading)[:60] for reading in self.readings[:2])
            return f"This can mean {first} or {second}. Add brackets to show which."
        return "" if self.complete else "Put each denominator in brackets."


def read_answer(key: Key, typed: str, rules: Rules = DEFAULT_RULES) -> Answer:
    """Raises AnswerError for a text that cannot be read or is refused."""
    (*steps, last), remarks = statements(plain_text(typed), _wording(key))
    if key.symbols is not None and (remarks.start or remarks.end):
        reader_of(key).check_range(remarks.start, remarks.end, rules.decimal_comma)
    while last.as_label and not _try_reading(key, last, rules):
        label, last = last.as_label, steps.pop()
        unit, sense = last.label.unit or label.unit, last.label.sense or label.sense
        last = replace(last, label=replace(last.label, unit=unit, sense=sense))
    if last.text[-1] == ")" and (halves := _restated(key, last, rules)):
        last, restatement = halves
        steps.append(restatement)
    result = _read(key, last, rules)
    answer = _read_chain(key, steps, last, result, rules) if steps else _directed(result, last, key)
    if len(answer.readings) > (2 if answer.complete else 1):
        raise AnswerError(
            "many-values",
            "The slashes can be read in several ways, which give more than two values. "
            "Put each denominator in brackets.",
        )
    return answer


def _wording(key: Key) -> Wording:
    if key.symbols is None:
        return _quantity_wording(_dimension(key))
    return reader_of(key).wording(key.positive in ("tension", "compression"))


@lru_cache(maxsize=64)
def _quantity_wording(dimension: Dimension) -> Wording:
    # Beside a temperature, C is Celsius.
    return Wording("" if dimension.temperature else "TCtc", dimension)


def _dimension(key: Key) -> Dimension:
    return stored_quantity(key.reference).dimension


def _read(key: Key, statement: Statement, rules: Rules, later: Answer | None = None) -> Answer:
    """Of the readings, only those of the part's dimension count; failing that, the likeliest."""
    readings: Sequence[Reading]
    label = statement.label
    text = f"({statement.text})/({label.factor})" if label.factor else statement.text
    if key.symbols is None:
        numbers, complete = read_quantity(text, _dimension(key), rules.decimal_comma)
        readings = _with_unit(numbers, key, label, later)
    else:
        readings, complete = reader_of(key).read(_in_radians(text, label), rules.decimal_comma)
    if len(readings) > 1:
        readings = distinct(of_the_parts_dimension(readings, key), _COMPARED) or readings[:1]
    return Answer(readings, statement.direction, complete)


def _try_reading(key: Key, statement: Statement, rules: Rules) -> Answer | None:
    try:
        return _read(key, statement, rules)
    except AnswerError:
        return None


def _fits(answer: Answer | None, key: Key) -> bool:
    return bool(answer and of_the_parts_dimension(answer.readings, key))


def _in_radians(text: str, label: Label) -> str:
    """A formula has no unit, but one for an angle can be in degrees."""
    if not label.unit or label.unit.size.dimension != RATIO or label.unit.size.value == 1:
        return text
    if label.unit.text != "deg":
        raise AnswerError("label", f"A formula has no unit. Leave out '{label.unit.typed}'.")
    return f"({text})*π/180"


def _with_unit(
    readings: list[QuantityReading], key: Key, label: Label, later: Answer | None
) -> list[QuantityReading]:
    """A bare number takes its label's unit, or a later step's, or the one beside the box."""
    first, dimension = readings[0], _dimension(key)
    if first.has_unit:
        if label.unit and label.unit.size.dimension != first.value.dimension:
            raise AnswerError(
                "mixed-units", f"The label's unit, {label.unit.typed}, does not fit the value's."
            )
        return readings
    following = later.readings[0] if later else None
    suffix: Suffix | None = following.suffix if isinstance(following, QuantityReading) else None
    if suffix := label.unit or suffix or (shown_unit(key.unit) if key.unit else None):
        return [reading.with_unit(suffix) for reading in readings]
    if dimension != RATIO and any(reading.value.value for reading in readings):
        raise AnswerError(
            "missing-unit", f"'{first.text[:30]}' has no unit. Add one after the number."
        )
    return [replace(r, value=replace(r.value, dimension=dimension)) for r in readings]


def _restated(key: Key, whole: Statement, rules: Rules) -> tuple[Statement, Statement] | None:
    """The halves of `7.11 kN (1.6 kip)` or `3qL/8 (0.375qL)`, if each alone could be the answer."""
    found = _RESTATED.fullmatch(whole.text)
    if not found:
        return None
    is_spaced = whole.text[found.end(1)] == " "
    if not (found["lead"] or is_spaced or found[3][0].isdigit()):
        return None
    is_product = not found["lead"] and _fits(_try_reading(key, whole, rules), key)
    if is_product and not (is_spaced and "." in whole.text and found[1] != found[3]):
        return None
    text, direction = without_direction(found[3], _wording(key))
    halves = (
        replace(whole, text=found[1]),
        replace(whole, text=text, direction=direction or whole.direction, is_working=True),
    )
    first, second = (_try_reading(key, half, rules) for half in halves)
    if found["lead"] == "=" and first:
        return halves
    if not (first and second and _fits(first, key) and _fits(second, key)):
        return None
    # Where the product could be the answer too, the halves must be one value in two forms.
    pairs = _agreeing_pairs(first, second, rules.tolerance, is_choice=False)
    return halves if not is_product or any(pairs) else None


def _directed(answer: Answer, statement: Statement, key: Key) -> Answer:
    """The answer in the key's positive sense."""
    sense, label_sense = statement.direction, statement.label.sense
    if not sense and not label_sense:
        return answer
    axis = (first, SENSES[first]) if (first := key.axis) else ()
    if not sense:
        if label_sense == "sagging" and "down" in axis and not answer.readings[0].has_minus_sign:
            label_sense = "down"
        if label_sense not in axis:
            return answer
        sense = label_sense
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
    for written in reversed(steps):
        if not (found := _read_step(key, written, rules, later)):
            continue
        step, later = found
        options = [_directed(later, step, key)]
        # In `qL/2 = 0.5qL down` the one direction serves both values.
        is_bare = not (step.direction or step.label.sense or later.readings[0].has_minus_sign)
        if last.direction and is_bare and not last.is_alternative:
            options.append(_directed(later, last, key))
        final = _agreed(options, final, rules.tolerance, last.is_alternative)
    return final


def _read_step(
    key: Key, step: Statement, rules: Rules, later: Answer
) -> tuple[Statement, Answer] | None:
    """None for working that is in the student's own names, and so cannot be checked."""
    try:
        answer = _read(key, step, rules, later)
    except AnswerError as error:
        is_in_names = error.code in _OWN_NAMES or not re.search(r"\d", step.text)
        if not ((step.is_working or step.is_aside) and is_in_names):
            raise
    else:
        # The F of `5F/16 = 22.5 kN` is no unit.
        may_be_names = key.symbols is None and step.is_working and " " not in step.text
        return (
            None if (may_be_names or step.is_aside) and not _fits(answer, key) else (step, answer)
        )
    return _answer_before_label(key, step, rules, later)


def _answer_before_label(
    key: Key, step: Statement, rules: Rules, later: Answer
) -> tuple[Statement, Answer] | None:
    for head in step.before_label:
        text, direction = without_direction(head, _wording(key))
        first = Statement(text, direction, step.label)
        # In `R_B = 3/5 R_A = 22.5 kN` the fraction is a coefficient.
        is_fraction = re.fullmatch(r"\d+/\d+", text) and not is_pure_number(key)
        try:
            answer = _read(key, first, rules, later) if text and not is_fraction else None
        except AnswerError:
            continue
        if answer and _fits(answer, key):
            return first, answer
    return None


def _agreed(options: list[Answer], final: Answer, tolerance: Fraction, is_choice: bool) -> Answer:
    for earlier in options:
        pairs = [*_agreeing_pairs(earlier, final, tolerance, is_choice)]
        if not pairs:
            continue
        first, second = pairs[0]
        if isinstance(first, FormulaReading) and second.is_rounded and not first.is_rounded:
            return replace(earlier, readings=distinct([pair[0] for pair in pairs], _COMPARED))
        return replace(final, readings=[pair[1] for pair in pairs])
    raise AnswerError(
        "two-answers",
        f"'{options[0].text()[:60]}' and '{final.text()[:60]}' differ. Give one answer.",
    )


def _agreeing_pairs(
    earlier: Answer, final: Answer, tolerance: Fraction, is_choice: bool
) -> Iterator[tuple[Reading, Reading]]:
    for second in final.readings:
        for first in earlier.readings:
            if agree(
                first, second, Fraction(0) if is_choice and _hedges(first, second) else tolerance
            ):
                yield first, second
                break


def _hedges(first: Reading, second: Reading) -> bool:
    """ "7.1 or 7.15 kN" hedges, while "7.11 kN or 1.6 kip" and "64/9 or 7.11 kN" only convert."""
    if not isinstance(first, QuantityReading) or not isinstance(second, QuantityReading):
        return False
    return bool(first.unit == second.unit and first.figures and second.figures)
