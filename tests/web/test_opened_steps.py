"""Steps that a student opens, and their cost in every mark."""

import json
import re
import subprocess
import sys
import zipfile

import pytest

import grader
from tests.classroom import read_csv, write_csv
from tests.web.stepped_course import (
    POINTS,
    RIGHT,
    WORKING,
    course,
    hint_on_offer,
    open_steps,
    page_of,
    propped,
    scores,
    take_hints,
)
from tests.web.visitors import Campus, text_of

COST = POINTS + "web: {steps_cost: 25%}\n"
DATES = "due: 2027-03-01 12:00\ntime_zone: UTC\n"
CHARGED = {"R_B": 4, "R_A": 3, "M_A": 3}


@pytest.fixture
def ann(stepped):
    """She has R_B before she opens the steps, and the rest afterwards."""
    stepped.set_policy(COST)
    ann = stepped.student()
    ann.submit(R_B="18 kN")
    open_steps(ann)
    ann.submit(**WORKING, **RIGHT)
    return ann


def test_steps_stay_shut_unless_a_cost_is_set_and_confirmed(stepped):
    ann = stepped.student()
    assert "Stuck?" not in page_of(ann)
    ann.post("/steps/beam", cost="0")
    stepped.set_policy(COST)
    assert page_of(ann).count("Stuck?") == 1
    assert "costs 25% of the points that you gain" in text_of(ann.get("/"))
    assert "out of date" in text_of(ann.post("/steps/beam", cost="1/10"))
    ann.post("/steps/marked", cost="1/4")
    ann.submit(**WORKING)
    assert (stepped.store.all_help(), stepped.store.history("ann")) == ([], [])


@pytest.mark.parametrize("cost", ["20", "1", "120%", "-5%", "some"])
def test_a_cost_that_is_no_share_is_refused(stepped, cost):
    stepped.set_policy(f"web: {{steps_cost: {cost}}}")
    with pytest.raises(grader.InputError, match="steps_cost"):
        grader.grade(stepped.room.release)


def test_only_what_is_gained_afterwards_is_charged(stepped, ann):
    page, instructor = text_of(ann.get("/")), stepped.instructor()
    assert "Your mark: 10 out of 39" in page
    assert page.count("Correct.") == 7
    assert scores(stepped.room, "beam") == CHARGED
    assert "You opened the steps, which costs 25%" in stepped.room.feedback("ann")
    assert "cost 2 (beam R_A 1, beam M_A 1)" in str(read_csv(stepped.room.out / "notices.csv"))
    assert "ann,Student 0,10,39" in instructor.get("/instructor/grades.csv").text
    assert "1 opened" in text_of(instructor.get("/instructor/"))
    assert "3 / 4, after 1 for help" in text_of(instructor.get("/instructor/student?student=ann"))
    assert instructor.get("/instructor/report").status_code == 200


def test_the_cost_can_be_lowered_but_not_raised(stepped, ann):
    for cost in ("25%", "50%", "off"):
        stepped.set_policy(POINTS + f"web: {{steps_cost: {cost}}}")
        assert scores(stepped.room, "beam") == CHARGED
    stepped.set_policy(POINTS + "web: {steps_cost: 0%}")
    assert scores(stepped.room, "beam") == dict.fromkeys(RIGHT, 4)
    reasons = {row["reason"] for row in read_csv(stepped.room.out / "changes.csv")}
    assert reasons == {"the cost of help went from 1 to 0"}


def test_the_best_attempt_is_charged_too(stepped, ann):
    stepped.set_policy(COST + "attempts: best")
    assert scores(stepped.room, "beam") == CHARGED
    assert text_of(ann.get("/")).count("You opened the steps, which costs") == 2


def test_an_override_is_not_charged(stepped, ann):
    where = {"student": "ann", "problem": "beam", "part": "R_A"}
    stepped.instructor().post("/instructor/override", **where, score="3.5")
    assert scores(stepped.room, "beam") == CHARGED | {"R_A": 3.5}


@pytest.mark.parametrize(
    ("time", "expected"), [("2027-02-20 09:00", 4), ("2027-02-20 12:00", 3), ("", 3)]
)
def test_a_file_is_free_only_if_it_is_known_to_be_earlier(stepped, clock, time, expected):
    stepped.set_policy(COST + DATES + "attempts: best")
    ann = stepped.student()
    ann.submit(R_B="1 N")
    clock("2027-02-20T11:00")
    open_steps(ann)
    header = ("student", "beam.R_B", "submitted")[: 3 if time else 2]
    file = write_csv(stepped.room.folder / "a.csv", header, [("ann", "18 kN", time)[: len(header)]])
    assert scores(stepped.room, "beam", file) == {"R_B": expected}


