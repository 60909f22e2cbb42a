"""The quick ways of evaluating a formula give what arithmetic by hand does."""

from fractions import Fraction

import mpmath
import pytest

from grader.expressions.evaluation import (
    DIGITS,
    UndefinedError,
    evaluate,
    float_function,
    ratio_function,
)
from grader.expressions.strict_parser import parse_formula

VALUES = {"a": Fraction(3, 2), "b": Fraction(-2), "c": Fraction(0)}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(-1/2)*a^2*b^(-1)", Fraction(9, 16)),
        ("a^(-2) - 3*b^3 + 1/4", Fraction(4, 9) + 24 + Fraction(1, 4)),
        ("(a*b + c^2)/(a + b)^3", 24),
        ("-a*a/3", Fraction(-3, 4)),
        ("2*(a - b)*abs(b)", 14),
        ("c^0 + 4^(1/2)*a", 4),
    ],
)
def test_values(text, expected):
    formula = parse_formula(text)
    assert Fraction(*ratio_function(formula)(VALUES)) == expected
    floats = {name: float(value) for name, value in VALUES.items()}
    assert float_function(formula)(floats) == pytest.approx(float(expected), rel=1e-14)


@pytest.mark.parametrize("text", ["a*c^(-1)", "a/c", "a/(4*a + 3*b)"])
def test_a_division_by_zero_is_undefined(text):
    with pytest.raises(UndefinedError):
        ratio_function(parse_formula(text))(VALUES)


def test_pi_is_the_one_that_sines_are_worked_out_with():
    with mpmath.workdps(DIGITS):
        mantissa, exponent = (+mpmath.pi).man_exp
    assert evaluate(parse_formula("pi"), {}) == int(mantissa) * Fraction(2) ** int(exponent)
