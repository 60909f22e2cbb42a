"""The names in a zip for Moodle's "Upload multiple feedback files"."""

import re

from grader.course.student import Notice, Student
from grader.lms.feedback.file_names import FeedbackRequest
from grader.lms.moodle.downloads import ENTRY
from grader.tables.headed_table import HeadedTable

_NOT_IN_A_NAME = re.compile(r'[_/\\:*?"<>|\x00-\x1f]|^[.~\s]+')
_GROUP = re.compile(r"(group|grup|groep)\w{0,2}|equip[eo]|team")


def file_names(request: FeedbackRequest) -> dict[str, str]:
    """Only the participant's number counts, and it needs no submission."""
    numbers, joint = {}, "/"
    for receipt in request.receipts:
        if found := ENTRY.fullmatch(receipt.entry):
            numbers[receipt.student] = found["number"]
            # The release that wrote the download reads that layout: folders, old folders or flat.
            rest = receipt.entry[found.end("kind") :]
            joint = "_/" if rest.startswith("_/") else rest[0]
    for source, listed in request.worksheets.items():
        merged = listed | numbers
        if merged == numbers | listed and len(set(merged.values())) == len(merged):
            numbers = merged
        else:
            message = (
                "This worksheet numbers the participants differently, so it belongs to another "
                "assignment. Download that of this one."
            )
            request.notices.append(Notice("other-worksheet", message, source))
    ending = f"assignsubmission_file{joint}{request.file_name}"
    return {
        student.id: f"{_label(student)}_{numbers[student.id]}_{ending}"
        for student in request.students
        if student.id in numbers
    }


def refuse_sheets(worksheet: HeadedTable) -> str:
    """A group assignment takes a folder's number for a group's, and so would misdirect sheets."""
    if not any(map(_GROUP.fullmatch, worksheet.titles)):
        return ""
    return (
        "this is a group assignment, where Moodle gives a file to a whole group, so it cannot hand "
        "out sheets. Add an assignment without groups for that, and give its worksheet."
    )


def _label(student: Student) -> str:
    return " ".join(_NOT_IN_A_NAME.sub(" ", student.name[:60]).split()).lstrip(".~ ") or "Student"
