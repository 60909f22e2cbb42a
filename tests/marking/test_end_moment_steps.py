"""The steps of slope-deflection and of three moments, against workings done by hand."""

import subprocess
import sys
from functools import cache

import pytest

import grader
from grader.answers.step_key import KNOWN_MOMENT, StepKey
from grader.answers.step_reading import Vocabulary
from grader.bank.steps.variants import prescribed, with_steps
from grader.errors import InputError
from tests.marking.stepped import lost, marks_of, stepped

STIFF = {"E": "200 GPa", "I": "100e6 mm^4"}  # EI = 20000 kN m^2


def walls():
    """2EI/L is 10000 in both spans, so 40000 theta + 120 - 24 = 0."""
    sizes = {"P": "120 kN", "q": "18 kN/m", "L": "8 m", "L_2": "4 m"}
    return stepped("continuous-walls-one-joint", **sizes, **STIFF)


WALLS = {
    "FEM_AB": "-120 kN m", "FEM_BA": "120", "FEM_BC": "24 kN-m ccw", "FEM_CB": "q L_2^2/12",
    "end_AB": "M_AB = 10000 theta_B - 120",
    "end_BA": "M_BA = 2(2EI)/8 (2θB + θA - 3 psi_AB) + FEM_BA",
    "end_BC": "EI theta_B - 24",
    "end_CB": "M_CB - qL_2^2/12 = 2EI theta_B/L_2",
    "joint_B": "M_BA + M_BC = 0",
    "theta_B": "-0.0024", "M_AB": "-144 kN m", "M_BA": "72 kN m", "M_CB": "0 kN m", "R_B": "105 kN",
}  # fmt: skip


def portal():
    """With 2EI/L = 10000 for each member, and in kN and m:

    B: 40000 b + 10000 c - 7500 D = 64, C: 10000 b + 35000 c - 3750 D = -64, and the sway
    30000 b + 15000 c - 18750 D = -160, whence b = 0.0048, c = -0.0016 and D = 0.014933.
    """
    sizes = {"P": "40 kN", "q": "12 kN/m", "h": "4 m", "L": "8 m"}
    return stepped("frame-portal-sway", **sizes, **STIFF)


PORTAL = {
    "chord_AB": "psi_AB = Delta/4", "chord_CD": "psi_DC = Δ/h", "FEM_BC": "-64", "FEM_CB": "64",
    "end_AB": "M_AB = 10000 theta_B - 7500 Delta",
    "end_BA": "M_BA = 10000(2 theta_B - 3 psi_AB)",
    "end_BC": "M_BC = 20000 theta_B + 10000 theta_C - 64",
    "end_CB": "M_CB = 10000 theta_B + 20000 theta_C + 64",
    "end_CD": "M_CD = 15000 theta_C - 3750 Delta",
    "joint_B": "40000 theta_B + 10000 theta_C - 7500 Delta = 64",
    "joint_C": "M_CB = -M_CD",
    "sway_1": "(M_AB + M_BA)/4 + (M_CD + M_DC)/4 + 40 = 0",
    "Delta": "14.93 mm", "M_AB": "-64 kN m", "M_BA": "-16 kN m", "M_CD": "-80 kN m",
    "H_D": "-20 kN",
}  # fmt: skip


def overhang():
    """12 M_A + 6 M_B = -1080 and 6 M_A + 20 M_B - 4 (30) = -1080 - 480."""
    sizes = {"q": "20 kN/m", "P": "80 kN", "Q": "15 kN", "L": "6 m", "L_2": "4 m", "c": "2 m"}
    return stepped("continuous-wall-and-overhang", **sizes, **STIFF)


