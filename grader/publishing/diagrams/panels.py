"""One diagram along one beam, as a figure with its description."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from grader.mechanics.curves import CurvePiece, Station
from grader.mechanics.model import Beam
from grader.publishing.diagrams.ordinate_labels import OrdinateLabel
from grader.publishing.figures.figure_canvas import HOLLOW, FigureCanvas, Pen
from grader.publishing.figures.label_placement import Position
from grader.publishing.figures.plane import DOWN, LEFT, RIGHT, UP, unit
from grader.publishing.figures.svg import Figure, render
from grader.publishing.figures.text_line import point_name, symbol_text
from grader.publishing.plots import CURVE, GUIDE, NAMES, name_plot, plot

_HEIGHTS = {"V": 84.0, "M": 92.0, "v": 52.0}
_SHARES = tuple(step / 32 for step in range(33))
_GRID = 256
"""Steps to a pixel. Rounded to them, curves that differ only in scale share their strokes."""
_DOT = Pen(CURVE.colour, 0.6, CURVE.colour)
_WORDS = {"zero": "zero", "inflection": "an inflection point"}


@dataclass(frozen=True)
class Panel:
    beam: Beam
    kind: str
    pieces: Sequence[CurvePiece]
    labels: Sequence[OrdinateLabel]
    across: Mapping[str, float]
    """The x on the page of each of the beam's points."""
    is_turned: bool = False
    """Whether positive values lie below the axis."""

    def page_x(self, spot: Station) -> float:
        start, end = self.ends(spot.piece)
        return start + (end - start) * float(spot.share)

    def ends(self, piece: CurvePiece) -> tuple[float, float]:
        return self.across[piece.member.segment.start], self.across[piece.member.segment.end]


def heights(piece: CurvePiece, point: Mapping[str, float]) -> list[tuple[float, float]]:
    """Shares of a segment, with the curve's value at each."""
    shares = _SHARES if piece.rate.rate.function else (0.0, 1.0)
    return list(zip(shares, piece.floats_at(shares, point), strict=True))


def draw_panel(panel: Panel, point: Mapping[str, float]) -> Figure:
    canvas, values = FigureCanvas(), [float(label.ordinate.value) for label in panel.labels]
    spread = max(0, *values) - min(0, *values)
    height = _HEIGHTS[panel.kind] * (1 if min(values) < 0 < max(values) else 0.7)
    rise = (DOWN if panel.is_turned else UP) * height / spread if spread else 0j
    places, scale = list[complex](), rise.imag * _GRID
    for piece in panel.pieces:
        start, end = panel.ends(piece)
        places += [
            complex(start + (end - start) * share, round(scale * value) / _GRID)
            for share, value in heights(piece, point)
        ]
    ticks = tuple(panel.across[name] for name in panel.beam.through)
    canvas.add(_curve(panel.kind, tuple(places), ticks, panel.is_turned))
    name_plot(canvas, symbol_text(panel.kind), complex(places[0].real))
    for labelled in panel.labels:
        _label(canvas, panel, labelled, rise * float(labelled.ordinate.value), places)
    canvas.place_labels()
    canvas.reserve(places[0].real + UP * (8 - min(box.top for box in canvas.taken)))
    first, last = point_name(panel.beam.start), point_name(panel.beam.end)
    title = f"{NAMES[panel.kind]} from {first} to {last}"
    return render(canvas, title, f"{title}: {'; '.join(in_words(panel.beam, panel.labels))}.")


@lru_cache(maxsize=512)
def _curve(
    kind: str, places: tuple[complex, ...], ticks: tuple[float, ...], is_turned: bool
) -> FigureCanvas:
    canvas = FigureCanvas()
    plot(canvas, kind, places, is_turned=is_turned)
    for x in ticks:
        canvas.path(Pen(width=0.9), x + UP * 2.5, x + DOWN * 2.5)
    return canvas


def _label(
    canvas: FigureCanvas, panel: Panel, label: OrdinateLabel, lift: complex, places: list[complex]
) -> None:
    ordinate = label.ordinate
    foot = complex(panel.page_x(ordinate.spot))
    tip = foot + lift
    if ordinate.until:
        run = panel.page_x(ordinate.until) - foot
        out = DOWN if lift.imag > 0 else UP
        spots = [Position(tip + run * share, out) for share in (0.5, 0.3, 0.7)]
        canvas.label(label.value, *spots, Position(tip + run / 2, -out))
        return
    out = unit(lift) if lift else _open_side(foot, ordinate.side, places)
    if ordinate.kind in _WORDS:
        assert label.place is not None
        canvas.circle(HOLLOW, tip, 2.6)
        # Unless heat bends the beam too, an inflection is at the zero of M labelled just above.
        if ordinate.kind == "zero" or ordinate.spot.piece.member.thermal_curvature:
            canvas.label(label.place, *_around(tip, out, 0, 6), rank=4)
        return
    rank = 1 if label.place else 2 if lift else 3
    if lift:
        canvas.circle(_DOT, tip, 1.9)
    if lift and (label.place or not ordinate.side):
        canvas.path(GUIDE, foot, tip)
    canvas.label(label.value, *_around(tip, out, ordinate.side, 4), rank=rank)
    if label.place:
        beyond = Position(tip, out, 23)
        canvas.label(label.place, *_around(foot, -out, 0, 4)[:3], beyond, rank=3)


def _open_side(foot: complex, side: int, places: Sequence[complex]) -> complex:
    """The side of the axis that the curve leaves free beside a place."""
    x = foot.real
    ahead = [place for place in places if (place.real - x) * side > 0] if side else places
    near = sorted(ahead, key=lambda place: abs(place.real - x))[:4]
    return DOWN if sum(near).imag < 0 else UP


def _around(tip: complex, out: complex, side: int, distance: float) -> list[Position]:
    return [Position(tip, direction, distance) for direction in _directions(out, side)]


@lru_cache(maxsize=64)
def _directions(out: complex, side: int) -> list[complex]:
    """Away from the axis if that is free, and at a jump toward the side that the value is on."""
    own = LEFT if side < 0 else RIGHT
    sides = [out, unit(out + own), unit(out - own), unit(own - out), unit(-own - out), -out]
    if side:
        sides.insert(3, -own)
    return sides


def in_words(beam: Beam, labels: Sequence[OrdinateLabel]) -> Iterator[str]:
    ends = (beam.start, beam.end)
    for label in labels:
        ordinate = label.ordinate
        name = ordinate.spot.point
        if name is None:
            what = _WORDS.get(ordinate.kind) or f"an extreme of {label.value}"
            yield f"{what} at {label.place}"
        elif ordinate.until:
            last = point_name(ordinate.until.piece.member.segment.end)
            yield f"{label.value} from {point_name(name)} to {last}"
        else:
            where = ("at", "just after", "just before")[0 if name in ends else ordinate.side]
            yield f"{label.value} {where} {point_name(name)}"
