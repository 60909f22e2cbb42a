"""Ratios as a textbook prints them: factored, in a customary order, with few minus signs."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from math import prod

from grader.expressions.evaluation import evaluate
from grader.expressions.printer import decimal_text, to_text
from grader.expressions.tree import (
    ZERO,
    Call,
    Formula,
    Number,
    Pi,
    Symbol,
    map_children,
    number,
    product_of,
    symbols_in,
)
from grader.mechanics.algebra.conversion import (
    rationalised,
    reduced,
    roots_of_numbers,
    substituted,
    to_ratio,
)
from grader.mechanics.algebra.factors import Monomial, primitive
from grader.mechanics.algebra.field import X_INDEX, Field, floats
from grader.mechanics.algebra.notation import flat_terms, positive_first, quotient, signed
from grader.mechanics.algebra.ratio import Ratio

ROUNDED_FIGURES = 6
_MAX_RATIONALISED_TERMS = 12
_MAX_UNFACTORED_TERMS = 4

Interval = tuple[Ratio, Ratio]


@dataclass
class _Bracket:
    polynomial: Ratio
    power: int
    is_turnable: bool
    """Whether it reads as well the other way round, and so can take up a minus sign."""


class Presenter:
    """`loads` are the symbols by which a result may be split into one term for each load."""

    def __init__(self, field: Field, loads: Collection[str] = ()) -> None:
        self.field = field
        self._loads = [field.generators.index(Symbol(name)) for name in loads]
        self._generator, self._powers = cache(self._generator_of), cache(self._powers_of)
        self._symbol_order = cache(self._symbol_order_of)
        self._floats = cache(lambda _: [floats(point) for point in field.points(4)])
        self._points = cache(self._points_of)

    def __call__(self, ratio: Ratio, interval: Interval | None = None) -> Formula:
        """The shortest of a few spellings. `interval` is the range of x, which orients brackets."""
        if self.field.is_zero(ratio):
            return ZERO
        for end in interval or ():
            self.field.factored((self.field.x - end).top)  # Makes it a factor to try first.
        candidates = []
        for spelling in self._spellings(ratio):
            if len(terms := self._by_load(spelling)) > 1:
                candidates.append(
                    positive_first(flat_terms(self._factored(t, interval) for t in terms))
                )
            candidates.append(self._factored(spelling, interval))
        return _shortest(candidates)

    def rounded(self, ratio: Ratio) -> Formula:
        """With decimal coefficients, for a result that rests on a root found numerically."""
        field = self.field
        constants = [i for i in sorted(ratio.generators()) if not symbols_in(field.generators[i])]
        top = field.zero
        for powers, term in ratio.numerator().by_powers(constants).items():
            sizes = (evaluate(field.generators[index], {}) for index in constants)
            top += term * prod(map(pow, sizes, powers))
        terms = []
        for monomial, coefficient in self._in_order(top):
            written = decimal_text(Fraction(abs(coefficient), top.scale), ROUNDED_FIGURES)
            over, under = self._powers(monomial)
            term_formula = quotient([Number(Fraction(written), written), *over], under)
            terms.append(term_formula if coefficient > 0 else -term_formula)
        total = positive_first(flat_terms(terms))
        return total / self(ratio.denominator()) if ratio.bottom else total

    def _spellings(self, ratio: Ratio) -> Iterator[Ratio]:
        field = self.field
        if not field.relations:
            yield ratio
            return
        related = ratio.generators() & field.relations.keys()
        numeric = roots_of_numbers(ratio)
        ratio = reduced(ratio, numeric)
        plain_number = not symbols_in(field.formula(ratio.denominator()))
        if not (numeric and plain_number):
            yield ratio
        if numeric and (plain_number or len(ratio.denominator().top) <= _MAX_RATIONALISED_TERMS):
            yield rationalised(ratio)
        if related - numeric:
            yield reduced(ratio)

    def _by_load(self, ratio: Ratio) -> list[Ratio]:
        """One term for each load, except that loads which act alike stay together: T_2 - T_1."""
        if all(len({monomial[load] for monomial in ratio.top}) == 1 for load in self._loads):
            return [ratio]
        groups = ratio.by_powers(self._loads)
        terms: dict[object, Ratio] = {}
        for powers, term in sorted(groups.items(), reverse=True):
            single, rest = primitive(term.top)
            likeness = (next(iter(single)), frozenset(rest.items()), frozenset(term.bottom.items()))
            term *= self.field.monomial(self._loads, powers)
            terms[likeness] = terms.get(likeness, self.field.zero) + term
        return list(terms.values())

    def _factored(self, ratio: Ratio, interval: Interval | None) -> Formula:
        field = self.field
        single, factors = field.factored(ratio.top)
        above = [[(field.factors[index], power) for index, power in factors.items()]]
        below = [[(field.factors[index], -power) for index, power in ratio.bottom.items()]]
        # L^2 - 4*x^2 and a^3 + b^3 are shorter than their factors.
        if len(factors) > 1 and len(ratio.top) <= _MAX_UNFACTORED_TERMS:
            above.append([(primitive(ratio.top)[1], 1)])
        if 1 < len(ratio.bottom) < 4 and len(ratio.denominator().top) <= 2:
            below.append([(ratio.denominator().top, -1)])
        lifted = [[(Ratio(field, base), n) for base, n in a + b] for a in above for b in below]
        term = Ratio(field, single, ratio.scale)
        return _shortest(self._product(term, factors, interval) for factors in lifted)

    def _product(
        self, term: Ratio, factors: list[tuple[Ratio, int]], interval: Interval | None
    ) -> Formula:
        field, brackets = self.field, []
        for factor, power in factors:
            if self._abbreviations:
                short = self._abbreviated(factor)
                outside, inside = primitive(short.top)
                term *= Ratio(field, outside, short.scale) ** power
                factor = Ratio(field, inside)
            if factor.size > 1:
                sign, changes_sign = self._orientation(factor, interval)
                term *= sign ** abs(power)
                is_turnable = changes_sign and power % 2 == 1 and factor.size == 2
                brackets.append(_Bracket(factor * sign, power, is_turnable))
        [(monomial, coefficient)] = term.top.items()
        turnable = [b for b in brackets if b.is_turnable]
        if coefficient < 0 and turnable:
            coefficient, turnable[-1].polynomial = -coefficient, -turnable[-1].polynomial
        over, under = map(list, self._powers(monomial))
        sums = [(self._sum(bracket.polynomial), bracket.power) for bracket in brackets]
        if len(sums) > 1:
            sums.sort(key=lambda pair: len(to_text(pair[0])))
        for base, power in sums:
            (over if power > 0 else under).append(_raised(base, abs(power)))
        formula = quotient([number(abs(coefficient)), *over], [number(term.scale), *under])
        return signed(formula, coefficient)

    @cached_property
    def _abbreviations(self) -> list[dict[str, Ratio]]:
        """From `b = L - a` come `a = L - b` and `L = a + b`, which can shorten a bracket."""
        field, found = self.field, []
        for name, formula in field.conditions.definitions.items():
            if not symbols_in(formula) <= field.symbols():
                continue
            value = to_ratio(field, formula)
            for index in sorted(value.generators()) if value.size > 1 else ():
                parts, symbol = value.by_powers([index]), field.generators[index]
                linear = set(parts) == {(0,), (1,)} and parts[(1,)].constant()
                if linear and isinstance(symbol, Symbol) and not value.bottom:
                    alone = (field.generator(Symbol(name)) - parts[(0,)]) / parts[(1,)]
                    found.append({symbol.name: alone})
        return found

    def _abbreviated(self, polynomial: Ratio) -> Ratio:
        def length(ratio: Ratio) -> tuple[int, Fraction]:
            return ratio.size, Fraction(sum(map(abs, ratio.top.values())), ratio.scale)

        options = [substituted(polynomial, images) for images in self._abbreviations]
        return min([polynomial, *(option for option in options if not option.bottom)], key=length)

    def _orientation(self, bracket: Ratio, interval: Interval | None) -> tuple[int, bool]:
        """The sign that makes the bracket read best, and whether its value changes sign."""
        if len({size > 0 for size in bracket.top.values()}) == 1:
            return 1, False
        try:
            points = self._points(self.field.width, interval)
            signs = {self.field.estimate(bracket, point) > 0 for point in points}
        except (ArithmeticError, KeyError, ValueError):
            signs = set()
        if len(signs) == 1:
            return (1 if signs.pop() else -1), False
        return (1 if self._in_order(bracket)[0][1] > 0 else -1), True

    def _points_of(self, width: int, interval: Interval | None) -> list[dict[str, float]]:
        """A few values of the symbols, with x near each end of its range and in the middle."""
        points = [dict(point) for point in self._floats(width)]
        for point, share in zip(points, (0.05, 0.95, 0.45, 0.6), strict=False):
            if interval:
                low, high = (self.field.estimate(end, point) for end in interval)
                point["x"] = low + (high - low) * share
        return points

    def _in_order(self, polynomial: Ratio) -> list[tuple[Monomial, int]]:
        """Rising powers of x; before that, falling powers of the symbols, capitals first."""
        order = self._symbol_order(self.field.width)
        terms = polynomial.top.items()
        return sorted(terms, key=lambda term: (term[0][X_INDEX], [-term[0][i] for i in order]))

    def _symbol_order_of(self, count: int) -> list[int]:
        names = [to_text(generator) for generator in self.field.generators]
        return sorted(range(1, count), key=lambda index: not names[index][0].isupper())

    def _sum(self, polynomial: Ratio) -> Formula:
        terms = []
        for monomial, coefficient in self._in_order(polynomial):
            term = product_of([number(abs(coefficient)), *self._powers(monomial)[0]])
            terms.append(term if coefficient > 0 else -term)
        return positive_first(flat_terms(terms))

    def _powers_of(self, monomial: Monomial) -> tuple[list[Formula], list[Formula]]:
        """The factors above and below the line: constants, symbols, x, then functions."""

        def rank(index: int) -> int:
            generator = self.field.generators[index]
            if isinstance(generator, Symbol):
                return 2 if index == X_INDEX else 1
            return 3 if symbols_in(generator) else 0

        used = sorted((index for index, power in enumerate(monomial) if power), key=rank)
        over = [_raised(self._generator(i), monomial[i]) for i in used if monomial[i] > 0]
        return over, [_raised(self._generator(i), -monomial[i]) for i in used if monomial[i] < 0]

    def _generator_of(self, index: int) -> Formula:
        generator = self.field.generators[index]
        if not isinstance(generator, Symbol | Pi):
            generator = map_children(generator, lambda inner: self(to_ratio(self.field, inner)))
        match generator:
            case Call("sqrt", Call("sqrt", inner)):
                return inner ** Fraction(1, 4)
        return generator


def _shortest(formulas: Iterable[Formula]) -> Formula:
    first, *others = formulas
    return min([first, *others], key=lambda formula: len(to_text(formula))) if others else first


def _raised(base: Formula, power: int) -> Formula:
    if isinstance(base, Call) and base.function == "sqrt" and power > 1:
        if power % 2:
            return base.argument ** Fraction(power, 2)
        base, power = base.argument, power // 2
    return base if power == 1 else base**power
