"""The names in a compatibility equation to which the student's earlier steps give a meaning."""

from collections.abc import Mapping
from dataclasses import replace

from grader.answers.step_key import DISPLACEMENT
from grader.answers.step_reading import WrittenStep
from grader.answers.step_templates import no_value_for, redundants_named, step_named
from grader.expressions.tree import Formula, Symbol, substitute, symbols_in
from grader.marking.steps.displacements import Displacement
from grader.marking.steps.working import Working
from grader.marking.steps.written_values import with_redundants


def in_own_names(
    working: Working,
    name: str,
    written: WrittenStep,
    displacements: Mapping[str, Displacement],
    senses: Mapping[str, int],
) -> tuple[list[Formula], dict[str, Displacement]]:
    """The readings in the sheet's forces, and each displacement that they name.

    Those are in the student's senses of the redundants. Raises AnswerError.
    """
    vocabulary, choice = working.keys[name].vocabulary, working.choice
    keys = {force: working.structures[0].named[force].key for force in choice}
    forces = {
        own: Symbol(force) if senses.get(force, 1) > 0 else -Symbol(force)
        for own, force in redundants_named(written.coefficients, keys).items()
    }
    formulas = [with_redundants(formula, vocabulary, choice) for formula in written.formulas]
    formulas = [substitute(formula, forces) for formula in formulas] if forces else formulas
    steps = {}
    for own in sorted(symbols_in(*formulas) & {*vocabulary.earlier, *written.coefficients}):
        step = step_named(own, written.coefficients, [*keys.values()], working.steps(DISPLACEMENT))
        if step not in displacements or not displacements[step].values:
            raise no_value_for(own, step)
        steps[own] = step
    found, signs = {}, [senses.get(force, 1) for force in choice]
    for own, step in steps.items():
        i, j = working.keys[step].indices
        # Δ_B0 + Δ_BT is the whole of one step, which does not tell their shares.
        factor = signs[i - 1] * (signs[j - 1] if j else 1 / [*steps.values()].count(step))
        values = [factor * value for value in displacements[step].values]
        found[own] = replace(displacements[step], values=values)
    return formulas, found
