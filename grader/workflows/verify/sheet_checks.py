"""Checks that a sheet determines its key, which read what is printed.

A size or sense is on the sheet if changing it changes the figure. If it is not, the changed
structure must have the same answers.
"""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import permutations

from grader.answers.formula_key import FormulaKey
from grader.bank.derived.variant_structure import structure_of
from grader.course.variant import FORMULA, Part, Variant
from grader.errors import InputError
from grader.expressions import dimensions as dim
from grader.expressions.evaluation import Values
from grader.expressions.printer import symbol_latex, to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import symbols_in
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.model import Structure
from grader.mechanics.structure_writer import structure_data
from grader.publishing.blocks import Block, FigureStack
from grader.publishing.figures import figure_of, layout_of
from grader.publishing.figures.legend import is_multiple
from grader.publishing.figures.text_line import symbol_text
from grader.publishing.figures.variant_figure import is_named, sheet_givens
from grader.workflows.verify.key_checks import asked_by, point_for, result_of, solved_in_numbers
from grader.workflows.verify.near_structures import AXIS, SIZE, Near, near_structures
from grader.workflows.verify.printed import Printed, read_figure

_FORCES = (dim.FORCE, dim.MOMENT, dim.INTENSITY)
_SAME_LENGTH = 1.02
_PIXELS = 4
"""By which the ends of a beam's outline and of its filling can differ."""


def printed_figure(variant: Variant) -> Printed:
    figure = figure_of(variant)
    assert figure is not None
    return next(read_figure(figure))


def _lettered(name: str) -> str:
    return "".join(run.text for run in symbol_text(name).runs)


def symbol_faults(variant: Variant) -> Iterator[str]:
    """The quick checks, which suit every variant."""
    if variant.structure is None:
        return
    structure, figure = structure_of(variant), printed_figure(variant)
    yield from _name_faults(variant, structure)
    yield from _origin_faults(variant, structure)
    text = " ".join([variant.statement, *(part.prompt for part in variant.parts)])
    needed = set(variant.values) - set(variant.assumed)
    for part in variant.parts:
        if isinstance(key := part.value_key, FormulaKey):
            needed |= symbols_in(parse_formula(key.reference)) & variant.proportions.keys()
    for name in sorted(needed):
        if not is_named(name, text) and not any(_lettered(name) in t for t in figure.lettering):
            yield f"its key depends on {name}, which is in neither the statement nor the figure."


def _name_faults(variant: Variant, structure: Structure) -> Iterator[str]:
    dimensions = variant.dimensions()
    loads = symbols_in(*formulas_in(structure.loads))
    forces = {name for name in loads if dimensions.get(name) in _FORCES}
    for part in variant.parts:
        asked = asked_by(structure, part)
        forces |= {part.id} if asked and asked.dimension in _FORCES else set()
    for name in sorted(forces & structure.point.keys()):
        yield f"{name} names both a point and a force. Rename one."


def _origin_faults(variant: Variant, structure: Structure) -> Iterator[str]:
    for part in variant.parts:
        if (asked := asked_by(structure, part)) and asked.wants_place:
            origin = structure.beam_under(asked.segments[0]).start
            named = re.findall(r"\bfrom (?:[a-z]+ ){0,3}\$(\w+)\$", part.prompt)
            if other := [name for name in named if name in structure.point and name != origin]:
                yield (
                    f"part {part.id} says 'from {other[0]}', but its key is measured from "
                    f"{origin}. Leave the origin out of 'ask', and the right one is added."
                )


def size_faults(variant: Variant) -> Iterator[str]:
    if variant.structure is None:
        return
    structure, givens = sheet_givens(variant)
    own = printed_figure(variant)
    for near in near_structures(structure, layout_of(structure, givens)):
        changed = replace(variant, structure=structure_data(near.structure))
        try:
            other = printed_figure(changed)
        except InputError:
            continue  # Its points are out of order, so no student would take it for this one.
        lacks = [] if _shows(own, other, near) or _is_stated(variant, near) else ["the sheet"]
        lacks += ["the figure's description"] * (own.description == other.description)
        if lacks and (part := dependent_part(variant, changed, is_turned=near.kind == AXIS)):
            yield f"part {part.id} depends on {near.what}, but {lacks[0]} does not give that."


