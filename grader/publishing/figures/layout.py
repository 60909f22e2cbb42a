"""Where each point goes on the page: to scale where there is room, stretched where there is not."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from grader.expressions.evaluation import evaluate
from grader.expressions.tree import Formula
from grader.mechanics.model import Link, Structure
from grader.publishing.figures.givens import Givens
from grader.publishing.figures.plane import DOWN, RIGHT, turned
from grader.publishing.figures.proportions import drawing_values

SPAN = 420.0
"""The usual width of a structure, in pixels."""
RECEDING = turned(RIGHT, 36)
"""The direction on the page of a beam that runs away from the viewer."""
SEAT = 22.0
"""From the axis of a beam to that of one which lies directly under it."""

_SHORTEST = 42.0
_TALLEST = 230.0


@dataclass(frozen=True)
class Layout:
    at: Mapping[str, complex]
    """Each point on the page."""
    true: Mapping[str, complex]
    """Each point's own x and y."""
    values: Mapping[str, float]
    bodies: tuple[tuple[str, ...], ...]
    """The points of each set of rigidly joined beams, with its anchors; from the top down."""
    receding: frozenset[str] = frozenset()
    """In an oblique view, the points of the beams that run away from the viewer."""


def layout_of(
    structure: Structure, givens: Givens, span: float = SPAN, *, crossing: bool = False
) -> Layout:
    values = drawing_values(structure, givens)
    true = {
        point.name: complex(
            *(float(f"{float(evaluate(c, values)):.11g}") for c in (point.x, point.y))
        )
        for point in structure.points
    }
    pieces = _pieces(structure)
    seats = [
        link
        for link in structure.links
        if true[link.ends[0]] == true[link.ends[1]]
        or (crossing and link.type == "contact" and set(link.ends) <= structure.on_beams)
    ]
    bodies = _with_anchors(structure, pieces)
    receding = _receding(structure, bodies, seats) if crossing else frozenset[str]()
    spacing = _Spacing(structure, givens, true)
    facing = [name for body in bodies for name in body if name not in receding]
    at = spacing.places(facing, span * (0.85 if receding else 1))
    if receding:
        for name, place in spacing.places(sorted(receding), span * 0.7).items():
            at[name] = place.real * RECEDING + place.imag * DOWN
    _straighten(structure, at, true)
    for link, end, other in _seatings(seats, pieces[0], bodies):
        drop = _drop(structure, link, bodies, true, oblique=bool(receding))
        shift = at[other] + (drop if end == link.ends[1] else -drop) * DOWN - at[end]
        body = _body_of(end, bodies)
        for name in (end,) if other in body else body:
            at[name] += shift
    beams_of = [[at[name].imag for name in piece] for piece in pieces]
    levels = [sum(heights) / len(heights) for heights in beams_of]
    order = sorted(range(len(bodies)), key=levels.__getitem__)
    floats = {name: float(value) for name, value in values.items()}
    return Layout(at, true, floats, tuple(bodies[index] for index in order), receding)


def stations(
    names: Collection[str], true: Mapping[str, complex], *, upward: bool = False
) -> list[list[str]]:
    """The points grouped by their x, or by their y, in rising order."""
    found: dict[float, list[str]] = {}
    for name in names:
        found.setdefault(true[name].imag if upward else true[name].real, []).append(name)
    return [found[key] for key in sorted(found)]


def distance(
    structure: Structure, givens: Givens, start: str, end: str, *, upward: bool = False
) -> Formula:
    first, second = structure.point[start], structure.point[end]
    return givens.length(first.y, second.y) if upward else givens.length(first.x, second.x)


def _pieces(structure: Structure) -> list[tuple[str, ...]]:
    pieces: list[tuple[str, ...]] = []
    for beam in structure.beams:
        joined = [piece for piece in pieces if set(piece) & set(beam.through)]
        names = [name for piece in (*joined, beam.through) for name in piece]
        pieces = [*(piece for piece in pieces if piece not in joined), tuple(dict.fromkeys(names))]
    return pieces


