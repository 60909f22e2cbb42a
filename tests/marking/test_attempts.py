"""Attempts on the web, and the end of work on a part. R has the key 10 kN."""

from dataclasses import replace
from datetime import datetime, timezone

import pytest

from grader.answers.choice_key import ChoiceKey
from grader.course.student import Student
from grader.course.submissions import Submission, as_attempts
from grader.course.variant import Option, Part
from grader.marking.attempts import accept_answers, part_statuses
from grader.marking.disclosure import student_disclosures
from tests.marking.test_course import RELEASE, RIGHT, attempt, release_of, scorer

NOW = datetime(2027, 3, 1, tzinfo=timezone.utc)
NUMBERS = RELEASE.variants["a"]["p"]
LETTERS = replace(
    NUMBERS,
    parts=(Part("R", "", "", ChoiceKey("A", ("A", "B")), options=(Option("A"), Option("B"))),),
)
ACCEPT = "accept: [{{problem: p, part: R, answer: ten, {}}}]"


def history_of(*texts):
    return [Submission("a", "p", {"R": text}, ("R",), NOW, "") for text in texts]


def statuses(earlier, *files, variant=NUMBERS, shows_verdicts=True):
    history = history_of(*earlier)
    return part_statuses(scorer(*files), "a", "p", variant, history, shows_verdicts=shows_verdicts)


def outcome(earlier, text, *files, variant=NUMBERS):
    before = statuses(earlier, *files, variant=variant, shows_verdicts=False)
    found = accept_answers(scorer(*files), "p", variant, before, {"R": text})
    return "counted" if found.counted else "free" if found.answers else "ignored"


@pytest.mark.parametrize(
    ("earlier", "text", "expected"),
    [
        (["12 kN", "13 kN"], "13 kN", "ignored"),
        (["12 kN", "13 kN"], "12 kN", "free"),
        (["12 kN"], "12000 N", "free"),
        # Within the tolerance of the earlier one, but another value.
        (["12 kN"], "12.01 kN", "counted"),
        (["ten"], "12 kN", "counted"),
        ([], "ten", "ignored"),
    ],
)
def test_only_a_new_value_uses_an_attempt(earlier, text, expected):
    assert outcome(earlier, text) == expected


@pytest.mark.parametrize(("text", "expected"), [("(b)", "free"), ("A", "counted")])
def test_only_a_new_letter_uses_an_attempt(text, expected):
    assert outcome(["B"], text, variant=LETTERS) == expected


@pytest.mark.parametrize(
    ("decision", "expected"),
    [("credit: 50%", "counted"), ("read_as: 10 kN", "counted"), ("read_as: zehn", "ignored")],
)
def test_an_unreadable_answer_is_taken_once_the_instructor_accepts_it(decision, expected):
    assert outcome(["12 kN"], "ten", "version: 1", ACCEPT.format(decision)) == expected


@pytest.mark.parametrize(("shows_verdicts", "left"), [(True, 0), (False, 4)])
def test_a_letter_has_one_attempt_only_while_verdicts_are_shown(shows_verdicts, left):
    found = statuses(["B"], variant=LETTERS, shows_verdicts=shows_verdicts)
    assert found["R"].attempts_left == left


@pytest.mark.parametrize(
    ("text", "policy", "is_finished"),
    [
        ("10 kN", "version: 1", True),
        ("-10 kN", "credit: {sign: 100%}", False),
        ("10.00001 kN", "significant_figures: 3", False),
    ],
)
def test_a_part_is_finished_by_a_right_answer_with_full_marks(text, policy, is_finished):
    assert statuses([text], policy)["R"].is_finished == is_finished


def test_without_a_date_a_key_waits_only_for_attempts_on_the_web():
    course = scorer("reveal: answers")

    def withheld(attempts, history):
        marks = course.student(Student("a"), attempts)
        return student_disclosures(course, marks, history, NOW)["p"].withheld

    unfinished, right = history_of("10 kN"), [Submission("a", "p", RIGHT, ("R", "M"), NOW, "")]
    assert withheld([attempt({"R": "1 kN"})], []) == ""
    assert withheld(as_attempts(unfinished), unfinished) == "attempts-left"
    assert withheld(as_attempts(right), right) == ""


@pytest.mark.parametrize(
    ("earlier", "left", "next_answer"),
    [
        (["12 kN"], 1, "counted"),
        (["12 kN", "13 kN"], 0, "ignored"),
        # The limit was lowered afterwards.
        (["12 kN", "13 kN", "14 kN"], 0, "ignored"),
    ],
)
def test_the_limit_on_attempts(earlier, left, next_answer):
    policy = "web: {max_attempts: 2}"
    status = statuses(earlier, policy)["R"]
    assert (status.attempts_left, status.is_finished) == (left, not left)
    assert outcome(earlier, "15 kN", policy) == next_answer


def test_a_letter_not_yet_chosen_has_its_one_attempt():
    assert statuses([], variant=LETTERS)["R"].attempts_left == 1


def test_only_the_present_answer_is_right_and_only_while_verdicts_are_shown():
    assert statuses(["12 kN", "10 kN"])["R"].is_right
    assert not statuses(["10 kN", "12 kN"])["R"].is_right
    assert not statuses(["10 kN"], shows_verdicts=False)["R"].is_right


@pytest.mark.parametrize("r", ["", "ten", "12 kN"])
def test_an_answer_that_is_not_taken_does_not_hold_up_the_next(r):
    found = accept_answers(scorer(), "p", NUMBERS, statuses(["12 kN"]), {"R": r, "M": "1 kN*m"})
    assert (found.answers, found.counted) == ({"M": "1 kN*m"}, ["M"])


@pytest.mark.parametrize(("solved", "other"), ["pq", "qp"])
@pytest.mark.parametrize("reveal", ["answers", "solutions"])
def test_finishing_one_problem_shows_nothing_of_another(solved, other, reveal):
    course = scorer(f"reveal: {reveal}", release=release_of({"a": [(10, 70), (10, 70)]}))
    history = [Submission("a", solved, RIGHT, ("R", "M"), NOW, "")]
    marks = course.student(Student("a"), as_attempts(history))
    shown = student_disclosures(course, marks, history, NOW)
    assert (shown[solved].shows_key, shown[solved].shows_solution) == (True, reveal == "solutions")
    assert (shown[other].shows_key, shown[other].shows_solution) == (False, False)
