"""The worked solution of one variant."""

from grader.bank.derived.variant_shape import target_of
from grader.bank.derived.variant_structure import assumption_of
from grader.course.variant import FORMULA, Part, Variant
from grader.errors import listed
from grader.expressions.evaluation import Values
from grader.expressions.printer import symbol_latex
from grader.expressions.units import is_quantity, split_quantity
from grader.mechanics.methods.end_moments.method import EndMomentMethod
from grader.mechanics.methods.released import Share
from grader.mechanics.methods.superposition import Superposition
from grader.publishing.blocks import Block
from grader.publishing.drawings import picture_of
from grader.publishing.worked.answer_steps import (
    is_number,
    reference_latex,
    reference_of,
    write_answer,
    write_given_steps,
    write_ground,
)
from grader.publishing.worked.display_units import DisplayUnits, rounded
from grader.publishing.worked.end_moment_steps import write_end_moments
from grader.publishing.worked.integration_steps import write_integration
from grader.publishing.worked.shared_working import SharedWorking, shared_working
from grader.publishing.worked.statics_steps import (
    clearance_steps,
    write_clearances,
)
from grader.publishing.worked.substitution import Substitution
from grader.publishing.worked.superposition_steps import (
    write_loads,
    write_other_displacements,
    write_superposition,
)
from grader.publishing.worked.writer import SolutionWriter


def worked_solution(variant: Variant) -> tuple[Block, ...]:
    if variant.structure is None:
        page = SolutionWriter()
        page.heading("Solution")
        for part in variant.results:
            write_given_steps(page, part)
            if picture := picture_of(part, variant, "", True):
                page.draw(picture.figures, picture.caption)
        return tuple(page.blocks)
    shape, values = shared_working(variant)
    page = page_for(variant, shape, values)
    page.say(assumption_of(variant))
    _write_method(page, shape)
    _write_parts(page, variant, shape, values)
    return tuple(page.blocks)


def page_for(variant: Variant, shape: SharedWorking, values: Values) -> SolutionWriter:
    return SolutionWriter(_numbers(variant, shape, values) if variant.values else None, values)


def _numbers(variant: Variant, shape: SharedWorking, values: Values) -> Substitution:
    design = {name: rounded(text) for name, text in variant.design.items() if is_quantity(text)}
    asked = {
        part.id: split_quantity(reference_of(part))[1]
        for part in variant.results
        if is_number(part)
    }
    units = DisplayUnits(variant.units, variant.values, asked)
    conditions = shape.working.context.field.conditions
    return Substitution({**variant.values, **design}, values, conditions, units)


def _write_method(page: SolutionWriter, shape: SharedWorking) -> None:
    method = shape.working.method
    if isinstance(method, Superposition):
        write_superposition(page, method, shape.writer(method.equilibrium.released))
    elif isinstance(method, EndMomentMethod):
        write_end_moments(page, method, shape.sketches)
    else:
        write_integration(page, method, shape.sketches)


def _write_parts(
    page: SolutionWriter, variant: Variant, shape: SharedWorking, values: Values
) -> None:
    questions = {part.id: target_of(part) for part in variant.results}
    answers = {
        name: shape.answers.to(question, values) for name, question in questions.items() if question
    }
    keys = (key for part in variant.results for key in part.rests_on)
    grounds = {key: shape.answers.to_result(key, values) for key in keys}
    method, derivations = shape.working.method, (*grounds.values(), *answers.values())
    steps = [step for found in derivations if not found.released for step in found.all_steps]
    steps += clearance_steps(shape.working)
    shares = list({step.symbol: step for step in steps if isinstance(step, Share)}.values())
    shares = [share for share in shares if share.case.number]
    if isinstance(method, Superposition) and not method.redundants and shares:
        write_loads(page, shape.writer(method.equilibrium.released), shares)
    elif isinstance(method, EndMomentMethod) and shares:
        write_other_displacements(page, shape.writer(method.equilibrium.released), shares)
    write_clearances(page, shape)
    designing = [part for part in variant.results if variant.design and _finds_a_size(part)]
    if designing:
        page.heading("Design")
    for part in designing:
        page.say(part.prompt)
        for key in part.rests_on:
            write_ground(page, key, grounds[key], shape)
        write_given_steps(page, part, prompted=True)
    if others := [part for part in variant.results if part not in designing]:
        page.heading("Answers")
        sizes = (f"${symbol_latex(n)} = {reference_latex(v)}$" for n, v in variant.design.items())
        page.say(f"From here on, {listed(sizes)}." * bool(variant.design))
    for part in others:
        if answer := answers.get(part.id):
            write_answer(page, part, answer, shape, by_design=bool(variant.design))
        else:
            page.say(part.prompt)
            for key in part.rests_on:
                write_ground(page, key, grounds[key], shape, in_symbols=False)
            write_given_steps(page, part, prompted=True)
        picture = picture_of(part, variant, "", True)
        # The last section has the shear and the moment of each level beam.
        if picture and (len(picture.figures) == 1 or part.quantity.endswith("N.draw")):
            page.draw(picture.figures, picture.caption)


def _finds_a_size(part: Part) -> bool:
    if any(option.text for option in part.options):
        return bool(part.rests_on)
    is_result = part.quantity.startswith(FORMULA) or part.in_terms_of
    return bool(part.steps) and not (is_result or any(option.sketch for option in part.options))
