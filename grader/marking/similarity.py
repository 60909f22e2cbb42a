"""Wrong answers that are right for another student, and how likely that is by chance."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from grader.course.policy import Policy
from grader.course.release import Release
from grader.course.variant import Variant
from grader.marking.answers import Answer
from grader.marking.judging import INCORRECT, judge
from grader.marking.marks import Mark
from grader.marking.other_keys import OtherKeys
from grader.marking.totals import StudentMarks

# Matches that chance would bring about more often than this are not worth anyone's time.
MOST_LIKELY = 0.25


@dataclass(frozen=True)
class Match:
    student: str
    others: tuple[str, ...]
    """Those whose key it is; several may have the same variant."""
    answers: tuple[tuple[str, str, str], ...]
    """Each as problem, part and text."""
    chance: float
    """That such wrong answers, honestly made, would match the key of anyone in the class."""


def matches(
    release: Release, policy: Policy, students: Sequence[StudentMarks], keys: OtherKeys
) -> list[Match]:
    """The least likely first, and at most one for each student."""
    found = (_best_match(release, policy, each, keys) for each in students)
    return sorted((m for m in found if m and m.chance <= MOST_LIKELY), key=lambda m: m.chance)


def _best_match(
    release: Release, policy: Policy, marks: StudentMarks, keys: OtherKeys
) -> Match | None:
    student = marks.student.id
    shares: dict[str, float] = {}
    wrong: dict[str, list[Mark]] = {}
    problems: dict[str, list[str]] = {}
    for name, group in groupby(marks.marks, key=lambda mark: mark.problem):
        variant, own = release.variants[student][name], list(group)
        wrong[name] = [
            mark for mark in own if mark.verdict == INCORRECT and _is_telling(mark, variant)
        ]
        if not wrong[name]:
            continue
        answers = dict(_answers(wrong[name], variant, policy))
        if owners := [each for each in keys.owners(name, variant, answers) if each != student]:
            # A problem's parts rise and fall together, so only its rarest answer counts.
            shares[name] = min(keys.share(name, variant, *each) for each in answers.items())
            for owner in owners:
                problems.setdefault(owner, []).append(name)
    if not problems:
        return None
    best = min(problems.values(), key=lambda names: math.prod(shares[name] for name in names))
    # Any of the other students could have matched, on any such set of the wrong problems.
    trials = (len(release.students) - 1) * math.comb(sum(map(bool, wrong.values())), len(best))
    one = math.prod(shares[name] for name in best)
    return Match(
        student,
        tuple(owner for owner, names in problems.items() if names == best),
        tuple((mark.problem, mark.part, mark.answer) for name in best for mark in wrong[name]),
        1.0 if one >= 1 else -math.expm1(trials * math.log1p(-one)),
    )


def _is_telling(mark: Mark, variant: Variant) -> bool:
    """One letter in four is somebody's key, which tells nothing."""
    return not next(part for part in variant.parts if part.id == mark.part).options


def _answers(
    marks: Sequence[Mark], variant: Variant, policy: Policy
) -> Iterator[tuple[str, Answer]]:
    keys = {part.id: part.key for part in variant.parts}
    for mark in marks:
        rules = policy.problems[mark.problem].of_part(mark.part).rules
        if answer := judge(keys[mark.part], mark.answer, rules).answer:
            yield mark.part, answer
