"""Marked steps on the student's page: attempts, previews, figures and solutions."""

import re
import subprocess
import sys

import pytest

from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from tests.web.stepped_course import POINTS, RIGHT, WORKING, page_of, scores
from tests.web.visitors import text_of

HIDDEN = POINTS + "due: 2099-03-01\ntime_zone: UTC\nweb: {feedback: after-due}"


def used(campus, part):
    return sum(part in submission.counted for submission in campus.store.history("ann"))


def preview(visitor, part, text, **others):
    boxes = {f"answer.{name}": typed for name, typed in others.items()}
    return visitor.post("/preview", problem="marked", part=part, text=text, **boxes).json


@pytest.mark.parametrize("policy", [POINTS, HIDDEN])
@pytest.mark.parametrize(
    ("choice", "part", "text", "told"),
    [
        ("R_B", "delta_10", "19.2", "unit"),
        ("", "delta_10", "19.2", "unit"),
        ("R_B", "delta_10", "19.2 mm clockwise", "direction does not fit"),
        ("M_A", "delta_10", "0.0016 down", "direction does not fit"),
        ("R_B", "delta_10", "1/2(6.2)^2 mm", "two values"),
        ("R_B", "compatibility_1", "R_B^2 = 324", "stand alone"),
        ("R_B", "compatibility_1", "delta_10 + delta_11 R_B = 0", "no usable value"),
    ],
)
def test_an_invalid_step_uses_no_attempt(stepped, policy, choice, part, text, told):
    stepped.set_policy(policy)
    page = stepped.student().submit("marked", redundants=choice, **{part: text})
    assert used(stepped, part) == 0
    assert told in page.split("2. A propped")[1].split("Results")[0].partition("Not submitted")[0]


def test_steps_that_come_together_are_read_together(stepped):
    page = stepped.student().submit("marked", **WORKING)
    assert page.count("Correct.") == 4
    assert re.search("Working.*Correct.*Results", page)


def test_a_refusal_is_the_same_for_a_right_value_and_a_wrong_one(stepped):
    ann = stepped.student()
    # Without a choice, marking would take -0.0016 as right for M_A, and refuse any other number.
    assert preview(ann, "delta_10", "-0.0016")["readable"] is False
    assert preview(ann, "delta_10", "-0.0017")["readable"] is False
    for value in ("-19.2 mm", "0 mm", "3 kN"):
        found = preview(ann, "compatibility_1", "delta_10 = -R_B", redundants="R_B", delta_10=value)
        assert found["readable"]


def test_a_preview_reads_a_step_for_the_choice_in_the_box(stepped):
    ann = stepped.student()
    assert preview(ann, "delta_10", "0.002", redundants="M_A")["readable"]
    assert not preview(ann, "delta_10", "0.002", redundants="R_B")["readable"]
    for part, text in (("delta_10", "qL^4/8EI"), ("compatibility_1", "qL^4/8EI = R_B L^3/3EI")):
        below = re.search(r"</msup></mrow><mrow>(.*?)</mfrac>", preview(ann, part, text)["maths"])
        assert re.sub("<.*?>", "", below[1]) == "8EI"


def test_a_step_that_is_typed_again_is_free_but_another_sense_is_not(stepped):
    ann = stepped.student()
    for text in ("5 mm", "0.005 m", "5 mm down"):
        ann.submit("marked", redundants="R_B", delta_10=text)
    assert used(stepped, "delta_10") == 2


def test_a_right_choice_can_be_changed_while_attempts_last(stepped):
    stepped.set_policy(POINTS + "web: {max_attempts: 2}")
    ann = stepped.student()
    page = ann.submit("marked", redundants="R_B", delta_10="-19.2 mm")
    assert "at your redundant RB, under all loads" in page
    assert "Remove the support at B: this is what is left" in page
    page = ann.submit("marked", redundants="M_A")
    assert "at your redundant MA, under all loads" in page
    assert "Let A rotate" in page
    assert scores(stepped.room, "marked") == {"redundants": 2}
    ann.submit("marked", redundants="R_A", delta_10="0.0016 rad clockwise")
    assert scores(stepped.room, "marked") == {"redundants": 2, "delta_10": 4}


