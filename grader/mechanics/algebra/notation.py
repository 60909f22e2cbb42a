"""Sums and products arranged as a textbook writes them."""

from collections.abc import Iterable

from grader.expressions.tree import (
    ONE,
    ZERO,
    Formula,
    Negative,
    Product,
    Sum,
    Symbol,
    product_of,
    sum_of,
)


def factors_of(formula: Formula) -> tuple[Formula, ...]:
    return formula.factors if isinstance(formula, Product) else (formula,)


def bracketed(formula: Formula, *, always: bool = False) -> Formula:
    """As a sum of one term, which is printed in brackets wherever it is a factor."""
    is_bare = isinstance(formula, Sum) or (isinstance(formula, Symbol) and not always)
    return formula if is_bare else Sum((formula,))


def flat_terms(terms: Iterable[Formula]) -> list[Formula]:
    return [part for term in terms for part in (term.terms if isinstance(term, Sum) else (term,))]


def flat_sum(terms: Iterable[Formula]) -> Formula:
    return sum_of(flat_terms(terms))


def positive_first(terms: list[Formula]) -> Formula:
    first = next((i for i, term in enumerate(terms) if not isinstance(term, Negative)), 0)
    return flat_sum([*terms[first : first + 1], *terms[:first], *terms[first + 1 :]])


def quotient(over: list[Formula], under: list[Formula]) -> Formula:
    top = product_of([factor for part in over for factor in factors_of(part)])
    bottom = product_of([factor for part in under for factor in factors_of(part)])
    return top if bottom == ONE else top / bottom


def signed(formula: Formula, sign: int) -> Formula:
    """A formula, or its opposite with as few minus signs as may be."""
    if sign > 0 or formula == ZERO:
        return formula
    if isinstance(formula, Sum) and any(isinstance(term, Negative) for term in formula.terms):
        return positive_first(flat_terms(-term for term in formula.terms))
    return -formula
