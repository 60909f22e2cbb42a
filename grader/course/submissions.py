"""Web submissions, and their merging with files into one list of attempts."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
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
    on_earlier_sheet: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """Its answers to any sheets that a correction has replaced, under their names."""


def as_attempts(submissions: Iterable[Submission]) -> list[HandIn]:
    """One student's work as it stood after each of their submissions."""
    attempts, answers = [], dict[tuple[str, str], str]()
    for submission in submissions:
        answers = answers | {
            (submission.problem, part): text for part, text in submission.answers.items()
        }
        answers |= submission.on_earlier_sheet
        attempts.append(HandIn(submission.student, WEB, answers, submission.submitted))
    return attempts


def merge_attempts(
    web: Sequence[HandIn], files: Sequence[HandIn], in_utc: Callable[[datetime], datetime]
) -> list[HandIn]:
    """A file with a time is one more attempt. One without is on time, and corrects all others.

    If the LMS marks it late, it is instead the last attempt, so it cannot replace on-time work.
    """
    if not web:
        return list(files)
    undated = [file for file in files if not file.submitted]
    on_time = [file for file in undated if not file.late]
    corrections = {part: text for file in on_time for part, text in file.answers.items()}
    attempts = [*on_time, *_in_order(web, [file for file in files if file.submitted], in_utc)]
    attempts = [
        replace(old, answers={**old.answers, **corrections}, uncorrected=old.answers)
        for old in attempts
    ]
    return [*attempts, *(file for file in undated if file.late)]


def _in_order(
    web: Sequence[HandIn], files: Sequence[HandIn], in_utc: Callable[[datetime], datetime]
) -> Iterator[HandIn]:
    """Each attempt with the newest answer to every part, by whichever way that came."""
    earlier: list[Mapping[tuple[str, str], str] | None] = [{}, *(old.answers for old in web)]
    events = [*zip(web, earlier, strict=False), *((file, None) for file in files)]
    events.sort(key=lambda event: in_utc(event[0].submitted or datetime.min))
    newest: dict[tuple[str, str], str] = {}
    for attempt, before in events:
        own = attempt.answers
        newest = newest | {p: text for p, text in own.items() if text != (before or {}).get(p)}
        # The mark that the page showed may be the best.
        if not own or (before is not None and own != newest):
            yield attempt
        if own:
            yield replace(attempt, answers=newest)
