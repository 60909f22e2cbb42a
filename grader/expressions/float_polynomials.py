"""Ratios of polynomials with float coefficients, for comparing formulas term by term.

A monomial is one integer that packs an exponent for each variable. So monomials multiply by
adding, sort as integers, and may have negative or fractional exponents.
"""

import math
from collections.abc import Iterator

from grader.expressions.reading.limits import too_large
from grader.expressions.records import record

MAX_PRODUCTS = 20_000
ROUNDING = 1e-11
"""The remainder of two coefficients that cancel is below this share of either."""
STEPS = 720
"""An exponent of 1, in the steps by which exponents are packed."""
_FIELD = 2**64

Polynomial = dict[int, float]


@record
class FloatRatio:
    """Each factor of the denominator has several terms, of which the leading one is 1."""

    numerator: Polynomial
    factors: tuple[Polynomial, ...] = ()


def variable(index: int, steps: int = STEPS) -> int:
    return steps * int(_FIELD**index)


def exponents(monomial: int) -> Iterator[int]:
    """The steps of each variable in turn."""
    while monomial:
        steps = (monomial + _FIELD // 2) % _FIELD - _FIELD // 2
        yield steps
        monomial = (monomial - steps) // _FIELD


def are_close(found: Polynomial, wanted: Polynomial, tolerance: float = 0) -> bool:
    """The same terms, with each coefficient within the tolerance of the wanted one."""
    return found.keys() == wanted.keys() and all(
        abs(found[monomial] - size) <= (tolerance + ROUNDING) * abs(size)
        for monomial, size in wanted.items()
    )


def scaled(polynomial: Polynomial, factor: float, shift: int = 0) -> Polynomial:
    return {monomial + shift: size * factor for monomial, size in polynomial.items()}


def _add_to(total: Polynomial, more: Polynomial, factor: float = 1, shift: int = 0) -> None:
    for monomial, size in more.items():
        size *= factor
        if not size or not math.isfinite(size):
            raise OverflowError("a coefficient is beyond the range of floats")
        result = total.get(monomial + shift, 0) + size
        if abs(result) > ROUNDING * abs(size):
            total[monomial + shift] = result
        else:
            del total[monomial + shift]


class FloatAlgebra:
    """The operations on ratios. It counts its work, and refuses before passing the limit."""

    def __init__(self) -> None:
        self.products = 0

    def _spend(self, products: int) -> None:
        self.products += products
        if self.products > MAX_PRODUCTS:
            raise too_large("too many terms once it is multiplied out")

    def multiplied_out(self, first: Polynomial, *others: Polynomial) -> Polynomial:
        for other in others:
            self._spend(len(first) * len(other))
            total: Polynomial = {}
            for monomial, size in other.items():
                _add_to(total, first, size, monomial)
            first = total
        return first

    def product(self, ratios: list[FloatRatio]) -> FloatRatio:
        numerator = self.multiplied_out({0: 1.0}, *[ratio.numerator for ratio in ratios])
        return FloatRatio(numerator, tuple(factor for ratio in ratios for factor in ratio.factors))

    def sum(self, ratios: list[FloatRatio]) -> FloatRatio:
        common: list[Polynomial] = []
        for ratio in ratios:
            common += self._without(ratio.factors, tuple(common))
        total: Polynomial = {}
        for ratio in ratios:
            missing = self._without(tuple(common), ratio.factors)
            _add_to(total, self.multiplied_out(ratio.numerator, *missing))
        return FloatRatio(total, tuple(common))

    def _without(
        self, factors: tuple[Polynomial, ...], taken: tuple[Polynomial, ...]
    ) -> list[Polynomial]:
        self._spend(len(factors) * len(taken))
        left = list(factors)
        for divisor in taken:
            if same := next((factor for factor in left if are_close(factor, divisor)), None):
                left.remove(same)
        return left

    def reciprocal(self, ratio: FloatRatio) -> FloatRatio:
        ratio = self.reduced(ratio)
        if not ratio.numerator:
            raise ZeroDivisionError
        lead = max(ratio.numerator)
        size = 1 / ratio.numerator[lead]
        numerator = self.multiplied_out({-lead: size}, *ratio.factors)
        if len(ratio.numerator) == 1:
            return FloatRatio(numerator)
        return FloatRatio(numerator, (scaled(ratio.numerator, size, -lead),))

    def reduced(self, ratio: FloatRatio) -> FloatRatio:
        """Without the factors of the denominator that divide the numerator."""
        numerator, kept = ratio.numerator, []
        for factor in ratio.factors:
            quotient = self._quotient(numerator, factor)
            if quotient is None:
                kept.append(factor)
            else:
                numerator = quotient
        return FloatRatio(numerator, tuple(kept))

    def _quotient(self, dividend: Polynomial, factor: Polynomial) -> Polynomial | None:
        rest, quotient = dict(dividend), Polynomial()
        lowest = min(dividend, default=0) - min(factor)
        while rest:
            lead = max(rest)
            # With negative exponents allowed, a division that does not come out need never end.
            if lead < lowest or len(quotient) > len(dividend) + 10:
                return None
            self._spend(len(factor))
            quotient[lead] = rest[lead]
            _add_to(rest, factor, -rest[lead], lead)
        return quotient
