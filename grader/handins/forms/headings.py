"""The lines of a form that start a problem: its name, its title or its number on the sheet."""

import re
from collections.abc import Sequence

from grader.course.text import alphanumeric, readable
from grader.handins.forms.filled_form import HEADING
from grader.handins.forms.part_labels import spelled_as
from grader.handins.forms.printed_form import Parts, PrintedForm
from grader.handins.forms.table_rows import Line

Headings = dict[int, tuple[str, str]]
"""By the place of a line among the lines: the problem, and the text after the heading."""

PROBLEM_WORD = r"(?:problem|prob|question|exercise|task|[qp])\.? ?#?"
_NUMBERED = re.compile(
    rf"(?:#? ?(?P<word>{PROBLEM_WORD})|# ?|(?=\d+[.)]))(?P<number>\d{{1,3}})"
    r"(?: ?[:.)·–—-]+(?: *(?P<rest>[^\W\d].*)| +(?P<marked>[$\\(].*))?| (?P<named>[(\[].*))?",
    re.IGNORECASE,
)
_COUNTING = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"]
_SPELLED = re.compile(
    r"^(#? ?(?:problem|question|exercise|task) )([a-z]+)(?=$|[:.)]| [-–—(])", re.IGNORECASE
)
_STATES_A_VALUE = re.compile(r"[=≈]|: *-?\d|^\(?[a-z]\) ")


def named_headings(lines: Sequence[Line], printed: PrintedForm) -> Headings:
    """By names, and by titles for the problems whose names are gone."""
    found = {
        place: heading
        for place, (_, line) in enumerate(lines)
        if line and (heading := _named(line, printed.parts))
    }
    lost = printed.parts.keys() - {problem for problem, _ in found.values()}
    if not lost:
        return found
    titles = {alphanumeric(readable(v.title)): name for name, v in printed.variants.items()}
    if len(titles) < len(printed.variants):
        return found
    for place, (_, line) in enumerate(lines):
        numbered = _NUMBERED.fullmatch(line)
        title = numbered["rest"] or numbered["named"] or "" if numbered else line
        # On a form from before a correction, it may be the title of a problem that was removed.
        is_removed = not printed.title and _follows_heading(lines, place, found)
        if title and not is_removed and (name := titles.get(alphanumeric(title))) in lost:
            found[place] = (name, "")
    if found:
        # Some problems have their titles, and others only "Problem 2".
        lost -= {problem for problem, _ in found.values()}
        is_titled = all(_NUMBERED.fullmatch(lines[place][1]) for place in found)
        numbered_ones, is_worded = numbered_headings(lines, printed.parts)
        for place, (name, rest) in numbered_ones.items() if is_worded else ():
            if name in lost and (is_titled or not rest.startswith("#")):
                found[place] = (name, rest)
    return found


def _follows_heading(lines: Sequence[Line], place: int, headings: Headings) -> bool:
    above = (n for n in range(place - 1, -1, -1) if lines[n][1])
    return bool(lines[place][1]) and next(above, None) in headings


def _named(line: str, parts: Parts) -> tuple[str, str] | None:
    text = line.lstrip("# ")
    if text.startswith("["):
        name, _, rest = text[1:].partition("]")
        if problem := spelled_as(name.strip(), parts):
            return problem, rest.lstrip(": ")
        unknown = HEADING.fullmatch(line)
        return (unknown[1], "") if unknown else None
    if "=" in text or text.count(" ") > 4 or text.endswith("."):
        return None
    numbered = _NUMBERED.fullmatch(line)
    bare = (numbered["rest"] or numbered["named"] or "" if numbered else text).strip("[](): ")
    # Without brackets, a short name such as "1" or "P" could as well be an answer.
    problem = spelled_as(bare, parts) or spelled_as(bare.replace(" ", "-"), parts)
    return (problem, "") if problem and len(bare) > 3 else None


def numbered_headings(lines: Sequence[Line], parts: Parts) -> tuple[Headings, bool]:
    """By the sheet's numbers, and whether each has a word such as "Problem" before it.

    There are none if a number is too high, or if a bare one is repeated.
    """
    found, before = {}, ""
    for place, (_, line) in enumerate(lines):
        if match := _NUMBERED.fullmatch(_SPELLED.sub(_in_digits, line)):
            rest = match["rest"] or match["marked"] or match["named"] or ""
            has_entry = _STATES_A_VALUE.search(rest)
            if has_entry or not (line[0].isdigit() and before.endswith(("=", ":"))):
                found[place] = (match, rest if has_entry else f"# {rest}" if rest else "")
        before = line or before
    worded = {place: pair for place, pair in found.items() if len(pair[0]["word"] or "") > 3}
    names = dict(enumerate(parts, 1))
    headings = {
        place: (names.get(int(match["number"]), ""), rest)
        for place, (match, rest) in (worded or found).items()
    }
    problems = [problem for problem, _ in headings.values()]
    if "" in problems or (len(set(problems)) < len(problems) and not worded):
        return {}, False
    return headings, bool(worded) or all(match["word"] for match, _ in found.values())


def _in_digits(heading: re.Match[str]) -> str:
    word = heading[2].lower()
    places = (words.index(word) + 1 for words in (_COUNTING, _ROMAN) if word in words)
    return f"{heading[1]}{next(places, heading[2])}"
