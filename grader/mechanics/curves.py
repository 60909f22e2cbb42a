"""A function of x along some segments, and its extremes and changes of sign at given values."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise
from operator import mul
from typing import Any

from msgspec import Struct
from numpy import array, vectorize
from numpy.linalg import eigvals
from numpy.polynomial import Chebyshev

from grader.errors import InputError
from grader.expressions.evaluation import (
    FloatFunction,
    RatioFunction,
    Values,
    evaluate,
    float_function,
    ratio_function,
)
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.algebra.calculus import at, derivative, waves_in
from grader.mechanics.algebra.factors import grouped, primitive, product
from grader.mechanics.algebra.field import X_INDEX, floats
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.members import Member
from grader.mechanics.model import Segment

# Two values closer than this share of a curve's size are one value.
_TIE = 1e-10
# A root closer than this share of a segment to its end is at that end.
_AT_END = 1e-7
_ZERO, _ONE = Fraction(0), Fraction(1)
_SCAN = tuple(step / 8 for step in range(9))


@dataclass(frozen=True, eq=False)
class CurvePiece:
    """The function over one segment."""

    member: Member
    function: Ratio

    @cached_property
    def local(self) -> Ratio:
        """With x running from 0 to 1, which keeps floats accurate far along a beam."""
        start, end = self.member.start, self.member.end
        return at(self.function, start + (end - start) * start.field.x)

    @cached_property
    def local_formula(self) -> Formula:
        return self.local.field.formula(self.local)

    @cached_property
    def local_float(self) -> FloatFunction:
        return float_function(self.local_formula)

    @cached_property
    def ends(self) -> tuple[Formula, Formula]:
        field = self.function.field
        return field.formula(self.member.start), field.formula(self.member.end)

    @cached_property
    def end_values(self) -> list[RatioFunction]:
        """Far shorter than the function, and most values that are asked for are at an end."""
        field = self.function.field
        ends = (field.formula(at(self.local, share)) for share in (field.zero, field.one))
        return list(map(ratio_function, ends))

    @cached_property
    def local_ratio(self) -> RatioFunction:
        return ratio_function(self.local_formula)

    @cached_property
    def symbols(self) -> set[str]:
        return symbols_in(self.local_formula)

    @cached_property
    def rate(self) -> CurvePiece:
        return CurvePiece(self.member, derivative(self.function))

    @cached_property
    def _coefficients(self) -> dict[int, Formula] | None:
        if waves_in(self.local):
            return None
        by_power = self.local.by_powers([X_INDEX])
        return {power: ratio.field.formula(ratio) for (power,), ratio in by_power.items()}

    @cached_property
    def separated(self) -> tuple[Formula, dict[int, Fraction]] | None:
        """A size in symbols and each power's multiple of it, if symbols only scale the piece."""
        local = self.local
        if not local or waves_in(local):
            return None
        sizes, multiples = [], {}
        for (power,), coefficient in grouped(local.top, [X_INDEX]).items():
            term, rest = primitive(coefficient)
            [(monomial, multiple)] = term.items()
            sizes.append(product(rest, {monomial: 1}))
            multiples[power] = Fraction(multiple, local.scale)
        if any(size != sizes[0] for size in sizes):
            return None
        return local.field.formula(Ratio(local.field, sizes[0], 1, local.bottom)), multiples

    @property
    def is_straight(self) -> bool:
        return self._coefficients is not None and max(self._coefficients, default=0) <= 1

    @cached_property
    def _float_coefficients(self) -> list[FloatFunction]:
        return list(map(float_function, (self._coefficients or {}).values()))

    @cached_property
    def _exact_sizes(self) -> dict[int, RatioFunction]:
        """By power; or, under 0, the one size of a separated piece."""
        sizes = {0: self.separated[0]} if self.separated else self._coefficients or {}
        return {power: ratio_function(size) for power, size in sizes.items()}

    @cached_property
    def _scanned_powers(self) -> list[list[float]]:
        return [[share**power for power in self._coefficients or ()] for share in _SCAN]

    def estimate_largest(self, point: Mapping[str, float]) -> float:
        """The largest magnitude to within a few percent, quickly enough to screen draws."""
        if self._coefficients is None:
            return max(abs(self.local_float({**point, "x": share})) for share in _SCAN)
        sizes = [function(point) for function in self._float_coefficients]
        return max([abs(sum(map(mul, sizes, powers))) for powers in self._scanned_powers])

    def floats_at(self, shares: tuple[float, ...], point: Mapping[str, float]) -> list[float]:
        if self._coefficients is None:
            return [self.local_float({**point, "x": share}) for share in shares]
        sizes = [function(point) for function in self._float_coefficients]
        return list(_powers(shares, tuple(self._coefficients)).dot(sizes).tolist())

    def shape(self, values: Values, *, to_scale: bool = True) -> _Shape:
        """If not `to_scale`, curves that differ only in size share one search for their roots."""
        if self.separated:
            times, over = _signed_ratio(self._exact_sizes[0], values)
            exact = {n: multiple.as_integer_ratio() for n, multiple in self.separated[1].items()}
        elif self._coefficients is None:
            return _wave_shape(self.local_float, floats(values))
        else:
            times = over = 1
            sizes = self._exact_sizes.items()
            exact = {n: ratio for n, c in sizes if (ratio := _signed_ratio(c, values))[0]}
        degree = max(exact, default=0) if times else 0
        if exact and times and not to_scale:
            top, bottom = exact[degree]
            times, over = bottom if times > 0 else -bottom, abs(top)
        terms = [exact.get(power, (0, 1)) for power in range(degree + 1)]
        return _polynomial_shape(tuple([top * times / (bottom * over) for top, bottom in terms]))


