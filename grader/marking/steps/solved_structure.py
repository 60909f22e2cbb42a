"""A frozen solution with numbers put in: every force, and the working for any redundants."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, islice

from grader.course.frozen_solution import Force, FrozenSolution, Row
from grader.course.variant import Variant
from grader.expressions import dimensions as dim
from grader.expressions.conditions import conditions_from, sample_points
from grader.expressions.dimensions import Dimension
from grader.expressions.evaluation import FloatFunction, float_function
from grader.expressions.linear_forms import CONSTANT, LinearForm, combined, value_at
from grader.expressions.strict_parser import parse_formula
from grader.marking.steps.linear_systems import solution_of, solved_for, substituted

EXACT = 1e-7
"""Two floats closer than this share of their size are one value."""
_SAMPLES = 2
_MOST_CHOICES = 30
Pairs = tuple[tuple[str, str], ...]


@lru_cache(maxsize=16384)
def function_of(text: str) -> FloatFunction:
    return float_function(parse_formula(text))


@dataclass(frozen=True)
class Release:
    """The working for one choice of redundants. Its forms are in those redundants."""

    names: tuple[str, ...]
    misfits: tuple[LinearForm, ...]
    """At each redundant, the sum that compatibility makes zero."""
    own_laws: tuple[LinearForm, ...]
    """The share of each misfit that is the released spring's, link's or support's own."""

    def displacement(self, i: int, j: int, *, with_own_law: bool = False) -> float:
        """At redundant `i`, per unit of redundant `j` or, for 0, under the loads."""
        name = self.names[j - 1] if j else CONSTANT
        whole, own = self.misfits[i - 1].get(name, 0.0), self.own_laws[i - 1].get(name, 0.0)
        return (
            whole if with_own_law else whole - own if abs(whole - own) > EXACT * abs(own) else 0.0
        )


