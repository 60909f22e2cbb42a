"""The strict grammar, with the evaluation, printing and dimensions of its trees."""

import math
from fractions import Fraction

import pytest

from grader.errors import InputError
from grader.expressions.dimensions import (
    INTENSITY,
    LENGTH,
    MOMENT,
    MixedDimensionsError,
    dimension_of,
)
from grader.expressions.evaluation import UndefinedError, evaluate, float_function
from grader.expressions.printer import decimal_text, to_latex, to_text
from grader.expressions.strict_parser import parse_formula

VALUES = {"a": Fraction(2), "L": Fraction(5), "EI": Fraction(7)}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("L - a - 1", 2),
        ("L/a/EI", 5 / 14),
        ("L/a*EI", 17.5),
        ("-a^2", -4),
        ("(-a)**2", 4),
        ("a^3^2", 512),
        ("a^-1*L", 2.5),
        ("L - (a - EI)", 10),
        ("L*-a", -10),
        ("2.5e-1*L²", 6.25),
        ("abs(a - L)*sqrt(a)", 3 * math.sqrt(2)),
        ("sin(pi/6) + cos(pi) + tan(pi/4)", 0.5),
        ("sqrt(a)^2 - a + sin(pi)", 0),
    ],
)
def test_value_and_printing(text, value):
    formula = parse_formula(text)
    assert float(evaluate(formula, VALUES)) == pytest.approx(value, rel=1e-14, abs=0)
    assert float_function(formula)({"a": 2.0, "L": 5.0, "EI": 7.0}) == pytest.approx(value)
    assert evaluate(parse_formula(to_text(formula)), VALUES) == evaluate(formula, VALUES)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("2L", r"write \* between '2' and 'L'"),
        ("2(L)", r"write \* between"),
        ("P(L - a)", r"write \* after 'P'"),
        ("(L - a", "not closed"),
        ("L -", "ends too early"),
        ("", "ends too early"),
        ("1,5", "point"),
        ("sqrt 2", "with brackets"),
        ("L $", "does not belong"),
        ("(" * 50 + "L" + ")" * 50, "nested"),
    ],
)
def test_a_bad_formula_is_explained(text, complaint):
    with pytest.raises(InputError, match=complaint):
        parse_formula(text)


@pytest.mark.parametrize("text", ["1/(a - 2)", "sqrt(a - L)", "tan(pi/2)", "9^9^9", "0^-1"])
def test_undefined(text):
    with pytest.raises(UndefinedError):
        evaluate(parse_formula(text), VALUES)


def test_latex():
    latex = to_latex(parse_formula("-alpha*DeltaT*(L - a)^2/(2*q_0)"))
    assert latex == r"-\frac{\alpha \Delta T \left(L - a\right)^{2}}{2 q_{0}}"


@pytest.mark.parametrize(
    ("value", "figures", "text"),
    [(Fraction(2, 3), 3, "0.667"), (-18960.4, 4, "-18960"), (Fraction(12, 10**9), 12, "1.2e-8")],
)
def test_decimal_text(value, figures, text):
    assert decimal_text(value, figures) == text


def test_dimensions():
    known = {"q": INTENSITY, "L": LENGTH, "x": LENGTH}
    assert dimension_of(parse_formula("q*sqrt(L^4 + x^4)*sin(x/L)"), known) == MOMENT
    with pytest.raises(MixedDimensionsError):
        dimension_of(parse_formula("q*L - q"), known)
