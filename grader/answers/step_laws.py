"""The reading of a step that gives one quantity, such as a chord's rotation or an end moment."""

import re
from dataclasses import replace
from functools import lru_cache

from grader.answers.rules import Rules
from grader.answers.step_reading import (
    Vocabulary,
    Words,
    WrittenStep,
    last_line,
    read_equation,
    words_of,
)
from grader.errors import AnswerError
from grader.expressions.reading.directions import ReadingContext, without_direction
from grader.expressions.tree import Formula, Symbol, symbols_in


@lru_cache(maxsize=4096)
def read_law(vocabulary: Vocabulary, typed: str, rules: Rules, *, is_known: bool) -> WrittenStep:
    """Its subject may be left out, and a line of working may lead up to it.

    `is_known` if its value may be a plain number. `direction` is the word as it was typed.
    """
    words, subject = words_of(vocabulary), vocabulary.forces[0][0]
    *before, last = last_line(words, typed).split("=")
    last, direction = _without_sense(words, last.strip(), rules)
    if before and not _leads_up(words, subject, before, last, rules):
        if direction:
            raise AnswerError("wrong-direction", "Use signs in an equation, and no direction.")
        return read_equation(vocabulary, typed, rules)
    # The value that was found later may have been added at the end of the line.
    for side in () if _unknowns(words, last, rules) else reversed(before):
        try:
            names = _unknowns(words, side, rules)
        except AnswerError:
            if not is_known:
                raise
        else:
            if names - {subject} and not (is_known and names - _sways(vocabulary)):
                last, direction = side, ""
                break
    step = read_equation(vocabulary, f"{subject} = {last}", rules)
    if not direction:
        return step
    text, latex = f"{step.text} {direction}", rf"{step.latex}\ \text{{{direction}}}"
    return replace(step, text=text, latex=latex, direction=direction)


def _sways(vocabulary: Vocabulary) -> set[str]:
    return {name for name, unit in vocabulary.forces if unit == "m"}


def _value(words: Words, side: str, rules: Rules) -> Formula:
    return words.side(side, rules)[0][1]


def _unknowns(words: Words, side: str, rules: Rules) -> set[str]:
    return words.unknowns & symbols_in(_value(words, side, rules))


def _is_number(words: Words, side: str, rules: Rules) -> bool:
    return symbols_in(_value(words, side, rules)) <= {*words.units}


def _leads_up(words: Words, subject: str, before: list[str], last: str, rules: Rules) -> bool:
    """Whether each side is the subject's value, as against an equation in another order."""
    first = _value(words, before[0], rules)
    if subject in _unknowns(words, last, rules):
        return False
    if isinstance(first, Symbol) and first.name in words.unknowns:
        return first.name == subject
    return subject not in symbols_in(first) and last != "0"


def _without_sense(words: Words, side: str, rules: Rules) -> tuple[str, str]:
    """After a plain number, `cw` is a direction even where c and w are symbols."""
    if not side:
        return side, ""
    value, direction = without_direction(side, ReadingContext(letters=""))
    if not direction or not value:
        return side, ""
    is_product = words.key.reader.names.is_product(side.replace(value, "", 1))
    if is_product and not (re.search(r"[\w)] \w+$", side) and _is_number(words, value, rules)):
        return side, ""
    if value.startswith("-"):
        raise AnswerError("sign-and-direction", "Give a minus sign or a direction, but not both.")
    return value, direction
