"""Marks as Gradescope's results.json. All of it is plain text, since it quotes the student."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from grader.course.answer_form import one_line
from grader.course.student import Notice
from grader.course.variant import Part
from grader.lms.feedback.wording import LONGEST_QUOTE, verdict_lines
from grader.marking.marks import Mark
from grader.marking.totals import Examiner, StudentMarks

_NOTICES_SHOWN = 20


def unmarked_results(message: str) -> dict[str, Any]:
    formats = dict.fromkeys(("output_format", "test_output_format", "test_name_format"), "text")
    return {"score": 0, "output": message, **formats}


def marked_results(
    examiner: Examiner, marks: StudentMarks, notices: Sequence[Notice], earlier: float | None
) -> dict[str, Any]:
    """`earlier` is the score of an earlier submission that counts instead."""
    variants = examiner.release.variants[marks.student.id]
    parts = {(name, part.id): part for name, each in variants.items() for part in each.parts}
    # An empty submission must not be a way to fetch the key.
    reveal = examiner.policy.reveal != "nothing" and any(m.answer.strip() for m in marks.marks)
    tests = [
        {
            "name": f"{mark.problem} {mark.part}",
            "score": _points(mark.score),
            "max_score": _points(mark.out_of),
            "status": "passed" if mark.score == mark.out_of else "failed",
            "output": "\n".join(_lines(mark, parts[mark.problem, mark.part], reveal)),
        }
        for mark in marks.marks
    ]
    output = "\n".join(map(one_line, _summary(marks, notices, earlier)))
    score = _points(marks.score) if earlier is None else earlier
    return unmarked_results(output) | {"score": score, "tests": tests}


def _points(points: Fraction) -> float:
    return round(float(points), 4)


def _summary(
    marks: StudentMarks, notices: Sequence[Notice], earlier: float | None
) -> Iterator[str]:
    yield f"Marked against the problems of {marks.student.name or marks.student.id}."
    for each in notices[:_NOTICES_SHOWN]:
        yield f"{each.source}: {each.message}" if each.source else each.message
    yield from (each.message for each in marks.notices)
    if earlier is not None:
        yield f"An earlier submission counts instead, with {earlier:g} points."
    if marks.final is not None:
        yield "Your instructor has set the total."
    if marks.comment:
        yield f"Your instructor writes: {marks.comment}"


def _lines(mark: Mark, part: Part, reveal: bool) -> Iterator[str]:
    if mark.answer.strip():
        yield f"You wrote: {one_line(mark.answer[:LONGEST_QUOTE])}"
        if mark.read_as and "".join(mark.read_as.split()) != "".join(mark.answer.split()):
            yield f"Read as: {one_line(mark.read_as[:LONGEST_QUOTE])}"
    yield from verdict_lines(mark, part, reveal)
