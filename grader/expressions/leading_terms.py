"""The limit of a formula as one symbol vanishes or grows, from its leading term."""

from fractions import Fraction

from grader.expressions.evaluation import evaluate
from grader.expressions.tree import (
    ONE,
    ZERO,
    Call,
    Formula,
    Negative,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    product_of,
    sum_of,
    symbols_in,
)


def limit(formula: Formula, name: str, *, grows: bool) -> Formula:
    """Raises ArithmeticError if it has none, or if only cancelling terms would give it one."""
    order, coefficient = _leading(formula, name, Fraction(1 if grows else -1))
    if order > 0:
        raise ArithmeticError("no limit")
    return ZERO if order else coefficient


def _leading(formula: Formula, name: str, own: Fraction) -> tuple[Fraction, Formula]:
    """The power of a large number with which it grows, and the factor on that."""
    if name not in symbols_in(formula):
        return Fraction(0), formula
    match formula:
        case Symbol():
            return own, ONE
        case Negative(operand):
            order, factor = _leading(operand, name, own)
            return order, -factor
        case Sum(terms):
            found = [_leading(term, name, own) for term in terms]
            highest = max(order for order, _ in found)
            return highest, sum_of(factor for order, factor in found if order == highest)
        case Product(factors):
            found = [_leading(factor, name, own) for factor in factors]
            return sum((n for n, _ in found), Fraction(0)), product_of(f for _, f in found)
        case Quotient(numerator, denominator):
            (above, top), (below, bottom) = (
                _leading(f, name, own) for f in (numerator, denominator)
            )
            return above - below, top / bottom
        case Power(base, exponent) if not symbols_in(exponent):
            order, factor = _leading(base, name, own)
            return order * evaluate(exponent, {}), Power(factor, exponent)
        case Call("sqrt" | "abs" as function, argument):
            order, factor = _leading(argument, name, own)
            return order / (2 if function == "sqrt" else 1), Call(function, factor)
    raise ArithmeticError("no limit")
