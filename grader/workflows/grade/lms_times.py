"""Holds the times of hand-ins against the deadline and against what the LMS says of them."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from datetime import datetime, timedelta

from grader.course.deadlines import Deadline
from grader.course.student import HandIn, Notice
from grader.course.text import quoted
from grader.handins.download_records import Lateness, StatedTimes
from grader.marking.totals import Scorer

_SLACK = timedelta(minutes=2)
"""An LMS drops the seconds of a time, and its due time ends as the minute begins."""
_WIDEST_ZONE_GAP = timedelta(hours=26)
_REMEDY = (
    "In policy.yaml, set 'lms_time_zone' to the zone in the LMS profile of whoever downloaded "
    "this, or correct 'due', or set 'lms_lateness: ignore'."
)

Stated = Mapping[str, StatedTimes]
"""By student id."""


def with_extensions(scorer: Scorer, stated: Stated) -> tuple[Scorer, list[Notice]]:
    """An extension in the LMS counts as one in the overrides does. Of two, the later holds."""
    extensions, notices = dict(scorer.overrides.extensions), []
    for student, own in stated.items():
        deadline = scorer.deadline(student)
        if (due := _extension(own, deadline)) and deadline.extended_to(due) != deadline:
            extensions[student] = due
            message = f"The worksheet gives {student} an extension until {deadline.shown(due)}."
            notices.append(Notice("extension", message, own.source, student))
    extended = copy(scorer)
    # As a decision too, so that an autograder takes them along.
    added = {own.student: extensions[own.student].isoformat() for own in notices}
    from_web = {
        **scorer.overrides.from_web,
        **({"worksheets": {"extensions": added}} if added else {}),
    }
    extended.overrides = replace(scorer.overrides, extensions=extensions, from_web=from_web)
    return extended, notices


def _extension(stated: StatedTimes, deadline: Deadline) -> datetime | None:
    """Through the end of its minute, as every due time is."""
    if not (stated.extension and deadline.has_date):
        return None
    return deadline.in_utc(deadline.from_lms(stated.extension.replace(second=59)))


def without_disputed_time(
    hand_ins: Sequence[HandIn], deadline: Deadline, stated: Stated
) -> tuple[list[HandIn], list[Notice]]:
    """Where the LMS reckons lateness differently, a hand-in gets the earlier of the two times.

    `deadline` is the class's, as the LMS knows nothing of the overrides.
    """
    settled, notices = list(hand_ins), []
    for position, hand_in in enumerate(hand_ins if deadline.checks_lms else ()):
        own = stated.get(hand_in.student)
        if not (own and own.time and own.lateness):
            continue
        if hand_in.submitted != deadline.from_lms(own.time):
            continue
        extension = _extension(own, deadline)
        known = deadline.extended_to(extension) if extension else deadline
        time = deadline.in_utc(deadline.from_lms(own.time))
        if (theirs := _disputed(time, known, own.lateness)) is None:
            continue
        if theirs < time:
            settled[position] = replace(hand_in, submitted=theirs)
        said = quoted(own.lateness.words) if own.lateness.words else "nothing of lateness"
        message = (
            f"{hand_in.student} handed in {deadline.shown(time)}, which is "
            f"{_described(time, known)} by the policy, but the LMS says {said}. For now it counts "
            f"as {deadline.shown(min(time, theirs))}. {_REMEDY}"
        )
        notices.append(Notice("lateness-disputed", message, own.source, hand_in.student))
    return settled, notices


def _disputed(time: datetime, deadline: Deadline, lateness: Lateness) -> datetime | None:
    """The time by the LMS's reckoning, if that cannot be the one that was read."""
    due = deadline.due
    if due is None:
        is_disputed = deadline.is_closed(time) and not lateness.is_late
        return _by_silence(time, deadline.closes) if deadline.closes and is_disputed else None
    if lateness.between:
        least, most = lateness.between
        agrees = least - _SLACK <= time - due <= most + _SLACK
        return None if agrees and (lateness.is_late or time <= due) else due + least
    if lateness.is_late:
        return time if time < due - _SLACK else None
    return _by_silence(time, due) if deadline.is_late(time) or deadline.is_closed(time) else None


def _by_silence(time: datetime, limit: datetime) -> datetime:
    """An LMS with no due date is silent too, so only what a zone could explain is forgiven."""
    return limit if time - limit <= _WIDEST_ZONE_GAP else time


def _described(time: datetime, deadline: Deadline) -> str:
    if deadline.due is None:
        return "after closing"
    hours, minutes = divmod(round(abs(time - deadline.due) / timedelta(minutes=1)), 60)
    days = f"{hours // 24} d " if hours >= 24 else ""
    return f"{days}{hours % 24} h {minutes} min {'late' if time > deadline.due else 'early'}"


def untimed_notices(hand_ins: Sequence[HandIn], deadline: Deadline) -> Iterator[Notice]:
    """One that the LMS marks late has its notice from marking."""
    for hand_in in hand_ins if deadline.has_date else ():
        if not (hand_in.submitted or hand_in.late):
            message = "This has no readable time of handing in, so it counts as on time."
            yield Notice("unknown-time", message, hand_in.source, hand_in.student)
