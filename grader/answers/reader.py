"""A typed number or formula as its one value, with every step of its working checked against it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from grader.answers.landmarks import check_solved
from grader.answers.orientation import (
    check_bars,
    check_each,
    directed,
    on_body,
    on_face,
    placed,
    with_word,
)
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.errors import AnswerError
from grader.expressions.reading.angles import ADVICE, has_bare_degrees
from grader.expressions.reading.characters import plain_text
from grader.expressions.reading.checks import without_check
from grader.expressions.reading.directions import without_direction
from grader.expressions.reading.faces import without_face
from grader.expressions.reading.phrases import without_limit, without_naming_words
from grader.expressions.reading.sense_words import other_body, without_each, without_sense_word
from grader.expressions.reading.steps import Step, split_steps
from grader.expressions.records import record
from grader.expressions.tree import Formula

if TYPE_CHECKING:
    from typing_extensions import Self

    from grader.answers.expression_key import ExpressionKey


class Reading(Protocol):
    """One way to read a step, as a value in the part's positive sense."""

    @property
    def written(self) -> Formula: ...
    @property
    def text(self) -> str: ...
    @property
    def latex(self) -> str: ...
    @property
    def has_minus_sign(self) -> bool: ...
    def reversed(self) -> Self: ...
    def agrees_with(self, other: Self, tolerance: Fraction) -> bool: ...
    def outranks(self, later: Self) -> bool:
        """Whether this one is judged in place of a later step that agrees with it."""

    def is_written_like(self, other: Self) -> bool:
        """If so, `this or other` hedges. `7.11 kN or 1.6 kip` only converts."""


R = TypeVar("R", bound=Reading)
_COMPARED = 16
"""The values of a step that are tried against those of the result."""
_RESTATED = re.compile(
    r"(.*[^-+*/^\s]) ?\((?P<lead>[=~]|(?:or|about|approx\w*\.?|i\.e\.,?) )? ?"
    r"((?:[^()]|\((?:[^()]|\([^()]*\))*\))+)\)"
)
_UNSOLVED = re.compile(r"(?:^|[-+] ?)(?:E ?\*? ?I ?\*? ?)?([MVvy])(?:\(x\)|_x)?(?= ?[-+]|$)")
"""The function itself as one term of a sum, as in `M + 54 - 45x = 0`."""
_PLAIN = re.compile(r"-?[\d.]+ ?[a-zA-Z*]{0,4}(?<![oO][kK])")
"""A number and a unit, which is too short to hide a remark."""
_WORDS = re.compile(r"[a-z]{3}|[A-Z]{4}|[-+][xyzXYZ]\)")
_NAMED = re.compile(r"^[-(]*[^\W\d]|[^\W\d]_[\w{]")
"""Of `M_CD/4.2`, where no unit could stand."""
_SIGN_WORDS = (" negative", "(negative", " (neg", " (-ve", " minus", "(minus")
_EXACT = Fraction(0)
_OWN_NAMES = ("unknown-name", "unknown-unit", "forbidden-name")


@record
class ReadAnswer(Generic[R]):
    """An answer that could be read: one reading for each of its values, the likeliest first."""

    readings: Sequence[R]
    direction: str | None = None
    """The direction word, which is already applied to each reading's `value`."""
    complete: bool = True
    """False if there were too many readings to list."""

    @property
    def has_two_values(self) -> bool:
        return len(self.readings) > 1

    def text(self, reading: R | None = None) -> str:
        """The reading, in plain text."""
        text = (reading or self.readings[0]).text
        return f"{text} {self.direction}" if self.direction else text

    def latex(self, reading: R | None = None) -> str:
        latex = (reading or self.readings[0]).latex
        return rf"{latex} \quad \text{{{self.direction}}}" if self.direction else latex

    def request_for_brackets(self) -> str:
        """Empty if the text has just one value."""
        if self.has_two_values and has_bare_degrees(self.readings[-1].written):
            return ADVICE
        if self.has_two_values:
            first, second = (self.text(reading)[:60] for reading in self.readings[:2])
            return f"This can mean {first} or {second}. Add brackets to show which."
        return "" if self.complete else "Put each denominator in brackets."


