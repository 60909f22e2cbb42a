"""Decisions made on the web count in exports."""

import json
from contextlib import closing
from zipfile import ZipFile

import grader
from grader.lms.gradescope import autograder
from tests.classroom import write_csv
from tests.web.visitors import Campus

POLICY = """
due: 2027-03-01
closes: 2027-03-10
time_zone: UTC
late: {penalty: 50%, per: once}
reveal: answers
problems: {beam: {points: 8}}
"""


def decide(room, database):
    room.policy.write_text(POLICY)
    room.policy.with_name("overrides.yaml").write_text("extensions: {ann: 2027-03-02}")
    campus = Campus(room, database)
    with closing(campus.store):
        instructor = campus.instructor()
        for path, fields in (
            ("extend", {"student": "ann", "due": "2027-03-08"}),
            ("override", {"student": "ann", "problem": "beam", "part": "d", "score": "0.5"}),
            ("accept", {"problem": "beam", "part": "R_A", "answer": "thirty", "credit": "100%"}),
        ):
            assert instructor.post(f"/instructor/{path}", **fields).status_code == 200


def test_the_autograder_applies_them(room, database, tmp_path):
    decide(room, database)
    made = grader.export(room.release, "gradescope", tmp_path / "a.zip", database=database)
    with ZipFile(made.path) as archive:
        archive.extractall(tmp_path / "source")
    (tmp_path / "submission").mkdir()
    rows = [("ann", "beam", "R_B", "18 kN"), ("ann", "beam", "R_A", "thirty")]
    write_csv(tmp_path / "submission" / "a.csv", grader.KeyRow._fields, rows)
    metadata = {"created_at": "2027-03-05T10:00:00+00:00", "users": [{"sid": "ann"}]}
    (tmp_path / "submission_metadata.json").write_text(json.dumps(metadata))
    autograder.main(tmp_path)
    # Two parts of 2 points and the override, with no penalty.
    assert json.loads((tmp_path / "results" / "results.json").read_text())["score"] == 4.5


def test_a_quiz_keeps_its_answers_until_the_extension_is_over(room, tmp_path):
    decide(room, None)
    made = grader.export(room.release, "moodle", tmp_path / "a.xml", variants=1)
    # A week's extension moves the closing to the end of 17 March.
    assert "2027-03-18 00:00" in " ".join(made.steps)
