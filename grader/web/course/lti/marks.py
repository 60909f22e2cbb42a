"""Compares the course's marks with what each column of an LMS was last sent."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from grader.web.course.lti.records import Column, Delivery, Lti, Person
from grader.web.course.totals import Total
from grader.web.site import ServedRelease, Site
from grader.workflows.grade.mark_files import score_text

NO_MARK = (
    "There is no mark here any more, and no message that would erase one is sent. Clear it in "
    "the LMS, or enter a mark here."
)

Marked = tuple[Site, ServedRelease, Mapping[str, Total]]


class Entry(NamedTuple):
    """One person's cell in a column."""

    person: str
    student: str
    """Empty if their tie has been undone."""
    mark: str
    obstacle: str
    """Why it must not be sent now."""
    delivery: Delivery


@dataclass(frozen=True)
class Recipients:
    people: Mapping[str, Person]
    ties: Mapping[str, str]

    @classmethod
    def of(cls, lti: Lti) -> "Recipients":
        return cls(lti.people.all(), lti.ties.all())

    def in_context(self, context: str) -> dict[str, str]:
        """Students by person."""
        attending = (id_ for id_, person in self.people.items() if context in person.gets_marks_in)
        return {id_: self.ties[id_] for id_ in attending if id_ in self.ties}


def mark_text(total: Total | None) -> str:
    """Empty if there is no mark."""
    if not (total and total.has_mark):
        return ""
    return f"{score_text(max(total.score, Fraction(0)))} / {score_text(total.out_of)}"


def obstacle(
    site: Site,
    served: ServedRelease,
    student: str,
    total: Total | None,
    time: datetime,
    *,
    is_dropped: bool,
) -> str:
    """The one rule for whether a mark may leave. Empty if it may."""
    if site.fault:
        return f"The last edit of the assignment is not in force. {site.fault}"
    if not (total and total.has_mark):
        return NO_MARK
    if is_dropped:
        return "The student has been dropped from the class."
    if not served.shows_verdicts(student, time):
        return "The mark is hidden until the due date, and is sent after that."
    return "" if total.out_of > 0 else "The assignment carries no points."


def entries(
    lti: Lti,
    id_: str,
    column: Column,
    recipients: Recipients,
    marked: Marked,
    time: datetime,
) -> Iterator[Entry]:
    """For each who has a mark here, or may have one in the column."""
    site, served, totals = marked
    deliveries, dropped = lti.deliveries.all(id_), set(lti.course.record.dropped)
    students = recipients.in_context(column.context)
    for person in [*students, *(p for p in deliveries if p not in recipients.ties)]:
        student, delivery = students.get(person, ""), deliveries.get(person, Delivery())
        total = totals.get(student)
        if (mark := mark_text(total)) or delivery.sent or delivery.is_unsure:
            found = obstacle(site, served, student, total, time, is_dropped=student in dropped)
            yield Entry(person, student, mark, found, delivery)
