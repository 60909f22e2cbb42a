"""The manual's examples are run."""

import re
import runpy
import shlex
import zipfile
from contextlib import redirect_stdout
from pathlib import Path

import pytest

import grader
from grader.cli import main
from grader.course.diagnoses import FEEDBACK
from tests.classroom import Classroom, read_csv
from tests.web.visitors import Campus

ROOT = Path(__file__).parent.parent
PAGES = [
    *sorted(ROOT.glob("*.md")),
    *sorted((ROOT / "docs").glob("*.md")),
    ROOT / "examples/README.md",
]


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"))


def run_commands(text):
    for line in text.splitlines():
        if line.startswith("beamgrader "):
            command, _, target = line.partition(" > ")
            with (
                Path(target or "output.txt").open("w", encoding="utf-8") as out,
                redirect_stdout(out),
            ):
                assert main(shlex.split(command, comments=True)[1:]) == 0, line


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_readmes_commands():
    run_commands("".join(blocks("README.md", "sh")))
    assert {row["score"] for row in read_csv(Path("hw4/marks/grades.csv"))} == {"45"}


def test_the_tutorials_answers_earn_what_it_says(room):
    page = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
    room.set(["propped-uniform"], steps=True, diagrams="draw").enrol(1).generate(solutions="none")
    steps = ("degree", "redundants", "delta_10", "delta_11", "compatibility_1")
    typed = dict(zip(steps, re.findall(r"(?m)^\| \S+ \| `(.*)` \|$", page), strict=True))
    number, unit = next(row.answer for row in room.key() if row.part == "R_B").split()

    def mark(factor):
        answers = typed | {"R_B": f"{float(number) * factor:.4g} {unit}"}
        room.grade([("s000", "propped-uniform", *pair) for pair in answers.items()])
        return float(room.graded.students[0].score)

    mark(4 / 3)  # qL/2 in place of 3qL/8.
    assert "free to rotate" in room.feedback("s000")
    assert f"The mark is {mark(1):.2f} out of 10" in page


def test_the_tutorials_buttons_exist():
    files = [*ROOT.glob("templates/web/**/*.j2"), *ROOT.glob("grader/web/course/**/*_form.py")]
    markup = "".join(path.read_text("utf-8") for path in files)
    labels = re.findall(r"\*\*(.*?)\*\*", (ROOT / "docs" / "tutorial.md").read_text("utf-8"))
    # These end in a word or a number that the page puts in.
    stems = [re.sub(r"(?<=go on to) .*| \d$", "", label) for label in labels]
    assert [stem for stem in stems if stem not in markup] == []


def test_the_readme_links_to_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    names = [page.name for page in (ROOT / "docs").glob("*.md")]
    assert [name for name in names if f"(docs/{name})" not in readme] == []


def test_the_python_example():
    Path("example.py").write_text(blocks("docs/python.md", "python")[0], "utf-8")
    assert runpy.run_path("example.py")["solved"].degree == 1


def test_the_structure_example():
    Path("beam.yaml").write_text(blocks("docs/structures.md", "yaml")[0], "utf-8")
    assert grader.solve("beam.yaml").numbers["rod.N"] == pytest.approx(398 * 4.448, rel=2e-3)


def test_the_problem_assignment_and_policy_examples(room):
    path = room.write_problem("mine", blocks("docs/problem-files.md", "yaml")[0])
    assert [part.id for part in grader.show(path).parts] == ["R_B", "M_A", "delta_C"]
    room.enrol(1).assignment.write_text(blocks("docs/assignments.md", "yaml")[0], "utf-8")
    room.generate()
    room.policy.write_text(blocks("docs/marking.md", "yaml")[0], "utf-8")
    room.grade(room.key())
    assert room.graded.students[0].score == 52
    run_commands("".join(blocks("docs/marking.md", "sh")))


def test_the_authoring_guide(room):
    beam, problem, portal, assignment = blocks("docs/authoring.md", "yaml")
    assert grader.show(room.write_problem("portal", portal)).form == "symbolic"
    Path("beam.yaml").write_text(beam, "utf-8")
    room.write_problem("spring-prop", problem)
    room.enrol(1).assignment.write_text(assignment, "utf-8")
    run_commands("".join(blocks("docs/authoring.md", "sh")))
    assert [row.part for row in room.key()][:4] == ["R_B", "M_A", "delta_B", "M"]


def test_the_deadline_and_override_examples(room):
    room.set(["propped-uniform"], form="symbolic").enrol(1).generate()
    policy, overrides = blocks("docs/running-a-course.md", "yaml")
    room.policy.write_text(policy, "utf-8")
    room.policy.with_name("overrides.yaml").write_text(overrides, "utf-8")
    room.grade([("s000", "propped-uniform", "R_B", "1")])
    assert room.graded.students[0].score == 1
    assert "Please see me." in room.feedback("s000")


def test_the_notebook_and_export_examples():
    for page in ("docs/notebooks.md", "docs/export.md"):
        run_commands("".join(blocks(page, "sh")).replace("--variants 30", "--variants 2"))
    assert Path("release/students/0001.ipynb").exists()
    assert [zipfile.is_zipfile(name) for name in ("homework.zip", "autograder.zip")] == [True] * 2


def test_the_web_examples(monkeypatch):
    room = Classroom(Path("hw4"))
    room.folder.mkdir()
    room.set(["propped-uniform"], form="symbolic").enrol(1).generate(solutions="none")
    room.policy.write_text(blocks("docs/web.md", "yaml")[0], "utf-8")

    def visit(address):
        page = Campus(room).student("s000").submit("propped-uniform", R_B="0")
        assert "2 attempts left" in page

    serve = grader.serve

    def serve_one_visit(*arguments, **options):
        serve(*arguments, **options | {"ready": visit, "processes": 1})

    monkeypatch.setattr("grader.serve", serve_one_visit)
    monkeypatch.setattr("grader.web.processes.Stop.is_asked", lambda _: True)
    run_commands("".join(blocks("docs/web.md", "sh")).replace("--port 8000", "--port 0"))
    assert read_csv(Path("links.csv"))[0]["url"].startswith("http://127.0.0.1:8000/s/")
    assert "0" in [row["answer"] for row in read_csv(room.out / "details.csv")]


def test_every_diagnosis_is_documented():
    page = (ROOT / "docs" / "marking.md").read_text("utf-8")
    assert [code for code in FEEDBACK if f"`{code}`" not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r'(?:\]\(|<img src=")([^)"\s]+)[)"]', page.read_text("utf-8")):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
