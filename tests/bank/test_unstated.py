"""A sheet says all that its key rests on, even where the author's words do not."""

import pytest
import yaml

import grader

BEAM = """
title: A beam
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*b*h^3/12, section: {shape: rectangle, b: b, h: h}}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: w}]
parameters: {L: 4 m, w: 3 kN/m, b: 100 mm, h: 100 to 400 mm, E: 11 GPa, s: 9 MPa}
statement: The allowable stress is {{ s }}.
parts: {sigma: stress.largest}
"""


@pytest.fixture
def show(room):
    def shown(*replacements, form="numeric", **changes):
        text = BEAM
        for old, new in replacements:
            text = text.replace(old, new)
        return grader.show(room.write_problem("mine", yaml.safe_load(text) | changes), form=form)

    return shown


@pytest.mark.parametrize(
    ("goal", "sentence"),
    [
        (
            {"least_such_that": ["stress.largest <= s", "v.largest <= L/1000"]},
            "the largest deflection in the beam is at most $L/1000$",
        ),
        ({"least_such_that": ["-v.min <= L/1000"]}, "(positive downward) is at most $L/1000$"),
        ({"such_that": "B.slope = 1/500"}, "Choose $h$ so that the angle of rotation at $B$"),
        ({"such_that": "B.slope*h = v.largest/5"}, "equals $1/5$ times the largest deflection"),
        ({"such_that": "B.slope = 1/500 - v.largest/L"}, "(where $Z_{1}$ is the angle of"),
    ],
)
def test_a_condition_of_a_design_is_added(show, goal, sentence):
    assert sentence in show(design={"h": goal}).statement


def test_what_the_author_says_is_not_repeated(show):
    words = (
        "A rectangle of width $b$ and depth $h$ has a stress of at most {{ s }} and deflects at "
        "most $L/1000$."
    )
    design = {"h": {"least_such_that": ["stress.largest <= s", "v.largest <= L/1000"]}}
    added = show(design=design, statement=words).statement.partition("$L/1000$.")[2]
    assert added.startswith(" Take $L = ") and "largest" not in added and "section" not in added


@pytest.mark.parametrize(
    ("beam", "sentence"),
    [
        (
            "E*b*h^3/12, section: {shape: rectangle, b: b, h: h}",
            "rectangle of width $b$ and depth $h$",
        ),
        ("E*pi*h^4/64, section: {shape: circle, d: h}", "a solid circle of diameter $h$"),
        (
            "E*pi*(h^4 - b^4/16)/64, section: {shape: tube, d: h, d_inner: b/2}",
            "outer diameter $h$ and inner diameter $b/2$",
        ),
        ("E*b*h^3/36, section: {S: b*h^2/24}", "The section modulus is $b h^{2}/24$"),
    ],
)
def test_a_section_is_described(show, beam, sentence):
    own = "E*b*h^3/12, section: {shape: rectangle, b: b, h: h}"
    assert sentence in show((own, beam)).statement


def test_a_symbolic_sheet_says_what_numbers_would_settle(show):
    gap, parts = ("B: roller", "B: {type: roller, gap: b/50}"), {"R": "B.Fy"}
    assert "the gap at $B$ is closed" in show(gap, form="symbolic", parts=parts).statement
    assert "closed" not in show(gap, parts=parts).statement
    assert "Assume that $h < L$." in show(form="symbolic", assume=["h < L"]).statement


@pytest.mark.parametrize(
    ("part", "sentence"),
    [
        ("quantity: B.Fy, when: {w: 2*w}", "For this part, take $w = 2 w$."),
        ("quantity: B.slope, limit: {E: infinity}", r"Take the limit $E \to \infty$."),
        ("quantity: B.v, released: [B.Fy]", "without the vertical reaction at $B$."),
        ("quantity: w, such_that: stress.largest = s/2", "stress in the beam is $s/2$."),
    ],
)
def test_own_wording_does_not_hide_what_a_part_changes(show, part, sentence):
    [asked] = show(parts=yaml.safe_load(f"X: {{{part}, ask: The result}}")).parts
    assert asked.prompt.endswith(sentence)


def test_the_depth_across_a_gradient_is_named(show):
    heat = "{type: gradient, from: A, to: B, alpha: c, depth: d, top: T, bottom: 0}, "
    sizes = ("s: 9 MPa", "s: 9 MPa, c: 5e-6 /degC, d: 0.2 m, T: 20 degC")
    assert "The depth of the beam is $d$." in show(("loads: [", f"loads: [{heat}"), sizes).statement
