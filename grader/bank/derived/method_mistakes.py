"""The mistakes that are typical of slope-deflection and of the three-moment equation."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.bank.derived.answer_keys import in_unit
from grader.bank.derived.variant_shape import VariantShape, shape_and_values
from grader.course.variant import Mistake, Part, Variant
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Formula
from grader.expressions.units import split_quantity
from grader.mechanics.methods.end_moments.method import EndMomentMethod
from grader.mechanics.methods.end_moments.slips import result_with, slips_of, values_with
from grader.mechanics.methods.worked_structure import BY_END_MOMENTS

_FIGURES = 6
_SAME = 1e-4
_Found = Sequence[tuple[Mistake, Formula]]


def with_method_mistakes(variant: Variant, tolerance: float = 0.01) -> Variant:
    """Raises InputError if its method is one of these two, and does not serve the structure."""
    if variant.method not in BY_END_MOMENTS or variant.structure is None:
        return variant
    shape, values = shape_and_values(variant)
    found = _mistakes(shape)
    parts = (
        _with_mistakes(part, found.get(part.id, ()), values, tolerance) for part in variant.parts
    )
    return variant if variant.design else replace(variant, parts=tuple(parts))


@lru_cache(maxsize=1024)
def _mistakes(shape: VariantShape) -> dict[str, list[tuple[Mistake, Formula]]]:
    method, found = shape.worked().method, defaultdict(list)
    if not isinstance(method, EndMomentMethod):
        return {}
    context = method.context
    for slip in slips_of(method):
        values = values_with(method, slip)
        for target in (target for target in shape.targets if not target.released):
            if values and (own := result_with(method, values, context.quantity(target.key))):
                write = context.field.formula if shape.numeric else context.present
                mistake = Mistake(slip.code, "", slip.subject)
                found[target.id].append((mistake, write(own * target.sign)))
    return dict(found)


def _with_mistakes(part: Part, found: _Found, values: Values, tolerance: float) -> Part:
    """Those whose values are new, and that the tolerance can tell from the key."""
    key, mistakes = part.key, list(part.mistakes)
    if not found or part.has_variables or not isinstance(key, NumberKey | FormulaKey):
        return part

    def value_of(reference: str) -> Fraction:
        if isinstance(key, NumberKey):
            return key.value(reference).value
        return evaluate(parse_formula(reference), values)

    known = [value_of(own) for own in (key.reference, *(m.reference for m in mistakes))]
    for mistake, formula in found:
        value = evaluate(formula, values)
        is_near = isinstance(key, NumberKey) and abs(value - known[0]) <= 1.01 * tolerance * abs(
            known[0]
        )
        if not is_near and all(abs(value - other) > _SAME * abs(value) for other in known):
            known.append(value)
            reference = to_text(formula)
            if isinstance(key, NumberKey):
                reference = in_unit(value, split_quantity(key.reference)[1], _FIGURES)
            mistakes.append(replace(mistake, reference=reference))
    return replace(part, mistakes=tuple(mistakes))
