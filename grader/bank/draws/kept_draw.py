"""A student's draw under a corrected problem, though their seed may now give another."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product

from grader.bank.draws.draw import Draw, draw_with_values
from grader.bank.draws.shape import ExcludedError, Shape, shape_of
from grader.bank.files.problem import Problem
from grader.course.variant import Variant
from grader.mechanics.closed_forms import NoFormulaError

# Each must be solved to be compared.
_MOST_SHAPES = 512


def kept_draw(problem: Problem, form: str, units: str, earlier: Variant) -> Draw | None:
    """None unless the problem still offers that structure and each of those values."""
    system = units if units in problem.systems else problem.systems[0]
    if (earlier.form, earlier.units) != (form, system):
        return None
    printed = earlier.values or earlier.proportions
    shapes = [shape for shape in _shapes(problem, form) if earlier.structure in (None, shape.data)]
    if len(shapes) != 1 or set(shapes[0].free) != set(printed):
        return None
    rows: dict[str, set[int]] = {}
    row_names = {}
    for name, text in printed.items():
        parameter = problem.parameters[name]
        found = {n for n, own in enumerate(parameter.ranges[system].texts) if own == text}
        if table := parameter.table:
            found = rows[table] = found & rows.get(table, found)
        if not found:
            return None
        if table:
            row_names[table] = parameter.row_names[system][min(found)]
    with suppress(ExcludedError, NoFormulaError):
        return replace(draw_with_values(shapes[0], form, system, printed), row_names=row_names)
    return None


def _shapes(problem: Problem, form: str) -> Iterator[Shape]:
    varied = problem.parameters.values() if form == "symbolic" else ()
    choices = [[(own.name, formula) for formula in dict.fromkeys(own.symbolic)] for own in varied]
    hands = (False, True) if problem.mirror else (False,)
    if math.prod(map(len, choices)) * len(hands) <= _MOST_SHAPES:
        for chosen, is_mirrored in product(product(*choices), hands):
            with suppress(ExcludedError, NoFormulaError):
                yield shape_of(problem, chosen, is_mirrored)
