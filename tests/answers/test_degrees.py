"""Angles in degrees, with any mark or with none."""

import pytest

import grader
from grader.answers.number_key import NumberKey
from grader.answers.rules import DEFAULT_RULES
from tests.marking.stepped import lost, stepped

FORCE = ("23.094 kN", {})
MOMENT = ("5*sqrt(3)*P*L/16", {"symbols": ["P", "L"]})
COMPONENT = ("P*sin(theta)", {"symbols": ["P", "theta"]})


@pytest.mark.parametrize(
    "angle",
    [
        "cos(30°)", "cos 30°", "cos(30 deg)", "cos 30 deg", "cos30deg", "cos(30 Degrees)",
        "cos(30^o)", "cos(30o)", "cosd(30)", "cos(radians(30))", "cos(30)°", "cos(0.5236)",
        "cos(30*3.1416/180)", "cos(pi/6)",
    ],
)  # fmt: skip
def test_an_angle_with_one_reading(angle):
    for text, (key, case) in ((f"20/{angle} kN", FORCE), (f"5PL {angle} /8", MOMENT)):
        judgement = grader.check(text, key, **case)
        assert (judgement.verdict, judgement.review) == ("correct", False)


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("20/cos(30) kN", FORCE),
        ("20 kN/cos 30", FORCE),
        ("20/sin(90 - 30) kN", FORCE),
        ("5PLcos30/8", MOMENT),
        ("5P cos30 L/8", MOMENT),
        ("5PL (sin(60) + cos(30))/16", MOMENT),
        ("P cos(90 - theta)", COMPONENT),
        ("P sin(30)", ("P*sin(30)", {"symbols": ["P"]})),
    ],
)
def test_an_unmarked_angle_is_right_either_way_and_is_reviewed(text, problem):
    judgement = grader.check(text, problem[0], **problem[1])
    assert (judgement.verdict, judgement.review) == ("correct", True)
    assert "cos(30 deg)" in judgement.message


def test_the_wrong_component_stays_wrong():
    assert grader.check("20/sin(30) kN", FORCE[0]).verdict == "incorrect"


def test_the_web_page_asks_for_the_mark_whether_right_or_wrong():
    key = NumberKey(FORCE[0])
    for text in ("20/cos(30) kN", "20/sin(30) kN"):
        assert "cos(30 deg)" in key.refusal(text, DEFAULT_RULES)
    assert not key.refusal("20/cos(30) = 23.1 kN", DEFAULT_RULES)


def test_an_unmarked_angle_in_an_equation():
    variant = stepped("propped-sloping-roller", P="64 kN", L="6 m", a="3 m", theta="30 deg")
    assert not lost(variant, {"compatibility_1": "R_B cos(30) L^3/3EI = 5PL^3/48EI"})
    assert lost(variant, {"compatibility_1": "R_B sin(30) L^3/3EI = 5PL^3/48EI"})


@pytest.mark.parametrize(
    ("text", "key", "review"),
    [
        ("81P sinθ/128", "81*P*sin(theta)/128", False),
        ("81P sinθ/32cosθ", "81*P*tan(theta)/32", True),
        ("P sinθ/2", "P*sin(theta/2)", True),
    ],
)
def test_only_a_small_denominator_may_divide_a_named_angle(text, key, review):
    judgement = grader.check(text, key)
    assert (judgement.verdict, judgement.review) == ("correct", review)
