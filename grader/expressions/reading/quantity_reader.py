"""One step of a numeric answer: arithmetic on numbers, with a unit after it or within it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from grader.errors import AnswerError
from grader.expressions.dimensions import RATIO, Dimension, MixedDimensionsError
from grader.expressions.evaluation import UndefinedError
from grader.expressions.exactness import has_rounded_decimal
from grader.expressions.printer import to_latex, to_text
from grader.expressions.reading.numerals import numeral, significant_figures
from grader.expressions.reading.parse_trees import ParseTrees, parse
from grader.expressions.reading.parser import undefined
from grader.expressions.reading.tokens import Scanner, Token, TokenizedText
from grader.expressions.reading.unit_names import UnitNames
from grader.expressions.records import record
from grader.expressions.tree import (
    ONE,
    Call,
    Formula,
    Negative,
    Number,
    Power,
    Product,
    Unit,
    children,
)
from grader.expressions.units import Quantity, quantity_of

_PLAIN = re.compile(r"(-?)([0-9]+(?:\.[0-9]+)?)(?:e([-+]?[0-9]+))?(?: ?([^\W\d_].{0,20}))?")
_TEN = Number(Fraction(10))
_NO_UNIT = Quantity(Fraction(1), RATIO)


@dataclass(frozen=True, slots=True)
class UnitSuffix:
    """The unit after a number."""

    typed: str
    formula: Formula
    size: Quantity
    text: str


@record
class QuantityReading:
    written: Formula
    """The arithmetic before the unit; all of it, if units stand within it."""
    suffix: UnitSuffix | None
    value: Quantity
    """In newtons and metres, and in the problem's positive sense."""
    has_unit: bool

    @property
    def unit(self) -> str:
        """The unit after the number as it was typed, or the one shown beside the box."""
        return self.suffix.typed if self.suffix else ""

    @property
    def text(self) -> str:
        amount = to_text(self.written)
        if not self.suffix:
            return amount
        return f"{amount} {self.suffix.text}" if self._literal else f"({amount}) {self.suffix.text}"

    @property
    def latex(self) -> str:
        if not self.suffix:
            return to_latex(self.written)
        if isinstance(self.written, Negative):
            return to_latex(Negative(self.written.operand * self.suffix.formula))
        return to_latex(self.written * self.suffix.formula)

    @property
    def is_rounded(self) -> bool:
        return has_rounded_decimal(self.written)

    @property
    def has_minus_sign(self) -> bool:
        return self.value.value.numerator < 0

    @property
    def figures(self) -> range:
        """The counts of significant figures that it may claim; none if it is not one number."""
        return significant_figures(self._literal) if self._literal else range(0)

    @property
    def _literal(self) -> Number | None:
        size = self.written.operand if isinstance(self.written, Negative) else self.written
        if isinstance(size, Product) and len(size.factors) == 2:
            mantissa, scale = size.factors
            if isinstance(scale, Power) and scale.base == _TEN:
                size = mantissa
        return size if isinstance(size, Number) else None

    def reversed(self) -> QuantityReading:
        return QuantityReading(self.written, self.suffix, -self.value, self.has_unit)

    def with_unit(self, suffix: UnitSuffix) -> QuantityReading:
        value = suffix.size.times(*self.value.value.as_integer_ratio())
        return QuantityReading(self.written, suffix, value, has_unit=True)

    def agrees_with(self, other: QuantityReading, tolerance: Fraction) -> bool:
        mine, theirs = self.value, other.value
        gap = abs(mine.value - theirs.value)
        fits = mine.dimension == theirs.dimension
        return fits and gap <= tolerance * max(abs(mine.value), abs(theirs.value))

    def outranks(self, later: QuantityReading) -> bool:
        return False

    def is_written_like(self, other: QuantityReading) -> bool:
        return bool(self.unit == other.unit and self.figures and other.figures)


def read_quantity(
    text: str, expected: Dimension, decimal_comma: bool
) -> tuple[list[QuantityReading], bool]:
    """The readings, those of the expected dimension first, and whether they are all."""
    if plain := _plain_reading(text, expected):
        return [plain], True
    try:
        return _read_arithmetic(Scanner(text, UnitNames(expected), decimal_comma), expected)
    except UndefinedError as error:
        raise undefined(error) from None


