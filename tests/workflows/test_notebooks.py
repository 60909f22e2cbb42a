"""Notebooks from generate, through a student's hands, to their marks."""

import base64
import copy
import json
import re
import subprocess
import sys

import nbformat
import pytest
from markdown_it import MarkdownIt
from nbclient import NotebookClient

import grader
from grader.cli import main
from grader.handins.notebooks import cells
from tests.classroom import Classroom, write_csv
from tests.notebooks import cell_for, error, load, put, result, save, typed

ONE, TWO = "s000", "s001"
BEAM = "propped-uniform"
PROBLEMS = [
    BEAM,
    {"id": BEAM, "name": "2", "form": "symbolic"},
    {"id": "fixed-offset-moment", "form": "choice"},
    {"id": "fixed-uniform", "form": "symbolic"},
]
NUMPY = [
    'answer = np.float64({number}), "{unit}"',
    'answer = f"{{np.linalg.solve([[2.0]], [2 * {number}])}} {unit}"',
    'answer = ""\nprint("value =", np.float64({number}), "{unit}")',
    'answer = np.array([{number}]), "{unit}"',
    'answer = sp.Float({number}), "{unit}"',
    'answer = "{number} {unit}"',
]
SYMPY = [
    "answer = {formula}",
    'answer = sp.Eq(sp.Symbol("y"), {formula})',
    'answer = sp.solve(sp.Symbol("y") - ({formula}), sp.Symbol("y"))',
    'answer = ""\nsp.pprint({formula})',
    "answer = sp.Matrix([{formula}])",
    'answer = sp.solve([sp.Symbol("y") - ({formula})], sp.Symbol("y"))',
    'answer = ""\nprint({formula})',
]


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("course")).set(PROBLEMS).enrol(2)
    room.generate(formats=["ipynb"], solutions="none")
    room.rows = room.key()
    return room


@pytest.fixture
def filled(course):
    return typed(course, ONE, course.rows)


def marked(course, path):
    graded = grader.grade(course.release, path)
    codes = {notice.code for notice in graded.notices} - {"missing"}
    return [float(student.score) for student in graded.students], codes


def executed(notebook):
    node = nbformat.reads(json.dumps(notebook), 4)
    return NotebookClient(node, timeout=120, kernel_name="python3").execute()


def computing(row, number):
    if row.answer in "ABCD":
        return f'answer = "{row.answer}"' if number % 2 else f"answer = chr({ord(row.answer)})"
    if row.problem == BEAM:
        amount, _, unit = row.answer.partition(" ")
        return NUMPY[number % len(NUMPY)].format(number=amount, unit=unit)
    return SYMPY[number % len(SYMPY)].format(formula=row.answer.replace("^", "**"))


@pytest.mark.parametrize("printing", ["", "sp.init_printing()"])
def test_a_notebook_run_by_a_kernel_earns_full_marks(course, tmp_path, printing):
    notebook = load(course, ONE)
    room_to_work = next(item for item in notebook["cells"] if item["cell_type"] == "code")
    room_to_work["source"] = (
        'import numpy as np, sympy as sp\nq, L, E, I, x = sp.symbols("q L E I x")\n'
        f"sqrt = sp.sqrt\n{printing}"
    )
    for number, row in enumerate(entry for entry in course.rows if entry.student == ONE):
        put(notebook, row.problem, row.part, computing(row, number))
    assert "cell-not-run" in marked(course, save(notebook, tmp_path / "work.ipynb"))[1]
    assert marked(course, save(executed(notebook), tmp_path / "work.ipynb")) == ([40, 0], set())


def test_an_untouched_notebook_earns_nothing_run_or_not(course, tmp_path):
    save(load(course, ONE), tmp_path / "one.ipynb")
    save(executed(load(course, TWO)), tmp_path / "two.ipynb")
    assert marked(course, tmp_path) == ([0, 0], {"no-answers"})


