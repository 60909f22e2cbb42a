"""The parts that a quiz question asks for, found from its title or text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from grader.handins.expected import Expected, PartRef
from grader.handins.forms.part_labels import spelled_as
from grader.handins.rich_text import plain_text

_LONGEST = 5_000
_WORD = re.compile(r"\w+(?:[.-]\w+)*")
_LATEX = re.compile(r"\\(?:mathrm|text|mathit)\b|\\[()]|[\\${}]")
_TRAILER = re.compile(r"(\s*(\([^()]*\)|\[[^\[\]]*\]|[=:?.*]))*\s*$")
_LONGEST_TRAILER = 60
_JOINT = r"[\s.:/,_\]–-]{1,4}"


@dataclass(frozen=True, slots=True)
class QuestionParts:
    parts: tuple[PartRef, ...] = ()
    """In the order named. Empty if any of them could belong to several problems."""
    problem: str = ""
    """Set if the question is about one problem."""


class QuestionMatcher:
    def __init__(self, expected: Expected) -> None:
        self._parts = {student: expected.labels(student) for student in expected.parts}
        self._all: dict[str, set[str]] = {}
        for problems in self._parts.values():
            for name, ids in problems.items():
                self._all.setdefault(name, set()).update(ids)
        names = "|".join(map(re.escape, sorted(self._all, key=len, reverse=True)))
        self._problem = re.compile(rf"(?<![\w-])({names})(?={_JOINT}|$)", re.IGNORECASE)
        self._known: dict[tuple[object, ...], QuestionParts] = {}

    def asked(self, titles: tuple[str, ...], student: str) -> QuestionParts:
        """The parts in the first of a question's titles or texts that names any."""
        problems = self._parts.get(student, {})
        key = (titles, *problems.items())
        if key not in self._known:
            texts = [_LATEX.sub("", plain_text(title[:_LONGEST])) for title in titles]
            problem = next(filter(None, map(self._subject, texts)), "")
            own = {problem: tuple(self._all[problem])} if problem else dict(problems)
            named = (list(self._in_full(text)) or _by_id(text, own) for text in texts)
            parts = tuple(dict.fromkeys(next(filter(None, named), [])))
            if len(owners := {name for name, _ in parts}) == 1:
                problem = min(owners)
            self._known[key] = QuestionParts(parts if all(owners) else (), problem)
        return self._known[key]

    def _in_full(self, text: str) -> Iterator[PartRef]:
        """Each `problem.part`, even of a problem that this student was not given."""
        for found in self._problem.finditer(text):
            problem = spelled_as(found[1], self._all)
            word = re.match(rf"{_JOINT}({_WORD.pattern})", text[found.end() :])
            if problem and word and (part := spelled_as(word[1], self._all[problem])):
                yield problem, part

    def _subject(self, text: str) -> str:
        """A problem named as a heading. In a sentence, a name such as `beam` may be a mere word."""
        for found in self._problem.finditer(text):
            before, after = text[: found.start()].casefold(), text[found.end() :]
            is_heading = not before and after.strip()[:1] in ":"
            if is_heading or before.endswith(("[", "problem ")) or "-" in found[1]:
                return spelled_as(found[1], self._all) or ""
        return ""


def _by_id(text: str, problems: dict[str, tuple[str, ...]]) -> list[PartRef]:
    """The parts whose ids stand in the text. The problem is empty where several have that id."""
    ids = {part for problem in problems.values() for part in problem}
    head, tail = text[:-_LONGEST_TRAILER], text[-_LONGEST_TRAILER:]
    title = (head + _TRAILER.sub("", tail, count=1)).strip()
    named = []
    for word in _WORD.finditer(text):
        part = spelled_as(word[0], ids)
        if part and (word[0] == title or _stands_for(word, part, len(title))):
            owners = [name for name, problem in problems.items() if part in problem]
            named.append((owners[0] if len(owners) == 1 else "", part))
    return named


def _stands_for(word: re.Match[str], part: str, end_of_title: int) -> bool:
    """Whether a word in a sentence is the part's id, and not an article, a symbol or a unit."""
    typed = word[0]
    if len(part) == 1:
        before = word.string[: word.start()].casefold()
        is_place = before.endswith((" at ", " of ", " and ", " in "))
        return typed == part and (
            before.endswith("part ") or (word.end() == end_of_title and not is_place)
        )
    if part.isalpha() and part.islower():  # An ordinary word, such as "degree".
        return typed.casefold() == part
    same_case = typed.replace("_", "") == part.replace("_", "")
    # Moodle's reports turn bold text into capitals.
    return same_case or "_" in typed or (typed.isupper() and len(typed) > 2)
