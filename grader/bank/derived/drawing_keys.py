"""The keys and prompts of the diagrams that a student draws."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from itertools import groupby

from grader.answers.diagrams.diagram_key import DiagramKey
from grader.answers.diagrams.free_body_key import ALONG, AXES, FreeBodyKey, free_body_text
from grader.answers.diagrams.outline import (
    CONSTANT,
    CURVED,
    STRAIGHT,
    Function,
    Stretch,
    outline_of,
)
from grader.answers.diagrams.text import Segment, WrittenStretch, diagram_text
from grader.bank.derived.answer_keys import allowed_text, symbols_key, unit_of, units_beside
from grader.bank.derived.prompts import DRAWN_UPWARD
from grader.bank.derived.questions import Question
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.bank.files.problem import PartSpec, Problem
from grader.course.variant import Part, Variant
from grader.errors import AnswerError, InputError, listed
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import decimal_text
from grader.expressions.senses import SENSES, sense_along
from grader.expressions.tree import Formula
from grader.expressions.units import parse_unit, unit_label
from grader.mechanics.algebra.calculus import at
from grader.mechanics.algebra.field import floats
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.bars import is_bar
from grader.mechanics.closed_forms import root_at
from grader.mechanics.curves import CurvePiece, Station
from grader.mechanics.equations import Unknown, force_unknown
from grader.mechanics.loads import Couple, Force
from grader.mechanics.model import LinkType, Structure, points_along
from grader.mechanics.quantity_ref import FREE_BODY, parse_quantity_name
from grader.mechanics.results import gives, pieces
from grader.mechanics.solution import Solution

WEIGHT = 1.5
_FIGURES = 8
_SAMPLES = 24
_PLOT_IT = "Plot it on the tension side; a sagging moment is still positive."
_OF_VALUES = "Those words describe the value. On the tension side, its plot is turned over."


@lru_cache(maxsize=256)
def with_drawn_diagrams(problem: Problem) -> Problem:
    """With parts for the shear and moment diagrams, unless it has them.

    Those of a bar are zero, which would be free marks, so it gets that of the axial force.
    """
    parts, taken = list(problem.parts), {part.id.lower() for part in problem.parts}
    for component in "N" if is_bar(problem.structure) else "VM":
        if all(part.asked.key != f"{component}.draw" for part in problem.parts):
            names = (f"{component}_{word}" for word in ("diagram", "drawn", "drawing"))
            name = next(name for name in names if name.lower() not in taken)
            asked = parse_quantity_name(problem.structure, f"{component}.draw")
            parts.append(
                PartSpec(name, asked, None, None, WEIGHT, problem.forms, {}, (), problem.source)
            )
    return replace(problem, parts=tuple(parts))


def on_tension_side(variant: Variant) -> Variant:
    """Values keep their signs, and only the plot is turned over."""

    def turned(part: Part) -> Part:
        steps = (*part.steps, _OF_VALUES) if part.steps else ()
        if isinstance(part.key, DiagramKey) and part.key.component == "M":
            key = replace(part.key, on_tension_side=True)
            return replace(part, prompt=f"{part.prompt} {_PLOT_IT}", key=key, steps=steps)
        if any(option.sketch and option.sketch.kind == "M" for option in part.options):
            prompt = part.prompt.replace(DRAWN_UPWARD, "drawn on the tension side")
            return replace(part, prompt=prompt, steps=steps, on_tension_side=True)
        return part

    return replace(variant, parts=tuple(map(turned, variant.parts)), on_tension_side=True)


def drawing_key(draw: Draw, question: Question) -> DiagramKey | FreeBodyKey:
    solution = question.solution(draw.shape.solver, draw.solution.released)
    if question.asked.component == FREE_BODY:
        return _free_body_key(solution)
    if draw.form == "symbolic":
        return _symbolic_key(draw.shape, question, solution)
    units = units_beside(draw.units, draw.printed)
    key = _blank_key(solution, question, unit_of(draw, question), units["place"])
    sizes = [float(parse_unit(unit).value) for unit in (key.unit, key.length_unit)]

    def text(value: float | None, is_length: bool = False) -> str:
        return decimal_text((value or 0.0) / sizes[is_length], _FIGURES)

    stretches = [
        WrittenStretch(
            text(own.first.value),
            text(own.last.value),
            own.shape,
            tuple((text(height.value), text(x, True)) for height, x in own.peaks),
            tuple(text(x, True) for x in own.zeros),
        )
        for own in _outline(_curve(solution, question), draw.values)
    ]
    places = tuple(
        tuple(decimal_text(draw.solution.field.value(x, draw.values), 12) for x in own)
        for own in _places(solution, key.members)
    )
    return _with_reference(replace(key, places=places), stretches)


def _curve(solution: Solution, question: Question) -> tuple[CurvePiece, ...]:
    return pieces(solution, question.asked.component, question.asked.segments)


def _outline(curve: Sequence[CurvePiece], values: Values) -> list[Stretch]:
    point = floats(values)

    def of(piece: CurvePiece) -> tuple[Function, float, float]:
        start, end = (float(evaluate(x, values)) for x in piece.ends)
        return lambda x: piece.local_float({**point, "x": (x - start) / (end - start)}), start, end

    return outline_of([of(piece) for piece in curve])


def _blank_key(solution: Solution, question: Question, unit: str, length_unit: str) -> DiagramKey:
    structure, asked = solution.structure, question.asked
    members = tuple(
        points_along(list(own)) for _, own in groupby(asked.segments, structure.beam_under)
    )
    joints = tuple(_joints(structure))
    return DiagramKey("", asked.component, members, (), unit, length_unit, joints=joints)


def _places(solution: Solution, members: Sequence[Sequence[str]]) -> Iterator[list[Ratio]]:
    for member in members:
        distance = solution.layout.axes[
            solution.layout.beam_of[f"{member[0]}-{member[1]}"]
        ].distance
        yield [distance[point] for point in member]


def _joints(structure: Structure) -> Iterator[tuple[str, str]]:
    for point in (point.name for point in structure.points):
        if point in structure.hinges:
            yield point, "hinge"
        elif len(structure.touching(point)) == 1 and point not in structure.held:
            yield point, "free"
        elif len(structure.touching(point)) == 1:
            support = structure.support.get(point)
            yield point, "fixed" if support and "M" in support.reactions else "pinned"


def _with_reference(key: DiagramKey, stretches: Sequence[WrittenStretch]) -> DiagramKey:
    return replace(
        key, reference=diagram_text(dict(zip(key.segments, stretches, strict=True)), key.members)
    )


@lru_cache(maxsize=2048)
def _symbolic_key(shape: Shape, question: Question, solution: Solution) -> DiagramKey:
    key = _blank_key(solution, question, "N*m" if question.asked.component == "M" else "N", "m")
    curve, present, points = (
        _curve(solution, question),
        solution.layout.present,
        solution.field.points(_SAMPLES),
    )
    outlines = [_outline(curve, point) for point in points]
    stretches, unsettled, formula = [], list[Segment](), symbols_key(shape, question.spec)
    key, text = replace(key, formula=formula), partial(allowed_text, shape, question.spec, formula)
    for segment, piece, *seen in zip(key.segments, curve, *outlines, strict=True):
        first, last = (
            text(present(at(piece.function, x))) for x in (piece.member.start, piece.member.end)
        )
        # Where one term dwarfs the rest, a curve passes for a line, and a line for a constant.
        shapes = {own.shape for own in seen}
        shapes = shapes - {CONSTANT, STRAIGHT} or shapes - {CONSTANT} or shapes
        stretches.append(WrittenStretch(first, last, shapes.pop() if len(shapes) == 1 else CURVED))
        if inner := _inner_features(solution, piece, seen, points, key, text):
            stretches[-1] = replace(stretches[-1], peaks=inner.peaks, zeros=inner.zeros)
        else:
            unsettled.append(segment)
    places = tuple(tuple(text(present(x)) for x in own) for own in _places(solution, key.members))
    key = _with_reference(replace(key, places=places, unsettled=tuple(unsettled)), stretches)
    try:
        key.read(key.reference)
    except AnswerError:
        raise InputError(
            f"in symbols, the diagram of part {question.spec.id} is too long to type. Ask for it "
            "in numeric form, or give the lengths as multiples of one symbol.",
            question.spec.place,
        ) from None
    return key


def _inner_features(
    solution: Solution,
    piece: CurvePiece,
    seen: Sequence[Stretch],
    points: Sequence[Values],
    key: DiagramKey,
    text: Callable[[Formula], str],
) -> WrittenStretch | None:
    """None unless one formula gives each, whatever the symbols are."""
    start, end = (float(evaluate(x, points[0])) for x in piece.ends)

    def formulas(vanishing: CurvePiece, found: list[list[float]]) -> Iterator[tuple[str, str]]:
        for xs in zip(*found, strict=True):
            share = Fraction((xs[0] - start) / (end - start))
            root = root_at(Station(piece, share), vanishing, points[0])
            x, height = (
                root.formula(solution.layout, r) for r in (root.x, at(piece.function, root.x))
            )
            if not all(gives(x, p, Fraction(own), 1e-4) for p, own in zip(points, xs, strict=True)):
                raise ValueError
            yield text(height), text(x)

    with suppress(ValueError, ArithmeticError, InputError):
        peaks = tuple(formulas(piece.rate, [[x or 0.0 for _, x in own.peaks] for own in seen]))
        zeros = formulas(piece, [list(own.zeros) for own in seen]) if key.has_crossings else ()
        return WrittenStretch(peaks=peaks, zeros=tuple(x for _, x in zeros))
    return None


@lru_cache(maxsize=1024)
def _free_body_key(solution: Solution) -> FreeBodyKey:
    structure, field = solution.structure, solution.field
    points = tuple(point.name for point in structure.points if point.name in structure.on_beams)
    ways: dict[str, list[str]] = {point: [] for point in points}
    optional: list[tuple[str, str]] = []
    links: list[tuple[str, str]] = []

    def add(point: str, way: str, unknown: Unknown) -> None:
        if point in ways and AXES[way] not in map(AXES.get, ways[point]):
            ways[point].append(way)
            is_idle = unknown.component == "Fx" and not solution.unknown(unknown)
            is_idle &= unknown.key not in solution.undetermined
            optional.extend([(point, way)] * (is_idle or unknown in solution.released))

    for support in structure.supports:
        for reaction in support.reactions:
            if reaction != "M" or support.at not in structure.hinges:
                way = ALONG if reaction == "R" else sense_along(reaction)
                add(support.at, way, force_unknown(support.at, reaction))
    for link in structure.links:
        run, rise = solution.layout.offset(*link.ends)
        is_upright = link.type is LinkType.CONTACT or field.is_zero(run)
        for end in link.ends:
            way = "up" if is_upright else "right" if field.is_zero(rise) else ALONG
            if end == link.ends[1] and link.ends[0] in ways:  # Equal and opposite.
                way = SENSES.get(way, way)
            add(end, way, force_unknown(link.name, "N"))
            links += [(end, way)] * (way != ALONG)
    loads = [
        (load.at, load.direction) for load in structure.loads if isinstance(load, Force | Couple)
    ]
    return FreeBodyKey(free_body_text(ways), points, tuple(optional), tuple(loads), tuple(links))


def drawing_prompt(phrase: str, key: DiagramKey | FreeBodyKey) -> str:
    if isinstance(key, FreeBodyKey):
        return (
            f"{phrase}: draw each force and couple that a support or a link exerts, in "
            "either sense."
        )
    runs = (f"from ${own[0]}$ to ${own[-1]}$" for own in key.members)
    unit, length = unit_label(key.unit), unit_label(key.length_unit)
    units = "" if key.formula else f" Values are in {unit}, and $x$ is in {length}."
    crossings = " and zero crossing" * key.has_crossings
    return (
        f"{phrase}, with $x$ running {listed(runs)}. Give the value at each point, on both sides "
        f"of a jump; the shape of each stretch; and each peak{crossings} between the points.{units}"
    )
