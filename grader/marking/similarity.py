"""Wrong answers that are right for another student, and how likely that is by chance."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from grader.answers.base import INCORRECT
from grader.answers.reader import ReadAnswer
from grader.course.grouping import group_by
from grader.course.policy import Policy
from grader.course.variant import Variant
from grader.marking.marks import Mark, judged
from grader.marking.totals import Scorer, StudentMarks

# Matches that chance would bring about more often than this are not worth anyone's time.
MOST_LIKELY = 0.25


@dataclass(frozen=True)
class KeyMatch:
    student: str
    others: tuple[str, ...]
    """Those whose key it is; several may have the same variant."""
    answers: tuple[tuple[str, str, str], ...]
    """Each as problem, part and text."""
    chance: float
    """That such wrong answers, honestly made, would match the key of anyone in the class."""


def matches(scorer: Scorer, students: Iterable[StudentMarks]) -> list[KeyMatch]:
    return ranked(best_match(scorer, marks) for marks in students)


def ranked(found: Iterable[KeyMatch | None]) -> list[KeyMatch]:
    """The least likely first."""
    return sorted(filter(None, found), key=lambda match: match.chance)


def best_match(scorer: Scorer, marks: StudentMarks) -> KeyMatch | None:
    student, keys = marks.student.id, scorer.marker.other_keys
    variants = scorer.variants(student)
    # One letter in four is somebody's key, which tells nothing.
    telling = (
        mark
        for mark in marks.marks
        if mark.problem not in marks.sheets or _is_still_asked(mark, marks, variants)
        if mark.verdict == INCORRECT and not variants[mark.problem].part(mark.part).options
    )
    wrong = group_by(telling, lambda mark: mark.problem)
    answers = {n: dict(_answers(own, variants[n], scorer.policy)) for n, own in wrong.items()}
    # A problem's parts rise and fall together, so only its rarest answer counts.
    shares = {
        name: min(keys.share(name, variants[name], *item) for item in own.items())
        for name, own in answers.items()
        if own
    }

    def chance(names: Collection[str]) -> float:
        # Any of the other students could have matched, on any such set of the wrong problems.
        trials = (len(keys.references) - 1) * math.comb(len(wrong), len(names))
        one = math.prod(shares[name] for name in names)
        return 1.0 if one >= 1 else -math.expm1(trials * math.log1p(-one))

    def others(name: str) -> Iterator[str]:
        owners = keys.owners(name, variants[name], answers[name])
        return (owner for owner in owners if owner != student)

    matched = [name for name in shares if any(others(name))]
    # In a large class, listing everyone who shares a common key would take longer than marking.
    rarest = sorted(matched, key=shares.__getitem__)
    if all(chance(rarest[: size + 1]) > MOST_LIKELY for size in range(len(rarest))):
        return None
    problems: dict[str, list[str]] = {}
    for name in matched:
        for owner in others(name):
            problems.setdefault(owner, []).append(name)
    best = min(problems.values(), key=lambda names: math.prod(shares[name] for name in names))
    if chance(best) > MOST_LIKELY:
        return None
    return KeyMatch(
        student,
        tuple(owner for owner, names in problems.items() if names == best),
        tuple((mark.problem, mark.part, mark.answer) for name in best for mark in wrong[name]),
        chance(best),
    )


def _is_still_asked(mark: Mark, marks: StudentMarks, variants: Mapping[str, Variant]) -> bool:
    """Of a mark by an earlier sheet. The other students' keys are those of the present one."""
    key = marks.sheets[mark.problem].part(mark.part).key
    return any((part.id, part.key) == (mark.part, key) for part in variants[mark.problem].results)


def _answers(
    marks: Sequence[Mark], variant: Variant, policy: Policy
) -> Iterator[tuple[str, ReadAnswer[Any]]]:

    for mark in marks:
        rules = policy.problems[mark.problem].of_part(mark.part).rules
        if answer := judged(variant.part(mark.part).key, mark.answer, rules).answer:
            yield mark.part, answer
