"""One student's feedback as a file of a given type."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from grader.course.text import one_line, readable
from grader.errors import InputError
from grader.lms.feedback.comments import comment_lines
from grader.marking.feedback import Feedback
from grader.tables.csv_writer import csv_text

if TYPE_CHECKING:
    from grader.publishing.pdf import Typesetter


_WIDTH = 90


class FeedbackWriter:
    def __init__(
        self, title: str, feedback: Callable[[str], Feedback], page: Callable[[str], bytes]
    ) -> None:
        """`feedback` and `page` take a student's id. The caller has made the pages already."""
        self._title, self._feedback, self._page = title, feedback, page

    def of(self, student: str, suffix: str) -> bytes:
        if suffix in (".html", ".htm"):
            return self._page(student)
        if suffix == ".pdf":
            return self._typesetter.pdf(self._page(student).decode()).pdf
        text = self._text(self._feedback(student))
        if suffix in (".csv", ".tsv"):
            # One cell to a line, so that no program's choice of separator matters.
            lines = [[re.sub("[;\t]", ",", line)] for line in text.splitlines() if line]
            return csv_text(lines[0], lines[1:]).encode("utf-8-sig")
        writers = {".ipynb": _notebook, ".md": _fenced, ".rtf": _rich_text}
        if suffix in writers:
            return writers[suffix](_wrapped(text)).encode()
        return _wrapped(text).encode("utf-8-sig")

    def _text(self, feedback: Feedback) -> str:
        student = feedback.student
        lines = [
            one_line(f"Feedback on {readable(self._title)}"),
            one_line(f"For {student.name} ({student.id})" if student.name else f"For {student.id}"),
            "",
            *comment_lines(feedback),
        ]
        for problem in feedback.problems.values():
            if problem.disclosure.shows_solution:
                # Imported here, since it loads the solver, which grading otherwise does without.
                from grader.publishing.plain_text import variant_text

                try:
                    lines += ["", "", f"Solution: {variant_text(problem.variant)}"]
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
    """The text as a block of code, within which nothing that a student typed is Markdown."""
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
