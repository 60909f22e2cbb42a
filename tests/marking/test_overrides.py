"""The instructor's decisions, on parts R and M of 5 points each, with keys 10 kN and 70 kN*m."""

import pytest

from grader.errors import InputError
from tests.marking.test_course import RIGHT, attempt, marks

ON_R = "student: a, problem: p, part: R"
SIGN_SLIP = "-10 kN"


def mark_of_r(answer, overrides, policy="version: 1"):
    return marks([attempt({"R": answer})], policy, overrides).marks[0]


@pytest.mark.parametrize(
    ("overrides", "has_mark"),
    [
        ("version: 1", False),
        ("marks: [{student: a, comment: Ill.}]", False),
        ("marks: [{student: a, score: 0}]", True),
        (f"marks: [{{{ON_R}, score: 1}}]", True),
    ],
)
def test_a_student_with_no_hand_in_has_a_mark_only_by_an_override(overrides, has_mark):
    assert marks([], "version: 1", overrides).has_mark == has_mark


@pytest.mark.parametrize(
    ("decision", "verdict", "diagnosis", "score"),
    [
        ("read_as: 10 kN", "correct", "accepted", 5),
        ("read_as: 17 kN", "incorrect", "", 0),
        ("read_as: -10 kN", "incorrect", "sign", 0),
        ("credit: 100%", "correct", "accepted", 5),
        ("credit: 40%", "invalid", "accepted", 2),
    ],
)
def test_an_accepted_answer(decision, verdict, diagnosis, score):
    mark = mark_of_r("ten", f"accept: [{{problem: p, part: R, answer: ten, {decision}}}]")
    assert (mark.verdict, mark.diagnosis, mark.score) == (verdict, diagnosis, score)


@pytest.mark.parametrize(("score", "is_explained"), [(4, True), (5, False)])
def test_a_mistake_is_explained_unless_it_gets_full_marks(score, is_explained):
    mark = mark_of_r(SIGN_SLIP, f"marks: [{{{ON_R}, score: {score}, comment: See me.}}]")
    assert (bool(mark.feedback), mark.comment) == (is_explained, "See me.")


@pytest.mark.parametrize(
    ("score", "expected", "diagnosis"), [(1, 2, "sign"), (2, 2, "sign"), (3, 3, "override")]
)
def test_an_override_for_another_answer_only_raises_the_mark(score, expected, diagnosis):
    overrides = f"marks: [{{{ON_R}, score: {score}, answer: 9 kN}}]"
    mark = mark_of_r(SIGN_SLIP, overrides, "credit: {sign: 40%}")
    assert (mark.score, mark.diagnosis, mark.flag) == (expected, diagnosis, "answer-changed")


def test_an_override_on_a_dropped_part_sets_nothing():
    overrides = f"marks: [{{{ON_R}, score: 3}}]\ndrop: p.R"
    assert marks([attempt(RIGHT)], "version: 1", overrides).score == 10


def test_a_score_that_was_rounded_up_is_the_full_mark():
    assert mark_of_r("", f"marks: [{{{ON_R}, score: 5.005}}]").score == 5


def test_a_score_beyond_rounding_is_refused():
    with pytest.raises(InputError, match="more than the 5 on offer"):
        mark_of_r("", f"marks: [{{{ON_R}, score: 5.00501}}]")


@pytest.mark.parametrize(
    ("credit", "score", "diagnosis"),
    [("20%", 2, "sign"), ("40%", 2, "accepted"), ("60%", 3, "accepted")],
)
def test_accepting_an_answer_never_lowers_its_mark(credit, score, diagnosis):
    overrides = f"accept: [{{problem: p, part: R, answer: {SIGN_SLIP}, credit: {credit}}}]"
    mark = mark_of_r(SIGN_SLIP, overrides, "credit: {sign: 40%}")
    assert (mark.in_floats(), mark.diagnosis) == ((score, 5), diagnosis)


def test_a_score_need_not_be_whole():
    mark = mark_of_r("", f"marks: [{{{ON_R}, score: 1.5}}]", "problems: {p: {points: 5}}")
    assert mark.in_floats() == (1.5, 2.5)
