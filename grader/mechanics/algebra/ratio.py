"""Rational functions with a factored denominator, which cancel by trial division alone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from grader.errors import InputError
from grader.mechanics.algebra.factors import (
    Monomial,
    Polynomial,
    exact_quotient,
    grouped,
    reciprocal_term,
    times_term,
    variables,
)

if TYPE_CHECKING:
    from grader.mechanics.algebra.field import Field

MAX_TERM_PAIRS = 400_000
MAX_SIZE = 150_000
"""A polynomial's terms times the structure's symbols, with which the time for each step grows."""


class TooLongError(InputError):
    def __init__(self) -> None:
        super().__init__(
            "the formulas of this structure grow too long to work out. Give more of its lengths "
            "and stiffnesses as numbers, or as multiples of one symbol."
        )


class Ratio:
    """`top` over the field's factors numbered in `bottom`, each to its power.

    Single symbols of the denominator are negative powers in `top`.
    """

    __slots__ = ("_top", "bottom", "field")

    def __init__(
        self, field: Field, top: Polynomial, bottom: Mapping[int, int] | None = None
    ) -> None:
        if len(top) > 100 and len(top) * top.ring.ngens > MAX_SIZE:
            raise TooLongError
        self.field = field
        self._top = top
        self.bottom: Mapping[int, int] = bottom if bottom and top else {}

    @property
    def top(self) -> Polynomial:
        if self._top.ring is not self.field.ring:
            self._top = self.field.lifted(self._top)
        return self._top

    @property
    def size(self) -> int:
        return len(self._top) + len(self.bottom)

    def __bool__(self) -> bool:
        """False if it is zero as written. `Field.is_zero` also knows that sqrt(2)^2 is 2."""
        return bool(self._top)

    def __neg__(self) -> Ratio:
        return Ratio(self.field, -self.top, self.bottom)

    def __add__(self, other: Ratio | int) -> Ratio:
        other = self._coerced(other)
        if not self or not other:
            return self or other
        if not self.bottom and not other.bottom:
            return Ratio(self.field, self.top + other.top)
        common = Counter(self.bottom) | Counter(other.bottom)
        shared = {i: n for i, n in self.bottom.items() if other.bottom.get(i) == n}
        top, cancelled = self._cancel(self._over(common) + other._over(common), shared)
        return Ratio(self.field, top, common - cancelled)

    def __sub__(self, other: Ratio | int) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio | Fraction | int) -> Ratio:
        other = self._coerced(other)
        if not self._top or not other._top:
            return self.field.zero
        if not self.bottom and not other.bottom:
            return Ratio(self.field, _product(self.top, other.top))
        first, from_other = self._cancel(self.top, other.bottom)
        second, from_self = self._cancel(other.top, self.bottom)
        bottom = Counter(self.bottom) + Counter(other.bottom) - from_other - from_self
        return Ratio(self.field, _product(first, second), bottom)

    def __truediv__(self, other: Ratio | int) -> Ratio:
        return self * (Fraction(1, other) if isinstance(other, int) else other.reciprocal())

    def __pow__(self, exponent: int) -> Ratio:
        if self.size == 1 and exponent > 1:
            return Ratio(self.field, self.top**exponent)
        base = self if exponent >= 0 else self.reciprocal()
        result = base if exponent else self.field.one
        for _ in range(abs(exponent) - 1):
            result *= base
        return result

    def reciprocal(self) -> Ratio:
        if not self:
            raise ZeroDivisionError
        if self.size == 1:
            return Ratio(self.field, reciprocal_term(self.top))
        term, factors = self.field.factored(self.top)
        return Ratio(self.field, reciprocal_term(term) * self.denominator().top, factors)

    def numerator(self) -> Ratio:
        return Ratio(self.field, self.top)

    def denominator(self) -> Ratio:
        return Ratio(self.field, self.field.one._over(self.bottom))

    def constant(self) -> Fraction | None:
        """Its value, if it is a rational number."""
        if self.bottom or variables(self.top):
            return None
        return fraction(next(iter(self.top.values()), 0))

    def generators(self) -> set[int]:
        parts = (self.top, *(self.field.factors[index] for index in self.bottom))
        return {index for part in parts for index in variables(part)}

    def by_powers(self, indices: Sequence[int]) -> dict[Monomial, Ratio]:
        """The coefficient of each combination of powers that these generators have in `top`."""
        groups = grouped(self.top, indices)
        if not self.bottom:
            return {powers: Ratio(self.field, top) for powers, top in groups.items()}
        over = Ratio(self.field, self.field.ring.one, self.bottom)
        return {powers: Ratio(self.field, top) * over for powers, top in groups.items()}

    def mapped(self, change: Callable[[Ratio], Ratio]) -> Ratio:
        """The ratio after a change to its numerator and to each factor of its denominator."""
        result = change(self.numerator())
        for index, power in self.bottom.items():
            result *= change(Ratio(self.field, self.field.factors[index])) ** -power
        return result

    def _coerced(self, other: Ratio | Fraction | int) -> Ratio:
        return other if isinstance(other, Ratio) else self.field.number(other)

    def _over(self, bottom: Mapping[int, int]) -> Polynomial:
        """The numerator that goes with a larger denominator."""
        top = self.top
        for index, power in bottom.items():
            for _ in range(power - self.bottom.get(index, 0)):
                top = _product(top, self.field.factors[index])
        return top

    def _cancel(
        self, top: Polynomial, bottom: Mapping[int, int]
    ) -> tuple[Polynomial, Counter[int]]:
        cancelled = Counter[int]()
        for index, power in bottom.items():
            for _ in range(power):
                quotient = exact_quotient(top, self.field.factors[index])
                if quotient is None:
                    break
                top = quotient
                cancelled[index] += 1
        return top, cancelled


def _product(first: Polynomial, second: Polynomial) -> Polynomial:
    if len(first) * len(second) > MAX_TERM_PAIRS:
        raise TooLongError
    if len(second) == 1:
        return times_term(first, second)
    return times_term(second, first) if len(first) == 1 else first * second


def fraction(rational: Polynomial) -> Fraction:
    return Fraction(int(rational.numerator), int(rational.denominator))
