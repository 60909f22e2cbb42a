"""Lines under a figure, for the sizes that neither it nor the statement would make plain."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from grader.expressions.tree import Formula, Product, Symbol, symbols_in, walk
from grader.mechanics.loads import BeamTemperature, Gradient, LinkTemperature
from grader.mechanics.model import Structure
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.like_terms import terms_of
from grader.publishing.figures.plane import DOWN, RIGHT, farthest
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.text_line import TextLine, formula_text, symbol_text, upright


@dataclass(frozen=True)
class Legend:
    """A statement gives E and I, but cannot be relied on to say that a beam has twice EI."""

    unnamed: frozenset[str] = frozenset()
    """Symbols of the answers that the statement does not name."""
    has_stress: bool = False
    has_shortening: bool = False
    """Only such answers depend on a section."""

    def draw(self, scene: Scene) -> None:
        canvas = scene.canvas
        for name, size in _wanted(scene.structure, self):
            text = formula_text(size)
            if not any(str(text) in _items(label.text) for label in canvas.labels):
                left = min(box.left for box in canvas.taken)
                corner = left + DOWN * (farthest(canvas.taken, DOWN) + 14)
                canvas.label(name + ": " + text, Position(corner, RIGHT, 0))
                canvas.place_labels()


def _items(label: TextLine) -> list[str]:
    return str(label).replace(" = ", ", ").split(", ")


@lru_cache(maxsize=512)
def _wanted(structure: Structure, legend: Legend) -> list[tuple[TextLine, Formula]]:
    return [
        (name, size)
        for name, size in dict.fromkeys(_sizes(structure, legend))
        if size is not None and (is_multiple(size) or symbols_in(size) & legend.unnamed)
    ]


def is_multiple(size: Formula) -> bool:
    """Such as 2EI or k/2. A size that is built up, such as πd²/4, is the student's to work out."""
    terms = terms_of(size)
    is_plain = all(isinstance(node, Symbol | Product) for node in walk(*terms))
    return is_plain and list(terms.values()) != [1]


def _sizes(structure: Structure, legend: Legend) -> Iterator[tuple[TextLine, Formula | None]]:
    segments = structure.segments
    yield from ((upright("flexural rigidity"), size) for size in structure.rigidities)
    is_uniform = len({segment.section for segment in segments}) == 1
    for segment in segments:
        where = upright("") if is_uniform else " of " + _pair(segment.start, segment.end)
        if legend.has_stress:
            yield "section modulus" + where, segment.section.modulus
        if legend.has_shortening:
            yield "moment of inertia" + where, segment.section.inertia
            yield "area" + where, segment.section.area
    for link in structure.links:
        whose = f" of the {link.type} " + _pair(*link.ends)
        yield "axial rigidity" + whose, link.axial_rigidity
        yield "stiffness" + whose, link.k
        yield "area" + whose, link.area if legend.has_stress else None
    for load in structure.loads:
        if isinstance(load, Gradient | BeamTemperature | LinkTemperature):
            ends = (
                structure.link[load.link].ends if isinstance(load, LinkTemperature) else load.points
            )
            yield "thermal expansion of " + _pair(*ends), load.alpha
        if isinstance(load, Gradient):
            yield "depth of " + _pair(load.start, load.end), load.depth


def _pair(start: str, end: str) -> TextLine:
    return symbol_text(start) + symbol_text(end)
