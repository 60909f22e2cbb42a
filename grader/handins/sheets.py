"""The short form in a fillable sheet, and finding it again in a saved or printed sheet."""

import email
import html
import re
from collections.abc import Mapping

from grader.course.student import Student
from grader.course.text import one_line, quoted
from grader.course.variant import Variant
from grader.errors import InputError
from grader.handins.containers import File
from grader.handins.forms.filled_form import Form, typed_form
from grader.tables.table_reader import read_text

FIRST_LINE = "# Answers, one on each line."
_LAST_LINE = "# End of the answers."
SHEET_COMMENTS = (FIRST_LINE, _LAST_LINE)

_GUIDE = "This sheet is yours alone"
_WRAPPED = re.compile(r"(?m)(?<=.{60})\n(?!\w+ =|\[[\w.-]+\]$|#|$)")
_START = re.compile(r'<pre id="answer-form"[^<>]*>')
_WEB_ARCHIVE = re.compile(r"(?:From|MIME-Version): .{0,2000}?multipart/related", re.DOTALL)
_TAG = re.compile("<[^<>]*>")
_ANSWER = re.compile(r"\w+ = ?\S")


class BlankSheetError(InputError):
    """A browser keeps what is typed apart from the file, so a sheet usually comes back blank."""

    def __init__(self, student: str, source: str) -> None:
        super().__init__(
            f"this is the problem sheet of {quoted(student)}, and it holds no answers. What was "
            "typed into it may still be in the browser: open the sheet there again, press 'Save "
            "answers', and hand in the .txt file that this makes.",
            source,
        )
        self.student = student


def blank_sheet_form(release_id: str, student: Student, variants: Mapping[str, Variant]) -> str:
    """The answer form without its prompts, which the sheet's script fills in."""
    lines = [FIRST_LINE, f"Student ID: {one_line(student.id)}", f"Release ID: {release_id}"]
    for name, variant in variants.items():
        lines += ["", f"[{name}]", *(f"{part.id} = " for part in variant.parts)]
    return "\n".join([*lines, "", _LAST_LINE])


def form_in_page(text: str, source: str) -> Form | None:
    """The form in a sheet that was handed in as a web page, or None if the text is no sheet."""
    if _WEB_ARCHIVE.match(text):
        text = _first_page(text)
    if not (text.lstrip().startswith("<") and (start := _START.search(text))):
        return None
    markup = text[start.end() :].partition("</pre>")[0]
    return typed_form(html.unescape(_TAG.sub("", markup)), source)


def is_sheet(file: File) -> bool:
    try:
        return bool(_START.search(read_text(file.read(), file.source)[0]))
    except InputError:
        return False


def without_problems(text: str) -> str:
    """Of a sheet that a browser printed, only the form at its end. Other text is left whole."""
    problems, _, rest = text.partition(FIRST_LINE)
    answers, last, _ = rest.partition(_LAST_LINE)
    return FIRST_LINE + _WRAPPED.sub("", answers) if last and _GUIDE in problems else text


def require_answers(form: Form, source: str) -> Form:
    if not any(map(_ANSWER.match, form.lines)):
        raise BlankSheetError(form.student, source)
    return form


def _first_page(archive: str) -> str:
    """Chromium on Android saves a page only as MHTML."""
    for part in email.message_from_bytes(archive.encode(errors="replace")).walk():
        if part.get_content_type() == "text/html":
            page = part.get_payload(decode=True)
            return page.decode(errors="replace") if isinstance(page, bytes) else ""
    return ""
