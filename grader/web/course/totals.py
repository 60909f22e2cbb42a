"""Each student's mark for an assignment, worked out again only when something has changed.

The course page, the gradebook and the marks sent to an LMS all come from here.
"""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any, NamedTuple

from grader.course.deadlines import now
from grader.course.help import Help
from grader.course.submissions import Submission
from grader.database.totals import (
    NO_WORK,
    Saved,
    class_totals,
    class_work,
    save_totals,
    student_work,
)
from grader.web.site import ServedRelease, Site

_SAVED_TOGETHER = 200
_SETTLING = timedelta(minutes=1)


class Total(NamedTuple):
    score: Fraction
    out_of: Fraction
    has_mark: bool
    """Whether there is anything to enter in a gradebook."""
    answered: int
    asked: int
    """The number of parts that carry points."""


def student_total(site: Site, served: ServedRelease, student: str) -> Total:
    """Nothing is saved, so that showing a page never waits for the disk."""
    work, saved, _ = student_work(site.store, served.release.revisions_of(student))
    return _checked(site, served, student, work, saved)


def present_total(site: Site, student: str) -> tuple[ServedRelease, Total] | None:
    """With one query, which also shows whether there are new decisions. None if it is not set."""
    known = site.decided
    if student not in (served := site.served).students:
        return None
    work, saved, decided = student_work(site.store, served.release.revisions_of(student))
    if decided <= known:
        return served, _checked(site, served, student, work, saved)
    served = site.refresh(decided)
    return (served, student_total(site, served, student)) if student in served.students else None


def _checked(
    site: Site, served: ServedRelease, student: str, work: tuple[Any, ...], saved: Saved
) -> Total:
    is_current = saved[0] == _stamp(served, work)
    return _total(saved[1] if is_current else _worked_out(site, served, student, work))


def totals(site: Site, served: ServedRelease) -> dict[str, Total]:
    """By student id, for everyone in the release."""
    saved = _brought_up_to_date(site, served, lambda _: True)
    return {student: _total(saved[student][1]) for student in served.students}


def save_settled_totals(site: Site, served: ServedRelease) -> None:
    """Those still at work are left for later, or a rush would have everything marked twice."""
    time = now()

    def is_settled(work: tuple[Any, ...]) -> bool:
        times = (datetime.fromisoformat(last) for last in work[1::2] if last)
        return not any(time - _SETTLING < last <= time for last in times)

    _brought_up_to_date(site, served, is_settled)


def _brought_up_to_date(
    site: Site, served: ServedRelease, is_wanted: Callable[[tuple[Any, ...]], bool]
) -> dict[str, Saved]:
    # The work is counted before it is read, so a stamp is never newer than its total.
    work, saved = class_work(site.store), class_totals(site.store)
    stamps = {s: _stamp(served, work.get(s, NO_WORK)) for s in served.students}
    stale = [s for s, stamp in stamps.items() if s not in saved or saved[s][0] != stamp]
    stale = [student for student in stale if is_wanted(work.get(student, NO_WORK))]
    for start in range(0, len(stale), _SAVED_TOGETHER):
        fresh: dict[str, Saved] = {
            student: (
                stamps[student],
                _worked_out(site, served, student, work.get(student, NO_WORK)),
            )
            for student in stale[start : start + _SAVED_TOGETHER]
        }
        save_totals(site.store, fresh)
        saved |= fresh
    return saved


def _stamp(served: ServedRelease, work: tuple[Any, ...]) -> str:
    return " ".join(map(str, (served.stamp, *work)))


def _worked_out(
    site: Site, served: ServedRelease, student: str, work: tuple[Any, ...]
) -> list[Any]:
    stored: Sequence[Submission] = ()
    taken: Sequence[Help] = ()
    if work != NO_WORK:
        numbers = served.release.revisions_of(student).numbers
        stored, taken = site.store.history(student, numbers), site.store.help(student, numbers)
    marks = served.marks(served.scorer_with(taken), student, served.work(student, stored).history)
    asked = [mark for mark in marks.marks if mark.out_of]
    answered = sum(bool(mark.answer.strip()) for mark in asked)
    return [str(marks.score), str(marks.out_of), marks.has_mark, answered, len(asked)]


def _total(content: Sequence[Any]) -> Total:
    score, out_of, *others = content
    return Total(Fraction(score), Fraction(out_of), *others)
