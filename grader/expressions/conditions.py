"""Side conditions on symbols, and fixed-seed points that satisfy them."""

from __future__ import annotations

import math
import random
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import TypeVar

from grader.errors import InputError, listed
from grader.expressions.evaluation import FloatFunction, Values, evaluate, float_function
from grader.expressions.printer import to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import ZERO, Formula, Symbol, substitute, symbols_in, walk

MAX_DEFINITION_NODES = 2000

_T = TypeVar("_T")


@dataclass(frozen=True)
class Inequality:
    smaller: Formula
    larger: Formula
    strict: bool = True

    def __str__(self) -> str:
        return f"{to_text(self.smaller)} {'<' if self.strict else '<='} {to_text(self.larger)}"

    def opposite(self) -> Inequality:
        return Inequality(self.larger, self.smaller, not self.strict)

    def holds(self, values: Values) -> bool:
        larger, smaller = evaluate(self.larger, values), evaluate(self.smaller, values)
        return larger > smaller if self.strict else larger >= smaller

    def is_broken_by(self, values: Values) -> bool:
        """False while any of its symbols has no value."""
        return symbols_in(self.smaller, self.larger) <= values.keys() and not self.holds(values)


def parse_inequalities(text: str) -> list[Inequality]:
    """`a < L/2`, or a chain such as `0 < a <= L`."""
    pieces = re.split(r"([<>]=?)", text.replace("≤", "<=").replace("≥", ">="))
    if len(pieces) < 3:
        raise InputError(f"'{text}' is not an inequality. Write one such as a < L/2.")
    sides = pairwise(parse_formula(piece.strip()) for piece in pieces[::2])
    return [
        Inequality(*(pair if sign[0] == "<" else pair[::-1]), strict="=" not in sign)
        for pair, sign in zip(sides, pieces[1::2], strict=True)
    ]


@dataclass(frozen=True)
class Conditions:
    """Definitions and assumptions. A symbol is positive, unless it is defined or `signed`."""

    define: tuple[tuple[str, Formula], ...] = ()
    assume: tuple[Inequality, ...] = ()
    signed: frozenset[str] = frozenset()

    @cached_property
    def definitions(self) -> dict[str, Formula]:
        """Each defined symbol in terms of free symbols alone."""
        pending, done = dict(self.define), dict[str, Formula]()
        while pending:
            ready = [name for name in pending if symbols_in(pending[name]).isdisjoint(pending)]
            if not ready:
                raise InputError(f"the definitions of {listed(pending)} go round in a circle.")
            for name in ready:
                done[name] = substitute(pending.pop(name), done)
                if sum(1 for _ in walk(done[name])) > MAX_DEFINITION_NODES:
                    raise InputError(f"the definition of {name} is too long once written out.")
        return done

    def expand(self, formula: Formula) -> Formula:
        """The formula with every defined symbol written out."""
        return substitute(formula, self.definitions) if self.define else formula

    def free_symbols(self, names: Iterable[str]) -> set[str]:
        """The undefined symbols among the names, the definitions and the assumptions."""
        sides = [side for rule in self.assume for side in (rule.smaller, rule.larger)]
        found = {*names, *symbols_in(*self.definitions.values(), *sides)}
        return found - set(self.definitions)

    def complete(self, values: Values) -> dict[str, Fraction]:
        """The values, with those of the defined symbols that follow from them."""
        return dict(values) | {
            name: evaluate(formula, values)
            for name, formula in self.definitions.items()
            if symbols_in(formula) <= values.keys()
        }

    def admit(self, values: Values) -> dict[str, Fraction] | None:
        """The values completed, or None if they break an assumption."""
        point = self.complete(values)
        return point if all(inequality.holds(point) for inequality in self.assume) else None

    def assuming(self, *more: Inequality) -> Conditions:
        return Conditions(self.define, tuple(dict.fromkeys((*self.assume, *more))), self.signed)


