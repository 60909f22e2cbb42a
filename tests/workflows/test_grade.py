"""Grading a class: forms and tables in, marks and feedback out."""

import shutil
import subprocess
import sys

import pytest

import grader
from tests.classroom import CORE, read_csv, visible_text


def filled_form(room, student):
    form = (room.release / "students" / f"{student}.txt").read_text("utf-8")
    for row in room.key():
        if row.student == student:
            form = form.replace(f"\n{row.part} = \n", f"\n{row.part} = {row.answer}\n", 1)
    return form


def test_bad_hand_ins_are_listed_and_stop_nobody(room):
    room.set([CORE[0], {"id": CORE[1], "form": "symbolic", "points": 5}]).enrol(3).generate()
    folder = room.folder / "hand-ins"
    folder.mkdir()
    (folder / "mine.txt").write_text(filled_form(room, "s000"), "utf-16")
    (folder / "photo.txt").write_bytes(bytes(range(256)) * 4)
    (folder / "other.txt").write_text(filled_form(room, "s001").replace("s001", "x999"), "utf-8")
    graded = grader.grade(room.release, folder, room.out)
    grades = [tuple(row.values()) for row in read_csv(room.out / "grades.csv")]
    assert grades == [
        ("s000", "Student 0", "15", "15"),
        ("s001", "Student 1", "0", "15"),
        ("s002", "Student 2", "0", "15"),
    ]
    codes = sorted(row["code"] for row in read_csv(room.out / "notices.csv"))
    assert codes == ["missing", "missing", "unknown-student", "unreadable-file"]
    assert [student.handed_in for student in graded.students] == [True, False, False]
    assert "Your mark: 15 out of 15" in room.feedback("s000")
    assert "No hand-in" in room.feedback("s002")


def test_a_regrade_follows_the_edited_policy(room):
    room.set(CORE[:1]).enrol(1).generate()
    first = room.key()[0]
    rows = [(*first[:3], f"{float(first.answer.split()[0]) * 1.04} kN")]
    assert room.grade(rows)[first[:3]]["score"] == "0"
    room.policy.write_text(
        "problems:\n  propped-uniform: {points: 12, parts: {R_B: {tolerance: 5%, weight: 3}}}\n"
    )
    assert room.grade(rows)[first[:3]]["score"] == "4.5"


def test_feedback_shows_the_key_only_if_the_policy_says_so(room):
    room.set(CORE[:1]).enrol(1).generate()
    room.grade([("s000", CORE[0], "R_B", "1 N")])
    assert "RB=" not in room.feedback("s000")
    room.policy.write_text("reveal: answers")
    room.grade([("s000", CORE[0], "R_B", "1 N")])
    assert "RB=" in room.feedback("s000")


def test_the_key_meets_a_rule_on_figures_and_a_tight_tolerance(room):
    problems = [{"id": CORE[0], "significant_figures": 3}, {"id": CORE[3], "tolerance": "1e-9"}]
    room.set(problems, decimal_comma=True).enrol(3).generate()
    assert all(row["score"] == row["out_of"] for row in room.grade(room.key()).values())


@pytest.mark.parametrize("form", ["numeric", "symbolic"])
def test_typed_text_stays_text(room, form):
    room.set(CORE[:1], form=form).enrol(1).generate()
    attack = '=HYPERLINK("x")<img src=x onerror=y>$\\href{x}{y}$'
    details = room.grade([("s000", CORE[0], "R_B", attack)])
    assert details["s000", CORE[0], "R_B"]["answer"] == "'" + attack
    assert "<img" not in (room.out / "feedback" / "s000.html").read_text("utf-8")
    assert attack in room.feedback("s000")


def test_the_release_itself_is_not_taken_for_hand_ins(room):
    room.set(CORE[:1]).enrol(1).generate()
    with pytest.raises(grader.InputError, match="holds the release's key"):
        grader.grade(room.release, room.release, room.out)