def test_a_mechanism_is_drawn_on_the_page_and_in_feedback(stepped):
    ann = stepped.student()
    ann.submit("marked", redundants="R_B, M_A")
    scores(stepped.room, "marked")
    for text in (text_of(ann.get("/")), stepped.room.feedback("ann")):
        assert "leaves a mechanism" in text
        assert "A broken line shows AB moved without bending" in text


def test_nothing_tells_a_valid_choice_while_verdicts_are_hidden(stepped):
    stepped.set_policy(HIDDEN)
    ann = stepped.student()
    page = ann.submit("marked", redundants="R_B, M_A")
    assert "this is what is left" in page
    assert "mechanism" not in page
    assert "/hint/" not in page_of(ann)


def test_grading_loads_no_solver_unless_a_figure_needs_it(stepped):
    stepped.student().submit("marked", **WORKING)
    code = "import sys, grader; grader.grade(sys.argv[1], (), sys.argv[2]); print(*sys.modules)"
    command = [sys.executable, "-c", code, stepped.room.release, stepped.room.out]
    assert "sympy" not in subprocess.check_output(command, text=True).split()


def test_the_solution_follows_the_students_redundant_once_it_may_be_shown(stepped):
    stepped.set_policy(POINTS + "reveal: solutions\nweb: {max_attempts: 1}")
    ann, own = stepped.student(), "Take as the redundant MA"
    ann.submit("marked", redundants="M_A")
    assert ann.get("/solution/marked?own").status_code == 403
    scores(stepped.room, "marked")
    assert own not in stepped.room.feedback("ann")
    rest = {"degree": "1", "delta_10": "1 rad", "delta_11": "L/3EI", "compatibility_1": "M_A = 1"}
    page = ann.submit("marked", **rest, **RIGHT)
    assert "With the choice of RB, the answer is" in page
    assert "/solution/marked?own" in page_of(ann)
    assert own in text_of(ann.get("/solution/marked?own"))
    assert own not in text_of(ann.get("/solution/marked"))
    scores(stepped.room, "marked")
    assert own in stepped.room.feedback("ann")


def test_the_instructor_sees_the_verdict_for_the_students_own_choice(stepped):
    ann = stepped.student()
    ann.submit("marked", redundants="M_A", delta_10="-0.0016", delta_11="1 mm down")
    instructor = stepped.instructor()
    page = text_of(instructor.get("/instructor/student?student=ann"))
    assert "-0.0016, correct, 4 / 4. With the choice of RB, the answer is -19.2 mm" in page
    assert "direction does not fit" in text_of(instructor.get("/instructor/review"))


def test_a_steps_key_alone_says_that_it_cannot_judge(stepped):

    variant = load_release(ReleaseFolder(stepped.room.release)).variants["ann"]["marked"]
    assert variant.part("redundants").key.judge("M_A").code == "needs-other-steps"


def test_one_part_can_be_submitted_alone(stepped):
    boxes = {"answer.R_B": "18 kN", "answer.R_A": "3 kN"}
    page = text_of(stepped.student().post("/submit/beam", only="R_B", **boxes))
    assert (used(stepped, "R_B"), used(stepped, "R_A")) == (1, 0)
    assert stepped.store.drafts("ann") == {"beam": {"R_A": "3 kN"}}
    assert "Your other boxes are kept as drafts" in page


def test_verdicts_wait_for_the_end_of_the_grace(stepped, clock):
    late = "due: 2027-03-01 12:00\ntime_zone: UTC\nlate: {penalty: 10%, grace_minutes: 30}\n"
    stepped.set_policy(late + "web: {feedback: after-due}")
    ann = stepped.student()
    ann.submit(R_B="18 kN")
    clock("2027-03-01T12:30")
    assert "Correct." not in text_of(ann.get("/"))
    clock("2027-03-01T12:32")
    assert "Correct." in text_of(ann.get("/"))


def test_a_problem_with_steps_can_be_practised(stepped):
    stepped.set_policy(POINTS + "web: {practice: answers}")
    assert "Show the answers" in stepped.student().get("/practice/marked").text
