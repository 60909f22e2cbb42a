"""The same slip in several three-moment equations is one slip."""

from collections.abc import Sequence
from itertools import permutations, product

from grader.course.frozen_equations import Relation
from grader.expressions.linear_forms import CONSTANT, LinearForm, combined
from grader.marking.diagnosis import Diagnosis
from grader.marking.slips.end_moments import equation_slips
from grader.marking.steps.equation_system import EquationSystem, Meanings, expanded
from grader.marking.steps.linear_systems import solution_of
from grader.marking.steps.written_equations import Reading
from grader.marking.steps.written_values import is_near
from grader.marking.steps.wrong_factors import View

_ROUNDED_RATIO = 0.02
_Slip = tuple[str, str] | tuple[str, list[float]]
"""A typical one's code and subject; or a scope, and the factor on its terms in each system."""


class SupportSlips:
    def __init__(self, systems: Sequence[EquationSystem]) -> None:
        self.systems = systems
        self._made: list[tuple[str, Reading, _Slip]] = []

    def repeated(
        self, support: Relation, found: Sequence[Reading], views: Sequence[View]
    ) -> tuple[tuple[str, ...], list[Reading]] | None:
        """The step that had this wrong equation's slip first, and the readings that have it.

        If there is none, the slips that would explain it are remembered.
        """
        typical: dict[tuple[str, str], list[LinearForm]] = {
            (slip.code, slip.subject): [system.form(terms) for system in self.systems]
            for slip, terms in equation_slips(support, self.systems[0].roles)
        }

        def fits(slip: _Slip, reading: Reading, view: View) -> bool:
            what, how = slip
            wanted = (
                typical.get((what, how))
                if isinstance(how, str)
                else self._scaled(support, what, how)
            )
            return wanted is not None and all(
                system.faults_in_condition(form, own, meanings, reading.tolerance) == []
                for system, form, own, meanings in zip(
                    self.systems, reading.forms, wanted, view, strict=True
                )
            )

        fitting = [
            (step, reading)
            for (step, first, slip), reading in product(self._made, found)
            if reading.units == first.units and any(fits(slip, reading, view) for view in views)
        ]
        if fitting:
            source = fitting[0][0]
            return (source,), [own for own in found if (source, own) in fitting]
        for reading, view in product(found, views):
            slips: list[_Slip] = [*typical]
            for scope in _scopes(support, self.systems[0]):
                each = zip(self.systems, reading.forms, view, strict=True)
                slips.append((scope, [_factor(support, scope, *own) for own in each]))
            self._made += [(support.step, reading, s) for s in slips if fits(s, reading, view)]
        return None

    def slip(self, support: Relation) -> tuple[Diagnosis, list[Reading]] | None:
        """That of an equation whose only fault is one span's rigidity, taken as another's."""
        terms = self.systems[0].conditions
        shares = [
            size
            for own in terms.values()
            for n, size in own.items()
            if self.systems[0].roles.get(n) == "load"
        ]
        for step, reading, (what, how) in self._made:
            if step == support.step and what.startswith("span") and not isinstance(how, str):
                ratios = (first / second for first, second in permutations(shares, 2))
                if any(is_near(how[0], ratio, _ROUNDED_RATIO) for ratio in ratios if ratio != 1):
                    return Diagnosis("member-stiffness", shows_working=True), [reading]
        return None

    def _scaled(self, support: Relation, scope: str, factors: Sequence[float]) -> list[LinearForm]:
        parts = (_scopes(support, system).get(scope, {}) for system in self.systems)
        return [
            combined([(1.0, system.conditions[support.step]), (factor - 1, part)])
            for system, part, factor in zip(self.systems, parts, factors, strict=True)
        ]


def _scopes(support: Relation, system: EquationSystem) -> dict[str, LinearForm]:
    """The terms that one slip can scale: the chords', the loads', and those of each span."""
    terms, near = system.conditions[support.step], support.name.partition("_")[2]
    found = {
        role: {name: size for name, size in terms.items() if system.roles.get(name) == role}
        for role in ("chord", "load")
    }
    for name in terms:
        if name not in ("", support.name) and system.roles.get(name, "statics") == "statics":
            far = name.partition("_")[2]
            span = " ".join(sorted((near, far)))
            moments = found[f"length {span}"] = {name: terms[name], support.name: 2 * terms[name]}
            loads = {n: size for n, size in found["load"].items() if n.endswith(f"_{near}{far}")}
            found[f"span {span}"] = moments | loads
    return found


def _factor(
    support: Relation, scope: str, system: EquationSystem, form: LinearForm, meanings: Meanings
) -> float:
    """How many times too large the scope's terms are, if nothing else is wrong."""
    own, true, part = (
        expanded(each, meanings).form
        for each in (form, system.conditions[support.step], _scopes(support, system)[scope])
    )
    equations = (
        {"scale": -own.get(n, 0.0), "excess": part.get(n, 0.0), CONSTANT: true.get(n, 0.0)}
        for n in (support.name, *system.unknowns, CONSTANT)
    )
    return 1 + (solution_of(equations, ("scale", "excess")) or {}).get("excess", 0.0)
