"""Marks: a pure function of the release, the answers as typed, and the policy."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import fields, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from operator import attrgetter

from grader.answers.base import CORRECT, INCORRECT, Judgement, Key
from grader.answers.rules import Rules
from grader.course.diagnoses import (
    COPIED,
    DETERMINATE,
    FOLLOW_THROUGH,
    GENERAL_FORM,
    SIGNIFICANT_FIGURES,
    UNEXPLAINED,
    cap_feedback,
    feedback,
)
from grader.course.policy import Policy, ProblemPolicy, share_text
from grader.course.variant import Part, Variant
from grader.errors import listed
from grader.expressions.printer import name_latex
from grader.expressions.records import record
from grader.marking.diagnosis import Diagnosis, diagnose, exact_mistake
from grader.marking.drawings import followed_drawing, with_slope_faults
from grader.marking.origins import Origin, Origins
from grader.marking.other_keys import OtherKeys
from grader.marking.round_points import rounded_shares
from grader.marking.slips.answers import Answers
from grader.marking.slips.finder import SlipFinder
from grader.marking.steps.methods import working_of
from grader.marking.unearned_steps import unearned_steps

OTHER_KEY, GUESSED_WORKING = "other-key", "guessed-working"
_FAULTS_TOLD = 3
_NOTHING, _ALL = Fraction(0), Fraction(1)


@lru_cache(maxsize=4096)
def judged(key: Key, typed: str, rules: Rules) -> Judgement:
    """Many students type the same formula."""
    return key.judge(typed, rules)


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
    """Any reason for the instructor to look at it. Students do not see this."""
    comment: str = ""
    """The instructor's, as plain text."""
    meant: str = ""
    """The text that was judged in place of the answer, by the instructor's `read_as`."""
    capped: str = ""
    """The reason why the cap lowered the score, if it did: a key of CAP_REASONS."""
    restored: str = ""
    """The answer with lost superscripts put back, if that would earn more. For the instructor."""
    help_cost: Fraction = _NOTHING
    """The points that opened steps or a hint have taken off the score."""
    missed: tuple[str, ...] = ()
    """The wrong features of a drawing, each as its code and its place."""

    def in_floats(self) -> tuple[float, float]:
        """The score, and what it is out of."""
        (a, b), (c, d) = self.score.as_integer_ratio(), self.out_of.as_integer_ratio()
        return a / b, c / d

    def __reduce__(self) -> tuple[type[Mark], tuple[object, ...]]:
        # Workers send back every mark, and this is several times quicker than the default.
        return Mark, _FIELDS(self)


_FIELDS = attrgetter(*(field.name for field in fields(Mark)))


class Marker:
    def __init__(self, policy: Policy, other_keys: OtherKeys) -> None:
        self.policy, self.other_keys = policy, other_keys

    def problem(
        self, name: str, variant: Variant, typed: Mapping[str, str], hinted: Collection[str] = ()
    ) -> list[Mark]:
        """`hinted` are the steps whose answers a hint gave."""
        return _Attempt(self, name, variant, typed, hinted).marks()


def points_text(points: Fraction) -> str:
    return _two_decimals(*points.as_integer_ratio())


@lru_cache(maxsize=1024)
def _two_decimals(top: int, bottom: int) -> str:
    return f"{top / bottom:.2f}".rstrip("0").rstrip(".")


def shares_of_points(variant: Variant, policy: ProblemPolicy) -> Mapping[str, Fraction]:
    weights = ((p.id, p.weight, policy.of_part(p.id).weight) for p in variant.parts)
    return _shares(policy.points, tuple(weights), policy.round_points)


@lru_cache(maxsize=1024)
def _shares(
    points: Fraction, parts: tuple[tuple[str, float, Fraction | None], ...], is_round: bool
) -> Mapping[str, Fraction]:
    weights = {
        part: Fraction(own).limit_denominator(1000) if chosen is None else chosen
        for part, own, chosen in parts
    }
    total = sum(weights.values())
    shares = {part: points * weight / (total or 1) for part, weight in weights.items()}
    return rounded_shares(shares) if is_round else shares


