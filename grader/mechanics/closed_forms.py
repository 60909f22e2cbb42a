"""Roots in closed form, and the one among them that is at a place found with numbers."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import gcd

from grader.errors import InputError
from grader.expressions.evaluation import Values
from grader.expressions.tree import Formula, Symbol
from grader.mechanics.algebra.calculus import at, waves_in
from grader.mechanics.algebra.conversion import rationalised, reduced, root_of, square_root
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.curves import CurvePiece, Station
from grader.mechanics.layout import Layout

_SAME_ROOT = 1e-5


class NoFormulaError(InputError):
    """The quantity has a value for any numbers, but no one formula."""


@dataclass(frozen=True)
class Root:
    """A spot's x in symbols; not `exact` if it rests on a share found numerically."""

    x: Ratio
    exact: bool = True

    def formula(self, layout: Layout, ratio: Ratio) -> Formula:
        return layout.present(ratio) if self.exact else layout.present.rounded(ratio)


def root_at(spot: Station, vanishing: CurvePiece, values: Values) -> Root:
    """The x of a spot that is an end of its segment or a root of `vanishing`."""
    member, field = spot.piece.member, vanishing.function.field
    length = member.end - member.start
    if spot.point:
        return Root(member.start + length * spot.share)
    simple = member.start + length * spot.share.limit_denominator(24)
    for candidate in _candidates(vanishing.function, simple):
        with suppress(ArithmeticError):
            miss = field.value(candidate, values) - spot.x(values)
            if abs(miss) <= _SAME_ROOT * field.value(length, values):
                return Root(candidate)
    return Root(member.start + length * spot.share.limit_denominator(10**12), exact=False)


def _candidates(function: Ratio, simple: Ratio) -> Iterator[Ratio]:
    if function.field.is_zero(at(function, simple)):
        yield simple
    if not waves_in(function):
        yield from roots(function, "x")


def roots(function: Ratio, name: str, *, of_powers: bool = False) -> Iterator[Ratio]:
    """From each linear or quadratic factor; some may not be real.

    With `of_powers`, also the positive root from a factor that is such in a power of the symbol.
    """
    field = function.field
    [index] = field.generator(Symbol(name)).generators()
    for number in field.factored(reduced(function).top)[1]:
        by_power = Ratio(field, field.factors[number]).by_powers([index])
        step = (gcd(*(power for (power,) in by_power)) or 1) if of_powers else 1
        c, b, a = (by_power.get((step * power,), field.zero) for power in range(3))
        found = []
        if max(by_power) == (step,):
            found = [-c / b]
        elif max(by_power) == (2 * step,) and field.obvious_sign(b * b - a * c * 4) != -1:
            root = square_root(b * b - a * c * 4)
            found = [(root * sign - b) * a.reciprocal() * Fraction(1, 2) for sign in (1, -1)]
        for candidate in found:
            if step == 1 or field.obvious_sign(candidate) not in (0, -1):
                yield candidate if step == 1 else root_of(rationalised(candidate), step)
