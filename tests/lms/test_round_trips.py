"""From each LMS's export, through a release and its hand-ins, to what that LMS imports."""

import html
import io
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from pypdf import PdfReader
from striprtf.striprtf import rtf_to_text

import grader
from grader.cli import main
from grader.tables.table_reader import MAX_BYTES
from tests.classroom import Classroom, read_csv
from tests.lms import importers
from tests.lms.six_students import DATA, FIVE, FOUR, IDS, ONE, SIX, THREE, TWO, write_zip
from tests.lms.test_submissions import SIGNS, STOCK

WORKSHEET, CANVAS = DATA / "moodle_grading_worksheet.csv", DATA / "canvas_gradebook.csv"
ATTACK = "=1+<img src=x onerror=y>```{\\b}"
# The problem's 20 points lie on R_B (15) and M_A (5). SIX hands in nothing.
RIGHT = {ONE: ("R_B", "M_A"), TWO: ("R_B",), THREE: ("M_A",), FOUR: ("R_B", "M_A"), FIVE: ()}
OUT_OF_TEN = {ONE: 10, TWO: 7.5, THREE: 2.5, FOUR: 10, FIVE: 0}


def released(folder, export):
    room = Classroom(folder).set(["propped-uniform"], title="Homework 1")
    room.roster = export
    room.generate(solutions="none")
    weights = {row.part: {"weight": {"R_B": 3, "M_A": 1}.get(row.part, 0)} for row in room.key()}
    room.policy.write_text(f"problems: {{propped-uniform: {{points: 20, parts: {weights}}}}}\n")
    return room


@pytest.fixture(scope="module")
def from_canvas(tmp_path_factory):
    return released(tmp_path_factory.mktemp("canvas"), CANVAS)


@pytest.fixture
def course(from_canvas, tmp_path):
    room = Classroom(tmp_path)
    shutil.copytree(from_canvas.release, room.release)
    return room


def answers(room, student):
    rows = [row for row in room.key() if row.student == student and row.part in RIGHT[student]]
    return [f"{row.part} = {row.answer}" for row in rows] or [f"R_B = {ATTACK}"]


def form(room, student):
    text = (room.release / "students" / f"{student}.txt").read_text("utf-8")
    for line in answers(room, student):
        text = text.replace(f"\n{line.partition('=')[0]}= \n", f"\n{line}\n")
    return text


def download(room, listing):
    """The sample listing as a zip, with this release's answers in it."""
    files = {}
    for name in (DATA / listing).read_text("utf-8").splitlines():
        who = next((s for s, signs in SIGNS.items() if any(x in name.lower() for x in signs)), SIX)
        if who == SIX:
            continue
        lines = answers(room, who) if who == FOUR else []
        typed = "".join(f"<p>{html.escape(line)}</p>" for line in lines)
        if name.endswith("text.html"):
            files[name] = f"<html><body><div>{typed}</div></body></html>"
        elif name.endswith("-05.txt"):
            receipt = (DATA / "blackboard_receipt.txt").read_text("utf-8")
            files[name] = receipt.replace(STOCK, typed or STOCK)
        else:
            files[name] = "%PDF-1.7" if name.endswith(".pdf") else form(room, who)
    return write_zip(room.folder / "download.zip", files)


def upload(room, hand_ins, *gradebooks):
    flags = [str(argument) for path in gradebooks for argument in ("--gradebook", path)]
    assert main(["grade", str(room.release), str(hand_ins), "--out", str(room.out), *flags]) == 0
    return (room.out / "upload.csv").read_bytes()


def codes(room):
    return {row["code"] for row in read_csv(room.out / "notices.csv")}


def is_of(student, content):
    return {student for student in IDS if student.encode() in content} == {student}


