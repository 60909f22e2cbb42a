"""Feedback as lines of plain text, for where a web page cannot go."""

from collections.abc import Iterator

from grader.course.answer_form import one_line, readable
from grader.course.diagnoses import FOLLOW_THROUGH
from grader.course.release import Release
from grader.course.variant import KEY_FIGURES, Part
from grader.marking.judging import CORRECT, INVALID
from grader.marking.marks import Mark, points_text
from grader.marking.totals import ACCEPTED, OVERRIDE, StudentMarks

LONGEST_QUOTE = 400
_UNREAD_SHOWN = 30
_VERDICTS = {CORRECT: "Correct.", INVALID: "Could not be read."}


def comment_lines(release: Release, marks: StudentMarks, *, reveal: bool) -> list[str]:
    """The total, each problem and each part. Every line starts with words of ours."""
    lines = list(_total(marks))
    by_part = {(mark.problem, mark.part): mark for mark in marks.marks}
    for number, (name, variant) in enumerate(release.variants[marks.student.id].items(), 1):
        lines += ["", f"Problem {number}: {readable(variant.title)}"]
        for part in variant.parts:
            pieces = _part(by_part[name, part.id], part, reveal and marks.handed_in)
            lines.append(" ".join(filter(None, pieces)))
    return [one_line(line) for line in lines]


def _total(marks: StudentMarks) -> Iterator[str]:
    yield f"Your mark: {points_text(marks.score)} out of {points_text(marks.out_of)}."
    if marks.final is not None:
        yield "Your instructor has set this total."
    elif marks.penalty:
        earned, cost = points_text(marks.earned), points_text(100 * marks.penalty)
        yield f"Your answers earned {earned}. Handing in late cost {cost}% of that."
    yield from (each.message for each in marks.notices if each.code == "closed")
    yield from (f"Not read: {each.message}" for each in marks.unread[:_UNREAD_SHOWN])
    if marks.comment:
        yield f"Your instructor writes: {marks.comment}"
    if not marks.handed_in and not marks.unread:
        yield "No hand-in of yours was found. If you did hand one in, tell your instructor."


def _part(mark: Mark, part: Part, reveal: bool) -> Iterator[str]:
    yield f"{part.id} ({points_text(mark.score)} / {points_text(mark.out_of)}):"
    if mark.answer.strip():
        wrote = f"You wrote “{mark.answer[:LONGEST_QUOTE]}”"
        is_same = not mark.read_as or "".join(mark.read_as.split()) == "".join(mark.answer.split())
        yield f"{wrote}." if is_same else f"{wrote}, read as “{mark.read_as[:LONGEST_QUOTE]}”."
    yield from verdict_lines(mark, part, reveal)


def verdict_lines(mark: Mark, part: Part, reveal: bool) -> Iterator[str]:
    if mark.answer.strip() or mark.diagnosis.startswith("cell-"):
        wrong = "Followed through." if mark.diagnosis == FOLLOW_THROUGH else "Incorrect."
        verdict = _VERDICTS.get(mark.verdict, wrong)
        yield one_line(f"{verdict} {readable(mark.feedback)} {mark.message}")
    else:
        yield "No answer."
    if not mark.out_of:
        yield "This part does not count."
    elif mark.diagnosis in (OVERRIDE, ACCEPTED):
        yield "Your instructor has decided this mark."
    if mark.comment:
        yield f"Your instructor writes: {mark.comment}"
    if reveal and mark.verdict != CORRECT:
        yield f"The answer is {part.key.rounded(KEY_FIGURES)}."
