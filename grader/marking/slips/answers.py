"""One student's answers to a problem as floats, and what they say of a cause."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from grader.answers.base import CORRECT, Judgement
from grader.answers.number_key import NumberKey
from grader.course.policy import ProblemPolicy
from grader.course.variant import Mistake, Part, Variant
from grader.expressions.evaluation import float_function
from grader.expressions.exactness import is_inexact
from grader.marking.diagnosis import expression_key
from grader.marking.slips.derived import DerivedSlips, derived_slips
from grader.marking.slips.matching import EXACTLY, Candidate, Written, written_as
from grader.marking.slips.numbers import NO_VALUE, Names
from grader.marking.slips.slip import Slip

_ROUNDED_FORMULA = 0.002
"""A root's formula is often quoted as a fraction, such as 1/185."""
_LEAST_TOLERANCE = 0.01
_SMALL = 0.05
"""A result that cancels to less than this share of the key is judged on that share."""
Source = Slip | Mistake | None


class Answer(NamedTuple):
    part: Part
    written: Written
    is_right: bool
    number: int


class Answers:
    def __init__(
        self,
        variant: Variant,
        judgements: Mapping[str, Judgement],
        policy: ProblemPolicy,
        chosen: Names,
    ) -> None:
        self.variant, self.judgements = variant, judgements
        self.policy, self.chosen = policy, chosen
        self._predictors: dict[str, Callable[[Slip], tuple[float, ...]]] = {}
        self._margins: dict[str, tuple[float, float]] = {}
        self._numbers: dict[tuple[str, str], float] = {}

    @cached_property
    def derived(self) -> DerivedSlips:
        return derived_slips(self.variant, self.chosen)

    def number(self, part: Part, reference: str) -> float:
        if (part.id, reference) not in self._numbers:
            self._numbers[part.id, reference] = (
                float(part.key.value(reference).value)
                if isinstance(part.key, NumberKey)
                else self.derived.number(part, reference)
            )
        return self._numbers[part.id, reference]

    def place(self, part: Part) -> int:
        return [own.id for own in self.variant.results].index(part.id)

    def key(self, part: Part) -> float:
        return self.number(part, part.key.reference)

    def written(self, part: Part, reading: Any) -> Written | None:
        key = expression_key(part)
        if key.dimension_fault(reading):
            return None
        if isinstance(key, NumberKey):
            value, is_number = float(reading.value.value), True
        else:
            at = {**self.derived.own, "x": self.derived.x(part) or 0.0}
            value, is_number = float_function(reading.value)(at), False
        if not value:
            return Written(0, EXACTLY, abs(self.key(part)) or 1)
        written = written_as(value, reading.written, is_number=is_number)
        if not is_number and self._is_searched(part) and is_inexact(key.value()):
            return written._replace(half=max(written.half, _ROUNDED_FORMULA))
        return written

    @cached_property
    def given(self) -> list[Answer]:
        """The usable ones. A right one is taken as the key."""
        found = []
        for number, part in enumerate(self.variant.results):
            answer, key = None if part.has_variables else self.judgements[part.id].answer, part.key
            with suppress(*NO_VALUE):
                if answer and self.judgements[part.id].verdict == CORRECT:
                    value = self.number(part, key.reference)
                    found.append(Answer(part, Written(value, EXACTLY, abs(value)), True, number))
                elif answer and (written := self.written(part, answer.readings[0])):
                    found.append(Answer(part, written, False, number))
        return found

    def predicted(self, source: Source, part: Part) -> tuple[float, ...]:
        """Empty if it is not known."""
        if source is None:
            return (self.key(part),)
        if isinstance(source, Mistake):
            return tuple(self.number(part, m.reference) for m in _alike(source, part))
        return self.predictor(part)(source)

    def predictor(self, part: Part) -> Callable[[Slip], tuple[float, ...]]:
        if part.id not in self._predictors:
            result = self.derived.result(part, self.key(part))
            self._predictors[part.id] = self.derived.predictor(part, result) if result else _unknown
        return self._predictors[part.id]

    def is_near(self, part: Part, value: float, wanted: float) -> bool:
        if part.id not in self._margins:
            tolerance = max(float(self.policy.of_part(part.id).rules.tolerance), _LEAST_TOLERANCE)
            self._margins[part.id] = tolerance, _SMALL * abs(self.key(part))
        tolerance, least = self._margins[part.id]
        return abs(value - wanted) <= tolerance * max(abs(wanted), least)

    def _is_searched(self, part: Part) -> bool:
        return part.id in self._searched

    @cached_property
    def _searched(self) -> set[str]:
        return {result.part for result in self.derived.terms.solution.results if result.search}

    def _others(self, part: Part) -> Iterator[Answer]:
        """An extreme takes a search, and adds nothing to the forces that it follows from."""
        others = [answer for answer in self.given if answer.part is not part]
        plain = [answer for answer in others if not self._is_searched(answer.part)]
        return iter(plain or others)

    def is_settled(self, part: Part) -> bool:
        """Whether earlier answers, right to their last figure, show the redundants to be found."""
        terms, number = self.derived.terms, self.place(part)
        loads, count = len(terms.cases), 0
        varying = {force.name for force in terms.solution.forces if {*force.row[loads:]} != {"0"}}
        for other, _, is_right, place in self.given:
            if is_right and place < number and other.id in varying and not other.follows:
                answer = self.judgements[other.id].answer
                own = self.written(other, answer.readings[0]) if answer else None
                count += bool(own and own.distance(self.key(other)) <= own.window())
        return 0 < len(terms.solution.redundants) <= count

    def supporter(self, part: Part) -> Callable[[Source], int]:
        """Counts the other answers that bear a cause out, less those that speak against it.

        A later wrong answer may have a slip of its own, and so speaks neither way.
        """
        number, others = self.place(part), list(self._others(part))
        earlier = [other for other in others if other.number < number]
        is_astray = bool(earlier) and not any(
            self.is_near(other.part, abs(other.written.value), abs(self.key(other.part)))
            for other in earlier
        )

        def support(source: Source) -> int:
            if source is None:  # A slip in the last step starts from the right redundants.
                return -is_astray
            count = 0
            for other, written, is_right, place in others:
                if not (predicted := self.predicted(source, other)):
                    continue
                if any(self.is_near(other, written.value, own) for own in predicted):
                    count += not is_right
                elif is_right:
                    count -= bool(self.key(other))
                elif place < number and not self.is_near(other, predicted[0], self.key(other)):
                    count -= not self.is_near(other, -written.value, predicted[0])
            return count

        return support

    def is_borne_out(self, mistake: Mistake) -> bool:
        """A part lacks a mistake that leaves it right, or whose value a likelier one gives."""
        return all(
            self.is_near(part, written.value, own)
            for part, written, _, _ in self.given
            for own in self.predicted(mistake, part)
        )

    def sharpest(self, part: Part, written: Written, fit: Candidate) -> float:
        """The least half unit that any answer which fits to its last figure allows this one.

        Who goes on from an unrounded value shows more of its figures in the later answers.
        """
        halves, error = [written.half], abs(fit.value - self.key(part))
        for other, own, is_right, _ in self._others(part) if fit.source else ():
            for value in () if is_right else self.predicted(fit.source, other):
                if own.distance(value) <= own.half and (moved := abs(value - self.key(other))):
                    half = own.half * own.size * error / moved / written.size
                    halves.append(half / 10 if self._is_free(part, other) else half)
        return min(halves)

    def _is_free(self, *parts: Part) -> bool:
        """Whether they are forces that statics does not give from one another."""
        forces = {force.name for force in self.derived.terms.solution.forces}
        return all(part.id in forces and not part.follows for part in parts)


def _unknown(_: Slip) -> tuple[float, ...]:
    return ()


def _alike(mistake: Mistake, part: Part) -> Iterator[Mistake]:
    return (m for m in part.mistakes if (m.code, m.subject) == (mistake.code, mistake.subject))


def in_part(source: Source, part: Part) -> Source:
    """A stored mistake has a record for each part."""
    return next(_alike(source, part), None) if isinstance(source, Mistake) else source
