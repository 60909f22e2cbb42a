"""Files that are kept with an assignment, by the browser or by `grade --keep`.

The dated course has 10 points, and loses 10% a day. Work of 17 February is three days late.
"""

import io
import json
import shutil
from zipfile import ZipFile

import pytest

import grader
from grader.cli import main
from tests.classroom import read_csv
from tests.lms.dated_course import DatedCourse
from tests.lms.six_students import write_zip
from tests.lms.test_download_times import ENGLISH, ROSTER, SUBMITTED, folders
from tests.web.course.school import RIGHT, School
from tests.web.visitors import text_of

PAGE = "/a/hw1/instructor/hand-ins"
HEADER = "student,problem,part,answer\n"
WORKSHEET = (
    f'{ENGLISH}\nParticipant 71,Student One,one@example.edu,"{SUBMITTED} - 10 hours 1 min late - '
    'Extension granted until: Tuesday, 16 February 2027, 11:59 PM",,10.00,Yes,2027-02-17 10:00,-,\n'
    f"Participant 72,Student Two,two@example.edu,{SUBMITTED} - 2 days 10 hours late,,10.00,Yes,"
    "2027-02-17 10:00,-,\n"
)


def upload(school, staff, files):
    sent = [(io.BytesIO(c.encode() if isinstance(c, str) else c), n) for n, c in files.items()]
    return outcome(school, staff, staff.post(PAGE, file=sent))


def outcome(school, staff, waiting):
    assert "being read" in waiting.text
    school.work()
    return text_of(staff.get(f"{PAGE}?{waiting.request.query_string.decode()}"))


def marks(school, staff):
    return [row["hw1"] for row in school.gradebook(staff).values()]


@pytest.fixture(scope="module")
def dated(tmp_path_factory):
    return DatedCourse.made(tmp_path_factory.mktemp("dated"), ROSTER)


@pytest.mark.parametrize("way", ["browser", "command", "command with a gradebook"])
def test_the_command_and_the_browser_agree_on_lateness_and_extensions(dated, folder, tmp_path, way):
    room, course = dated.copied(tmp_path / "room"), tmp_path / "dated"
    download, sheet = write_zip(tmp_path / "a.zip", folders(room)), tmp_path / "sheet.csv"
    sheet.write_text(WORKSHEET, "utf-8")
    course.mkdir()
    release, school = shutil.move(room.release, course / "hw1"), School(course)
    staff = school.instructor()
    if way == "browser":
        said = upload(school, staff, {"a.zip": download.read_bytes(), "sheet.csv": WORKSHEET})
        assert "Kept upload-1, with answers of 1001 and 1002" in said
    for _ in range(2 * (way != "browser")):
        named = [download, *["--gradebook"] * (way != "command"), sheet, "--keep", "--jobs", 1]
        assert main(list(map(str, ["grade", release, *named, "--out", tmp_path / "out"]))) == 0
    assert [path.name for path in (release / "instructor" / "hand-ins").iterdir()] == ["upload-1"]
    assert marks(school, staff) == ["9", "7"]
    assert [own.score for own in grader.grade(release).students] == [9, 7]
    assert "Handing in late cost 3" in text_of(school.student("1002").get("/a/hw1/"))
    with ZipFile(grader.export(release, "gradescope", tmp_path / "g.zip").path) as autograder:
        decisions = json.loads(autograder.read("release/instructor/web-decisions.json"))
    assert decisions["worksheets"] == {"extensions": {"1001": "2027-02-16T22:59:59+00:00"}}


def test_kept_files_count_once_and_in_the_order_given(school, tmp_path):
    wrong, right, release = tmp_path / "z.csv", tmp_path / "a.csv", school.folder / "hw1"
    wrong.write_text(f"{HEADER}cy,beam,R_B,1 kN\n")
    right.write_text(f"{HEADER}cy,beam,R_B,18 kN\n")
    kept = grader.grade(release, [wrong, right], keep=True)
    again = grader.grade(release, [wrong, release / "instructor" / "hand-ins"])
    assert kept.students[2].score == again.students[2].score == 2.5
    assert again.notices == kept.notices
    assert marks(school, school.instructor()) == ["", "", "2.5"]