def test_canvas(course, capsys):
    archive = download(course, "canvas_submissions_zip.txt")
    assert importers.canvas(upload(course, archive, CANVAS)) == ({"9001": OUT_OF_TEN}, {"9001": 10})
    printed = capsys.readouterr()
    assert "upload.csv (5 marks in 'HW1 (9001)')" in printed.out
    assert "out of 20 were scaled to the 10" in printed.err.splitlines()[0]
    returned = importers.canvas_feedback(
        course.out / "feedback-canvas.zip", importers.entries(archive)
    )
    assert set(returned) == {ONE, TWO, THREE, FIVE}
    assert all(name.endswith(".txt") and is_of(s, text) for s, (name, text) in returned.items())
    assert "Your mark: 15 out of 20." in returned[TWO][1].decode()
    assert "no-feedback-file" in codes(course)


def test_moodle(tmp_path):
    room = released(tmp_path, DATA / "moodle_participants.csv")
    archive = download(room, "moodle_submissions_zip.txt")
    marks, comments = importers.worksheet(
        upload(room, archive, WORKSHEET, DATA / "moodle_gradebook.csv")
    )
    assert marks == OUT_OF_TEN
    assert set(re.findall("<[^>]*>", comments[FIVE])) == {"<br>"}
    assert ATTACK in html.unescape(comments[FIVE])
    second = importers.moodle((room.out / "upload-2.csv").read_bytes(), "Quiz: HW1 (Real)")
    assert second == {student: 2 * mark for student, mark in OUT_OF_TEN.items()}
    assert codes(room) == {"missing", "scaled", "unknown-maximum"}
    returned = importers.moodle_feedback(room.out / "feedback-moodle.zip")
    assert all(is_of(student, returned[student]) for student in IDS)


def test_blackboard(tmp_path):
    room = released(tmp_path, DATA / "blackboard_gradebook.xls")
    archive = download(room, "blackboard_submissions_zip.txt")
    whole = upload(room, archive, room.roster)
    assert importers.blackboard(whole) == ({"400101": OUT_OF_TEN}, {})
    single = upload(room, archive, DATA / "blackboard_column_with_feedback.csv")
    marks, feedback = importers.blackboard(single)
    assert marks == {"400101": OUT_OF_TEN}
    assert "Your mark: 5 out of 20." in feedback[THREE]
    assert "<img" not in feedback[FIVE]
    assert not list(room.out.glob("*.zip"))


def test_brightspace(tmp_path):
    room = released(tmp_path, DATA / "brightspace_grades.csv")
    for listing, joint in (("zip", "/"), ("zip_flat", " - ")):
        archive = download(room, f"brightspace_submissions_{listing}.txt")
        assert importers.brightspace(upload(room, archive, room.roster)) == {"HW1": OUT_OF_TEN}
        folders = {name.rpartition(joint)[0] for name in importers.entries(archive)}
        returned = importers.entries(room.out / "feedback-brightspace.zip")
        assert {name.rpartition(joint)[0] for name in returned} == {
            name for name in folders if "912 AM" not in name
        }
        assert all(is_of(f"0000{name[2:5]}", page) for name, page in returned.items())


@pytest.mark.parametrize("listing", ["zip_before_4.1", "zip_flat"])
def test_moodles_other_layouts_join_a_release_from_another_list(course, listing):
    archive = download(course, f"moodle_submissions_{listing}.txt")
    assert importers.worksheet(upload(course, archive, WORKSHEET))[0] == OUT_OF_TEN
    assert "student-from-name" not in codes(course)
    names = importers.entries(course.out / "feedback-moodle.zip")
    assert all("_file_" in name for name in names)
    assert set(importers.moodle_feedback(course.out / "feedback-moodle.zip")) == set(IDS)


def test_the_worksheet_dates_the_work_unless_it_is_older(course):
    with course.policy.open("a") as policy:
        policy.write("due: 2026-09-14 09:00\ntime_zone: UTC\nlate: {penalty: 20%, per: day}\n")
    text = WORKSHEET.read_text("utf-8")
    when = '"Submitted for grading",,10.00,Yes,"Monday, 14 September 2026, 10:12 AM"'
    sheet = course.folder / "sheet.csv"
    text = text.replace(when, '"No submission",,10.00,Yes,-', 1)
    sheet.write_text(text.replace("for grading", "for grading - 1 hour 12 mins late"), "utf-8")
    marks, _ = importers.worksheet(
        upload(course, download(course, "moodle_submissions_zip.txt"), sheet)
    )
    assert marks == {ONE: 10, TWO: 6, THREE: 2, FOUR: 8, FIVE: 0}