_NONE = Conditions()


def sample_points(
    names: Iterable[str], conditions: Conditions, count: int, fixed: Values | None = None
) -> list[dict[str, Fraction]]:
    """Points in general position that satisfy the conditions; none if there seem to be none.

    The same arguments always give the same points, and a larger count only adds to them.
    Do not change the result: it is shared.
    """
    free = tuple(sorted(conditions.free_symbols(names) - set(fixed or ())))
    return _sample(free, conditions, count, tuple(sorted((fixed or {}).items())))


@lru_cache(maxsize=1024)
def _sample(
    free: tuple[str, ...],
    conditions: Conditions,
    count: int,
    fixed: tuple[tuple[str, Fraction], ...],
) -> list[dict[str, Fraction]]:
    search = _Search(free, conditions, dict(fixed))
    points: list[dict[str, Fraction]] = []
    failures = 0
    while len(points) < count and failures < 12 + 20 * len(points):
        if (point := search.attempt(wide=len(points) % 2 == 1)) is None:
            failures += 1
        else:
            points.append(point)
    return points


class _Search:
    """Starts at random and mends one broken inequality at a time, so that long chains such as
    a < b < c < ... < L are met, which blind redrawing would almost never do."""

    def __init__(self, free: tuple[str, ...], conditions: Conditions, fixed: Values) -> None:
        self.random = random.Random(20240229)
        self.free, self.conditions, self.fixed = free, conditions, fixed
        negative = (rule.smaller for rule in conditions.assume if rule.larger == ZERO)
        self.signed = conditions.signed | {s.name for s in negative if isinstance(s, Symbol)}
        self.rules: list[tuple[FloatFunction, list[str]]] = []
        for assumption in conditions.assume:
            room = conditions.expand(assumption.larger - assumption.smaller)
            if movable := sorted(symbols_in(room) - set(fixed)):
                self.rules.append((float_function(room), movable))

    def attempt(self, *, wide: bool) -> dict[str, Fraction] | None:
        spread = 3.0 if wide else 1.0
        point = {name: float(value) for name, value in self.fixed.items()}
        for name in self.free:
            sign = -1 if name in self.signed and self.random.random() < 0.5 else 1
            point[name] = sign * math.exp(self.random.uniform(-spread, spread))
        try:
            if not self._mend(point):
                return None
            exact = {name: Fraction(Decimal(f"{point[name]:.7g}")) for name in self.free}
            return self.conditions.admit({**exact, **self.fixed})
        except (ArithmeticError, ValueError):
            return None

    def _mend(self, point: dict[str, float]) -> bool:
        for _ in range(40 + 20 * len(self.rules) ** 2):
            broken = [rule for rule in self.rules if rule[0](point) <= 0]
            if not broken:
                return True
            room, movable = self._pick(broken)
            self._move(point, self._pick(movable), room)
        return False

    def _pick(self, options: list[_T]) -> _T:
        # Of the generator's methods, only random() is the same in every Python version.
        return options[int(self.random.random() * len(options))]

    def _move(self, point: dict[str, float], name: str, room: FloatFunction) -> None:
        """Move one symbol just past the nearest place where the inequality holds."""
        start = point[name]
        step = 0.02 + 0.2 * self.random.random()
        while step < 40:
            trials = [start * math.exp(step), start * math.exp(-step)]
            for trial in trials + ([-size for size in trials] if name in self.signed else []):
                point[name] = trial
                if room(point) > 0:
                    return
            step *= 1.6
        point[name] = start


def conditions_from(
    define: Mapping[str, str], assume: Iterable[str], signed: Iterable[str] = ()
) -> Conditions:
    """Conditions from their stored text."""
    if not (define or assume or signed):
        return _NONE
    return Conditions(
        tuple((name, parse_formula(text)) for name, text in define.items()),
        tuple(inequality for text in assume for inequality in parse_inequalities(text)),
        frozenset(signed),
    )
