"""A student's earlier submissions, as far as Gradescope's metadata tells of them.

It gives the time and score of each, and the whole results of the latest only. So every result
carries the answers so far in its `extra_data`.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction
from typing import NamedTuple

from grader.course.deadlines import Deadline
from grader.course.student import HandIn
from grader.lms.gradescope.results_json import Data
from grader.marking.lateness import late_cost
from grader.marking.totals import Scorer, StudentMarks

_SAME_TIME = timedelta(seconds=1)


class _EarlierScore(NamedTuple):
    time: datetime
    score: Fraction
    results: Data


def metadata_time(text: str | None) -> datetime | None:
    """Python 3.10 reads neither a Z nor every fraction of a second."""
    if not text:
        return None
    return datetime.fromisoformat(re.sub(r"\.\d+", "", text).replace("Z", "+00:00"))


class EarlierSubmissions:
    def __init__(self, metadata: Data, scorer: Scorer, student: str) -> None:
        revisions = scorer.release.revisions_of(student)
        self._scorer, self._student, self._revision = scorer, student, revisions.latest
        since = revisions.fresh[-1].time if revisions.fresh else None
        scores = (
            _EarlierScore(time, Fraction(str(old["score"])), old.get("results") or {})
            for old in metadata.get("previous_submissions") or ()
            if old.get("score") is not None and not old.get("autograder_error")
            if (time := metadata_time(old.get("submission_time"))) and (not since or time > since)
        )
        self._scores = sorted(scores, key=lambda old: old.time)
        self._attempts = self._recorded_attempts()

    def _recorded_attempts(self) -> list[HandIn]:
        """Empty unless they are for the problems as they now stand."""
        record = (self._scores[-1].results.get("extra_data") if self._scores else None) or {}
        if (record.get("student"), record.get("revision")) != (self._student, self._revision):
            return []
        return [
            HandIn(self._student, "", {(n, p): text for n, p, text in answers}, metadata_time(time))
            for time, answers in record["attempts"]
        ]

    def _are_all_recorded(self) -> bool:
        first = self._attempts[0].submitted if self._attempts else None
        return all(first and first <= old.time + _SAME_TIME for old in self._scores if old.score)

    def record(self, present: HandIn | None) -> Data:
        """The `extra_data` for the next submission to read."""
        attempts = [
            [old.submitted.isoformat(), [[*part, text] for part, text in old.answers.items()]]
            for old in (*self._attempts, present)
            if old and old.submitted and old.answers
        ]
        return {"student": self._student, "revision": self._revision, "attempts": attempts}

    def weighed(
        self, present: HandIn | None, alone: StudentMarks
    ) -> tuple[StudentMarks, float | None]:
        """The marks of the submission, and the score of an earlier one if that counts instead.

        `alone` are its marks as if there were no other. Gradescope itself takes the latest score.
        """
        deadline, time = self._scorer.deadline(self._student), present and present.submitted
        marks, rivals = alone, self._scores[-1:]
        if present and present.answers and not (time and deadline.is_closed(time)):
            rivals = []
            if time and deadline.is_late(time):
                if self._are_all_recorded():
                    earlier = [a for a in self._attempts if a.submitted and a.submitted <= time]
                    return self._scorer.student(alone.student, [*earlier, present]), None
                rivals = [old for old in self._scores if not deadline.is_late(old.time)]
                rivals = rivals if self._scorer.policy.attempts == "best" else rivals[-1:]
                on_time = max((old.score for old in rivals), default=Fraction(0))
                marks = self._charged_by_totals(alone, on_time, deadline, time)
        if self._scorer.policy.attempts == "best":
            rivals = self._scores
        score = min(max((old.score for old in rivals), default=Fraction(0)), marks.out_of)
        counts = marks.final is None and round(score, 4) > round(marks.score, 4)
        return marks, float(score) if counts else None

    def _charged_by_totals(
        self, alone: StudentMarks, on_time: Fraction, deadline: Deadline, time: datetime
    ) -> StudentMarks:
        """Without the earlier answers, the whole assignment is charged as one problem would be."""
        late = [old for old in self._scores if deadline.is_late(old.time) and old.time <= time]
        steps = [
            *_before_penalty(late, on_time, deadline),
            (alone.earned, deadline.penalty_at(time)),
        ]
        cost = late_cost(on_time, steps, alone.earned)
        return replace(alone, penalty=cost / (alone.earned or 1), late_parts=())


def _before_penalty(
    late: Sequence[_EarlierScore], on_time: Fraction, deadline: Deadline
) -> list[tuple[Fraction, Fraction]]:
    """The points and the penalty of each late submission that raised the score."""
    steps, earned, score = [], on_time, on_time
    for old in late:
        if old.score > score and (penalty := deadline.penalty_at(old.time)) < 1:
            earned, score = earned + (old.score - score) / (1 - penalty), old.score
            steps.append((earned, penalty))
    return steps
