"""Fills a gradebook export with marks, to make the file that the LMS imports."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice

from grader.course.release import Release
from grader.course.student import Notice, Student
from grader.errors import InputError, listed
from grader.lms.feedback.comments import comment_lines
from grader.lms.gradebooks.cells import (
    holds_our_comment,
    instructors_comment,
    number_text,
    read_number,
)
from grader.lms.gradebooks.column_choice import choose_column, has_mark
from grader.lms.gradebooks.gradebook import Gradebook, MarkColumn, MarkRow
from grader.lms.gradebooks.row_matches import match_records, with_zeros
from grader.lms.registry import SYSTEMS
from grader.marking.disclosure import Disclosures
from grader.marking.feedback import feedback_of
from grader.marking.totals import StudentMarks
from grader.tables.column_roles import ColumnRole
from grader.tables.headed_table import headed_tables
from grader.tables.table_reader import MAX_BYTES, Row, is_spoilt, read_tables

_EXCUSED = {"ex", "excused", "exempt", "exempted", "excluded", "n/a"}
_COMMENT_KEPT = "Your own comment was left as it is, so this student gets no automatic one."
_OLD_COMMENT = " It still holds an earlier automatic comment, whose mark may be out of date."
_OVERRIDES = (
    "Importing into '{}' overrides the assignment's marks, and no worksheet can then change them. "
)
_UPLOAD_WORKSHEET = "Upload the filled-in worksheet, and not this file: the gradebook follows it."
_GIVE_WORKSHEET = "If the assignment has a grading worksheet, give that as the gradebook instead."


@dataclass(frozen=True, slots=True)
class Upload:
    content: bytes
    """CSV, with a row for each student who has a mark to enter."""
    system: str
    column: str
    entered: int
    notices: tuple[Notice, ...]
    commented: tuple[str, ...] = ()
    """The students whose feedback is in it, or in `with_comments`."""
    with_comments: bytes = b""
    """If `content` has no comments, so as to spare the instructor's own: the other students' rows
    with theirs, to be imported first."""
    is_needed: bool = True
    """False if a worksheet of the same run enters these marks."""


@dataclass(frozen=True, slots=True)
class MatchedGradebook:
    """A gradebook that has been found fit to take a release's marks."""

    system: str
    book: Gradebook
    release: Release
    wanted: str | None
    rows: dict[str, Row]
    """By student id, in the gradebook's order."""
    notices: tuple[Notice, ...]

    def filled(
        self,
        students: Sequence[StudentMarks],
        disclosures: Mapping[str, Disclosures],
        others: Sequence["MatchedGradebook"] = (),
    ) -> Upload:
        """`disclosures` are by student id. The comment of one who has none shows no key.

        A worksheet among the `others` gives the maximum that a gradebook's export lacks.
        """
        book, source = self.book, self.book.sheet.table.source
        out_of = max((marks.out_of for marks in students), default=Fraction(0))
        column = choose_column(book, self.release.title, self.wanted, out_of)
        worksheets = [o for o in others if o.book.is_worksheet and column.has_worksheet]
        if len(maxima := {sheet.book.columns()[0].maximum for sheet in worksheets}) == 1:
            column = replace(column, maximum=maxima.pop())
        notices = [Notice(*remark, source) for remark in _column_notices(column, out_of)]
        notices += self.notices
        comments = book.comment_column(column)
        by_id, entries = {marks.student.id: marks for marks in students}, {}
        for student, row in self.rows.items():
            marks = by_id.get(student)
            if marks is None or not marks.has_mark:
                continue
            mark = _scaled(marks, column.maximum)
            is_entered, code, message = _outcome(book, row, column, mark)
            if code:
                notices.append(Notice(code, message, book.sheet.table.place(row), student))
            if is_entered:
                lines = []
                if book.flattens_comments and instructors_comment(row.text(comments)):
                    place = book.sheet.table.place(row)
                    message = _COMMENT_KEPT + _OLD_COMMENT * holds_our_comment(row.text(comments))
                    notices.append(Notice("comment-kept", message, place, student))
                elif comments is not None:
                    variants, shown = self.release.variants[student], disclosures.get(student, {})
                    lines = comment_lines(feedback_of(marks, variants, shown))

                entries[student] = MarkRow(row, mark, lines)
        for student, marks in by_id.items():
            if student not in self.rows:
                who = marks.student.name or student
                message = f"{who} is in the release but has no row here, so no mark was entered."
                notices.append(Notice("not-in-gradebook", message, source, student))
        covered = {student for sheet in worksheets for student in sheet.rows}
        is_needed = not worksheets or not covered >= entries.keys()
        if column.has_worksheet:
            advice = _GIVE_WORKSHEET if is_needed else _UPLOAD_WORKSHEET
            message = _OVERRIDES.format(column.title) + advice
            notices.append(Notice("overrides-assignment", message, source))
        content, with_comments = _files(book, column, list(entries.values()))
        commented = tuple(student for student, entry in entries.items() if entry.comment)
        return Upload(
            content,
            self.system,
            column.title,
            len(entries),
            tuple(notices),
            commented,
            with_comments,
            is_needed,
        )


def _files(book: Gradebook, column: MarkColumn, entries: Sequence[MarkRow]) -> tuple[bytes, bytes]:
    """An import replaces the comment of every row or of none, so a mixture takes two files."""
    commented = [entry for entry in entries if entry.comment]
    if len(commented) in (0, len(entries)):
        return book.written(column, entries), b""
    bare = [replace(entry, comment=()) for entry in entries]
    return book.written(column, bare), book.written(column, commented)


