"""Formulas under a part's own condition, and allowable loads. Keys are from beam tables."""

from fractions import Fraction

import pytest
import yaml

import grader
from grader.answers.rules import Rules
from grader.bank.derived.variants import plain_variant
from grader.bank.files.loader import read_problem
from grader.course.policy import PartPolicy, Policy, ProblemPolicy
from grader.course.release import READING_VERSION
from grader.marking.marks import Marker
from grader.marking.other_keys import OtherKeys

# R_B is P a^2 (3L - a)/(2L^3).
PROPPED = """
title: Propped cantilever
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: EI}]
  supports: {A: fixed, B: roller}
  loads: [{type: force, at: C, down: P}]
define: {b: L - a}
parameters: {L: 4 m, a: 3 m, P: 16 kN, EI: 10000 kN*m^2}
statement: A force {{ P }} acts at $C$.
"""
# M_A is qL^2/8 and R_B is 3qL/8, so the limits allow 22.5 and 26.67 kN/m.
ALLOWABLE = """
title: Allowable load
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: EI}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters: {L: 4 m, q: 5 to 60 kN/m, M_a: 45 kN*m, R_a: 40 kN, EI: 90000 kN*m^2}
statement: A propped beam.
"""
LIMITS = ["B.Fy <= R_a", "M.largest <= M_a"]
GENERAL = "P*a^2*(3L - a)/(2L^3)"
HALF = {"quantity": "A.M", "when": {"a": "L/2"}}


def variant(text, values=None, version=READING_VERSION, **keys):
    written = yaml.safe_dump(yaml.safe_load(text) | keys, sort_keys=False)
    problem = read_problem(written, "mine.yaml", "mine", "own", version)
    return plain_variant(problem, values or {}, problem.systems[0])


def marked(drawn, **typed):
    policy = Policy({"mine": ProblemPolicy(Fraction(10), PartPolicy(Rules()))})
    marks = Marker(policy, OtherKeys({})).problem("mine", drawn, typed)
    return [mark.diagnosis or mark.verdict for mark in marks if mark.part in typed]


@pytest.mark.parametrize(
    ("when", "typed", "verdict"),
    [
        ({"a": "L/2"}, "3PL/16", "correct"),
        ({"a": "L/2"}, "3Pa/8", "correct"),
        ({"a": "L/2"}, "0.375Pb ccw", "correct"),
        ({"a": "L/2"}, "3PL/16 = 3Pa/8", "correct"),
        ({"a": "L/2"}, "P*a*b*(L + b)/(2L^2) = 3PL/16", "correct"),
        ({"a": "L/2"}, "3Pa/16", "incorrect"),
        ({"a": "L/2"}, "3PL/16 = 3Pa/16", "invalid"),
        ({"L": "2*a"}, "3PL/16", "correct"),
        ({"a": "L/2", "P": "2*P"}, "3Pa/4", "correct"),
        ({"a": "L/2", "P": "2*P"}, "3Pa/8", "incorrect"),
    ],
)
def test_a_formula_is_judged_with_the_values_of_its_part(when, typed, verdict):
    key = variant(PROPPED, parts={"M": HALF | {"when": when}}).part("M").key
    assert key.judge(typed).verdict == verdict


def test_an_earlier_release_judges_as_it_did():
    key = variant(PROPPED, version=4, parts={"M": HALF}).part("M").key
    assert key.judge("3Pa/8").verdict == "incorrect"


def test_a_copy_of_the_general_formula_earns_nothing():
    drawn = variant(PROPPED, parts={"R": "B.Fy", "R_2": HALF | {"quantity": "B.Fy"}})
    assert marked(drawn, R=GENERAL, R_2=f"{GENERAL} = 5P/16") == ["correct", "correct"]
    assert marked(drawn, R=GENERAL, R_2="5Pa/(8L)") == ["correct", "correct"]
    assert marked(drawn, R=GENERAL, R_2=GENERAL) == ["correct", "incorrect"]
    assert marked(drawn, R="Pa^3/L^3", R_2="Pa/(4L)")[1] == "follow-through"
    assert marked(drawn, R="Pa^3/L^3", R_2="Pa^3/L^3")[1] == "incorrect"


