"""A student's equation as linear forms, in each way that it can be read."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from grader.answers.rules import Rules
from grader.answers.step_key import StepKey
from grader.answers.step_reading import WrittenStep
from grader.errors import AnswerError
from grader.expressions.linear_forms import LinearForm, NotLinearError
from grader.marking.steps.solved_structure import SolvedStructure
from grader.marking.steps.working import NO_VALUE, NOT_LINEAR
from grader.marking.steps.written_values import UnitSystem, readings, written_formula


@dataclass(frozen=True)
class Reading:
    forms: Sequence[LinearForm]
    """At each solved structure."""
    tolerance: float
    units: UnitSystem
    """Those in which its plain numbers were taken."""
    index: int = 0
    """Among the step's formulas."""


def equation_readings(
    step: WrittenStep, key: StepKey, rules: Rules, structures: Sequence[SolvedStructure]
) -> tuple[list[Reading], str]:
    """And the fault in its dimensions, if it has one. Raises AnswerError."""
    formulas = [written_formula(formula, key.vocabulary, None) for formula in step.formulas]
    found, error = list[Reading](), NOT_LINEAR
    for formula, system in readings(formulas):
        with suppress(NotLinearError):
            forms = [formula.form(system, s.values, formula.forces) for s in structures]
            error = NO_VALUE
            if None not in forms:
                own, tolerance = [form or {} for form in forms], formula.tolerance(rules)
                found.append(Reading(own, tolerance, system, formulas.index(formula)))
    if not found:
        raise AnswerError(error.code, error.message)
    return found, formulas[0].fault