OVERHANG = {
    "statics_C": "-30 kN m", "T_AB": "1080 kN m^2", "T_BA": "qL^3/4", "T_BC": "480",
    "support_A": "2 M_A + M_B = -180",
    "support_B": "6M_A + 2M_B(6 + 4) + 4M_C = -T_BA - 480",
    "M_A": "-63.53 kN m", "M_B": "-52.94 kN m", "R_A": "61.76 kN", "R_B": "103.97 kN",
    "R_C": "49.26 kN",
}  # fmt: skip
WORKINGS = {"walls": (walls, WALLS), "portal": (portal, PORTAL), "overhang": (overhang, OVERHANG)}


@pytest.mark.parametrize("name", WORKINGS)
def test_a_working_by_hand_earns_every_mark(name):
    variant, typed = WORKINGS[name][0](), WORKINGS[name][1]
    assert {part.id for part in variant.parts} == typed.keys()
    assert lost(variant, typed) == set()


@pytest.mark.parametrize(
    ("name", "step", "text"),
    [
        ("walls", "joint_B", "40000 theta_B + 96 = 0"),
        ("walls", "joint_B", "2EI θ_B = -96 kN m"),
        ("walls", "joint_B", "M_BA + 20000 theta_B + FEM_BC = 0"),
        ("walls", "end_AB", "M_AB = 1e10 theta_B - 120e6"),
        ("portal", "end_CD", "M_CD = 10000(2 theta_C + theta_D - 3 Delta/4)"),
        ("portal", "sway_1", "M_AB + M_BA + M_CD = -Ph"),
        ("portal", "sway_1", "M_AB - M_BC - M_CB + 160 = 0"),
        ("portal", "sway_1", "30000 theta_B + 15000 theta_C - 18750 Delta = -160"),
        ("portal", "sway_1", "1.5EI theta_B + 0.75EI theta_C - 0.938 EI Delta + 160 = 0"),
        ("walls", "end_AB", "M_AB = 4EI/8 (2(0) + θB) - 120 = 10000 θB - 120"),
        ("walls", "end_AB", "M_AB = 10000 θB - 120 = -144 kN m"),
        ("walls", "end_AB", "M_AB = 4EI/L (2θA + θB - 3ψ) + (FEM)_AB"),
        ("walls", "end_AB", "M_AB = 10000 θB + (FEM)AB (Eq. 1)"),
        ("walls", "end_AB", "0 = M_AB - 10000 θB + 120"),
        ("walls", "joint_B", "ΣM_B = 0; M_BA + M_BC = 0"),
        ("portal", "chord_AB", "psi = Delta/4"),
        ("portal", "sway_1", "M_AB + M_BA + M_CD = -160 (3)"),
        ("portal", "sway_1", "M_AB + M_BA + M_CD = -40 (4)"),
        ("portal", "joint_B", "M_BA + M_BC = 0 => theta_B = 0.0048"),
        ("walls", "end_AB", "M_AB = 10000 θB - 120, so M_AB = -144"),
        ("overhang", "statics_C", "Sum = M_C + 15(2) = 0"),
        ("portal", "joint_B", "40000 θB + 10000 θC - 30000 ψ = 64 ... (1)"),
        ("overhang", "statics_C", "-15*2 = -30"),
        ("overhang", "statics_C", "M_C = -15(2) = -30 kN-m"),
        ("overhang", "statics_C", "30 kN m hogging"),
        ("overhang", "support_B", "3 M_A + 10 M_B = -720"),
        ("overhang", "support_A", "M_A L/3EI + M_B L/6EI + qL^3/24EI = 0"),
    ],
)
def test_any_equivalent_equation_is_right(name, step, text):
    assert marks_of(WORKINGS[name][0](), {step: text})[step].verdict == "correct"


