"""The rows of a grading worksheet: who each participant is, and what their status says."""

import re
from dataclasses import replace
from datetime import timedelta

from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.handins.date_words import durations, plain
from grader.handins.download_records import Lateness, Reply, Response, SubmissionStatus
from grader.lms.moodle import wording
from grader.lms.moodle.worksheet_layout import WorksheetLayout, status_pieces
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

_AMOUNT = re.compile(r"(\d{1,3}) ?([^\W\d]+)")
_YEAR = re.compile(r"\d{4}|\d[-/.]\d\d?[-/.]\d")
_BRACKETS = re.compile(r"[(（].+[)）]")
_UNITS = [timedelta(days=365), *(timedelta(seconds=n) for n in (86400, 3600, 60, 1))]


def worksheet(sheet: HeadedTable) -> list[Response] | None:
    layout = WorksheetLayout(sheet)
    return [_response(layout, row) for row in layout.rows] if layout.participants else None


def value(row: Row, column: int | None) -> str:
    return "" if (text := row.text(column)) == "-" else text


def address_in(row: Row, columns: range) -> str:
    """For a column whose title is not known."""
    return next((text for n in columns if re.fullmatch(r"\S+@\S+\.\S+", text := row.text(n))), "")


def participant_record(layout: WorksheetLayout, row: Row) -> Student:
    record, first = layout.sheet.record(row), layout.identifier + 1
    identity = range(first, layout.status or first + 2)
    return replace(
        record,
        # The name is second, and is left out only with all identity.
        name=record.name or (row.text(first) if layout.status != first else ""),
        email=record.email or address_in(row, identity),
        # The French title of the first column is also a word for a username.
        username="" if record.username == row.text(layout.identifier) else record.username,
        participant=layout.participants[row.number],
    )


def _response(layout: WorksheetLayout, row: Row) -> Response:
    state, *remarks = status_pieces(row.text(layout.status))
    time, typed = value(row, layout.time), value(row, layout.online_text)
    # Every language pack puts "not submitted" in brackets after its word for a draft.
    is_unfinished = bool(
        wording.UNFINISHED.match(state)
        or _BRACKETS.search(state)
        or alphanumeric(state) in wording.REOPENED
    )
    is_submitted = alphanumeric(state) in wording.SUBMITTED
    # The only remark with a date in it is an extension.
    extensions = [re.split(r": |：", text)[-1] for text in remarks if _YEAR.search(text)]
    lateness = _lateness(remarks) if time and state else None
    return Response(
        row,
        participant_record(layout, row),
        [Reply("Online text", (), typed)] if typed else [],
        time,
        is_late=lateness.is_late if lateness else any(map(wording.LATE.search, remarks)),
        is_finished=not is_unfinished and (is_submitted or bool(time) or layout.time is None),
        status=SubmissionStatus(
            state,
            is_known=is_unfinished or is_submitted,
            lateness=lateness,
            extension=extensions[0] if extensions else row.text(layout.due),
            group=row.text(layout.group),
        ),
    )


def _lateness(remarks: list[str]) -> Lateness:
    """The only remark with an amount of time in it says how far the work is from its due date."""
    for remark in (text for text in remarks if not _YEAR.search(text)):
        if amounts := _AMOUNT.findall(plain(remark)):
            is_late = not wording.EARLY.search(remark)
            if not (units := durations([unit for _, unit in amounts])):
                return Lateness(is_late, remark)
            pairs = zip(amounts, units, strict=True)
            least = sum((int(count) * unit for (count, _), unit in pairs), timedelta())
            # Moodle gives the largest unit and the next, and drops the rest.
            most = least + next((unit for unit in _UNITS if unit < units[0]), _UNITS[-1])
            return Lateness(is_late, remark, (least, most) if is_late else (-most, -least))
        if wording.LATE.search(remark):
            return Lateness(True, remark)
    return Lateness(False)
