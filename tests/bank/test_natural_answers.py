"""Sizes, sections, limits and an author's options, in the words that people use for them."""

import pytest

import grader
from grader.answers.choice_key import ChoiceKey
from grader.answers.formula_key import FormulaKey
from grader.answers.kinds import noted_key
from grader.answers.number_key import NumberKey
from grader.answers.size_key import SizeKey
from tests.structures import TEXTBOOK

SECTION = ChoiceKey("B", tuple("ABC"), names=("W250×32.7", "W360×44", "S310×47.3"))
DEGREE = ChoiceKey("A", tuple("ABC"), names=("1", "2", "0"))
CONDITION = ChoiceKey("B", tuple("ABC"), names=("M_A = 0", "v_B = 0", "None"))
SIZE = SizeKey("275 mm", "1.37 mm")
LEAST = NumberKey("268.3 mm", is_least=True)
UP, LEFT = NumberKey("18 kN", positive="up"), NumberKey("18 kN", positive="left")
RELEASED = FormulaKey("q*L^2/2 - R_B*L", ("R_B", "q", "L"), redundants=("R_B",))

CASES = [
    (SECTION, "correct", "W 360 by 44|W360-44|360x44|Use W360x44|section = W360x44.0 beam"),
    (SECTION, "correct", "W360x44 (B)|B (W360x44)|B - W360x44|Option B: W360\\times44"),
    (SECTION, "incorrect", "use W250x32,7|310x47.3"),
    (SECTION, "invalid", "W250x32.7 = B|A = W360x44|S360x44|W360x440|not W360x44|W360x44 or A"),
    (DEGREE, "correct", "1|degree = 1|A (1)"),
    (DEGREE, "incorrect", "2"),
    (DEGREE, "invalid", "2 = A|2 = 1"),
    (CONDITION, "correct", "vB = 0|v_{B}=0"),
    (CONDITION, "invalid", "v_A = 0"),
    (SIZE, "correct", "h = 268.3 → 275 mm|268 mm, use 275 mm|h ≥ 268 mm so h = 275 mm|10.8 in"),
    (SIZE, "correct", "say 275 mm|275 mm (rounded up from 268 mm)|11 x 25 mm = 275 mm"),
    (SIZE, "incorrect", "274 mm|276 mm|275 mm, use 300 mm"),
    (SIZE, "invalid", "100 x 275 mm|300 mm or use 275 mm"),
    (LEAST, "correct", "h ≥ 268 mm|>= 268 mm|at least 268 mm"),
    (LEAST, "invalid", "h ≤ 268 mm"),
    (UP, "correct", "R_B → 18 kN|18 kN as k → ∞|18 kN (k = ∞)|as k -> 0, R_B tends to 18 kN"),
    (UP, "invalid", "R ≥ 18 kN|18 kN where L = 6 m|5 kN where P = 18 kN"),
    (LEFT, "invalid", "H → 18 kN"),
    (RELEASED, "correct", "qL^2/2 - R_B L = 0"),
    (RELEASED, "invalid", "qL^2/2 - R_B L or 0"),
]


@pytest.mark.parametrize(("key", "verdict", "texts"), CASES)
def test_verdicts_and_that_a_preview_reads_alike(key, verdict, texts):
    note = {name: value for name, value in key.note().items() if value}
    previewer = noted_key({"kind": key.kind, **note})
    for text in texts.split("|"):
        assert key.judge(text).verdict == verdict, text
        assert (previewer.judge(text).verdict == "invalid") == (verdict == "invalid"), text


def problem(room, parts, statement="A beam.", **more):
    givens = {"L": "4 m", "E": "200 GPa", "I": "100e6 mm^4", "q": "12 kN/m", **more}
    content = {"title": "A beam", "statement": statement, "parameters": givens, "parts": parts}
    structure = TEXTBOOK["propped-uniform"]["structure"]
    return room.write_problem("mine", content | {"structure": structure})


