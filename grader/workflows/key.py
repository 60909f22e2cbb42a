"""The key of a release, which is also a hand-in that earns full marks."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from grader.answers.base import Key
from grader.answers.rules import Rules
from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder
from grader.course.release_file import load_release
from grader.files import StrPath
from grader.tables.output_table import OutputTable
from grader.workflows.support.policy_file import load_policy

_FIGURES = 6


class KeyRow(NamedTuple):
    student: str
    problem: str
    part: str
    answer: str


def key(release: StrPath) -> list[KeyRow]:
    """Every student's answers, from the folder that `generate` made."""
    folder = ReleaseFolder(Path(release))
    loaded = load_release(folder)
    return key_rows(loaded, load_policy(folder, loaded))


def key_rows(release: Release, policy: Policy) -> list[KeyRow]:
    return [
        KeyRow(
            student,
            name,
            part.id,
            model_answer(part.key, policy.problems[name].of_part(part.id).rules),
        )
        for student, variants in release.variants.items()
        for name, variant in variants.items()
        for part in variant.parts
    ]


def model_answer(answer_key: Key, rules: Rules) -> str:
    """To as many figures as the rules want."""
    figures = rules.significant_figures
    if not figures and rules.tolerance * 10**_FIGURES < 10:
        return answer_key.reference
    return answer_key.text(figures or _FIGURES, padded=bool(figures))


def key_table(rows: Sequence[KeyRow]) -> OutputTable:
    return OutputTable("key", KeyRow._fields, rows, trusted="answer")
