"""The same slip in several three-moment equations is one slip."""

from collections.abc import Iterator, Sequence
from itertools import product

from grader.course.frozen_equations import Relation
from grader.expressions.linear_forms import CONSTANT, LinearForm, combined
from grader.marking.slips.end_moments import equation_slips
from grader.marking.steps.equation_system import EquationSystem, Meanings, expanded
from grader.marking.steps.written_equations import Reading
from grader.marking.steps.wrong_factors import View

_Slip = tuple[str, str] | list[float]
"""A typical one's code and subject, or the factor on the chords' terms in each system."""


class SupportSlips:
    def __init__(self, systems: Sequence[EquationSystem]) -> None:
        self.systems = systems
        self._made: list[tuple[str, Reading, _Slip]] = []

    def repeated(
        self, support: Relation, found: Sequence[Reading], views: Sequence[View]
    ) -> tuple[tuple[str, ...], list[Reading]] | None:
        """The step that had this wrong equation's slip first, and the reading that has it.

        If there is none, the slips that would explain it are remembered.
        """
        typical: dict[tuple[str, str], list[LinearForm]] = {
            (slip.code, slip.subject): [system.form(terms) for system in self.systems]
            for slip, terms in equation_slips(support, self.systems[0].roles)
        }

        def fits(slip: _Slip, reading: Reading, view: View) -> bool:
            wanted = self._scaled(support, slip) if isinstance(slip, list) else typical.get(slip)
            return wanted is not None and all(
                system.faults_in_condition(form, own, meanings, reading.tolerance) == []
                for system, form, own, meanings in zip(
                    self.systems, reading.forms, wanted, view, strict=True
                )
            )

        for (step, first, slip), reading, view in product(self._made, found, views):
            if reading.units == first.units and fits(slip, reading, view):
                return (step,), [reading]
        for reading, view in product(found, views):
            each = zip(self.systems, reading.forms, view, strict=True)
            slips: list[_Slip] = [*typical, [_factor(support, *own) for own in each]]
            self._made += [(support.step, reading, s) for s in slips if fits(s, reading, view)]
        return None

    def _scaled(self, support: Relation, factors: Sequence[float]) -> list[LinearForm]:
        return [
            combined(zip((factor, 1.0), _halves(support, system), strict=True))
            for system, factor in zip(self.systems, factors, strict=True)
        ]


def _halves(support: Relation, system: EquationSystem) -> Iterator[LinearForm]:
    """The chords' terms, and the rest."""
    terms = system.conditions[support.step].items()
    for is_chord in (True, False):
        yield {n: size for n, size in terms if (system.roles.get(n) == "chord") == is_chord}


def _factor(
    support: Relation, system: EquationSystem, form: LinearForm, meanings: Meanings
) -> float:
    """How many times too large the chords' terms are, if nothing else is wrong."""
    own = expanded(form, meanings).form
    chords, rest = (expanded(half, meanings).form for half in _halves(support, system))
    if not (own.get(support.name) and chords.get(CONSTANT)):
        return 1.0
    known = own.get(CONSTANT, 0.0) * rest.get(support.name, 0.0) / own[support.name]
    return (known - rest.get(CONSTANT, 0.0)) / chords[CONSTANT]
