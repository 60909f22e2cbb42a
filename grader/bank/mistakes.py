"""What each part comes to under each likely mistake, found by solving the altered structure."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from grader.bank.alterations import alterations
from grader.bank.draws import Draw
from grader.bank.keys import in_unit, unit_of
from grader.bank.questions import Question
from grader.bank.shapes import Shape
from grader.course.variant import Mistake
from grader.errors import InputError
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printing import to_text
from grader.expressions.tree import Formula
from grader.mechanics.algebra.calculus import at
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.curves import Piece
from grader.mechanics.quantities import Asked
from grader.mechanics.results import pieces, places_of, signed
from grader.mechanics.solution import Solution
from grader.mechanics.solver import Released, Solver

_FIGURES = 6
_SAME = 1e-7


@dataclass(frozen=True)
class Slip:
    """One mistake's effect on one part of a numeric draw."""

    code: str
    subject: str
    value: Fraction
    distance: float
    """From the key, as a share of the key."""


class Altered(NamedTuple):
    """A mistaken structure. The mistake has no reference yet."""

    mistake: Mistake
    solver: Solver
    released: Released


@lru_cache(maxsize=2048)
def _altered(shape: Shape, released: Released) -> list[Altered]:
    found, conditions = [], shape.solver.layout.field.conditions
    for each in () if shape.problem.is_curve else alterations(shape.solver.layout):
        try:
            unchanged = each.structure is shape.structure
            solver = shape.solver if unchanged else Solver(each.structure, conditions)
            solver.state(released | each.released)
        except InputError:
            continue  # Nobody solves a mechanism, or a beam with its points out of order.
        found.append(
            Altered(Mistake(each.code, "", each.subject), solver, released | each.released)
        )
    return found


def altered_solvers(draw: Draw) -> list[Altered]:
    """Those whose points are in order with the draw's values."""
    return [
        each
        for each in _altered(draw.shape, draw.solution.released)
        if all(order.holds.holds(draw.values) for order in each.solver.layout.orders)
    ]


def _has_mistakes(question: Question) -> bool:
    return not (question.asked.kind == "degree" or question.size or question.is_sketch)


def slips(draw: Draw) -> dict[str, list[Slip]]:
    """By part id, the mistakes that change that part at all."""
    candidates, found = (
        altered_solvers(draw),
        {each.spec.id: list[Slip]() for each in draw.questions},
    )
    for question in filter(_has_mistakes, draw.questions):
        key = draw.answer(question)
        found[question.spec.id] = [
            Slip(code, subject, value, float(abs(value / key - 1)) if key else 1.0)
            for code, subject, value in _values(draw, question, candidates)
            if abs(value - key) > abs(key) * _SAME
        ]
    return found


def _values(
    draw: Draw, question: Question, candidates: list[Altered]
) -> Iterator[tuple[str, str, Fraction]]:
    if question.is_plain and (midspan := _midspan(draw.solution, question.asked, draw.values)):
        value = draw.solution.field.value(midspan[0], draw.values)
        yield "midspan-for-maximum", "", value * question.sign
    for mistake, solver, released in candidates:
        with suppress(InputError, ArithmeticError):  # It may lack what the part asks about.
            yield mistake.code, mistake.subject, question.value(solver, released, draw.values)


def numeric_mistakes(
    draw: Draw, question: Question, found: list[Slip], tolerance: float
) -> tuple[Mistake, ...]:
    """Those that the tolerance can tell from the key; of two with one value, the likelier."""
    unit = unit_of(draw, question)
    kept: dict[str, Mistake] = {}
    for slip in found:
        if slip.distance > tolerance * 1.01:
            reference = in_unit(slip.value, unit, _FIGURES)
            kept.setdefault(reference, Mistake(slip.code, reference, slip.subject))
    return tuple(kept.values())


def symbolic_mistakes(draw: Draw, question: Question) -> tuple[Mistake, ...]:
    if not _has_mistakes(question):
        return ()
    midspan = _midspan(draw.solution, question.asked, draw.values) if question.is_plain else None
    return _symbolic_mistakes(draw.shape, question, midspan[0] if midspan and midspan[1] else None)


@lru_cache(maxsize=8192)
def _symbolic_mistakes(
    shape: Shape, question: Question, midspan: Ratio | None
) -> tuple[Mistake, ...]:
    field = shape.solver.layout.field
    points = [{**point, "x": Fraction(3, 7)} for point in field.points(2)]

    def fingerprint(formula: Formula) -> tuple[str, ...]:
        return tuple(f"{float(evaluate(formula, point)):.4e}" for point in points)

    seen = {fingerprint(question.formula(shape.solver))}
    kept = []
    for code, subject, formula in _formulas(shape, question, midspan):
        with suppress(ArithmeticError):
            if (mark := fingerprint(formula)) not in seen:
                seen.add(mark)
                kept.append(Mistake(code, to_text(formula), subject))
    return tuple(kept)


def _formulas(
    shape: Shape, question: Question, midspan: Ratio | None
) -> Iterator[tuple[str, str, Formula]]:
    layout = shape.solver.layout
    if midspan is not None:
        yield "midspan-for-maximum", "", signed(layout.present(midspan), question.sign)
    for mistake, solver, released in _altered(shape, frozenset()):
        # An order of points that the problem does not promise would make it right only at times.
        if not any(layout.field.allows(each.holds.opposite()) for each in solver.layout.orders):
            with suppress(InputError, ArithmeticError):
                yield mistake.code, mistake.subject, question.formula(solver, released)


def _midspan(solution: Solution, asked: Asked, values: Values) -> tuple[Ratio, bool] | None:
    """What the middle of the span gives for an extreme, and whether that holds for all values."""
    if asked.kind != "extreme" or asked.component not in ("M", "v", "stress"):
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
def _middles(solution: Solution, asked: Asked, home: Piece) -> list[tuple[Piece, Ratio, bool]]:
    """The pieces of the span around `home`, each with that span's middle."""
    layout, segment = solution.layout, home.member.segment
    beam = layout.beam_of[segment.name]
    linked = {end for link in solution.structure.links for end in link.ends}
    held, place = {*solution.structure.support, *linked}, beam.through.index(segment.start)
    first = next((n for n in beam.through[place::-1] if n in held), beam.through[0])
    last = next((n for n in beam.through[place + 1 :] if n in held), beam.through[-1])
    distance = layout.axes[beam].distance
    middle = (distance[first] + distance[last]) / 2
    found = []
    for piece in pieces(solution, asked.component, beam.between(first, last)):
        room = (middle - piece.member.start, piece.member.end - middle)
        found.append((piece, middle, all(layout.field.sign(each) in (0, 1) for each in room)))
    return found


@lru_cache(maxsize=4096)
def _at_middle(piece: Piece, middle: Ratio) -> tuple[Ratio, Ratio]:
    value = at(piece.function, middle)
    return value, -value
