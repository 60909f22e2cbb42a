"""Words that give a sense are used or refused. The values are from beam tables and statics."""

import pytest

from grader.answers.choice_key import ChoiceKey
from grader.answers.number_key import NumberKey
from tests.answers.test_decorated_answers import check

BEAM = """
title: Propped cantilever
structure:
  points: {A: 0, B: %(way)sL}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters: {L: 8 m, q: 10 kN/m, E: 200 GPa, I: 1e8 mm^4, F: 60 kN}
statement: Find these.
parts:
  R_B: B.Fy
  M_A: A.M
  M_AB: {quantity: A.moment, positive: cw}
  M_max: M.largest
  V_max: V.largest
  t_max: slope.largest
  d_max: v.largest
  d: {quantity: B.v, released: [B.Fy]}
  x_0: inflection.1
  q_1: {quantity: q, such_that: B.Fy = F, ask: The load at which the prop carries F}
"""
BAR = """
title: Heated bar
structure:
  points: {A: 0, B: %(way)sL}
  beams: [{through: [A, B], EI: E*A*L^2, EA: E*A}]
  supports: {A: fixed}
  loads: [{type: temperature, from: A, to: B, alpha: alpha, change: SIGNT}]
parameters: {L: 2 m, E: 200 GPa, A: 100 mm^2, alpha: 1e-5 /degC, T: 50 degC, c: 0.6 mm}
statement: Find these.
parts:
  u: B.u
  T_1: {quantity: T, such_that: B.u = SIGN%(way)sc, ask: The change that moves B by c}
"""
HUNG = """
title: Hung beam
structure:
  points: {A: 0, B: L, C: [L, L]}
  beams: [{through: [A, B], EI: E*I}]
  links: {rod: {type: rod, ends: [B, C], EA: E*S}}
  supports: {A: pin, C: pin}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters: {L: 4 m, q: 10 kN/m, E: 200 GPa, I: 1e8 mm^4, S: 100 mm^2}
statement: Find these.
parts:
  T: rod.N
  T_2: {quantity: rod.N, ask: The force in the two rods together}
  delta: {quantity: B.v, positive: down}
"""
PORTAL = """
title: Portal on pins
structure:
  points: {A: [0, 0], B: [0, L], C: [%(way)sL, L], D: [%(way)sL, 0]}
  beams: [{through: [A, B], EI: E*I}, {through: [B, C], EI: E*I}, {through: [D, C], EI: E*I}]
  supports: {A: pin, D: pin}
  loads: [{type: distributed, from: B, to: C, down: q}]
parameters: {L: 4 m, q: 10 kN/m, E: 200 GPa, I: 1e8 mm^4}
statement: Find these.
parts: {H_A: A.Fx, H_D: D.Fx, M_max: M.largest, N_max: N.largest}
"""
both_ways = pytest.mark.parametrize("way", ["", "-"])


@pytest.mark.parametrize(("sign", "way"), [("", ""), ("-", "-")])
def test_a_change_of_temperature(key_of, sign, way):
    """alpha T L is 0.6 mm at 30 degrees."""
    text = BAR.replace("SIGN%(way)sc", "c").replace("SIGN", sign)
    warm = (
        "30 °C (increase) ¦ 30 °C rise ¦ a rise of 30 °C ¦ 54 °F hotter ¦ temperature rise = 30 °C"
        " ¦ 30 °C increase in temperature (from compatibility) ¦ 30 °C, by heating"
    )
    cold = (
        "30 °C (decrease) ¦ 30 °C drop ¦ T = a fall of 30 °C ¦ 54 °F colder ¦ decrease: 30 °C"
        " ¦ required temperature drop = 30 °C ¦ 30 °C (cooling) ¦ 30 °C (Decrease)."
    )
    right, wrong = (cold, warm) if sign else (warm, cold)
    unread = (
        "-30 °C (decrease) ¦ -30 °C rise ¦ 30 °C (it must be cooled) ¦ 30 °C (due to a small drop)"
        " ¦ 30 °C longer ¦ 30 °C rise (drop) ¦ 30 °C (not a drop)"
    )
    check(key_of(text, "T_1", way), f"30 °C ¦ {right}", wrong, unread)
    right, wrong = ("drop", "rise") if sign else ("rise", "drop")
    key = key_of(text, "T_1", way, "symbolic")
    check(key, f"c/(alpha L) ({right})", f"c/(alpha L) {wrong} ¦ {wrong} = c/(alpha L)")