def test_what_is_sought_may_stand_only_in_the_working():
    part = {"quantity": "q", "such_that": "B.Fy = R_a + M_a/L", "ask": "The load"}
    key = variant(ALLOWABLE, parts={"q_0": part}).part("q_0").key
    assert key.judge("q = 8(R_a + M_a/L)/(3L)").verdict == "correct"
    assert key.judge("q").code == "forbidden-name"


def test_a_part_can_seek_a_size_that_was_designed_in_symbols():
    parts = {
        "q": {"quantity": "q", "ask": "The load"},
        "q_R": {"quantity": "q", "such_that": "B.Fy = R_a", "ask": "The load"},
        "R": "B.Fy",
    }
    drawn = variant(ALLOWABLE, design={"q": {"such_that": "A.M = M_a"}}, parts=parts)
    typed = {"q": "8M_a/L^2", "q_R": "8R_a/(3L)", "R": "3M_a/L"}
    assert marked(drawn, **typed) == ["correct"] * 3


def allowable(**more):
    parts = {"q": {"quantity": "q", "ask": "The load"}, "R": "B.Fy"}
    if more:
        parts = {"q_max": parts["q"] | {"before_rounding": True}} | parts
    design = {"q": {"greatest_such_that": LIMITS, **more}}
    return variant(ALLOWABLE, {"L": "4 m"}, design=design, parts=parts)


def test_the_smallest_allowable_load_governs():
    drawn = allowable()
    assert marked(drawn, q="22.5 kN/m", R="33.75 kN") == ["correct", "correct"]
    assert "Take the greatest $q$ for which" in str(drawn.statement)
    steps = " ".join(drawn.part("q").steps)
    assert r"q \le 26.67" in steps
    assert "The smallest of these governs: the limit on the largest" in steps
    for typed in ("q ≤ 22.5 kN/m", "q <= 22.5 kN/m", "22.5 kN/m max", "at most 22.5 kN/m"):
        assert marked(drawn, q=typed) == ["correct"]
    assert marked(drawn, q="q ≥ 22.5 kN/m") != ["correct"]


def test_an_allowable_load_is_rounded_down():
    drawn = allowable(round_down="2 kN/m")
    assert "Round $q$ down to a multiple" in str(drawn.statement)
    for typed, code in (
        ("22 kN/m", "correct"),
        ("22.5 kN/m, use 22 kN/m", "correct"),
        ("22.5 kN/m ≈ 22 kN/m", "correct"),
        ("22 kN/m (rounded down)", "correct"),
        ("22.5 kN/m", "not-rounded-down"),
        ("24 kN/m", "rounded-up"),
        ("20 kN/m", "undersized"),
    ):
        assert marked(drawn, q=typed) == [code]
    found = marked(drawn, q_max="27.5 kN/m", q="26 kN/m", R="39 kN")
    assert found[1:] == ["follow-through", "follow-through"]
    with pytest.raises(grader.InputError, match="Use 'round_down'"):
        allowable(round_up="2 kN/m")


IN_FEET = {"L": "12 ft", "a": "9 ft", "P": "4 kip", "EI": "90000 kip*ft^2"}


@pytest.mark.parametrize("n", [2, "2 or 3", {"si": "2 or 3"}, {"us": "2 or 3"}])
def test_a_pure_number_needs_no_system_of_units(n):
    part = {"quantity": "B.Fy", "when": {"a": "L/n"}}
    drawn = variant(PROPPED, {"n": "2"}, parameters=IN_FEET | {"n": n}, parts={"R": part})
    assert marked(drawn, R="1.25 kip") == ["correct"]


def test_a_length_still_needs_its_unit():
    with pytest.raises(grader.InputError, match="'L' has no unit"):
        variant(PROPPED, parameters=IN_FEET | {"L": "12 to 16"}, parts={"R": "B.Fy"})


def test_a_gap_at_a_wall_is_refused_with_a_remedy():
    text = PROPPED.replace("B: roller", "B: {type: roller, angle: 90, gap: L/900}")
    with pytest.raises(grader.InputError, match="stand it upright"):
        variant(text, parts={"R": "B.Fx"})


def verdicts(drawn, part, *texts):
    """Each is read alike by the key and by the note from which a preview is made."""
    key = drawn.part(part).key
    noted = type(key).from_note({name: own for name, own in key.note().items() if own is not None})
    found = [key.judge(text).verdict for text in texts]
    assert [noted.judge(text).verdict == "invalid" for text in texts] == [
        own == "invalid" for own in found
    ]
    return found


