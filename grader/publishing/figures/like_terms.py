"""Like terms collected, so that the distance from `L/4` to `L` can be written `3L/4`."""

from fractions import Fraction
from functools import lru_cache

from grader.expressions.tree import (
    ONE,
    Formula,
    Negative,
    Number,
    Product,
    Quotient,
    Sum,
    number,
    product_of,
    sum_of,
)

Terms = dict[Formula, Fraction]


@lru_cache(maxsize=4096)
def terms_of(formula: Formula) -> Terms:
    """Each term's coefficient. Do not change the result: it is shared."""
    match formula:
        case Number(value):
            return {ONE: value} if value else {}
        case Negative(operand):
            return _scaled(terms_of(operand), -1)
        case Sum(parts):
            total: Terms = {}
            for part in parts:
                for term, coefficient in terms_of(part).items():
                    total[term] = total.get(term, 0) + coefficient
            return {term: size for term, size in total.items() if size}
        case Product(factors):
            return _product(factors)
        case Quotient(numerator, denominator):
            top, bottom = terms_of(numerator), terms_of(denominator)
            if set(bottom) == {ONE}:
                return _scaled(top, 1 / bottom[ONE])
            return {term / denominator: coefficient for term, coefficient in top.items()}
    return {formula: Fraction(1)}


def _scaled(terms: Terms, factor: Fraction | int) -> Terms:
    return {term: size * factor for term, size in terms.items() if factor}


def _product(factors: tuple[Formula, ...]) -> Terms:
    coefficient, rest = Fraction(1), list[Formula]()
    for factor in factors:
        terms = terms_of(factor)
        if len(terms) > 1:
            rest.append(factor)
            continue
        term, size = next(iter(terms.items()), (ONE, Fraction(0)))
        coefficient *= size
        rest += [term] * (term != ONE)
    inner = terms_of(rest[0]) if len(rest) == 1 else {product_of(rest): Fraction(1)}
    return _scaled(inner, coefficient)


def evident_sign(formula: Formula) -> int:
    """1 or -1 if every term has that sign; 0 if they differ or there are none."""
    signs = {1 if coefficient > 0 else -1 for coefficient in terms_of(formula).values()}
    return signs.pop() if len(signs) == 1 else 0


@lru_cache(maxsize=4096)
def collected(formula: Formula) -> Formula:
    """Positive terms first, and over one denominator if they all have the same."""
    terms = sorted(terms_of(formula).items(), key=lambda item: item[1] < 0)
    denominators = {coefficient.denominator for _, coefficient in terms}
    if len(terms) > 1 and len(denominators) == 1 and (common := denominators.pop()) > 1:
        return sum_of(_term(term, size * common) for term, size in terms) / common
    return sum_of(_term(term, size) for term, size in terms)


def _term(term: Formula, coefficient: Fraction) -> Formula:
    factors = term.factors if isinstance(term, Product) else (term,)
    size = product_of((number(abs(coefficient.numerator)), *factors))
    if coefficient.denominator > 1:
        size /= coefficient.denominator
    return -size if coefficient < 0 else size
