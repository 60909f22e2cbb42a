"""What an instructor on Windows needs: workbooks, patterns, and links for a mail merge."""

import shutil
from pathlib import Path

import openpyxl
import pytest

import grader
from grader.cli import main
from tests.classroom import Classroom, read_csv, write_csv
from tests.web.visitors import PASSWORD, Campus, beam_file


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("prepared"))
    room.write_problem("beam", beam_file())
    rows = [("007", "Student Müller", "seven@example.edu"), ("008", "=Student", "")]
    write_csv(room.roster, ("id", "name", "email"), rows)
    room.set([{"id": "beam", "points": 8}]).generate(solutions="none")
    return room.folder


@pytest.fixture
def room(prepared, tmp_path, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    monkeypatch.chdir(shutil.copytree(prepared, tmp_path / "course"))
    return Classroom(Path())


def cells(path):
    return list(openpyxl.load_workbook(path).active.values)


def test_each_table_has_a_workbook_and_its_csv_is_as_before(room):
    for _ in range(2):
        room.grade([("007", "beam", "R_B", "18 kN"), ("007", "beam", "R_A", "-3 kN·m")])
    expected = "student,name,score,out_of\n007,Student Müller,2,8\n008,'=Student,0,8\n"
    assert (room.out / "grades.csv").read_bytes() == expected.encode()
    assert cells("marks/grades.xlsx")[1:] == [
        ("007", "Student Müller", 2, 8),
        ("008", "=Student", 0, 8),
    ]
    assert cells("marks/details.xlsx")[2][:4] == ("007", "beam", "R_A", "-3 kN·m")
    for name in ("grades", "details", "notices", "review", "changes"):
        assert len(cells(f"marks/{name}.xlsx")) == 1 + len(read_csv(room.out / f"{name}.csv"))
    assert not (room.out / "earlier").exists()


def test_a_workbook_of_the_instructors_own_is_kept(room):
    room.out.mkdir()
    for number in (1, 2):
        (room.out / "review.xlsx").write_text(f"my notes {number}")
        room.grade(room.key())
        assert (room.out / "earlier" / f"review-{number}.xlsx").read_text() == f"my notes {number}"


def test_the_keys_workbook_earns_full_marks(room):
    assert main(["key", "release", "--out", "key.xlsx"]) == 0
    assert Path("key.xlsx").read_bytes() == Path("release/instructor/key.xlsx").read_bytes()
    assert [marks.score for marks in grader.grade("release", "key.xlsx").students] == [8, 8]


def test_the_web_page_has_workbooks(room):
    campus = Campus(room)
    campus.student("007").submit(R_B="18 kN")
    Path("got.xlsx").write_bytes(campus.instructor().get("/instructor/grades.xlsx").data)
    assert cells("got.xlsx")[1] == ("007", "Student Müller", 2, 8)
    assert campus.app.test_client().get("/instructor/details.xlsx").status_code == 303


def test_links_have_names_and_addresses_after_the_first_two_columns(room, capsys):
    links = grader.links("release")
    assert main(["links", "release"]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "student,url,name,email",
        f"007,{links['007']},Student Müller,seven@example.edu",
        f"008,{links['008']},'=Student,",
    ]
    assert main(["links", "release", "--out", "links.xlsx"]) == 0
    assert cells("links.xlsx")[1] == ("007", links["007"], "Student Müller", "seven@example.edu")
    for refused in ("links.pdf", "release/students/links.csv"):
        assert main(["links", "release", "--out", refused]) == 2
        assert not Path(refused).exists()


def test_patterns_that_the_shell_left_alone(room, capsys):
    (folder := Path("forms [1]")).mkdir()
    for student in ("007", "008"):
        form = room.release.joinpath("students", f"{student}.txt").read_text("utf-8")
        (folder / f"{student}.txt").write_text(form.replace("R_B = ", "R_B = 18 kN"), "utf-8")
    assert main(["grade", "release", "forms [1]/*.txt", "--out", "marks", "--no-feedback"]) == 0
    assert [row["score"] for row in read_csv(room.out / "grades.csv")] == ["2", "2"]
    assert [s.score for s in grader.grade("release", folder.resolve() / "??8.txt").students] == [
        0,
        2,
    ]
    assert main(["roster", "ros*.csv"]) == 0
    assert [result.id for result in grader.verify("problems/*.yaml", seeds=1)] == ["beam"]
    for command, cause in (
        (["grade", "release", "*.docx", "--out", "marks"], "*.docx: no file or folder matches"),
        (["preview", "forms [1]/*.txt"], "008.txt. Give one file."),
    ):
        assert main(command) == 2
        assert cause in capsys.readouterr().err
