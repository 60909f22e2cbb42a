"""Brightspace: the assignment zip, and a quiz's attempt details."""

import re
from collections.abc import Iterator, Mapping, Sequence

from grader.course.grouping import group_by
from grader.course.identity import Directory
from grader.course.student import Student
from grader.handins.containers import File
from grader.handins.download_records import Reply, Response, SubmittedFile, attempt_number
from grader.handins.times import read_time
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

ENTRY = re.compile(
    r"(?P<account>\d+-\d+) ?- (?P<name>[^/]+?) - (?P<day>(?:(?! - )[^/]){6,30}?),? "
    r"(?P<hour>\d\d?)[:_.h]?(?P<minute>\d\d)(?P<half>\s?[AaPp]\.?\s?[Mm]\.?)?(?:/| - )(?P<file>.+)"
)
_MATCHED_TYPES = {"SA", "MSA", "FIB"}


def submissions(entries: Mapping[str, File], _: Directory) -> Iterator[SubmittedFile]:
    for name, file in entries.items():
        if match := ENTRY.fullmatch(name):
            text = f"{match['day']} {match['hour']}:{match['minute']}{match['half'] or ''}"
            time = read_time(text, day_first=True)
            time = time if time == read_time(text, day_first=False) else None
            record = Student("", match["name"])
            yield SubmittedFile(name, file, match["account"], record, time, has_only_name=True)


def attempts(sheet: HeadedTable) -> list[Response] | None:
    """There is a row for each question, or for each of its options or boxes."""
    number, end, kind = map(sheet.column, ("attempt", "attemptend", "qtype"))
    if None in (end, sheet.column("answer"), sheet.column("qtext", "qtitle")):
        return None
    question = [sheet.column(title) for title in ("section", "q", "qtitle", "qtext")]
    grouped = group_by(sheet.rows, lambda r: (sheet.record(r), r.text(number) or r.text(end)))
    # Where short answers stand under Answer Match, Answer may hold the instructor's key.
    match = sheet.column("answermatch")
    matched = _MATCHED_TYPES & {row.text(kind) for row in sheet.rows if row.text(match)}
    responses = []
    for (record, attempt), own in grouped.items():
        first, questions = own[0], group_by(own, lambda row: tuple(map(row.text, question)))
        replies = [
            _reply(sheet, key[2:], rows, is_matched=rows[0].text(kind) in matched)
            for key, rows in questions.items()
        ]
        time = first.text(end)
        responses.append(
            Response(first, record, replies, time, attempt_number(attempt), is_finished=bool(time))
        )
    return responses


def _reply(
    sheet: HeadedTable, titles: tuple[str, ...], rows: Sequence[Row], is_matched: bool
) -> Reply:
    answer, match = sheet.column("answer"), sheet.column("answermatch")
    ticks = [row.text(match).casefold() for row in rows]
    if set(ticks) <= {"checked", "unchecked"}:
        ticked = [row for row, tick in zip(rows, ticks, strict=True) if tick == "checked"]
        texts = [", ".join(row.text(answer) for row in ticked)]
    else:
        texts = [row.text(match if is_matched else answer) for row in rows]
    label = " ".join(titles).strip()
    return Reply(label, titles, " ".join(texts), tuple(texts) if len(texts) > 1 else ())
