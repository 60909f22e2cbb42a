"""A function of x, or of redundants, in a numeric problem.

Numbers without a unit are in one consistent set of units, which the sheet names. So a text has one
value however it mixes such numbers with units and with the problem's symbols.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import msgspec

from grader.answers.base import KEY_FIGURES, Key
from grader.answers.expression_key import ExpressionKey, noted_sense
from grader.answers.function_reading import (
    STIFFNESSES,
    UNIT_FACTORS,
    Curve,
    Domain,
    FunctionReading,
    blanked,
    has_a_value,
    in_base_units,
    is_unit_of_whole,
    leading_term,
    likeliest,
    unit_endings,
    unit_size,
)
from grader.answers.function_remarks import stated_given, stated_system, stated_units, us_units
from grader.answers.reader import ReadAnswer
from grader.answers.rules import Rules
from grader.answers.step_reading import Pairs, Vocabulary, Words, words_of
from grader.answers.step_text import with_plain_units
from grader.errors import AnswerError, listed
from grader.expressions import dimensions as dim
from grader.expressions.conditions import conditions_from
from grader.expressions.dimensions import Dimension
from grader.expressions.evaluation import evaluate
from grader.expressions.number_terms import formula_from, terms_of
from grader.expressions.printer import to_latex, to_text
from grader.expressions.reading.directions import ReadingContext
from grader.expressions.reading.formula_reader import FormulaReading
from grader.expressions.reading.labels import Label
from grader.expressions.reading.quantity_reader import UnitSuffix, suffix_of
from grader.expressions.reading.remarks import Remarks
from grader.expressions.records import record
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import (
    Formula,
    Unit,
    number,
    substitute,
    symbols_in,
)
from grader.expressions.units import parse_quantity, parse_unit, split_quantity, unit_label

_LOOSE_END, _ANY_DIFFERENCE, _UNKNOWN_RANGE = 0.01, Fraction(10**30), ("0", "1")


@record
class FunctionKey(ExpressionKey[FunctionReading, Formula]):
    """The reference has the variables alone, and is in the units of the `system`."""

    system: tuple[str, ...]
    """The units of force, length and temperature in which bare numbers are."""
    measures: str
    """The unit of its value in that system."""
    givens: Pairs = ()
    """The symbols that stand for numbers, each with its value."""
    found: Pairs = ()
    """Likewise the sizes that a design finds, which are secret."""
    define: Pairs = ()
    interval: tuple[str, str] | None = None
    """The range of x, in those symbols."""
    redundants: Pairs = ()
    """Each with a value of its usual size, in the system's unit."""
    usual: Pairs = ()
    """Names that are read but not offered, each with its formula."""
    stated_unit: str = ""
    """The unit that one student says their value is in. A stored key has none."""

    kind = "function"
    stored_field = "system"
    has_units = False

    @property
    def dimension(self) -> Dimension:
        return parse_unit(self.measures).dimension

    @property
    def variables(self) -> dict[str, Dimension]:
        found = {name: parse_quantity(text).dimension for name, text in self.redundants}
        return {"x": dim.LENGTH, **found} if self.interval else found

    def _in_base_units(self, formula: Formula, unit: Fraction | None = None) -> Formula:
        sizes = {name: unit_size(self.system, own) for name, own in self.variables.items()}
        return in_base_units(formula, sizes, unit or unit_size(self.system, self.dimension))

    def value(self, text: str | None = None) -> Formula:
        """In newtons and metres, as its variables are."""
        return self._in_base_units(parse_formula(self.reference if text is None else text))

    def evaluate(self, givens: Mapping[str, Fraction]) -> Fraction:
        return evaluate(self.value(), givens)

    @property
    def context(self) -> ReadingContext:
        """A unit in a label is no factor, so here units are not among the symbols."""
        reader = _words(self, with_units=False).key.reader
        return reader.context(self.positive in ("tension", "compression"))

    def with_stated_units(self, text: str) -> tuple[FunctionKey, str]:
        """Of `... (x in m, v in mm)`. Another unit for x is that of every length."""
        if self.system[0] in ("lb", "kip"):
            text = us_units(text, has_k="k" in {*self.offered_symbols, *dict(self.define)})
        system, text = stated_system(text)
        key = replace(self, system=(*system, *self.system[2:])) if system else self
        clauses, rest = stated_units(text := key._without_given(text))
        units = [(name, suffix_of(words, self.dimension)) for name, words in clauses]
        if not units or not all(unit for _, unit in units):
            return key, text
        names = _words(self, with_units=False).key.reader.names
        for name, unit in sorted(units, key=lambda pair: pair[0] != "x"):
            assert unit is not None
            if name == "x" and unit.size.dimension == dim.LENGTH:
                key = replace(key, system=(key.system[0], unit.text, *key.system[2:]))
            elif not names.is_symbolic(name) and unit.size.dimension == self.dimension:
                key = replace(key, stated_unit=unit.text)
            elif unit.size.value != unit_size(key.system, unit.size.dimension):
                message = f"'{name} in {unit.typed}' does not fit. {self.instruction}."
                raise AnswerError("mixed-units", message)
        return key, rest

    def _without_given(self, text: str) -> str:
        """Less `where EI = 16980`, if that is so. A design's sizes are secret, so are not tried."""
        with suppress(AnswerError):
            if (found := stated_given(text)) and not self.found:
                readers = (_words(self).key.reader.read(own, False)[0][0] for own in found[:2])
                name, value = (self._reading(own, text, None) for own in readers)
                is_given = name and not symbols_in(name.value)
                if name and is_given and value and value.agrees_with(name, Rules().tolerance):
                    return found[2]
        return text

    @property
    def redundant_names(self) -> list[str]:
        return [name for name, _ in self.redundants]

    def usual_in(self, text: str) -> Mapping[str, str]:
        return _words(self).key.usual_in(text)

    def readings(
        self, text: str, label: Label, rules: Rules, later: FunctionReading | None
    ) -> tuple[list[FunctionReading], bool]:
        text, unit = self._without_unit(with_plain_units(text), label)
        if unit and unit.size.dimension != self.dimension:
            message = f"The unit {unit.typed} does not fit: {self.dimension} is asked for."
            raise AnswerError("mixed-units", message)
        sources, complete = _words(self).key.reader.read(text, rules.decimal_comma)
        readings = [own for source in sources if (own := self._reading(source, text, unit))]
        if not readings:
            raise AnswerError("undefined", "With this problem's numbers, it has no value.")
        return readings, complete

    def _without_unit(self, text: str, label: Label) -> tuple[str, UnitSuffix | None]:
        """A unit at the end is that of the whole, unless other terms have units of their own."""
        words, below = _words(self), f")/({label.factor})" * bool(label.factor)
        inner = text[1 : -len(below)] if below and text.endswith(below) else text
        symbols = _words(self, with_units=False).key.reader.names
        if inner != text and label.unit:  # Of `EI v (kN m^3) = ...`.
            return f"(({inner})*({label.unit.text}){below}", None
        for before, typed, unit in unit_endings(inner, self.dimension):
            names = re.findall(r"[^\W\d]+", before)
            runs = re.findall(r"[^\W\d]\w*", typed)
            is_given = any(symbols.has(run) or symbols.is_product(run) for run in runs)
            if is_given or not set(words.units).isdisjoint(names):
                continue
            if inner != text:  # Of `EI v = ... kN m^3`.
                return f"(({before})*({typed}){below}", None
            if is_unit_of_whole(before, unit.size.dimension, self.dimension, self.variables):
                return before, unit
        stated = suffix_of(self.stated_unit, self.dimension) if self.stated_unit else None
        return text, label.unit or stated

    def _reading(
        self, source: FormulaReading, text: str, unit: UnitSuffix | None
    ) -> FunctionReading | None:
        words, values = _words(self), _values(self)
        formula, written = words.own(source.value), words.upright(source.written, text)
        names = symbols_in(formula) - self.variables.keys()
        if strange := sorted(names - values.keys()):
            message = f"'{strange[0]}' is not a symbol here. Use {listed(self.offered_symbols)}."
            raise AnswerError("unknown-name", message)

        def curve(system: tuple[str, ...], size: Fraction | None) -> Curve:
            numbers = {n: number(values[n] / unit_size(system, words.dimensions[n])) for n in names}
            return Curve(self._in_base_units(substitute(formula, numbers), size), _domain(self))

        dimension = words.dimension(formula) if names else None
        dimension = dimension if dimension == self.dimension else None
        # A formula that has its dimension by itself has one value, whatever unit follows it.
        units = [None] * bool(dimension or not unit) + ([unit.size.value] if unit else [])
        curves = tuple(curve(self.system, size) for size in units)
        is_stiffness = names and all(words.dimensions[n] in STIFFNESSES for n in names)
        if unit and is_stiffness and not dimension and self.dimension == dim.LENGTH:
            # In `1728(...)/EI in`, EI is in kip·in², as the sheet gives it.
            curves += (curve((self.system[0], unit.text, *self.system[2:]), unit.size.value),)
        if not has_a_value(curves):
            return None
        written = written * Unit(unit.text) if unit else written
        return FunctionReading(source, written, curves, dimension, names.isdisjoint(words.units))

    def fitting(self, readings: Sequence[FunctionReading]) -> list[FunctionReading]:
        """Where bare numbers hide the dimension, a variable is not below a slash but EI is."""
        words = _words(self)
        stiff = {name for name in words.known if words.dimensions[name] in STIFFNESSES}
        return likeliest(readings, self.variables, stiff | {"E", "I"})

    def check_remarks(self, remarks: Remarks, rules: Rules) -> None:
        if not self.interval or self.interval == _UNKNOWN_RANGE:
            return
        domain, length = _domain(self), replace(self, measures="m", stated_unit="")
        slack = _LOOSE_END * (domain.end - domain.start)
        for text, asked, sign in ((remarks.start, domain.start, 1), (remarks.end, domain.end, -1)):
            ends = length.readings(text, Label(""), rules, None)[0] if text else ()
            if ends and not sign * (asked - ends[0].curves[0].heights[0]) >= -slack:
                low, high = self.interval
                message = f"The formula is asked for from x = {low} to x = {high}, "
                raise AnswerError("wrong-range", message + "which the stated range does not cover.")

    def matching(
        self,
        answer: ReadAnswer[FunctionReading],
        reference: Formula | str,
        rules: Rules,
        *,
        exact: bool = False,
    ) -> FunctionReading | None:
        """A whole formula in symbols is judged exactly against the key, as in symbolic form."""
        if isinstance(reference, str) and reference != self.reference:
            # An answer may be tried against the key of everyone in the class.
            leading = leading_term(
                self.system, self.measures, tuple(self.variables.items()), reference
            )
            if leading and not any(
                own.may_have(*leading, rules.tolerance) for own in answer.readings
            ):
                return None
        right = _curve(self, reference)
        for reading in answer.readings:
            is_exact = exact or (reference == self.reference and not reading.is_rounded)
            if reading.fits(right, 0 if is_exact else rules.tolerance):
                return reading
        return None

    def dimension_fault(self, reading: FunctionReading) -> str:
        return ""  # Any number in it may stand for a quantity.

    def can_compare(self, reference: str) -> bool:
        return _symbols_of(reference) <= self.variables.keys()

    def is_unit_slip(self, answer: ReadAnswer[FunctionReading], rules: Rules) -> bool:
        slips = (self.value() * factor for factor in UNIT_FACTORS)
        return answer.readings[0].is_rounded and any(self.matches(answer, s, rules) for s in slips)

    def is_rounded_early(self, answer: ReadAnswer[FunctionReading], rules: Rules) -> bool:
        return answer.readings[0].is_rounded and self.is_near_miss(answer, rules)

    def text(self, figures: int = KEY_FIGURES, *, padded: bool = False) -> str:
        with suppress(ArithmeticError):
            terms = terms_of(parse_formula(self.reference), {})
            return to_text(formula_from(terms, max(figures, KEY_FIGURES)))
        return self.reference

    def latex(self) -> str:
        return to_latex(parse_formula(self.text()))

    @property
    def instruction(self) -> str:
        return f"Bare numbers are in {self.system[0]} and {unit_label(self.system[1])}"

    @property
    def offered_symbols(self) -> list[str]:
        return [*self.variables, *dict(self.givens), *dict(self.found)]

    def without_secrets(self, typed: str, rules: Rules) -> tuple[Key, Rules]:
        """Or a refusal of `hx = 0.3x` or of `0 < x < 14h` would be a free guess at h."""
        secrets = (name.partition("_")[0] for name, _ in (*self.found, *self.define))
        if not (self.found and any(name.lower() in typed.lower() for name in secrets)):
            return self, rules
        return self.from_note(self.note()), replace(rules, tolerance=_ANY_DIFFERENCE)

    def note(self) -> dict[str, object]:
        shown = {n: getattr(self, n) for n in ("system", "measures", "givens", "define", "usual")}
        hidden = {"found": blanked(self.found), "redundants": blanked(self.redundants)}
        # Without the sizes that a design finds, the ends of the interval are not known.
        interval = _UNKNOWN_RANGE if self.found and self.interval else self.interval
        return {
            **shown,
            **hidden,
            "interval": interval,
            "positive": self.axis,
        } | self.geometry_note()

    @classmethod
    def from_note(cls, note: Mapping[str, Any]) -> FunctionKey:
        fields = {"measures": "", **note, "reference": "0", "positive": noted_sense(note)}
        return msgspec.convert(fields, cls)