def test_an_upload_is_read_by_the_job_alone_and_can_be_withdrawn(school, monkeypatch):
    staff = school.assistant(school.instructor())
    school.submit("ann", **RIGHT)
    files = {"../..\\<b>.csv": f"{HEADER}bob,beam,R_B,18 kN\nbob,beam,R_Z,1\nzed,beam,R_B,1\n"}
    waiting = staff.post(PAGE, file=[(io.BytesIO(c.encode()), n) for n, c in files.items()])
    assert "being read" in waiting.text
    school.work()
    with monkeypatch.context() as patch:
        patch.delattr("grader.workflows.grade.kept_hand_ins.read_hand_ins")
        page = text_of(staff.get(PAGE))
    assert "upload-1: _b_.csv" in page and "'zed' is not in the class" in page
    assert str(school.folder) not in page
    own = text_of(school.student("bob").get("/a/hw1/"))
    assert "beam has no part 'R_Z'" in own and "zed" not in own
    assert "is kept already" in upload(school, staff, files)
    assert marks(school, staff) == ["5", "2.5", ""]
    outcome(school, staff, staff.post(f"{PAGE}/withdraw", upload="upload-1"))
    assert marks(school, staff) == ["5", "", ""]
    assert "Kept upload-2" in upload(school, staff, {"b.csv": f"{HEADER}bob,beam,R_B,1 kN\n"})
    outcome(school, staff, staff.post(f"{PAGE}/restore", upload="upload-1"))
    assert marks(school, staff) == ["5", "0", ""]
    assert "Put back the hand-ins of upload-1. helper" in text_of(staff.get("/instructor/changes"))
    assert staff.post(f"{PAGE}/withdraw", upload="../..").status_code == 404


def test_the_server_need_not_read_files_again_after_a_new_date_or_student(school, monkeypatch):
    staff, assignment = school.instructor(), school.folder.parent / "assignment.yaml"

    def marks_without_reading():
        with monkeypatch.context() as patch:
            patch.delattr("grader.workflows.grade.kept_hand_ins.read_hand_ins")
            return school.gradebook(staff)["bob"]["hw2"]

    (answers := assignment.with_name("answers.csv")).write_text(f"{HEADER}bob,beam,R_B,18 kN\n")
    grader.grade(school.folder / "hw2", answers, keep=True)
    assignment.write_text(f"{assignment.read_text()}due: 2099-03-01\ntime_zone: UTC\n")
    grader.generate(assignment, assignment.with_name("roster.csv"), school.folder / "hw2")
    assert marks_without_reading() == "2.5"
    staff.post("/instructor/class/enrol", id="dee")
    school.work()
    assert marks_without_reading() == "2.5"


def test_a_bad_upload_is_not_kept(school):
    staff, release = school.instructor(), school.folder / "hw1"
    blank = (release / "students" / "ann.txt").read_text("utf-8")
    for files, said in (
        ({"a.zip": b"PK\x03\x04 cut short"}, "a.zip: this zip is damaged"),
        ({"ann.txt": blank}, "no answer could be read"),
        ({"a.csv": f"{HEADER}zed,beam,R_B,1\n"}, "'zed' is not in the class"),
    ):
        assert said in upload(school, staff, files)
    assert marks(school, staff) == ["", "", ""]
    assert not list((release / "instructor").glob("*/*/*"))


def test_grade_writes_each_assignment_and_the_gradebook_of_the_browser(school, tmp_path, capsys):
    staff, out = school.instructor(), tmp_path / "marks"
    school.submit("ann", **RIGHT)
    staff.post("/a/hw2/instructor/override", student="bob", score="3")
    staff.post("/instructor/class/drop", student="cy")
    command = ["grade", str(school.folder), "--out", str(out), "--jobs", "1", "--no-feedback"]
    assert main(command) == 0
    assert (out / "gradebook.csv").read_text() == staff.get("/instructor/gradebook.csv").text
    assert [row["score"] for row in read_csv(out / "gradebook.csv")] == ["5", "3", "0"]
    assert [row["score"] for row in read_csv(out / "hw2" / "grades.csv")] == ["0", "3", "0"]
    assert main([*command, "--keep"]) == 2
    assert "this is a course. Name one assignment's folder" in capsys.readouterr().err
