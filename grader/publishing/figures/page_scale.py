"""Distances on the page: to scale where there is room, and stretched where there is not."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from grader.expressions.tree import Formula
from grader.mechanics.model import Structure
from grader.publishing.figures.size_labels import SizeLabels

SPAN = 420.0
"""The usual width of a structure, in pixels."""

_SHORTEST = 42.0
_TALLEST = 230.0
_STRETCHES = (1.0, 0.8, 0.6, 0.4, 0.0)


def stations(
    names: Collection[str], true: Mapping[str, complex], *, upward: bool = False
) -> list[list[str]]:
    """The points grouped by their x, or by their y, in rising order."""
    found: dict[float, list[str]] = {}
    for name in names:
        found.setdefault(true[name].imag if upward else true[name].real, []).append(name)
    return [found[key] for key in sorted(found)]


def distance(
    structure: Structure, givens: SizeLabels, start: str, end: str, *, upward: bool = False
) -> Formula:
    first, second = structure.point[start], structure.point[end]
    return givens.length(first.y, second.y) if upward else givens.length(first.x, second.x)


@dataclass(frozen=True)
class PageScale:
    structure: Structure
    givens: SizeLabels
    true: Mapping[str, complex]

    def places(self, names: Sequence[str], span: float) -> dict[str, complex]:
        """Stretched no further than keeps the shorter of any two members the shorter."""
        for stretch in _STRETCHES:
            if self._keeps_order(places := self._stretched(names, span, stretch)):
                break
        return places

    def _keeps_order(self, at: Mapping[str, complex]) -> bool:
        structure = self.structure
        if not structure.beams[1:] and not structure.segments[2:]:
            return True
        ends = [(segment.start, segment.end) for segment in structure.segments]
        ends += [(beam.start, beam.end) for beam in structure.beams]
        lengths = [
            (abs(self.true[end] - self.true[start]), abs(at[end] - at[start]))
            for start, end in ends
            if start in at and end in at
        ]
        return not any(a[0] * 1.01 < b[0] and a[1] > b[1] + 1 for a in lengths for b in lengths)

    def _stretched(self, names: Sequence[str], span: float, stretch: float) -> dict[str, complex]:
        """With a `stretch` of 1 every gap has room for its label, and with 0 it is to scale."""
        columns, rows = stations(names, self.true), stations(names, self.true, upward=True)
        across = [(self.true[b[0]] - self.true[a[0]]).real for a, b in pairwise(columns)]
        up = [(self.true[b[0]] - self.true[a[0]]).imag for a, b in pairwise(rows)]
        rooms = [self._room(a[0], b[0]) * stretch for a, b in pairwise(columns)]
        least = [
            max(r for r, gap in zip(rooms, across, strict=True) if gap <= own) for own in across
        ]
        tallest = _TALLEST * span / SPAN
        if any((self.true[s.end] - self.true[s.start]).imag for s in self.structure.segments):
            scale = min(span / (sum(across) or 1e-30), tallest / (sum(up) or 1e-30))
            widths = _shared(across, least, max(scale * sum(across), span * 0.35 * stretch))
            height = max(scale * sum(up), tallest * 0.45 * stretch)
            heights = _shared(up, [_SHORTEST * 1.3 * stretch] * len(up), height)
        else:
            widths = _shared(across, least, span)
            scale = sum(widths) / (sum(across) or 1)
            links = (link.ends for link in self.structure.links)
            runs = (self.true[end] - self.true[start] for start, end in links)
            sloping = any(run.real and run.imag for run in runs)
            heights = [min(max(scale * rise, 100), 190 if sloping else 125) for rise in up]
        xs, ys = _summed(columns, widths), _summed(rows, heights)
        return {name: complex(xs[name], -ys[name]) for name in names}

    def _room(self, start: str, end: str) -> float:
        label = self.givens.text(distance(self.structure, self.givens, start, end))
        both_held = start in self.structure.support and end in self.structure.support
        return min(max(label.width + 10, _SHORTEST + 18 * both_held), 110)


def _shared(lengths: Sequence[float], least: Sequence[float], total: float) -> list[float]:
    """The total in proportion to the lengths, but each at least its least."""
    total = max(total, sum(least) * 1.15)
    scale = total / (sum(lengths) or 1)
    pairs = list(zip(lengths, least, strict=True))
    for _ in pairs:
        free = sum(length for length, low in pairs if length * scale > low)
        held = sum(low for length, low in pairs if length * scale <= low)
        scale = (total - held) / free
    return [max(length * scale, low) for length, low in pairs]


def _summed(groups: Sequence[Sequence[str]], gaps: Sequence[float]) -> dict[str, float]:
    return {name: round(sum(gaps[:i]), 1) for i, group in enumerate(groups) for name in group}
