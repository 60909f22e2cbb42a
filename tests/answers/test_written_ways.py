"""Arrows, limits, sizes, options in words, and brackets that act over a short stretch."""

from dataclasses import replace

import pytest

import grader
from grader.answers.choice_key import ChoiceKey
from grader.answers.formula_key import FormulaKey
from grader.answers.function_key import FunctionKey
from grader.answers.kinds import noted_key
from grader.answers.number_key import NumberKey
from grader.answers.size_key import SizeKey
from tests.marking.stepped import lost, stepped

FORCE = NumberKey("105.9 kN", positive="up")
SIDEWAYS = NumberKey("-12 kN", positive="right")
SLOPING = NumberKey("23.1 kN", positive="compression", diagonal="up-left")
ROD = NumberKey("23.1 kN", positive="tension")
REACTION = FormulaKey("3*q*L/8", ("q", "L"), positive="up")
SIZE = SizeKey("55 mm", "0.2 mm")
SI = ("kN", "m", "degC")
MOMENT = FunctionKey("30*x - 5*x^2", SI, "kN*m", (("L", "10 m"),), interval=("0", "L"))
THIRD = replace(MOMENT, interval=("0", "L/3"))
SYMBOLS = FormulaKey("q*x^2/2", ("q", "L", "x"), interval=("0", "L"), positive="up")
RELEASED = ChoiceKey(
    "A",
    tuple("ABCD"),
    names=(
        "Two simply supported spans, which meet at a hinge over B",
        "One simply supported span from A to C",
        "Two spans that are each fixed at B",
        "A mechanism",
    ),
)
CHANGE = ChoiceKey(
    "B",
    tuple("ABCD"),
    names=("It increases", "It does not change", "It decreases", "It less than doubles"),
)
POINT = ChoiceKey("A", tuple("ABC"), names=("At point A", "At point B", "Between A and B"))

