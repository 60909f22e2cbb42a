"""The notices of a run of `grade`, for students and for the instructor."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from grader.answers.base import CORRECT
from grader.course.overrides import Overrides, plain_answer
from grader.course.release import ReleaseFolder
from grader.course.student import HandIn, Notice
from grader.course.submissions import Submission, as_attempts
from grader.course.text import quoted
from grader.documents import encoding_warnings
from grader.handins.collector import replacements
from grader.handins.replaced_variants import is_untrue
from grader.marking.decided_marks import OVERRIDE
from grader.marking.review import STALE_CELL
from grader.marking.totals import StudentMarks

# Other notices may name a classmate, or are the instructor's to settle.
_FOR_THE_STUDENT = (
    "cell-",
    "extra-answer",
    "missing-heading",
    "no-answers",
    "no-files",
    "no-own-form",
    "other-release",
    "problem-changed",
    "replaced-variant",
    "unfinished",
    "unknown-part",
    "unread-line",
    "unreadable-file",
)
_NOT_THEIRS = "Answers handed in as yours carry an id that is not yours, so they were not marked."
_NOTHING_TO_MARK = "Nothing of what was handed in could be marked."


def attach_notices(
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
        _with_unread(marks, still_true(own[marks.student.id], [marks]))
        if marks.student.id in own
        else marks
        for marks in students
    )


def still_true(notices: Iterable[Notice], students: Iterable[StudentMarks]) -> tuple[Notice, ...]:
    own = {marks.student.id: marks for marks in students}
    return tuple(n for n in notices if not (n.student in own and is_untrue(n, own[n.student])))


def _with_unread(marks: StudentMarks, unread: Sequence[Notice]) -> StudentMarks:
    """A cell's fault stands beside its part, unless a copy of the cell gave an answer."""
    cells = {notice.part: notice for notice in unread}
    own = tuple(
        replace(m, diagnosis=cell.code, message=cell.message)
        if m.diagnosis == "blank" and (cell := cells.get((m.problem, m.part)))
        else m
        for m in marks.marks
    )
    stale = {notice.part for notice in unread if notice.code == STALE_CELL}
    own = tuple(
        replace(m, flag=m.flag or STALE_CELL)
        if (m.problem, m.part) in stale and m.verdict != CORRECT and m.diagnosis != OVERRIDE
        else m
        for m in own
    )
    shown = {mark.message for mark in own}
    others = tuple(notice for notice in unread if notice.message not in shown)
    notices = (
        replace(n, message=_NOTHING_TO_MARK) if n.code == "missing" else n for n in marks.notices
    )
    return replace(marks, marks=own, unread=others, notices=tuple(notices))


def web_and_file_notices(
    histories: Mapping[str, Sequence[Submission]], files: Iterable[HandIn]
) -> Iterator[Notice]:
    """A file is not held to the web's limit of attempts, so the instructor hears of each."""
    for file in (hand_in for hand_in in files if hand_in.student in histories):
        if file.submitted:
            message = "There are web submissions too. Each attempt has every part's newest answer."
            yield Notice("web-and-file", message, file.source, file.student)
            continue
        web = as_attempts(histories[file.student])[-1]
        for change in replacements(web.answers, file.answers):
            yield Notice("answer-replaced", f"{change} from the web.", file.source, file.student)


def override_notices(
    folder: ReleaseFolder, overrides: Overrides, students: Sequence[StudentMarks]
) -> Iterator[Notice]:
    yield from overrides.shadowed
    for student in students:
        if student.has_mark and not student.handed_in and student.final is None:
            message = "No hand-in was marked, so their mark and upload hold only your overrides."
            yield Notice("override-only", message, student=student.student.id)
    if folder.overrides.exists():
        for warning in encoding_warnings(folder.overrides):
            yield Notice("encoding", warning, str(folder.overrides))
    parts = {key[:2] for key in overrides.accepted}
    marks = (m for own in students for m in (*own.marks, *own.displaced)) if parts else ()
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
