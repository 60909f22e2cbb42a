"""A formula in a few variables, multiplied out to terms whose coefficients are numbers."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from grader.expressions.evaluation import float_function
from grader.expressions.printer import decimal_text
from grader.expressions.tree import (
    Call,
    Formula,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    X,
    product_of,
    sum_of,
    symbols_in,
)

_MOST_TERMS, _HIGHEST_POWER = 200, 24
_CANCELLED = 1e-11
_ROUNDING = 1e-9


class Monomial(NamedTuple):
    powers: tuple[str, ...] = ()
    """Each variable as often as its power, in order."""
    wave: str = ""
    """sin or cos, of `frequency` times x."""
    frequency: float = 0


class Coefficient(NamedTuple):
    net: float
    gross: float
    """The sum of the magnitudes that were added up, on which any rounding acts."""


Terms = dict[Monomial, Coefficient]
_CONSTANT = Monomial()


class NoTermsError(ArithmeticError):
    """It is no polynomial, with or without one sine or cosine of x in each term."""


def terms_of(formula: Formula, values: Mapping[str, float], *, all_met: bool = False) -> Terms:
    """Every symbol without a value is a variable. Raises ArithmeticError.

    With `all_met`, terms that have cancelled are kept too.
    """
    try:
        terms = _expanded(formula, values)
    except (ValueError, TypeError):
        raise NoTermsError from None
    if not all(math.isfinite(size.gross) for size in terms.values()):
        raise OverflowError
    return terms if all_met else _remaining(terms)


def _remaining(terms: Terms) -> Terms:
    return {m: size for m, size in terms.items() if abs(size.net) > _CANCELLED * size.gross}


def _expanded(node: Formula, values: Mapping[str, float]) -> Terms:
    if symbols_in(node) <= values.keys():
        return _constant(float_function(node)(values))
    match node:
        case Symbol(name):
            return {Monomial((name,)): Coefficient(1, 1)}
        case Negative(operand):
            return _times(_constant(-1), _expanded(operand, values))
        case Sum(terms):
            return _added([pair for term in terms for pair in _expanded(term, values).items()])
        case Product(factors):
            return reduce(_times, (_expanded(factor, values) for factor in factors))
        case Quotient(numerator, denominator) if symbols_in(denominator) <= values.keys():
            below = float_function(denominator)(values)
            return _times(_constant(1 / below), _expanded(numerator, values))
        case Power(base, Number(power)) if power.denominator == 1 and power <= _HIGHEST_POWER:
            return reduce(_times, [_expanded(base, values)] * int(power), _constant(1))
        case Call("sin" | "cos" as wave, argument):
            return _wave(wave, terms_of(argument, values))
    raise NoTermsError


def _constant(value: float) -> Terms:
    return {_CONSTANT: Coefficient(value, abs(value))}


def _added(pairs: Sequence[tuple[Monomial, Coefficient]]) -> Terms:
    total: Terms = {}
    for monomial, (net, gross) in pairs:
        before = total.get(monomial, Coefficient(0, 0))
        total[monomial] = Coefficient(before.net + net, before.gross + gross)
    if len(total) > _MOST_TERMS:
        raise NoTermsError
    return total


def _times(first: Terms, second: Terms) -> Terms:
    pairs = []
    for one, a in first.items():
        for other, b in second.items():
            if one.wave and other.wave:
                raise NoTermsError
            powers = tuple(sorted(one.powers + other.powers))
            monomial = (one if one.wave else other)._replace(powers=powers)
            pairs.append((monomial, Coefficient(a.net * b.net, a.gross * b.gross)))
    return _added(pairs)


def _wave(wave: str, angle: Terms) -> Terms:
    rate = Monomial(("x",))
    if not {rate} <= angle.keys() <= {rate, _CONSTANT}:
        raise NoTermsError
    frequency, phase = angle[rate].net, angle[_CONSTANT].net if _CONSTANT in angle else 0
    phase += math.pi / 2 * (wave == "cos")
    sizes = {"sin": math.cos(phase) * math.copysign(1, frequency), "cos": math.sin(phase)}
    rounded = float(f"{abs(frequency):.11g}")
    return {Monomial((), name, rounded): Coefficient(size, 1) for name, size in sizes.items()}


def terms_agree(found: Terms, wanted: Terms, tolerance: float, reach: Mapping[str, float]) -> bool:
    """Whether each coefficient is the wanted one, within the tolerance.

    Where the found one is what is left of larger ones, as after multiplying out (x - 2.4)^3, the
    tolerance is of those. But it never counts for more than the largest wanted term does with the
    variables at their `reach`, so nothing is gained by adding a number and taking it away again.
    """

    def extent(monomial: Monomial) -> float:
        return math.prod(reach[name] for name in monomial.powers)

    def snapped(monomial: Monomial) -> Monomial:
        near = (m.frequency for m in wanted if m.wave and _is_near(monomial.frequency, m.frequency))
        return monomial._replace(frequency=next(near, monomial.frequency))

    def _is_near(frequency: float, right: float) -> bool:
        return abs(frequency - right) <= (tolerance + _ROUNDING) * right

    wanted = _remaining(wanted)
    found = _added([(snapped(monomial), size) for monomial, size in found.items()])
    largest = max((abs(size.net) * extent(m) for m, size in wanted.items()), default=math.inf)
    for monomial in found.keys() | wanted.keys():
        net, gross = found.get(monomial, (0, 0))
        right = wanted[monomial].net if monomial in wanted else 0
        net *= abs(net) > _CANCELLED * gross
        cancelled = min(gross, largest / extent(monomial)) if gross > abs(net) else 0
        if abs(net - right) > (tolerance + _ROUNDING) * max(abs(right), cancelled):
            return False
    return True


def formula_from(terms: Terms, figures: int) -> Formula:
    """In rising powers, with waves last."""

    def decimal(value: float) -> Formula:
        text = decimal_text(abs(value), figures)
        return Number(Fraction(text), None if text.isdigit() else text)

    written = []
    for monomial in sorted(terms, key=lambda m: (m.wave, m.frequency, len(m.powers), m.powers)):
        counts = {name: monomial.powers.count(name) for name in monomial.powers}
        factors = [Symbol(name) if n == 1 else Symbol(name) ** n for name, n in counts.items()]
        if monomial.wave:
            factors.append(Call(monomial.wave, decimal(monomial.frequency) * X))
        term = product_of([decimal(terms[monomial].net), *factors])
        written.append(term if terms[monomial].net > 0 else -term)
    return sum_of(written)