def test_another_assignments_worksheet_misdirects_no_feedback(course):
    sheet = course.folder / "sheet.csv"
    text = WORKSHEET.read_text("utf-8")
    sheet.write_text(re.sub(r"(?<=Participant )\d", lambda n: str(7 - int(n[0])), text), "utf-8")
    upload(course, download(course, "moodle_submissions_zip.txt"), sheet)
    returned = importers.moodle_feedback(course.out / "feedback-moodle.zip")
    assert [
        student for student in IDS if student in returned and is_of(student, returned[student])
    ] == IDS[:5]
    assert "other-worksheet" in codes(course)


def notebook_text(content):
    notebook = nbformat.reads(content.decode(), 4)
    nbformat.validate(notebook)
    (cell,) = notebook.cells
    assert cell.source.startswith("````text\n")
    return cell.source


READERS = {
    "ipynb": notebook_text,
    "TXT": lambda content: content.decode("utf-8-sig"),
    "rtf": lambda content: rtf_to_text(content.decode("ascii")),
    "csv": lambda content: " ".join(row[0] for row in importers.rows_of(content)[1]),
    "html": lambda content: html.unescape(re.sub("<[^>]*>", "", content.decode())),
    "pdf": lambda content: PdfReader(io.BytesIO(content)).pages[0].extract_text(),
}


@pytest.mark.parametrize("suffix", READERS)
def test_canvas_gets_back_the_type_that_was_handed_in(course, suffix):
    files = {f"五_2_学生_5105_881_a.{suffix}": form(course, FIVE), "五学生_5105_882_b.png": "x"}
    grader.grade(course.release, write_zip(course.folder / "a.zip", files), course.out)
    downloaded = [name.replace("_2_", "") for name in files]
    name, content = importers.canvas_feedback(course.out / "feedback-canvas.zip", downloaded)[FIVE]
    text = "".join(READERS[suffix](content).split())
    assert name == f"a.{suffix}"
    assert "Yourmark:0outof20" in text
    assert ATTACK.replace(" ", "") in text


@pytest.mark.parametrize("reveal", ["nothing", "answers", "solutions"])
def test_feedback_holds_or_withholds_the_solution(course, reveal):
    with course.policy.open("a") as policy:
        policy.write(f"reveal: {reveal}\n")
    archive = write_zip(course.folder / "a.zip", {"五学生_5105_881_a.txt": form(course, FIVE)})
    _, comments = importers.worksheet(upload(course, archive, WORKSHEET))
    (text,) = importers.entries(course.out / "feedback-canvas.zip").values()
    pages = importers.moodle_feedback(course.out / "feedback-moodle.zip")
    assert ("The answer is" in comments[FIVE]) == (reveal != "nothing")
    assert (b"The answer is" in text) == (reveal != "nothing")
    assert (b"Equilibrium" in text) == (reveal == "solutions")
    assert (b'class="worked"' in pages[FIVE]) == (reveal == "solutions")
    assert b'class="worked"' not in pages[SIX]


def test_a_corrupt_or_enormous_hand_in_costs_only_its_own_row(course):
    files = importers.entries(download(course, "canvas_submissions_zip.txt"))
    files["onestudent_5101_88001_hw1_answers-1.txt"] = bytes(MAX_BYTES + 1)
    files["threejrstudent_5103_88003_hw1_answers.txt"] = b"PK\x03\x04" + bytes(range(256))
    marks, _ = importers.canvas(upload(course, write_zip(course.folder / "a.zip", files), CANVAS))
    assert marks == {"9001": {TWO: 7.5, FOUR: 10, FIVE: 0}}
    notices = read_csv(course.out / "notices.csv")
    assert {row["student"] for row in notices if row["code"] == "unreadable-file"} == {ONE, THREE}


