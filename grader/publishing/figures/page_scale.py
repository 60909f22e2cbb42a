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
        columns, rows = stations(names, self.true), stations(names, self.true, upward=True)
        across = [(self.true[b[0]] - self.true[a[0]]).real for a, b in pairwise(columns)]
        up = [(self.true[b[0]] - self.true[a[0]]).imag for a, b in pairwise(rows)]
        least = [self._room(a[0], b[0]) for a, b in pairwise(columns)]
        tallest = _TALLEST * span / SPAN
        if any((self.true[s.end] - self.true[s.start]).imag for s in self.structure.segments):
            scale = min(span / (sum(across) or 1e-30), tallest / (sum(up) or 1e-30))
            widths = _shared(across, least, max(scale * sum(across), span * 0.35))
            heights = _shared(up, [_SHORTEST * 1.3] * len(up), max(scale * sum(up), tallest * 0.45))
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