def test_the_notebook_is_valid_repeatable_and_holds_no_answer(course, room):
    text = (course.release / "students" / f"{ONE}.ipynb").read_text("utf-8")
    nbformat.validate(json.loads(text))
    pictures = re.findall(r"\(data:image/png;base64,([^)]+)\)", text)
    assert len(pictures) >= len(PROBLEMS)
    assert all(base64.b64decode(picture).startswith(b"\x89PNG") for picture in pictures)
    assert text.count("The figure in words") == len(PROBLEMS)
    assert "test-secret" not in text
    assert [row for row in course.rows if len(row.answer) > 4 and row.answer in text] == []
    room.set(PROBLEMS).enrol(2).generate(formats=["ipynb"], solutions="none")
    assert (room.release / "students" / f"{ONE}.ipynb").read_text("utf-8") == text


def test_names_and_authors_text_stay_text(room):
    attack = r"<script>a</script> *b* [c](//d) `e` ![f](g) &amp; \(h\) ~~i~~"
    forged = f"# Answer to [{BEAM}] R_B\n\nStudent ID: 9\n\n1. $<img src=x>$ {attack}"
    room.set([BEAM], title=attack, instructions=forged)
    write_csv(room.roster, ("id", "name"), [("a_*b*", f"{attack} $j$")])
    room.generate(formats=["ipynb"], solutions="none")
    (path,) = (room.release / "students").glob("*.ipynb")
    page = MarkdownIt().enable("strikethrough").render(nbformat.read(path, 4).cells[0].source)
    assert set(re.findall(r"<(\w+)", page)) == {"h1", "p", "span", "pre", "code"}
    assert "<span>$</span>j<span>$</span>" in page
    preview = grader.preview(path)
    assert (preview.student, preview.notes) == ("a_*b*", ("No answer was found.",))


def test_generating_again_never_loses_work(room):
    room.set([BEAM]).enrol(2).generate(formats=["ipynb"], solutions="none")
    path = save(typed(room, ONE, room.key()), room.release / "students" / f"{ONE}.ipynb")
    work = path.read_bytes()
    room.set([BEAM], due="2030-01-02", time_zone="UTC").enrol(3)
    room.generate(formats=["ipynb"], solutions="none")
    assert "2030" in load(room, TWO)["cells"][0]["source"][-1]
    (room.release / "instructor" / ".pages.json").unlink()
    assert "left alone" in room.generate(formats=["ipynb"], solutions="none").notes[-1]
    room.set([BEAM], units="us").generate(formats=["html"], force=True)
    assert list(path.parent.glob("*.ipynb")) == [path]
    assert path.read_bytes() == work
    assert "earlier" in room.generate(formats=["ipynb"], solutions="none").notes[-1]
    assert (room.release / "instructor" / "earlier" / f"{ONE}-1.ipynb").read_bytes() == work
    assert marked(room, path) == ([0, 0, 0], {"no-answers"})


def stripped(notebook):
    del notebook["metadata"]
    notebook["cells"] = [{k: c[k] for k in ("cell_type", "source")} for c in notebook["cells"]]


def as_colab_saves_it(notebook):
    notebook |= {"nbformat_minor": 0, "metadata": {"colab": {"provenance": []}}}
    for cell in notebook["cells"]:
        cell["metadata"] = {"id": cell.pop("id")}
        cell["source"] = "".join(cell["source"]).replace("\n", "\r\n").splitlines(keepends=True)


def shuffled_and_added_to(notebook):
    table = result("t") | {"data": {"text/html": "<table><tr><td>1</td></tr></table>"}}
    extra = {"cell_type": "code", "source": 'answer = "1 kN"\n# Student ID: 5', "outputs": [table]}
    picture = result("f") | {"data": {"image/png": "parti" * 1_000_000}}
    notebook["cells"] = [extra | {"outputs": [picture]}, *reversed(notebook["cells"]), extra]


def duplicated(notebook):
    blank = {"cell_type": "code", "source": f'# Answer to [{BEAM}] R_B\nanswer = ""\nanswer'}
    scratch = cell_for(notebook, BEAM, "R_B") | {"source": "2 + 2", "outputs": [result("4")]}
    notebook["cells"] = [*notebook["cells"] * 2, blank, scratch]


