"""Tells a form from a notebook from a table, by content, and collects its answers."""

import io
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from grader.errors import InputError
from grader.handins.answer_tables import read_answer_table, starts_with_header
from grader.handins.collector import Collector
from grader.handins.containers import File, is_archive
from grader.handins.formatted.document_text import document_text, is_pdf
from grader.handins.forms.collect import collect_form
from grader.handins.forms.filled_form import Form, is_form, read_form, typed_form
from grader.handins.notebooks.cells import DAMAGED
from grader.handins.notebooks.filled_notebook import is_notebook, read_notebook
from grader.handins.sheets import form_in_page, require_answers, without_problems
from grader.tables.html_tables import has_html_table
from grader.tables.table_reader import Table, read_tables, read_text, text_table
from grader.tables.workbooks import is_workbook

_DOCUMENTS = (".doc", ".docx", ".odt", ".pages", ".pdf", ".jpg", ".jpeg", ".png", ".heic")
_NO_FORM = (
    "this document has no 'Student ID' line or no answers such as 'R_B = 5 kN'. Copy the answer "
    "form into it."
)
_WORD_RANK, _PDF_RANK = 1, 2
_ONLY_TEXT = (
    "answers cannot be read from pictures, web pages or this kind of document. Put them in the "
    "answer form, and save it as plain text, a Word file (.docx) or a PDF."
)


def content_of(file: File) -> tuple[Form | list[Table], list[str]]:
    """The file's form or tables, and any warnings about its encoding."""
    data, source = file.read(), file.source
    if is_archive(io.BytesIO(data)):
        message = "this zip is inside a zip or a submission. Unpack it, and give its files last."
        raise InputError(message, source)
    if document := document_form(data, source):
        if not is_form(document.lines) and not document.student:
            raise InputError(_NO_FORM, source)
        return document, []
    if file.name.lower().endswith(_DOCUMENTS) and not _is_text(data):
        raise InputError(_ONLY_TEXT, source)
    if is_workbook(data):
        return read_tables(data, source)
    text, warnings = read_text(data, source)
    # Before the test for HTML, as a notebook's output may hold a table.
    if is_notebook(text):
        return read_notebook(text, source), warnings
    if sheet := form_in_page(text, source):
        return require_answers(sheet, source), warnings
    if not (has_html_table(text) or starts_with_header(text)):
        if form := read_form(text, source):
            return form, warnings
        if text and file.name.lower().endswith(".ipynb"):
            raise InputError(DAMAGED, source)
    return [text_table(text, source)], warnings


@lru_cache(maxsize=2)
def document_form(data: bytes, source: str) -> Form | None:
    """The text of a Word file or a PDF as a form, or None if the file is of another kind."""
    text = document_text(data, source)
    if text is None:
        return None
    return replace(
        typed_form(without_problems(text), source), rank=_PDF_RANK if is_pdf(data) else _WORD_RANK
    )


def _is_text(data: bytes) -> bool:
    try:
        return not is_workbook(data) and bool(read_text(data, ""))
    except InputError:
        return False


def collect_content(
    file: File,
    collector: Collector,
    read_table: Callable[[Table, Collector], bool] = read_answer_table,
) -> None:
    content, warnings = content_of(file)
    for warning in warnings:
        collector.notice("encoding", warning, file.source)
    if isinstance(content, Form):
        collect_form(content, file, collector)
        student = collector.sender or collector.directory.sole_with_id(content.student)
        for code, message, part in content.faults:
            collector.notice(code, message, file.source, student, part)
        return
    read = [read_table(table, collector) for table in content]
    if not any(table.rows for table in content):
        raise InputError("the file is empty.", file.source)
    if not any(read) and file.name.lower().endswith((".html", ".htm")):
        raise InputError(_ONLY_TEXT, file.source)
    if not any(read):
        raise InputError(
            "this is not an answer form, a notebook, a quiz's responses or a table of answers. "
            "A table needs the columns student, problem, part and answer, or student and one for "
            "each problem.part.",
            file.source,
        )
