"""The senses that a part's quantity has beside the one in which the question counts it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from grader.answers.part_senses import PartSenses
from grader.bank.derived.prompts import faces_of, member_sense
from grader.bank.derived.questions import Question, is_end_moment
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.expressions.evaluation import evaluate
from grader.expressions.senses import AGAINST_AXES, OPPOSITES
from grader.expressions.tree import Formula, Symbol, symbols_in
from grader.mechanics.layout import Layout
from grader.mechanics.loads import Couple, Distributed, Gradient, PointLoad
from grader.mechanics.quantity_ref import QuantityKind
from grader.mechanics.results import places_of

_OF_A_MAGNITUDE = {
    "V": ("up", "right", "ccw"),
    "M": ("sagging", "ccw"),
    "stress": ("sagging",),
    "v": ("up", "right"),
    "slope": ("ccw",),
    "N": ("tension",),
}
_TOWARD = {"upper": "up", "lower": "down", "left": "left", "right": "right"}
_LEFT_OF = {"right": "up", "up": "left", "left": "down", "down": "right"}


def senses_of(draw: Draw, question: Question) -> PartSenses | None:
    if draw.shape.problem.reading_version < 5:
        return None
    senses = _senses(draw.shape, question)
    if senses.kind != "magnitude" or not senses.either or question.varied:
        return senses
    if question.asked.component == "V":  # The two sides of a cut have opposite senses.
        return senses
    found = {*_at_the_peaks(draw, question)}
    return replace(senses, positive=tuple(sorted(s for s in found if OPPOSITES[s] not in found)))


def _at_the_peaks(draw: Draw, question: Question) -> Iterator[str]:
    asked, layout = question.asked, draw.shape.solver.layout
    solution = question.solution(draw.shape.solver, draw.solution.released)
    for place in places_of(solution, asked, draw.values):
        way = _way(layout, place.start.segment.start, place.start.segment.end)
        bend = {"right": "sagging", "left": "hogging"}.get(way)
        senses = {"M": bend, "stress": bend, "v": _LEFT_OF.get(way), "slope": "ccw", "N": "tension"}
        if sense := senses.get(asked.component):
            yield sense if place.start.value(draw.values) > 0 else OPPOSITES[sense]


@lru_cache(maxsize=4096)
def _senses(shape: Shape, question: Question) -> PartSenses:
    asked, sense = question.asked, question.sense or ""
    words = question.spec.ask.source.lower() if question.spec.ask else ""
    is_single = asked.kind in (QuantityKind.LINK, QuantityKind.REACTION)
    is_total = re.search(r"\b(?:both|total|together|two|three|four|pair|all|combined)\b", words)
    is_each = re.search(r"\b(?:each|per|either|one) (?!unit)", words)
    found = PartSenses(
        "other",
        is_of_one=bool(is_each or (is_single and not is_total)),
        is_against_axes=sense in AGAINST_AXES,
    )
    if isinstance(question.size, Symbol) and not question.results:
        return _of_a_given(shape, question.size.name, found)
    if question.size or question.goal or asked.wants_place:
        return found
    if asked.is_magnitude:
        either = _OF_A_MAGNITUDE.get(asked.component, ())
        ways = {_way(shape.solver.layout, own.start, own.end) for own in asked.segments}
        either = tuple(own for own in either if own != "right" or ways - {"left", "right"})
        return replace(found, kind="magnitude", either=either)
    if asked.component == "shortening":
        # An author may ask for it as the amount by which the curve is longer than its chord.
        if "longer" in words:
            return replace(found, either=("longer",), positive=("inward",))
        return replace(found, positive=("shorter", "inward"))
    if shape.problem.reading_version > 5:
        found = _on_a_member(shape.solver.layout, question, found)
    if is_end_moment(asked, sense):
        far = asked.segments[0].other_end(asked.subject)
        return replace(found, kind="end-moment", positive=_bend(shape, asked.subject, far, sense))
    if asked.kind is QuantityKind.REACTION:
        positive = (*_at_a_wall(shape, asked.subject, sense), *_inward(shape, asked.subject, sense))
        return replace(found, kind="reaction", positive=positive)
    if asked.kind is QuantityKind.MOVEMENT and asked.component != "slope":
        positive = (*_longer(shape, asked.subject, sense), *_inward(shape, asked.subject, sense))
        return replace(found, kind="movement", positive=positive)
    return replace(found, kind="movement") if asked.component == "v" else found


def _on_a_member(layout: Layout, question: Question, found: PartSenses) -> PartSenses:
    """With what the prompt says where "upward" and "sagging" say nothing."""
    asked = question.asked
    if asked.kind in (QuantityKind.REACTION, QuantityKind.MOVEMENT) or not asked.segments:
        return found
    beams = [*dict.fromkeys(layout.beam_of[segment.name] for segment in asked.segments)]
    is_worded = not (question.sense or question.runs_right) and member_sense(layout, asked)
    if is_worded and asked.component == "V":
        return replace(found, kind="shear", positive=("cw",))
    if is_worded:
        stretched, toward = faces_of(layout, beams[0])
        senses = {"lower": "sagging", "upper": "hogging"} if asked.component == "M" else _TOWARD
        sense = senses.get(stretched if asked.component == "M" else toward)
        return replace(found, positive=(sense,) if sense else (), member=beams[0].through)
    if asked.component == "M" and layout.structure.beams[1:]:
        return replace(found, member=tuple(dict.fromkeys(n for b in beams for n in b.through)))
    return found


def _way(layout: Layout, start: str, end: str) -> str:
    return layout.way(layout.offset(start, end))


def _bend(shape: Shape, end: str, far: str, sense: str) -> tuple[str, ...]:
    """How a couple of this sense on the end of a level member bends it."""
    way = _way(shape.solver.layout, end, far)
    if way not in ("left", "right"):
        return ()
    return ("sagging" if (way == "right") == (sense == "cw") else "hogging",)


def _at_a_wall(shape: Shape, point: str, sense: str) -> tuple[str, ...]:
    """A reaction moment is a bending moment only where it alone acts on the end of one member."""
    members = [own for own in shape.structure.segments if point in (own.start, own.end)]
    has_couple = any(load.at == point for load in shape.structure.loads_of(Couple))
    if sense not in ("cw", "ccw") or len(members) != 1 or has_couple:
        return ()
    return _bend(shape, point, members[0].other_end(point), sense)


def _inward(shape: Shape, point: str, sense: str) -> tuple[str, ...]:
    """Only at the structure's left or right edge."""
    if sense not in ("left", "right"):
        return ()
    layout = shape.solver.layout
    sides = {layout.field.sign(layout.offset(point, other)[0]) for other in layout.position} - {0}
    if sides not in ({1}, {-1}):
        return ()
    return ("inward" if (sides == {1}) == (sense == "right") else "outward",)


