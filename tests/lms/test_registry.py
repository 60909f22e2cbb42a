"""A made-up system, defined here and registered by one line, goes the whole way."""

import csv
import io
import re
import subprocess
import sys
from fractions import Fraction

import pytest

import grader
from grader.cli import main
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.course.student import Student
from grader.errors import InputError
from grader.handins.download_records import SubmittedFile
from grader.lms import registry
from grader.lms.gradebooks.gradebook import Gradebook, MarkColumn
from grader.lms.gradebooks.upload import fill_gradebook
from grader.lms.quizzes.quiz import ExportFile
from grader.lms.system import ClassList, ExportTarget, System
from grader.tables.csv_writer import unguarded_csv
from tests.lms.importers import entries
from tests.lms.six_students import write_zip

GRADEBOOK = (
    "Username,Name,Slate: Homework\nsone,Student One,\nstwo,Student Two,\nghost,Slate Dummy,\n"
)


class SlateClassList(ClassList):
    def is_test_account(self, record):
        return record.name == "Slate Dummy"


class SlateGradebook(Gradebook):
    def is_recognised(self):
        return self.sheet.texts[-1].startswith("Slate: ")

    def key_columns(self):
        return [0]

    def columns(self):
        return [MarkColumn(self.sheet.texts[2], (), 2, Fraction(50))]

    def sole_column(self):
        return self.columns()[0]

    def written(self, column, entries):
        return unguarded_csv([entry.row.text(0), entry.mark] for entry in entries).encode()


def submissions(files, directory):
    for name, file in files.items():
        if found := re.fullmatch(r"slate~(\w+)~.+", name):
            yield SubmittedFile(name, file, found[1], Student("", username=found[1]))


def feedback_names(request):
    return {receipt.student: f"{receipt.entry}.html" for receipt in request.receipts}


def write_export(quiz):
    return ExportFile(f"{len(quiz.pools[0].questions)} questions".encode(), quiz.points, (), ())


SLATE = System(
    "Slate",
    SlateClassList(),
    find_submissions=submissions,
    gradebooks=[SlateGradebook],
    name_feedback_files=feedback_names,
    export=ExportTarget("slate", ".txt", __name__),
)


@pytest.fixture
def slate():
    registry.SYSTEMS.append(SLATE)
    yield
    registry.SYSTEMS.remove(SLATE)


@pytest.fixture
def course(room, slate):
    room.set(["propped-uniform"]).roster = room.folder / "slate.csv"
    room.roster.write_text(GRADEBOOK, "utf-8")
    room.generate(solutions="none")
    return room


def test_its_class_list_hand_ins_gradebook_and_feedback(course):
    assert [student.id for student in grader.read_roster(course.roster).students] == [
        "sone",
        "stwo",
    ]
    answers = "".join(
        f"{row.part} = {row.answer}\n" for row in course.key() if row.student == "sone"
    )
    files = {
        "slate~sone~work.txt": f"[propped-uniform]\n{answers}",
        "slate~stwo~work.txt": "[propped-uniform]\nR_B = 0 kN\n",
        "slate~stwo~more.txt": "[propped-uniform]\nR_A = 0 kN\n",
    }
    archive, out = write_zip(course.folder / "download.zip", files), course.folder / "marks"

    graded = grader.grade(course.release, archive, out, gradebook=course.roster)

    assert graded.uploads[0].system == "Slate"
    assert "not-in-release" not in {notice.code for notice in graded.notices}
    upload = (out / "upload.csv").read_text("utf-8")
    assert list(csv.reader(io.StringIO(upload))) == [["sone", "50"], ["stwo", "0"]]
    pages = entries(out / "feedback-slate.zip")
    assert list(pages) == ["slate~sone~work.txt.html", "slate~stwo~work.txt.html"]
    assert pages["slate~sone~work.txt.html"] == (out / "feedback" / "sone.html").read_bytes()

    # A later run that has none of its files must not leave the old marks in its zip.
    grader.grade(course.release, course.release / "instructor" / "key.csv", out)
    assert not (out / "feedback-slate.zip").exists()


def test_the_command_line_offers_its_export(course, capsys):
    with pytest.raises(SystemExit):
        main(["export", "--help"])
    assert "slate (.txt for Slate)" in " ".join(capsys.readouterr().out.split())
    out = course.folder / "quiz.txt"
    flags = ["--to", "slate", "--out", str(out), "--variants", "2"]
    assert main(["export", str(course.release), *flags]) == 0
    assert out.read_text("utf-8") == "2 questions"


def test_the_web_pages_upload_fills_its_gradebook(course):
    graded = grader.grade(course.release, course.release / "instructor" / "key.csv")
    release = load_release(ReleaseFolder(course.release))
    upload = fill_gradebook(GRADEBOOK.encode(), "slate.csv", release, graded.students)
    assert upload.content == b"sone,50\nstwo,50\n"


def test_a_refusal_names_it_among_the_gradebooks(course):
    (other := course.folder / "other.csv").write_text("a,b\n1,2\n", "utf-8")
    with pytest.raises(InputError, match="Brightspace or Slate, nor a Moodle grading worksheet"):
        grader.grade(course.release, course.release / "instructor" / "key.csv", gradebook=other)


def test_starting_the_command_line_loads_no_system():
    script = "import sys, grader.cli; grader.cli.parser(); sys.exit('grader.lms' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
