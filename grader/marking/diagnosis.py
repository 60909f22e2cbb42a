"""The diagnosis of a wrong answer: a mistake derived from the structure, or a general one."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, Protocol

from grader.answers.base import Key
from grader.answers.expression_key import AnyExpressionKey, ExpressionKey
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import ReadAnswer
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.answers.size_key import SizeKey
from grader.course.diagnoses import feedback, hedged
from grader.course.variant import Mistake, Part
from grader.expressions.records import record
from grader.expressions.units import Quantity, split_quantity
from grader.marking.brackets import is_right_with_brackets


@record
class Diagnosis:
    code: str
    subject: str = ""
    mistake: Mistake | None = None
    """If it comes from an altered structure."""
    others: tuple["Diagnosis", ...] = ()
    """Causes that fit the answer as well."""
    is_sure: bool = True
    """False if the answer has too few figures to rule out chance."""
    shows_working: bool = False
    """Whether it is a slip that only somebody who did the working could have made."""
    determinate: bool = False
    """Whether a determinate structure gives this value too."""
    carried_from: str = ""
    """The earlier part that showed the very same slip."""

    @classmethod
    def of(cls, mistake: Mistake) -> "Diagnosis":
        return cls(mistake.code, mistake.subject, mistake)

    @property
    def words(self) -> str:
        return self.worded(feedback)

    def worded(self, wording: Callable[[str, str], str]) -> str:
        texts = [wording(cause.code, cause.subject) for cause in (self, *self.others)]
        return hedged(texts, is_sure=self.is_sure)

    def without(self, codes: Collection[str]) -> "Diagnosis":
        """Less these causes, unless it has no other."""
        kept = [cause for cause in (self, *self.others) if cause.code not in codes]
        if not kept:
            return self
        return replace(self, code=kept[0].code, subject=kept[0].subject, others=tuple(kept[1:]))

    def beside(self, other: "Diagnosis | None") -> "Diagnosis":
        if other is None:
            return self
        rivals = (*self.others, replace(other, others=()), *other.others)
        return replace(self, others=rivals[:2])


class Finder(Protocol):
    def cause(self, part: Part, answer: ReadAnswer[Any]) -> Diagnosis | None:
        """A mistake in the structure, or a slip in the working."""

    def window(self, part: Part, answer: ReadAnswer[Any]) -> float | None: ...

    def is_answered(self, part: Part) -> bool: ...

    def follows_a_far_miss(self, part: Part) -> bool: ...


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
    typed: str,
    answer: ReadAnswer[Any],
    part: Part,
    others: Sequence[Part],
    rules: Rules,
    finder: Finder | None = None,
) -> Diagnosis | None:
    """`others` are the problem's other parts that were not answered correctly.

    Without a finder, as for a release of the first version, a value fits within the tolerance.
    """
    key, close, found = expression_key(part), rules, None
    # Slips are told apart by one value, and within a tolerance that a rounded size does not have.
    if part.has_variables or isinstance(key, SizeKey):
        finder = None
    if finder is None:
        if mistake := _known_mistake(answer, part, rules):
            return Diagnosis.of(mistake)
    else:
        found = finder.cause(part, answer)
        if found and found.mistake:
            return found
        if window := finder.window(part, answer):
            close = Rules(min(rules.tolerance, Fraction(window)))
    if key.matches(answer, -key.value(), rules):
        return Diagnosis("sign").beside(found if found and found.is_sure else None)
    if owners := [other for other in others if is_answer_to(answer, other.key, key, close)]:
        swapped = Diagnosis("parts-swapped")
        if found and finder and not any(map(finder.is_answered, owners)):
            return found.beside(swapped)
        return swapped.beside(found)
    if is_right_with_brackets(typed, key, rules):
        return Diagnosis("missing-bracket")
    if fault := key.dimension_fault(answer.readings[0]):
        return Diagnosis("wrong-dimension", fault)
    if key.is_unit_slip(answer, rules) and not (finder and _is_like_a_guess(answer, key, close)):
        units = Diagnosis("unit-factor")
        return found.beside(units) if found and found.code != "unconverted" else units
    if not found and isinstance(key, FormulaKey) and key.is_near_fraction(answer, rules):
        return Diagnosis("inexact-fraction")
    if found or not key.is_rounded_early(answer, rules):
        return found
    return None if finder and finder.follows_a_far_miss(part) else Diagnosis("early-rounding")


def _is_like_a_guess(answer: ReadAnswer[Any], key: AnyExpressionKey, close: Rules) -> bool:
    """Near the key, only the right number under another unit is told from chance."""
    reading = answer.readings[0]
    if not 1 / 4 < reading.value.value / key.value().value < 4:
        return False
    number = Fraction(split_quantity(key.reference)[0])
    unit = reading.suffix.size.value if reading.suffix else 1
    return not key.matches(answer, Quantity(number * unit, reading.value.dimension), close)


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
