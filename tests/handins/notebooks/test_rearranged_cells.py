"""Cells that were split, added or run out of order. By hand, R_B = 3qL/8 = 18 kN."""

import re
from pathlib import Path

import pytest

import grader
from tests.classroom import Classroom, read_csv
from tests.notebooks import cell_for, error, load, put, result, save
from tests.web.visitors import beam_file

DATA = Path(__file__).parents[2] / "data" / "notebooks"
MARKER = "# Answer to [beam] R_B"
BLANK = f'{MARKER}\nanswer = ""\nanswer'
COMPUTED = f'{MARKER}\nanswer = R, "kN"\nanswer'
TAG = {"metadata": {"beamgrader": {"problem": "beam", "part": "R_B"}}}
RIGHT, WRONG = result("(18.0, 'kN')"), result("(31.0, 'kN')")


def code(source, run=None, *outputs):
    return {"cell_type": "code", "source": source, "execution_count": run, "outputs": [*outputs]}


def text(source):
    return {"cell_type": "markdown", "source": source}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("course"))
    room.write_problem("beam", beam_file() | {"parts": {"R_B": "B.Fy", "R_A": "A.Fy"}})
    room.set(["beam"]).enrol(["ann"]).generate(formats=["ipynb"], solutions="none")
    return room


@pytest.fixture(params=["as handed out", "without digests"])
def notebook(course, request):
    loaded = load(course, "ann")
    put(loaded, "beam", "R_A", 'answer = "30 kN"')
    if request.param == "without digests":
        closing = loaded["cells"][-1]
        closing["source"] = re.sub("Digests .*", "", "".join(closing["source"]))
    return loaded


def marked(course, notebook, cells, working=(), end=(), out=None):
    """R_B's verdict and the notices, with `cells` in place of its cell."""
    place = notebook["cells"].index(cell_for(notebook, "beam", "R_B"))
    question = notebook["cells"][place - 1]
    notebook["cells"][place - 1 : place + 1] = [*working, question, *cells]
    notebook["cells"] += end
    graded = grader.grade(course.release, save(notebook, course.folder / "ann.ipynb"), out)
    first, second = graded.students[0].marks
    assert second.verdict == "correct"
    return first.verdict, {notice.code: notice.message for notice in graded.notices}


@pytest.mark.parametrize(
    "cells",
    [
        [code(MARKER) | TAG, code('answer = "18 kN"\nanswer') | TAG],
        [code(MARKER), code(""), code('answer = "18 kN"')],
        [code(MARKER) | TAG, code('"18 kN"') | TAG],
        [text(MARKER), code('answer = "18 kN"'), code("answer")],
        [code(f'{MARKER}\nanswer = "18 kN"'), code("answer")],
        [code(f'{MARKER}\nanswer = R, "kN"', 1), code("answer", 2, RIGHT)],
        [
            code(f"{MARKER}\nR = 3*48/8\nR", 1, result("18.0")),
            code('answer = R, "kN"', 2),
            code("answer", 3, RIGHT),
        ],
    ],
)
def test_a_split_cell_is_read_as_one(course, notebook, cells):
    assert marked(course, notebook, cells) == ("correct", {})


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        (
            [code(f"{MARKER}\nanswer = f()", 1, error("NameError")), code("answer", 2, RIGHT)],
            "error",
        ),
        ([code(f"{MARKER}\nR", 1, RIGHT), code("answer = 2 * R\nanswer")], "not-run"),
        ([code(MARKER), code("answer", 2, RIGHT)], "unclear"),
    ],
)
def test_a_split_cell_never_passes_off_another_value(course, notebook, cells, said):
    verdict, notices = marked(course, notebook, cells)
    assert (verdict, [*notices]) == ("invalid", [f"cell-{said}"])


@pytest.mark.parametrize(
    "below",
    [
        code('answer = "18 kN"\nanswer'),
        code('answer = R, "kN"\nanswer', 2, RIGHT),
        text("R_B = 18 kN"),
    ],
)
def test_an_answer_below_a_blank_cell_is_marked_with_a_notice(course, notebook, below):
    verdict, notices = marked(course, notebook, [code(BLANK), below])
    assert (verdict, [*notices]) == ("correct", ["cell-below"])


@pytest.mark.parametrize(
    "cells",
    [
        [code(BLANK), text("I get 18 kN.")],
        [code(BLANK), code("R_B = 18")],
        [code(BLANK), code('answer = "18 kN"'), code('answer = "19 kN"')],
        [code(f'{MARKER}\nanswer = ""  # 18 kN\nanswer')],
        [code(f"{MARKER}\n# 18 kN")],
    ],
)
def test_other_text_at_a_blank_cell_goes_to_review(course, notebook, cells, tmp_path):
    verdict, notices = marked(course, notebook, cells, out=tmp_path)
    assert (verdict, [*notices]) == ("invalid", ["cell-unread"])
    assert "18" in notices["cell-unread"]
    assert [row["part"] for row in read_csv(tmp_path / "review.csv")] == ["R_B"]


