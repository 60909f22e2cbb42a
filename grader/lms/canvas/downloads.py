"""Canvas: the submissions zip, and the student analysis of classic and new quizzes."""

import re
from collections.abc import Mapping
from dataclasses import replace

from grader.course.identity import Directory
from grader.course.student import Student
from grader.handins.containers import File
from grader.handins.download_records import Reply, Response, SubmittedFile, attempt_number
from grader.handins.times import read_time
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

QUIZ_FILE = re.compile(r"(?P<name>[^\d/]*)(?P<user>\d+)_question_\d+_(?P<file>\d+)_.+")
ENTRY = re.compile(
    r"(?P<name>[^/]*?)_(?:(?P<late>LATE|late)_)?(?P<user>[1-9]\d*)_"
    r"(?:(?P<file>[1-9]\d*)_.+|(?:text|link)\.html)"
)
_ANONYMOUS = re.compile(r"(?:LATE_)?anon_(\w{5})_(?:\d+_.+|(?:text|link)\.html)")
_LIKE_AN_ID = re.compile(r"(?!20\d\d([01]\d[0-3]\d)?$)\d{3,}")
_PAGE_TITLE = re.compile(r"<h1\b.*?</h1>", re.DOTALL)
_CLASSIC_QUESTION = re.compile(r"\d+: ?(.*)", re.DOTALL)
_MAXIMUM = re.compile(r"\d+([.,]\d+)*")
_BLANK = re.compile(r"\[\w+\]")
_VARIABLES = re.compile(r"^(\w+=>[^,]*,)+")


def submissions(entries: Mapping[str, File], directory: Directory) -> list[SubmittedFile]:
    found = []
    is_certain = False
    for name, file in entries.items():
        if anonymous := _ANONYMOUS.fullmatch(name):
            found.append(SubmittedFile(name, file, anonymous[1], Student("")))
            is_certain = True
        elif match := QUIZ_FILE.fullmatch(name) or ENTRY.fullmatch(name):
            record = Student("", match["name"], lms_id=match["user"])
            entry = SubmittedFile(name, file, match["user"], record)
            is_late = bool(match.groupdict().get("late"))
            found.append(replace(entry, is_late=is_late, typed=None if match["file"] else _typed))
            is_certain = is_certain or ("/" not in name and _is_canvas(match, record, directory))
    return found if is_certain else []


def _is_canvas(match: re.Match[str], record: Student, directory: Directory) -> bool:
    """A name that a student chose, such as `hw_1_2_answers.txt`, can fit the pattern too."""
    if not match["file"] or directory.match(Student("", record.name)).candidates:
        return True
    if directory.match(record).basis == "key":
        return len(match["file"]) > 2
    numbers = (match["user"], match["file"])
    return all(
        _LIKE_AN_ID.fullmatch(number) and not directory.with_id(number) for number in numbers
    )


def _typed(page: str) -> str:
    start = page.find("<h1")
    title = _PAGE_TITLE.match(page, start) if start >= 0 else None
    return page[:start] + page[title.end() :] if title else page


def quiz(sheet: HeadedTable) -> list[Response] | None:
    """Canvas translates the fixed titles, so the layout is told by its questions."""
    header, titles = sheet.header, sheet.titles
    new = {n + 1: header.text(n + 1) for n, title in enumerate(titles) if title == "itemtype"}
    numbered = sheet.matching(_CLASSIC_QUESTION).items()
    classic = {n: q[1] for n, q in numbered if n > 1 and _MAXIMUM.fullmatch(header.text(n + 1))}
    if not (questions := new or classic) or "timestamp" in titles:
        return None
    if not new:
        # Each question has its points beside it, even if its title has been edited.
        first = min(sheet.column("attempt") or len(titles), min(classic))
        pairs = range(first, len(titles) - 1)
        edited = {n: header.text(n) for n in pairs if _MAXIMUM.fullmatch(header.text(n + 1))}
        questions = classic = edited | classic
    time, attempt = sheet.column("submitted"), sheet.column("attempt")
    if time is None and classic and sheet.rows:
        last = min(classic) - 1
        has_attempts = read_time(sheet.rows[0].text(last), day_first=True) is None
        time, attempt = (last - 1, last) if has_attempts else (last, None)
    user = sheet.column("id")
    return [
        Response(
            row,
            _record(sheet, row, user),
            [_reply(title, row.text(n), bool(classic)) for n, title in questions.items()],
            row.text(time),
            attempt_number(row.text(attempt)),
            is_finished=time is None or bool(row.text(time)),
        )
        for row in sheet.rows
    ]


def _record(sheet: HeadedTable, row: Row, user: int | None) -> Student:
    record = sheet.record(row)
    return replace(record, name=row.text(0) if user == 1 else record.name, lms_id=row.text(user))


def _reply(title: str, text: str, is_classic: bool) -> Reply:
    if not is_classic:
        return Reply(title, (title,), text)
    if len(_BLANK.findall(title)) > 1 and "=" not in text:
        # A skipped blank may be left out; the count then differs, and nothing is placed.
        blanks = tuple(blank.replace("\\,", ",") for blank in re.split(r"(?<!\\),", text))
        return Reply(title, (title,), text, blanks)
    return Reply(title, (title,), _VARIABLES.sub("", text).replace("\\,", ","))