def test_late_work_pays_both_costs(stepped, clock):
    stepped.set_policy(COST + DATES + "late: {penalty: 50%, per: once}")
    ann = stepped.student()
    ann.submit(R_B="18 kN")
    clock("2027-03-02T12:00")
    open_steps(ann)
    ann.submit(**WORKING, **RIGHT)
    assert "Your mark: 7 out of" in text_of(ann.get("/"))


def test_right_working_lifts_the_cap_and_wrong_working_lowers_nothing(stepped):
    stepped.set_policy(POINTS + "web: {steps_cost: 0%}")
    ann = stepped.student()
    # With R_B = 13 kN, statics gives R_A = 48 - 13 and M_A = 96 - 4 * 13.
    ann.submit(R_B="13 kN", R_A="35 kN", M_A="44 kN*m")
    open_steps(ann)
    ann.submit(redundants="R_B", delta_10="7 mm", compatibility_1="R_B = 5 kN")
    assert scores(stepped.room, "beam") == {"R_A": 1.5, "M_A": 1.5}
    ann.submit(**WORKING)
    assert scores(stepped.room, "beam") == {"R_A": 4, "M_A": 4}


def test_opened_steps_have_verdicts_while_results_have_none(stepped, clock):
    stepped.set_policy(POINTS + DATES + "web: {steps_cost: 25%, feedback: after-due}")
    ann = stepped.student()
    assert "does not tell you whether it is right. The steps" in text_of(ann.get("/"))
    open_steps(ann)
    for value in (18, 13):
        assert "Correct." not in ann.submit(delta_10=f"-19.2 mm * R_B / ({value} kN)")
    page = ann.submit(**WORKING, **RIGHT)
    assert page.count("Correct.") == 3
    assert "Correct." not in page.partition("Results")[2]
    assert "Your mark" not in page
    clock("2027-03-02T12:00")
    assert text_of(ann.get("/")).count("Correct.") == 7


ASKS_FOR_DROP = {"d_0": {"quantity": "B.v", "released": ["B.Fy"]}, "R_B": "B.Fy"}
BY_INTEGRATION = {"method": "moment-equation"}


@pytest.mark.parametrize(
    ("changes", "step", "text", "right", "wrong"),
    [
        ({}, "compatibility_1", "R_B = {} kN", "18", "13"),
        ({"parts": ASKS_FOR_DROP}, "delta_10", "-{} mm", "19.2", "13"),
        (BY_INTEGRATION, "moment_1", "({} kN)(L - x) - q(L - x)^2/2", "18", "13"),
        (BY_INTEGRATION, "conditions", "v(0) = 0, v'(0) = 0, v(L/2) = -{} mm", "0.8", "0.5"),
    ],
)
def test_an_opened_step_cannot_test_a_result_early(
    stepped, tmp_path, clock, changes, step, text, right, wrong
):
    campus, seen = Campus(course(tmp_path, propped(**changes))), []
    campus.set_policy(POINTS + DATES + "web: {steps_cost: 0%, feedback: after-due}")
    for student, value in (("ann", right), ("bob", wrong)):
        visitor = campus.student(student)
        open_steps(visitor)
        visitor.submit(redundants="R_B", **{step: text.format(value)})
        state = re.search(rf'(?s)id="p1-{step}-state">(.*?)</div>', page_of(visitor))[1]
        seen.append((state, hint_on_offer(visitor, step, "beam")))
    assert seen[0] == seen[1]
    assert ("Submitted." in seen[0][0], seen[0][1]) == (True, "idea")


GUESS = {"R_B": "13 kN", "R_A": "35 kN", "M_A": "44 kN*m"}


@pytest.mark.parametrize(
    ("lines", "changes", "total"),
    [
        (("delta_10", "delta_11", "compatibility_1"), {}, 3),
        (("delta_10", "delta_11"), {"compatibility_1": "1.067 R_B = 13.87"}, 3),
        (("delta_11",), {"delta_10": "-13.87 mm"}, 3),
        (("delta_10",), {}, 8),
        (("compatibility_1",), {}, 8),
    ],
)
def test_only_the_students_own_working_lifts_the_cap(stepped, lines, changes, total):
    stepped.set_policy(POINTS + "web: {steps_cost: 0%}")
    ann = stepped.student()
    open_steps(ann)
    ann.submit(redundants="R_B")
    for step in lines:
        take_hints(ann, step, "beam")
    page = ann.submit(**WORKING | changes, **GUESS)
    assert sum(scores(stepped.room, "beam").values()) == total
    assert f"Your mark: {total} out of" in page


