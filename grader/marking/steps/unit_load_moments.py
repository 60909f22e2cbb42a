"""A student's real and virtual moments, in whichever x they took for each stretch."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

from grader.answers.rules import Rules
from grader.answers.step_key import StepKey
from grader.answers.step_reading import WrittenStep, read_value
from grader.course.frozen_unit_loads import BentStretch
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.expressions.linear_forms import NotLinearError, value_at
from grader.marking.steps.displacements import dimension_fault, direction_sign
from grader.marking.steps.results import quadrature
from grader.marking.steps.solved_structure import EXACT, SolvedStructure, function_of
from grader.marking.steps.working import NO_VALUE, NOT_LINEAR
from grader.marking.steps.written_values import (
    BASE,
    UnitSystem,
    WrittenFormula,
    hides_a_term,
    is_near,
    readings,
    shortened,
    unit_size,
    unit_systems,
    written_formula,
)

ORIGINS = ("beam", "start", "end", "far end")
"""Of x: the sheet's, the ends of the stretch, and the other end of its beam."""
_TRACE = 1e-3
Samples = list[list[float]]
"""For each solved structure, the values at a stretch's places; or the one value of a share."""


@dataclass(frozen=True)
class Value:
    """One reading of a step."""

    at: Callable[[SolvedStructure, float], float]
    tolerance: float
    units: UnitSystem = BASE
    shorter: Sequence[Callable[[SolvedStructure, float], float]] = ()
    """Each lacks one of its terms."""
    index: int = 0
    """Among the step's quantities or formulas."""


@dataclass(frozen=True)
class ReadStep:
    written: WrittenStep
    values: Sequence[Value]
    fault: str
    names_forces: bool


def read_step(
    key: StepKey,
    typed: str,
    rules: Rules,
    dimension: Dimension,
    positive: str,
    unit_load: Dimension | None = None,
) -> ReadStep:
    """`unit_load` is the dimension of a 1 kN or 1 kip that may have been left in. May raise."""
    try:
        written = read_value(key.vocabulary, typed, rules, dimension)
    except AnswerError as error:
        if error.code != "missing-unit" or positive != "sagging":
            raise
        # A lever arm is seldom given its unit, and a moment needs none.
        written = read_value(key.vocabulary, typed, rules, dim.MOMENT)
    sign, values = direction_sign(written.direction, positive), []
    for index, quantity in enumerate(written.quantities):
        sizes = [1.0] * (quantity.dimension == dimension or not quantity.value)
        if unit_load and quantity.dimension == dimension * unit_load:
            sizes += (unit_size(own, unit_load) for own in unit_systems(key.vocabulary)[1:])
        for size in sizes:
            number = sign * float(quantity.value) / size
            values.append(
                Value(partial(_plain, number), float(rules.tolerance) + EXACT, index=index)
            )
    formulas = [written_formula(own, key.vocabulary, dimension) for own in written.formulas]
    for formula, system in readings([own for own in formulas if not own.fault]):
        forms = (formula, *shortened(formula, key.vocabulary, system))
        whole, *shorter = (partial(_value, sign, own, system) for own in forms)
        values.append(
            Value(whole, formula.tolerance(rules), system, shorter, formulas.index(formula))
        )
    names_forces = any(not own.names.isdisjoint(own.forces) for own in formulas)
    fault = "" if values else dimension_fault(written, key, dimension)
    return ReadStep(written, values, fault, names_forces)


def _plain(number: float, _: SolvedStructure, __: float) -> float:
    return number


def _value(
    sign: int, formula: WrittenFormula, system: UnitSystem, structure: SolvedStructure, x: float
) -> float:
    try:
        form = formula.form(system, {**structure.values, "x": x}, formula.forces)
    except NotLinearError:
        raise AnswerError(NOT_LINEAR.code, NOT_LINEAR.message) from None
    if form is None:
        raise AnswerError(NO_VALUE.code, "This has no value. Check its denominators.")
    return sign * value_at(form, structure.all_forces({}) if form.keys() & formula.forces else {})


