"""The results of one solved structure, under the keys of docs/structures.md."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial

from grader.errors import InputError, suggestion
from grader.expressions.tree import Formula
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import MOVEMENT_OF, EquationSystem, Unknown, slip_unknown
from grader.mechanics.members import Member, State
from grader.mechanics.stability import solve_unknowns

FUNCTIONS_OF_X = ("V", "M", "slope", "v", "N")


class Solution:
    """Each result is worked out when it is first asked for."""

    def __init__(self, equations: EquationSystem, released: frozenset[Unknown]) -> None:
        self.layout, self.field = equations.layout, equations.field
        self.structure, self.members = equations.structure, equations.members
        self._equations, self.rows = equations, equations.rows
        self._values, self.degree, self.notes = solve_unknowns(equations, released)
        self.released = released
        """The one-way connections that have let go."""

        self._recipes: dict[str, Callable[[], Ratio]] = {}
        self.ratio, self.formula = cache(self._ratio), cache(self._formula)
        self._list_results()
        self.keys = list(self._recipes)

    def _ratio(self, key: str) -> Ratio:
        if key not in self._recipes:
            raise InputError(f"there is no result '{key}'. {suggestion(key, self._recipes)}")
        return self._recipes[key]()

    def _formula(self, key: str) -> Formula:
        member = self.members.get(key.partition(".")[0])
        return self.layout.present(self.ratio(key), (member.start, member.end) if member else None)

    def clearance(self, connection: Unknown) -> Ratio:
        """By how much a connection's ends are further apart than it would let them be."""
        return self._equations.rows[connection].residual(self._values)

    def unknown(self, unknown: Unknown) -> Ratio:
        return self._values.get(unknown, self.field.zero)

    def _list_results(self) -> None:
        structure, recipes, rows = self.structure, self._recipes, self._equations.rows
        for support in structure.supports:
            for component in MOVEMENT_OF:
                reaction = Unknown("support", support.at, component)
                recipes[reaction.key] = partial(self.unknown, reaction)
        for link in structure.links:
            recipes[f"{link.name}.N"] = partial(self._link_force, link.name)
        slopes = defaultdict(list)
        for unknown in rows:
            if unknown.component == "slope":
                slopes[unknown.name].append(unknown)
        for point in structure.points:
            movements = [Unknown("point", point.name, component) for component in "uv"]
            if len(slopes[point.name]) == 1:
                movements += slopes[point.name]
            for movement in movements:
                if movement in rows:
                    recipes[movement.key] = partial(self.unknown, movement)
        for name, member in self.members.items():
            for function in FUNCTIONS_OF_X:
                recipes[f"{name}.{function}"] = partial(self._function, member, function)

    def _link_force(self, name: str) -> Ratio:
        return self.unknown(Unknown("link", name, "N")) * self._equations.link_scale[name]

    def _function(self, member: Member, name: str) -> Ratio:
        segment = member.segment
        axial, shear, moment = (self.unknown(Unknown("segment", segment.name, n)) for n in "NVM")
        u, v = (self.unknown(Unknown("point", segment.start, axis)) for axis in "uv")
        slope = self.unknown(self._equations.slope(segment.start, segment))
        deflection = u * member.normal[0] + v * member.normal[1]
        deflection += self.unknown(slip_unknown(segment.start, segment))
        return member.function(name, State(axial, shear, moment, slope, deflection))
