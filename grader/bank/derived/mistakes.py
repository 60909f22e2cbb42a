"""The result of each likely mistake for each part, found by solving the altered structure."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from grader.bank.derived.alterations import alterations
from grader.bank.derived.answer_keys import in_unit, other_sizes, scale_of, unit_of
from grader.bank.derived.questions import Question
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.course.variant import Mistake
from grader.errors import InputError
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import symbol_latex, to_text
from grader.expressions.records import record
from grader.expressions.tree import ZERO, Formula, sum_of, symbols_in
from grader.expressions.units import parse_quantity
from grader.mechanics.algebra.calculus import at
from grader.mechanics.algebra.notation import signed
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.curves import CurvePiece
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.mechanics.results import pieces, places_of
from grader.mechanics.solution import Solution
from grader.mechanics.solver import Released, Solver

_FIGURES = 6
_SAME = 1e-7
_MIDSPAN = Mistake("midspan-for-maximum", "")


@record
class MistakeEffect:
    """One mistake's effect on one part of a numeric draw."""

    mistake: Mistake
    """It has no reference yet."""
    value: Fraction
    distance: float
    """From the key, as a share of the key."""


class MistakenSolver(NamedTuple):
    """A mistaken structure. The mistake has no reference yet."""

    mistake: Mistake
    solver: Solver
    released: Released


@lru_cache(maxsize=2048)
def _all_mistaken_solvers(shape: Shape, released: Released) -> list[MistakenSolver]:
    found, conditions = [], shape.solver.field.conditions
    if shape.problem.is_curve:
        return []
    is_indeterminate = shape.solver.state(released).degree > 0
    for alteration in alterations(shape.solver.layout):
        freed = released | alteration.released
        try:
            unchanged = alteration.structure is shape.structure
            solver = shape.solver if unchanged else Solver(alteration.structure, conditions)
            determinate = solver.state(freed).degree == 0 and is_indeterminate
        except InputError:
            continue  # Nobody solves a mechanism, or a beam with its points out of order.
        is_open = solver.state(freed).undetermined and not shape.solver.state(released).undetermined
        if is_open and not shape.structure.stretches:
            continue  # Nor one whose forces the mistake leaves undetermined, unless by ignoring EA.
        mistake = Mistake(alteration.code, "", alteration.subject, determinate)
        found.append(MistakenSolver(mistake, solver, freed))
    return found


def mistaken_solvers(draw: Draw) -> list[MistakenSolver]:
    """Those whose points are in order with the draw's values."""
    return [
        mistaken
        for mistaken in _all_mistaken_solvers(draw.shape, draw.solution.released)
        if all(order.holds.holds(draw.values) for order in mistaken.solver.layout.orders)
    ]


def _has_mistakes(question: Question) -> bool:
    is_a_size = question.size and not question.results
    return not (question.kind is QuantityKind.DEGREE or is_a_size or question.is_sketch)


def mistake_effects(draw: Draw) -> dict[str, list[MistakeEffect]]:
    """By part id, the mistakes that change that part at all."""
    candidates = mistaken_solvers(draw)
    found = {question.spec.id: list[MistakeEffect]() for question in draw.questions}
    for question in (q for q in draw.questions if _has_mistakes(q) and not q.has_variables):
        key = draw.answer(question)
        for mistake, value in _values(draw, question, candidates):
            distance = _distance(value, key) if key else float(value != 0)
            if distance > _SAME:
                found[question.spec.id].append(MistakeEffect(mistake, value, distance))
    return found


def _distance(value: Fraction, key: Fraction) -> float:
    """|value / key - 1|, in whole numbers, which are several times quicker than fractions."""
    top, bottom = value.numerator * key.denominator, value.denominator * key.numerator
    return abs((top - bottom) / bottom)


