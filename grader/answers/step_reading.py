"""The reading of steps: names and values that may mix symbols, numbers and units."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from grader.answers.expression_key import AnyExpressionKey, base_unit
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import ReadAnswer, read_answer
from grader.answers.rules import Rules
from grader.answers.step_templates import Place
from grader.answers.step_text import (
    solved_for_moment,
    with_one_x,
    with_plain_units,
    without_asides,
    without_integrals,
    without_sympy,
)
from grader.errors import AnswerError, listed
from grader.expressions.dimensions import RATIO, Dimension, MixedDimensionsError, dimension_of
from grader.expressions.printer import to_latex, to_text
from grader.expressions.reading.curve_values import CurveValue
from grader.expressions.reading.formula_reader import FormulaReading
from grader.expressions.reading.labels import Label
from grader.expressions.reading.limits import too_large
from grader.expressions.reading.names import names_for
from grader.expressions.reading.steps import NO_LABEL
from grader.expressions.reading.usual_names import only_free
from grader.expressions.records import record
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Formula, Quotient, Unit, substitute, symbols_in, walk
from grader.expressions.units import Quantity, parse_unit

Pairs = tuple[tuple[str, str], ...]

_STIFFNESS = re.compile(r"E ?\*? ?k|k ?\(|^k\b")
"""A k that is no kip, as in the slope-deflection equation."""
_UNITS = {
    "si": "N kN MN m cm mm Pa kPa MPa GPa rad degC",
    "us": "lb lbs lbf kip kips ft in psi ksi rad degF",
}


@dataclass(frozen=True)
class Vocabulary:
    """The names that a step may use, each with a unit that gives its dimension."""

    symbols: Pairs = ()
    forces: Pairs = ()
    """And any other unknowns."""
    earlier: tuple[str, ...] = ()
    """Names whose meaning the student's earlier steps give."""
    points: tuple[str, ...] = ()
    system: str = ""
    """si or us, if the problem has numbers."""
    define: Pairs = ()
    """Usual names that the problem does not use, such as I, each with its formula."""
    is_loose: bool = False
    """Whether m3 is read as m^3, and d10 or f11 as a displacement. Older releases do not."""
    usual: Pairs = ()
    """Names that are read but not offered, such as B_y for R_B, each with its formula."""
    shears: Pairs = ()
    """As `usual`, for the reactions in a sway's equation. Some may be meant in either sense."""


@dataclass(frozen=True)
class WrittenStep:
    text: str
    latex: str
    names: tuple[str, ...] = ()
    formulas: tuple[Formula, ...] = ()
    """The readings of a value, or of the difference between an equation's sides."""
    quantities: tuple[Quantity, ...] = ()
    """The readings of a value that has only numbers and units."""
    direction: str = ""
    """The sense in which the value counts, if a word gave one."""
    conditions: tuple[WrittenStep, ...] = ()
    curves: Mapping[str, tuple[CurveValue, Formula]] = field(default_factory=dict)
    """In a condition, the meaning of each stand-in, with its place: an x or a point's name."""
    arithmetic: Formula | None = None
    """Of `quantities`, as it was written."""
    sides: tuple[Formula, ...] = ()
    spellings: tuple[tuple[Formula, Formula], ...] = ()
    """Of an equation, the sides as written in each reading."""
    coefficients: Mapping[str, tuple[Place, ...]] = field(default_factory=dict)
    """In an equation, the displacements that are named by their points, as f_BC is."""
    texts: Pairs = ()
    """Of a value with several readings, each as text and as LaTeX."""
    aliases: Pairs = ()
    """Of redundants, each textbook's name that was used, with the sheet's."""

    def as_read(self, index: int) -> WrittenStep:
        """Shown in the reading that was judged."""
        if self.texts:
            return replace(self, text=self.texts[index][0], latex=self.texts[index][1])
        if not index or len(self.spellings) != len(self.formulas):
            return self
        text, latex = (" = ".join(map(show, self.spellings[index])) for show in (to_text, to_latex))
        return replace(self, text=text, latex=latex)


@record
class _StepFormula(FormulaKey):
    varying: tuple[str, ...] = ()
    """No step divides by x or by an unknown, as one reading of `2EI/L (2 theta_B)` does."""

    def readings(
        self, text: str, label: Label, rules: Rules, later: FormulaReading | None
    ) -> tuple[list[FormulaReading], bool]:
        found, is_complete = FormulaKey.readings(self, text, label, rules, later)
        return sorted(found, key=self._divisions) if found[1:] else found, is_complete

    def _divisions(self, reading: FormulaReading) -> int:
        below = (own.denominator for own in walk(reading.value) if isinstance(own, Quotient))
        return sum(not symbols_in(own).isdisjoint(self.varying) for own in below)


