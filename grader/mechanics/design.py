"""Finds the size that meets a condition: an equation, a least largest value, or some limits."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import Call, Formula, substitute
from grader.mechanics.algebra.conversion import reduced, to_ratio
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.closed_forms import NoFormulaError, roots
from grader.mechanics.quantity_ref import QuantityRef
from grader.mechanics.results import ratio_near, value_of
from grader.mechanics.solution import Solution

LEAST, GREATEST, LIGHTEST = "least_such_that", "greatest_such_that", "lightest_such_that"
WITHIN_LIMITS = (LEAST, GREATEST, LIGHTEST)
_NUDGE = Fraction(1, 10_000)
_DECADES = 14
_SCAN_RATIO, _SCAN_STEPS = 1.25, 16


@dataclass(frozen=True)
class Relation:
    """`left` is equal to, or at most, `right`. Each of the `quantities` stands in as a symbol."""

    left: Formula
    right: Formula
    quantities: tuple[tuple[str, QuantityRef], ...]

    def sides(self, solution: Solution, values: Values) -> tuple[Fraction, Fraction]:
        known = {**values, **{n: value_of(solution, ref, values) for n, ref in self.quantities}}
        return evaluate(self.left, known), evaluate(self.right, known)

    def formulas(self, solution: Solution, values: Values) -> tuple[Formula, Formula]:
        """The two sides in the structure's symbols, as they are near these values."""
        field = solution.field
        found = {n: field.formula(ratio_near(solution, ref, values)) for n, ref in self.quantities}
        return substitute(self.left, found), substitute(self.right, found)


@dataclass(frozen=True)
class Goal:
    unknown: str
    kind: str
    """such_that, minimise, or one of WITHIN_LIMITS. The `left` of one relation is minimised."""
    relations: tuple[Relation, ...]
    reason: str = ""
    """The author's account of where the condition comes from."""
    steps: tuple[tuple[str, str], ...] = ()
    """By system of units, the step to which the size is rounded, towards the safe side."""
    columns: tuple[str, ...] = ()
    """If the unknown is a row of a table, the symbols that it gives."""
    weights: tuple[tuple[str, tuple[Fraction, ...]], ...] = ()
    """By system of units, of each of those rows."""
    searches: bool = True
    """Whether a root with no closed form is found in numbers."""

    @property
    def needs_numbers(self) -> bool:
        return self.kind in WITHIN_LIMITS or bool(self.steps)

    @property
    def safe_way(self) -> int:
        """1 if a larger size is on the safe side, and -1 if a smaller one is."""
        return -1 if self.kind == GREATEST else 1

    @property
    def rounding(self) -> str:
        return "down" if self.kind == GREATEST else "up"

    @property
    def extreme(self) -> str:
        return "greatest" if self.kind == GREATEST else "least"


@dataclass(frozen=True)
class DesignedSize:
    value: Fraction
    formula: Formula | None = None
    equal: tuple[Formula, Formula] | None = None
    """The two things that are equal at this value."""
    governing: int = 0
    """Of several limits, the one that is just met."""
    before_rounding: Fraction | None = None


