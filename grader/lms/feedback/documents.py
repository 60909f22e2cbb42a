"""One student's feedback as a file of a given type."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from grader.course.answer_form import one_line, readable
from grader.course.policy import Policy
from grader.course.release import Release
from grader.errors import InputError
from grader.lms.feedback.wording import comment_lines
from grader.lms.tables import csv_text
from grader.marking.totals import StudentMarks
from grader.publishing.pages import feedback_page

if TYPE_CHECKING:
    from grader.publishing.pdf import Typesetter

SUFFIXES = (".ipynb", ".txt", ".text", ".md", ".html", ".htm", ".rtf", ".csv", ".tsv", "", ".pdf")
"""The types that can be written, the likeliest to have held the answers first."""

_WIDTH = 90


class Documents:
    def __init__(
        self, release: Release, policy: Policy, page: Callable[[StudentMarks], bytes]
    ) -> None:
        """`page` gives the feedback page, which the caller has made already."""
        self._release, self._policy, self._page = release, policy, page

    def of(self, marks: StudentMarks, suffix: str) -> bytes:
        if suffix in (".html", ".htm"):
            return self._html(marks)
        if suffix == ".pdf":
            return self._typesetter.pdf(self._html(marks).decode()).pdf
        text = self._text(marks)
        if suffix in (".csv", ".tsv"):
            # One cell to a line, so that no program's choice of separator matters.
            lines = [[re.sub("[;\t]", ",", line)] for line in text.splitlines() if line]
            return csv_text(lines[0], lines[1:]).encode("utf-8-sig")
        writers = {".ipynb": _notebook, ".md": _fenced, ".rtf": _rich_text}
        if suffix in writers:
            return writers[suffix](_wrapped(text)).encode()
        return _wrapped(text).encode("utf-8-sig")

    def _html(self, marks: StudentMarks) -> bytes:
        if marks.handed_in:
            return self._page(marks)
        # A student who has yet to hand in must not be sent their own key.
        return feedback_page(self._release, replace(self._policy, reveal="nothing"), marks).encode()

    def _text(self, marks: StudentMarks) -> str:
        release, student = self._release, marks.student
        reveal = self._policy.reveal if marks.handed_in else "nothing"
        lines = [
            one_line(f"Feedback on {readable(release.title)}"),
            one_line(f"For {student.name} ({student.id})" if student.name else f"For {student.id}"),
            "",
            *comment_lines(release, marks, reveal=reveal != "nothing"),
        ]
        if reveal == "solutions":
            # Imported here, since it loads SymPy, which grading otherwise does without.
            from grader.publishing.plain_text import variant_text

            for variant in release.variants[student.id].values():
                try:
                    lines += ["", "", f"Solution: {variant_text(variant)}"]
                except InputError as error:
                    lines += ["", f"The worked solution could not be derived: {error.message}"]
        return "\n".join(lines)

    @cached_property
    def _typesetter(self) -> Typesetter:
        from grader.publishing.pdf import Typesetter

        return Typesetter("a4")


def _wrapped(text: str) -> str:
    wrapper = textwrap.TextWrapper(
        _WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )
    return "".join(f"{wrapper.fill(line)}\n" for line in text.split("\n"))


def _fenced(text: str) -> str:
    """As a block of code, within which nothing that a student typed is Markdown."""
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}text\n{text}{fence}\n"


def _notebook(text: str) -> str:
    from nbformat import v4

    cell = v4.new_markdown_cell(_fenced(text), id="feedback")  # type: ignore[no-untyped-call]
    return str(v4.writes(v4.new_notebook(cells=[cell])))  # type: ignore[no-untyped-call]


def _rich_text(text: str) -> str:
    def escaped(found: re.Match[str]) -> str:
        units = found[0].encode("utf-16-be")
        pairs = (units[n : n + 2] for n in range(0, len(units), 2))
        return "".join(rf"\u{int.from_bytes(pair, 'big', signed=True)}?" for pair in pairs)

    body = re.sub(r"[\\{}]|[^\n -~]", escaped, text).replace("\n", "\\par\n")
    return f"{{\\rtf1\\ansi\n{body}}}"
