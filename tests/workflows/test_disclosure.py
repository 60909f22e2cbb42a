"""The disclosure of keys, in everything that `grade` and `export` write."""

from datetime import datetime, timezone
from zipfile import ZipFile

import pytest

import grader
from grader.cli import main
from grader.course.policy import read_policy
from grader.documents import parse_document
from grader.marking.disclosure import disclosure
from tests.web.visitors import PASSWORD, Campus, beam_file

DUE = "due: 2020-03-01 12:00\ntime_zone: UTC\n"
WRONG = [(student, "beam", "R_B", "1 kN") for student in ("ann", "bob")]


@pytest.mark.parametrize(
    ("policy", "time", "withheld"),
    [
        ("", "01T00:00", ""),
        (DUE, "01T12:00:30", "still-open"),
        (DUE, "01T12:01", ""),
        (DUE + "late: {grace_minutes: 15}", "01T12:15", "still-open"),
        (DUE + "late: {grace_minutes: 15}", "01T12:16", ""),
        (DUE + "closes: 2020-03-05", "05T23:59", "still-open"),
        (DUE + "closes: 2020-03-05", "06T00:00", ""),
        # The fourth day begun costs 100%.
        (DUE + "late: {penalty: 30%}", "04T12:00", "still-open"),
        (DUE + "late: {penalty: 30%}", "04T12:01", ""),
        (DUE + "late: {penalty: 100%, per: once}", "01T12:01", ""),
        (DUE + "late: {penalty: 30%, per: once}", "31T00:00", "never-closes"),
        (DUE + "late: {penalty: 30%, most: 90%}", "31T00:00", "never-closes"),
    ],
)
def test_the_rule(policy, time, withheld):
    deadline = read_policy(parse_document(f"reveal: answers\n{policy}", ""), {}).deadline
    moment = datetime.fromisoformat(f"2020-03-{time}").replace(tzinfo=timezone.utc)
    shown = disclosure("answers", deadline, moment, has_answers=True, can_retry=False)
    assert (shown.withheld, shown.shows_key) == (withheld, not withheld)
    assert not disclosure("answers", deadline, moment, has_answers=False, can_retry=False).shows_key


@pytest.fixture
def course(room, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    room.write_problem("beam", beam_file())
    room.set(["beam"]).enrol(["ann", "bob", "cy", "di"]).generate(solutions="none")
    room.policy.write_text(DUE + "reveal: solutions")
    room.policy.with_name("overrides.yaml").write_text("extensions: {bob: 2099-01-01}")
    return room


def test_only_a_student_whose_time_is_over_and_who_answered_sees_the_key(course, capsys):
    course.grade(WRONG)
    paths = (course.folder / "answers.csv", course.release / "students" / "cy.txt")
    assert main(["grade", str(course.release), *map(str, paths), "--out", str(course.out)]) == 0
    for student in ("ann", "bob", "cy", "di"):
        page = (course.out / "feedback" / f"{student}.html").read_text("utf-8")
        signs = ("RB=18" in course.feedback(student), '"worked"' in page, 'class="chosen"' in page)
        assert signs == (student == "ann",) * 3
    assert "until 2099-01-01 23:59 UTC" in course.feedback("bob")
    summary = " ".join(capsys.readouterr().out.split())
    assert "withheld from 3 students: 2 no answers were handed in 1 their deadline" in summary


def test_a_zip_follows_the_same_rule(course):
    archive = course.folder / "canvas.zip"
    with ZipFile(archive, "w") as files:
        for number, student in enumerate(("ann", "bob")):
            form = (course.release / "students" / f"{student}.txt").read_text("utf-8")
            name = f"{number}student_{number + 5}_88{number}_{student}.txt"
            files.writestr(name, form.replace("\nR_B = ", "\nR_B = 1 kN"))
    (returned,) = grader.grade(course.release, archive, course.out).feedback_zips
    with ZipFile(returned) as files:
        shown = {name[-7:-4]: b"18 kN" in files.read(name) for name in files.namelist()}
    assert shown == {"ann": True, "bob": False}


def test_without_a_deadline_feedback_waits_for_attempts_on_the_web(course):
    course.policy.write_text("reveal: answers")
    course.policy.with_name("overrides.yaml").unlink()
    Campus(course).student("bob").submit(R_B="1 kN")
    course.grade(WRONG[:1])
    assert course.graded.withheld == {
        "bob": "attempts-left",
        "cy": "no-answers",
        "di": "no-answers",
    }
    assert "RB=18" in course.feedback("ann")
    assert "RB=18" not in course.feedback("bob")


@pytest.mark.parametrize(
    ("late", "setting", "step"),
    [
        ("", "<show_correct_answers_at>2099-01-02T00:00:00<", "no earlier than 2099-01-02 00:00"),
        ("late: {penalty: 10%, per: once}", "<show_correct_answers>false<", "never"),
    ],
)
def test_a_quiz_shows_answers_after_the_longest_extension(room, late, setting, step):
    room.set(["propped-uniform"]).enrol(["bob"]).generate(solutions="none")
    room.policy.write_text(f"{DUE}reveal: answers\n{late}")
    room.policy.with_name("overrides.yaml").write_text("extensions: {bob: 2099-01-01}")
    with ZipFile(grader.export(room.release, "qti", room.folder / "q.zip", variants=1).path) as qti:
        (meta,) = (name for name in qti.namelist() if name.endswith("assessment_meta.xml"))
        assert setting in qti.read(meta).decode()
    assert (
        step in grader.export(room.release, "moodle", room.folder / "q.xml", variants=1).steps[-1]
    )
