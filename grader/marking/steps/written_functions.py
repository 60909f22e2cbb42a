"""A student's formula as a function of x, whose values are forms in the forces."""

from collections.abc import Iterator
from functools import partial

from grader.answers.step_reading import Vocabulary
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.expressions.kinks import kinks_in
from grader.expressions.linear_forms import CONSTANT, LinearForm, NotLinearError
from grader.marking.steps.integrated_beam import Beam, FormOfX
from grader.marking.steps.moments import WithKinks
from grader.marking.steps.working import NOT_LINEAR
from grader.marking.steps.written_values import (
    UnitSystem,
    WrittenFormula,
    shortened,
)


def plain_value(value: float, x: float) -> LinearForm:
    return {CONSTANT: value}


def written_function(
    formula: WrittenFormula, vocabulary: Vocabulary, system: UnitSystem, beam: Beam
) -> FormOfX:
    kinks = (WrittenFormula(own, vocabulary, dim.LENGTH) for own in kinks_in(formula.formula))
    arguments = [partial(_form_at, kink, system, beam) for kink in kinks]
    return WithKinks(partial(_form_at, formula, system, beam), arguments)


def shorter_functions(
    formula: WrittenFormula, vocabulary: Vocabulary, system: UnitSystem, beam: Beam
) -> Iterator[FormOfX]:
    for own in shortened(formula, vocabulary, system):
        yield partial(_form_at, own, system, beam)


def _form_at(formula: WrittenFormula, system: UnitSystem, beam: Beam, x: float) -> LinearForm:
    try:
        form = formula.form(system, {**beam.structure.values, "x": x}, formula.forces)
    except NotLinearError:
        raise NOT_LINEAR from None
    if form is None:
        raise AnswerError("undefined", "The formula has no value. Check its denominators.")
    return form
