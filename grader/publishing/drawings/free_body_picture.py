"""A structure without its supports and links, and the arrows that stand for them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from grader.answers.diagrams.free_body_key import ALONG, AXES, FreeBodyKey
from grader.bank.derived.variant_structure import structure_of
from grader.course.variant import Variant
from grader.errors import listed
from grader.expressions.senses import DIRECTIONS
from grader.mechanics.loads import Couple, LinkTemperature
from grader.mechanics.model import Structure
from grader.publishing.blocks import FigureStack
from grader.publishing.figures import PageLayout, draw_structure, givens_of, layout_of
from grader.publishing.figures.figure_canvas import Pen
from grader.publishing.figures.inclines import roller_push
from grader.publishing.figures.load_arrows import draw_couple, draw_force
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, UP
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.text_line import TextLine, point_name, upright
from grader.publishing.plots import CURVE, RIGHT_ANSWER

Ways = Mapping[str, Sequence[str]]
_Arrow = tuple[str, str, str]
"""Its point, its direction, and `missing`, `extra` or nothing."""

_APART = 110.0
_ROOM = 50.0
_PEN = Pen(CURVE.colour, 2.4)
_WORDS = {
    "ccw": "a counterclockwise couple",
    "cw": "a clockwise couple",
    ALONG: "a force along the link or the roller",
    "left": "a force to the left",
    "right": "a force to the right",
    "up": "an upward force",
    "down": "a downward force",
}


def free_body_picture(key: FreeBodyKey, variant: Variant, drawn: str, reveal: bool) -> FigureStack:
    whole, givens = structure_of(variant), givens_of(variant)
    loads = tuple(load for load in whole.loads if not isinstance(load, LinkTemperature))
    arrows = list(_arrows(key, key.read(drawn) if drawn else {}, reveal))
    overlay = partial(_draw, whole=whole, arrows=arrows, lead="You drew" if drawn else "It needs")
    figure = draw_structure(
        replace(whole, supports=(), links=(), loads=loads),
        givens,
        _drawn_apart(layout_of(whole, givens)),
        "The structure without its supports",
        dimensions=False,
        small=True,
        overlays=[overlay],
    )
    if not drawn:
        caption = "Either sense of each arrow is right." if reveal else ""
    elif any(remark == "missing" for *_, remark in arrows):
        caption = "The arrows without sizes are yours, but the broken ones were missing."
    else:
        caption = "The arrows without sizes are yours."
    return FigureStack((figure,), caption)


def _drawn_apart(layout: PageLayout) -> PageLayout:
    """With room for arrows between beams that lie on one another."""
    drops = {name: number * _APART for number, body in enumerate(layout.bodies) for name in body}
    return replace(layout, at={n: at + DOWN * drops.get(n, 0) for n, at in layout.at.items()})


def _arrows(key: FreeBodyKey, drawn: Ways, reveal: bool) -> Iterator[_Arrow]:
    if not drawn:
        right = key.read(key.reference) if reveal else {}
        yield from ((point, way, "") for point, ways in right.items() for way in ways)
        return
    for point in key.points:
        missing, extra = key.differences(drawn, point) if reveal else ([], [])
        # An applied load is in the figure already.
        ways = [
            way for way in drawn.get(point, ()) if way in extra or (point, way) not in key.loads
        ]
        yield from ((point, way, "extra" * (way in extra)) for way in ways or drawn.get(point, ()))
        yield from ((point, way, "missing") for way in missing)


def _draw(scene: Scene, whole: Structure, arrows: Sequence[_Arrow], lead: str) -> str:
    rings = Counter(load.at for load in whole.loads_of(Couple))
    for point, way, remark in sorted(arrows, key=lambda arrow: AXES[arrow[1]] == "turn"):
        pen = RIGHT_ANSWER if remark == "missing" else _PEN
        label = upright(remark) if remark else TextLine()
        if AXES[way] == "turn":
            draw_couple(scene, point, DIRECTIONS[way].turn, 20 + 10 * rings[point], pen, label)
            rings[point] += 1
        else:
            draw_force(scene, point, _direction(scene, whole, point, way), pen, label)
    if not arrows:
        for place in (scene.at(name) for name in whole.on_beams):
            for side in (UP, DOWN, LEFT, RIGHT):
                scene.canvas.reserve(place + side * _ROOM)

    def words(lead: str, *remarks: str) -> str:
        found = [f"{_WORDS[way]} at {point_name(at)}" for at, way, own in arrows if own in remarks]
        return f"{lead} {listed(found)}." if found else ""

    sentences = (words(lead, "", "extra"), words("Missing:", "missing"), words("Extra:", "extra"))
    return " ".join(filter(None, sentences))


def _direction(scene: Scene, whole: Structure, point: str, way: str) -> complex:
    if way != ALONG:
        return scene.direction(way, point)
    if (support := whole.support.get(point)) and support.is_sloping:
        return roller_push(scene.layout, support)
    ends = (ends for link in whole.links for ends in (link.ends, link.ends[::-1]))
    runs = (scene.layout.run(*pair) for pair in ends if pair[0] == point)
    run = max(runs, key=lambda own: bool(own.real and own.imag), default=1 + 1j) or 1j
    return run.conjugate() / abs(run)
