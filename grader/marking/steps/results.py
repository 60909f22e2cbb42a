"""The answer to a problem's part that follows from any values of the redundants."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from grader.answers.function_key import FunctionKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import ReadAnswer
from grader.answers.rules import Rules
from grader.course.frozen_solution import Piece, Result
from grader.course.variant import Part
from grader.expressions.evaluation import float_function
from grader.expressions.exactness import is_inexact
from grader.expressions.linear_forms import LinearForm, value_at
from grader.marking.steps.linear_systems import solution_of
from grader.marking.steps.solved_structure import EXACT, SolvedStructure, function_of

Function = Callable[[float], float]
SHARES = (0.11, 0.37, 0.62, 0.93)
"""The places along a stretch at which two functions of x are compared."""
_SCAN = 12
_REFINEMENTS = 7
_NOTHING = 1e-4
"""A smaller share of a value is not left even by a slip of units."""
_SMALL = 0.05
"""A result that cancels to less than this share of the key is judged on that share."""
_GAUSS = {
    3: ((0.0, 4 / 9), (0.6**0.5, 5 / 9)),
    8: (
        (0.1834346424956498, 0.3626837833783620),
        (0.5255324099163290, 0.3137066458778873),
        (0.7966664774136267, 0.2223810344533745),
        (0.9602898564975363, 0.1012285362903763),
    ),
}


def quadrature(start: float, end: float, points: int = 8) -> list[tuple[float, float]]:
    """Places and weights that integrate a polynomial exactly, up to degree 2 * points - 1."""
    middle, half = (start + end) / 2, (end - start) / 2
    return [(middle + side * n * half, w * half) for n, w in _GAUSS[points] for side in (-1, 1)]


@dataclass(frozen=True)
class System:
    """A student's equations at one solved structure. Those that add nothing are passed over."""

    equations: Sequence[LinearForm]
    unknowns: Sequence[str]
    state: Callable[[Mapping[str, float]], "State"]
    """For any values of the unknowns."""
    sought: Sequence[LinearForm] = ()
    """The student's own unknowns, if they are others."""


def solved_states(systems: Sequence[System]) -> list["State"]:
    """Empty unless all have a solution."""
    states = []
    for system in systems:
        found = solution_of(system.equations, system.unknowns) if system.unknowns else {}
        if found is None:
            return []
        states.append(system.state(found))
    return states


@dataclass(frozen=True)
class State:
    """The structure under redundants that need not meet compatibility."""

    structure: SolvedStructure
    redundants: Mapping[str, float]
    released: tuple[str, ...] = ()
    """The forces at which it then does not fit, on which its movements depend."""
    curves: Mapping[str, Function] = field(default_factory=dict)
    """The student's own, which take the place of those that the redundants give."""
    named: Mapping[str, float] = field(default_factory=dict)
    """The student's own value for each of the method's names."""

    def curve(self, key: str) -> Function:
        if key in self.curves:
            return self.curves[key]
        structure = self.structure
        curve = next((curve for curve in structure.solution.curves if curve.key == key), None)
        if curve is None:
            raise LookupError(key)
        cases = len(curve.row) - len(structure.redundants)
        sizes = [1.0] * cases + [self.redundants[name] for name in structure.redundants]
        terms = list(zip(sizes, curve.row, strict=True))
        if curve.shifts and (release := structure.release(self.released)):
            forces, shifts = structure.all_forces(self.redundants), dict(curve.shifts)
            misfits = zip(release.names, release.misfits, strict=True)
            terms += [(value_at(m, forces), shifts[name]) for name, m in misfits if name in shifts]
        functions = [(size, function_of(text)) for size, text in terms if text != "0"]

        def value(x: float) -> float:
            values = {**structure.values, "x": x}
            return sum([size * function(values) for size, function in functions])

        return value

    def lacks(self, names: Sequence[str]) -> bool:
        """Whether these forces are all but zero here, though not in the true solution."""
        structure = self.structure
        own, true = map(structure.all_forces, (self.redundants, structure.answer))
        if all(structure.size(name, true) != abs(true[name]) for name in names):
            return False
        return all(abs(own[name]) < _NOTHING * structure.size(name, true) for name in names)

    def ends(self, piece: Piece) -> tuple[float, float]:
        return self.structure.number(piece.start), self.structure.number(piece.end)

    def value(self, result: Result, x: float | None = None) -> float:
        """Raises LookupError for a result that this method does not give."""
        return value_of(result, self.curve, self.structure.number, x)


