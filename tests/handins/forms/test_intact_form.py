"""The short cut for a form that was only filled in reads it as the general rules do."""

import pytest

from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.course.student import Student
from grader.course.variant import Part, Variant
from grader.handins.forms import form_answers
from grader.handins.forms.blank_form import SIMULATED, write_form
from grader.handins.forms.filled_form import read_form
from grader.handins.forms.intact_form import intact_entries
from grader.handins.forms.printed_form import PrintedForm

PARTS = (
    Part("R_B", "The reaction.", "B.Fy", NumberKey("71.25 kN", unit="kN")),
    Part("T", "The tension.", "rod.N", FormulaKey("q*L/8", ("q", "L"))),
)
VARIANTS = {name: Variant(name, "A beam", "numeric", "si", "", PARTS) for name in ("one", "two")}
BLANK = write_form("Homework", "ab12", Student("007", "Student One"), VARIANTS)
PLAIN = ["", "5 kN", "- 5 kN", "3qL/8 +", "(qL", "5, 6", "5 | 6", "T", "5 # kN", "[two]", "**5**"]
OTHERS = ["5 kN T = qL", "= 5", "≈ 5", "5\tkN", "5\nkN", "5\n# 6", "5\nR_B = 6", "it is 5"]


def printed():
    parts = dict.fromkeys(VARIANTS, ("R_B", "T"))
    form = PrintedForm(parts, lambda: VARIANTS, "Homework", "Student One")
    form.split("# A comment, for which it learns its own.")
    return form


def read(form):
    answers = form_answers.read_answers(form, printed())
    entries = [(e.problem, e.part, e.answer, e.line, e.is_assumed) for e in answers.entries]
    return entries, answers.unread, answers.headless, answers.by_number


@pytest.mark.parametrize("answer", PLAIN + OTHERS)
def test_the_short_cut_changes_no_reading(answer, monkeypatch):
    form = read_form(BLANK.replace(" = \n", f" = {answer}\n"), "form.txt")
    assert (intact_entries(form.lines, printed()) is not None) == (answer in PLAIN)
    quick = read(form)
    monkeypatch.setattr(form_answers, "intact_entries", lambda *_: None)
    assert read(form) == quick


def test_the_demos_first_line_is_no_text_of_the_students():
    assert read(read_form(f"{SIMULATED}\n{BLANK}", "form.txt"))[1] == []
