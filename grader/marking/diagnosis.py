"""The diagnosis of a wrong answer: a mistake derived from the structure, or a general one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from grader.answers.base import Key
from grader.answers.expression_key import AnyExpressionKey, ExpressionKey
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import ReadAnswer
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.course.variant import Mistake, Part
from grader.marking.brackets import is_right_with_brackets


@dataclass(frozen=True, slots=True)
class Diagnosis:
    code: str
    subject: str = ""
    mistake: Mistake | None = None
    """If it comes from an altered structure."""

    @classmethod
    def of(cls, mistake: Mistake) -> "Diagnosis":
        return cls(mistake.code, mistake.subject, mistake)


def exact_mistake(answer: ReadAnswer[Any], part: Part) -> Mistake | None:
    """A formula that is exactly a known mistake is wrong, however close to the key it lies."""
    key = part.key
    if not isinstance(key, FormulaKey) or not part.mistakes:
        return None
    is_exactly = partial(key.matching, answer, rules=DEFAULT_RULES, exact=True)
    if is_exactly(key.reference):
        return None
    return next((mistake for mistake in part.mistakes if is_exactly(mistake.reference)), None)


def diagnose(
    typed: str, answer: ReadAnswer[Any], part: Part, others: Sequence[Part], rules: Rules
) -> Diagnosis | None:
    """`others` are the problem's other parts that were not answered correctly."""
    key = expression_key(part)
    if mistake := _known_mistake(answer, part, rules):
        return Diagnosis.of(mistake)
    if key.matches(answer, -key.value(), rules):
        return Diagnosis("sign")
    if any(is_answer_to(answer, other.key, key, rules) for other in others):
        return Diagnosis("parts-swapped")
    if is_right_with_brackets(typed, key, rules):
        return Diagnosis("missing-bracket")
    if fault := key.dimension_fault(answer.readings[0]):
        return Diagnosis("wrong-dimension", fault)
    if key.is_unit_slip(answer, rules):
        return Diagnosis("unit-factor")
    return Diagnosis("early-rounding") if key.is_rounded_early(answer, rules) else None


def expression_key(part: Part) -> AnyExpressionKey:
    """Of a part whose judgement has an `answer`."""
    assert isinstance(part.key, ExpressionKey)
    return part.key


def _known_mistake(answer: ReadAnswer[Any], part: Part, rules: Rules) -> Mistake | None:
    key = expression_key(part)
    found = [m for m in part.mistakes if key.matches(answer, m.reference, rules)]
    if len(found) > 1 and isinstance(key, NumberKey):
        value = answer.readings[0].value.value
        return min(found, key=lambda mistake: abs(key.value(mistake.reference).value - value))
    return found[0] if found else None


def is_answer_to(answer: ReadAnswer[Any], other: Key, key: AnyExpressionKey, rules: Rules) -> bool:
    is_comparable = other.kind == key.kind and key.can_compare(other.reference)
    return is_comparable and key.matches(answer, other.reference, rules)
