"""Collects the files and typed texts in an LMS's submissions zip, packed or not."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from functools import partial

from grader.course.filled_form import Form
from grader.course.form_answers import read_answers
from grader.errors import InputError
from grader.lms.collecting import Attempt, Collector, Receipt
from grader.lms.handins.accounts import Account, owners
from grader.lms.handins.answer_files import collect_content, content_of
from grader.lms.handins.containers import File
from grader.lms.handins.forms import collect_form, essay_form
from grader.lms.handins.rich_text import plain_text
from grader.lms.handins.systems import blackboard, brightspace, canvas, moodle
from grader.lms.handins.systems.records import Submission
from grader.lms.handins.worksheets import Worksheets
from grader.lms.identities import Directory
from grader.lms.tables import read_text

# Canvas comes last, as the names that others write can also fit its pattern.
_SYSTEMS = (blackboard, moodle, brightspace, canvas)
_NOTES = (".txt", ".text", ".md", ".rtf")
_DEEPEST = 30


def sort_out(files: Sequence[File], directory: Directory) -> tuple[list[Submission], list[File]]:
    """The files that an LMS has named, and the others."""
    submissions = _found({file.name: file for file in files}, directory, _DEEPEST)
    taken = {submission.file.name for submission in submissions}
    beside = {submission.file.name.removesuffix(submission.entry) for submission in submissions}
    taken |= {f"{folder}index.html" for folder in beside}  # Brightspace's table of contents.
    return submissions, [file for file in files if file.name not in taken]


def _found(entries: dict[str, File], directory: Directory, depth: int) -> list[Submission]:
    """From the outside in, so that no name which a student chose passes for the LMS's."""
    found: list[Submission] = max((s.submissions(entries, directory) for s in _SYSTEMS), key=len)
    taken = {submission.entry for submission in found}
    folders: dict[str, dict[str, File]] = defaultdict(dict)
    for name, file in entries.items():
        folder, _, rest = name.partition("/")
        if rest and depth and name not in taken:
            folders[folder][rest] = file
    return found + [s for inner in folders.values() for s in _found(inner, directory, depth - 1)]


def collect_submissions(
    submissions: Sequence[Submission], worksheets: Worksheets, collector: Collector
) -> None:
    groups: dict[str, list[Submission]] = defaultdict(list)
    for submission in worksheets.applied_to(submissions):
        groups[f"{submission.system} {submission.account}"].append(submission)
    accounts = [
        Account(
            key,
            group[0].record,
            group[0].file.source,
            partial(_claims, group, collector.directory),
            name_is_usual=group[0].system == "brightspace",
        )
        for key, group in groups.items()
    ]
    for group, student in zip(groups.values(), owners(accounts, collector), strict=True):
        if student is None:
            continue
        attempts: dict[Attempt, list[Submission]] = defaultdict(list)
        for each in sorted(group, key=lambda s: (s.time or datetime.min).replace(tzinfo=None)):
            collector.receipts[Receipt(each.system, student, each.entry)] = None
            if each.is_finished:
                attempts[Attempt(each.time, each.is_late)].append(each)
            else:
                message = "This draft was never submitted, so it was not marked."
                collector.notice("unfinished", message, each.file.source, student)
        for attempt, members in attempts.items():
            with collector.submission(student, attempt):
                _collect_attempt(members, student, collector)


def _claims(group: Sequence[Submission], directory: Directory) -> set[str]:
    claims: set[str] = set()
    for submission in group:
        try:
            content = (
                _as_essay(submission, {}) if submission.typed else content_of(submission.file)[0]
            )
        except InputError:  # Reported when the answers are read.
            continue
        if isinstance(content, Form):
            claims |= directory.candidates(content.student)
    return claims


def _as_essay(submission: Submission, parts: dict[str, tuple[str, ...]]) -> Form:
    source = submission.file.source
    text, _ = read_text(submission.file.read(), source)
    return essay_form(
        plain_text(submission.typed(text)) if submission.typed else text, parts, source
    )


def _collect_attempt(members: Sequence[Submission], student: str, collector: Collector) -> None:
    faults: list[tuple[Submission, InputError]] = []
    for member in members:
        try:
            if member.typed:
                _collect_essay(member, student, collector)
            else:
                collect_content(member.file, collector)
        except InputError as error:
            faults.append((member, error))
    # Beside a form, lines such as "R_B = 5" in another file may be only rough work.
    if not collector.has_received():
        faults = [
            (submission, f)
            for submission, f in faults
            if not _collect_note(submission, student, collector)
        ]
    for each, fault in faults:
        if collector.has_received():
            message = f"The answers were read from another file. This was not: {fault.message}"
            collector.notice("extra-file", message, each.file.source)
        else:
            collector.unreadable(fault, each.file.source)
    if (
        not collector.has_received()
        and all(submission.typed for submission in members)
        and not faults
    ):
        message = "No line such as 'part = answer' was read in the typed text."
        collector.notice("no-answers", message, members[0].file.source)


def _collect_note(submission: Submission, student: str, collector: Collector) -> bool:
    """A text file that is not the form."""
    if submission.typed or not submission.entry.lower().endswith(_NOTES):
        return False
    try:
        return _collect_essay(submission, student, collector)
    except InputError:
        return False


def _collect_essay(submission: Submission, student: str, collector: Collector) -> bool:
    parts = dict(collector.expected.parts.get(student, {}))
    form = _as_essay(submission, parts)
    has_entries = bool(read_answers(form, parts).entries)
    if has_entries:
        collect_form(form, submission.file, collector)
    return has_entries
