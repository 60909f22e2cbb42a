"""An integrated beam with numbers put in, whose bending moment may be a student's own."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

from grader.expressions.linear_forms import CONSTANT, LinearForm, combined, value_at
from grader.expressions.reading.curve_values import COMPONENTS, CurveValue
from grader.marking.steps.linear_systems import substituted
from grader.marking.steps.results import SHARES, State, System, quadrature
from grader.marking.steps.solved_structure import SolvedStructure, function_of
from grader.marking.steps.solving_slips import SLIP

FormOfX = Callable[[float], LinearForm]
_SAME_PLACE = 0.005
"""As a share of the beam's length. A rounded x means the point beside it."""
_STEP = 1e-4


@dataclass(frozen=True)
class WrongTerm:
    """A term of M(x) that is integrated with a wrong coefficient, whose error is SLIP."""

    regions: tuple[int, ...]
    power: int | None
    """Of x in M(x). None stands for the loads' whole share."""
    order: int
    """Of the curve in which it is first wrong: 1 for the slope, 0 for v."""


class Beam:
    """Its forms are in the frozen beam's unknowns. `moments` replace M(x), by region from 0."""

    def __init__(
        self, structure: SolvedStructure, moments: Mapping[int, FormOfX] | None = None
    ) -> None:
        assert structure.solution.beam is not None
        self.structure, self.frozen, self.moments = (
            structure,
            structure.solution.beam,
            moments or {},
        )
        self.unknowns, self.regions = self.frozen.unknowns, self.frozen.regions
        self.ends = [(structure.number(r.start), structure.number(r.end)) for r in self.regions]
        self.points = {name: structure.number(x) for name, x in self.frozen.points}
        self.length = self.ends[-1][1]
        self.wrong: WrongTerm | None = None
        self._forms: dict[tuple[int, int, float], LinearForm] = {}

    def with_wrong(self, term: WrongTerm) -> "Beam":
        other = copy(self)
        other.wrong = term
        return other

    def _row(self, row: Sequence[str], x: float = 0.0) -> LinearForm:
        values = {**self.structure.values, "x": x}
        terms = zip((CONSTANT, *self.unknowns), row, strict=True)
        return {name: function_of(text)(values) for name, text in terms if text != "0"}

    @cached_property
    def forces(self) -> dict[str, LinearForm]:
        rows = zip(self.structure.redundants, self.frozen.redundants, strict=True)
        redundants = {name: self._row(row) for name, row in rows}
        return {name: substituted(form, redundants) for name, form in self.structure.forces.items()}

    def known(self, unknowns: Mapping[str, float]) -> dict[str, float]:
        """The unknowns, and every force that they give."""
        return {**{n: value_at(form, unknowns) for n, form in self.forces.items()}, **unknowns}

    def places(self, region: int) -> list[float]:
        start, end = self.ends[region]
        return [start + share * (end - start) for share in SHARES]

    def curve(self, region: int, order: int, x: float) -> LinearForm:
        """v, its slope, M or V."""
        if (region, order, x) not in self._forms:
            self._forms[region, order, x] = self._curve(region, order, x)
        form, wrong = self._forms[region, order, x], self.wrong
        if not wrong or region not in wrong.regions or order > wrong.order:
            return form
        if wrong.power is None:
            return {**form, SLIP: form.get(CONSTANT, 0.0)}
        power = wrong.power + 2 - order
        rigidity = self.structure.number(self.regions[region].rigidity)
        return {**form, SLIP: x**power / (1 if order else power) / rigidity}

    def _curve(self, region: int, order: int, x: float) -> LinearForm:
        true = self._row(self.regions[region].curves[order], x)
        if region not in self.moments:
            return true
        change = partial(self._change, region)
        if order == 2:
            return combined([(1, true), (1, change(x))])
        if order == 3:
            step = _STEP * self.length
            return combined(
                [(1, true), (0.5 / step, change(x + step)), (-0.5 / step, change(x - step))]
            )
        # Integrating term by term is integrating from x = 0.
        rigidity = self.structure.number(self.regions[region].rigidity)
        terms = [(w * (x - s) ** (1 - order) / rigidity, change(s)) for s, w in quadrature(0, x)]
        return combined([(1, true), *terms])

    def _change(self, region: int, x: float) -> LinearForm:
        own = substituted(self.moments[region](x), self.forces)
        return combined([(1, own), (-1, self._row(self.regions[region].curves[2], x))])

    def value(self, asked: CurveValue, x: float) -> LinearForm | None:
        """None off the beam."""
        nearest = min(self.points.values(), key=lambda point: abs(point - x))
        x = nearest if abs(nearest - x) <= _SAME_PLACE * self.length else x
        slack = 1e-9 * self.length
        within = [
            n for n, (start, end) in enumerate(self.ends) if start - slack <= x <= end + slack
        ]
        if not within:
            return None
        region = asked.region - 1 if asked.region - 1 in within else within[0]
        form = self.curve(region, asked.order, x)
        if asked.is_force or asked.order < 2:
            return form
        # A curvature is not M/EI where the beam is heated, so it is found from the slope.
        step = 100 * _STEP * self.length
        weights = (1, -8, 0, 8, -1) if asked.order == 2 else (-1, 16, -30, 16, -1)
        slopes = (self.curve(region, 1, x + n * step) for n in range(-2, 3))
        scale = 12 * step ** (asked.order - 1)
        if self.regions[region].is_heated:
            return combined((w / scale, slope) for w, slope in zip(weights, slopes, strict=True))
        return combined([(1 / self.structure.number(self.regions[region].rigidity), form)])

    def continuity(self) -> Iterator[LinearForm]:
        for first, second in pairwise(range(len(self.regions))):
            x = self.ends[first][1]
            for order in (0,) if self.regions[first].ends_at_hinge else (0, 1):
                yield combined(
                    [(1, self.curve(first, order, x)), (-1, self.curve(second, order, x))]
                )

    def size(self, order: int, unknowns: Mapping[str, float]) -> float:
        """About the largest magnitude of a curve."""
        places = ((n, x) for n in range(len(self.regions)) for x in self.places(n))
        return max(abs(self._at(n, order, unknowns, x)) for n, x in places)

    def _at(self, region: int, order: int, unknowns: Mapping[str, float], x: float) -> float:
        return value_at(self.curve(region, order, x), unknowns)

    def state(self, unknowns: Mapping[str, float]) -> State:
        curves: dict[str, Callable[[float], float]] = {
            f"{segment}.{component}": partial(self._at, number, order, unknowns)
            for number, region in enumerate(self.regions)
            for segment in region.segments
            for order, component in enumerate(COMPONENTS)
        }
        for key, name in self.frozen.constants:
            curves[key] = partial(_constant, unknowns[name])
        names = self.structure.redundants
        redundants = {name: value_at(self.forces[name], unknowns) for name in names}
        return State(self.structure, redundants, (), curves, unknowns)

    def system(self, equations: Sequence[LinearForm]) -> System:
        sought = [self.forces[name] for name in self.structure.redundants]
        return System(equations, self.unknowns, self.state, sought)


def _constant(value: float, x: float) -> float:
    return value
