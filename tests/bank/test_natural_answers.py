"""Sizes, sections, limits and an author's options, in the words that people use for them."""

import pytest

import grader
from grader.answers.choice_key import ChoiceKey
from grader.answers.formula_key import FormulaKey
from grader.answers.function_key import FunctionKey
from grader.answers.kinds import noted_key
from grader.answers.number_key import NumberKey
from grader.answers.size_key import SizeKey
from grader.bank.files.library import Library
from tests.structures import TEXTBOOK

SECTION = ChoiceKey("B", tuple("ABC"), names=("W250×32.7", "W360×44", "S310×47.3"))
DEGREE = ChoiceKey("A", tuple("ABC"), names=("1", "2", "0"))
CONDITION = ChoiceKey("B", tuple("ABC"), names=("M_A = 0", "v_B = 0", "None"))
SIZE = SizeKey("275 mm", "1.37 mm")
LEAST = NumberKey("268.3 mm", is_least=True)
UP, LEFT = NumberKey("18 kN", positive="up"), NumberKey("18 kN", positive="left")
RELEASED = FormulaKey("q*L^2/2 - R_B*L", ("R_B", "q", "L"), redundants=("R_B",))
MOMENT = FunctionKey(
    "20*x - x^2 - 64", ("kip", "ft", "degF"), "kip*ft", (("L", "16 ft"),), interval=("0", "L")
)

CASES = [
    (SECTION, "correct", "W 360 by 44|W360-44|360x44|Use W360x44|section = W360x44.0 beam"),
    (SECTION, "correct", "W360x44 (B)|B (W360x44)|B - W360x44|Option B: W360\\times44"),
    (SECTION, "incorrect", "use W250x32,7|310x47.3"),
    (SECTION, "invalid", "W250x32.7 = B|A = W360x44|S360x44|W360x440|not W360x44|W360x44 or A"),
    (SECTION, "correct", "W360x44, S = 688e3 mm^3|B: W360x44 since S = 688 > 594|I think B"),
    (SECTION, "invalid", "B because it is light, or maybe A|A since, no wait, B"),
    (DEGREE, "correct", "1 redundant|A, because there are 4 reactions"),
    (SIZE, "correct", "Ø275 mm|268 mm rounded up to 275 mm|use a 275 mm deep beam"),
    (LEAST, "correct", "268 mm min|⌀268 mm|d^3 = 19.3e6 mm^3, d = 268 mm"),
    (UP, "correct", "lim k->inf R = 18 kN|approaches 18 kN|18 kN when k = 0|k=0: 18 kN"),
    (UP, "invalid", "18 kN when k = 0.5"),
    (MOMENT, "correct", "20x - x^2 - 64 (0' < x < 16')|20x - 64'k - x^2|(20k)x - x^2 - 64"),
    (MOMENT, "correct", "20x - 64 - x^2 kip/ft|M + 64 - 20x + x^2 = 0, so M = 20x - x^2 - 64"),
    (MOMENT, "invalid", "20x - x^2 - 64 kip|20x - 64 - x^2 kip|(20x - x^2 - 64) ft"),
    (MOMENT, "invalid", "M + 64 - 20x + x^2 = 0|x^2 + M = 20x - 64|20x - 5'4\"(12) - x^2"),
    (MOMENT, "invalid", "20x - x^2 - 64 (0 ft < x < 8 ft)"),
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


def test_the_section_that_is_to_be_found_cannot_be_printed(room):
    text = Library().path("propped-lightest-section").read_text("utf-8")
    in_statement = text.replace("A steel beam", "A {{ shape }} beam")
    for content in (in_statement, text + "hints: {degree: 'Try {{ shape }}.'}\n"):
        with pytest.raises(grader.InputError, match="the student is to find"):
            grader.show(room.write_problem("mine", content))


def test_a_name_within_an_answer_does_not_start_another_part(room):
    parts = {
        "R_B": {"quantity": "B.Fy"},
        "R_soft": {"quantity": "A.Fy"},
        "M_A": {"quantity": "A.M", "in_terms_of": ["R_B"]},
        "V": "A-B.V",
        "y": "A-B.v",
    }
    problem(room, parts)
    room.set(["mine"]).enrol(["s1"]).generate()
    # By hand, with q = 12 kN/m and L = 4 m.
    curve, form = "5x^3 - 12x^2 - 0.5x^4", room.folder / "s1.txt"
    for lines in (
        f"R_soft = as k → ∞, R_B = 30 kN\nM_A = 96 - 4 R_B = 0\ny = EI v(x) = {curve}",
        f"R_soft = R_B = 30 kN\nM_A = qL^2/2 - L R_B = 96 - 4 R_B\ny = v(x) = ({curve})/EI",
    ):
        form.write_text(f"Student ID: s1\n[mine]\nR_B = 18 kN\nV = 30 - 12x\n{lines}\n", "utf-8")
        marks = grader.grade(room.release, form).students[0].marks
        assert [mark.verdict for mark in marks] == ["correct"] * 5, lines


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
