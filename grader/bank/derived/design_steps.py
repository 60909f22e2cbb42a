"""The derivation of a size that is to be found: its condition, the results put in, and the root."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from grader.bank.derived.answer_keys import in_unit
from grader.bank.derived.prompts import noun_phrase
from grader.bank.derived.questions import Question, designer_of
from grader.bank.draws.chosen_sizes import Row, step_of
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.bank.files.result_formulas import Results
from grader.errors import listed
from grader.expressions.evaluation import Values
from grader.expressions.printer import decimal_text, symbol_latex, to_latex
from grader.expressions.tree import ZERO, Formula, Symbol, substitute, symbols_in
from grader.expressions.units import quantity_latex
from grader.mechanics.algebra.notation import signed
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.curves import Station
from grader.mechanics.design import WITHIN_LIMITS, DesignedSize, Designer, Relation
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
    goals, expand = draw.shape.unknowns, draw.shape.conditions.expand

    def needed(part: Question) -> int:
        used = symbols_in(expand(part.size)) if part.size and not part.goal else ()
        return max((goals.index(name) + 1 for name in used if name in goals), default=0)

    done = max(map(needed, draw.questions[: draw.questions.index(question)]), default=0)
    return draw.shape.designers[done : needed(question)]


def rests_on(draw: Draw, question: Question) -> tuple[str, ...]:
    """The results that the part's conditions are about. For a least peak, the curves it lies on."""
    keys = [asked.key for _, asked in question.results if not question.is_changed]
    if question.spec.limit and not (question.size or question.spec.released):
        keys.append(question.asked.key)
    if question.spec.table and (goal := draw.shape.table_goal):
        keys += [asked.key for rule in goal.relations for _, asked in rule.quantities]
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
    if goal.kind in WITHIN_LIMITS:
        yield from _limits(draw, designer, finding)
        return
    if finding.equal is None or finding.formula is None:
        size = in_unit(finding.before_rounding or finding.value, draw.unit(goal.unknown), FIGURES)
        yield (
            f"The condition is {_condition(draw, goal.relations[0], '=')}. Solve it in numbers, "
            f"by trying values of ${to_latex(name)}$ until it holds. The root is "
            f"${to_latex(name)} = {quantity_latex(size)}$."
        )
        return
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


def named_results(draw: Draw, results: Results) -> tuple[dict[str, Formula], list[str]]:
    """The symbol for each stand-in, and in words what it is."""
    context, images, meanings = _context(draw.shape, tuple(draw.questions)), {}, []
    for stand_in, asked in results:
        symbol = context.symbol(asked.key)
        images[stand_in] = signed(Symbol(symbol.name), symbol.sign)
        meanings.append(f"${symbol_latex(symbol.name)}$ is {noun_phrase(context.structure, asked)}")
    return images, meanings


def _condition(draw: Draw, relation: Relation, sign: str) -> str:
    """In symbols, with what they stand for."""
    images, meanings = named_results(draw, relation.quantities)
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
    sign, governs = (r"\ge", "largest") if goal.safe_way > 0 else (r"\le", "smallest")
    for count, relation in enumerate(goal.relations, 1):
        sides = relation.formulas(designer.solution, draw.values)
        put_in = displayed(*(present(designer.written(side, {})) for side in sides), sign=r"\le")
        alone = designer_of(designer.solution, replace(goal, relations=(relation,)))
        try:
            size = quantity_latex(in_unit(alone.find(draw.values, {}).value, unit, FIGURES))
            outcome = f"With the given numbers it needs ${name} {sign} {size}$"
        except NoFormulaError:
            outcome = f"With the given numbers it sets no {goal.extreme} ${name}$ near the others"
        limit = _condition(draw, relation, r"\le")
        yield f"Limit {count} is {limit}. That is {put_in}. {outcome}."
    governing = goal.relations[finding.governing].quantities[0][1]
    subject = noun_phrase(draw.shape.structure, governing)
    yield f"The {governs} of these governs: the limit on {subject}."


def rounding_steps(draw: Draw, question: Question) -> Iterator[str]:
    """Under the first part that has the rounded size."""

    def sizes(part: Question) -> set[str]:
        is_rounded = part.size and not (part.goal or part.spec.before_rounding)
        return symbols_in(draw.shape.conditions.expand(part.size or ZERO)) if is_rounded else set()

    new = sizes(question).difference(*map(sizes, draw.questions[: draw.questions.index(question)]))
    for goal in (own.goal for own in draw.shape.designers if own.goal.unknown in new):
        found, unit = draw.findings[goal.unknown], draw.unit(goal.unknown)
        if found.before_rounding:
            exact = quantity_latex(in_unit(found.before_rounding, unit, FIGURES))
            yield (
                f"The next multiple of ${quantity_latex(step_of(goal, draw.units))}$ "
                f"{'above' if goal.safe_way > 0 else 'below'} "
                f"${exact}$ is ${quantity_latex(in_unit(found.value, unit))}$."
            )


def row_steps(draw: Draw, rows: Sequence[Row]) -> Iterator[str]:
    """Each of the rows on offer in turn, up to the first that will do."""
    goal = draw.shape.table_goal
    assert goal is not None
    yield from filter(None, [goal.reason])
    for count, relation in enumerate(goal.relations, 1):
        limit = _condition(draw, relation, r"\le")
        yield f"Limit {count} is {limit}."
    yield "Try each in turn, from the lightest, and divide each result by what its limit allows."
    for row in rows[: [row.will_do for row in rows].index(True) + 1]:
        values = draw.shape.conditions.complete({**draw.values, **row.values})
        solution = draw.shape.solver.solution_for(values)
        sides = [relation.sides(solution, values) for relation in goal.relations]
        shares = listed(decimal_text(a / b, 3) if b > 0 else "no ratio" for a, b in sides)
        broken = [str(count) for count, excess in enumerate(row.excesses, 1) if excess > 0]
        outcome = f"breaks limit{'s' * (len(broken) > 1)} {listed(broken)}" if broken else "will do"
        yield f"{row.label} gives {shares}, and so {outcome}."
