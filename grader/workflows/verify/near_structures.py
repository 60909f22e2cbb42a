"""Structures that differ from one in a single size or sense."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.expressions.printer import to_text
from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import ZERO, Formula
from grader.mechanics.item_formulas import map_formulas
from grader.mechanics.loads import Couple, Distributed, Force
from grader.mechanics.model import Beam, Point, Structure
from grader.mechanics.sizes import sizes_of
from grader.publishing.figures import PageLayout
from grader.publishing.figures.like_terms import collected
from grader.publishing.figures.page_scale import stations

SIZE, SENSE, AXIS = "size", "sense", "axis"
_LARGER = Fraction(5, 4)


@dataclass(frozen=True)
class Near:
    what: str
    """That differs, in words."""
    kind: str
    structure: Structure
    size: Formula | None = None
    """As it was, unless it places a point."""


def near_structures(structure: Structure, layout: PageLayout) -> Iterator[Near]:
    yield from _distances(structure, layout)
    sizes = {size.formula: size.name for size in reversed(sizes_of(replace(structure, points=())))}
    for size, name in sizes.items():
        if size != ZERO:
            yield Near(f"{name}, {to_text(size)}", SIZE, _with_larger(structure, size), size)
    for index, load in enumerate(structure.loads):
        before, after = structure.loads[:index], structure.loads[index + 1 :]
        where = " to ".join(load.points)
        if isinstance(load, Force | Couple | Distributed):
            turned = replace(load, direction=DIRECTIONS[load.direction].opposite)
            near = replace(structure, loads=(*before, turned, *after))
            yield Near(f"which way the load at {where} acts", SENSE, near)
        if isinstance(load, Distributed) and (run := layout.run(*load.points)).real * run.imag:
            other = replace(load, is_projected=not load.is_projected)
            near = replace(structure, loads=(*before, other, *after))
            yield Near(f"what length the load from {where} is per", SENSE, near)
    for beam in structure.beams:
        beams = tuple(_reversed(own) if own is beam else own for own in structure.beams)
        yield Near(f"which way x runs along {beam.name}", AXIS, replace(structure, beams=beams))


def _with_larger(structure: Structure, size: Formula) -> Structure:
    larger = collected(size * _LARGER)
    changed = map_formulas(structure, lambda own: larger if own == size else own)
    return replace(changed, points=structure.points)


def _reversed(beam: Beam) -> Beam:
    segments = (replace(own, start=own.end, end=own.start) for own in reversed(beam.segments))
    return replace(beam, segments=tuple(segments))


def _distances(structure: Structure, layout: PageLayout) -> Iterator[Near]:
    """Each gap between neighbouring points widened, with all beyond it moved along."""
    names = [
        name for name in structure.point if name in {*structure.on_beams, *structure.link_ends}
    ]
    for way in ("horizontal", "vertical"):
        is_up = way == "vertical"
        groups = stations(names, layout.true, upward=is_up)
        for index in range(1, len(groups)):
            low, high = (structure.point[groups[at][0]] for at in (index - 1, index))
            step = (high.y - low.y if is_up else high.x - low.x) * (_LARGER - 1)
            moved = {name for group in groups[index:] for name in group}
            points = (_moved(p, step, is_up) if p.name in moved else p for p in structure.points)
            what = f"the {way} distance from {low.name} to {high.name}"
            yield Near(what, SIZE, replace(structure, points=tuple(points)))


def _moved(point: Point, step: Formula, is_up: bool) -> Point:
    if is_up:
        return replace(point, y=collected(point.y + step))
    return replace(point, x=collected(point.x + step))
