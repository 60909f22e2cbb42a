"""Structures made from others: with symbols replaced, or mirrored."""

from collections.abc import Mapping
from dataclasses import replace

from typing_extensions import assert_never

from grader.expressions.conditions import Conditions
from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import ZERO, Formula, Symbol, X, substitute, symbols_in, walk
from grader.mechanics.algebra.conversion import to_ratio
from grader.mechanics.algebra.field import Field
from grader.mechanics.algebra.presentation import Presenter
from grader.mechanics.item_formulas import map_formulas
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
    Load,
    SpanLoad,
)
from grader.mechanics.model import Beam, Structure


def tidy(formula: Formula) -> Formula:
    """A size in its compact form, with its symbols in the order that they had."""
    names = dict.fromkeys(node.name for node in walk(formula) if isinstance(node, Symbol))
    field = Field((name for name in names if name != "x"), Conditions())
    return Presenter(field)(to_ratio(field, formula))


def replaced(formula: Formula, images: Mapping[str, Formula]) -> Formula:
    return tidy(substitute(formula, images)) if symbols_in(formula) & images.keys() else formula


def with_symbols(structure: Structure, images: Mapping[str, Formula]) -> Structure:
    return map_formulas(structure, lambda size: replaced(size, images)) if images else structure


def mirrored(structure: Structure, lengths: Mapping[Beam, Formula]) -> Structure:
    """Left and right change places. Points keep their names, and x still runs from the left."""
    point = structure.point
    first = structure.beams[0].through
    width = point[first[0]].x + point[first[-1]].x
    turned = {
        beam: lengths[beam]
        for beam in structure.beams
        if tidy(point[beam.through[0]].x - point[beam.through[-1]].x) != ZERO
    }
    return replace(
        structure,
        points=tuple(replace(point, x=tidy(width - point.x)) for point in structure.points),
        beams=tuple(_reversed(beam) if beam in turned else beam for beam in structure.beams),
        supports=tuple(
            replace(s, angle=tidy(-s.angle)) if s.angle is not None and s.is_sloping else s
            for s in structure.supports
        ),
        loads=tuple(_mirrored_load(structure, load, turned) for load in structure.loads),
    )


def _reversed(beam: Beam) -> Beam:
    segments = (replace(old, start=old.end, end=old.start) for old in reversed(beam.segments))
    return replace(beam, segments=tuple(segments))


def _mirrored_load(structure: Structure, load: Load, turned: Mapping[Beam, Formula]) -> Load:
    if isinstance(load, SpanLoad) and (beam := structure.beam_under(load)) in turned:
        load = map_formulas(load, lambda size: replaced(size, {"x": turned[beam] - X}))
    match load:
        case Force() | Couple() | Distributed():
            way = DIRECTIONS[load.direction]
            return replace(load, direction=way.opposite) if way.vector[0] or way.turn else load
        case Gradient() if structure.beam_under(load) not in turned:
            # An upright member keeps its direction, so its two faces change places.
            return replace(load, top=load.bottom, bottom=load.top)
        case Gradient() | LinkTemperature() | BeamTemperature():
            return load
    assert_never(load)
