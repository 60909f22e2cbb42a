"""Labels keep clear of each other, of the drawing and of the frame."""

from random import Random
from xml.etree import ElementTree

import pytest

from grader.publishing.figures import figure_of
from tests.publishing.figure_cases import CASES, mirrored, random_beam, random_values, variant_of
from tests.publishing.figure_ink import SVG, faults, labels_of


@pytest.mark.parametrize("name", CASES)
def test_known_structures_are_drawn_cleanly(name):
    random, case = Random(name), CASES[name]
    numbers = case.get("values") or random_values(case, random)
    for source, values in [
        (case, None),
        (case, numbers),
        (mirrored(case), None),
        (mirrored(case), random_values(case, random)),
    ]:
        svg = figure_of(variant_of(source, values)).svg
        assert faults(svg) == []
        assert {name.replace("_", "") for name in case["structure"]["points"]} <= set(
            labels_of(svg)
        )


@pytest.mark.parametrize("seed", range(60))
def test_random_beams_are_drawn_cleanly(seed):
    random = Random(seed)
    case = random_beam(random) if seed % 3 else mirrored(random_beam(random))
    values = random_values(case, random) if seed % 2 else None
    assert faults(figure_of(variant_of(case, values)).svg) == []


@pytest.mark.parametrize(
    ("second", "fault"),
    [
        ('<text x="14" y="22" text-anchor="start"><tspan>B</tspan></text>', "A on B"),
        ('<path d="M0,0L30,30" stroke-width="1"/>', "A on a line"),
        ('<text x="95" y="50" text-anchor="start"><tspan>B</tspan></text>', "B is clipped"),
    ],
)
def test_the_guard_sees_faults(second, fault):
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100" font-size="15">'
        f'<text x="10" y="20" text-anchor="start"><tspan>A</tspan></text>{second}</svg>'
    )
    assert fault in faults(svg)


@pytest.mark.parametrize("name", ["every-support", "crossing-uniform", "stayed"])
def test_the_svg_is_plain_and_accessible(name):
    figure = figure_of(variant_of(CASES[name]))
    root = ElementTree.fromstring(figure.svg)
    allowed = {"svg", "defs", "title", "desc", "path", "circle", "text", "tspan"}
    assert {node.tag.removeprefix(SVG) for node in root.iter()} <= allowed
    assert not any({"id", "class", "style"} & set(node.attrib) for node in root.iter())
    assert root.get("role") == "img"
    assert root.find(f"{SVG}desc").text == figure.description
    assert (root.get("width"), root.get("height")) == (str(figure.width), str(figure.height))
