"""The answers that a person should look at, with identical ones grouped."""

from collections.abc import Iterable
from dataclasses import dataclass

from grader.answers.base import COMMA, INVALID, TWO_VALUES
from grader.course.overrides import plain_answer
from grader.course.queries import Query
from grader.marking.decided_marks import ACCEPTED, ANSWER_CHANGED, EARLIER_KEY, OVERRIDE
from grader.marking.lost_markup import LOST_MARKUP
from grader.marking.marks import GUESSED_WORKING, OTHER_KEY
from grader.marking.totals import StudentMarks

STALE_CELL, QUERY = "cell-stale", "query"
_FLAGS = {
    STALE_CELL: "The notebook's cells were run out of order, so this output may be out of date.",
    COMMA: "The other reading of the comma would have been right.",
    TWO_VALUES: "The text has two values, and the one that earns the mark was taken.",
    OTHER_KEY: "No follow-through, as the answers to this problem match another student's key.",
    GUESSED_WORKING: "Later answers follow from this one, but the working looks invented, so they "
    "fall under the cap. If it is a real attempt, override their marks.",
    ANSWER_CHANGED: "The override was for another answer, so the higher of the two marks counts.",
    EARLIER_KEY: "It was right until the key was corrected. To accept all such answers, list the "
    "part under earlier_keys in overrides.yaml. For a step, do so for its whole problem.",
    LOST_MARKUP: "It would earn more as {}, and quiz reports lose such mark-up. To accept all such "
    "answers, write 'lost_markup: all' in overrides.yaml.",
}
_CELLS_WITH_WORK = ("cell-not-run", "cell-error", "cell-unclear", "cell-unread")


@dataclass(frozen=True)
class ReviewItem:
    problem: str
    part: str
    answer: str
    code: str
    message: str
    students: tuple[str, ...]


def review_list(
    students: Iterable[StudentMarks], queries: Iterable[Query] = ()
) -> list[ReviewItem]:
    """Queries first, then the commonest. Blanks, dropped parts and decided ones are left out."""
    groups: dict[tuple[str, str, str, str], tuple[str, list[str]]] = {}
    for marks in students:
        for mark in (*marks.marks, *marks.displaced):
            is_open = mark.out_of and mark.diagnosis not in (ACCEPTED, OVERRIDE)
            has_work = mark.answer.strip() or mark.diagnosis in _CELLS_WITH_WORK
            if (mark.flag and mark.out_of) or (is_open and has_work and mark.verdict == INVALID):
                code = mark.flag or mark.diagnosis
                key = (mark.problem, mark.part, plain_answer(mark.answer), code)
                message = _FLAGS.get(mark.flag, "").format(mark.restored) or mark.message
                groups.setdefault(key, (message, []))[1].append(marks.student.id)
    items = (ReviewItem(*key, message, tuple(ids)) for key, (message, ids) in groups.items())
    asked = (ReviewItem(q.problem, q.part, q.answer, QUERY, q.text, (q.student,)) for q in queries)
    return [*asked, *sorted(items, key=lambda item: -len(item.students))]
