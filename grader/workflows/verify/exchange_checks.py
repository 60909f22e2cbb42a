"""Checks that a sheet ties each symbol and each size to its own member.

Two like symbols, or two members' sizes, are exchanged, and the author's words are kept. If that
changes an answer, it must change what is printed: the statement, or the figure's lettering.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from functools import partial
from itertools import combinations
from typing import Any

from grader.bank.derived.variant_text import VariantText
from grader.bank.derived.variants import variant_of
from grader.bank.draws.draw import Draw
from grader.errors import InputError
from grader.expressions.conditions import Conditions
from grader.expressions.printer import to_text
from grader.expressions.tree import Formula, Symbol, substitute, symbols_in
from grader.mechanics.item_formulas import map_formulas
from grader.mechanics.loads import BeamTemperature, Gradient, LinkTemperature
from grader.mechanics.model import Structure
from grader.mechanics.structure_writer import structure_data
from grader.workflows.verify.printed import Printed
from grader.workflows.verify.sheet_checks import dependent_part, printed_figure

_Exchange = tuple[str, Structure, Conditions]
"""What is then in doubt, in words, and the structure and definitions after the exchange."""

_NAMES = {"rigidity": "EI", "axial_rigidity": "EA", "change": "temperature change"}


def exchange_faults(draw: Draw) -> Iterator[str]:
    shape, variant = draw.shape, variant_of(draw)
    if variant.structure is None:
        return
    figure = printed_figure(variant)
    for what, structure, conditions in _exchanges(draw):
        define = {name: to_text(formula) for name, formula in conditions.define}
        other = replace(variant, structure=structure_data(structure), define=define)
        # No student would take a structure that cannot be drawn or built for this one.
        with suppress(InputError, ArithmeticError):
            by_ink = _drawn(structure) != _drawn(shape.structure)
            if not _looks_same(figure, printed_figure(other), by_ink=by_ink):
                continue
            changed = replace(draw, shape=shape.with_structure(structure, conditions))
            changed = replace(changed, values=conditions.complete(draw.values))
            is_same = VariantText(changed).statement() == variant.statement
            if is_same and (part := dependent_part(variant, other)):
                yield f"part {part.id} depends on {what}, but the sheet does not say."


def _looks_same(own: Printed, other: Printed, *, by_ink: bool) -> bool:
    """A deeper stroke gives no stiffness, and the hidden description is not on paper."""
    if by_ink:
        return (own.labels, own.ink) == (other.labels, other.ink)
    return [text for text, _ in own.labels] == [text for text, _ in other.labels]


def _drawn(structure: Structure) -> object:
    """What the strokes themselves show: where each point is, and the outline of each load."""
    return structure.points, [load for load in structure.loads if not load.is_thermal]


def _exchanges(draw: Draw) -> Iterator[_Exchange]:
    shape = draw.shape
    structure, conditions, dimensions = shape.structure, shape.conditions, shape.problem.dimensions
    used = structure.symbols | symbols_in(*conditions.definitions.values())
    for first, second in combinations(sorted(used - {"x", *conditions.definitions}), 2):
        if dimensions[first] == dimensions[second]:
            swap = partial(_swapped, {first: Symbol(second), second: Symbol(first)})
            define = tuple((name, swap(formula)) for name, formula in conditions.define)
            what = f"which size is {first} and which is {second}"
            yield what, map_formulas(structure, swap), replace(conditions, define=define)
    for what, changed in (*_between_members(structure), *_other_reaches(structure)):
        yield what, changed, conditions


def _swapped(images: dict[str, Symbol], size: Formula) -> Formula:
    return substitute(size, images)


def _between_members(structure: Structure) -> Iterator[tuple[str, Structure]]:
    for what, segments in _pairs(structure.segments):
        new = dict(zip(structure.segments, segments, strict=True))
        beams = (replace(b, segments=tuple(new[s] for s in b.segments)) for b in structure.beams)
        yield what, replace(structure, beams=tuple(beams))
    for kind in ("links", "supports", "loads"):
        for what, items in _pairs(getattr(structure, kind)):
            changes: dict[str, Any] = {kind: items}
            yield what, replace(structure, **changes)


def _pairs(items: Sequence[Any]) -> Iterator[tuple[str, tuple[Any, ...]]]:
    """The items, with one size exchanged between two of a kind."""
    for (i, first), (j, second) in combinations(enumerate(items), 2):
        for name in (own.name for own in fields(first)) if type(first) is type(second) else ():
            one, other = getattr(first, name), getattr(second, name)
            are_sizes = isinstance(one, Formula) and isinstance(other, Formula)
            if one != other and (are_sizes or name == "section"):
                changed = list(items)
                changed[i] = replace(first, **{name: other})
                changed[j] = replace(second, **{name: one})
                what = f"which of {_called(first)} and {_called(second)} has which"
                yield f"{what} {_NAMES.get(name, name)}", tuple(changed)


def _called(item: Any) -> str:
    own = (getattr(item, field, "") for field in ("name", "link", "at"))
    return next(filter(None, own), "") or "-".join(item.points)


def _other_reaches(structure: Structure) -> Iterator[tuple[str, Structure]]:
    """Each change of temperature, on another link or on one segment alone."""
    for index, load in enumerate(structure.loads):
        others: list[Any] = []
        if isinstance(load, LinkTemperature):
            others = [replace(load, link=own.name) for own in structure.links if own.axial_rigidity]
        elif isinstance(load, BeamTemperature | Gradient):
            under = structure.segments_under(load)
            segments = (own for own in structure.beam_under(load).segments if (own,) != under)
            others = [replace(load, start=own.start, end=own.end) for own in segments]
        for other in (own for own in others if own != load):
            loads = (*structure.loads[:index], other, *structure.loads[index + 1 :])
            yield "what is heated or cooled", replace(structure, loads=loads)
