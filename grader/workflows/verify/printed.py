"""A figure as its reader has it: the lettering and the strokes of its SVG."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree import ElementTree

from grader.publishing.figures import Figure

_SVG = "{http://www.w3.org/2000/svg}"
_THINNEST_BEAM = 7
_NEAR, _CLEARLY_NEARER = 34, 12


@dataclass(frozen=True)
class Printed:
    title: str
    description: str
    labels: tuple[tuple[str, complex], ...]
    """Without spaces or any mark of a subscript, each with its place."""
    beam_ends: frozenset[complex]
    ink: frozenset[str]

    @property
    def lettering(self) -> Counter[str]:
        return Counter(text for text, _ in self.labels)

    def place_of(self, name: str) -> complex | None:
        """The end of a stroke that this name stands beside, if there is no doubt which."""
        places = [place for text, place in self.labels if text == name]
        if len(places) != 1:
            return None
        # A label is anchored on its baseline.
        far = sorted((abs(end - places[0] + 5j), end.real, end.imag) for end in self.beam_ends)
        if not far or far[0][0] > _NEAR:
            return None
        nearest = complex(*far[0][1:])
        others = (distance for distance, x, y in far if abs(complex(x, y) - nearest) > 4)
        return nearest if next(others, 1e9) > far[0][0] + _CLEARLY_NEARER else None


def read_figure(figure: Figure) -> Iterator[Printed]:
    """One for each drawing, as a row of free bodies has several."""
    for svg in ElementTree.fromstring(figure.svg).iter(f"{_SVG}svg"):
        paths = svg.findall(f"{_SVG}path")
        if not paths:
            continue
        thick = (p for p in paths if float(p.get("stroke-width", 0)) >= _THINNEST_BEAM)
        strokes = (line.split("L") for path in thick for line in path.attrib["d"].split("M")[1:])
        yield Printed(
            svg.findtext(f"{_SVG}title", ""),
            svg.findtext(f"{_SVG}desc", ""),
            tuple(map(_label, svg.findall(f"{_SVG}text"))),
            frozenset(_place(end) for stroke in strokes if len(stroke) == 2 for end in stroke),
            frozenset(line for path in paths for line in path.attrib["d"].split("M")),
        )


def _label(text: ElementTree.Element) -> tuple[str, complex]:
    place = complex(float(text.attrib["x"]), float(text.attrib["y"]))
    return "".join("".join(text.itertext()).split()), place


def _place(text: str) -> complex:
    return complex(*map(float, text.split(",")))
