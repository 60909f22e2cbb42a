"""Filling in a gradebook: which column, which rows, and what is left alone."""

import csv
import io
import re
from dataclasses import replace
from fractions import Fraction

import pytest

from grader.course.release import Release
from grader.errors import InputError
from grader.lms.gradebooks.upload import fill_gradebook
from grader.marking.marks import Mark
from grader.marking.totals import StudentMarks
from tests.lms import importers
from tests.lms.six_students import DATA, FIVE, FOUR, IDS, ONE, SIX, THREE, TWO, expected
from tests.tables.spreadsheets import write_xlsx

SCORES = {ONE: 30, TWO: 20, THREE: 10, FOUR: 22.5, FIVE: 0}
SCALED = {ONE: 10, TWO: 6.67, THREE: 3.33, FOUR: 7.5, FIVE: 0}
CANVAS, MOODLE, WORKSHEET = "canvas_gradebook", "moodle_gradebook", "moodle_grading_worksheet"
BLACKBOARD, COLUMN = "blackboard_gradebook", "blackboard_column_with_feedback"
BRIGHTSPACE = "brightspace_grades"
IMPORTS = {
    CANVAS: (lambda data: importers.canvas(data)[0], {"9001": SCALED}),
    "canvas_gradebook_split_names": (lambda data: importers.canvas(data)[0], {"9001": SCALED}),
    MOODLE: (lambda data: importers.moodle(data, "Quiz: HW1 (Real)", "ID number"), SCORES),
    "moodle_participants": (lambda data: importers.moodle(data, "HW1"), SCORES),
    WORKSHEET: (lambda data: importers.worksheet(data)[0], SCALED),
    BLACKBOARD: (lambda data: importers.blackboard(data)[0], {"400101": SCALED}),
    COLUMN: (lambda data: importers.blackboard(data)[0], {"400101": SCALED}),
    BRIGHTSPACE: (importers.brightspace, {"HW1": SCALED}),
}


def sample(name, *changes):
    """`changes` are pairs of old and new text, each replaced once."""
    text = (DATA / f"{name}.csv").read_text("utf-8-sig")
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return text


def fill(text, title="HW1", students=None, comment="", **options):
    students = students or expected().students
    release = Release(
        "ab12", "", title, "", (), {}, students, {student.id: {} for student in students}
    )
    marks = [
        StudentMarks(
            student,
            student.id != SIX,
            (Mark("beam", "R_A", "", "", Fraction(SCORES.get(student.id, 0)), Fraction(30)),),
            comment=comment,
        )
        for student in students
    ]
    data = text.encode() if isinstance(text, str) else text
    return fill_gradebook(data, "export", release, marks, **options)


def codes(upload):
    return [(notice.code, notice.student) for notice in upload.notices if notice.code != "scaled"]


def as_excel_reads_it(text):
    def cell(value):
        return float(value) if re.fullmatch(r"\d+(\.\d+)?", value) else value

    return [[cell(value) for value in row] for row in csv.reader(io.StringIO(text))]


def saved(text, separator, encoding, decimal_mark="."):
    def cell(value):
        return value if isinstance(value, str) else f"{value:.11g}".replace(".", decimal_mark)

    output = io.StringIO()
    csv.writer(output, delimiter=separator).writerows(map(cell, r) for r in as_excel_reads_it(text))
    return output.getvalue().encode(encoding, "replace")


def reversed_columns(text):
    output = io.StringIO()
    rows = list(csv.reader(io.StringIO(text)))
    is_free = rows[0][0] in ("Student", "LastName", "Identifier", "OrgDefinedId")
    csv.writer(output).writerows(row[:: -1 if is_free else 1] for row in rows)
    return output.getvalue()


SAVES = {
    "as it is": lambda text, _: text,
    "xlsx": lambda text, path: write_xlsx(path, {"A": as_excel_reads_it(text)}).read_bytes(),
    "German": lambda text, _: saved(text, ";", "cp1252", ","),
    "Unicode text": lambda text, _: saved(text, "\t", "utf-16"),
    "columns reversed": lambda text, _: reversed_columns(text),
    "under a title": lambda text, _: f"Beams, spring term\n\n{text}\n,,\n",
}


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("name", IMPORTS)
def test_every_sample_imports_however_it_was_saved(tmp_path, name, save):
    imported, marks = IMPORTS[name]
    upload = fill(SAVES[save](sample(name), tmp_path / "a.xlsx"))
    assert (imported(upload.content), upload.entered) == (marks, 5)
    assert not {"not-in-release", "not-in-gradebook"} & {code for code, _ in codes(upload)}


@pytest.mark.parametrize("roster", ["moodle_participants.csv", "blackboard_gradebook.csv"])
@pytest.mark.parametrize("name", IMPORTS)
def test_the_release_may_come_from_another_list(name, roster):
    imported, marks = IMPORTS[name]
    assert imported(fill(sample(name), students=expected(roster).students).content) == marks


