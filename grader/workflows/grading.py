"""From a release and hand-ins to marks, and the files that report them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from grader.course.release import Release, ReleaseFolder, file_stem
from grader.course.release_file import load_release
from grader.course.student import HandIn, Notice
from grader.errors import InputError
from grader.lms.feedback.layouts import Returns, plan_returns
from grader.lms.gradebooks import Upload
from grader.lms.handins import Expected, read_hand_ins
from grader.marking.changes import Change, Snapshot, changes, snapshot
from grader.marking.review import ReviewItem, review_list
from grader.marking.similarity import matches
from grader.marking.statistics import class_statistics
from grader.marking.totals import Examiner, StudentMarks
from grader.publishing.pages import feedback_page
from grader.publishing.report import report_page
from grader.workflows.mark_files import (
    drafted,
    earlier_snapshot,
    write_lists,
    write_marks,
    write_snapshot,
)
from grader.workflows.policy_file import load_overrides, load_policy
from grader.workflows.progress import Progress, silently
from grader.workflows.returning import (
    read_targets,
    upload_notices,
    write_uploads,
    write_zips,
    zip_name,
)

_Paths = str | PathLike[str] | Iterable[str | PathLike[str]]


@dataclass(frozen=True)
class Graded:
    students: tuple[StudentMarks, ...]
    notices: tuple[Notice, ...]
    """Missing, unreadable, unknown and late hand-ins, and what to check in a gradebook."""
    review: tuple[ReviewItem, ...]
    """Invalid and flagged answers, with identical ones grouped."""
    changes: tuple[Change, ...] | None = None
    """Since the marks that were in `out`, if there were any."""
    uploads: tuple[Upload, ...] = ()
    """Each gradebook, filled in."""
    feedback_zips: tuple[Path, ...] = ()


def grade(
    release: str | PathLike[str],
    hand_ins: _Paths,
    out: str | PathLike[str] | None = None,
    *,
    gradebook: _Paths | None = None,
    column: str | None = None,
    progress: Progress = silently,
) -> Graded:
    """Mark files or folders of hand-ins. With `out`, also write the marks and feedback there.

    Each `gradebook` is an LMS's export to fill in, in the assignment's column or in `column`.
    """
    folder, out = ReleaseFolder(Path(release)), Path(out) if out is not None else None
    paths, books = _paths(hand_ins), _paths(() if gradebook is None else gradebook)
    loaded = load_release(folder)
    policy = load_policy(folder, loaded)
    examiner = Examiner(loaded, policy, load_overrides(folder, loaded, policy))
    _check_places(folder, paths, out)
    targets = read_targets(books, loaded, column, out)
    earlier = earlier_snapshot(out, loaded.id) if out else None
    collected = read_hand_ins(paths, _expected(loaded), lists=books)
    students = _marked(examiner, collected.hand_ins, progress)
    uploads = tuple(each.filled(students, reveal=policy.reveal != "nothing") for each in targets)
    returns = plan_returns(collected, loaded.students)
    notices = (
        *collected.notices,
        *(notice for each in students for notice in each.notices),
        *upload_notices(targets, uploads),
        *returns.notices,
    )
    graded = Graded(students, notices, tuple(review_list(students)), uploads=uploads)
    return _written(out, graded, examiner, earlier, returns, progress) if out else graded


def _paths(given: _Paths) -> list[Path]:
    return [Path(given)] if isinstance(given, str | PathLike) else list(map(Path, given))


def _marked(
    examiner: Examiner, hand_ins: Iterable[HandIn], progress: Progress
) -> tuple[StudentMarks, ...]:
    attempts: dict[str, list[HandIn]] = {}
    for hand_in in hand_ins:
        attempts.setdefault(hand_in.student, []).append(hand_in)
    return tuple(
        examiner.student(student, attempts.get(student.id, ()))
        for student in progress(examiner.release.students, "Marking")
    )


def _written(
    out: Path,
    graded: Graded,
    examiner: Examiner,
    earlier: Snapshot | None,
    returns: Returns,
    progress: Progress,
) -> Graded:
    now = snapshot(examiner.release.id, examiner.policy, graded.students)
    graded = replace(
        graded,
        changes=tuple(changes(earlier, now)) if earlier else None,
        feedback_zips=tuple(out / zip_name(system) for system in returns.zips),
    )
    with drafted(out) as draft:
        _write_pages(draft, examiner, graded, progress)
        write_zips(draft, returns, examiner, graded.students, progress)
        write_uploads(draft, graded.uploads)
        write_lists(draft, graded.notices, graded.review, graded.changes)
        write_snapshot(draft, now)
        write_marks(draft, graded.students)
    return graded


def _write_pages(draft: Path, examiner: Examiner, graded: Graded, progress: Progress) -> None:
    release, policy, students = examiner.release, examiner.policy, graded.students
    for marks in progress(students, "Writing feedback"):
        path = draft / "feedback" / f"{file_stem(marks.student.id)}.html"
        path.write_bytes(feedback_page(release, policy, marks).encode())
    similar = matches(examiner, students)
    report = report_page(
        release, class_statistics(students), graded.review, similar, graded.notices
    )
    (draft / "report.html").write_bytes(report.encode())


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
