"""Moodle: the zip of all submissions, and a quiz's responses."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from grader.course.grouping import group_by
from grader.course.identity import Directory
from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.errors import InputError
from grader.handins.containers import File
from grader.handins.download_records import Reply, Response, SubmittedFile
from grader.lms.moodle import wording
from grader.lms.moodle.worksheet import address_in, value
from grader.lms.moodle.worksheet_layout import time_columns
from grader.tables.column_roles import ColumnRole
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

ENTRY = re.compile(r"(?P<name>[^/_]*)_(?P<number>\d+)_assignsubmission_(?P<kind>[a-z]+)[_/].+")
# The folder of those who are in no group has no number.
_DEFAULT_GROUP = re.compile(r"(?P<name>[^/_]+)(?P<number>)_assignsubmission_(?P<kind>[a-z]+)[_/].+")
_NUMBERED_TITLE = re.compile(r"(\D*)(\d+)(\D*)")
_GRADE = re.compile(r"\D+/\d+([.,]\d+)?")
_FIRST_BOX = re.compile(r"([^\W\d]+) 1 ?:")


def submissions(entries: Mapping[str, File], _: Directory) -> Iterator[SubmittedFile]:
    for name, file in entries.items():
        if match := ENTRY.fullmatch(name) or _DEFAULT_GROUP.fullmatch(name):
            record = Student("", match["name"], participant=match["number"] or "0")
            is_typed = match["kind"] == "onlinetext" and name.endswith("text.html")
            typed, group = str if is_typed else None, "" if match["number"] else match["name"]
            yield SubmittedFile(name, file, record.participant, record, typed=typed, group=group)


def quiz(sheet: HeadedTable) -> list[Response] | None:
    """The order is: names, further identity, state, started, completed, duration, grade."""
    grade = next((n for n, title in enumerate(sheet.texts) if _GRADE.fullmatch(title)), None)
    columns = _titled_responses(sheet)
    if not (columns or grade):
        return None
    times = time_columns(sheet.rows, min(grade or len(sheet.titles), *columns, len(sheet.titles)))
    completed = next((n for n in times if n - 1 in times), None)
    if not (columns and sheet.roles) and completed is None:
        return None
    if not (columns := columns or _untitled_responses(sheet, grade or 0)):
        return None
    state = sheet.column(*wording.STATUS)
    if completed is None:
        completed = sheet.column(*wording.COMPLETED)
    elif state is None and completed > 3:
        state = completed - 2
    if completed is None and grade and grade > 3:
        completed = grade - 2
    if completed is None and state is None:
        return None
    return [
        Response(
            row,
            _record(sheet, row, state or 0),
            [_reply(sheet, row, *pair) for pair in columns.items()],
            value(row, completed),
            is_finished=(completed is None or bool(value(row, completed)))
            and not wording.UNFINISHED.match(row.text(state)),
        )
        for row in sheet.rows
        # Students who never began are listed with dashes.
        if alphanumeric(row.text(state) + row.text(completed))
    ]


def _numbered_titles(sheet: HeadedTable) -> dict[int, tuple[str, str]]:
    """The words and the number of each title such as "Response 2", by column."""
    found = ((n, _NUMBERED_TITLE.fullmatch(title)) for n, title in enumerate(sheet.titles))
    return {n: (match[1] + match[3], match[2]) for n, match in found if match}


def _titled_responses(sheet: HeadedTable) -> dict[int, int | None]:
    """The column of each response, with that of its question."""
    titles, columns = _numbered_titles(sheet), dict[int, int | None]()
    questions = {number: n for n, (word, number) in titles.items() if word in wording.QUESTION}
    for n, (word, number) in titles.items():
        if word in wording.RESPONSE:
            is_after_question = titles.get(n - 1, ("", ""))[1] == number
            columns[n] = questions.get(number, n - 1 if is_after_question else None)
    return columns


def _untitled_responses(sheet: HeadedTable, grade: int) -> dict[int, int | None]:
    """A response stands between its question and its right answer, and either may be left out."""
    titles = {n: title for n, title in _numbered_titles(sheet).items() if n > grade}
    # The Grades report has a maximum in each title, and no responses.
    if any("/" in sheet.texts[n] for n in titles):
        return {}
    columns: dict[int, int | None] = {}
    for first, *others in group_by(titles, lambda n: titles[n][1]).values():
        if len(others) == 1 and titles[first][0] not in wording.QUESTION:
            raise InputError(
                "in this language the students' responses cannot be told from the right answers. "
                "Download the report again with both question text and right answer.",
                sheet.table.source,
            )
        columns |= {others[0]: first} if others else {first: None}
    return columns


def _record(sheet: HeadedTable, row: Row, state: int) -> Student:
    record = sheet.record(row)
    is_titled = ColumnRole.LAST_NAME in sheet.roles or ColumnRole.FULL_NAME in sheet.roles
    return replace(
        record,
        name=record.name if is_titled or state < 2 else f"{row.text(1)} {row.text(0)}",
        email=record.email or address_in(row, range(state)),
    )


def _reply(sheet: HeadedTable, row: Row, column: int, question: int | None) -> Reply:
    text, boxes = value(row, column), []
    if first := _FIRST_BOX.match(text):
        boxes = re.split(rf"; {first[1]} \d+ ?:", text[first.end() :])
    return Reply(sheet.header.text(column), (row.text(question),), text, tuple(boxes))
