"""The derivation of a size that is to be found: its condition, the results put in, and the root."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from grader.bank.derived.answer_keys import in_unit
from grader.bank.derived.prompts import noun_phrase
from grader.bank.derived.questions import Question, designer_of
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.errors import listed
from grader.expressions.evaluation import Values
from grader.expressions.printer import symbol_latex, to_latex
from grader.expressions.tree import Formula, Symbol, substitute, symbols_in
from grader.expressions.units import quantity_latex
from grader.mechanics.algebra.notation import signed
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.curves import Station
from grader.mechanics.design import DesignedSize, Designer, Relation
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.symbols import PartTarget
from grader.mechanics.methods.worked_structure import context_of
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.mechanics.results import places_of
from grader.mechanics.transforms import tidy

FIGURES = 4
_NEAR = (Fraction(999, 1000), Fraction(1001, 1000))
_RATES = {"M": "shear force", "stress": "shear force", "v": "slope"}


def displayed(*sides: Formula, sign: str = "=") -> str:
    return rf"$\displaystyle {f' {sign} '.join(map(to_latex, sides))}$"


def designers_for(draw: Draw, question: Question) -> tuple[Designer, ...]:
    """Each unknown is found under the first part that needs it."""
    if question.goal or not question.size:
        return ()
    goals = draw.shape.unknowns

    def needed(part: Question) -> int:
        used = symbols_in(part.size) if part.size and not part.goal else ()
        return max((goals.index(name) + 1 for name in used if name in goals), default=0)

    done = max(map(needed, draw.questions[: draw.questions.index(question)]), default=0)
    return draw.shape.designers[done : needed(question)]


def rests_on(draw: Draw, question: Question) -> tuple[str, ...]:
    """The results that the part's conditions are about. For a least peak, the curves it lies on."""
    keys = []
    for designer in designers_for(draw, question):
        for _, asked in (pair for rule in designer.goal.relations for pair in rule.quantities):
            if designer.goal.kind == "minimise" and asked.kind is QuantityKind.EXTREME:
                curve = "M" if asked.component == "stress" else asked.component
                keys += [
                    f"{peak.segment.name}.{curve}" for peak, _ in _peaks(draw, designer, asked)
                ]
            else:
                keys.append(asked.key)
    return tuple(dict.fromkeys(keys))


def design_steps(draw: Draw, designer: Designer, finding: DesignedSize) -> Iterator[str]:
    goal, name = designer.goal, Symbol(designer.goal.unknown)
    if goal.reason:
        yield goal.reason
    if goal.kind == "least_such_that":
        yield from _limits(draw, designer, finding)
        return
    assert finding.equal is not None and finding.formula is not None
    if goal.kind == "minimise":
        yield from _least_peak(draw, designer, finding.equal)
    else:
        results = "results" + " and the sizes found so far" * (designer in draw.shape.designers[1:])
        yield (
            f"The condition is {_condition(draw, goal.relations[0], '=')}. With the {results} put "
            f"in, it becomes {displayed(*finding.equal)}."
        )
    yield f"The positive solution is {displayed(name, finding.formula)}."


@lru_cache(maxsize=256)
def _context(shape: Shape, questions: tuple[Question, ...]) -> MethodContext:
    """It names each quantity as the worked solution does."""
    targets = [PartTarget(q.spec.id, q.asked.key, q.sign) for q in questions if q.is_plain]
    taken = (*(question.spec.id for question in questions), *shape.problem.parameters)
    return context_of(shape.solver, frozenset(), targets, (), taken, False)


def _condition(draw: Draw, relation: Relation, sign: str) -> str:
    """In symbols, with what they stand for."""
    context, images, meanings = _context(draw.shape, tuple(draw.questions)), {}, []
    for stand_in, asked in relation.quantities:
        symbol = context.symbol(asked.key)
        images[stand_in] = signed(Symbol(symbol.name), symbol.sign)
        meanings.append(f"${symbol_latex(symbol.name)}$ is {noun_phrase(context.structure, asked)}")
    sides = (tidy(substitute(side, images)) for side in (relation.left, relation.right))
    return f"{displayed(*sides, sign=sign)}, where {listed(meanings)}"


def _peaks(draw: Draw, designer: Designer, asked: QuantityRef) -> list[tuple[Station, Values]]:
    """Where the extreme lies for a slightly smaller size, and for a slightly larger one."""
    size = draw.values[designer.goal.unknown]
    trials = [designer.at(draw.values, size * near) for near in _NEAR]
    return [(places_of(designer.solution, asked, values)[0].start, values) for values in trials]


def _least_peak(draw: Draw, designer: Designer, equal: tuple[Formula, Formula]) -> Iterator[str]:
    name = f"${symbol_latex(designer.goal.unknown)}$"
    asked, places = designer.goal.relations[0].quantities[0][1], ["", ""]
    if asked.kind is QuantityKind.EXTREME:
        places = [_lying(peak, asked) for peak, _ in _peaks(draw, designer, asked)]
    yield (
        f"For a smaller {name}, {noun_phrase(draw.shape.structure, asked)} {places[0]}is "
        f"{displayed(equal[0])}, which falls as {name} grows. For a larger one it {places[1]}is "
        f"{displayed(equal[1])}, which rises."
    )
    yield "So the condition is that these two are equal: that is where the larger of them is least."


def _lying(peak: Station, asked: QuantityRef) -> str:
    if peak.point:
        return f"lies at ${peak.point}$ and "
    rate = _RATES.get(asked.component, "derivative")
    return f"lies within ${peak.segment.start}{peak.segment.end}$, where the {rate} is zero, and "


def _limits(draw: Draw, designer: Designer, finding: DesignedSize) -> Iterator[str]:
    goal, present = designer.goal, designer.solution.layout.present
    name, unit = symbol_latex(goal.unknown), draw.unit(goal.unknown)
    for count, relation in enumerate(goal.relations, 1):
        sides = relation.formulas(designer.solution, draw.values)
        put_in = displayed(*(present(designer.written(side, {})) for side in sides), sign=r"\le")
        alone = designer_of(designer.solution, replace(goal, relations=(relation,)))
        try:
            size = quantity_latex(in_unit(alone.find(draw.values, {}).value, unit, FIGURES))
            outcome = rf"With the given numbers it needs ${name} \ge {size}$"
        except NoFormulaError:
            outcome = f"With the given numbers it sets no least ${name}$ near the others"
        limit = _condition(draw, relation, r"\le")
        yield f"Limit {count} is {limit}. That is {put_in}. {outcome}."
    governing = goal.relations[finding.governing].quantities[0][1]
    subject = noun_phrase(draw.shape.structure, governing)
    yield f"The largest of these governs: the limit on {subject}."
