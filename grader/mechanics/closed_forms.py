"""Formulas for places that were found with numbers."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from grader.errors import InputError
from grader.expressions.evaluation import Values
from grader.expressions.tree import Formula
from grader.mechanics.algebra.calculus import at, waves_in
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.algebra.roots import roots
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
