"""Sums of symbols times exact coefficients, and how they are written out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.expressions.tree import Formula, Negative, Quotient, product_of, symbols_in
from grader.mechanics.algebra.calculus import at, waves_in
from grader.mechanics.algebra.elimination import Elimination, Equation
from grader.mechanics.algebra.field import X_INDEX, Field
from grader.mechanics.algebra.notation import factors_of, flat_sum, positive_first
from grader.mechanics.algebra.presentation import Interval, Presenter
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.symbols import Derived

Key = Derived | int
"""A number files a known term, so that each load can keep a term of its own."""
KNOWN = 0


@dataclass(frozen=True, eq=False)
class Linear:
    terms: Mapping[Key, Ratio]

    def __add__(self, other: Linear) -> Linear:
        return total([*self.terms.items(), *other.terms.items()])

    def __sub__(self, other: Linear) -> Linear:
        return self + other * -1

    def __mul__(self, factor: Ratio | int) -> Linear:
        return self.mapped(lambda ratio: ratio * factor)

    def mapped(self, change: Callable[[Ratio], Ratio]) -> Linear:
        return total((key, change(term)) for key, term in self.terms.items())

    def at(self, x: Ratio) -> Linear:
        return self.mapped(lambda ratio: at(ratio, x))

    @property
    def symbols(self) -> list[Derived]:
        return [key for key in self.terms if isinstance(key, Derived)]

    def known(self, field: Field) -> Ratio:
        return sum((term for key, term in self.terms.items() if isinstance(key, int)), field.zero)

    def only(self, keys: Iterable[Key]) -> Linear:
        return Linear({key: self.terms[key] for key in keys if key in self.terms})

    def put(self, values: Mapping[Derived, Linear]) -> Linear:
        """With these symbols replaced, and the known terms collected into one."""
        terms: list[tuple[Key, Ratio]] = []
        for key, term in self.terms.items():
            if isinstance(key, Derived) and key in values:
                terms += (values[key] * term).terms.items()
            else:
                terms.append((key, term))
        return total((key if isinstance(key, Derived) else KNOWN, ratio) for key, ratio in terms)

    def solved_for(self, symbol: Derived) -> Linear:
        """The symbol's value, if the whole is zero."""
        rest = self - self.only([symbol])
        return rest * -self.terms[symbol].reciprocal()


def total(terms: Iterable[tuple[Key, Ratio]]) -> Linear:
    sums: dict[Key, Ratio] = {}
    for key, ratio in terms:
        sums[key] = sums[key] + ratio if key in sums else ratio
    return Linear({key: ratio for key, ratio in sums.items() if not ratio.field.is_zero(ratio)})


def term(coefficient: Ratio, key: Key | None = None) -> Linear:
    return total([(key or KNOWN, coefficient)])


def eliminated(
    field: Field, unknowns: Sequence[Derived], zeros: Iterable[Linear]
) -> Elimination[Derived]:
    """Other symbols count as zero."""
    equations = [
        Equation(
            {key: zero.terms[key] for key in zero.symbols if key in unknowns}, zero.known(field)
        )
        for zero in zeros
    ]
    return Elimination(field, unknowns, equations)


def solved(
    field: Field, unknowns: Sequence[Derived], zeros: Iterable[Linear]
) -> dict[Derived, Linear] | None:
    """None unless there is exactly one solution."""
    system = eliminated(field, unknowns, zeros)
    if system.free or not system.consistent:
        return None
    values = system.solution()
    return {unknown: term(values.get(unknown, field.zero)) for unknown in unknowns}


def times(coefficient: Formula, symbol: Formula) -> Formula:
    """The symbol goes above the line, after the numbers: 3*R*L/2."""
    match coefficient:
        case Negative(operand):
            return -times(operand, symbol)
        case Quotient(numerator, denominator):
            return Quotient(times(numerator, symbol), denominator)
    factors = factors_of(coefficient)
    numbers = [factor for factor in factors if not symbols_in(factor)]
    return product_of([*numbers, symbol, *(factor for factor in factors if symbols_in(factor))])


def written(present: Presenter, linear: Linear, interval: Interval | None = None) -> Formula:
    """One term for each symbol, with a positive one first if there is any."""
    return positive_first([_times(present(c, interval), key) for key, c in linear.terms.items()])


def magnitude(present: Presenter, size: Ratio, symbol: Derived | None) -> tuple[int, Formula]:
    """A multiple of a symbol, as a sign and a formula that starts with no minus."""
    formula = written(present, term(size, symbol))
    return (-1, -formula) if isinstance(formula, Negative) else (1, formula)


def expanded(present: Presenter, linear: Linear) -> Formula:
    """One term for each power of x, in an order that integrating does not change."""
    return flat_sum(_times(present(size * shape), key) for key, size, shape in _by_shape(linear))


def coefficients(linear: Linear) -> tuple[tuple[Formula, Formula], ...]:
    """For evaluating: each coefficient, with the symbol or function of x that it multiplies."""
    found = []
    for key, size, shape in _by_shape(linear):
        symbols: list[Formula] = [key] if isinstance(key, Derived) else []
        symbols.append(Presenter(size.field)(shape))
        found.append((size.field.formula(size), product_of(symbols)))
    return tuple(found)


def _times(coefficient: Formula, key: Key) -> Formula:
    return times(coefficient, key) if isinstance(key, Derived) else coefficient


def _by_shape(linear: Linear) -> Iterator[tuple[Key, Ratio, Ratio]]:
    for key, function in linear.terms.items():
        yield from ((key, *parts) for parts in split(function, [X_INDEX, *waves_in(function)]))


def split(ratio: Ratio, indices: Sequence[int]) -> list[tuple[Ratio, Ratio]]:
    """Its terms in these generators, each as a coefficient and a product of their powers."""
    groups = sorted(ratio.by_powers(indices).items())
    return [(size, ratio.field.monomial(indices, powers)) for powers, size in groups]
