"""Canvas. Start at `SYSTEM`."""

from collections.abc import Sequence

from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.lms.canvas import downloads, feedback_zip, gradebook
from grader.lms.system import ClassList, ExportTarget, System, has_generated_login
from grader.tables.table_reader import Row


class _ClassList(ClassList):
    def has_lms_ids(self, header: Row, rows: Sequence[Row]) -> bool:
        has_sis = {"sisloginid", "sisuserid", "sisid"} & set(map(alphanumeric, header.cells))
        return bool(has_sis) or any(row.text(0) == "Points Possible" for row in rows[:2])

    def is_test_account(self, record: Student) -> bool:
        return alphanumeric(record.name) in {"teststudent", "studenttest"}

    def is_test_row(self, record: Student, *, has_lms_ids: bool, is_last: bool) -> bool:
        """Canvas translates the name, but always lists its test student last."""
        is_named, is_generated = self.is_test_account(record), has_generated_login(record)
        if has_lms_ids and record.id in {"", record.username, record.lms_id}:
            return is_named or (is_generated and is_last)
        return is_named and is_generated


SYSTEM = System(
    "Canvas",
    _ClassList(),
    find_submissions=downloads.submissions,
    has_loose_file_names=True,
    response_readers=[downloads.quiz],
    gradebooks=[gradebook.CanvasGradebook],
    name_feedback_files=feedback_zip.file_names,
    export=ExportTarget("qti", ".zip", f"{__name__}.exporter"),
)
