"""A returned answer form: its lines, its student and its release."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from striprtf.striprtf import rtf_to_text

from grader.course.revisions import split_revision_id
from grader.errors import InputError

MAX_CHARACTERS = 1_000_000
MAX_LINES = 5_000

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
HEADING = re.compile(r"\[\s*(?![\d.-]+\s*\])([\w.-]+)\s*\](?:\s*[:#].*|\s[\w ]+)?")
FIELD = re.compile(r"(student|release)(\s*id)?\s*[=:＝：](.*)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Form:
    lines: tuple[str, ...]
    student: str
    release_id: str

    """Both are empty if their lines were deleted."""
    faults: tuple[tuple[str, str, tuple[str, str]], ...] = ()
    """A code, a message and the part for each answer cell of a notebook that could not be read."""

    @property
    def revision(self) -> int | None:
        return split_revision_id(self.release_id)[1] if self.release_id else None


def read_form(text: str, source: str) -> Form | None:
    """The form and whom it is for, or None if the text is not a form."""
    lines = _lines(text, source)
    is_form = any(map(HEADING.fullmatch, lines)) or (
        any("=" in line for line in lines) and _fields(lines)["student"]
    )
    return typed_form(text, source) if is_form else None


def typed_form(text: str, source: str) -> Form:
    """Text that is known to hold answers, though it may have no heading and name nobody."""
    lines = _lines(text, source)
    check_length(text, source, len(lines))
    fields = _fields(lines)
    for name, values in fields.items():
        if len(values) > 1:
            raise InputError(f"the form gives more than one {name} id. Keep one.", source)
    student, release_id = ("".join(values.values()) for values in fields.values())
    return Form(lines, student, release_id)


def check_length(text: str, source: str, lines: int = 0) -> None:
    if len(text) > MAX_CHARACTERS or lines > MAX_LINES:
        limit = f"{MAX_LINES:,} lines or {MAX_CHARACTERS:,} characters"
        raise InputError(f"the form is past the limit of {limit}.", source)


def _lines(text: str, source: str) -> tuple[str, ...]:
    visible = _INVISIBLE.sub("", _from_rich_text(text, source)[: MAX_CHARACTERS + 1])
    return tuple(map(str.strip, visible.splitlines()))


def _fields(lines: Iterable[str]) -> dict[str, dict[str, str]]:
    fields: dict[str, dict[str, str]] = {"student": {}, "release": {}}
    has_heading = False
    for line in lines:
        if not line or line[0] == "#":
            continue
        has_heading = has_heading or bool(HEADING.fullmatch(line))
        # Below a heading, a bare "release =" could be a part.
        field = FIELD.fullmatch(line)
        if field and (field[2] or not has_heading) and (value := " ".join(field[3].split())):
            fields[field[1].lower()].setdefault(value.casefold(), value)
    return fields


def _from_rich_text(text: str, source: str) -> str:
    if not text.startswith("{\\rtf"):
        return text
    if len(text) > MAX_CHARACTERS or re.search(r"\\(super|strike|up[1-9])", text):
        # Without its formatting, L² would be read as L2 and a deleted answer would return.
        raise InputError(
            "this is rich text with pictures, raised or struck-out text. "
            "Save it as plain text, with ^ for powers.",
            source,
        )
    try:
        return str(rtf_to_text(text, errors="replace"))
    except (LookupError, ValueError, TypeError, OverflowError):
        raise InputError("this rich text is damaged. Save it as plain text.", source) from None
