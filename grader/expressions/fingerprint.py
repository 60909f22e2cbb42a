"""The quick exact test for ratios of polynomials: their value at one point of large integers.

Two different ratios agree at a random point of 64-bit integers about once in 10^17 times. Pi
counts as one more symbol, since it is the root of no polynomial.
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from hashlib import blake2b

from grader.expressions.evaluation import MAX_POWER_BITS, UndefinedError
from grader.expressions.tree import (
    Call,
    Formula,
    Negative,
    Number,
    Pi,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
)

Fingerprint = tuple[int, int]
"""A numerator and a denominator. Reducing them would cost more than it saves."""

_SHORT = 2**40


class _NotRationalError(Exception):
    pass


def fingerprint(
    formula: Formula, definitions: Mapping[str, Formula], *, calls: bool = False
) -> Fingerprint | None:
    """None for a formula with a root, a function or a singularity bracket.

    With `calls` it is an outline, in which a sine, a cosine or a number's root counts as one more
    symbol. Equal outlines prove two formulas equal, but unequal ones prove nothing. There is none
    if such a function stands in a denominator, so a formula with an outline has a value.
    """
    try:
        return _value(formula, definitions, calls)
    except _NotRationalError:
        return None


def are_equal(first: Fingerprint, second: Fingerprint) -> bool:
    return first[0] * second[1] == second[0] * first[1]


def constant_ratio(first: Fingerprint, second: Fingerprint) -> Fraction | None:
    """The one over the other, if that is a short fraction: no symbol can then be left in it."""
    if not second[0]:
        return None
    ratio = Fraction(first[0] * second[1], first[1] * second[0])
    return ratio if max(abs(ratio.numerator), ratio.denominator) < _SHORT else None


@lru_cache(maxsize=1024)
def _coordinate(name: str) -> int:
    return int.from_bytes(blake2b(name.encode(), digest_size=8).digest(), "big")


def _value(node: Formula, definitions: Mapping[str, Formula], calls: bool = False) -> Fingerprint:
    # Tests of type are several times quicker than `match`, and every answer passes here.
    if type(node) is Number:
        return node.value.as_integer_ratio()
    if type(node) is Symbol:
        name = node.name
        return _value(definitions[name], {}) if name in definitions else (_coordinate(name), 1)
    if type(node) is Product:
        top = bottom = 1
        for factor in node.factors:
            above, below = _value(factor, definitions, calls)
            top, bottom = top * above, bottom * below
        return top, bottom
    if type(node) is Power:
        return _power(_value(node.base, definitions), _value(node.exponent, definitions))
    if type(node) is Negative:
        top, bottom = _value(node.operand, definitions, calls)
        return -top, bottom
    if type(node) is Quotient:
        top, bottom = _value(node.numerator, definitions, calls)
        above, below = _value(node.denominator, definitions)
        if not above:
            raise UndefinedError("a division by zero")
        return top * below, bottom * above
    if type(node) is Sum:
        top, bottom = 0, 1
        for term in node.terms:
            above, below = _value(term, definitions, calls)
            top, bottom = top * below + above * bottom, bottom * below
        return top, bottom
    if type(node) is Pi:
        return _coordinate("pi"), 1
    if calls and type(node) is Call:
        return _call(node, definitions)
    raise _NotRationalError


def _call(node: Call, definitions: Mapping[str, Formula]) -> Fingerprint:
    is_surd = node.function == "sqrt" and type(node.argument) is Number
    if not is_surd and node.function not in ("sin", "cos"):
        raise _NotRationalError
    top, bottom = Fraction(*_value(node.argument, definitions)).as_integer_ratio()
    return _coordinate(f"{node.function}({top:x}/{bottom:x})"), 1


def _power(base: Fingerprint, exponent: Fingerprint) -> Fingerprint:
    power, remainder = divmod(exponent[0], exponent[1])
    if remainder or abs(power) * (base[0].bit_length() + base[1].bit_length()) > MAX_POWER_BITS:
        raise _NotRationalError
    if power >= 0:
        return base[0] ** power, base[1] ** power
    if not base[0]:
        raise UndefinedError("a division by zero")
    return base[1] ** -power, base[0] ** -power
