"""What a student may type for a function in a numeric problem."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from grader.answers.function_key import FunctionKey
from grader.answers.kinds import noted_key
from grader.answers.rules import Rules

SI = ("kN", "m", "degC")
GIVENS = (("w", "20 kN/m"), ("L", "10 m"), ("E", "200 GPa"), ("I", "350e6 mm^4"))
# A simple beam under a uniform load: EI is 70,000 kN m^2, and EIv = 50x^3/3 - 5x^4/6 - 2500x/3.
CURVE = FunctionKey(
    "-0.0119047619*x + 0.0002380952381*x^3 - 0.0000119047619*x^4",
    SI, "m", GIVENS, interval=("0", "L"), positive="up",
)  # fmt: skip
# Beyond a force of 30 kN at 4 m, on a simple beam 10 m long.
MOMENT = FunctionKey(
    "120 - 12*x", SI, "kN*m", (("P", "30 kN"), ("a", "4 m"), ("L", "10 m")),
    interval=("a", "L"), positive="sagging",
)  # fmt: skip
SLOPE = FunctionKey(
    "0.0125 + 0.00025*M_B", SI, "rad",
    (("q", "25 kN/m"), ("a", "4 m"), ("EI", "5333.333333333 kN*m^2")),
    redundants=(("M_B", "20 kN*m"),), positive="ccw",
)  # fmt: skip
# A cantilever under a tip force: EI is 20,138.9 kip ft^2.
US = FunctionKey(
    "-0.001241379310*x^2 + 0.00004137931034*x^3", ("kip", "ft", "degF"), "ft",
    (("P", "5 kip"), ("L", "10 ft"), ("E", "29000 ksi"), ("I", "100 in^4")),
    interval=("0", "L"), positive="up",
)  # fmt: skip
SINE = FunctionKey(
    "101.3211836*sin(0.3141592654*x)", SI, "kN*m", (("q_0", "10 kN/m"), ("L", "10 m")),
    interval=("0", "L"),
)  # fmt: skip

RIGHT = [
    (CURVE, "(16.67x^3 - 0.833x^4 - 833x)/EI where EI = 70000"),
    (CURVE, "(16.67x^3 - 0.833x^4 - 833x)/EI (EI = 70000 kN m^2)"),
    (CURVE, "-11.9x + 0.238x^3 - 0.0119x^4mm"),
    (CURVE, "-11.9x + 0.238x^3 - 0.0119x^4 (in mm)"),
    (MOMENT, "120000 - 12000x (in N and m)"),
    (MOMENT, "120e6 - 12000x (x in mm, M in Nmm)"),
    (MOMENT, "M = EI v'' = 120 - 12x"),
    (SLOPE, "θ = 0.0125 + 0.00025M_B = 0"),
    (SLOPE, "EI(dv/dx) = 66.7 + 1.333M_B"),
    (US, "1728(0.8333x^3 - 25x^2)/EI in"),
    (US, "(0.8333x^3 - 25x^2)/EI k·ft^3"),
    (CURVE, "-0.0119x + 0.000238x^3 - 0.0000119x^4"),
    (CURVE, "v(x) = -1.19e-5 x^4 + 2.38e-4 x^3 - 1.19e-2 x"),
    (CURVE, "-1.19×10^-5 (x^4 - 20x^3 + 1000x)"),
    (CURVE, "-wx(L^3 - 2Lx^2 + x^3)/24EI"),
    (CURVE, r"-\frac{w}{24EI}(x^4 - 2Lx^3 + L^3 x)"),
    (CURVE, "-w*x*(1000 - 20*x^2 + x^3)/(24*E*I)"),
    (CURVE, "(16.67x^3 - 0.833x^4 - 833x)/EI"),
    (CURVE, "1/EI (50/3x^3 - 5/6x^4 - 2500/3x)"),
    (CURVE, "100x^3/6EI - 20x^4/24EI - 833.3x/EI"),
    (CURVE, "EI v = 16.67x^3 - 0.833x^4 - 833x"),
    (CURVE, "EIv = 16.67x^3 - 0.833x^4 - 833x kN m^3"),
    (CURVE, "EI v (N m^3) = 16670x^3 - 833x^4 - 833000x"),
    (CURVE, "(16.67x^3 - 0.833x^4 - 833x)/70000"),
    (CURVE, "(16.67x^3 - 0.833x^4 - 833x)/70000 m"),
    (CURVE, "-11.9x + 0.238x^3 - 0.0119x^4 mm"),
    (CURVE, "(-11.9x + 0.238x^3 - 0.0119x^4) mm"),
    (CURVE, "-11.9x + 0.238x^3 - 0.0119x^4 [mm]"),
    (CURVE, "v (mm) = -11.9x + 0.238x^3 - 0.0119x^4"),
    (CURVE, "-11.9x + 0.238x^3 - 0.0119x^4 (x in m, v in mm)"),
    (CURVE, "-0.0119x + 0.000238x^3 - 0.0000119x^4, with x in m"),
    (CURVE, "-(11.9 mm/m)x + (0.238 mm/m^3)x^3 - (0.0119 mm/m^4)x^4"),
    (CURVE, "-(20 kN/m) x ((10 m)^3 - 2(10 m)x^2 + x^3)/(24 (200 GPa)(350e6 mm^4))"),
    (CURVE, "-wx(L^3 - 2Lx^2 + x^3)/(24EI) mm"),
    (CURVE, "-1000wx(L^3 - 2Lx^2 + x^3)/(24EI) mm"),
    (CURVE, "0.0119x - 0.000238x^3 + 0.0000119x^4 downward"),
    (CURVE, "-wx(L^3-2Lx^2+x^3)/(24EI) = -0.0119x + 0.000238x^3 - 0.0000119x^4"),
    (CURVE, "-0.0119x + 0.000238x^3 - 0.0000119x^4 for 0 <= x <= 10 m"),
    (CURVE, "-0,0119x + 0,000238x^3 - 0,0000119x^4"),
    (MOMENT, "18x - 30(x - 4)"),
    (MOMENT, "18x - 30<x - 4>^1"),
    (MOMENT, "12(10 - x) kN-m"),
    (MOMENT, "120 - 12x kNm"),
    (MOMENT, "120000 - 12000x N*m"),
    (MOMENT, "Pa(L - x)/L"),
    (MOMENT, "0.4P(L - x)"),
    (MOMENT, "2M = -24x + 2 Pa"),
    (MOMENT, "120 kN*m - (12 kN) x"),
    (MOMENT, "M = 120 - 12x (4 < x < 10)"),
    (SLOPE, "0.0125 + 0.00025 M_B"),
    (SLOPE, "θ_BA = MB/4000 + 1/80 rad"),
    (SLOPE, "qa^3/24EI + M_B a/3EI"),
    (SLOPE, "(66.7 + 1.33M_B)/EI"),
    (SLOPE, "200/3EI + 4M_B/3EI"),
    (SLOPE, "12.5 + 0.25M_B mrad"),
    (US, "-Px^2(3L - x)/(6EI)"),
    (US, "(0.833x^3 - 25x^2)/EI"),
    (US, "-0.0149x^2 + 0.000497x^3 in"),
    (US, "(0.833x^3 - 300x^2)/EI (x in inches)"),
    (US, "-1.034e-4x^2 + 2.874e-7x^3 (x in in, v in in)"),
    (SINE, "q_0 L^2/pi^2 sin(pi x/L)"),
    (SINE, "101 sin(0.314x)"),
    (SINE, "101.3 sin(pi(10 - x)/10)"),
]
WRONG = [
    (CURVE, "-11.9x + 0.238x^3 - 0.0119x^4"),
    (CURVE, "-0.0119x + 0.000238x^3 - 0.0000119x^4 mm"),
    (CURVE, "16.67x^3 - 0.833x^4 - 833x"),
    (CURVE, "0.0119x - 0.000238x^3 + 0.0000119x^4"),
    (CURVE, "-0.0119x + 0.000238x^3"),
    (CURVE, "-0.0119x + 0.000238x^3 - 0.0000122x^4"),
    (CURVE, "-0.0119x + 0.000238x^3 - 0.0000119x^4 + 0.0001"),
    (CURVE, "-0.0372 sin(pi x/10)"),
    (CURVE, "-10wx(L^3 - 2Lx^2 + x^3)/(241EI)"),
    (CURVE, "-37.2 mm"),
    (CURVE, "1e9(x + x^3 + x^4) - 1e9(x + x^3 + x^4)"),
    (CURVE, "(x + 1)^100"),
    (MOMENT, "18x"),
    (MOMENT, "18x - 30<x - 5>^1"),
    (MOMENT, "120 - 12x + 5<x - 9>^1"),
    (MOMENT, "120 - 12x N*m"),
    (SLOPE, "0.0075"),
    (SLOPE, "0.0125 - 0.00025M_B"),
    (SLOPE, "0.0125 + 0.00025|M_B|"),
    (US, "-0.0149x^2 + 0.000497x^3"),
    (US, "(0.833x^3 - 300x^2)/EI"),
    (SINE, "101 sin(0.33x)"),
    (SINE, "40.5x - 4.05x^2"),
]
NOT_READ = [
    (CURVE, "R_A x^3/6EI"),
    (CURVE, "C_1 x + 16.67x^3"),
    (CURVE, "x/(L - 10)"),
    (CURVE, "-0.0119x or -0.0238x"),
    (CURVE, "-0.0119x + 0.000238x^3 - 0.0000119x^4 for 0 < x < 5"),
    (SLOPE, "0.0125 + 0.00025x"),
    (SLOPE, "0.0125 + 2.5e-7 M_B (M_B in Nm)"),
]
CASES = [
    pytest.param(key, typed, verdict, id=typed)
    for verdict, cases in (("correct", RIGHT), ("incorrect", WRONG), ("invalid", NOT_READ))
    for key, typed in cases
]


@pytest.mark.parametrize(("key", "typed", "verdict"), CASES)
def test_a_verdict(key, typed, verdict):
    judgement = key.judge(typed)
    assert (judgement.verdict, judgement.review) == (verdict, False), judgement


def test_rounding_that_multiplying_out_magnifies_is_forgiven():
    # 20.04x - 20(x - 3), with the reaction rounded to three figures.
    key = replace(MOMENT, reference="60 + 0.04*x")
    assert key.judge("20.0x - 20(x - 3)").verdict == "correct"
    assert key.judge("21x - 20(x - 3)").verdict == "incorrect"


def test_a_note_reads_alike_and_holds_neither_key_nor_designed_size():
    key = replace(CURVE, givens=GIVENS[:3], found=GIVENS[3:])
    note = {"kind": key.kind, **{name: own for name, own in key.note().items() if own}}
    assert "350" not in str(note) and "119" not in str(note)
    assert noted_key(note).preview("wx^4/24EI", Rules()) == key.preview("wx^4/24EI", Rules())


def test_the_manuals_examples():
    page = (Path(__file__).parents[2] / "docs" / "typing-answers.md").read_text("utf-8")
    section = page.partition("## Formulas in a numeric problem")[2].partition("\n## ")[0]
    givens = (("P", "6 kN"), ("L", "5 m"), ("EI", "2000 kN*m^2"))
    key = replace(CURVE, reference="-0.0075*x^2 + 0.0005*x^3", givens=givens)
    rows = [line.split("|")[2:5] for line in section.splitlines() if line.startswith("| ")]
    assert len(rows) > 3
    for row in rows:
        for cell, verdict in zip(row, ("correct", "incorrect", "invalid"), strict=True):
            for typed in re.findall("`([^`]+)`", cell):
                assert key.judge(typed).verdict == verdict, typed


def test_a_refusal_tells_nothing_of_a_size_that_the_design_finds():
    def refusal(key, text):
        public, rules = key.without_secrets(text, Rules())
        return public.refusal(text, rules)

    deep = replace(MOMENT, found=(("h", "275 mm"),))
    shallow = replace(MOMENT, found=(("h", "250 mm"),))
    for text in ("h x = 0.275x", "x for 4 < x < 37h", "1/(h - 0.275)"):
        assert (deep.judge(text).verdict == "invalid") != (shallow.judge(text).verdict == "invalid")
        assert refusal(deep, text) == refusal(shallow, text) == ""
    assert "differ" in refusal(deep, "2x = 3x")
    assert "never closed" in refusal(deep, "(h x")
