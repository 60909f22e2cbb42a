"""The derivation of parts that take more than the structure's own solution."""

from collections.abc import Iterator
from contextlib import suppress

from grader.bank.derived.answer_keys import in_unit, unit_of
from grader.bank.derived.prompts import changed_givens, noun_phrase
from grader.bank.derived.questions import Question
from grader.bank.draws.draw import Draw
from grader.errors import listed
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import symbol_latex, to_latex
from grader.expressions.tree import Formula, symbols_in
from grader.expressions.units import quantity_latex
from grader.mechanics.algebra.calculus import derivative
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.design import DesignedSize, Designer, Relation
from grader.mechanics.quantity_ref import QuantityKind
from grader.mechanics.results import ratio_of
from grader.mechanics.solver import not_engaged

_FIGURES = 4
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
    if question.is_sketch:
        return tuple(_graph(draw, question)) if question.spec.plot else ()
    if question.goal:
        designer = question.designer(draw.shape.solver)
        steps = list(_design(draw, designer, designer.find(draw.values, {})))
    elif question.size:
        steps = list(_unknowns(draw, question))
    elif question.when:
        general = ratio_of(draw.solution, question.asked) * question.sign
        formula, changes = draw.solution.layout.present(general), changed_givens(question)
        steps = [f"In general this is {_latex(formula)}. Put {', '.join(changes)} into it."]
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
    inside = ({**draw.values, plot.against: low + (high - low) * n / 50} for n in range(1, 50))
    solutions = (solver.solution_for(draw.shape.conditions.complete(v)) for v in inside)
    for state in dict.fromkeys(solution.released for solution in solutions):
        with suppress(NoFormulaError):
            formula = to_latex(question.formula(solver, state))
            idle = not_engaged(solver.structure, state)
            when = "Once every gap is closed," if solver.structure.one_way else "The graph shows"
            when = f"While {listed(idle)} is not engaged," if idle else when
            yield rf"{when} $\displaystyle {to_latex(plot.symbol)} = {formula}$."


def _latex(formula: Formula) -> str:
    return rf"$\displaystyle {to_latex(formula)}$"


def _result(draw: Draw, question: Question) -> str:
    sides = [symbol_latex(question.spec.id)]
    with suppress(NoFormulaError):
        if draw.form == "symbolic" or not question.size or question.goal:
            sides.append(to_latex(question.formula(draw.shape.solver, draw.solution.released)))
        elif question.asked.key != question.spec.id:
            sides.append(to_latex(question.size))
    if draw.form == "numeric":
        value = in_unit(draw.answer(question), unit_of(draw, question), _FIGURES)
        sides.append(quantity_latex(value))
    return rf"So $\displaystyle {' = '.join(sides)}$."


def _unknowns(draw: Draw, question: Question) -> Iterator[str]:
    """The steps to each unknown, under the first part that needs it."""
    goals = [designer.goal.unknown for designer in draw.shape.designers]

    def needed(part: Question) -> int:
        used = symbols_in(part.size) if part.size and not part.goal else ()
        return max((goals.index(name) + 1 for name in used if name in goals), default=0)

    done = max(map(needed, draw.questions[: draw.questions.index(question)]), default=0)
    for designer in draw.shape.designers[done : needed(question)]:
        yield from _design(draw, designer, draw.findings[designer.goal.unknown])


def _design(draw: Draw, designer: Designer, finding: DesignedSize) -> Iterator[str]:
    goal, name = designer.goal, f"${symbol_latex(designer.goal.unknown)}$"
    if goal.kind == "least_such_that":
        yield from _limits(draw, designer, finding)
        return
    assert finding.equal is not None and finding.formula is not None
    first, second = finding.equal
    subjects = _subjects(draw, goal.relations[0])
    if goal.kind == "minimise":
        yield (
            f"For a smaller {name}, {subjects[0]} is {_latex(first)}, which falls as {name} "
            f"grows. For a larger one it is {_latex(second)}, which rises. So it is least where "
            "the two are equal."
        )
    else:
        yield (
            f"With the results for {' and '.join(subjects)}, the condition becomes "
            rf"$\displaystyle {to_latex(first)} = {to_latex(second)}$."
        )
    yield rf"The positive solution is $\displaystyle {name[1:-1]} = {to_latex(finding.formula)}$."


def _limits(draw: Draw, designer: Designer, finding: DesignedSize) -> Iterator[str]:
    goal, present = designer.goal, designer.solution.layout.present
    for relation in goal.relations:
        sides = relation.formulas(designer.solution, draw.values)
        left, right = (to_latex(present(designer.written(side, {}))) for side in sides)
        subject = _subjects(draw, relation)[0]
        yield rf"For {subject}, the limit is $\displaystyle {left} \le {right}$."
    size = quantity_latex(in_unit(finding.value, draw.unit(goal.unknown), _FIGURES))
    yield (
        f"Solve each as an equation with the given numbers. The limit on "
        f"{_subjects(draw, goal.relations[finding.governing])[0]} governs: it is just met at "
        f"${symbol_latex(goal.unknown)} = {size}$, where the others hold."
    )


def _subjects(draw: Draw, relation: Relation) -> list[str]:
    return [noun_phrase(draw.shape.structure, asked) for _, asked in relation.quantities]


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
