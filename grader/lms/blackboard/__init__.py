"""Blackboard, Original and Ultra. It takes no zip of feedback. Start at `SYSTEM`."""

from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.lms.blackboard import downloads, gradebook
from grader.lms.system import ClassList, System


class _ClassList(ClassList):
    def is_test_account(self, record: Student) -> bool:
        is_named = alphanumeric(record.name).endswith("previewuser")
        return is_named or record.username.casefold().endswith("_previewuser")


SYSTEM = System(
    "Blackboard",
    _ClassList(),
    find_submissions=downloads.submissions,
    response_readers=[downloads.results],
    gradebooks=[gradebook.BlackboardGradebook],
)
