"""Checks of a variant's key that use the frozen record alone."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from grader.answers.formula_key import FormulaKey
from grader.answers.function_key import FunctionKey
from grader.answers.number_key import NumberKey
from grader.answers.rules import Rules
from grader.bank.derived.variant_structure import structure_of
from grader.bank.draws.plausibility import implausibility
from grader.bank.files.problem import Limits
from grader.bank.files.result_formulas import with_stand_ins
from grader.course.packing import PackedVariants
from grader.course.policy import PartPolicy, Policy, ProblemPolicy
from grader.course.variant import FORMULA, FollowRule, Part, Variant
from grader.errors import InputError
from grader.expressions.conditions import Conditions, conditions_from
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import decimal_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import number, substitute
from grader.marking.changed_formulas import changed_result
from grader.marking.diagnosis import expression_key
from grader.marking.follow_through import first_unknown
from grader.marking.marks import Marker
from grader.marking.other_keys import OtherKeys
from grader.mechanics.item_formulas import map_formulas
from grader.mechanics.model import Structure
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef, parse_quantity_name
from grader.mechanics.results import value_of
from grader.mechanics.solution import Solution
from grader.mechanics.solver import Solver, solve
from grader.workflows.key import model_answer

_NUMBERS_AGREE = Fraction(1, 10**7)
# The root of a cubic enters a formula as a rounded coefficient.
_FORMULAS_AGREE = Fraction(1, 10**4)
_OPTIONS_AGREE = Fraction(1, 199)
_FAR = Fraction(10) ** 18
_CHANGED = re.compile(
    r"(?P<result>.+?)(?: as (?P<name>\w+) goes to (?P<end>\w+)| in terms of .+)?"
    r"(?: when (?P<when>.+))?"
)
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
    return [part.id for part in variant.parts if not _second_solve(variant, part)]


def _marking_faults(variant: Variant) -> Iterator[str]:
    marker, name = _marker_of(variant), variant.problem
    typeset = {
        part.id: part.key.latex()
        if isinstance(part.key, FormulaKey | FunctionKey)
        else part.key.reference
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


def point_for(part: Part, givens: dict[str, Fraction]) -> dict[str, Fraction]:
    # A choice has no interval; its polynomials can be compared anywhere.
    interval = part.key.interval if isinstance(part.key, FormulaKey | FunctionKey) else None
    low, high = (evaluate(parse_formula(end), givens) for end in interval or ("0", "1"))
    return givens | {"x": low + (high - low) * _ALONG_THE_SEGMENT}


def key_value(part: Part, givens: dict[str, Fraction]) -> Fraction:
    assert part.value_key
    return part.value_key.evaluate(point_for(part, givens))


def _disagreement(
    part: Part, givens: dict[str, Fraction], found: Fraction, least: Fraction | int = 0
) -> str:
    """`least` is the size of the terms of a key that may cancel."""
    key = key_value(part, givens)
    if isinstance(part.key, NumberKey):
        share, size = _NUMBERS_AGREE, part.key.size(key)
    else:
        share, size = _OPTIONS_AGREE if part.options else _FORMULAS_AGREE, abs(key)
    if abs(found - key) <= share * max(size, least):
        return ""
    return f"gives {decimal_text(found, 8)}, but the key is {decimal_text(key, 8)} (in N and m)."


def _follow_through_faults(variant: Variant, givens: dict[str, Fraction]) -> Iterator[str]:
    parts = {part.id: part for part in variant.parts}
    for part in variant.parts:
        for rule in () if part.key.is_drawn else part.follows:
            if rule.letter or any(parts[name].options for name in rule.sources):
                continue  # No right answer leads to it.
            try:
                found = _followed(variant, rule, part, givens)
            except ArithmeticError:
                if rule.varied:
                    continue  # It serves only some ways of writing the earlier answers.
                raise
            if fault := _disagreement(part, givens, found):
                yield f"part {part.id}: the follow-through rule {rule.formula} {fault}"


def _followed(
    variant: Variant, rule: FollowRule, part: Part, givens: dict[str, Fraction]
) -> Fraction:
    """From the keys of its sources."""
    parts = {own.id: own for own in variant.parts}
    if rule.varied:
        own = {name: expression_key(parts[name]).value() for name in rule.sources}
        key = parse_formula(part.value_key.reference if part.value_key else "0")
        return evaluate(changed_result(variant, rule, own, key), givens)
    if rule.unknowns:
        keys = {name: expression_key(parts[name]).value() for name in rule.sources}
        equations = [substitute(parse_formula(text), keys) for text in rule.formula.split(";")]
        return evaluate(first_unknown(equations, rule.unknowns), givens)
    earlier = {name: key_value(parts[name], givens) for name in rule.sources}
    found = evaluate(parse_formula(rule.formula), point_for(part, givens) | earlier)
    return rule.rounded(found)


def _solving_faults(variant: Variant, givens: dict[str, Fraction], limits: Limits) -> Iterator[str]:
    """The keys come from a solution in symbols. Here the numbers go in before solving."""
    solution = solved_in_numbers(variant, givens)
    if variant.values and (fault := implausibility(solution, limits, {})):
        yield f"the draw is not plausible: {fault}."
    for part in variant.parts:
        if not (check := _second_solve(variant, part)):
            continue
        point = point_for(part, givens)
        # With the redundants as they truly are, the released structure is the structure itself.
        point |= {name: result_of(solution, text, point) for name, text in part.in_terms_of}
        text = check["result"]
        found = result_of(without(solution, part.released), text, point)
        if changed := _changed_values(variant, check, point):
            other = without(solved_in_numbers(variant, changed), part.released)
            found, before = result_of(other, text, changed), found
            # What vanishes in the limit is left as a tiny share of what it was.
            found *= abs(found) > abs(before) / 10**9
        size = max(
            (abs(key_value(part, point | {n: 2 * point[n]})) for n, _ in part.in_terms_of),
            default=0,
        )
        if fault := _disagreement(part, point, found, size):
            yield f"part {part.id}: solving with the numbers put in first {fault}"


def _changed_values(
    variant: Variant, check: re.Match[str], point: Mapping[str, Fraction]
) -> dict[str, Fraction]:
    """Just short of a part's other values, at which points may coincide. Empty if it has none."""
    changed = {}
    for change in check["when"].split(", ") if check["when"] else ():
        name, text = change.split(" = ")
        new = evaluate(parse_formula(text), point)
        changed[name] = new + (point[name] - new) / _FAR
    if name := check["name"]:
        changed[name] = point[name] * (_FAR if check["end"] == "infinity" else 1 / _FAR)
    return changed and conditions_from(variant.define, ()).complete({**point, **changed})


