"""Sizes that are chosen from those on offer: a multiple of a step, or a row of a table.

A draw keeps clear of where the choice changes, so that a student's rounding cannot change it.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.bank.draws.shape import ExcludedError, Shape
from grader.expressions.evaluation import Values
from grader.expressions.units import parse_quantity
from grader.mechanics.design import WITHIN_LIMITS, DesignedSize, Designer, Goal
from grader.mechanics.solution import Solution

_CLEAR = Fraction(1, 100)
"""As a share of a size, a weight or a limit."""
_CLEAR_OF_A_STEP = Fraction(1, 4)


def step_of(goal: Goal, units: str) -> str:
    return dict(goal.steps)[units]


def rounded(designer: Designer, found: DesignedSize, values: Values, units: str) -> DesignedSize:
    goal = designer.goal
    step = parse_quantity(step_of(goal, units)).value
    size = math.ceil(found.value / step * goal.safe_way) * step * goal.safe_way
    if not size:
        raise ExcludedError(f"{goal.unknown} comes out less than its step")
    clear = min(_CLEAR * size, _CLEAR_OF_A_STEP * step)
    if not clear <= abs(size - found.value) <= step - clear:
        raise ExcludedError(f"{goal.unknown} comes out too near a multiple of its step")
    at_size = designer.at(values, size)
    if goal.kind in WITHIN_LIMITS and max(excesses(goal, designer.solution, at_size)) > 0:
        raise ExcludedError(f"{goal.unknown} breaks a limit once it is rounded {goal.rounding}")
    return replace(found, value=size, before_rounding=found.value)


def excesses(goal: Goal, solution: Solution, values: Values) -> list[Fraction]:
    """By what share each limit is broken; negative for one that is kept."""
    sides = (relation.sides(solution, values) for relation in goal.relations)
    return [(left - right) / (max(abs(left), abs(right)) or 1) for left, right in sides]


@dataclass(frozen=True)
class Row:
    name: str
    weight: Fraction
    printed: Mapping[str, str]
    """By symbol."""
    excesses: tuple[Fraction, ...]

    @property
    def label(self) -> str:
        """For a text in which dollar signs enclose maths."""
        return self.name.replace("$", r"\$")

    @property
    def values(self) -> dict[str, Fraction]:
        return {name: parse_quantity(text).value for name, text in self.printed.items()}

    @property
    def will_do(self) -> bool:
        return max(self.excesses) <= 0


def tried_rows(shape: Shape, units: str, given: Values) -> tuple[Row, ...]:
    """From the lightest to the heaviest. The first that will do is clearly the one to choose."""
    goal, parameters = shape.table_goal, shape.problem.parameters
    assert goal is not None
    names, rows = parameters[goal.columns[0]].row_names[units], []
    for index, (name, weight) in enumerate(zip(names, dict(goal.weights)[units], strict=True)):
        printed = {own: parameters[own].ranges[units].texts[index] for own in goal.columns}
        row = Row(name, weight, printed, ())
        values = shape.conditions.complete({**given, **row.values})
        found = excesses(goal, shape.solver.solution_for(values), values)
        rows.append(replace(row, excesses=tuple(found)))
    rows.sort(key=lambda row: row.weight)
    chosen = next((row for row in rows if row.will_do), None)
    if chosen is None:
        raise ExcludedError(f"no row of {goal.unknown} keeps within the limits")
    rivals = (
        row for row in rows if row is not chosen and row.weight < chosen.weight * (1 + _CLEAR)
    )
    if max(chosen.excesses) > -_CLEAR or any(max(row.excesses) < _CLEAR for row in rivals):
        raise ExcludedError(f"two rows of {goal.unknown} are too close to choose between")
    return tuple(rows)
