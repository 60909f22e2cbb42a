"""The key and the mistakes of a function of x, or of redundants, in a numeric draw."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from grader.answers.base import CORRECT
from grader.answers.function_key import FunctionKey
from grader.answers.function_reading import System, unit_size
from grader.answers.rules import Rules
from grader.bank.derived.answer_keys import (
    design_of,
    in_unit,
    interval_of,
    other_names,
    units_beside,
)
from grader.bank.derived.key_geometry import stretched_faces
from grader.bank.derived.key_senses import senses_of
from grader.bank.derived.questions import Question, blamed_on
from grader.bank.draws.draw import Draw
from grader.bank.steps.usual_names import section_names, temperature_names
from grader.course.variant import Mistake
from grader.errors import InputError
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.expressions.number_terms import formula_from, terms_of
from grader.expressions.printer import to_text
from grader.expressions.tree import Formula, Symbol, substitute
from grader.mechanics.quantity_ref import QuantityKind

_KEY_FIGURES, _MISTAKE_FIGURES = 10, 6


def system_of(draw: Draw) -> System:
    """In keeping with the givens."""
    units = units_beside(draw.units, draw.printed)
    return units[dim.FORCE], units["place"], "degC" if draw.units == "si" else "degF"


def unit_in(system: System, dimension: Dimension) -> str:
    powers = list(zip(system, dimension.exponents, strict=False))

    def product(sign: int) -> list[str]:
        return [u if n == sign else f"{u}^{n * sign}" for u, n in powers if n * sign > 0]

    return "/".join(["*".join(product(1)) or "1", *product(-1)]) if any(dimension.exponents) else ""


def function_key(draw: Draw, question: Question) -> FunctionKey:
    shape, system, found = draw.shape, system_of(draw), design_of(draw)
    with blamed_on(question.spec):
        try:
            answer = question.formula(shape.solver, draw.solution.released)
            reference = _in_numbers(draw, question, answer, _KEY_FIGURES)
        except ArithmeticError:
            raise InputError("it has no plain form in numbers. Set 'forms: [symbolic]'.") from None
    defined = {name: to_text(formula) for name, formula in shape.conditions.define}
    defined |= section_names(shape.structure, [*draw.printed, *found, *defined])
    if shape.problem.reading_version > 2:
        defined |= temperature_names(shape.structure, [*draw.printed, *found, *defined])
    interval = None
    if question.kind is QuantityKind.FUNCTION:
        low, high = map(to_text, interval_of(shape, question.asked))
        interval = low, high
    sizes = []
    for own in question.redundants:
        dimension = own.asked.dimension
        size = abs(draw.answer(own)) or unit_size(system, dimension)
        sizes.append((own.spec.id, in_unit(size, unit_in(system, dimension), 1)))
    is_angle = question.asked.dimension == dim.RATIO
    is_recent = shape.problem.reading_version > 5
    return FunctionKey(
        reference,
        system,
        "rad" if is_angle else unit_in(system, question.asked.dimension),
        givens=tuple(pair for pair in draw.printed.items() if pair[0] not in shape.problem.assumed),
        found=tuple(found.items()),
        define=tuple(defined.items()),
        interval=interval,
        redundants=tuple(sizes),
        usual=other_names(shape, question),
        positive=question.sense,
        faces=stretched_faces(draw, question) if is_recent else (),
        senses=senses_of(draw, question) if is_recent else None,
    )


def _in_numbers(draw: Draw, question: Question, formula: Formula, figures: int) -> str:
    """With the draw's values put in, and everything in the units of its sheet."""
    system = system_of(draw)
    variables = {"x": dim.LENGTH, **{r.spec.id: r.asked.dimension for r in question.redundants}}
    scaled = {name: Symbol(name) * unit_size(system, own) for name, own in variables.items()}
    whole = substitute(formula, scaled) / unit_size(system, question.asked.dimension)
    values = {name: float(value) for name, value in draw.values.items() if name not in variables}
    return to_text(formula_from(terms_of(whole, values), figures))


def function_mistakes(
    draw: Draw,
    question: Question,
    key: FunctionKey,
    formulas: Iterable[tuple[Mistake, Formula]],
    rules: Rules,
) -> tuple[Mistake, ...]:
    """Those that the tolerance can tell from the key; of two with one formula, the likelier."""
    kept: dict[str, Mistake] = {}
    for mistake, formula in formulas:
        with suppress(ArithmeticError):
            text = _in_numbers(draw, question, formula, _MISTAKE_FIGURES)
            if text in kept:
                is_determinate = kept[text].determinate or mistake.determinate
                kept[text] = replace(kept[text], determinate=is_determinate)
            elif key.judge(text, rules).verdict != CORRECT:
                kept[text] = replace(mistake, reference=text)
    return tuple(kept.values())
