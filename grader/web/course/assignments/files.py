"""The files of the assignment that a request is about, each with its check."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from flask import abort, g

from grader.course.overrides import Overrides, read_overrides
from grader.course.policy import Policy, read_policy
from grader.course.release import Release, ReleaseFolder
from grader.course.release_file import load_release
from grader.course.submissions import SeenKey, Submission
from grader.documents import load_document, parse_document
from grader.errors import InputError
from grader.resources import data_folder
from grader.web.course.assignments.edits import EditedFile, NeedsConsentError, typed
from grader.web.course.site import course
from grader.web.locks import MARKING, SOLVING
from grader.web.places import home, in_address
from grader.web.visits import present_time
from grader.workflows.course.assignment_files import check_file
from grader.workflows.course.date_changes import closing_warnings, newly_reopened, reopening_warning
from grader.workflows.grade.kept_hand_ins import KeptWork
from grader.workflows.grade.lms_times import with_extensions
from grader.workflows.support.digests import digest
from grader.workflows.support.policy_file import load_overrides, load_policy
from grader.workflows.support.seen_keys import seen_keys
from grader.workflows.support.web_records import checked_scorer, web_records

_FRESH = "A student's page on Progress then offers a fresh variant, if their time was extended."


def address(page: str, name: str | None = None) -> str:
    """Of one of these pages, by default for the request's assignment."""
    return f"{home()}/instructor/assignments/{in_address(name or g.assignment)}/{page}"


def release_folder() -> ReleaseFolder:
    return course().folder.release(g.assignment)


def published() -> Release | None:
    """It is found even while a faulty policy keeps it from being served."""
    if not release_folder().release.is_file():
        return None
    if site := course().site(g.assignment):
        served = site.refresh(0)
        if not site.fault:
            return served.release
    try:
        return load_release(release_folder())
    except InputError as error:
        abort(409, str(error))


def title_of(name: str) -> str:
    if site := course().site(name):
        return site.refresh(0).release.title
    with suppress(InputError, KeyError):
        return load_document(course().folder.assignment_file(name)).mapping()["title"].text()
    return name


def assignment_file() -> EditedFile:
    folder, name = course().folder, g.assignment

    def check(text: str, before: str) -> None:
        with SOLVING, MARKING:
            check_file(folder, name, text, before)

    return EditedFile(folder.assignment_file(name), folder, check)


def policy_of(text: str, release: Release) -> Policy:
    document = parse_document(text, str(release_folder().policy))
    return read_policy(document, release.part_ids(), release.marking_version)


def policy_file() -> EditedFile:
    folder = release_folder()

    def check(text: str, before: str) -> None:
        release = published() or abort(404)
        policy = policy_of(text, release)
        try:
            _check_marking(release, policy, load_overrides(folder, release, policy), text)
        except NeedsConsentError:
            raise
        except InputError:
            # With faults in both files, one of them has to be mended first.
            if _is_sound(before, release):
                raise

    return EditedFile(folder.policy, folder, check)


def _is_sound(policy: str, release: Release) -> bool:
    with suppress(InputError):
        return bool(policy_of(policy, release))
    return False


def overrides_file() -> EditedFile:
    folder = release_folder()

    def check(text: str, _: str) -> None:
        release = published() or abort(404)
        policy, document = load_policy(folder, release), parse_document(text, str(folder.overrides))
        _check_marking(release, policy, read_overrides(document, release, policy), text)

    blank = (data_folder("templates") / "overrides.yaml").read_text("utf-8")
    return EditedFile(folder.overrides, folder, check, blank)


def _check_marking(release: Release, policy: Policy, overrides: Overrides, text: str) -> None:
    folder, before = release_folder(), None
    if site := course().site(g.assignment):
        served = site.current()
        before, decisions = served.scorer, served.decisions
        shown: Sequence[SeenKey] = site.store.keys_seen()
        kept = served.files
        # Work that a correction has set aside counts here too, which errs towards asking.
        histories: Mapping[str, Sequence[Submission]] = site.store.histories()
    else:
        with MARKING:
            web = web_records(folder, release, policy, course().database)
        decisions, shown, histories, kept = web.decisions, web.keys_seen, {}, KeptWork()
    with MARKING:
        after = checked_scorer(release, policy, overrides, decisions)
    after = with_extensions(after, kept.stated_times)[0]
    closing = closing_warnings(before, after, histories, kept.hand_ins, present_time())
    students = newly_reopened(before, after, seen_keys(folder, after, shown))
    # Not by whom a closing affects, as that moves with every submission.
    if (students or closing) and typed("agreed") != (version := digest(text, students, [*closing])):
        warnings = [*closing.values(), *([reopening_warning(students), _FRESH] if students else [])]
        raise NeedsConsentError("\n".join(warnings), version)