class SampledStretch:
    """At places that integrate its moments exactly."""

    def __init__(self, frozen: BentStretch, structures: Sequence[SolvedStructure]) -> None:
        self.frozen, self.structures = frozen, structures
        self.ends = [(s.number(frozen.start), s.number(frozen.end)) for s in structures]
        self.places = [sorted(quadrature(*ends)) for ends in self.ends]

    def true(self, formula: str) -> Samples:
        function = function_of(formula)
        return [
            [function({**structure.values, "x": x}) for x, _ in places]
            for structure, places in zip(self.structures, self.places, strict=True)
        ]

    def own(self, value: Value, origin: str, true: Samples) -> Samples:
        """Empty for a reading that cannot have been meant. Raises AnswerError."""
        found = []
        for (structure, (start, end), places), rights in zip(self._each(), true, strict=True):
            length = structure.number(self.frozen.beam_length)
            zero = dict(zip(ORIGINS, (0.0, start, end, length), strict=True))[origin]
            distances = [abs(x - zero) for x, _ in places]
            function = partial(value.at, structure)
            found.append(own := list(map(function, distances)))
            size = max(map(abs, own)) or 1.0
            error = max(abs(a - b) for a, b in zip(own, rights, strict=True)) / size
            shorter = (partial(other, structure) for other in value.shorter)
            if hides_a_term(function, shorter, distances, size, error):
                return []
        return found

    def _each(
        self,
    ) -> Iterator[tuple[SolvedStructure, tuple[float, float], list[tuple[float, float]]]]:
        return zip(self.structures, self.ends, self.places, strict=True)

    def integral(self, real: Samples, virtual: Samples) -> tuple[Samples, Samples]:
        """And that of the integrand's magnitude."""
        signed, whole = [], []
        for (structure, _, places), moments, levers in zip(
            self._each(), real, virtual, strict=True
        ):
            flexibility = structure.number(self.frozen.flexibility)
            heat = function_of(self.frozen.curvature)
            terms = [
                (moment * flexibility + heat({**structure.values, "x": x})) * lever * weight
                for (x, weight), moment, lever in zip(places, moments, levers, strict=True)
            ]
            signed.append([sum(terms)])
            whole.append([sum(map(abs, terms))])
        return signed, whole

    def keeps_zeros(self, own: Samples, true: Samples) -> bool:
        """Whether it is zero at each end where the true one is, as at a free end or a hinge."""

        def is_zero(values: Sequence[float], x: float, share: float) -> bool:
            points = [(at, value) for (at, _), value in zip(self.places[0], values, strict=True)]
            return abs(_through(points, x)) <= share * max(map(abs, values))

        return all(is_zero(own[0], x, 0.02) for x in self.ends[0] if is_zero(true[0], x, _TRACE))

    def shares_a_term(self, own: Samples, true: Samples, tolerance: float) -> bool:
        """Whether one power of x is right but for its sign, from some origin of x."""

        def fits(index: int, origin: int, power: int) -> bool:
            start, end = self.ends[index]
            places = [
                (x - (0.0, start, end)[origin]) / (end - start) for x, _ in self.places[index]
            ]
            found, right = (abs(_powers(places, each[index])[power]) for each in (own, true))
            margin = 2 * max(tolerance, _TRACE / 100)
            return right > _TRACE * max(map(abs, true[index])) and is_near(found, right, margin)

        return any(
            all(fits(index, origin, power) for index in range(len(own)))
            for origin, power in product(range(3), range(5))
        )

    def slip(self, own: Samples, true: Samples, tolerance: float) -> "Slip":
        errors = [
            [a - b for a, b in zip(*pair, strict=True)] for pair in zip(own, true, strict=True)
        ]
        return Slip(
            self,
            errors,
            [tolerance * max(map(abs, (*a, *b))) for a, b in zip(own, true, strict=True)],
        )