class Words:
    """A vocabulary, ready for reading."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.known = dict(vocabulary.symbols + vocabulary.forces)
        self.earlier = vocabulary.earlier
        self.unknowns = {*dict(vocabulary.forces), *vocabulary.earlier}
        varying = ("x", *sorted(name for name in self.unknowns if not name.startswith("delta")))
        self.defined = {name: parse_formula(text) for name, text in vocabulary.define}
        names = names_for((*self.known, *vocabulary.earlier, *self.defined))
        # With symbols P and a, `Pa` is their product.
        offered = _UNITS.get(vocabulary.system, "").split()
        self.units = [u for u in offered if not names.has(u) and not names.is_product(u)]
        pairs = (*self.known.items(), *((unit, unit) for unit in self.units))
        loose = [*_loose_names(vocabulary.earlier, self.units)] if vocabulary.is_loose else []
        if "kip" in self.units and all("k" not in own.split() for own, _ in vocabulary.usual):
            loose.append(("k", "kip"))
        usual = only_free(loose, names.is_symbolic) + only_free(vocabulary.usual, names.is_taken)
        self.key = _StepFormula(
            "0", (*names.symbols, *self.units), symbol_units=pairs, usual=usual, varying=varying
        )

    @cached_property
    def dimensions(self) -> dict[str, Dimension]:
        return {name: parse_unit(unit).dimension for name, unit in self.key.symbol_units}

    def dimension(self, formula: Formula) -> Dimension | None:
        """None if its terms differ, as they may where numbers were put in without units."""
        with suppress(KeyError, MixedDimensionsError, ArithmeticError):
            return dimension_of(formula, self.dimensions)
        return None

    def upright(self, formula: Formula, text: str) -> Formula:
        used = symbols_in(formula).intersection(self.units)
        if "kip" in used and "kip" not in text and (found := _STIFFNESS.search(text)):
            message = f"The k of '{found[0]}' is not a symbol here. Put its value in its place."
            raise AnswerError("unknown-name", message)
        if misread := sorted(unit for unit in used if unit.removesuffix("ip") not in text):
            known = listed(name for name in self.key.symbols if name not in self.units)
            message = f"'{misread[0].swapcase()}' is not a symbol here. Use only {known}."
            raise AnswerError("unknown-name", message)
        return substitute(formula, {unit: Unit(unit) for unit in used}) if used else formula

    def side(self, text: str, rules: Rules) -> list[tuple[Formula, Formula]]:
        """Each reading, as written and in the problem's own symbols."""
        if not text.strip():
            raise AnswerError("syntax", "One side of the equation is empty.")
        readings, _ = self.key.readings(text.strip(), NO_LABEL, rules, None)
        return [(self.upright(r.written, text), self.own(r.value)) for r in readings]

    def own(self, formula: Formula) -> Formula:
        """In the problem's own symbols."""
        return substitute(formula, self.defined) if self.defined else formula

    def equations(self, typed: str) -> str:
        """The text of a step that holds equations, and nothing else."""
        text = without_sympy(with_plain_units(typed))
        return without_asides(text, self._is_formula).replace("==", "=").rstrip(".; ")

    def _is_formula(self, word: str) -> bool:
        with suppress(AnswerError):
            return bool(self.key.reader.names.split(word))
        return False


def _loose_names(earlier: Sequence[str], units: Sequence[str]) -> Iterator[tuple[str, str]]:
    for unit in filter(units.__contains__, ("m", "cm", "mm", "ft", "in")):
        yield from ((f"{unit}{power}", f"{unit}^{power}") for power in "234")
    for name in earlier:
        if found := re.fullmatch(r"delta(_\d\d)", name):
            yield from ((stem + found[1], name) for stem in "df")


words_of = lru_cache(maxsize=1024)(Words)


