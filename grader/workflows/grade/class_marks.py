"""Marks a whole class, and makes its feedback pages, on as many cores as help."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from grader.course.release import Release
from grader.course.student import HandIn, Student
from grader.marking.disclosure import Disclosures
from grader.marking.feedback import feedback_of
from grader.marking.similarity import KeyMatch, best_match, ranked
from grader.marking.totals import Scorer, StudentMarks
from grader.publishing.pages import feedback_page
from grader.workflows.support.parallel import map_batches
from grader.workflows.support.progress import Progress

Attempts = Mapping[str, Sequence[HandIn]]
_PageTask = tuple[Release, Sequence[tuple[StudentMarks, Disclosures]]]

_SECONDS_TO_MARK = 0.0006
_SECONDS_TO_SHOW = {"solutions": 0.05, "answers": 0.005, "nothing": 0.005}
"""Both for one student's one problem."""


def mark_class(
    scorer: Scorer, attempts: Attempts, jobs: int | None, progress: Progress
) -> tuple[tuple[StudentMarks, ...], list[KeyMatch]]:
    release = scorer.release

    def task_of(students: Sequence[Student]) -> tuple[Release, Attempts]:
        return release.only(students), {s.id: attempts.get(s.id, ()) for s in students}

    results = map_batches(
        partial(_marked, scorer.with_release(release.only(()))),
        release.students,
        task_of,
        seconds_each=_SECONDS_TO_MARK * len(release.items),
        jobs=jobs,
        progress=progress,
        title="Marking",
    )
    found = [result for _, result in results]
    return tuple(marks for marks, _ in found), ranked(match for _, match in found)


def _marked(
    scorer: Scorer, task: tuple[Release, Attempts]
) -> list[tuple[StudentMarks, KeyMatch | None]]:
    release, attempts = task
    scorer = scorer.with_release(release)
    marked = (scorer.student(student, attempts[student.id]) for student in release.students)
    return [(marks, best_match(scorer, marks)) for marks in marked]


def feedback_pages(
    scorer: Scorer,
    students: Sequence[StudentMarks],
    disclosures: Mapping[str, Disclosures],
    jobs: int | None,
    progress: Progress,
) -> Iterator[tuple[StudentMarks, bytes]]:
    release = scorer.release

    def task_of(batch: Sequence[StudentMarks]) -> _PageTask:
        shown = [(marks, disclosures[marks.student.id]) for marks in batch]
        return release.only([marks.student for marks in batch]), shown

    return map_batches(
        _pages,
        students,
        task_of,
        seconds_each=_SECONDS_TO_SHOW[scorer.policy.reveal] * len(release.items),
        jobs=jobs,
        progress=progress,
        title="Writing feedback",
    )


def _pages(task: _PageTask) -> list[bytes]:
    release, students = task
    told = (feedback_of(m, release.variants[m.student.id], shown) for m, shown in students)
    return [feedback_page(release.title, feedback).encode() for feedback in told]
