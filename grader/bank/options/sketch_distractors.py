"""Three wrong curves to offer beside the right one, among which it does not stand out.

As with numbers, the options are one curve with and without each of two changes.
"""

import random
from collections.abc import Sequence
from itertools import combinations, pairwise

import numpy

from grader.bank.draws.random_choices import pick, pick_weighted, shuffled
from grader.bank.options.distractors import SIGN, UNEXPLAINED
from grader.bank.options.similar_beams import NEGLIGIBLE, Places, similar_beams, terms
from grader.bank.options.sketch_curves import (
    DISTINCT,
    SAME,
    Array,
    Points,
    at_full_height,
    gap,
    heights,
    likeness,
    outline,
    rank_shares,
    steps_along,
)
from grader.course.variant import Mistake, Sketch

WrongCurve = tuple[Mistake, Points]
BeamIndex = tuple[int, int]
"""The number of an arrangement of supports, and that of a load."""

_MISTAKE_WEIGHT = 2.0
# Wrong diagrams are to be symmetric as often as the right ones of the bank are.
_SYMMETRY_WEIGHT = {"V": 3.0, "M": 1.5, "v": 0.8}
_ROUNDS_OF_FITTING = 4
_GRAPH_FACTORS = (1.5, 1 / 1.5, 2, 1 / 2)


def wrong_diagrams(
    right: Sketch, mistaken: Sequence[WrongCurve], generator: random.Random
) -> list[WrongCurve]:
    """Those of the most similar common beam with other supports, another load, and both."""
    places = tuple(place for place, _ in right.stations)
    from_left = right.stations[0][1] < right.stations[-1][1]
    coefficients, outlines, common = similar_beams(places, right.kind, from_left=from_left)
    own = outline(right.points)
    known = [(mistake, outline(points)) for mistake, points in mistaken]
    distance = numpy.where(common > 0, numpy.abs(outlines - own).mean(axis=-1), numpy.inf)
    closest = common * (distance <= distance.min() + SAME / 10)
    usable = common * (gap(outlines, own) > DISTINCT)
    explained = numpy.any([gap(outlines, curve) < SAME for _, curve in known], axis=0)
    usable *= numpy.where(explained, _MISTAKE_WEIGHT, 1)
    sizes = numpy.abs(outlines)
    usable *= numpy.where(gap(sizes, sizes[..., ::-1]) < SAME, _SYMMETRY_WEIGHT[right.kind], 1)
    known.append((SIGN, -own))
    chosen = _crossed(own, outlines, usable, _drawn(closest, generator), generator)
    wrong = []
    for beam in chosen or _unrelated(outlines, usable, generator):
        reasons = (mistake for mistake, curve in known if gap(outlines[beam], curve) < SAME)
        points = _points(places, right.kind, coefficients[beam])
        wrong.append((next(reasons, UNEXPLAINED), points))
    return wrong


def _drawn(weights: Array, generator: random.Random) -> BeamIndex:
    index = pick_weighted(generator, range(weights.size), weights.ravel().tolist())
    return divmod(index, len(weights[0]))


def _crossed(
    right: Array, outlines: Array, usable: Array, own: BeamIndex, generator: random.Random
) -> list[BeamIndex]:
    """Empty if no other supports and load give three curves that can be told apart."""
    weights = usable * usable[:, own[1], None] * usable[None, own[0]]
    supports, loads = numpy.nonzero(weights)
    wrong = outlines[supports, own[1]], outlines[own[0], loads], outlines[supports, loads]
    apart = numpy.all([gap(*pair) > DISTINCT for pair in combinations(wrong, 2)], axis=0)
    if not apart.any():
        return []
    sets = numpy.stack([numpy.broadcast_to(right, wrong[0].shape), *wrong], axis=1)[apart]
    pairs = list(zip(supports[apart].tolist(), loads[apart].tolist(), strict=True))
    evened = _evened(sets, weights[supports, loads][apart])
    support, load = pick_weighted(generator, pairs, evened.tolist())
    return [(support, own[1]), (own[0], load), (support, load)]


def _evened(sets: Array, weights: Array) -> Array:
    """Weights for sets of four, by which the first is as often the odd one as the typical one."""
    shares = rank_shares(likeness(sets), SAME / 3)
    for _ in range(_ROUNDS_OF_FITTING):
        excess = weights @ shares / weights.sum() - 1 / 4
        weights = weights * numpy.exp(-(shares * excess[:, None]).sum(axis=(0, 2)))
    return weights


def _unrelated(outlines: Array, usable: Array, generator: random.Random) -> list[BeamIndex]:
    chosen: list[BeamIndex] = []
    while len(chosen) < 3 and usable.any():
        chosen.append(_drawn(usable, generator))
        usable = usable * (gap(outlines, outlines[chosen[-1]]) > DISTINCT)
    return chosen if len(chosen) == 3 else []


def _points(places: Places, kind: str, coefficients: Array) -> Points:
    points: list[tuple[float, float]] = []
    for low, high in pairwise(places):
        xs = numpy.linspace(low, high, steps_along(high - low) + 1)
        ys = terms(places, kind, numpy.minimum(xs, high - NEGLIGIBLE / 1000)) @ coefficients
        step = len(xs) - 1 if _is_straight(ys, NEGLIGIBLE) else 1
        points += zip(xs[::step].tolist(), ys[::step].tolist(), strict=True)
    return at_full_height(points)


def _is_straight(ys: Array, within: float) -> bool:
    return bool(numpy.abs(ys - numpy.linspace(ys[0], ys[-1], len(ys))).max() <= within)


def wrong_graphs(
    right: Sketch, mistaken: Sequence[WrongCurve], generator: random.Random
) -> list[WrongCurve]:
    """The graph to another scale, changed in shape, and both.

    The change is the one that a mistake makes, or a tilt, and is as often taken away as added.
    """
    xs, ys = numpy.array(right.points).T
    height = float(numpy.abs(ys).max())

    def points(values: Array) -> Points:
        return tuple((x, float(f"{y:.5g}")) for x, y in zip(xs.tolist(), values, strict=True))

    def is_straight(curve: Points) -> bool:
        return _is_straight(heights(curve), height / 100)

    changes = [
        (mistake, numpy.array(curve)[:, 1] - ys)
        for mistake, curve in mistaken
        if is_straight(curve) == is_straight(right.points) and any(y for _, y in curve)
    ]
    tilt = (xs - xs[0]) / (xs[-1] - xs[0]) * height / 2
    for mistake, change in (*shuffled(generator, changes), (UNEXPLAINED, tilt)):
        way = pick(generator, (1, -1))
        other = ys + way * change
        for factor in shuffled(generator, _GRAPH_FACTORS):
            curves = [points(values) for values in (ys, other, ys * factor, other * factor)]
            if all(_graphs_differ(*pair) for pair in combinations(map(heights, curves), 2)):
                reasons = (mistake if way > 0 else UNEXPLAINED, UNEXPLAINED, UNEXPLAINED)
                return list(zip(reasons, curves[1:], strict=True))
    return []


def _graphs_differ(first: Array, second: Array) -> bool:
    """Their axes have numbers, so half the usual gap will do."""
    return bool(gap(first, second) > DISTINCT / 2 * numpy.abs([first, second]).max())
