"""Brightspace: the assignment zip, and a quiz's attempt details."""

import re
from collections.abc import Iterator, Mapping, Sequence

from grader.course.grouping import group_by
from grader.course.identity import Directory
from grader.course.student import Student
from grader.handins.containers import File
from grader.handins.download_records import Reply, Response, SubmittedFile, attempt_number
from grader.handins.times import times_together
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

ENTRY = re.compile(
    r"(?P<account>\d+-\d+) ?- (?P<name>[^/]+?) ?- (?P<time>(?:(?!- )[^/]){0,40}?"
    r"(?<!\d)(?:2\d{3}|\d\d?[-._]\d\d?[-._]\d\d)(?!\d)(?:(?! - )[^/]){3,40})(?:/| - )(?P<file>.+)"
)
# A file's name cannot hold a colon, so it is dropped or replaced.
_CLOCK = re.compile(r"(?<!\d)(\d\d?)(?:[:_.]| ?h ?)?(\d\d)(?=\D*$)")
_MATCHED_TYPES = {"SA", "MSA", "FIB"}


def submissions(entries: Mapping[str, File], directory: Directory) -> Iterator[SubmittedFile]:
    matches = {name: match for name in entries if (match := ENTRY.fullmatch(name))}
    texts = {
        name: _CLOCK.sub(r"\1:\2", match["time"]).replace("_", "/")
        for name, match in matches.items()
    }
    times = times_together(texts.values())
    for name, match in matches.items():
        record, time = _record(match["name"], directory), times.get(texts[name])
        yield SubmittedFile(name, entries[name], match["account"], record, time, has_only_name=True)


def _record(label: str, directory: Directory) -> Student:
    """Some sites put the student's number or username beside the name."""
    pieces = [piece.strip() for piece in re.split(r" - |[()]", label) if piece.strip()]
    keys = [piece for piece in pieces if " " not in piece and directory.candidates(piece)]
    names = [piece for piece in pieces if piece not in keys and not re.search(r"\d", piece)]
    if len(pieces) < 2 or len(names) == len(pieces):
        return Student("", label)
    return Student("", " ".join(names), username=keys[0] if keys else "")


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