@pytest.mark.parametrize(
    ("name", "step", "text", "code"),
    [
        ("walls", "joint_B", "0 = 0", "no-unknown"),
        ("walls", "joint_B", "M_BA = M_BA", "no-unknown"),
        ("walls", "joint_B", "M_AB = 10000 theta_B - 120", "not-this-equation"),
        ("walls", "joint_B", "M_BA = 72", ""),
        ("walls", "joint_B", "M_AB + 2 M_BA = 0", ""),
        ("walls", "end_AB", "M_AB = -144", ""),
        ("walls", "end_AB", "M_AB = 60000 theta_B", ""),
        ("walls", "end_BA", "M_BA = -M_BC", "not-this-equation"),
        ("portal", "sway_1", "Delta = 14.93 mm", ""),
        ("portal", "sway_1", "M_BA + M_BC = 0", ""),
        ("portal", "joint_B", "theta_B = 0.0048", ""),
        ("portal", "joint_B", "M_CB + M_CD = 0", ""),
        ("portal", "chord_AB", "psi_AB = 2 psi_CD", ""),
        ("walls", "end_AB", "M_BA = 10000 theta_B - 120", "not-this-equation"),
        ("overhang", "statics_C", "30 kN m sagging", "equation-sign"),
        ("overhang", "support_B", "M_B = -52.94", ""),
        ("overhang", "support_B", "M_A + M_B = -116.47", ""),
        ("overhang", "support_B", "2 M_A + M_B = -180", ""),
        ("walls", "FEM_AB", "120", "sign"),
        ("walls", "FEM_BC", "-36", "span-formula"),
        ("walls", "end_AB", "M_AB = 10000 theta_B", "equation-omitted"),
        ("walls", "end_AB", "M_AB = 5000 theta_B - 100", ""),
        ("portal", "end_AB", "M_AB = 10000 theta_B + 7500 Delta", "equation-sign"),
        ("portal", "end_BC", "M_BC = 10000 theta_B + 20000 theta_C - 64", "near-and-far"),
        ("portal", "end_CD", "M_CD = 20000 theta_C - 7500 Delta", "pinned-end"),
        ("portal", "end_BA", "M_BA = 20000 theta_B - 2500 Delta", "equation-term"),
        ("portal", "sway_1", "M_AB + M_BA + M_CD = 160", "equation-sign"),
        ("portal", "sway_1", "M_AB + M_BA + M_CD = 0", "equation-omitted"),
        ("overhang", "support_B", "6 M_A + 10 M_B - 120 = -1560", "middle-term"),
        ("overhang", "support_B", "6 M_A + 20 M_B = -1560", "equation-omitted"),
        ("overhang", "T_BA", "180", "span-formula"),
    ],
)
def test_final_answers_and_slips_earn_no_step(name, step, text, code):
    variant, typed = WORKINGS[name][0](), WORKINGS[name][1] | {step: text}
    assert lost(variant, typed) == {step}
    assert marks_of(variant, typed)[step].diagnosis == code


