"""A prompt's own words for a sense are read after a value. The values are from frame tables."""

import re

import pytest

import grader
from grader.answers.base import CORRECT, INCORRECT
from tests.answers.test_decorated_answers import check

# On pins, H = wL/20 and each knee has wL^2/20, with the outside in tension.
PORTAL = """
title: Portal on pins
structure:
  points: {A: [0, 0], F: [0, L/2], B: [0, L], C: [%(way)sL, L], D: [%(way)sL, 0]}
  beams: [{through: [A, F, B], EI: E*I}, {through: [B, C], EI: E*I}, {through: [C, D], EI: E*I}]
  supports: {A: pin, D: pin}
  loads: [{type: distributed, from: B, to: C, down: w_0}]
parameters: {L: 4 m, w_0: 10 kN/m, E: 200(10^3) MPa, I: 1e8 mm^4}
statement: Find these. $EI$ is constant.
parts:
  M_B: B.moment
  M_C: C.moment
  M_CD: C.moment.D
  M_AB: {quantity: B.moment.F, positive: cw}
  M_pos: B-C.M.max
  M_x: C-D.M
  V_C: C.shear.D
  N_C: C.axial.D
  v_x: C-D.v
  u_F: F.u
  A_x: A.Fx
  A_y: A.Fy
  t_A: A.slope
"""
COLUMN = """
title: Column
structure:
  points: {A: [0, 0], B: [0, L]}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed}
  loads: [{type: moment, at: B, ccw: M_0}]
parameters: {L: 4 m, M_0: 10 kN*m, E: 200 GPa, I: 1e8 mm^4}
statement: Find these.
parts: {M_A: A.moment, t_B: B.slope, M_x: A-B.M}
"""
OPPOSITE = {"left": "right", "upper": "lower", "upward": "downward", "sagging": "hogging"}
OPPOSITE |= {"tension": "compression", "clockwise": "counterclockwise"}
OPPOSITE |= {other: own for own, other in OPPOSITE.items()}


@pytest.mark.parametrize(("way", "outer", "inner"), [("", "left", "right"), ("-", "right", "left")])
def test_a_corner_has_the_faces_of_the_member_in_its_prompt(key_of, way, outer, inner):
    check(
        key_of(PORTAL, "M_B", way),
        f"8 kNm tension on the {outer} ¦ 8 kNm (tension on the {outer} face of AB)"
        f" ¦ 8 kNm stretches the {outer} face ¦ 8 kNm compresses the {inner} side of column BA",
        f"8 kNm tension on the {inner} ¦ 8 kNm, stretching the {inner} face of AB",
        f"8 kNm tension on top ¦ 8 kNm hogging ¦ 8 kNm stretches the {outer} face of CD"
        f" ¦ -8 kNm stretches the {outer} face",
    )
    check(
        key_of(PORTAL, "M_C", way),
        "8 kNm tension on top ¦ 8 kNm (tension on the upper face) ¦ 8 kNm hogging",
        "8 kNm sagging ¦ 8 kNm stretches the lower face of BC",
        f"8 kNm tension on the {inner}",
    )


@pytest.mark.parametrize("form", ["numeric", "symbolic"])
@pytest.mark.parametrize(("text", "way"), [(PORTAL, ""), (PORTAL, "-"), (COLUMN, "")])
def test_every_prompts_words_and_their_opposite(tmp_path, text, way, form):
    path = tmp_path / "own.yaml"
    path.write_text(text % {"way": way}, "utf-8")
    for part in grader.show(path, form=form).parts:
        found = re.search(r"positive ([^.]+)\.", part.prompt.replace("$", ""))
        if not found:
            assert (part.id, way) == ("M_pos", "-") or "convention" in part.prompt
            continue
        words, value = found[1], part.key.reference
        opposite = re.sub(r"\w+", lambda word: OPPOSITE.get(word[0], word[0]), words)
        assert part.key.judge(f"{value} (positive {words})").verdict == CORRECT, part.prompt
        if value.startswith("-"):
            is_number = part.key.kind == "number"
            value, words, opposite = value[1:] if is_number else f"(0 - ({value}))", opposite, words
        for layout in ("{} {}", "{} ({})", "{}, {}"):
            for own, verdict in ((words, CORRECT), (opposite, INCORRECT)):
                for said in {own, own.removeprefix("when it ")}:
                    typed = layout.format(value, said)
                    assert part.key.judge(typed).verdict == verdict, typed


def test_the_only_load_needs_no_subscript(key_of):
    check(key_of(PORTAL, "A_y", form="symbolic"), "wL/2 ¦ qL/2 ¦ w0L/2", "wL/3")
    check(key_of(COLUMN, "t_B", form="symbolic"), "ML/EI ¦ M0L/EI", "ML/(2EI)")
    check(key_of(COLUMN, "M_A", form="symbolic"), "M ¦ M = M_0 ¦ M_0 = M", "M = M_0/2 ¦ -M")
    check(key_of(COLUMN, "M_x", form="symbolic"), "M_0", unread="M")


@pytest.mark.parametrize("remark", ["(negative)", "negative", "(-ve)", "(minus)"])
def test_a_sign_in_words_is_not_just_left_out(key_of, remark):
    for form, value in (("numeric", "8 kNm"), ("symbolic", "wL^2/20")):
        assert "minus sign" in key_of(PORTAL, "M_B", form=form).judge(f"{value} {remark}").message


def test_the_sheet_names_whole_members_and_repeats_nothing(tmp_path):
    path = tmp_path / "own.yaml"
    path.write_text(PORTAL % {"way": ""}, "utf-8")
    variant = grader.show(path)
    assert "member $BA$ at its end $B$" in next(p.prompt for p in variant.parts if p.id == "M_AB")
    assert "same flexural rigidity" not in variant.statement
