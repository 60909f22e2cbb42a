"""Whether equilibrium and symmetry give a result from others, with no equation of the method."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations, product

from grader.course.variant import Part
from grader.marking.steps.results import State
from grader.marking.steps.solved_structure import EXACT
from grader.marking.steps.working import Working

Row = list[float]
"""How a force changes with each redundant."""


def needs_equations(working: Working, part: Part, earlier: Sequence[Part]) -> bool:
    """Whether it takes more than statics to get from the `earlier` results to this one."""
    if not working.solution.redundants:
        return False
    rows = _Rows(working)
    with suppress(ArithmeticError, LookupError, ValueError):
        if rows.is_bending(part):
            return True
        known = [row for own in earlier if not rows.is_bending(own) for row in rows.of(own)]
        basis = _basis([*rows.symmetries(), *known])
        return len(_basis([*basis, *rows.of(part)])) > len(basis)
    return False


class _Rows:
    def __init__(self, working: Working) -> None:
        self.working, self.structure = working, working.structures[0]
        true = self.structure.answer
        step = max(map(abs, true.values())) or 1.0
        self.states = [true, *({**true, name: true[name] + step} for name in true)]
        self.forces = [self.structure.all_forces(own) for own in self.states]

    def _row(self, values: Sequence[float]) -> Row:
        noise = EXACT * max(map(abs, values))
        return [own - values[0] if abs(own - values[0]) > noise else 0.0 for own in values[1:]]

    def is_bending(self, part: Part) -> bool:
        """A movement, unless it is only a spring's force over its stiffness."""
        return self.working.is_movement(part) and not self._spring(part)

    def _spring(self, part: Part) -> str:
        """The spring whose force is a multiple of this movement, if there is one."""
        frozen, structure = self.working.solution.equations, self.structure
        if frozen is None or not self.working.is_movement(part):
            return ""
        springs = [own for own in frozen.definitions if own.role == "spring"]
        results = [own for own in self.working.solution.results if own.part == part.id]
        for spring, result in product(springs, results):
            sizes = [structure.number(term.size) for term in spring.terms if term.name]
            moved = State(structure, structure.answer).value(result)
            force = abs(self.forces[0].get(spring.name, 0.0))
            if force and any(math.isclose(abs(k * moved), force, rel_tol=EXACT) for k in sizes):
                return spring.name
        return ""

    def of(self, part: Part) -> Iterator[Row]:
        """None for a largest value, which is read off the forces' diagram."""
        if spring := self._spring(part):
            yield self._row([own[spring] for own in self.forces])
            return
        states = [State(self.structure, own) for own in self.states]
        for result in self.working.solution.results:
            if result.part == part.id and result.search in ("", "sum"):
                for x in states[0].ends(result.pieces[0]):
                    yield self._row([state.value(result, x) for state in states])

    def symmetries(self) -> Iterator[Row]:
        """Forces that are equal or opposite can be copied from each other."""
        answers = [own.all_forces(own.answer) for own in self.working.structures]
        rows = {name: self._row([own[name] for own in self.forces]) for name in self.forces[0]}
        names = [name for name, row in rows.items() if any(row)]
        for (first, second), sign in product(combinations(names, 2), (1, -1)):
            if all(math.isclose(own[first], sign * own[second], rel_tol=EXACT) for own in answers):
                pairs = zip(rows[first], rows[second], strict=True)
                yield [0.0 if math.isclose(a, sign * b) else a - sign * b for a, b in pairs]


def _basis(rows: Iterable[Row]) -> list[Row]:
    """Orthonormal, by Gram and Schmidt."""
    basis: list[Row] = []
    for row in rows:
        rest = row
        for unit in basis:
            share = sum(a * b for a, b in zip(rest, unit, strict=True))
            rest = [a - share * b for a, b in zip(rest, unit, strict=True)]
        if (size := math.hypot(*rest)) > EXACT * math.hypot(*row):
            basis.append([own / size for own in rest])
    return basis
