"""Reads an answer form after a student and an editor have been at it."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from striprtf.striprtf import rtf_to_text

from grader.errors import InputError
from grader.expressions.records import record

MAX_CHARACTERS = 1_000_000
MAX_LINES = 5_000

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_HEADING = re.compile(r"\[\s*(?![\d.-]+\s*\])([\w.-]+)\s*\](?:\s*[:#].*|\s[\w ]+)?")
_NUMBERED = re.compile(r"problem ?(\d{1,3}) ?(?:[:.)·–—-](?!\d)[^=]*)?", re.IGNORECASE)
_ENTRY = re.compile(r"([\w.-]+)(?:\s*\(x\))?\s*(?::=|[=:＝：])(.*)")
_FIELD = re.compile(r"(student|release)(\s*id)?\s*[=:＝：](.*)", re.IGNORECASE)
_LONGEST_BROKEN_ANSWER = 10_000
_OPERATORS = tuple("+-−*/^·×=(")
_CONTINUATIONS = ("+", "*", "/", "^", "·", "×", "=", ")", "- ", "− ")


@dataclass(frozen=True, slots=True)
class Form:
    lines: tuple[str, ...]
    student: str
    release_id: str
    """Both are empty if their lines were deleted."""
    faults: tuple[tuple[str, str], ...] = ()
    """A code and a message for each answer cell of a notebook that could not be read."""


@record
class Entry:
    """What stands after one part's name. Problem and part are as typed if they are unknown."""

    line: int
    problem: str
    part: str
    answer: str


@dataclass(frozen=True, slots=True)
class Answers:
    entries: tuple[Entry, ...]
    unread: tuple[int, ...]
    """The numbers of the lines whose text belongs to no part."""
    headless: tuple[str, ...]
    """The problems whose headings are gone."""


def spelled_as(typed: str, known: Collection[str]) -> str | None:
    """The known name that was typed. Case and underscores count only where they decide."""
    if typed in known:
        return typed
    matches = [name for name in known if name.casefold() == typed.casefold()]
    matches = matches or [name for name in known if _is_like(typed, name)]
    return matches[0] if len(matches) == 1 else None


def either(answers: Iterable[str]) -> str:
    """Several answers to one part as one text, which is judged invalid if they differ."""
    distinct: dict[str, str] = {}
    for answer in answers:
        distinct.setdefault(" ".join(answer.split()), answer)
    return " or ".join(answer for answer in distinct.values() if answer)


def read_form(text: str, source: str) -> Form | None:
    """The form and whom it is for, or None if the text is not a form."""
    lines = _lines(text, source)
    is_form = any(map(_HEADING.fullmatch, lines)) or (
        any("=" in line for line in lines) and _fields(lines)["student"]
    )
    return _form(text, lines, source) if is_form else None


def typed_form(text: str, source: str) -> Form:
    """Text that is known to hold answers, though it may have no heading and name nobody."""
    return _form(text, _lines(text, source), source)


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
        has_heading = has_heading or bool(_HEADING.fullmatch(line))
        # Below a heading, a bare "release =" could be a part.
        field = _FIELD.fullmatch(line)
        if field and (field[2] or not has_heading) and (value := " ".join(field[3].split())):
            fields[field[1].lower()].setdefault(value.casefold(), value)
    return fields


def _form(text: str, lines: tuple[str, ...], source: str) -> Form:
    check_length(text, source, len(lines))
    fields = _fields(lines)
    for name, values in fields.items():
        if len(values) > 1:
            raise InputError(f"the form gives more than one {name} id. Keep one.", source)
    student, release_id = ("".join(values.values()) for values in fields.values())
    return Form(lines, student, release_id)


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


def read_answers(form: Form, parts: Mapping[str, Collection[str]]) -> Answers:
    """Every entry in the order typed, blank ones too. `parts` has the ids of each problem."""
    headings = {
        number: heading
        for number, line in enumerate(form.lines, 1)
        if line and line[0] != "#" and (heading := _heading(line, parts))
    }
    headings = headings or _numbered_headings(form.lines, list(parts))
    headless = {name: ids for name, ids in parts.items() if name not in headings.values()}
    entries: list[Entry] = []
    unread = []
    problem = ""
    last = None  # The entry that the next line may belong to.
    for number, line in enumerate(form.lines, 1):
        if not line:
            continue
        if number in headings or line.startswith("#"):
            problem, last = headings.get(number, problem), None
        elif entry := _entry(number, line, problem, parts, headless, last):
            entries.append(last := entry)
        elif _FIELD.fullmatch(line):
            last = None
        elif last and _continues(last.answer, line):
            answer = f"{last.answer} {line}".strip()
            entries[-1] = last = Entry(last.line, last.problem, last.part, answer)
        elif problem or entries:
            unread.append(number)
    return Answers(tuple(entries), tuple(unread), tuple(headless))


def _heading(line: str, parts: Mapping[str, Collection[str]]) -> str | None:
    if heading := _HEADING.fullmatch(line):
        return spelled_as(heading[1], parts) or heading[1]
    if "=" in line:
        return None
    # Without brackets, a short name such as "1" or "P" could as well be an answer.
    bare = line.strip("[]: ")
    return spelled_as(bare, parts) if len(bare) > 3 or line == f"[{bare}]" else None


def _numbered_headings(lines: Iterable[str], problems: Sequence[str]) -> dict[int, str]:
    """As the sheet prints them. Beside the form's own headings, such a line is only a remark."""
    found = {number: _NUMBERED.fullmatch(line) for number, line in enumerate(lines, 1)}
    names = {str(place): name for place, name in enumerate(problems, 1)}
    return {n: names.get(each[1], f"Problem {each[1]}") for n, each in found.items() if each}


def _entry(
    number: int,
    line: str,
    problem: str,
    parts: Mapping[str, Collection[str]],
    headless: Mapping[str, Collection[str]],
    last: Entry | None,
) -> Entry | None:
    match = _ENTRY.fullmatch(line)
    if not match:
        return None
    label, answer = match[1], match[2].strip()
    if part := spelled_as(label, parts.get(problem, ())):
        return Entry(number, problem, part, answer)
    owners = [(name, part) for name, ids in headless.items() if (part := spelled_as(label, ids))]
    if len(owners) == 1 and (not problem or problem in parts):
        return Entry(number, *owners[0], answer)
    for name, ids in parts.items():
        prefix, rest = label[: len(name) + 1], label[len(name) + 1 :]
        if prefix.casefold() == f"{name}.".casefold() and (part := spelled_as(rest, ids)):
            return Entry(number, name, part, answer)
    if _FIELD.fullmatch(line) or not (problem or owners):
        return None
    if last and not last.answer and label[0].isdigit():
        return None
    return Entry(number, problem, label, answer)


def _is_like(label: str, part: str) -> bool:
    return label.replace("_", "").casefold() == part.replace("_", "").casefold()


def _continues(answer: str, line: str) -> bool:
    """Whether the line is an answer put below its part, or the rest of a broken formula."""
    if len(answer) > _LONGEST_BROKEN_ANSWER:
        return False
    unfinished = answer.endswith(_OPERATORS) or answer.count("(") > answer.count(")")
    return not answer or unfinished or line.startswith(_CONTINUATIONS)
