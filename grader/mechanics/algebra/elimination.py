"""Sparse Gaussian elimination over ratios, for systems that may be singular.

A dense fraction-free solve carries the whole determinant through every entry. Taking the simplest
pivots first keeps a beam's entries short, and its null vectors name what is loose or undetermined.
"""

import heapq
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Generic, TypeVar

from grader.mechanics.algebra.field import Field
from grader.mechanics.algebra.ratio import Ratio

Unknown = TypeVar("Unknown", bound=Hashable)
_SIZE = attrgetter("size")


@dataclass
class Equation(Generic[Unknown]):
    """The sum of each coefficient times its unknown, plus `constant`, is zero."""

    coefficients: dict[Unknown, Ratio]
    constant: Ratio

    def scaled(self, factor: Ratio) -> "Equation[Unknown]":
        """Always a copy."""
        if factor is factor.field.one:
            return Equation(self.coefficients.copy(), self.constant)
        coefficients = {unknown: size * factor for unknown, size in self.coefficients.items()}
        return Equation(coefficients, self.constant * factor)

    def add(self, unknown: Unknown, coefficient: Ratio) -> None:
        if unknown in self.coefficients:
            coefficient = self.coefficients.pop(unknown) + coefficient
        if coefficient.size == 1 or not coefficient.field.is_zero(coefficient):
            self.coefficients[unknown] = coefficient

    def residual(self, values: Mapping[Unknown, Ratio], *, loaded: bool = True) -> Ratio:
        total = self.constant if loaded else self.constant.field.zero
        for unknown, coefficient in self.coefficients.items():
            if unknown in values:
                total += coefficient * values[unknown]
        return total

    def in_amounts(
        self, particular: Mapping[Unknown, Ratio], vectors: Sequence[Mapping[Unknown, Ratio]]
    ) -> "Equation[int]":
        """At a particular solution plus an unknown amount of each vector."""
        equation = Equation[int]({}, self.residual(particular))
        for number, vector in enumerate(vectors):
            equation.add(number, self.residual(vector, loaded=False))
        return equation


class Elimination(Generic[Unknown]):
    def __init__(
        self, field: Field, unknowns: Iterable[Unknown], equations: Iterable[Equation[Unknown]]
    ) -> None:
        self._field = field
        self._rows = {number: row.scaled(field.one) for number, row in enumerate(equations)}
        self._users: dict[Unknown, set[int]] = defaultdict(set)
        for number, row in self._rows.items():
            for unknown in row.coefficients:
                self._users[unknown].add(number)
        self._solved: dict[Unknown, Equation[Unknown]] = {}
        self._eliminate()
        self.free = [unknown for unknown in unknowns if unknown not in self._solved]
        self.consistent = all(field.is_zero(row.constant) for row in self._rows.values())

    def solution(self) -> dict[Unknown, Ratio]:
        """With each free unknown zero. Unknowns that come to zero are left out."""
        return self._substitute_back({}, loaded=True)

    def null_vector(self, free: Unknown) -> dict[Unknown, Ratio]:
        return self._substitute_back({free: self._field.one}, loaded=False)

    def _substitute_back(
        self, values: dict[Unknown, Ratio], *, loaded: bool
    ) -> dict[Unknown, Ratio]:
        for unknown, row in reversed(self._solved.items()):
            value = row.residual(values, loaded=loaded)
            if not self._field.is_zero(value):
                values[unknown] = value
        return values

    def _cost(self, number: int) -> tuple[int, int, int]:
        coefficients = self._rows[number].coefficients
        return (
            min(map(_SIZE, coefficients.values())) if coefficients else 0,
            len(coefficients),
            number,
        )

    def _eliminate(self) -> None:
        queue = [self._cost(number) for number in self._rows]
        heapq.heapify(queue)
        while queue:
            cost = heapq.heappop(queue)
            number = cost[-1]
            if number in self._rows and cost[1] and cost == self._cost(number):
                for changed in self._pivot_on(number):
                    heapq.heappush(queue, self._cost(changed))

    def _pivot_on(self, number: int) -> list[int]:
        row = self._rows.pop(number)
        terms = row.coefficients
        for unknown in terms:
            self._users[unknown].discard(number)
        pivot = min(terms, key=lambda unknown: (terms[unknown].size, len(self._users[unknown])))
        solved = self._solved[pivot] = row.scaled(-terms.pop(pivot).reciprocal())
        changed = sorted(self._users.pop(pivot))
        for other in changed:
            target = self._rows[other]
            times = target.coefficients.pop(pivot)
            if solved.constant.size:
                target.constant += times * solved.constant
            for unknown, coefficient in solved.coefficients.items():
                target.add(unknown, times * coefficient)
                if unknown in target.coefficients:
                    self._users[unknown].add(other)
                else:
                    self._users[unknown].discard(other)
        return changed