def _longer(shape: Shape, point: str, sense: str) -> tuple[str, ...]:
    """Of the end of the only bar, whose other end stays where it is."""
    beam, *others = shape.structure.beams
    if others or point not in (beam.start, beam.end):
        return ()
    far = beam.start if point == beam.end else beam.end
    held, way = shape.structure.support.get(far), _way(shape.solver.layout, far, point)
    if not held or held.type not in ("fixed", "pin") or held.settlement or held.gap or not way:
        return ()
    return ("longer",) if sense == way else ("shorter",) if sense == OPPOSITES[way] else ()


def _of_a_given(shape: Shape, name: str, found: PartSenses) -> PartSenses:
    """The size of a load, a settlement or a change of temperature has that one's sense."""
    ways = {
        way if sign > 0 else OPPOSITES[way]
        for size, way in _sizes(shape)
        if (sign := _factor(shape.conditions.expand(size), name))
    }
    positive = tuple(sorted(way for way in ways if OPPOSITES[way] not in ways))
    # One face may be heated as the other is cooled, and then neither word names their difference.
    either = tuple(sorted(ways - {*positive, "hotter", "colder"}))
    settlements = (own.settlement for own in shape.structure.supports if own.settlement)
    if any(name in symbols_in(own) for own in settlements):
        found = replace(found, kind="movement")
    is_of_one = found.is_of_one or _is_from_each_end(shape, name)
    return replace(found, positive=positive, either=either, is_of_one=is_of_one)


def _is_from_each_end(shape: Shape, name: str) -> bool:
    """Whether a beam has a point at that distance from each of its ends."""
    layout = shape.solver.layout
    if name not in shape.structure.geometry(shape.conditions):
        return False
    size = layout.ratio(Symbol(name))
    return any(
        any(not own - size for own in axis.distance.values())
        and any(not layout.length(beam) - own - size for own in axis.distance.values())
        for beam, axis in layout.axes.items()
    )


def _sizes(shape: Shape) -> Iterator[tuple[Formula, str]]:
    for load in shape.structure.loads:
        if isinstance(load, PointLoad):
            yield load.size, load.direction
        elif isinstance(load, Distributed):
            yield from ((own, load.direction) for own in (load.size, load.end_size) if own)
        elif isinstance(load, Gradient):
            yield from ((own, "hotter") for own in (load.top, load.bottom))
        else:
            yield load.change, "hotter"
    yield from ((own.settlement, "down") for own in shape.structure.supports if own.settlement)


def _factor(size: Formula, name: str) -> Fraction:
    """By how much the size grows with the symbol, where all others are 1."""
    names = symbols_in(size)
    ones = dict.fromkeys(names, Fraction(1))
    try:
        return evaluate(size, ones | {name: Fraction(2)}) - evaluate(size, ones)
    except (ArithmeticError, ValueError):
        return Fraction(0)
