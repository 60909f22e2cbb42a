"""Saving a file from a form, so that nothing faulty is written and nobody's change is replaced."""

import difflib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flask import Response, g, request

from grader.course.release import ServedFolder
from grader.course.text import one_line
from grader.database.changes import changes
from grader.documents import MAX_BYTES, parse_document, read_source
from grader.errors import InputError
from grader.files import locked, write_atomically
from grader.web.course.site import course
from grader.web.guards import page
from grader.web.staff import record_change
from grader.web.wording import for_the_page
from grader.workflows.support.backups import back_up
from grader.workflows.support.digests import digest
from grader.workflows.support.yaml_edits import value_changes

MOST_FORM_BYTES = 7 * MAX_BYTES
"""A file and the text that it replaces, each with three bytes for a character."""
_PATIENCE = 3
_LONGEST_SUMMARY = 600


class ConflictError(InputError):
    def __init__(self, message: str, difference: str = "") -> None:
        super().__init__(message)
        self.difference = difference


class NeedsConsentError(InputError):
    """The form goes through once it comes back with `version` as `agreed`."""

    def __init__(self, message: str, version: str) -> None:
        super().__init__(message)
        self.version = version


def typed(name: str, default: str = "") -> str:
    """The last value, as a tick box follows a hidden field that stands for no tick."""
    text = (request.form.getlist(name) or [default])[-1]
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ")


@contextmanager
def editing(owner: ServedFolder) -> Iterator[None]:
    try:
        with locked(owner.lock, _PATIENCE):
            yield
    except TimeoutError:
        raise ConflictError("other work is using these files. Try again in a moment.") from None
    except OSError as error:
        raise InputError(f"the folder cannot be written: {error.strerror}.") from None


@dataclass(frozen=True)
class EditedFile:
    path: Path
    owner: ServedFolder
    """Its lock guards the file, and its folder of earlier files gets what is replaced."""
    check: Callable[[str, str], None]
    """Is given the new text and the present one."""
    blank: str = ""
    """The text while there is no file."""

    def text(self) -> str:
        return read_source(self.path) if self.path.exists() else self.blank

    def version(self, text: str) -> str:
        return digest(self.path.name, self.path.exists(), text)

    def save(self, change: Callable[[str], str], *, is_versioned: bool = True) -> None:
        """`change` makes the new text from the present one."""
        with editing(self.owner):
            present = self.text()
            if is_versioned:
                self.check_version(present, "What you typed is below, and saving again applies it.")
            text = change(present)
            if text == present and self.path.exists():
                return
            if len(text.encode()) > MAX_BYTES:
                raise InputError(f"a file can have at most {MAX_BYTES:,} bytes.")
            self.check(text, present)
            summary = _summary(present, text) if self.path.exists() else "made"
            back_up(self.path, self.owner.earlier)
            write_atomically(self.path, text)
            record_change(f"{self.path.name}: {summary}.")

    def check_version(self, present: str, advice: str) -> None:
        if typed("version") == self.version(present):
            return
        who = "it was changed on the server, or by publishing,"
        written = self.path.stat().st_mtime if self.path.exists() else 0
        for change in changes(course().store, g.get("assignment", "")):
            if change.summary.startswith(f"{self.path.name}:"):
                if change.made.timestamp() >= written:
                    who = f"{change.author} changed it on {course().clock.shown(change.made)},"
                break
        lines = difflib.unified_diff(typed("base").split("\n"), present.split("\n"), n=1)
        raise ConflictError(
            f"{who} after your page was loaded. {advice}",
            "\n".join(line for line in list(lines)[2:] if not line.startswith("@@")),
        )

    def page(
        self, template: str, text: str, error: InputError | None, /, **context: Any
    ) -> Response:
        """For a form that edits `text`, which is the file's."""
        return form_page(
            template, error, file=self.path.name, base=text, version=self.version(text), **context
        )


def form_page(template: str, error: InputError | None = None, **context: Any) -> Response:
    status = 409 if isinstance(error, ConflictError | NeedsConsentError) else 400
    return page(
        f"course/{template}",
        status if error else 200,
        error=error and for_the_page(str(error)),
        difference=error.difference if isinstance(error, ConflictError) else "",
        to_agree=error.version if isinstance(error, NeedsConsentError) else "",
        saved="saved" in request.args and request.method == "GET",
        **context,
    )


def _summary(before: str, after: str) -> str:
    with suppress(InputError):
        changed = value_changes(*(parse_document(text, "").plain() for text in (before, after)))
        phrases = ("the secret" if name == "secret" else text for name, text in changed.items())
        if summary := one_line("; ".join(phrases)):
            return summary[:_LONGEST_SUMMARY] + "…" * (len(summary) > _LONGEST_SUMMARY)
    return "edited"
