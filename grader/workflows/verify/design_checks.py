"""Checks that a designed size meets its conditions, with the numbers put in before solving."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from grader.bank.draws.chosen_sizes import excesses, step_of
from grader.bank.files.problem import Problem
from grader.course.variant import Variant
from grader.expressions.conditions import conditions_from
from grader.expressions.units import parse_quantity
from grader.mechanics.design import Goal, Relation
from grader.mechanics.quantity_ref import parse_quantity_name
from grader.workflows.verify.key_checks import solved_in_numbers

_MET = Fraction(1, 10**6)


def design_faults(problem: Problem, variant: Variant) -> Iterator[str]:
    """Of the last unknown, for which all the others are as they were when it was found."""
    if not (problem.design and variant.values) or problem.design[-1].kind == "minimise":
        return
    goal, givens = problem.design[-1], variant.givens()

    def excess(changed: Mapping[str, Fraction]) -> Fraction:
        values = conditions_from(variant.define, ()).complete({**givens, **changed})
        solution = solved_in_numbers(variant, values)
        relations = (
            Relation(
                own.left,
                own.right,
                tuple(
                    (n, parse_quantity_name(solution.structure, q.key)) for n, q in own.quantities
                ),
            )
            for own in goal.relations
        )
        return max(excesses(replace(goal, relations=tuple(relations)), solution, values))

    here, smaller = excess({}), [excess(own) for own in _smaller(problem, goal, variant)]
    if goal.kind == "such_that":
        # Beside a zero on one side, any remainder is all of the other, so the sign must change.
        size = givens[goal.unknown]
        above = here if goal.steps else excess({goal.unknown: size * (1 + _MET)})
        is_met = above * smaller[0] <= 0
    else:
        is_met = here <= _MET and all(own > 0 for own in smaller)
    if not is_met:
        yield f"design: solving with the numbers put in first gives another {goal.unknown}."


def _smaller(problem: Problem, goal: Goal, variant: Variant) -> Iterator[dict[str, Fraction]]:
    """The size just below the one that was found, or each lighter row."""
    givens = variant.givens()
    if not goal.columns:
        size = givens[goal.unknown]
        step = parse_quantity(step_of(goal, variant.units)).value if goal.steps else size * _MET
        yield {goal.unknown: max(size - step, size * _MET)}
        return
    columns = (problem.parameters[name].ranges[variant.units].texts for name in goal.columns)
    rows = [
        {name: parse_quantity(text).value for name, text in zip(goal.columns, texts, strict=True)}
        for texts in zip(*columns, strict=True)
    ]
    weighed = list(zip(dict(goal.weights)[variant.units], rows, strict=True))
    chosen = min(weight for weight, row in weighed if row.items() <= givens.items())
    yield from (row for weight, row in weighed if weight < chosen)
