"""The samples that hold one student, and a check that no sample is left out of the tests."""

import json
import shutil

import pytest

import grader
from grader.lms.gradescope import autograder
from grader.lms.roster import read_roster
from tests.lms.importers import entries
from tests.lms.six_students import DATA, FOUR, LATEST, ONE, form, latest, read, write_folder

RECEIPT = "HW_1_sone_attempt_2026-09-14-10-12-05"
SINGLES = {
    "canvas_text_entry.html": ("x_5104_text.html", FOUR),
    "moodle_onlinetext.html": ("Student OFour_1_assignsubmission_onlinetext/onlinetext.html", FOUR),
    "blackboard_receipt.txt": (f"{RECEIPT}.txt", ONE),
}
METADATA = "gradescope_submission_metadata.json"
TABLES = [p.name for p in sorted(DATA.glob("*_*")) if p.suffix in (".csv", ".xls", ".xlsx")]


def test_every_sample_is_a_table_a_listing_or_one_students():
    """test_submissions.py reads every listing."""
    listings = [path.name for path in DATA.glob("*_submissions_zip*.txt")]
    assert {path.name for path in DATA.glob("*_*")} == {*TABLES, *listings, *SINGLES, METADATA}


@pytest.mark.parametrize("name", TABLES)
def test_every_table_yields_the_six(name):
    logins = ["sone", "edeux", "sthree", "sofour", "xwu", "s_six"]
    numbers = {f"000010{n}": login for n, login in enumerate(logins, 1)}
    ids = [student.id for student in read_roster(DATA / name).students]
    assert sorted(numbers.get(value, value.partition("@")[0]) for value in ids) == sorted(logins)


@pytest.mark.parametrize("name", SINGLES)
def test_a_single_students_file(tmp_path, name):
    entry, student = SINGLES[name]
    files = {entry: (DATA / name).read_bytes()}
    if student == ONE:
        files[f"{RECEIPT}_hw1_answers.txt"] = form(ONE)
    assert latest(read(write_folder(tmp_path, files))) == {student: LATEST[student]}


def test_gradescopes_metadata_is_student_ones(room):
    room.set(["propped-uniform"]).roster = DATA / "gradescope_grades.csv"
    room.generate(solutions="none")
    archive = grader.export(room.release, "gradescope", room.folder / "a.zip").path
    root = write_folder(room.folder / "box" / "source", entries(archive)).parent
    shutil.copy(DATA / METADATA, root / "submission_metadata.json")
    write_folder(root, {"submission/a.csv": (room.release / "instructor" / "key.csv").read_bytes()})
    autograder.main(root)
    results = json.loads((root / "results" / "results.json").read_bytes())
    assert results["score"] == 10
    assert results["output"].startswith("Marked against the problems of Student One.")
