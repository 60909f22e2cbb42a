"""Dividing and factoring sparse polynomials, whose exponents may be negative.

SymPy's multivariate gcd and factoring take seconds on the polynomials of a beam with several
symbols. Nearly all of these are linear in some symbol, or split by trial division, so SymPy is
asked only about what is left.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from math import gcd, isqrt, lcm, prod
from operator import add, le, sub
from typing import Any

from sympy.polys.domains import QQ
from sympy.polys.rings import PolyRing

Polynomial = Any
Monomial = tuple[int, ...]

# Past these sizes a polynomial is left whole: the result is longer, but no less right.
MAX_FACTORED_TERMS = 40
MAX_FACTORED_DEGREE = 12
MAX_DENSE_SIZE = 300


@cache
def ring_of(size: int) -> Any:
    return PolyRing([f"g{index}" for index in range(size)], QQ)


def lowest(monomials: Iterable[Monomial]) -> Monomial:
    return tuple(map(min, zip(*monomials, strict=True)))


def highest(monomials: Iterable[Monomial]) -> Monomial:
    return tuple(map(max, zip(*monomials, strict=True)))


def variables(polynomial: Polynomial) -> list[int]:
    return [index for index, column in enumerate(zip(*polynomial, strict=True)) if any(column)]


def grouped(polynomial: Polynomial, indices: Sequence[int]) -> dict[Monomial, Polynomial]:
    """The coefficient of each combination of powers of the given variables."""
    groups: dict[Monomial, dict[Monomial, Any]] = {}
    for monomial, coefficient in polynomial.items():
        rest = list(monomial)
        for index in indices:
            rest[index] = 0
        groups.setdefault(tuple(monomial[i] for i in indices), {})[tuple(rest)] = coefficient
    return {powers: polynomial.new(terms) for powers, terms in groups.items()}


def primitive(polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The largest single term that divides it, and the rest, which leads with a plus."""
    if len(polynomial) == 1:
        return polynomial, polynomial.ring.one
    content = QQ(
        gcd(*(int(each.numerator) for each in polynomial.values())),
        lcm(*(int(each.denominator) for each in polynomial.values())),
    )
    if polynomial[max(polynomial)] < 0:
        content = -content
    term = polynomial.new({lowest(polynomial): content})
    return term, times_term(polynomial, reciprocal_term(term))


def times_term(polynomial: Polynomial, term: Polynomial) -> Polynomial:
    """Most products have a single term on one side, and need no collecting."""
    [(monomial, factor)] = term.items()
    if not any(monomial):
        return polynomial if factor == 1 else polynomial.mul_ground(factor)
    shift = polynomial.ring.monomial_mul
    return polynomial.new({shift(m, monomial): each * factor for m, each in polynomial.items()})


def reciprocal_term(term: Polynomial) -> Polynomial:
    [(monomial, coefficient)] = term.items()
    return term.new({tuple(-power for power in monomial): QQ.one / coefficient})


def exact_quotient(dividend: Polynomial, divisor: Polynomial) -> Polynomial | None:
    """None if there is a remainder. The divisor must be primitive.

    By Gauss's lemma the work can then be done in whole numbers, where a remainder shows early.
    """
    if len(dividend) < 2:
        return None
    scale = lcm(*(int(each.denominator) for each in dividend.values()))
    remainder = {m: int(c.numerator) * (scale // int(c.denominator)) for m, c in dividend.items()}
    others = {monomial: int(each.numerator) for monomial, each in divisor.items()}
    lead, tail = max(others), min(others)
    if remainder[min(remainder)] % others[tail] or remainder[max(remainder)] % others[lead]:
        return None
    leading = others.pop(lead)
    floor, ceiling = lowest(dividend), tuple(map(sub, highest(dividend), highest(divisor)))
    quotient = {}
    while remainder:
        top = max(remainder)
        step = tuple(map(sub, top, lead))
        times, left = divmod(remainder.pop(top), leading)
        if left or not (all(map(le, floor, step)) and all(map(le, step, ceiling))):
            return None
        quotient[step] = QQ(times, scale)
        for monomial, coefficient in others.items():
            key = tuple(map(add, step, monomial))
            if left := remainder.get(key, 0) - times * coefficient:
                remainder[key] = left
            else:
                del remainder[key]
    return dividend.new(quotient)


def factors(polynomial: Polynomial, likely: Iterable[Polynomial] = ()) -> list[Polynomial]:
    """The factors of a primitive polynomial, repeated ones listed again."""
    found, rest = _divide_out(polynomial, likely)
    if len(rest) == 1:
        return found
    degrees = highest(rest)
    main = min(variables(rest), key=lambda index: degrees[index])
    # A factor without the main variable divides each of its coefficients, the shortest too.
    shortest = min(grouped(rest, [main]).values(), key=len)
    content, rest = _divide_out(rest, factors(primitive(shortest)[1]))
    if len(rest) == 1:
        return found + content
    return found + content + ([rest] if degrees[main] == 1 else _split(rest, main))


def _divide_out(
    polynomial: Polynomial, candidates: Iterable[Polynomial]
) -> tuple[list[Polynomial], Polynomial]:
    found = []
    for candidate in candidates:
        while (quotient := exact_quotient(polynomial, candidate)) is not None:
            found.append(candidate)
            polynomial = quotient
    return found, polynomial


def _split(polynomial: Polynomial, main: int) -> list[Polynomial]:
    used, degrees = variables(polynomial), highest(polynomial)
    # Lengths enter homogeneously, so one of them can be set to 1 and put back afterwards.
    homogeneous = len({sum(monomial) for monomial in polynomial}) == 1
    others = [index for index in used if index != main]
    dropped = max(others, key=lambda index: degrees[index]) if homogeneous else None
    kept = [index for index in used if index != dropped]
    if (
        len(polynomial) > MAX_FACTORED_TERMS
        or prod(degrees[index] + 1 for index in kept) > MAX_DENSE_SIZE
        or degrees[main] > MAX_FACTORED_DEGREE
        or ((len(kept) > 1 or degrees[main] == 2) and _stays_whole_with_numbers(polynomial, main))
    ):
        return [polynomial]
    small = ring_of(len(kept)).from_dict(
        {tuple(monomial[index] for index in kept): each for monomial, each in polynomial.items()}
    )
    pieces = []
    for piece, count in small.factor_list()[1]:
        degree = max(map(sum, piece))
        terms = {}
        for powers, coefficient in piece.items():
            monomial = [0] * polynomial.ring.ngens
            for index, power in zip(kept, powers, strict=True):
                monomial[index] = power
            if dropped is not None:
                monomial[dropped] = degree - sum(powers)
            terms[tuple(monomial)] = coefficient
        pieces += [primitive(polynomial.new(terms))[1]] * count
    return pieces


def _stays_whole_with_numbers(polynomial: Polynomial, main: int) -> bool:
    """If it is irreducible with numbers for the other variables, it is so with symbols."""
    coefficients = {
        power: sum(
            int(each.numerator) * prod((7 + 4 * index) ** n for index, n in enumerate(monomial))
            for monomial, each in group.items()
        )
        for power, group in grouped(polynomial, [main]).items()
    }
    if not coefficients[max(coefficients)]:
        return False
    if max(coefficients) == (2,):
        c, b, a = (int(coefficients.get((power,), 0)) for power in range(3))
        return b * b < 4 * a * c or isqrt(b * b - 4 * a * c) ** 2 != b * b - 4 * a * c
    pieces = ring_of(1).from_dict(coefficients).factor_list()[1]
    return len(pieces) == 1 and pieces[0][1] == 1
