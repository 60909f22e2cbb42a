"""Units as engineers use them: `lb` is a force, and a temperature is a difference."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from grader.errors import InputError, suggestion
from grader.expressions.dimensions import FORCE, LENGTH, RATIO, STRESS, TEMPERATURE, Dimension
from grader.expressions.evaluation import evaluate
from grader.expressions.formula import parse_formula
from grader.expressions.tree import Pi


@dataclass(frozen=True, slots=True)
class Quantity:
    """A value in newtons, metres, kelvins and radians. A unit is the quantity it stands for."""

    value: Fraction
    dimension: Dimension


_POUND, _INCH = Fraction("4.4482216152605"), Fraction("0.0254")
_UNITS = {
    name: Quantity(Fraction(size), dimension)
    for dimension, sizes in {
        FORCE: {"N": 1, "kN": 1000, "MN": 10**6, "lb": _POUND, "kip": 1000 * _POUND},
        LENGTH: {"m": 1, "cm": "0.01", "mm": "0.001", "in": _INCH, "ft": 12 * _INCH},
        STRESS: {
            "Pa": 1, "kPa": 1000, "MPa": 10**6, "GPa": 10**9,
            "psi": _POUND / _INCH**2, "ksi": 1000 * _POUND / _INCH**2,
        },
        TEMPERATURE: {"K": 1, "degC": 1, "degF": "5/9"},
        RATIO: {"1": 1, "rad": 1, "deg": evaluate(Pi(), {}) / 180},
    }.items()
    for name, size in sizes.items()
}  # fmt: skip


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Quantity:
    """An author's unit, such as `kN*m`, `mm^4` or `1/degC`. The empty text is a pure number."""
    size, dimension = Fraction(1), RATIO
    for operator, name, power in re.findall(r"([*/]?)\s*([^*/^\s]+)(?:\^(-?\d))?", text):
        if name not in _UNITS:
            raise InputError(f"'{name}' is not a known unit. {suggestion(name, _UNITS)}")
        exponent = int(power or 1) * (-1 if operator == "/" else 1)
        size *= _UNITS[name].value ** exponent
        dimension *= _UNITS[name].dimension ** exponent
    return Quantity(size, dimension)


def split_quantity(text: str) -> tuple[str, str]:
    """An author's `6 ft` or `30e6 psi` as its number and its unit."""
    found = re.fullmatch(r"\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?(?:/\d+)?)\s*(.*?)\s*", text)
    if not found:
        raise InputError(f"'{text}' is not a number with a unit, such as 6 ft.")
    return found[1], found[2]


def parse_quantity(text: str) -> Quantity:
    amount, unit_text = split_quantity(text)
    unit = parse_unit(unit_text)
    return Quantity(evaluate(parse_formula(amount), {}) * unit.value, unit.dimension)


def unit_label(text: str) -> str:
    """A unit as it is printed: `kN·m`, `mm⁴`, `°C`."""
    text = text.replace("*", "·").replace("deg", "°").removeprefix("1")
    raised = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    return re.sub(r"\^(-?\d+)", lambda power: power[1].translate(raised), text)
