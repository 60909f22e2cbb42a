"""The state that the parts of a figure share while it is drawn."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from grader.expressions.evaluation import float_function
from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.model import Segment, Structure
from grader.publishing.figures.figure_canvas import FigureCanvas
from grader.publishing.figures.page_layout import PageLayout
from grader.publishing.figures.plane import RIGHT, UP, dot, unit
from grader.publishing.figures.proportions import depth_sizes
from grader.publishing.figures.size_labels import SizeLabels
from grader.publishing.figures.text_line import TextLine, formula_text

DEPTH = 9.0
"""Of the most slender beam, in pixels."""


@dataclass
class Scene:
    structure: Structure
    givens: SizeLabels
    layout: PageLayout
    load_scale: float = 1
    canvas: FigureCanvas = field(default_factory=FigureCanvas)
    used: defaultdict[str, list[complex]] = field(default_factory=lambda: defaultdict(list))
    """The sides of each point that links, supports and forces have taken so far."""
    _stated: set[Formula] = field(default_factory=set)

    def __post_init__(self) -> None:
        for first, second in (link.ends for link in self.structure.links):
            self.use(first, self.toward(first, second))
            self.use(second, self.toward(second, first))

    def at(self, name: str) -> complex:
        return self.layout.at[name]

    def ends(self, segment: Segment) -> tuple[complex, complex]:
        return self.at(segment.start), self.at(segment.end)

    def toward(self, start: str, end: str) -> complex:
        return unit(self.at(end) - self.at(start))

    def direction(self, word: str, name: str) -> complex:
        """The direction on the page of `down` or `right`, at a point."""
        x, y = DIRECTIONS[word].vector
        return x * (self.layout.away if name in self.layout.receding else RIGHT) + y * UP

    @cached_property
    def arms(self) -> defaultdict[str, list[complex]]:
        """The directions in which beams leave each point."""
        arms = defaultdict[str, list[complex]](list)
        for segment in self.structure.segments:
            arms[segment.start].append(self.toward(segment.start, segment.end))
            arms[segment.end].append(self.toward(segment.end, segment.start))
        return arms

    def outward(self, name: str) -> complex | None:
        """The direction past the end of a beam, if the point is one."""
        return -self.arms[name][0] if len(self.arms[name]) == 1 else None

    def stiffness_text(self, size: Formula, name: str) -> TextLine:
        """Like springs are all named, but only the first has the value."""
        repeated = size in self._stated and symbols_in(size)
        self._stated.add(size)
        return formula_text(size) if repeated else self.givens.equation(size, name)

    def use(self, name: str, side: complex) -> None:
        self.used[name].append(side)

    def is_free(self, name: str, side: complex) -> bool:
        return all(dot(side, other) < 0.9 for other in (*self.arms[name], *self.used[name]))

    @cached_property
    def depths(self) -> dict[str, float]:
        """Of each segment, by its name: a stiffer part of a stepped beam is drawn deeper."""
        depths = {}
        for beam in self.structure.beams:
            own = depth_sizes(beam)
            sizes = dict.fromkeys(own, 1.0)
            if len(sizes) > 1:
                sizes = {size: float_function(size)(self.layout.values) for size in sizes if size}
            ranks = sorted(set(sizes.values()))
            for segment, size in zip(beam.segments, own, strict=True):
                rank = ranks.index(sizes[size])
                depths[segment.name] = DEPTH + rank * min(6, 10 / max(len(ranks) - 1, 1))
        return depths

    def face(self, segment: Segment) -> float:
        """From a segment's axis to the outside of its outline."""
        return self.depths[segment.name] / 2 + 0.6

    def radius(self, name: str) -> float:
        """From a point to the face of the deepest beam there."""
        return max(map(self.face, self.structure.touching(name)), default=0.0)

    def surface(self, name: str, side: complex) -> complex:
        """The place on the beam's outline that faces one side, at a point."""
        outward = self.outward(name)
        end_on = outward is not None and dot(outward, side) > 0.9
        return self.at(name) + (0 if end_on else side * self.radius(name))
