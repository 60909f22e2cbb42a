"""Bars, rafters and slopes, as an author writes them and as students answer them."""

import pytest

import grader
from grader.bank.derived.drawing_keys import with_drawn_diagrams
from grader.bank.derived.variant_structure import structure_of
from grader.bank.derived.variants import draw_variant
from grader.bank.files.loader import read_problem
from grader.bank.steps.variants import with_steps
from grader.errors import InputError
from tests.marking.stepped import lost, marks_of, stepped

RAFTER = """
title: Rafter
structure:
  points: {A: [0, 0], B: [L*cos(theta), L*sin(theta)]}
  beams: [{through: [A, B], EI: EI}]
  supports: {A: fixed, B: {type: roller, angle: 90}}
  loads: [{type: distributed, from: A, to: B, down: w, per: projection}]
parameters: {L: 4 to 6 m by 0.5, theta: 30 to 50 deg by 5, w: 2 to 6 kN/m by 0.5}
statement: As shown.
parts: {M_A: A.M}
"""
BAR = """
title: Bar
structure:
  points: {A: 0, B: a, C: 3*a}
  beams: [{through: [A, B, C], EA: EA}]
  supports: {A: pin, C: pin}
  loads:
    - {type: force, at: B, right: P}
    - {type: temperature, from: A, to: C, alpha: alpha, change: T}
parameters: {a: 1 m, EA: 100 MN, P: 30 kN, alpha: 12e-6 1/K, T: 20 K}
statement: As shown.
parts: {H_C: {quantity: C.Fx, positive: left}}
"""
SLOPE = {"P": "64 kN", "L": "6 m", "a": "3 m", "theta": "30 deg"}


def read(text):
    return read_problem(text, "", "problem", "frames")


def test_an_angle_with_an_acute_range_is_acute_in_symbols():
    # It is a propped cantilever under w*cos(theta)^2 across its length.
    variant = draw_variant(read(RAFTER), 0, "symbolic", "si")
    assert not lost(variant, {"M_A": "wL^2 cos^2(θ)/8"})
    assert not read(RAFTER.replace("30 to 50", "60 to 120")).conditions.assume


@pytest.mark.parametrize(
    "changed",
    [
        RAFTER.replace("(theta)", "(30)"),
        RAFTER.replace("L*sin(theta)", "h") + "define: {h: L*sin(30)}",
    ],
)
def test_degrees_are_not_taken_for_radians_in_a_position(changed):
    with pytest.raises(InputError, match=r"For 30 degrees write \w+\(30\*pi/180\)"):
        draw_variant(read(changed), 0)


def test_a_force_with_an_angle_is_told_to_give_components():
    with pytest.raises(InputError, match="components"):
        read(BAR.replace("right: P", "magnitude: P, angle: 30"))


def test_a_bar_in_kelvins_is_asked_for_its_axial_force_diagram():
    # The force is shared 2 to 1, and the heating adds EA*alpha*T = 24 kN of compression.
    variant = with_steps(draw_variant(with_drawn_diagrams(read(BAR)), 0))
    assert [part.id for part in variant.parts if "diagram" in part.id] == ["N_diagram"]
    drawn = "A: -4; constant; B: -4 to -34; constant; C: -34"
    assert not lost(variant, {"degree": "1", "H_C": "34 kN", "N_diagram": drawn})


@pytest.mark.parametrize("ends", [("fixed", "fixed"), ("clamped", "Pinned"), ("pin", "built-in")])
def test_a_bar_between_walls_has_one_redundant(ends):
    problem = read(BAR.replace("A: pin, C: pin", "A: {}, C: {{type: {}}}".format(*ends)))
    variant = with_steps(draw_variant(problem, 0))
    # Freed at C, it grows by 0.3 mm under P and 0.72 mm with the heat.
    typed = {"degree": "1", "redundants": "H_C", "delta_10": "-1.02 mm", "H_C": "34 kN"}
    assert not lost(variant, typed)
    assert lost(variant, {"degree": "3"})
    assert "only the forces along the bar" in variant.part("degree").prompt
    assert not problem.cautions
    assert "EI" not in variant.statement.replace(" ", "")
    assert [s.shown_as for s in structure_of(variant).supports].count("fixed") > 0


def test_an_earlier_release_keeps_the_moments_of_a_bar():
    problem = read_problem(BAR.replace("pin", "fixed"), "", "problem", "frames", 2)
    assert not lost(with_steps(draw_variant(problem, 0)), {"degree": "3"})


def test_a_bar_with_three_fixed_supports_gets_a_note():
    fixed = BAR.replace("A: pin, C: pin", "A: fixed, B: fixed, C: fixed")
    texts = (BAR, fixed, fixed.replace("right: P", "down: P"))
    assert ["pins" in "".join(read(text).cautions) for text in texts] == [False, True, False]


@pytest.mark.parametrize("problem", ["rigid-bar-two-rods", "temperature-portal", "propped-uniform"])
def test_zeros_in_every_box_earn_nothing(problem):
    variant = stepped(problem)
    typed = {part.id: "0" for part in variant.parts}
    typed["redundants"] = variant.part("redundants").key.text()
    assert [part for part, mark in marks_of(variant, typed).items() if mark.score] == ["redundants"]


@pytest.mark.parametrize(
    ("part", "text"),
    [
        ("R_B", "23.1 kN normal to the slope"),
        ("R_B", "23.1 kN (perpendicular to the incline)"),
        ("redundants", "R_B (compression)"),
        ("redundants", "H_A →"),
        ("compatibility_1", "0.866 R_B = 20;"),
    ],
)
def test_words_that_change_nothing(part, text):
    assert not lost(stepped("propped-sloping-roller", **SLOPE), {part: text})


def test_a_line_of_action_forgives_no_sign():
    assert grader.check("-5 kN normal to the slope", "5 kN").verdict == "incorrect"