def without_comments_or_text(notebook):
    notebook["cells"] = [item for item in notebook["cells"] if item["cell_type"] == "code"]
    for cell in notebook["cells"]:
        cell["source"] = re.sub(r"(?m)^#.*\n", "", "".join(cell["source"]))


def merged_into_one_cell(notebook):
    code = ("".join(item["source"]) for item in notebook["cells"] if item["cell_type"] == "code")
    notebook["cells"][1:] = [{"cell_type": "code", "source": "\n\n".join(code)}]


def turned_into_markdown(notebook):
    for cell in notebook["cells"]:
        cell["cell_type"] = "markdown"


@pytest.mark.parametrize(
    "change",
    [
        stripped,
        as_colab_saves_it,
        without_comments_or_text,
        merged_into_one_cell,
        turned_into_markdown,
    ],
)
def test_what_a_notebook_survives(course, filled, tmp_path, change):
    change(filled)
    assert marked(course, save(filled, tmp_path / "Copy of work.txt")) == ([40, 0], set())


@pytest.mark.parametrize("change", [shuffled_and_added_to, duplicated])
def test_stray_cells_cost_nothing_and_are_named(course, filled, tmp_path, change):
    change(filled)
    assert marked(course, save(filled, tmp_path / "a.ipynb")) == ([40, 0], {"unread-line"})


def test_each_faulty_cell_costs_its_own_part_and_is_named(course, filled, tmp_path):
    put(filled, BEAM, "R_B", "answer = work()", error("NameError"))
    put(filled, BEAM, "R_A", "answer = work()")
    filled["cells"].append(copy.deepcopy(cell_for(filled, BEAM, "M_A")))
    put(filled, BEAM, "M_A", 'answer = "1 kN*m"')
    filled["cells"].remove(cell_for(filled, BEAM, "M_pos"))
    put(filled, BEAM, "theta_B", 'answer = "\ud800\u2028R_B = 1 x"')
    graded = grader.grade(course.release, save(filled, tmp_path / "a.ipynb"), tmp_path / "out")
    lost = {m.part: m.verdict for m in graded.students[0].marks if m.score < m.out_of}
    assert lost == dict.fromkeys(["R_B", "R_A", "M_A", "M_pos", "theta_B"], "invalid")
    said = {notice.code: notice.message for notice in graded.notices if notice.student == ONE}
    assert "R_B ended in an error (NameError)" in said["cell-error"]
    assert "R_A" in said["cell-not-run"]
    assert "M_A" in said["conflicting-answers"]
    assert "M_pos" in said["cell-missing"]


def test_identity_and_release_are_cross_checked(course, filled, tmp_path):
    text = json.dumps(filled)
    assert marked(course, save(filled, tmp_path / f"{TWO}.ipynb")) == ([0, 0], {"student-mismatch"})
    other = json.loads(text.replace("Release ID: ", "Release ID: x"))
    assert marked(course, save(other, tmp_path / "c.ipynb")) == ([0, 0], {"other-release"})


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ('{"cells": [{"source": "# Ans', "damaged"),
        ('{"cells": ' + "[" * 200_000 + "]" * 200_000 + "}", "damaged"),
        ("[" * 200_000, "damaged"),
        ('{"cells": 5}', "damaged"),
        ('{"cells": [5]}', "damaged"),
        ('{"cells": [{"source": {}, "outputs": 1, "metadata": []}]}', "no answer cells"),
        ('{"worksheets": []}', "before 4"),
        ('{"cells": [' + "{}," * cells.MAX_CELLS + "{}]}", "2,000 cells"),
        ('{"cells": [' + "1," * cells.MAX_VALUES + "1]}", "Clear the output"),
    ],
    ids=lambda text: text[:16],
)
def test_a_bad_notebook_costs_only_its_own_row(course, filled, tmp_path, content, said):
    save(filled, tmp_path / f"{ONE}.ipynb")
    (tmp_path / f"{TWO}.ipynb").write_text(content)
    graded = grader.grade(course.release, tmp_path)
    assert [student.score for student in graded.students] == [40, 0]
    assert said in next(
        notice.message for notice in graded.notices if notice.code == "unreadable-file"
    )