def test_a_line_takes_nothing_from_working_that_came_before_it(stepped):
    stepped.set_policy(POINTS + "web: {steps_cost: 0%}")
    ann = stepped.student()
    open_steps(ann)
    # A slip of sign gives R_B = -18 kN, so R_A = 48 + 18 and M_A = 96 + 4 * 18.
    ann.submit(redundants="R_B", delta_10="19.2 mm", R_B="-18 kN", R_A="66 kN", M_A="168 kN*m")
    assert scores(stepped.room, "beam") == dict.fromkeys(RIGHT, 4)
    assert "Hint 3" in take_hints(ann, "delta_10", "beam")
    assert scores(stepped.room, "beam") == dict.fromkeys(RIGHT, 4)


def test_a_part_that_asks_for_the_degree_cannot_be_read_off_the_steps(stepped, tmp_path):
    room = course(tmp_path, propped(parts={"n": "degree", "R_B": "B.Fy"}))
    campus = Campus(room)
    campus.set_policy(COST)
    ann = campus.student()
    assert "They show the degree of indeterminacy" in text_of(ann.get("/"))
    open_steps(ann)
    ann.submit(n="1", R_B="18 kN")
    assert scores(room, "beam") == {"R_B": 4.5}


def test_a_backup_holds_the_help(stepped, ann, tmp_path):
    take_hints(ann, "degree", most=1)
    saved = grader.backup(stepped.room.release, tmp_path / "saved.zip")
    grader.restore(tmp_path / "new", saved)
    assert grader.grade(tmp_path / "new").students[0].score == 10


def test_a_correction_keeps_the_cost_and_the_working(stepped, ann):
    parts = {"R_B": "B.Fy", "R_A": "A.Fy", "M_A": {"quantity": "A.M", "positive": "cw"}}
    stepped.room.write_problem("beam", propped(parts=parts))
    stepped.room.generate(force=True)
    page = ann.submit(M_A="-24 kN*m")
    assert "corrected this problem" in page
    assert page.count("Correct.") == 7
    assert scores(stepped.room, "beam") == CHARGED


def test_a_fresh_variant_starts_without_help(stepped, tmp_path):
    values = propped()["parameters"] | {"q": {"si": "5 to 30 kN/m by 1"}}
    room = course(tmp_path, propped(parameters=values))
    campus = Campus(room)
    campus.set_policy(COST)
    open_steps(campus.student())
    room.generate(fresh="ann")
    ann = campus.student()
    assert "Stuck?" in page_of(ann)
    key = {row.part: row.answer for row in room.key() if row[:2] == ("ann", "beam")}
    ann.submit(**key)
    assert scores(room, "beam") == dict.fromkeys(RIGHT, 4)


def test_the_autograder_charges_what_was_opened_before_the_export(stepped, ann, tmp_path):
    grader.export(stepped.room.release, "gradescope", tmp_path / "autograder.zip")
    root = tmp_path / "root"
    with zipfile.ZipFile(tmp_path / "autograder.zip") as archive:
        archive.extractall(root / "source")
    (root / "submission").mkdir()
    write_csv(root / "submission" / "a.csv", ("student", "beam.R_A"), [("ann", "30 kN")])
    metadata = {"users": [{"sid": "ann"}], "created_at": "2099-01-01T00:00:00Z"}
    (root / "submission_metadata.json").write_text(json.dumps(metadata))
    subprocess.run([sys.executable, "-m", "grader.lms.gradescope.autograder", root], check=True)
    assert json.loads((root / "results" / "results.json").read_text())["score"] == 3


def test_working_cannot_be_copied_from_a_key_to_lift_the_cap(stepped):
    stepped.set_policy(POINTS + "reveal: solutions\nweb: {steps_cost: 0%, max_attempts: 1}")
    ann, bob = stepped.student("ann"), stepped.student("bob")
    open_steps(ann)
    for student in (ann, bob):
        student.submit(R_B="13 kN", R_A="35 kN", M_A="44 kN*m")
    assert [s.get("/solution/beam").status_code for s in (ann, bob)] == [403, 200]
    assert "Stuck?" not in page_of(bob)
    stepped.set_policy(POINTS + "web: {steps_cost: 0%, max_attempts: 1}")
    assert "Stuck?" in page_of(bob)
