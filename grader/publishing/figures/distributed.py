"""Distributed loads: a row of arrows under the load's curve, stacked where loads overlap."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from grader.expressions.evaluation import float_function
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.loads import Couple, Distributed, Force
from grader.mechanics.model import Segment
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.load_outline import (
    PEN,
    LoadOutline,
    Obstacles,
    Sample,
    arrows_across,
)
from grader.publishing.figures.plane import DOWN, LEFT, UP, dot, normal_toward, unit
from grader.publishing.figures.proportions import placing_symbols
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.text_line import TextLine, formula_text

_HEIGHT = 36.0
_PITCH = 20.0

_function = lru_cache(maxsize=512)(float_function)


@dataclass(frozen=True)
class Band:
    """The room that a load takes beside its beam."""

    segments: tuple[Segment, ...]
    side: complex
    top: float
    """From the beam's axis."""
    ends: tuple[tuple[str, float], ...]
    """Each point under it, with the load's height there."""


def draw_distributed(scene: Scene) -> list[Band]:
    # The longest lie nearest to the beam, so that none hangs over an empty stretch.
    loads = scene.structure.loads_of(Distributed)
    loads.sort(key=lambda load: -len(scene.structure.segments_under(load)))
    sampled = [_samples(scene, load) for load in loads]
    peaks = [max(abs(sample.size) for sample in samples) for samples in sampled]
    tallest = _HEIGHT * scene.load_scale
    bands: list[Band] = []
    said: set[tuple[TextLine, str]] = set()
    for load, samples, peak in zip(loads, sampled, peaks, strict=True):
        if peak:
            height = max(tallest * (peak / max(peaks)), min(tallest, 22))
            # As shares of the peak, loads of any size give the same strokes, which are remembered.
            shares = [Sample(s.at, s.face, s.size / peak, s.name) for s in samples]
            bands.append(_Row(scene, load, shares, height, bands).draw(said))
    return bands


def _samples(scene: Scene, load: Distributed) -> list[Sample]:
    """One for each arrow, with two more between arrows if the load is curved."""
    beam, true = scene.structure.beam_under(load), scene.layout.true
    # A layout may be shared with a structure that lacks this load.
    values = dict.fromkeys(symbols_in(load.size, load.end_size or load.size), 1.0)
    values |= scene.layout.values
    samples: list[Sample] = []
    origin, fineness = true[scene.layout.origins.get(beam.start, beam.start)], _fineness(load)
    for segment in scene.structure.segments_under(load):
        start, end = scene.ends(segment)
        count = max(round(abs(end - start) / _PITCH), 1) * fineness
        face = scene.face(segment)
        for index in range(bool(samples), count + 1):
            part = index / count
            at = start + (end - start) * part
            if fineness > 1 or load.end_size is not None or not samples:
                place = true[segment.start] + (true[segment.end] - true[segment.start]) * part
                values["x"] = abs(place - origin)
                size = _size(load.size, values)
            if load.end_size is not None:
                # Along the page, so that a ramp stays straight where the spacing is stretched.
                first = scene.at(load.start)
                along = abs(at - first) / (abs(scene.at(load.end) - first) or 1)
                size += (_size(load.end_size, values) - size) * along
            name = {0: segment.start, count: segment.end}.get(index, "")
            samples.append(Sample(at, scene.radius(name) if name else face, size, name))
    return samples


def _fineness(load: Distributed) -> int:
    return 3 if "x" in symbols_in(load.size) else 1


def _size(formula: Formula, values: dict[str, float]) -> float:
    try:
        return _function(formula)(values)
    except (ArithmeticError, ValueError):
        # At an end, rounding can take a root such as sqrt(1 - x/L) just out of its range.
        return 0.0


def _busy(scene: Scene) -> Obstacles:
    """The places where something else stands in the load, each with the room that it needs."""
    structure = scene.structure
    lines = [load.at for load in structure.loads_of(Force) if load.direction != "up"]
    lines += [
        end for end in structure.link_ends if scene.layout.receding or not scene.is_free(end, UP)
    ]
    rings = [load.at for load in structure.loads_of(Couple)]
    rings += [support.at for support in structure.supports if support.k_rotation is not None]
    rooms = dict.fromkeys(lines + rings, 1.0)
    rooms |= {name: 26 for name in rings if scene.outward(name) is None}
    return tuple((scene.at(name), room) for name, room in rooms.items())


