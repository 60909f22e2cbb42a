"""Marks for redundants as symbols, formulas in results, limits, chosen sizes and own options."""

import re
from fractions import Fraction

import pytest
import yaml

import grader
from grader.answers.choice_key import ChoiceKey
from grader.answers.rules import Rules
from grader.bank.derived.variants import draw_variant, plain_variant
from grader.bank.files.library import Library
from grader.course.policy import PartPolicy, Policy, ProblemPolicy
from grader.course.release import READING_VERSION
from grader.marking.marks import Marker
from grader.marking.other_keys import OtherKeys

LIBRARY = Library()
STEEL = {"E": "200 GPa", "I": "100e6 mm^4"}
SPANS = {"q": "12 kN/m", "P": "40 kN", "a": "5 m", "b": "4 m", **STEEL}
TIMBER = {"q": "5 kN/m", "L": "4 m", "b": "100 mm", "E": "10 GPa", "sigma_a": "10 MPa"}
SECTION = {"q": "8 kN/m", "P": "32 kN", "L": "6 m", "E": "200 GPa", "sigma_a": "150 MPa"}


def marked(problem, values, rules=None, **typed):
    variant = plain_variant(LIBRARY.problem(problem), values, "si")
    policy = Policy({problem: ProblemPolicy(Fraction(10), PartPolicy(rules or Rules()))})
    marks = Marker(policy, OtherKeys({})).problem(problem, variant, typed)
    return {mark.part: mark.diagnosis or mark.verdict for mark in marks if mark.part in typed}


def changed(room, problem, **keys):
    content = yaml.safe_load(LIBRARY.path(problem).read_bytes()) | keys
    return room.write_problem("mine", {key: own for key, own in content.items() if own is not None})


def test_a_redundant_follows_from_displacements_with_a_slip():
    # EI is 20,000 kN m^2. With the load's 62.5 taken as 125, M_B is -(125 + 40)/3.
    left, right = "(62.5 + 5M_B/3)/EI", "-(40 + 4M_B/3)/EI"
    typed = {"theta_BA": left, "theta_BC": right, "M_B": "-34.2 kN*m"}
    assert set(marked("continuous-support-moment", SPANS, **typed).values()) == {"correct"}
    typed |= {"theta_BA": left.replace("62.5", "125"), "M_B": "-55 kN*m", "R_A": "19 kN"}
    found = marked("continuous-support-moment", SPANS, **typed)
    assert [*found.values()] == ["incorrect", "correct", "follow-through", "follow-through"]
    assert marked("continuous-support-moment", SPANS, **typed | {"M_B": "-50 kN*m"})["M_B"] != (
        "follow-through"
    )


def test_a_redundant_follows_in_symbols():
    typed = {
        "theta_BA": "qa^3/24EI - M_B a/3EI",
        "theta_BC": "-Pb^2/16EI - M_B b/3EI",
        "M_B": "(2qa^3 + 3Pb^2)/(16(a - b))",
    }
    found = marked("continuous-support-moment", {}, **typed)
    assert [*found.values()] == ["later-sign", "correct", "follow-through"]


def test_a_function_follows_from_a_reaction_and_has_its_own_diagnoses():
    values = {"q": "10 kN/m", "L": "6 m", "a": "2 m", **STEEL}
    assert marked("propped-curve-in-numbers", values, M_AB="-35 + 32.5x - 5x^2") == {
        "M_AB": "correct"
    }
    found = marked("propped-curve-in-numbers", values, R_B="40 kN", M_AB="40(6 - x) - 5(8 - x)^2")
    assert found["M_AB"] == "follow-through"
    for typed, code in (
        ("26.7x - 5x^2", "fixed-as-pinned"),
        ("35 - 32.5x + 5x^2", "sign"),
        ("-35000 + 32500x - 5000x^2", "unit-factor"),
    ):
        assert marked("propped-curve-in-numbers", values, M_AB=typed) == {"M_AB": code}


