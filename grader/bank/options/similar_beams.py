"""The diagrams of common beams with the same named points, to offer beside the right one.

A flipped or distorted curve looks wrong by itself, and points to the curve that it came from.
These are all true diagrams, of other supports and loads. None is ever a key, so they are found in
floats, for a beam of unit length and rigidity, from v = Σ c <x - a>^n / n!.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy

from grader.bank.options.sketch_curves import SHARES, Array

Places = tuple[float, ...]

NEGLIGIBLE = 1e-9
_POWERS = 6
_COUPLE, _FORCE, _UNIFORM, _RAMP = 2, 3, 4, 5
_DERIVATIVE = {"v": 0, "slope": 1, "M": 2, "V": 3}
_HOLDS = {"fixed": ("v", "slope"), "pin": ("v",), "guided": ("slope",), "free": ()}
_REACTION = {"v": _FORCE, "slope": _COUPLE}
_FACTORIALS = numpy.array([math.factorial(power) for power in range(_POWERS)])
# A couple leaves the shear constant, so its shear diagram is seldom asked for.
_COUPLE_WEIGHT = {"V": 0.01, "M": 0.15, "v": 0.5}

# The first point's support, the last one's, whether any between has one, and how common that is.
_SUPPORTS = (
    ("fixed", "free", False, 1.0), ("free", "fixed", False, 0.2),
    ("pin", "pin", False, 1.6), ("fixed", "fixed", False, 0.8),
    ("fixed", "pin", False, 1.0), ("pin", "fixed", False, 0.2),
    ("fixed", "guided", False, 0.1), ("pin", "pin", True, 0.3),
    ("pin", "free", True, 0.2), ("fixed", "free", True, 0.2), ("fixed", "pin", True, 0.05),
)  # fmt: skip


class SimilarBeams(NamedTuple):
    """Every arrangement of supports under every load."""

    coefficients: Array
    """By supports, load and term of the sum."""
    outlines: Array
    """By supports and load. All is zero where the supports take the load directly."""
    frequencies: Array
    """In problems, by supports and load."""


@lru_cache(maxsize=256)
def similar_beams(places: Places, kind: str, *, from_left: bool) -> SimilarBeams:
    """`places` run from 0 to 1. `from_left` says at which end the points' names begin."""
    loads, load_weights = zip(*_loads(places, kind), strict=True)
    supports, support_weights = zip(*_supports(len(places), from_left), strict=True)
    at_places = {name: terms(places, name, numpy.array(places)) for name in _DERIVATIVE}
    applied = numpy.array(loads).reshape(len(loads), -1)
    solved = numpy.array([_solved(at_places, held, applied) for held in supports])
    curves = solved @ terms(places, kind, SHARES).T
    height = numpy.abs(curves).max(axis=-1, keepdims=True)
    outlines = numpy.where(height > NEGLIGIBLE, curves / numpy.maximum(height, NEGLIGIBLE), 0.0)
    frequencies = numpy.outer(support_weights, load_weights) * outlines.any(axis=-1)
    return SimilarBeams(solved, outlines, frequencies)


def terms(places: Places, kind: str, xs: Array) -> Array:
    """Each term's contribution to V, M or v just to the right of each x."""
    powers = numpy.arange(_POWERS) - _DERIVATIVE[kind]
    reach = (xs[:, None] - numpy.array(places))[:, :, None]
    kept = numpy.maximum(powers, 0)
    sizes = numpy.where((reach >= 0) & (powers >= 0), reach**kept / _FACTORIALS[kept], 0.0)
    return sizes.reshape(len(xs), -1)


def _solved(at_places: dict[str, Array], held: list[tuple[int, str]], applied: Array) -> Array:
    """With the reactions and the two constants of integration added to each load's terms."""
    balances = at_places["V"][-1], at_places["M"][-1]
    rows = numpy.array([*balances, *(at_places[kind][index] for index, kind in held)])
    unknown = [0, 1, *(index * _POWERS + _REACTION[kind] for index, kind in held)]
    solved = applied.copy()
    solved[:, unknown] -= numpy.linalg.solve(rows[:, unknown], rows @ applied.T).T
    return solved


def _supports(count: int, from_left: bool) -> Iterator[tuple[list[tuple[int, str]], float]]:
    first, last = (0, count - 1) if from_left else (count - 1, 0)
    inner = range(1, count - 1)
    groups = [[index] for index in inner] + ([list(inner)] if len(inner) > 1 else [])
    for near, far, has_inner, weight in _SUPPORTS:
        ends = [(first, kind) for kind in _HOLDS[near]] + [(last, kind) for kind in _HOLDS[far]]
        for group in groups if has_inner else [[]]:
            yield ends + [(index, "v") for index in group], weight


def _loads(places: Places, kind: str) -> Iterator[tuple[Array, float]]:
    last = len(places) - 1

    def spread(start: int, end: int, first: float = 1, final: float = 1) -> Array:
        load, rise = numpy.zeros((len(places), _POWERS)), (final - first)
        load[[start, end], _UNIFORM] = -first, final
        load[[start, end], _RAMP] = numpy.array([-rise, rise]) / (places[end] - places[start])
        return load

    def at_points(power: int, size: float, *indices: int) -> Array:
        load = numpy.zeros((len(places), _POWERS))
        load[list(indices), power] = size
        return load

    inner = range(1, last)
    # An author names a point within a span because something happens there.
    whole = 0.25 if inner else 1.0
    yield spread(0, last), 1.5 * whole
    yield spread(0, last, 0, 1), whole
    yield spread(0, last, 1, 0), whole
    for start, end in pairwise(range(last + 1)) if inner else ():
        yield spread(start, end), 0.7
    for index in inner:
        yield spread(0, index, 0, 1) + spread(index, last, 1, 0), 0.2
        yield at_points(_FORCE, -1, index), 1.5 / len(inner)
    if len(inner) > 1:
        yield at_points(_FORCE, -1, *inner), 1.5
    for index in range(last + 1):
        if index not in inner:
            yield at_points(_FORCE, -1, index), 0.5 * whole
        weight = _COUPLE_WEIGHT[kind] * (1 if index in inner else whole / 2)
        yield from ((at_points(_COUPLE, size, index), weight) for size in (1, -1))
