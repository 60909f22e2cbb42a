"""Diagrams carry the ordinates of the tables, and their labels keep clear of everything."""

import re
from dataclasses import replace

import pytest

import grader
from grader.publishing.blocks import EquationLines, FigureStack, Paragraph
from grader.publishing.diagrams import diagrams_of
from tests.publishing.figure_cases import CASES, variant_of
from tests.publishing.figure_ink import faults, labels_of

STEEL = {"E": "200 GPa", "I": "50e6 mm^4"}
# Drawings of what cannot stand or be solved, and four that take seconds in symbols.
LEFT_OUT = {
    "mechanism-that-counts-as-stable", "forces-every-way", "cantilevers-on-a-spring",
    "points-that-coincide", "long-names", "ten-spans", "gable", "portal", "overlapping-loads",
}  # fmt: skip


def figures(variant):
    return [
        f for block in diagrams_of(variant) if isinstance(block, FigureStack) for f in block.figures
    ]


def labels(variant):
    """Of the last beam's three diagrams, without their titles."""
    return {
        kind: sorted(text for text in labels_of(figure.svg) if text != kind)
        for kind, figure in zip("VMv", figures(variant)[-3:], strict=True)
    }


def remarks(variant):
    return " ".join(block.text for block in diagrams_of(variant) if isinstance(block, Paragraph))


def test_propped_cantilever_in_symbols():
    # The standard results: 5qL/8, qL^2/8, 9qL^2/128 and qL^4/185EI at 0.5785L from the wall.
    found = labels(variant_of(CASES["propped-uniform"]))
    assert found["V"] == sorted(["5qL/8", "−3qL/8", "x = 5L/8"])
    assert found["M"] == sorted(["−qL2/8", "9qL2/128", "x = 5L/8", "x = L/4", "0"])
    assert found["v"] == sorted(["0", "0", "x = L(15 − √33)/16", "−0.005416qL4/(EI)"])


def test_propped_cantilever_in_numbers():
    # With q = 12 kN/m, L = 8 m and EI = 10^4 kN m^2: 0.005416 qL^4/EI = 26.62 mm.
    found = labels(variant_of(CASES["propped-uniform"], {"q": "12 kN/m", "L": "8 m", **STEEL}))
    assert found == {
        "V": sorted(["60 kN", "−36 kN", "x = 5 m"]),
        "M": sorted(["−96 kN·m", "54 kN·m", "x = 5 m", "x = 2 m", "0"]),
        "v": sorted(["0", "0", "−26.62 mm", "x = 4.628 m"]),
    }


def test_both_sides_of_a_jump_are_labelled_and_described():
    variant = variant_of(CASES["continuous-two-equal"])
    assert {"5qL/8", "−5qL/8", "3qL/8", "−3qL/8"} <= set(labels(variant)["V"])
    assert re.search("−5qL/8 just before .; 5qL/8 just after", figures(variant)[1].description)


def test_a_deflection_keeps_a_rigidity_that_is_not_given():
    found = labels(variant_of(CASES["cantilever-tip-force"], {"P": "3 kN", "L": "2 m"}))
    assert (found["M"], found["v"]) == (["0", "−6 kN·m"], ["0", "−PL3/(3EI)"])


@pytest.mark.parametrize(("gap", "middle"), [("1 mm", "−1 mm"), ("30 mm", "−4 mm")])
def test_a_gap_is_in_the_state_that_the_numbers_give(gap, middle):
    # Without the rest, 5qL^4/384EI = 5 * 12 * 256 / (384 * 10^4) m = 4 mm.
    structure = {
        "points": {"A": 0, "B": "L/2", "C": "L"},
        "beams": [{"through": ["A", "B", "C"], "EI": "E*I"}],
        "supports": {"A": "pin", "B": {"type": "roller", "gap": "g"}, "C": "roller"},
        "loads": [{"type": "distributed", "from": "A", "to": "C", "down": "q"}],
    }
    values = {"q": "12 kN/m", "L": "4 m", "g": gap, **STEEL}
    assert middle in labels(variant_of({"id": "gap", "structure": structure}, values))["v"]


