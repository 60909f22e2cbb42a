"""Answers with an origin, a face, a check or other words. The values are from beam tables."""

import pytest

from grader.answers.choice_key import ChoiceKey
from grader.answers.kinds import noted_key
from grader.answers.number_key import NumberKey

BEAM = """
title: Propped cantilever with an overhang
structure:
  points: {A: 0, B: %(way)sL, C: %(way)s3*L/2}
  beams: [{through: [A, B, C], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters: {L: 8 m, q: 10 kN/m, E: 200 GPa, I: 1e8 mm^4}
statement: Find these.
parts:
  x_1: A-B.M.max.x
  M_A: A.moment
"""
PORTAL = """
title: Portal on a pin and a roller
structure:
  points: {A: [0, 0], B: [0, L], C: [%(way)sL, L], D: [%(way)sL, 0]}
  beams: [{through: [A, B], EI: E*I}, {through: [B, C], EI: E*I}, {through: [D, C], EI: E*I}]
  supports: {A: pin, D: pin}
  loads: [{type: distributed, from: B, to: C, down: q}]
parameters: {L: 4 m, q: 10 kN/m, E: 200 GPa, I: 1e8 mm^4}
statement: Find these.
parts:
  M_1: B.moment.A
  M_2: C.moment.D
  M_3: {quantity: B.moment.C, positive: cw}
"""
JOIST = """
title: Joist
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*b*h^3/12, section: {shape: rectangle, b: b, h: h}}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: w}]
parameters: {L: 4 m, w: 5 kN/m, b: 100 mm, h: 100 to 400 mm, E: 10 GPa, s: 10 MPa}
design:
  h: {least_such_that: [stress.largest <= s], round_up: 25 mm}
statement: The allowable stress is {{ s }}.
parts:
  h: {quantity: h, ask: The depth}
  sigma: stress.largest
"""


def check(key, right="", wrong="", unread=""):
    """A preview, which has no key, must refuse the same texts."""
    stand_in = noted_key({"kind": key.kind} | {k: v for k, v in key.note().items() if v})
    for verdict, texts in (("correct", right), ("incorrect", wrong), ("invalid", unread)):
        for text in filter(None, texts.split(" ¦ ")):
            assert key.judge(text).verdict == verdict, text
            assert (stand_in.judge(text).verdict == "invalid") == (verdict == "invalid"), text


@pytest.mark.parametrize(("way", "near", "far"), [("", "left", "right"), ("-", "right", "left")])
def test_a_place_with_its_origin(key_of, way, near, far):
    check(
        # On a beam that runs left, a positive moment stretches the top.
        key_of(BEAM.replace("M.max", "M.min") if way else BEAM, "x_1", way),
        f"5 m from A ¦ 5 m (from A) ¦ 5 m from the {near} end ¦ 5 m to the {far} of A"
        f" ¦ 3 m from B ¦ 3 m {near} of support B ¦ 7 m from the free end ¦ at 5 m from the wall"
        " ¦ 5 m from A (3 m from B) ¦ distance from B = 3 m ¦ 3 m from the roller"
        " ¦ 3 m from the prop ¦ V = 0 at x = 5 m ¦ 5 m (where V = 0) ¦ x = 5000 mm, measured from A"
        " ¦ 5 m (from a shear diagram) ¦ 5 m (from the load diagram)",
        f"5 m from B ¦ 3 m from A ¦ 5 m {near} of A ¦ 3 m {far} of B ¦ distance from B = 5 m",
        f"3 m from the {far} end ¦ 5 m from midspan ¦ 5 m from the load ¦ 5 m from Z"
        " ¦ 5 m from A or 4 m from B ¦ 5 m from A or B ¦ -3 m from B ¦ 5 m above A"
        " ¦ 5 m from the wall B ¦ 5 m not from A",
    )


def test_a_place_in_symbols(key_of):
    check(
        key_of(BEAM, "x_1", form="symbolic"),
        "5L/8 from A ¦ 0.375L from B ¦ 7L/8 from C ¦ x = 5L/8 (from the fixed end) ¦ x/L = 5/8",
        "5L/8 from B ¦ 3L/8 from A",
    )


def test_an_expression_in_x_is_no_working_for_a_place(key_of):
    check(
        key_of(BEAM, "x_1", form="symbolic"),
        "x/L = 0.625 ¦ L - x = 3L/8, so x = 5L/8 ¦ x_1 = L - x = 5L/8 ¦ L - 3L/8 = 5L/8",
        unread="L - x = 5L/8 ¦ L - x = 3L/8 ¦ x/L = 5L/8 ¦ 2x = 5L/8 ¦ Answer: L - x = 5L/8",
    )
    check(key_of(BEAM, "x_1"), "5/8 x L = 5 m ¦ 0.625 x 8 = 5 m", unread="8 - x = 5 m ¦ -x = 5 m")


