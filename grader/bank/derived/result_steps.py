"""The derivation of a formula in results, of a limit, and of an answer in terms of redundants."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from grader.bank.derived.answer_keys import in_unit, units_beside
from grader.bank.derived.design_steps import FIGURES, displayed, named_results
from grader.bank.derived.function_keys import function_key
from grader.bank.derived.prompts import changed_givens, limit_words, noun_phrase
from grader.bank.derived.questions import Question
from grader.bank.draws.draw import Draw
from grader.errors import listed
from grader.expressions.printer import name_latex, symbol_latex, to_latex
from grader.expressions.tree import substitute
from grader.expressions.units import quantity_latex, unit_label
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.results import formula_of, value_of
from grader.mechanics.solver import not_engaged


def formula_steps(draw: Draw, question: Question) -> Iterator[str]:
    assert question.size is not None
    images, meanings = named_results(draw, question.results)
    yield f"It is {displayed(substitute(question.size, images))}, where {listed(meanings)}."
    if question.redundants or question.when or question.spec.limit:
        return
    solution = question.solution(draw.shape.solver, draw.solution.released)
    units, values = units_beside(draw.units, draw.printed), []
    for name, asked in question.results:
        with suppress(NoFormulaError, KeyError):
            if draw.form == "symbolic":
                value = to_latex(formula_of(solution, asked))
            else:
                unit = units["place" if asked.wants_place else asked.dimension]
                value = quantity_latex(
                    in_unit(value_of(solution, asked, draw.values), unit, FIGURES)
                )
            values.append(rf"$\displaystyle {to_latex(images[name])} = {value}$")
    if values:
        where = "In the released structure" if question.spec.released else "Here"
        yield f"{where}, {listed(values)}."


def switch_steps(draw: Draw, question: Question) -> Iterator[str]:
    """Of the gaps, cables and contacts whose state the part's own values change."""
    for state, what in ((question.lets_go, "not engaged"), (question.engages, "engaged")):
        if names := not_engaged(draw.shape.structure, state):
            verb = "are" if names[1:] else "is"
            yield f"In this case {listed(names)} {verb} {what}, so solve the structure again."


def changed_steps(draw: Draw, question: Question) -> Iterator[str]:
    """For another value of a parameter, or in a limit."""
    yield from switch_steps(draw, question)
    general = displayed(question.general.formula(draw.shape.solver, draw.solution.released))
    if question.lets_go or question.engages:
        yield f"That gives {general}, with {', '.join(changed_givens(question))}."
    elif question.when:
        yield f"In general this is {general}. Put {', '.join(changed_givens(question))} into it."
    else:
        yield f"In general this is {general}."
    for name, grows in question.spec.limit:
        yield (
            f"As {limit_words(name, grows)}, only the {'highest' if grows else 'lowest'} power of "
            f"${symbol_latex(name)}$ counts, above the line and below it."
        )


def redundant_steps(draw: Draw, question: Question) -> Iterator[str]:
    solver, released = draw.shape.solver, draw.solution.released
    loads, *terms = question.terms(solver, released)
    freed = listed(noun_phrase(solver.structure, own.asked) for own in question.redundants)
    yield f"Release {freed}. The loads alone then give {displayed(loads)}."
    for own, term in zip(question.redundants, terms, strict=True):
        name = symbol_latex(own.spec.id)
        yield f"Acting alone on that structure, ${name}$ gives {displayed(term)}."
    whole = to_latex(question.formula(solver, released))
    yield rf"Together, $\displaystyle {name_latex(question.spec.id)} = {whole}$."
    if draw.form == "numeric":
        key = replace(function_key(draw, question), positive=None)
        units = f"{key.system[0]} and {unit_label(key.system[1])}"
        yield f"With the numbers in {units}, ${name_latex(question.spec.id)} = {key.latex()}$."
