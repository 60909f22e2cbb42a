"""The wrong structures that students solve in place of the right one."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise
from typing import Any

from grader.bank.derived.prompts import link_words
from grader.errors import listed
from grader.expressions.tree import ZERO, Negative, Pi, X, symbols_in
from grader.mechanics.algebra.calculus import at, integral
from grader.mechanics.angles import fixed_degrees
from grader.mechanics.equations import Unknown
from grader.mechanics.items import Item
from grader.mechanics.layout import Layout
from grader.mechanics.loads import BeamTemperature, Distributed, Force, Load, inclined_forces
from grader.mechanics.members import intensity
from grader.mechanics.model import Beam, LinkType, Point, Structure, Support, SupportType
from grader.mechanics.transforms import replaced, tidy


@dataclass(frozen=True)
class Alteration:
    code: str
    subject: str
    structure: Structure
    released: frozenset[Unknown] = frozenset()
    """Reactions and link forces that are taken as zero."""


def alterations(layout: Layout) -> Iterator[Alteration]:
    """The likeliest first. Some cannot be solved, and the caller drops those."""
    structure = layout.structure
    for subject, altered in _stiffened(structure):
        yield Alteration("treated-as-rigid", subject, altered)
    yield from _members_misread(structure)
    yield from _slopes_misread(structure)
    yield from _heating_ignored(structure)
    yield from _movements_ignored(structure)
    yield from _pinned(structure)
    yield from _redundants_ignored(structure)
    for load in structure.loads_of(Distributed):
        yield from _reversed(layout, load)
    yield from _lengths_swapped(structure)
    yield from _lumped(layout)


def _changed(structure: Structure, old: Item, **changes: Any) -> Structure:
    """The structure with some fields of one of its items changed."""
    new = replace(old, **changes)
    groups: dict[str, Any] = {
        name: tuple(new if item is old else item for item in getattr(structure, name))
        for name in ("points", "beams", "supports", "links", "loads")
    }
    return replace(structure, **groups)


def _inner_supports(structure: Structure, beam: Beam) -> list[str]:
    return [name for name in beam.through if name in structure.support][1:-1]


def _stiffened(structure: Structure) -> Iterator[tuple[str, Structure]]:
    springs = [support for support in structure.supports if support.k is not None]
    if len(springs) > 1:
        yield "each spring", reduce(_on_a_roller, springs, structure)
    for spring in springs:
        yield f"the spring at ${spring.at}$", _on_a_roller(structure, spring)
    for support in structure.supports:
        if support.k_rotation is not None:
            fixed = _changed(structure, support, type=SupportType.FIXED, k_rotation=None)
            yield f"the rotational spring at ${support.at}$", fixed
    for link in structure.links:
        if link.axial_rigidity is not None or link.k is not None:
            yield link_words(link), _changed(structure, link, axial_rigidity=None, k=None)
    linked = set(structure.link_ends)
    loaded = {point for load in structure.loads for point in load.points}
    beneath = {link.ends[1] for link in structure.links if link.type is LinkType.CONTACT}
    for beam in structure.beams if len(structure.beams) > 1 else ():
        points = set(beam.through)
        is_holder = points & beneath or (points & linked and not points & loaded)
        if is_holder and not beam.segments[0].rigid:
            name = f"beam ${beam.through[0]}{beam.through[-1]}$"
            yield name, _with_segments(structure, [beam], rigidity=None)


def _on_a_roller(structure: Structure, spring: Support) -> Structure:
    return _changed(structure, spring, type=SupportType.ROLLER, k=None)


def _with_segments(structure: Structure, beams: Collection[Beam], **changes: Any) -> Structure:
    for beam in beams:
        segments = tuple(replace(segment, **changes) for segment in beam.segments)
        structure = _changed(structure, beam, segments=segments)
    return structure


def _beam_words(beam: Beam) -> str:
    return f"${''.join(sorted((beam.start, beam.end)))}$"


def _members_misread(structure: Structure) -> Iterator[Alteration]:
    stretching = [beam for beam in structure.beams if beam.segments[0].axial_rigidity is not None]
    for beams in [stretching] * (len(stretching) > 1) + [[beam] for beam in stretching]:
        altered = _with_segments(structure, beams, axial_rigidity=None)
        yield Alteration("stretching-ignored", listed(map(_beam_words, beams)), altered)
    rigid = [beam for beam in structure.beams if beam.segments[0].rigid]
    if rigid and len(structure.rigidities) == 1:
        altered = _with_segments(structure, rigid, rigidity=structure.rigidities[0])
        yield Alteration("rigid-taken-to-bend", listed(map(_beam_words, rigid)), altered)


def _slopes_misread(structure: Structure) -> Iterator[Alteration]:
    for roller in structure.supports:
        if roller.angle is None or not (roller.is_sloping or roller.is_on_wall):
            continue
        words = f"the roller at ${roller.at}$"
        yield Alteration("slope-ignored", words, _changed(structure, roller, angle=ZERO))
        if roller.is_sloping:
            falls = (fixed_degrees(roller.angle) or 0) < 0 or isinstance(roller.angle, Negative)
            other = Pi() / (-2 if falls else 2) - roller.angle
            yield Alteration("components-swapped", words, _changed(structure, roller, angle=other))
    for vertical, horizontal in inclined_forces(structure.loads).values():
        altered = _changed(structure, vertical, size=horizontal.size)
        altered = _changed(altered, horizontal, size=vertical.size)
        yield Alteration("components-swapped", f"the force at ${vertical.at}$", altered)
        for part in (horizontal, vertical):
            words = f"the {part.noun} at ${part.at}$"
            yield Alteration("component-ignored", words, _without(structure, part))
    if projected := [load for load in structure.loads_of(Distributed) if load.is_projected]:
        altered = structure
        for load in projected:
            altered = _changed(altered, load, is_projected=False)
        yield Alteration("projection-ignored", "", altered)


def _heating_ignored(structure: Structure) -> Iterator[Alteration]:
    for load in structure.loads_of(BeamTemperature):
        name = f"${''.join(sorted(load.points))}$"
        yield Alteration("heating-ignored", name, _without(structure, load))


def _movements_ignored(structure: Structure) -> Iterator[Alteration]:
    for support in structure.supports:
        if support.gap not in (None, ZERO):
            altered = _changed(structure, support, gap=ZERO)
            yield Alteration("gap-ignored", f"the gap at ${support.at}$", altered)
        if support.settlement is not None:
            altered = _changed(structure, support, settlement=None)
            yield Alteration("settlement-ignored", f"the settlement of ${support.at}$", altered)
    for link in structure.links:
        if link.gap not in (None, ZERO):
            altered = _changed(structure, link, gap=None)
            yield Alteration("gap-ignored", f"the gap at ${link.ends[0]}$", altered)


def _pinned(structure: Structure) -> Iterator[Alteration]:
    fixed = [support.at for support in structure.beam_supports if support.type is SupportType.FIXED]
    for points in ([fixed] if len(fixed) > 1 else []) + [[point] for point in fixed]:
        subject = f"the end{'s' * (len(points) > 1)} {listed(f'${point}$' for point in points)}"
        released = frozenset(Unknown("support", point, "M") for point in points)
        yield Alteration("fixed-as-pinned", subject, structure, released)
    for beam in structure.beams:
        if inner := _inner_supports(structure, beam):
            hinged = replace(structure, hinges=(*structure.hinges, *inner))
            yield Alteration("continuity-ignored", listed(f"${name}$" for name in inner), hinged)


def _redundants_ignored(structure: Structure) -> Iterator[Alteration]:
    for link in structure.links:
        released = frozenset({Unknown("link", link.name, "N")})
        yield Alteration("redundant-ignored", link_words(link), structure, released)
    groups = [[support.at] for support in structure.beam_supports]
    groups += [inner for beam in structure.beams if (inner := _inner_supports(structure, beam))[1:]]
    for group in groups:
        reactions = ((at, reaction) for at in group for reaction in structure.support[at].reactions)
        released = frozenset(Unknown("support", *reaction) for reaction in reactions)
        subject = f"the support at {listed((f'${at}$' for at in group), 'or')}"
        yield Alteration("redundant-ignored", subject, structure, released)


def _load_words(load: Distributed) -> str:
    return f"the load on ${load.start}{load.end}$"


def _reversed(layout: Layout, load: Distributed) -> Iterator[Alteration]:
    if load.end_size is not None:
        turned = _changed(layout.structure, load, size=load.end_size, end_size=load.size)
    elif "x" in symbols_in(load.size):
        distance = layout.axes[layout.structure.beam_under(load)].distance
        both = layout.present(distance[load.start] + distance[load.end])
        turned = _changed(layout.structure, load, size=replaced(load.size, {"x": both - X}))
    else:
        return
    yield Alteration("ramp-reversed", _load_words(load), turned)


def _lengths_swapped(structure: Structure) -> Iterator[Alteration]:
    """At each point that divides a span, or two spans, into just an a and a b."""
    points = structure.point
    for beam in structure.beams:
        ends = {beam.through[0], beam.through[-1], *structure.held}
        for first, second in pairwise(beam.segments):
            if not {first.start, second.end} <= ends:
                continue
            before, point, after = (points[n] for n in (first.start, first.end, second.end))
            x, y = tidy(before.x + after.x - point.x), tidy(before.y + after.y - point.y)
            altered = _changed(structure, point, x=x, y=y)
            yield Alteration("lengths-swapped", f"${point.name}$", altered)


def _lumped(layout: Layout) -> Iterator[Alteration]:
    """Each load as one resultant, in whichever segment that falls; then one for each segment."""
    structure = layout.structure
    spread = structure.loads_of(Distributed)
    by_segment: Structure | None = structure
    for load in spread:
        segments = structure.segments_under(load)
        first, last = segments[0].start, segments[-1].end
        bare = _without(structure, load)
        for host in segments:
            if lumped := _with_resultant(layout, bare, load, (first, last), (host.start, host.end)):
                yield Alteration("load-lumped", _load_words(load), lumped)
        by_segment = by_segment and _without(by_segment, load)
        for host in segments:
            ends = (host.start, host.end)
            by_segment = by_segment and _with_resultant(layout, by_segment, load, ends, ends)
    if by_segment and len(by_segment.loads) > 1 and spread:
        yield Alteration("load-lumped", "the load on each stretch", by_segment)


def _without(structure: Structure, load: Load) -> Structure:
    return replace(structure, loads=tuple(kept for kept in structure.loads if kept is not load))


def _with_resultant(
    layout: Layout,
    structure: Structure,
    load: Distributed,
    stretch: tuple[str, str],
    host: tuple[str, str],
) -> Structure | None:
    """With the resultant of the load on `stretch` acting within the segment `host`."""
    field, axis = layout.field, layout.axes[layout.structure.beam_under(load)]
    start, end = (axis.distance[name] for name in stretch)
    size = intensity(layout, load)
    total = at(integral(size, start), end)
    if field.is_zero(total):
        return None
    centroid = at(integral(size * field.x, start), end) / total
    force = layout.present(total)
    for name in host:
        if field.is_zero(centroid - axis.distance[name]):
            return replace(structure, loads=(*structure.loads, Force(name, load.direction, force)))
    old = next((s for s in structure.segments if (s.start, s.end) == host), None)
    beam = structure.beam_through(*host)
    if old is None or beam is None:
        return None
    name, along = f"{host[0]}{host[1]}'", centroid - axis.distance[host[0]]
    (x, y), (run, rise) = layout.position[host[0]], axis.direction
    point = Point(name, layout.present(x + along * run), layout.present(y + along * rise))
    halves = (replace(old, end=name), replace(old, start=name))
    index = beam.segments.index(old)
    segments = (*beam.segments[:index], *halves, *beam.segments[index + 1 :])
    return replace(
        _changed(structure, beam, segments=segments),
        points=(*structure.points, point),
        loads=(*structure.loads, Force(name, load.direction, force)),
    )
