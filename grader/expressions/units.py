"""Units as engineers use them: `lb` is a force, and a temperature is a difference."""

import re
from fractions import Fraction
from functools import lru_cache

from grader.errors import AnswerError, InputError
from grader.expressions.dimensions import RATIO, Dimension, dimension_of
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import number_latex
from grader.expressions.reading.characters import plain_text
from grader.expressions.reading.numerals import decimal_ratio
from grader.expressions.reading.parse_trees import parse
from grader.expressions.reading.tokens import Scanner
from grader.expressions.reading.unit_names import UNITS, UnitNames
from grader.expressions.records import record
from grader.expressions.tree import ONE, Formula, Power, symbols_in, walk

_SIZES = {name: size for name, (size, _) in UNITS.items()}
_DIMENSIONS = {name: dimension for name, (_, dimension) in UNITS.items()}
_QUANTITY = re.compile(
    r"\s*(([-+]?)([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?(?:/(0*[1-9][0-9]{0,30}))?)(.*)",
    re.DOTALL,
)
_POWER_OF_TEN = (
    r"(?<![\w.^/])(?P<number>[\d.]+) ?(?:(?P<open>\()|[x×*·] ?)10"
    r"(?:(?:\^|\*\*)(?P<inner>[({])?(?P<plain>[-−+]?\d{1,2})(?(inner)[)}])"
    r"|(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2}))(?(open)\))(?![\d.])"
)
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_MORE_DIGITS = re.compile(r"[.,]|\s*[0-9](?!\s*/\s*[^\s0-9])")


@record
class Quantity:
    """A value in newtons, metres, kelvins and radians. A unit is the quantity it stands for."""

    value: Fraction
    dimension: Dimension

    def __neg__(self) -> "Quantity":
        return Quantity(-self.value, self.dimension)

    def times(self, numerator: int, denominator: int = 1) -> "Quantity":
        top, bottom = self.value.as_integer_ratio()
        return Quantity(Fraction(top * numerator, bottom * denominator), self.dimension)


def quantity_of(formula: Formula) -> Quantity:
    """The value of arithmetic on numbers and units."""
    return Quantity(evaluate(formula, _SIZES), dimension_of(formula, _DIMENSIONS))


@lru_cache(maxsize=1024)
def unit_formula(text: str) -> Formula:
    """An author's unit as a tree. It is spelled as a student may spell it."""
    try:
        plain = plain_text(text)
        scanner = Scanner("1" + plain if plain[0] == "/" else plain, UnitNames())
        formula = parse(scanner.line).readings[0]
    except AnswerError as error:
        is_name = error.code == "unknown-unit"
        raise InputError(
            error.message if is_name else f"cannot read the unit '{text[:40]}'. {error.message}"
        ) from None
    kinds = {token.kind for token in scanner.tokens if token.node != ONE}
    powers = [node.exponent for node in walk(formula) if isinstance(node, Power)]
    if kinds & {"number", "name", "function", "+", "-", "<", "|"} or symbols_in(*powers):
        raise InputError(f"'{text[:40]}' is not a unit. Write one such as kN*m, mm^4 or 1/degC.")
    return formula


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Quantity:
    """An author's unit, such as `kN*m`, `mm^4` or `1/degC`. The empty text is a pure number."""
    return quantity_of(unit_formula(text)) if text.strip() else Quantity(Fraction(1), RATIO)


@lru_cache(maxsize=4096)
def split_quantity(text: str) -> tuple[str, str]:
    """An author's `6 ft` or `30e6 psi` as its number and its unit."""
    found = _split(text)
    return found[1], found[6].strip()


def with_exponents(text: str) -> str:
    """A textbook's `29(10^3)` or `29 × 10³` as `29e3`."""
    if "10" not in text or not any(mark in text for mark in "(x×*·"):
        return text

    def exponent(found: re.Match[str]) -> str:
        power = found["plain"] or found["raised"].translate(_LOWERED)
        return f"{found['number']}e{power.replace('−', '-')}"

    return re.sub(_POWER_OF_TEN, exponent, text)


def _split(text: str) -> re.Match[str]:
    found = _QUANTITY.match(with_exponents(text).replace("−", "-"))
    if not found:
        raise InputError(f"'{text}' is not a number with a unit, such as 6 ft.")
    return found


@lru_cache(maxsize=16384)
def parse_quantity(text: str) -> Quantity:
    _, sign, digits, exponent, divisor, rest = _split(text).groups("")
    if _MORE_DIGITS.match(rest):
        raise InputError(f"write the number in '{text}' with a point and no groups, as in 1234.5.")
    try:
        top, bottom = decimal_ratio(digits, exponent)
    except AnswerError:
        raise InputError(f"the number in '{text[:40]}' is too large or too long.") from None
    return parse_unit(rest).times(-top if sign == "-" else top, bottom * int(divisor or 1))


def is_quantity(text: str) -> bool:
    """Whether a reference is meant as a number, alone or with a space and a unit."""
    found = _QUANTITY.match(text)
    return bool(found and re.match(r"\s*$|\s+(?:1/|/°|/deg|[^-+*/^\s])|°", found[6]))


def unit_label(text: str) -> str:
    """A unit as it is printed: `kN·m`, `mm⁴`, `°C`."""
    text = re.sub(r"deg(?:rees?)?", "°", text.replace("**", "^").replace("*", "·"))
    raised = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    return re.sub(r"\^(-?\d+)", lambda power: power[1].translate(raised), text.removeprefix("1"))


@lru_cache(maxsize=4096)
def quantity_latex(text: str) -> str:
    amount, unit = split_quantity(text)
    return number_latex(amount) + _unit_latex(unit)


@lru_cache(maxsize=256)
def _unit_latex(unit: str) -> str:
    label = unit_label(unit)
    space = "" if label in ("", "°") else "\\,"
    runs = re.findall("([^⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*)", label)
    latex = (rf"\text{{{w}}}" + (f"^{{{n.translate(_LOWERED)}}}" if n else "") for w, n in runs)
    return space + "".join(latex)
