"""The rule on showing keys, put as the `visibility` of a Gradescope test.

Results are written once, when the work is handed in, and a student can hand in again. So nothing
that gives a key away is ever `visible`.
"""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from grader.course.deadlines import Deadline
from grader.marking.disclosure import Disclosure, disclosure
from grader.marking.totals import Scorer, StudentMarks

_MINUTE = timedelta(minutes=1)


def held_visibility(
    deadlines: Sequence[Deadline], due: datetime | None, other_times: Iterable[datetime]
) -> str:
    """`after_due_date` if the rule shows a key to all of a group from Gradescope's `due` on.

    Any of `other_times` that lies after it shows that Gradescope takes late work.
    """
    if due is None:
        return "after_published"
    takes_late_work = any(time > due for time in other_times)

    def is_over(deadline: Deadline) -> bool:
        if takes_late_work:
            return deadline.is_closed(due)
        # Its 23:59 is the start of the minute, and the policy's is the end.
        shown = disclosure("answers", deadline, due + _MINUTE, has_answers=True, can_retry=False)
        return shown.shows_key

    return "after_due_date" if all(map(is_over, deadlines)) else "after_published"


def held_disclosure(
    scorer: Scorer,
    marks: StudentMarks,
    deadlines: Sequence[Deadline],
    visibility: str,
    now: datetime,
) -> Disclosure:
    """The disclosure that will hold when tests of that visibility appear."""
    usual, reveal = scorer.policy.deadline, scorer.policy.reveal
    # Grades may be published while an extension runs, so then the key waits for a regrade.
    extended = [own for own in deadlines if own != usual and visibility == "after_published"]
    latest = max(extended, key=lambda own: own.due or own.closes or now, default=Deadline())
    return disclosure(reveal, latest, now, has_answers=marks.has_answers, can_retry=False)