def without(solution: Solution, keys: Sequence[str]) -> Solution:
    """The released structure, whose gaps, cables and contacts stay as they are."""
    if not keys:
        return solution
    return Solver(solution.structure, Conditions()).without(tuple(keys), solution.released)


def solved_in_numbers(variant: Variant, givens: Mapping[str, Fraction]) -> Solution:
    conditions = conditions_from(variant.define, ())
    numbers = {name: number(value) for name, value in givens.items()}
    return solve(
        map_formulas(
            structure_of(variant), lambda size: substitute(conditions.expand(size), numbers)
        )
    )


def result_of(solution: Solution, text: str, point: Mapping[str, Fraction]) -> Fraction:
    """Of a part's `quantity`, if that is a result or a formula in results."""
    if text.startswith(FORMULA):
        written, results = with_stand_ins(text.removeprefix(FORMULA), solution.structure)
        values = {name: value_of(solution, asked, point) for name, asked in results}
        return evaluate(parse_formula(written), {**point, **values})
    asked = parse_quantity_name(solution.structure, text.removeprefix("-"))
    return value_of(solution, asked, point) * (-1 if text.startswith("-") else 1)


def _second_solve(variant: Variant, part: Part) -> re.Match[str] | None:
    """The result that checks a part, and any values that the part changes."""
    found = _CHANGED.fullmatch(part.quantity)
    if not (found and variant.structure and part.value_key):
        return None
    bare = replace(part, quantity=found["result"], released=())
    asked = asked_by(structure_of(variant), bare)
    is_function = part.in_terms_of or (asked and asked.kind is QuantityKind.FUNCTION)
    if part.options and is_function and (variant.values or part.in_terms_of):
        return None  # An option is rounded, and has no units or variables of its own.
    if not (asked or bare.quantity.startswith(FORMULA)):
        return None
    return found


def asked_by(structure: Structure, part: Part) -> QuantityRef | None:
    """The result of the structure that the part asks for, if it is one."""
    if not (part.released or part.key.is_drawn or part.is_step) and not any(
        option.sketch for option in part.options
    ):
        with suppress(InputError):
            return parse_quantity_name(structure, part.quantity.removeprefix("-"))
    return None
