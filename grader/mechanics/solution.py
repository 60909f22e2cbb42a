"""The results of one solved structure, under the keys of docs/structures.md."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial

from grader.errors import InputError, listed, suggestion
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
        found = solve_unknowns(equations, released)
        self._values, self.degree, self.notes = found.values, found.degree, found.notes
        self.left_out = found.left_out
        """Undetermined forces that `unknown` takes as zero, which changes no movement."""
        self.released = released
        """The one-way connections that have let go."""

        self._recipes: dict[str, Callable[[], Ratio]] = {}
        self.ratio, self.formula = cache(self._ratio), cache(self._formula)
        self._list_results()
        self.undetermined = self._keys_of(found.undetermined)
        """The results that have no one value."""
        self.keys = [key for key in self._recipes if key not in self.undetermined]
        if self.undetermined:
            self.notes += (f"Left out: {listed(self.undetermined)}. {self._why_undetermined()}",)

    def _keys_of(self, unknowns: frozenset[Unknown]) -> tuple[str, ...]:
        keys = {unknown.key for unknown in unknowns}
        keys |= {f"{u.name}.{c}" for u in unknowns if u.component == "R" for c in ("Fx", "Fy")}
        return tuple(key for key in self._recipes if key in keys) if keys else ()

    def _why_undetermined(self) -> str:
        reasons = []
        if held := [key[:-2] for key in self.undetermined if key[:-2] in self.members]:
            reasons.append(
                f"The axial force in {listed(held)} is undetermined: it is held at both ends, "
                "axially rigid, and loaded along its axis. Give it an 'EA', or free one end."
            )
        if any(key.endswith((".u", ".v")) for key in self.undetermined):
            reasons.append("A beam that changes its length is free to slide. Hold it with a pin.")
        return " ".join(reasons)

    def _ratio(self, key: str) -> Ratio:
        if key not in self._recipes:
            raise InputError(f"there is no result '{key}'. {suggestion(key, self._recipes)}")
        if key in self.undetermined:
            raise InputError(f"'{key}' has no one value. {self._why_undetermined()}")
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
            if support.is_sloping:
                recipes[f"{support.at}.R"] = partial(
                    self._share_of_roller, support.at, self.field.one
                )
                for component, share in zip(
                    ("Fx", "Fy"), self.layout.surface_normal(support), strict=True
                ):
                    recipes[f"{support.at}.{component}"] = partial(
                        self._share_of_roller, support.at, share
                    )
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

    def _share_of_roller(self, point: str, share: Ratio) -> Ratio:
        return self.unknown(Unknown("support", point, "R")) * share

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
