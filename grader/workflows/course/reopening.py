"""Whom a change of dates or attempts would let hand in a key that they have seen."""

from collections.abc import Collection

from grader.course.submissions import SeenKeys
from grader.errors import first_few
from grader.marking.totals import Scorer
from grader.workflows.support.seen_keys import reopened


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
