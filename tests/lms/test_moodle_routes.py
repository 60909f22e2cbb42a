"""Handing out, and marks and comments on their way back, with downloads from Moodle 5.0."""

import re
from xml.etree import ElementTree

import pytest

import grader
from grader.cli import main
from tests.classroom import Classroom, write_csv
from tests.lms import importers
from tests.lms.six_students import DATA

WORKSHEET = DATA / "moodle5" / "worksheet_with_comment.csv"
GRADEBOOK = DATA / "moodle5" / "gradebook_with_comment.csv"
GROUPS = DATA / "moodle5" / "worksheet_of_groups.csv"
NAMES = ["Élève Alpha", "Learner Bravo", "Learner Bravo", "Schüler O'Charlie"]
PARTICIPANTS = {"4": "001", "3": "002", "2": "003", "1": "004"}


@pytest.fixture
def course(tmp_path):
    room = Classroom(tmp_path).set([{"id": "propped-uniform", "points": 35}], title="HW1")
    rows = [(f"00{n}", name, f"s{n}@example.edu") for n, name in enumerate(NAMES, 1)]
    write_csv(room.roster, ("id", "name", "email"), rows)
    return room


def handed_out(made):
    """The files of each participant, by Moodle's rule for the names in the zip."""
    (path,) = made.sheet_zips
    files = {}
    for entry, content in importers.entries(path).items():
        folder, name = entry.split("/")
        _, number, *plugin = folder.split("_")
        assert plugin == ["assignsubmission", "file"]
        files.setdefault(number, {})[name] = content
    return files


def edited(course, path, old, new):
    copy = course.folder / f"edited-{path.name}"
    copy.write_text(re.sub(old, new, path.read_text("utf-8")), "utf-8")
    return copy


def test_each_participant_gets_their_own_files_and_no_others(course):
    files = handed_out(course.generate(worksheet=WORKSHEET))
    students = course.release / "students"
    assert files == {
        number: {path.name: path.read_bytes() for path in students.glob(f"{student}.*")}
        for number, student in PARTICIPANTS.items()
    }
    assert set(files["3"]) == {"002.html", "002.txt"}


def test_a_worksheet_as_the_roster_needs_no_flag(course, capsys):
    arguments = [course.assignment, "--roster", WORKSHEET, "--out", course.release]
    assert main(["generate", *map(str, arguments)]) == 0
    assert "sheets-moodle.zip" in capsys.readouterr().out
    names = importers.entries(course.release / "instructor" / "sheets-moodle.zip")
    assert "Learner Bravo_3_assignsubmission_file/s2@example.edu.txt" in names
    assert "Learner Bravo_2_assignsubmission_file/s3@example.edu.txt" in names


def test_a_worksheet_read_beforehand_gives_the_zip_too(course):
    course.roster = grader.read_roster(str(WORKSHEET))
    assert set(handed_out(course.generate())) == set(PARTICIPANTS)


def test_files_filled_in_where_they_lie_are_handed_out_blank(course):
    blank = handed_out(course.generate(worksheet=WORKSHEET, formats=["ipynb"], solutions="none"))
    for name, place in (("001.txt", b"R_B ="), ("001.ipynb", b'answer = \\"')):
        path = course.release / "students" / name
        path.write_bytes(path.read_bytes().replace(place, place + b"123456"))
        assert b"123456" in path.read_bytes()
    assert handed_out(course.generate(worksheet=WORKSHEET)) == blank


def test_namesakes_without_addresses_get_no_sheet_rather_than_the_wrong_one(course):
    hidden = edited(course, WORKSHEET, r'"Email address",|s\d@example.edu,', "")
    made = course.generate(worksheet=hidden)
    assert set(handed_out(made)["4"]) == {"001.html", "001.txt"}
    assert not {"2", "3"} & set(handed_out(made))
    assert any("002" in note and "003" in note and "no sheet" in note for note in made.notes)


def test_a_group_assignment_cannot_hand_out_sheets(course):
    with pytest.raises(grader.InputError, match="group assignment"):
        course.generate(worksheet=GROUPS)
    with pytest.raises(grader.InputError, match="not a Moodle grading worksheet"):
        course.generate(worksheet=GRADEBOOK)
    assert not course.release.exists()
    course.roster = GROUPS
    made = course.generate()
    assert made.sheet_zips == ()
    assert any("group assignment" in note for note in made.notes)


