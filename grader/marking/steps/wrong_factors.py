"""One wrong EI in several ends' equations is one slip, as is one wrong movement in the chords."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.course.frozen_equations import Relation
from grader.expressions.linear_forms import CONSTANT, LinearForm
from grader.marking.steps.equation_system import EquationSystem, Meanings, expanded
from grader.marking.steps.written_equations import Reading

View = Sequence[Meanings]
"""What every name means, in each of the systems."""


@dataclass(frozen=True)
class _Slip:
    law: Relation
    reading: Reading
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
        if law.role not in ("moment", "chord"):
            return None
        fitting = [
            (slip.law.step, reading)
            for slip in self._slips
            for reading in found
            if (law.role, reading.units) == (slip.law.role, slip.reading.units)
            and any(self._fits(law, reading, view, slip.factors) for view in views)
        ]
        if fitting:
            first = fitting[0][0]
            return (first,), [reading for step, reading in fitting if step == first]
        self._slips += self._own(law, found, views)
        return None

    def turns(self, chosen: Mapping[Relation, Reading]) -> Iterator[list[dict[str, LinearForm]]]:
        """The rotations of pinned ends in each system, for the first wrong EI, if there is one."""
        names = [name for name, role in self.systems[0].roles.items() if role == "turn"]
        slips = (
            s for s in self._slips if s.law.role == "moment" and chosen.get(s.law) is s.reading
        )
        if names and (slip := next(slips, None)):
            yield [
                {name: _scaled(system, name, 1.0, 1 / factor) for name in names}
                for system, factor in zip(self.systems, slip.factors, strict=True)
            ]

    def _own(
        self, law: Relation, found: Sequence[Reading], views: Sequence[View]
    ) -> Iterator[_Slip]:
        for reading in found:
            for view in views:
                each = zip(self.systems, reading.forms, view, strict=True)
                factors = [_factor(law, *own) for own in each]
                is_possible = all(factors) and (law.role == "chord" or min(factors) > 0)
                if is_possible and self._fits(law, reading, view, factors):
                    yield _Slip(law, reading, factors)
                    break

    def _fits(self, law: Relation, reading: Reading, view: View, factors: Sequence[float]) -> bool:
        each = zip(self.systems, reading.forms, view, factors, strict=True)
        return not any(
            system.faults_in_law(
                system.right_side(law, form) or {},
                _scaled(system, law.name, factor, factor if law.role == "chord" else 1.0),
                meanings,
                reading.tolerance,
            )
            for system, form, meanings, factor in each
        )


def _factor(law: Relation, system: EquationSystem, form: LinearForm, meanings: Meanings) -> float:
    """How many times too large the first movement's coefficient is, or else zero."""
    own = expanded(system.right_side(law, form) or {}, meanings).form
    true = expanded(system.forms[law.name], meanings).form
    names = [*system.unknowns, *[CONSTANT] * (law.role == "chord")]
    return next((own.get(name, 0.0) / true[name] for name in names if true.get(name)), 0.0)


def _scaled(system: EquationSystem, subject: str, movements: float, rest: float) -> LinearForm:
    return {
        name: size
        * (movements if name in system.unknowns or system.roles.get(name) == "chord" else rest)
        for name, size in system.forms[subject].items()
    }
