"""The files that go back to the LMS: filled-in gradebooks, and zips of feedback."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from grader.course.release import Release
from grader.course.student import Notice
from grader.errors import InputError
from grader.files import read_bytes
from grader.lms.feedback.file_names import suffix_of
from grader.lms.feedback.file_types import FeedbackWriter
from grader.lms.feedback.zips import FeedbackZips, zip_name
from grader.lms.gradebooks.upload import MatchedGradebook, Upload, read_gradebook
from grader.marking.disclosure import Disclosures
from grader.marking.feedback import Feedback, feedback_of
from grader.marking.totals import StudentMarks
from grader.tables.table_reader import MAX_BYTES
from grader.workflows.grade.mark_files import feedback_path, is_output
from grader.workflows.support.parallel import Progress


def read_targets(
    paths: Sequence[Path], release: Release, column: str | None, out: Path | None
) -> list[MatchedGradebook]:
    if column is not None and not paths:
        raise InputError("--column names a column of the gradebook. Give that with --gradebook.")
    for path in paths:
        if out and path.resolve().parent == out.resolve() and is_output(path.resolve().name):
            raise InputError("the marks would be written over this file. Move it.", str(path))
    return [read_gradebook(read_bytes(p, MAX_BYTES), str(p), release, column) for p in paths]


def with_participants(release: Release, numbers: Mapping[str, str]) -> Release:
    """With the numbers from a zip, which tell namesakes apart in a worksheet with no addresses."""
    if all(s.participant == numbers.get(s.id, s.participant) for s in release.students):
        return release
    students = (replace(s, participant=numbers.get(s.id, s.participant)) for s in release.students)
    return replace(release, students=tuple(students))


def fill_targets(
    targets: Sequence[MatchedGradebook],
    worksheets: Iterable[str],
    students: Sequence[StudentMarks],
    disclosures: Mapping[str, Disclosures],
) -> tuple[Upload, ...]:
    """`worksheets` are the sources of all that were read. One among the hand-ins is not filled in,
    but still gives the assignment's maximum."""
    others = list(targets)
    if targets and not any(target.book.is_worksheet for target in targets):
        for source in worksheets:
            with suppress(InputError):  # A notice then says that the maximum is unknown.
                (found,) = read_targets([Path(source)], targets[0].release, None, None)
                others.append(replace(found, rows={}))
    return tuple(target.filled(students, disclosures, others) for target in targets)


def upload_name(position: int, *, with_comments: bool = False) -> str:
    return f"upload{f'-{position + 1}' * bool(position)}{'-comments' * with_comments}.csv"


def write_uploads(draft: Path, uploads: Sequence[Upload]) -> None:
    for position, upload in enumerate(uploads):
        (draft / upload_name(position)).write_bytes(upload.content)
        if upload.with_comments:
            (draft / upload_name(position, with_comments=True)).write_bytes(upload.with_comments)


def upload_notices(targets: Sequence[MatchedGradebook], uploads: Sequence[Upload]) -> list[Notice]:
    """Of several gradebooks, such as one for each section, a student need be in only one."""
    placed = {student for target in targets for student in target.rows}
    notices = (notice for upload in uploads for notice in upload.notices)
    return [n for n in notices if n.code != "not-in-gradebook" or n.student not in placed]


def lost_upload_notices(out: Path) -> list[Notice]:
    """For a run with no gradebook to fill."""
    path = out / upload_name(0)
    message = "This was removed, as it held the earlier marks. Add --gradebook to make it again."
    return [Notice("upload-removed", message, str(path))] if path.exists() else []


def write_zips(
    draft: Path,
    returns: FeedbackZips,
    release: Release,
    students: Sequence[StudentMarks],
    disclosures: Mapping[str, Disclosures],
    progress: Progress,
) -> None:
    """After the pages in feedback/, which are reused."""
    by_id = {marks.student.id: marks for marks in students}

    def feedback(student: str) -> Feedback:
        return feedback_of(by_id[student], release.variants[student], disclosures[student])

    def page(student: str) -> bytes:
        return feedback_path(draft, student).read_bytes()

    documents = FeedbackWriter(release.title, feedback, page)
    for system, names in returns.zips.items():
        with ZipFile(draft / zip_name(system), "w", ZIP_DEFLATED) as archive:
            for student in progress([student for student in by_id if student in names], "Packing"):
                archive.writestr(names[student], documents.of(student, suffix_of(names[student])))
