"""Answers in the names of the common textbooks. The values are by hand."""

import pytest

import grader
from grader.answers.kinds import noted_key
from grader.bank.derived.variants import plain_variant
from grader.bank.files.loader import read_problem
from grader.bank.steps.variants import with_steps
from grader.course.release import READING_VERSION
from tests.marking.stepped import lost, marks_of, stepped

STEEL = {"E": "200 GPa", "I": "100e6 mm^4"}
WORKING = {"redundants": "By", "delta_10": "-1620/EI", "delta_11": "72/EI"}
BEAM = """
title: Beam
structure:
  points: {A: 0, C: b, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters: {b: 2 m, L: 6 m, E: 200 GPa, I: 100e6 mm^4, q: 10 kN/m}
statement: As shown.
parts:
  tip: {quantity: B.v, positive: up, in_terms_of: [R_B]}
  R_B: {quantity: B.Fy, positive: up}
"""
VALUES = {"b": "2 m", "L": "6 m", "q": "10 kN/m", **STEEL}


def propped(method=""):
    return stepped("propped-uniform", method, L="6 m", q="10 kN/m", **STEEL)


def beam(text=BEAM, values=None, version=READING_VERSION):
    return plain_variant(read_problem(text, "", "problem", "beams", version), values or {}, "si")


def judgement(variant, part, text, earlier=None):
    return marks_of(variant, {**(earlier or {}), part: text})[part]


@pytest.mark.parametrize(
    "text",
    [
        *(f"72 {name} = 1620" for name in ("By", "B_y", "R_By", "RB", "Rb", "V_B", "R", "X", "X1")),
        *(f"72 {name} = 2700" for name in ("Ay", "A_{y}", "R_{Ay}", "RA", "VA")),
        "ByL^3/3EI = wL^4/8EI",
        "R L_AB^3/3EI = w L_{BA}^4/8EI",
        "ML/3EI = wL^3/24EI",
        "Δ_BO + f_BB By = -1620/EI + 72/EI By = 0",
        "0 = Δ_BO + f_BB By = -1620/EI + 72 By/EI",
        "0 = -qL^4/8EI + By L^3/3EI = -1620/EI + 72 By/EI",
        "δ_10 + δ_11 X_1 = 0, -1620/EI + 72 X_1/EI = 0",
        "δ_B = (δ_B)_1 - (δ_B)_2 = 1620/EI - 72 R_B/EI = 0",
        "0 = -Δ_B + Δ'_BB = -1620/EI + 72 B_y/EI",
        "-1620/EI + 72 R_B/EI = v_B = 0",
        "Δ_B = -1620/EI + 72 Bv/EI, Δ_B = 0",
        "∂U/∂R_B = 72 R_yB/EI - 1620/EI = 0",
        "72 By = 1620, By = 22.5 kN",
        "72 By = 1620 → By = 22.5 kN ↑",
    ],
)
def test_an_equation_in_other_names(text):
    assert not lost(propped(), {"redundants": "R_B", "compatibility_1": text})
    wrong = text.replace("72", "82").replace("/3EI", "/4EI")
    assert lost(propped(), {"redundants": "R_B", "compatibility_1": wrong}) == {"compatibility_1"}


@pytest.mark.parametrize(
    "text", ["Δ_BO + f_BB By = 0", r"\Delta_{B0} + f_{BB} B_y = 0", "δ_10 + δ_11 X_1 = 0"]
)
def test_a_template_counts_only_beside_the_displacements(text):
    assert not lost(propped(), {**WORKING, "compatibility_1": text})
    assert lost(propped(), {**WORKING, "compatibility_1": text.replace("+", "-")})
    bare = judgement(propped(), "compatibility_1", text, {"redundants": "By"})
    assert (bare.verdict, "value or formula in its place" in bare.message) == ("invalid", True)


@pytest.mark.parametrize(
    "text", ["Δ_B = 0", "0 = -Δ_B + By f_BB", "Δ_AO + f_AA Ay = 0", "(δ_B)_1 = (δ_B)_2"]
)
def test_a_displacement_of_unknown_meaning_is_asked_for(text):
    found = judgement(propped(), "compatibility_1", text, WORKING)
    assert (found.verdict, "value or formula in its place" in found.message) == ("invalid", True)


@pytest.mark.parametrize(
    ("text", "name"),
    [("Bv", "R_B"), ("the vertical reaction at B", "R_B"), ("Moment at A", "M_A")],
)
def test_a_redundant_in_words(text, name):
    assert judgement(propped(), "redundants", text).read_as == name


def test_a_reaction_in_words_must_be_one_force():
    frame = stepped("propped-sloping-roller")
    assert judgement(frame, "redundants", "reaction at A").verdict == "invalid"
    assert judgement(frame, "redundants", "horizontal reaction at A").read_as == "H_A"
    assert judgement(frame, "redundants", "reaction at B").read_as == "R_B"


@pytest.mark.parametrize("text", ["Δ_A = 0, θ_A = 0, Δ_B = 0", "w(0) = 0, φ(0) = 0, w(L_AB) = 0"])
def test_conditions_in_other_names(text):
    assert not lost(propped("moment-equation"), {"conditions": text})


