"""Slips that people make in files and commands: each is understood, or named."""

import zipfile

import pytest
import yaml

import grader
from grader.answers.choice_key import ChoiceKey
from grader.bank.files.ranges import parse_range
from grader.cli import main
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.errors import InputError
from grader.handins.forms.essays import essay_form
from grader.handins.forms.filled_form import typed_form
from grader.handins.forms.form_answers import read_answers
from tests.classroom import CORE, read_csv
from tests.notebooks import error, load, put, result, save
from tests.web.visitors import beam_file

PROBLEM = "problems: [propped-uniform]\n"


def generate_from(room, text, encoding="utf-8"):
    room.assignment.write_text(text, encoding)
    return room.enrol(1).generate(solutions="none")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("title: Homework #4", "'#4' would be lost"),
        ("title: Homework # 4", "'# 4' would be lost"),
        ("title: “Homework 4: beams”", "straight quotes"),
        ("title: T\ntolerance: 0.5", "For 0.5 percent, add a %"),
        ("title: T\ntolerance: 2", "For 2 percent, add a %"),
        ("title: T\ntolerance: 60%", "at most 50%"),
        ("title: T\ntolerance: 2,5%", "such as 2% or 0.5%"),
        ("title: T\nabsolute_tolerance: [0,5 kN]", "write 0.5 kN"),
        ("title: T\ncredit: {sign: 0,5}", "follows a decimal comma"),
        ("title: T\ntolerance:2%", "line 2: .*space after the colon"),
    ],
)
def test_a_setting_that_would_be_misread_is_refused(room, line, message):
    with pytest.raises(InputError, match=message):
        generate_from(room, f"{line}\n{PROBLEM}")


@pytest.mark.parametrize(
    ("written", "title"),
    [
        ('"Homework #4"', "Homework #4"),
        ("Homework 4  # Due in March.", "Homework 4"),
        ("“Homework 4”", "Homework 4"),
        ("“Stiff” and “soft”", "“Stiff” and “soft”"),
    ],
)
def test_titles(room, written, title):
    generate_from(room, f"title: {written}\ntolerance: “3%” #wider\n{PROBLEM}")
    assert f"# {title}: answer form" in (room.release / "students" / "s000.txt").read_text("utf-8")


def test_an_assumed_encoding_is_noted(room):
    (note,) = generate_from(room, f"title: Übung\n{PROBLEM}", "cp1252").notes
    assert "assignment.yaml is not UTF-8" in note


@pytest.mark.parametrize(
    "command",
    [
        "show problems/own.yaml",
        "show own --json",
        "list",
        "verify own --seeds 1",
        "solve beam.yaml",
    ],
)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
def test_each_command_notes_a_problems_encoding(room, monkeypatch, capsys, command, encoding):
    monkeypatch.chdir(room.folder)
    problem = beam_file() | {"parts": {"R_B": "B.Fy"}}
    for path, content in (
        (room.write_problem("own", ""), problem),
        (room.folder / "beam.yaml", {"structure": problem["structure"]}),
    ):
        path.write_text(f"# Träger\n{yaml.safe_dump(content)}", encoding)
    assert main(command.split()) == 0
    assert capsys.readouterr().err.count(".yaml is not UTF-8") == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 to 9 m by 0,25", "decimals with a point"),
        ("5–30 kN by 1", "'5 to 30 kN by 1'"),
        ("5 kN - 30 kN", "'5 kN to 30 kN'"),
    ],
)
def test_ranges(text, message):
    with pytest.raises(InputError, match=message):
        parse_range(text)
    assert parse_range("1e-3 to 2e-3 m by 1e-3").text(1) == "2e-3 m"


def test_a_hidden_extension_is_pointed_out(room):
    room.set(["mine"]).enrol(1).write_problem("mine", "").rename(
        room.folder / "problems" / "mine.yaml.txt"
    )
    with pytest.raises(InputError, match=r"mine\.yaml\.txt: rename that to mine\.yaml"):
        room.generate()
    room.assignment.rename(room.folder / "assignment.yaml.txt")
    with pytest.raises(InputError, match=r"There is assignment\.yaml\.txt"):
        room.generate()


@pytest.mark.parametrize("name", ["overrides.yml", "overrides.yaml.txt", "policy.yaml.txt"])
def test_edits_under_another_name_stop_the_marking(room, name):
    room.set(CORE[:1]).enrol(1).generate(solutions="none")
    (room.policy.parent / name).write_text("version: 1")
    with pytest.raises(InputError, match=rf"{name}: only \w+\.yaml is read"):
        room.grade(room.key())


def test_swapped_arguments(room, capsys):
    room.set(CORE[:1]).enrol(1)
    arguments = [room.roster, "--roster", room.assignment, "--out", room.release]
    assert main(["generate", *map(str, arguments)]) == 2
    assert "--roster takes the class list" in capsys.readouterr().err


