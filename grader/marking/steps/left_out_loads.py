"""The structure as a student has it who drops a load, or reverses one, throughout the working."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, islice

from grader.course.frozen_solution import FrozenSolution, Row
from grader.marking.steps.results import State
from grader.marking.steps.solved_structure import EXACT, SolvedStructure

_MOST_GROUPS = 15


def states_alike(states: Sequence[State], tolerance: float) -> Iterator[list[State]]:
    """Those of a structure with such a slip, if it gives the same redundants as these have."""

    def is_alike(state: State, other: SolvedStructure) -> bool:
        true, own = state.structure, other.answer
        return (
            _is_near(state.redundants, own, tolerance)
            and not _is_near(true.answer, own, tolerance)
            and not State(true, own).lacks(true.redundants)
        )

    if not states[0].structure.redundants:
        return
    for others in zip(*(_slipped(state.structure) for state in states), strict=True):
        if all(map(is_alike, states, others)):
            yield [
                State(other, state.redundants) for state, other in zip(states, others, strict=True)
            ]


def _is_near(found: Mapping[str, float], wanted: Mapping[str, float], tolerance: float) -> bool:
    least = EXACT * max(map(abs, wanted.values()))
    return all(abs(found[n] - size) <= tolerance * abs(size) + least for n, size in wanted.items())


@lru_cache(maxsize=64)
def _slipped(structure: SolvedStructure) -> list[SolvedStructure]:
    return [SolvedStructure(own, structure.values) for own in _solutions(structure.solution)]


@lru_cache(maxsize=256)
def _solutions(solution: FrozenSolution) -> list[FrozenSolution]:
    """Heating and settlements act without forces, and are often forgotten all together."""
    cases = range(len(solution.forces[0].row) - len(solution.redundants))
    loads = [n for n in cases if any(force.row[n] != "0" for force in solution.forces)]
    imposed: list[int | str] = [n for n in cases if n not in loads]
    imposed += (
        f.name for f in solution.forces if f.name in solution.redundants and f.offset != "0"
    )
    groups = (own for n in range(len(imposed), 0, -1) for own in combinations(imposed, n))
    chosen = [*islice(groups, _MOST_GROUPS)]
    found = [_scaled(solution, group, factor) for group in chosen for factor in ("0", "-1")]
    return found + [_scaled(solution, (load,), "0") for load in loads]


def _scaled(solution: FrozenSolution, group: Sequence[int | str], factor: str) -> FrozenSolution:
    """`group` has the numbers of load cases, and the redundants whose own offsets are meant."""

    def times(text: str, which: int | str) -> str:
        return f"({factor})*({text})" if which in group and text != "0" else text

    def row(own: Row) -> Row:
        return tuple(times(text, n) for n, text in enumerate(own))

    return replace(
        solution,
        forces=tuple(
            replace(own, row=row(own.row), offset=times(own.offset, own.name))
            for own in solution.forces
        ),
        movements=tuple(map(row, solution.movements)),
        curves=tuple(replace(own, row=row(own.row)) for own in solution.curves),
    )
