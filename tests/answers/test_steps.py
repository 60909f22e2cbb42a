"""Reading an answer and comparing it, as separate steps."""

from fractions import Fraction

import pytest

from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import read_answer
from grader.answers.rules import Rules
from grader.errors import AnswerError
from grader.expressions.dimensions import FORCE, MOMENT
from grader.expressions.evaluation import evaluate
from grader.expressions.strict_parser import parse_formula
from grader.expressions.units import Quantity

DEFLECTION = FormulaKey("-q*L^4/(8*EI)", ("EI", "L", "q"), positive="up")
COUPLE = NumberKey("-30 kN*m", positive="ccw")


def test_a_formula_is_read_into_the_problems_symbols_and_sense():
    answer = read_answer(DEFLECTION, "0.125 qL⁴/(E·I) down")
    (reading,) = answer.readings
    values = {"q": Fraction(3), "L": Fraction(2), "EI": Fraction(5)}
    assert evaluate(reading.value, values) == Fraction(-6, 5)
    assert reading.is_rounded
    assert answer.latex() == r"\frac{0.125 q L^{4}}{E I} \quad \text{down}"


def test_a_quantity_keeps_its_unit_as_typed():
    answer = read_answer(COUPLE, "M = 30 kN-m cw")
    (reading,) = answer.readings
    assert reading.value == Quantity(Fraction(-30_000), MOMENT)
    assert (reading.unit, reading.is_rounded) == ("kN-m", False)
    assert answer.latex() == r"30 \,\text{kN} \,\text{m} \quad \text{cw}"


def test_an_unreadable_answer_raises_its_code():
    with pytest.raises(AnswerError) as caught:
        read_answer(COUPLE, "30")
    assert caught.value.code == "missing-unit"


@pytest.mark.parametrize(
    ("key", "typed", "reference", "near", "exact"),
    [
        (DEFLECTION, "qL^4/3EI", parse_formula("q*L^4/(3*EI)"), True, True),
        (DEFLECTION, "0.333qL^4/EI", parse_formula("q*L^4/(3*EI)"), True, False),
        (DEFLECTION, "qL^4/3EI down", "-q*L^4/(3*EI)", True, True),
        (DEFLECTION, "qL^4/3EI", "-q*L^4/(3*EI)", False, False),
        (DEFLECTION, "q√8", parse_formula("2*q*sqrt(2)"), True, True),
        (DEFLECTION, "2.83q", parse_formula("2*q*sqrt(2)"), True, False),
        (DEFLECTION, "q", parse_formula("q/(L - L)"), False, False),
        (COUPLE, "12 kNm", Quantity(Fraction(12_000), MOMENT), True, True),
        (COUPLE, "12.1 kNm", "12 kN*m", True, False),
        (COUPLE, "12 kNm", Quantity(Fraction(12_000), FORCE), False, False),
    ],
)
def test_an_answer_is_compared_with_any_reference(key, typed, reference, near, exact):
    answer = read_answer(key, typed)
    assert bool(key.matching(answer, reference, Rules())) == near
    assert bool(key.matching(answer, reference, Rules(), exact=True)) == exact