@pytest.mark.parametrize(
    ("values", "design", "at_wall"),
    [
        (None, "6*E*I/L^3", "−qL2/4"),
        ({"q": "12 kN/m", "L": "2 m", **STEEL}, "7500 kN/m", "−12 kN·m"),
    ],
)
def test_a_designed_size_takes_its_value(values, design, at_wall):
    # With k = 6EI/L^3 the spring takes (qL^4/8EI) / (L^3/3EI + 1/k) = qL/4.
    variant = variant_of(CASES["spring-propped"], values, design={"k": design})
    assert at_wall in labels(variant)["M"]


def test_what_holds_only_for_the_drawn_proportions_says_so():
    # The largest deflection is in the longer part, at 2aL/(L + 2a) only if a > b.
    sizes = {"P": "10 kN", "L": "5 m", "a": "3 m", **STEEL}
    variant = variant_of(CASES["fixed-offset-force"], proportions=sizes)
    found = labels(variant)
    assert "x = 2aL/(L + 2a)†" in found["v"]
    assert "x = aL/(L + 2a)" in found["M"]
    assert "†" in remarks(variant)
    assert "$a = 3" in remarks(variant)
    assert "drawn" not in remarks(variant_of(CASES["propped-uniform"]))


def test_every_short_name_is_explained():
    variant = variant_of(CASES["propped-overhang-settlement"])
    used = {
        group.rstrip("†")
        for kind in labels(variant).values()
        for group in kind
        if re.fullmatch(r"[VMvx]\d+†?", group)
    }
    lines = [
        n for block in diagrams_of(variant) if isinstance(block, EquationLines) for n in block.lines
    ]
    assert used
    assert used == {re.sub("[_{}]", "", line.split(" = ")[0]) for line in lines}


@pytest.mark.parametrize(("name", "count"), [("hanger-two-beams", 8), ("frame-fixed-roller", 12)])
def test_each_member_has_its_diagrams_and_a_frame_its_shape(name, count):
    assert len(figures(variant_of(CASES[name]))) == count


def test_a_problem_without_a_structure_has_no_diagrams():
    assert diagrams_of(replace(variant_of(CASES["propped-uniform"]), structure=None)) == ()


@pytest.mark.parametrize("name", [name for name in CASES if name not in LEFT_OUT])
def test_known_structures_have_clean_diagrams(name):
    values = {symbol: str(text) for symbol, text in CASES[name].get("values", {}).items()}
    for figure in figures(variant_of(CASES[name], values)):
        assert faults(figure.svg) == []
        assert figure.description


@pytest.mark.parametrize("problem", {p.family: p.id for p in grader.list_problems()}.values())
def test_each_family_of_the_bank_has_clean_diagrams(problem):
    assert [f for figure in figures(grader.show(problem)) for f in faults(figure.svg)] == []


def test_students_who_share_a_shape_each_get_the_diagram_for_their_own_sign():
    # A warmer bottom face curls the cantilever up, so the prop pulls down and the beam hogs.
    plain = grader.show("temperature-propped", plain=True)

    def tints(top, bottom):
        sizes = {**plain.proportions, "T_1": f"{top} degC", "T_2": f"{bottom} degC"}
        moment = figures(replace(plain, proportions=sizes))[-2]
        tinted = re.findall(r'<path d="([^"]*)" fill="(#f6e3d8|#dbe8f6)"', moment.svg)
        return {colour for outline, colour in tinted if re.search(r",-?[1-9]", outline)}

    hogging, sagging = {"#f6e3d8"}, {"#dbe8f6"}
    assert [tints(10, 50), tints(50, 10), tints(5, 30)] == [hogging, sagging, hogging]
