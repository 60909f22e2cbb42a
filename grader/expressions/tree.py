"""The tree that every formula becomes, whether an author, a student or the solver wrote it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

FUNCTIONS = ("sqrt", "abs", "sin", "cos", "tan")


class Formula:
    """Base of all nodes. The operators build nodes and simplify nothing."""

    __slots__ = ()

    def __add__(self, other: Operand) -> Formula:
        return Sum((self, _node(other)))

    def __sub__(self, other: Operand) -> Formula:
        return Sum((self, Negative(_node(other))))

    def __mul__(self, other: Operand) -> Formula:
        return Product((self, _node(other)))

    def __truediv__(self, other: Operand) -> Formula:
        return Quotient(self, _node(other))

    def __pow__(self, other: Operand) -> Formula:
        return Power(self, _node(other))

    def __neg__(self) -> Formula:
        return self.operand if isinstance(self, Negative) else Negative(self)


Operand = Formula | Fraction | int


@dataclass(frozen=True, slots=True)
class Number(Formula):
    """A number that is not negative. `written` keeps a decimal's spelling, such as `2.50e-3`."""

    value: Fraction
    written: str | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Symbol(Formula):
    name: str


@dataclass(frozen=True, slots=True)
class Unit(Symbol):
    """A unit within a student's arithmetic, which is printed upright."""


@dataclass(frozen=True, slots=True)
class Pi(Formula):
    pass


@dataclass(frozen=True, slots=True)
class Negative(Formula):
    operand: Formula


@dataclass(frozen=True, slots=True)
class Sum(Formula):
    terms: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class Product(Formula):
    factors: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class Quotient(Formula):
    numerator: Formula
    denominator: Formula


@dataclass(frozen=True, slots=True)
class Power(Formula):
    base: Formula
    exponent: Formula


@dataclass(frozen=True, slots=True)
class Call(Formula):
    function: str
    argument: Formula


@dataclass(frozen=True, slots=True)
class Singularity(Formula):
    """The singularity bracket <argument>^exponent, which is zero for a negative argument."""

    argument: Formula
    exponent: Formula


ZERO = Number(Fraction(0))
ONE = Number(Fraction(1))
X = Symbol("x")


def number(value: Fraction | int) -> Formula:
    """Any rational number, as whole numbers with a sign and a slash where needed."""
    size: Formula = Number(Fraction(abs(value.numerator)))
    if value.denominator != 1:
        size = Quotient(size, Number(Fraction(value.denominator)))
    return Negative(size) if value < 0 else size


def _node(operand: Operand) -> Formula:
    return operand if isinstance(operand, Formula) else number(operand)


def sum_of(terms: Iterable[Formula]) -> Formula:
    kept = tuple(term for term in terms if term != ZERO)
    return Sum(kept) if len(kept) > 1 else kept[0] if kept else ZERO


def product_of(factors: Iterable[Formula]) -> Formula:
    kept = tuple(factor for factor in factors if factor != ONE)
    return Product(kept) if len(kept) > 1 else kept[0] if kept else ONE


def children(formula: Formula) -> tuple[Formula, ...]:
    if isinstance(formula, (Symbol, Number)):  # Most nodes are leaves, and `match` is slow.
        return ()
    match formula:
        case Product(parts) | Sum(parts):
            return parts
        case Power(first, second) | Quotient(first, second) | Singularity(first, second):
            return (first, second)
        case Negative(only) | Call(_, only):
            return (only,)
    return ()


def map_children(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """The same node over changed children."""
    match formula:
        case Sum(parts) | Product(parts):
            return type(formula)(tuple(map(change, parts)))
        case Quotient(first, second) | Power(first, second) | Singularity(first, second):
            return type(formula)(change(first), change(second))
        case Negative(operand):
            return Negative(change(operand))
        case Call(function, argument):
            return Call(function, change(argument))
    return formula


def walk(formula: Formula) -> Iterator[Formula]:
    """Every node, parents first and left to right."""
    pending = [formula]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def symbols_in(*formulas: Formula) -> set[str]:
    return {node.name for each in formulas for node in walk(each) if isinstance(node, Symbol)}


def substitute(formula: Formula, replacements: Mapping[str, Formula]) -> Formula:
    """Replace all the named symbols at once."""
    if isinstance(formula, Symbol):
        return replacements.get(formula.name, formula)
    return map_children(formula, lambda child: substitute(child, replacements))
