"""Compatibility equations.

Once equilibrium is used, an equation is one in the redundants alone. It is a combination of the
compatibility equations exactly if it still holds one of them and their true values satisfy it.
So one test serves every rearrangement, multiple and choice of redundants.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grader.expressions.linear_forms import CONSTANT, LinearForm, value_at
from grader.marking.steps.linear_systems import substituted
from grader.marking.steps.solved_structure import EXACT, SolvedStructure
from grader.marking.steps.written_values import UnitSystem

_PADDING = 1.5
"""Equilibrium added to an equation may widen its tolerance by at most this factor."""
_ROUNDED_EQUILIBRIUM = 0.02
_ROUNDED_MULTIPLE = 0.015
"""The sine of the angle within which two equations may be one, rounded differently."""
_NEW_PART_ERROR = 0.15
"""Rounding is a large share of the difference between two equations that are nearly alike."""


@dataclass(frozen=True)
class Equation:
    """One reading of an equation, at one set of values."""

    structure: SolvedStructure
    written: LinearForm
    """In the forces that the student named."""
    tolerance: float
    system: UnitSystem
    """The units in which its plain numbers were taken."""
    index: int = 0
    """Among the step's formulas."""

    @cached_property
    def reduced(self) -> LinearForm:
        return substituted(self.written, self.structure.forces)

    @cached_property
    def names(self) -> list[str]:
        return [name for name in self.written if name != CONSTANT]

    def _largest_term(self, forces: Mapping[str, float]) -> float:
        return max(abs(self.written[n]) * self.structure.size(n, forces) for n in self.names)

    def _sensitivity(self, forces: Mapping[str, float]) -> float:
        """The most that doubling one force, in equilibrium with the others, changes the sum by."""
        structure, changes = self.structure, [0.0]
        for name in self.names:
            form = structure.forces[name]
            if own := structure.product(form, form):
                change = abs(structure.product(self.reduced, form)) / own
                changes.append(change * structure.size(name, forces))
        return max(changes)

    @cached_property
    def _may_hold_statics(self) -> bool:
        return len(self.names) > 1 and bool(self.structure.tied(self.names))

    @cached_property
    def is_statics(self) -> bool:
        """Whether the redundants drop out of it."""
        if self.reduced.keys() <= {CONSTANT}:
            return True
        if self.tolerance <= EXACT or not self._may_hold_statics:
            return False
        forces = self.structure.all_forces(self.structure.answer)
        return self._sensitivity(forces) < _ROUNDED_EQUILIBRIUM * self._largest_term(forces)

    def error(self, redundants: Mapping[str, float]) -> float:
        """What is left over at these values, as a share of the equation's size."""
        forces = self.structure.all_forces(redundants)
        size = self._largest_term(forces)
        if len(self.names) > 1:
            size = max(size, abs(self.written.get(CONSTANT, 0.0)))
        if self._may_hold_statics:
            size = min(size, _PADDING * self._sensitivity(forces))
        left = abs(value_at(self.written, forces))
        return left / size if size else float(left > 0)

    def holds_at(self, redundants: Mapping[str, float]) -> bool:
        return not self.is_statics and self.error(redundants) <= self.tolerance

    def adds_to(
        self,
        others: Sequence["Equation"],
        misfits: Sequence[LinearForm],
        solution: Mapping[str, float] | None = None,
    ) -> bool:
        """Whether it is no combination of the others.

        `misfits` are the equations of the student's own release, which may be nearly alike too.
        One that is more like the others than those are must differ by something true at `solution`.
        """
        if not others:
            return True
        novelty, earlier = self.structure.novelty, [other.reduced for other in others]
        found = novelty(self.reduced, earlier)
        if found <= 100 * EXACT or all(e.tolerance <= EXACT for e in (self, *others)):
            return found > 100 * EXACT
        usual = min(novelty(f, [*misfits[:n], *misfits[n + 1 :]]) for n, f in enumerate(misfits))
        if found > min(usual / 2, _NEW_PART_ERROR):
            return True
        new = replace(self, written=self.structure.remainder(self.reduced, earlier))
        return found > _ROUNDED_MULTIPLE and (
            not solution or new.error(solution) <= _NEW_PART_ERROR
        )


def holding(
    found: Sequence[list[Equation]], solutions: Sequence[Mapping[str, float]]
) -> list[Equation] | None:
    for equations in found if solutions else ():
        if all(e.holds_at(redundants) for e, redundants in zip(equations, solutions, strict=True)):
            return equations
    return None
