"""How the class did, part by part."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy

from grader.marking.judging import CORRECT
from grader.marking.totals import StudentMarks

BINS = 10
_FEWEST_TO_CORRELATE = 5


@dataclass(frozen=True)
class PartStatistics:
    problem: str
    part: str
    asked: int
    blank: int
    facility: float
    """The mean share of the part's mark. A low one is a difficult part."""
    discrimination: float | None
    """The correlation with the share earned on all other parts. None if either never varies."""
    diagnoses: tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class ClassStatistics:
    """Of the students who handed in. Shares run from 0 to 1."""

    enrolled: int
    marked: int
    mean: float
    median: float
    deviation: float
    distribution: tuple[int, ...]
    """How many lie in each tenth of the marks; full marks count in the last."""
    parts: tuple[PartStatistics, ...]
    diagnoses: tuple[tuple[str, int], ...]
    """How many students made each mistake at least once, the commonest first."""


def class_statistics(students: Sequence[StudentMarks]) -> ClassStatistics:
    marked = [(each, total) for each in students if each.handed_in and (total := each.out_of)]
    exact = [each.score / total for each, total in marked]
    shares = numpy.array([float(each) for each in exact] or [0.0])
    bins = Counter(min(int(each * BINS), BINS - 1) for each in exact)
    rows: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)
    codes: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    by_student = Counter[str]()
    for each, total in marked:
        earned, out_of, made = float(each.earned), float(total), []
        for mark in each.marks:
            (score, most), name = mark.in_floats(), (mark.problem, mark.part)
            if not most:
                continue
            rest = (earned - score) / (out_of - most) if out_of - most > 1e-9 else 0.0
            rows[name].append((score / most, rest))
            if mark.verdict != CORRECT or score < most:
                codes[name][mark.diagnosis] += 1
                made.append(mark.diagnosis)
        by_student.update(dict.fromkeys(made, 1))
    return ClassStatistics(
        enrolled=len(students),
        marked=len(marked),
        mean=float(shares.mean()),
        median=float(numpy.median(shares)),
        deviation=float(shares.std(ddof=1)) if len(marked) > 1 else 0.0,
        distribution=tuple(bins[number] for number in range(BINS)),
        parts=tuple(_part(name, pairs, codes[name]) for name, pairs in rows.items()),
        diagnoses=_mistakes(by_student),
    )


def _part(
    name: tuple[str, str], pairs: list[tuple[float, float]], codes: Counter[str]
) -> PartStatistics:
    own, rest = numpy.array(pairs).T
    varies = len(pairs) >= _FEWEST_TO_CORRELATE and min(own.std(), rest.std()) > 1e-9
    return PartStatistics(
        *name,
        asked=len(pairs),
        blank=codes["blank"],
        facility=float(own.mean()),
        discrimination=float(numpy.corrcoef(own, rest)[0, 1]) if varies else None,
        diagnoses=_mistakes(codes),
    )


def _mistakes(counts: Counter[str]) -> tuple[tuple[str, int], ...]:
    not_mistakes = ("", "blank", "follow-through", "accepted", "override")
    return tuple(each for each in counts.most_common() if each[0] not in not_mistakes)
