"""Wrong numbers and formulas to offer beside a key, among which the key does not stand out.

Wrong values that are each one step from the key would point to it. So the four options are a value
taken with and without each of two factors, and the key is as likely to be any of the four. A factor
is the ratio of a likely mistake to the key, or as often its inverse.
"""

import math
import random
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

from grader.answers.expression_key import ExpressionKey
from grader.answers.formula_key import FormulaKey
from grader.bank.draws.random_choices import pick, pick_weighted
from grader.bank.options.coefficients import Multiple, as_multiple, rough_size
from grader.course.variant import Mistake, Part
from grader.expressions.printer import decimal_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.units import split_quantity

UNEXPLAINED = Mistake("", "")
SIGN = Mistake("sign", "")

_FIGURES = 3
# Options differ by this much, so that a student's rounding cannot land between two.
_APART = 0.07
_LARGEST_RATIO = 3
_FACTORS = tuple(map(Fraction, ("2", "2", "2", "3", "3/2", "3/2", "4/3", "4/3", "5/4", "5/3")))
# How often the first factor, and the second, comes from a mistake where there is one.
_FIRST_BY_MISTAKE, _SECOND_BY_MISTAKE = 0.85, 0.6
_SIGN_SHARE = 0.3
# About one key of the bank in 200 is zero, so three times as many wrong options are.
_ZERO_SHARE = 0.015
# Costs are logarithms of odds, fitted so that keys of the bank are no plainer than other options.
_COST_OF_A_FIGURE = 0.35
_COSTS_ABOVE, _COSTS_BELOW = (0.16, 0.37, 0.62, 0.35), (0.11, 0.44, 0.68, 1.15)
_COST_OF_SPREAD = 2
_SETS_OF_NUMBERS, _SETS_OF_FORMULAS = 4, 14

Options = tuple[Multiple, ...]


def option_values(part: Part, generator: random.Random, *, either_sign: bool) -> list[Mistake]:
    """The key and three wrong values. Each has the code of the mistake that gives it, if any."""
    if part.quantity == "degree":
        return _degrees(int(part.key.reference))
    assert isinstance(part.key, ExpressionKey)
    is_formula = isinstance(part.key, FormulaKey)
    read = as_multiple if is_formula else _amount
    key = read(part.key.reference)
    mistakes = {read(mistake.reference): mistake for mistake in reversed(part.mistakes)}
    likely = [value for value in reversed(mistakes) if value.coefficient]
    start = key if key.coefficient else next(iter(likely), None) or read(part.key.scale or "1")
    # A formula with a difference in it is written without a leading minus where it can be.
    either_sign = either_sign and not (is_formula and " - " in start.text)
    likely = [value for value in likely if _can_stand_beside(value, start, either_sign)]
    tries, cost = (_SETS_OF_FORMULAS, _complexity) if is_formula else (_SETS_OF_NUMBERS, _figures)
    sets = _sets(start, likely, tries, generator, either_sign)
    values = list(_plain_set(sets, cost, generator))
    if not key.coefficient:
        values[0] = key
    elif part.key.positive and generator.random() < _ZERO_SHARE:
        values[pick(generator, (1, 2, 3))] = key.times(Fraction(0))
    mistakes.setdefault(key.times(Fraction(-1)), SIGN)
    unit = "" if is_formula else split_quantity(part.key.reference)[1]
    texts = [value.text if is_formula else _with_unit(value, unit) for value in values]
    reasons = [UNEXPLAINED, *(_explanation(value, mistakes) for value in values[1:])]
    return [replace(reason, reference=text) for reason, text in zip(reasons, texts, strict=True)]


def _with_unit(value: Multiple, unit: str) -> str:
    return f"{decimal_text(value.coefficient, _FIGURES)} {unit}".strip()


def _degrees(degree: int) -> list[Mistake]:
    """The same four for each of them."""
    first = degree - degree % 4
    return [Mistake("", str(first + (degree + step) % 4)) for step in range(4)]


def _amount(reference: str) -> Multiple:
    """A part's key, mistakes and scale all have the same unit."""
    return Multiple(Fraction(reference.partition(" ")[0]))


