"""The position of each point on the page, with stacked and crossing beams moved apart."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from grader.expressions.evaluation import evaluate
from grader.mechanics.loads import Force
from grader.mechanics.model import Link, LinkType, Structure
from grader.publishing.figures.hardware import GAP
from grader.publishing.figures.page_scale import SPAN, PageScale
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, turned
from grader.publishing.figures.proportions import drawing_values
from grader.publishing.figures.size_labels import SizeLabels

SEAT = 22.0
"""From the axis of a beam to that of one which lies directly under it."""

_AWAY = (turned(RIGHT, 42), turned(RIGHT, 138))

Bodies = Sequence[tuple[str, ...]]


@dataclass(frozen=True)
class PageLayout:
    at: Mapping[str, complex]
    """Each point on the page."""
    true: Mapping[str, complex]
    """Each point's own x and y."""
    values: Mapping[str, float]
    bodies: Bodies
    """The points of each set of rigidly joined beams, with its anchors; from the top down."""
    receding: frozenset[str] = frozenset()
    """In an oblique view, the points of the beams that run away from the viewer."""
    away: complex = _AWAY[0]
    """The direction on the page in which they run."""

    origins: Mapping[str, str] = field(default_factory=dict)
    """For a piece cut from a beam, by its first point: the point from which x is measured."""

    def run(self, start: str, end: str) -> complex:
        """The true step from one point to another."""
        return self.true[end] - self.true[start]

    @property
    def flank(self) -> complex:
        """The side from which an oblique view is seen."""
        return RIGHT if self.away.real > 0 else LEFT


def layout_of(
    structure: Structure, givens: SizeLabels, span: float = SPAN, *, crossing: bool = False
) -> PageLayout:
    """With `crossing`, beams that a contact joins are shown at right angles, in oblique view."""
    values = drawing_values(structure, givens)
    true = {
        # Rounded, so that places reached by different irrational formulas still coincide.
        point.name: complex(
            *(float(f"{float(evaluate(c, values)):.11g}") for c in (point.x, point.y))
        )
        for point in structure.points
    }
    floats = {name: float(value) for name, value in values.items()}
    for away in _AWAY:
        layout = _arranged(PageScale(structure, givens, true), floats, span, crossing, away)
        if not _is_hiding_a_force(structure, layout):
            break
    return layout


def _is_hiding_a_force(structure: Structure, layout: PageLayout) -> bool:
    """Whether the far end of a receding beam stands where the arrow of a force must go."""
    loaded = {load.at for load in structure.loads_of(Force)} - layout.receding
    steps = (layout.at[far] - layout.at[name] for name in loaded for far in layout.receding)
    return any(abs(step.real) < 50 and -130 < step.imag < 0 for step in steps)


def _arranged(
    spacing: PageScale, values: dict[str, float], span: float, crossing: bool, away: complex
) -> PageLayout:
    structure, true = spacing.structure, spacing.true
    seats = [
        link
        for link in structure.links
        if true[link.ends[0]] == true[link.ends[1]]
        or (crossing and link.type is LinkType.CONTACT and set(link.ends) <= structure.on_beams)
    ]
    bodies = _with_anchors(structure)
    receding = _receding(structure, bodies, seats) if crossing else frozenset[str]()
    facing = [name for body in bodies for name in body if name not in receding]
    at = spacing.places(facing, span * (0.85 if receding else 1))
    if receding:
        for name, place in spacing.places(sorted(receding), span * 0.66).items():
            at[name] = place.real * away + place.imag * DOWN
    _straighten(structure, at, true)
    for link, end, other in _seatings(seats, bodies):
        drop = _drop(spacing, link, bodies, oblique=bool(receding))
        shift = at[other] + (drop if end == link.ends[1] else -drop) * DOWN - at[end]
        body = _body_of(end, bodies)
        for name in (end,) if other in body else body:
            at[name] += shift
    levels = [sum(at[name].imag for name in body) / len(body) for body in structure.bodies]
    order = sorted(range(len(bodies)), key=levels.__getitem__)
    return PageLayout(at, true, values, tuple(bodies[index] for index in order), receding, away)


def _with_anchors(structure: Structure) -> list[tuple[str, ...]]:
    bodies = list(structure.bodies)
    for _ in structure.links:
        for ends in (link.ends[::way] for link in structure.links for way in (1, -1)):
            if (body := _body_of(ends[0], bodies)) and not _body_of(ends[1], bodies):
                bodies[bodies.index(body)] += (ends[1],)
    bodies[0] += tuple(
        name for name in dict.fromkeys(structure.link_ends) if not _body_of(name, bodies)
    )
    return bodies


def _body_of(name: str, bodies: Bodies) -> tuple[str, ...]:
    return next((body for body in bodies if name in body), ())


def _seatings(seats: Sequence[Link], bodies: Bodies) -> Iterator[tuple[Link, str, str]]:
    """Each link whose ends must be drawn apart, the end to move, and the end that stays."""
    settled = set(bodies[0])
    within = [link for link in seats if link.ends[1] in _body_of(link.ends[0], bodies)]
    pending = [link for link in seats if link not in within]
    while pending:
        link = next((seat for seat in pending if settled & set(seat.ends)), pending[0])
        pending.remove(link)
        stays, moves = link.ends[::-1] if link.ends[1] in settled else link.ends
        if moves not in settled:
            yield link, moves, stays
        settled.update(_body_of(moves, bodies), _body_of(stays, bodies))
    for link in within:
        # Anchors come after the points of the beams that they hold.
        stays, moves = sorted(link.ends, key=_body_of(link.ends[0], bodies).index)
        yield link, moves, stays


def _receding(structure: Structure, bodies: Bodies, seats: Sequence[Link]) -> frozenset[str]:
    receding: set[str] = set()
    for link, moves, stays in _seatings(seats, bodies):
        if link.type is LinkType.CONTACT and moves in structure.on_beams and stays not in receding:
            receding.update(_body_of(moves, bodies))
    return frozenset(receding)


def _drop(scale: PageScale, link: Link, bodies: Bodies, *, oblique: bool) -> float:
    """Room for the link, and for whatever stands between the two beams."""
    upper, lower = (_body_of(end, bodies) for end in link.ends)
    plain = link.type is LinkType.CONTACT and link.k is None
    room = (SEAT + GAP * (link.gap is not None)) if plain else 72.0
    if oblique:
        return 11.0 if room == SEAT else room + 6
    if upper == lower:
        return room
    structure, true = scale.structure, scale.true
    xs = [true[name].real for name in lower]
    between = [
        support
        for support in structure.supports
        if (support.at in upper and min(xs) <= true[support.at].real <= max(xs))
        or (support.at in lower and "M" in support.type.reactions)
    ]
    loaded = any(name in lower for load in structure.loads for name in load.points[-1:])
    return max(room, 62.0 * bool(between)) + 62.0 * loaded


def _straighten(structure: Structure, at: dict[str, complex], true: Mapping[str, complex]) -> None:
    """Stretching x and y unevenly would put kinks in a sloping beam."""
    for beam in structure.beams:
        first, *inner, last = beam.through
        run, start, whole = true[last] - true[first], at[first], at[last] - at[first]
        if run.real and run.imag and whole.real:
            for name in inner:
                at[name] = start + whole * (at[name] - start).real / whole.real
