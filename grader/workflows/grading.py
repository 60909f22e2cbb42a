"""From a release and hand-ins to marks, and the files that report them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path

from grader.course.release import Release, ReleaseFolder, file_stem
from grader.course.release_file import load_release
from grader.course.student import Notice
from grader.errors import InputError
from grader.files import write_atomically
from grader.lms.handins import Expected, read_hand_ins
from grader.lms.tables import csv_text
from grader.marking.marks import COMMA, OTHER_KEY, Marker, StudentMarks
from grader.publishing.pages import feedback_page
from grader.workflows.policy_file import load_policy
from grader.workflows.progress import Progress, silently

_FLAGS = {
    COMMA: "The other reading of the comma in {part} would have been right.",
    OTHER_KEY: "{part} earned no follow-through, as the answers match another student's key.",
}


@dataclass(frozen=True)
class Graded:
    students: tuple[StudentMarks, ...]
    notices: tuple[Notice, ...]
    """Missing, unreadable and unknown hand-ins, and answers that deserve a look."""


def grade(
    release: str | PathLike[str],
    hand_ins: str | PathLike[str] | Iterable[str | PathLike[str]],
    out: str | PathLike[str] | None = None,
    *,
    progress: Progress = silently,
) -> Graded:
    """Mark files or folders of hand-ins. With `out`, also write the marks and feedback there."""
    folder = ReleaseFolder(Path(release))
    paths = [Path(hand_ins)] if isinstance(hand_ins, str | PathLike) else list(map(Path, hand_ins))
    loaded = load_release(folder)
    policy = load_policy(folder, loaded)
    _check_places(folder, paths, Path(out) if out is not None else None)
    collected = read_hand_ins(paths, _expected(loaded))
    by_student = {each.student: each for each in collected.hand_ins}
    marker = Marker(loaded, policy)
    students = tuple(
        marker.student(student, by_student.get(student.id))
        for student in progress(loaded.students, "Marking")
    )
    graded = Graded(students, (*collected.notices, *_notices(students)))
    if out is not None:
        for marks in progress(students, "Writing feedback"):
            path = Path(out, "feedback", f"{file_stem(marks.student.id)}.html")
            write_atomically(path, feedback_page(loaded, policy, marks))
        _write_tables(Path(out), graded)
    return graded


def _check_places(folder: ReleaseFolder, paths: Sequence[Path], out: Path | None) -> None:
    for path in paths:
        if path.is_dir() and folder.instructor.resolve().is_relative_to(path.resolve()):
            raise InputError(
                "this folder holds the release's key, which would be marked as everyone's work. "
                "Give only the folder of hand-ins.",
                str(path),
            )
        if out and path.is_dir() and out.resolve().is_relative_to(path.resolve()):
            raise InputError(
                f"the marks would be written among the hand-ins in {path}, and read as hand-ins "
                "next time. Choose a folder outside it.",
                str(out),
            )
    if out and out.resolve().is_relative_to(folder.students.resolve()):
        raise InputError("students/ is handed out, so marks cannot go there.", str(out))


def _expected(release: Release) -> Expected:
    parts = {
        student: {name: tuple(part.id for part in each.parts) for name, each in variants.items()}
        for student, variants in release.variants.items()
    }
    return Expected(release.id, release.students, parts)


def _notices(students: Iterable[StudentMarks]) -> Iterable[Notice]:
    for each in students:
        if not each.handed_in:
            yield Notice("missing", "No hand-in was found.", student=each.student.id)
        for mark in each.marks:
            if mark.flag:
                message = _FLAGS[mark.flag].format(part=f"{mark.problem} {mark.part}")
                yield Notice(mark.flag, message, student=each.student.id)


def score_text(score: Fraction) -> str:
    return f"{float(score):.6f}".rstrip("0").rstrip(".")


def _write_tables(out: Path, graded: Graded) -> None:
    """grades.csv goes last, so that it is never newer than what explains it."""
    notices = ((each.student, each.code, each.message, each.source) for each in graded.notices)
    write_atomically(
        out / "notices.csv", csv_text(("student", "code", "message", "source"), notices)
    )
    header = ("student", "problem", "part", "answer", "verdict", "score", "out_of", "diagnosis")
    details = (
        (
            each.student.id,
            m.problem,
            m.part,
            m.answer,
            m.verdict,
            *map(score_text, (m.score, m.out_of)),
            m.diagnosis,
        )
        for each in graded.students
        for m in each.marks
    )
    write_atomically(out / "details.csv", csv_text(header, details))
    grades = (
        (each.student.id, each.student.name, score_text(each.score), score_text(each.out_of))
        for each in graded.students
    )
    write_atomically(out / "grades.csv", csv_text(("student", "name", "score", "out_of"), grades))
