"""An author's own problems, from a plain list of ids to the feedback."""

import csv

import pytest

import grader
from grader.bank.files.ranges import parse_range
from grader.course.release import ANSWER_RULES

FRAME = """
title: Frame
method: slope-deflection
structure:
  points: {A: [0, 0], F: [0, h/2], B: [0, h], C: [L, h], D: [L + c, h]}
  beams: [{through: [A, F, B], EI: E*I}, {through: [B, C, D], EI: E*J}]
  supports: {A: fixed, C: roller}
  loads: [{type: distributed, from: B, to: D, down: w}, {type: force, at: F, right: P}]
parameters:
  {h: 16 ft, L: 22 ft, w: 2 kip/ft, P: 10 kip, E: 29(10^3) ksi, I: 800 in^4,
   J: 1200 in^4, c: 5 ft}
statement: Find these.
parts:
  M_AB: {quantity: A.moment.F, positive: cw}
  M_BA: {quantity: B.moment.F, positive: cw}
  C_y: C.Fy
  Delta: {quantity: B.u, positive: right}
"""
SETTLED = """
title: Settled prop
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: {type: roller, settlement: d}}
parameters: {L: 20 ft, d: 0.5 in., E: 29000 ksi, I: 800 in^4}
statement: The prop settles {{ d }}.
parts: {R_B: B.Fy}
"""
# The prop takes P a^2 (3L - a)/(2L^3), which is 350P/1331 or 0.26296P.
PROPPED = """
title: Propped
structure:
  points: {A: 0, C: 5*L/11, B: L}
  beams: [{through: [A, C, B]}]
  supports: {A: fixed, B: roller}
  loads: [{type: force, at: C, down: P}]
statement: Find it.
parts: {R_B: B.Fy}
"""


def generate(folder, settings=""):
    (folder / "problems").mkdir(exist_ok=True)
    for name, text in (("frame", FRAME), ("settled", SETTLED), ("propped", PROPPED)):
        (folder / "problems" / f"{name}.yaml").write_text(text, "utf-8")
    (folder / "a.yaml").write_text(f"title: T\nproblems: [frame, settled, propped]\n{settings}")
    (folder / "roster.csv").write_text("id,name\ns1,Ann Lee\n")
    return grader.generate(folder / "a.yaml", folder / "roster.csv", folder / "rel")


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    return folder, generate(folder).notes


def diagnoses(folder, answers):
    rows = [("student", "problem", "part", "answer"), *(("s1", *row) for row in answers)]
    with (folder / "answers.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    grader.grade(folder / "rel", [folder / "answers.csv"], out=folder / "out")
    with (folder / "out" / "details.csv").open(encoding="utf-8-sig") as file:
        return [row["diagnosis"] for row in csv.DictReader(file) if row["answer"]]


def test_a_problem_is_set_in_the_only_way_that_it_has(course):
    folder, notes = course
    assert "frame has only 'us' ranges, and is set in those units." in notes
    assert "propped has only a symbolic form, and is set in that." in notes
    (folder / "problems" / "frame.yaml").unlink()
    again = grader.generate(folder / "a.yaml", folder / "roster.csv", folder / "rel")
    assert not [note for note in again.notes if "has only" in note]


@pytest.mark.parametrize(
    ("settings", "words"), [("units: si", "no 'si' ranges"), ("form: numeric", "no numeric form")]
)
def test_a_named_setting_is_not_replaced(tmp_path, settings, words):
    with pytest.raises(grader.InputError, match=words):
        generate(tmp_path, settings)


def test_the_sheet_and_the_form_state_the_rules(course):
    students = course[0] / "rel" / "students"
    sheet, form = ((students / f"s1.{kind}").read_text("utf-8") for kind in ("html", "txt"))
    assert ANSWER_RULES in sheet
    assert ANSWER_RULES in form.replace("\n# ", " ")
    assert "in.." not in sheet
    assert grader.show(course[0] / "problems" / "settled.yaml", units="us").statement.count(".}$ ")


def test_a_near_fraction_is_told_why(course):
    assert diagnoses(course[0], [("propped", "R_B", "5P/19")]) == ["inexact-fraction"]
    assert diagnoses(course[0], [("propped", "R_B", "2P/7")]) != ["inexact-fraction"]


def test_a_sway_of_the_wrong_sign_after_other_such_errors(course):
    keys = [row for row in grader.key(course[0] / "rel") if row.problem == "frame"]
    turned = [("frame", row.part, f"-{row.answer}".removeprefix("--")) for row in keys]
    assert diagnoses(course[0], turned) == ["sign"] * 4


@pytest.mark.parametrize("text", ["29(10^3)", "29 (10³)", "29 x 10^3", "29×10^(3)", "29*10**3"])
def test_a_textbooks_power_of_ten(text):
    assert parse_range(f"{text} ksi").texts == ("29e3 ksi",)


def test_a_power_of_ten_on_one_number_of_a_range():
    assert parse_range("6(10^-6) or 12(10^-6) /degF").texts == ("6e-6 /degF", "12e-6 /degF")
    with pytest.raises(grader.InputError, match="its own power of ten"):
        parse_range("200 to 300(10^6) mm^4")