def test_a_key_that_knows_no_sense_refuses_the_word():
    check(NumberKey("37.2 degF"), unread="37.2 °F (decrease) ¦ 37.2 °F rise ¦ drop = 37.2 °F")
    check(
        NumberKey("67.2 kN", positive="up"),
        "67.2 kN (+y) ¦ 67.2 kN (due to the temperature drop) ¦ 67.2 kN (from the longer span)",
        unread="67.2 kN upward on the support ¦ 67.2 kN each ¦ 67.2 kN (uplift) ¦ 67.2 kN (drop)"
        " ¦ 67.2 kN (in the direction of the load) ¦ 67.2 kN (pushing) ¦ 67.2 kN (compressed)",
    )


@both_ways
def test_a_change_of_length(key_of, way):
    check(
        key_of(BAR.replace("SIGN", ""), "u", way),
        "1 mm longer ¦ 1 mm (elongation) ¦ extension = 1 mm ¦ 0.0394 in longer ¦ 1 mm outward"
        f" ¦ 1 mm (increase in length) ¦ 1 mm ({way or '+'}x)",
        "1 mm shorter ¦ 1 mm (contraction) ¦ shortening = 1 mm ¦ 1 mm inwards",
        "-1 mm shorter ¦ 1 mm (drop) ¦ 1 mm (hotter) ¦ 1 mm (moves left) ¦ 1 mm (+y)",
    )


@both_ways
def test_a_reaction_on_the_beam_or_on_the_support(key_of, way):
    check(
        key_of(BEAM, "R_B", way),
        "30 kN upward on the beam ¦ 30 kN downward on the support ¦ 30 kN ↓ (acting on the roller)"
        " ¦ 30 kN (+y) ¦ 30 kN in the +y direction ¦ 30 kN in the positive y-direction"
        " ¦ 30 kN up (+y) ¦ 30 kN up at the support ¦ 30 kN up (the beam rests on the roller)",
        "30 kN upward on the support ¦ force on the prop = 30 kN up ¦ 30 kN down on the beam"
        " ¦ 30 kN (-y) ¦ 30 kN up (exerted by the beam)",
        "-30 kN up on the support ¦ -30 kN (-y) ¦ 30 kN (+x) ¦ 30 kN down (+y)"
        " ¦ leftward force = 30 kN",
    )
    key = key_of(BEAM, "R_B", way, "symbolic")
    check(key, "3qL/8 down on the support ¦ 3qL/8 (+y)", "3qL/8 up on the support", "3qL/8 (rise)")


@pytest.mark.parametrize(("way", "turn", "back"), [("", "ccw", "cw"), ("-", "cw", "ccw")])
def test_the_moment_at_a_wall(key_of, way, turn, back):
    for part, body in (("M_A", "wall"), ("M_AB", "joint")):
        check(
            key_of(BEAM, part, way),
            f"80 kNm hogging ¦ 80 kNm {back} on the {body} ¦ 80 kNm (tension at top)"
            " ¦ hogging moment = 80 kNm ¦ 80 kNm hogging on the support",
            f"80 kNm sagging ¦ 80 kNm {turn} on the {body} ¦ sagging moment = 80 kNm",
            "-80 kNm hogging ¦ 80 kNm up",
        )


