"""The structure as a student has it who takes a load wrongly throughout the working."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, islice

from grader.course.frozen_solution import FrozenSolution, Row
from grader.expressions.linear_forms import LinearForm, value_at
from grader.marking.steps.results import State
from grader.marking.steps.solved_structure import EXACT, SolvedStructure

_MOST_GROUPS = 15
_FACTOR = "loadfactor"


def states_alike(
    states: Sequence[State], choice: Sequence[str], tolerance: float, *, any_factor: bool
) -> Iterator[list[State]]:
    """Those of a structure with such a slip, if it gives the forces of `choice` as these do.

    Without `any_factor`, a load may only be left out, and heating or a settlement reversed.
    """

    def chosen(structure: SolvedStructure, at: Mapping[str, float] | None = None) -> LinearForm:
        return {name: value_at(structure.forces[name], at or structure.answer) for name in choice}

    def is_alike(state: State, other: SolvedStructure) -> bool:
        true, wanted = state.structure, chosen(other)
        return (
            _is_near(true, chosen(true, state.redundants), wanted, tolerance)
            and not _is_near(true, chosen(true), wanted, tolerance)
            and not State(true, true.with_forces(wanted)).lacks(choice)
        )

    first = states[0].structure
    for group, (_, factors) in enumerate(_solutions(first.solution)) if choice else ():
        if any_factor:
            own, rest = chosen(first, states[0].redundants), chosen(with_factor(first, group, 0.0))
            factors = (0.0, -1.0, *_factor(own, chosen(first), rest))
        for factor in factors:
            pairs = [(state, with_factor(state.structure, group, factor)) for state in states]
            if all(is_alike(*pair) for pair in pairs):
                # The student goes on from their rounded equations, or from more figures.
                yield [State(o, o.with_forces(chosen(s.structure, s.redundants))) for s, o in pairs]
                yield [State(other, other.answer) for _, other in pairs]


def _factor(own: LinearForm, true: LinearForm, rest: LinearForm) -> list[float]:
    """That on the loads which `rest` lacks, by the force that they change most."""
    name = max(true, key=lambda n: abs(true[n] - rest[n]))
    share = true[name] - rest[name]
    return [(own[name] - rest[name]) / share] if share else []


def _is_near(
    structure: SolvedStructure, found: LinearForm, wanted: LinearForm, tolerance: float
) -> bool:
    """Each beside the largest of its kind, as a small force takes up the rounding of the others."""

    def size(name: str) -> float:
        kind = structure.dimension(name)
        return max(abs(own) for n, own in wanted.items() if structure.dimension(n) == kind)

    least = EXACT * max(map(abs, wanted.values()))
    return all(abs(found[n] - own) <= tolerance * size(n) + least for n, own in wanted.items())


def load_groups(structure: SolvedStructure) -> range:
    """The numbers of the sets of loads that one slip can scale. The last has all the forces."""
    return range(len(_solutions(structure.solution)))


@lru_cache(maxsize=256)
def with_factor(structure: SolvedStructure, group: int, factor: float) -> SolvedStructure:
    solution = _solutions(structure.solution)[group][0]
    return SolvedStructure(solution, {**structure.values, _FACTOR: factor})


@lru_cache(maxsize=256)
def _solutions(solution: FrozenSolution) -> list[tuple[FrozenSolution, tuple[float, ...]]]:
    """For each group of loads, with its usual wrong factors.

    Heating and settlements act without forces, and are often forgotten all together.
    """
    cases = range(len(solution.forces[0].row) - len(solution.redundants))
    loads = [n for n in cases if any(force.row[n] != "0" for force in solution.forces)]
    imposed: list[int | str] = [n for n in cases if n not in loads]
    imposed += (
        f.name for f in solution.forces if f.name in solution.redundants and f.offset != "0"
    )
    groups = (own for n in range(len(imposed), 0, -1) for own in combinations(imposed, n))
    chosen = [*islice(groups, _MOST_GROUPS)]
    found: list[tuple[Sequence[int | str], tuple[float, ...]]] = [(g, (0.0, -1.0)) for g in chosen]
    found += [((load,), (0.0,)) for load in loads]
    found += [(loads, ())] if loads[1:] else []
    return [(_scaled(solution, group), usual) for group, usual in found]


def _scaled(solution: FrozenSolution, group: Sequence[int | str]) -> FrozenSolution:
    """`group` has the numbers of load cases, and the redundants whose own offsets are meant."""

    def times(text: str, which: int | str) -> str:
        return f"{_FACTOR}*({text})" if which in group and text != "0" else text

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
