"""The cause of a wrong displacement or compatibility equation, for the student's redundants."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from grader.answers.step_reading import WrittenStep
from grader.course.variant import Variant
from grader.expressions.linear_forms import CONSTANT
from grader.marking.diagnosis import Diagnosis
from grader.marking.slips.derived import DerivedSlips
from grader.marking.slips.matching import (
    EXACTLY,
    Candidate,
    Written,
    diagnosis_of,
    fitting,
    verdict,
    written_as,
)
from grader.marking.slips.numbers import NO_VALUE, Vector, dot
from grader.marking.slips.slip import Cause, Slip
from grader.marking.steps.equations import Equation
from grader.marking.steps.solved_structure import EXACT, SolvedStructure

_ROUNDED_EQUATION = 0.0015


class StepSlips:
    def __init__(self, variant: Variant, structure: SolvedStructure, choice: Sequence[str]) -> None:
        self.structure = structure
        keys = tuple(structure.named[name].key for name in choice)
        self.derived = DerivedSlips(variant, structure.values, keys)
        self.is_usable = self.derived.names.keys() >= set(keys)

    def displacement(self, i: int, j: int, value: float, step: WrittenStep) -> Diagnosis | None:
        """At redundant `i`, per unit of redundant `j` or, for 0, under the loads."""
        with suppress(*NO_VALUE):
            return self._cause(_written(value, step), [own for own, _ in self._candidates(i, j)])
        return None

    def has_own_term(self, i: int, j: int, value: float, step: WrittenStep) -> bool:
        """Whether its likeliest slip counts the released link's or support's own term in."""
        with suppress(*NO_VALUE):
            written, found = _written(value, step), self._candidates(i, j)
            weights = [
                max((fit.weight for fit in fitting(written, among)), default=0)
                for among in ([own for own, n in found if n == kind] for kind in (0, 1))
            ]
            return self.is_usable and weights[1] > weights[0]
        return False

    def _candidates(self, i: int, j: int) -> list[tuple[Candidate, int]]:
        own = self.derived.choices[0][0]
        right = list(self._displacements(Slip(Cause("", "", 0), own, own.equations), i, j))
        return [
            (Candidate(slip.cause, slip.weight / (1 + 3 * n), found, slip), n)
            for slip in self.derived.slips()
            for n, found in enumerate(self._displacements(slip, i, j))
            if all(abs(found - true) > EXACTLY * abs(true) for true in right)
        ]

    def _displacements(self, slip: Slip, i: int, j: int) -> Iterator[float]:
        """Without the released link's or support's own term, and then with it."""
        choice = slip.source or slip.choice

        def term(row: Vector) -> float:
            if j:
                return row[choice.loads + j - 1]
            return dot(slip.loads or [1.0] * choice.loads, row) + row[-1]

        laws = zip(choice.numbers.terms.laws, choice.laws, strict=True)
        own = sum(term(matrix[i - 1]) for law, matrix in laws if law.force in choice.names)
        yield term(slip.equations[i - 1]) - own
        if own:
            yield term(slip.equations[i - 1])

    def equation(self, readings: Sequence[Equation]) -> Diagnosis | None:
        """By the redundants that each slip leads to, which satisfy any form of its equations."""
        with suppress(*NO_VALUE):
            structure, names = self.structure, self.derived.names
            keys = {name: names[structure.named[name].key] for name in structure.redundants}
            states = []
            for slip in self.derived.slips():
                force, sizes = slip.choice.numbers.force, slip.choice.frozen_sizes(slip.sizes)
                states.append((slip, {name: dot(force(own), sizes) for name, own in keys.items()}))
            for equation in readings:
                half = EXACTLY if equation.tolerance <= EXACT else _ROUNDED_EQUATION
                candidates = [
                    Candidate(slip.cause, slip.weight, 1 + _error(equation, redundants), slip)
                    for slip, redundants in states
                ]
                if found := self._cause(Written(1, half, 1), candidates):
                    return found
        return None

    def _cause(self, written: Written, candidates: Sequence[Candidate]) -> Diagnosis | None:
        fits = fitting(written, candidates) if self.is_usable else []
        verdicts = {verdict(written, fit, written.half, candidates) for fit in fits[:3]} - {None}
        if not verdicts:
            return None
        return replace(diagnosis_of(fits, is_sure=True in verdicts), shows_working=True in verdicts)


def _written(value: float, step: WrittenStep) -> Written:
    return written_as(value, step.arithmetic or step.formulas[0], is_number=bool(step.arithmetic))


def _error(equation: Equation, redundants: Mapping[str, float]) -> float:
    """Beside its own terms too, or any small value would pass for a redundant of zero."""
    forces = equation.structure.all_forces(redundants)
    terms = [size * forces.get(name, 1.0) for name, size in equation.written.items()]
    own = abs(sum(terms)) / (max(map(abs, terms)) or 1) if CONSTANT in equation.written else 0
    return max(equation.error(redundants), own)
