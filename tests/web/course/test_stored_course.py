"""A stored course opens whole, and grades the same. Never edit tests/data/formats/2-course.

Each assignment is `beam`, with four parts of 2.5 points.

- hw1: 001 has two right answers, and a point in reply to a query (6). 002 has a kept file (2.5)
  and one that is withdrawn. 003 has an override of the total (4), and is dropped.
- hw2 costs 10% when late: 001 has a late answer (2.25). 002 has one within an extension (2.5),
  two extra attempts, and an open query.
- 004 was enrolled late, and has a replaced link.
"""

import json
import shutil
from urllib.parse import urlsplit

import grader
from tests.classroom import read_csv
from tests.test_formats import COURSE
from tests.web.course.school import School
from tests.web.course.test_course_backups import signed_in
from tests.web.visitors import PASSWORD, Visitor, text_of


def test_it_keeps_its_marks_links_accounts_and_queries(tmp_path, database, monkeypatch, clock):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    clock("2026-12-30T00:00")
    folder = shutil.copytree(COURSE / "course", tmp_path / "course")
    if database.startswith("sqlite"):
        database = None
    else:
        grader.restore(folder, grader.backup(folder, tmp_path), database=database)
    graded = grader.grade_course(folder, tmp_path / "marks", database=database, feedback=False)
    stored = read_csv(COURSE / "gradebook.csv")
    assert [(row["hw1"], row["hw2"]) for row in stored] == [
        ("6", "2.25"),
        ("2.5", "2.5"),
        ("", ""),
        ("4", ""),
    ]
    assert [item.code for item in graded.assignments["hw2"].review] == ["query"]
    school = School(folder, database)
    staff = signed_in(school)
    for rows in (read_csv(graded.gradebook), school.gradebook(staff).values()):
        assert [{column: row[column] for column in stored[0]} for row in rows] == stored
    links = json.loads((COURSE / "links.json").read_text())
    assert grader.links(folder, database=database) == links
    student = Visitor(school.app)
    student.get(urlsplit(links["002"]).path)
    assert "6 attempts left" in student.get("/a/hw2/").text
    page = text_of(staff.get("/a/hw1/instructor/student?student=001"))
    assert "Override set by helper" in page and "One point, then." in page
    assert "helper: assistant" in text_of(staff.get("/instructor/staff"))