def _signed_ratio(size: RatioFunction, values: Values) -> tuple[int, int]:
    """Its sign is above the line. A quotient of whole numbers needs no cancelling to be rounded."""
    top, bottom = size(values)
    return (top, bottom) if bottom > 0 else (-top, -bottom)


@lru_cache(maxsize=256)
def _powers(shares: tuple[float, ...], powers: tuple[int, ...]) -> Any:
    return array([[share**power for power in powers] for share in shares])


@lru_cache(maxsize=1024)
def _polynomial_shape(coefficients: tuple[float, ...]) -> _Shape:
    *lower, leading = coefficients
    falling = coefficients[::-1]

    def horner(share: float) -> float:
        total = 0.0
        for coefficient in falling:
            total = total * share + coefficient
        return total

    # Past a quadratic, the roots are the companion matrix's eigenvalues. `polyroots` is slower.
    roots = [-coefficient / leading for coefficient in lower]
    while roots and not roots[0]:  # A root at the segment's start cuts nothing.
        del roots[0]
    if len(roots) == 2:
        half = roots[1] / 2
        larger = half + (-1 if half < 0 else 1) * (half * half + roots[0]) ** 0.5
        roots = [larger, -roots[0] / larger]
    elif len(roots) > 2:
        others = range(len(roots) - 1)
        companion = [[*(float(k == n - 1) for k in others), c] for n, c in enumerate(roots)]
        roots = eigvals(array(companion)).tolist()
    return _Shape(horner, roots, sum(map(abs, coefficients)))


@dataclass(frozen=True)
class _Shape:
    """A piece in floats, with estimates of its roots."""

    function: Callable[[float], float]
    roots: Any
    size: float

    @cached_property
    def stretches(self) -> list[tuple[float, float, int]]:
        """From 0 to 1, the stretches over which the sign stays the same; none, if it is zero."""
        cuts = sorted({0.0, 1.0, *(float(r.real) for r in self.roots if 0 < r.real < 1)})
        middles = [(low + high) / 2 for low, high in pairwise(cuts) if high - low > _AT_END]
        heights = [(share, self.function(share)) for share in middles]
        signs = [(share, 1 if y > 0 else -1) for share, y in heights if abs(y) > 1e-13 * self.size]
        if not signs:
            return []
        changes = [(self._root(a, b, s), t) for (a, s), (b, t) in pairwise(signs) if s != t]
        starts = [(0.0, signs[0][1]), *changes, (1.0, 0)]
        return [(low, high, sign) for (low, sign), (high, _) in pairwise(starts)]

    def _root(self, low: float, high: float, sign_at_low: int) -> float:
        for _ in range(55):
            middle = (low + high) / 2
            low, high = (middle, high) if self.function(middle) * sign_at_low > 0 else (low, middle)
        return (low + high) / 2


