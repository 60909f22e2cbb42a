"""Geometry on the page. A place or a direction is a complex number, and y runs down."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from typing import NamedTuple

RIGHT, LEFT, DOWN, UP = 1 + 0j, -1 + 0j, 1j, -1j


class Bounds(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def grown(self, by: float) -> Bounds:
        return Bounds(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def meets(self, others: Iterable[Bounds]) -> bool:
        left, top, right, bottom = self
        for other in others:
            if other[0] < right and left < other[2] and other[1] < bottom and top < other[3]:
                return True
        return False

    def reach(self, direction: complex) -> float:
        """The distance of its farthest corner in a direction."""
        x = self.right if direction.real > 0 else self.left
        y = self.bottom if direction.imag > 0 else self.top
        return x * direction.real + y * direction.imag

    def nearest(self, place: complex) -> complex:
        return complex(
            min(max(place.real, self.left), self.right), min(max(place.imag, self.top), self.bottom)
        )


def box_around(*places: complex) -> Bounds:
    xs, ys = [place.real for place in places], [place.imag for place in places]
    return Bounds(min(xs), min(ys), max(xs), max(ys))


def boxes_along(start: complex, end: complex, margin: float) -> list[Bounds]:
    """Boxes that cover a line closely: one if it is level or plumb, more if it slopes."""
    run, boxes = end - start, []
    wide, high = abs(run.real), abs(run.imag)
    count = 1 if wide < 5 or high < 5 else int(min(wide, high) / 5) + 1
    for index in range(count):
        # Every stroke of every figure passes here, so `box_around` is written out.
        first = start + run * index / count
        last = first + run / count
        left, right = (first.real, last.real) if run.real > 0 else (last.real, first.real)
        top, bottom = (first.imag, last.imag) if run.imag > 0 else (last.imag, first.imag)
        boxes.append(Bounds(left - margin, top - margin, right + margin, bottom + margin))
    return boxes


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
