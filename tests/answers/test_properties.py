"""Seeded properties of the reader, and texts that once broke it."""

import contextlib
import random

import pytest

from grader.answers.formula_key import FormulaKey
from grader.errors import InputError
from grader.expressions.units import parse_quantity, parse_unit
from tests.answers.junk import KEYS, junk
from tests.answers.notations import NAMES, NOTATIONS, STRICT, perturbed, random_formula
from tests.answers.outcomes import outcome


@pytest.mark.parametrize("name", NOTATIONS)
def test_a_formula_reads_back_equal_and_a_perturbed_one_does_not(name):
    chance, notation = random.Random(name), NOTATIONS[name]
    for _ in range(100):
        formula = random_formula(chance)
        key = FormulaKey(STRICT.text(formula), tuple(NAMES))
        right, wrong = notation.text(formula), notation.text(perturbed(chance, formula))
        assert key.judge(right).verdict == "correct", right
        assert key.judge(wrong).verdict != "correct", wrong


@pytest.mark.parametrize(
    ("factor", "verdict"), [("1.009", "correct"), ("0.991", "correct"), ("1.011", "incorrect")]
)
def test_the_tolerance_holds_whatever_the_formula(factor, verdict):
    chance = random.Random(factor)
    for _ in range(60):
        reference = STRICT.text(random_formula(chance))
        answer = f"{factor}*({reference})"
        assert FormulaKey(reference, tuple(NAMES)).judge(answer).verdict == verdict, answer


def test_a_number_reads_back_equal_in_every_notation():
    chance = random.Random(3)
    for _ in range(100):
        value = round(chance.uniform(1, 9.9) * 10 ** chance.randint(0, 7), 2)
        mantissa, exponent = f"{value:.9e}".split("e")
        grouped = f"{value:,.2f}"
        spellings = [
            grouped,
            grouped.replace(",", "\u2009"),
            grouped.translate(str.maketrans(",.", ".,")),
            f"{mantissa}E{exponent}",
            f"{mantissa.replace('.', ',')} x 10^{int(exponent)}",
            rf"{mantissa}\cdot10^{{{int(exponent)}}}",
        ]
        case = {"reference": f"{value:.2f} N", "tolerance": 0}
        assert {outcome(case, f"{text} N") for text in spellings} == {"correct"}, value
        assert {outcome(case, f"{text} kN") for text in spellings} == {"incorrect"}, value


def test_junk_gets_a_verdict_that_can_be_shown():
    chance, verdicts = random.Random(4), set()
    for _ in range(4000):
        text = junk(chance)
        judgement = chance.choice(KEYS).judge(text)
        verdicts.add(judgement.verdict)
        shown = judgement.answer.latex() if judgement.answer else judgement.message
        assert shown.encode(), ascii(text)
        with contextlib.suppress(InputError):
            parse_unit(text)
            parse_quantity(f"5 {text}")
    assert verdicts == {"correct", "incorrect", "invalid"}


@pytest.mark.parametrize(
    ("reference", "answer", "expected"),
    [
        ("1 rad", "\ud800\\text{2", "bracket"),
        ("q*L", "((q+L)^100)^(1000q/q)", "undefined"),
        ("sin(L)^3", "abs(sin(L)^3)", "incorrect"),
        ("abs(L) - T + 2", "sqrt((abs(L) - T + 2)^2)", "incorrect"),
        ("q*L", "(1-q*q/q L*" * 31 + "q" + "^1 q)" * 31, "too-large"),
    ],
)
def test_finds_of_fuzzing(reference, answer, expected):
    assert outcome({"reference": reference}, answer) == expected
