"""Checks of sizes that meet conditions, and of graphs, with the numbers put in before solving."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from grader.bank.draws.chosen_sizes import excesses, step_of
from grader.bank.files.problem import PartSpec, Problem
from grader.course.variant import Part, Variant
from grader.errors import InputError
from grader.expressions.conditions import conditions_from
from grader.expressions.evaluation import evaluate
from grader.expressions.tree import ONE, Formula
from grader.expressions.units import parse_quantity, parse_unit
from grader.mechanics.design import Goal, Relation
from grader.mechanics.quantity_ref import parse_quantity_name
from grader.mechanics.solution import Solution
from grader.workflows.verify.key_checks import key_value, result_of, solved_in_numbers, without

_MET = Fraction(1, 10**6)


def design_faults(problem: Problem, variant: Variant) -> Iterator[str]:
    """Of the design, and of each part that solves for a parameter or plots against one."""
    if not (variant.values and variant.structure):
        return
    givens = variant.givens()
    # Only for the last unknown are all the others as they were when it was found.
    for goal in problem.design[-1:]:
        if not _is_met(problem, variant, goal, givens):
            yield f"design: solving with the numbers put in first gives another {goal.unknown}."
    for spec, part in _checked_parts(problem, variant):
        if spec.goal:
            found = {**givens, spec.goal.unknown: key_value(part, givens)}
            is_right = _is_met(problem, variant, spec.goal, found, spec.released)
        else:
            is_right = _is_plotted(variant, spec, part)
        if not is_right:
            yield f"part {part.id}: solving with the numbers put in first gives another answer."


def parts_checked(problem: Problem, variant: Variant) -> set[str]:
    """Those whose keys `design_faults` bears out."""
    if not (variant.values and variant.structure):
        return set()
    last = {goal.unknown for goal in problem.design[-1:]}
    sizes = (own for own in problem.parts if not (own.goal or own.before_rounding))
    return {own.id for own in sizes if own.asked.key in last} | {
        spec.id for spec, _ in _checked_parts(problem, variant)
    }


def _checked_parts(problem: Problem, variant: Variant) -> Iterator[tuple[PartSpec, Part]]:
    specs = {spec.id: spec for spec in problem.parts}
    for part in variant.results:
        spec = specs[part.id]
        is_graph = spec.plot and not (spec.when or spec.limit or spec.results)
        if is_graph or (spec.goal and not part.options):
            yield spec, part


def _is_plotted(variant: Variant, spec: PartSpec, part: Part) -> bool:
    """At two places along the right graph."""
    option, plot, givens = part.right_option, spec.plot, variant.givens()
    assert plot and option and option.sketch
    graph = option.sketch

    def size(per: Formula, label: str) -> Fraction:
        unit = label.partition("[")[2].rstrip("]")
        return parse_unit(unit).value if per == ONE else evaluate(per, givens)

    across, up = size(plot.x_per, graph.x_label), size(plot.y_per, graph.y_label)
    for x, y in (graph.points[2], graph.points[-3]):
        changed = {**givens, plot.against: Fraction(str(x)) * across}
        values = conditions_from(variant.define, ()).complete(changed)
        solution = without(solved_in_numbers(variant, values), spec.released)
        found = result_of(solution, part.quantity.partition(" against ")[0], values) / up
        if abs(found - y) > max(abs(height) for _, height in graph.points) / 200:
            return False
    return True


def _is_met(
    problem: Problem,
    variant: Variant,
    goal: Goal,
    givens: Mapping[str, Fraction],
    released: Sequence[str] = (),
) -> bool:
    def sides(changed: Mapping[str, Fraction]) -> tuple[Goal, Solution, dict[str, Fraction]]:
        values = conditions_from(variant.define, ()).complete({**givens, **changed})
        solution = without(solved_in_numbers(variant, values), released)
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
        return replace(goal, relations=tuple(relations)), solution, values

    def excess(changed: Mapping[str, Fraction]) -> Fraction:
        return max(excesses(*sides(changed)))

    if goal.kind == "minimise":
        trials = (sides({goal.unknown: givens[goal.unknown] * n / 1000}) for n in (1000, 999, 1001))
        here, *near = (own.relations[0].sides(solution, at)[0] for own, solution, at in trials)
        return bool(goal.steps) or here <= min(near)
    bolder = (excess(own) for own in _bolder(problem, goal, variant, givens))
    if goal.kind != "such_that":
        return excess({}) <= _MET and all(own > 0 for own in bolder)
    # Beside a zero on one side, any remainder is all of the other, so the sign must change.
    larger = {} if goal.steps else {goal.unknown: givens[goal.unknown] * (1 + _MET)}
    with suppress(InputError):  # At the end of a span, there is nothing beyond to try.
        return excess(larger) * next(bolder) <= 0
    return True


def _bolder(
    problem: Problem, goal: Goal, variant: Variant, givens: Mapping[str, Fraction]
) -> Iterator[dict[str, Fraction]]:
    """The size just beyond the one that was found, on its unsafe side, or each lighter row."""
    if not goal.columns:
        size = givens[goal.unknown]
        step = parse_quantity(step_of(goal, variant.units)).value if goal.steps else size * _MET
        yield {goal.unknown: max(size - step * goal.safe_way, size * _MET)}
        return
    columns = (problem.parameters[name].ranges[variant.units].texts for name in goal.columns)
    rows = [
        {name: parse_quantity(text).value for name, text in zip(goal.columns, texts, strict=True)}
        for texts in zip(*columns, strict=True)
    ]
    weighed = list(zip(dict(goal.weights)[variant.units], rows, strict=True))
    chosen = min(weight for weight, row in weighed if row.items() <= givens.items())
    yield from (row for weight, row in weighed if weight < chosen)