class Designer:
    """For one goal on one structure. A formula, once found, is tried first for later values."""

    def __init__(self, solution: Solution, goal: Goal) -> None:
        self.solution, self.goal = solution, goal
        self._last: DesignedSize | None = None

    def find(self, values: Values, earlier: Mapping[str, Formula]) -> DesignedSize:
        """`values` holds a first guess at the unknown; `earlier` are other unknowns' formulas."""
        try:
            return self.find_exactly(values, earlier)
        except NoFormulaError:
            if self.goal.kind != "such_that" or not self.goal.searches:
                raise
        return self._only_root(values)

    def find_exactly(self, values: Values, earlier: Mapping[str, Formula]) -> DesignedSize:
        """The root of an equation must have a closed form."""
        if self.goal.kind in (LEAST, GREATEST):
            return self._just_within(values)
        if self._last and self._last.formula and (value := self._meets(self._last.formula, values)):
            return DesignedSize(value, self._last.formula, self._last.equal)
        sides = self._peaks(values) if self.goal.kind == "minimise" else self._formulas(values)
        self._last = self._root(sides, values, earlier)
        return self._last

    def at(self, values: Values, size: Fraction | float) -> dict[str, Fraction]:
        changed = {**values, self.goal.unknown: Fraction(size)}
        return self.solution.field.conditions.complete(changed)

    def written(self, formula: Formula, earlier: Mapping[str, Formula]) -> Ratio:
        field = self.solution.field
        return to_ratio(field, substitute(field.conditions.expand(formula), earlier))

    def _formulas(self, values: Values) -> tuple[Formula, Formula]:
        return self.goal.relations[0].formulas(self.solution, values)

    def _objective(self, values: Values, size: Fraction | float) -> Fraction:
        """The quantity to minimise, or the difference between the sides of the equation."""
        left, right = self.goal.relations[0].sides(self.solution, self.at(values, size))
        return left - right

    def _meets(self, formula: Formula, values: Values) -> Fraction | None:
        """The formula's value, if it is positive and meets the goal."""
        with suppress(ArithmeticError):
            size = evaluate(formula, values)
            if size <= 0:
                return None
            if self.goal.kind == "minimise":
                here, *near = (self._objective(values, size * (1 + n * _NUDGE)) for n in (0, 1, -1))
                return size if here < min(near) else None
            miss, nudged = (abs(self._objective(values, size * (1 + n * _NUDGE))) for n in (0, 1))
            return size if miss * 1000 < nudged else None
        return None

    def _root(
        self, sides: tuple[Formula, Formula], values: Values, earlier: Mapping[str, Formula]
    ) -> DesignedSize:
        present, name = self.solution.layout.present, self.goal.unknown
        left, right = (self.written(side, earlier) for side in sides)
        found = {}
        difference = left - right
        for root in roots(difference, name, of_powers=True) if difference else ():
            if value := self._meets(formula := present(root), values):
                # One root over the whole is often shorter than a root in the numerator.
                rooted = Call("sqrt", present(reduced(root * root)))
                formula = min(formula, rooted, key=lambda spelling: len(to_text(spelling)))
                found[float(value)] = DesignedSize(value, formula, (present(left), present(right)))
        if len(found) != 1:
            how_many = "more than one" if found else "no"
            raise NoFormulaError(f"the condition gives {how_many} positive {name} in closed form.")
        return next(iter(found.values()))

    def _only_root(self, values: Values) -> DesignedSize:
        """Among the sizes far and near that keep the points in order and the assumptions true."""
        name, rules = self.goal.unknown, self.solution.field.conditions.assume

        def miss(size: float) -> float:
            return float(self._objective(values, size))

        misses = []
        for step in range(-_SCAN_STEPS, _SCAN_STEPS + 1):
            size = float(values[name]) * _SCAN_RATIO**step
            with suppress(ArithmeticError, NoFormulaError):
                if not any(rule.is_broken_by(self.at(values, size)) for rule in rules):
                    misses.append((size, miss(size)))
        brackets = [(a, b) for a, b in pairwise(misses) if (a[1] > 0) != (b[1] > 0)]
        if len(brackets) == 1:
            [((low, before), (high, after))] = brackets
            rise = before - after
            root = _first_root(lambda size: miss(size) / rise, (low, high))
            # The sign changes across a pole too.
            if root is not None and abs(miss(root) / rise) < 1e-9:
                return DesignedSize(Fraction(root))
        how_many = "more than one" if brackets[1:] else "no"
        raise NoFormulaError(f"the condition gives {how_many} positive {name}.")

    def _peaks(self, values: Values) -> tuple[Formula, Formula]:
        """A largest value is least where one peak falls to meet another that rises."""
        guess = float(values[self.goal.unknown])
        grid = [guess * 10 ** (step / 3) for step in range(-3 * _DECADES, 3 * _DECADES + 1)]
        heights = [self._objective(values, size) for size in grid]
        best = heights.index(min(heights))
        if best in (0, len(grid) - 1):
            raise NoFormulaError(f"no finite, positive {self.goal.unknown} makes it least.")
        size = _golden_section(lambda s: self._objective(values, s), grid[best - 1], grid[best + 1])
        below, above = (self._formulas(self.at(values, size * near))[0] for near in (0.999, 1.001))
        return below, above

    def _just_within(self, values: Values) -> DesignedSize:
        def excesses(size: float) -> list[float]:
            trial = self.at(values, size)
            sides = (relation.sides(self.solution, trial) for relation in self.goal.relations)
            return [float((left - right) / max(abs(left), abs(right))) for left, right in sides]

        guess = float(values[self.goal.unknown])
        sizes = (guess * 1.5 ** (step * self.goal.safe_way) for step in range(-6, 7))
        size = _first_root(lambda trial: max(excesses(trial)), sizes)
        if size is None:
            raise NoFormulaError(
                f"there is no {self.goal.extreme} {self.goal.unknown} near its range."
            )
        at_size = excesses(size)
        return DesignedSize(Fraction(size), governing=at_size.index(max(at_size)))


def _golden_section(function: Callable[[float], Fraction], low: float, high: float) -> float:
    ratio = (math.sqrt(5) - 1) / 2
    while high / low > 1 + 1e-5:
        first, second = high - ratio * (high - low), low + ratio * (high - low)
        low, high = (low, second) if function(first) < function(second) else (first, high)
    return (low + high) / 2


def _first_root(function: Callable[[float], float], sizes: Iterable[float]) -> float | None:
    """Where the function first falls to zero, by false position with the Illinois correction."""
    low = None
    for size in sizes:
        high = (size, function(size))
        if high[1] <= 0:
            break
        low = high
    if low is None or high[1] > 0:
        return None
    (a, at_a), (b, at_b) = low, high
    for _ in range(60):
        if abs(at_b) < 1e-14:
            break
        c = b - at_b * (b - a) / (at_b - at_a)
        at_c = function(c)
        a, at_a = (b, at_b) if at_c * at_b < 0 else (a, at_a / 2)
        b, at_b = c, at_c
    return b
