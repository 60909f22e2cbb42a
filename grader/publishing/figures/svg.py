"""A canvas as plain SVG, with no ids or classes, so that it can stand anywhere.

ElementTree writes it, since drawsvg would take a third of the time of every sheet.
"""

import math
from dataclasses import dataclass
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, tostring

from grader.publishing.figures.figure_canvas import INK, Circle, FigureCanvas, Path, Pen
from grader.publishing.figures.label_placement import FigureLabel
from grader.publishing.figures.text_line import FONT_SIZE
from grader.publishing.figures.widths import FONTS

MARGIN = 6


@dataclass(frozen=True, slots=True)
class Figure:
    svg: str
    description: str
    width: int
    height: int
    """In CSS pixels, at which the lettering is 15 px."""
    left: int = 0
    """The left edge in the layout's coordinates, for lining up figures that share a layout."""


def _root(box: tuple[int, int, int, int], title: str, description: str) -> Element:
    """`box` is its left, top, width and height."""
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
    root.attrib |= {"width": str(box[2]), "height": str(box[3]), "viewBox": " ".join(map(str, box))}
    SubElement(root, "title").text = title
    SubElement(root, "desc").text = description
    return root


def render(canvas: FigureCanvas, title: str, description: str) -> Figure:
    canvas.place_labels()
    lefts, tops, rights, bottoms = zip(*canvas.taken, strict=True)
    left, top = math.floor(min(lefts)) - MARGIN, math.floor(min(tops)) - MARGIN
    width, height = math.ceil(max(rights)) + MARGIN - left, math.ceil(max(bottoms)) + MARGIN - top
    drawing = _root((left, top, width, height), title, description)
    drawing.attrib |= {
        "stroke-miterlimit": "2.5",
        "font-family": FONTS,
        "font-size": f"{FONT_SIZE:g}",
    }
    layers: list[Path | Circle] = [*canvas.washes, *canvas.shapes]
    for pen, shapes in groupby(layers, key=lambda shape: shape.pen):
        drawing.extend(_elements(pen, list(shapes)))
    drawing.extend([_text(label) for label in canvas.labels])
    return Figure(tostring(drawing, "unicode"), description, width, height, left)


def _short(length: float) -> str:
    return f"{length:.1f}".removesuffix(".0")


def _elements(pen: Pen, shapes: list[Path | Circle]) -> list[Element]:
    style = {"fill": pen.fill}
    if pen.width:
        style |= {"stroke": pen.colour, "stroke-width": _short(pen.width)}
    if pen.dashes:
        style["stroke-dasharray"] = pen.dashes
    outlines = [
        "M"
        + "L".join([f"{place.real:.1f},{place.imag:.1f}" for place in shape.places])
        + "Z" * (pen.fill != "none")
        for shape in shapes
        if isinstance(shape, Path)
    ]
    # Merged, outlined shapes would show edges that later ones are meant to cover.
    merged = ["".join(outlines)] if "none" in (pen.fill, pen.colour) else outlines
    return [Element("path", {"d": outline, **style}) for outline in merged if outline] + [
        Element(
            "circle",
            style,
            cx=_short(shape.centre.real),
            cy=_short(shape.centre.imag),
            r=f"{shape.radius:g}",
        )
        for shape in shapes
        if isinstance(shape, Circle)
    ]


def _text(label: FigureLabel) -> Element:
    """Anchored on the side of what it names, so that a narrower font leaves it as close."""
    box = label.box
    if label.side.real > 0.4:
        anchor, x = "start", box.left + 0.5
    elif label.side.real < -0.4:
        anchor, x = "end", box.right - 1
    else:
        anchor, x = "middle", (box.left + box.right) / 2
    baseline = round(box.top + label.text.ascent, 1)
    element = Element(
        "text", {"x": f"{x:.1f}", "y": str(baseline), "text-anchor": anchor, "fill": INK}
    )
    level = 0.0
    for (italic, drop, size), runs in groupby(
        label.text.runs, key=lambda run: (run.italic, run.drop, run.size)
    ):
        style = {"font-style": "italic"} if italic else {}
        if drop:
            style["font-size"] = _short(size)
        if drop != level:
            style["dy"], level = _short(drop - level), drop
        # Renderers differ over ordinary spaces at the ends of a tspan.
        words = "".join(run.text for run in runs).replace(" ", "\u00a0")
        SubElement(element, "tspan", style).text = words
    return element