def value_of(
    result: Result,
    curve: Callable[[str], Function],
    number: Callable[[str], float],
    x: float | None = None,
) -> float:
    pieces = [
        (curve(p.curve), number(p.factor), number(p.start), number(p.end)) for p in result.pieces
    ]
    if result.search == "shortening":
        return sum(
            factor * weight * slope(place) ** 2 / 2
            for slope, factor, start, end in pieces
            for place, weight in quadrature(start, end)
        )
    if result.search == "sum":
        return sum(factor * function(start) for function, factor, start, _ in pieces)
    if not result.search:
        function, factor, start, _ = pieces[0]
        return factor * function(start if x is None else x)
    peaks = []
    for function, factor, start, end in pieces:
        for sign in {"max": (1,), "min": (-1,)}.get(result.search, (1, -1)):
            height, place = _highest(function, sign * abs(factor), start, end)
            peaks.append((height, place, factor * function(place)))
    height, place, value = max(peaks)
    if result.wants_place:
        return place
    return height if result.search == "largest" else value


def _highest(function: Function, factor: float, start: float, end: float) -> tuple[float, float]:
    step = (end - start) / _SCAN
    best = max((factor * function(start + n * step), start + n * step) for n in range(_SCAN + 1))
    for _ in range(_REFINEMENTS):  # Each goes to the top of a parabola through three points.
        middle = min(max(best[1], start + step), end - step)
        left, centre, right = (factor * function(middle + side * step) for side in (-1, 0, 1))
        if (bend := 2 * centre - left - right) > 0:
            place = min(max(middle + step * (right - left) / (2 * bend), start), end)
            best = max(best, (factor * function(place), place))
        elif best[1] in (start, end):
            break
        step /= 4
    return best


def gives_answer(
    states: Sequence[State], part: Part, answer: ReadAnswer[Any], rules: Rules
) -> bool:
    """`states` has one state for each set of values at which the problem is solved."""
    results = states[0].structure.solution.results
    result = next((result for result in results if result.part == part.id), None)
    if result is None:
        return False
    sides = [result] if result.search else [Result(part.id, (piece,)) for piece in result.pieces]
    try:
        return any(
            all(_gives(state, side, part, reading, rules) for state in states)
            for side in sides
            for reading in answer.readings
        )
    except (ArithmeticError, LookupError, ValueError):
        return False


def restates(
    part: Part,
    answer: ReadAnswer[Any],
    rules: Rules,
    structures: Sequence[SolvedStructure],
    true: Sequence[float],
    own: Sequence[float],
) -> bool:
    """Whether the part asks again for a step's `true` value, and is answered with the `own` one."""
    key, tolerance = part.key, float(rules.tolerance) + EXACT

    def fits(reading: Any, structure: SolvedStructure, right: float, wrong: float) -> bool:
        if isinstance(key, NumberKey):
            wanted, written = float(key.value().value), float(reading.value.value)
            if reading.value.dimension != key.dimension:
                return False
        else:
            wanted = structure.number(key.reference)
            written = float_function(reading.value)(structure.values)
        is_same = abs(abs(wanted / right) - 1) < _NOTHING
        return is_same and abs(written * right / wanted - wrong) <= tolerance * abs(wrong)

    if part.has_variables:
        return False
    try:
        cases = list(zip(structures, true, own, strict=True))
        return any(all(fits(reading, *case) for case in cases) for reading in answer.readings)
    except (ArithmeticError, LookupError, ValueError):
        return False


def _gives(state: State, result: Result, part: Part, reading: Any, rules: Rules) -> bool:
    tolerance = float(rules.tolerance) + EXACT
    if isinstance(key := part.key, NumberKey):
        wanted, size = state.value(result), float(key.size(key.value().value))
        distance = abs(float(reading.value.value) - wanted)
        is_alike = reading.value.dimension == key.dimension
        return is_alike and distance <= tolerance * max(abs(wanted), _SMALL * size)
    start, end = state.ends(result.pieces[0])
    places = (
        [start] if result.search or start == end else [start + s * (end - start) for s in SHARES]
    )
    written, right = float_function(reading.value), function_of(key.reference)
    is_rounded = is_inexact(reading.value, irrational=False)
    if isinstance(key, FunctionKey):
        right, is_rounded = float_function(key.value()), reading.is_rounded
    points = [({**state.structure.values, "x": x}, state.value(result, x)) for x in places]
    size = max(max(abs(wanted), _SMALL * abs(right(values))) for values, wanted in points)
    tolerance = tolerance if is_rounded else 10 * EXACT
    return all(abs(written(values) - wanted) <= tolerance * size for values, wanted in points)