@pytest.mark.parametrize(
    ("values", "value"), [({"L": "4 m"}, "22.5 kN/m"), ({}, "8M_a/L^2")], ids=["numbers", "symbols"]
)
def test_a_load_to_be_found_may_have_its_bound_and_its_sense(values, value):
    parts = {
        "q": {"quantity": "q", "ask": "The allowable load"},
        "q_R": {"quantity": "q", "such_that": "B.Fy = R_a", "ask": "The load"},
    }
    drawn = variant(ALLOWABLE, values, design={"q": {"such_that": "A.M = M_a"}}, parts=parts)
    right = ("q ≤ {}", "q <= {}", "{} max", "{} downward", "q_allow = {} ↓", "q ≤ {} down")
    assert set(verdicts(drawn, "q", *(own.format(value) for own in right))) == {"correct"}
    assert verdicts(drawn, "q", f"{value} upward") == ["incorrect"]
    assert "correct" not in verdicts(drawn, "q", f"q ≥ {value}", f"{value} min")


@pytest.mark.parametrize("values", [{"L": "4 m"}, {}], ids=["numbers", "symbols"])
def test_the_degree_may_be_given_in_words(values):
    drawn = variant(PROPPED, values, parts={"n": "degree", "R": "B.Fy"})
    right = (
        "1st degree", "1 degree", "1°", "indeterminate to the 1st degree", "1° indeterminate",
        "once indeterminate", "first-degree", "n = 4 - 3 = 1 degree", "Degree of indeterminacy: 1",
        "It is statically indeterminate to the first degree.",
    )  # fmt: skip
    assert verdicts(drawn, "n", *right) == ["correct"] * len(right)
    wrong = ("2 degrees", "twice indeterminate", "-1", "statically determinate")
    assert verdicts(drawn, "n", *wrong) == ["incorrect"] * len(wrong)
    assert "correct" not in verdicts(drawn, "n", "1st or 2nd degree", "not once indeterminate")
    assert "a unit" not in drawn.part("n").key.judge("1 extra").message


# A simple span under a uniform load has its largest moment at the middle, 2.5 m along.
RAFTER = """
title: Rafter
structure:
  points: {A: [0, 0], B: [b, h]}
  beams: [{through: [A, B], EI: EI}]
  supports: {A: pin, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters: {b: 4 m, h: 3 m, q: 5 kN/m, EI: 90000 kN*m^2}
statement: A rafter.
"""


def test_a_place_on_a_slope_may_be_along_it_or_projected():
    drawn = variant(RAFTER, {"b": "4 m"}, parts={"x_1": "M.max.x"})
    right = (
        "2.5 m along the rafter", "2.5 m from A, measured along the slope", "2 m horizontal",
        "2 m horizontally from A", "2 m from B (measured horizontally)", "1.5 m vertically from A",
        "2.5 m from A (2 m horizontally from A)", "horizontal distance = 2 m",
    )  # fmt: skip
    assert verdicts(drawn, "x_1", *right) == ["correct"] * len(right)
    wrong = ("2 m along the rafter", "2.5 m horizontal", "2.5 m horizontally from A")
    assert verdicts(drawn, "x_1", *wrong) == ["incorrect"] * len(wrong)
    in_symbols = variant(RAFTER, parts={"x_1": "M.max.x"}).part("x_1").key
    assert "along the member, from A" in in_symbols.judge("b/2 horizontally from A").message


def test_an_overhang_may_be_measured_from_each_end():
    # The overhangs balance the span at (sqrt(2) - 1)L/2.
    structure = {
        "points": {"A": 0, "B": "a", "D": "L - a", "E": "L"},
        "beams": [{"through": ["A", "B", "D", "E"]}],
        "supports": {"B": "pin", "D": "roller"},
        "loads": [{"type": "distributed", "from": "A", "to": "E", "down": "q"}],
    }
    drawn = variant(
        "{title: Pile, statement: A pile.}",
        {"L": "10 m"},
        structure=structure,
        parameters={"q": "2 kN/m", "L": "10 m", "a": "1 to 4 m"},
        design={"a": {"minimise": "M.largest"}},
        parts={"a": {"quantity": "a", "ask": "The overhang"}},
    )
    texts = ("2.07 m from each end", "2.07 m in from both ends", "2.5 m from each end")
    assert verdicts(drawn, "a", *texts) == ["correct", "correct", "incorrect"]