@pytest.mark.parametrize(("way", "turn", "back"), [("", "ccw", "cw"), ("-", "cw", "ccw")])
def test_a_magnitude_may_have_its_direction(key_of, way, turn, back):
    """The slope at the prop is qL^3/48EI, and the largest deflection qL^4/185EI."""
    check(key_of(BEAM, "M_max", way), f"80 kNm hogging ¦ 80 kNm {turn}", "80 kNm sagging")
    check(key_of(BEAM, "V_max", way), "50 kN up ¦ 50 kN ↓", unread="50 kN (T) ¦ -50 kN down")
    check(key_of(BEAM, "t_max", way), f"0.005333 rad {turn}", f"0.005333 rad {back}")
    check(key_of(BEAM, "d_max", way), "11.1 mm down ¦ 11.1 mm (drop)", "11.1 mm (+y) ¦ 11.1 mm up")
    check(key_of(BEAM, "d_max", way), unread="11.1 mm left ¦ 11.1 mm (closes)")
    check(key_of(PORTAL, "M_max", way), "12 kNm sagging ¦ 12 kNm (tension inside)", "12 kNm hog")
    check(key_of(PORTAL, "N_max", way), "20 kN (C) ¦ 20 kN (pushing)", "20 kN (T)")
    assert "positive" not in key_of(BEAM, "t_max", way).note()["senses"]


@both_ways
def test_a_thrust(key_of, way):
    for part in ("H_A", "H_D"):
        check(
            key_of(PORTAL, part, way),
            "2 kN inward ¦ 2 kN outward on the support",
            "2 kN (outwards) ¦ 2 kN inward on the support",
        )


def test_a_drop_and_a_load(key_of):
    check(
        key_of(BEAM, "d"),
        "256 mm (drop) ¦ sinks by 256 mm ¦ drop = 256 mm ¦ rise = -256 mm ¦ 256 mm (-y)",
        "256 mm (rise) ¦ 256 mm higher",
        "-256 mm (drop) ¦ drop = -256 mm ¦ 256 mm longer ¦ elongation = 256 mm",
    )
    check(key_of(BEAM, "q_1"), "20 kN/m down", "20 kN/m up", "20 kN/m left")
    # Where the question counts down, so may the student's y.
    check(key_of(HUNG, "delta"), "4 mm down ¦ 4 mm lower", unread="4 mm (+y) ¦ 4 mm (-y)")


def test_the_force_in_one_rod(key_of):
    check(
        key_of(HUNG, "T"),
        "20 kN each ¦ 20 kN per rod ¦ 20 kN (T) in each rod ¦ 20 kN each (T) ¦ 20 kN (pull)",
        "20 kN (compressed) ¦ 10 kN each",
        "20 kN (longer) ¦ 20 kN per metre each way",
    )
    check(key_of(HUNG, "T_2"), unread="20 kN each ¦ 10 kN per rod")


@pytest.mark.parametrize(("way", "far"), [("", "right"), ("-", "left")])
def test_a_place_towards_a_point(key_of, way, far):
    check(
        key_of(BEAM, "x_0", way),
        f"2 m from A towards B ¦ 6 m from B toward the wall ¦ 2 m (from A to B)"
        f" ¦ 2 m from A (towards B) ¦ 2 m from A to the {far}",
        f"2 m from B towards A ¦ 6 m from B towards the {far}",
        "2 m from A towards A ¦ 2 m from A towards Z",
    )


def test_a_closing_doubt_or_smile():
    check(
        NumberKey("30 kN", positive="up"),
        "30 kN? ¦ 30 kN ?? ¦ 30 kN :) ¦ 30 kN up (?) ¦ R = 30 kN ;-) ¦ 30 kN 🙂 ¦ 30 kN (+y)?",
        "31 kN?",
        "? ¦ R = ? ¦ 30 kN? 40 kN? ¦ 30 kN or 40 kN?",
    )
    check(ChoiceKey("B", ("A", "B")), "B? ¦ B :)", "A?", "A? B?")


def test_bars_give_only_a_size(key_of):
    check(
        key_of(BEAM, "M_AB", ""),
        "|M_AB| = 80 kNm ccw ¦ |M| = 80 kNm (tension on top)",
        "|M_AB| = 80 kNm cw ¦ |M_AB| = 0",
        "|M_AB| = 80 kNm ¦ |M_AB| = -80 kNm ¦ |M| = qL^2/8 = 80 kNm",
    )
    check(key_of(BEAM, "M_max", ""), "|M| = 80 kNm ¦ |M|_max = 80 kNm", "|M| = -80 kNm")
