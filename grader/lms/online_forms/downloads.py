"""Google Forms and Microsoft Forms: a row for each response, and a column for each question."""

import re
from dataclasses import replace

from grader.course.student import Student
from grader.handins.download_records import Reply, Response
from grader.handins.times import time_column
from grader.tables.column_roles import ColumnRole
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

_BOOKKEEPING = re.compile(
    r".* \[(score|feedback|punktzahl|puntuación|comentarios|note|commentaires)\]"
    r"|(points|feedback|punkte|puntos|comentarios|commentaires) ?[-–:] .*"
    r"|(total )?(score|points)|quiz feedback|last modified time|grade posted time|name\d"
    r"|punktzahl|gesamtpunktzahl|puntuación( total)?",
    re.IGNORECASE | re.DOTALL,
)
_ASKS_FOR_ID = re.compile(r"\b(student|matric\w*) (id|number|no)\b|matrikelnummer", re.IGNORECASE)
_ID_ROLES = (ColumnRole.ID, ColumnRole.STUDENT)
_LONGEST_ID_QUESTION = 80


def responses(sheet: HeadedTable) -> list[Response] | None:
    header, time = sheet.header, time_column(sheet)
    is_microsoft = time == 2 and sheet.titles[0] == "id"
    is_google = time == 0 and "submi" not in sheet.titles[0]
    if time is None or not (is_microsoft or is_google) or ColumnRole.PART in sheet.roles:
        return None
    # Microsoft's ID only counts the responses.
    ids = [n for role in _ID_ROLES for n in sheet.columns(role) if n > time]
    ids += [n for n, title in enumerate(header.cells) if _asks_for_id(title)]
    identity = [found for kind, found in sheet.roles.items() if kind != ColumnRole.ANSWER]
    questions = {
        n: title
        for n in sorted(set(range(time + 1, len(header.cells))).difference(ids, *identity))
        if not _BOOKKEEPING.fullmatch(title := header.text(n))
    }
    return [
        Response(
            row,
            _record(sheet, row, ids),
            [Reply(title, (title,), row.text(n)) for n, title in questions.items()],
            row.text(time),
        )
        for row in sheet.rows
    ]


def _asks_for_id(title: str) -> bool:
    is_question = len(title) < _LONGEST_ID_QUESTION and not _BOOKKEEPING.fullmatch(title)
    return is_question and bool(_ASKS_FOR_ID.search(title))


def _record(sheet: HeadedTable, row: Row, ids: list[int]) -> Student:
    record = sheet.record(row)
    record = replace(record, id=record.id or next(filter(None, map(row.text, ids)), ""))
    # Google's download titles the address Username.
    if "@" in record.username:
        return replace(record, email=record.username, username="")
    return record
