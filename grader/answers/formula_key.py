"""A formula in the problem's symbols, which is judged by equivalence."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import msgspec

from grader.answers.expression_key import ExpressionKey, base_unit, noted_sense
from grader.answers.landmarks import Origin
from grader.answers.reader import ReadAnswer
from grader.answers.rules import Rules
from grader.errors import AnswerError, InputError
from grader.expressions.conditions import conditions_from
from grader.expressions.degrees import Weights, degree, weights_for
from grader.expressions.dimensions import (
    LENGTH,
    RATIO,
    Dimension,
    Exponent,
    MixedDimensionsError,
    dimension_of,
)
from grader.expressions.equivalence import (
    PreparedFormula,
    are_equivalent,
    are_near,
    are_plainly_equal,
)
from grader.expressions.evaluation import UndefinedError, evaluate
from grader.expressions.printer import to_latex
from grader.expressions.reading.directions import ReadingContext
from grader.expressions.reading.formula_reader import FormulaReader, FormulaReading
from grader.expressions.reading.labels import Label
from grader.expressions.reading.remarks import Remarks
from grader.expressions.records import record
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import ZERO, Formula, Symbol, symbols_in
from grader.expressions.units import parse_unit

Pairs = tuple[tuple[str, str], ...]
Texts = tuple[str, ...]

_NOT_LINEAR = re.compile(r"\^|[A-Za-z][\w)]*[*/]\(*[A-Za-z]")


@record
class FormulaKey(ExpressionKey[FormulaReading, Formula]):
    symbols: Texts
    define: Pairs = ()
    assume: Texts = ()
    signed: Texts = ()
    """Symbols that may be negative."""
    interval: tuple[str, str] | None = None
    """The range of x."""
    forbidden: Texts = ()
    """Names that belong to the problem but may not stand in the answer."""
    symbol_units: Pairs = ()
    """A unit for each symbol, which gives its dimension."""
    redundants: Texts = ()
    """The symbols in terms of which it is asked for."""
    usual: Pairs = ()
    """Names that are read but not offered, such as ΔT for T, each with its formula."""
    when: Pairs = ()
    """The values that the part gives some symbols, which are put into an answer too."""
    general: str | None = None
    """The result for any values, if another part asks for that. A copy of it earns nothing."""

    kind = "formula"
    stored_field = "symbols"
    is_shared = True
    has_units = False

    @classmethod
    def of(cls, reference: str) -> FormulaKey:
        """With no symbols but the formula's own."""
        return cls(reference, tuple(sorted(_symbols_of(reference))))

    @property
    def redundant_names(self) -> Texts:
        return self.redundants

    def usual_in(self, text: str) -> Mapping[str, str]:
        return {name: self.reader.usual.meanings[name] for name in self.reader.names.usual_in(text)}

    def value(self, text: str | None = None) -> Formula:
        return parse_formula(self.reference if text is None else text)

    def evaluate(self, givens: Mapping[str, Fraction]) -> Fraction:
        return evaluate(self.value(), givens)

    @property
    def reader(self) -> FormulaReader:
        return _reader(
            self.symbols,
            self.define,
            self.assume,
            self.signed,
            self.interval,
            self.forbidden,
            self.usual,
        )

    def check(self) -> None:
        # The points come first, since their absence would explain any other fault.
        if self.reader.region.inner_points:
            _stored_formula(self.reference, self.reader)

    @property
    def context(self) -> ReadingContext:
        return self.reader.context(self.positive in ("tension", "compression"))

    def readings(
        self, text: str, label: Label, rules: Rules, later: FormulaReading | None
    ) -> tuple[list[FormulaReading], bool]:
        """A formula has no unit, but one for an angle can be in degrees."""
        unit = label.unit
        if unit and unit.size.dimension == RATIO and unit.size.value != 1:
            if unit.text != "deg":
                raise AnswerError("label", f"A formula has no unit. Leave out '{unit.typed}'.")
            text = f"({text})*π/180"
        readings, complete = self.reader.read(text, rules.decimal_comma)
        if self.when:
            values = {name: parse_formula(value) for name, value in self.when}
            readings = [reading.given(values) for reading in readings]
        return readings, complete

    def measured_from(self, origin: Origin, reading: FormulaReading) -> FormulaReading:
        start = parse_formula(origin.distance)
        value = start + reading.value if origin.sign > 0 else start - reading.value
        return FormulaReading(reading.written, PreparedFormula(value, self.reader.region))

    def fitting(self, readings: Sequence[FormulaReading]) -> list[FormulaReading]:
        weights, target = _weights(self)
        degrees = [degree(reading.value, weights) for reading in readings]
        if target is None:
            target = next((found for found in degrees if found is not None), 0)
        return [r for r, found in zip(readings, degrees, strict=True) if found == target]

    def check_remarks(self, remarks: Remarks, rules: Rules) -> None:
        if remarks.start or remarks.end:
            self.reader.check_range(remarks.start, remarks.end, rules.decimal_comma)

    def matching(
        self,
        answer: ReadAnswer[FormulaReading],
        reference: Formula | str,
        rules: Rules,
        *,
        exact: bool = False,
    ) -> FormulaReading | None:
        try:
            target = (
                _stored_formula(reference, self.reader)
                if isinstance(reference, str)
                else PreparedFormula(reference, self.reader.region)
            )
        except UndefinedError:
            return None
        readings = answer.readings
        if self.general:
            general = parse_formula(self.general)
            readings = [r for r in readings if not r.equals_in_general(general, rules.tolerance)]
        # Proving a reading wrong can be slow, so one that is plainly right is looked for first.
        for reading in readings:
            if are_plainly_equal(reading.prepared, target):
                return reading
        for reading in readings:
            if are_equivalent(reading.prepared, target, 0 if exact else rules.tolerance):
                return reading
        return None

    def can_compare(self, reference: str) -> bool:
        return _symbols_of(reference).issubset(self.symbols)

    def dimension_fault(self, reading: FormulaReading) -> str:
        known, wanted = _dimensions(self)
        if wanted is None or reading.value == ZERO or not symbols_in(reading.value) <= known.keys():
            return ""
        try:
            return dimension_of(reading.value, known).fault_beside(wanted)
        except MixedDimensionsError as error:
            return str(error)
        except ArithmeticError:
            return ""

    def is_rounded_early(self, answer: ReadAnswer[FormulaReading], rules: Rules) -> bool:
        return answer.readings[0].is_rounded and self.is_near_miss(answer, rules)

    def is_near_fraction(self, answer: ReadAnswer[FormulaReading], rules: Rules) -> bool:
        """Whether a wrong answer would be right if its fractions were decimals."""
        own, key = answer.readings[0].prepared, _stored_formula(self.reference, self.reader)
        # Comparing terms is slow, and nobody rounds a fraction of small numbers.
        by_terms = bool(re.search(r"\d{3}", self.reference))
        try:
            return not self.general and are_near(own, key, rules.tolerance, by_terms=by_terms)
        except AnswerError:
            return False

    def latex(self) -> str:
        return _latex_of(self.reference)

    @property
    def instruction(self) -> str:
        return f"Symbols: {', '.join(self.offered_symbols)}" if self.symbols else ""

    @property
    def offered_symbols(self) -> list[str]:
        names = dict.fromkeys([*self.symbols, *dict(self.define), *("x" if self.interval else "")])
        return [name for name in names if name not in self.forbidden]

    def note(self) -> dict[str, object]:
        dimension = _dimensions(self)[1]
        return {
            "symbols": self.symbols,
            "define": dict(self.define),
            # Beyond an order of lengths, a condition such as "the gap closes" can be a result.
            "assume": [text for text in self.assume if not _NOT_LINEAR.search(text)],
            "signed": self.signed,
            "redundants": self.redundants,
            "interval": self.interval,
            "forbidden": self.forbidden,
            "usual": self.usual,
            **({"when": self.when} if self.when else {}),
            **({"is_least": True} if self.is_least else {}),
            "units": dict(self.symbol_units),
            "base": dimension and (base_unit(dimension) or "rad"),
            "positive": self.axis,
            "diagonal": self.diagonal,
        } | self.geometry_note()

    @classmethod
    def from_note(cls, note: Mapping[str, Any]) -> FormulaKey:
        fields = {"symbols": (), **note, "reference": "0", "positive": noted_sense(note)}
        fields |= {"define": [*note.get("define", {}).items()], "unit": note.get("base")}
        return msgspec.convert(fields | {"symbol_units": [*note.get("units", {}).items()]}, cls)


