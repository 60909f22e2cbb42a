"""Sparse polynomials with whole coefficients, whose exponents may be negative.

SymPy's multivariate gcd and factoring take seconds on the polynomials of a beam with several
symbols. Nearly all of these are linear in some symbol, or split by trial division, so SymPy is
asked only about what is left.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import gcd, isqrt, prod
from operator import add, le, sub

Monomial = tuple[int, ...]
Polynomial = dict[Monomial, int]
"""Terms that are zero are left out. A polynomial is never changed once it is made."""

# Past these sizes a polynomial is left whole: the result is longer, but no less right.
MAX_FACTORED_TERMS = 40
MAX_FACTORED_DEGREE = 12
MAX_DENSE_SIZE = 300


def lowest(monomials: Iterable[Monomial]) -> Monomial:
    return tuple(map(min, zip(*monomials, strict=True)))


def highest(monomials: Iterable[Monomial]) -> Monomial:
    return tuple(map(max, zip(*monomials, strict=True)))


def variables(polynomial: Polynomial) -> list[int]:
    return [index for index, column in enumerate(zip(*polynomial, strict=True)) if any(column)]


def grouped(polynomial: Polynomial, indices: Sequence[int]) -> dict[Monomial, Polynomial]:
    """The coefficient of each combination of powers of the given variables."""
    groups: dict[Monomial, Polynomial] = {}
    if indices == [0]:  # By powers of x, which is most often asked.
        for monomial, coefficient in polynomial.items():
            groups.setdefault(monomial[:1], {})[(0, *monomial[1:])] = coefficient
        return groups
    for monomial, coefficient in polynomial.items():
        rest = list(monomial)
        for index in indices:
            rest[index] = 0
        groups.setdefault(tuple([monomial[i] for i in indices]), {})[tuple(rest)] = coefficient
    return groups


def plus(first: Polynomial, second: Polynomial, times: int, other_times: int) -> Polynomial:
    """The sum of a multiple of each."""
    total = first.copy() if times == 1 else {m: size * times for m, size in first.items()}
    for monomial, coefficient in second.items():
        if size := total.pop(monomial, 0) + coefficient * other_times:
            total[monomial] = size
    return total


def product(first: Polynomial, second: Polynomial) -> Polynomial:
    if len(first) == 1:
        first, second = second, first
    if len(second) == 1:  # As in most products, which then need no collecting.
        [(step, factor)] = second.items()
        return {tuple(map(add, m, step)): size * factor for m, size in first.items()}
    total: Polynomial = {}
    for step, factor in second.items():
        for monomial, size in first.items():
            key = tuple(map(add, monomial, step))
            total[key] = total.get(key, 0) + size * factor
    return {monomial: size for monomial, size in total.items() if size}


def primitive(polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The largest single term that divides it, and the rest, which leads with a plus."""
    content = gcd(*polynomial.values()) * (1 if polynomial[max(polynomial)] > 0 else -1)
    low = lowest(polynomial)
    rest = {tuple(map(sub, m, low)): size // content for m, size in polynomial.items()}
    return {low: content}, rest


def exact_quotient(dividend: Polynomial, divisor: Polynomial) -> Polynomial | None:
    """None if there is a remainder. The divisor must be primitive.

    By Gauss's lemma the quotient then has whole coefficients, so a remainder shows early.
    """
    lead = max(divisor)
    if (
        len(dividend) < 2
        or dividend[min(dividend)] % divisor[min(divisor)]
        or dividend[max(dividend)] % divisor[lead]
    ):
        return None
    remainder, others = dividend.copy(), divisor.copy()
    leading = others.pop(lead)
    floor, ceiling = lowest(dividend), tuple(map(sub, highest(dividend), highest(divisor)))
    quotient = {}
    while remainder:
        top = max(remainder)
        step = tuple(map(sub, top, lead))
        times, left = divmod(remainder.pop(top), leading)
        if left or not (all(map(le, floor, step)) and all(map(le, step, ceiling))):
            return None
        quotient[step] = times
        for monomial, coefficient in others.items():
            key = tuple(map(add, step, monomial))
            if left := remainder.get(key, 0) - times * coefficient:
                remainder[key] = left
            else:
                del remainder[key]
    return quotient


def factors(polynomial: Polynomial, likely: Iterable[Polynomial] = ()) -> list[Polynomial]:
    """The factors of a primitive polynomial, repeated ones listed again."""
    if len(polynomial) == 1:
        return []
    if all(sum(monomial) < 2 for monomial in polynomial):
        return [polynomial]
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
    small = {tuple(m[index] for index in kept): size for m, size in polynomial.items()}
    pieces = []
    for piece, count in _factor_list(small):
        degree = max(map(sum, piece))
        terms = {}
        for powers, coefficient in piece.items():
            monomial = [0] * len(degrees)
            for index, power in zip(kept, powers, strict=True):
                monomial[index] = power
            if dropped is not None:
                monomial[dropped] = degree - sum(powers)
            terms[tuple(monomial)] = coefficient
        pieces += [primitive(terms)[1]] * count
    return pieces


def _stays_whole_with_numbers(polynomial: Polynomial, main: int) -> bool:
    """If it is irreducible with numbers for the other variables, it is so with symbols."""
    coefficients = Counter[Monomial]()
    for monomial, size in polynomial.items():
        numbers = ((7 + 4 * index) ** n for index, n in enumerate(monomial) if index != main)
        coefficients[monomial[main],] += size * prod(numbers)
    if not coefficients[max(coefficients)]:
        return False
    if max(coefficients) == (2,):
        c, b, a = (coefficients[power,] for power in range(3))
        return b * b < 4 * a * c or isqrt(b * b - 4 * a * c) ** 2 != b * b - 4 * a * c
    pieces = _factor_list(coefficients)
    return len(pieces) == 1 and pieces[0][1] == 1


def _factor_list(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    # Slow to load, and many problems never need it.
    from sympy.polys.densebasic import dmp_from_dict, dmp_to_dict
    from sympy.polys.domains import ZZ
    from sympy.polys.factortools import dmp_factor_list

    level = len(max(polynomial)) - 1
    dense = dmp_from_dict({m: ZZ(size) for m, size in polynomial.items()}, level, ZZ)
    return [
        ({m: int(size) for m, size in dmp_to_dict(piece, level).items()}, count)
        for piece, count in dmp_factor_list(dense, level, ZZ)[1]
    ]
