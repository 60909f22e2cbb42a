"""Follow-through by one rule, M = (R - P) L with L = 7 m. R and M are worth 5 points each.

With P = 9 kN the keys are R = 10 kN and M = 7 kN*m.
"""

from dataclasses import replace

import pytest

from grader.answers.number_key import NumberKey
from grader.course.policy import read_policy
from grader.course.variant import FollowRule, Part, Variant
from grader.documents import parse_document
from grader.marking.marks import Marker
from tests.marking.test_course import scorer

NO_CAP = "follow_through_cap: off"


def marked(r, m, policy=NO_CAP, load=9, rule="(R - P)*L", version=2):
    parts = (
        Part("R", "", "", NumberKey(f"{load + 1} kN")),
        Part("M", "", "", NumberKey("7 kN*m"), follows=(FollowRule(("R",), rule),)),
    )
    variant = Variant("p", "", "numeric", "si", "", parts)
    variant = replace(variant, values={"P": f"{load} kN", "L": "7 m"})
    settings = read_policy(parse_document(policy, "policy.yaml"), {"p": ("R", "M")}, version)
    marker = Marker(settings, scorer().marker.other_keys)
    return marker.problem("p", variant, {"R": r, "M": f"{m} kN*m"})


@pytest.mark.parametrize(
    ("r", "m", "follows"),
    [
        # 12 stands for up to 12.05, which gives 21.35, and the tolerance adds 1%.
        ("12 kN", 21.55, True),
        ("12 kN", 21.6, False),
        ("12 kN", "10.775/1(2)", True),
        # 2.705 kip is 12.032 kN, which gives 21.23.
        ("2.70 kip", 21.4, True),
        ("2.70 kip", 21.55, False),
        # A right answer stands for nothing but itself, and only in its right reading.
        ("10 kN", 7.3, False),
        ("5/1(2) kN", -45.5, False),
        ("40/2(2) kN", 217, False),
    ],
)
def test_a_wrong_value_may_be_carried_with_more_figures(r, m, follows):
    assert marked(r, m)[1].score == 5 * follows


@pytest.mark.parametrize(("version", "m", "score"), [(1, 170, 5), (2, 155.93, 0), (2, 155.85, 5)])
def test_hidden_figures_move_a_result_by_at_most_5_percent(version, m, score):
    """1020 gives 147, and 1025 would give 182. With 5% and the tolerance, 147 becomes 155.89."""
    assert marked("1020 kN", m, load=999, version=version)[1].score == score


def test_nothing_follows_from_a_value_for_which_the_rule_is_undefined():
    assert marked("-17 kN", 50, rule="sqrt(R*P)*L")[1].score == 0


@pytest.mark.parametrize(
    ("r", "m", "score", "capped"),
    [
        ("17 kN", 56, 2.5, "unexplained"),
        ("-10 kN", -133, 5, ""),
        # M was the student's redundant, with the wrong sign, and R was worked from it.
        ("8 kN", -7, 5, ""),
    ],
)
def test_what_follows_from_a_guess_is_capped(r, m, score, capped):
    mark = marked(r, m, "version: 2")[1]
    assert (mark.score, mark.capped) == (score, capped)


@pytest.mark.parametrize(
    ("m", "score", "diagnosis"),
    [
        ("7.000001", 2.5, "significant-figures"),
        ("56.00001", 2.5, "follow-through"),
        ("31.23456", 0, ""),
    ],
)
def test_too_many_figures_halve_only_a_mark_that_was_earned(m, score, diagnosis):
    mark = marked("17.0 kN", m, f"{NO_CAP}\nsignificant_figures: 3")[1]
    assert (mark.score, mark.diagnosis) == (score, diagnosis)
    assert ("figures" in mark.message) == (diagnosis != "significant-figures")


@pytest.mark.parametrize("r", ["ten", "10 m"])
def test_words_that_may_quote_the_student_are_never_typeset(r):
    mark = marked(r, 7)[0]
    assert (bool(mark.message), mark.feedback) == (True, "")