def _values(
    draw: Draw, question: Question, candidates: list[MistakenSolver]
) -> Iterator[tuple[Mistake, Fraction]]:
    if midspan := _midspan(draw, question):
        yield _MIDSPAN, draw.solution.field.value(midspan[0], draw.values) * question.sign
    for mistake, other in _misread(question):
        with suppress(InputError, ArithmeticError):
            yield mistake, other.value(draw.shape.solver, draw.solution.released, draw.values)
    for mistake, solver, released in candidates:
        with suppress(InputError, ArithmeticError):  # It may lack what the part asks about.
            yield mistake, question.value(solver, released, draw.values)


def _misread(question: Question) -> Iterator[tuple[Mistake, Question]]:
    """The questions that a limit may be taken for."""
    for name, _ in question.spec.limit:
        yield Mistake("other-limit", "", f"${symbol_latex(name)}$"), question.opposite
        yield Mistake("no-limit", ""), question.general


def mistaken_formulas(draw: Draw, question: Question) -> Iterator[tuple[Mistake, Formula]]:
    """For a part with variables, in a numeric draw."""
    yield from _wrong_terms(question, draw.shape.solver, draw.solution.released)
    for mistake, solver, released in mistaken_solvers(draw):
        if formula := _mistaken_formula(question, solver, released):
            yield mistake, formula


@lru_cache(maxsize=8192)
def _mistaken_formula(question: Question, solver: Solver, released: Released) -> Formula | None:
    """A released structure is meant to lack some restraint, so that is no mistake in one."""
    with suppress(InputError, ArithmeticError):
        if not question.redundants or solver.state(released).degree >= len(question.redundants):
            return question.formula(solver, released)
    return None


def _wrong_terms(
    question: Question, solver: Solver, released: Released
) -> Iterator[tuple[Mistake, Formula]]:
    """Of an answer in terms of redundants, with one term reversed or left out."""
    terms = question.terms(solver, released) if question.redundants else []
    subjects = ["the loads", *(f"${symbol_latex(own.spec.id)}$" for own in question.redundants)]
    for index, term in enumerate(terms if sum(term != ZERO for term in terms) > 1 else ()):
        others = [*terms[:index], *terms[index + 1 :]]
        if term != ZERO:
            yield Mistake("later-sign", "", subjects[index]), sum_of([*others, -term])
            yield Mistake("later-omitted", "", subjects[index]), sum_of(others)


def numeric_mistakes(
    draw: Draw, question: Question, found: list[MistakeEffect], tolerance: float
) -> tuple[Mistake, ...]:
    """Those that the tolerance can tell from the key; of two with one value, the likelier."""
    unit = unit_of(draw, question)
    kept: dict[str, Mistake] = {}
    for code, value in other_sizes(draw, question):
        kept[in_unit(value, unit, _FIGURES)] = Mistake(code, in_unit(value, unit, _FIGURES))
    for effect in found:
        if _apart(draw, question, effect, unit) > tolerance * 1.01:
            reference = in_unit(effect.value, unit, _FIGURES)
            kept[reference] = _merged(kept.get(reference), effect.mistake, reference)
    return tuple(kept.values())


def _apart(draw: Draw, question: Question, effect: MistakeEffect, unit: str) -> float:
    """Its distance as the tolerance measures it, which from a key of zero is by a scale."""
    may_be_zero = effect.distance == 1 and effect.value
    if (
        may_be_zero
        and not draw.answer(question)
        and (scale := scale_of(draw, question.asked, unit))
    ):
        return abs(float(effect.value / parse_quantity(scale).value))
    return effect.distance


def _merged(likelier: Mistake | None, mistake: Mistake, reference: str) -> Mistake:
    """A result that a determinate structure gives too is no evidence of compatibility."""
    if likelier is None:
        return Mistake(mistake.code, reference, mistake.subject, mistake.determinate)
    return replace(likelier, determinate=likelier.determinate or mistake.determinate)


def symbolic_mistakes(draw: Draw, question: Question) -> tuple[Mistake, ...]:
    if not _has_mistakes(question):
        return ()
    midspan = _midspan(draw, question)
    return _symbolic_mistakes(draw.shape, question, midspan[0] if midspan and midspan[1] else None)


