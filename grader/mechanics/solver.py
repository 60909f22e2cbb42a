"""Solves a structure once in symbols, and finds for any numbers which connections are engaged."""

from contextlib import suppress
from functools import cache, lru_cache, partial
from itertools import combinations

from grader.errors import InputError, listed
from grader.expressions.conditions import Conditions
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.tree import Formula, number, substitute
from grader.mechanics.equations import EquationSystem, Unknown, force_unknown, one_way_unknown
from grader.mechanics.item_formulas import map_formulas
from grader.mechanics.layout import Layout, layout_for
from grader.mechanics.model import Link, Structure, Support
from grader.mechanics.quantity_ref import QuantityKind, parse_quantity_name
from grader.mechanics.releases import with_releases
from grader.mechanics.sizes import check_signs, check_values, sizes_of
from grader.mechanics.solution import Solution
from grader.mechanics.stability import ImpossibleStateError

MAX_STATES = 2000
_POINTS_FOR_MISSING_VALUES = 12

Released = frozenset[Unknown]


def solve(
    structure: Structure, conditions: Conditions | None = None, values: Values | None = None
) -> Solution:
    """The solution in symbols. With symbols alone, one-way connections are taken as engaged."""
    conditions = conditions or Conditions()
    values = conditions.complete(values or {})
    return Solver(structure, conditions, values).solution_for(values)


class Solver:
    """Keeps the solution of each state, so that a whole class costs one symbolic solve."""

    def __init__(
        self, structure: Structure, conditions: Conditions, values: Values | None = None
    ) -> None:
        self.structure = structure
        self.layout = Layout(structure, conditions, values)
        self.field, self.sizes = self.layout.field, sizes_of(structure)
        check_signs(self.layout, self.sizes)
        self.equations = EquationSystem(self.layout)
        self.members = self.equations.members
        self._states: dict[Released, Solution] = {}
        self._margins = cache(self._margins_of)
        self.without, self.seeking = cache(self._without), cache(self._seeking)
        self.quantity = cache(partial(parse_quantity_name, structure))

    def state(self, released: Released = frozenset()) -> Solution:
        """The solution with these one-way connections let go and the others engaged."""
        if released not in self._states:
            self._states[released] = Solution(self.equations, released)
        return self._states[released]

    def _seeking(self, name: str) -> "Solver":
        """With that symbol free, even if a design's formula for it has been put in."""
        conditions = self.field.conditions
        if name not in conditions.definitions:
            return self
        define = tuple(pair for pair in conditions.define if pair[0] != name)
        return Solver(self.structure, Conditions(define, conditions.assume, conditions.signed))

    def _without(self, keys: tuple[str, ...], released: Released) -> Solution:
        """With these reactions, link forces, bending moments and shear forces taken away too."""
        refs = list(map(self.quantity, keys))
        sections = [ref for ref in refs if ref.kind is QuantityKind.SECTION]
        cut = released.union(force_unknown(r.subject, r.component) for r in refs if not r.segments)
        if not sections:
            return self.state(cut)
        layout = layout_for(self.layout, with_releases(self.structure, sections))
        return Solution(EquationSystem(layout), cut)

    def solution_for(self, values: Values) -> Solution:
        """The solution of the state that holds with these values, which include defined symbols."""
        check_values(self.layout, self.sizes, values)
        missing = self.field.conditions.free_symbols(self.structure.symbols) - values.keys()
        if not self.structure.one_way or (missing and not self.structure.symbols & values.keys()):
            return self.state()
        if not missing:
            return self.state(self.released_at(values))
        points = self.field.points(_POINTS_FOR_MISSING_VALUES, values)
        states = {self.released_at(point) for point in points}
        if len(states) != 1:
            raise InputError(
                f"whether {listed(map(connection_name, self.structure.one_way), 'or')} is engaged "
                f"depends on {listed(sorted(missing))}. Give a value for each.",
                self.structure.place,
            )
        return self.state(states.pop())

    def holds(self, released: Released, values: Values) -> bool:
        """Whether these connections let go with these values, and no others."""
        with suppress(ImpossibleStateError, ArithmeticError):
            return not self._wrong(released, values)
        return False

    def released_at(self, values: Values) -> Released:
        if self.holds(frozenset(), values):
            return frozenset()
        # Numbers go in first here, as many states may have to be tried.
        numbers = {name: number(value) for name, value in values.items()}
        structure = map_formulas(self.structure, lambda size: substitute(size, numbers))
        return Solver(structure, Conditions())._search()

    def _wrong(self, released: Released, values: Values) -> list[Unknown]:
        """The connections that pull where they can only push, or have passed through their rest."""
        margins = self._margins(released)
        return [unknown for unknown in margins if evaluate(margins[unknown], values) < 0]

    def _margins_of(self, released: Released) -> dict[Unknown, Formula]:
        solution, margins = self.state(released), {}
        for connection in self.structure.one_way:
            unknown = one_way_unknown(connection)
            # A reaction is positive when it pushes, and a link's force when it pulls.
            pulls = connection.type.force_sign if isinstance(connection, Link) else 0
            if unknown in released:
                margin = solution.clearance(unknown) * (-1 if pulls > 0 else 1)
            else:
                margin = solution.unknown(unknown) * (pulls or 1)
            margins[unknown] = solution.field.formula(margin)
        return margins

    def _search(self) -> Released:
        """Switch one wrong connection at a time; if that leads nowhere, try every state."""
        tried: set[Released] = set()
        failures: list[InputError] = []
        unknowns = list(map(one_way_unknown, self.structure.one_way))
        subsets = (subset for n in range(len(unknowns) + 1) for subset in combinations(unknowns, n))
        for start in map(frozenset, subsets):
            pending = [start]
            while pending:
                released = pending.pop()
                if released in tried:
                    continue
                if len(tried) == MAX_STATES:
                    raise InputError(
                        f"no state of the gaps, cables and contacts holds among the {MAX_STATES:,} "
                        "likeliest. The loads may lift the structure off; add a support.",
                        self.structure.place,
                    )
                tried.add(released)
                try:
                    wrong = self._wrong(released, {})
                except ImpossibleStateError as error:
                    gone = listed(not_engaged(self.structure, released))
                    message = f"these loads make {gone} let go; then {error.message}"
                    failures.append(InputError(message, error.place) if released else error)
                    continue
                if not wrong:
                    return released
                pending += [released ^ {unknown} for unknown in reversed(wrong)]
        raise failures[0]


solver_of = lru_cache(maxsize=1024)(Solver)
"""A solver that is shared by all who ask about the same structure and conditions."""


def connection_name(connection: Support | Link) -> str:
    if isinstance(connection, Support):
        return f"the rest at {connection.at}"
    return f"the {connection.type} '{connection.name}'"


def not_engaged(structure: Structure, released: Released) -> list[str]:
    """The names of the connections that have let go."""
    return [connection_name(c) for c in structure.one_way if one_way_unknown(c) in released]


def state_notes(solution: Solution, values: Values) -> list[str]:
    """A note on the state, found or assumed, of each one-way connection."""
    structure = solution.structure
    assumed = bool(structure.symbols) and not structure.symbols & values.keys()
    notes = []
    for connection in structure.one_way:
        name = connection_name(connection)
        if one_way_unknown(connection) in solution.released:
            notes.append(f"With these numbers {name} is not engaged, and carries nothing.")
        elif not assumed:
            notes.append(f"With these numbers {name} is engaged.")
        else:
            notes.append(f"With symbols alone, {name} is taken as engaged; give 'values' to check.")
    return notes
