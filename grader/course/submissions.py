"""Web submissions, and their merging with files into one list of attempts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from grader.course.student import HandIn

WEB = "the web page"

SeenKeys = Mapping[str, Mapping[str, datetime]]
"""The time at which a key was first shown, by student id and then by the problem's name."""


class SeenKey(NamedTuple):
    student: str
    revision: int
    problem: str
    time: datetime


@dataclass(frozen=True, slots=True)
class Submission:
    """The answers to one problem that were new at one press of the button."""

    student: str
    problem: str
    answers: Mapping[str, str]
    counted: tuple[str, ...]
    """The parts for which it used up an attempt."""
    submitted: datetime
    receipt: str
    revision: int = 0


def as_attempts(submissions: Iterable[Submission]) -> list[HandIn]:
    """One student's work as it stood after each of their submissions."""
    attempts, answers = [], dict[tuple[str, str], str]()
    for submission in submissions:
        answers = answers | {
            (submission.problem, part): text for part, text in submission.answers.items()
        }
        attempts.append(HandIn(submission.student, WEB, answers, submission.submitted))
    return attempts


def merge_attempts(
    web: Sequence[HandIn], files: Sequence[HandIn], in_utc: Callable[[datetime], datetime]
) -> list[HandIn]:
    """A file with a time is one more attempt. One without corrects every attempt on the web.

    If the LMS marks it late, it is instead the last attempt, so it cannot replace on-time work.
    """
    if not web:
        return list(files)
    attempts = [*web, *(file for file in files if file.submitted)]
    undated = [file for file in files if not file.submitted]
    for file in (file for file in undated if not file.late):
        attempts = [replace(old, answers={**old.answers, **file.answers}) for old in attempts]
    attempts.sort(key=lambda attempt: in_utc(attempt.submitted or datetime.min))
    return [*attempts, *(file for file in undated if file.late)]
