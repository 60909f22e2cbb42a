"""One step of a symbolic answer, read in a problem's symbols."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from grader.errors import AnswerError, listed
from grader.expressions.conditions import Conditions
from grader.expressions.equivalence import PreparedFormula, are_equivalent
from grader.expressions.evaluation import UndefinedError, evaluate
from grader.expressions.exactness import has_rounded_decimal
from grader.expressions.printer import to_latex, to_text
from grader.expressions.reading.directions import ReadingContext
from grader.expressions.reading.names import SymbolNames, names_for
from grader.expressions.reading.parse_trees import parse
from grader.expressions.reading.parser import undefined
from grader.expressions.reading.product_symbols import composites_of
from grader.expressions.reading.tokens import Scanner
from grader.expressions.reading.usual_names import Pairs, UsualNames
from grader.expressions.records import record
from grader.expressions.region import Region
from grader.expressions.tree import (
    Formula,
    Negative,
    Product,
    Quotient,
    Sum,
    substitute,
    symbols_in,
)


@record
class FormulaReading:
    written: Formula
    """As it was typed, before any direction word is applied."""
    prepared: PreparedFormula
    general: Formula | None = None
    """If the part's own values were put in, the value before that."""

    @property
    def value(self) -> Formula:
        """In the problem's own symbols and its positive sense."""
        return self.prepared.formula

    @property
    def text(self) -> str:
        return to_text(self.written)

    @property
    def latex(self) -> str:
        return to_latex(self.written)

    @property
    def is_rounded(self) -> bool:
        return has_rounded_decimal(self.written)

    @property
    def has_minus_sign(self) -> bool:
        first = self.written.terms[0] if isinstance(self.written, Sum) else self.written
        return _has_minus_sign(first)

    def reversed(self) -> FormulaReading:
        general = None if self.general is None else -self.general
        return FormulaReading(
            self.written, PreparedFormula(-self.value, self.prepared.region), general
        )

    def given(self, values: Mapping[str, Formula]) -> FormulaReading:
        """With these values for some symbols, also where a defined symbol stands for them."""
        region = self.prepared.region
        expanded = region.conditions.expand(substitute(self.value, values))
        if values.keys().isdisjoint(symbols_in(self.value, expanded)):
            return self
        try:
            prepared = PreparedFormula(substitute(expanded, values), region)
        except UndefinedError:
            return self
        return FormulaReading(self.written, prepared, self.value)

    def equals_in_general(self, formula: Formula, tolerance: Fraction) -> bool:
        """Whether it is that formula, into which the student has not put the part's values."""
        if self.general is None:
            return False
        own, other = (PreparedFormula(f, self.prepared.region) for f in (self.general, formula))
        return are_equivalent(own, other, tolerance)

    def agrees_with(self, other: FormulaReading, tolerance: Fraction) -> bool:
        one, two = self.prepared, other.prepared
        return are_equivalent(one, two, tolerance) or are_equivalent(two, one, tolerance)

    def outranks(self, later: FormulaReading) -> bool:
        """A formula that was stated exactly is judged exactly."""
        return later.is_rounded and not self.is_rounded

    def is_written_like(self, other: FormulaReading) -> bool:
        return False


def _has_minus_sign(formula: Formula) -> bool:
    match formula:
        case Product(factors):
            return any(map(_has_minus_sign, factors))
        case Quotient(numerator, denominator):
            return _has_minus_sign(numerator) or _has_minus_sign(denominator)
    return isinstance(formula, Negative)


@lru_cache(maxsize=1024)
def _context(names: SymbolNames, is_axial: bool) -> ReadingContext:
    taken = {*names.symbols}
    taken |= {name.lower() if is_axial else name.swapcase() for name in taken}
    return ReadingContext(
        {*"TCtc"} - taken, is_product=names.is_product, is_symbolic=names.is_symbolic
    )


class FormulaReader:
    """Reads in one problem's symbols. It is worth keeping for all the answers to that problem."""

    def __init__(
        self,
        symbols: Iterable[str],
        conditions: Conditions,
        interval: tuple[Formula, Formula] | None = None,
        forbidden: Collection[str] = (),
        usual: Pairs = (),
    ) -> None:
        self.usual = UsualNames(usual)
        declared = dict.fromkeys((*symbols, *conditions.definitions, *("x" if interval else "")))
        self.forbidden = frozenset(forbidden)
        self.composites = composites = composites_of(declared, conditions)
        if composites.identities:
            conditions = replace(conditions, define=conditions.define + composites.identities)
        offered = tuple(name for name in declared if name not in self.forbidden)
        self.names = names_for(offered, (*forbidden, *composites.parts), (*self.usual.meanings,))
        self.region = Region((*declared, *composites.loose), conditions, interval)

    def context(self, is_axial: bool) -> ReadingContext:
        """With a symbol t, `(T)` is that symbol unless tension or compression is asked for."""
        return _context(self.names, is_axial)

    def read(self, text: str, decimal_comma: bool) -> tuple[list[FormulaReading], bool]:
        """The readings, and whether they are all that there are."""
        scanner = Scanner(text, self.names, decimal_comma)
        trees = parse(scanner.line)
        written, complete = trees.readings, trees.complete
        if scanner.doubtful:
            scanner = Scanner(text, self.names, decimal_comma, prefer_symbol=True)
            trees = parse(scanner.line)
            written, complete = written + trees.readings, complete and trees.complete
        if " X " in text and "X" in self.usual.meanings:
            # An X between two factors is a times sign only if the redundant stands elsewhere.
            named = symbols_in(*map(self.usual.replaced, written))
            if self.usual.meanings["X"] not in named:
                return self.read(text.replace(" X ", " (X) "), decimal_comma)
        if "El" in text and self.names.has("I") and not self.names.has("l"):
            # In many fonts a small L looks like the I of EI.
            written += parse(Scanner(text.replace("El", "EI"), self.names).line).readings
        readings, errors = [], []
        for tree in written:
            try:
                readings.append(self._reading(tree))
            except UndefinedError as error:
                errors.append(undefined(error))
            except AnswerError as error:
                errors.append(error)
        if not readings:
            raise errors[0]
        return readings, complete

    def check_range(self, start: str, end: str, decimal_comma: bool) -> None:
        """A stated range of x must cover the interval that is asked for. Either end may be ""."""
        if not (interval := self.region.interval):
            return
        for text, asked, sign in ((start, interval[0], 1), (end, interval[1], -1)):
            stated = self.read(text, decimal_comma)[0][0].value if text else asked
            try:
                gaps = [evaluate(asked - stated, point) for point in self.region.inner_points]
            except UndefinedError as error:
                raise undefined(error) from None
            if any(sign * gap < 0 for gap in gaps):
                raise AnswerError(
                    "wrong-range",
                    f"The formula is asked for from x = {to_text(interval[0])} to "
                    f"x = {to_text(interval[1])}, which the stated range does not cover.",
                )

    def _reading(self, written: Formula) -> FormulaReading:
        written = self.usual.replaced(written)
        formula = self.composites.joined(written) if self.composites.parts else written
        if self.forbidden and (used := symbols_in(written, formula) & self.forbidden):
            raise AnswerError(
                "forbidden-name",
                f"The answer may not use {listed(sorted(used), 'or')}. "
                f"Give it in terms of {listed(self.names.symbols)}.",
            )
        return FormulaReading(written, PreparedFormula(formula, self.region))