class _Attempt:
    """One student's answers to one problem, which are marked in the light of each other."""

    def __init__(
        self,
        marker: Marker,
        name: str,
        variant: Variant,
        typed: Mapping[str, str],
        hinted: Collection[str],
    ) -> None:
        self.name, self.variant, self.typed = name, variant, typed
        self.policy, self.other_keys = marker.policy.problems[name], marker.other_keys
        self.out_of = shares_of_points(variant, self.policy)
        working, results = working_of(variant, typed, self.policy, hinted), variant.results
        self.judgements = {part.id: self._judge(part) for part in results}
        version = marker.policy.marking_version
        self.finder = None
        if variant.terms and version > 1:
            chosen = working.chosen_keys if working else ()
            self.finder = SlipFinder(Answers(variant, self.judgements, self.policy, chosen))
        self.diagnoses = {
            part.id: self._diagnose(part)
            for part in results
            if self.judgements[part.id].verdict == INCORRECT
        }
        if working:
            self.judgements |= working.judgements
            self.diagnoses |= working.diagnoses
        facts = (variant, self.judgements, self.diagnoses, self.policy, version)
        self.origins = Origins(*facts, working, self.finder)
        self.unearned = unearned_steps(working, self.origins, self.judgements) if working else {}
        unused = [name for name, own in self.unearned.items() if own.code == GENERAL_FORM]
        if working and unused and working.is_compatible:
            # Formulas that were only copied do not lift the cap.
            working.is_compatible = False
            self.origins = Origins(*facts, working, self.finder)
        self.wording: Callable[[str, str], str] = feedback
        if working:
            self.wording = working.wording
            self.diagnoses |= {
                name: working.narrowed(name, own)
                for name, found in self.diagnoses.items()
                if (own := found or self.origins.named_later.get(name))
            }
        # A person can tell a poor attempt from an invention, where the cap cannot.
        guessed = (o.part for o in self.origins.unearned.values() if o.reason == UNEXPLAINED)
        self._guessed_step = next((n for n in guessed if working and n in working.keys), "")
        if unused and not self._guessed_step:
            # The result may be a guess, or a slip in solving formulas that were used.
            origins = (own for name, own in self.origins.unearned.items() if name != own.part)
            self._guessed_step = next((o.part for o in origins if o.reason != COPIED), "")

    def _judge(self, part: Part) -> Judgement:
        rules = self.policy.of_part(part.id).rules
        judgement = judged(part.key, self.typed.get(part.id, ""), rules)
        answer = judgement.answer
        if judgement.verdict == CORRECT and answer and exact_mistake(answer, part):
            return replace(judgement, verdict=INCORRECT)
        return judgement

    def _diagnose(self, part: Part) -> Diagnosis | None:
        judgement = self.judgements[part.id]
        if judgement.answer is None:
            chosen = (m for m in part.mistakes if m.reference == judgement.read_as)
            return next(map(Diagnosis.of, chosen), None)
        unsolved = [
            other
            for other in self.variant.results
            if other is not part and self.judgements[other.id].verdict != CORRECT
        ]
        rules = self.policy.of_part(part.id).rules
        return diagnose(self.typed[part.id], judgement.answer, part, unsolved, rules, self.finder)

    def marks(self) -> list[Mark]:
        marks = [
            self._drawn_mark(part) if part.key.is_drawn else self._mark(part)
            for part in self.variant.parts
        ]
        cap = self.policy.cap
        return self._capped(marks, cap) if self.diagnoses and cap is not None else marks

    def _mark(self, part: Part) -> Mark:
        judgement, marking = self.judgements[part.id], self.policy.of_part(part.id)
        diagnosis, flag = self.diagnoses.get(part.id), ""
        credit = _ALL if judgement.verdict == CORRECT else self._own_credit(part.id)
        rule = self.origins.followed.get(part.id)
        if part.id in self.unearned and not part.is_opened:
            diagnosis = self.unearned[part.id]
            credit = marking.credit.get(diagnosis.code, _NOTHING)
        elif rule and marking.credit[FOLLOW_THROUGH] > credit:
            if self._is_another_key:
                flag = OTHER_KEY
            else:
                sources = listed(map(_maths, rule.sources))
                diagnosis = Diagnosis(FOLLOW_THROUGH, sources)
                credit = marking.credit[FOLLOW_THROUGH]
        flag = flag or GUESSED_WORKING * (part.id == self._guessed_step and not part.is_opened)
        if credit and not judgement.figures_ok:
            credit *= marking.credit[SIGNIFICANT_FIGURES]
            figures = str(marking.rules.significant_figures)
            diagnosis = diagnosis or Diagnosis(SIGNIFICANT_FIGURES, figures)
        code = diagnosis.code if diagnosis else None
        # A wrong dimension quotes the student's text, so it must not be typeset.
        quotes = code == "wrong-dimension"
        words = diagnosis.worded(self.wording) if diagnosis else ""
        stray = judgement.code == SIGNIFICANT_FIGURES and not credit
        out_of = self.out_of[part.id]
        return Mark(
            problem=self.name,
            part=part.id,
            answer=self.typed.get(part.id, ""),
            verdict=judgement.verdict,
            score=out_of if credit is _ALL else out_of * credit if credit else _NOTHING,
            out_of=out_of,
            diagnosis=code or ("" if stray else judgement.code),
            read_as=judgement.read_as,
            message=words if quotes else "" if code == judgement.code else judgement.message,
            feedback="" if quotes else words,
            flag=flag or judgement.review_reason(earns_credit=bool(credit)),
        )

    def _drawn_mark(self, part: Part) -> Mark:
        mark, judgement = self._mark(part), self.judgements[part.id]
        if judgement.verdict != INCORRECT:
            return mark
        marking, code, words = self.policy.of_part(part.id), "", []
        credit = judgement.credit
        found = followed_drawing(part, mark.answer, marking.rules, self.origins.earlier)
        if found and (share := found[1].share * marking.credit[FOLLOW_THROUGH]) > credit:
            if self._is_another_key:
                mark = replace(mark, flag=OTHER_KEY)
            else:
                (rule, judgement), credit, code = found, share, FOLLOW_THROUGH
                self.origins.follow(part.id, rule)
                sources = listed(map(_maths, rule.sources))
                is_whole = judgement.verdict == CORRECT
                words = [
                    feedback(code, sources) if is_whole else f"It is judged by your {sources}."
                ]
        faults = with_slope_faults(self.variant, part, judgement, self.typed, self.policy).faults
        words += [fault.words for fault in faults[:_FAULTS_TOLD]]
        words += ["There is more to check."] * (len(faults) > _FAULTS_TOLD)
        return replace(
            mark,
            score=mark.out_of * credit,
            diagnosis=code or faults[0].code,
            feedback=" ".join(dict.fromkeys(words)),
            missed=tuple(f"{fault.code} {fault.place}".strip() for fault in faults),
        )

    def _own_credit(self, part: str) -> Fraction:
        """The credit that a wrong answer earns for its diagnosis, whatever it follows from."""
        diagnosis, credit = self.diagnoses.get(part), self.policy.of_part(part).credit
        return credit.get(diagnosis.code, _NOTHING) if diagnosis else _NOTHING

    @cached_property
    def _is_another_key(self) -> bool:
        answers = {part: j.answer for part, j in self.judgements.items() if j.answer}
        if answers.keys().isdisjoint(self.diagnoses):
            return False  # They are the student's own key.
        return next(self.other_keys.owners(self.name, self.variant, answers), None) is not None

    def _capped(self, marks: list[Mark], cap: Fraction) -> list[Mark]:
        """All marks under the cap are scaled alike, so the order of the parts does not matter."""
        under_cap = {m.part: found for m in marks if m.score and (found := self._under_cap(m))}
        claimed, allowed = sum(points for points, _ in under_cap.values()), cap * self.policy.points
        if claimed <= allowed:
            return marks

        def lowered(mark: Mark, points: Fraction, origin: Origin) -> Mark:
            words = cap_feedback(origin.reason, _maths(origin.part), share_text(cap))
            return replace(
                mark,
                score=mark.score - points * (1 - allowed / claimed),
                feedback=f"{mark.feedback} {words}",
                capped=origin.reason,
            )

        return [lowered(m, *under_cap[m.part]) if m.part in under_cap else m for m in marks]

    def _under_cap(self, mark: Mark) -> tuple[Fraction, Origin] | None:
        """The points of a mark that count towards the cap, and why they do."""
        is_determinate = self.origins.is_determinate(self.diagnoses.get(mark.part))
        if mark.diagnosis != FOLLOW_THROUGH:
            return (mark.score, Origin(DETERMINATE, mark.part)) if is_determinate else None
        if (origin := self.origins.unearned.get(mark.part)) is None:
            return None
        if is_determinate:
            return mark.score, origin
        if kept := self.judgements[mark.part].credit:
            return mark.score - kept * mark.out_of, origin
        # The credit that the answer's own diagnosis earns is kept, as it follows from nothing.
        share = self._own_credit(mark.part) / self.policy.of_part(mark.part).credit[FOLLOW_THROUGH]
        return mark.score * (1 - share), origin


def _maths(part: str) -> str:
    return f"${name_latex(part)}$"
