"""Follow-through to a part that changes a symbol in the student's own earlier formulas."""

from collections.abc import Mapping

from grader.course.variant import FollowRule, Variant
from grader.expressions.conditions import conditions_from
from grader.expressions.leading_terms import limit
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Formula, substitute, symbols_in


def changed_result(
    variant: Variant, rule: FollowRule, earlier: Mapping[str, Formula], answer: Formula
) -> Formula:
    """The formula that the `answer` must equal. Raises ArithmeticError if there is none."""
    expand = conditions_from(variant.define, ()).expand
    own = {name: expand(formula) for name, formula in earlier.items()}
    if rule.varied.isdisjoint(symbols_in(*own.values())):
        # The answer would be a copy of the earlier one, and take no work.
        raise ArithmeticError("nothing to change")
    result = substitute(expand(parse_formula(rule.formula)), own)
    if rule.solves:
        here, beyond = (substitute(result, {rule.solves: expand(answer) * n}) for n in (1, 2))
        return answer * (here / (here - beyond) + 1)
    result = substitute(result, {name: parse_formula(text) for name, text in rule.when})
    for name, grows in rule.limit:
        result = limit(result, name, grows=grows)
    return result
