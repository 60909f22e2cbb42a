"""The region in which formulas are compared, with points to probe it.

A singularity bracket or an absolute value can be wrong on a sliver of the region. So the probes
go to its edges and corners, to both sides of every kink, and into any dip of a curved one.
"""

import math
import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from grader.errors import InputError
from grader.expressions.conditions import Conditions, Inequality, sample_points
from grader.expressions.evaluation import FloatFunction, UndefinedError, float_function
from grader.expressions.tree import ONE, Formula, Symbol, symbols_in

Probe = dict[str, float]
Height = Callable[[Probe], float]

_PLACE = "x/rest"
"""A free symbol that stands in for x: the interval's part before x over its part after."""
_INNER_POINTS = 4
_SEED = 20240229
_SCATTERED = 32
_WALKS = 32
_REACH = math.log(1e5)
_HALVINGS = 22
_STRIDE = 0.1
_STRIDES = 60
_LOWS = 3


class Region:
    def __init__(
        self,
        names: Iterable[str],
        conditions: Conditions,
        interval: tuple[Formula, Formula] | None = None,
    ) -> None:
        self.names, self.conditions, self.interval = tuple(names), conditions, interval
        self._probes: dict[tuple[str, ...], list[Probe]] = {}

    @cached_property
    def _sampled(self) -> Conditions:
        if not self.interval:
            return self.conditions
        start, end = self.interval
        x = (start + end * Symbol(_PLACE)) / (ONE + Symbol(_PLACE))
        known = self.conditions.assuming(Inequality(start, end))
        return Conditions((*known.define, ("x", x)), known.assume, known.signed)

    @cached_property
    def inner_points(self) -> list[dict[str, Fraction]]:
        """Points in general position, with a value for every symbol."""
        points = sample_points(self.names, self._sampled, _INNER_POINTS)
        if not points:
            raise InputError("no values meet all the assumptions and the interval. Check them.")
        return points

    def values_at(self, probe: Probe) -> dict[str, Fraction] | None:
        """Exact values for every symbol; None if only rounding put the probe in the region."""
        try:
            return self._sampled.admit({name: Fraction(probe[name]) for name in self._free})
        except UndefinedError:
            return None

    def function(self, formula: Formula) -> FloatFunction:
        """The formula's value at a probe, or not-a-number where it has none."""
        try:
            value = float_function(self._sampled.expand(formula))
        except OverflowError:
            return lambda _: math.nan

        def guarded(probe: Mapping[str, float]) -> float:
            try:
                return value(probe)
            except (ArithmeticError, ValueError):
                return math.nan

        return guarded

    @cached_property
    def _free(self) -> list[str]:
        return sorted(self._sampled.free_symbols(self.names))

    @cached_property
    def _limits(self) -> dict[str, list[FloatFunction]]:
        """For each free symbol, the room left by each assumption that it takes part in."""
        limits: dict[str, list[FloatFunction]] = {name: [] for name in self._free}
        for inequality in self._sampled.assume:
            room = inequality.larger - inequality.smaller
            function = self.function(room)
            for name in symbols_in(self._sampled.expand(room)):
                limits[name].append(function)
        return limits

    @cached_property
    def starts(self) -> list[Probe]:
        """The inner points as probes."""
        return [{name: float(point[name]) for name in self._free} for point in self.inner_points]

    def probes(self, *formulas: Formula) -> list[Probe]:
        """Points scattered about the region and pushed to its edges, in the formulas' symbols."""
        wanted = symbols_in(*map(self._sampled.expand, formulas))
        # A symbol that is not used may still hold back one that is.
        moving = tuple(name for name in self._free if name in wanted or self._limits[name])
        if moving not in self._probes:
            self._probes[moving] = [*self.starts, *self._scattered(moving), *self._edges(moving)]
        return list(self._probes[moving])

    def _scattered(self, moving: Sequence[str]) -> Iterator[Probe]:
        chance = random.Random(_SEED)
        for turn in range(_SCATTERED):
            probe = dict(self.starts[turn % len(self.starts)])
            for name in moving:
                sign = -1 if name in self._sampled.signed and chance.random() < 0.5 else 1
                self._try(probe, name, sign * probe[name] * math.exp(6 * chance.random() - 3))
            yield probe

    def _edges(self, moving: Sequence[str]) -> Iterator[Probe]:
        """Each walk pushes every symbol up or down; the first four, in every combination."""
        chance = random.Random(_SEED)
        for walk in range(min(_WALKS, 2 ** (len(moving) + 1))):
            probe = dict(self.starts[walk % len(self.starts)])
            for place, name in sorted(enumerate(moving), key=lambda _: chance.random()):
                if name in self._sampled.signed and chance.random() < 0.5:
                    self._try(probe, name, -probe[name])
                rises = walk >> place & 1 if place < 4 else chance.random() < 0.5
                self._push(probe, name, _REACH if rises else -_REACH)
                yield dict(probe)

    def _try(self, probe: Probe, name: str, value: float) -> bool:
        before, probe[name] = probe[name], value
        if not (is_allowed := all(room(probe) > 0 for room in self._limits[name])):
            probe[name] = before
        return is_allowed

    def _push(self, probe: Probe, name: str, reach: float) -> None:
        """Scale one symbol by up to exp(reach), as far as the assumptions allow."""
        if not self._try(probe, name, probe[name] * math.exp(reach)):
            for _ in range(_HALVINGS):
                reach /= 2
                self._try(probe, name, probe[name] * math.exp(reach))

    def dips(self, formula: Formula) -> list[Probe]:
        """A probe at which the formula's sign is not that at the first start, if one is found."""
        function = self.function(formula)
        sign = math.copysign(1, function(self.starts[0]))

        def height(probe: Probe) -> float:
            value = sign * function(probe)
            return math.inf if math.isnan(value) else value

        if known := [probe for probe in self.probes(formula) if height(probe) < 0]:
            return known[:1]
        for name in sorted(symbols_in(self._sampled.expand(formula))):
            for start in self.starts[:2]:
                for low in self._lows(start, name, height):
                    if height(bottom := self._descended(low, name, height)) < 0:
                        return [bottom]
        return []

    def _lows(self, start: Probe, name: str, height: Height) -> list[Probe]:
        """The deepest hollows that are met as one symbol is scaled up and down."""
        line = self._moved(start, name, (_STRIDE * n for n in range(-_STRIDES, _STRIDES + 1)))
        heights = list(map(height, line))
        inner = range(1, len(line) - 1)
        hollows = [n for n in inner if heights[n - 1] > heights[n] <= heights[n + 1]]
        return [line[n] for n in sorted(hollows, key=heights.__getitem__)[:_LOWS]]

    def _descended(self, probe: Probe, name: str, height: Height) -> Probe:
        for halving in range(1, _HALVINGS):
            step = _STRIDE / 2**halving
            probe = min([probe, *self._moved(probe, name, (-step, step))], key=height)
        return probe

    def _moved(self, probe: Probe, name: str, reaches: Iterable[float]) -> list[Probe]:
        """With one symbol scaled by exp(reach), for each reach that the assumptions allow."""
        copies = ((dict(probe), probe[name] * math.exp(reach)) for reach in reaches)
        return [copy for copy, value in copies if self._try(copy, name, value)]

    def cells(self, kinks: Sequence[Formula], probes: list[Probe]) -> list[list[Probe]]:
        """The probes, and more beside each kink, grouped by the side of every kink they lie on."""
        functions = [self.function(kink) for kink in kinks]
        everywhere = list(probes)
        for function in functions:
            above = [probe for probe in probes if function(probe) >= 0]
            below = [probe for probe in probes if function(probe) < 0]
            for pair in list(zip(above, below, strict=False))[:2]:
                everywhere += _beside(function, *pair)
        cells: dict[tuple[bool, ...], list[Probe]] = {}
        for probe in everywhere:
            sides = tuple(function(probe) >= 0 for function in functions)
            cells.setdefault(sides, []).append(probe)
        return list(cells.values())


def _beside(kink: FloatFunction, above: Probe, below: Probe) -> tuple[Probe, Probe]:
    """Two probes close together on either side of a kink."""
    for _ in range(_HALVINGS + 10):
        middle = {name: (value + below[name]) / 2 for name, value in above.items()}
        above, below = (middle, below) if kink(middle) >= 0 else (above, middle)
    return above, below
