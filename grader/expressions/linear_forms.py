"""A formula as a sum of unknowns times numbers, once its other symbols have values."""

from collections.abc import Collection, Iterable, Mapping

from grader.expressions.evaluation import float_function
from grader.expressions.tree import (
    Formula,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    symbols_in,
)

CONSTANT = ""
LinearForm = dict[str, float]
"""Each unknown's coefficient, and under `CONSTANT` the rest. Zeros are left out."""

_ONE = {CONSTANT: 1.0}
_CANCELLED = 1e-11
_Value = float | tuple[LinearForm, LinearForm]
"""A number, or a numerator and a denominator."""


class NotLinearError(ArithmeticError):
    """The unknowns are multiplied together, or stand within a power or a function."""


def combined(terms: Iterable[tuple[float, Mapping[str, float]]]) -> LinearForm:
    """A sum of multiples. Coefficients that cancel but for rounding are left out."""
    sums: LinearForm = {}
    sizes: LinearForm = {}
    for factor, form in terms:
        for name, coefficient in form.items():
            sums[name] = sums.get(name, 0.0) + factor * coefficient
            sizes[name] = sizes.get(name, 0.0) + abs(factor * coefficient)
    return {name: total for name, total in sums.items() if abs(total) > _CANCELLED * sizes[name]}


def value_at(form: Mapping[str, float], unknowns: Mapping[str, float]) -> float:
    return sum([size * unknowns[name] if name else size for name, size in form.items()])


def linear_form(
    formula: Formula,
    values: Mapping[str, float],
    unknowns: Collection[str],
    *,
    is_zero: bool = False,
) -> LinearForm:
    """With `is_zero` the formula is an equation's difference, so any denominator can be dropped.

    Raises ArithmeticError, or ValueError for a root of a negative number.
    """
    top, bottom = _as_quotient(_value(formula, values, unknowns))
    if bottom.keys() == _ONE.keys():
        return combined([(1 / bottom[CONSTANT], top)])
    if not is_zero or not bottom:
        raise NotLinearError
    return top


def _as_quotient(value: _Value) -> tuple[LinearForm, LinearForm]:
    return value if isinstance(value, tuple) else ({CONSTANT: value} if value else {}, _ONE)


def _value(node: Formula, values: Mapping[str, float], unknowns: Collection[str]) -> _Value:
    if isinstance(node, Symbol):
        return ({node.name: 1.0}, _ONE) if node.name in unknowns else values[node.name]
    if type(node) is Number:
        return float(node.value)
    if type(node) is Product:
        total: _Value = 1.0
        for factor in node.factors:
            total = _times(total, _value(factor, values, unknowns))
        return total
    if type(node) is Quotient:
        below = _reciprocal(_value(node.denominator, values, unknowns))
        return _times(_value(node.numerator, values, unknowns), below)
    if type(node) is Negative:
        return _times(-1.0, _value(node.operand, values, unknowns))
    if type(node) is Sum:
        total = 0.0
        for term in node.terms:
            total = _plus(total, _value(term, values, unknowns))
        return total
    if (
        type(node) is Power
        and type(node.exponent) is Number
        and node.exponent.value.denominator == 1
    ):
        base = _value(node.base, values, unknowns)
        if not isinstance(base, tuple):
            return base ** int(node.exponent.value)
    if not symbols_in(node).isdisjoint(unknowns):
        raise NotLinearError
    return float_function(node)(values)


def _reciprocal(value: _Value) -> _Value:
    if isinstance(value, tuple) and not value[0]:
        raise ZeroDivisionError
    return (value[1], value[0]) if isinstance(value, tuple) else 1 / value


def _times(first: _Value, second: _Value) -> _Value:
    if not isinstance(first, tuple) and not isinstance(second, tuple):
        return first * second
    (a, b), (c, d) = _as_quotient(first), _as_quotient(second)
    return _product(a, c), _product(b, d)


def _plus(first: _Value, second: _Value) -> _Value:
    if not isinstance(first, tuple) and not isinstance(second, tuple):
        total = first + second
        return 0.0 if abs(total) < _CANCELLED * abs(first) else total
    (a, b), (c, d) = _as_quotient(first), _as_quotient(second)
    if b == d:
        return combined([(1, a), (1, c)]), b
    return combined([(1, _product(a, d)), (1, _product(c, b))]), _product(b, d)


def _product(first: LinearForm, second: LinearForm) -> LinearForm:
    if first.keys() - _ONE.keys():
        first, second = second, first
    if first.keys() - _ONE.keys():
        raise NotLinearError
    factor = first.get(CONSTANT)
    return {name: factor * size for name, size in second.items()} if factor else {}
