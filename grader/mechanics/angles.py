"""The angle of a roller's surface. In a file, a plain number is in degrees."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from grader.errors import InputError
from grader.expressions.evaluation import evaluate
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
    symbols_in,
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


def has_degrees(written: Formula) -> bool:
    return bool(_terms(written).get(None))


def read_angle(written: Formula) -> Formula:
    """In radians, so that a value can be put in for a symbol as anywhere else."""
    terms = _terms(written)
    if not has_degrees(written):
        return written
    others = (number(size) * key for key, size in terms.items() if key is not None)
    return sum_of([number(terms[None] / 180) * Pi(), *others])


def written_angle(angle: Formula) -> Formula:
    """As `read_angle` takes it."""
    degrees = fixed_degrees(angle)
    return angle if degrees is None else number(degrees)


@lru_cache(maxsize=1024)
def fixed_degrees(angle: Formula) -> Fraction | None:
    """Above -90 and up to 90, as a surface has two directions. None if it has a symbol."""
    if symbols_in(angle):
        return None
    return 90 - (90 - evaluate(angle * 180 / Pi(), {}).limit_denominator(10**15)) % 180


def radians(angle: Formula) -> Formula:
    """With the direction of the surface that has the roller above it, if that is known."""
    degrees = fixed_degrees(angle)
    return angle if degrees is None else number(degrees / 180) * Pi()
