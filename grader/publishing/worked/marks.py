"""What the working draws over a structure: its deflected shape, and the forces at a release."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.expressions.evaluation import float_function
from grader.mechanics.equations import Unknown
from grader.mechanics.methods.released import Share
from grader.mechanics.methods.symbols import CaseShare
from grader.mechanics.model import Segment
from grader.mechanics.solution import Solution
from grader.publishing.figures.figure_canvas import THIN, Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.load_outline import COLOUR
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, UP, turned, unit
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.text_line import TextLine, symbol_text
from grader.publishing.plots import CURVE

BLUE = CURVE.colour
_SWAY = 30.0
_STEPS = 12
_TANGENT = 46.0
_SHAPE = Pen(BLUE, 1.6, dashes="6 3")
_MOTION = 34.0
_DISPLACED = Pen("#a3261c", 2.2, dashes="7 4")
STILL = 1e-9

Motion = Mapping[Segment, tuple[complex, complex]]
"""How far each end of each segment moves, right and up."""


def draw_motion(scene: Scene, motion: Motion, *, is_either_way: bool = False) -> str:
    """With every member straight. One that may go either way is drawn going down."""
    largest = max((move for ends in motion.values() for move in ends), key=abs)
    scale = _MOTION / abs(largest) * (-1 if is_either_way and largest.imag > 0 else 1)
    moving = [s for s in scene.structure.segments if any(abs(m) > STILL for m in motion[s])]
    for segment in moving:
        pairs = zip(scene.ends(segment), motion[segment], strict=True)
        scene.canvas.path(_DISPLACED, *(end + move.conjugate() * scale for end, move in pairs))
    names = ", ".join(segment.start + segment.end for segment in moving)
    return f"A broken line shows {names} moved without bending." if moving else ""


def turning_arrow(
    scene: Scene, colour: str, centre: complex, middle: complex, turn: int, label: TextLine
) -> None:
    """A couple, as a short arc on the side `middle` of its point."""
    arc = [centre + turned(middle, turn * 9 * (step - 5)) * 24 for step in range(11)]
    scene.canvas.path(Pen(colour, 1.8), *arc[:-1])
    pointing = unit(arc[-1] - arc[-3])
    scene.canvas.arrowhead(colour, arc[-2] + pointing * 8, pointing, 10)
    ends = sorted((arc[0], arc[-1]), key=lambda end: end.imag)
    spots = [Position(end, unit(end - centre), 6) for end in ends]
    scene.canvas.label(label, *spots, Position(arc[5], middle, 5))


def draw_pushes(scene: Scene, pushes: Mapping[Unknown, int], label: TextLine) -> str:
    """Couples on the ends of members at a hinge, or forces on the two sides of a sliding joint."""
    segments = {segment.name: segment for segment in scene.structure.segments}
    for push, sign in pushes.items():
        if push.name not in scene.structure.on_beams or (push.side and push.side not in segments):
            continue
        point, own = push.name, segments.get(push.side)
        if own is None:
            taken = {other.side for other in pushes}
            own = next((s for s in scene.structure.touching(point) if s.name not in taken), None)
        arm = scene.toward(point, own.other_end(point)) if own else -scene.arms[point][0]
        if push.component == "slope":
            turning_arrow(scene, COLOUR, scene.at(point), arm, sign, label)
        elif own:
            normal = scene.toward(own.start, own.end) * -1j * sign
            for distance, way in ((32, normal), (12, -normal)):
                tip = scene.at(point) + arm * distance - way * scene.face(own)
                scene.canvas.arrow(Pen(COLOUR, 2), tip - way * 32, tip, 11)
                scene.canvas.label(label, Position(tip - way * 32, -way, 4))
    return f"At the release, {label} acts on {'each side' if len(pushes) > 1 else 'the member'}."


@dataclass(frozen=True)
class DeflectedShape:
    """One case, with these sizes for its symbols, and the displacements to mark on it."""

    solution: Solution
    values: Mapping[str, float]
    shares: Sequence[Share]
    is_turned: bool = False
    """Whether the cause acts the other way than with these sizes."""

    def draw(self, scene: Scene) -> str:
        moves = {segment: self._moves(segment) for segment in scene.structure.segments}
        largest = max(abs(move) for line in moves.values() for move in line)
        if not largest:
            return ""
        lines, scale = {}, _SWAY / largest * (-1 if self.is_turned else 1)
        for segment in scene.structure.segments:
            start, end = scene.ends(segment)
            lines[segment] = [
                start + (end - start) * step / _STEPS + move * scale
                for step, move in enumerate(moves[segment])
            ]
            scene.canvas.path(_SHAPE, *lines[segment])
        marked = [label for share in self.shares if (label := self._mark(scene, lines, share))]
        return f"A broken line shows the deflected shape{''.join(f', with {m}' for m in marked)}."

    def _value(self, key: str, **place: float) -> float:
        field = self.solution.field
        return float_function(field.formula(self.solution.ratio(key)))({**self.values, **place})

    def _moves(self, segment: Segment) -> list[complex]:
        """At even steps along it, in the page's directions."""
        field, member = self.solution.field, self.solution.members[segment.name]
        sizes = (*member.direction, member.start, member.end)
        right, up, low, high = (float_function(field.formula(size))(self.values) for size in sizes)
        along = complex(right, up)
        ends = (
            complex(*(self._value(f"{end}.{axis}") for axis in "uv"))
            for end in (segment.start, segment.end)
        )
        first, last = ((end / along).real for end in ends)
        curve = float_function(field.formula(self.solution.ratio(f"{segment.name}.v")))
        shares = (step / _STEPS for step in range(_STEPS + 1))
        places = ((first + (last - first) * s, low + (high - low) * s) for s in shares)
        return [(complex(u, curve({**self.values, "x": x})) * along).conjugate() for u, x in places]

    def _mark(self, scene: Scene, lines: Mapping[Segment, list[complex]], share: Share) -> str:
        ref, point = share.ref, share.ref.subject
        segment = next(
            (s for s in ref.segments or scene.structure.touching(point) if s in lines), None
        )
        if segment is None or point not in (segment.start, segment.end):
            return ""
        line, label = lines[segment][:: 1 if point == segment.start else -1], _label(share)
        if ref.component == "slope":
            _angle(scene, line, scene.toward(point, segment.other_end(point)), label)
            return f"the angle {label}"
        step = line[0] - scene.at(point)
        if not ref.segments:
            step = complex(step.real, 0) if ref.component == "u" else complex(0, step.imag)
        _distance(scene, point, line[0], step, label)
        return f"the movement {label}"


