"""A sketch's curve as a line through points: how it is sampled, and when two look the same."""

from collections.abc import Sequence

import numpy
from numpy.typing import NDArray

Array = NDArray[numpy.float64]
Points = tuple[tuple[float, float], ...]

DISTINCT = 0.25
"""Curves closer than this, as a share of their height, cannot be told apart in a small sketch."""
ALIKE = 0.1
"""Closer than this, one would be taken for the other."""
SAME = 0.03
"""And closer than this, they are one curve."""
SHARES = (numpy.arange(40) + 0.5) / 40
"""The places along a curve at which it is compared."""
_STEPS = 32


def steps_along(share: float) -> int:
    """For a curved piece that takes up this share of the beam."""
    return max(4, round(_STEPS * share))


def at_full_height(points: Sequence[tuple[float, float]]) -> Points:
    height = max(abs(y) for _, y in points) or 1
    return tuple(dict.fromkeys((round(x, 4), round(y / height, 3) + 0.0) for x, y in points))


def heights(points: Points) -> Array:
    xs, ys = numpy.array(points).T
    return numpy.asarray(numpy.interp(xs[0] + SHARES * (xs[-1] - xs[0]), xs, ys))


def outline(points: Points) -> Array:
    """Its heights as shares of the greatest."""
    found = heights(points)
    return found / float(numpy.abs(found).max() or 1)


def gap(first: Array, second: Array) -> Array:
    """The greatest difference, away from jumps. Either may be an array of outlines."""
    return numpy.sort(numpy.abs(first - second), axis=-1)[..., -4]


def look_alike(first: Points, second: Points) -> bool:
    return bool(gap(outline(first), outline(second)) < ALIKE)


def likeness(curves: Array) -> Array:
    """Each option's distance from the others, and from the nearest one turned upside down.

    The last two axes of `curves` are options and heights. The two results are along a new first.
    """
    one, other = curves[..., None, :], curves[..., None, :, :]
    apart, opposed = numpy.abs(one - other).mean(axis=-1), numpy.abs(one + other).mean(axis=-1)
    return numpy.array([apart.sum(axis=-1), opposed.min(axis=-1)])


def rank_shares(sizes: Array, within: float) -> Array:
    """The first option's share of each rank, from the lowest. Those that tie share theirs."""
    differences = sizes[..., 1:] - sizes[..., :1]
    below = (differences < -within).sum(axis=-1, keepdims=True)
    level = (numpy.abs(differences) <= within).sum(axis=-1, keepdims=True)
    ranks = numpy.arange(sizes.shape[-1])
    return numpy.asarray(((below <= ranks) & (ranks <= below + level)) / (level + 1))
