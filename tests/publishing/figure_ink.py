"""The shapes and labels of an SVG, read back from its text alone."""

import math
import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

from grader.publishing.figures.widths import width_in_ems

SVG = "{http://www.w3.org/2000/svg}"


def labels_of(svg):
    return [
        "".join(text.itertext()).replace("\u00a0", " ")
        for text in ElementTree.fromstring(svg).iter(f"{SVG}text")
    ]


def text_boxes(root):
    for text in root.iter(f"{SVG}text"):
        baseline, width, tops, bottoms = float(text.get("y")), 0, [], []
        for span in text:
            size = float(span.get("font-size", root.get("font-size")))
            baseline += float(span.get("dy", 0))
            width += width_in_ems(span.text) * size
            tops.append(baseline - 0.7 * size)
            bottoms.append(baseline + 0.22 * size)
        share = {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")]
        left = float(text.get("x")) - share * width
        yield "".join(text.itertext()), (left, min(tops), left + width, max(bottoms))


def outline(path):
    pieces = re.findall("M[^M]+", path.get("d"))
    for piece in pieces:
        corners = [
            complex(float(x), float(y)) for x, y in re.findall(r"([-\d.]+),([-\d.]+)", piece)
        ]
        yield from pairwise(corners + corners[:1] * piece.endswith("Z"))


def strokes(root):
    """Every straight piece of ink with half its width. A circle counts as a thick dot."""
    for path in root.iter(f"{SVG}path"):
        for start, end in outline(path):
            yield start, end, float(path.get("stroke-width", 0)) / 2
    for circle in root.iter(f"{SVG}circle"):
        centre = complex(float(circle.get("cx")), float(circle.get("cy")))
        yield centre, centre, float(circle.get("r"))


def overlap(first, second):
    return all(first[i] < second[i + 2] and second[i] < first[i + 2] for i in (0, 1))


def bounds(start, end, half):
    (left, right), (top, bottom) = sorted((start.real, end.real)), sorted((start.imag, end.imag))
    return left - half, top - half, right + half, bottom + half


def touches(box, start, end, half):
    if not overlap(box, bounds(start, end, half)):
        return False
    steps = math.ceil(abs(end - start)) or 1
    for step in range(steps + 1):
        at = start + (end - start) * step / steps
        nearest = complex(min(max(at.real, box[0]), box[2]), min(max(at.imag, box[1]), box[3]))
        if abs(at - nearest) <= half:
            return True
    return False


def faults(svg):
    """Labels that touch each other or the drawing, and anything that leaves the frame."""
    root = ElementTree.fromstring(svg)
    left, top, width, height = map(float, root.get("viewBox").split())
    boxes, ink = list(text_boxes(root)), list(strokes(root))
    found = [
        f"{a} on {b}" for (a, one), (b, other) in combinations(boxes, 2) if overlap(one, other)
    ]
    found += [f"{words} on a line" for words, box in boxes if any(touches(box, *s) for s in ink)]
    for words, box in [*boxes, *(("a line", bounds(*stroke)) for stroke in ink)]:
        if box[0] < left or box[1] < top or box[2] > left + width or box[3] > top + height:
            found.append(f"{words} is clipped")
    return found
