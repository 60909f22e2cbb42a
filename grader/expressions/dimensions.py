"""Physical dimensions, in an engineer's base: force, length, temperature and time."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from msgspec import Struct

from grader.expressions.evaluation import evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import (
    ZERO,
    Call,
    Formula,
    Negative,
    Power,
    Product,
    Quotient,
    Singularity,
    Sum,
    Symbol,
    symbols_in,
)

Exponent = int | Fraction


class Dimension(Struct, frozen=True, cache_hash=True, gc=False):
    force: Exponent = 0
    length: Exponent = 0
    temperature: Exponent = 0
    time: Exponent = 0

    @property
    def exponents(self) -> tuple[Exponent, ...]:
        return (self.force, self.length, self.temperature, self.time)

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension(
            self.force + other.force,
            self.length + other.length,
            self.temperature + other.temperature,
            self.time + other.time,
        )

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other**-1

    def __pow__(self, power: Exponent) -> Dimension:
        power = power.numerator if power.denominator == 1 else power  # Fractions are slow.
        return Dimension(
            self.force * power, self.length * power, self.temperature * power, self.time * power
        )

    def fault_beside(self, wanted: Dimension) -> str:
        return "" if self == wanted else f"its dimension is {self}, but {wanted} is asked for"

    def __str__(self) -> str:
        """A name for messages, such as "force per length"."""
        if self in _NAMES:
            return _NAMES[self]
        bases = zip(("force", "length", "temperature", "time"), self.exponents, strict=True)
        return " × ".join(base if n == 1 else f"{base}^{n}" for base, n in bases if n)


RATIO = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TEMPERATURE = Dimension(temperature=1)
MOMENT = FORCE * LENGTH
INTENSITY = FORCE / LENGTH
AREA = LENGTH**2
STRESS = FORCE / AREA
RIGIDITY = FORCE * AREA

_NAMES = {
    RATIO: "pure number",
    MOMENT: "moment (force × length)",
    INTENSITY: "force per length",
    AREA: "area",
    STRESS: "stress",
}


class MixedDimensionsError(ValueError):
    """A formula adds unlike things, or takes the sine of one that has a dimension."""


def _is_written_zero(term: Formula) -> bool:
    """Such as the `0*R_C` that keeps a column in its place."""
    match term:
        case Negative(operand) | Quotient(operand, _):
            return _is_written_zero(operand)
        case Product(factors):
            return any(map(_is_written_zero, factors))
    return term == ZERO


def dimension_of(formula: Formula, known: Mapping[str, Dimension]) -> Dimension:
    """`known` must cover every symbol. A written zero fits any dimension within a sum."""
    match formula:
        case Symbol(name):
            return known[name]
        case Negative(operand) | Call("abs", operand):
            return dimension_of(operand, known)
        case Sum(terms):
            found = [dimension_of(term, known) for term in terms if not _is_written_zero(term)]
            for other in found[1:]:
                if other != found[0]:
                    raise MixedDimensionsError(f"{to_text(formula)} adds {found[0]} to {other}")
            return found[0] if found else RATIO
        case Product(factors):
            total = RATIO
            for factor in factors:
                total *= dimension_of(factor, known)
            return total
        case Quotient(numerator, denominator):
            return dimension_of(numerator, known) / dimension_of(denominator, known)
        case Power(base, exponent) | Singularity(base, exponent):
            inner = dimension_of(base, known)
            if not symbols_in(exponent):
                return inner ** evaluate(exponent, {})
            if inner != RATIO or dimension_of(exponent, known) != RATIO:
                raise MixedDimensionsError(f"{to_text(formula)} has a symbol in its exponent")
        case Call("sqrt", argument):
            return dimension_of(argument, known) ** Fraction(1, 2)
        case Call(function, argument):
            if (inner := dimension_of(argument, known)) != RATIO:
                raise MixedDimensionsError(f"{function} needs a pure number, but is given {inner}")
    return RATIO
