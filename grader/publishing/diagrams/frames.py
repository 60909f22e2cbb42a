"""The axial force, the shear or the moment of a whole frame, drawn on its own outline."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.mechanics.algebra.field import floats
from grader.mechanics.curves import CurvePiece, Station
from grader.mechanics.model import Beam, Structure
from grader.mechanics.results import pieces
from grader.publishing.diagrams.ordinate_labels import Labeller, OrdinateLabel
from grader.publishing.diagrams.ordinates import NOISE, ordinates
from grader.publishing.diagrams.panels import heights, in_words
from grader.publishing.figures import Figure, PageLayout
from grader.publishing.figures.figure_canvas import FigureCanvas, Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.plane import UP, unit
from grader.publishing.figures.svg import render
from grader.publishing.figures.text_line import point_name
from grader.publishing.plots import CURVE, GUIDE, NAMES, draw_outline, mark_positive_side, plot

_REACH = 52.0
_DOT = Pen(CURVE.colour, 0.6, CURVE.colour)


@dataclass(frozen=True)
class _Member:
    beam: Beam
    curve: Sequence[CurvePiece]
    labels: Sequence[OrdinateLabel]
    layout: PageLayout

    @property
    def axis(self) -> tuple[complex, complex]:
        start, end = self.layout.at[self.beam.start], self.layout.at[self.beam.end]
        return start, unit(end - start)

    def along(self, piece: CurvePiece, share: float) -> float:
        segment, at = piece.member.segment, self.layout.at
        start, end = (abs(at[name] - at[self.beam.start]) for name in (segment.start, segment.end))
        return start + (end - start) * share

    def foot(self, spot: Station) -> complex:
        origin, direction = self.axis
        return origin + direction * self.along(spot.piece, float(spot.share))


def draw_frame_diagram(
    labeller: Labeller, layout: PageLayout, kind: str, *, is_turned: bool
) -> Figure | None:
    """None if it is zero throughout. Positive values lie to the left of each member's x."""
    solved, canvas = labeller.solved, FigureCanvas()
    structure = solved.structure
    members = [_member(labeller, layout, beam, kind) for beam in structure.beams]
    size = max(abs(float(label.ordinate.value)) for own in members for label in own.labels)
    if not size:
        return None
    rise, point = UP * (-_REACH if is_turned else _REACH) / size, floats(solved.values)
    for member in members:
        spots = ((piece, *spot) for piece in member.curve for spot in heights(piece, point))
        line = [member.along(piece, share) + rise * value for piece, share, value in spots]
        plot(canvas, kind, line, axis=member.axis, is_turned=is_turned)
        for label in member.labels:
            if abs(label.ordinate.value) > NOISE * size:
                _label(canvas, member, label, rise * float(label.ordinate.value))
    _draw_members(canvas, structure, layout, is_turned)
    title = f"{NAMES[kind]} of the frame"
    words = (
        f"From {point_name(own.beam.start)} to {point_name(own.beam.end)}: "
        f"{'; '.join(in_words(own.beam, own.labels))}."
        for own in members
    )
    return render(canvas, title, f"{title}. {' '.join(words)}")


def _member(labeller: Labeller, layout: PageLayout, beam: Beam, kind: str) -> _Member:
    curve = pieces(labeller.solved.solution, kind, beam.segments)
    general = any(labeller.solved.needs_symbols(piece.symbols) for piece in curve)
    found = ordinates(curve, kind, labeller.solved.values, general=general)
    labels = [labeller.label(own, kind, general=general) for own in found if own.kind != "zero"]
    return _Member(beam, curve, labels, layout)


def _draw_members(
    canvas: FigureCanvas, structure: Structure, layout: PageLayout, is_turned: bool
) -> None:
    draw_outline(canvas, structure, layout.at)
    for beam in structure.beams:
        mark_positive_side(canvas, layout.at[beam.start], layout.at[beam.end], is_turned=is_turned)


def _label(canvas: FigureCanvas, member: _Member, label: OrdinateLabel, lift: complex) -> None:
    ordinate, along = label.ordinate, member.axis[1]
    foot, lift = member.foot(ordinate.spot), lift * along
    tip, out = foot + lift, unit(lift)
    if ordinate.until:
        run = member.foot(ordinate.until) - foot
        canvas.label(label.value, *(Position(tip + run * s, out, 4) for s in (0.5, 0.3, 0.7)))
        return
    canvas.circle(_DOT, tip, 1.9)
    if not ordinate.side:
        canvas.path(GUIDE, foot, tip)
    # At a joint, leaning toward its own member shows whose value it is.
    own = along * (ordinate.side or 1)
    sides = [unit(out + own), out, unit(out - own), own, unit(own - out)]
    spots = (Position(tip, side, 5) for side in (sides if ordinate.side else [out, *sides]))
    canvas.label(label.value, *spots)