@pytest.mark.parametrize(
    ("name", "slip", "changes"),
    [
        # 40000 theta + 120 - 36 = 0
        ("walls", "FEM_BC", {
            "FEM_BC": "-36", "end_BC": "M_BC = 20000 theta_B - 36",
            "joint_B": "40000 theta_B + 84 = 0", "theta_B": "-0.0021", "M_AB": "-141 kN m",
            "M_BA": "78 kN m", "M_CB": "3 kN m", "R_B": "106.9 kN",
        }),
        # The moments at B then differ, and R_B is from each span's own: 52.5 + 51.
        ("walls", "joint_B", {
            "joint_B": "M_BA + M_BC = 16", "theta_B": "-0.002", "M_AB": "-140 kN m",
            "M_BA": "80 kN m", "M_CB": "4 kN m", "R_B": "103.5 kN",
        }),
        ("walls", "theta_B", {
            "theta_B": "-0.0048", "M_AB": "-168 kN m", "M_BA": "24 kN m", "M_CB": "-24 kN m",
            "R_B": "114 kN",
        }),
        # The sway's right side is +160: b = 0.00043636, c = -0.0030545, D = -0.010279.
        ("portal", "sway_1", {
            "sway_1": "M_AB + M_BA + M_CD = 160", "Delta": "-10.28 mm", "M_AB": "81.45 kN m",
            "M_BA": "85.82 kN m", "M_CD": "-7.273 kN m", "H_D": "-1.818 kN",
        }),
        # qL^2/8 at both ends is one slip, and so is EI left out of every equation.
        ("walls", "FEM_BC", {
            "FEM_BC": "-36", "FEM_CB": "36", "end_BC": "20000 theta_B - 36",
            "end_CB": "10000 theta_B + 36", "theta_B": "-0.0021", "M_AB": "-141 kN m",
            "M_BA": "78 kN m", "M_CB": "15 kN m", "R_B": "103.9 kN",
        }),
        ("portal", "end_AB", {
            "end_AB": "0.5 θB - 0.375 Δ", "end_BA": "θB - 0.375 Δ", "end_BC": "θB + 0.5 θC - 64",
            "end_CB": "0.5 θB + θC + 64", "end_CD": "0.75 θC - 0.1875 Δ",
            "joint_B": "2 θB + 0.5 θC - 0.375 Δ = 64", "Delta": "298.7 m",
        }),
        # The chord's term has the wrong sign in every column, and the sway comes out reversed.
        ("portal", "end_AB", {
            "end_AB": "10000 θB + 7500 Δ", "end_BA": "20000 θB + 7500 Δ",
            "end_CD": "15000 θC + 3750 Δ", "joint_B": "M_BA + M_BC = 0", "Delta": "-14.93 mm",
        }),
        # Every load term lacks its 6.
        ("overhang", "T_AB", {
            "T_AB": "180", "T_BA": "180", "T_BC": "80", "support_B": "3 M_A + 10 M_B = -720",
        }),
        # Both chords are twice too steep, which only halves the sway.
        ("portal", "chord_AB", {
            "chord_AB": "Δ/2", "chord_CD": "Δ/2", "end_AB": "10000 θB - 15000 Δ",
            "end_CD": "15000 θC - 7500 Δ", "joint_B": "M_BA + M_BC = 0", "Delta": "7.467 mm",
        }),
        # 6 M_A + 20 M_B + 120 = -1560
        ("overhang", "statics_C", {
            "statics_C": "M_C = 30", "M_A": "-56.47 kN m", "M_B": "-67.06 kN m",
            "R_A": "58.24 kN", "R_B": "111.0 kN", "R_C": "45.74 kN",
        }),
    ],
)  # fmt: skip
def test_one_slip_costs_one_step(name, slip, changes):
    assert lost(WORKINGS[name][0](), WORKINGS[name][1] | changes) == {slip}


@pytest.mark.parametrize(
    ("problem", "part", "typed", "code"),
    [
        # Without the sway, b = 0.0022154 and c = -0.0024615.
        (portal, "M_AB", "22.15 kN m", "sway-ignored"),
        # 6 M_A + 6 M_B = -1080 and 6 M_A + 10 M_B = -1440.
        (overhang, "M_B", "-90 kN m", "middle-term"),
    ],
)
def test_a_typical_slip_is_found_from_a_result_alone(problem, part, typed, code):
    assert marks_of(problem(), {part: typed})[part].diagnosis == code


def propped_span():
    """q = 10 on spans of 4 and 6, pinned at both far ends: 15000 t + 20 + 10000 t - 45 = 0."""
    sizes = {"q": "10 kN/m", "L": "4 m", "L_2": "6 m"}
    return stepped("continuous-two-unequal", "slope-deflection", **sizes, **STIFF)


