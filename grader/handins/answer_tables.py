"""Answers in a table: long, with a row for each answer, or wide, with a row for each student."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import timezone

from grader.course.grouping import group_by
from grader.course.text import quoted
from grader.errors import InputError
from grader.handins.attempt_work import UNDATED, Attempt
from grader.handins.collector import Collector
from grader.handins.expected import PartRef
from grader.handins.times import read_times, time_column
from grader.tables.column_roles import ID_ROLES, ColumnRole, column_roles
from grader.tables.headed_table import HeadedTable, headed_tables
from grader.tables.table_reader import SPREADSHEET_ERROR, Row, Table, unwrapped

_IDENTITY = (*ID_ROLES, ColumnRole.USERNAME, ColumnRole.EMAIL)
_HEADER_ROLES = {*_IDENTITY, ColumnRole.NAME, ColumnRole.FULL_NAME}
_LONG = (ColumnRole.PROBLEM, ColumnRole.PART, ColumnRole.ANSWER)
_LONGEST_HEADER = 10_000
_TITLE_LINES = 5
_MONTH = "(jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez)"
_DATE = re.compile(
    r"(\d{4}-\d\d-\d\d|\d\d?([./-])\d\d?\2(19|20)\d\d)([ T]\d\d?:\d\d.*)?"
    rf"|\d\d?(-|\. ?){_MONTH}(-\d\d(\d\d)?)?|{_MONTH}[- ]\d\d(\d\d)?",
    re.IGNORECASE,
)
_SPLIT_NUMBER = re.compile(r"[-+−]?\d+,\d")


def read_answer_table(table: Table, collector: Collector) -> bool:
    """Reports the table's answers, or returns False if it has no header of either shape."""
    for sheet in headed_tables(table):
        if not sheet.columns(*_IDENTITY) and not collector.sender:
            continue
        if all(role in sheet.roles for role in _LONG):
            if len(sheet.columns(*_LONG)) > len(_LONG):
                message = "the header has problem, part or answer twice. Keep one column of each."
                raise InputError(message, table.place(sheet.header))
            _AnswerTableReader(sheet, collector).read_long()
        elif columns := _answer_columns(sheet.header, collector):
            _AnswerTableReader(sheet, collector).read_wide(columns)
        else:
            continue
        if not sheet.rows:
            collector.notice("no-answers", "The table has no rows.", table.place(sheet.header))
        return True
    return False


def starts_with_header(text: str) -> bool:
    """Whether this is surely a table, even if somebody pasted a form into one of its cells."""
    for line in text[:_LONGEST_HEADER].lstrip().split("\n")[:_TITLE_LINES]:
        titles = re.split("[,;\t]", line)
        is_row = len(titles) > 1 and not line.startswith("#") and not re.search("[:=]", titles[0])
        if is_row and column_roles(titles).keys() & _HEADER_ROLES:
            return True
    return False


def is_shifted(row: Row, sheet: HeadedTable, student: str, collector: Collector) -> bool:
    if len(row.cells) <= sheet.width:
        return False
    message = (
        "This row has more cells than the header, so it was not marked. "
        f"Put double quotes around any answer that holds {sheet.table.separator!r}."
    )
    collector.notice("shifted-row", message, sheet.table.place(row), student)
    return True


def checked_answer(answer: str, part: str, place: str, student: str, collector: Collector) -> str:
    """The answer in a cell, made invalid if a spreadsheet has damaged it."""
    if _is_damaged(answer):
        message = (
            f"A spreadsheet has turned the answer to {quoted(part)} into {quoted(answer)}. "
            "Format the column as text and type it again."
        )
        collector.notice("damaged-answer", message, place, student)
    # Left bare, 2026-03-08 would be judged as a subtraction.
    return f"#DATE! {answer}" if _DATE.fullmatch(answer) else answer


def _is_damaged(answer: str) -> bool:
    return bool(_DATE.fullmatch(answer) or SPREADSHEET_ERROR.fullmatch(answer))


def _answer_columns(header: Row, collector: Collector) -> dict[int, PartRef]:
    """The problem and part of each column titled `problem.part`. Either may hold dots."""
    known: dict[str, set[PartRef]] = {}
    expected = collector.expected
    shapes = {item for student in expected.parts for item in expected.labels(student).items()}
    for problem, parts in shapes:
        for part in parts:
            for title in (f"{problem}.{part}", _words(f"{problem}.{part}")):
                known.setdefault(title, set()).add((problem, part))

    return {
        column: min(meant)
        for column, title in enumerate(header.texts())
        if len(meant := known.get(title) or known.get(_words(title), set())) == 1
    }


