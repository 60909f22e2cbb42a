"""Marks a whole class, and makes its feedback pages, on as many cores as help."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from grader.course.help import ClassHelp
from grader.course.release import Release
from grader.course.student import HandIn, Student
from grader.marking.disclosure import Disclosures
from grader.marking.feedback import feedback_of
from grader.marking.similarity import KeyMatch, best_match, ranked
from grader.marking.totals import Scorer, StudentMarks
from grader.publishing.pages import feedback_page, solution_html, statement_html
from grader.workflows.grade.mark_files import feedback_path
from grader.workflows.support.drawing_cache import DrawingCache, drawing_key
from grader.workflows.support.parallel import Workers

Attempts = Mapping[str, Sequence[HandIn]]
_MarkTask = tuple[Release, Attempts, ClassHelp]
_PageTask = tuple[Release, Sequence[tuple[StudentMarks, Disclosures]]]

_SECONDS_TO_MARK, _SECONDS_TO_COPY = 0.002, 0.0006
_SECONDS_TO_DRAW, _SECONDS_TO_SOLVE = 0.004, 0.025
"""All for one student's one problem."""


def mark_class(
    scorer: Scorer, attempts: Attempts, workers: Workers
) -> tuple[tuple[StudentMarks, ...], list[KeyMatch]]:
    release = scorer.release

    def task_of(students: Sequence[Student]) -> _MarkTask:
        taken = {s.id: scorer.help[s.id] for s in students if s.id in scorer.help}
        return release.only(students), {s.id: attempts.get(s.id, ()) for s in students}, taken

    work = partial(_marked, scorer.with_release(release.only(())).with_help({}))
    seconds = _SECONDS_TO_MARK * len(release.items) * len(release.students)
    results = workers.map(work, release.students, task_of, seconds, "Marking")
    found = [result for _, result in results]
    return tuple(marks for marks, _ in found), ranked(match for _, match in found)


def _marked(scorer: Scorer, task: _MarkTask) -> list[tuple[StudentMarks, KeyMatch | None]]:
    release, attempts, taken = task
    scorer = scorer.with_release(release).with_help(taken)
    marked = (scorer.student(student, attempts[student.id]) for student in release.students)
    return [(marks, best_match(scorer, marks)) for marks in marked]


def begin_feedback(
    out: Path,
    release: Release,
    students: Sequence[StudentMarks],
    disclosures: Mapping[str, Disclosures],
    drawings: DrawingCache,
    workers: Workers,
) -> Iterator[object]:
    """The pages are all there once the result has been run through."""
    (out / "feedback").mkdir()

    def task_of(batch: Sequence[StudentMarks]) -> _PageTask:
        shown = [(marks, disclosures[marks.student.id]) for marks in batch]
        return release.only([marks.student for marks in batch]), shown

    solves = any(shown.shows_solution for own in disclosures.values() for shown in own.values())
    draw = solution_html if solves else statement_html
    with closing(drawings):
        samples = (v for marks in students[:1] for v in release.variants[marks.student.id].values())
        is_drawn = all(drawings.find(drawing_key(draw, variant)) for variant in samples)
    seconds = _SECONDS_TO_COPY if is_drawn else _SECONDS_TO_SOLVE if solves else _SECONDS_TO_DRAW
    seconds *= len(release.items) * len(students)
    work = partial(_write_pages, out.absolute(), drawings)
    return workers.map(work, students, task_of, seconds, "Writing feedback")


def _write_pages(out: Path, drawings: DrawingCache, task: _PageTask) -> list[int]:
    release, students = task
    feedback = (feedback_of(m, release.variants[m.student.id], shown) for m, shown in students)
    with drawings.reading():
        pages = (
            (f.student, drawings.page(partial(feedback_page, release.title, f))) for f in feedback
        )
        return [feedback_path(out, student.id).write_bytes(page) for student, page in pages]
