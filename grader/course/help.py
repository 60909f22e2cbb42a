"""The help that students take on the web: steps that they open, and hints."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from grader.course.grouping import group_by
from grader.course.release import Release
from grader.course.variant import Variant

OPENING, LINE = "opening", "line"


@dataclass(frozen=True, slots=True)
class Help:
    student: str
    problem: str
    kind: str
    """OPENING, or the name of a hint. LINE is the one that shows a step's answer."""
    taken: datetime
    step: str = ""
    choice: tuple[str, ...] = ()
    """The redundants that the hint was for, if it depends on them."""
    cost: Fraction = Fraction(0)
    """Of an opening, the share that the student agreed to."""
    shows: tuple[str, ...] = ()
    """The parts whose answers it gives, which can earn no more from then on."""
    revision: int = 0


@dataclass(frozen=True)
class ProblemHelp:
    taken: tuple[Help, ...] = ()
    """Oldest first."""
    opened: Variant | None = None
    """With the opened steps, which have no weight."""
    lapsed: tuple[Help, ...] = ()
    """For a sheet that a correction has replaced. It costs only if that sheet is marked."""

    @property
    def opening(self) -> Help | None:
        return next((taken for taken in self.taken if taken.kind == OPENING), None)


StudentHelp = Mapping[str, ProblemHelp]
"""By the problem's name."""
ClassHelp = Mapping[str, StudentHelp]


def class_help(
    stored: Iterable[Help],
    release: Release,
    opener: Callable[[str, str], Variant | None] | None = None,
) -> ClassHelp:
    """`opener` gives a student's problem with its steps. Without it, they have only their cost."""
    found: dict[str, dict[str, ProblemHelp]] = {}
    for (student, name), every in group_by(stored, lambda h: (h.student, h.problem)).items():
        own = tuple(taken for taken in every if _counts(taken, release))
        lapsed = tuple(t for t in every if t not in own) if student in release.replaced else ()
        is_opened = any(taken.kind == OPENING for taken in own)
        opened = opener(student, name) if opener and is_opened else None
        if own or (lapsed and name in release.variants.references[student]):
            found.setdefault(student, {})[name] = ProblemHelp(own, opened, lapsed)
    return found


def _counts(taken: Help, release: Release) -> bool:
    """Help lapses with the answers that it was for."""
    if taken.problem not in release.variants.references.get(taken.student, ()):
        return False
    revisions = release.revisions_of(taken.student)
    if taken.step:
        return revisions.keeps_answers(taken.revision, taken.problem, taken.step)
    return revisions.keeps_problem(taken.revision, taken.problem)