def _label(share: Share) -> TextLine:
    symbol = share.symbol
    if not isinstance(symbol, CaseShare):
        return symbol_text(symbol.name)
    return "(" + symbol_text(symbol.whole.name) + ")" + symbol_text(f"_{symbol.case}")


def _angle(scene: Scene, line: Sequence[complex], arm: complex, label: TextLine) -> None:
    """Between the member's first direction and its tangent."""
    corner, tangent = line[0], unit(4 * line[1] - 3 * line[0] - line[2])
    scene.canvas.path(Pen(BLUE, 0.8), corner, corner + tangent * (_TANGENT + 14))
    scene.canvas.path(THIN, corner, corner + arm * (_TANGENT + 14), reserve=False)
    arc = [corner + unit(arm + (tangent - arm) * step / 4) * _TANGENT for step in range(5)]
    scene.canvas.path(Pen(BLUE, 1.4), *arc)
    side = arm * (1j if (tangent / arm).imag > 0 else -1j)
    spots = (Position(arc[-1], side, 5), Position(arc[0], -side, 8))
    scene.canvas.label(label, *spots, Position(arc[-1] + tangent * 20, side, 5))


def _distance(scene: Scene, point: str, moved: complex, step: complex, label: TextLine) -> None:
    """Just beside the point, where no load's arrow lies."""
    way = unit(step) if step else DOWN
    sides = [RIGHT, LEFT] if way.imag else [UP, DOWN]
    sides.sort(key=lambda side: not scene.is_free(point, side))
    tip = moved + sides[0] * (22 if scene.is_free(point, sides[0]) else 9)
    for end in (tip, tip - step):
        scene.canvas.path(THIN, end - sides[0] * 9, end + sides[0] * 4)
    scene.canvas.arrow(Pen(BLUE, 1.2), tip - way * max(abs(step), 8), tip, 7)
    middle = tip - step / 2
    spots = [Position(middle, sides[0], 5), Position(tip, way, 5), Position(middle, sides[1], 14)]
    scene.canvas.label(label, *spots, Position(tip - step, -way, 8))
