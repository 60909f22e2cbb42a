"""Finds which part of which problem each line of a form answers."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.course.filled_form import FIELD, HEADING, Form
from grader.expressions.records import record

_ENTRY = re.compile(r"\$?([\w.\\{}-]+)(?:\s*\(x\))?\$?\s*(?::=|[=:＝：])(.*)")
_BULLET = re.compile(r"(?:[-–—*•·]|\(?\w[.)]) +(?=\S+ *=)")
_NUMBERED = re.compile(
    r"(?:#? ?(?:problem|question|exercise|[qp])\.? ?#?|#|(?=\d+[.)]))"
    r"(\d{1,3}) ?(?:[:.)·–—-](?: *[^\W\d][^=]*)?)?",
    re.IGNORECASE,
)
GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΣΦΨΩ"
}
_SPELLED_OUT = str.maketrans({**GREEK, "∆": "delta", **dict.fromkeys("_\\{}", "")})
_LONGEST_BROKEN_ANSWER = 10_000
_OPERATORS = tuple("+-−*/^·×=(")
_CONTINUATIONS = ("+", "*", "/", "^", "·", "×", "=", ")", "- ", "− ")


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
    by_number: bool = False
    """Whether the problems were told apart by their numbers on the sheet."""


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


def read_answers(form: Form, parts: Mapping[str, Collection[str]]) -> Answers:
    """Every entry in the order typed, blank ones too. `parts` has the ids of each problem."""
    lines = _without_bullets(form.lines)
    headings = {
        number: heading
        for number, line in enumerate(lines, 1)
        if line and line[0] != "#" and (heading := _heading(line, parts))
    }
    if not headings and len(parts) > 1 and (numbered := _numbered_headings(lines, list(parts))):
        answers = _under_headings(lines, numbered, parts)
        if _fits(answers, {number: lines[number - 1] for number in numbered}, parts):
            return replace(answers, by_number=True)
    return _under_headings(lines, headings, parts)


def _without_bullets(lines: Sequence[str]) -> Sequence[str]:
    """Only of a list: a lone line that starts with a minus sign continues a formula."""
    bullets = sum(1 for line in lines if _BULLET.match(line))
    if not bullets or bullets <= sum(1 for line in lines if "=" in line and _ENTRY.match(line)):
        return lines
    return [line[found.end() :] if (found := _BULLET.match(line)) else line for line in lines]


def _numbered_headings(lines: Sequence[str], problems: Sequence[str]) -> dict[int, str]:
    """As the sheet numbers them. There are none if a number is repeated or too high."""
    headings, before = {}, ""
    for number, line in enumerate(lines, 1):
        found = _NUMBERED.fullmatch(line)
        if found and not (line[0].isdigit() and before.endswith(("=", ":"))):
            headings[number] = int(found[1])
        before = line or before
    places = set(headings.values())
    if len(places) < len(headings) or not all(1 <= each <= len(problems) for each in places):
        return {}
    return {number: problems[place - 1] for number, place in headings.items()}


def _fits(
    answers: Answers, headings: Mapping[int, str], parts: Mapping[str, Collection[str]]
) -> bool:
    """Whether the numbers were those of problems, and not of parts or of steps in the working."""
    placed = []
    for entry in (each for each in answers.entries if each.line > min(headings)):
        if entry.problem not in answers.headless and entry.part in parts[entry.problem]:
            placed.append(entry.problem)
        elif any(spelled_as(entry.part, ids) for ids in parts.values()):
            return False
    is_worded = all("problem" in each.lower() for each in headings.values())
    return is_worded or len(placed) > len(set(placed))


def _under_headings(
    lines: Sequence[str], headings: Mapping[int, str], parts: Mapping[str, Collection[str]]
) -> Answers:
    headless = {name: ids for name, ids in parts.items() if name not in headings.values()}
    entries: list[Entry] = []
    unread = []
    problem = ""
    last = None  # The entry that the next line may belong to.
    for number, line in enumerate(lines, 1):
        if not line:
            continue
        if number in headings or line.startswith("#"):
            problem, last = headings.get(number, problem), None
        elif entry := _entry(number, line, problem, parts, headless, last):
            entries.append(last := entry)
        elif FIELD.fullmatch(line):
            last = None
        elif last and _continues(last.answer, line):
            answer = f"{last.answer} {line}".strip()
            entries[-1] = last = Entry(last.line, last.problem, last.part, answer)
        elif problem or entries:
            unread.append(number)
    return Answers(tuple(entries), tuple(unread), tuple(headless))


def _heading(line: str, parts: Mapping[str, Collection[str]]) -> str | None:
    if heading := HEADING.fullmatch(line):
        return spelled_as(heading[1], parts) or heading[1]
    if "=" in line:
        return None
    # Without brackets, a short name such as "1" or "P" could as well be an answer.
    bare = line.strip("[]: ")
    return spelled_as(bare, parts) if len(bare) > 3 or line == f"[{bare}]" else None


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
    if FIELD.fullmatch(line) or not (problem or owners):
        return None
    if last and not last.answer and (label[0].isdigit() or label[0] in "\\{"):
        return None
    return Entry(number, problem, label, answer)


def _is_like(label: str, part: str) -> bool:
    return _bare(label) == _bare(part)


@lru_cache(maxsize=4096)
def _bare(label: str) -> str:
    """The sheet prints delta_max with a Greek letter and a subscript, and students copy that."""
    return unicodedata.normalize("NFKC", label).translate(_SPELLED_OUT).casefold()


def _continues(answer: str, line: str) -> bool:
    """Whether the line is an answer put below its part, or the rest of a broken formula."""
    if len(answer) > _LONGEST_BROKEN_ANSWER:
        return False
    unfinished = answer.endswith(_OPERATORS) or answer.count("(") > answer.count(")")
    return not answer or unfinished or line.startswith(_CONTINUATIONS)