@lru_cache(maxsize=256)
def _words(key: FunctionKey, *, with_units: bool = True) -> Words:
    named = (*key.givens, *key.found, *key.redundants, *[("x", "1 m")] * bool(key.interval))
    symbols = tuple((name, split_quantity(text)[1]) for name, text in named)
    define = conditions_from(dict(key.define), ()).definitions
    system = "us" if key.system[0] in ("lb", "kip") else "si"
    written = tuple((name, to_text(formula)) for name, formula in define.items())
    return words_of(
        Vocabulary(symbols, system=system * with_units, define=written, usual=key.usual)
    )


@lru_cache(maxsize=256)
def _values(key: FunctionKey) -> dict[str, Fraction]:
    values = {name: parse_quantity(text).value for name, text in (*key.givens, *key.found)}
    return values | {unit: parse_unit(unit).value for unit in _words(key).units}


@lru_cache(maxsize=256)
def _domain(key: FunctionKey) -> Domain:
    ends = (_words(key).own(parse_formula(end)) for end in key.interval or ("0", "1"))
    start, end = (float(evaluate(own, _values(key))) for own in ends)
    return Domain(start, end, tuple((n, float(parse_quantity(t).value)) for n, t in key.redundants))


@lru_cache(maxsize=4096)
def _curve(key: FunctionKey, reference: Formula | str) -> Curve:
    return Curve(key.value(reference) if isinstance(reference, str) else reference, _domain(key))


@lru_cache(maxsize=16384)
def _symbols_of(reference: str) -> set[str]:
    return symbols_in(parse_formula(reference))
