"""Traces each wrong answer to where it first went wrong, which decides whether it is capped."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any

from grader.answers.base import Judgement
from grader.answers.expression_key import AnyExpressionKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import ReadAnswer
from grader.answers.rules import Rules
from grader.course.diagnoses import COPIED, DETERMINATE, GUESSABLE, SLIPS, UNEXPLAINED
from grader.course.policy import ProblemPolicy
from grader.course.variant import FollowRule, Mistake, Part, Variant
from grader.expressions.dimensions import LENGTH
from grader.expressions.units import Quantity, parse_quantity
from grader.marking.diagnosis import Diagnosis, Finder, diagnose, expression_key, is_answer_to
from grader.marking.follow_through import EarlierAnswers
from grader.marking.steps.working import Working, is_zero

_RELEASING = ("redundant-ignored", "fixed-as-pinned", "continuity-ignored")
"""Stand in for `Mistake.determinate`, which a release of the first version does not record."""
_RULES_FOR_CONTRADICTIONS = 2


@dataclass(frozen=True, slots=True)
class Origin:
    """A wrong answer that shows no use of compatibility."""

    reason: str
    part: str


class Origins:
    """`diagnoses` has an entry for each readable, wrong answer."""

    def __init__(
        self,
        variant: Variant,
        judgements: Mapping[str, Judgement],
        diagnoses: Mapping[str, Diagnosis | None],
        policy: ProblemPolicy,
        marking_version: int,
        working: Working | None = None,
        finder: Finder | None = None,
    ) -> None:
        self.finder = finder
        self.variant, self.diagnoses, self.working = variant, diagnoses, working
        self.policy, self.is_first_version = policy, marking_version == 1
        self.earlier = EarlierAnswers(variant, judgements, limit_rounding=not self.is_first_version)
        self.answers = {name: found for name in diagnoses if (found := judgements[name].answer)}
        self.wrong = [part for part in variant.parts if part.id in self.answers]
        self.followed: dict[str, FollowRule] = {}
        """By part, the rule by which its answer follows from earlier ones."""
        self.unearned: dict[str, Origin] = {}
        """By part, the answer without compatibility that it is, or rests on."""
        self.named_later: dict[str, Diagnosis] = {}
        """By step, the slip that a result which shares it has shown."""
        self._contradictions: set[str] = set()
        """Unexplained answers that equilibrium with the earlier ones rules out."""
        self._first_mistake: Mistake | None = None
        drawn = [part for part in variant.parts if part.key.is_drawn and part.id in diagnoses]
        later = (*self.wrong, *drawn)
        sources = {name for part in later for rule in part.follows for name in rule.sources}
        for step, earlier in working.followed.items() if working else ():
            self._follow_working(step, earlier)
        for part in self.wrong:
            self._trace(part, is_source=part.id in sources or working is not None)

    def is_determinate(self, diagnosis: Diagnosis | None) -> bool:
        mistake = diagnosis.mistake if diagnosis else None
        if diagnosis and diagnosis.determinate:
            return True
        if mistake is None:
            return False
        return mistake.determinate or (self.is_first_version and mistake.code in _RELEASING)

    def _rules(self, part: Part) -> Rules:
        return self.policy.of_part(part.id).rules

    def _trace(self, part: Part, *, is_source: bool) -> None:
        answer, working = self.answers[part.id], self.working
        if working and (steps := working.sources_of(part, answer)):
            self._follow_working(part.id, steps)
            return
        candidates = self._candidates(part)
        # Where steps are marked, a zero that rests on a guess is only another guess.
        is_idle = bool(working and is_zero(answer.readings[0]) and self._has_unearned_before(part))
        # From a guess, one answer may land near its key. That must not excuse those after it.
        for rule in sorted(candidates, key=lambda r: self.unearned.keys().isdisjoint(r.sources)):
            if not is_idle and self.earlier.follows(part, rule, self._rules(part)):
                self.follow(part.id, rule)
                return
        if working and not is_idle and (sources := self._sources_in_results(part, working)):
            self.follow(part.id, FollowRule(sources, ""))
            return
        if is_source and (reason := self._reason(part)):
            self.unearned[part.id] = Origin(reason, part.id)
            if candidates:
                self._contradictions.add(part.id)

    def _has_unearned_before(self, part: Part) -> bool:
        return any(own.id in self.unearned for own in self.wrong[: self.wrong.index(part)])

    def _sources_in_results(self, part: Part, working: Working) -> tuple[str, ...]:
        """The forces that give this answer, or the answer that has paid for its slip."""
        if forces := working.forces_behind(part, self.answers[part.id], self._before(part)):
            return forces
        if first := self._slipped_with(part):
            own = self.diagnoses[part.id]
            if first in working.keys and own and own.is_sure and not own.determinate:
                self.named_later.setdefault(first, own)
            return (first,)
        paid = (own for own in self.wrong[: self.wrong.index(part)] if own.id not in self.followed)
        return tuple(own.id for own in paid if self._has_same_slip(own, part, working))[:1]

    def _has_same_slip(self, first: Part, part: Part, working: Working) -> bool:
        """One that is named for certain, or one factor such as that of a unit."""
        one, other = self.diagnoses[first.id], self.diagnoses[part.id]
        if working.guess or (first.id in self.unearned and not working.has_summed(first)):
            return False
        if other and other.shows_working and other.carried_from == first.id:
            return True
        is_of_units = bool(one and other and one.code == other.code == "unit-factor")
        if not (is_of_units or (working.has_summed(first) and working.has_summed(part))):
            return False
        factors = (working.factors_of(own, self.answers[own.id]) for own in (first, part))
        pairs, tolerance = list(zip(*factors, strict=False)), self._rules(part).tolerance
        return bool(pairs) and all(a and abs(b / a - 1) <= tolerance for a, b in pairs)

    def _slipped_with(self, part: Part) -> str:
        """The earlier answer that has paid for the same slip in solving the equations."""
        paid = [p.id for p in self.wrong[: self.wrong.index(part)] if p.id not in self.followed]
        paid[:0] = self.working.unexplained if self.working else ()
        if not paid or part.id not in self._slipped:
            return ""
        return next((name for name in paid if name in self._slipped), "")

    @cached_property
    def _slipped(self) -> set[str]:
        if self.working is None:
            return set()
        answers = {name: own.answer for name, own in self.earlier.judgements.items() if own.answer}
        return self.working.slipped_together(answers, self.answers)

    def follow(self, name: str, rule: FollowRule) -> None:
        self.followed[name] = rule
        if guessed := [source for source in rule.sources if source in self.unearned]:
            self.unearned[name] = self.unearned[guessed[0]]

    def _follow_working(self, name: str, steps: tuple[str, ...]) -> None:
        assert self.working is not None
        self.followed[name] = FollowRule(steps, "")
        if guess := self.working.guess:
            reason = COPIED if guess in self.working.copied else UNEXPLAINED
            self.unearned[name] = Origin(reason, guess)

    def _before(self, part: Part) -> dict[str, Any]:
        """The usable readings of the answers before this one."""
        results, rules = self.variant.results, self._rules(part)
        earlier = results[: results.index(part)]
        return {p.id: found for p in earlier if (found := self.earlier.carried(p.id, rules))}

    def _candidates(self, part: Part) -> list[FollowRule]:
        """Answers that contradict each other give a value by every rule, so few rules count."""
        usable = self.earlier.usable_rules(part, self._rules(part))
        sources = {name for rule in usable for name in rule.sources}
        if self.is_first_version or len(sources & self._contradictions) < 2:
            return usable
        earned = [rule for rule in usable if self.unearned.keys().isdisjoint(rule.sources)]
        return [rule for rule in usable if rule not in earned][:_RULES_FOR_CONTRADICTIONS] + earned

    def _reason(self, part: Part) -> str:
        """The reason for capping what follows from this answer. After a slip there is none."""
        answer, diagnosis = self._as_carried(part)
        if self.is_determinate(diagnosis):
            return DETERMINATE
        if self.working and (self.working.is_compatible or self._is_worked_back(part)):
            return ""
        if answer is None or self._is_slip(part, answer, diagnosis) or self._has_later_slip(part):
            return ""
        return GUESSABLE if diagnosis and diagnosis.code in SLIPS else UNEXPLAINED

    def _is_worked_back(self, part: Part) -> bool:
        """Statics can start from a guess, but a movement that agrees takes the whole working."""
        assert self.working is not None
        moving = {own.id for own in self.wrong if self.working.is_movement(own)} - {part.id}
        return bool(moving) and part.id in self._slipped and bool(moving & self._slipped)

    def _as_carried(self, part: Part) -> tuple[ReadAnswer[Any] | None, Diagnosis | None]:
        """The reading that later parts follow from. Another one's diagnosis does not explain it."""
        answer, rules = self.answers[part.id], self._rules(part)
        reading = self.earlier.carried(part.id, rules)
        if reading is None:
            return None, None
        if len(answer.readings) == 1:
            return answer, self.diagnoses[part.id]
        answer = replace(answer, readings=[reading])
        others = [other for other in self.wrong if other is not part]
        return answer, diagnose(answer.text(), answer, part, others, rules, self.finder)

    def _is_slip(self, part: Part, answer: ReadAnswer[Any], diagnosis: Diagnosis | None) -> bool:
        """Whether the diagnosis is one that only somebody who solved the problem would get."""
        if diagnosis is None:
            return False
        if diagnosis.shows_working:
            return True
        if diagnosis.mistake:
            # Anything small enough is taken for a mistake that comes to zero.
            reference = diagnosis.mistake.reference
            is_nothing = isinstance(part.key, NumberKey) and not part.key.value(reference).value
            return not is_nothing and self._is_only_mistake(part, diagnosis.mistake)
        if diagnosis.code == "parts-swapped":
            # The other part's key may take only statics, so this one's must have been found too.
            return any(self._holds_key_of(other, part) for other in self.wrong)
        if diagnosis.code == "unit-factor":
            key, rules = expression_key(part), self._rules(part)
            return part.has_variables or not _is_easy_guess(answer, key, self.variant, rules)
        return diagnosis.code in ("sign", "early-rounding")

    def _is_only_mistake(self, part: Part, mistake: Mistake) -> bool:
        """Redundants that each fit a different wrong structure were not solved from either."""
        first = self._first_mistake = self._first_mistake or mistake
        expected = (m for m in part.mistakes if (m.code, m.subject) == (first.code, first.subject))
        reference = next(expected, mistake).reference
        return expression_key(part).matches(self.answers[part.id], reference, self._rules(part))

    def _holds_key_of(self, holder: Part, part: Part) -> bool:
        answer = self.answers[holder.id]
        return is_answer_to(answer, part.key, expression_key(holder), self._rules(part))

    def _has_later_slip(self, part: Part) -> bool:
        """Whether it was worked from a later part, the student's redundant, which has the slip."""
        for later in self.wrong:
            own, rules = self.diagnoses[later.id], self._rules(later)
            if own is None or own.code not in ("sign", "unit-factor"):
                continue
            answer, diagnosis = self._as_carried(later)
            if answer and diagnosis == own and self._is_slip(later, answer, diagnosis):
                for rule in self.earlier.usable_rules(later, rules):
                    wrong = self.diagnoses.keys() & rule.sources
                    if wrong == {part.id} and self.earlier.follows(later, rule, rules):
                        return True
        return False


def _is_easy_guess(
    answer: ReadAnswer[Any], key: AnyExpressionKey, variant: Variant, rules: Rules
) -> bool:
    """Some unit factors lie as near the key as any guess, and qL^2 is 12 times qL^2/12."""
    reading = answer.readings[0]
    if Fraction(1, 2) < reading.value.value / parse_quantity(key.reference).value < 2:
        return True
    givens = [parse_quantity(text) for text in variant.values.values()]
    lengths = [given for given in givens if given.dimension == LENGTH and given.value]
    guesses = (
        Quantity(given.value * length.value**power / divisor, given.dimension * LENGTH**power)
        for given, length, power, divisor in product(givens, lengths, (-1, 0, 1, 2), (1, -1, 2, -2))
    )
    return any(key.matches(answer, guess, rules) for guess in guesses)
