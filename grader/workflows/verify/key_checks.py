"""Checks of a variant's key that use the frozen record alone."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.rules import Rules
from grader.bank.derived.variant_structure import structure_of
from grader.bank.draws.plausibility import implausibility
from grader.bank.files.problem import Limits
from grader.course.packing import PackedVariants
from grader.course.policy import PartPolicy, Policy, ProblemPolicy
from grader.course.variant import Part, Variant
from grader.errors import InputError
from grader.expressions.conditions import conditions_from
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import decimal_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import number, substitute
from grader.marking.marks import Marker
from grader.marking.other_keys import OtherKeys
from grader.mechanics.model import Structure, map_formulas
from grader.mechanics.quantity_ref import QuantityRef, parse_quantity_name
from grader.mechanics.results import value_of
from grader.mechanics.solver import solve
from grader.workflows.key import model_answer

_NUMBERS_AGREE = Fraction(1, 10**7)
# The root of a cubic enters a formula as a rounded coefficient.
_FORMULAS_AGREE = Fraction(1, 10**4)
_OPTIONS_AGREE = Fraction(1, 199)
_ALONG_THE_SEGMENT = Fraction(3, 7)


def key_faults(variant: Variant, limits: Limits) -> Iterator[str]:
    for part in variant.parts:
        part.key.check()
    yield from _marking_faults(variant)
    givens = variant.givens()
    yield from _follow_through_faults(variant, givens)
    if variant.structure is not None:
        yield from _solving_faults(variant, givens, limits)


def model_answers(variant: Variant, figures: int | None = None) -> dict[str, str]:
    rules = Rules(significant_figures=figures)
    return {part.id: model_answer(part.key, rules) for part in variant.parts}


def _marker_of(variant: Variant) -> Marker:
    """With the default policy, for a class of one, under the problem's id."""
    name = variant.problem
    keys = OtherKeys(PackedVariants.of([("", {name: variant})]).references)
    return Marker(Policy({name: ProblemPolicy(Fraction(1), PartPolicy())}), keys)


def parts_not_resolved(variant: Variant) -> list[str]:
    structure = variant.structure and structure_of(variant)
    return [part.id for part in variant.parts if not (structure and asked_by(structure, part))]


def _marking_faults(variant: Variant) -> Iterator[str]:
    marker, name = _marker_of(variant), variant.problem
    typeset = {
        part.id: part.key.latex() if isinstance(part.key, FormulaKey) else part.key.reference
        for part in variant.parts
    }
    for answers in (model_answers(variant), model_answers(variant, 3), typeset):
        for mark in marker.problem(name, variant, answers):
            if mark.score < mark.out_of:
                why = f"{mark.verdict}. {mark.message}".strip()
                yield f"part {mark.part}: its own key, '{mark.answer}', is marked {why}"
    for index, part in enumerate(variant.parts):
        for mistake in part.mistakes:
            mark = marker.problem(name, variant, {part.id: mistake.reference})[index]
            if mark.score == mark.out_of:
                yield f"part {part.id}: '{mark.answer}' is {mistake.code}, but earns full marks."


def _point(part: Part, givens: dict[str, Fraction]) -> dict[str, Fraction]:
    # A choice has no interval; its polynomials can be compared anywhere.
    interval = part.key.interval if isinstance(part.key, FormulaKey) else None
    low, high = (evaluate(parse_formula(end), givens) for end in interval or ("0", "1"))
    return givens | {"x": low + (high - low) * _ALONG_THE_SEGMENT}


def key_value(part: Part, givens: dict[str, Fraction]) -> Fraction:
    assert part.value_key
    return part.value_key.evaluate(_point(part, givens))


def _disagreement(part: Part, givens: dict[str, Fraction], found: Fraction) -> str:
    key = key_value(part, givens)
    if isinstance(part.key, NumberKey):
        share, size = _NUMBERS_AGREE, part.key.size(key)
    else:
        share, size = _OPTIONS_AGREE if part.options else _FORMULAS_AGREE, abs(key)
    if abs(found - key) <= share * size:
        return ""
    return f"gives {decimal_text(found, 8)}, but the key is {decimal_text(key, 8)} (in N and m)."


def _follow_through_faults(variant: Variant, givens: dict[str, Fraction]) -> Iterator[str]:
    parts = {part.id: part for part in variant.parts}
    for part in variant.parts:
        for rule in () if part.key.is_drawn else part.follows:
            earlier = {name: key_value(parts[name], givens) for name in rule.sources}
            found = evaluate(parse_formula(rule.formula), _point(part, givens) | earlier)
            if fault := _disagreement(part, givens, found):
                yield f"part {part.id}: the follow-through rule {rule.formula} {fault}"


def _solving_faults(variant: Variant, givens: dict[str, Fraction], limits: Limits) -> Iterator[str]:
    """The keys come from a solution in symbols. Here the numbers go in before solving."""
    conditions = conditions_from(variant.define, ())
    numbers = {name: number(value) for name, value in givens.items()}
    structure = map_formulas(
        structure_of(variant), lambda size: substitute(conditions.expand(size), numbers)
    )
    solution = solve(structure)
    if variant.values and (fault := implausibility(solution, limits, {})):
        yield f"the draw is not plausible: {fault}."
    for part in variant.parts:
        if asked := asked_by(structure, part):
            sign = -1 if part.quantity.startswith("-") else 1
            found = sign * value_of(solution, asked, _point(part, givens))
            if fault := _disagreement(part, givens, found):
                yield f"part {part.id}: solving with the numbers put in first {fault}"


def asked_by(structure: Structure, part: Part) -> QuantityRef | None:
    """The result of the structure that the part asks for, if it is one."""
    if not (part.released or part.key.is_drawn or part.is_step) and not any(
        option.sketch for option in part.options
    ):
        with suppress(InputError):
            return parse_quantity_name(structure, part.quantity.removeprefix("-"))
    return None