def _with_anchors(structure: Structure, pieces: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    bodies = list(pieces)
    loose = [name for link in structure.links for name in link.ends]
    for _ in structure.links:
        for ends in (link.ends[::way] for link in structure.links for way in (1, -1)):
            if (body := _body_of(ends[0], bodies)) and not _body_of(ends[1], bodies):
                bodies[bodies.index(body)] += (ends[1],)
    bodies[0] += tuple(name for name in dict.fromkeys(loose) if not _body_of(name, bodies))
    return bodies


def _body_of(name: str, bodies: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    return next((body for body in bodies if name in body), ())


def _seatings(
    seats: Sequence[Link], first: Collection[str], bodies: Sequence[tuple[str, ...]]
) -> Iterator[tuple[Link, str, str]]:
    """Each link whose ends must be drawn apart, the end to move, and the end that stays."""
    settled, pending = set(_body_of(next(iter(first)), bodies)), list(seats)
    within = [link for link in seats if link.ends[1] in _body_of(link.ends[0], bodies)]
    pending = [link for link in seats if link not in within]
    while pending:
        link = next((each for each in pending if settled & set(each.ends)), pending[0])
        pending.remove(link)
        stays, moves = link.ends[::-1] if link.ends[1] in settled else link.ends
        if moves not in settled:
            yield link, moves, stays
        settled.update(_body_of(moves, bodies), _body_of(stays, bodies))
    for link in within:
        # Anchors come after the points of the beams that they hold.
        stays, moves = sorted(link.ends, key=_body_of(link.ends[0], bodies).index)
        yield link, moves, stays


def _receding(
    structure: Structure, bodies: Sequence[tuple[str, ...]], seats: Sequence[Link]
) -> frozenset[str]:
    receding: set[str] = set()
    for link, moves, stays in _seatings(seats, bodies[0], bodies):
        if link.type == "contact" and moves in structure.on_beams and stays not in receding:
            receding.update(_body_of(moves, bodies))
    return frozenset(receding)


def _drop(
    structure: Structure,
    link: Link,
    bodies: Sequence[tuple[str, ...]],
    true: Mapping[str, complex],
    *,
    oblique: bool,
) -> float:
    """Room for the link, and for whatever stands between the two beams."""
    upper, lower = (_body_of(end, bodies) for end in link.ends)
    plain = link.type == "contact" and link.k is None
    room = (SEAT + 12 * (link.gap is not None)) if plain else 72.0
    if oblique:
        return 11.0 if room == SEAT else room
    if upper == lower:
        return room
    xs = [true[name].real for name in lower]
    between = [
        support
        for support in structure.supports
        if (support.at in upper and min(xs) <= true[support.at].real <= max(xs))
        or (support.at in lower and support.type in ("fixed", "guided") and len(upper) > 2)
    ]
    loaded = any(
        getattr(load, key, "") in lower for load in structure.loads for key in ("at", "end")
    )
    return max(room, 62.0 * bool(between)) + 62.0 * loaded


def _straighten(structure: Structure, at: dict[str, complex], true: Mapping[str, complex]) -> None:
    """Stretching x and y unevenly would put kinks in a sloping beam."""
    for beam in structure.beams:
        first, *inner, last = beam.through
        run, start, whole = true[last] - true[first], at[first], at[last] - at[first]
        if run.real and run.imag and whole.real:
            for name in inner:
                at[name] = start + whole * (at[name] - start).real / whole.real


@dataclass(frozen=True)
class _Spacing:
    structure: Structure
    givens: Givens
    true: Mapping[str, complex]

    def places(self, names: Sequence[str], span: float) -> dict[str, complex]:
        columns, rows = stations(names, self.true), stations(names, self.true, upward=True)
        across = [(self.true[b[0]] - self.true[a[0]]).real for a, b in pairwise(columns)]
        up = [(self.true[b[0]] - self.true[a[0]]).imag for a, b in pairwise(rows)]
        least = [self._room(a[0], b[0]) for a, b in pairwise(columns)]
        tallest = _TALLEST * span / SPAN
        if self._slopes([(each.start, each.end) for each in self.structure.segments], frame=True):
            scale = min(span / (sum(across) or 1e-30), tallest / (sum(up) or 1e-30))
            widths = _shared(across, least, max(scale * sum(across), span * 0.35))
            heights = _shared(up, [_SHORTEST * 1.3] * len(up), max(scale * sum(up), tallest * 0.45))
        else:
            widths = _shared(across, least, span)
            scale = sum(widths) / (sum(across) or 1)
            sloping = self._slopes([link.ends for link in self.structure.links], frame=False)
            heights = [min(max(scale * each, 100), 190 if sloping else 125) for each in up]
        xs, ys = _summed(columns, widths), _summed(rows, heights)
        return {name: complex(xs[name], -ys[name]) for name in names}

    def _room(self, start: str, end: str) -> float:
        label = self.givens.text(distance(self.structure, self.givens, start, end))
        both_held = start in self.structure.support and end in self.structure.support
        return min(max(label.width + 10, _SHORTEST + 14 * both_held), 110)

    def _slopes(self, members: Sequence[tuple[str, str]], *, frame: bool) -> bool:
        runs = (self.true[end] - self.true[start] for start, end in members)
        return any(run.imag and (frame or run.real) for run in runs)


def _shared(lengths: Sequence[float], least: Sequence[float], total: float) -> list[float]:
    """The total in proportion to the lengths, but each at least its least."""
    total = max(total, sum(least) * 1.15)
    scale = total / (sum(lengths) or 1)
    for _ in lengths:
        free = [length for length, low in zip(lengths, least, strict=True) if length * scale > low]
        held = [low for length, low in zip(lengths, least, strict=True) if length * scale <= low]
        scale = (total - sum(held)) / sum(free)
    return [max(length * scale, low) for length, low in zip(lengths, least, strict=True)]


def _summed(groups: Sequence[Sequence[str]], gaps: Sequence[float]) -> dict[str, float]:
    return {name: round(sum(gaps[:i]), 1) for i, group in enumerate(groups) for name in group}
