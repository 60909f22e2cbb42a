"""A student's constants of integration."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grader.expressions.linear_forms import LinearForm, combined, value_at
from grader.marking.steps.integrated_beam import Beam
from grader.marking.steps.integration_slips import Equations, integration_lines
from grader.marking.steps.linear_systems import substituted
from grader.marking.steps.moments import Reading, Unknowns
from grader.marking.steps.results import State, solved_states
from grader.marking.steps.solving_slips import Line, through
from grader.marking.steps.written_values import remoteness

_ZERO_SHARE = 0.01


@dataclass(frozen=True)
class Constant:
    names: Sequence[str]
    """Its own, and then any other whose value it may have."""
    order: int
    readings: Sequence[Reading]

    def fits(
        self, beams: Sequence[Beam], solutions: Sequence[Mapping[str, float]], sign: int = 1
    ) -> bool:
        def is_near(reading: Reading, name: str, index: int) -> bool:
            beam, unknowns = beams[index], solutions[index]
            rigidity = beam.structure.number(beam.regions[0].rigidity) if self.order < 2 else 1.0
            least = _ZERO_SHARE * rigidity * beam.size(self.order, unknowns)
            own = sign * value_at(reading.values[index](0), beam.known(unknowns))
            return abs(own - unknowns[name]) <= reading.tolerance * max(abs(unknowns[name]), least)

        return any(
            all(is_near(reading, name, index) for index in range(len(beams)))
            for reading in self.readings
            for name in self.names
        )


class OwnBeam:
    """The beam by one reading of the student's M(x), with the solutions that are still open."""

    def __init__(self, beams: Sequence[Beam], equations: Equations, *, has_slips: bool) -> None:
        self.beams, self.equations = beams, equations
        self.solved = solved_states([b.system(equations(b)) for b in beams]) if has_slips else []
        self.open = [self.solved] if self.solved else []
        self._fixed: list[list[LinearForm]] = [[] for _ in beams]

    @cached_property
    def lines(self) -> list[Line]:
        return integration_lines(self.beams, self.equations)

    def gives(self, states: Sequence[State], constant: Constant) -> bool:
        return constant.fits(self.beams, [state.named for state in states])

    def fix(self, constant: Constant, true: Unknowns) -> None:
        """A wrong constant takes the place of one condition, and nothing says of which."""
        name, equations = constant.names[0], list(map(self.equations, self.beams))
        for fixed, form in zip(self._fixed, self._forms(constant, true), strict=True):
            fixed.append(combined([(1, form), (-1, {name: 1.0})]))
        cases = list(zip(self.beams, self._fixed, equations, strict=True))
        found = (
            solved_states([b.system([*fixed, *own[:n], *own[n + 1 :]]) for b, fixed, own in cases])
            for n in range(len(equations[0]))
        )
        self.open = list(filter(None, found))

    def _forms(self, constant: Constant, true: Unknowns) -> list[LinearForm]:
        known, wanted = self.beams[0].known(true), true[constant.names[0]]
        values = min(
            (reading.values for reading in constant.readings),
            key=lambda own: remoteness(value_at(own[0](0), known), wanted),
        )
        return [substituted(v(0), beam.forces) for v, beam in zip(values, self.beams, strict=True)]

    def has_one_slip(self, wrong: Constant, every: Sequence[Constant], true: Unknowns) -> bool:
        """Whether a slip that gives the `wrong` constant gives `every` one."""
        found = self._slipped(wrong, true)
        return any(own and all(self.gives(own, constant) for constant in every) for own in found)

    def _slipped(self, wrong: Constant, true: Unknowns) -> Iterator[list[State]]:
        name, forms = wrong.names[0], self._forms(wrong, true)
        solved = solved_states([beam.system(self.equations(beam)) for beam in self.beams])
        if not solved:
            return
        wanted = [value_at(form, s.named) for form, s in zip(forms, solved, strict=True)]
        if not all(wanted):  # Zeros can be guessed.
            return
        yield [replace(s, named=_carried_on(self.beams[0], s.named)) for s in solved]
        for line in self.lines:
            yield through(line, lambda state: state.named[name], wanted)


def _carried_on(beam: Beam, unknowns: Mapping[str, float]) -> dict[str, float]:
    """Brackets that are integrated whole leave every stretch with the first one's constants."""
    first: dict[str, float] = {}
    constants = beam.frozen.constants
    own = {n: first.setdefault(key.partition(".")[2], unknowns[n]) for key, n in constants}
    return {**unknowns, **own}
