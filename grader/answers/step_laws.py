"""The reading of the equations of slope-deflection and of three moments."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import islice, product

from grader.answers.rules import Rules
from grader.answers.step_equations import lines_of, read_equation
from grader.answers.step_reading import (
    Vocabulary,
    Words,
    WrittenStep,
    words_of,
)
from grader.errors import AnswerError
from grader.expressions.reading.directions import ReadingContext, without_direction
from grader.expressions.reading.usual_names import EITHER_SIGN
from grader.expressions.tree import Formula, Symbol, symbols_in

_NUMBER = re.compile(r"^[(\[][1-9]\d?[)\]] | [(\[][1-9]\d?[)\]]$")
_MOST_SENSES = 16


def read_worked(
    read: Callable[[Vocabulary, str, Rules], WrittenStep],
    vocabulary: Vocabulary,
    typed: str,
    rules: Rules,
) -> WrittenStep:
    """Of an equation that may be numbered, or go on to the value of its unknown."""
    words = words_of(vocabulary)
    *before, last = lines_of(words, typed)
    with suppress(AnswerError):
        first, *_, value = last.split("=") if "=" in last else ("", "")
        is_result = before and isinstance(_value(words, first, rules), Symbol)
        if is_result and not _unknowns(words, value, rules):
            return read_worked(read, vocabulary, before[-1], rules)
    step = read(vocabulary, typed, rules)
    if (plain := _NUMBER.sub("", last)) != last:
        # A last `(2)` is the equation's number or a factor, so both are readings.
        with suppress(AnswerError):
            numbered = read(vocabulary, plain, rules)
            both = replace(numbered, formulas=numbered.formulas + step.formulas)
            return replace(both, spellings=numbered.spellings + step.spellings)
    return step


@lru_cache(maxsize=4096)
def read_balance(vocabulary: Vocabulary, typed: str, rules: Rules) -> WrittenStep:
    """Its `names` are the reactions or shears in it, each of which stands for its end moments."""
    try:
        return read_equation(vocabulary, typed, rules)
    except AnswerError as error:
        if error.code != "unknown-name" or not vocabulary.shears:
            raise

    def knowing(meanings: Iterable[str]) -> Vocabulary:
        pairs = zip((names for names, _ in vocabulary.shears), meanings, strict=True)
        return replace(vocabulary, usual=(*vocabulary.usual, *pairs))

    plain = [meaning.removeprefix(EITHER_SIGN) for _, meaning in vocabulary.shears]
    words = words_of(knowing(plain))
    used = words.key.usual_in(words.equations(typed)).keys()
    senses = (
        (own, f"-({own})") if own != meaning and used & {*names.split()} else (own,)
        for own, (names, meaning) in zip(plain, vocabulary.shears, strict=True)
    )
    choices = islice(product(*senses), _MOST_SENSES)
    found = [read_equation(knowing(meanings), typed, rules) for meanings in choices]
    return replace(
        found[0],
        names=tuple(n for names, _ in vocabulary.shears for n in names.split() if n in used),
        formulas=tuple(formula for own in found for formula in own.formulas),
        spellings=tuple(sides for own in found for sides in own.spellings),
    )


@lru_cache(maxsize=4096)
def read_law(vocabulary: Vocabulary, typed: str, rules: Rules, *, is_known: bool) -> WrittenStep:
    """Of a step that gives one quantity, whose name may be left out or lead a line of working.

    `is_known` if its value may be a plain number. `direction` is the word as it was typed.
    """
    words, subject = words_of(vocabulary), vocabulary.forces[0][0]
    *before, last = lines_of(words, typed)[-1].split("=")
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
    try:
        first = _value(words, before[0], rules)
    except AnswerError:
        return False  # The student's own name for an equation's sides may stand there.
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
