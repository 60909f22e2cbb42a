"""The verdict on one answer."""

from dataclasses import dataclass

from grader.course.rules import Rules
from grader.course.variant import Key
from grader.errors import InputError
from grader.expressions.conditions import conditions_from, sample_points
from grader.expressions.evaluation import evaluate
from grader.expressions.formula import parse_formula
from grader.expressions.printing import to_text
from grader.expressions.units import parse_quantity

DEFAULT_RULES = Rules()


@dataclass(frozen=True, slots=True)
class Judgement:
    verdict: str
    code: str = ""
    read_as: str = ""
    message: str = ""
    review: bool = False


def judge(key: Key, answer: str, rules: Rules = DEFAULT_RULES) -> Judgement:
    if not answer.strip():
        return Judgement("invalid", "blank", message="No answer was given.")
    try:
        if key.symbols is None:
            given, wanted = parse_quantity(answer), parse_quantity(key.reference)
            near = abs(given.value - wanted.value) <= rules.tolerance * abs(wanted.value)
            right = near and given.dimension == wanted.dimension
            return Judgement("correct" if right else "incorrect", read_as=answer)
        formula, reference = parse_formula(answer), parse_formula(key.reference)
        conditions = conditions_from(dict(key.define), key.assume, key.signed)
        points = sample_points(key.symbols, conditions, 4)
        right = all(evaluate(formula, at) == evaluate(reference, at) for at in points)
        return Judgement("correct" if right else "incorrect", read_as=to_text(formula))
    except (InputError, ArithmeticError, KeyError) as error:
        return Judgement("invalid", "syntax", message=str(error))