NEW = {
    CANVAS: ({"Beams": SCORES}, "Beams"),
    BLACKBOARD: ({"Beams": SCORES}, "Beams"),
    BRIGHTSPACE: ({"Beams": dict.fromkeys(SCORES, 10) | {FIVE: 0}}, "Beams Points Grade"),
}


@pytest.mark.parametrize("name", IMPORTS)
def test_with_no_column_of_its_title_no_other_is_touched(name):
    upload = fill(sample(name), "Beams")
    if name in (WORKSHEET, COLUMN):  # These were downloaded for one assignment.
        assert IMPORTS[name][0](upload.content) == IMPORTS[name][1]
        return
    assert codes(upload) == [("new-column", "")]
    assert b"HW" not in upload.content
    if name in NEW:
        assert (IMPORTS[name][0](upload.content), upload.column) == NEW[name]


@pytest.mark.parametrize(
    ("title", "column", "chosen"),
    [
        ("Homework #01", None, "HW1 (9001)"),
        ("hw 1: Propped beams", None, "HW1 (9001)"),
        ("HW0", None, "HW0 (9000)"),
        ("HW10", None, "HW10"),
        ("HW1 corrections", None, "HW1 corrections"),
        ("HW 1.1", None, "HW 1.1"),
        ("Beams (9000)", None, "Beams [9000]"),
        ("Final Grade essay", None, "Final-Grade essay"),
        ("=Beams", None, "Beams"),
        ("Beams", "hw0", "HW0 (9000)"),
        ("Beams", "HW1 (9001)", "HW1 (9001)"),
        ("HW0: again", "HW0: again", "HW0: again"),
    ],
)
def test_the_choice_of_column(title, column, chosen):
    assert fill(sample(CANVAS), title, column=column).column == chosen


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (sample(CANVAS, "HW0 (", "HW1 ("), {}, r"\(9000\)' or 'HW1 \(9001\)'.*--column"),
        (sample(MOODLE, "HW1 upload", "HW1"), {}, "could go in.*--column"),
        (sample(CANVAS), {"title": "HW0: again"}, "already holds marks.*--column"),
        (sample(COLUMN, "Needs Grading", "7"), {"title": "Beams"}, "already holds marks"),
        (sample(CANVAS), {"column": "HW11"}, "Did you mean 'HW1'"),
        (sample(CANVAS), {"column": "Final Score"}, "no column of marks"),
        (sample(BLACKBOARD), {"column": "Total"}, "no column of marks"),
        (sample(MOODLE), {"column": "Course total"}, "no column of marks"),
        (sample(BRIGHTSPACE, "Points Grade", "Weighted Grade"), {}, "'Points grade' ticked"),
        (sample(WORKSHEET, "Maximum Grade", "Scale"), {}, "grade type to Point"),
        (sample(WORKSHEET, "Last modified (grade)", "x"), {}, "Moodle needs the column"),
        (sample(CANVAS, '"One, Student"', "One, Student"), {}, "line 6: this row has more cells"),
        ("Student,ID,Section,HW1 (1)\nSomebody Else,7,A,\n", {}, "no student of this release"),
        (sample("gradescope_grades"), {}, "not a gradebook.*grades.csv"),
        (sample("canvas_classic_quiz_student_analysis"), {}, "not a gradebook"),
        (sample("moodle_quiz_grades"), {}, "not a gradebook"),
        ("", {}, "empty"),
        (b"%PDF-1.7", {}, "neither text nor"),
    ],
    ids=lambda value: "" if len(str(value)) > 50 else None,
)
def test_refusals_name_the_cause(text, options, message):
    with pytest.raises(InputError, match=message):
        fill(text, **options)


def test_excused_students_and_those_without_a_mark_keep_their_cells():
    text = sample(CANVAS, "9.50,,", "9.50,EX,", "9.00,,", "9.00,N/A,", "8.00,,", "8.00,6.00,")
    upload = fill(text.replace("8.50,,", "8.50,4.00,").replace("7.50,,", "7.50,3.33,"))
    assert importers.canvas(upload.content)[0] == {"9001": {ONE: 10, THREE: 3.33, FIVE: 0}}
    assert codes(upload) == [("excused", TWO), ("excused", FOUR), ("mark-replaced", ONE)]


def test_a_locked_grade_is_left_out():
    upload = fill(sample(WORKSHEET, ",Yes,", ",No,"))
    assert (upload.entered, codes(upload)) == (4, [("locked", ONE)])


