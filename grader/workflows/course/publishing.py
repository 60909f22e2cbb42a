"""Publishes an assignment of a course, and gives a student a fresh variant of one."""

from collections.abc import Mapping
from contextlib import suppress

from grader.course.class_list import ClassList
from grader.course.course_folder import CourseFolder, load_record
from grader.course.deadlines import now
from grader.course.release import Release, ReleaseFolder
from grader.course.release_file import load_release
from grader.course.student import Student
from grader.course.text import one_line
from grader.database.changes import log_change
from grader.documents import load_document, parse_document
from grader.errors import InputError, first_few
from grader.files import write_atomically
from grader.lms.roster import Roster
from grader.workflows.course.date_changes import (
    closing_warnings,
    newly_reopened,
    reopening_warning,
)
from grader.workflows.course.job_context import JobContext, Question
from grader.workflows.course.trials import trial_release
from grader.workflows.generate.command import Proposal, generate, give_fresh_variant
from grader.workflows.generate.definition import Definition
from grader.workflows.generate.variant_replacement import fresh_variant_note
from grader.workflows.grade.kept_hand_ins import KeptWork, kept_work
from grader.workflows.grade.lms_times import with_extensions
from grader.workflows.support.digests import digest
from grader.workflows.support.policy_file import load_overrides, load_policy
from grader.workflows.support.seen_keys import seen_keys
from grader.workflows.support.web_records import checked_scorer, scorer_of, web_records

_CHANGED = "The assignment has changed since you last saw it, so nothing was published."


def publish_assignment(context: JobContext) -> list[str]:
    """`formats` are those of the sheets. `agreed` is the digest of what its author was shown.

    The comparison is made on what `generate` is about to write, and under its lock.
    """
    course, job = context.course, context.job
    folder, made, releases = course.release(job.assignment), list[str](), _releases(course)

    def approve(proposal: Proposal) -> None:
        if proposal.earlier is None:
            _check_secret(proposal.release, releases)
        account, version = _account(folder, proposal, context.database)
        agreed = job.arguments.get("agreed")
        if account and version != agreed:
            raise Question([*[_CHANGED] * bool(agreed), *account], version)
        made.extend(account)
        write_atomically(folder.published_mark, "")

    students = _students(course, releases, job.assignment)
    if not students:
        trial_release(course, job.assignment)  # Or a fault would wait for the first student.
    generated = generate(
        course.assignment_file(job.assignment),
        Roster(students),
        folder.root,
        formats=job.arguments.get("formats"),
        database=context.database,
        jobs=context.processes,
        progress=context.progress,
        approve=approve,
    )
    log_change(context.store, job.author, job.assignment, one_line(f"Published. {' '.join(made)}"))
    return list(generated.notes)


def _check_secret(new: Release, releases: Mapping[str, Release]) -> None:
    """A file that was copied from another assignment's can bring its secret along."""
    for name, other in releases.items():
        is_alike = new.id == other.id or new.part_ids().keys() & other.part_ids().keys()
        if new.secret == other.secret and is_alike:
            raise InputError(
                f"this has the secret of {name}, so students would get the same numbers in both. "
                "Delete the line 'secret' under Files."
            )


def _releases(course: CourseFolder) -> dict[str, Release]:
    releases = {}
    for other in course.published():
        with suppress(InputError):  # It cannot be served, and so adds nobody to the class.
            releases[other] = load_release(course.release(other))
    return releases


def _students(
    course: CourseFolder, releases: Mapping[str, Release], name: str
) -> tuple[Student, ...]:
    """The enrolled class, and anyone dropped who has this assignment already."""
    students = ClassList.of(load_record(course), releases.values())
    had = releases[name].variants if name in releases else ()
    return tuple(s for s in students.everyone.values() if s.id in students.enrolled or s.id in had)


def _account(
    folder: ReleaseFolder, proposal: Proposal, database: str | None
) -> tuple[list[str], str]:
    """What publishing would change, and a digest of that which students' work does not move."""
    earlier, release, new = proposal.earlier, proposal.release, Definition.of(proposal.release)
    if earlier is None:
        return [f"'{new.title}' has {', '.join(item.name for item in new.items)}."], new.version
    old = Definition.of(earlier)
    marking, closing = _marking_changes(folder, proposal, database)
    changes = [*old.changes_to(new), *marking]
    texts = [frozen.text for frozen in release.items]
    version = digest(old.version, new.version, release.secret, texts, changes, [*closing])
    if joining := [s.id for s in release.students if s.id not in earlier.variants]:
        changes.append(f"It is also set for {first_few(joining)}.")
    return [*changes, *closing.values(), *proposal.effects], version


def _marking_changes(
    folder: ReleaseFolder, proposal: Proposal, database: str | None
) -> tuple[list[str], dict[str, str]]:
    """With the warnings about an earlier date, by kind."""
    earlier, release, policy = proposal.earlier, proposal.release, proposal.policy
    if earlier is None or proposal.policy_text is None or not folder.policy.exists():
        return [], {}
    wanted = parse_document(proposal.policy_text, "").plain()
    present = load_document(folder.policy).plain()
    changes = [*Definition.of(earlier).setting_changes(Definition.of(release), present, wanted)]
    web, before = web_records(folder, earlier, policy, database), None
    after = checked_scorer(release, policy, load_overrides(folder, release, policy), web.decisions)
    kept = KeptWork()
    with suppress(InputError):
        before = scorer_of(folder, earlier, web.decisions)
        kept = kept_work(folder, earlier, before.policy.deadline)
        before, after = (with_extensions(one, kept.stated_times)[0] for one in (before, after))
    if students := newly_reopened(before, after, seen_keys(folder, after, web.keys_seen)):
        changes.append(reopening_warning(students))
    return changes, closing_warnings(before, after, web.histories, kept.hand_ins, now())


def fresh_variant(context: JobContext) -> list[str]:
    """`draw` is the variant of `student` that is replaced, so a second run does nothing."""
    job, folder = context.job, context.course.release(context.job.assignment)
    student, draw, release = job.arguments["student"], job.arguments["draw"], load_release(folder)
    if release.revisions_of(student).draw == draw:
        web = web_records(folder, release, load_policy(folder, release), context.database)
        give_fresh_variant(folder, student, draw, web.decisions)
        log_change(context.store, job.author, job.assignment, f"Gave {student} a fresh variant.")
        release = load_release(folder)
    return [fresh_variant_note(release, student)] if release.revisions_of(student).draw else []
