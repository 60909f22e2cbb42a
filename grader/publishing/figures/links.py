"""Rods, cables, springs and contacts."""

from typing_extensions import assert_never

from grader.mechanics.loads import LinkTemperature
from grader.mechanics.model import Link, LinkType
from grader.mechanics.stiffnesses import lettered_stiffness
from grader.publishing.figures.figure_canvas import HOLLOW, INK, Pen
from grader.publishing.figures.hardware import GAP, METAL, coil, small_dimension
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.plane import DOWN, RIGHT, UP, dot, unit
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.text_line import TextLine, formula_text, upright


def draw_link(scene: Scene, link: Link) -> None:
    start, end = map(scene.at, link.ends)
    match link.type:
        case LinkType.CONTACT:
            _contact(scene, link)
        case LinkType.SPRING:
            coil(scene.canvas, start, end)
        case LinkType.CABLE:
            scene.canvas.path(Pen(INK, 1.6), start, end)
        case LinkType.ROD:
            scene.canvas.path(Pen(INK, 4.4), start, end)
            scene.canvas.path(Pen("#e9e9e9", 2.4), start, end, reserve=False)
        case _:
            assert_never(link.type)
    normal = unit(end - start) * 1j
    # The label goes on the outer side of a sloping link, and toward the beam on a plumb one.
    inward = sum(scene.arms[link.ends[0]] + scene.arms[link.ends[1]]) or RIGHT
    if dot(normal, UP if abs(normal.imag) > 0.1 else inward) < 0:
        normal = -normal
    clear = 7 if link.k is not None else 3
    spots = [
        Position(start + (end - start) * part + side * clear, side, 4)
        for side in (normal, -normal)
        for part in (0.5, 0.65, 0.35)
    ]
    if label := _label(scene, link):
        scene.canvas.label(label, *spots, rank=2)


def _label(scene: Scene, link: Link) -> TextLine:
    label = upright(link.type.value if link.axial_rigidity else "")
    size = lettered_stiffness(link)
    if size is not None and link.type is LinkType.SPRING:
        label = scene.stiffness_text(size, "k")
    elif size is not None:
        label = label + ", " + formula_text(size) if label else scene.givens.equation(size)
    for load in scene.structure.loads_of(LinkTemperature):
        if load.link == link.name:
            sign, change = scene.givens.magnitude(load.change)
            words = ", " * bool(label) + ("heated by " if sign > 0 else "cooled by ")
            label += words + scene.givens.text(change)
    return label


def _contact(scene: Scene, link: Link) -> None:
    """A roller between two beams, on a post if they are far apart."""
    canvas = scene.canvas
    upper, lower = sorted(link.ends, key=lambda name: scene.at(name).imag)
    top, bottom = scene.surface(upper, DOWN), scene.surface(lower, UP)
    if link.gap is not None and not scene.givens.is_zero(link.gap):
        outward = scene.outward(upper)
        side = -RIGHT if outward is not None and outward.real < 0 else RIGHT
        side = -scene.layout.flank if scene.layout.receding else side
        small_dimension(canvas, top, side, "gap " + scene.givens.text(link.gap))
        top += DOWN * GAP
    # Crossing beams lie directly one on the other.
    if abs(bottom - top) < 4:
        return
    if link.k is None:
        radius = abs(bottom - top) / 2 if abs(bottom - top) < 15 else 5.5
        canvas.circle(HOLLOW, top + DOWN * radius, radius - 0.4)
        top += DOWN * radius * 2
    if abs(bottom - top) > 2:
        half = RIGHT * 4.5
        canvas.path(METAL, top - half, top + half, bottom + half, bottom - half)
