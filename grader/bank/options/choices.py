"""Parts that are answered by choosing a letter."""

import random
from collections.abc import Sequence
from dataclasses import replace

from grader.answers.choice_key import ChoiceKey
from grader.answers.formula_key import FormulaKey
from grader.answers.function_key import FunctionKey
from grader.bank.draws.random_choices import shuffled
from grader.bank.options.distractors import UNEXPLAINED, option_values
from grader.bank.options.function_options import function_options
from grader.course.variant import Mistake, Option, Part, Sketch

LETTERS = "ABCD"


def with_options(part: Part, generator: random.Random, *, either_sign: bool) -> Part:
    """`either_sign` says that the key is as often negative as positive."""
    if isinstance(part.key, FunctionKey):
        values = function_options(part.key, generator)
    else:
        values = option_values(part, generator, either_sign=either_sign)
    return with_values(part, values, generator)


def with_values(part: Part, values: Sequence[Mistake], generator: random.Random) -> Part:
    """The first is the right one."""
    is_formula = isinstance(part.key, FormulaKey | FunctionKey)
    options = [(value, Option("", value.reference, is_formula)) for value in values]
    return _lettered(part, options, generator)


def with_sketches(
    part: Part, right: Sketch, wrong: Sequence[tuple[Mistake, Sketch]], generator: random.Random
) -> Part:
    pairs = [(UNEXPLAINED, right), *wrong]
    return _lettered(part, [(m, Option("", sketch=sketch)) for m, sketch in pairs], generator)


def _lettered(part: Part, options: list[tuple[Mistake, Option]], generator: random.Random) -> Part:
    """The first is the right one, and every order is as likely as any other."""
    order = shuffled(generator, range(len(LETTERS)))
    shown = [(letter, *options[index]) for letter, index in zip(LETTERS, order, strict=True)]
    values = tuple(option.value for *_, option in shown if option.value)
    return replace(
        part,
        key=ChoiceKey(LETTERS[order.index(0)], tuple(LETTERS), values),
        options=tuple(replace(option, letter=letter) for letter, _, option in shown),
        mistakes=tuple(replace(m, reference=letter) for letter, m, _ in shown if m.code),
        follows=(),
    )
