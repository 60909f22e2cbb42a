"""Collects the files and typed texts in an LMS's submissions zip, packed or not."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial

from grader.course.grouping import group_by
from grader.course.identity import Directory
from grader.errors import InputError
from grader.handins.accounts import Account, owners
from grader.handins.answer_files import collect_content, content_of, document_form
from grader.handins.attempt_work import Attempt
from grader.handins.collector import Collector
from grader.handins.download_records import Receipt, SubmittedFile
from grader.handins.forms.collect import collect_form, printed_form, stated_id
from grader.handins.forms.essays import essay_form
from grader.handins.forms.filled_form import Form
from grader.handins.forms.form_answers import read_answers
from grader.handins.rich_text import plain_text
from grader.tables.table_reader import read_text

_NOTES = (".txt", ".text", ".md", ".rtf", ".docx", ".odt", ".pdf")


def collect_submissions(submissions: Iterable[SubmittedFile], collector: Collector) -> None:
    groups = group_by(submissions, lambda submitted: f"{submitted.system} {submitted.account}")
    accounts = {}
    for key, group in groups.items():
        first, claims = group[0], partial(claims_of, group, collector.directory)
        accounts[Account(key, first.record, first.file.source, claims, first.has_only_name)] = group
    for account, student in owners(list(accounts), collector).items():
        group = accounts[account]
        if account.record.participant:
            collector.participants[student] = account.record.participant
        attempts: dict[Attempt, list[SubmittedFile]] = defaultdict(list)
        for submitted in sorted(group, key=lambda s: (s.time or datetime.min).replace(tzinfo=None)):
            # Feedback on a group's submission would reach all its members.
            if not submitted.group:
                collector.receipts[Receipt(submitted.system, student, submitted.entry)] = None
            if submitted.is_finished:
                attempts[Attempt(submitted.time, submitted.is_late)].append(submitted)
            else:
                message = "This draft was never submitted, so it was not marked."
                collector.notice("unfinished", message, submitted.file.source, student)
        for attempt, members in attempts.items():
            with collector.submission(student, attempt):
                _collect_attempt(members, student, collector)


def claims_of(group: Sequence[SubmittedFile], directory: Directory) -> set[str]:
    claims: set[str] = set()
    for submission in group:
        with suppress(InputError):  # Reported when the answers are read.
            form = _as_essay(submission, {}) if submission.typed else content_of(submission.file)[0]
            if isinstance(form, Form):
                claims |= directory.candidates(stated_id(form, directory))
    return claims


def is_blank(submission: SubmittedFile) -> bool:
    """An LMS may write a page for typed text even where nothing was typed."""
    with suppress(InputError):
        return bool(submission.typed) and not "".join(_as_essay(submission, {}).lines).strip()
    return False


def _as_essay(submission: SubmittedFile, parts: dict[str, tuple[str, ...]]) -> Form:
    source = submission.file.source
    if document := document_form(submission.file.read(), source):
        return document
    text, _ = read_text(submission.file.read(), source)
    text = plain_text(submission.typed(text)) if submission.typed else text
    return essay_form(text, parts, source)


def _collect_attempt(members: Sequence[SubmittedFile], student: str, collector: Collector) -> None:
    faults: list[tuple[SubmittedFile, InputError]] = []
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
        faults = [fault for fault in faults if not _collect_note(fault[0], student, collector)]
    for member, fault in faults:
        if collector.has_received():
            message = f"The answers were read from another file. This was not: {fault.message}"
            collector.notice("extra-file", message, member.file.source)
        else:
            collector.unreadable(fault, member.file.source)
    if not (faults or collector.has_received()) and all(member.typed for member in members):
        message = "No line such as 'part = answer' was read in the typed text."
        collector.notice("no-answers", message, members[0].file.source)


def _collect_note(submission: SubmittedFile, student: str, collector: Collector) -> bool:
    """A text file or a document that is not the form."""
    if submission.typed or not submission.entry.lower().endswith(_NOTES):
        return False
    try:
        return _collect_essay(submission, student, collector)
    except InputError:
        return False


def _collect_essay(submission: SubmittedFile, student: str, collector: Collector) -> bool:
    parts = dict(collector.expected.parts.get(student, {}))
    form = _as_essay(submission, parts)
    has_entries = any(
        e.answer for e in read_answers(form, printed_form(form, student, collector)).entries
    )
    if has_entries:
        collect_form(form, submission.file, collector)
    return has_entries