def _wave_shape(formula: FloatFunction, values: dict[str, float]) -> _Shape:
    def function(share: float) -> float:
        return formula({**values, "x": share})

    for degree in (24, 64, 160, 400):
        series: Any = Chebyshev.interpolate(vectorize(function), degree, [0, 1])
        size = float(abs(series.coef).sum())
        if abs(series.coef[-4:]).sum() <= 1e-9 * size:
            return _Shape(function, series.trim(1e-13 * size).roots(), size)
    raise InputError("a load has too many waves within one segment to find its extremes.")


class Station(Struct, frozen=True):
    """A section of a piece, at this share of its length."""

    piece: CurvePiece
    share: Fraction

    def x(self, values: Values) -> Fraction:
        if self.share.denominator == 1:
            return evaluate(self.piece.ends[self.share.numerator], values)
        start, end = (evaluate(formula, values) for formula in self.piece.ends)
        return start + (end - start) * self.share

    def value(self, values: Values) -> Fraction:
        if self.share.denominator == 1:
            return Fraction(*self.piece.end_values[self.share.numerator](values))
        return Fraction(*self.piece.local_ratio({**values, "x": self.share}))

    @property
    def segment(self) -> Segment:
        return self.piece.member.segment

    @property
    def point(self) -> str | None:
        """The named point that it is at, if any."""
        segment, share = self.segment, self.share
        return (segment.start, segment.end)[share.numerator] if share.denominator == 1 else None


class Place(Struct, frozen=True):
    """One section, or a flat stretch from `start` to `end`."""

    start: Station
    end: Station | None = None


class Extreme(Struct, frozen=True):
    value: Fraction
    places: tuple[Place, ...]


_MEASURES: dict[str, Callable[[Fraction], Fraction]] = {
    "max": lambda value: value,
    "min": lambda value: -value,
    "largest": abs,
}


def critical_places(pieces: Sequence[CurvePiece], values: Values) -> Iterator[Place]:
    """In order: both ends of every segment, stationary points, and flat segments as a whole."""
    for piece in pieces:
        start, end = Station(piece, _ZERO), Station(piece, _ONE)
        if stretches := piece.rate.shape(values).stretches:
            inside = (Station(piece, Fraction(low)) for low, _, _ in stretches[1:])
            yield from map(Place, (start, *inside, end))
        else:
            yield Place(start, end)


def extreme(pieces: Sequence[CurvePiece], which: str, values: Values) -> Extreme:
    """`which` is max, min (both signed) or largest (a magnitude)."""
    measure = _MEASURES[which]
    candidates = [(place, place.start.value(values)) for place in critical_places(pieces, values)]
    best = max((value for _, value in candidates), key=measure)
    slack = _TIE * max([abs(float(value)) for _, value in candidates])
    places: list[Place] = []
    for place, value in candidates:
        if value is not best and float(measure(best) - measure(value)) > slack:
            continue
        if places and _touch(places[-1], place):
            if place.end:
                places[-1] = Place(places[-1].start, place.end)
        else:
            places.append(place)
    return Extreme(abs(best) if which == "largest" else best, tuple(places))


def _touch(first: Place, second: Place) -> bool:
    point = (first.end or first.start).point
    return point is not None and point == second.start.point


def sign_changes(pieces: Sequence[CurvePiece], values: Values) -> list[Place]:
    """Along one beam: through zero, across a jump, or over a stretch that is zero throughout."""
    changes: list[Place] = []
    last: tuple[Station, int] | None = None
    for piece in pieces:
        for low, high, sign in piece.shape(values).stretches:
            start = Station(piece, Fraction(low))
            if last and last[1] != sign:
                changes.append(Place(last[0], None if last[0].point == start.point else start))
            last = (Station(piece, Fraction(high)), sign)
    return changes
