"""The zips of feedback that go back to the systems from which the hand-ins came."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.course.student import Notice, Student
from grader.handins.collector import Collected
from grader.lms.feedback.file_names import FeedbackRequest
from grader.lms.gradebooks.row_matches import match_records
from grader.lms.registry import SYSTEMS


@dataclass(frozen=True, slots=True)
class FeedbackZips:
    zips: dict[str, dict[str, str]]
    """The name of each entry, by the system's key and then by student id."""
    notices: tuple[Notice, ...]


def zip_name(system: str) -> str:
    return f"feedback-{system}.zip"


def is_zip_name(name: str) -> bool:
    return any(name == zip_name(system.key) for system in SYSTEMS if system.name_feedback_files)


def plan_feedback_zips(collected: Collected, students: Sequence[Student]) -> FeedbackZips:
    worksheets = {}
    for source, records in collected.worksheets.items():
        matches = zip(match_records(records, students), records, strict=True)
        worksheets[source] = {m.student: record.participant for m, record in matches if m.student}
    zips, notices = {}, list[Notice]()
    for system in SYSTEMS:
        receipts = [receipt for receipt in collected.receipts if receipt.system == system.key]
        request = FeedbackRequest(students, receipts, worksheets, notices)
        if system.name_feedback_files and (names := system.name_feedback_files(request)):
            zips[system.key] = names
    return FeedbackZips(zips, tuple(notices))