def test_students_on_only_one_side_are_listed():
    upload = fill(sample(CANVAS, '"One, Student",5101,0000101,sone', '"Comer, Late",7,77,late'))
    assert codes(upload) == [("not-in-release", ""), ("not-in-gradebook", ONE)]
    assert upload.entered == 4


def test_a_namesake_or_a_clash_of_keys_gets_nobodys_mark():
    namesake = sample(CANVAS) + '"One, Student",7,77,other,A\n'
    assert importers.canvas(fill(namesake).content)[0] == {"9001": SCALED}
    clash = fill(sample(MOODLE, "sone@", "edeux@"), students=expected(f"{MOODLE}.csv").students)
    assert ONE not in importers.moodle(clash.content, "Quiz: HW1 (Real)")
    assert ("ambiguous-student", "") in codes(clash)


def test_names_serve_only_if_unique_on_both_sides():
    students = tuple(replace(student, username="", lms_id="") for student in expected().students)
    text = 'Student,ID,Section,HW1 (9001)\n"One, Student",5101,A,\n"五, 学生",5105,A,\n'
    upload = fill(text + '"五, 学生",5106,A,\n', students=students)
    assert importers.canvas(upload.content) == ({"9001": {ONE: 30}}, {})
    assert ("student-from-name", ONE) in codes(upload)


def test_an_incomplete_or_rounded_identity_is_not_offered_to_moodle():
    for spoilt in ("", "1.23457E+11"):
        upload = fill(sample(MOODLE, ONE, spoilt))
        assert importers.moodle(upload.content, "Quiz: HW1 (Real)") == SCORES
        assert b"ID number" not in upload.content


@pytest.mark.parametrize(
    ("text", "full"),
    [
        (sample(CANVAS, "10.00,10.00", '10.00,"1,200.00"'), "1200"),
        (sample(CANVAS, "10.00,10.00", '10.00,"1.200,50"'), "1200.5"),
        (sample(CANVAS, "10.00,10.00", "10.00,0.00"), "30"),
        (sample(BLACKBOARD, "Pts: 10 Score", "Pts: 1,200 Score"), "1200"),
        (sample(BLACKBOARD, "Pts: 10 Score", "Pts: 3.335"), "3.335"),
        (sample(BRIGHTSPACE, "MaxPoints:10", "MaxPoints:2.5"), "2.5"),
    ],
    ids=range(6),
)
def test_full_marks_are_the_columns_maximum(text, full):
    upload = fill(text)
    header, rows = importers.rows_of(upload.content)
    (row,) = (row for row in rows if any("sone" in cell for cell in row))
    assert row[header.index(upload.column)] == full


def test_german_moodle():
    gradebook = (
        'Vorname,Nachname,E-Mail-Adresse,"Aufgabe: HW1 (Punkte)","Aufgabe: HW1 (Prozent)",'
        '"Aufgabe: HW1 (Feedback)","Kurs gesamt (Punkte)","Zuletzt aus diesem Kurs geladen"\n'
        "Student,O'Four,sofour@example.edu,-,-,,-,1789400000\n"
    )
    content = fill(gradebook).content
    assert importers.moodle(content, "Aufgabe: HW1 (Punkte)", "E-Mail-Adresse", ",") == {FOUR: 22.5}
    assert "22.5 out of 30" in importers.rows_of(content)[1][0][-1]
    sheet = (
        'ID,"Vollständiger Name",E-Mail-Adresse,Status,Bewertung,Bestwertung,'
        '"Zuletzt geändert (Bewertung)","Feedback als Kommentar"\n'
        'Teilnehmer/in1,"Student O\'Four",sofour@example.edu,Abgegeben,,"100,00",-,\n'
        'Teilnehmer/in5,"Étudiant Deuxième",edeux@example.edu,Abgegeben,,"100,00",-,\n'
    )
    for text in (sheet, sheet.replace("Bewertung,Bestwertung", "Note,Note maximale")):
        _, rows = importers.rows_of(fill(text).content)
        assert [row[4:7] for row in rows] == [["75", "100,00", "-"], ["66,67", "100,00", "-"]]


def test_a_regrade_replaces_our_comment():
    first = fill(sample(WORKSHEET), comment="<i>old</i>").content
    comment = importers.worksheet(fill(first, comment="new").content)[1][ONE]
    assert comment.startswith("Automatic marking:<br>Your mark: 30 out of 30.")
    assert ("new" in comment, "old" in comment) == (True, False)


@pytest.mark.parametrize("name", IMPORTS)
def test_no_cell_is_a_formula(name):
    text = sample(name).replace("Étudiant", "=cmd").replace("Deuxième", "@cmd")
    _, rows = importers.rows_of(fill(text.replace("RA = ", "=")).content)
    assert len({row[-1] + row[0] for row in rows}) >= len(IDS) - 1
    assert not [cell for row in rows for cell in row if re.match(r"[=+@]|-.", cell)]
