"""The one rule for whether a student may see keys and worked solutions."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from grader.course.deadlines import Deadline
from grader.course.policy import Policy
from grader.course.submissions import Submission
from grader.expressions.records import record
from grader.marking.attempts import can_retry
from grader.marking.totals import Scorer, StudentMarks

NO_ANSWERS = "no-answers"
STILL_OPEN = "still-open"
NEVER_CLOSES = "never-closes"
ATTEMPTS_LEFT = "attempts-left"


@record
class Disclosure:
    """A student's access to one problem's key and solution."""

    level: str = "nothing"
    """nothing, answers or solutions."""
    withheld: str = ""
    """The reason why it is less than the policy's `reveal`, as a stable code."""
    until: str = ""
    """The end of the student's own time, in the policy's zone, if that is the reason."""

    @property
    def shows_key(self) -> bool:
        return self.level != "nothing"

    @property
    def shows_solution(self) -> bool:
        return self.level == "solutions"


Disclosures = Mapping[str, Disclosure]
"""One student's, by the problem's name."""


def disclosure(
    reveal: str, deadline: Deadline, time: datetime, *, has_answers: bool, can_retry: bool
) -> Disclosure:
    """A key is shown to a student who has handed in answers and could no longer gain by it.

    `deadline` is the student's own. `can_retry` decides only where that has no date.
    """
    if reveal == "nothing":
        return Disclosure()
    if not has_answers:
        return Disclosure(withheld=NO_ANSWERS)
    if not deadline.has_date:
        return Disclosure(withheld=ATTEMPTS_LEFT) if can_retry else Disclosure(reveal)
    last = deadline.last_chance
    if last is None:
        return Disclosure(withheld=NEVER_CLOSES)
    if time <= last:
        return Disclosure(withheld=STILL_OPEN, until=deadline.shown(last))
    return Disclosure(reveal)


def shows_verdicts(policy: Policy, deadline: Deadline, time: datetime) -> bool:
    """On the web. Within the grace, a verdict would let an answer be corrected free of charge."""
    last = deadline.on_time_until or deadline.closes
    return policy.web.feedback == "at-once" or (last is not None and time > last)


def student_disclosures(
    scorer: Scorer,
    marks: StudentMarks,
    history: Sequence[Submission],
    time: datetime,
    *,
    is_on_web: bool = False,
) -> Disclosures:
    """`history` is their work on the web.

    One who has none has no attempts left to count, unless they are looking at the web page.
    """
    student, reveal = marks.student.id, scorer.policy.reveal
    deadline, has_answers = scorer.deadline(student), marks.has_answers

    counts_attempts = bool(history or is_on_web) and not deadline.has_date and reveal != "nothing"
    return {
        name: disclosure(
            reveal,
            deadline,
            time,
            has_answers=has_answers,
            can_retry=counts_attempts and can_retry(scorer, student, name, history),
        )
        for name in scorer.release.variants.references[student]
    }