@pytest.mark.parametrize(
    ("fixed_end", "equation", "wrong"),
    [
        ("13.33", "M_BA = 10000(2 theta_B + theta_A) + 13.33", set()),
        ("13.33", "M_BA = 15000 theta_B + FEM_BA - FEM_AB/2", set()),
        ("20", "M_BA = 3EI/L theta_B + FEM_BA", set()),
        ("20", "M_BA = 15000 theta_B + 20", set()),
        ("", "M_BA = 15000 theta_B + 20", {"FEM_BA"}),
        ("20", "M_BA = 15000 theta_B + FEM_BA - FEM_AB", {"end_BA"}),
        ("13.33", "M_BA = 15000 theta_B + 13.33", {"end_BA"}),
        ("-20", "M_BA = 15000 theta_B - 20", {"FEM_BA"}),
        ("-13.33", "M_BA = 15000 theta_B - 20", {"FEM_BA"}),
    ],
)
def test_a_pinned_end_takes_the_plain_or_the_modified_form(fixed_end, equation, wrong):
    typed = {"FEM_BA": fixed_end, "end_BA": equation, "M_B": "-35 kN m"}
    assert lost(propped_span(), typed) == wrong


def test_a_wrong_rigidity_reaches_the_rotation_of_a_pinned_end():
    typed = {"end_BA": "0.75 θB + 20", "end_BC": "0.667 θB + 0.333 θC - 30"}
    typed |= {"joint_B": "1.667 θB + 0.5 θA + 0.333 θC = 16.67"}
    assert lost(propped_span(), typed) == {"end_BA"}


def test_a_chord_may_be_given_by_another_that_is_given_itself():
    assert lost(portal(), {"chord_AB": "psi_AB = psi_DC", "chord_CD": "Delta/4"}) == set()
    circle = {"chord_AB": "psi_AB = psi_CD", "chord_CD": "psi_CD = psi_AB"}
    assert "chord_AB" in lost(portal(), circle)


def test_nothing_written_twice_does_not_follow_from_itself():
    typed = dict.fromkeys(("chord_AB", "chord_CD", "FEM_BC", "FEM_CB", "end_AB", "end_BA"), "0")
    typed |= {"sway_1": "Delta = 0", "M_AB": "0 kN m", "M_BA": "0 kN m", "M_CD": "0 kN m"}
    assert {marks_of(portal(), typed)[step].score for step in typed} == {0}


def test_a_direction_after_a_number_is_not_a_product_of_symbols():
    names = Vocabulary((("c", "m"), ("w", "N/m")), (("M_CD", "N*m"),), system="si")
    key = StepKey("M_CD = -w*c^2/2", KNOWN_MOMENT, names)
    assert [key.read(text).direction for text in ("30 kN m cw", "0.5c cw")] == ["cw", ""]
    assert key.judge("-30 kN m ccw").code == "sign-and-direction"


def test_unknowns_that_are_only_stated_are_capped_beside_right_load_terms():
    invented = {"support_A": "M_A = -50", "support_B": "M_B = -20"}
    typed = OVERHANG | invented | {"M_A": "-50 kN m", "M_B": "-20 kN m"}
    typed |= {"R_A": "65 kN", "R_B": "92.5 kN", "R_C": "57.5 kN"}
    assert marks_of(overhang(), typed)["M_A"].capped == "unexplained"


def test_symmetry_may_be_used(tmp_path):
    (path := tmp_path / "even.yaml").write_text(EVEN_PORTAL, "utf-8")
    typed = {
        "end_AB": "M_AB = 2EI theta_B/L",
        "end_BC": "M_BC = 2EI theta_B/L - qL^2/12",
        "joint_B": "6EI theta_B/L = qL^2/12",
        "sway_1": "Delta = 0",
        "M_AB": "qL^2/36",
    }
    variant = with_steps(grader.show(str(path), plain=True))
    assert lost(variant, typed) == set()
    assert lost(variant, {"end_AB": "M_AB = 2EI(theta_B - Delta/L)/L"}) == {"end_AB"}


EVEN_PORTAL = """
title: Portal
method: slope-deflection
forms: [symbolic]
structure:
  points: {A: [0, 0], B: [0, L], C: [L, L], D: [L, 0]}
  beams: [{through: [A, B], EI: EI}, {through: [B, C], EI: EI}, {through: [D, C], EI: EI}]
  supports: {A: fixed, D: fixed}
  loads: [{type: distributed, from: B, to: C, down: q}]
statement: A square portal.
parts: {M_AB: {quantity: A.moment.B, positive: cw}}
"""


