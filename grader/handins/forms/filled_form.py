"""A returned answer form: its lines, its student and its release."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from striprtf.striprtf import rtf_to_text

from grader.course.revisions import split_revision_id
from grader.errors import InputError
from grader.handins.forms.markdown import without_markdown

MAX_CHARACTERS = 1_000_000
MAX_LINES = 5_000

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
HEADING = re.compile(r"\[\s*(?![\d.-]+\s*\])([\w.-]+)\s*\](?:\s*[:#].*|\s[\w ]+)?")
_FIELD = re.compile(
    r"(?:^[-•|\s]*|(?<=[\s,;(|])(?=(?:student|release)[ _-]?(?:id|n)|id ?:))"
    r"(?:(?P<student>student)|(?P<release>release)|(?=id))"
    r"(?P<id>[ _-]?(?:id|number|no\.?|#))?(?:[\s|]*[=:＝：|]|(?(id)\s+(?=\d)|(?!)))",
    re.IGNORECASE,
)
_LONGEST_FIELD, _MOST_WRAPS = 300, 12


@dataclass(frozen=True, slots=True)
class Form:
    lines: tuple[str, ...]
    student: str
    release_id: str
    """Both are empty if their lines were deleted."""
    faults: tuple[tuple[str, str, tuple[str, str] | None], ...] = ()
    """A code, a message and the part, if any, for all that is in doubt in a notebook."""
    rank: int = 0
    """Higher for a document and highest for a PDF, which may be only a copy or rough work."""

    @property
    def revision(self) -> int | None:
        return split_revision_id(self.release_id)[1] if self.release_id else None


def read_form(text: str, source: str) -> Form | None:
    """The form and whom it is for, or None if the text is not a form."""
    lines = _lines(text, source)
    return _form(text, lines, source) if is_form(lines) else None


def is_form(lines: Sequence[str]) -> bool:
    if any(map(HEADING.fullmatch, lines)):
        return True
    fields = _fields(lines)
    has_values = any(re.search("[=≈:]", line) and not is_identity(line) for line in lines)
    return bool(fields["student"] and (fields["release"] or has_values))


def typed_form(text: str, source: str) -> Form:
    """Text that is known to hold answers, though it may have no heading and name nobody."""
    return _form(text, _lines(text, source), source)


def _form(text: str, lines: tuple[str, ...], source: str) -> Form:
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
    text = _from_rich_text(text, source)[: MAX_CHARACTERS + 1]
    visible = text if text.isascii() else _INVISIBLE.sub("", text)
    lines = [line.strip() for line in visible.replace("\xa0", " ").splitlines()]
    for index, line in enumerate(lines[:MAX_LINES]):
        if line.startswith("# Reading ") and not line.endswith("}"):
            # A narrow page breaks the lines for `preview`, which have one space, after the colon.
            ends = (
                n for n, rest in enumerate(lines[index : index + _MOST_WRAPS]) if rest[-1:] == "}"
            )
            rest = lines[index + 1 : index + 1 + next(ends, 0)]
            if not any(piece.startswith("#") for piece in rest):
                whole = re.sub(": ?", ": ", line + "".join(rest), count=1)
                lines[index : index + 1 + len(rest)] = [whole, *[""] * len(rest)]
    return (*[line and without_markdown(line) for line in lines[:MAX_LINES]], *lines[MAX_LINES:])


def is_identity(line: str) -> bool:
    """Whether the line gives the student's or the release's id."""
    return bool(_FIELD.search(line, 0, _LONGEST_FIELD))


def _may_name_an_id(line: str) -> bool:
    """Far quicker than the pattern, which then runs on few lines."""
    low = line.lower()
    return "id" in low or "student" in low or "release" in low or not line.isascii()


def _fields(lines: Iterable[str]) -> dict[str, dict[str, str]]:
    fields: dict[str, dict[str, str]] = {"student": {}, "release": {}}
    loose: dict[str, dict[str, str]] = {"student": {}, "release": {}}
    has_heading = False
    for line in lines:
        if line[:1] in "#":
            continue
        has_heading = has_heading or bool(HEADING.fullmatch(line))
        found = [*_FIELD.finditer(line, 0, _LONGEST_FIELD)] if _may_name_an_id(line) else []
        for field, following in zip(found, [*found[1:], None], strict=False):
            value = " ".join(line[field.end() : following and following.start()].split())
            value, name = value.strip(" ,;|"), "release" if field["release"] else "student"
            # "Student:" may be followed by a name, and below a heading "release =" could be a part.
            is_exact = field["id"] and (field["student"] or field["release"])
            if value and (is_exact or not has_heading):
                (fields if is_exact else loose)[name].setdefault(value.casefold(), value)
    return {name: values or dict([*loose[name].items()][-1:]) for name, values in fields.items()}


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
