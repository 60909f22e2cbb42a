"""Results that are read from a student's own end moments, which need not be in balance."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from grader.course.frozen_solution import Result
from grader.marking.steps.equation_system import EquationSystem
from grader.marking.steps.results import State
from grader.marking.steps.solved_structure import EXACT


def as_they_stand(
    systems: Sequence[EquationSystem], states: Sequence[State], result: Result
) -> Iterator[list[State]]:
    """States in which the result has the value that the student's own names give it."""
    if not all(state.named for state in states):
        return
    for name, sign in _names(systems, result.part):
        yield [_with_value(state, result, sign * state.named[name]) for state in states]
    if all(changes := list(map(_changes_of_reactions, systems, states))):
        yield [_changed(state, result, own) for state, own in zip(states, changes, strict=True)]


def _names(systems: Sequence[EquationSystem], part: str) -> Iterator[tuple[str, float]]:
    """The part's own, and the end moments that equal it. At a joint, either member's will do."""
    first = systems[0]
    if part not in first.answer:
        return
    yield part, 1.0
    ends = {part, *first.aliases.get(part, ())}
    joints = (first.conditions[own.step] for own in first.frozen.conditions if own.role == "joint")
    for name in (name for joint in joints if ends & joint.keys() for name in joint if name):
        for sign in (1.0, -1.0):
            pairs = ((system.answer[part], sign * system.answer[name]) for system in systems)
            if all(abs(own - other) < EXACT * abs(own) for own, other in pairs):
                yield name, sign


def _changes_of_reactions(system: EquationSystem, state: State) -> dict[str, float]:
    """In three moments, a wrong moment at an end support acts on its span as a couple."""
    structure, changes = system.structure, dict[str, float]()
    forces = {force.key: structure.forces[name] for name, force in structure.named.items()}
    for support in (own for own in system.frozen.conditions if own.role == "support"):
        for name in (t.name for t in support.terms if system.roles.get(t.name) == "statics"):
            end, inner = (f"{own.partition('_')[2]}.Fy" for own in (name, support.name))
            # Of the unknown moments, only that at the span's other end enters the end's reaction.
            sizes = (abs(size) for moment, size in forces.get(end, {}).items() if moment)
            if shear := (state.named[name] - system.answer[name]) * max(sizes, default=0.0):
                changes |= {end: -shear, inner: changes.get(inner, 0.0) + shear}
    return changes


def _changed(state: State, result: Result, changes: dict[str, float]) -> State:
    keys = changes.keys() & {piece.curve for piece in result.pieces}
    curves = {key: partial(_constant, state.curve(key)(0.0) + changes[key]) for key in keys}
    return replace(state, curves=curves)


def _with_value(state: State, result: Result, value: float) -> State:
    number = state.structure.number
    curves = {own.curve: partial(_constant, value / number(own.factor)) for own in result.pieces}
    return replace(state, curves=curves)


def _constant(value: float, _: float) -> float:
    return value
