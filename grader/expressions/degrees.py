"""Dimensional analysis of formulas, also where the symbols' units are not declared.

A formula's degree is its dimension as one number: each symbol has a weight, and the weights of a
product add. Where units are unknown, the weights are as unrelated as the known equations allow.
"""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise

from grader.expressions.dimensions import Dimension, Exponent
from grader.expressions.evaluation import UndefinedError, evaluate
from grader.expressions.region import Region
from grader.expressions.tree import (
    ONE,
    ZERO,
    Call,
    Formula,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Singularity,
    Sum,
    Symbol,
    X,
    symbols_in,
    walk,
)

Weights = Mapping[str, Exponent]

_LENGTH = re.compile(r"[Llabdhx](?:_\w+|\d+)?")
_DIGIT_BITS = 256
_BASE: int = 2**_DIGIT_BITS
"""Each digit of a weight is the exponent of one independent dimension."""
_BASE_DIMENSIONS = len(Dimension().exponents)


class _MixedError(Exception):
    pass


def degree(formula: Formula, weights: Weights) -> Exponent | None:
    """None if the formula adds unlike things."""
    try:
        return _degree(formula, weights)
    except (_MixedError, UndefinedError):
        return None


def _degree(node: Formula, weights: Weights) -> Exponent:
    # Tests of type are several times quicker than `match`, and most answers pass here.
    if type(node) is Symbol:
        return weights.get(node.name, 0)
    if type(node) is Product:
        return sum(_degree(factor, weights) for factor in node.factors)
    if type(node) is Quotient:
        return _degree(node.numerator, weights) - _degree(node.denominator, weights)
    if type(node) is Negative:
        return _degree(node.operand, weights)
    if type(node) is Sum:
        found = {_degree(term, weights) for term in _terms(node)}
        if len(found) > 1:
            raise _MixedError
        return found.pop() if found else 0
    if type(node) is Power:
        return _raised(_degree(node.base, weights), node.exponent)
    if type(node) is Singularity:
        return _raised(_degree(node.argument, weights), node.exponent)
    if type(node) is Call:
        inner = _degree(node.argument, weights)
        if inner and node.function not in ("abs", "sqrt"):
            raise _MixedError
        return Fraction(inner, 2) if node.function == "sqrt" else inner
    return 0


def _terms(node: Sum) -> list[Formula]:
    """A written zero has any dimension."""
    operands = (term.operand if type(term) is Negative else term for term in node.terms)
    return [term for term in operands if type(term) is not Number or term.value]


def _raised(base: Exponent, exponent: Formula) -> Exponent:
    if type(exponent) is Number and exponent.value.denominator == 1:
        return base * exponent.value.numerator
    if base and symbols_in(exponent):
        raise _MixedError
    return base and base * evaluate(exponent, {})


def weights_for(region: Region, known: Mapping[str, Dimension], reference: Formula) -> Weights:
    """Weights that agree with the known dimensions, the conditions and the reference."""
    weights = {
        name: int(sum(12 * power * _BASE**place for place, power in enumerate(dimension.exponents)))
        for name, dimension in known.items()
    }
    unknown = [name for name in region.names if name not in known]
    weights |= {name: _BASE**place for place, name in enumerate(unknown, _BASE_DIMENSIONS)}
    for first, second in _like_pairs(region, reference):
        weights = _equating(first, second, weights)
    for first, second in pairwise(Symbol(name) for name in unknown if _LENGTH.fullmatch(name)):
        # The usual names of lengths are taken for lengths, unless the reference has them otherwise.
        joined = _equating(first, second, weights)
        weights = joined if degree(first, joined) else weights
    return weights


def _equating(first: Formula, second: Formula, weights: dict[str, int]) -> dict[str, int]:
    """One step of Gaussian elimination, on the digits of the weights."""
    gap = (degree(first / second, weights) or 0).numerator
    if not gap:
        return weights
    place = ((gap & -gap).bit_length() - 1) // _DIGIT_BITS
    pivot = _digit(gap, place)
    return {name: pivot * w - _digit(w, place) * gap for name, w in weights.items()}


def _digit(weight: int, place: int) -> int:
    """Digits may be negative."""
    half = _BASE // 2
    above = (weight + (1 << place * _DIGIT_BITS >> 1)) >> place * _DIGIT_BITS
    return (above + half) % _BASE - half


def _like_pairs(region: Region, reference: Formula) -> Iterator[tuple[Formula, Formula]]:
    """Pairs of formulas that have one dimension, the parts of a formula before the whole."""
    conditions = region.conditions
    pairs: list[tuple[Formula, Formula]] = [(Symbol(n), value) for n, value in conditions.define]
    pairs += [(inequality.smaller, inequality.larger) for inequality in conditions.assume]
    pairs += [(X, end) for end in region.interval or ()]
    for formula in (reference, *(side for pair in pairs for side in pair)):
        for node in reversed([*walk(formula)]):
            if type(node) is Sum:
                yield from pairwise(_terms(node))
            elif type(node) is Call and node.function not in ("abs", "sqrt"):
                yield node.argument, ONE
    yield from (pair for pair in pairs if ZERO not in pair)
