"""From a release and hand-ins to marks, and the files that report them."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from grader.course.course_folder import holds_course
from grader.course.deadlines import Deadline, now
from grader.course.help import class_help
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.course.student import HandIn, Notice
from grader.course.submissions import as_attempts, merge_attempts
from grader.errors import InputError
from grader.files import Paths, StrPath, path_list
from grader.handins.expected import Expected
from grader.lms.feedback.zips import FeedbackZips, plan_feedback_zips, zip_name
from grader.lms.gradebooks.upload import Upload
from grader.lms.hand_in_reader import read_hand_ins
from grader.marking.changes import Change
from grader.marking.disclosure import Disclosures, student_disclosures
from grader.marking.review import ReviewItem, review_list
from grader.marking.similarity import KeyMatch
from grader.marking.statistics import class_statistics
from grader.marking.totals import Scorer, StudentMarks
from grader.workflows.grade.class_marks import Attempts, begin_feedback, mark_class
from grader.workflows.grade.keeping import keep_files
from grader.workflows.grade.kept_hand_ins import with_kept_hand_ins
from grader.workflows.grade.lms_times import untimed_notices, with_extensions, without_disputed_time
from grader.workflows.grade.mark_files import (
    drafted,
    feedback_path,
    keep_edited_tables,
    record_tables,
    tables,
)
from grader.workflows.grade.notices import (
    attach_notices,
    override_notices,
    still_true,
    web_and_file_notices,
)
from grader.workflows.grade.previous_run import (
    check_nothing_is_lost,
    check_same_release,
    record_changes,
)
from grader.workflows.grade.uploads import (
    fill_targets,
    lost_upload_notices,
    read_targets,
    upload_notices,
    with_participants,
    write_uploads,
    write_zips,
)
from grader.workflows.support.digests import program_digest
from grader.workflows.support.drawing_cache import DrawingCache
from grader.workflows.support.opened_steps import opened_variant
from grader.workflows.support.parallel import Progress, Workers, silently
from grader.workflows.support.policy_file import load_policy
from grader.workflows.support.seen_keys import (
    after_key_notices,
    record_sent_keys,
    reopened_notices,
    seen_keys,
)
from grader.workflows.support.web_records import WebRecords, scorer_of, web_records


@dataclass(frozen=True)
class Graded:
    students: tuple[StudentMarks, ...]
    notices: tuple[Notice, ...]
    """Missing, unreadable, unknown and late hand-ins, and what to check in a gradebook."""
    review: tuple[ReviewItem, ...]
    """Students' open queries, then invalid and flagged answers, with identical ones grouped."""
    changes: tuple[Change, ...] | None = None
    """Since the marks that were in `out`, if there were any."""
    uploads: tuple[Upload, ...] = ()
    """Each gradebook, filled in."""
    feedback_zips: tuple[Path, ...] = ()
    withheld: Mapping[str, str] = field(default_factory=dict)
    """By student id, the code of the reason why they are not shown all that `reveal` allows."""


def grade(
    release: StrPath,
    hand_ins: Paths = (),
    out: StrPath | None = None,
    *,
    gradebook: Paths | None = None,
    column: str | None = None,
    database: str | None = None,
    feedback: bool = True,
    keep: bool = False,
    jobs: int | None = 1,
    progress: Progress = silently,
) -> Graded:
    """Mark hand-ins, with any web submissions. With `out`, also write marks and feedback there.

    Each `gradebook` is an LMS's export to fill in, in the assignment's column or in `column`.
    `keep` copies the hand-ins into the release, so that the web pages and later runs mark them.
    """
    if holds_course(Path(release)):
        raise InputError(
            "this is a course. Name one assignment's folder; or, to mark them all, give no "
            "hand-ins, --keep or gradebook (in Python, call grade_course).",
            str(release),
        )
    return grade_release(
        ReleaseFolder(Path(release)),
        path_list(hand_ins),
        path_list(() if gradebook is None else gradebook),
        out=Path(out) if out is not None else None,
        column=column,
        database=database,
        feedback=feedback,
        keep=keep,
        jobs=jobs,
        progress=progress,
    )


