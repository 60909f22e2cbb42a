"""The tree that every formula becomes, whether an author, a student or the solver wrote it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache

from msgspec import Struct

FUNCTIONS = ("sqrt", "abs", "sin", "cos", "tan")


class Formula(Struct, frozen=True, cache_hash=True, gc=False):
    """Base of all nodes. The operators build nodes and simplify nothing.

    A struct is built, hashed and compared in C, several times as quickly as a dataclass.
    """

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


class Number(Formula, frozen=True):
    """A number that is not negative. `written` keeps a decimal's spelling, such as `2.50e-3`."""

    value: Fraction
    written: str | None = None

    def __eq__(self, other: object) -> bool:
        """Whatever the spelling."""
        return type(other) is Number and self.value == other.value

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return self.value.numerator  # A fraction's own hash takes a modular inverse.


class Symbol(Formula, frozen=True):
    name: str


class Unit(Symbol, frozen=True):
    """A unit within a student's arithmetic, which is printed upright."""


class Pi(Formula, frozen=True):
    pass


class Negative(Formula, frozen=True):
    operand: Formula


class Sum(Formula, frozen=True):
    terms: tuple[Formula, ...]


class Product(Formula, frozen=True):
    factors: tuple[Formula, ...]


class Quotient(Formula, frozen=True):
    numerator: Formula
    denominator: Formula


class Power(Formula, frozen=True):
    base: Formula
    exponent: Formula


class Call(Formula, frozen=True):
    function: str
    argument: Formula


class Singularity(Formula, frozen=True):
    """The singularity bracket <argument>^exponent, which is zero for a negative argument."""

    argument: Formula
    exponent: Formula


ZERO = Number(Fraction(0))
ONE = Number(Fraction(1))
X = Symbol("x")


def number(value: Fraction | int) -> Formula:
    """Any rational number, as whole numbers with a sign and a slash where needed."""
    return _number(value.numerator, value.denominator)


@lru_cache(maxsize=1024)
def _number(top: int, bottom: int) -> Formula:
    size: Formula = Number(Fraction(abs(top)))
    if bottom != 1:
        size = Quotient(size, Number(Fraction(bottom)))
    return Negative(size) if top < 0 else size


def _node(operand: Operand) -> Formula:
    return operand if isinstance(operand, Formula) else number(operand)


def sum_of(terms: Iterable[Formula]) -> Formula:
    kept = tuple([term for term in terms if type(term) is not Number or term.value])
    return Sum(kept) if len(kept) > 1 else kept[0] if kept else ZERO


def product_of(factors: Iterable[Formula]) -> Formula:
    kept = tuple([factor for factor in factors if type(factor) is not Number or factor.value != 1])
    return Product(kept) if len(kept) > 1 else kept[0] if kept else ONE


def children(formula: Formula) -> tuple[Formula, ...]:
    # Tests of type are several times quicker than `match`, and every walk passes here.
    if type(formula) is Product:
        return formula.factors
    if type(formula) is Power:
        return (formula.base, formula.exponent)
    if type(formula) is Quotient:
        return (formula.numerator, formula.denominator)
    if type(formula) is Sum:
        return formula.terms
    if type(formula) is Negative:
        return (formula.operand,)
    if type(formula) is Call:
        return (formula.argument,)
    return (formula.argument, formula.exponent) if type(formula) is Singularity else ()


def map_children(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """The same node over changed children."""
    if type(formula) is Product or type(formula) is Sum:
        return type(formula)(tuple(map(change, children(formula))))
    if parts := children(formula):
        if type(formula) is Call:
            return Call(formula.function, change(formula.argument))
        return type(formula)(*map(change, parts))
    return formula


def walk(*formulas: Formula) -> Iterator[Formula]:
    """Every node, parents first and left to right."""
    pending = list(formulas[::-1])
    while pending:
        node = pending.pop()
        yield node
        if type(node) is not Symbol and type(node) is not Number:
            pending += children(node)[::-1]


def symbols_in(*formulas: Formula) -> set[str]:
    names, pending = set(), list(formulas)
    for node in pending:
        if isinstance(node, Symbol):
            names.add(node.name)
        else:
            pending += children(node)
    return names


def substitute(formula: Formula, replacements: Mapping[str, Formula]) -> Formula:
    """Replace all the named symbols at once."""
    if not replacements:
        return formula
    if isinstance(formula, Symbol):
        return replacements.get(formula.name, formula)
    return map_children(formula, lambda child: substitute(child, replacements))