class SolvedStructure:
    """At one set of values, in newtons and metres. Its forms are in the solution's redundants."""

    def __init__(self, solution: FrozenSolution, values: Mapping[str, float]) -> None:
        self.solution, self.values, self.redundants = solution, values, solution.redundants
        self.named = {force.name: force for force in solution.forces}
        self.forces = {force.name: self.form(force.row) for force in solution.forces}
        self.misfits = [
            combined([(1, self.form(row)), (1, self.own_law(name))])
            for name, row in zip(self.redundants, solution.movements, strict=True)
        ]
        found = solution_of(self.misfits, self.redundants) if self.redundants else {}
        assert found is not None, "the structure was solved when it was frozen"
        self.answer = found
        self._releases: dict[tuple[str, ...], Release | None] = {}

    def with_value(self, name: str, value: float) -> "SolvedStructure":
        return SolvedStructure(self.solution, {**self.values, name: value})

    def number(self, text: str) -> float:
        return function_of(text)(self.values)

    def form(self, row: Row, x: float | None = None) -> LinearForm:
        values = self.values if x is None else {**self.values, "x": x}
        names = (CONSTANT,) * (len(row) - len(self.redundants)) + self.redundants
        terms = zip(names, row, strict=True)
        return combined(
            (function_of(text)(values), {name: 1.0}) for name, text in terms if text != "0"
        )

    def own_law(self, name: str) -> LinearForm:
        force = self.named[name]
        terms = ((name, force.flexibility), (CONSTANT, force.offset))
        return {key: self.number(text) for key, text in terms if text != "0"}

    def dimension(self, name: str) -> Dimension:
        return dim.MOMENT if self.named[name].is_moment else dim.FORCE

    def all_forces(self, redundants: Mapping[str, float]) -> dict[str, float]:
        return {name: value_at(form, redundants) for name, form in self.forces.items()}

    def size(self, name: str, forces: Mapping[str, float]) -> float:
        """Its magnitude, or for a zero that of its like, as for a key of zero."""
        like = (abs(forces[f.name]) for f in self.solution.forces if _is_like(f, self.named[name]))
        largest = max(like)
        return abs(forces[name]) if abs(forces[name]) > EXACT * largest else largest

    def release(self, names: tuple[str, ...]) -> Release | None:
        """None unless releasing these forces leaves a stable, determinate structure."""
        if names not in self._releases:
            self._releases[names] = self._release(names)
        return self._releases[names]

    def _release(self, names: tuple[str, ...]) -> Release | None:
        laws = tuple(map(self.own_law, names))
        if names == self.redundants:
            return Release(names, tuple(self.misfits), laws)
        if len(names) != len(self.redundants) or self.tied(names):
            return None
        # The new redundants need other names while the old ones are solved for.
        equations = ({**self.forces[name], f"new {name}": -1.0} for name in names)
        old = solved_for(equations, self.redundants) or {}
        old = {k: {n.removeprefix("new "): size for n, size in f.items()} for k, f in old.items()}
        misfits = [substituted(misfit, old) for misfit in self.misfits]
        # By virtual work, misfits change with the transpose of the change in the forces.
        new = (
            combined(
                (old[k].get(name, 0.0), m) for k, m in zip(self.redundants, misfits, strict=True)
            )
            for name in names
        )
        return Release(names, tuple(new), laws) if old else None

    @cached_property
    def choices(self) -> list[tuple[str, ...]]:
        """Valid choices of redundants, the solution's own first. A large frame has many more."""
        others = islice(combinations(self.forces, len(self.redundants)), _MOST_CHOICES)
        return [*dict.fromkeys([self.redundants, *filter(self.release, others)])]

    def without(self, names: Sequence[str]) -> dict[str, float]:
        """The redundants when the forces of a valid choice are zero."""
        return self.with_forces(dict.fromkeys(names, 0.0))

    def with_forces(self, forces: Mapping[str, float]) -> dict[str, float]:
        """The redundants when forces have these values. Empty if that leaves one free."""
        forms = (
            combined([(1, self.forces[n]), (-own, {CONSTANT: 1.0})]) for n, own in forces.items()
        )
        return solution_of(forms, self.redundants) or {}

    def tied(self, names: Sequence[str]) -> tuple[str, ...]:
        """The fewest of these forces that statics fixes, or ties to each other; or none."""
        for count, name in enumerate(names):
            if self._is_fixed(name):
                return (name,)
            if (
                self.novelty(self.forces[name], [self.forces[n] for n in names[:count]])
                < EXACT * 100
            ):
                needed = list(names[:count])
                for other in names[:count]:
                    rest = [self.forces[n] for n in needed if n != other]
                    if self.novelty(self.forces[name], rest) < EXACT * 100:
                        needed.remove(other)
                return (*needed, name)
        return ()

    def _is_fixed(self, name: str) -> bool:
        like = (self.forces[f.name] for f in self.solution.forces if _is_like(f, self.named[name]))
        own = self.product(self.forces[name], self.forces[name])
        return own <= EXACT**2 * max(self.product(form, form) for form in like)

    @cached_property
    def _stiffness(self) -> dict[str, LinearForm]:
        equations = (
            {**misfit, CONSTANT: 0.0, f"at {name}": -1.0}
            for name, misfit in zip(self.redundants, self.misfits, strict=True)
        )
        found = solved_for(equations, self.redundants) or {}
        return {k: {n.removeprefix("at "): size for n, size in f.items()} for k, f in found.items()}

    def product(self, first: LinearForm, second: LinearForm) -> float:
        """An inner product by strain energy, which depends on neither units nor redundants."""
        return sum(
            first.get(row, 0.0) * size * second.get(column, 0.0)
            for row, sizes in self._stiffness.items()
            for column, size in sizes.items()
        )

    def novelty(self, form: LinearForm, others: Sequence[LinearForm]) -> float:
        """The sine of the angle between a form and all the combinations of the others."""
        whole, rest = self.product(form, form), self.remainder(form, others)
        return math.sqrt(max(self.product(rest, rest) / whole, 0.0)) if whole else 0.0

    def remainder(self, form: LinearForm, others: Sequence[LinearForm]) -> LinearForm:
        """The form, less the combination of the others that is most like it."""
        basis: list[LinearForm] = []
        for rest in (*others, form):
            for earlier in basis:
                if length := self.product(earlier, earlier):
                    rest = combined([(1, rest), (-self.product(rest, earlier) / length, earlier)])
            basis.append(rest)
        return basis[-1]


def _is_like(first: Force, second: Force) -> bool:
    return first.is_moment == second.is_moment


def solved_structures(variant: Variant) -> list[SolvedStructure]:
    """With the student's numbers, or at a few values of a symbolic problem's symbols."""
    assert variant.solution is not None
    if not variant.values:
        define = (*variant.define.items(), *variant.design.items())
        return _sampled(variant.solution, tuple(variant.proportions), define, variant.signed)
    return [SolvedStructure(variant.solution, given_values(variant))]


def given_values(variant: Variant) -> dict[str, float]:
    """Of a numeric variant, with its defined symbols and any sizes that are to be found."""
    return {name: float(value) for name, value in variant.givens().items()}


@lru_cache(maxsize=2048)
def _sampled(
    solution: FrozenSolution, names: tuple[str, ...], define: Pairs, signed: tuple[str, ...]
) -> list[SolvedStructure]:
    points = sample_points(names, conditions_from(dict(define), solution.assume, signed), _SAMPLES)
    return [SolvedStructure(solution, {n: float(v) for n, v in point.items()}) for point in points]