def test_a_kink_follows_from_its_slopes_and_keeps_its_sense_in_a_mirror():
    values = {"q": "16 kN/m", "a": "3 m", "b": "3 m", **STEEL}
    # The hinge passes 9 kN, so the slopes are -(72 - 40.5)/EI and 40.5/EI.
    assert marked("fixed-hinge-kink", values, phi="0.0036 ccw") == {"phi": "correct"}
    found = marked("fixed-hinge-kink", values, theta_CA="-0.003", phi="0.005025")
    assert found["phi"] == "follow-through"
    for seed in range(4):
        parts = draw_variant(LIBRARY.problem("fixed-hinge-kink"), seed).parts
        near, far, kink = (part.key.value().value for part in parts[2:])
        assert kink == pytest.approx(far - near)


def test_a_formula_of_mixed_results_means_the_same_in_a_mirror(room):
    part = {"quantity": "C.v + a*C.slope.A", "positive": "up", "ask": "The tangent's height"}
    sizes = {"q": "16 kN/m", "a": "3 m", "b": "3 m", **STEEL}
    path = changed(room, "fixed-hinge-kink", parts={"y": part}, parameters=sizes)
    variants = [grader.show(path, seed=seed) for seed in range(6)]
    assert len({str(variant.structure) for variant in variants}) == 2
    assert {variant.parts[0].key.reference for variant in variants} == {"-8.775 mm"}


def test_limits_and_their_mistakes():
    values = {"P": "32 kN", "L": "4 m", "a": "2 m", "k": "937.5 kN/m", **STEEL}
    for typed, code in (("10 kN", "correct"), ("5 kN", "no-limit"), ("0", "other-limit")):
        assert marked("spring-soft-and-stiff", values, R_stiff=typed) == {"R_stiff": code}


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("260 mm", "correct"),
        ("0.26 m", "correct"),
        ("10.24 in", "correct"),
        ("245 mm", "not-rounded"),
        ("240 mm", "rounded-down"),
        ("280 mm", "oversized"),
        ("258 mm", "incorrect"),
    ],
)
def test_a_rounded_size_has_no_tolerance_to_hide_in(typed, code):
    # M is 10 kN m, so the depth must be sqrt(6M/(b sigma)) = 244.9 mm.
    rules = Rules(Fraction(1, 10), ("30 mm",), significant_figures=3)
    assert marked("continuous-timber-depth", TIMBER, rules, h=typed) == {"h": code}


def test_later_parts_use_the_size_that_the_student_chose():
    assert marked("continuous-timber-depth", TIMBER, sigma="8.88 MPa") == {"sigma": "correct"}
    found = marked("continuous-timber-depth", TIMBER, h_min="291 mm", h="300 mm", delta_D="2.96 mm")
    assert (found["h"], found["delta_D"]) == ("follow-through", "follow-through")


def test_rounded_sizes_keep_clear_of_their_steps():
    for seed in range(12):
        variant = draw_variant(LIBRARY.problem("continuous-timber-depth"), seed)
        exact, chosen = (variant.part(name).key.value().value for name in ("h_min", "h"))
        assert chosen % Fraction(1, 50) == 0
        assert chosen / 100 <= chosen - exact <= Fraction(1, 50) - chosen / 100


def test_the_lightest_section_is_chosen_among_rows_on_the_sheet():
    # M is 72 kN m, so S must be 480e3 mm^3. S310×47.3 and W250×44.8 would do, but are heavier.
    problem = "propped-lightest-section"
    variant = plain_variant(LIBRARY.problem(problem), SECTION, "si")
    part = variant.part("section")
    assert part.right_option.text.startswith("W310×38.7: $I = ")
    assert "W310" not in variant.statement and "I" not in variant.values
    assert marked(problem, SECTION, section="w310 x 38.7", sigma="131.6 MPa") == {
        "section": "correct",
        "sigma": "correct",
    }
    assert marked(problem, SECTION, M_A="80 kN*m", sigma="146.3 MPa")["sigma"] == "follow-through"
    for option in (own for own in part.options if own is not part.right_option):
        modulus = float(re.search(r"S = ([\d.]+) \\times 10\^\{3", option.text)[1])
        found = marked(problem, SECTION, section=option.letter, sigma=f"{72000 / modulus:.4} MPa")
        assert found["section"] == ("oversized" if modulus > 480 else "limit-broken")
        assert found["sigma"] == "follow-through" or abs(modulus - 547) < 6