def test_a_late_student_gets_the_same_kinds_of_file(room):
    room.set(CORE[:1]).enrol(1).generate(formats=["ipynb"], solutions="none")
    room.enrol(2).generate()
    assert sorted(path.name for path in room.release.rglob("s001.*")) == ["s001.ipynb", "s001.txt"]


def test_the_wrong_file_does_not_wipe_the_marks(room):
    room.set(CORE[:1]).enrol(2).generate(solutions="none")
    room.grade(room.key())
    with pytest.raises(InputError, match=r"are kept.*roster\.csv: This is not an answer form"):
        grader.grade(room.release, room.roster, room.out)
    assert [row["score"] for row in read_csv(room.out / "grades.csv")] == ["10", "10"]


def test_a_regrade_notes_an_accept_that_fits_nobody_and_a_removed_upload(room):
    room.set(CORE[:1]).enrol(1).generate(solutions="none")
    (room.policy.parent / "overrides.yaml").write_text(
        "accept:\n"
        '- {problem: propped-uniform, part: R_B, answer: "\'-ten kN"}\n'
        "- {problem: propped-uniform, part: R_B, answer: nine kN}\n"
    )
    room.out.mkdir()
    (room.out / "upload.csv").write_text("old marks")
    place = ("s000", "propped-uniform", "R_B")
    assert room.grade([(*place, "-ten kN")])[place]["diagnosis"] == "accepted"
    unused, removed = room.graded.notices
    assert (unused.code, removed.code) == ("unused-accept", "upload-removed")
    assert unused.source.endswith("line 3")


def test_the_sender_of_a_friends_form_is_told_why_it_earned_nothing(room):
    room.set(CORE[:1]).enrol(2).generate(solutions="none")
    folder = room.folder / "hand-ins"
    folder.mkdir()
    (folder / "s001.txt").write_text("Student ID: s000\n[propped-uniform]\nR_B = 1 kN")
    grader.grade(room.release, folder, room.out)
    told = room.feedback("s001")
    assert "an id that is not yours" in told
    assert "No hand-in" not in told
    assert "s000" not in told


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        ("Problem 2: Tie rod\nR = 2\nproblem 1\nR = 1", [("q", "2"), ("p", "1")]),
        ("Problem 3\nR = 3", [("", "3")]),
        ("Prob. 2: R = 2\ndelta_B = 5", [("q", "2"), ("q", "5")]),
        ("2. R = 2\ndelta_B = 5", [("q", "2"), ("q", "5")]),
        ("Problem 2\n1. R =\n2. delta_B = 5", [("q", ""), ("q", "5")]),
        ("Problem 2\na) R =\nb) delta_B = 5", [("q", ""), ("q", "5")]),
        ("[q]\nProblem 1: was hard\nR = 2", [("q", "2")]),
        ("2. Tie rod\nR = 2\nδ_B = 5", [("q", "2"), ("q", "5")]),
        ("Q2\n- R = 2\n- $\\delta_{B}$ = 5\n#1\n- R = 1", [("q", "2"), ("q", "5"), ("p", "1")]),
        ("1.\nR = 2\n2.\ndelta_B = 5", [("", "2"), ("q", "5")]),
        ("1. First the prop\nR = 2\nR = 2\ndelta_B = 5", [("p", "2"), ("q", "2"), ("q", "5")]),
        ("[q]\nR = qL\n- delta_B = 5", [("q", "qL - delta_B = 5")]),
        ("[q]\nR =\n\\frac{6}{2} = 3", [("q", "\\frac{6}{2} = 3")]),
    ],
)
def test_headings_and_labels_as_the_sheet_prints_them(text, entries):
    parts = {"p": ["R"], "q": ["R", "delta_B"]}
    for form in (typed_form(text, ""), essay_form(text, parts, "")):
        answers = read_answers(form, parts)
        assert [(entry.problem, entry.answer) for entry in answers.entries] == entries


def test_titles_as_headings(room):
    room.set(CORE[:2]).enrol(1).generate(solutions="none")
    titles = {problem.id: problem.title for problem in grader.list_problems()}
    answers = {row.problem: row.answer for row in room.key() if row.part == "R_A"}
    lines = [f"{titles[name]}:\nR_A = {answers[name]}" for name in reversed(CORE[:2])]
    (room.folder / "mine.txt").write_text("\n".join(["Student ID: s000", *lines]))
    marks = grader.grade(room.release, room.folder / "mine.txt").students[0].marks
    assert [mark.verdict for mark in marks if mark.answer] == ["correct", "correct"]


def test_the_shear_is_not_taken_for_the_deflection():
    form = typed_form("V(x) = 1\nM(x) = 2\nv(x) = 3", "")
    entries = read_answers(form, {"p": ["v", "V_x", "M_x", "M_A"]}).entries
    assert [entry.part for entry in entries] == ["V_x", "M_x", "v"]


