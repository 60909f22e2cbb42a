"""The beams themselves, with their hinges, rigidities and the names of their points."""

from collections.abc import Iterable
from itertools import combinations, groupby, product
from operator import attrgetter

from grader.mechanics.bars import needs_no_rigidity
from grader.mechanics.model import EndRelease, LinkType, Segment
from grader.mechanics.stiffnesses import has_one_rigidity
from grader.publishing.figures.figure_canvas import HOLLOW, INK, SOLID, Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, UP, dot, normal_toward, turned, unit
from grader.publishing.figures.scene import DEPTH, Scene
from grader.publishing.figures.text_line import formula_text, symbol_text, upright

_FRONT, _TOP, _SIDE = "#d5dde5", "#f1f4f7", "#b4c0cc"
_RIGID = "#8996a3"
_EDGE = 1.2


def draw_beams(scene: Scene) -> None:
    if scene.layout.receding:
        _draw_solids(scene)
        return
    # All outlines first and all fills after them, so that no line crosses a rigid joint.
    for colour, edge in ((INK, _EDGE), (_FRONT, -_EDGE)):
        for segment in scene.structure.segments:
            start, end = scene.ends(segment)
            past = unit(end - start) * (_EDGE if edge > 0 else 0)
            pen = Pen(
                _RIGID if segment.rigid and edge < 0 else colour, scene.depths[segment.name] + edge
            )
            scene.canvas.path(pen, start - past, end + past, reserve=edge > 0)
        for name, arms in scene.arms.items():
            for first, second in combinations(() if name in scene.structure.hinges else arms, 2):
                joint = scene.at(name)
                corner = (joint + first * 4, joint, joint + second * 4)
                bent = edge > 0 and dot(first, second) > -0.999
                if bent or edge < 0:
                    is_rigid = edge < 0 and any(s.rigid for s in scene.structure.touching(name))
                    pen = Pen(_RIGID if is_rigid else colour, DEPTH + edge)
                    scene.canvas.path(pen, *corner, reserve=False)
                if bent:
                    scene.canvas.reserve(joint - unit(first + second) * DEPTH, joint)


def _draw_solids(scene: Scene) -> None:
    """Each beam as a bar in oblique view, the lowest first."""
    away, flank = scene.layout.away, scene.layout.flank
    for body in reversed(_by_seating(scene)):
        for beam in (other for other in scene.structure.beams if other.start in body):
            receding = beam.start in scene.layout.receding
            stretches = [
                (depth, [place for segment in run for place in scene.ends(segment)])
                for depth, run in groupby(beam.segments, lambda segment: scene.depths[segment.name])
            ]
            stretches.sort(key=lambda stretch: dot(stretch[1][0], flank), reverse=receding)
            for depth, places in stretches:
                near, far = sorted((places[0], places[-1]), key=lambda place: dot(place, flank))
                wide, deep = (12 * flank, far - near) if receding else (far - near, 9 * away)
                corner = near - (wide if receding else deep) / 2 + UP * depth / 2
                _draw_bar(scene, corner, wide, deep, DOWN * depth)


def _by_seating(scene: Scene) -> list[tuple[str, ...]]:
    contacts = [link.ends for link in scene.structure.links if link.type is LinkType.CONTACT]
    return sorted(
        scene.layout.bodies,
        key=lambda body: sum((lower in body) - (upper in body) for upper, lower in contacts),
    )


def _draw_bar(scene: Scene, corner: complex, wide: complex, deep: complex, high: complex) -> None:
    faces = ((_FRONT, corner, wide, high), (_TOP, corner, wide, deep))
    for fill, start, first, second in (*faces, (_SIDE, corner + wide, deep, high)):
        places = (start, start + first, start + first + second, start + second)
        scene.canvas.path(Pen(width=1, fill=fill), *places)


def draw_points(scene: Scene) -> None:
    structure = scene.structure
    linked = {
        end for link in structure.links if link.type is not LinkType.CONTACT for end in link.ends
    }
    for name in structure.point:
        arms = scene.arms[name]
        if name in structure.hinges:
            scene.canvas.circle(Pen(width=1.4, fill="#fff"), scene.at(name), scene.radius(name) + 1)
        elif name in linked and len(arms) < 2:
            scene.canvas.circle(HOLLOW, scene.at(name), 2.4)
        elif name in linked or (len(arms) == 2 and dot(*arms) < -0.99 and not _below(scene, name)):
            scene.canvas.circle(SOLID, scene.at(name), 1.5)
        scene.canvas.label(symbol_text(name), *_name_spots(scene, name), rank=0)
    for release in structure.end_releases:
        _draw_release(scene, release)


