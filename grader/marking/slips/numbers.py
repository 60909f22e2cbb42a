"""The frozen terms with numbers put in, and the working that they give for any redundants.

A column is a load case or, after those, a unit redundant. `sizes` has a multiple for each column
of the frozen choice of redundants, and so fixes every force and movement.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from operator import mul
from weakref import proxy

from grader.course.frozen_solution import Result, Row
from grader.course.frozen_terms import FrozenTerms
from grader.expressions.evaluation import FloatFunction
from grader.marking.steps.results import value_of
from grader.marking.steps.solved_structure import function_of

Vector = list[float]
Matrix = list[Vector]
Names = tuple[str, ...]
NO_VALUE = (ArithmeticError, LookupError, ValueError, TypeError)
"""What a formula raises for values that no real structure has."""
_NO_PIVOT = 1e-10


def dot(first: Iterable[float], second: Iterable[float]) -> float:
    total: float = sum(map(mul, first, second))
    return total


def solved(matrix: Matrix, right: Vector) -> Vector:
    """Raises ZeroDivisionError if the equations leave an unknown free."""
    if len(right) < 2:
        return [value / row[0] for row, value in zip(matrix, right, strict=True)]
    if len(right) == 2:
        return _solved_pair(matrix, right)
    rows = []
    for row, value in zip(matrix, right, strict=True):
        size = max(map(abs, row))
        rows.append([entry / size for entry in (*row, value)])
    for n in range(len(rows)):
        best = max(range(n, len(rows)), key=lambda k: abs(rows[k][n]))
        rows[n], rows[best] = rows[best], rows[n]
        if abs(pivot := rows[n][n]) < _NO_PIVOT:
            raise ZeroDivisionError
        top = [entry / pivot for entry in rows[n]]
        rows = [[a - row[n] * b for a, b in zip(row, top, strict=True)] for row in rows]
        rows[n] = top
    return [row[-1] for row in rows]


def _solved_pair(matrix: Matrix, right: Vector) -> Vector:
    """The same elimination written out, as a wrong answer calls for hundreds of these."""
    ((a, b), (c, d)), (p, q) = matrix, right
    first, second = max(abs(a), abs(b)), max(abs(c), abs(d))
    a, b, p, c, d, q = a / first, b / first, p / first, c / second, d / second, q / second
    if abs(c) > abs(a):
        a, b, p, c, d, q = c, d, q, a, b, p
    if abs(a) < _NO_PIVOT or abs(pivot := d - c * (b / a)) < _NO_PIVOT:
        raise ZeroDivisionError
    last = (q - c * (p / a)) / pivot
    return [p / a - b / a * last, last]


@lru_cache(maxsize=4096)
def _functions_of(row: Row) -> list[FloatFunction | None]:
    return [None if text == "0" else function_of(text) for text in row]


class Numbers:
    """`values` are those of the free symbols, in newtons and metres."""

    def __init__(self, terms: FrozenTerms, values: Mapping[str, float]) -> None:
        self.terms, self.solution, self.values = terms, terms.solution, dict(values)
        for name, text in terms.define:
            with suppress(KeyError):
                self.values[name] = self.number(text)
        self.loads = len(terms.cases)
        self._rows: dict[tuple[str, float | None], Vector] = {}
        self._curves: dict[str, Row] = {}
        self._choices: dict[Names, Choice] = {}

    def number(self, text: str) -> float:
        return function_of(text)(self.values)

    def at(self, text: str, x: float) -> float:
        self.values["x"] = x
        return self.number(text)

    def row(self, row: Row) -> Vector:
        values = self.values
        return [function(values) if function else 0.0 for function in _functions_of(row)]

    def force(self, name: str) -> Vector:
        if (name, None) not in self._rows:
            self._rows[name, None] = self.row(
                next(force.row for force in self.solution.forces if force.name == name)
            )
        return self._rows[name, None]

    def curve(self, key: str, x: float) -> Vector:
        """Its value in each column, and then for a unit misfit at each force of `shifted`."""
        if (found := self._rows.get((key, x))) is None:
            self.values["x"] = x
            found = self._rows[key, x] = self.row(self._curves.get(key) or self._curve_row(key))
        return found

    def _curve_row(self, key: str) -> Row:
        for curve in self.solution.curves:
            if curve.key == key:
                self._curves[key] = (*curve.row, *(text for _, text in curve.shifts))
                break
        return self._curves[key]

    def shifted(self, key: str) -> list[str]:
        return [name for c in self.solution.curves if c.key == key for name, _ in c.shifts]

    @cached_property
    def bending(self) -> list[Matrix]:
        return [[self.row(row) for row in stretch.shares] for stretch in self.terms.stretches]

    @cached_property
    def laws(self) -> Vector:
        return [self.number(law.size) for law in self.terms.laws]

    def choice(self, names: Names) -> Choice:
        if names not in self._choices:
            # With no cycle, all is freed at once, which is far quicker than collecting it later.
            self._choices[names] = Choice(proxy(self), names)
        return self._choices[names]

    @cached_property
    def customary(self) -> list[Choice]:
        found = []
        for names in self.terms.choices:
            with suppress(ZeroDivisionError):  # These proportions leave a mechanism.
                found.append(self.choice(names))
        return found

    @cached_property
    def right(self) -> Vector:
        """The sizes that meet compatibility."""
        own = self.choice(self.solution.redundants)
        return own.frozen_sizes(own.solve(own.equations))


class Choice:
    """One choice of redundants. Its equations have a term for each of its columns, and last one
    for the gaps, settlements and temperatures of links and supports."""

    def __init__(self, numbers: Numbers, names: Names) -> None:
        self.numbers, self.names, self.loads = numbers, names, numbers.loads
        self.is_frozen = names == numbers.solution.redundants
        self._rows: dict[tuple[str, float], Vector] = {}
        count, loads = len(names), self.loads
        self.units: Matrix = [[float(i == j) for i in range(count)] for j in range(count)]
        """The frozen redundants, for a unit of each of these."""
        self.columns: Matrix = [[0.0] * count] * loads + self.units
        """The same for every column."""
        if not self.is_frozen:
            rows = [numbers.force(name) for name in names]
            matrix = [row[loads:] for row in rows]
            self.units = [solved(matrix, unit) for unit in self.units]
            under = (solved(matrix, [-row[case] for row in rows]) for case in range(loads))
            self.columns = [*under, *self.units]

    def own(self, row: Vector) -> Vector:
        """A value in each frozen column, as one in each of this choice's."""
        if self.is_frozen:
            return row[: len(self.columns)]
        rest = row[self.loads :]
        found = [sum(map(mul, column, rest), 0.0) for column in self.columns]
        for case in range(self.loads):
            found[case] += row[case]
        return found

    def _along(self, rows: Matrix) -> Matrix:
        if not self.is_frozen:
            rows = [
                [dot(unit, column) for column in zip(*rows, strict=True)] for unit in self.units
            ]
        return [[*self.own(row), 0.0] for row in rows]

    @cached_property
    def bending(self) -> list[Matrix]:
        """The share of each stretch in the equations."""
        return [self._along(rows) for rows in self.numbers.bending]

    @cached_property
    def lengthening(self) -> dict[int, Matrix]:
        """The share of each stretch that changes its length, by its number."""
        return {
            n: self._along([self.numbers.row(row) for row in stretch.lengthening])
            for n, stretch in enumerate(self.numbers.terms.stretches)
            if stretch.lengthening
        }

    @cached_property
    def laws(self) -> list[Matrix]:
        found = []
        for law, size in zip(self.numbers.terms.laws, self.numbers.laws, strict=True):
            force = self.own(self.numbers.force(law.force))
            row = [*force, 0.0] if law.kind == "stretch" else [0.0] * len(force) + [1.0]
            found.append([[unit * size * f for f in row] for unit in force[self.loads :]])
        return found

    @cached_property
    def equations(self) -> Matrix:
        return total([*self.bending, *self.lengthening.values(), *self.laws])

    def solve(self, equations: Matrix, loads: Sequence[float] = ()) -> Vector:
        """The size of each column. `loads` has those of the load cases, if any is not 1."""
        count, own = self.loads, loads or [1.0] * self.loads
        if len(equations) == 1:
            (row,) = equations
            return [*own, (-row[-1] - dot(own, row)) / row[count], 1.0]
        known = [-row[-1] - dot(own, row) for row in equations]
        return [*own, *solved([row[count:-1] for row in equations], known), 1.0]

    def frozen_sizes(self, own: Vector) -> Vector:
        if self.is_frozen:
            return own[:-1]
        return own[: self.loads] + [dot(own, row) for row in zip(*self.columns, strict=True)]

    def curve(self, key: str, x: float) -> Vector:
        """Of the released structure: in each column, and last by the movements of supports."""
        if (key, x) in self._rows:
            return self._rows[key, x]
        row = self.numbers.curve(key, x)
        found = [*self.own(row), 0.0]
        if not self.is_frozen and (shifts := row[len(self.columns) :]):
            by_name = dict(zip(self.numbers.shifted(key), shifts, strict=True))
            for name, equation in zip(self.names, self.equations, strict=True):
                if shift := by_name.get(name):
                    found = [a + shift * b for a, b in zip(found, equation, strict=True)]
        self._rows[key, x] = found
        return found

    def own_sizes(self, sizes: Vector) -> Vector:
        redundants = (dot(self.numbers.force(name), sizes) for name in self.names)
        return [*sizes[: self.loads], *redundants, 1.0]

    def function(self, key: str, sizes: Vector) -> Callable[[float], float]:
        own = sizes if self.is_frozen else self.own_sizes(sizes)
        curve = self.numbers.curve if self.is_frozen else self.curve
        return lambda x: sum(map(mul, own, curve(key, x)))

    def value(self, result: Result, sizes: Vector, x: float | None = None) -> float:
        return value_of(result, lambda key: self.function(key, sizes), self.numbers.number, x)


def total(matrices: Sequence[Matrix]) -> Matrix:
    return [list(map(sum, zip(*rows, strict=True))) for rows in zip(*matrices, strict=True)]