def _plain_reading(text: str, expected: Dimension) -> QuantityReading | None:
    """A short cut for nearly every answer: one number, and a unit that is read only once."""
    if not (plain := _PLAIN.fullmatch(text)):
        return None
    sign, digits, exponent, unit = plain.groups("")
    suffix = suffix_of(unit, expected) if unit else None
    if unit and not suffix:
        return None
    size = numeral(digits, exponent)
    top, bottom = size.value.as_integer_ratio()
    value = (suffix.size if suffix else _NO_UNIT).times(-top if sign else top, bottom)
    return QuantityReading(Negative(size) if sign else size, suffix, value, bool(unit))


def _read_arithmetic(scanner: Scanner, expected: Dimension) -> tuple[list[QuantityReading], bool]:
    line, tokens = scanner.line, scanner.tokens
    if not any(token.kind in ("number", "name") for token in tokens):
        raise AnswerError("syntax", "The answer has no number. Put one before the unit.")
    cut = _suffix_start(tokens)
    readings: list[QuantityReading] = []
    if cut:
        trees = parse(line.part(0, cut))
        suffix = _suffix(line, cut)
        readings = [reading.with_unit(suffix) for reading in _readings(trees)]
        # `1/500 m` may yet be a curvature.
        if suffix.size.dimension == expected or all(token.kind != "/" for token in tokens[:cut]):
            return readings, trees.complete
    trees = parse(line)
    readings += _readings(trees, required=not readings)
    return sorted(readings, key=lambda reading: reading.value.dimension != expected), trees.complete


def _readings(trees: ParseTrees, required: bool = True) -> list[QuantityReading]:
    readings, errors = [], list[AnswerError]()
    for tree in trees.readings:
        try:
            readings.append(QuantityReading(tree, None, quantity_of(tree), _has_unit(tree)))
        except UndefinedError as error:
            errors.append(undefined(error))
        except MixedDimensionsError as error:
            errors.append(
                AnswerError("mixed-units", f"The units do not fit: {error}. Check each term.")
            )
    if required and not readings:
        raise errors[0]
    return readings


def _has_unit(formula: Formula) -> bool:
    """The degrees of `sin(30°)` are no unit of the answer."""
    if isinstance(formula, Call) and formula.function in ("sin", "cos", "tan"):
        return False
    return isinstance(formula, Unit) or any(map(_has_unit, children(formula)))


def _suffix_start(tokens: list[Token]) -> int:
    """The start of the unit, if all units stand together at the end; otherwise 0."""
    kinds = [token.kind for token in tokens]
    if "unit" not in kinds:
        return 0
    cut = kinds.index("unit")
    while cut and kinds[cut - 1] in ("(", "[", "{"):
        cut -= 1
    if kinds[cut - 1] in ("*", "/"):
        cut -= 1
        is_one = cut > 1 and kinds[cut] == "/" and tokens[cut - 1].node == ONE
        if is_one and kinds[cut - 2] in ("number", ")", "}"):
            cut -= 1
    elif kinds[cut - 1] == "frac":
        cut -= 1
    is_angle = "function" in kinds[max(0, cut - 2) : max(0, cut)] and tokens[cut].node == Unit(
        "deg"
    )
    rest = kinds[cut + 1 :]
    is_closed = sum(map(kinds[cut:].count, "([{")) == sum(map(kinds[cut:].count, ")]}"))
    is_units = {"unit", "frac", "", *"*/()[]{}"}.issuperset(rest)
    return cut if cut > 0 and is_closed and is_units and not is_angle else 0


def _suffix(line: TokenizedText, cut: int) -> UnitSuffix:
    typed, kind = line.text[line.starts[cut] :].lstrip("* "), line.tokens[cut].kind
    one = [Token("number", ONE)] if kind == "/" else []
    formula = parse(line.part(cut + (kind == "*"), len(line.tokens) - 1, *one)).readings[0]
    return UnitSuffix(typed, formula, quantity_of(formula), to_text(formula))


@lru_cache(maxsize=1024)
def suffix_of(text: str, expected: Dimension) -> UnitSuffix | None:
    """The text as the unit after a number; None if it is anything more or else."""
    try:
        scanner = Scanner(f"2 {text}", UnitNames(expected))
        if _suffix_start(scanner.tokens) == 1 and scanner.tokens[0].node == Number(Fraction(2)):
            return _suffix(scanner.line, 1)
    except AnswerError:
        pass
    return None