def read_answer(
    key: ExpressionKey[R, Any], typed: str, rules: Rules = DEFAULT_RULES
) -> ReadAnswer[R]:
    """Raises AnswerError for a text that cannot be read or is refused."""
    text = plain_text(typed)
    if _PLAIN.fullmatch(text):
        return _read_text(key, text, rules)
    if text.lower().rstrip(".)").endswith(_SIGN_WORDS) and re.search(r"\d|/", text):
        raise AnswerError("remark", "Give the sign as a minus sign before the value, not in words.")
    text = without_check(text, is_number=key.has_units)
    if key.has_units and not (key.landmarks and key.landmarks.is_projected(text)):
        text = without_naming_words(text)
    if key.landmarks:
        measures = key.landmarks.measures(text)
        places = [placed(key, _read_text(key, own, rules), origin) for own, origin in measures]
        return _agreed(places[1:], places[0], rules.tolerance, False) if places[1:] else places[0]
    if not _WORDS.search(text):
        return _read_text(key, text, rules)
    text, each = without_each(text)
    if each:
        check_each(key, each)
    text, face = without_face(text)
    text, word = without_sense_word(text, key.context)
    answer = _read_text(key, text, rules, has_sense=bool(face or word))
    answer = with_word(key, answer, word) if word else answer
    answer = on_face(key, answer, face) if face else answer
    return on_body(key, answer, *body) if (body := other_body(text)) else answer


def _read_text(
    key: ExpressionKey[R, Any], text: str, rules: Rules, *, has_sense: bool = False
) -> ReadAnswer[R]:
    text = without_limit(text, is_sideways=key.axis in ("left", "right"))
    key, text = key.with_stated_units(key.without_phrases(text))
    (*steps, last), remarks = split_steps(text, key.context, rules.parts)
    if steps and last.text == "0" and not last.is_alternative and key.has_redundant(steps[-1].text):
        last = steps.pop()  # The student went on to the equation of compatibility.
    key.check_remarks(remarks, rules)
    if key.landmarks:
        check_solved(steps)
    # The w of `qL^4/8EI = w` is the deflection, though within a formula it may stand for q.
    while last.as_label and (key.usual_in(last.text) or not _try_reading(key, last, rules)):
        label, last = last.as_label, steps.pop()
        unit, sense = last.label.unit or label.unit, last.label.sense or label.sense
        last = replace(last, label=replace(last.label, unit=unit, sense=sense))
    if last.text[-1] == ")" and (halves := _restated(key, last, rules)):
        last, restatement = halves
        steps.append(restatement)
    result = _read(key, last, rules)
    answer = _read_chain(key, steps, last, result, rules) if steps else directed(result, last, key)
    if last.label.name.startswith("|") and not (has_sense or answer.direction):
        check_bars(key, answer, last)
    if len(answer.readings) > (2 if answer.complete else 1):
        if has_bare_degrees(answer.readings[-1].written):
            raise AnswerError("many-values", ADVICE)
        raise AnswerError(
            "many-values",
            "The slashes can be read in several ways, which give more than two values. "
            "Put each denominator in brackets.",
        )
    return answer


def _read(
    key: ExpressionKey[R, Any], step: Step, rules: Rules, later: ReadAnswer[R] | None = None
) -> ReadAnswer[R]:
    """Of the readings, only those of the part's dimension count; failing that, the likeliest."""
    label = step.label
    text = f"({step.text})/({label.factor})" if label.factor else step.text
    readings, complete = key.readings(text, label, rules, later.readings[0] if later else None)
    if len(readings) > 1:
        readings = _distinct(key.fitting(readings)) or readings[:1]
    return ReadAnswer(readings, step.direction, complete)


def _distinct(readings: Sequence[R]) -> list[R]:
    """The first reading of each value."""
    found: list[R] = []
    for reading in readings:
        if len(found) < _COMPARED and not any(reading.agrees_with(o, _EXACT) for o in found):
            found.append(reading)
    return found


def _try_reading(key: ExpressionKey[R, Any], step: Step, rules: Rules) -> ReadAnswer[R] | None:
    try:
        return _read(key, step, rules)
    except AnswerError:
        return None


def _fits(answer: ReadAnswer[R] | None, key: ExpressionKey[R, Any]) -> bool:
    return bool(answer and key.fitting(answer.readings))


def _restated(key: ExpressionKey[R, Any], whole: Step, rules: Rules) -> tuple[Step, Step] | None:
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
    text, direction = without_direction(found[3], key.context)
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


