"""The tolerance for formulas: expanded, collected and normalised, then compared term by term."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction

from grader.expressions.evaluation import evaluate
from grader.expressions.float_polynomials import (
    STEPS,
    FloatAlgebra,
    FloatRatio,
    are_close,
    exponents,
    scaled,
    variable,
)
from grader.expressions.tree import (
    Call,
    Formula,
    Negative,
    Number,
    Pi,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    symbols_in,
)

_HALF = Fraction(1, 2)


def terms_agree(
    answer: Formula, reference: Formula, tolerance: float, signed: Collection[str] = ()
) -> bool:
    """For formulas without kinks. `signed` are the symbols that may be negative."""
    expander = _Expander(tolerance, signed)
    try:
        wanted = expander.whole(reference)
        return expander.agree(expander.whole(answer), wanted, tolerance)
    except (ArithmeticError, ValueError):
        return False


@dataclass(slots=True)
class _Atom:
    """A root or a function of symbols, which counts as one more variable."""

    function: str
    argument: FloatRatio
    index: int
    is_used: bool = True


class _Expander(FloatAlgebra):
    def __init__(self, tolerance: float, signed: Collection[str]) -> None:
        super().__init__()
        self.tolerance, self.signed = tolerance, signed
        self.indices: dict[str, int] = {}
        self.is_positive: list[bool] = []
        self.atoms: list[_Atom] = []

    def whole(self, formula: Formula) -> FloatRatio:
        for atom in self.atoms:
            atom.is_used = False
        return self.reduced(self.expand(formula))

    def agree(self, found: FloatRatio, wanted: FloatRatio, tolerance: float) -> bool:
        if not found.factors and not wanted.factors:
            return are_close(found.numerator, wanted.numerator, tolerance)
        below = self.multiplied_out({0: 1.0}, *found.factors)
        wanted_below = self.multiplied_out({0: 1.0}, *wanted.factors)
        # Any term of the denominator may be the one by which both ratios are normalised.
        return below.keys() == wanted_below.keys() and any(
            are_close(scaled(below, size / below[term]), wanted_below, tolerance)
            and are_close(scaled(found.numerator, size / below[term]), wanted.numerator, tolerance)
            for term, size in wanted_below.items()
        )

    def expand(self, node: Formula) -> FloatRatio:
        if type(node) is Symbol:
            return FloatRatio({variable(self.index(node.name)): 1.0})
        if type(node) is Number:
            return _constant(node.value)
        if type(node) is Product:
            return self.product([self.expand(factor) for factor in node.factors])
        match node:
            case Power(base, Number(value)):
                return self.power(base, value)
            case Quotient(numerator, denominator):
                return self.product([self.expand(numerator), self.power(denominator, -1)])
            case Sum(terms):
                return self.sum([self.expand(term) for term in terms])
            case Negative(operand):
                inner = self.expand(operand)
                return FloatRatio(scaled(inner.numerator, -1), inner.factors)
            case Pi():
                return FloatRatio({0: math.pi})
            case _ if not symbols_in(node):
                return _constant(evaluate(node, {}))
            case Power(base, exponent) if not symbols_in(exponent):
                return self.power(base, evaluate(exponent, {}))
            case Call("sqrt", argument):
                return self.power(argument, _HALF)
            case Call(function, argument):
                return FloatRatio({variable(self.atom(function, self.expand(argument))): 1.0})
        raise ValueError("a symbol in an exponent")

    def power(self, base: Formula, exponent: Fraction | int) -> FloatRatio:
        """Taken factor by factor, so that a denominator keeps its factors apart."""
        if exponent.denominator != 1:
            return self.root(base, Fraction(exponent))
        times = exponent.numerator
        if type(base) is Symbol:
            return FloatRatio({variable(self.index(base.name)) * times: 1.0})
        match base:
            case Product(factors):
                return self.product([self.power(factor, times) for factor in factors])
            case Power(inner, Number(value)):
                return self.power(inner, value * times)
            case Call("sqrt", argument):
                return self.power(argument, _HALF * times)
        return self.whole_power(self.expand(base), times)

    def whole_power(self, ratio: FloatRatio, times: int) -> FloatRatio:
        return self.product([self.reciprocal(ratio) if times < 0 else ratio] * abs(times))

    def root(self, base: Formula, exponent: Fraction) -> FloatRatio:
        """The leading term comes out of the root where it can: sqrt(4L^2 + 4a^2) is 2L sqrt(..)."""
        if not symbols_in(base):
            return _constant(evaluate(base**exponent, {}))
        inner = self.reduced(self.expand(base))
        whole = math.trunc(exponent)
        part = exponent - whole
        lead = max(inner.numerator)
        size = abs(inner.numerator[lead])
        if not all(
            not steps or (positive and (steps * part).denominator == 1)
            for steps, positive in zip(exponents(lead), self.is_positive, strict=False)
        ):
            lead = 0
        rest = FloatRatio(scaled(inner.numerator, 1 / size, -lead), inner.factors)
        monomial = int(lead * part)
        if rest.factors or not are_close(rest.numerator, {0: 1.0}):
            if (STEPS * part).denominator != 1:
                raise ValueError("an unusual root")
            monomial += variable(self.atom("root", rest), int(STEPS * part))
        return self.product(
            [FloatRatio({monomial: math.pow(size, part)}), self.whole_power(inner, whole)]
        )

    def index(self, name: str) -> int:
        if name not in self.indices:
            self.indices[name] = len(self.is_positive)
            self.is_positive.append(name not in self.signed)
        return self.indices[name]

    def atom(self, function: str, argument: FloatRatio) -> int:
        """The answer's `sin(3.14x/L)` is the reference's `sin(pi*x/L)`, but only one can be."""
        argument = self.reduced(argument)
        for atom in self.atoms:
            tolerance = 0 if atom.is_used else self.tolerance
            if atom.function == function and self.agree(argument, atom.argument, tolerance):
                atom.argument, atom.is_used = argument, True
                return atom.index
        self.atoms.append(_Atom(function, argument, len(self.is_positive)))
        self.is_positive.append(False)
        return self.atoms[-1].index


def _constant(value: Fraction) -> FloatRatio:
    return FloatRatio({0: float(value)} if value else {})