@lru_cache(maxsize=1024)
def _latex_of(text: str) -> str:
    return to_latex(parse_formula(text))


@lru_cache(maxsize=4096)
def _symbols_of(text: str) -> frozenset[str]:
    return frozenset(symbols_in(parse_formula(text)))


@lru_cache(maxsize=1024)
def _reader(
    symbols: Texts,
    define: Pairs,
    assume: Texts,
    signed: Texts,
    interval: tuple[str, str] | None,
    forbidden: Texts,
    usual: Pairs,
) -> FormulaReader:
    ends = (parse_formula(interval[0]), parse_formula(interval[1])) if interval else None
    return FormulaReader(
        symbols, conditions_from(dict(define), assume, signed), ends, forbidden, usual
    )


@lru_cache(maxsize=4096)
def _stored_formula(text: str, reader: FormulaReader) -> PreparedFormula:
    try:
        return PreparedFormula(parse_formula(text), reader.region)
    except UndefinedError as error:
        raise InputError(f"the reference '{text[:80]}' has no value: it holds {error}.") from None


@lru_cache(maxsize=1024)
def _dimensions(key: FormulaKey) -> tuple[dict[str, Dimension], Dimension | None]:
    """Those of the symbols that have units, and the part's if they and the reference tell it."""
    known = {name: parse_unit(unit).dimension for name, unit in key.symbol_units} | {"x": LENGTH}
    for name, formula in conditions_from(dict(key.define), ()).definitions.items():
        if symbols_in(formula) <= known.keys():
            known[name] = dimension_of(formula, known)
    try:
        return known, None if key.value() == ZERO else dimension_of(key.value(), known)
    except (KeyError, MixedDimensionsError):
        return known, None


@lru_cache(maxsize=1024)
def _weights(key: FormulaKey) -> tuple[Weights, Exponent | None]:
    """Those of the symbols, and the part's degree. For a key of zero only its unit tells that."""
    reference = key.value()
    known = {name: parse_unit(unit).dimension for name, unit in key.symbol_units}
    if reference == ZERO and key.unit:
        reference, known["answer"] = Symbol("answer"), parse_unit(key.unit).dimension
    weights = weights_for(key.reader.region, known, reference)
    return weights, None if reference == ZERO else degree(reference, weights)
