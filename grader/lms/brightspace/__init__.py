"""D2L Brightspace. Start at `SYSTEM`."""

from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.lms.brightspace import downloads, feedback_zip, gradebook
from grader.lms.system import ClassList, System


class _ClassList(ClassList):
    def is_test_account(self, record: Student) -> bool:
        return alphanumeric(record.name) in {"zzdemozzstudent", "zzstudentzzdemo"}


SYSTEM = System(
    "Brightspace",
    _ClassList(),
    find_submissions=downloads.submissions,
    response_readers=[downloads.attempts],
    gradebooks=[gradebook.BrightspaceGradebook],
    name_feedback_files=feedback_zip.file_names,
)