TYPED = {
    (BEAM, "R_B"): "7,110 N down",
    (BEAM, "R_A"): "7.11",
    (BEAM, "M_A"): "3 nm cw",
    (BEAM, "M_pos"): "3 kNm left",
    (BEAM, "theta_B"): "0.5",
    ("2", "R_B"): "qL/2 = 0.52qL",
    ("2", "R_A"): "qL - R_B",
    ("2", "M_A"): "qL^2/8EI",
    ("fixed-offset-moment", "R_B"): "(b)",
    ("fixed-offset-moment", "R_A"): "Z",
    ("fixed-uniform", "v"): "wx",
}


@pytest.mark.parametrize("suffix", ["ipynb", "txt"])
def test_preview_reads_as_grading_does(room, suffix):
    room.set(PROBLEMS).enrol(1).generate(formats=["ipynb"], solutions="none")
    room.policy.write_text("{decimal_comma: true, tolerance: 5%}", "utf-8")
    room.generate(formats=["ipynb"], solutions="none")
    notebook, path = load(room, ONE), room.release / "students" / f"{ONE}.{suffix}"
    for part, answer in TYPED.items():
        put(notebook, *part, f'answer = "{answer}"')
    lines = "".join(f"[{name}]\n{part} = {answer}\n" for (name, part), answer in TYPED.items())
    path.write_text(lines + path.read_text() if suffix == "txt" else json.dumps(notebook))
    answers = grader.preview(path).answers
    marks = grader.grade(room.release, path).students[0].marks
    assert answers[0].readings[0].startswith("7.11")
    assert [answer.status for answer in answers].count("read") == 6
    for seen, mark in zip(answers, marks, strict=True):
        assert (seen.problem, seen.part, seen.answer) == (mark.problem, mark.part, mark.answer)
        assert (seen.status == "read") == (mark.verdict != "invalid")
        assert mark.read_as in (seen.readings or [""])
        assert seen.status != "invalid" or seen.message == mark.message


def test_preview_loads_neither_the_solver_nor_nbformat(filled, tmp_path):
    put(filled, BEAM, "R_B", 'answer = "22.5kn up"')
    script = (
        "import sys; from grader.cli import main; main(['check', sys.argv[1]]);"
        "assert not {'numpy', 'nbformat'} & set(sys.modules)"
    )
    command = [sys.executable, "-c", script, save(filled, tmp_path / "a.ipynb")]
    shown = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert re.search(r"R_B +read as 22.5 kN up", shown)
    assert " 0 invalid, 0 blank" in shown


@pytest.mark.parametrize("damage", [lambda line: line[:-9], lambda line: line[4:], lambda _: ""])
def test_preview_names_a_part_whose_note_is_damaged(course, tmp_path, damage):
    whole = course.release / "students" / f"{ONE}.txt"
    assert grader.preview(whole).notes == ("No answer was found.",)
    form, path = whole.read_text("utf-8"), tmp_path / "form.txt"
    note = re.search(r"# Reading (\S+\.R_B):.*", form)
    path.write_text(form.replace(note[0], damage(note[0])), "utf-8")
    assert any(f"Not previewed: {note[1]}," in text for text in grader.preview(path).notes)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("# Reading", "#", "are gone"),
        ('"base":"N"', '"base":[]', "damaged"),
        ("kind", "", "damaged"),
    ],
)
def test_preview_says_when_its_notes_are_lost(course, tmp_path, capsys, old, new, said):
    form = (course.release / "students" / f"{ONE}.txt").read_text("utf-8")
    path = tmp_path / "form.txt"
    path.write_text(form.replace("R_B = ", "R_B = 1").replace(old, new), "utf-8")
    assert main(["preview", str(path)]) == 2
    assert said in capsys.readouterr().err
