"""The label of a size: its number if that is given, and otherwise its formula."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from grader.expressions.conditions import Conditions
from grader.expressions.dimensions import (
    FORCE,
    LENGTH,
    Dimension,
    MixedDimensionsError,
    dimension_of,
)
from grader.expressions.evaluation import UndefinedError, evaluate
from grader.expressions.printer import decimal_text
from grader.expressions.tree import Formula, Symbol, symbols_in
from grader.expressions.units import Quantity, parse_quantity, parse_unit, split_quantity
from grader.publishing.figures.like_terms import collected, evident_sign, terms_of
from grader.publishing.figures.text_line import TextLine, formula_text, quantity_text, symbol_text

FIGURES = 5
"""A worked-out size is printed as a number only if this many figures give it exactly."""


@dataclass(frozen=True)
class SizeLabels:
    """A defined symbol is never written out or worked out: in a design problem it is the answer."""

    values: Mapping[str, str] = field(default_factory=dict)
    """As printed, such as `6.5 m`."""
    conditions: Conditions = field(default_factory=Conditions)
    proportions: Mapping[str, str] = field(default_factory=dict)
    """Values that set the scale and are never printed."""
    asked: frozenset[str] = frozenset()
    """Symbols that stay symbols even if they have a value."""

    def __hash__(self) -> int:
        return hash((frozenset((self.values or self.proportions).items()), self.conditions))

    @cached_property
    def printable(self) -> dict[str, Quantity]:
        return {n: parse_quantity(text) for n, text in self.values.items() if n not in self.asked}

    @cached_property
    def to_scale(self) -> dict[str, Fraction]:
        """The values of the free symbols, in newtons and metres."""
        texts = {**self.proportions, **self.values}
        defined = self.conditions.definitions
        return {n: parse_quantity(text).value for n, text in texts.items() if n not in defined}

    def text(self, size: Formula) -> TextLine:
        return self.number(size) or formula_text(size)

    def equation(self, size: Formula, name: str = "") -> TextLine:
        """`k = 40 kN/m`, or `2k`. `name` stands in for a size that has no symbol."""
        if not symbols_in(size):
            return symbol_text(name) + " = " + self.text(size) if name else self.text(size)
        number = self.number(size)
        return formula_text(size) + " = " + number if number else formula_text(size)

    def equations(self, names: set[str]) -> list[TextLine]:
        """`L = 6 m` for each of the symbols that is given."""
        return [self.equation(Symbol(name)) for name in sorted(names & self.printable.keys())]

    def length(self, start: Formula, end: Formula) -> Formula:
        """From one coordinate to a larger one, by its own symbol if it has one."""
        length = collected(end - start)
        if isinstance(length, Symbol) or self.number(length):
            return length
        for name, definition in self.conditions.define:
            if name not in self.asked and terms_of(definition) == terms_of(length):
                return Symbol(name)
        return length

    def magnitude(self, size: Formula) -> tuple[int, Formula]:
        """-1 and its opposite for a size that is known to be negative; else 1 and the size."""
        value = self._value(size)
        negative = evident_sign(size) < 0 if value is None else value < 0
        return (-1, collected(-size)) if negative else (1, size)

    def is_zero(self, size: Formula) -> bool:
        return not terms_of(size) or self._value(size) == 0

    def number(self, size: Formula) -> TextLine | None:
        """The size in the units of the givens, unless that would need rounding."""
        if size not in self._worked_out:
            self._worked_out[size] = self._number(size)
        return self._worked_out[size]

    @cached_property
    def _worked_out(self) -> dict[Formula, TextLine | None]:
        return {}

    def _number(self, size: Formula) -> TextLine | None:
        if isinstance(size, Symbol) and size.name in self.printable:
            return quantity_text(*split_quantity(self.values[size.name]))
        value = self._value(size)
        if value is None:
            return None
        for unit in self._units(size):
            amount = value / parse_unit(unit).value
            if Fraction(written := decimal_text(amount, FIGURES)) == amount:
                return quantity_text(written, unit)
        return None

    @cached_property
    def _magnitudes(self) -> dict[str, Fraction]:
        return {name: quantity.value for name, quantity in self.printable.items()}

    def _value(self, size: Formula) -> Fraction | None:
        try:
            return evaluate(size, self._magnitudes)
        except (KeyError, UndefinedError):
            return None

    def _units(self, size: Formula) -> Iterator[str]:
        """Units that fit the size: those of its own symbols, then ones put together from them."""
        names = sorted(symbols_in(size))
        try:
            wanted = dimension_of(size, {name: self.printable[name].dimension for name in names})
        except MixedDimensionsError:
            return
        own = [split_quantity(self.values[name])[1] for name in names] or [""]
        fitting = [unit for unit in own if parse_unit(unit).dimension == wanted]
        yield from sorted(fitting, key=lambda unit: -parse_unit(unit).value)
        if not fitting:
            yield from _composed(wanted, re.findall("[A-Za-z]+", " ".join(own)))


def _composed(wanted: Dimension, words: list[str]) -> Iterator[str]:
    forces, lengths = (
        [word for word in words if parse_unit(word).dimension == kind] for kind in (FORCE, LENGTH)
    )
    for force in forces:
        units = [force, *(f"{force}{sign}{length}" for length in lengths for sign in "*/")]
        yield from (unit for unit in units if parse_unit(unit).dimension == wanted)