def test_an_option_about_the_others_keeps_its_place(room):
    options = ["One", {"text": "Two", "right": True}, "Three", "None of the above"]
    points = ["A", {"text": "B", "right": True}, "Midspan"]
    parts = {"n": {"ask": "Which?", "options": options}, "at": {"ask": "Where?", "options": points}}
    path = problem(room, parts)
    drawn = [grader.show(path, seed=seed).parts for seed in range(6)]
    assert {first.key.names[-1] for first, _ in drawn} == {"None of the above"}
    assert len({first.key.reference for first, _ in drawn}) > 1
    assert {second.key.reference for _, second in drawn} == {"B"}


def test_an_option_that_is_the_letter_of_another_is_refused(room):
    parts = {"at": {"ask": "Where?", "options": ["B", {"text": "$A$", "right": True}]}}
    with pytest.raises(grader.InputError, match="Point B"):
        grader.show(problem(room, parts))


def test_a_percentage_is_read_with_or_without_its_sign(room):
    share = {"quantity": "B.Fy/(q*L)", "ask": "The percentage on the prop", "unit": "percent"}
    key = grader.show(problem(room, {"share": share})).parts[0].key
    assert [key.judge(text).verdict for text in ("37.5", "37.5%")] == ["correct"] * 2
    assert key.judge("0.375").verdict == "incorrect"
    with pytest.raises(grader.InputError, match="unit: percent"):
        grader.show(problem(room, {"share": {"quantity": "100*B.Fy/(q*L)", "ask": share["ask"]}}))


def test_a_section_modulus_needs_no_unit_and_a_worded_subscript_counts_as_stated(room):
    parts = {"S_req": {"quantity": "M.largest/sigma_allow", "ask": "The modulus needed"}}
    path = problem(room, parts, "The limit is {{ sigma_allow }}.", sigma_allow="160 MPa")
    assert grader.show(path).parts[0].key.reference == "150000 mm^3"
    assert not grader.verify([path], seeds=1)[0].faults


@pytest.mark.parametrize(
    ("hint", "is_giveaway"), [("Try a W 360 x 44.", True), ("A W250x32.7 is too weak.", False)]
)
def test_a_hint_may_not_name_the_lightest_section(room, hint, is_giveaway):
    # By hand, S must be 16 * 7^2 / 8 / 165 = 594e3 mm^3, which a W360x44 is the first to have.
    content = {
        "parameters": {"shape": {"table": "steel-beam", "gives": {"I": "I", "S": "S"}}},
        "design": {"shape": {"lightest_such_that": ["stress.largest <= s"]}},
        "parts": {"section": {"quantity": "shape", "ask": "The lightest section"}},
    }
    faults = hint_faults(room, content, {"S": "S"}, hint)
    assert any("answer to section" in fault for fault in faults) == is_giveaway


def test_a_hint_may_name_the_size_that_is_asked_for(room):
    content = {
        "parameters": {"h": "100 to 200 mm", "I": "100e6 mm^4"},
        "design": {"h": {"least_such_that": ["stress.largest <= s"]}},
        "parts": {"h": {"quantity": "h", "ask": "The least side"}},
    }
    section = {"shape": "rectangle", "b": "h", "h": "h"}
    assert not hint_faults(room, content, section, "Find $h$ last.")


def hint_faults(room, content, section, hint):
    beam = {"through": ["A", "B"], "EI": "E*I", "section": section}
    content["structure"] = TEXTBOOK["propped-uniform"]["structure"] | {"beams": [beam]}
    content["parameters"] |= {"q": "16 kN/m", "L": "7 m", "E": "200 GPa", "s": "165 MPa"}
    content |= {"title": "A beam", "statement": "A beam.", "hints": {"degree": hint}}
    path = room.write_problem("mine", content | {"forms": ["numeric"]})
    return grader.verify([path], seeds=1)[0].faults
