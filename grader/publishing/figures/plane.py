"""Geometry on the page. A place or a direction is a complex number, and y runs down."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

RIGHT, LEFT, DOWN, UP = 1 + 0j, -1 + 0j, 1j, -1j


class Bounds(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def grown(self, by: float) -> Bounds:
        left, top, right, bottom = self
        return bounds((left - by, top - by, right + by, bottom + by))

    def meets(self, others: Iterable[Bounds]) -> bool:
        left, top, right, bottom = self
        for other in others:
            if other[0] < right and left < other[2] and other[1] < bottom and top < other[3]:
                return True
        return False

    def met(self, others: Iterable[Bounds]) -> list[Bounds]:
        left, top, right, bottom = self
        return [o for o in others if o[0] < right and left < o[2] and o[1] < bottom and top < o[3]]

    def nearest(self, place: complex) -> complex:
        return complex(
            min(max(place.real, self.left), self.right), min(max(place.imag, self.top), self.bottom)
        )


bounds: Callable[[tuple[float, float, float, float]], Bounds] = partial(tuple.__new__, Bounds)
"""Twice as quick as `Bounds`, of which a figure has hundreds."""


def box_around(*places: complex, margin: float = 0) -> Bounds:
    left = right = places[0].real
    top = bottom = places[0].imag
    for place in places:
        x, y = place.real, place.imag
        if x < left:
            left = x
        elif x > right:
            right = x
        if y < top:
            top = y
        elif y > bottom:
            bottom = y
    return bounds((left - margin, top - margin, right + margin, bottom + margin))


def boxes_along(*places: complex, margin: float) -> list[Bounds]:
    """Boxes that cover a line closely: one for each level or plumb piece, more if it slopes."""
    boxes = []
    for start, end in pairwise(places):
        run = end - start
        wide, high = run.real, run.imag
        count = 1 if -5 < wide < 5 or -5 < high < 5 else int(min(abs(wide), abs(high)) / 5) + 1
        for index in range(count):
            # Every stroke of every figure passes here, so `box_around` is written out.
            first = start + run * index / count if index else start
            last = first + run / count
            left, right = (first.real, last.real) if wide > 0 else (last.real, first.real)
            top, bottom = (first.imag, last.imag) if high > 0 else (last.imag, first.imag)
            boxes.append(bounds((left - margin, top - margin, right + margin, bottom + margin)))
    return boxes


def farthest(boxes: Iterable[Bounds], direction: complex) -> float:
    """The distance of their farthest corner in a direction."""
    x, y = direction.real, direction.imag
    across, down = 2 if x > 0 else 0, 3 if y > 0 else 1
    return max([box[across] * x + box[down] * y for box in boxes])


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else RIGHT


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def normal_toward(along: complex, side: complex) -> complex:
    """Of the two directions square to `along`, the one that looks toward a side."""
    normal = along * 1j
    return normal if dot(normal, side) > 0 else -normal


def nearest_axis(direction: complex) -> complex:
    return max((UP, DOWN, LEFT, RIGHT), key=lambda axis: dot(axis, direction))


def turned(direction: complex, degrees: float) -> complex:
    """Counterclockwise, as seen on the page."""
    return direction * cmath.rect(1, -math.radians(degrees))