def _can_stand_beside(value: Multiple, key: Multiple, either_sign: bool) -> bool:
    """Not if its sign, its size or its form would show that it is the wrong one."""
    ratio = float(value.coefficient) / float(key.coefficient)
    if ratio < 0 and not either_sign:
        return False
    if value.is_multiple_of(key):
        return 1 / _LARGEST_RATIO <= abs(ratio) <= _LARGEST_RATIO
    return _form(value) == _form(key)


@lru_cache(maxsize=16384)
def _form(value: Multiple) -> str:
    """Its text without any coefficient."""
    return re.sub(r"(?<![\w^.])[\d.]+\*", "", value._replace(coefficient=Fraction(1)).text)


def _sets(
    key: Multiple, likely: list[Multiple], tries: int, generator: random.Random, either_sign: bool
) -> list[Options]:
    """In each the key comes first. Its rank by size is settled before one of them is chosen."""
    first_up, second_up = generator.random() < 0.5, generator.random() < 0.5
    ratios = [value.coefficient / key.coefficient for value in likely if value.is_multiple_of(key)]
    others = [key.times(_turned(ratio, first_up)) for ratio in ratios]
    others += [
        value
        for value in likely
        if not value.is_multiple_of(key) and (abs(_size(value)) > abs(_size(key))) == first_up
    ]
    has_twins = either_sign and generator.random() < _SIGN_SHARE
    found: list[Options] = []
    while len(found) < tries:
        if others and generator.random() < _FIRST_BY_MISTAKE:
            other = pick(generator, others)
        else:
            other = key.times(_turned(pick(generator, _FACTORS), first_up))
        by_mistake = len(ratios) > 1 and generator.random() < _SECOND_BY_MISTAKE
        factor = _turned(pick(generator, ratios if by_mistake else _FACTORS), second_up)
        factor = Fraction(-1) if has_twins else factor
        options = (key, other, key.times(factor), other.times(factor))
        if _are_apart(options):
            found.append(options)
    return found


def _plain_set(
    sets: Sequence[Options], cost: Callable[[Multiple], float], generator: random.Random
) -> Options:
    """Keys are plainer than most of their multiples, so plain and even sets are preferred."""
    costs = [[cost(value) for value in options] for options in sets]
    totals = [sum(four) + _COST_OF_SPREAD * (max(four) - min(four)) for four in costs]
    return pick_weighted(generator, sets, (math.exp(min(totals) - total) for total in totals))


def _turned(ratio: Fraction, upward: bool) -> Fraction:
    """The ratio or its inverse, whichever makes a value larger, or smaller."""
    return ratio if (abs(ratio.numerator) > ratio.denominator) == upward else 1 / ratio


@lru_cache(maxsize=16384)
def _size(value: Multiple) -> float:
    return rough_size(parse_formula(value.text))


def _are_apart(options: Options) -> bool:
    sized = [(value, float(value.coefficient)) for value in options]
    return all(
        abs(a - b) > _APART * max(abs(a), abs(b)) or not first.is_multiple_of(second)
        for (first, a), (second, b) in combinations(sized, 2)
    )


def _figures(value: Multiple) -> float:
    """Less for a number that ends in a zero."""
    digits = f"{abs(float(value.coefficient)):.2e}"[:4]
    return _COST_OF_A_FIGURE * len(digits.rstrip("0.").replace(".", ""))


def _complexity(value: Multiple) -> float:
    if value.is_decimal:
        return 0
    top, bottom = abs(value.coefficient).as_integer_ratio()
    return _rarity(top, _COSTS_ABOVE) + _rarity(bottom, _COSTS_BELOW)


@lru_cache(maxsize=16384)
def _rarity(whole: int, costs: tuple[float, ...]) -> float:
    """The costs are those of a factor 2, 3 and 5, and of each digit of what is left."""
    total = 0.0
    for prime, cost in zip((2, 3, 5), costs, strict=False):
        while whole % prime == 0:
            whole, total = whole // prime, total + cost
    return total + costs[-1] * math.log10(whole)


def _explanation(value: Multiple, mistakes: dict[Multiple, Mistake]) -> Mistake:
    size = float(value.coefficient)
    for known, mistake in mistakes.items():
        is_close = math.isclose(size, known.coefficient, rel_tol=1e-5)
        if is_close and (not size or value.is_multiple_of(known)):
            return mistake
    return UNEXPLAINED
