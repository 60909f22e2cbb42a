"""A formula as a coefficient times the rest, so that its multiples can all be written alike."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from grader.expressions.evaluation import float_function
from grader.expressions.printer import decimal_text, to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import (
    ONE,
    Formula,
    Negative,
    Number,
    Product,
    Quotient,
    Sum,
    product_of,
    symbols_in,
)
from grader.mechanics.transforms import tidy

_FIGURES = 6


class Multiple(NamedTuple):
    """The coefficient, times the factors `above` the line and over those `below` it."""

    coefficient: Fraction
    above: tuple[Formula, ...] = ()
    below: tuple[Formula, ...] = ()
    is_decimal: bool = False

    def times(self, factor: Fraction) -> "Multiple":
        return Multiple(self.coefficient * factor, self.above, self.below, self.is_decimal)

    def is_multiple_of(self, other: "Multiple") -> bool:
        return (self.above, self.below) == (other.above, other.below)

    @property
    def text(self) -> str:
        size = abs(self.coefficient)
        if not size:
            return "0"
        top, bottom = Number(Fraction(size.numerator)), Number(Fraction(size.denominator))
        if self.is_decimal:
            top, bottom = Number(size, decimal_text(size, _FIGURES)), ONE
        above, below = product_of((top, *self.above)), product_of((bottom, *self.below))
        whole = above if below == ONE else above / below
        return to_text(whole if self.coefficient > 0 else Negative(whole))


@lru_cache(maxsize=16384)
def as_multiple(text: str) -> Multiple:
    formula = parse_formula(text)
    # Over one denominator, a sum is written as its multiples will be.
    return _split(tidy(formula) if isinstance(formula, Sum) else formula)


def rough_size(formula: Formula) -> float:
    """Its value with every symbol near 1 and x below them, or 0 if it has none there."""
    names = sorted(symbols_in(formula))
    point = {name: 1 + 0.137 / (index + 1) for index, name in enumerate(names)} | {"x": 0.43}
    try:
        return float_function(formula)(point)
    except (ArithmeticError, ValueError):
        return 0


def _split(formula: Formula) -> Multiple:
    match formula:
        case Number(value, written):
            return Multiple(value, is_decimal=value.denominator != 1 and written is not None)
        case Negative(operand):
            return _split(operand).times(Fraction(-1))
        case Quotient(numerator, denominator):
            size, above, below, is_decimal = _split(denominator)
            return _product(_split(numerator), Multiple(1 / size, below, above, is_decimal))
        case Product(factors):
            return _product(*map(_split, factors))
    return Multiple(Fraction(1), (formula,))


def _product(*factors: Multiple) -> Multiple:
    sizes, above, below, decimals = zip(*factors, strict=True)
    return Multiple(Fraction(math.prod(sizes)), sum(above, ()), sum(below, ()), any(decimals))