def _words(title: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", title.casefold()))


class _AnswerTableReader:
    def __init__(self, sheet: HeadedTable, collector: Collector) -> None:
        self.sheet, self.collector = sheet, collector
        self.table, self.header, self.rows = sheet.table, sheet.header, sheet.rows
        self.identity = [column for role in _IDENTITY for column in sheet.columns(role)]
        self.students: dict[tuple[str, ...], str | None] = {}
        self.time = time_column(sheet)
        # A student's own table cannot say when it was handed in.
        timed = () if collector.sender or self.time is None else sheet.rows
        self.times = read_times(
            (row.text(self.time) for row in timed), self.table.source, collector
        )
        self.attempts: dict[str, dict[str, Attempt]] = defaultdict(dict)

    def read_long(self) -> None:
        problem, part, column = (self.sheet.roles[role][0] for role in _LONG)
        is_last = not "".join(self.header.cells[column + 1 :]).strip()
        if self.times:
            self._join_answers_timed_apart(problem, part)
        for row in self.rows:
            answer = row.text(column)
            student = self._student(row, bool(answer))
            if student is None:
                continue
            if len(row.cells) > column + 1:
                if is_last:
                    answer = self._rejoined(row, column, student)
                elif self._is_shifted(row, student):
                    continue
                elif self.table.separator == "," and self._splits_number(row, column):
                    message = f"Check whether {quoted(answer)} goes on in the next cell."
                    self.collector.notice("split-answer", message, self.table.place(row), student)
            self._add(row, student, (row.text(problem), row.text(part)), answer)

    def read_wide(self, columns: dict[int, PartRef]) -> None:
        known: list[Sequence[int | None]] = [*self.sheet.roles.values(), [self.time]]
        for column in sorted(set(range(self.sheet.width)).difference(columns, *known)):
            if any(row.text(column) for row in self.rows):
                message = (
                    f"Column {column + 1} ({quoted(self.header.text(column))}) was not read: "
                    "its title does not name one problem.part of this release."
                )
                self.collector.notice("unknown-column", message, self.table.source)
        for row in self.rows:
            student = self._student(row, any(row.text(column) for column in columns))
            if student is not None and not self._is_shifted(row, student):
                for column, part in columns.items():
                    self._add(row, student, part, row.text(column))

    def _join_answers_timed_apart(self, problem: int, part: int) -> None:
        """If no part is answered twice, the times are of answers, and make one attempt."""
        rows_of = group_by(self.rows, lambda row: self._student(row, has_answer=False))
        for student, rows in rows_of.items():
            parts = {_words(f"{row.text(problem)}.{row.text(part)}") for row in rows}
            times = {t: self.times[t] for row in rows if (t := row.text(self.time)) in self.times}
            if student and times and len(parts) == len(rows):
                last = max(times.values(), key=lambda t: t.replace(tzinfo=t.tzinfo or timezone.utc))
                self.attempts[student] = dict.fromkeys(times, Attempt(last))

    def _attempt(self, row: Row, student: str) -> Attempt:
        if not (text := row.text(self.time)):
            return UNDATED
        known, time = self.attempts[student], self.times.get(text)
        return known.setdefault(text, Attempt(time) if time else Attempt(rank=len(known) + 1))

    def _student(self, row: Row, has_answer: bool) -> str | None:
        typed = tuple([row.text(column) for column in self.identity])
        if not any(typed):
            if self.collector.sender:
                return self.collector.sender
            if has_answer:
                message = "This row names no student, so it was not marked."
                self.collector.notice("no-student", message, self.table.place(row))
            return None
        if typed not in self.students:
            self.students[typed] = self._identify([text for text in typed if text], row)
        return self.students[typed]

    def _identify(self, typed: list[str], row: Row) -> str | None:
        """The first identity column that names anybody decides; an address must not disagree."""
        place = self.table.place(row)
        known = [text for text in typed if self.collector.directory.candidates(text)]
        student = self.collector.identify((known or typed)[0], place)
        if student is None:
            return None
        for text in known[1:]:
            if not text.isdecimal() and student not in self.collector.directory.candidates(text):
                message = f"{quoted(known[0])} and {quoted(text)} are two students. Correct one."
                self.collector.notice("student-mismatch", message, place)
                return None
        return student

    def _splits_number(self, row: Row, column: int) -> bool:
        if row.text(column + 1) in self.times:
            return False
        return bool(_SPLIT_NUMBER.match(",".join(row.cells[column : column + 2]).strip()))

    def _rejoined(self, row: Row, column: int, student: str) -> str:
        """The last column's answer, with whatever an unquoted separator cut off it."""
        if not "".join(row.cells[column + 1 :]).strip():
            return row.text(column)
        if len(row.cells) <= len(self.header.cells) and not self._splits_number(row, column):
            return row.text(column)  # A remark in a column without a title.
        separator = self.table.separator if len(row.cells) > len(self.header.cells) else ","
        answer = unwrapped(separator.join(row.cells[column:]).rstrip(f"{separator} "))
        message = f"The answer ran over several cells and was read as {quoted(answer)}."
        self.collector.notice("split-answer", message, self.table.place(row), student)
        return answer

    def _is_shifted(self, row: Row, student: str) -> bool:
        is_cut = is_shifted(row, self.sheet, student, self.collector)
        if is_cut and self.time is None:
            self.collector.received(student, self.table.source)
        return is_cut

    def _add(self, row: Row, student: str, part: PartRef, answer: str) -> None:
        table, collector, attempt = self.table, self.collector, self._attempt(row, student)
        collector.received(student, table.source, attempt)
        if _is_damaged(answer := answer.removeprefix("'")):
            answer = checked_answer(answer, part[1], table.place(row), student, collector)
        elif "\n" in answer and table.separator and table.separator in answer:
            message = "The answer spans several lines. Check that no stray quote joins two rows."
            collector.notice("split-answer", message, table.place(row), student)
        collector.add(student, part, answer, table.source, attempt)
