"""The verdict on one answer."""

import re
from dataclasses import field, replace

from grader.course.rules import Rules
from grader.course.variant import Key
from grader.errors import AnswerError
from grader.expressions.formula import parse_formula
from grader.expressions.reading.quantities import QuantityReading
from grader.expressions.records import record
from grader.expressions.tree import symbols_in
from grader.marking.answers import DEFAULT_RULES, Answer, Reading, read_answer
from grader.marking.keys import stored_quantity
from grader.marking.letters import letter_and_text, read_letter
from grader.marking.matching import matching_reading

CORRECT, INCORRECT, INVALID = "correct", "incorrect", "invalid"
COMMA, TWO_VALUES = "comma", "two-values"
_NUMBER = re.compile(r"-?[\d.]+(e[-+]?\d+)?( \S+)?")
_COMMAS = frozenset(",，﹐、")


@record
class Judgement:
    verdict: str
    code: str = ""
    """Why, for scripts: stable, and empty when there is nothing to say."""
    read_as: str = ""
    message: str = ""
    review: bool = False
    """A person should look: the text is right by one of its two values, or would be by the other
    reading of a comma, as in `7,110`."""
    figures_ok: bool = True
    """False if the number breaks the rule on significant figures. The verdict ignores that."""
    answer: Answer | None = field(default=None, compare=False, repr=False)
    """The answer as it was read, unless it is invalid."""


def review_reason(judgement: Judgement, *, earns_credit: bool) -> str:
    """The code under which the answer goes on the review list, if it does."""
    if earns_credit and judgement.answer and judgement.answer.has_two_values:
        return TWO_VALUES
    return COMMA if judgement.review and judgement.verdict != CORRECT else ""


def judge(key: Key, answer: str, rules: Rules = DEFAULT_RULES) -> Judgement:
    """Any text gets a verdict. Only a faulty key raises an error, an InputError."""
    if key.letters:
        return _judge_letter(key, answer, rules)
    judgement = _judge(key, answer, rules)
    if judgement.verdict != CORRECT and not _COMMAS.isdisjoint(answer):
        other = _judge(key, answer, replace(rules, decimal_comma=not rules.decimal_comma))
        if other.verdict == CORRECT:
            meaning = "is a decimal mark" if rules.decimal_comma else "separates thousands"
            message = f"{judgement.message} The comma here {meaning}.".lstrip()
            return replace(judgement, code=judgement.code or "comma", message=message, review=True)
    return judgement


def _judge_letter(key: Key, typed: str, rules: Rules) -> Judgement:
    try:
        letter = _letter_of_copy(key, typed, rules) or read_letter(typed, key.letters)
    except AnswerError as error:
        return Judgement(INVALID, error.code, message=error.message)
    return Judgement(CORRECT if letter == key.reference else INCORRECT, read_as=letter)


def _letter_of_copy(key: Key, typed: str, rules: Rules) -> str:
    """Of `D) 20 kN`, if that is option D. Otherwise the letter may only number the part."""
    letter, rest = letter_and_text(typed)
    value = dict(zip(key.letters, key.values, strict=False)).get(letter)
    if value is None:
        return ""
    is_number = _NUMBER.fullmatch(value)
    own = Key(value, None if is_number else tuple(sorted(symbols_in(parse_formula(value)))))
    is_copy = _judge(own, rest, Rules(decimal_comma=rules.decimal_comma)).verdict == CORRECT
    return letter if is_copy else ""


def _judge(key: Key, typed: str, rules: Rules) -> Judgement:
    try:
        answer = read_answer(key, typed, rules)
        match = matching_reading(answer, key.reference, key, rules)
    except AnswerError as error:
        return Judgement(INVALID, error.code, message=error.message)
    if not match and not answer.complete:
        message = "Too many slashes can be read in several ways. Put each denominator in brackets."
        return Judgement(INVALID, "too-large", answer.text(), message)
    reading = match or answer.readings[0]
    figures_ok = _figures_ok(reading, rules)
    code, message = ("", "") if match else _dimension_fault(reading, key)
    if not figures_ok and not code:
        code = "significant-figures"
        message = f"Give one number, to {rules.significant_figures} significant figures."
    review = bool(match) and answer.has_two_values
    if review and not code:
        code, message = TWO_VALUES, answer.request_for_brackets()
    verdict = CORRECT if match else INCORRECT
    return Judgement(verdict, code, answer.text(reading), message, review, figures_ok, answer)


def _figures_ok(reading: Reading, rules: Rules) -> bool:
    if rules.significant_figures is None or not isinstance(reading, QuantityReading):
        return True
    return not reading.value.value or rules.significant_figures in reading.figures


def _dimension_fault(reading: Reading, key: Key) -> tuple[str, str]:
    if isinstance(reading, QuantityReading):
        found, wanted = reading.value.dimension, stored_quantity(key.reference).dimension
        if found != wanted:
            return "wrong-dimension", f"The unit measures {found}, but {wanted} is asked for."
    return "", ""
