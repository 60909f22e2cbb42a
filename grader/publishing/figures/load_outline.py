"""The outline of a distributed load on the page, and the arrows within it."""

from functools import lru_cache

from msgspec import Struct

from grader.publishing.figures.figure_canvas import FigureCanvas, Pen
from grader.publishing.figures.plane import dot

COLOUR = "#9c1c1c"
PEN = Pen(COLOUR, 1)
_WASH = "#fbeeea"

Obstacles = tuple[tuple[complex, float], ...]


class Sample(Struct, frozen=True, gc=False):
    at: complex
    face: float
    size: float
    name: str = ""


class LoadOutline(Struct, frozen=True):
    side: complex
    base: float
    """From the beam's axis to where the load starts."""
    scale: float
    slant: float
    reach: float
    """How far toward its side the member goes."""
    lengthwise: bool
    stacked: bool
    is_projected: bool

    def floor(self, sample: Sample) -> float:
        return self.base + (self.reach - dot(sample.at, self.side) if self.is_projected else 0)

    def height(self, sample: Sample) -> float:
        return self.floor(sample) + (12 if self.lengthwise else abs(sample.size) * self.scale)

    def top(self, sample: Sample) -> complex:
        return sample.at + self.side * self.height(sample)

    def foot(self, sample: Sample) -> complex:
        lift = self.floor(sample) if self.stacked else sample.face * self.slant
        return sample.at + self.side * lift


@lru_cache(maxsize=512)
def arrows_across(
    outline: LoadOutline,
    samples: tuple[Sample, ...],
    direction: complex,
    step: int,
    busy: Obstacles,
) -> FigureCanvas:
    """With an arrow at every `step` samples. Most of a class has the same row."""
    canvas = FigureCanvas()
    tops, feet = list(map(outline.top, samples)), list(map(outline.foot, samples))
    canvas.wash(_WASH, *tops, *reversed(feet))
    canvas.path(PEN, feet[0], *tops, feet[-1], reserve=False)
    if outline.stacked:
        canvas.path(PEN, feet[0], feet[-1], reserve=False)
    for end in (samples[0], samples[-1]) if outline.is_projected else ():
        canvas.path(Pen(COLOUR, 0.7, dashes="3 3"), outline.foot(end), end.at + outline.side * 8)
    for corners in zip(tops, tops[1:], feet, feet[1:], strict=False):
        canvas.reserve(*corners)
    heads = []
    for sample, top, foot in list(zip(samples, tops, feet, strict=True))[::step]:
        in_the_way = busy and any(abs(sample.at - at) < room for at, room in busy)
        if abs(top - foot) > 7 and (outline.stacked or not in_the_way):
            pointing = direction if sample.size > 0 else -direction
            tail, tip = (top, foot) if dot(pointing, outline.side) < 0 else (foot, top)
            canvas.path(PEN, tail, tip - pointing * 4, reserve=False)
            heads.append((tip, pointing))
    for tip, pointing in heads:
        canvas.arrowhead(COLOUR, tip, pointing, 7, reserve=False)
    for tip, _ in heads[:1] + heads[-1:]:
        canvas.reserve(tip, margin=2.5)
    return canvas