def test_tied_columns_have_two_sways_of_which_neither_counts_twice():
    sizes = {"P": "45 kN", "h": "5 m", "h_2": "10 m", "L": "5 m", "EA": "20 MN"}
    variant = stepped("frame-tied-columns", **sizes, EI="500 MN*m^2")
    typed = {
        "end_AB": "M_AB = -60000 Delta_B",
        "law_T": "T = 4000(Delta_C - Delta_B)",
        "sway_1": "M_AB/5 + M_DC/10 + 45 = 0",
        "sway_2": "12000 Delta_B = T",
        "Delta_C": "10 mm",
        "T": "30 kN",
    }
    assert lost(variant, typed) == set()
    again = marks_of(variant, typed | {"sway_2": "2 M_AB + M_DC = -450"})["sway_2"]
    assert (again.diagnosis, again.score) == ("repeated-equation", 0)


def test_a_guess_that_follows_from_invented_steps_is_capped():
    # Invented moments of 50 and -10 at B give 40000 theta = -40.
    typed = {"FEM_BA": "50", "FEM_BC": "-10", "theta_B": "-0.001", "M_AB": "-130 kN m"}
    typed |= {"M_BA": "30 kN m", "M_CB": "14 kN m", "R_B": "93.5 kN", "joint_B": "M_BA = -M_BC"}
    assert {marks_of(walls(), typed)[part].capped for part in ("M_AB", "M_BA")} == {"unexplained"}


@cache
def drawn(problem, method, form, units, seed):
    variant = grader.show(problem, seed=seed, form=form, units=units)
    return with_steps(prescribed(variant, method, ()))


@pytest.mark.parametrize(("form", "units", "seed"), [("numeric", "us", 2), ("symbolic", "si", 1)])
@pytest.mark.parametrize(
    ("problem", "method"),
    [
        ("propped-overhang-settlement", "slope-deflection"),
        ("propped-overhang-settlement", "three-moment"),
        ("temperature-two-span", "three-moment"),
        ("tie-rod-cantilever", "slope-deflection"),
        ("fixed-offset-moment", "slope-deflection"),
    ],
)
def test_the_key_earns_every_mark(problem, method, form, units, seed):
    variant = drawn(problem, method, form, units, seed)
    assert lost(variant, {part.id: part.key.text() for part in variant.parts}) == set()


@pytest.mark.parametrize(
    ("problem", "method", "redundants", "reason"),
    [
        ("simple-uniform", "slope-deflection", (), "statically determinate"),
        ("frame-pinned", "three-moment", (), "is not level"),
        ("spring-propped", "three-moment", (), "the spring at B yields"),
        ("propped-stepped", "three-moment", (), "its section changes"),
        ("propped-uniform", "three-moment", ("M_A",), "takes no redundants"),
    ],
)
def test_a_method_that_does_not_fit_is_refused_with_the_reason(problem, method, redundants, reason):
    with pytest.raises(InputError, match=reason):
        prescribed(grader.show(problem, plain=True), method, redundants)


def test_a_release_is_marked_without_the_solver(room):
    room.set(["continuous-walls-one-joint"], steps=True).enrol(1)
    room.generate(solutions="none")
    room.grade(room.key())
    assert room.graded.students[0].score == 10
    code = "import sys, grader.marking.steps.end_moments; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_other_ends_fixed_end_moment_is_recognised():
    """P a b^2/L^2 is 80 kN m at A, and P a^2 b/L^2 is 40 kN m at B."""
    sizes = {"P": "90 kN", "a": "2 m", "L": "6 m"}
    variant = stepped("fixed-offset-force", "slope-deflection", **sizes, **STIFF)
    assert lost(variant, {"FEM_AB": "-80 kN m"}) == set()
    assert marks_of(variant, {"FEM_AB": "-40 kN m"})["FEM_AB"].diagnosis == "ends-exchanged"
