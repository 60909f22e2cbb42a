"""Feedback as Gradescope's results.json. All of it is plain text, since it quotes the student."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from grader.course.student import Notice
from grader.course.text import one_line
from grader.lms.feedback.comments import part_lines
from grader.marking.feedback import Feedback, PartFeedback

_NOTICES_SHOWN = 20

Data = dict[str, Any]


def unmarked_results(message: str) -> Data:
    formats = dict.fromkeys(("output_format", "test_output_format", "test_name_format"), "text")
    return {"score": 0, "output": message, **formats}


def marked_results(
    feedback: Feedback, score: Fraction, notices: Sequence[Notice], earlier: float | None, held: str
) -> Data:
    """`earlier` is the score of an earlier submission that counts instead.

    `held` is the visibility of whatever gives a key away.
    """
    parts = {
        f"{name} {part_id}": part
        for name, problem in feedback.problems.items()
        for part_id, part in problem.parts.items()
    }
    # With a verdict or a total after each try, any letter could be found by elimination.
    has_choice = any(part.part.options for part in parts.values())
    tests = [
        _test(name, part, held if part.part.options else "visible") for name, part in parts.items()
    ]
    about_total = [feedback.adjustment]
    if earlier is not None:
        about_total.append(f"An earlier submission counts instead, with {earlier:g} points.")
    if has_choice and any(about_total):
        tests.append({"name": "Total", "output": _text(about_total), "visibility": held})
    if keys := [f"{name}: {part.key}" for name, part in parts.items() if part.key]:
        tests.append({"name": "Right answers", "output": _text(keys), "visibility": held})
    summary = [
        f"Marked against the problems of {feedback.student.name or feedback.student.id}.",
        *(f"{n.source}: {n.message}" if n.source else n.message for n in notices[:_NOTICES_SHOWN]),
        *feedback.unread,
        *feedback.remarks,
        *(["Multiple choice and the total are shown later."] if has_choice else about_total),
        feedback.comment,
        feedback.withheld,
    ]
    counted = _points(score) if earlier is None else earlier
    return unmarked_results(_text(summary)) | {"score": counted, "tests": tests}


def _test(name: str, part: PartFeedback, visibility: str) -> Data:
    return {
        "name": name,
        "score": _points(part.score),
        "max_score": _points(part.out_of),
        "status": "passed" if part.score == part.out_of else "failed",
        "output": _text(part_lines(part)),
        "visibility": visibility,
    }


def _points(points: Fraction) -> float:
    return round(float(points), 4)


def _text(lines: Iterable[str]) -> str:
    return "\n".join(one_line(line) for line in lines if line)
