"""Sorts web submissions into those that count and those that a revision has set aside."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.answers.base import CORRECT
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.answers.step_key import StepKey
from grader.course.policy import Policy
from grader.course.revisions import Revisions
from grader.course.submissions import Submission


class WebWork(NamedTuple):
    """One student's submissions. One that is partly set aside is in both lists."""

    history: Sequence[Submission]
    set_aside: Sequence[Submission] = ()


def sort_work(stored: Sequence[Submission], revisions: Revisions, policy: Policy) -> WebWork:
    if all(submission.revision == revisions.latest for submission in stored):
        return WebWork(stored)
    history, set_aside, is_told = [], [], policy.web.feedback == "at-once"
    solved: set[tuple[str, str]] = set()
    for submission in stored:
        number, name = submission.revision, submission.problem
        kept, counted = dict[str, str](), list(submission.counted)
        sheet, whole = revisions.sheet_of(number, name), dict[tuple[str, str], str]()
        for part, text in submission.answers.items():
            rules = _rules(policy, name, part)
            old_key = revisions.corrected_key(number, name, part)
            # With the right key, the box would have closed on the first right answer.
            if sheet and (sheet.name, part) not in solved:
                whole[sheet.name, part] = text
                is_misjudged = is_told and revisions.withdrawn_key(number, name, part)
                if is_misjudged and sheet.version.is_right(part, text, rules):
                    solved.add((sheet.name, part))
            if not revisions.counts(number, name, part, text, rules):
                continue
            # A step's key alone cannot tell, as that depends on the student's redundants.
            if old_key and (name, part) in solved and not isinstance(old_key, StepKey):
                continue
            kept[part] = text
            if not is_told or not revisions.earlier(number, name):
                continue
            if revisions.present[name].is_right(part, text, rules):
                solved.add((name, part))
            elif old_key and part in counted and old_key.judge(text, rules).verdict == CORRECT:
                counted.remove(part)  # It was right as the problem stood.
        if kept or whole:
            used = tuple(part for part in counted if part in kept)
            history.append(replace(submission, answers=kept, counted=used, on_earlier_sheet=whole))
        if dropped := {p: text for p, text in submission.answers.items() if p not in kept}:
            set_aside.append(replace(submission, answers=dropped, counted=()))
    return WebWork(history, set_aside)


def _rules(policy: Policy, problem: str, part: str) -> Rules:
    settings = policy.problems.get(problem)
    return settings.of_part(part).rules if settings else DEFAULT_RULES
