"""The files in examples/, run by the commands in their own comments."""

import re
import runpy
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

import grader
from tests.classroom import read_csv
from tests.test_docs import ROOT, run_commands


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples", ignore=shutil.ignore_patterns("out"))
    monkeypatch.chdir(tmp_path / "examples")


def run_comments(path):
    commands = re.findall(r"(?m)^# +(beamgrader .*)", Path(path).read_text("utf-8"))
    assert commands
    run_commands("\n".join(commands))


def assert_keys(problem, answers, **options):
    variant = grader.show(problem, **options)
    verdicts = {part: variant.part(part).key.judge(text).verdict for part, text in answers.items()}
    assert verdicts == dict.fromkeys(answers, "correct")
    return variant


def test_the_homeworks_key_earns_full_marks():
    run_comments("homework/assignment.yaml")
    marks = read_csv(Path("out/homework-marks/grades.csv"))
    assert [(row["score"], row["out_of"]) for row in marks] == [("30", "30")] * 2
    parts = {row.part for row in grader.key("out/homework")}
    assert parts >= {"compatibility_1", "M_diagram", "v_AC"}


def test_the_own_problems_pass_verify_and_can_be_set():
    run_comments("own-problems/assignment.yaml")
    assert {row.problem for row in grader.key("out/own")} == {
        path.stem for path in Path("own-problems/problems").glob("*.yaml")
    }


def test_two_spans():
    # By three moments, 4 M_B = -qL^2/4. Then R_A = 7qL/16 and R_C = -qL/16.
    answers = {"theta_BA": "qL^3/(24EI) + M_B L/(3EI)", "M_B": "-qL^2/16", "R_ends": "3qL/8"}
    assert_keys("own-problems/problems/two-spans.yaml", answers)


def test_the_spring_prop():
    # EI = 20,000 kN m^2. The free tip drops qL^4/8EI = 16 mm, and R_B (L^3/3EI + 1/k) undoes that.
    values = {"q": "10 kN/m", "L": "4 m", "k": "1000 kN/m", "I": "100e6 mm^4"}
    answers = {"R_B": "7.742 kN", "R_rigid": "15 kN", "delta_free": "16 mm"}
    assert_keys("own-problems/problems/spring-prop.yaml", answers, values=values)


def test_the_joists_depth():
    # M = qL^2/12 = 10 kN m, and h = sqrt(6M/(b sigma)) = 245 mm, which is rounded up.
    values = {"q": "7.5 kN/m", "L": "4 m"}
    answers = {"M_A": "10 kN*m", "h": "260 mm"}
    assert_keys("own-problems/problems/joist-depth.yaml", answers, values=values)


def test_the_exam():
    run_comments("exam/exam.yaml")
    paper = PdfReader("out/exam/students/0001.pdf")
    text = " ".join(" ".join(page.extract_text() for page in paper.pages).split())
    assert [words for words in ("Student One", "50 minutes", "slope-") if words not in text] == []
    assert len(PdfReader("out/exam/instructor/print.pdf").pages) >= 2 * len(paper.pages)


def test_the_portal_frame():
    run_comments("portal-frame.yaml")
    # H = wL^2/(4h(2k + 3)) with k = h/L, which is 9 kN. The corner's moment is Hh, hogging.
    numbers = grader.solve("portal-frame.yaml", ["B.moment.C"]).numbers
    found = [numbers[name] for name in ("A.Fx", "A.Fy", "B.moment.C")]
    assert found == pytest.approx([9e3, 36e3, -27e3])


def test_the_script(capsys):
    graded = runpy.run_path(str(Path("mark_a_class.py").resolve()))["graded"]
    assert [marks.score for marks in graded.students] == [10, 0]
    assert capsys.readouterr().out == "Student One: 10 of 10\nStudent Two: 0 of 10\n"
