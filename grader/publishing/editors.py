"""What a page gives the editor of a drawn part: its script, a figure, and where the points lie.

All of it comes from the figure or from the key's note, so a page's source gives nothing away.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from grader.answers.diagrams.free_body_key import OTHER_WORDS
from grader.answers.diagrams.text import GRAMMAR
from grader.bank.derived.variant_structure import structure_of
from grader.course.variant import Variant
from grader.expressions.evaluation import float_function
from grader.expressions.strict_parser import parse_formula
from grader.expressions.units import parse_unit, unit_label
from grader.mechanics.loads import LinkTemperature
from grader.mechanics.model import Structure
from grader.publishing.figures import (
    Figure,
    PageLayout,
    SizeLabels,
    draw_structure,
    givens_of,
    layout_of,
)
from grader.publishing.figures.inclines import roller_push
from grader.publishing.figures.plane import unit
from grader.resources import data_folder

_SCRIPTS = (
    "elements", "sizes", "diagram_text", "outline", "labels", "stage", "diagram_plot",
    "diagram_editor", "free_body_editor", "history", "editor",
)  # fmt: skip
_UNITS = ("N", "kN", "MN", "lb", "lbf", "kip", "kips", "mm", "cm", "m", "in", "ft")
"""A value that is typed in other units is marked as usual, but not plotted."""


@dataclass(frozen=True)
class Editor:
    part: str
    figure: Figure
    settings: str
    """As JSON."""


@cache
def editor_script() -> str:
    """The files share one scope, which the page's other scripts do not see."""
    folder = data_folder("templates") / "drawing"
    texts = ((folder / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)
    grammar = f"const GRAMMAR = {json.dumps({**GRAMMAR, 'ways': OTHER_WORDS})};"
    return "\n".join(['(() => {\n"use strict";', grammar, *texts, "})();\n"])


def has_drawings(variants: Iterable[Variant]) -> bool:
    return any(part.key.is_drawn for variant in variants for part in variant.parts)


def editors_of(variant: Variant) -> dict[str, Editor]:
    """By the id of each drawn part."""
    editors = {}
    for part in (part for part in variant.parts if part.key.is_drawn):
        structure, note = structure_of(variant), part.key.note()
        is_free = "members" not in note
        figure, layout = _figure(structure, givens_of(variant), variant.crossing, is_free)
        settings = (_free_body if is_free else _diagram)(note, structure, layout)
        editors[part.id] = Editor(part.id, figure, json.dumps(settings, separators=(",", ":")))
    return editors


@lru_cache(maxsize=256)
def _figure(
    structure: Structure, givens: SizeLabels, crossing: bool, is_free: bool
) -> tuple[Figure, PageLayout]:
    layout, title = layout_of(structure, givens, crossing=crossing), "The structure"
    if is_free:
        loads = tuple(load for load in structure.loads if not isinstance(load, LinkTemperature))
        structure = replace(structure, supports=(), links=(), loads=loads)
        title = "The structure without its supports"
    return draw_structure(structure, givens, layout, title, dimensions=False, small=True), layout


def _pair(place: complex) -> tuple[float, float]:
    return round(place.real, 2), round(place.imag, 2)


def _diagram(note: Mapping[str, Any], structure: Structure, layout: PageLayout) -> dict[str, Any]:
    members, formula = note["members"], note["formula"]
    settings = {name: note[name] for name in ("component", "members", "on_tension_side")}
    length = 1.0 if formula else float(parse_unit(note["length_unit"]).value)
    settings["xs"] = [
        [float_function(parse_formula(x))(layout.values) / length for x in own]
        for own in note["places"]
    ]
    settings["axes"] = [list(map(_pair, _axis(member, layout))) for member in members]
    settings["bodies"] = [
        next(n for n, body in enumerate(layout.bodies) if member[0] in body) for member in members
    ]
    settings["origins"] = [
        next(beam.start for beam in structure.beams if set(member) <= set(beam.through))
        for member in members
    ]
    if formula:  # Formulas are plotted for the proportions of the figure.
        names = (name for name in (*formula["symbols"], *formula["define"]) if name != "x")
        sizes = {name.replace("_", ""): layout.values.get(name, 1.0) for name in names}
        return settings | {"symbols": sizes}
    return settings | {
        "unit": unit_label(note["unit"]),
        "length_unit": unit_label(note["length_unit"]),
        "unit_size": float(parse_unit(note["unit"]).value),
        "length_size": length,
        "units": {name: float(parse_unit(name).value) for name in _UNITS},
    }


def _axis(member: Sequence[str], layout: PageLayout) -> list[complex]:
    """A beam that runs away from the viewer is turned level, about its middle."""
    places = [layout.at[name] for name in member]
    if member[0] not in layout.receding:
        return places
    middle = (places[0] + places[-1]) / 2
    return [middle + (place - middle) / layout.away for place in places]


def _free_body(note: Mapping[str, Any], structure: Structure, layout: PageLayout) -> dict[str, Any]:
    points = note["points"]

    def toward(start: str, end: str) -> tuple[float, float]:
        return _pair(unit(layout.at[end] - layout.at[start]))

    sloping = {
        start: toward(start, end)
        for link in structure.links
        for start, end in (link.ends, link.ends[::-1])
        if layout.run(start, end).real and layout.run(start, end).imag
    }
    sloping |= {s.at: _pair(roller_push(layout, s)) for s in structure.supports if s.is_sloping}
    return {
        "points": points,
        "at": [_pair(layout.at[name]) for name in points],
        "arms": [[toward(p, s.other_end(p)) for s in structure.touching(p)] for p in points],
        "links": [sloping.get(name) for name in points],
    }
