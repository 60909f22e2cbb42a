"""One attempt: its answers, its place among the others, and what it takes over from them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from grader.course.revisions import problem_of
from grader.handins.expected import PartRef


@dataclass(frozen=True, slots=True)
class Attempt:
    """The key of one attempt of a student. Sources that give equal ones are merged."""

    submitted: datetime | None = None
    late: bool = False
    rank: int = 0
    """Counts attempts that have the same time, or none."""


UNDATED = Attempt()
"""Answers that belong to no attempt in particular, and so to all."""


@dataclass(slots=True)
class Work:
    sources: dict[str, None] = field(default_factory=dict)
    answers: dict[PartRef, str] = field(default_factory=dict)
    asked: set[PartRef] = field(default_factory=set)
    """The parts that anybody answered in the export that this came from."""
    forms: dict[PartRef, int] = field(default_factory=dict)
    """For a student with revisions, the one that the form of each answer names."""

    @property
    def newest_form(self) -> int:
        return max(self.forms.values(), default=0)

    def has_newer(self, part: PartRef, form: int | None) -> bool:
        return form is not None and self.forms.get(part, form) > form

    def has_older(self, part: PartRef, form: int | None) -> bool:
        return form is not None and self.forms.get(part, form) < form

    def update(self, later: "Work") -> None:
        """With what was read later, unless that is from an older form."""
        for part, answer in later.answers.items():
            if not self.has_newer(part, form := later.forms.get(part)):
                self.answers[part] = answer
                self.forms.pop(part, None)
                if form is not None:
                    self.forms[part] = form
        self.sources.update(later.sources)

    def left_blank(self, earlier: Mapping[PartRef, str]) -> dict[PartRef, str]:
        """The earlier answers to each problem of which this has none, on any sheet."""
        answered = {problem_of(name) for name, _ in self.answers}
        return {part: text for part, text in earlier.items() if problem_of(part[0]) not in answered}


def oldest_first(work: Mapping[Attempt, Work]) -> list[Attempt]:
    """Attempts stay in the order read unless their times or their forms show another."""
    attempts = list(work)
    if UNDATED in work and len(work) > 1:
        others = [attempt for attempt in attempts if attempt != UNDATED]
        if all(work[a].forms and work[a].newest_form < work[UNDATED].newest_form for a in others):
            attempts = [*others, UNDATED]
    times = {attempt: attempt.submitted for attempt in attempts if attempt.submitted}
    if len({time.tzinfo is None for time in times.values()}) > 1:
        return attempts
    in_order = iter(sorted(times, key=lambda attempt: (times[attempt], attempt.rank)))
    return [next(in_order) if attempt in times else attempt for attempt in attempts]
