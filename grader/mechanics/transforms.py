"""Structures made from others: with symbols replaced, or mirrored."""

from collections.abc import Mapping
from dataclasses import replace

from grader.expressions.conditions import Conditions
from grader.expressions.tree import ZERO, Formula, Symbol, X, substitute, symbols_in, walk
from grader.mechanics.algebra.conversion import to_ratio
from grader.mechanics.algebra.field import Field
from grader.mechanics.algebra.presentation import Presenter
from grader.mechanics.model import (
    Beam,
    Couple,
    Distributed,
    Force,
    Gradient,
    Load,
    Structure,
    map_formulas,
)

_MIRRORED = {"left": "right", "right": "left", "cw": "ccw", "ccw": "cw"}


def tidy(formula: Formula) -> Formula:
    """A size in its compact form, with its symbols in the order that they had."""
    names = dict.fromkeys(each.name for each in walk(formula) if isinstance(each, Symbol))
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
        points=tuple(replace(each, x=tidy(width - each.x)) for each in structure.points),
        beams=tuple(_reversed(beam) if beam in turned else beam for beam in structure.beams),
        loads=tuple(_mirrored_load(structure, load, turned) for load in structure.loads),
    )


def _reversed(beam: Beam) -> Beam:
    segments = (
        replace(segment, start=segment.end, end=segment.start)
        for segment in reversed(beam.segments)
    )
    return replace(beam, segments=tuple(segments))


def _mirrored_load(structure: Structure, load: Load, turned: Mapping[Beam, Formula]) -> Load:
    if isinstance(load, Force | Couple | Distributed):
        load = replace(load, direction=_MIRRORED.get(load.direction, load.direction))
    if isinstance(load, Distributed | Gradient):
        beam = structure.beam_through(load.start, load.end)
        if beam is not None and beam in turned:
            return map_formulas(load, lambda size: replaced(size, {"x": turned[beam] - X}))
        if isinstance(load, Gradient):
            # An upright member keeps its direction, so its two faces change places.
            return replace(load, top=load.bottom, bottom=load.top)
    return load