def _read_chain(
    key: ExpressionKey[R, Any], steps: list[Step], last: Step, result: ReadAnswer[R], rules: Rules
) -> ReadAnswer[R]:
    """All the values must be one."""
    final, later = directed(result, last, key), result
    for written in reversed(steps):
        if not (found := _read_step(key, written, rules, later)):
            continue
        step, later = found
        options = [directed(later, step, key)]
        # In `qL/2 = 0.5qL down` the one direction serves both values.
        is_bare = not (step.direction or step.label.sense or later.readings[0].has_minus_sign)
        if last.direction and is_bare and not last.is_alternative:
            options.append(directed(later, last, key))
        try:
            final = _agreed(options, final, rules.tolerance, last.is_alternative)
        except AnswerError:
            is_rounded = key.is_rounded_to(later.readings[0], final.readings[0])
            if not (step.is_working and is_rounded) and not _may_differ(key, step, last):
                raise
    return final


def _may_differ(key: ExpressionKey[R, Any], step: Step, last: Step) -> bool:
    """In `wL/2 = qL/4`, w is the student's own name for something other than q."""
    if step.before_label and step.text.endswith(f" {step.label.name}"):
        return False  # `R = 5 R = 7` is two answers, whatever else R can stand for.
    is_own = key.usual_in(step.text).keys() - key.usual_in(last.text).keys()
    return bool(is_own) and (step.is_working or step.is_aside)


def _read_step(
    key: ExpressionKey[R, Any], step: Step, rules: Rules, later: ReadAnswer[R]
) -> tuple[Step, ReadAnswer[R]] | None:
    """None for working that is in the student's own names, and so cannot be checked."""
    try:
        answer = _read(key, step, rules, later)
    except AnswerError as error:
        is_in_names = error.code in _OWN_NAMES or not re.search(r"\d", step.text)
        is_in_names |= key.has_units and error.code == "syntax" and bool(_NAMED.search(step.text))
        if not ((step.is_working or step.is_aside) and is_in_names):
            raise
        if not step.is_aside and _is_unsolved(step.text, key):
            message = "This is still an equation. Solve it for the function that is asked for."
            raise AnswerError("syntax", message) from None
    else:
        # The F of `5F/16 = 22.5 kN` is no unit.
        may_be_names = key.has_units and step.is_working and " " not in step.text
        return (
            None if (may_be_names or step.is_aside) and not _fits(answer, key) else (step, answer)
        )
    return _answer_before_label(key, step, rules, later)


def _is_unsolved(text: str, key: ExpressionKey[R, Any]) -> bool:
    found, is_symbol = _UNSOLVED.search(text), key.context.is_symbolic
    return bool(found and found[0] != text and is_symbol("x") and not is_symbol(found[1]))


def _answer_before_label(
    key: ExpressionKey[R, Any], step: Step, rules: Rules, later: ReadAnswer[R]
) -> tuple[Step, ReadAnswer[R]] | None:
    for head in step.before_label:
        text, direction = without_direction(head, key.context)
        first = Step(text, direction, step.label)
        # In `R_B = 3/5 R_A = 22.5 kN` the fraction is a coefficient.
        is_fraction = re.fullmatch(r"\d+/\d+", text)
        try:
            answer = _read(key, first, rules, later) if text and not is_fraction else None
        except AnswerError:
            continue
        if answer and _fits(answer, key):
            return first, answer
    return None


def _agreed(
    options: list[ReadAnswer[R]], final: ReadAnswer[R], tolerance: Fraction, is_choice: bool
) -> ReadAnswer[R]:
    for option in options:
        if pairs := [*_agreeing_pairs(option, final, tolerance, is_choice)]:
            return _judged_step(option, final, pairs)
    raise AnswerError(
        "two-answers",
        f"'{options[0].text()[:60]}' and '{final.text()[:60]}' differ. Give one answer.",
    )


def _judged_step(
    earlier: ReadAnswer[R], final: ReadAnswer[R], pairs: Sequence[tuple[R, R]]
) -> ReadAnswer[R]:
    first, second = pairs[0]
    if first.outranks(second):
        return ReadAnswer(
            _distinct([pair[0] for pair in pairs]), earlier.direction, earlier.complete
        )
    return ReadAnswer([pair[1] for pair in pairs], final.direction, final.complete)


def _agreeing_pairs(
    earlier: ReadAnswer[R], final: ReadAnswer[R], tolerance: Fraction, is_choice: bool
) -> Iterator[tuple[R, R]]:
    for second in final.readings:
        for first in earlier.readings:
            hedges = is_choice and first.is_written_like(second)
            if first.agrees_with(second, _EXACT if hedges else tolerance):
                yield first, second
                break
