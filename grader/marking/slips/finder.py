"""The cause of each wrong answer to a problem, in the light of the student's other answers."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import ReadAnswer
from grader.course.variant import Mistake, Part
from grader.marking.diagnosis import Diagnosis, expression_key
from grader.marking.slips.answers import Answers, Source, in_part
from grader.marking.slips.matching import (
    EXACTLY,
    RIVAL,
    Candidate,
    Written,
    diagnosis_of,
    fitting,
    verdict,
)
from grader.marking.slips.numbers import NO_VALUE
from grader.marking.slips.slip import Cause

_STORED = 12
"""The weight of a mistake in the structure, which is commoner than any slip."""
_RARE = 1.0
"""A slip with less weight is not named for a value that anyone might guess."""
_GUESSED, _EASILY_GUESSED = 16, 5
"""The largest denominators of the fractions of qL, and the like, that are so."""
_NEXT_TO_NOTHING, _FAR = 0.01, 0.1
_LENGTHS_IN = {
    **dict.fromkeys(("uniform", "ramp", "varying"), -1),
    **dict.fromkeys(("force", "Fx", "Fy", "R", "N", "V"), 0),
    **dict.fromkeys(("couple", "M"), 1),
}
"""The power of length beside a force, in each kind of load and of result."""


class SlipFinder:
    """Ask for the parts in order: a cause that one has shown needs less proof in the next."""

    def __init__(self, answers: Answers) -> None:
        self.answers = answers
        self._shown: list[tuple[Part, list[Candidate], Diagnosis]] = []

    def cause(self, part: Part, answer: ReadAnswer[Any]) -> Diagnosis | None:
        for reading in answer.readings:
            with suppress(*NO_VALUE):
                if written := self.answers.written(part, reading):
                    own = replace(answer, readings=[reading])
                    if found := self._again(part, written) or self._cause(part, written, own):
                        return replace(found, determinate=self._is_determinate(part, written))
        return None

    def window(self, part: Part, answer: ReadAnswer[Any]) -> float | None:
        """The share of a number within which another value is the one that was written."""
        with suppress(*NO_VALUE):
            if isinstance(part.key, NumberKey):
                written = self.answers.written(part, answer.readings[0])
                return written.window() if written else None
        return None

    def is_answered(self, part: Part) -> bool:
        return self.answers.judgements[part.id].answer is not None

    def follows_a_far_miss(self, part: Part) -> bool:
        """Then an answer that lands near its key does so by chance, and not by rounding."""
        number = self.answers.place(part)
        earlier = [answer for answer in self.answers.given if answer.number < number]
        return bool(earlier) and all(
            abs(abs(self.answers.key(a.part)) - abs(a.written.value)) > _FAR * a.written.size
            for a in earlier
        )

    def _again(self, part: Part, written: Written) -> Diagnosis | None:
        """A cause that an earlier answer showed, carried on to this one."""
        answers = self.answers
        for earlier, fits, found in self._shown:
            for n, fit in enumerate(fits if earlier is not part else ()):
                predicted = answers.predicted(fit.source, part) if fit.source else ()
                if any(answers.is_near(part, written.value, value) for value in predicted):
                    own = Candidate(fit.cause, fit.weight, fit.value, in_part(fit.source, part))
                    again = diagnosis_of([own, *fits[n + 1 :]], is_sure=found.is_sure)
                    return replace(
                        again, shows_working=found.shows_working, carried_from=earlier.id
                    )
        return None

    def _stored(self, part: Part, written: Written, answer: ReadAnswer[Any]) -> Iterator[Candidate]:
        key, rules = expression_key(part), self.answers.policy.of_part(part.id).rules
        for mistake in part.mistakes:
            value = self.answers.number(part, mistake.reference)
            is_close = isinstance(key, FormulaKey) and written.distance(value) < 0.5
            if is_close and key.matches(answer, mistake.reference, rules):
                value = written.value
            yield Candidate(Cause(mistake.code, mistake.subject, _STORED), _STORED, value, mistake)

    def _derived(
        self, part: Part, support: Callable[[Source], int], least: float
    ) -> Iterator[Candidate]:
        answers, derived = self.answers, self.answers.derived
        if (result := derived.result(part, answers.key(part))) is None:
            return
        predicted = answers.predictor(part)
        for slip in () if answers.is_settled(part) else derived.slips(least):
            # An extreme takes a search, which the other answers can often spare.
            if not result.search or support(slip) >= 0:
                for n, value in enumerate(predicted(slip)):
                    yield Candidate(slip.cause, slip.weight / (n + 1), value, slip)
        if support(None) >= 0:
            for cause, value in derived.later(part, result):
                yield Candidate(cause, cause.weight, value)

    def _gives_other_signs(self, part: Part, source: Source) -> bool:
        """If other answers are plain errors of sign, so is this one, unless one cause gives all."""
        answers = self.answers
        return all(
            any(answers.is_near(other, own.value, v) for v in answers.predicted(source, other))
            for other, own, _, _ in answers.given
            if other is not part and answers.is_near(other, -own.value, answers.key(other))
        )

    def _cause(self, part: Part, written: Written, answer: ReadAnswer[Any]) -> Diagnosis | None:
        answers, key = self.answers, self.answers.key(part)
        is_opposite = answers.is_near(part, -written.value, key)
        if is_opposite and any(a.is_right for a in answers.given):
            return None  # It is a sign, and the working that gave the right answers has no slip.
        support, candidates = answers.supporter(part), list(self._stored(part, written, answer))
        stored = [
            fit
            for fit in fitting(written, candidates)
            if isinstance(fit.source, Mistake) and answers.is_borne_out(fit.source)
        ]
        # Beside a stored mistake only likely slips are named, so the others need no deriving.
        derived = self._derived(part, support, stored[0].weight * RIVAL if stored else 0)
        candidates += (c for c in derived if abs(c.value - key) > EXACTLY * abs(key))
        if not written.value:  # A wrong unit can make a value tiny, but never zero.
            candidates = [c for c in candidates if c.cause.code != "unconverted"]
        supports = [(support(fit.source), fit) for fit in fitting(written, candidates)]
        most = max([0, *(count for count, _ in supports)])
        fits = [fit for count, fit in supports if count == most or fit in stored]
        if is_opposite:
            fits = [fit for fit in fits if self._gives_other_signs(part, fit.source)]
        if not fits:
            return None
        halves = [answers.sharpest(part, written, fit) for fit in fits[:3]]
        verdicts = {verdict(written, *pair, candidates) for pair in zip(fits, halves, strict=False)}
        denominator = _GUESSED + 1 if stored else self._denominator(part, fits[0].value)
        if verdicts == {None} or (denominator <= _GUESSED and fits[0].weight < _RARE):
            return None
        found = diagnosis_of(fits, is_sure=True in verdicts)
        is_easy = denominator <= _EASILY_GUESSED or written.size < _NEXT_TO_NOTHING * abs(key)
        if found.is_sure and not (found.mistake or is_easy or self._is_second_cause()):
            found = replace(found, shows_working=bool(written.value))
        self._shown.append((part, fits, found))
        return found

    def _is_second_cause(self) -> bool:
        """Redundants that each fit another slip were not solved from either."""
        return any(fits[0].source for _, fits, _ in self._shown)

    def _is_determinate(self, part: Part, written: Written) -> bool:
        values = (self.answers.number(part, m.reference) for m in part.mistakes if m.determinate)
        return any(written.distance(value) <= written.window() for value in values)

    def _denominator(self, part: Part, value: float) -> int:
        """Of a force or a moment as a fraction of a load times a length, if it is a plain one."""
        derived, found = self.answers.derived, [_GUESSED + 1]
        result = derived.result(part, self.answers.key(part))
        own = _LENGTHS_IN.get(result.pieces[0].curve.rpartition(".")[2]) if result else None
        for load, length in product(derived.figure.loads, derived.figure.lengths[:3]):
            if own is not None and load.peak and load.kind in _LENGTHS_IN:
                share = abs(value) / load.peak / length ** (own - _LENGTHS_IN[load.kind])
                wholes = range(1, _GUESSED + 1) if 1 / _GUESSED <= share <= 2 else ()
                found += (n for n in wholes if abs(share * n - round(share * n)) < EXACTLY)
        return min(found)
