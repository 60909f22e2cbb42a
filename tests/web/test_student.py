"""A student's page, without a browser and so without JavaScript."""

import re

import pytest

import grader
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.workflows.practice.practice_variants import Practice
from tests.classroom import Classroom, read_csv, write_csv
from tests.web.visitors import Campus, beam_file, text_of

DUE = "due: 2027-03-01 12:00\ntime_zone: UTC\n"


def used(campus, part="R_B"):
    return sum(part in submission.counted for submission in campus.store.history("ann"))


def test_a_submission_gets_verdict_diagnosis_follow_through_and_receipt(campus):
    page = campus.student().submit(R_B="24 kN", R_A="24 kN")
    assert "Incorrect. More than one slip could give this." in page
    assert "This is the result with the end A free to rotate" in page
    assert "Followed through." in page
    assert "Your mark: 2.5 out of 30" in page
    assert f"Your receipt is {campus.store.history('ann')[0].receipt}" in page


def test_unreadable_and_repeated_answers_use_no_attempt(campus):
    ann = campus.student()
    assert "has no unit" in ann.submit(R_B="18")
    assert campus.store.history("ann") == []
    for text in ("21 kN", "21 kN", "21000 N", "22 kN", "21.0 kN up"):
        ann.submit(R_B=text)
    assert used(campus) == 2
    assert campus.store.history("ann")[-1].answers == {"R_B": "21.0 kN up"}


def test_a_text_with_two_values_is_asked_for_brackets_and_uses_no_attempt(campus):
    ann = campus.student()
    for text in ("36/2(1.0099) kN", "1/2(6)^2 kN", "1/2(7)^2 kN"):
        assert "Add brackets to show which" in ann.submit(R_B=text)
    assert "more than two values" in ann.submit(R_B="18/1(1.0099)/1(1.0199) kN")
    assert campus.store.history("ann") == []


def test_the_attempt_limit_and_a_right_answer_both_end_a_part(campus):
    campus.set_policy("web: {max_attempts: 2}")
    ann = campus.student()
    for force in (1, 2, 18):
        page = ann.submit(R_B=f"{force} kN", R_A=f"{30 * force} kN")
    assert "No attempts left" in page
    assert [submission.answers for submission in campus.store.history("ann")] == [
        {"R_B": "1 kN", "R_A": "30 kN"},
        {"R_B": "2 kN"},
    ]


def test_a_letter_cannot_be_found_by_elimination(campus):
    ann = campus.student()
    for letter in "ABCD":
        ann.submit(M=letter)
    assert used(campus, "M") == 1


def test_a_preview_is_the_same_for_right_and_wrong(campus):
    ann = campus.student()

    def preview(problem, part, text):
        return ann.post("/preview", problem=problem, part=part, text=text).text

    assert preview("beam", "R_B", "18 kN").replace("18", "19") == preview("beam", "R_B", "19 kN")
    # The right reading of the first is not the likeliest one, and must not be the one shown.
    assert preview("symbols", "R_B", "3/8qL").replace(">3<", ">5<") == preview(
        "symbols", "R_B", "5/8qL"
    )
    assert preview("beam", "d", "1 mm up").replace("up", "down") == preview(
        "beam", "d", "1 mm down"
    )
    assert "not a symbol here" in preview("symbols", "R_B", "3zL/8")
    assert campus.store.history("ann") == []


def test_drafts_survive_on_another_device_and_count_for_nothing(campus):
    campus.student().post("/draft/beam", **{"answer.R_B": "18 kN"})
    page = campus.student().get("/")
    assert 'value="18 kN"' in page.text
    assert "Not submitted." in text_of(page)
    assert "Your mark: 0 out of" in text_of(page)


def test_verdicts_can_wait_for_the_due_date(campus, clock):
    campus.set_policy(DUE + "web: {feedback: after-due}")
    ann, bob = campus.student("ann"), campus.student("bob")
    pages = [ann.submit(R_B="18 kN"), bob.submit(R_B="24 kN")]
    same = [
        re.sub(r"[A-Z2-9]{10}|18|24|Student \d · \w+", "", page.split("2. A propped")[0])
        for page in pages
    ]
    assert same[0] == same[1]
    clock("2027-03-01T12:01")
    assert "Correct." in text_of(ann.get("/"))


def test_deadlines_and_extensions_are_enforced(campus, clock):
    campus.set_policy(DUE)
    campus.instructor().post("/instructor/extend", student="bob", due="2027-03-05T12:00")
    ann, bob = campus.student("ann"), campus.student("bob")
    clock("2027-03-01T12:01")
    assert "Not submitted: the assignment is closed" in ann.submit(R_B="18 kN")
    assert "Your mark: 2.5" in bob.submit(R_B="18 kN")
    campus.set_policy(DUE + "late: {penalty: 20%}")
    assert "Marks that you add now lose 20%" in text_of(ann.get("/"))
    assert "Your mark: 2 out of" in ann.submit(R_B="18 kN")