def test_own_options_are_shuffled_and_keep_their_feedback(room):
    options = [
        {"text": "The {{ left }} end <i>", "right": True},
        {"text": "The roller, at {{ L }}", "feedback": "A roller {0} holds no moment."},
        "Midspan",
    ]
    parts = {"R_B": "B.Fy", "where": {"ask": "Where is the moment largest?", "options": options}}
    changed(room, "propped-uniform", parts=parts, require=None)
    room.set(["mine"]).enrol(8).generate(solutions="none")
    key = [row for row in room.key() if row.part == "where"]
    assert len({row.answer for row in key}) == 3
    assert {row["verdict"] for row in room.grade(room.key()).values()} == {"correct"}
    pages = [path.read_text("utf-8") for path in (room.release / "students").glob("*.html")]
    assert {re.search(r"The (\w+) end &lt;i&gt;", page)[1] for page in pages} == {"left", "right"}
    told = []
    for letter in "ABC":
        room.grade([("s000", "mine", "where", letter)])
        told.append("A roller {0} holds no moment." in room.feedback("s000"))
    assert sum(told) == 1


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("B", "correct"),
        ("a hinge at C", "correct"),
        ("(b) A hinge at C.", "correct"),
        ("A roller", "incorrect"),
        ("A) A hinge at C", "invalid"),
        ("a hinge", "invalid"),
    ],
)
def test_an_option_may_be_given_in_its_words(typed, verdict):
    key = ChoiceKey("B", ("A", "B"), names=("A roller", "A hinge at C"))
    assert key.judge(typed).verdict == verdict


def test_a_release_from_before_keeps_its_parts(room):
    changed(room, "propped-uniform", parts={"R_B": "B.Fy", "v": "A-B.v"}, require=None)
    room.set(["mine"]).enrol(1).generate(solutions="none")
    assert [row.part for row in room.key()] == ["R_B", "v"]
    assert {row["verdict"] for row in room.grade(room.key()).values()} == {"correct"}
    exported = grader.export(room.release, "moodle", room.folder / "quiz.xml", variants=1)
    assert "Formulas: in mine, multiple choice stands in for v." in exported.limits
    stored = room.release / "instructor" / "release.jsonl"
    version = f',"reading_version":{READING_VERSION}'
    stored.write_text(stored.read_text("utf-8").replace(version, ""), "utf-8")
    room.enrol(2).generate()
    assert [row.part for row in room.key() if row.student == "s001"] == ["R_B"]


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ({"quantity": "B.slope", "in_terms_of": {"X": "B.moment"}}, "puts a hinge at B"),
        ({"quantity": "M.max", "in_terms_of": ["R"]}, "no sum of a term"),
        ({"quantity": "A.slope", "in_terms_of": ["M_Z"]}, "not another part's id"),
        ({"quantity": "A.slope", "in_terms_of": {"P": "B.Fy"}}, "cannot name this redundant"),
        ({"quantity": "A.slope", "in_terms_of": {"X": "A.Fy", "Y": "C.Fy"}}, "names 2 force"),
        ({"quantity": "D.v", "limit": {"I": 0}}, "has no limit"),
        ({"quantity": "D.v", "limit": {"I": 2}}, "to 0 or to infinity"),
        ({"quantity": "A.slope - C.slope", "ask": "The turn"}, "Say under 'positive'"),
        ({"quantity": "A.Fy + D.v", "ask": "The sum"}, "adds force to length"),
        ({"ask": "Which?", "options": ["One", "Two"]}, "exactly one option"),
        ({"ask": "Which?", "options": ["The left", "Two"]}, "wrong in a mirrored variant"),
    ],
)
def test_a_part_that_cannot_be_asked_is_refused(room, part, message):
    path = changed(room, "continuous-support-moment", parts={"R": "B.Fy", "y": part})
    with pytest.raises(grader.InputError, match=rf"line \d+: .*{message}"):
        grader.show(path)
