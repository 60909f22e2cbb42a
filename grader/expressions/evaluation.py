"""The value of a formula: exact in fractions, or quick in floats."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, lru_cache, partial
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
_FEW_BITS, _FEW_FACTORS = 2000, 20
_PI_DIGITS = "3.14159265358979323846264338327950288419716939937510582097494459230781641"
_PI = Fraction(round(Fraction(_PI_DIGITS) * 2**201), 2**201).as_integer_ratio()
"""As mpmath has it to `DIGITS` digits. Any round rod needs it, and mpmath is slow to load."""

Values = Mapping[str, Fraction]
FloatFunction = Callable[[Mapping[str, float]], float]
RatioFunction = Callable[[Values], tuple[int, int]]
_Powers = tuple[tuple[str, int], ...]
_Monomial = tuple[int, int, _Powers]
"""A numerator, a denominator, and the powers of symbols that multiply them."""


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
        divisor = integer_ratio(formula.denominator, values)
        return _quotient(divisor, integer_ratio(formula.numerator, values))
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
    return _PI


def ratio_function(formula: Formula) -> RatioFunction:
    """As `integer_ratio`, for a formula that takes the values of a whole class."""
    if type(formula) is Quotient:
        above, below = ratio_function(formula.numerator), ratio_function(formula.denominator)
        return lambda values: _quotient(below(values), above(values))
    if not (monomials := _monomials(formula)):
        return partial(integer_ratio, formula)
    names = {name for _, _, powers in monomials for name, _ in powers}

    def polynomial(values: Values) -> tuple[int, int]:
        ratios, terms = {name: values[name].as_integer_ratio() for name in names}, []
        for top, bottom, powers in monomials:
            for name, power in powers:
                above, below = ratios[name]
                if power > 0:
                    top, bottom = top * above**power, bottom * below**power
                elif above:
                    top, bottom = top * below**-power, bottom * above**-power
                else:
                    raise UndefinedError("a division by zero")
            terms.append((top, bottom))
        return _sum(terms) if terms[1:] else terms[0]

    return polynomial


def _quotient(below: tuple[int, int], above: tuple[int, int]) -> tuple[int, int]:
    if not below[0]:
        raise UndefinedError("a division by zero")
    return above[0] * below[1], above[1] * below[0]


def _monomials(formula: Formula) -> list[_Monomial] | None:
    """Its terms, if each is a number times whole powers of symbols, as the solver's mostly are."""
    found = []
    for term in formula.terms if type(formula) is Sum else (formula,):
        if (monomial := _monomial(term)) is None:
            return None
        found.append(monomial)
    return found


def _monomial(formula: Formula) -> _Monomial | None:
    if isinstance(formula, Symbol):
        return 1, 1, ((formula.name, 1),)
    if type(formula) is Number:
        return (*formula.value.as_integer_ratio(), ())
    if type(formula) is Negative:
        found = _monomial(formula.operand)
        return found and (-found[0], found[1], found[2])
    if type(formula) is Power and isinstance(formula.base, Symbol):
        power = _monomial(formula.exponent)
        is_whole = power and power[1:] == (1, ()) and 0 < abs(power[0]) < _FEW_FACTORS
        return (1, 1, ((formula.base.name, power[0]),)) if power and is_whole else None
    if type(formula) is Quotient and type(formula.denominator) is Number:
        above, below = formula.denominator.value.as_integer_ratio()
        found = _monomial(formula.numerator) if above else None
        # In floats, a third of L need not be L divided by three.
        return (found[0] * below, found[1] * above, ()) if found and not found[2] else None
    if type(formula) is not Product:
        return None
    top, bottom, powers = 1, 1, _Powers()
    for factor in formula.factors:
        if (found := _monomial(factor)) is None:
            return None
        top, bottom, powers = top * found[0], bottom * found[1], powers + found[2]
    return top, bottom, powers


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
    if isinstance(formula, Symbol):
        return itemgetter(formula.name)
    if monomials := _monomials(formula):
        return _float_polynomial([(top / bottom, powers) for top, bottom, powers in monomials])
    match formula:
        case Number(value):
            constant = float(value)
            return lambda _: constant
        case Product(factors):
            parts = [float_function(factor) for factor in factors]
            return lambda values: math.prod([part(values) for part in parts])
        case Sum(terms):
            parts = [float_function(term) for term in terms]
            return lambda values: sum([part(values) for part in parts])
        case Negative(operand):
            only = float_function(operand)
            return lambda values: -only(values)
        case Quotient(numerator, denominator):
            top, bottom = float_function(numerator), float_function(denominator)
            return lambda values: top(values) / bottom(values)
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


def _float_polynomial(terms: list[tuple[float, _Powers]]) -> FloatFunction:
    def polynomial(values: Mapping[str, float]) -> float:
        total = 0.0
        for term, powers in terms:
            for name, power in powers:
                term *= values[name] ** power
            total += term
        return total

    return polynomial


def _float_singularity(inside: float, order: float) -> float:
    return math.pow(inside, order) if inside >= 0 and order >= 0 else 0.0
