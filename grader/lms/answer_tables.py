"""Answers in a table: long, with a row for each answer, or wide, with a row for each student."""

import re
from collections.abc import Sequence

from grader.errors import InputError
from grader.lms.collecting import Collector, quoted
from grader.lms.columns import Holds, meanings
from grader.lms.delimited import HEADER_WITHIN
from grader.lms.tables import SPREADSHEET_ERROR, Row, Table, unwrapped

_IDENTITY = (Holds.STUDENT_ID, Holds.STUDENT, Holds.ID, Holds.USERNAME, Holds.EMAIL)
_LONG = (Holds.PROBLEM, Holds.PART, Holds.ANSWER)
_LONGEST_HEADER = 10_000
_MONTH = "(jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez)"
_DATE = re.compile(
    r"(\d{4}-\d\d-\d\d|\d\d?([./-])\d\d?\2(19|20)\d\d)([ T]\d\d?:\d\d.*)?"
    rf"|\d\d?(-|\. ?){_MONTH}(-\d\d(\d\d)?)?|{_MONTH}[- ]\d\d(\d\d)?",
    re.IGNORECASE,
)
_SPLIT_NUMBER = re.compile(r"[-+−]?\d+,\d")


def read_answer_table(table: Table, collector: Collector) -> bool:
    """Reports the table's answers, or returns False if it has no header of either shape."""
    for position, header in enumerate(table.rows[:HEADER_WITHIN]):
        found = meanings(header.cells)
        if not found.keys() & _IDENTITY:
            continue
        rows = [row for row in table.rows[position + 1 :] if row.cells != header.cells]
        reader = _Reader(table, header, rows, collector)
        if all(kind in found for kind in _LONG):
            if any(len(found[kind]) > 1 for kind in _LONG):
                message = "the header has problem, part or answer twice. Keep one column of each."
                raise InputError(message, table.place(header))
            reader.read_long(*(found[kind][0] for kind in _LONG))
        elif columns := _answer_columns(header, collector):
            reader.read_wide(columns)
        else:
            continue
        if not rows:
            collector.notice("no-answers", "The table has no rows.", table.place(header))
        return True
    return False


def starts_with_header(text: str) -> bool:
    """Whether this is surely a table, even if somebody pasted a form into one of its cells."""
    first_line = text[:_LONGEST_HEADER].lstrip().partition("\n")[0]
    titles = re.split("[,;\t]", first_line)
    is_row = len(titles) > 1 and not first_line.startswith("#") and not re.search("[:=]", titles[0])
    return is_row and bool(meanings(titles).keys() & _IDENTITY)


def _answer_columns(header: Row, collector: Collector) -> dict[int, tuple[str, str]]:
    """The problem and part of each column titled `problem.part`. Either may hold dots."""
    known: dict[str, set[tuple[str, str]]] = {}
    shapes = {item for problems in collector.expected.parts.values() for item in problems.items()}
    for problem, parts in shapes:
        for part in parts:
            for title in (f"{problem}.{part}", _words(f"{problem}.{part}")):
                known.setdefault(title, set()).add((problem, part))
    titles = (header.text(column) for column in range(len(header.cells)))
    return {
        column: min(meant)
        for column, title in enumerate(titles)
        if len(meant := known.get(title) or known.get(_words(title), set())) == 1
    }


def _words(title: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", title.casefold()))


class _Reader:
    def __init__(
        self, table: Table, header: Row, rows: Sequence[Row], collector: Collector
    ) -> None:
        self.table = table
        self.header = header
        self.rows = rows
        self.collector = collector
        self.found = meanings(header.cells)
        self.identity = [column for kind in _IDENTITY for column in self.found.get(kind, [])]
        self.students: dict[tuple[str, ...], str | None] = {}
        # Some programs end every row but the header with a separator.
        widths = {len(row.cells) for row in rows}
        trailing = len(rows) > 1 and len(widths) == 1 and not any(row.cells[-1] for row in rows)
        self.width = max(len(header.cells), widths.pop() if trailing else 0)

    def read_long(self, problem: int, part: int, column: int) -> None:
        is_last = not "".join(self.header.cells[column + 1 :]).strip()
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
            self._add(row, student, row.text(problem), row.text(part), answer)

    def read_wide(self, columns: dict[int, tuple[str, str]]) -> None:
        for column in sorted(set(range(self.width)).difference(columns, *self.found.values())):
            if any(row.text(column) for row in self.rows):
                message = (
                    f"Column {column + 1} ({quoted(self.header.text(column))}) was not read: "
                    "its title does not name one problem.part of this release."
                )
                self.collector.notice("unknown-column", message, self.table.source)
        for row in self.rows:
            student = self._student(row, any(row.text(column) for column in columns))
            if student is not None and not self._is_shifted(row, student):
                for column, (problem, part) in columns.items():
                    self._add(row, student, problem, part, row.text(column))

    def _student(self, row: Row, has_answer: bool) -> str | None:
        typed = tuple([row.text(column) for column in self.identity])
        if not any(typed):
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
        known = [text for text in typed if self.collector.candidates(text)]
        student = self.collector.identify((known or typed)[0], place)
        if student is None:
            return None
        for text in known[1:]:
            if not text.isdecimal() and student not in self.collector.candidates(text):
                message = f"{quoted(known[0])} and {quoted(text)} are two students. Correct one."
                self.collector.notice("student-mismatch", message, place)
                return None
        self.collector.received(student, self.table.source)
        return student

    def _splits_number(self, row: Row, column: int) -> bool:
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
        if len(row.cells) <= self.width:
            return False
        message = (
            "This row has more cells than the header, so it was not marked. "
            f"Put double quotes around any answer that holds {self.table.separator!r}."
        )
        self.collector.notice("shifted-row", message, self.table.place(row), student)
        return True

    def _add(self, row: Row, student: str, problem: str, part: str, answer: str) -> None:
        answer = answer.removeprefix("'")
        is_date = _DATE.fullmatch(answer)
        if is_date or SPREADSHEET_ERROR.fullmatch(answer):
            message = (
                f"A spreadsheet has turned the answer to {quoted(part)} into {quoted(answer)}. "
                "Format the column as text and type it again."
            )
            self.collector.notice("damaged-answer", message, self.table.place(row), student)
            # Left bare, 2026-03-08 would be judged as a subtraction.
            answer = f"#DATE! {answer}" if is_date else answer
        elif "\n" in answer and self.table.separator and self.table.separator in answer:
            message = "The answer spans several lines. Check that no stray quote joins two rows."
            self.collector.notice("split-answer", message, self.table.place(row), student)
        self.collector.add(student, problem, part, answer, self.table.source)
