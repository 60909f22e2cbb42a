"""Reads hand-ins: filled answer forms, tables of answers, and folders of both."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from grader.course.answer_form import one_line
from grader.course.filled_form import Form, read_answers, read_form
from grader.errors import InputError, listed
from grader.files import read_bytes
from grader.lms.answer_tables import read_answer_table, starts_with_header
from grader.lms.collecting import Collected, Collector, Expected, Receipt, quoted
from grader.lms.tables import MAX_BYTES, read_tables, read_text, text_table
from grader.lms.workbooks import is_workbook

__all__ = ["Collected", "Expected", "Receipt", "read_hand_ins"]

_SYSTEM_FILE = re.compile(r"\..*|~\$.*|.*~|__MACOSX|Thumbs\.db|desktop\.ini|Icon\r", re.IGNORECASE)
_FORM_SUFFIX = re.compile(r"[-_. ]answers?$", re.IGNORECASE)
_SHORTEST_ID_IN_A_NAME = 3
"""A file or folder called `1` or `B` is more likely a copy or a section than a student."""


def read_hand_ins(
    paths: Sequence[Path], expected: Expected, *, lists: Sequence[Path] = ()
) -> Collected:
    """Everyone's answers. `lists` are further exports, which only help to identify students."""
    for path in (*paths, *lists):
        if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on an over-long name.
            raise InputError("there is no such file or folder.", str(path))
    collector = Collector(expected)
    for path in paths:
        for file in _files(path, collector) if path.is_dir() else [path]:
            try:
                _read_file(file, collector)
            except InputError as error:
                message = error.message[0].upper() + error.message[1:]
                collector.notice("unreadable-file", message, error.place or str(file))
        collector.end_batch(str(path))
    return collector.collected()


def _files(top: Path, collector: Collector) -> Iterator[Path]:
    def unreadable(error: OSError) -> None:
        message = f"This folder cannot be read: {error.strerror}."
        collector.notice("unreadable-file", message, str(error.filename))

    for folder, folders, names in os.walk(top, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not _SYSTEM_FILE.fullmatch(name))
        files = [Path(folder, name) for name in sorted(names) if not _SYSTEM_FILE.fullmatch(name)]
        links = [link for name in folders if (link := Path(folder, name)).is_symlink()]
        has_forms = any(file.suffix.lower() == ".txt" for file in files)
        for file in files + links:
            # A link could lead to the key, and reading a pipe would never end.
            if file.is_symlink() or not file.is_file():
                message = "This is a link or a device, not a file. Put the file itself here."
                collector.notice("unreadable-file", message, str(file))
            elif not (has_forms and file.suffix.lower() == ".html"):
                yield file


def _read_file(path: Path, collector: Collector) -> None:
    source = str(path)
    data = read_bytes(path, MAX_BYTES)
    if is_workbook(data):
        tables, _ = read_tables(data, source)
    else:
        text, warnings = read_text(data, source)
        for warning in warnings:
            collector.notice("encoding", warning, source)
        if not starts_with_header(text) and (form := read_form(text, source)):
            _collect_form(form, path, collector)
            return
        tables = [text_table(text, source)]
    read = [read_answer_table(table, collector) for table in tables]
    if not any(table.rows for table in tables):
        raise InputError("the file is empty.", source)
    if not any(read):
        raise InputError(
            "this is neither an answer form nor a table of answers. A table needs the columns "
            "student, problem, part and answer, or student and one for each problem.part.",
            source,
        )


def _collect_form(form: Form, path: Path, collector: Collector) -> None:
    source = str(path)
    release_id = collector.expected.release_id
    if form.release_id and form.release_id.casefold() != one_line(release_id).casefold():
        message = (
            f"This form is from release {quoted(form.release_id)}, not '{release_id}', "
            "so it was not marked."
        )
        owners = collector.with_id(form.student)
        collector.notice("other-release", message, source, min(owners) if len(owners) == 1 else "")
        return
    student = _owner(form, path, collector)
    if student is None:
        return
    if not form.release_id:
        message = "The form has lost its 'Release ID' line and was marked as part of this release."
        collector.notice("no-release", message, source, student)
    collector.received(student, source)
    _collect_answers(form, student, source, collector)


def _owner(form: Form, path: Path, collector: Collector) -> str | None:
    """The student whom the form names, unless it is filed under somebody else's id."""
    source = str(path)
    names = (_FORM_SUFFIX.sub("", path.stem), path.parent.name)
    filed_under = {
        student
        for name in names
        if len(name) >= _SHORTEST_ID_IN_A_NAME
        for student in collector.with_id(name)
    }
    if not form.student:
        if len(filed_under) == 1:
            (student,) = filed_under
            message = f"The form names no student, and is filed under {student}."
            collector.notice("student-from-file-name", message, source, student)
            return student
        message = "The form names no student. Add a line 'Student ID: ...' at its top."
        collector.notice("no-student", message, source)
        return None
    owner = collector.identify(form.student, source)
    if owner is not None and filed_under - {owner}:
        other = min(filed_under - {owner})
        message = (
            f"This is the form of {owner} but is filed under {other}, so it was marked for "
            "neither. Rename or move it if it is the former's work."
        )
        collector.notice("student-mismatch", message, source, other)
        return None
    return owner


def _collect_answers(form: Form, student: str, source: str, collector: Collector) -> None:
    problems = collector.expected.parts.get(student, {})
    answers = read_answers(form, problems)
    counts = Counter((entry.problem, entry.part) for entry in answers.entries)
    for entry in answers.entries:
        rivals = [name for name in answers.headless if entry.part in problems[name]]
        repeated = counts[entry.problem, entry.part] > 1 and rivals and entry.problem not in rivals
        if entry.answer and (repeated or not entry.problem):
            headings = listed(f"[{name}]" for name in rivals or answers.headless)
            message = (
                f"Line {entry.line} was not marked, as {quoted(entry.part)} could belong to "
                f"several problems. Put back the heading {headings}."
            )
            collector.notice("missing-heading", message, source, student)
        else:
            collector.add(student, entry.problem, entry.part, entry.answer, source)
    if answers.unread:
        first, *others = answers.unread
        more = f" Nor were {len(others)} more." if others else ""
        text = quoted(form.lines[first - 1])
        message = f"Line {first} ({text}) belongs to no part and was not read.{more}"
        collector.notice("unread-line", message, source, student)
