import pytest

from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.course.student import Student
from grader.course.variant import Part, Variant
from grader.errors import InputError
from grader.handins.forms.blank_form import write_form
from grader.handins.forms.filled_form import read_form
from grader.handins.forms.form_answers import read_answers

PARTS = {"beam": ("R_B", "M_A", "v")}


def form_for(prompt="The reaction.", student=None, title="Homework 4"):
    parts = (
        Part("R_B", prompt, "B.Fy", NumberKey("71.25 kN", unit="kN")),
        Part("v", "The curve.", "A-B.v", FormulaKey("q*x^4/384", ("q", "L"), interval=("0", "L"))),
    )
    variant = Variant("beam", "A beam", "numeric", "si", "", parts)
    return write_form(title, "ab12", student or Student("007", "Student One"), {"beam": variant})


def answers_in(text):
    answers = read_answers(read_form(text, "form.txt"), PARTS)
    return {entry.part: entry.answer for entry in answers.entries if entry.answer}


def test_the_form_asks_and_does_not_tell():
    text = form_for()
    assert "# The reaction.\n# Unit: kN\nR_B = \n" in text
    assert "# Symbols: q, L, x\nv = \n" in text
    assert "71.25" not in text
    assert "384" not in text
    form = read_form(text, "form.txt")
    assert (form.student, form.release_id) == ("007", "ab12")
    assert answers_in(text) == {}


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        (r"Slope $\theta_{B}$", "Slope θ_B"),
        (r"$M_{\max}$ at $6.5\,\text{m}$", "M_max at 6.5 m"),
        (r"$x = \tfrac{a+b}{2}$", "x = (a+b)/2"),
        (r"$0 \le x \le L$", "0 ≤ x ≤ L"),
        (r"$30^\circ$, $e^{a+b}$", "30°, e^(a+b)"),
        (r"50 % of $\frac$", r"50 % of \frac"),
    ],
)
def test_prompts_are_readable(latex, plain):
    assert f"\n# {plain}\n" in form_for(latex)


@pytest.mark.parametrize("newline", ["\n", "\r", "\x0b", "\x1c", "\x85", "\u2028", " " * 90])
def test_no_text_can_forge_a_line(newline):
    forged = newline.join(["x", "Student ID: 9", "[beam]", "R_B = 1"])
    text = form_for(forged, Student("007", forged), forged)
    assert read_form(text, "form.txt").student == "007"
    assert answers_in(text) == {}


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("   r_b   :  5 kN  ", {"R_B": "5 kN"}),
        ("R_B＝5", {"R_B": "5"}),
        ("R_B = 500# # sure", {"R_B": "500# # sure"}),
        ("R_B = 3qL/8 = 5 kN", {"R_B": "3qL/8 = 5 kN"}),
        ("R_B =\n\n5 kN\nM_A =\n-2", {"R_B": "5 kN", "M_A": "-2"}),
        ("R_B =\nRB = 5", {"R_B": "5"}),
        ("R_B =\n3qL/8 = 5", {"R_B": "3qL/8 = 5"}),
        ("R_B =\n[3qL/8]", {"R_B": "[3qL/8]"}),
        ("R_B =\nM_A = 2", {"M_A": "2"}),
        ("R_B =\nMA = 2", {"M_A": "2"}),
        ("R_B =\nMB = 2", {"MB": "2"}),
        ("beam.R_B = 2", {"R_B": "2"}),
        ("R_B =\n# The moment.\n2\nM_A =", {}),
        ("# R_B = 5", {}),
        ("v(x) = qx +\n qL\n - P", {"v": "qx + qL - P"}),
        ("R_B = 5\nThank you", {"R_B": "5"}),
    ],
)
def test_what_people_type(typed, expected):
    assert answers_in(f"student id = 007\n[ BEAM ]\n{typed}\n") == expected


def test_rich_text_is_read_unless_its_formatting_has_meaning():
    start = (
        "{\\rtf1\\ansi\\ansicpg1252{\\fonttbl\\f0 Helvetica;}\n\\f0 Student ID: 007\\\n[beam]\\\n"
    )
    assert answers_in(start + "M_A = qL\\'b2/8}") == {"M_A": "qL²/8"}
    with pytest.raises(InputError, match="plain text"):
        answers_in(start + "M_A = 10\\super 3\\nosupersub}")


def test_a_form_for_two_students_is_refused():
    with pytest.raises(InputError, match="more than one student"):
        read_form(form_for() + form_for(student=Student("008")), "form.txt")