def test_the_page_takes_work_within_the_grace_and_does_not_call_it_late(campus, clock):
    campus.set_policy(DUE + "late: {grace_minutes: 15}")
    ann = campus.student()
    clock("2027-03-01T12:15")
    assert "Late work is taken" not in text_of(ann.get("/"))
    assert "Your mark: 2.5" in ann.submit(R_B="18 kN")
    clock("2027-03-01T12:16")
    assert "Not submitted: the assignment is closed" in ann.submit(R_A="30 kN")
    campus.set_policy(DUE + "late: {grace_minutes: 15}\ncloses: 2027-03-01 12:16")
    assert "Late work is taken until 2027-03-01 12:16" in text_of(ann.get("/"))


def test_solutions_wait_until_the_students_own_closing(campus, clock):
    campus.set_policy(DUE + "reveal: solutions")
    campus.instructor().post("/instructor/extend", student="bob", due="2027-03-05T12:00")
    ann, bob = campus.student("ann"), campus.student("bob")
    for visitor in (ann, bob):
        assert "held back while you can hand in" in visitor.submit(R_B="1 kN")
    assert ann.get("/solution/beam").status_code == 403
    clock("2027-03-02T00:00")
    idle = campus.student("cy")
    assert idle.get("/solution/beam").status_code == 403
    assert "RB=18" not in text_of(idle.get("/"))
    assert "Compatibility" in ann.get("/solution/beam").text
    assert "RB=18" in text_of(ann.get("/"))
    assert bob.get("/solution/beam").status_code == 403
    assert "RB=18" not in text_of(bob.get("/"))


def test_without_a_deadline_a_solution_waits_until_the_problem_is_finished(campus):
    campus.set_policy("reveal: solutions\nweb: {max_attempts: 1}")
    ann = campus.student()
    ann.submit(R_B="1 kN", R_A="1 kN", d="1 mm")
    assert ann.get("/solution/beam").status_code == 403
    ann.submit(M="A")
    assert ann.get("/solution/beam").status_code == 200
    assert ann.get("/solution/symbols").status_code == 403


def test_practice_is_a_fresh_related_problem(campus):
    ann = campus.student()
    assert ann.get("/practice/drawn").status_code == 404
    campus.set_policy("web: {practice: answers}")
    pages = [text_of(ann.get(f"/practice/drawn/{number}")) for number in (1, 2)]
    assert pages[0] != pages[1] and "related problem" in pages[0]
    shown = Practice(load_release(ReleaseFolder(campus.room.release))).variant("ann", "drawn", 1)
    answers = {f"answer.{part.id}": part.key.reference for part in shown.parts}
    checked = text_of(ann.post("/practice/drawn/1", **answers))
    assert f"{len(answers)} of {len(answers)} are right" in checked
    assert ann.get("/practice/drawn/1/solution").status_code == 404
    assert campus.store.history("ann") == []


def test_the_page_says_when_there_is_no_safe_practice(tmp_path):
    room = Classroom(tmp_path)
    # Nothing in the bank is held like this.
    structure = {
        "points": {"A": 0, "C": "L/3", "B": "L"},
        "beams": [{"through": ["A", "C", "B"], "EI": "E*I"}],
        "supports": {"A": "guided", "C": "roller", "B": "guided"},
        "loads": [{"type": "distributed", "from": "A", "to": "B", "down": "q"}],
    }
    room.write_problem("odd", beam_file() | {"structure": structure, "parts": {"M_A": "A.M"}})
    room.set(["odd"], web={"practice": "answers"}).enrol(["ann"]).generate(solutions="none")
    page = Campus(room).student().get("/practice/odd")
    assert page.status_code == 404 and "There is no practice for this problem" in text_of(page)


def test_grade_takes_web_submissions_and_decisions_together_with_files(campus):
    room = campus.room
    campus.student("ann").submit(R_B="18 kN", R_A="1 kN")
    campus.student("cy").submit(R_B="1 kN")
    campus.instructor().post(
        "/instructor/override", student="cy", problem="beam", part="R_B", score="1"
    )
    rows = [("ann", "beam", "R_A", "30 kN"), ("bob", "beam", "R_B", "18 kN")]
    grader.grade(
        room.release, write_csv(room.folder / "a.csv", grader.KeyRow._fields, rows), room.out
    )
    assert [row["score"] for row in read_csv(room.out / "grades.csv")] == ["5", "2.5", "1"]
    grader.grade(room.release, [], room.out)
    assert (
        campus.instructor().get("/instructor/grades.csv").data
        == (room.out / "grades.csv").read_bytes()
    )


def test_a_faulty_edit_of_the_policy_leaves_the_last_good_one(campus):
    ann = campus.student()
    campus.set_policy("tolerance: lots")
    assert "Correct." in ann.submit(R_B="18 kN")
    assert "Your last edit is not in force" in campus.instructor().get("/instructor/").text


def test_a_late_enrolment_needs_no_restart(campus):
    campus.room.enrol(["ann", "bob", "cy", "di"]).generate(solutions="none")
    assert "Correct." in campus.student("di").submit(R_B="18 kN")


def test_grade_needs_files_until_something_is_submitted(campus):
    with pytest.raises(grader.InputError, match="nothing has been submitted"):
        grader.grade(campus.room.release)
    campus.student("ann").submit(R_B="18 kN")
    assert [student.score for student in grader.grade(campus.room.release).students] == [2.5, 0, 0]
