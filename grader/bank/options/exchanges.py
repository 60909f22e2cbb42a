"""Wrong formulas for a key with no coefficient, which would stand out among its own multiples.

The options are the key with and without each of two exchanges of like symbols, such as a for b.
"""

import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, islice
from typing import NamedTuple

from grader.answers.base import CORRECT
from grader.answers.formula_key import FormulaKey
from grader.bank.draws.random_choices import shuffled
from grader.bank.options.coefficients import as_multiple
from grader.bank.options.distractors import UNEXPLAINED
from grader.course.variant import Mistake, Part
from grader.expressions.conditions import Conditions
from grader.expressions.dimensions import Dimension
from grader.expressions.evaluation import float_function
from grader.expressions.printer import to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import (
    Call,
    Formula,
    Negative,
    Quotient,
    Symbol,
    substitute,
    symbols_in,
    walk,
)
from grader.mechanics.algebra.conversion import to_ratio
from grader.mechanics.algebra.field import Field
from grader.mechanics.algebra.presentation import Presenter

_TRIES = 30
_LARGEST_RATIO = 20


class _Change(NamedTuple):
    images: tuple[tuple[str, str], ...]
    is_above: bool = False
    """Whether it is made only above the line."""


def exchanged_values(
    part: Part,
    dimensions: Mapping[str, Dimension],
    sizes: Mapping[str, float],
    generator: random.Random,
) -> list[Mistake] | None:
    """The key and three wrong formulas in these symbols, whose `sizes` are likely ones.

    None if the key has a coefficient, or too few like symbols.
    """
    key = part.key
    if not isinstance(key, FormulaKey) or abs(as_multiple(key.reference).coefficient) != 1:
        return None
    formula = parse_formula(key.reference)
    if symbols_in(formula) - sizes.keys() or any(isinstance(n, Call) for n in walk(formula)):
        return None
    right = _in_order(formula)
    for first, second in islice(_pairs(right, dimensions, sizes, generator), _TRIES):
        with suppress(ArithmeticError, ValueError):
            other = _changed(right, first)
            four = (right, other, _changed(right, second), _changed(other, second))
            texts = [to_text(formula) for formula in four]
            if _are_alike(four, sizes) and all(key.judge(t).verdict != CORRECT for t in texts[1:]):
                return [
                    replace(_reason(part, replace(key, reference=text)), reference=text)
                    for text in texts
                ]
    return None


def _pairs(
    key: Formula,
    dimensions: Mapping[str, Dimension],
    sizes: Mapping[str, float],
    generator: random.Random,
) -> Iterator[tuple[_Change, _Change]]:
    """Exchanges throughout come first, as they leave no trace of which option was the start."""
    used = symbols_in(key)
    alike = [
        (a, b)
        for a, b in combinations(sorted(sizes), 2)
        if dimensions[a] == dimensions[b] and {a, b} & used and _are_near(sizes[a], sizes[b])
    ]
    whole = [_Change(((a, b), (b, a))) for a, b in alike]
    above = [_Change((way,), is_above=True) for pair in alike for way in (pair, pair[::-1])]
    yield from shuffled(generator, [*combinations(whole, 2)])[: _TRIES // 2]
    yield from shuffled(generator, [(first, second) for first in whole for second in above])


@lru_cache(maxsize=4096)
def _changed(formula: Formula, change: _Change) -> Formula:
    images = {old: Symbol(new) for old, new in change.images}
    match formula:
        case Negative(operand):
            return _in_order(-_changed(operand, change))
        case Quotient(numerator, denominator) if change.is_above:
            return _in_order(substitute(numerator, images) / denominator)
    return _in_order(substitute(formula, images))


@lru_cache(maxsize=4096)
def _in_order(formula: Formula) -> Formula:
    """Otherwise the key alone would have its symbols in their usual order."""
    field = Field(sorted(symbols_in(formula) - {"x"}), Conditions())
    return Presenter(field)(to_ratio(field, formula))


def _are_alike(four: Sequence[Formula], sizes: Mapping[str, float]) -> bool:
    """Different, but with one sign and much the same size and length."""
    values = [float_function(formula)(sizes) for formula in four]
    lengths = [len(to_text(formula)) for formula in four]
    return (
        len({*four}) == len(four)
        and all(_are_near(value, values[0]) for value in values)
        and min(lengths) > 0.7 * max(lengths)
    )


def _are_near(first: float, second: float) -> bool:
    return bool(second) and 1 / _LARGEST_RATIO < first / second < _LARGEST_RATIO


def _reason(part: Part, own: FormulaKey) -> Mistake:
    return next(
        (m for m in part.mistakes if own.judge(m.reference).verdict == CORRECT), UNEXPLAINED
    )