@dataclass(frozen=True)
class Slip:
    """The difference between a student's moment and the true one."""

    stretch: SampledStretch
    errors: Samples
    margins: Sequence[float]

    def at(self, index: int, x: float) -> float:
        """By the polynomial through its places."""
        points = list(zip(self.stretch.places[index], self.errors[index], strict=True))
        points = [points[0], points[-1]] if self.is_straight else points
        return _through([(place, error) for (place, _), error in points], x)

    @property
    def is_straight(self) -> bool:
        """As a wrong reaction leaves it."""
        for places, errors, margin in zip(
            self.stretch.places, self.errors, self.margins, strict=True
        ):
            ends = [(places[0][0], errors[0]), (places[-1][0], errors[-1])]
            pairs = zip(places, errors, strict=True)
            if any(abs(_through(ends, x) - error) > margin for (x, _), error in pairs):
                return False
        return True

    def slope(self, index: int) -> float:
        return self.at(index, 1.0) - self.at(index, 0.0)

    def _is_near(self, first: float, second: float, margin: float) -> bool:
        return abs(first - second) <= margin < min(abs(first), abs(second))

    def carries(self, earlier: "Slip") -> bool:
        """Whether statics takes the one error into the other's stretch."""
        here, there = self.stretch, earlier.stretch
        shared = {*here.frozen.corners} & {*there.frozen.corners} - {""}

        def fits(index: int) -> bool:
            margin = self.margins[index] + earlier.margins[index]
            start, end = here.ends[index]
            for point in shared if self.is_straight or earlier.is_straight else ():
                near, far = (
                    own.at(index, own.stretch.ends[index][own.stretch.frozen.corners.index(point)])
                    for own in (self, earlier)
                )
                if self._is_near(abs(near), abs(far), margin):
                    return True
            if here.frozen.beam != there.frozen.beam or not self.is_straight:
                return here.frozen.beam == there.frozen.beam and self._repeats(earlier, index)
            # Past the end of a load, its wrong moment goes on as a straight line.
            x = there.ends[index][1]
            step = (end - start) / 1000
            rise = (earlier.at(index, x + step) - earlier.at(index, x - step)) * 500
            return self._is_near(self.slope(index) * (end - start), rise, margin)

        return all(map(fits, range(len(self.errors))))

    def _repeats(self, earlier: "Slip", index: int) -> bool:
        margin = self.margins[index] + earlier.margins[index]
        pairs = zip(self.stretch.places[index], self.errors[index], strict=True)
        return all(abs(earlier.at(index, x) - error) <= margin for (x, _), error in pairs)

    def comes_from(self, errors: Sequence[float], *, is_couple: bool) -> bool:
        """Whether a force or a couple that is wrong by so much gives it."""

        def fits(index: int, error: float) -> bool:
            (start, end), margin = self.stretch.ends[index], self.margins[index]
            rise = abs(self.slope(index)) * (end - start)
            if is_couple:
                return rise <= margin and self._is_near(
                    abs(self.at(index, start)), abs(error), margin
                )
            return self._is_near(rise, abs(error) * (end - start), margin)

        return self.is_straight and all(fits(*pair) for pair in enumerate(errors))


def _through(points: Sequence[tuple[float, float]], x: float) -> float:
    return sum(
        value * math.prod((x - other) / (place - other) for other, _ in points if other != place)
        for place, value in points
    )


def _powers(places: Sequence[float], values: Sequence[float]) -> list[float]:
    """The coefficients of the polynomial through these values, the constant first."""
    differences, found = list(values), list[float]()
    for order in range(1, len(places)):
        for n in reversed(range(order, len(places))):
            differences[n] = (differences[n] - differences[n - 1]) / (places[n] - places[n - order])
    for place, difference in reversed([*zip(places, differences, strict=True)]):
        found = [a - place * b for a, b in zip([difference, *found], [*found, 0.0], strict=True)]
    return found


def agree(own: Samples, wanted: Samples, tolerance: float, sizes: Samples | None = None) -> bool:
    """Within a share of the largest value. `sizes` are for a value that may cancel to nothing."""
    for index, (values, rights) in enumerate(zip(own, wanted, strict=True)):
        size = max(map(abs, (*rights, *(sizes[index] if sizes else ()))))
        if any(abs(a - b) > tolerance * size for a, b in zip(values, rights, strict=True)):
            return False
    return True


def scaled(samples: Samples, factors: Sequence[float]) -> Samples:
    return [[f * value for value in values] for values, f in zip(samples, factors, strict=True)]


def factors_between(own: Samples, true: Samples) -> list[float]:
    """Those on the true values that come nearest to the student's."""
    return [
        sum(a * b for a, b in zip(values, rights, strict=True)) / (sum(b * b for b in rights) or 1)
        for values, rights in zip(own, true, strict=True)
    ]
