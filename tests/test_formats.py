"""A released version's files open whole, and grade the same. Never edit these folders.

In version 1, `beam` has R_B = 3qL/8 = 18 kN, R_A = 30 kN and M_A = 24 kN*m, and each part of it
and of `symbols` is worth 2 points:

- 001 has a form. A wrong R_B is followed through to R_A (2); in symbols R_B is right (2), R_A is
  accepted (2) and M_A is overridden (1.5).
- 002 has a notebook, with two right answers (4) and one of the wrong sign (1).
- 003 is on the web, with an extension: two right answers (4) and an override made there (1).
- 004 is on the web, late, and with a replaced link: two right answers, less 10%.

Version 2 has the same problems, and no cap on `symbols`:

- 001 invents R_B and follows it through to two parts, in `beam` (capped at 2) and in symbols (4).
- 002 has a fresh variant, with one right answer (2) and one of the wrong sign (1).
- 003 and 004 earn what they do in version 1.

`2-steps` is version 2 with the same beam, and a point for each unit of weight:

- 001 has a form. A slip in delta_10 is carried through (5.75), the integration is right (6.75), and
  the moment diagram's peak is wrong, which costs 4/15 of its 1.5 points (5.6).
- 002 opened the steps on the web, at 25% of 3 points. That problem has since been corrected.

`2-questions` is version 2 with further kinds of part, a picture, and the methods of end moments.
The spring takes 18/(1 + 3EI/kL^3) = 13.5 kN, the joist needs 231 mm and so 240, the steel beam
needs S = 250e3 mm^3, and M_B = -qL^2/16:

- 001 has every part and step right (17).
- 002 has the released deflection (1), follows a wrong R_B through to two parts (capped at 1.5), and
  has the stress in a joist that is too deep (1).
"""

import json
import shutil
from pathlib import Path

import pytest

import grader
from tests.classroom import Classroom, read_csv, write_csv
from tests.web.visitors import PASSWORD, Campus, text_of

FORMATS = Path(__file__).parent / "data" / "formats"
COURSE = FORMATS / "2-course"
"""Tested in tests/web/course/test_stored_course.py."""
SCORES = {
    "1": [7.5, 5, 5, 3.6],
    "2": [6, 3, 5, 3.6],
    "2-steps": [18.1, 2.25],
    "2-questions": [17, 3.5],
}


@pytest.fixture(params=["1", "2"])
def room(request, tmp_path, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    return Classroom(shutil.copytree(FORMATS / request.param, tmp_path / request.param))


@pytest.mark.parametrize(
    "room", sorted(p.name for p in FORMATS.iterdir() if p != COURSE), indirect=True
)
def test_it_grades_the_same(room):
    stored = {name: read_csv(room.out / name) for name in ("grades.csv", "details.csv")}
    graded = grader.grade(room.release, room.folder / "hand-ins", room.out)
    assert [float(student.score) for student in graded.students] == SCORES[room.folder.name]
    assert graded.changes == ()
    for name, rows in stored.items():
        now = read_csv(room.out / name)
        assert [{column: row[column] for column in rows[0]} for row in now] == rows


def test_a_late_answer_costs_nothing_that_was_earned_on_time(room):
    """Two parts come on time, and the third loses 10% of its 2 points."""
    header = ("student", "submitted", "beam.R_B", "beam.R_A", "beam.M_A")
    rows = [
        ("001", "2026-03-01 12:00", "18 kN", "30 kN", ""),
        ("001", "2026-03-02 12:00", "18 kN", "30 kN", "24 kN*m"),
    ]
    hand_in = write_csv(room.folder / "dated.csv", header, rows)
    marks = grader.grade(room.release, hand_in).students[0]
    assert float(marks.earned - marks.score) == 0.2
    assert [(late.part, late.added) for late in marks.late_parts] == [("M_A", 2)]


def test_its_links_submissions_and_drafts_still_work(room):
    assert grader.links(room.release) == json.loads((room.folder / "links.json").read_text())
    page = Campus(room).student("003").get("/")
    assert 'value="29 kN"' in page.text
    assert "Your mark: 5 out of 24" in text_of(page)


def test_a_late_student_is_added_and_nobody_moves(room):
    shutil.rmtree(room.folder / "problems")
    with room.roster.open("a") as file:
        file.write("005,Student Five,five@example.edu\n")
    assert [student.id for student in room.generate().added] == ["005"]
    key = [row._asdict() for row in room.key() if row.student != "005"]
    assert key == read_csv(room.folder / "key.csv")
    assert "18" in (room.release / "instructor" / "solutions" / "001.html").read_text("utf-8")


@pytest.mark.parametrize("room", ["2-steps"], indirect=True)
def test_its_keys_and_opened_steps_are_kept(room):
    assert [row._asdict() for row in room.key()] == read_csv(room.folder / "key.csv")
    assert "Your mark: 2.25 out of 22.5" in text_of(Campus(room).student("002").get("/"))


@pytest.mark.parametrize("room", ["2-questions"], indirect=True)
def test_its_questions_and_picture_reach_a_late_student(room):
    shutil.rmtree(room.folder / "problems")
    with room.roster.open("a") as file:
        file.write("003,Student Three,three@example.edu\n")
    room.generate(solutions="none")
    stored, key = read_csv(room.folder / "key.csv"), [row._asdict() for row in room.key()]
    assert key[: len(stored)] == stored
    assert [row["part"] for row in key[len(stored) :]] == [
        row["part"] for row in stored if row["student"] == "001"
    ]
    assert "A level beam" in (room.release / "students" / "003.html").read_text("utf-8")
