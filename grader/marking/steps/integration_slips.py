"""Where one slip after M(x) and the conditions can lead: in integrating, or in solving."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from grader.expressions.linear_forms import CONSTANT, LinearForm, value_at
from grader.marking.steps.integrated_beam import Beam, WrongTerm
from grader.marking.steps.left_out_loads import load_groups, with_factor
from grader.marking.steps.linear_systems import solution_of
from grader.marking.steps.results import State, solved_states
from grader.marking.steps.solving_slips import Line, back_substitutions, freed, state_at

Equations = Callable[[Beam], list[LinearForm]]
_POWERS = range(5)
_NOTHING = 1e-6


def integration_lines(beams: Sequence[Beam], equations: Equations) -> list[Line]:
    systems = [beam.system(equations(beam)) for beam in beams]
    if not (states := solved_states(systems)):
        return []
    lines = list(back_substitutions(systems))
    # The load equation has no M(x), so a wrong size of the loads shows first in a constant.
    constants = {name for _, name in beams[0].frozen.constants}
    if set(beams[0].unknowns) == constants and load_groups(beams[0].structure):
        lines.append([partial(_with_loads_times, state) for state in states])
    for term in _wrong_terms(beams[0], states[0]):
        own = [beam.with_wrong(term) for beam in beams]
        found = [freed(equations(beam), beam.unknowns) for beam in own]
        if all(found):
            lines.append([partial(state_at, b.state, f) for b, f in zip(own, found, strict=True)])
    return lines


def _with_loads_times(state: State, factor: float) -> State:
    """Without the beam's curves, since those of the scaled structure are right."""
    other = with_factor(state.structure, load_groups(state.structure)[-1], factor)
    return State(other, other.answer, named={n: factor * own for n, own in state.named.items()})


def _wrong_terms(beam: Beam, state: State) -> Iterator[WrongTerm]:
    """Each term of M(x), in one stretch or in all that have it. A thermal curvature is one too."""
    if heated := tuple(n for n, region in enumerate(beam.regions) if region.is_heated):
        yield WrongTerm(heated, 0, 1)
    powers = [_powers(beam, region, state) for region in range(len(beam.regions))]
    for power in dict.fromkeys(power for own in powers for power in own):
        having = tuple(region for region, own in enumerate(powers) if power in own)
        for regions in dict.fromkeys([having, *((region,) for region in having)]):
            yield from (WrongTerm(regions, power, order) for order in (0, 1))


def _powers(beam: Beam, region: int, state: State) -> list[int | None]:
    """Those of x in M(x). If it is no polynomial, the loads' share is one term."""
    start, end = beam.ends[region]

    def equation(share: float) -> LinearForm:
        x = start + share * (end - start)
        moment = value_at(beam.curve(region, 2, x), state.named)
        return {str(n): (x / end) ** n for n in _POWERS} | {CONSTANT: -moment}

    found = solution_of((equation((n + 0.5) / 5) for n in _POWERS), list(map(str, _POWERS))) or {}
    least = _NOTHING * beam.size(2, state.named)
    if not found or abs(value_at(equation(0.02), found)) > least:
        return [0, 1, None]
    return [n for n in _POWERS if abs(found[str(n)]) > least]
