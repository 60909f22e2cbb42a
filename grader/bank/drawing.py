"""Draws a shape and round values for it, until they are plausible."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TypeVar

from grader.bank.plausibility import implausibility
from grader.bank.problem import Problem
from grader.bank.shapes import ExcludedError, Question, Shape, blamed_on, shape_of
from grader.errors import InputError, listed
from grader.expressions.tree import symbols_in
from grader.expressions.units import parse_quantity
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.results import value_of
from grader.mechanics.solution import Solution

MAX_DRAWS = 3000

_T = TypeVar("_T")


@dataclass(frozen=True)
class Draw:
    """In symbolic form the values only set the figure's proportions."""

    shape: Shape
    form: str
    units: str
    printed: Mapping[str, str]
    values: Mapping[str, Fraction]
    """Exactly the printed ones, in newtons and metres, with the defined symbols."""
    solution: Solution
    row_names: Mapping[str, str] = field(default_factory=dict)
    """The row drawn from each table."""

    @property
    def questions(self) -> list[Question]:
        return [each for each in self.shape.questions if self.form in each.spec.forms]

    def answer(self, question: Question) -> Fraction:
        """In the part's own sense."""
        with blamed_on(question.spec):
            return value_of(self.solution, question.asked, self.values) * question.sign


def plausible_draws(problem: Problem, form: str, units: str, seed: int) -> Iterator[Draw]:
    """The same seed always gives the same draws. There is at least one, or an error."""
    check_offered(problem, form, units)
    generator = random.Random(seed)
    reasons = Counter[str]()
    for _ in range(MAX_DRAWS):
        try:
            yield _draw(problem, form, units, generator)
        except (ExcludedError, NoFormulaError) as error:
            reasons[error.message.rstrip(".")] += 1
    if reasons.total() == MAX_DRAWS:
        commonest = listed(f"in {count} {reason}" for reason, count in reasons.most_common(2))
        raise InputError(
            f"none of {MAX_DRAWS} {form} draws in {units.upper()} units is usable: {commonest}. "
            "Change the ranges, or loosen 'require' or 'limits'.",
            problem.source,
        )


def check_offered(problem: Problem, form: str, units: str) -> None:
    if form not in problem.forms:
        raise InputError(f"'{problem.id}' has no {form} form. Use {listed(problem.forms, 'or')}.")
    if form == "numeric" and units not in problem.systems:
        raise InputError(
            f"'{problem.id}' has no '{units}' ranges. Use 'units: {problem.systems[0]}', or add "
            "them to its parameters."
        )


def _pick(generator: random.Random, options: Sequence[_T]) -> _T:
    # Of the generator's methods, only random() is the same in every Python version.
    return options[int(generator.random() * len(options))]


def _draw(problem: Problem, form: str, units: str, generator: random.Random) -> Draw:
    parameters = problem.parameters
    varied = parameters.values() if form == "symbolic" else ()
    choices = tuple((each.name, _pick(generator, each.symbolic)) for each in varied)
    shape = shape_of(problem, choices, problem.mirror and generator.random() < 0.5)
    system = units if units in problem.systems else problem.systems[0]
    rows: dict[str, int] = {}
    printed, row_names = {}, {}
    for parameter in map(parameters.__getitem__, shape.free):
        values, table = parameter.ranges[system], parameter.table
        index = rows[table] if table in rows else _pick(generator, range(len(values.amounts)))
        printed[parameter.name] = values.text(index)
        if table:
            rows[table], row_names[table] = index, parameter.row_names[system][index]
    return replace(settle(shape, form, system, printed), row_names=row_names)


def settle(shape: Shape, form: str, units: str, printed: Mapping[str, str]) -> Draw:
    """The draw with these values, unless the problem excludes it."""
    try:
        given = {name: parse_quantity(text).value for name, text in printed.items()}
        values = shape.conditions.complete(given)
        _check_rules(shape, values)
        try:
            solution = shape.solver.solution_for(values)
        except InputError as error:
            raise ExcludedError(error.message) from None
        draw = Draw(shape, form, units, printed, values, solution)
        if form == "symbolic":
            if solution.released:
                raise ExcludedError("a cable, gap or contact is not engaged")
        elif fault := implausibility(solution, shape.problem.limits, values):
            raise ExcludedError(fault)
        else:
            _check_answers(draw)
    except ArithmeticError as error:
        raise ExcludedError(f"a formula has {error}") from None
    return draw


def _check_rules(shape: Shape, values: Mapping[str, Fraction]) -> None:
    for rule in (*shape.solver.layout.field.conditions.assume, *shape.require):
        if symbols_in(rule.smaller, rule.larger) <= values.keys() and not rule.holds(values):
            raise ExcludedError(f"{rule} does not hold")


def _check_answers(draw: Draw) -> None:
    """Apply the rules under 'require' that name parts. A place must be unique to be asked for."""
    needed = symbols_in(*(side for r in draw.shape.require for side in (r.smaller, r.larger)))
    answers = {
        each.spec.id: draw.answer(each)
        for each in draw.shape.questions
        if each.asked.kind != "function"
        and (each.spec.id in needed or (each.asked.wants_place and draw.form in each.spec.forms))
    }
    if needed & answers.keys():
        _check_rules(draw.shape, {**draw.values, **answers})
