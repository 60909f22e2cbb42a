"""From formulas to ratios, with roots and sines brought to one spelling each."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from math import isqrt, prod
from operator import mul

from grader.errors import InputError
from grader.expressions.printer import to_text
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
    number,
    substitute,
    symbols_in,
)
from grader.mechanics.algebra.field import Field
from grader.mechanics.algebra.ratio import Ratio

MAX_EXPONENT = 40
_TRIED_DIVISORS = 10_000
_MAX_TERMS, _MAX_DEGREE, _MAX_BITS = 20_000, 400, 10_000

# sin(pi*key) = sqrt(value)/2
_KNOWN_SINES = {
    Fraction(0): 0,
    Fraction(1, 6): 1,
    Fraction(1, 4): 2,
    Fraction(1, 3): 3,
    Fraction(1, 2): 4,
}


def to_ratio(field: Field, formula: Formula) -> Ratio:
    try:
        return _convert(field, formula)
    except ZeroDivisionError:
        raise InputError(f"the formula {to_text(formula)} divides by zero.") from None


def _convert(field: Field, formula: Formula) -> Ratio:
    match formula:
        case Number(value):
            return field.number(value)
        case Negative(operand):
            return -_convert(field, operand)
        case Sum(terms):
            return sum((_convert(field, term) for term in terms), field.zero)
        case Product(factors):
            return reduce(mul, (_convert(field, factor) for factor in factors), field.one)
        case Quotient(numerator, denominator):
            divisor = _convert(field, denominator)
            if field.is_zero(divisor):
                raise ZeroDivisionError
            return _convert(field, numerator) / divisor
        case Power(base, exponent):
            return _power(formula, _convert(field, base), _convert(field, exponent).constant())
        case Call(function, argument):
            return _CALLS[function](_convert(field, argument))
    return field.generator(formula)


def _power(formula: Formula, base: Ratio, exponent: Fraction | None) -> Ratio:
    if exponent is None or max(abs(exponent.numerator), exponent.denominator) > MAX_EXPONENT:
        raise InputError(
            f"the exponent in {to_text(formula)} must be a whole number or a simple fraction, "
            f"no larger than {MAX_EXPONENT}."
        )
    if abs(exponent.numerator) > 1 and _is_vast(base, abs(exponent.numerator)):
        raise InputError(f"{to_text(formula)[:80]} is too large to multiply out.")
    return root_of(base, exponent.denominator) ** exponent.numerator


def _is_vast(base: Ratio, exponent: int) -> bool:
    """In its number of terms, its degree or its digits, once it is raised to that power."""
    degree = max((sum(map(abs, monomial)) for monomial in base.top), default=0)
    sizes = (size.as_integer_ratio() for size in base.terms.values())
    bits = max((part.bit_length() for size in sizes for part in size), default=0)
    return (
        math.comb(len(base.top) + exponent - 1, exponent) > _MAX_TERMS
        or (degree + sum(base.bottom.values())) * exponent > _MAX_DEGREE
        or bits * exponent > _MAX_BITS
    )


def root_of(ratio: Ratio, order: int) -> Ratio:
    if order == 1 or not ratio:
        return ratio
    if order % 2 == 0:
        return root_of(square_root(ratio), order // 2)
    return ratio.field.generator(ratio.field.formula(ratio) ** Fraction(1, order), (order, ratio))


def absolute(ratio: Ratio) -> Ratio:
    field = ratio.field
    sign = field.sign(ratio)
    if sign is None:
        return field.generator(Call("abs", field.formula(ratio)), (2, ratio * ratio))
    return ratio * sign


def square_root(ratio: Ratio) -> Ratio:
    """Every square factor is taken out, so that sqrt(9*L^2 + 16*L^2) is 5*L."""
    field = ratio.field
    ratio = reduced(ratio)
    if field.is_zero(ratio):
        return field.zero
    if field.obvious_sign(ratio) == -1:
        raise InputError(f"{to_text(field.formula(ratio))} is negative, and has no square root.")
    term, factors = field.factored(ratio.top)
    [(monomial, coefficient)] = term.items()
    powers = [(field.numbered(index), n) for index, n in enumerate(monomial) if n]
    factors.subtract(ratio.bottom)
    powers += [(Ratio(field, field.factors[index]), n) for index, n in factors.items()]
    outside, inside = field.one, field.number(1 if coefficient > 0 else -1)
    for base, power in powers:
        half = power // 2
        outside *= (absolute(base) if half % 2 else base) ** half
        inside *= base ** (power % 2)
    if inside.constant() != 1:
        outside *= field.generator(Call("sqrt", field.formula(inside)), (2, inside))
    return outside * _root_of_number(field, Fraction(abs(coefficient), ratio.scale))


def _root_of_number(field: Field, value: Fraction) -> Ratio:
    whole, inside = _square_part(value.numerator * value.denominator)
    outside = Fraction(whole, value.denominator)
    if inside == 1:
        return field.number(outside)
    return field.generator(Call("sqrt", number(inside)), (2, field.number(inside))) * outside


def _square_part(whole: int) -> tuple[int, int]:
    """The root of its largest square factor, and what is left."""
    if whole < _TRIED_DIVISORS**2:
        root = next(n for n in range(isqrt(whole), 0, -1) if not whole % (n * n))
    else:
        from sympy.ntheory import factorint  # Slow to load.

        root = prod(int(p) ** (int(n) // 2) for p, n in factorint(whole, _TRIED_DIVISORS).items())
    return root, whole // root**2


def sine(angle: Ratio) -> Ratio:
    field = angle.field
    pi = field.generator(Pi())
    [pi_alone] = pi.top
    turns = Fraction(0) if angle.bottom else angle.terms.get(pi_alone, Fraction(0))
    rest = angle - pi * turns
    sign = 1
    if rest and rest.top[max(rest.top)] < 0:
        sign, rest, turns = -1, -rest, -turns
    quarters, turns = divmod(turns, Fraction(1, 2))
    sign *= -1 if quarters % 4 > 1 else 1
    is_cosine = quarters % 2 == 1
    if not rest and turns in _KNOWN_SINES:
        known = _KNOWN_SINES[Fraction(1, 2) - turns if is_cosine else turns]
        return square_root(field.number(known)) * Fraction(sign, 2)
    argument = field.formula(rest + pi * turns)
    wave = field.generator(Call("sin", argument))
    if is_cosine:
        wave = field.generator(Call("cos", argument), (2, field.one - wave * wave))
    return wave * sign


def cosine(angle: Ratio) -> Ratio:
    return sine(angle + angle.field.generator(Pi()) / 2)


_CALLS: dict[str, Callable[[Ratio], Ratio]] = {
    "sqrt": square_root,
    "abs": absolute,
    "sin": sine,
    "cos": cosine,
    "tan": lambda angle: sine(angle) / cosine(angle),
}


def reduced(ratio: Ratio, only: set[int] | None = None) -> Ratio:
    """With sqrt(2)^2 written as 2 and cos^2 as 1 - sin^2, for all generators or `only` some."""
    field = ratio.field
    # A relation uses only earlier generators, so the latest goes first.
    for index in sorted(field.relations if only is None else only, reverse=True):
        if index in ratio.generators():
            ratio = _reduced_by(ratio, index)
    return ratio


def roots_of_numbers(ratio: Ratio) -> set[int]:
    relations = ratio.field.relations
    return {i for i in ratio.generators() & relations.keys() if relations[i][1].constant()}


def rationalised(ratio: Ratio) -> Ratio:
    """With the square roots of numbers cleared from the denominator."""
    field, roots = ratio.field, roots_of_numbers(ratio)
    top, bottom = (reduced(part, roots) for part in (ratio.numerator(), ratio.denominator()))
    for index in sorted(roots):
        parts = bottom.by_powers([index])
        if field.relations[index][0] == 2 and (1,) in parts:
            conjugate = bottom - parts[(1,)] * field.numbered(index) * 2
            if not field.is_zero(conjugate):
                top, bottom = (reduced(part * conjugate, roots) for part in (top, bottom))
    return top / bottom


def _reduced_by(ratio: Ratio, index: int) -> Ratio:
    field = ratio.field
    order, value = field.relations[index]

    def lower(polynomial: Ratio) -> Ratio:
        total = field.zero
        for (power,), coefficient in polynomial.by_powers([index]).items():
            whole, rest = divmod(power, order)
            total += coefficient * value**whole * field.numbered(index) ** rest
        return total

    return _mapped(ratio, lower)


def _mapped(ratio: Ratio, change: Callable[[Ratio], Ratio]) -> Ratio:
    """The ratio after a change to its numerator and to each factor of its denominator."""
    result = change(ratio.numerator())
    for index, power in ratio.bottom.items():
        result *= change(Ratio(ratio.field, ratio.field.factors[index])) ** -power
    return result


def substituted(ratio: Ratio, images: Mapping[str, Ratio]) -> Ratio:
    """The ratio with the named symbols replaced, also inside roots and sines."""
    field = ratio.field
    changed: dict[int, Ratio] = {}
    for index in sorted(ratio.generators()):
        generator = field.generators[index]
        if isinstance(generator, Symbol):
            if generator.name in images:
                changed[index] = images[generator.name]
        elif names := symbols_in(generator) & images.keys():
            formulas = {name: field.formula(images[name]) for name in names}
            changed[index] = to_ratio(field, substitute(generator, formulas))

    def replace(polynomial: Ratio) -> Ratio:
        total = field.zero
        for powers, term in polynomial.by_powers(list(changed)).items():
            for image, power in zip(changed.values(), powers, strict=True):
                if power:
                    term *= image**power
            total += term
        return total

    if changed and ratio.bottom and changed.keys().isdisjoint(ratio.denominator().generators()):
        return replace(ratio.numerator()).over(ratio.bottom)
    return _mapped(ratio, replace) if changed else ratio
