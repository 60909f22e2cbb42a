"""What a run of `grade` has to say besides marks: to students, and about the overrides."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from grader.course.overrides import Overrides, plain_answer
from grader.course.release import ReleaseFolder
from grader.course.student import Notice
from grader.documents import encoding_warnings
from grader.lms.collecting import quoted
from grader.marking.totals import StudentMarks

# Other notices may name a classmate, or are the instructor's to settle.
_FOR_THE_STUDENT = (
    "cell-",
    "missing-heading",
    "no-answers",
    "other-release",
    "unfinished",
    "unknown-part",
    "unread-line",
    "unreadable-file",
)
_NOT_THEIRS = "Answers handed in as yours carry an id that is not yours, so they were not marked."
_NOTHING_TO_MARK = "Nothing of what was handed in could be marked."


def told_of(
    notices: Iterable[Notice], students: Iterable[StudentMarks]
) -> tuple[StudentMarks, ...]:
    """Feedback says why a student's own hand-in, or a piece of it, could not be read."""
    own: dict[str, list[Notice]] = {}
    for notice in notices:
        if notice.code == "student-mismatch":
            own.setdefault(notice.student, []).append(replace(notice, message=_NOT_THEIRS))
        elif notice.code.startswith(_FOR_THE_STUDENT):
            own.setdefault(notice.student, []).append(notice)
    return tuple(
        _with_unread(each, own[each.student.id]) if each.student.id in own else each
        for each in students
    )


def _with_unread(marks: StudentMarks, unread: Iterable[Notice]) -> StudentMarks:
    notices = (
        replace(n, message=_NOTHING_TO_MARK) if n.code == "missing" else n for n in marks.notices
    )
    return replace(marks, unread=tuple(unread), notices=tuple(notices))


def override_notices(
    folder: ReleaseFolder, overrides: Overrides, students: Iterable[StudentMarks]
) -> Iterator[Notice]:
    if folder.overrides.exists():
        for warning in encoding_warnings(folder.overrides):
            yield Notice("encoding", warning, str(folder.overrides))
    parts = {key[:2] for key in overrides.accepted}
    marks = (m for each in students for m in each.marks) if parts else ()
    typed = {
        (m.problem, m.part, plain_answer(m.answer)) for m in marks if (m.problem, m.part) in parts
    }
    for key, accepted in overrides.accepted.items():
        if key not in typed:
            problem, part, answer = key
            message = (
                f"Nobody's answer to {problem} {part} is {quoted(answer)}, so accepting it changes "
                "nothing. Copy the text exactly from review.csv or details.csv."
            )
            yield Notice("unused-accept", message, accepted.place)