@lru_cache(maxsize=8192)
def _symbolic_mistakes(
    shape: Shape, question: Question, midspan: Ratio | None
) -> tuple[Mistake, ...]:
    field = shape.solver.field
    free = {own.spec.id: Fraction(11 + 7 * n, 13) for n, own in enumerate(question.redundants)}
    others = symbols_in(question.size or ZERO) - field.symbols() - dict(question.results).keys()
    free |= {name: Fraction(17 + 3 * n, 19) for n, name in enumerate(sorted(others))}
    points = [{**free, **point, "x": Fraction(3, 7)} for point in field.points(2)]

    def fingerprint(formula: Formula) -> tuple[str, ...]:
        return tuple(f"{float(evaluate(formula, point)):.4e}" for point in points)

    right = fingerprint(question.formula(shape.solver))
    kept: dict[tuple[str, ...], Mistake] = {}
    for mistake, formula in _formulas(shape, question, midspan):
        with suppress(ArithmeticError):
            if (values := fingerprint(formula)) != right:
                kept[values] = _merged(kept.get(values), mistake, to_text(formula))
    return tuple(kept.values())


def _formulas(
    shape: Shape, question: Question, midspan: Ratio | None
) -> Iterator[tuple[Mistake, Formula]]:
    layout = shape.solver.layout
    if midspan is not None:
        yield _MIDSPAN, signed(layout.present(midspan), question.sign)
    yield from _wrong_terms(question, shape.solver, frozenset())
    for mistake, other in _misread(question):
        if formula := _mistaken_formula(other, shape.solver, frozenset()):
            yield mistake, formula
    for mistake, solver, released in _all_mistaken_solvers(shape, frozenset()):
        # An order of points that the problem does not promise would make it right only at times.
        if any(layout.field.allows(order.holds.opposite()) for order in solver.layout.orders):
            continue
        if formula := _mistaken_formula(question, solver, released):
            yield mistake, formula


def _midspan(draw: Draw, question: Question) -> tuple[Ratio, bool] | None:
    """The value at midspan in place of an extreme, and whether it holds for all values."""
    solution, asked, values = draw.solution, question.asked, draw.values
    is_extreme = question.is_plain and asked.kind is QuantityKind.EXTREME
    if not is_extreme or asked.component not in ("M", "v", "stress"):
        return None
    home = places_of(solution, asked, values)[0].start.piece
    for piece, middle, certain in _middles(solution, asked, home):
        low, high = (evaluate(end, values) for end in piece.ends)
        if low <= solution.field.value(middle, values) <= high:
            if asked.wants_place:
                return middle, True
            positive, negative = _at_middle(piece, middle)
            flip = asked.which == "largest" and solution.field.value(positive, values) < 0
            return (negative if flip else positive), certain
    return None


@lru_cache(maxsize=4096)
def _middles(
    solution: Solution, asked: QuantityRef, home: CurvePiece
) -> list[tuple[CurvePiece, Ratio, bool]]:
    """The pieces of the span around `home`, each with that span's middle."""
    layout, segment = solution.layout, home.member.segment
    beam = layout.beam_of[segment.name]
    held, place = solution.structure.held, beam.through.index(segment.start)
    first = next((n for n in beam.through[place::-1] if n in held), beam.through[0])
    last = next((n for n in beam.through[place + 1 :] if n in held), beam.through[-1])
    distance = layout.axes[beam].distance
    middle = (distance[first] + distance[last]) / 2
    found = []
    for piece in pieces(solution, asked.component, beam.between(first, last)):
        room = (middle - piece.member.start, piece.member.end - middle)
        found.append((piece, middle, all(layout.field.sign(gap) in (0, 1) for gap in room)))
    return found


@lru_cache(maxsize=4096)
def _at_middle(piece: CurvePiece, middle: Ratio) -> tuple[Ratio, Ratio]:
    value = at(piece.function, middle)
    return value, -value
