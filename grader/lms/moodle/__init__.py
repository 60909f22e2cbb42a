"""Moodle. Start at `SYSTEM`."""

from grader.lms.moodle import downloads, feedback_zip, gradebook
from grader.lms.system import ClassList, ExportTarget, System


class _ClassList(ClassList):
    def participant(self, cell: str) -> str:
        return found[1] if (found := downloads.PARTICIPANT.fullmatch(cell)) else ""


SYSTEM = System(
    "Moodle",
    _ClassList(),
    find_submissions=downloads.submissions,
    response_readers=[downloads.worksheet, downloads.quiz],
    read_worksheet=downloads.worksheet,
    worksheet_words=[b"parti", b"teilnehm", b"deelnem"],
    gradebooks=[gradebook.MoodleWorksheet, gradebook.MoodleGradebook],
    name_feedback_files=feedback_zip.file_names,
    export=ExportTarget("moodle", ".xml", f"{__name__}.exporter"),
)
