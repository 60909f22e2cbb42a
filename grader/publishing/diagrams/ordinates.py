"""The critical sections of one diagram, which must be labelled."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from grader.expressions.evaluation import Values
from grader.mechanics.algebra.calculus import at
from grader.mechanics.curves import CurvePiece, Station

NOISE = 1e-8
"""Less than this share of a diagram's size is zero. A design's size has twelve figures."""
CHECK_POINTS = 24
_ZERO, _ONE = Fraction(0), Fraction(1)

Stretches = Sequence[tuple[float, float, int]]


class Ordinate(Struct, frozen=True):
    kind: str
    """`point` (named), `level` (a stretch), `extreme`, `zero` or `inflection`."""
    spot: Station
    value: Fraction
    side: int = 0
    """At a jump: -1 before it, 1 after it."""
    until: Station | None = None
    """The end of a level stretch."""
    vanishing: CurvePiece | None = None
    """Within a segment, the curve of which the spot is a root."""


def ordinates(
    pieces: Sequence[CurvePiece], kind: str, values: Values, *, general: bool
) -> list[Ordinate]:
    """In order along the beam. If `general`, what is equal by chance is still kept apart."""
    found = [ordinate for piece in pieces for ordinate in _of_piece(piece, kind, values, general)]
    sizes = [abs(float(ordinate.value)) for ordinate in found]
    noise = NOISE * max(sizes)
    found = [
        replace(ordinate, value=_ZERO) if 0 < size <= noise else ordinate
        for ordinate, size in zip(found, sizes, strict=True)
    ]

    def joined(first: Ordinate, second: Ordinate) -> bool:
        if general:
            return _continuous(first.spot.piece, second.spot.piece)
        return abs(float(first.value) - float(second.value)) <= noise

    return _merged(found, joined)


def inner_roots(stretches: Stretches) -> list[float]:
    """The shares of its segment at which a curve changes sign."""
    return [low for low, _, _ in stretches[1:] if 1e-5 < low < 1 - 1e-5]


@lru_cache(maxsize=4096)
def sampled(curve: CurvePiece) -> list[tuple[Values, Stretches]]:
    """Some sizes that the symbols may have, and the curve's signs with each."""
    points = curve.function.field.points(CHECK_POINTS)
    return [(point, curve.shape(point, to_scale=False).stretches) for point in points]


def _of_piece(piece: CurvePiece, kind: str, values: Values, general: bool) -> Iterator[Ordinate]:
    start, end = Station(piece, _ZERO), Station(piece, _ONE)
    slopes = piece.rate.shape(values, to_scale=False).stretches if piece.rate.function else []
    if not (piece.rate.function if general else slopes):
        yield Ordinate("level", start, start.value(values), until=end)
        return
    yield Ordinate("point", start, start.value(values), side=1)
    word, marked = ("inflection", piece.rate.rate) if kind == "v" else ("zero", piece)
    inside = []
    signs = marked.shape(values, to_scale=False).stretches
    searched = ("extreme", piece.rate, slopes), (word, marked, signs)
    for name, curve, stretches in searched:
        for share in inner_roots(stretches):
            spot = Station(piece, Fraction(share))
            value = _ZERO if name == "zero" else spot.value(values)
            inside.append(Ordinate(name, spot, value, vanishing=curve))
    yield from sorted(inside, key=lambda ordinate: ordinate.spot.share)
    yield Ordinate("point", end, end.value(values), side=-1)


def _merged(found: list[Ordinate], joined: Callable[[Ordinate, Ordinate], bool]) -> list[Ordinate]:
    """One label serves both sides of a point where nothing jumps."""
    merged = found[:1]
    for before, ordinate in pairwise(found):
        if before.spot.piece is ordinate.spot.piece or not joined(before, ordinate):
            merged.append(ordinate)
        elif ordinate.kind == "level":
            merged[-1] = (
                replace(merged[-1], until=ordinate.until) if before.kind == "level" else ordinate
            )
        elif before.kind != "level":
            merged[-1] = replace(before, side=0)
    return merged


@lru_cache(maxsize=4096)
def _continuous(first: CurvePiece, second: CurvePiece) -> bool:
    jump = at(first.function, first.member.end) - at(second.function, second.member.start)
    return jump.field.is_zero(jump)
