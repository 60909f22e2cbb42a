"""A canvas as plain SVG, with no ids or classes, so that it can stand anywhere.

It is written as text, since drawsvg or ElementTree would take as long as the drawing.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from html import escape
from itertools import groupby
from operator import attrgetter

from msgspec import Struct
from msgspec.structs import replace

from grader.publishing.figures.figure_canvas import INK, Circle, FigureCanvas, Path, Pen
from grader.publishing.figures.label_placement import FigureLabel
from grader.publishing.figures.text_line import FONT_SIZE, TextLine
from grader.publishing.figures.widths import FONTS

MARGIN = 6
_GUTTER = 24


class Figure(Struct, frozen=True):
    svg: str
    description: str
    width: int
    height: int
    """In CSS pixels, at which the lettering is 15 px."""
    left: int = 0
    """The left edge in the layout's coordinates, for lining up figures that share a layout."""


def render(canvas: FigureCanvas, title: str, description: str) -> Figure:
    canvas.place_labels()
    lefts, tops, rights, bottoms = zip(*canvas.taken, strict=True)
    left, top = math.floor(min(lefts)) - MARGIN, math.floor(min(tops)) - MARGIN
    width, height = math.ceil(max(rights)) + MARGIN - left, math.ceil(max(bottoms)) + MARGIN - top
    layers: list[Path | Circle] = [*canvas.washes, *canvas.shapes]
    elements = [_elements(pen, *run) for pen, run in groupby(layers, attrgetter("pen"))]
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'viewBox="{left} {top} {width} {height}" stroke-miterlimit="2.5" '
        f'font-family="{FONTS}" font-size="{FONT_SIZE:g}">'
        f"<title>{escape(title, False)}</title><desc>{escape(description, False)}</desc>"
        f"{''.join(elements)}{''.join(map(_text, canvas.labels))}</svg>"
    )
    return Figure(svg, description, width, height, left)


def side_by_side(figures: Sequence[Figure], room: int) -> tuple[Figure, ...]:
    """In rows no wider than `room`, each row as one figure."""
    rows: list[list[Figure]] = []
    for figure in figures:
        if not rows or sum(other.width + _GUTTER for other in rows[-1]) + figure.width > room:
            rows.append([])
        rows[-1].append(figure)
    return tuple(map(_row, rows))


def _row(figures: Sequence[Figure]) -> Figure:
    height, width, parts = max(figure.height for figure in figures), 0, []
    for figure in figures:
        parts.append(f'<g transform="translate({width} {height - figure.height})">{figure.svg}</g>')
        width += figure.width + _GUTTER
    width -= _GUTTER
    description = " ".join(figure.description for figure in figures)
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}"><title>Free bodies</title>'
        f"<desc>{escape(description, False)}</desc>{''.join(parts)}</svg>"
    )
    return Figure(svg, description, width, height) if figures[1:] else replace(figures[0], left=0)


def _short(length: float) -> str:
    return f"{length:.1f}".removesuffix(".0")


@lru_cache(maxsize=256)
def _style(pen: Pen) -> str:
    stroke = f' stroke="{pen.colour}" stroke-width="{_short(pen.width)}"' if pen.width else ""
    dashes = f' stroke-dasharray="{pen.dashes}"' if pen.dashes else ""
    return f'fill="{pen.fill}"{stroke}{dashes}'


@lru_cache(maxsize=1024)
def _elements(pen: Pen, *shapes: Path | Circle) -> str:
    """Adding zero makes -0.0 into 0.0, which the cache cannot tell from it."""
    style, end = _style(pen), "Z" * (pen.fill != "none")
    outlines, circles = [], []
    for shape in shapes:
        if isinstance(shape, Path):
            numbers = [part + 0.0 for place in shape.places for part in (place.real, place.imag)]
            outlines.append(
                f"M%.1f,%.1f{'L%.1f,%.1f' * (len(shape.places) - 1)}{end}" % (*numbers,)
            )
        else:
            x, y = _short(shape.centre.real + 0.0), _short(shape.centre.imag + 0.0)
            circles.append(f'<circle {style} cx="{x}" cy="{y}" r="{shape.radius:g}" />')
    # Merged, outlined shapes would show edges that later ones are meant to cover.
    merged = ["".join(outlines)] if "none" in (pen.fill, pen.colour) else outlines
    return "".join([f'<path d="{outline}" {style} />' for outline in merged if outline] + circles)


def _text(label: FigureLabel) -> str:
    """Anchored on the side of what it names, so that a narrower font leaves it as close."""
    box = label.box
    if label.side.real > 0.4:
        anchor, x = "start", box.left + 0.5
    elif label.side.real < -0.4:
        anchor, x = "end", box.right - 1
    else:
        anchor, x = "middle", (box.left + box.right) / 2
    baseline = round(box.top + label.text.ascent, 1)
    spans = _spans(label.text)
    return f'<text x="{x:.1f}" y="{baseline}" text-anchor="{anchor}" fill="{INK}">{spans}</text>'


@lru_cache(maxsize=4096)
def _spans(line: TextLine) -> str:
    spans, level = "", 0.0
    for (italic, drop, size), runs in groupby(line.runs, lambda r: (r.italic, r.drop, r.size)):
        style = ' font-style="italic"' * italic + f' font-size="{_short(size)}"' * bool(drop)
        if drop != level:
            style, level = f'{style} dy="{_short(drop - level)}"', drop
        # Renderers differ over ordinary spaces at the ends of a tspan.
        words = "".join(run.text for run in runs).replace(" ", "\u00a0")
        spans += f"<tspan{style}>{escape(words, False)}</tspan>"
    return spans