class _Row:
    def __init__(
        self,
        scene: Scene,
        load: Distributed,
        samples: list[Sample],
        scale: float,
        earlier: list[Band],
    ) -> None:
        self.scene, self.load, self.samples = scene, load, samples
        self.segments = scene.structure.segments_under(load)
        self.direction = scene.direction(load.direction, load.start)
        self.along = unit(samples[-1].at - samples[0].at)
        least = 1 - 1e-9 if load.is_projected else 0.97
        self.lengthwise = abs(dot(self.along, self.direction)) > least
        self.side = side = self._side()
        slant = 1 / abs(dot(side, self.along * 1j))
        is_projected = load.is_projected and slant > 1.001
        under = [
            band.top + 3
            for band in earlier
            if dot(band.side, side) > 0.5 and set(band.segments) & set(self.segments)
        ]
        self.busy = _busy(scene)
        self.stacked = bool(under)
        self.base = max(under, default=max(sample.face for sample in samples) * slant)
        reach = max(dot(sample.at, side) for sample in (samples[0], samples[-1]))
        if is_projected:
            # Like snow, it stands on a line square to its arrows, clear of the whole member.
            self.stacked, self.base = True, self.base + 4
            self.along = normal_toward(side, self.along)
        self.outline = LoadOutline(
            side, self.base, scale, slant, reach, self.lengthwise, self.stacked, is_projected
        )

    def _side(self) -> complex:
        """The side that it pushes from, unless supports stand there."""
        if self.lengthwise:
            return normal_toward(self.along, UP + 0.1 * LEFT)
        peak = max(self.samples, key=lambda sample: abs(sample.size))
        side = -self.direction if peak.size > 0 else self.direction
        names = [sample.name for sample in self.samples if sample.name]
        blocked = side == DOWN and any(not self.scene.is_free(name, DOWN) for name in names)
        return UP if blocked else side

    def _top_at(self, part: float) -> complex:
        """On the load's curve, a part of the way along it."""
        first, last = self.samples[0].at, self.samples[-1].at
        at = first + (last - first) * part
        distances = [abs(sample.at - at) for sample in self.samples]
        nearest = self.samples[distances.index(min(distances))]
        at = nearest.at if self.outline.is_projected else at
        return at + self.side * self.outline.height(nearest)

    def draw(self, said: set[tuple[TextLine, str]]) -> Band:
        if self.lengthwise:
            self._draw_lengthwise(self.samples[:: _fineness(self.load)])
        else:
            arrows = self.direction, _fineness(self.load), self.busy
            self.scene.canvas.add(arrows_across(self.outline, tuple(self.samples), *arrows))
        self._label(said)
        height = self.outline.height
        ends = tuple((sample.name, height(sample)) for sample in self.samples if sample.name)
        return Band(self.segments, self.side, max(map(height, self.samples)), ends)

    def _draw_lengthwise(self, arrows: list[Sample]) -> None:
        for first, second in pairwise(arrows):
            middle = (first.at + second.at) / 2 + self.side * (self.base + 6)
            half = self.direction * (8 if first.size + second.size > 0 else -8)
            self.scene.canvas.arrow(PEN, middle - half, middle + half, 6.5)

    def _label(self, said: set[tuple[TextLine, str]]) -> None:
        load, givens, samples = self.load, self.scene.givens, self.samples
        if load.end_size is None or load.end_size == load.size:
            text = self._curve_text() if _fineness(load) > 1 else self._text(load.size)
            parts = (0.5, 0.35, 0.65, 0.25, 0.75, 0.1, 0.9)
            tops = [self._top_at(part) for part in parts]
            tops.sort(
                key=lambda top: any(abs(dot(top - at, self.along)) < 45 for at, _ in self.busy)
            )
            self.scene.canvas.label(text, *self._spots(tops), rank=2)
            return
        for name, size in ((load.start, load.size), (load.end, load.end_size)):
            said_before = not self.stacked and (self._text(size), name) in said | self._level()
            if not givens.is_zero(size) and not said_before:
                said.add((self._text(size), name))
                top = self.outline.top(next(sample for sample in samples if sample.name == name))
                inward = self.along if name == samples[0].name else -self.along
                spots = [Position(top, unit(self.side + inward * lean), 4) for lean in (0, 1, -1)]
                self.scene.canvas.label(self._text(size), *spots, Position(top, -inward, 5))

    def _level(self) -> set[tuple[TextLine, str]]:
        """The ends of other uniform loads, whose own label serves a ramp that runs into them."""
        return {
            (self._text(load.size), name)
            for load in self.scene.structure.loads_of(Distributed)
            if load.end_size is None
            and _fineness(load) == 1
            and not set(self.scene.structure.segments_under(load)) & set(self.segments)
            for name in (load.start, load.end)
        }

    def _spots(self, tops: list[complex]) -> list[Position]:
        side = normal_toward(self.along, self.side)
        if _fineness(self.load) > 1:
            leanings = (side, unit(side + self.along), unit(side - self.along))
            return [Position(top, leaning, 6) for top in tops for leaning in leanings]
        spots = [Position(top, side, 4) for top in tops]
        for sample, outward in ((self.samples[0], -self.along), (self.samples[-1], self.along)):
            spots.append(
                Position((self.outline.top(sample) + self.outline.foot(sample)) / 2, outward, 6)
            )
        return spots

    def _text(self, size: Formula) -> TextLine:
        return self.scene.givens.text(self.scene.givens.magnitude(size)[1])

    def _curve_text(self) -> TextLine:
        givens = self.scene.givens
        text = formula_text(givens.magnitude(self.load.size)[1])
        # The lengths in it are named on the dimension lines.
        others = symbols_in(self.load.size) - placing_symbols(self.scene.structure)
        for equation in givens.equations(others):
            text += ", " + equation
        return text
