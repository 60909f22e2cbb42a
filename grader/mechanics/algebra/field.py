"""The symbols of one structure, their conditions, and the ratios built on them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache

from grader.expressions.conditions import Conditions, Inequality, sample_points
from grader.expressions.evaluation import UndefinedError, Values, evaluate, float_function
from grader.expressions.tree import (
    ZERO,
    Call,
    Formula,
    Pi,
    Symbol,
    number,
    product_of,
    sum_of,
    symbols_in,
)
from grader.mechanics.algebra.factors import Monomial, Polynomial, factors, primitive, variables
from grader.mechanics.algebra.ratio import Ratio

X_INDEX = 0
_ZERO_TEST_POINTS = 6


def floats(values: Values) -> dict[str, float]:
    return {name: float(value) for name, value in values.items()}


class Field:
    """Its generators are x, the symbols, and such irrationals as pi, roots and sines.

    Arithmetic treats them as independent, which keeps cancelling exact and quick. Relations among
    them, such as sqrt(2)^2 = 2, are used only to test for zero and to tidy a result.
    """

    def __init__(self, symbols: Iterable[str], conditions: Conditions) -> None:
        self.conditions = conditions
        self.generators: list[Formula] = [*map(Symbol, ("x", *symbols))]
        self.width = len(self.generators)
        self._function = cache(lambda index: float_function(self.generators[index]))
        self.factors: list[Polynomial] = []
        self.relations: dict[int, tuple[int, Ratio]] = {}
        """For a generator g, a power n and the value of g^n."""
        self._indices = {formula: index for index, formula in enumerate(self.generators)}
        self.irrationals: set[int] = set()
        self.zero, self.one = Ratio(self, {}), Ratio(self, {(0,): 1})
        self.minus_one = Ratio(self, {(0,): -1})
        self.x = self.numbered(X_INDEX)

    def number(self, value: Fraction | int) -> Ratio:
        return self.minus_one if value == -1 else self.one * value

    def generator(self, formula: Formula, relation: tuple[int, Ratio] | None = None) -> Ratio:
        if formula not in self._indices:
            index = self._indices[formula] = len(self.generators)
            self.generators.append(formula)
            self.width += 1

            self.factors = [self.lifted(factor) for factor in self.factors]
            if not isinstance(formula, Symbol | Pi):
                self.irrationals.add(index)
            if relation:
                self.relations[index] = relation
        return self.numbered(self._indices[formula])

    def numbered(self, index: int) -> Ratio:
        return self.monomial([index], [1])

    def monomial(self, indices: Iterable[int], powers: Iterable[int]) -> Ratio:
        monomial = [0] * self.width
        for index, power in zip(indices, powers, strict=True):
            monomial[index] = power
        return Ratio(self, {tuple(monomial): 1})

    def lifted(self, polynomial: Polynomial) -> Polynomial:
        """A polynomial from before the latest generators were added."""
        return {m + (0,) * (self.width - len(m)): size for m, size in polynomial.items()}

    def factored(self, polynomial: Polynomial) -> tuple[Polynomial, Counter[int]]:
        """A single term, and the powers of the numbered factors that go with it."""
        if len(polynomial) == 1:
            return polynomial, Counter()
        term, rest = primitive(polynomial)
        found = [rest] if rest in self.factors else factors(rest, self.factors)
        for factor in found:
            if factor not in self.factors:
                self.factors.append(factor)
        return term, Counter(map(self.factors.index, found))

    def formula(self, ratio: Ratio) -> Formula:
        """The ratio as it stands, for evaluating. `Presenter` makes one for reading."""
        top = self._expanded(ratio.terms if ratio.scale > 1 else ratio.top)
        below = [self._expanded(self.factors[index]) ** n for index, n in ratio.bottom.items()]
        return top / product_of(below) if below else top

    def _expanded(self, polynomial: Mapping[Monomial, Fraction | int]) -> Formula:
        terms = []
        for powers, coefficient in sorted(polynomial.items()):
            pairs = zip(self.generators, powers, strict=True)
            factors = [base if power == 1 else base**power for base, power in pairs if power]
            terms.append(product_of([number(coefficient), *factors]))
        return sum_of(terms)

    def value(self, ratio: Ratio, values: Values) -> Fraction:
        return evaluate(self.formula(ratio), values)

    def estimate(self, ratio: Ratio, point: Mapping[str, float]) -> float:
        value = sum(self._float_terms(ratio.top, point)) / ratio.scale
        for index, power in ratio.bottom.items():
            value /= sum(self._float_terms(self.factors[index], point)) ** power
        return value

    def _float_terms(self, polynomial: Polynomial, point: Mapping[str, float]) -> list[float]:
        terms = []
        for monomial, coefficient in polynomial.items():
            term = float(coefficient)
            for index, power in enumerate(monomial):
                if power:
                    term *= self._function(index)(point) ** power
            terms.append(term)
        return terms

    def symbols(self) -> set[str]:
        return symbols_in(*self.generators) - {"x"}

    def points(self, count: int, fixed: Values | None = None) -> list[dict[str, Fraction]]:
        """Values for all the symbols, in general position within the conditions."""
        return sample_points(self.symbols(), self.conditions, count, fixed)

    def is_zero(self, ratio: Ratio) -> bool:
        if not self.irrationals or len(ratio.top) < 2:
            return not ratio
        if self.irrationals.isdisjoint(variables(ratio.top)):
            return False
        points = [{**point, "x": Fraction(2357, 3001)} for point in self.points(_ZERO_TEST_POINTS)]
        if not points or self._plainly_not_zero(ratio.top, points[0]):
            return False
        top, is_real = self._expanded(ratio.terms), False
        for point in points:
            with suppress(UndefinedError):  # The root in a peak's place need not be real there.
                if evaluate(top, point):
                    return False
                is_real = True
        return is_real

    def _plainly_not_zero(self, polynomial: Polynomial, point: Values) -> bool:
        try:
            terms = self._float_terms(polynomial, floats(point))
        except (ArithmeticError, ValueError):
            return False
        return abs(sum(terms)) > 1e-9 * sum(map(abs, terms))

    def obvious_sign(self, ratio: Ratio) -> int | None:
        """The sign, if it follows from symbols being positive."""
        if self.is_zero(ratio):
            return 0
        if not symbols_in(*[self.generators[index] for index in ratio.generators()]):
            return 1 if self.value(ratio, {}) > 0 else -1
        sign = 1
        parts = [(ratio.top, 1), *((self.factors[i], n) for i, n in ratio.bottom.items())]
        for part, power in parts:
            signs = {size > 0 for size in part.values()}
            if len(signs) > 1 or not all(map(self._is_positive, variables(part))):
                return None
            sign *= 1 if signs.pop() else (-1) ** power
        return sign

    def _is_positive(self, index: int) -> bool:
        match self.generators[index]:
            case Symbol(name):
                known = self.conditions
                below_zero = any(inequality.larger == ZERO for inequality in known.assume)
                return not (name in known.signed or name in known.definitions or below_zero)
            case Call(function):
                return function in ("sqrt", "abs")
        return True

    def sign(self, ratio: Ratio) -> int | None:
        """The sign wherever the conditions hold, or None if it can be either."""
        sign = self.obvious_sign(ratio)
        if sign is not None or "x" in symbols_in(formula := self.formula(ratio)):
            return sign
        can_be_positive = self.allows(Inequality(ZERO, formula))
        can_be_negative = self.allows(Inequality(ZERO, -formula))
        return (int(can_be_positive) - int(can_be_negative)) or None

    def allows(self, *inequalities: Inequality) -> bool:
        return bool(sample_points(self.symbols(), self.conditions.assuming(*inequalities), 1))