def grade_release(
    folder: ReleaseFolder,
    named: Sequence[Path] = (),
    books: Sequence[Path] = (),
    *,
    out: Path | None,
    database: str | None,
    feedback: bool,
    jobs: int | None,
    progress: Progress,
    column: str | None = None,
    keep: bool = False,
    needs_work: bool = True,
) -> Graded:
    with Workers(jobs, progress) as workers:
        loaded = load_release(folder)
        web = web_records(folder, loaded, load_policy(folder, loaded), database)
        scorer, time = scorer_of(folder, loaded, web.decisions), now()
        scorer = scorer.with_help(class_help(web.help, loaded, partial(opened_variant, loaded)))
        deadline, seen = scorer.policy.deadline, seen_keys(folder, scorer, web.keys_seen)
        paths, lists = with_kept_hand_ins(folder, loaded, named, books)
        if needs_work and not (paths or web.histories or web.set_aside):
            raise InputError("name the hand-ins: nothing has been submitted on the web.")
        _check_places(folder, paths, out)
        targets = read_targets(books, loaded, column, out)
        if out:
            check_same_release(out, loaded.id)
        if keep:
            keep_files(folder, loaded, deadline, named, books)
            paths, lists = with_kept_hand_ins(folder, loaded, (), ())
        collected = read_hand_ins(paths, Expected.of(loaded, deadline), lists=lists)
        scorer, extended = with_extensions(scorer, collected.stated_times)
        files, disputed = without_disputed_time(
            collected.hand_ins, deadline, collected.stated_times
        )
        if (numbered := with_participants(loaded, collected.participants)) is not loaded:
            targets = read_targets(books, numbered, column, out)
        attempts = _attempts(files, web, deadline)
        if out and feedback:
            program_digest()  # Now, or each worker would work it out to find its drawings.
        students, similar = mark_class(scorer, attempts, workers)
        if out and not web.set_aside and not any(marks.handed_in for marks in students):
            check_nothing_is_lost(out, collected.notices)
        students = attach_notices((*collected.notices, *web.set_aside), students)
        disclosures = {
            marks.student.id: student_disclosures(
                scorer, marks, web.histories.get(marks.student.id, ()), time
            )
            for marks in students
        }
        uploads = fill_targets(targets, collected.worksheets, students, disclosures)
        returns = plan_feedback_zips(collected, loaded.students) if feedback else None
        sent = _recipients(disclosures, uploads, feedback=feedback)
        notices = (
            *collected.notices,
            *disputed,
            *extended,
            *untimed_notices(files, deadline),
            *web.notices(),
            *web.set_aside,
            *reopened_notices(scorer, seen, web.histories),
            *after_key_notices(scorer, seen, collected.hand_ins, web),
            *web_and_file_notices(web.histories, collected.hand_ins),
            *override_notices(folder, scorer.overrides, students),
            *(notice for marks in students for notice in marks.notices),
            *upload_notices(targets, uploads),
            *(lost_upload_notices(out) if out and not uploads else ()),
            *(returns.notices if returns else ()),
            *(keep_edited_tables(out) if out else ()),
            *(record_sent_keys(folder, loaded, sent, time) if out else ()),
        )
        waiting = [query for query in web.queries if query.is_open(scorer.overrides)]
        review, withheld = tuple(review_list(students, waiting)), _withheld(disclosures)
        graded = Graded(
            students, still_true(notices, students), review, uploads=uploads, withheld=withheld
        )
        if out is None:
            return graded
        drawings = DrawingCache(folder.drawings, loaded.secret)
        return _written(out, graded, similar, scorer, returns, disclosures, drawings, workers)


def _withheld(disclosures: Mapping[str, Disclosures]) -> dict[str, str]:
    return {
        student: shown.withheld
        for student, problems in disclosures.items()
        for shown in problems.values()
        if shown.withheld
    }


def _recipients(
    disclosures: Mapping[str, Disclosures], uploads: Sequence[Upload], *, feedback: bool
) -> Mapping[str, Disclosures]:
    """Without feedback files, only a gradebook's comments carry keys."""
    commented = (student for upload in uploads for student in upload.commented)
    return disclosures if feedback else {student: disclosures[student] for student in commented}


def _attempts(files: Iterable[HandIn], web: WebRecords, deadline: Deadline) -> Attempts:
    attempts: dict[str, list[HandIn]] = {}
    for hand_in in files:
        attempts.setdefault(hand_in.student, []).append(hand_in)
    for student, history in web.histories.items():
        attempts[student] = merge_attempts(
            as_attempts(history), attempts.get(student, ()), deadline.in_utc
        )
    return attempts


def _written(
    out: Path,
    graded: Graded,
    similar: Sequence[KeyMatch],
    scorer: Scorer,
    returns: FeedbackZips | None,
    disclosures: Mapping[str, Disclosures],
    drawings: DrawingCache,
    workers: Workers,
) -> Graded:
    """`returns` is None if no feedback is wanted."""
    release, students = scorer.release, graded.students
    # The workers write into the draft, so they must stop before it is removed.
    with drafted(out) as draft, closing(workers):
        pages = returns and begin_feedback(draft, release, students, disclosures, drawings, workers)
        from grader.publishing.report import report_page  # It loads while the workers write.

        statistics = class_statistics(students)
        report = report_page(release, statistics, graded.review, similar, graded.notices)
        (draft / "report.html").write_bytes(report.encode())
        changed = record_changes(out, draft, scorer, students)
        write_uploads(draft, graded.uploads)
        for table in tables(students, graded.notices, graded.review, changed):
            for name, content in table.files():
                (draft / name).write_bytes(content)
        record_tables(draft)
        if returns and pages:
            list(pages)
            write_zips(draft, returns, release, students, disclosures, workers.progress)
    if not returns and (out / "feedback").is_dir():
        # Pages of an earlier run would show old marks.
        for student in release.students:
            feedback_path(out, student.id).unlink(missing_ok=True)
    zips = tuple(out / zip_name(system) for system in returns.zips) if returns else ()
    return replace(graded, changes=changed, feedback_zips=zips)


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