@lru_cache(maxsize=4096)
def read_value(
    vocabulary: Vocabulary, typed: str, rules: Rules, dimension: Dimension = RATIO
) -> WrittenStep:
    """`dimension` chooses among the readings of a slash."""
    words, text = (
        words_of(vocabulary),
        without_integrals(with_plain_units(typed.replace(r"\int", "∫"))),
    )
    if "=" in text and "x" in words.known and words.known.keys().isdisjoint(("M", "M_1", "M_2")):
        text = solved_for_moment(text)
    if "x" in words.known and words.key.reader.names.has_one_x and re.search(r"x[_\d]", text):
        return _function(words, with_one_x(text), rules, dimension)
    if not vocabulary.system or _names_a_symbol(words, text):
        return _formula(words, text, rules, dimension)
    try:
        quantity = _quantity(text, rules, dimension)
    except AnswerError as error:
        # A displacement needs its unit, as a result does. A constant's is seldom written.
        lacks_unit = error.code == "missing-unit" and dimension.force <= 0
        if lacks_unit or error.code in ("sign-and-direction", "two-answers", "too-large"):
            raise
        return _formula(words, text, rules, dimension)
    if all(reading.dimension != dimension for reading in quantity.quantities):
        # The `Pa` of `Pa^2/2` is no unit, and a label may hold the rigidity.
        with suppress(AnswerError):
            formula = _formula(words, text, rules, dimension)
            if dimension in map(words.dimension, formula.formulas):
                return formula
    return quantity


def read_any_value(
    vocabulary: Vocabulary, typed: str, rules: Rules, dimensions: Sequence[Dimension]
) -> WrittenStep:
    """Of a step alone, which may have any of these dimensions."""
    plain, words = read_value(vocabulary, typed, rules), words_of(vocabulary)
    for dimension in dimensions if plain.formulas and "/" in typed else ():
        with suppress(AnswerError):
            own = read_value(vocabulary, typed, rules, dimension)
            if own.formulas and words.dimension(own.formulas[0]) == dimension:
                return own
    return plain


def _function(
    words: Words, texts: Sequence[str], rules: Rules, dimension: Dimension
) -> WrittenStep:
    """With the readings of each text, those of the right dimension first."""
    found = [_formula(words, text, rules, dimension) for text in texts]
    found.sort(key=lambda own: words.dimension(own.formulas[0]) != dimension)
    shown = (text for own in found for text in own.texts or [(own.text, own.latex)])
    formulas = (formula for own in found for formula in own.formulas)
    return replace(found[0], formulas=tuple(formulas), texts=tuple(shown))


def _quantity(text: str, rules: Rules, dimension: Dimension) -> WrittenStep:
    number = NumberKey(f"1 {base_unit(dimension)}".strip())
    answer, direction = _along_an_axis(number, text, rules)
    values = tuple(reading.value for reading in answer.readings)
    if any(abs(quantity.value) > 10**100 for quantity in values):
        raise too_large("a value beyond 1e100")
    step = WrittenStep(answer.text(), answer.latex(), quantities=values, direction=direction)
    texts = ((answer.text(own), answer.latex(own)) for own in answer.readings if values[1:])
    return replace(step, arithmetic=answer.readings[0].written, texts=tuple(texts))


def _formula(words: Words, text: str, rules: Rules, dimension: Dimension) -> WrittenStep:
    key = replace(words.key, unit=base_unit(dimension) or "rad")
    try:
        answer, direction = _along_an_axis(key, text, rules)
    except AnswerError as error:
        # Working agrees with its result only by equilibrium or by the numbers, so the last counts.
        first, *between, last = text.split("=") if "=" in text else ("", text)
        if error.code != "two-answers" or not first or re.search(r"\bor\b|[;,] ", text):
            raise
        return _formula(words, f"{first}={last}" if between else last.strip(), rules, dimension)
    readings = answer.readings
    shown = (replace(own, written=words.upright(own.written, text)) for own in readings)
    texts = tuple((answer.text(own), answer.latex(own)) for own in shown)
    formulas = tuple(words.own(reading.value) for reading in readings)
    return WrittenStep(*texts[0], (), formulas, direction=direction, texts=texts)


def _names_a_symbol(words: Words, text: str) -> bool:
    """After the last = sign. A symbol k or F must not be taken for a unit."""
    return any(run in words.known for run in re.findall(r"[^\W\d]\w*", text.rpartition("=")[2]))


def _along_an_axis(key: AnyExpressionKey, typed: str, rules: Rules) -> tuple[ReadAnswer[Any], str]:
    """The axis that fits depends on the student's redundants, so a word of any is read."""
    for axis in ("up", "ccw", "right", "sagging"):
        try:
            answer = read_answer(replace(key, positive=axis), typed, rules)
        except AnswerError as error:
            if error.code != "wrong-direction":
                raise
        else:
            return answer, axis if answer.direction else ""
    raise AnswerError("wrong-direction", "That direction does not fit this answer. Use a sign.")
