"""The value of a formula: exact in fractions, or quick in floats."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from operator import itemgetter
from typing import Any

from grader.expressions.tree import (
    Call,
    Formula,
    Negative,
    Number,
    Pi,
    Power,
    Product,
    Quotient,
    Singularity,
    Sum,
    Symbol,
)

DIGITS = 60
MAX_POWER_BITS = 100_000
MAX_ANGLE = 10**9
_FEW_BITS = 2000

Values = Mapping[str, Fraction]
FloatFunction = Callable[[Mapping[str, float]], float]


class UndefinedError(ArithmeticError):
    """The formula has no real value here, or one too large to work out."""


def evaluate(formula: Formula, values: Values) -> Fraction:
    """Exact where the value is rational; pi, roots and sines are good to `DIGITS` digits."""
    if type(formula) is Number:
        return formula.value
    if isinstance(formula, Symbol):
        return values[formula.name]
    return Fraction(*integer_ratio(formula, values))


def integer_ratio(formula: Formula, values: Values) -> tuple[int, int]:
    """Not in lowest terms: whole numbers are several times quicker than fractions."""
    # Tests of type are several times quicker than `match`.
    if type(formula) is Product:
        top = bottom = 1
        for factor in formula.factors:
            if type(factor) is Symbol:
                above, below = values[factor.name].as_integer_ratio()
            elif type(factor) is Number:
                above, below = factor.value.as_integer_ratio()
            else:
                above, below = integer_ratio(factor, values)
            top, bottom = top * above, bottom * below
        return top, bottom
    if type(formula) is Power:
        base, exponent = formula.base, formula.exponent
        top, bottom = (
            values[base.name].as_integer_ratio()
            if type(base) is Symbol
            else integer_ratio(base, values)
        )
        sign, size = (-1, exponent.operand) if type(exponent) is Negative else (1, exponent)
        order, root = (
            size.value.as_integer_ratio() if type(size) is Number else integer_ratio(size, values)
        )
        order *= sign
        if top and root == 1 and abs(order) * (top.bit_length() + bottom.bit_length()) < _FEW_BITS:
            return (top**order, bottom**order) if order > 0 else (bottom**-order, top**-order)
        return _power(Fraction(top, bottom), Fraction(order, root)).as_integer_ratio()
    if type(formula) is Number:
        return formula.value.as_integer_ratio()
    if isinstance(formula, Symbol):
        return values[formula.name].as_integer_ratio()
    if type(formula) is Quotient:
        above, below = integer_ratio(formula.denominator, values)
        if not above:
            raise UndefinedError("a division by zero")
        top, bottom = integer_ratio(formula.numerator, values)
        return top * below, bottom * above
    if type(formula) is Negative:
        top, bottom = integer_ratio(formula.operand, values)
        return -top, bottom
    if type(formula) is Sum:
        return _sum([integer_ratio(term, values) for term in formula.terms])
    match formula:
        case Singularity(argument, exponent):
            inside, power = evaluate(argument, values), evaluate(exponent, values)
            is_on = inside >= 0 and power >= 0
            return _power(inside, power).as_integer_ratio() if is_on else (0, 1)
        case Call(function, argument):
            return _call(function, evaluate(argument, values)).as_integer_ratio()
    return _pi().as_integer_ratio()


def _sum(terms: list[tuple[int, int]]) -> tuple[int, int]:
    bottom = math.lcm(*[below for _, below in terms])
    tops = [above * (bottom // below) for above, below in terms]
    top = sum(tops)
    common = math.gcd(top, bottom)
    # What is left when irrational terms cancel is rounding error, and must not pass for a value.
    inexact = (bottom // common).bit_length() > 150
    if inexact and abs(top) * 10 ** (DIGITS - 8) < max(map(abs, tops)):
        return 0, 1
    return top // common, bottom // common


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if not base:
        if exponent < 0:
            raise UndefinedError("a division by zero")
        return Fraction(not exponent)
    bits = max(base.numerator.bit_length(), base.denominator.bit_length())
    if abs(exponent.numerator) * bits > MAX_POWER_BITS * exponent.denominator:
        raise UndefinedError("a power that is too large")
    if exponent.denominator == 1:
        return base**exponent.numerator
    if base < 0:
        if exponent.denominator % 2 == 0:
            raise UndefinedError("the root of a negative number")
        return _power(-base, exponent) * (-1 if exponent.numerator % 2 else 1)
    if exponent.denominator == 2:
        root = Fraction(math.isqrt(base.numerator), math.isqrt(base.denominator))
        if root * root == base:
            return root**exponent.numerator
    return _fraction(_precise().power(_real(base), _real(exponent)))


@lru_cache(maxsize=1024)
def _call(function: str, argument: Fraction) -> Fraction:
    if function == "abs":
        return abs(argument)
    if function == "sqrt":
        return _power(argument, Fraction(1, 2))
    if function == "tan":
        cosine = _call("cos", argument)
        if not cosine:
            raise UndefinedError("the tangent of a right angle")
        return _call("sin", argument) / cosine
    if abs(argument) > MAX_ANGLE:
        raise UndefinedError("an angle that is too large")
    wave = _precise().sin if function == "sin" else _precise().cos
    value = _fraction(wave(_real(argument)))
    # sin(pi) is zero, although pi itself is rounded.
    return Fraction(0) if abs(value) * 10 ** (DIGITS - 8) < abs(argument) else value


@cache
def _precise() -> Any:
    # Imported here because most formulas are rational, and a quick start matters.
    import mpmath

    context = mpmath.mp.clone()
    context.dps = DIGITS
    return context


@cache
def _pi() -> Fraction:
    return _fraction(+_precise().pi)


def _real(value: Fraction) -> Any:
    return _precise().mpf(value.numerator) / value.denominator


def _fraction(real: Any) -> Fraction:
    mantissa, exponent = real.man_exp
    size = Fraction(abs(int(mantissa)) << max(int(exponent), 0), 1 << max(-int(exponent), 0))
    return -size if real < 0 else size


_FLOAT_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "abs": abs,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
}


def float_function(formula: Formula) -> FloatFunction:
    """For searches and drawings. Where undefined, it raises ArithmeticError or ValueError."""
    match formula:
        case Number(value):
            constant = float(value)
            return lambda _: constant
        case Symbol(name):
            return itemgetter(name)
        case Product(factors):
            return _float_product(factors)
        case Sum((first, Negative(second))):
            left, right = float_function(first), float_function(second)
            return lambda values: left(values) - right(values)
        case Sum((first, second)):
            left, right = float_function(first), float_function(second)
            return lambda values: left(values) + right(values)
        case Sum(terms):
            parts = [float_function(term) for term in terms]
            return lambda values: sum([part(values) for part in parts])
        case Negative(operand):
            only = float_function(operand)
            return lambda values: -only(values)
        case Quotient(numerator, Number(value)):
            top, divisor = float_function(numerator), float(value)
            return lambda values: top(values) / divisor
        case Quotient(numerator, denominator):
            top, bottom = float_function(numerator), float_function(denominator)
            return lambda values: top(values) / bottom(values)
        case Power(Symbol(name), Number(value)) if value.denominator == 1:
            whole = float(value)
            return lambda values: values[name] ** whole
        case Power(base, Number(value)) if value.denominator == 1:
            inner, whole = float_function(base), float(value)
            return lambda values: inner(values) ** whole
        case Power(base, exponent):
            inner, order = float_function(base), float_function(exponent)
            return lambda values: math.pow(inner(values), order(values))
        case Singularity(argument, exponent):
            inner, order = float_function(argument), float_function(exponent)
            return lambda values: _float_singularity(inner(values), order(values))
        case Call(function, argument):
            outer, inner = _FLOAT_FUNCTIONS[function], float_function(argument)
            return lambda values: outer(inner(values))
    assert isinstance(formula, Pi)
    return lambda _: math.pi


def _float_product(factors: Sequence[Formula]) -> FloatFunction:
    """Most of the time goes on calls, so a leading number and symbols are used directly."""
    start, names, rest = 1.0, [], list(factors)
    if rest and isinstance(rest[0], Number):
        start = float(rest[0].value)
        del rest[0]
    while rest and isinstance(rest[0], Symbol):
        names.append(rest[0].name)
        del rest[0]
    parts = [float_function(factor) for factor in rest]

    def product(values: Mapping[str, float]) -> float:
        found = start
        for name in names:
            found *= values[name]
        for part in parts:
            found *= part(values)
        return found

    return product


def _float_singularity(inside: float, order: float) -> float:
    return math.pow(inside, order) if inside >= 0 and order >= 0 else 0.0