CASES = [
    (FORCE, "correct", "105.9 kN ^|105.9 kN (^)|R_B = 105.9kN ^|105.9 kN ^ at B|105.9 kN ∧"),
    (FORCE, "incorrect", "105.9 kN v|105.9 kN (v)|105.9 kN ∨"),
    (FORCE, "invalid", "-105.9 kN v|105.9 kN >|105.9 kN ↖|105.9 kN up v|105.9^|105.9 kN V"),
    (SIDEWAYS, "correct", "12 kN <|12 kN <--|12 kN <-"),
    (SIDEWAYS, "incorrect", "12 kN >|12 kN -->"),
    (SLOPING, "correct", r"23.1 kN ↖|↖ 23.1 kN|23.1 kN (C)|23.1\,kN \nwarrow|23.1 kN up-left"),
    (SLOPING, "correct", "23.1 kN up and to the left|23.1 kN ↖ (normal to the slope)"),
    (SLOPING, "incorrect", "23.1 kN ↘|23.1 kN (T)"),
    (SLOPING, "invalid", "23.1 kN ↗|23.1 kN ↑|-23.1 kN ↘"),
    (ROD, "invalid", "23.1 kN ↖|23.1 kN ↘"),
    (REACTION, "correct", r"3qL/8 ^|\lim_{k\to\infty} R_B = 3qL/8|\lim_{k \to \infty}R_B = 3qL/8"),
    (REACTION, "correct", r"R_B = \lim\limits_{k\rightarrow+\infty} R_B(k) = \frac{3qL}{8}"),
    (REACTION, "correct", r"lim_(k->oo) R_B = 3qL/8|R_B \to 3qL/8 \text{ as } k \to \infty"),
    (REACTION, "correct", r"\lim_{k\to 0^+} R_B = 3qL/8|lim k→∞ = 3qL/8"),
    (REACTION, "incorrect", r"3qL/8 v|\lim_{k\to\infty} R_B = 5qL/8"),
    (REACTION, "invalid", r"\infty|\lim 3qL/8|3qL^"),
    (FormulaKey("q*v", ("q", "v"), positive="up"), "correct", "q v"),
    (SIZE, "correct", "51.8 mm ≈ 55 mm|d = 51.8 mm ~ 55 mm|d = 51.8 ≈ 55 mm|0.0518 m ≈ 55 mm"),
    (SIZE, "correct", "51.8 mm, so use 55 mm|d ≥ 51.8 mm ≈ 55 mm|51.8 mm (use 55 mm)"),
    (SIZE, "correct", "d = 51.8 mm, so use d = 55 mm|51.8 mm use 55 mm|55 mm (from 51.8 mm)"),
    (SIZE, "incorrect", "55 mm ≈ 60 mm|51.8 mm, so use 60 mm"),
    (SIZE, "invalid", "50 mm or 55 mm|50 mm, 55 mm|57 mm ≈ 55 mm|51.8 mm (do not use 55 mm)"),
    (MOMENT, "correct", "30x - 5x2|30x - 5x^2 + 7<x - 10>^3|30<x> - 5<x>^2 + <x-4> - <x-4>"),
    (MOMENT, "incorrect", "30x - 5x3|30x - 5x^2 + 7<x - 9.95>^3|30x - 5x^2 + <0.05 - x>"),
    (MOMENT, "incorrect", "30x - 5x^2 + <x - 4.3>^0 - <x - 4.4>^0|30x - 5x^2 + <x - 9.9999>^2"),
    (MOMENT, "incorrect", "30x - 5x^2 + <0.0001 - (x - 4.4)^2>|30x - 5x^2 + <0.01 - abs(x - 4.4)>"),
    (MOMENT, "invalid", "30x - 5x_2|30x - 5x2^2"),
    (THIRD, "correct", "30x - 5x^2 - 9<x - 3.33>|30x - 5x^2 - 9<x - L/3>|30x - 5x^2 + <x-3.333>^0"),
    (THIRD, "incorrect", "30x - 5x^2 - 9<x - 3.32>"),
    (SYMBOLS, "correct", "qx2/2|q< x >^2/2"),
    (SYMBOLS, "incorrect", "qx^2/2 + q<x - 0.999L>^2|qx^2/2 + q<L/1000 - x>^2"),
    (FormulaKey("x_2", ("x", "x_2")), "correct", "x2"),
    (RELEASED, "correct", "two simply-supported spans|2 simple spans with a hinge at B"),
    (RELEASED, "correct", "TWO SIMPLY SUPPORTED SPANS WHICH MEET AT A HINGE OVER B."),
    (RELEASED, "incorrect", "mechanism|It is a mechanism|one simple span from A to C"),
    (
        RELEASED,
        "invalid",
        "two spans|simply supported|not a mechanism|hinge|two simple spans fixed",
    ),
    (CHANGE, "correct", "unchanged|It stays the same|no change|it doesn't change"),
    (CHANGE, "incorrect", "increases|It will get smaller"),
    (CHANGE, "invalid", "it changes|it doubles|it does not increase|increases or no change"),
    (POINT, "correct", "point A|at A"),
    (POINT, "invalid", "the point|at C|between"),
]


@pytest.mark.parametrize(("key", "verdict", "texts"), CASES, ids=[case[2][:30] for case in CASES])
def test_verdicts(key, verdict, texts):
    found = {text: key.judge(text).verdict for text in texts.split("|")}
    assert found == dict.fromkeys(found, verdict)


def test_a_roller_pushes_away_from_its_slope():
    """The slope rises to the right. A preview reads the arrow too."""
    key = grader.show("propped-sloping-roller", plain=True).part("R_B").key
    verdicts = [key.judge(f"{key.reference} {arrow}").verdict for arrow in "↖↘↗"]
    assert verdicts == ["correct", "incorrect", "invalid"]
    for own in (key, SLOPING):
        offline = noted_key({"kind": own.kind, **{k: v for k, v in own.note().items() if v}})
        assert offline.judge(f"{own.reference} ↖").verdict == "incorrect"


@pytest.mark.parametrize(
    ("term", "is_right"), [("<x - L>", True), ("<x - 0.99L>", False), ("<L/20 - x>", False)]
)
def test_a_step_is_right_on_every_stretch(term, is_right):
    typed = {"redundants": "R_B", "moment_1": f"R_B(L - x) - q(L - x)^2/2 + 9qL{term}"}
    assert (not lost(stepped("propped-uniform", "moment-equation"), typed)) == is_right