def _draw_release(scene: Scene, release: EndRelease) -> None:
    """Just inside the member's end: a hinge, or two plates that slide on one another."""
    segment = next(s for s in scene.structure.segments if s.name == release.segment)
    along, face = scene.toward(release.point, segment.other_end(release.point)), scene.face(segment)
    if release.component == "M":
        centre = scene.at(release.point) + along * (2 * face + 1)
        scene.canvas.circle(Pen(width=1.4, fill="#fff"), centre, face + 1)
        return
    centre, across = scene.at(release.point) + along * (4 * face + 2), along * 1j * (face + 6)
    scene.canvas.path(Pen("#fff", 5), centre - across, centre + across)
    for plate in (centre - along * 2.5, centre + along * 2.5):
        scene.canvas.path(Pen(width=1.6), plate - across, plate + across)


def _crossings(scene: Scene) -> list[tuple[str, str]]:
    """The upper and the lower point wherever two beams cross in an oblique view."""
    ends = (link.ends for link in scene.structure.links)
    return [pair for pair in ends if len(scene.layout.receding.intersection(pair)) == 1]


def _below(scene: Scene, name: str) -> bool:
    return any(name == lower for _, lower in _crossings(scene))


def _name_spots(scene: Scene, name: str) -> list[Position]:
    at, outward = scene.at(name), scene.outward(name)
    corners = [turned(RIGHT, angle) for angle in (45, 135, -45, -135)]
    sides = [UP, *corners, DOWN, LEFT, RIGHT]
    if any(name in pair for pair in _crossings(scene)):
        # Each name stays on its own side, or nobody could tell which point is the upper one.
        sides = [*corners[2:], DOWN] if _below(scene, name) else sides[:3]
        return [Position(at, side, 12) for side in sides]
    if outward is not None:
        sides.insert(0, outward)
    elif not scene.arms[name]:
        sides = [RIGHT, LEFT, *corners]
    clear = scene.radius(name) + 2.7
    spots = [Position(at, side, clear / max(abs(side.real), abs(side.imag))) for side in sides]
    if name in scene.structure.support:
        under = at + DOWN * (clear + 7.5)
        spots += [Position(under, RIGHT, 10), Position(under, LEFT, 10)]
    for arm in scene.arms[name]:
        if abs(arm.imag) > 0.9:
            spots += [Position(at + arm * 23, side, clear) for side in (LEFT, RIGHT)]
    return spots


def label_rigidities(scene: Scene) -> None:
    """One EI for all is left to the statement. What is rigid, or stretches, is always marked."""
    structure = scene.structure
    if has_one_rigidity(structure):
        return
    for beam in structure.beams:
        for (bending, axial), run in groupby(
            beam.segments, attrgetter("rigidity", "axial_rigidity")
        ):
            rigid = upright("rigid" if axial is None else "rigid in bending")
            label = rigid if bending is None else formula_text(bending)
            label += ", " + formula_text(axial) if axial is not None else ""
            if bending is not None and axial is not None and needs_no_rigidity(structure):
                label = formula_text(axial)
            scene.canvas.label(label, *beside(scene, run, DOWN, UP), rank=3)


def beside(scene: Scene, segments: Iterable[Segment], *sides: complex) -> list[Position]:
    """Spots along the faces of the segments that look most nearly toward each of the sides."""

    def room(segment: Segment) -> tuple[int, float]:
        """The longest comes first; and of two alike in an oblique view, the one in front."""
        start, end = scene.ends(segment)
        return round(abs(end - start)), (start + end).imag

    spots = []
    for segment, side in product(sorted(segments, key=room, reverse=True), sides):
        start, end = scene.ends(segment)
        facing = normal_toward(unit(end - start), side * (1 - 0.1j))
        face = facing * scene.face(segment)
        for part in (0.5, 0.3, 0.7):
            spots.append(Position(start + (end - start) * part + face, facing, 4))
    return spots
