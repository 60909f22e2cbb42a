"""One mark under the instructor's decisions: accepted answers, earlier keys and overrides."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from grader.answers.base import CORRECT, INVALID
from grader.answers.rules import Rules
from grader.answers.step_key import StepKey
from grader.course.overrides import Acceptance, MarkOverride, Overrides, plain_answer
from grader.course.revisions import Revisions
from grader.errors import InputError
from grader.marking.marks import Mark

ACCEPTED, OVERRIDE = "accepted", "override"
ANSWER_CHANGED, EARLIER_KEY = "answer-changed", "earlier-key"
BY_EARLIER_KEY = "That is right for this part as it was before it was corrected."
_SINCE_CORRECTED = "This part has been corrected, and your answer fits it as it was before."
# Marks are printed to two decimals, and an instructor may copy that as a full mark.
_ROUNDING = Fraction(1, 200)


def by_earlier_keys(
    mark: Mark,
    revisions: Revisions,
    numbers: Sequence[int],
    rules: Rules,
    overrides: Overrides,
    *,
    is_on_present_sheet: bool,
) -> Mark:
    """An answer that only a correction has made wrong is the instructor's to decide.

    `numbers` are the revisions that it may have been given in.
    """
    where, listings = (mark.problem, mark.part), []
    for number in numbers:
        withdrawn = revisions.withdrawn_key(number, *where)
        if withdrawn and withdrawn.judge(mark.answer, rules).verdict == CORRECT:
            listings.append(overrides.withdrawn_keys)
        elif is_on_present_sheet and revisions.keeps_answers(number, *where):
            own, present = revisions.version_at(number, mark.problem), revisions.present[where[0]]
            is_other = not present.has_same_key(mark.part, own)
            if is_other and own.is_right(mark.part, mark.answer, rules):
                listings.append(overrides.earlier_keys)
    if any(where in listed for listed in listings):
        accepted = _rescored(mark, ACCEPTED, mark.out_of)
        return replace(accepted, verdict=CORRECT, feedback=BY_EARLIER_KEY)
    if listings:
        mark = replace(mark, feedback=f"{_SINCE_CORRECTED} {mark.feedback}".strip())
    is_doubtful = listings or (is_on_present_sheet and _may_have_been_right(mark, revisions))
    return replace(mark, flag=EARLIER_KEY) if is_doubtful else mark


def _may_have_been_right(mark: Mark, revisions: Revisions) -> bool:
    """For a sheet of which only the keys are kept.

    A step's key alone cannot say that, and any corrected result may change a force's sense.
    """
    name = mark.problem
    present = revisions.present[name]
    if mark.verdict == INVALID or not isinstance(present.keys[mark.part], StepKey):
        return False
    numbers = (n for n in revisions.numbers if not revisions.sheet_of(n, name))
    return any(revisions.corrected_key(n, name, part) for n in numbers for part in present.results)


def with_acceptance(mark: Mark, typed: str, accepted: Acceptance | None) -> Mark:
    if accepted:
        mark = replace(mark, answer=typed, comment=accepted.comment, meant=accepted.read_as or "")
        if accepted.read_as is not None:
            if mark.verdict == CORRECT and not mark.diagnosis:
                mark = _rescored(mark, ACCEPTED, mark.score)
        elif accepted.credit * mark.out_of >= mark.score:
            verdict = CORRECT if accepted.credit == 1 else mark.verdict
            mark = _rescored(mark, ACCEPTED, accepted.credit * mark.out_of)
            mark = replace(mark, verdict=verdict)
    return mark


def overridden(mark: Mark, decision: MarkOverride | None) -> Mark:
    if decision:
        mark = replace(mark, comment=decision.comment or mark.comment)
        # An override on a part that has since been dropped has nothing left to set.
        if mark.out_of and (score := override_score(decision, mark.out_of)) is not None:
            if decision.answer in (None, plain_answer(mark.answer)):
                return _rescored(mark, OVERRIDE, score)
            better = mark if mark.score >= score else _rescored(mark, OVERRIDE, score)
            return replace(better, flag=ANSWER_CHANGED)
    return mark


def _rescored(mark: Mark, code: str, score: Fraction) -> Mark:
    still_true = score < mark.out_of and not (mark.capped or mark.help_cost)
    explained = mark if still_true else replace(mark, message="", feedback="")
    return replace(
        explained, score=score, diagnosis=code, flag="", capped="", help_cost=Fraction(0)
    )


def override_score(decision: MarkOverride, out_of: Fraction) -> Fraction | None:
    if decision.score is None:
        return None
    if decision.is_share:
        return decision.score * out_of
    if decision.score > out_of + _ROUNDING:
        raise InputError(
            f"the score {float(decision.score):g} is more than the {float(out_of):.4g} on offer.",
            decision.place,
        )
    return min(decision.score, out_of)
