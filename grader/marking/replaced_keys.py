"""Compares a student's variants, and answers handed in for them, with the keys they replaced."""

from collections.abc import Mapping

from grader.answers.base import CORRECT
from grader.answers.expression_key import ExpressionKey
from grader.course.problem_version import ProblemVersion
from grader.course.revisions import Revisions


def unchanged_keys(revisions: Revisions) -> list[str]:
    """The parts, as problem.part, that one who knows the key before a fresh variant can answer."""
    replaced = [item for revision in revisions.fresh for item in revision.replaced.items()]
    return [
        f"{name}.{part}"
        for name, version in revisions.present.items()
        for part, key in version.keys.items()
        if any(
            key.is_given_away_by(old.keys[part])
            for old_name, old in replaced
            if old_name == name and part in old.keys
        )
    ]


def right_answers(
    answers: Mapping[tuple[str, str], str], problems: Mapping[str, ProblemVersion]
) -> int:
    """The number of them that are right by these keys. A letter is too often right by chance."""
    return sum(
        isinstance(key := problems[name].keys.get(part), ExpressionKey)
        and key.judge(text).verdict == CORRECT
        for (name, part), text in answers.items()
        if name in problems
    )
