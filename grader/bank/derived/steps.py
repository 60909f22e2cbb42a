"""The derivation of parts that take more than the structure's own solution."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby, pairwise

from grader.bank.derived.answer_keys import in_unit, unit_of
from grader.bank.derived.design_steps import (
    FIGURES,
    design_steps,
    designers_for,
    displayed,
    rounding_steps,
)
from grader.bank.derived.diagram_steps import diagram_steps
from grader.bank.derived.function_keys import function_key
from grader.bank.derived.questions import Question, blamed_on
from grader.bank.derived.result_steps import (
    changed_steps,
    formula_steps,
    redundant_steps,
    switch_steps,
)
from grader.bank.draws.draw import Draw
from grader.errors import listed
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import name_latex, to_latex
from grader.expressions.units import quantity_latex
from grader.mechanics.algebra.calculus import derivative
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.quantity_ref import QuantityKind
from grader.mechanics.solver import Solver, not_engaged

_FROM_THE_CURVE = {
    "M": "The bending moment is $M = EIv''$",
    "V": "The shear force is $V = EIv'''$",
    "Fy": "The reaction balances the shear force $V = EIv'''$",
    "stress": "The bending stress is $M/S$, with $M = EIv''$",
    "slope": "The slope is $v'$",
    "v": "The deflection is $v$",
}


def steps_of(draw: Draw, question: Question) -> tuple[str, ...]:
    """Nothing for a part that the worked solution derives by itself."""
    if question.spec.plot:
        with blamed_on(question.spec):
            return tuple(_graph(draw, question))
    if question.is_sketch:
        if question.asked.component not in ("V", "M", "v"):
            return ()
        solution = question.solution(draw.shape.solver, draw.solution.released)
        return diagram_steps(solution, question.asked, draw.values)
    if question.goal:
        designer = question.designer(draw.shape.solver)
        found = designer.find(draw.values, {})
        steps = [*switch_steps(draw, question), *design_steps(draw, designer, found)]
    elif question.size or question.when or question.spec.limit or question.redundants:
        steps = []
        for designer in designers_for(draw, question):
            steps += design_steps(draw, designer, draw.findings[designer.goal.unknown])
        steps += rounding_steps(draw, question)
        steps += formula_steps(draw, question) if question.results else ()
        if question.redundants:
            return (*steps, *redundant_steps(draw, question))
        steps += changed_steps(draw, question) if question.when or question.spec.limit else ()
    elif draw.shape.problem.is_curve:
        steps = list(_from_the_curve(draw, question))
    else:
        return ()
    is_said = draw.form == "symbolic" and question.spec.id == question.asked.key
    return tuple(steps) if is_said and steps else (*steps, _result(draw, question))


def _graph(draw: Draw, question: Question) -> Iterator[str]:
    """The formula that is plotted, in each state that the structure passes through."""
    plot, solver = question.spec.plot, draw.shape.solver
    assert plot is not None
    low, high = (evaluate(end, draw.values) for end in (plot.low, plot.high))
    changed = ({**draw.values, plot.against: low + (high - low) * n / 50} for n in range(1, 50))
    inside = map(draw.shape.conditions.complete, changed)
    for state, values in groupby(inside, lambda at: solver.solution_for(at).released):
        with suppress(NoFormulaError):
            formula = displayed(plot.symbol, question.formula(solver, state))
            idle = not_engaged(solver.structure, state)
            when = "Once every gap is closed," if solver.structure.one_way else "The graph shows"
            when = f"While {listed(idle)} is not engaged," if idle else when
            yield f"{when} {formula}{_trend(question, solver, list(values))}."


def _trend(question: Question, solver: Solver, values: Sequence[Values]) -> str:
    """Of the graph over evenly spaced values, in one state."""
    state = solver.solution_for(values[0]).released
    heights = [question.value(solver, state, at) for at in values]
    rises = [after - before for before, after in pairwise(heights)]
    if not any(rises):
        return ", which stays level" * bool(rises)
    ways = (way for way, _ in groupby("rises" if rise > 0 else "falls" for rise in rises))
    line = "curve" if len(set(rises)) > 1 else "straight line"
    return f", which {' and then '.join(ways)} in a {line}"


def _result(draw: Draw, question: Question) -> str:
    sides = [name_latex(question.spec.id)]
    with suppress(NoFormulaError):
        is_general = question.goal or question.when or question.spec.limit
        if draw.form == "symbolic" or not question.size or is_general:
            sides.append(to_latex(question.formula(draw.shape.solver, draw.solution.released)))
        elif question.asked.key != question.spec.id and not question.results:
            sides.append(to_latex(question.size))
    if draw.form == "numeric" and question.has_variables:
        sides.append(function_key(draw, question).latex())
    elif draw.form == "numeric":
        value = in_unit(draw.answer(question), unit_of(draw, question), FIGURES)
        sides.append(quantity_latex(value))
    return rf"So $\displaystyle {' = '.join(sides)}$."


def _from_the_curve(draw: Draw, question: Question) -> Iterator[str]:
    solution, asked = draw.solution, question.asked
    if question is draw.questions[0]:
        function, lines = solution.ratio("A-B.v"), []
        only_shortening = all(part.kind is QuantityKind.SHORTENING for part in draw.questions)
        for order in (1,) if only_shortening else (1, 2, 3):
            function = derivative(function)
            name = "v" + "'" * order
            lines.append(rf"$\displaystyle {name} = {to_latex(solution.layout.present(function))}$")
        yield f"Differentiating the given curve gives {', '.join(lines)}."
    if asked.kind is not QuantityKind.SHORTENING:
        at_a_point = asked.kind in (QuantityKind.SECTION, QuantityKind.MOVEMENT)
        where = f", here at ${asked.subject}$" if at_a_point else ""
        yield _FROM_THE_CURVE.get(asked.component, "The curvature is $v''$") + f"{where}."
    elif asked.component == "shortening":
        yield r"The shortening is $\displaystyle \frac{1}{2}\int (v')^2\,dx$ over the whole length."
    else:
        what = "force is $EA$" if asked.component == "force" else "stress is $E$"
        yield (
            f"The beam must stretch by as much as it would shorten, so the {what} times the "
            "shortening over the length."
        )
