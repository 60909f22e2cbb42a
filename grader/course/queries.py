"""A student's query about the mark of one part, and the staff's reply."""

import re
from dataclasses import dataclass
from datetime import datetime

from grader.course.overrides import Overrides
from grader.course.text import one_line

LONGEST = 1000
"""Of a query or a reply, in characters."""
MOST_FOR_A_PART = 3


@dataclass(frozen=True, slots=True)
class Query:
    student: str
    problem: str
    part: str
    number: int
    """Counts this student's queries about this part, from 1."""
    asked: datetime
    text: str
    answer: str
    """The answer that counted at the time."""
    override: str
    """The part's `override_text` at the time."""
    reply: str = ""
    author: str = ""
    replied: datetime | None = None

    @property
    def subject(self) -> tuple[str, str, str]:
        return self.student, self.problem, self.part

    def is_open(self, overrides: Overrides) -> bool:
        """A new override settles it too, so that overrides.yaml is enough."""
        return not self.replied and override_text(overrides, self.subject) in ("", self.override)


def override_text(overrides: Overrides, subject: tuple[str, str, str]) -> str:
    found = overrides.marks.get(subject)
    return f"{found.score}{'%' * found.is_share} {found.comment}" if found else ""


def plain_message(typed: str) -> str:
    """With its lines, and no other control characters."""
    return re.sub(r"\n{3,}", "\n\n", "\n".join(map(one_line, typed.splitlines()))).strip()