def test_coefficients_are_numbered_by_the_choice():
    variant = stepped("continuous-three-equal", L="6 m", q="10 kN/m", S="500e3 mm^3", **STEEL)
    # Simple spans: 2 qL^3/24 at each hinge; 2L/3 and L/6 per unit moment.
    typed = {
        "redundants": "M_C, M_B",
        **dict.fromkeys(("delta_10", "delta_20"), "180/EI"),
        **dict.fromkeys(("delta_11", "delta_22"), "4/EI"),
        "delta_12": "1/EI",
        "compatibility_1": "θ_BOrel + f_BB M_B + f_BC M_C = 0",
        "compatibility_2": "θ_CO + α_CB M_B + α_CC M_C = 0",
    }
    assert not lost(variant, typed)


@pytest.mark.parametrize(
    "text",
    ["By(6 - x) - 5(6 - x)^2", "Ay x - MA - wx2/2", "Ayx - M_A - 5x2", "R(L-x) - w(L-x)^2/2"],
)
def test_a_bending_moment_in_other_names(text):
    assert not lost(propped("moment-equation"), {"redundants": "R_B", "moment_1": text})


@pytest.mark.parametrize("values", [None, VALUES])
def test_a_result_in_terms_of_a_redundant(values):
    key = beam(values=values).part("tip").key
    for name in ("By", "B_y", "V_B", "Rb", "R", "X", "X_1"):
        assert key.judge(f"2 {name} L^3/6EI - wL^4/8EI").verdict == "correct", name
        assert key.judge(f"-{name} L^3/3EI - wL^4/8EI").verdict == "incorrect", name
    assert key.judge("δ = By L^3/3EI - qL^4/8EI = 0").verdict == "correct"
    assert key.judge("Ay L^3/3EI - qL^4/8EI").verdict == "invalid"
    assert key.judge("v_B L^3/3EI - qL^4/8EI").verdict == "invalid"
    offline = noted_key({"kind": key.kind, **{k: v for k, v in key.note().items() if v}})
    assert offline.judge("By L^3/3EI").verdict != "invalid"


def test_a_name_with_two_senses_is_refused():
    downward = beam(BEAM.replace("B.Fy, positive: up", "B.Fy, positive: down")).part("tip").key
    for sign in "+-":
        assert "R_B or -R_B" in downward.judge(f"{sign}By L^3/3EI - qL^4/8EI").message
    assert downward.judge("-V_B L^3/3EI - qL^4/8EI").verdict == "correct"
    with_shear = with_steps(beam(BEAM + "  V: {quantity: V.largest}\n", VALUES))
    assert "R_B or -R_B" in judgement(with_shear, "compatibility_1", "72 V_B = 1620").message
    assert not lost(with_shear, {"compatibility_1": "72 V_A = 2700"})


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("3wL/8", "correct"),
        ("3q L_AB/8", "correct"),
        ("wL/2 = 3qL/8", "correct"),
        ("3qL/8 = w", "correct"),
        ("5wL/8", "incorrect"),
        ("wL/2 = 3wL/8", "invalid"),
        ("5wL/8 or 3qL/8", "invalid"),
        ("3WL/8", "invalid"),
        ("3q(b + L_CB)/8", "invalid"),
    ],
)
def test_a_result_with_w_for_q(text, verdict):
    assert beam().part("R_B").key.judge(text).verdict == verdict


@pytest.mark.parametrize(
    "variant",
    [
        lambda: beam(version=2),
        lambda: beam(BEAM.replace("down: q}", "down: 2*q}")),
        lambda: beam(BEAM.replace("C: b", "C: w").replace("{b:", "{w:")),
    ],
)
def test_w_is_not_q_where_it_could_be_something_else(variant):
    key = variant().part("R_B").key
    assert "correct" not in {key.judge(text).verdict for text in ("3wL/8", "3wL/4")}


def test_slope_deflection_in_other_names():
    variant = stepped("continuous-two-unequal", "slope-deflection")
    text = variant.part("end_BA").key.reference
    assert "FEM_BA" in text and "theta_B" in text
    for fixed in ("M^F_BA", "MF_BA", "M_FBA"):
        other = text.replace("FEM_BA", fixed).replace("theta_B", "φ_B")
        assert not lost(variant, {"end_BA": other})


def test_a_horizontal_reaction_is_not_a_product_with_the_redundant():
    variant = stepped("frame-pinned")
    text = variant.part("compatibility_1").key.reference
    for sign, expected in (("", set()), ("-", {"compatibility_1"})):
        typed = {"redundants": "R_Cx", "compatibility_1": text.replace("H_C", f"({sign}R_Cx)")}
        assert lost(variant, typed) == expected


def test_a_rod_is_named_by_its_ends():
    variant = with_steps(grader.show("tie-rod-cantilever", plain=True))
    text, name = (variant.part(part).key.reference for part in ("compatibility_1", "redundants"))
    for other in ("F_BC", "N_CB"):
        assert not lost(
            variant, {"redundants": other, "compatibility_1": text.replace(name, other)}
        )