@pytest.mark.parametrize(
    ("more", "below", "end"),
    [
        ("  # no, 18 kN", [], []),
        ("\n18 kN", [], []),
        ("", [code('answer = "18 kN"')], []),
        ("", [], [text("Correction: R_B is 18 kN")]),
        ("", [], [code('answer = "18 kN"')]),
    ],
)
def test_text_beside_an_answer_gets_a_notice(course, notebook, more, below, end):
    cells = [code(f'{MARKER}\nanswer = "5 kN"{more}\nanswer'), *below]
    verdict, notices = marked(course, notebook, cells, end=end)
    assert (verdict, [*notices]) == ("incorrect", ["unread-line"])
    assert "18 kN" in notices["unread-line"]


def test_text_in_one_cell_never_answers_another_part(course, notebook):
    assert marked(course, notebook, [code(f'{MARKER}\nanswer = "18 kN, R_A = 5 kN"')])[1] == {}


def test_working_is_named_only_if_a_part_is_blank(course, notebook):
    notices = marked(course, notebook, [code(BLANK)], [code("R = 18")])[1]
    assert "R = 18" in notices["unread-line"]


def test_text_typed_into_a_question_gets_a_notice(course):
    notebook = load(course, "ann")
    question = notebook["cells"][notebook["cells"].index(cell_for(notebook, "beam", "R_B")) - 1]
    question["source"].append("\nIt is 18 kN")
    notes = grader.preview(save(notebook, course.folder / "ann.ipynb")).notes
    assert "This text was not used as an answer: cell 5 ('It is 18 kN')." in notes


@pytest.mark.parametrize(
    ("working", "end", "said"),
    [
        ([code("R = 3*48/8", 9)], [], "before cell 5, which sets R"),
        ([], [code("R = 3*48/8", 9)], "which sets R"),
        ([code("%time\nq = 12", 9), code("R = 1.5*q", 2)], [], "uses R from cell 6"),
        ([code("q = 12", 3), code("R = 1.5*q", 2)], [], "uses R from cell 6"),
        ([code("def f(x):\n  return x", 9), code("R = f(18)", 2)], [], "uses R from cell 6"),
        ([code("d = {}", 1), code("d[1] = 18", 9), code("R = d[1]", 2)], [], "uses R from cell 7"),
        ([code("R = 18", 1)], [code("R = 31", 2)], "took R from cell 11"),
    ],
)
def test_stale_output_is_marked_and_goes_to_review(course, notebook, working, end, said):
    cells = [code(COMPUTED, 5, WRONG)]
    verdict, notices = marked(course, notebook, cells, working, end, course.out)
    assert (verdict, [*notices]) == ("incorrect", ["cell-stale"])
    assert said in notices["cell-stale"]
    assert "may be out of date" in course.feedback("ann")
    assert [row["part"] for row in read_csv(course.out / "review.csv")] == ["R_B"]


@pytest.mark.parametrize(
    ("working", "end"),
    [
        ([code("R = 18", 1)], [code("R = 31", 9)]),
        ([code("import numpy as np", 8), code("R = np.abs(18)", 1), code("plot(R)", 9)], []),
        ([code("R = 18", 1), code("def f(x):\n  R = x", 9), code("[R for R in (1, 2)]", 8)], []),
        ([code("R = 18")], []),
    ],
)
def test_later_runs_that_change_nothing_get_no_notice(course, notebook, working, end):
    assert marked(course, notebook, [code(COMPUTED, 5, RIGHT)], working, end) == ("correct", {})


@pytest.mark.parametrize(
    ("name", "score", "codes"),
    [("split", 10, []), ("next-cell", 10, ["cell-below"]), ("stale", 5, ["cell-stale"])],
)
def test_notebooks_without_their_questions(room, name, score, codes):
    room.write_problem("prop", (DATA / "prop.yaml").read_text("utf-8"))
    room.set(["prop"]).enrol(["1001"]).generate(formats=["ipynb"], solutions="none")
    release = load(room, "1001")["metadata"]["beamgrader"]["release"]
    path = room.folder / "1001.ipynb"
    path.write_text((DATA / f"{name}.ipynb").read_text("utf-8").replace("@RELEASE@", release))
    graded = grader.grade(room.release, path)
    assert (graded.students[0].score, [n.code for n in graded.notices]) == (score, codes)


@pytest.mark.parametrize(("above", "below"), [("# Mine\n", ""), ("```json\n", "\n```\n")])
def test_text_around_the_json_is_reported_and_the_answers_are_marked(course, above, below):
    notebook = load(course, "ann")
    put(notebook, "beam", "R_B", 'answer = "18 kN"')
    path = save(notebook, course.folder / "ann.ipynb")
    path.write_text(above + path.read_text("utf-8") + below, "utf-8")
    graded = grader.grade(course.release, path)
    assert graded.students[0].score == 5
    assert [notice.code for notice in graded.notices] == ["unread-line"]