def fill_gradebook(
    data: bytes,
    name: str,
    release: Release,
    students: Sequence[StudentMarks],
    *,
    column: str | None = None,
) -> Upload:
    """The export in `data`, filled in, with no key in its comments. `name` is for messages."""
    return read_gradebook(data, name, release, column).filled(students, {})


def read_gradebook(
    data: bytes, name: str, release: Release, column: str | None = None
) -> MatchedGradebook:
    """Refuses what cannot take the marks, so that this is known before any marking."""
    system, book, warnings = _recognised(data, name)
    table, rows = book.sheet.table, book.rows()
    for row in rows:
        if "".join(row.cells[len(book.sheet.titles) :]).strip():
            message = "this row has more cells than the header. Download the gradebook again."
            raise InputError(message, table.place(row))
    choose_column(book, release.title, column, Fraction(0))
    matches = match_records([book.record(row) for row in rows], release.students)
    notices = [Notice("encoding", warning, name) for warning in warnings]
    known, found = {student.id: student for student in release.students}, {}
    for row, match in zip(rows, matches, strict=True):
        if match.code:
            notices.append(Notice(match.code, match.message, table.place(row), match.student))
        if match.student:
            found[match.student] = row
    if not found:
        raise InputError(
            "no student of this release is in this gradebook. Export that of the right course, "
            "with the students' ids or addresses, and not anonymously.",
            name,
        )
    mended = {
        student: _with_ids_restored(book, row, known[student]) for student, row in found.items()
    }
    if mended != found:
        message = "A spreadsheet has changed some ids. Lost zeros were put back from the class list"
        notices.append(Notice("id-zeros", f"{message}, and rounded ids left out.", name))
    return MatchedGradebook(system, book, release, column, mended, tuple(notices))


def _recognised(data: bytes, name: str) -> tuple[str, Gradebook, list[str]]:
    """The system's name, its gradebook and any warnings about the encoding."""
    if len(data) > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES:,} bytes.", name)
    tables, warnings = read_tables(data, name)
    if not any(table.rows for table in tables):
        raise InputError("the file is empty. Download the gradebook again.", name)
    systems = {kind: system.name for system in SYSTEMS for kind in system.gradebooks}
    kinds, books = sorted(systems, key=lambda kind: kind.is_tried_last), list[Gradebook]()
    for table in tables:
        tried = (kind(sheet) for sheet in headed_tables(table) for kind in kinds)
        books += islice((book for book in tried if book.is_recognised()), 1)
    if len(books) > 1:
        sheets = listed(f"'{book.sheet.table.sheet}'" for book in books)
        raise InputError(f"the sheets {sheets} are all gradebooks. Keep only one.", name)
    if not books:
        known = listed(dict.fromkeys(systems.values()), "or")
        worksheets = listed((system.name for system in SYSTEMS if system.read_worksheet), "or")
        raise InputError(
            f"this is not a gradebook export of {known}, nor a {worksheets} grading worksheet. "
            "Download one, and give it with its titles unchanged. For any other system, use "
            "grades.csv instead.",
            name,
        )
    return systems[type(books[0])], books[0], warnings


def _with_ids_restored(book: Gradebook, row: Row, student: Student) -> Row:
    cells, usernames = list(row.cells), book.sheet.columns(ColumnRole.USERNAME)
    ids = book.sheet.columns(ColumnRole.STUDENT_ID) + usernames
    for n in {*ids, *book.key_columns()}:
        if is_spoilt(text := row.text(n)):
            cells[n] = ""
        elif n in ids and (whole := with_zeros(text, student, is_username=n in usernames)) != text:
            cells[n] = whole
    return row._replace(cells=tuple(cells))


def _column_notices(column: MarkColumn, out_of: Fraction) -> Iterator[tuple[str, str]]:
    title, points = f"'{column.title}'", number_text(out_of)
    if column.position is None:
        message = f"No column has this assignment's title, so {title} was added. {column.caution}"
        yield "new-column", f"{message} To fill in another instead, name it with --column."
        return
    if column.caution:
        yield "check-column", f"The marks are in {title}. {column.caution}"
    if not column.maximum:
        message = f"The export gives no maximum for {title}, so the marks are out of {points}."
        yield "unknown-maximum", f"{message} Set its maximum to that before you upload."
    elif column.maximum != out_of:
        maximum = number_text(column.maximum)
        yield "scaled", f"Marks out of {points} were scaled to the {maximum} of {title}."


def _scaled(marks: StudentMarks, maximum: Fraction | None) -> str:
    """Empty if the assignment is worth nothing, as there is then no share to scale."""
    if not maximum:
        return number_text(marks.score)
    if not marks.out_of:
        return ""
    text = number_text(marks.score / marks.out_of * maximum)
    is_full = marks.score == marks.out_of or Fraction(text) > maximum
    return number_text(maximum, 5) if is_full else text


def _outcome(book: Gradebook, row: Row, column: MarkColumn, mark: str) -> tuple[bool, str, str]:
    """Whether the mark is entered, and the code and message of any notice."""
    old = row.text(column.position)
    if not mark:
        return False, "no-points", "The assignment carries no points, so no mark was entered."
    if old.casefold() in _EXCUSED:
        return False, "excused", f"The gradebook has '{old}', which was kept instead of {mark}."
    if book.is_locked(row):
        return False, "locked", f"The mark cannot be changed here, so {mark} was not entered."
    if not any(row.text(n).strip("#") for n in book.key_columns()):
        return False, "no-key", f"The import could not find this row. Enter {mark} by hand."
    if has_mark(old) and read_number(old) != Fraction(mark):
        return True, "mark-replaced", f"{mark} replaces {old} in the gradebook."
    return True, "", ""
