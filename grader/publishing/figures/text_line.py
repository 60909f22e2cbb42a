"""One line of text as a textbook sets it: italic symbols, real scripts, upright numbers."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct

from grader.expressions.printer import GREEK, to_text
from grader.expressions.tree import (
    Call,
    Formula,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Singularity,
    Sum,
    Symbol,
)
from grader.expressions.units import unit_label
from grader.publishing.figures.widths import width_in_ems

FONT_SIZE = 15.0
SCRIPT_SIZE = 11.0
SUBSCRIPT, SUPERSCRIPT = 3.5, -5.5
"""The drop of a script's baseline below the line's."""

_GREEK_NAME = re.compile(f"({'|'.join(GREEK)})(?![a-z])")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_COMPOUND = (Sum, Negative, Product, Quotient, Power)


class Run(NamedTuple):
    text: str
    italic: bool = False
    drop: float = 0

    @property
    def size(self) -> float:
        return SCRIPT_SIZE if self.drop else FONT_SIZE


class TextLine(Struct, frozen=True, cache_hash=True):
    """Join texts, and plain strings, with `+`. `str()` gives it without formatting."""

    runs: tuple[Run, ...] = ()

    def __add__(self, other: TextLine | str) -> TextLine:
        return TextLine(self.runs + (upright(other) if isinstance(other, str) else other).runs)

    def __radd__(self, other: str) -> TextLine:
        return upright(other) + self

    def __bool__(self) -> bool:
        return bool(self.runs)

    def __str__(self) -> str:
        return _plain(self)

    @property
    def width(self) -> float:
        """With room for the lean of a last italic letter."""
        return _measures(self)[0]

    @property
    def half_size(self) -> tuple[float, float]:
        width, ascent, descent = _measures(self)
        return width / 2, (ascent + descent) / 2

    @property
    def ascent(self) -> float:
        return _measures(self)[1]


@lru_cache(maxsize=4096)
def _measures(line: TextLine) -> tuple[float, float, float]:
    """The width, the ascent and the descent."""
    drops = [0, *[run.drop for run in line.runs]]
    width = sum([width_in_ems(run.text) * run.size for run in line.runs]) + 1
    return width, 13.5 if min(drops) < 0 else 11.0, 6.0 if max(drops) > 0 else 3.5


@lru_cache(maxsize=4096)
def _plain(line: TextLine) -> str:
    plain, spelt_out = "", False
    for run in line.runs:
        # Without the space, E_b I_b would read as one long subscript.
        plain += " " * (spelt_out and run.text[0].isalpha())
        written = _plain_script(run) if run.drop else run.text
        plain, spelt_out = plain + written, written[0] in "_^"
    return plain


def _plain_script(run: Run) -> str:
    if re.fullmatch("−?[0-9]+", run.text):
        return run.text.translate(_LOWERED if run.drop > 0 else _RAISED)
    return f"_{run.text}" if run.drop > 0 else f"^({run.text})"


def upright(words: str) -> TextLine:
    return TextLine((Run(words),) if words else ())


def _script(text: str, drop: float) -> TextLine:
    is_word = len(text) > 2 and text.islower()
    return TextLine((Run(text, text.isalpha() and not is_word, drop),))


@lru_cache(maxsize=1024)
def symbol_text(name: str) -> TextLine:
    """`q_0`, `DeltaT` or `delta_B`; also the name of a point."""
    stem, _, subscript = _GREEK_NAME.sub(lambda found: GREEK[found[1]], name).partition("_")
    pieces = re.findall(r"[Α-Ω0-9]+|[^Α-Ω0-9]+", stem)
    text = TextLine(tuple(Run(piece, not re.match("[Α-Ω0-9]", piece)) for piece in pieces))
    if subscript:
        text += _script(subscript.replace("_", ","), SUBSCRIPT)
    return text or upright(name)


@lru_cache(maxsize=1024)
def point_name(name: str) -> str:
    return str(symbol_text(name))


@lru_cache(maxsize=4096)
def quantity_text(amount: str, unit: str = "") -> TextLine:
    """A number such as `-1.5e6` with an author's unit such as `kN*m^2`."""
    mantissa, _, exponent = amount.lower().replace("-", "−").partition("e")
    text = upright(mantissa)
    if exponent:
        text += " × 10" + _script(re.sub(r"^\+?(−?)0*(?=\d)", r"\1", exponent), SUPERSCRIPT)
    return text + _unit_text(unit)


@lru_cache(maxsize=256)
def _unit_text(unit: str) -> TextLine:
    text = TextLine()
    for index, piece in enumerate(re.split(r"\^(-?\d+)", unit)):
        if index % 2:
            text += _script(piece.replace("-", "−"), SUPERSCRIPT)
        elif label := unit_label(piece):
            text += " " * (index == 0 and label != "°") + label
    return text


@lru_cache(maxsize=4096)
def formula_text(formula: Formula) -> TextLine:
    """On one line, with a slash for division: `3L/4`, `q₀(1 − x²/L²)`."""
    match formula:
        case Number():
            return quantity_text(to_text(formula))
        case Symbol(name):
            return symbol_text(name)
        case Negative(operand):
            return "−" + _within(operand, Sum, Negative)
        case Sum(terms):
            text = formula_text(terms[0])
            for term in terms[1:]:
                negative = isinstance(term, Negative)
                text += " − " + _within(-term, Sum) if negative else " + " + formula_text(term)
            return text
        case Product(factors):
            return _product(factors)
        case Quotient(numerator, denominator):
            below = _within(denominator, Sum, Negative, Product, Quotient)
            return _within(numerator, Sum, Quotient) + "/" + below
        case Power(base, exponent):
            return _within(base, *_COMPOUND, Call) + _raised(exponent)
        case Singularity(argument, exponent):
            return "⟨" + formula_text(argument) + "⟩" + _raised(exponent)
        case Call("abs", argument):
            return "|" + formula_text(argument) + "|"
        case Call("sqrt", argument):
            return "√" + _within(argument, *_COMPOUND)
        case Call(function, argument):
            return f"{function}(" + formula_text(argument) + ")"
    return TextLine((Run("π", italic=True),))


def _within(formula: Formula, *bracketed: type[Formula]) -> TextLine:
    text = formula_text(formula)
    return "(" + text + ")" if isinstance(formula, bracketed) else text


def _raised(exponent: Formula) -> TextLine:
    return _script(str(formula_text(exponent)), SUPERSCRIPT)


def _product(factors: tuple[Formula, ...]) -> TextLine:
    text, after_call = TextLine(), False
    for factor in factors:
        piece, is_call = _within(factor, Sum, Negative, Quotient), isinstance(factor, Call)
        if text and piece.runs[0].text[0] in "0123456789.":
            text += "·"
        elif text and (is_call or after_call):
            text += " "
        text, after_call = text + piece, is_call
    return text
