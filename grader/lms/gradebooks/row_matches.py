"""Decides which student each row of a gradebook stands for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from grader.course.grouping import group_by
from grader.course.identity import Directory, without_zeros
from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.errors import listed
from grader.lms.registry import is_test_account
from grader.lms.system import has_generated_login
from grader.tables.table_reader import is_spoilt


@dataclass(frozen=True, slots=True)
class RowMatch:
    """With no student and no code, the row is one to pass over in silence."""

    student: str = ""
    code: str = ""
    message: str = ""


def with_zeros(cell: str, student: Student, *, is_username: bool) -> str:
    """The key as the class list has it, if a spreadsheet has made a number of it."""
    known = (is_username and student.username) or student.id
    is_shortened = not cell.startswith("0") and known.startswith("0")
    return known if is_shortened and without_zeros(cell) == without_zeros(known) != "" else cell


def match_records(records: Sequence[Student], students: Sequence[Student]) -> list[RowMatch]:
    """A match for each record. No student is given to two."""
    directory, names = Directory(students), {student.id: student.name for student in students}
    numbered = {student.participant: student.id for student in students if student.participant}

    def told_apart(record: Student) -> Student:
        """Namesakes differ only in their numbers where a worksheet has no addresses."""
        student, named = numbered.get(record.participant), directory.match(record)
        is_namesake = named.basis == "name" and not named.student and student in named.candidates
        return replace(record, id=student) if student and is_namesake else record

    first = {record: _match(told_apart(_usable(record)), directory, names) for record in records}
    rivals = group_by(first.values(), lambda match: match.student)
    # A row that is listed again finds itself gone.
    matches = [first.pop(record, RowMatch()) for record in records]
    return [_unrivalled(m, rivals[m.student]) if m.student else m for m in matches]


def _usable(record: Student) -> Student:
    keys = (record.id, record.username, record.lms_id)
    id_, username, lms_id = ("" if is_spoilt(text) else text for text in keys)
    return replace(record, id=id_, username=username, lms_id=lms_id)


def _match(record: Student, directory: Directory, names: dict[str, str]) -> RowMatch:
    match = directory.match(record)
    who = record.name or record.email or record.username or record.id or "This row"
    if match.basis != "key" and (is_test_account(record) or has_generated_login(record)):
        return RowMatch()
    if not match.candidates:
        return RowMatch("", "not-in-release", f"{who} is in the gradebook but not in the release.")
    if not (student := match.student):
        message = (
            f"{who} could be {listed(sorted(match.candidates), 'or')}, so no mark was entered."
        )
        return RowMatch("", "ambiguous-student", message)
    if match.basis == "name":
        message = f"{who} was matched by name alone, the only such in the class."
        return RowMatch(student, "student-from-name", message)
    if _share_no_word(record.name, names[student]):
        message = f"The class list calls {who} '{names[student]}'. The id was followed."
        return RowMatch(student, "other-name", message)
    return RowMatch(student)


def _share_no_word(name: str, other: str) -> bool:
    ours, theirs = (
        {*map(alphanumeric, re.split(r"[\s,]+", text))} - {""} for text in (name, other)
    )
    is_same = alphanumeric(name) == alphanumeric(other)
    return bool(ours and theirs) and ours.isdisjoint(theirs) and not is_same


def _unrivalled(match: RowMatch, rivals: Sequence[RowMatch]) -> RowMatch:
    if len(rivals) == 1:
        return match
    if not match.code and sum(not rival.code for rival in rivals) == 1:
        return match
    message = f"Another row also stands for {match.student}, so no mark was entered in this one."
    return RowMatch("", "ambiguous-student", message)
