"""Authors' units. The sizes are those of NIST SP 811, to the seven figures that it gives."""

import pytest

from grader.errors import InputError
from grader.expressions import dimensions
from grader.expressions.units import parse_quantity, parse_unit, split_quantity, unit_label


@pytest.mark.parametrize(
    ("text", "size", "dimension"),
    [
        ("1 kip", 4448.222, dimensions.FORCE),
        ("1 kgf", 9.80665, dimensions.FORCE),
        ("-1/2 in.", -0.0127, dimensions.LENGTH),
        ("1 lb*ft", 1.355818, dimensions.MOMENT),
        ("1 in-lb", 0.1129848, dimensions.MOMENT),
        ("2 kNm", 2000, dimensions.MOMENT),
        ("1 kN*m/rad", 1000, dimensions.MOMENT),
        ("1 lb/in", 175.1268, dimensions.INTENSITY),
        ("1 klf", 14593.90, dimensions.INTENSITY),
        ("1e3 psi", 6.894757e6, dimensions.STRESS),
        ("1 psf", 47.88026, dimensions.STRESS),
        ("1 N/mm²", 1e6, dimensions.STRESS),
        ("1 in^4", 4.162314e-7, dimensions.LENGTH**4),
        ("5 1/degF", 9, dimensions.TEMPERATURE**-1),
        ("12e-6/°C", 12e-6, dimensions.TEMPERATURE**-1),
        ("1 deg", 1.745329e-2, dimensions.RATIO),
        ("0.3", 0.3, dimensions.RATIO),
    ],
)
def test_quantity(text, size, dimension):
    quantity = parse_quantity(text)
    assert (float(quantity.value), quantity.dimension) == (pytest.approx(size, 1e-6), dimension)


@pytest.mark.parametrize(
    "text",
    [
        "kN",
        "1,5 m",
        "1 200 N",
        "1 1/2 in",
        "5 ft 6 in",
        "1.2.3 m",
        "1/0 m",
        "1e999 m",
        "5 m^",
        "5 in**in",
        "5 m + N",
    ],
)
def test_an_author_is_never_guessed_at(text):
    with pytest.raises(InputError):
        parse_quantity(text)


def test_a_misspelt_unit_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'MPa'"):
        parse_unit("MPaa")


def test_split():
    assert split_quantity(" 30e6 lb/in^2 ") == ("30e6", "lb/in^2")


@pytest.mark.parametrize(
    ("text", "label"), [("kN*m", "kN·m"), ("mm^4", "mm⁴"), ("1/degC", "/°C"), ("degrees", "°")]
)
def test_label(text, label):
    assert unit_label(text) == label
