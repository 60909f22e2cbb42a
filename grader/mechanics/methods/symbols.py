"""The symbols that a worked solution brings in. Each one records what it stands for."""

from collections.abc import Iterable, Sequence
from itertools import chain, count

from msgspec import Struct

from grader.expressions.dimensions import LENGTH, Dimension
from grader.expressions.printer import symbol_latex, to_text
from grader.expressions.tree import ONE, Formula, Symbol, walk


class Derived(Symbol, frozen=True):
    dimension: Dimension


class QuantitySymbol(Derived, frozen=True):
    """`sign` times the quantity that the solver calls `key`."""

    key: str
    sign: int = 1
    released: tuple[str, ...] = ()
    """The forces that are taken away first."""

    @property
    def is_place(self) -> bool:
        return self.key.endswith(".x") or "inflection." in self.key


class Curve(Derived, frozen=True):
    """A derivative of the function `key`, such as A-B.v, either in x or `at` one place."""

    key: str
    stem: str
    order: int = 0
    at: Formula | None = None


class CaseShare(Derived, frozen=True):
    """One load case's share of `whole`."""

    whole: Derived
    case: int


class Integral(Derived, frozen=True):
    """`scale` times an integral in x."""

    integrand: Formula
    low: Formula
    high: Formula
    scale: Formula

    @staticmethod
    def of(integrand: Formula, low: Formula, high: Formula, scale: Formula = ONE) -> "Integral":
        name = f"integral({', '.join(map(to_text, (integrand, low, high, scale)))})"
        return Integral(name, LENGTH, integrand, low, high, scale)


def derived_in(*formulas: Formula) -> list[Derived]:
    return list(dict.fromkeys(node for node in walk(*formulas) if isinstance(node, Derived)))


class PartTarget(Struct, frozen=True):
    """A part, which asks for `sign` times the quantity `key`."""

    id: str
    key: str
    sign: int = 1
    released: tuple[str, ...] = ()


class SymbolTable:
    """A quantity takes the id and sense of the part that asks for it, or else an unused name."""

    def __init__(
        self, taken: Iterable[str], targets: Sequence[PartTarget], kept: Iterable[str] = ()
    ) -> None:
        """`kept` names are only for a method to assign."""
        self._kept = {symbol_latex(name) for name in kept}
        self._assigned: dict[str, QuantitySymbol] = {}
        self._taken = {symbol_latex(name) for name in ("x", *taken, *(q.id for q in targets))}
        self.targets = {target.key: target for target in reversed(targets) if not target.released}
        self._given: dict[str, str] = {}

    def of(
        self, key: str, dimension: Dimension, choices: Sequence[str], sign: int = 1
    ) -> QuantitySymbol:
        if key in self.targets:
            return QuantitySymbol(self.targets[key].id, dimension, key, self.targets[key].sign)
        if key in self._assigned:
            return self._assigned[key]
        return QuantitySymbol(self.unused(key, choices), dimension, key, sign)

    def is_free(self, name: str) -> bool:
        return symbol_latex(name) not in self._taken

    def assign(self, symbols: Sequence[QuantitySymbol]) -> None:
        self._taken.update(symbol_latex(symbol.name) for symbol in symbols)
        self._assigned.update((symbol.key, symbol) for symbol in symbols)

    def unused(self, meaning: str, choices: Sequence[str]) -> str:
        if meaning not in self._given:
            names = chain(choices, (f"{choices[-1]}_{number}" for number in count(1)))
            name = next(n for n in names if self.is_free(n) and symbol_latex(n) not in self._kept)
            self._taken.add(symbol_latex(name))
            self._given[meaning] = name
        return self._given[meaning]
