"""The free body to one side of a cut, with the internal forces in their positive senses."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.mechanics.loads import Distributed, Load, PointLoad
from grader.mechanics.members import stated_intensity
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.model import Beam, Point, Segment, Structure
from grader.publishing.figures import Figure, PageLayout, SizeLabels, draw_structure
from grader.publishing.figures.figure_canvas import Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.text_line import point_name, symbol_text
from grader.publishing.worked.marks import BLUE, turning_arrow

_PEN = Pen(BLUE, 1.8)
_KEPT = 0.7
"""The share of a segment that stays with the free body."""


def draw_cut(
    context: MethodContext,
    freed: Structure,
    side: Sequence[str],
    segment: Segment,
    layout: PageLayout,
    *,
    at_point: bool,
) -> Figure:
    """`freed` has arrows in place of its supports, and `side` are the points that are kept.

    The segment is cut at x, or `at_point` just short of its far end.
    """
    kept, far = (segment.start, segment.end)[:: 1 if segment.start in side else -1]
    face = far if at_point else context.names.unused("section", ("S", "X", "Z"))
    stub = replace(segment, end=face) if kept == segment.start else replace(segment, start=face)
    pieces = {s: s for s in freed.segments if {s.start, s.end} <= {*side}} | {segment: stub}
    runs = [(beam, [pieces[s] for s in beam.segments if s in pieces]) for beam in freed.beams]
    points = [freed.point[name] for name in side]
    points.append(freed.point[far] if at_point else _section(context, segment, face))
    body = Structure(
        tuple(points),
        tuple(Beam(tuple(run)) for _, run in runs if run),
        hinges=tuple(name for name in context.structure.hinges if name in side),
        loads=tuple(_loads(context, freed, side, pieces)),
    )
    share = 1 if at_point else _KEPT
    at, true = (
        {**places, face: places[kept] + (places[far] - places[kept]) * share}
        for places in (layout.at, layout.true)
    )
    origins = {run[0].start: beam.start for beam, run in runs if run}
    layout = replace(layout, at=at, true=true, bodies=((*side, face),), origins=origins)
    givens = SizeLabels(conditions=context.field.conditions)

    def forces(scene: Scene) -> str:
        return _internal_forces(scene, stub, face, has_axial=context.has_axial_forces)

    return draw_structure(body, givens, layout, "Free body", small=True, overlays=[forces])


def _section(context: MethodContext, segment: Segment, name: str) -> Point:
    beam, x = context.layout.beam_of[segment.name], context.field.x
    origin, direction = context.layout.position[beam.start], context.layout.axes[beam].direction
    place = (
        context.present(start + x * step) for start, step in zip(origin, direction, strict=True)
    )
    return Point(name, *place)


def _loads(
    context: MethodContext, freed: Structure, side: Sequence[str], pieces: dict[Segment, Segment]
) -> Iterator[Load]:
    for load in freed.loads:
        if isinstance(load, PointLoad) and load.at in side:
            yield load
        elif isinstance(load, Distributed):
            under = freed.segments_under(load)
            left = [pieces[segment] for segment in under if segment in pieces]
            if left == list(under):
                yield load
            elif left:
                size = (
                    load.size
                    if load.end_size is None
                    else context.present(stated_intensity(context.layout, load))
                )
                yield replace(load, start=left[0].start, end=left[-1].end, size=size, end_size=None)


def _internal_forces(scene: Scene, stub: Segment, face: str, *, has_axial: bool) -> str:
    at, outward = scene.at(face), scene.toward(stub.other_end(face), face)
    sign = 1 if face == stub.end else -1
    across, foot = outward * 1j, at + outward * 8
    scene.use(face, outward)
    scene.canvas.arrow(_PEN, foot - across * 17, foot + across * 19, 10)
    scene.canvas.label(symbol_text("V"), Position(foot + across * 19, across, 3))
    turning_arrow(scene, BLUE, at + outward * 4, outward, sign, symbol_text("M"))
    if has_axial:
        scene.canvas.arrow(_PEN, at + outward * 33, at + outward * 58, 10)
        scene.canvas.label(symbol_text("N"), Position(at + outward * 58, across, 6))
    forces = "N, V and M" if has_axial else "V and M"
    return f"The member is cut at {point_name(face)}, where {forces} act in their positive senses."