def _shows(own: Printed, other: Printed, near: Near) -> bool:
    """A size must be lettered, since figures are not exactly to scale."""
    if near.kind == AXIS:
        arrows = [{place for text, place in one.labels if text == "x"} for one in (own, other)]
        return arrows[0] != arrows[1]
    return own.lettering != other.lettering or (near.kind != SIZE and own.ink != other.ink)


def _is_stated(variant: Variant, near: Near) -> bool:
    """A size such as πd²/4 is for the student to work out from the statement's symbols.

    Whether those are tied to the right member is for `exchange_faults` to find.
    """
    if near.size is None or is_multiple(near.size):
        return False
    return all(is_named(n, variant.statement) or n in variant.define for n in symbols_in(near.size))


def dependent_part(variant: Variant, changed: Variant, *, is_turned: bool = False) -> Part | None:
    """A part whose answer differs. `is_turned` says that x runs the other way along a beam."""
    structure, givens = structure_of(variant), variant.givens()
    own = solved_in_numbers(variant, givens)
    try:
        other = solved_in_numbers(changed, givens)
    except InputError:
        return variant.parts[0]

    def differs(key: str, point: Values = givens) -> bool:
        with suppress(InputError):  # It is undetermined, or a limit.
            first = result_of(own, key, point)
            try:
                return not math.isclose(first, result_of(other, key, point), abs_tol=1e-12)
            except InputError:
                return True
        return False

    reactions = [f"{s.at}.{name}" for s in structure.supports for name in s.reactions]
    if variant.design:
        reactions += ["stress.largest", *(f"{link.name}.stress" for link in structure.links)]
    for part in variant.parts:
        if asked_by(structure, part) or part.quantity.startswith(FORMULA):
            if differs(part.quantity, point_for(part, givens)):
                return part
        elif (is_turned and part.key.is_drawn) or any(map(differs, reactions)):
            return part
    return None


def definition_notes(variant: Variant) -> Iterator[str]:
    """A definition can be put in words, which only the author can check."""
    if variant.structure is None or not variant.values:
        return
    figure = printed_figure(variant)
    for name in sorted(symbols_in(*formulas_in(structure_of(variant).loads)) & {*variant.define}):
        if (
            _lettered(name) in figure.lettering
            and f"{symbol_latex(name)} =" not in variant.statement
        ):
            formula = to_text(parse_formula(variant.define[name]))
            yield f"The figure shows {name}. Check that the statement's words give it as {formula}."


def solution_faults(variant: Variant, blocks: Iterable[Block]) -> Iterator[str]:
    """Of the figures in a solution, and of the sheet's own."""
    if variant.structure is None:
        return
    structure, givens = sheet_givens(variant)
    layout, dimensions = layout_of(structure, givens), variant.dimensions()
    members = {(part.start, part.end) for part in structure.segments}
    members |= {(beam.start, beam.end) for beam in structure.beams}
    stacks = (block.figures for block in blocks if isinstance(block, FigureStack))
    drawings = (own for stack in stacks for figure in stack for own in read_figure(figure))
    for drawing in (printed_figure(variant), *drawings):
        at = {name: drawing.place_of(_lettered(name)) for name in structure.on_beams}
        drawn = {
            f"{start}-{end}": (abs(layout.run(start, end)), abs(last - first))
            for start, end in sorted(members)
            if (first := at[start]) is not None and (last := at[end]) is not None
        }
        for (name, own), (other, theirs) in permutations(drawn.items(), 2):
            if own[0] * _SAME_LENGTH < theirs[0] and own[1] > theirs[1] + _PIXELS:
                yield f"the figure '{drawing.title}' draws the shorter {name} longer than {other}."
        for name in structure.point if drawing.beam_ends else ():
            is_size = dimensions.get(name, dim.FORCE) not in _FORCES
            if drawing.lettering[_lettered(name)] > 1 and not is_size and not name.isdigit():
                yield (
                    f"in the figure '{drawing.title}', {name} names both a point and a force. "
                    "Rename the point."
                )
