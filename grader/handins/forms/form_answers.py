"""Finds which part of which problem each line of a form answers."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.expressions.printer import GREEK
from grader.expressions.records import record
from grader.handins.forms.filled_form import FIELD, HEADING, Form

_ENTRY = re.compile(r"\$?([\w.\\{}-]+)(?:\s*\(x\))?\$?\s*(?::=|[=:＝：])(.*)")
_BEFORE_ENTRY = r" +(?=\S+ *=)"
_LETTERED = re.compile(rf"(?:[•·]|\(?[a-z][.)]|\(\d\)){_BEFORE_ENTRY}", re.IGNORECASE)
_COUNTED = re.compile(rf"\d{{1,2}}[.)]{_BEFORE_ENTRY}")
_DASHED = re.compile(rf"[-–—*]{_BEFORE_ENTRY}")
_NUMBERED = re.compile(
    r"(?:#? ?(?:problem|prob|question|exercise|[qp])\.? ?#?|#|(?=\d+[.)]))(?P<number>\d{1,3}) ?"
    rf"(?:[:.)·–—-](?: *[^\W\d][^=]*|{_BEFORE_ENTRY}(?P<entry>.*))?)?",
    re.IGNORECASE,
)
_SPELLED_OUT = str.maketrans(
    {letter: name for name, letter in GREEK.items()} | {"∆": "delta"} | dict.fromkeys("_\\{}", "")
)
_LONGEST_BROKEN_ANSWER = 10_000
_OPERATORS = tuple("+-−*/^·×=(")
_CONTINUATIONS = ("+", "*", "/", "^", "·", "×", "=", ")", "- ", "− ")


@record
class FormEntry:
    """One `part = answer` of a form. Problem and part are as typed if they are unknown."""

    line: int
    problem: str
    part: str
    answer: str


@dataclass(frozen=True, slots=True)
class FormAnswers:
    entries: tuple[FormEntry, ...]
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
    # V and V(x) are the shear V_x, though the deflection v differs only in case.
    if f"{typed}_x" in known:
        return f"{typed}_x"
    matches = [name for name in known if name.casefold() == typed.casefold()]
    matches = matches or [name for name in known if _bare(name) == _bare(typed)]
    return matches[0] if len(matches) == 1 else None


def join_alternatives(answers: Iterable[str]) -> str:
    """Several answers to one part as one text, which is judged invalid if they differ."""
    distinct: dict[str, str] = {}
    for answer in answers:
        distinct.setdefault(" ".join(answer.split()), answer)
    return " or ".join(answer for answer in distinct.values() if answer)


def read_answers(form: Form, parts: Mapping[str, Collection[str]]) -> FormAnswers:
    """Every entry in the order typed, blank ones too. `parts` has the ids of each problem."""
    lines = _without(_LETTERED, form.lines)
    # Alone, a dash continues a formula and a number starts a problem.
    for bullet in (_DASHED, _COUNTED):
        lines = _without(bullet, lines) if _is_list(bullet, lines) else lines
    headings = {
        number: heading
        for number, line in enumerate(lines, 1)
        if line and line[0] != "#" and (heading := _heading(line, parts))
    }
    if not headings and (answers := _by_number(lines, parts)):
        return answers
    return _under_headings(_without(_COUNTED, _blanked(lines, headings)), headings, parts)


def _is_list(bullet: re.Pattern[str], lines: Sequence[str]) -> bool:
    bullets = sum(map(bool, map(bullet.match, lines)))
    return bullets > 0 and bullets > sum(1 for line in lines if "=" in line and _ENTRY.match(line))


def _without(bullet: re.Pattern[str], lines: Sequence[str]) -> Sequence[str]:
    if not any(map(bullet.match, lines)):
        return lines
    return [line[found.end() :] if (found := bullet.match(line)) else line for line in lines]


def _blanked(lines: Sequence[str], numbers: Collection[int]) -> Sequence[str]:
    return ["" if number in numbers else line for number, line in enumerate(lines, 1)]


def _by_number(lines: Sequence[str], parts: Mapping[str, Collection[str]]) -> FormAnswers | None:
    """The answers under the sheet's numbers, unless one is repeated, too high or does not fit."""
    found, before = {}, ""
    for number, line in enumerate(lines, 1):
        match = _NUMBERED.fullmatch(line)
        if match and (match["entry"] or not (line[0].isdigit() and before.endswith(("=", ":")))):
            found[number] = match
        before = line or before
    worded = {number: match for number, match in found.items() if "prob" in match[0][:6].lower()}
    found, problems = worded or found, dict(enumerate(parts, 1))
    headings = {number: problems.get(int(match["number"]), "") for number, match in found.items()}
    if not found or len({*headings.values()} - {""}) < len(headings):
        return None
    rest = [found[n]["entry"] or "" if n in found else line for n, line in enumerate(lines, 1)]
    answers = _under_headings(_without(_COUNTED, rest), headings, parts)
    if not _fits(answers, min(headings), parts, is_worded=bool(worded)):
        return None
    return replace(answers, by_number=len(parts) > 1)


def _fits(
    answers: FormAnswers, first_line: int, parts: Mapping[str, Collection[str]], *, is_worded: bool
) -> bool:
    """Whether the numbers were those of problems, and not of parts or of steps in the working."""
    placed = []
    for entry in (entry for entry in answers.entries if entry.line >= first_line):
        if entry.problem not in answers.headless and entry.part in parts[entry.problem]:
            placed.append(entry.problem)
        elif any(spelled_as(entry.part, ids) for ids in parts.values()):
            return False
    return is_worded or len(placed) > len(set(placed))


def _under_headings(
    lines: Sequence[str], headings: Mapping[int, str], parts: Mapping[str, Collection[str]]
) -> FormAnswers:
    headless = {name: ids for name, ids in parts.items() if name not in headings.values()}
    entries: list[FormEntry] = []
    unread = []
    problem = ""
    last = None  # The entry that the next line may belong to.
    for number, line in enumerate(lines, 1):
        if number in headings:
            problem, last = headings[number], None
        if not line:
            continue
        if line.startswith("#"):
            last = None
        elif entry := _entry(number, line, problem, parts, headless, last):
            entries.append(last := entry)
        elif FIELD.fullmatch(line):
            last = None
        elif last and _continues(last.answer, line):
            answer = f"{last.answer} {line}".strip()
            entries[-1] = last = FormEntry(last.line, last.problem, last.part, answer)
        elif problem or entries:
            unread.append(number)
    return FormAnswers(tuple(entries), tuple(unread), tuple(headless))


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
    last: FormEntry | None,
) -> FormEntry | None:
    match = _ENTRY.fullmatch(line)
    if not match:
        return None
    label, answer = match[1], match[2].strip()
    if part := spelled_as(label, parts.get(problem, ())):
        return FormEntry(number, problem, part, answer)
    owners = [(name, part) for name, ids in headless.items() if (part := spelled_as(label, ids))]
    if len(owners) == 1 and (not problem or problem in parts):
        return FormEntry(number, *owners[0], answer)
    for name, ids in parts.items():
        prefix, rest = label[: len(name) + 1], label[len(name) + 1 :]
        if prefix.casefold() == f"{name}.".casefold() and (part := spelled_as(rest, ids)):
            return FormEntry(number, name, part, answer)
    if FIELD.fullmatch(line) or not (problem or owners):
        return None
    if last and not last.answer and (label[0].isdigit() or label[0] in "\\{"):
        return None
    return FormEntry(number, problem, label, answer)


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
