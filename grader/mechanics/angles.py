"""The angle of a roller's surface: a number is in degrees, and a symbol is an angle itself."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from grader.errors import InputError
from grader.expressions.printer import to_text
from grader.expressions.tree import (
    Formula,
    Negative,
    Number,
    Pi,
    Product,
    Quotient,
    Sum,
    Symbol,
    number,
    sum_of,
)

_Terms = Mapping[Formula | None, Fraction]
"""The multiple of each symbol and of pi. None files the plain number."""


@lru_cache(maxsize=1024)
def _terms(angle: Formula) -> _Terms:
    match angle:
        case Number(value):
            return {None: value}
        case Symbol() | Pi():
            return {angle: Fraction(1)}
        case Negative(operand):
            return {key: -size for key, size in _terms(operand).items()}
        case Sum(terms):
            parts = list(map(_terms, terms))
            keys = dict.fromkeys(key for part in parts for key in part)
            return {key: Fraction(sum(p.get(key, 0) for p in parts)) for key in keys}
        case Quotient(top, Number(divisor)) if divisor:
            return {key: size / divisor for key, size in _terms(top).items()}
        case Product(factors):
            *numbers, last = sorted(map(_terms, factors), key=lambda part: [*part] != [None])
            if all([*part] == [None] for part in numbers):
                for part in numbers:
                    last = {key: size * part[None] for key, size in last.items()}
                return last
    raise InputError(
        f"{to_text(angle)} cannot be part of a roller's angle. Write degrees (30), a symbol "
        "(theta), or a sum of their multiples (90 - theta/2)."
    )


def _degrees(terms: _Terms) -> Fraction:
    return terms.get(None, Fraction(0)) + 180 * terms.get(Pi(), Fraction(0))


def fixed_degrees(angle: Formula) -> Fraction | None:
    """Above -90 and up to 90, as a surface has two directions. None if it has a symbol."""
    terms = _terms(angle)
    if any(size and isinstance(key, Symbol) for key, size in terms.items()):
        return None
    return 90 - (90 - _degrees(terms)) % 180


def radians(angle: Formula) -> Formula:
    if (degrees := fixed_degrees(angle)) is not None:
        return number(degrees / 180) * Pi()
    terms = _terms(angle)
    symbols = (number(size) * key for key, size in terms.items() if isinstance(key, Symbol))
    return sum_of([number(_degrees(terms) / 180) * Pi(), *symbols])
