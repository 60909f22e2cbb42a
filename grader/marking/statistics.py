"""The class's results, part by part."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import fsum, sqrt
from statistics import correlation, fmean, median

from grader.answers.base import CORRECT, INCORRECT
from grader.course.diagnoses import FOLLOW_THROUGH
from grader.marking.decided_marks import ACCEPTED, OVERRIDE
from grader.marking.marks import Mark
from grader.marking.totals import StudentMarks

BINS = 10
_FEWEST_TO_CORRELATE = 5
_UNDIAGNOSED = "undiagnosed"


@dataclass(frozen=True)
class PartStatistics:
    problem: str
    part: str
    asked: int
    right: int
    followed: int
    """Wrong answers that follow from the student's earlier ones."""
    capped: int
    """Those of them whose mark the cap lowered."""
    undiagnosed: int
    """Readable, wrong answers that nothing explains."""
    blank: int
    facility: float
    """The mean share of the part's mark. A low one is a difficult part."""
    discrimination: float | None
    """The correlation with the share earned on all other parts. None if either never varies."""
    diagnoses: tuple[tuple[str, int], ...]
    missed: tuple[tuple[str, int], ...] = ()
    """Of a drawing: each wrong feature and the number of students, the commonest first."""


@dataclass(frozen=True)
class ClassStatistics:
    """Of the students who handed in. Shares run from 0 to 1."""

    enrolled: int
    marked: int
    mean: float
    median: float
    deviation: float
    distribution: tuple[int, ...]
    """The number of students in each tenth of the marks; full marks count in the last."""
    parts: tuple[PartStatistics, ...]
    diagnoses: tuple[tuple[str, int], ...]
    """The number of students who made each mistake at least once, the commonest first."""
    undiagnosed: int
    """The number of students with a wrong answer that nothing explains."""


def class_statistics(students: Sequence[StudentMarks]) -> ClassStatistics:
    marked = [(own, total) for own in students if own.handed_in and (total := own.out_of)]
    exact = [student.score / total for student, total in marked]
    shares = [float(share) for share in exact] or [0.0]
    bins = Counter(min(int(share * BINS), BINS - 1) for share in exact)
    tallies: dict[tuple[str, str], _Tally] = defaultdict(_Tally)
    by_student = Counter[str]()
    for student, total in marked:
        earned, out_of, outcomes = float(student.earned), float(total), []
        for mark in student.marks:
            score, most = mark.in_floats()
            if not most:
                continue
            rest = (earned - score) / (out_of - most) if out_of - most > 1e-9 else 0.0
            outcomes.append(_outcome(mark))
            tally = tallies[mark.problem, mark.part]
            tally.shares.append((score / most, rest))
            tally.outcomes[outcomes[-1]] += 1
            if mark.missed:
                tally.missed.update(dict.fromkeys(mark.missed, 1))
            tally.right += mark.verdict == CORRECT
            tally.capped += bool(mark.capped) and mark.diagnosis == FOLLOW_THROUGH
        by_student.update(dict.fromkeys(outcomes, 1))
    return ClassStatistics(
        enrolled=len(students),
        marked=len(marked),
        mean=fmean(shares),
        median=median(shares),
        deviation=_deviation(shares),
        distribution=tuple(bins[number] for number in range(BINS)),
        parts=tuple(_part(name, tally) for name, tally in tallies.items()),
        diagnoses=_mistakes(by_student),
        undiagnosed=by_student[_UNDIAGNOSED],
    )


@dataclass
class _Tally:
    shares: list[tuple[float, float]] = field(default_factory=list)
    """For each student, the share earned on this part and on all the others."""
    outcomes: Counter[str] = field(default_factory=Counter)
    missed: Counter[str] = field(default_factory=Counter)
    right: int = 0
    capped: int = 0


def _outcome(mark: Mark) -> str:
    """The diagnosis, which is empty for a right answer with full marks."""
    if mark.verdict == CORRECT:
        return (
            mark.diagnosis if mark.diagnosis and mark.score + mark.help_cost < mark.out_of else ""
        )
    return mark.diagnosis or (_UNDIAGNOSED if mark.verdict == INCORRECT else "")


def _part(name: tuple[str, str], tally: _Tally) -> PartStatistics:
    own, rest = zip(*tally.shares, strict=True)
    varies = len(own) >= _FEWEST_TO_CORRELATE and min(_deviation(own), _deviation(rest)) > 1e-9
    return PartStatistics(
        *name,
        asked=len(own),
        right=tally.right,
        followed=tally.outcomes[FOLLOW_THROUGH],
        capped=tally.capped,
        undiagnosed=tally.outcomes[_UNDIAGNOSED],
        blank=tally.outcomes["blank"],
        facility=fmean(own),
        discrimination=correlation(own, rest) if varies else None,
        diagnoses=_mistakes(tally.outcomes),
        missed=tuple(tally.missed.most_common()),
    )


def _deviation(sample: Sequence[float]) -> float:
    """`statistics.stdev` works in fractions, which is slow."""
    mean = fmean(sample)
    return sqrt(fsum([(value - mean) ** 2 for value in sample]) / max(len(sample) - 1, 1))


def _mistakes(counts: Counter[str]) -> tuple[tuple[str, int], ...]:
    not_mistakes = ("", "blank", _UNDIAGNOSED, FOLLOW_THROUGH, ACCEPTED, OVERRIDE)
    return tuple((code, count) for code, count in counts.most_common() if code not in not_mistakes)
