"""What a change of dates or attempts would do at once, which its author must agree to first."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime

from grader.course.deadlines import Deadline
from grader.course.student import HandIn
from grader.course.submissions import SeenKeys, Submission
from grader.errors import first_few
from grader.marking.disclosure import disclosure, shows_verdicts
from grader.marking.totals import Scorer
from grader.workflows.support.seen_keys import reopened

_CLOSING = {
    "keys": "That time has passed, so {} student(s) would be shown their key at once",
    "verdicts": "That time has passed, so {} student(s) would see at once which answers are right",
    "closed": "Work of {} student(s) came after that closing, and would no longer be marked",
    "late": "Work that {} student(s) have handed in would be charged more for lateness",
}


def newly_reopened(before: Scorer | None, after: Scorer, seen: SeenKeys) -> list[str]:
    """The students who have had a key, and whom this change lets hand it in."""
    if after.policy.deadline.has_date:
        was_dated = before is not None and before.policy.deadline.has_date
        already = reopened(before, seen, {}) if before and was_dated else {}
        return sorted(reopened(after, seen, {}).keys() - already.keys())
    if before is None:
        return []
    old, new = (scorer.policy.web.max_attempts or float("inf") for scorer in (before, after))
    return sorted(seen) if before.policy.deadline.has_date or new > old else []


def reopening_warning(students: Collection[str]) -> str:
    return (
        f"This reopens the work for {len(students)} student(s) who have seen their key, and could "
        f"hand it in: {first_few(list(students))}."
    )


def closing_warnings(
    before: Scorer | None,
    after: Scorer,
    histories: Mapping[str, Sequence[Submission]],
    files: Mapping[str, Sequence[HandIn]],
    time: datetime,
) -> dict[str, str]:
    """By kind. A slip in a date would otherwise show keys, which cannot be taken back."""
    if before is None:
        return {}
    found: dict[str, list[str]] = {kind: [] for kind in _CLOSING}
    policy = after.policy

    def shows_key(deadline: Deadline) -> bool:
        return disclosure(policy.reveal, deadline, time, has_answers=True, can_retry=True).shows_key

    for student in sorted({*histories, *files}):
        old, new = before.deadline(student), after.deadline(student)
        if shows_key(new) and not shows_key(old):
            found["keys"].append(student)
        elif shows_verdicts(policy, new, time) and not shows_verdicts(policy, old, time):
            found["verdicts"].append(student)
        times = [made.submitted for made in histories.get(student, ())]
        times += [file.submitted for file in files.get(student, ()) if file.submitted]
        if any(new.is_closed(at) and not old.is_closed(at) for at in times):
            found["closed"].append(student)
        elif any(new.penalty_at(at) > old.penalty_at(at) and not new.is_closed(at) for at in times):
            found["late"].append(student)
    return {
        kind: f"{_CLOSING[kind].format(len(students))}: {first_few(students)}."
        for kind, students in found.items()
        if students
    }
