"""The base of numbers and formulas: text that is read to values, which are then compared."""

import re
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from fractions import Fraction
from typing import Any, ClassVar, Generic, TypeVar

import msgspec

from grader.answers.base import CORRECT, INCORRECT, INVALID, TWO_VALUES, Judgement, Key
from grader.answers.landmarks import Landmarks, Origin
from grader.answers.part_senses import PartSenses
from grader.answers.reader import R, ReadAnswer, read_answer
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.errors import AnswerError
from grader.expressions.dimensions import Dimension
from grader.expressions.reading.directions import ReadingContext
from grader.expressions.reading.labels import Label
from grader.expressions.reading.phrases import plain_count, without_bound, without_upper_bound
from grader.expressions.reading.remarks import Remarks
from grader.expressions.records import record
from grader.expressions.senses import SENSES

V = TypeVar("V")
"""A value: a quantity, or a formula's tree."""

_COMMAS = frozenset(",，﹐、")
_NEAR_MISS = Fraction(3, 100)
_BASE_UNITS = ("N", "m", "K", "s")


@record
class ExpressionKey(Key, Generic[R, V]):
    reference: str
    unit: str | None = field(default=None, kw_only=True)
    """The unit shown beside the box, which the student may then leave out."""
    positive: str | None = field(default=None, kw_only=True)
    diagonal: str | None = field(default=None, kw_only=True)
    """Of a force along a sloping line, the way that it points when positive, such as up-left."""
    scale: str | None = field(default=None, kw_only=True)
    """The size of like quantities in this problem, which stands in for that of a zero."""
    landmarks: Landmarks | None = field(default=None, kw_only=True)
    """Of a place, the points from which it may be measured."""
    faces: tuple[str, ...] = field(default=(), kw_only=True)
    """Of a bending stress or a frame's moment, the names of the face that is stretched."""
    on_both_faces: bool = field(default=False, kw_only=True)
    """Whether it is the size of a bending stress, which is a tension and a compression."""
    senses: PartSenses | None = field(default=None, kw_only=True)
    is_least: bool = field(default=False, kw_only=True)
    """Whether it is the least size that will do, which people write as a bound."""
    is_greatest: bool = field(default=False, kw_only=True)
    """Likewise, of an allowable load or span."""
    is_count: bool = field(default=False, kw_only=True)
    """Whether it is the degree of indeterminacy, whose degrees are no angle."""

    has_units: ClassVar[bool]
    """Whether letters in an answer are units, and not symbols."""

    @property
    @abstractmethod
    def context(self) -> ReadingContext: ...

    @abstractmethod
    def readings(
        self, text: str, label: Label, rules: Rules, later: R | None
    ) -> tuple[Sequence[R], bool]:
        """Of one step, and whether they are all. `later` is the step that follows it."""

    @abstractmethod
    def fitting(self, readings: Sequence[R]) -> list[R]:
        """Those that have the part's dimension."""

    def measured_from(self, origin: Origin, reading: R) -> R:
        """A distance from another point, as one from the question's."""
        raise AnswerError("origin", f"This answer is no distance. Leave out '{origin.words}'.")

    def geometry_note(self) -> dict[str, object]:
        landmarks = self.landmarks and msgspec.to_builtins(self.landmarks)
        # A magnitude's own face would give a hint.
        faces = ("top",) if self.faces and self.on_both_faces else self.faces
        note = {"landmarks": landmarks, "faces": faces, "on_both_faces": self.on_both_faces}
        note["senses"] = self.senses and self.senses.note()
        note |= {"is_greatest": self.is_greatest, "is_count": self.is_count}
        return {name: value for name, value in note.items() if value}

    def without_phrases(self, text: str) -> str:
        """Less the words that people put round an answer of this kind."""
        if self.is_count:
            return plain_count(text)
        if self.is_greatest:
            return without_upper_bound(text)
        return without_bound(text) if self.is_least else text

    @property
    def redundant_names(self) -> Sequence[str]:
        """Those in terms of which the answer is asked for."""
        return ()

    def has_redundant(self, text: str, *among: str) -> bool:
        plain = re.sub("[_{}]", "", text).lower()
        names = among or self.redundant_names
        is_named = any(name.replace("_", "").lower() in plain for name in names)
        return is_named or any(name in self.usual_in(text).values() for name in names)

    def usual_in(self, text: str) -> Mapping[str, str]:
        """The names in the text that the problem does not declare, each with its formula."""
        return {}

    def with_stated_units(self, text: str) -> tuple["ExpressionKey[R, V]", str]:
        """The key that reads in any units which the text says it is in, and the rest of it."""
        return self, text

    def is_rounded_to(self, earlier: R, result: R) -> bool:
        """Whether working may give the one value and the answer be the other."""
        return False

    def check_remarks(self, remarks: Remarks, rules: Rules) -> None:
        """Raise AnswerError if they contradict the question."""

    @abstractmethod
    def value(self, text: str | None = None) -> V:
        """Of the reference, or of another text of its kind, such as a mistake's."""

    @abstractmethod
    def evaluate(self, givens: Mapping[str, Fraction]) -> Fraction:
        """The key in newtons and metres, for these values of any symbols."""

    @abstractmethod
    def matching(
        self, answer: ReadAnswer[R], reference: V | str, rules: Rules, *, exact: bool = False
    ) -> R | None:
        """A reading that equals the reference under this key's conditions, if any does.

        `exact` allows no tolerance. Without it, a formula that is too large to be multiplied out
        raises AnswerError.
        """

    @abstractmethod
    def dimension_fault(self, reading: R) -> str:
        """The fault in the reading's dimension, in words; empty if it has none."""

    def can_compare(self, reference: str) -> bool:
        """Whether an answer to this part could equal another key's reference of this kind."""
        return True

    def is_unit_slip(self, answer: ReadAnswer[R], rules: Rules) -> bool:
        return False

    @abstractmethod
    def is_rounded_early(self, answer: ReadAnswer[R], rules: Rules) -> bool:
        """Whether a wrong answer is the key with too few figures."""

    def is_given_away_by(self, other: Key) -> bool:
        texts = (other.reference, f"-({other.reference})")
        return any(self.judge(text).verdict == CORRECT for text in texts)

    def matches(self, answer: ReadAnswer[R], reference: V | str, rules: Rules) -> bool:
        """An answer too large to compare with a reference is not that reference."""
        try:
            return self.matching(answer, reference, rules) is not None
        except AnswerError:
            return False

    def is_near_miss(self, answer: ReadAnswer[R], rules: Rules) -> bool:
        widened = min(3 * rules.tolerance, rules.tolerance + _NEAR_MISS)
        return self.matches(answer, self.reference, Rules(max(_NEAR_MISS, widened)))

    @property
    def axis(self) -> str | None:
        """One of the part's two senses, for previews: a magnitude's own would give a hint."""
        return next((sense for sense in SENSES if self.positive in (sense, SENSES[sense])), None)

    def judge(self, typed: str, rules: Rules = DEFAULT_RULES) -> Judgement:
        judgement = self._judge(typed, rules)
        if judgement.verdict == CORRECT or _COMMAS.isdisjoint(typed):
            return judgement
        other = self._judge(typed, replace(rules, decimal_comma=not rules.decimal_comma))
        return judgement.with_doubtful_comma(rules) if other.verdict == CORRECT else judgement

    def _judge(self, typed: str, rules: Rules) -> Judgement:
        try:
            answer = read_answer(self, typed, rules)
            match = self.matching(answer, self.reference, rules)
        except AnswerError as error:
            return Judgement(INVALID, error.code, message=error.message)
        if not match and not answer.complete:
            message = (
                f"Too many slashes can be read in several ways. {answer.request_for_brackets()}"
            )
            return Judgement(INVALID, "too-large", answer.text(), message)
        reading = match or answer.readings[0]
        code, message, figures_ok = self.form_fault(reading, rules)
        review = bool(match) and answer.has_two_values
        if review and not code:
            code, message = TWO_VALUES, answer.request_for_brackets()
        verdict = CORRECT if match else INCORRECT
        return Judgement(verdict, code, answer.text(reading), message, review, figures_ok, answer)

    def form_fault(self, reading: R, rules: Rules) -> tuple[str, str, bool]:
        """A code and a message, and whether the figures are as the rules ask."""
        return "", "", True

    def refusal(self, typed: str, rules: Rules) -> str:
        try:
            return read_answer(self, typed, rules).request_for_brackets()
        except AnswerError as error:
            return error.message

    def preview(self, typed: str, rules: Rules) -> str:
        return read_answer(replace(self, positive=self.axis), typed, rules).latex()


AnyExpressionKey = ExpressionKey[Any, Any]


def base_unit(dimension: Dimension) -> str:
    """For notes. The key's own unit would hint at the answer's size."""
    powers = zip(_BASE_UNITS, dimension.exponents, strict=True)
    return "*".join(name if power == 1 else f"{name}^{power}" for name, power in powers if power)


def noted_sense(note: Mapping[str, Any]) -> str | None:
    sense = note.get("positive")
    return None if sense is None else SENSES[SENSES[sense]]  # Raises KeyError for any other word.