def contents(folder):
    return {path: path.read_bytes() for path in folder.glob("[!.]*") if path.is_file()}


def test_a_killed_run_leaves_the_upload_and_zips_whole_and_loads_no_solver(course):
    archive = download(course, "canvas_submissions_zip.txt")
    upload(course, archive, CANVAS, WORKSHEET)
    before = contents(course.out)
    course.policy.write_text("problems: {propped-uniform: {points: 99}}")
    script = (
        "import os, sys, grader\n"
        "def progress(items, task):\n"
        "    yield from items\n"
        "    if task == 'Packing': os._exit(9 + ('numpy' in sys.modules))\n"
        "grader.grade(*sys.argv[1:4], gradebook=sys.argv[4:], progress=progress)"
    )
    paths = (course.release, archive, course.out, CANVAS, WORKSHEET)
    assert subprocess.run([sys.executable, "-c", script, *paths]).returncode == 9
    assert contents(course.out) == before


def test_a_bad_gradebook_is_refused_before_anything_is_written(course):
    archive = download(course, "canvas_submissions_zip.txt")
    with pytest.raises(grader.InputError, match="not a gradebook"):
        grader.grade(course.release, archive, course.out, gradebook=DATA / "typed.xls")
    with pytest.raises(grader.InputError, match="--gradebook"):
        grader.grade(course.release, archive, course.out, column="HW1")
    assert not course.out.exists()
    upload(course, archive, CANVAS)
    with pytest.raises(grader.InputError, match="written over"):
        grader.grade(course.release, archive, course.out, gradebook=course.out / "upload.csv")


def test_a_later_run_removes_only_its_own_stale_files(course):
    upload(course, download(course, "canvas_submissions_zip.txt"), CANVAS, WORKSHEET)
    mine = shutil.copy(course.out / "upload.csv", course.out / "uploaded-monday.csv")
    course.grade(course.key())
    assert [*course.out.glob("upload*"), *course.out.glob("*.zip")] == [mine]


def test_a_gradebook_among_the_hand_ins_is_not_one(course):
    (folder := course.folder / "downloads").mkdir()
    shutil.move(download(course, "canvas_submissions_zip.txt"), folder)
    assert importers.canvas(upload(course, folder, shutil.copy(CANVAS, folder)))[0] == {
        "9001": OUT_OF_TEN
    }
    assert "unreadable-file" not in codes(course)


PAGES = {
    "canvas": {"gradebook.csv": "canvas_gradebook.csv"},
    "moodle": {
        "participants.csv": "moodle_participants.csv",
        "worksheet.csv": "moodle_grading_worksheet.csv",
        "grades.csv": "moodle_gradebook.csv",
    },
    "blackboard": {
        "gradebook.xls": "blackboard_gradebook.xls",
        "column.csv": "blackboard_column_with_feedback.csv",
    },
    "brightspace": {"grades.csv": "brightspace_grades.csv"},
}


@pytest.mark.parametrize("system", PAGES)
def test_the_steps_in_the_manual(room, monkeypatch, system):
    monkeypatch.chdir(room.folder)
    room.set(["propped-uniform"], title="Homework 1")
    for name, sample in PAGES[system].items():
        shutil.copy(DATA / sample, name)
    page = (DATA.parents[2] / "docs" / f"{system}.md").read_text("utf-8")
    generate, *grades = (line.split() for line in re.findall(r"(?m)^ *beamgrader (.*)", page))
    assert main([*generate, "--solutions", "none"]) == 0
    download(room, f"{system}_submissions_zip.txt").rename("submissions.zip")
    assert {main(grade) for grade in grades} == {0}
    assert [name for name in re.findall("`(marks/.*?)`", page) if not Path(name).exists()] == []
