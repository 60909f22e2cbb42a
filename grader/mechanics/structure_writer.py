"""From the model back to the plain mapping that `read_structure` reads."""

from typing import Any

from typing_extensions import assert_never

from grader.expressions.printer import to_text
from grader.expressions.tree import ZERO, Formula
from grader.mechanics.angles import written_angle
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
    Load,
    inclined_forces,
)
from grader.mechanics.model import Beam, Link, Point, Section, Structure, Support

Data = dict[str, Any]


def structure_data(structure: Structure) -> Data:
    data = {
        "points": {point.name: _position(point) for point in structure.points},
        "beams": [_beam(beam) for beam in structure.beams],
        "hinges": list(structure.hinges),
        "supports": {support.at: _support(support) for support in structure.supports},
        "links": {link.name: _link(link) for link in structure.links},
        "loads": _loads(structure.loads),
    }
    return {key: value for key, value in data.items() if value}


def _position(point: Point) -> str | list[str]:
    return to_text(point.x) if point.y == ZERO else [to_text(point.x), to_text(point.y)]


def _sizes(**formulas: Formula | None) -> Data:
    return {key: to_text(formula) for key, formula in formulas.items() if formula is not None}


def _one_or_all(items: list[Any]) -> Any:
    return items[0] if all(item == items[0] for item in items) else items


def _section(section: Section) -> Data:
    return _sizes(I=section.inertia, S=section.modulus, A=section.area)


def _beam(beam: Beam) -> Data:
    rigidities = [to_text(s.rigidity) for s in beam.segments if s.rigidity is not None]
    axial = [to_text(s.axial_rigidity) for s in beam.segments if s.axial_rigidity is not None]
    section = _one_or_all([_section(segment.section) for segment in beam.segments])
    data: Data = {"through": list(beam.through)}
    data |= {"EI": _one_or_all(rigidities)} if rigidities else {"rigid": True}
    data |= {"EA": _one_or_all(axial)} if axial else {}
    return data | {"section": section} if section else data


def _support(support: Support) -> str | Data:
    sizes = _sizes(
        settlement=support.settlement, gap=support.gap, k=support.k, k_rotation=support.k_rotation
    )
    sizes |= _sizes(piston=support.piston, angle=support.angle and written_angle(support.angle))
    if support.shown_as is not support.type:
        sizes["wall"] = "true"
    return {"type": support.type.value, **sizes} if sizes else support.type.value


def _link(link: Link) -> Data:
    sizes = _sizes(EA=link.axial_rigidity, k=link.k, gap=link.gap, A=link.area)
    return {"type": link.type.value, "ends": list(link.ends), **sizes}


def _loads(loads: tuple[Load, ...]) -> list[Data]:
    entries = [{"type": load.type.value, **_load(load)} for load in loads]
    for index in reversed(inclined_forces(loads)):
        entries[index] |= entries.pop(index + 1)
    return entries


def _load(load: Load) -> Data:
    match load:
        case Force() | Couple():
            return {"at": load.at, load.direction: to_text(load.size)}
        case Distributed():
            size = to_text(load.size)
            sizes = size if load.end_size is None else [size, to_text(load.end_size)]
            per = {"per": "projection"} if load.is_projected else {}
            return {"from": load.start, "to": load.end, load.direction: sizes, **per}
        case Gradient():
            faces = _sizes(alpha=load.alpha, depth=load.depth, top=load.top, bottom=load.bottom)
            return {"from": load.start, "to": load.end, **faces}
        case BeamTemperature():
            heat = _sizes(alpha=load.alpha, change=load.change)
            return {"from": load.start, "to": load.end, **heat}
        case LinkTemperature():
            return {"link": load.link, **_sizes(alpha=load.alpha, change=load.change)}
    assert_never(load)
