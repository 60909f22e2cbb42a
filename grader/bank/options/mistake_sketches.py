"""The right curve for a part that asks to choose one, and what each mistake makes of it."""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from grader.bank.derived.answer_keys import unit_of
from grader.bank.derived.mistakes import mistaken_solvers
from grader.bank.derived.questions import Question, blamed_on
from grader.bank.draws.draw import Draw
from grader.bank.options.distractors import UNEXPLAINED
from grader.bank.options.sketch_curves import Points, at_full_height, look_alike, steps_along
from grader.bank.options.sketch_distractors import WrongCurve, wrong_diagrams, wrong_graphs
from grader.course.variant import Mistake, Sketch
from grader.errors import InputError
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import ONE, Formula, Symbol
from grader.expressions.units import parse_unit, split_quantity
from grader.mechanics.algebra.field import floats
from grader.mechanics.curves import CurvePiece
from grader.mechanics.model import points_along
from grader.mechanics.results import pieces
from grader.mechanics.solver import Released, Solver


def sketches(
    draw: Draw, question: Question, generator: random.Random
) -> tuple[Sketch, list[tuple[Mistake, Sketch]]] | None:
    """None where the givens leave the curve's shape open, or too few others look different."""
    with blamed_on(question.spec):
        right, mistaken = (_response if question.spec.plot else _diagram)(draw, question)
    if not any(y for _, y in right.points) or not _is_settled(draw, question, right.points):
        return None
    wrong = (wrong_graphs if question.spec.plot else wrong_diagrams)(right, mistaken, generator)
    if not wrong:
        return None
    return right, [(mistake, replace(right, points=points)) for mistake, points in wrong]


def given_curve(draw: Draw) -> Sketch:
    [piece] = pieces(draw.solution, "v", draw.shape.structure.segments)
    return Sketch("v", _normalised([piece], draw.values), stations=((0, "A"), (1, "B")))


def diagrams_of(draw: Draw) -> Iterator[tuple[str, Points]]:
    """V, M and v along each beam."""
    for beam in draw.shape.structure.beams:
        for kind in "VMv":
            yield kind, _normalised(pieces(draw.solution, kind, beam.segments), draw.values)


def _diagram(draw: Draw, question: Question) -> tuple[Sketch, list[WrongCurve]]:
    solver, kind, wrong = draw.shape.solver, question.asked.component, []
    for mistake, other, state in mistaken_solvers(draw):
        if mistake.code != "lengths-swapped":
            with suppress(InputError, ArithmeticError):
                wrong.append((mistake, _along(question, other, state, draw.values)))
    segments, at = question.asked.segments, floats(draw.values)
    names = points_along(segments)
    distance = solver.layout.axis(segments[0]).distance
    places = [solver.field.estimate(distance[name], at) for name in names]
    shares = [round((x - places[0]) / (places[-1] - places[0]), 4) for x in places]
    points = _along(question, solver, draw.solution.released, draw.values)
    return Sketch(kind, points, stations=tuple(zip(shares, names, strict=True))), wrong


def _along(question: Question, solver: Solver, released: Released, values: Values) -> Points:
    asked = question.asked_of(solver)
    curve = pieces(question.solution(solver, released), asked.component, asked.segments)
    return _normalised(curve, values)


def _normalised(curve: Sequence[CurvePiece], values: Values) -> Points:
    spans = [[float(evaluate(end, values)) for end in piece.ends] for piece in curve]
    start, length = spans[0][0], spans[-1][1] - spans[0][0]
    points = []
    for piece, (low, high) in zip(curve, spans, strict=True):
        shape = piece.shape(values)
        steps = 1 if piece.is_straight else steps_along((high - low) / length)
        for step in range(steps + 1):
            x = low + (high - low) * step / steps
            points.append(((x - start) / length, shape.function(step / steps)))
    return at_full_height(points)


def _is_settled(draw: Draw, question: Question, drawn: Points) -> bool:
    """In symbols, the figure gives the proportions but not the sizes of loads and stiffnesses."""
    if draw.form == "numeric":
        return True
    solver, field = draw.shape.solver, draw.solution.field
    geometry = solver.structure.geometry(field.conditions)
    points = field.points(10, {name: draw.values[name] for name in geometry})
    return all(look_alike(drawn, _along(question, solver, frozenset(), at)) for at in points)


def _response(draw: Draw, question: Question) -> tuple[Sketch, list[WrongCurve]]:
    plot, solver = question.spec.plot, draw.shape.solver
    assert plot is not None
    x_unit, y_unit = split_quantity(draw.printed[plot.against])[1], unit_of(draw, question)
    x_size, y_size = _size(plot.x_per, x_unit, draw), _size(plot.y_per, y_unit, draw)

    def values(x: Fraction) -> Values:
        return draw.shape.conditions.complete({**draw.values, plot.against: x})

    def curve(other: Solver, state: Callable[[Fraction], Released]) -> Points:
        heights = (question.value(other, state(x), values(x)) for x in places)
        pairs = zip(places, heights, strict=True)
        return tuple((_rounded(x / x_size), _rounded(y / y_size)) for x, y in pairs)

    low, high = (evaluate(end, draw.values) for end in (plot.low, plot.high))
    inside = (high - low) / 10**7  # At the very ends, two points may coincide.

    def true_state(x: Fraction) -> Released:
        return solver.solution_for(values(min(max(x, low + inside), high - inside))).released

    places = _with_kinks([low + (high - low) * step / 24 for step in range(25)], true_state)
    wrong = [(UNEXPLAINED, curve(solver, lambda _: frozenset()))]
    for mistake, other, released in mistaken_solvers(draw):
        with suppress(InputError, ArithmeticError):
            wrong.append((mistake, curve(other, dict.fromkeys(places, released).__getitem__)))
    x_label = _label(Symbol(plot.against), plot.x_per, x_unit)
    y_label = _label(plot.symbol, plot.y_per, y_unit)
    return Sketch("response", curve(solver, true_state), x_label, y_label), wrong


def _with_kinks(
    places: Sequence[Fraction], state: Callable[[Fraction], Released]
) -> list[Fraction]:
    found = set(places)
    for (low, before), (high, after) in pairwise((x, state(x)) for x in places):
        if before != after:
            for _ in range(14):
                middle = (low + high) / 2
                low, high = (middle, high) if state(middle) == before else (low, middle)
            found.add(high)
    return sorted(found)


def _size(per: Formula, unit: str, draw: Draw) -> Fraction:
    return parse_unit(unit).value if per == ONE else evaluate(per, draw.values)


def _label(symbol: Formula, per: Formula, unit: str) -> str:
    if per != ONE:
        return to_text(symbol / per)
    return f"{to_text(symbol)} [{unit}]" if unit else to_text(symbol)


def _rounded(value: Fraction) -> float:
    return float(f"{float(value):.5g}")
