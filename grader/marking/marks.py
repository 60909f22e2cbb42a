"""Marks: a pure function of the release, the answers as typed, and the policy."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields, replace
from fractions import Fraction
from functools import lru_cache
from operator import attrgetter

from grader.course.diagnoses import FOLLOW_THROUGH, SIGNIFICANT_FIGURES, feedback
from grader.course.policy import Marking, Policy, ProblemPolicy
from grader.course.variant import Part, Variant
from grader.errors import listed
from grader.expressions.printing import symbol_latex
from grader.expressions.records import record
from grader.marking.diagnosis import Diagnosis, diagnose, exact_mistake
from grader.marking.follow_through import followed_rule
from grader.marking.judging import CORRECT, INCORRECT, Judgement, judge, review_reason
from grader.marking.other_keys import OtherKeys

OTHER_KEY = "other-key"
_NOTHING, _ALL = Fraction(0), Fraction(1)

judged = lru_cache(maxsize=4096)(judge)
"""Many students type the same formula."""


@record
class Mark:
    problem: str
    part: str
    answer: str
    verdict: str
    score: Fraction
    out_of: Fraction
    diagnosis: str = ""
    """A stable code: of the mistake, or of the reason why the answer is invalid."""
    read_as: str = ""
    message: str = ""
    """Plain text, which may quote the student."""
    feedback: str = ""
    """Our own words, with maths between dollar signs."""
    flag: str = ""
    """Why the instructor should look at it, if at all. Students do not see this."""
    comment: str = ""
    """The instructor's, as plain text."""
    meant: str = ""
    """What was judged in place of the answer, by the instructor's `read_as`."""

    def in_floats(self) -> tuple[float, float]:
        """The score, and what it is out of."""
        (a, b), (c, d) = self.score.as_integer_ratio(), self.out_of.as_integer_ratio()
        return a / b, c / d

    def __reduce__(self) -> tuple[type[Mark], tuple[object, ...]]:
        # Workers send back every mark, and this is several times quicker than the default.
        return Mark, _FIELDS(self)


_FIELDS = attrgetter(*(each.name for each in fields(Mark)))


class Marker:
    def __init__(self, policy: Policy, other_keys: OtherKeys) -> None:
        self.policy, self.other_keys = policy, other_keys

    def problem(self, name: str, variant: Variant, typed: Mapping[str, str]) -> list[Mark]:
        attempt = _Attempt(name, variant, typed, self.policy.problems[name], self.other_keys)
        return [attempt.mark(part) for part in variant.parts]


def points_text(points: Fraction) -> str:
    return f"{float(points):.2f}".rstrip("0").rstrip(".")


def shares_of_points(variant: Variant, policy: ProblemPolicy) -> Mapping[str, Fraction]:
    weights = ((p.id, p.weight, policy.of_part(p.id).weight) for p in variant.parts)
    return _shares(policy.points, tuple(weights))


@lru_cache(maxsize=1024)
def _shares(
    points: Fraction, parts: tuple[tuple[str, float, Fraction | None], ...]
) -> Mapping[str, Fraction]:
    weights = {
        part: Fraction(own).limit_denominator(1000) if chosen is None else chosen
        for part, own, chosen in parts
    }
    total = sum(weights.values())
    return {part: points * weight / (total or 1) for part, weight in weights.items()}


class _Attempt:
    """One student's answers to one problem, which are marked in the light of each other."""

    def __init__(
        self,
        name: str,
        variant: Variant,
        typed: Mapping[str, str],
        policy: ProblemPolicy,
        other_keys: OtherKeys,
    ) -> None:
        self.name, self.variant, self.typed = name, variant, typed
        self.policy, self.other_keys = policy, other_keys
        self.out_of = shares_of_points(variant, policy)
        self.judgements = {part.id: self._judge(part) for part in variant.parts}

    def _judge(self, part: Part) -> Judgement:
        judgement = judged(
            part.key, self.typed.get(part.id, ""), self.policy.of_part(part.id).rules
        )
        if (
            judgement.verdict == CORRECT
            and judgement.answer
            and exact_mistake(judgement.answer, part)
        ):
            return replace(judgement, verdict=INCORRECT)
        return judgement

    def mark(self, part: Part) -> Mark:
        judgement, marking = self.judgements[part.id], self.policy.of_part(part.id)
        diagnosis, flag = None, ""
        credit = _ALL if judgement.verdict == CORRECT else _NOTHING
        if judgement.verdict == INCORRECT and part.options:
            chosen = (each for each in part.mistakes if each.reference == judgement.read_as)
            diagnosis = next((Diagnosis(each.code, each.subject) for each in chosen), None)
        elif judgement.verdict == INCORRECT:
            diagnosis, is_other_key = self._explain(part, marking)
            flag = OTHER_KEY if is_other_key else flag
        if diagnosis:
            credit = marking.credit.get(diagnosis.code, credit)
        if credit and not judgement.figures_ok:
            credit *= marking.credit[SIGNIFICANT_FIGURES]
            figures = str(marking.rules.significant_figures)
            diagnosis = diagnosis or Diagnosis(SIGNIFICANT_FIGURES, figures)
        # A wrong dimension quotes the student's text, so it must not be typeset.
        quotes = diagnosis is not None and diagnosis.code == "wrong-dimension"
        words = feedback(diagnosis.code, diagnosis.subject) if diagnosis else ""
        said_already = diagnosis is not None and diagnosis.code == judgement.code
        stray = judgement.code == SIGNIFICANT_FIGURES and not credit
        out_of = self.out_of[part.id]
        return Mark(
            problem=self.name,
            part=part.id,
            answer=self.typed.get(part.id, ""),
            verdict=judgement.verdict,
            score=out_of if credit is _ALL else out_of * credit if credit else _NOTHING,
            out_of=out_of,
            diagnosis=diagnosis.code if diagnosis else "" if stray else judgement.code,
            read_as=judgement.read_as,
            message=words if quotes else "" if said_already else judgement.message,
            feedback="" if quotes else words,
            flag=flag or review_reason(judgement, earns_credit=bool(credit)),
        )

    def _explain(self, part: Part, marking: Marking) -> tuple[Diagnosis | None, bool]:
        """The diagnosis that earns most, and whether follow-through is barred as another's key."""
        answer = self.judgements[part.id].answer
        assert answer is not None
        unsolved = [
            each
            for each in self.variant.parts
            if each is not part and not each.options and self.judgements[each.id].verdict != CORRECT
        ]
        diagnosis = diagnose(self.typed[part.id], answer, part, unsolved, marking.rules)
        own_credit = marking.credit.get(diagnosis.code, 0) if diagnosis else 0
        if marking.credit[FOLLOW_THROUGH] <= own_credit:
            return diagnosis, False
        rule = followed_rule(self.variant, part, self.judgements, marking.rules)
        if rule is None:
            return diagnosis, False
        if self._is_another_key():
            return diagnosis, True
        sources = listed(f"${symbol_latex(name)}$" for name in rule.sources)
        return Diagnosis(FOLLOW_THROUGH, sources), False

    def _is_another_key(self) -> bool:
        answers = {name: each.answer for name, each in self.judgements.items() if each.answer}
        return next(self.other_keys.owners(self.name, self.variant, answers), None) is not None
