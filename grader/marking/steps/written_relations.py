"""What a student wrote for one equation of slope-deflection or of three moments."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from grader.answers.step_key import THREE_MOMENT
from grader.answers.step_reading import WrittenStep
from grader.course.frozen_equations import Relation
from grader.errors import AnswerError
from grader.expressions.linear_forms import CONSTANT
from grader.expressions.tree import symbols_in
from grader.marking.steps.displacements import direction_sign
from grader.marking.steps.equation_system import EquationSystem
from grader.marking.steps.linear_systems import substituted
from grader.marking.steps.solved_structure import EXACT
from grader.marking.steps.working import NOT_LINEAR, Working
from grader.marking.steps.written_equations import Reading, equation_readings

_SWAY_ADVICE = {
    NOT_LINEAR.code: "In a work equation, take the virtual sway as 1.",
    "unknown-name": "The equation may be true, but each shear or reaction in it has yet to be "
    "written in its member's end moments.",
}


def _step(working: Working, name: str) -> WrittenStep:
    return working.keys[name].read(working.typed.get(name, ""), working.rules(name))


def later_chords(working: Working, relation: Relation) -> list[Relation]:
    """Those that the answer for a chord names, as `psi_AB = 1.5 psi_CD` does."""
    assert working.solution.equations is not None
    if relation.role == "chord" and relation.step:
        chords = [own for own in working.solution.equations.definitions if own.role == "chord"]
        with suppress(AnswerError):
            used = symbols_in(_step(working, relation.step).formulas[0])
            return [own for own in chords[chords.index(relation) + 1 :] if own.name in used]
    return []


def read_relation(
    working: Working,
    relation: Relation,
    systems: Sequence[EquationSystem],
    given: Mapping[Relation, Sequence[Reading]],
) -> tuple[WrittenStep, list[Reading], str]:
    """With any fault in its dimensions. A later chord may be used if it is `given` by itself."""
    name = relation.step
    try:
        step = _step(working, name)
        found, fault = equation_readings(
            step, working.keys[name], working.rules(name), working.structures
        )
    except AnswerError as error:
        if relation.role == "sway" and (advice := _SWAY_ADVICE.get(error.code)):
            raise AnswerError(error.code, f"{error.message} {advice}") from None
        raise
    is_sagging = relation.role != "chord" and working.steps(THREE_MOMENT)
    positive = "" if relation.role == "spring" else "sagging" if is_sagging else "cw"
    sign = float(direction_sign(step.direction, positive))
    later = [
        own.name
        for own in later_chords(working, relation)
        if own in given and relation.name not in given[own][0].forms[0]
    ]
    if later or sign < 0:
        names = [
            {relation.name: {relation.name: sign}} | {own: system.forms[own] for own in later}
            for system in systems
        ]
        found = [replace(own, forms=list(map(substituted, own.forms, names))) for own in found]
    return step, found, fault


def is_general(relation: Relation, reading: Reading, system: EquationSystem) -> bool:
    """Whether it is a book's formula: no value is put in, and no term that is zero left out."""
    names = substituted(reading.forms[0], system.aliases).keys()
    if CONSTANT in names:
        return False
    if relation.role == "joint":
        return all(system.roles.get(name) in ("moment", "statics", "pinned") for name in names)
    if relation.role not in ("moment", "support") or reading.tolerance > EXACT:
        return False
    # The rotations of a member's two ends, or the moments at three supports.
    ends = [name for name in names if system.roles.get(name) not in ("load", "chord", "moment")]
    zeros = [name for name in names if name in system.true and not system.true[name].form]
    return bool(zeros) or len(ends) >= (2 if relation.role == "moment" else 3)
