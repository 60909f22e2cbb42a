"""Moodle. Start at `SYSTEM`."""

import re

from grader.lms.moodle import downloads, feedback_zip, gradebook, wording
from grader.lms.moodle.worksheet import worksheet
from grader.lms.system import ClassList, ExportTarget, System


class _ClassList(ClassList):
    def participant(self, cell: str) -> str:
        return found[1] if (found := wording.PARTICIPANT.fullmatch(cell)) else ""


SYSTEM = System(
    "Moodle",
    _ClassList(),
    find_submissions=downloads.submissions,
    response_readers=[worksheet, downloads.quiz],
    read_worksheet=worksheet,
    # A word and a number, as a row's first cell or in a web page's table.
    worksheet_sign=re.compile(rb'[\r\n>][,;\t]?[^\r\n,;\t=<>#]{3,60}\d[ "]*[,;\t|<]'),
    gradebooks=[gradebook.MoodleWorksheet, gradebook.MoodleGradebook],
    name_feedback_files=feedback_zip.file_names,
    refuse_sheets=feedback_zip.refuse_sheets,
    export=ExportTarget("moodle", ".xml", f"{__name__}.exporter"),
)