def test_a_failed_run_leaves_the_earlier_marks(room, monkeypatch):
    room.set(CORE[:1]).enrol(2).generate()
    room.grade(room.key())
    before = (room.out / "grades.csv").read_bytes()

    def fail(*_):
        raise OSError("disk full")

    monkeypatch.setattr("pathlib.Path.replace", fail)
    with pytest.raises(OSError, match="disk full"):
        room.grade(room.key()[:1])
    assert (room.out / "grades.csv").read_bytes() == before
    assert not list(room.out.rglob("*.tmp"))


def test_grading_loads_no_solver(room):
    room.set([CORE[0], {"id": CORE[1], "form": "symbolic"}]).enrol(1).generate()
    script = "import sys, grader; grader.grade(*sys.argv[1:]); print('numpy' in sys.modules)"
    paths = (room.release, room.release / "instructor" / "key.csv", room.out)
    run = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("False\n", "")


def test_overrides_survive_regenerating_and_regrading(room):
    room.set(CORE[:1]).enrol(2).generate()
    rows = [(student, CORE[0], "R_B", "<b>lots</b>") for student in ("s000", "s001")]
    room.grade(rows)
    assert [(r["answer"], r["count"]) for r in read_csv(room.out / "review.csv")] == [
        ("<b>lots</b>", "2")
    ]
    assert "<b>" not in (room.out / "report.html").read_text("utf-8")
    (room.release / "instructor" / "overrides.yaml").write_text(
        "marks: [{student: s000, problem: propped-uniform, part: R_B, score: 1,"
        " comment: <i>Close</i>}]"
    )
    room.enrol(3).generate()
    assert room.grade(rows)["s000", CORE[0], "R_B"]["score"] == "1"
    assert "<i>Close</i>" in room.feedback("s000")
    assert [tuple(row.values()) for row in read_csv(room.out / "changes.csv")] == [
        ("s000", CORE[0], "R_B", "0", "1", "it is overridden"),
        ("s000", "", "", "0", "1", "it is overridden"),
    ]


def test_only_the_instructor_is_told_of_a_match_with_another_key(room):
    room.set(CORE[:2]).enrol(4).generate()
    room.grade([("s000", *row[1:]) for row in room.key() if row.student == "s002"])
    report = visible_text(room.out / "report.html")
    assert "Student 2 (s002) about 1 in" in report
    assert "not a finding" in report
    assert "s002" not in room.feedback("s000")


def test_a_run_that_is_killed_leaves_the_earlier_marks_whole(room):
    room.set(CORE[:1]).enrol(3).generate()
    room.grade(room.key())
    before = {path: path.read_bytes() for path in room.out.rglob("*") if path.is_file()}
    room.policy.write_text("problems: {propped-uniform: {points: 99}}")
    script = (
        "import os, sys, grader\n"
        "def progress(items, task):\n"
        "    yield from items[:2]\n"
        "    if 'feedback' in task: os._exit(9)\n"
        "    yield from items[2:]\n"
        "grader.grade(*sys.argv[1:], progress=progress)"
    )
    paths = (room.release, room.folder / "answers.csv", room.out)
    assert subprocess.run([sys.executable, "-c", script, *paths]).returncode == 9
    assert {path: path.read_bytes() for path in before} == before
    room.grade(room.key())
    assert read_csv(room.out / "grades.csv")[0]["score"] == "99"
    assert not (room.out / ".draft").exists()


def test_another_releases_marks_are_not_overwritten(room):
    room.set(CORE[:1]).enrol(1).generate()
    room.grade(room.key())
    shutil.rmtree(room.release)
    room.set(CORE[:1], secret="another").generate()
    with pytest.raises(grader.InputError, match="marks of another release"):
        room.grade(room.key())


def test_feedback_says_what_could_not_be_read_of_ones_own_form(room):
    room.set(["propped-uniform"]).enrol(2).generate(solutions="none")
    form = room.folder / "form.txt"
    form.write_text("Student ID: s000\n[propped-uniform]\nR_Z = 5 kN\nR_B = 1 kN\n", "utf-8")
    grader.grade(room.release, form, room.out)
    assert "has no part 'R_Z'" in room.feedback("s000")
    assert "R_Z" not in room.feedback("s001")