def test_no_zip_outlives_the_sheets_in_it(course):
    before = handed_out(course.generate(worksheet=WORKSHEET))
    made = course.generate(worksheet=WORKSHEET, fresh="002")
    assert [n for n, files in handed_out(made).items() if files != before[n]] == ["3"]
    assert any("Add --worksheet" in note for note in course.generate(fresh="003").notes)
    assert not made.sheet_zips[0].exists()


def graded(course, *gradebooks, hand_ins=(), **options):
    course.generate(solutions="none")
    key = course.release / "instructor" / "key.csv"
    return grader.grade(
        course.release, [key, *hand_ins], course.out, gradebook=gradebooks, **options
    )


def column(course, name, title):
    header, rows = importers.rows_of((course.out / name).read_bytes())
    return [row[header.index(title)] for row in rows] if title in header else None


def test_the_gradebook_takes_the_worksheets_maximum(course):
    result = graded(course, GRADEBOOK, WORKSHEET)
    assert column(course, "upload.csv", "Assignment: HW1 (Real)") == ["100"] * 4
    assert [upload.is_needed for upload in result.uploads] == [False, True]
    codes = {notice.code for notice in result.notices}
    assert ("overrides-assignment" in codes, "unknown-maximum" in codes) == (True, False)


def test_a_worksheet_among_the_hand_ins_gives_its_maximum_too(course):
    (upload,) = graded(course, GRADEBOOK, hand_ins=[WORKSHEET]).uploads
    assert column(course, "upload.csv", "Assignment: HW1 (Real)") == ["100"] * 4
    assert upload.is_needed
    (warning,) = (n.message for n in upload.notices if n.code == "overrides-assignment")
    assert "give that as the gradebook" in warning


def test_a_quiz_does_not_take_an_assignments_maximum(course):
    result = graded(course, GRADEBOOK, WORKSHEET, column="Essay")
    assert column(course, "upload.csv", "Quiz: Essay (Real)") == ["35"] * 4
    codes = {notice.code for notice in result.notices}
    assert ("overrides-assignment" in codes, "unknown-maximum" in codes) == (False, True)


@pytest.mark.parametrize(
    ("export", "marks", "comments"),
    [
        (WORKSHEET, "Grade", "Feedback comments"),
        (GRADEBOOK, "Assignment: HW1 (Real)", "Assignment: HW1 (Feedback)"),
    ],
)
def test_a_teachers_comment_is_in_no_upload(course, export, marks, comments):
    result = graded(course, export)
    assert [n.student for n in result.notices if n.code == "comment-kept"] == ["002"]
    assert len(column(course, "upload.csv", marks)) == 4
    assert column(course, "upload.csv", comments) is None
    others = column(course, "upload-comments.csv", "Email address")
    assert others == ["s1@example.edu", "s3@example.edu", "s4@example.edu"]
    assert all("35 out of 35" in text for text in column(course, "upload-comments.csv", comments))

    ours = "Automatic marking:Your mark: 1 out of 35.End of automatic marking."
    graded(course, edited(course, export, "See the notes.Then me.", ours))
    assert all("35 out of 35" in text for text in column(course, "upload.csv", comments))
    assert not (course.out / "upload-comments.csv").exists()

    result = graded(course, edited(course, export, "Then me.", ours))
    (kept,) = (n.message for n in result.notices if n.code == "comment-kept")
    assert "may be out of date" in kept


def test_a_corrected_export_shares_no_category_with_the_earlier_one(course):
    def categories(first):
        course.set([first, "tie-rod-cantilever"])
        path = grader.export(course.assignment, "moodle", course.folder / "q.xml", variants=2).path
        return {text.text for text in ElementTree.parse(path).findall("*/category/text")}

    before = categories("propped-uniform")
    assert len(before) == 2
    assert categories("propped-uniform") == before
    assert categories({"id": "propped-uniform", "tolerance": "0.5%"}).isdisjoint(before)
