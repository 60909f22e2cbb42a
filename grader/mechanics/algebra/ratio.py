"""Rational functions with a factored denominator, which cancel by trial division alone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd
from typing import TYPE_CHECKING

from grader.errors import InputError
from grader.mechanics.algebra.factors import (
    Monomial,
    Polynomial,
    exact_quotient,
    grouped,
    plus,
    product,
    variables,
)

if TYPE_CHECKING:
    from grader.mechanics.algebra.field import Field

MAX_TERM_PAIRS = 400_000
MAX_SIZE = 150_000
"""A polynomial's terms times the structure's symbols, with which the time for each step grows."""


_NONE: Mapping[int, int] = {}


class TooLongError(InputError):
    def __init__(self) -> None:
        super().__init__(
            "the formulas of this structure grow too long to work out. Give more of its lengths "
            "and stiffnesses as numbers, or as multiples of one symbol."
        )


class Ratio:
    """`top` over the whole number `scale` and the field's factors numbered in `bottom`.

    Single symbols of the denominator are negative powers in `top`.
    """

    __slots__ = ("_top", "bottom", "field", "scale", "size")

    def __init__(
        self, field: Field, top: Polynomial, scale: int = 1, bottom: Mapping[int, int] = _NONE
    ) -> None:
        if len(top) > 100 and len(top) * field.width > MAX_SIZE:
            raise TooLongError
        if scale > 1 and (common := gcd(scale, *top.values())) > 1:
            top, scale = {m: size // common for m, size in top.items()}, scale // common
        self.field, self._top, self.scale = field, top, scale
        self.bottom = bottom if top else _NONE
        self.size = len(top) + len(self.bottom)

    @property
    def top(self) -> Polynomial:
        for monomial in self._top:
            if len(monomial) < self.field.width:
                self._top = self.field.lifted(self._top)
            break
        return self._top

    @property
    def terms(self) -> dict[Monomial, Fraction]:
        """The coefficients of its numerator."""
        return {monomial: Fraction(size, self.scale) for monomial, size in self.top.items()}

    def __bool__(self) -> bool:
        """False if it is zero as written. `Field.is_zero` also knows that sqrt(2)^2 is 2."""
        return bool(self._top)

    def __neg__(self) -> Ratio:
        field = self.field
        if self is field.one or self is field.minus_one:
            return field.minus_one if self is field.one else field.one
        return self._scaled(-1, 1)

    def __add__(self, other: Ratio, sign: int = 1) -> Ratio:
        if not other._top:
            return self
        if not self._top:
            return other if sign > 0 else -other
        shared = gcd(self.scale, other.scale)
        mine, theirs = other.scale // shared, sign * self.scale // shared
        if not self.bottom and not other.bottom:
            return Ratio(self.field, plus(self.top, other.top, mine, theirs), self.scale * mine)
        common = Counter(self.bottom) | Counter(other.bottom)
        alike = {i: n for i, n in self.bottom.items() if other.bottom.get(i) == n}
        top = plus(self._top_for(common), other._top_for(common), mine, theirs)
        top, cancelled = self._cancel(top, alike)
        return Ratio(self.field, top, self.scale * mine, common - cancelled)

    def __sub__(self, other: Ratio) -> Ratio:
        return self.__add__(other, -1)

    def __mul__(self, other: Ratio | Fraction | int) -> Ratio:
        field = self.field
        if not isinstance(other, Ratio):
            return self._scaled(other.numerator, other.denominator)
        if not self._top or not other._top:
            return field.zero
        # Most of the coefficients of equilibrium are 1 or -1.
        if other is field.one or self is field.one:
            return self if other is field.one else other
        if other is field.minus_one or self is field.minus_one:
            return -self if other is field.minus_one else -other
        scale = self.scale * other.scale
        if not self.bottom and not other.bottom:
            return Ratio(field, _product(self.top, other.top), scale)
        first, from_other = self._cancel(self.top, other.bottom)
        second, from_self = self._cancel(other.top, self.bottom)
        bottom = Counter(self.bottom) + Counter(other.bottom) - from_other - from_self
        return Ratio(field, _product(first, second), scale, bottom)

    def __truediv__(self, other: Ratio | int) -> Ratio:
        return self._scaled(1, other) if isinstance(other, int) else self * other.reciprocal()

    def __pow__(self, exponent: int) -> Ratio:
        if self.size == 1 and exponent > 1:
            [(monomial, size)] = self._top.items()
            top = {tuple([power * exponent for power in monomial]): size**exponent}
            return Ratio(self.field, top, self.scale**exponent)
        base = self if exponent >= 0 else self.reciprocal()
        result = base if exponent else self.field.one
        for _ in range(abs(exponent) - 1):
            result *= base
        return result

    def reciprocal(self) -> Ratio:
        if not self:
            raise ZeroDivisionError
        if self is self.field.one or self is self.field.minus_one:
            return self
        term, factors = self.field.factored(self.top) if len(self._top) > 1 else (self.top, _NONE)
        [(monomial, size)] = term.items()
        top = {tuple([-power for power in monomial]): self.scale if size > 0 else -self.scale}
        if self.bottom:
            top = product(top, self.denominator().top)
        return Ratio(self.field, top, abs(size), factors)

    def numerator(self) -> Ratio:
        return Ratio(self.field, self._top, self.scale)

    def denominator(self) -> Ratio:
        return Ratio(self.field, self.field.one._top_for(self.bottom))

    def with_top(self, top: Polynomial, scale: int = 1) -> Ratio:
        """Another numerator over this one's denominator, times `scale`."""
        return Ratio(self.field, top, self.scale * scale).over(self.bottom)

    def over(self, bottom: Mapping[int, int]) -> Ratio:
        return self * Ratio(self.field, self.field.one.top, 1, bottom) if bottom else self

    def constant(self) -> Fraction | None:
        """Its value, if it is a rational number."""
        if self.bottom or variables(self._top):
            return None
        return Fraction(sum(self._top.values()), self.scale)

    def generators(self) -> set[int]:
        if not self.bottom:
            return set(variables(self._top))
        parts = (self._top, *(self.field.factors[index] for index in self.bottom))
        return {index for part in parts for index in variables(part)}

    def by_powers(self, indices: Sequence[int]) -> dict[Monomial, Ratio]:
        """The coefficient of each combination of powers that these generators have in `top`."""
        return {powers: self.with_top(top) for powers, top in grouped(self.top, indices).items()}

    def _scaled(self, times: int, over: int) -> Ratio:
        """`over` is positive."""
        if times == over or not times or not self._top:
            return self if times else self.field.zero
        top = {monomial: size * times for monomial, size in self._top.items()}
        return Ratio(self.field, top, self.scale * over, self.bottom)

    def _top_for(self, bottom: Mapping[int, int]) -> Polynomial:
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
    return product(first, second)
