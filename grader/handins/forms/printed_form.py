"""The blank form that a student was given, so that their own text can be told from it."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache

from grader.answers.base import INVALID, Judgement, Key
from grader.answers.expression_key import ExpressionKey
from grader.answers.rules import Rules
from grader.answers.step_key import REDUNDANTS, StepKey
from grader.course.text import readable
from grader.course.variant import Part, Variant
from grader.expressions.reading.owners import PartNames
from grader.handins.forms.blank_form import SIMULATED, comment_lines, printed_comments
from grader.handins.forms.filled_form import HEADING
from grader.handins.forms.markdown import without_markdown
from grader.handins.forms.reading_notes import NOTE
from grader.handins.sheets import SHEET_COMMENTS

Parts = Mapping[str, Collection[str]]
"""The ids of the parts, by the problem's name."""

_LETTER = re.compile("[A-Za-z0-9]")
_AFTER_SENTENCE = re.compile(r"(#.*[a-z)A-Z][.?]) +([^.]*\d.*(?<!\.))")
_SHORTEST_WITHOUT_MARK = 12
_MOST_WRAPS = 4
_ON_ANY_FORM = frozenset(map(without_markdown, ("#", SIMULATED, *SHEET_COMMENTS)))


@lru_cache(maxsize=4096)
def letters(text: str) -> str:
    """All of a line that is sure to survive an editor, an encoding and a PDF."""
    return "".join(_LETTER.findall(text)).lower()


def prompts_on(lines: Iterable[str], problems: Iterable[str] = ()) -> dict[tuple[str, str], str]:
    """The comment above each label of a form, by problem and part, less any answer after it."""
    prompts: dict[tuple[str, str], str] = {}
    problem = comment = ""
    headings = {f"[{name}]": name for name in problems}  # `[2]` is one only if 2 is a problem.
    for line in lines:
        if line.startswith("#"):
            found = _AFTER_SENTENCE.fullmatch(line[:200])
            comment += (found[1] if found else line)[1:] if not comment.endswith(".") else ""
            continue
        if heading := HEADING.fullmatch(line):
            problem = heading[1]
        problem = headings.get(line, problem)
        prompts.setdefault((problem, line.partition("=")[0].strip()), comment.strip())
        comment = ""
    return prompts


class PrintedForm:
    """Without a title the wording is unknown, and a comment is taken for the form's own.

    `seen` is shared by a class. It holds the comments found on any blank form so far, which saves
    unpacking the variants of a student who has changed none.
    """

    def __init__(
        self,
        parts: Parts,
        load: Callable[[], Mapping[str, Variant]] = dict,
        title: str = "",
        name: str = "",
        seen: set[str] | None = None,
    ) -> None:
        self.parts, self.title, self.name, self._load = parts, title, name, load
        self._seen = set() if seen is None else seen

    @cached_property
    def variants(self) -> Mapping[str, Variant]:
        return self._load()

    def parts_of(self, problem: str) -> Sequence[Part]:
        return self.variants[problem].parts if problem in self.variants else ()

    def _key(self, problem: str, part: str) -> Key | None:
        return next((own.key for own in self.parts_of(problem) if own.id == part), None)

    def asks_for_names(self, problem: str, part: str) -> bool:
        """If so, its answer looks like the label of another part."""
        return isinstance(key := self._key(problem, part), StepKey) and key.step == REDUNDANTS

    def reading(self, problem: str, part: str, text: str) -> Judgement | None:
        """None if the text cannot be read. Whether it is right must never decide its place."""
        key = self._key(problem, part)
        names = PartNames(part, frozenset(self.parts.get(problem, ())))
        judgement = key.judge(text, Rules(parts=names)) if key else None
        return judgement if judgement and judgement.verdict != INVALID else None

    def item_separator(self, problem: str, part: str, text: str) -> str:
        """Empty unless the part's answer is a list, in which the text could stand."""
        key = self._key(problem, part)
        return key.item_separator if key and key.is_item(text) else ""

    def has_dimension(self, problem: str, part: str, text: str) -> bool:
        """Whether the text can be read as the kind of quantity that the part asks for."""
        key, reading = self._key(problem, part), self.reading(problem, part, text)
        if reading and reading.answer and isinstance(key, ExpressionKey):
            # A formula of zero, as a preview's stand-in is, has its dimension only in its unit.
            if key.reference == "0" and key.unit and reading.read_as != "0":
                return bool(key.fitting(reading.answer.readings))
            return not key.dimension_fault(reading.answer.readings[0])
        return bool(reading)

    @cached_property
    def _comments(self) -> dict[str, str]:
        lines = printed_comments(self.title, self.name, self.variants)
        self._seen.update(lines)
        return {letters(line): line for line in lines if letters(line)}

    def is_unchanged(self, line: str) -> bool:
        return (
            line in self._seen
            or line in _ON_ANY_FORM
            or line == f"# For {self.name}"
            or bool(NOTE.fullmatch(line))
        )

    def split(self, line: str) -> tuple[str, str]:
        """The form's own comment at the start of the line, if any, and the student's text."""
        if self.is_unchanged(line):
            return line, ""
        is_comment = line.startswith("#")
        if not self.title:
            found = _AFTER_SENTENCE.fullmatch(line[:200])
            return (found[1], found[2]) if found else (line, "") if is_comment else ("", line)
        if not is_comment and " " not in line.partition("=")[0].strip():
            return "", line
        typed = letters(line)
        starts = [own for own in self._comments if typed.startswith(own)]
        if start := max(starts, key=len, default=""):
            own = self._comments[start]
            rest = line[[*_LETTER.finditer(line)][len(start) - 1].end() :]
            ending = re.split(_LETTER, own)[-1]
            is_whole = is_comment or typed == start or len(start) >= _SHORTEST_WITHOUT_MARK
            if is_whole and not rest[:1].isalnum():
                return own, rest.removeprefix(ending).strip()
        is_long = len(typed) >= _SHORTEST_WITHOUT_MARK and "=" not in line
        if is_long and any(own.startswith(typed) for own in self._comments):
            return line, ""
        return "", line

    def unwrapped(self, lines: Sequence[str]) -> list[str]:
        """The lines, with each of the form's comments whole again that a narrow page broke."""
        whole = list(lines)
        for index, line in enumerate(whole):
            if not (self.title and line.startswith("#")) or self.is_unchanged(line):
                continue
            for end in range(index + 1, min(index + _MOST_WRAPS, len(whole)) + 1):
                joined = " ".join(whole[index:end])
                typed = letters(joined)
                if any(
                    typed.startswith(own) and len(own) > len(letters(line))
                    for own in self._comments
                ):
                    whole[index:end] = [joined, *[""] * (end - index - 1)]
                    break
                if typed in self._comments or not any(o.startswith(typed) for o in self._comments):
                    break
        return whole

    def part_asked(self, problem: str, comments: Iterable[str]) -> str:
        """The part whose prompt is the last among these comments; empty if there is none."""
        asked = ""
        for comment in map(letters, comments):
            owners = [
                part.id
                for part in self.parts_of(problem)
                if comment in map(letters, comment_lines(readable(part.prompt)))
            ]
            asked = owners[0] if comment and len(owners) == 1 else asked
        return asked