def test_a_unit_is_not_taken_for_a_label():
    parts = {"p": ["M_A", "M_x"]}
    entries = read_answers(
        essay_form("M_A = 3 kN m = 3000 N m, M(x) = 2", parts, ""), parts
    ).entries
    assert [entry.answer for entry in entries] == ["3 kN m = 3000 N m", "2"]


def test_a_sketch_beside_typed_answers_is_only_an_extra_file(room):
    room.set(CORE[:1])
    room.roster.write_text("id,name\ns1,Student One\n")
    room.generate(solutions="none")
    with zipfile.ZipFile(room.folder / "moodle.zip", "w") as archive:
        for name, content in (("a.pdf", "%PDF-1.4"), ("b.txt", "R_B = 1 kN")):
            archive.writestr(f"Student One_7_assignsubmission_file/{name}", content)
    codes = {
        notice.code for notice in grader.grade(room.release, room.folder / "moodle.zip").notices
    }
    assert codes & {"extra-file", "unreadable-file"} == {"extra-file"}


@pytest.mark.parametrize(
    ("values", "typed", "verdict"),
    [
        (("15 kN", "20 kN"), "B) 20 kN", "correct"),
        (("15 kN", "20 kN"), "(b) 20kN", "correct"),
        (("15 kN", "20 kN"), "A. 15 kN", "incorrect"),
        (("15 kN", "20 kN"), "b) 15 kN", "invalid"),
        (("15 kN", "20 kN"), "B) 20 kN or A", "invalid"),
        (("P*a/L", "P*a*b/L^2"), "B: P a b/L^2", "correct"),
        (("P*a/L", "P*a*b/L^2"), "B: Pa/L", "invalid"),
        ((), "B) 20 kN", "invalid"),
        ((), "B,", "correct"),
    ],
)
def test_a_letter_with_its_options_text(values, typed, verdict):
    key = ChoiceKey("B", letters=("A", "B"), values=values)
    assert key.judge(typed).verdict == verdict


def test_every_option_of_a_release_can_be_copied_whole(room):
    problems = [{"id": CORE[0], "form": "choice"}, {"id": CORE[1], "form": "symbolic"}]
    room.set(problems, choice=True).enrol(3).generate(solutions="none")
    variants = load_release(ReleaseFolder(room.release)).variants
    rows = [
        (student, name, part.id, f"{option.letter}) {option.value}")
        for student in variants
        for name, variant in variants[student].items()
        for part in variant.parts
        for option in part.options
        if option.letter == part.key.reference
    ]
    assert {row["verdict"] for row in room.grade(rows).values()} == {"correct"}


def test_a_document_of_an_unknown_kind_is_named_as_one(room):
    room.set(CORE[:1]).enrol(1).generate(solutions="none")
    with zipfile.ZipFile(room.folder / "s000.docx", "w") as document:
        document.writestr("[Content_Types].xml", "<Types/>")
    notice = grader.grade(room.release, room.folder / "s000.docx").notices[0]
    assert "or this kind of document" in notice.message


def test_an_edited_table_is_kept_and_a_mark_from_overrides_alone_is_noted(room):
    room.set(CORE[:1]).enrol(2).generate(solutions="none")
    room.grade(room.key()[:1])
    (room.out / "review.csv").write_text("my decisions")
    (room.policy.parent / "overrides.yaml").write_text(
        "marks: [{student: s001, problem: propped-uniform, part: R_B, score: 1}]"
    )
    room.grade(room.key()[:1])
    assert [n.code for n in room.graded.notices] == ["override-only", "missing", "edited-table"]
    assert (room.out / "earlier" / "review-1.csv").read_text() == "my decisions"
    room.grade(room.key()[:1])
    assert "edited-table" not in [notice.code for notice in room.graded.notices]


def test_a_cell_that_cannot_be_read_is_invalid_and_not_blank(room):
    room.set([CORE[0], {"id": CORE[1], "form": "choice"}]).enrol(1)
    room.generate(formats=["ipynb"], solutions="none")
    notebook = load(room, "s000")
    put(notebook, CORE[0], "R_B", "answer = D", error("NameError"))
    put(notebook, CORE[0], "R_A", "answer = P/(E*I)", result("-I*P*exp(-1)"))
    part = load_release(ReleaseFolder(room.release)).variants["s000"][CORE[1]].parts[0]
    put(notebook, CORE[1], part.id, f'answer = "(B) {part.options[1].value}"')
    path = save(notebook, room.folder / "mine.ipynb")
    previewed = {(answer.problem, answer.part): answer for answer in grader.preview(path).answers}
    assert previewed[CORE[0], "R_B"].status == "invalid"
    assert "symbols('E I')" in previewed[CORE[0], "R_A"].message
    assert previewed[CORE[1], part.id].readings == ("B",)
    review = grader.grade(room.release, path, room.out).review
    assert [(item.part, item.code) for item in review] == [
        ("R_B", "cell-error"),
        ("R_A", "cell-unclear"),
    ]
    assert "Could not be read. The cell for propped-uniform R_B ended" in room.feedback("s000")
