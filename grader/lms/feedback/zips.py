"""What each LMS wants a student's feedback file to be called in a zip."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from grader.course.student import Notice, Student
from grader.handins.collector import Collected, Receipt
from grader.lms.brightspace import downloads as brightspace
from grader.lms.canvas import downloads as canvas
from grader.lms.feedback.file_types import SUFFIXES
from grader.lms.gradebooks.row_matches import match_records
from grader.lms.moodle import downloads as moodle

_PAGE = "feedback.html"
_NOT_IN_A_NAME = re.compile(r'[_/\\:*?"<>|\x00-\x1f]|^[.~\s]+')

Names = dict[str, str]
"""The name of each student's entry, by their id."""


@dataclass(frozen=True, slots=True)
class FeedbackZips:
    zips: dict[str, Names]
    """By system. Blackboard takes no zip."""
    notices: tuple[Notice, ...]


def suffix_of(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def plan_feedback_zips(collected: Collected, students: Sequence[Student]) -> FeedbackZips:
    receipts: dict[str, list[Receipt]] = defaultdict(list)
    for receipt in collected.receipts:
        receipts[receipt.system].append(receipt)
    notices: list[Notice] = []
    zips = {
        "canvas": _canvas(receipts["canvas"], notices),
        "moodle": _moodle(receipts["moodle"], collected, students, notices),
        "brightspace": _brightspace(receipts["brightspace"]),
    }
    return FeedbackZips({system: names for system, names in zips.items() if names}, tuple(notices))


def _canvas(receipts: Sequence[Receipt], notices: list[Notice]) -> Names:
    """Canvas gives the file back under the name of one that the student uploaded."""
    usable: dict[str, list[str]] = {receipt.student: [] for receipt in receipts}
    for each in reversed(receipts):
        found = canvas.ENTRY.fullmatch(each.entry)
        is_upload = found and found["file"] and not canvas.QUIZ_FILE.fullmatch(each.entry)
        if found and is_upload and "/" not in each.entry and suffix_of(each.entry) in SUFFIXES:
            # The first two fields of digits have to be the user's and the attachment's.
            name = "_".join(word for word in found["name"].split("_") if not word.isdecimal())
            usable[each.student].append(name + each.entry[found.end("name") :])
    for student in (student for student, names in usable.items() if not names):
        message = (
            f"Canvas takes no feedback file for {student}'s typed text, quiz upload or type of "
            "file. Attach their page from feedback/ to a comment."
        )
        notices.append(Notice("no-feedback-file", message, student=student))
    return {
        student: min(names, key=lambda name: SUFFIXES.index(suffix_of(name)))
        for student, names in usable.items()
        if names
    }


def _moodle(
    receipts: Sequence[Receipt],
    collected: Collected,
    students: Sequence[Student],
    notices: list[Notice],
) -> Names:
    """Only the participant's number counts, and it needs no submission."""
    numbers, joint = {}, "/"
    for receipt in receipts:
        if found := moodle.ENTRY.fullmatch(receipt.entry):
            numbers[receipt.student] = found["number"]
            # The release that wrote the download reads that layout: folders, old folders or flat.
            rest = receipt.entry[found.end("kind") :]
            joint = "_/" if rest.startswith("_/") else rest[0]
    for source, records in collected.worksheets:
        matches = zip(match_records(records, students), records, strict=True)
        listed = {match.student: record.participant for match, record in matches if match.student}
        merged = listed | numbers
        if merged == numbers | listed and len(set(merged.values())) == len(merged):
            numbers = merged
        else:
            message = (
                "This worksheet numbers the participants differently, so it belongs to another "
                "assignment. Download that of this one."
            )
            notices.append(Notice("other-worksheet", message, source))
    return {
        student.id: f"{_label(student)}_{numbers[student.id]}_assignsubmission_file{joint}{_PAGE}"
        for student in students
        if student.id in numbers
    }


def _label(student: Student) -> str:
    return " ".join(_NOT_IN_A_NAME.sub(" ", student.name[:60]).split()).lstrip(".~ ") or "Student"


def _brightspace(receipts: Sequence[Receipt]) -> Names:
    """Beside the student's last submission, as receipts are in order of time."""
    found = ((receipt, brightspace.ENTRY.fullmatch(receipt.entry)) for receipt in receipts)
    return {receipt.student: receipt.entry[: m.start("file")] + _PAGE for receipt, m in found if m}
