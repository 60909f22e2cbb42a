"""The results of a method: chains of formulas that are all equal."""

from dataclasses import dataclass
from functools import cached_property

from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.methods.linear import Linear, coefficients
from grader.mechanics.methods.symbols import Derived, derived_in

Equality = tuple[Formula, ...]


@dataclass(frozen=True, eq=False)
class Result:
    symbol: Derived
    working: tuple[Formula, ...]
    """In terms of symbols that were found earlier."""
    closed: Formula
    value: Linear
    is_long: bool = False
    """Whether `closed` is only for evaluating, so that the reader is given numbers instead."""

    @cached_property
    def sides(self) -> Equality:
        return chain(self.symbol, *self.working, *(() if self.is_long else (self.closed,)))

    @cached_property
    def in_working(self) -> list[Derived]:
        return derived_in(*self.working)

    @cached_property
    def in_sides(self) -> list[Derived]:
        return derived_in(*self.sides)

    @cached_property
    def in_closed(self) -> list[Derived]:
        return derived_in(self.closed)

    @cached_property
    def has_x(self) -> bool:
        return "x" in symbols_in(self.closed)

    @cached_property
    def coefficients(self) -> tuple[tuple[Formula, Formula], ...]:
        return coefficients(self.value)


Steps = tuple[Result, ...]


def chain(*sides: Formula) -> Equality:
    return tuple(dict.fromkeys(sides))
