"""One wrong factor in several equations is one slip, such as a wrong EI or sign of the chords."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from grader.course.frozen_equations import Relation
from grader.expressions.linear_forms import CONSTANT, LinearForm
from grader.marking.steps.equation_system import EquationSystem, Meanings, expanded
from grader.marking.steps.written_equations import Reading

View = Sequence[Meanings]
"""What every name means, in each of the systems."""
_WHOLE, _MOVEMENTS, _CHORD = "whole", "movements", "chord"
_SCOPES = {"chord": (_WHOLE,), "moment": (_MOVEMENTS, _CHORD)}
"""The terms that one slip can scale, by the equation's role."""


@dataclass(frozen=True)
class _Slip:
    law: Relation
    reading: Reading
    scope: str
    factors: Sequence[float]
    """In each system."""


class WrongFactors:
    def __init__(self, systems: Sequence[EquationSystem]) -> None:
        self.systems = systems
        self._slips: list[_Slip] = []

    def repeated(
        self, law: Relation, found: Sequence[Reading], views: Sequence[View]
    ) -> tuple[tuple[str, ...], list[Reading]] | None:
        """The step that had this wrong equation's factor first, and the readings that have it.

        If there is none, its own factor is remembered.
        """
        # Leaving everything out twice is no working.
        if law.role not in _SCOPES or not self.systems[0].right_side(law, found[0].forms[0]):
            return None
        fitting = [
            (slip.law.step, reading)
            for slip, reading in product(self._slips, found)
            if (law.role, reading.units) == (slip.law.role, slip.reading.units)
            and any(self._fits(law, reading, view, slip) for view in views)
        ]
        if fitting:
            first = fitting[0][0]
            return (first,), [reading for step, reading in fitting if step == first]
        self._slips += self._own(law, found, views)
        return None

    def turns(self, chosen: Mapping[Relation, Reading]) -> Iterator[list[dict[str, LinearForm]]]:
        """The rotations of pinned ends in each system, for the first slip that changes them."""
        names = [name for name, role in self.systems[0].roles.items() if role == "turn"]
        slips = (s for s in self._slips if s.scope != _WHOLE and chosen.get(s.law) is s.reading)
        if names and (slip := next(slips, None)):
            yield [
                {
                    # A wrong EI divides the terms of the loads, and leaves the movements.
                    name: _scaled(system, name, slip.scope, 1.0, 1 / factor)
                    if slip.scope == _MOVEMENTS
                    else _scaled(system, name, slip.scope, factor, 1.0)
                    for name in names
                }
                for system, factor in zip(self.systems, slip.factors, strict=True)
            ]

    def _own(
        self, law: Relation, found: Sequence[Reading], views: Sequence[View]
    ) -> Iterator[_Slip]:
        for reading, scope in product(found, _SCOPES[law.role]):
            for view in views:
                each = zip(self.systems, reading.forms, view, strict=True)
                slip = _Slip(law, reading, scope, [_factor(law, scope, *own) for own in each])
                is_possible = scope != _MOVEMENTS or min(slip.factors) > 0
                if is_possible and self._fits(law, reading, view, slip):
                    yield slip
                    break

    def _fits(self, law: Relation, reading: Reading, view: View, slip: _Slip) -> bool:
        each = zip(self.systems, reading.forms, view, slip.factors, strict=True)
        return not any(
            system.faults_in_law(
                system.right_side(law, form) or {},
                _scaled(system, law.name, slip.scope, factor, 1.0),
                meanings,
                reading.tolerance,
            )
            for system, form, meanings, factor in each
        )


def _factor(
    law: Relation, scope: str, system: EquationSystem, form: LinearForm, meanings: Meanings
) -> float:
    """How many times too large the first of the scope's terms is."""
    own = expanded(system.right_side(law, form) or {}, meanings).form
    within = expanded(_scaled(system, law.name, scope, 1.0, 0.0), meanings).form
    rest = expanded(_scaled(system, law.name, scope, 0.0, 1.0), meanings).form
    names = (name for name in (*system.unknowns, CONSTANT) if within.get(name))
    return next(((own.get(n, 0.0) - rest.get(n, 0.0)) / within[n] for n in names), 1.0)


def _scaled(
    system: EquationSystem, subject: str, scope: str, within: float, rest: float
) -> LinearForm:
    def factor(name: str) -> float:
        is_moving = scope == _MOVEMENTS and name in system.unknowns
        return within if scope == _WHOLE or is_moving or system.roles.get(name) == "chord" else rest

    return {name: size * factor(name) for name, size in system.forms[subject].items()}