def test_a_key_that_knows_no_origin_refuses_one():
    check(NumberKey("5 m"), unread="5 m from B ¦ 5 m from the middle ¦ 5 m (3 m from B)")


def test_the_stretched_face_of_a_beam(key_of):
    check(
        key_of(BEAM, "M_A"),
        "80 kNm (tension at top) ¦ 80 kNm, compression on the bottom ¦ minus 80 kNm"
        " ¦ 80 kNm (hogging, top fibres in tension) ¦ -80 kNm (governs) ¦ -80 kNm (max)",
        "80 kNm (tension on the bottom)",
        "80 kNm (tension inside) ¦ -80 kNm (tension at top) ¦ 80 kNm sagging (tension at top)"
        " ¦ 80 kNm (no tension on top)",
    )


@pytest.mark.parametrize(("way", "outer"), [("", "left"), ("-", "right")])
def test_the_stretched_face_of_a_frame(key_of, way, outer):
    """The corners of a square portal on pins carry qL^2/20, which stretches the outside."""
    right, wrong = "8 kNm (tension outside)", "8 kNm, tension on the inside face"
    check(key_of(PORTAL, "M_1", way), f"{right} ¦ 8 kNm tension on the {outer}", wrong)
    check(key_of(PORTAL, "M_2", way), right, f"{wrong} ¦ 8 kNm tension on the {outer}")
    check(key_of(PORTAL, "M_3", way), f"{right} ¦ 8 kNm (tension on top)", wrong)


def test_a_check_after_a_stress(key_of):
    """qL^2/8 is 10 kN m, so 250 mm is chosen, and 6M/bh^2 is 9.6 MPa."""
    check(
        key_of(JOIST, "sigma"),
        "9.6 MPa (OK) ¦ 9.6 MPa, OK ¦ 9.6 MPa < 10 MPa ¦ 9.6 < 10 MPa OK ¦ 9.6 MPa (safe) ✓"
        r" ¦ 9.6 MPa ≤ σ_allow = 10 MPa ∴ OK ¦ 9.6 MPa (< 10 MPa, OK) ¦ 9.6 MPa \checkmark"
        " ¦ 9.6 MPa (T) ¦ 9.6 MPa (tension at top) ¦ 9.6 MPa, so the joist is adequate",
        "10 MPa > 9.6 MPa ¦ 9.6 kPa is OK ¦ 9.6 MPa (tension on the bottom)",
        "σ < 9.6 MPa ¦ 9.6 MPa < σ ¦ 9 MPa < 9.6 MPa < 10 MPa ¦ 9.6 MPa or 10 MPa OK ¦ OK",
    )


def test_a_check_does_not_swallow_a_direction():
    check(
        NumberKey("6 mm", positive="down"), "6 mm down < L/360 OK", "6 mm up OK", "6 mm < 9 mm up"
    )


def test_a_size_beside_the_given_one(key_of):
    check(
        key_of(JOIST, "h"),
        "100 mm x 250 mm ¦ use 100 × 250 mm ¦ 250 by 100 mm ¦ b x h = 100x250 mm"
        " ¦ 250 mm > 245 mm OK ¦ 250 mm (next 25 mm)",
        "100 x 275 mm",
        "125 x 250 mm ¦ 250 x 275 mm",
    )


def test_words_round_a_letter():
    check(
        ChoiceKey("B", ("A", "B", "C")),
        r"I think B ¦ B ✓ ¦ The answer is B ¦ B is correct ¦ \text{B} ¦ graph B"
        " ¦ B, since M is cubic",
        "A because B is wrong",
        "B or C ¦ not B ¦ B because I guessed, maybe C ¦ B is not correct",
    )


def test_the_spellings_of_a_section():
    key = ChoiceKey("B", ("A", "B"), names=("W12x26", "W14x30"))
    check(key, "W 14 x 30 ¦ use W14x30 ¦ Use a W14 × 30 ¦ W14x30 (OK) ¦ W14x30, OK ¦ use W14X30 ✓")


def test_a_place_in_words_is_read_or_is_to_be_left_out():
    key = NumberKey("12.4 kN*m")
    check(key, "12.4 kNm at the foot of the column ¦ 12.4 kNm over the middle support")
    refused = NumberKey("26.5 kN", positive="up").judge("26.5 kN upwards (left end)")
    assert "Leave the remark out" in refused.message
