"""Formulas for places that were found with numbers, and for the values there."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from grader.errors import InputError
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.algebra.calculus import at, waves_in
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.algebra.roots import roots
from grader.mechanics.curves import CurvePiece, Station
from grader.mechanics.layout import Layout

CHECK_POINTS = 48
_SAME_ROOT = 1e-5
_SAME_VALUE = 3e-5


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
        try:
            miss = field.value(candidate, values) - spot.x(values)
        except ArithmeticError:
            continue
        if abs(miss) <= _SAME_ROOT * field.value(length, values):
            return Root(candidate)
    return Root(member.start + length * spot.share.limit_denominator(10**12), exact=False)


def _candidates(function: Ratio, simple: Ratio) -> Iterator[Ratio]:
    field = function.field
    if field.is_zero(at(function, simple)):
        yield simple
    if not waves_in(function):
        yield from roots(function, "x")


def general_formula(
    layout: Layout,
    key: str,
    near: Callable[[Values], Formula],
    value: Callable[[Values], Fraction],
    pieces: Sequence[CurvePiece],
    values: Values | None = None,
) -> Formula:
    """The formula found near one point, once it has been borne out at many others.

    With `values`, the formula need only hold where those symbols have those values.
    """
    field = layout.field
    settled = field.symbols() <= set(values or ()) or _only_scaled(pieces)
    points = field.points(1 if settled else CHECK_POINTS, values)
    formula = near(points[0])
    for point in points:
        expected = value(point)
        try:
            agrees = abs(evaluate(formula, point) - expected) <= _SAME_VALUE * abs(expected)
        except ArithmeticError:
            agrees = False
        if not agrees:
            raise NoFormulaError(
                f"'{key}' has no one formula: where it occurs depends on the sizes of the "
                "symbols. Narrow them with 'assume', give them as multiples of one another, or "
                "ask for it with numbers only."
            )
    return formula


def _only_scaled(pieces: Sequence[CurvePiece]) -> bool:
    """Whether the symbols only stretch the curve by a positive factor, and so move nothing."""
    field = pieces[0].function.field
    used = sorted(set().union(*(piece.local.generators() for piece in pieces)))
    symbolic = [index for index in used if symbols_in(field.generators[index]) - {"x"}]
    scales = {powers for piece in pieces for powers in piece.local.by_powers(symbolic)}
    return (
        len(scales) <= 1
        and not any(piece.local.bottom for piece in pieces)
        and all(field.obvious_sign(field.numbered(index)) == 1 for index in symbolic)
    )
