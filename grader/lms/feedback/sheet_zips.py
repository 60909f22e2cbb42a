"""Plans the zips that hand every student their own sheet, as if it were feedback."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.course.student import Notice, Student
from grader.errors import InputError, listed
from grader.files import read_bytes
from grader.lms.feedback.file_names import FeedbackRequest
from grader.lms.gradebooks.row_matches import match_records
from grader.lms.registry import SYSTEMS
from grader.lms.roster import Roster
from grader.lms.system import System
from grader.tables.headed_table import headed_tables
from grader.tables.table_reader import MAX_BYTES, read_tables


@dataclass(frozen=True, slots=True)
class ParticipantList:
    """The students on one grading worksheet."""

    system: System
    source: str
    records: Sequence[Student]
    refusal: str
    """The reason why this assignment cannot hand out a file to each student, if any."""


@dataclass(frozen=True, slots=True)
class SheetZips:
    prefixes: dict[str, dict[str, str]]
    """What stands before a file's name in the zip, by the system's key and then by student id."""
    notes: tuple[str, ...]


def read_participant_lists(worksheets: Sequence[Path], roster: Roster) -> list[ParticipantList]:
    """Those of the `worksheets`, or else the class list's own, if it is a worksheet."""
    lists = [_checked(path) for path in worksheets]
    if lists or not roster.path or not any(student.participant for student in roster.students):
        return lists
    try:
        found = _participant_list(roster.path)
    except InputError:  # It needed an option of the class list's, such as an encoding.
        found = None
    return [replace(found, records=roster.students)] if found else []


def _checked(path: Path) -> ParticipantList:
    if not (found := _participant_list(path)):
        known = listed((system.name for system in SYSTEMS if system.read_worksheet), "or")
        message = f"this is not a {known} grading worksheet. Download that of the assignment."
        raise InputError(message, str(path))
    if found.refusal:
        raise InputError(found.refusal, found.source)
    return found


def _participant_list(path: Path) -> ParticipantList | None:
    tables, _ = read_tables(read_bytes(path, MAX_BYTES), str(path))
    for sheet in (sheet for table in tables for sheet in headed_tables(table)):
        for system in SYSTEMS:
            if system.read_worksheet and (rows := system.read_worksheet(sheet)):
                records = [row.record for row in rows]
                return ParticipantList(system, str(path), records, system.refuse_sheets(sheet))
    return None


def plan_sheet_zips(lists: Sequence[ParticipantList], students: Sequence[Student]) -> SheetZips:
    notes = [f"{found.source}: {found.refusal}" for found in lists if found.refusal]
    prefixes, notices = {}, list[Notice]()
    for system in SYSTEMS:
        own = [found for found in lists if found.system is system and not found.refusal]
        if not own or not system.name_feedback_files:
            continue
        numbers = {found.source: _numbers(found, students, notices) for found in own}
        names = system.name_feedback_files(FeedbackRequest(students, (), numbers, notices, ""))
        if names:
            prefixes[system.key] = names
        if absent := [student.id for student in students if student.id not in names]:
            notes.append(
                f"No row of the worksheet is surely that of {listed(absent)}, so the zip has no "
                "sheet for them. Give them their files by hand, or download the worksheet again."
            )
    return SheetZips(prefixes, (*(f"{n.source}: {n.message}" for n in notices), *notes))


def _numbers(
    found: ParticipantList, students: Sequence[Student], notices: list[Notice]
) -> dict[str, str]:
    numbers = {}
    for record, match in zip(found.records, match_records(found.records, students), strict=True):
        if match.student and record.participant:
            numbers[match.student] = record.participant
        if match.student and match.code:
            notices.append(Notice(match.code, match.message, found.source))
        elif match.code:
            who = record.name or record.email or f"Participant {record.participant}"
            message = f"{who} is not exactly one student of the class list, and gets no sheet."
            notices.append(Notice(match.code, message, found.source))
    return numbers
