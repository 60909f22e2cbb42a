"""Decides whose work each account in an LMS's export is, or says why that cannot be told."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from grader.course.identity import Directory, folded, is_test_account
from grader.course.student import Student
from grader.errors import listed
from grader.handins.collector import Collector, quoted

_REMEDY = "Give the LMS's gradebook export (Moodle: the grading worksheet) with --gradebook."


@dataclass(frozen=True, slots=True)
class Account:
    key: str
    """Differs between people, even of one name."""
    record: Student
    source: str
    claims: Callable[[], set[str]]
    """The students whose ids stand inside the work."""
    name_is_usual: bool = False
    """Whether the LMS never gives more than a name."""


@dataclass(frozen=True, slots=True)
class _Match:
    student: str
    is_sure: bool
    code: str = ""
    message: str = ""


def owners(accounts: Sequence[Account], collector: Collector) -> list[str | None]:
    """The student of each account. One matched in doubt never displaces another."""
    domains = [folded(account.record.email).partition("@")[2] for account in accounts]
    usual = next((d for d in set(domains) if d and 2 * domains.count(d) > len(domains)), None)
    matches = [
        _match(account, domain == usual, collector)
        for account, domain in zip(accounts, domains, strict=True)
    ]
    rivals: dict[str, list[tuple[Account, _Match]]] = defaultdict(list)
    for account, match in zip(accounts, matches, strict=True):
        if match:
            rivals[match.student].append((account, match))
    return [
        match.student
        if match and _is_unrivalled(account, match, rivals[match.student], collector)
        else None
        for account, match in zip(accounts, matches, strict=True)
    ]


def _match(account: Account, has_usual_domain: bool, collector: Collector) -> _Match | None:
    record, directory = account.record, collector.directory
    keyed = directory.with_keys(record)
    logins = directory.with_login(record.email) if has_usual_domain else set()
    if len(keyed) > 1 or (keyed and logins and keyed != logins):
        students = listed(sorted(keyed | logins))
        message = f"{_shown(record)} names {students} at once, so it was marked for neither."
        collector.notice("student-mismatch", message, account.source)
        return None
    if keyed:
        (student,) = keyed
        if not record.email or logins or directory.candidates(record.email):
            return _Match(student, is_sure=True)
        if not directory.rules_out(Student("", email=record.email), student):
            return _Match(student, is_sure=False)
        message = f"{quoted(record.email)} is not this student's address; the id was followed."
        return _Match(student, False, "other-address", message)
    if len(logins) == 1:
        message = f"{quoted(record.email)} was matched by the username before its @."
        return _Match(min(logins), False, "student-from-address", message)
    return _by_name(account, collector)


def _by_name(account: Account, collector: Collector) -> _Match | None:
    record, directory = account.record, collector.directory
    named = directory.with_name(record)
    if len(named) == 1:
        if account.name_is_usual and account.claims() == named:
            return _Match(min(named), is_sure=False)
        message = f"{quoted(record.name)} was matched by name alone, the only such in the class."
        return _Match(min(named), False, "student-from-name", message)
    claims = account.claims()
    if len(claims) == 1 and (claims <= named if named else _fits(record, min(claims), directory)):
        message = f"{quoted(record.name)} was matched by the id inside, which fits that name."
        return _Match(min(claims), False, "student-from-id-inside", message)
    if named:
        message = f"{quoted(record.name)} could be {listed(sorted(named), 'or')}. {_REMEDY}"
        collector.notice("ambiguous-student", message, account.source)
    elif not (record.name or record.id or record.email or record.username):
        message = "This is anonymous, so it was not marked. Export it again with names."
        collector.notice("no-student", message, account.source)
    elif not is_test_account(record):
        message = f"{_shown(record)} matches nobody in the class, and was not marked. {_REMEDY}"
        collector.notice("unknown-student", message, account.source)
    return None


def _fits(record: Student, student: str, directory: Directory) -> bool:
    is_called = directory.could_be_called(student, record.name)
    return is_called and not directory.rules_out(record, student)


def _is_unrivalled(
    account: Account, match: _Match, rivals: list[tuple[Account, _Match]], collector: Collector
) -> bool:
    others = [(other, theirs) for other, theirs in rivals if other.key != account.key]
    if others and not match.is_sure:
        is_confirmed = match.student in account.claims()
        if not is_confirmed or any(m.is_sure or m.student in a.claims() for a, m in others):
            message = (
                f"{_shown(account.record)} was not marked, as another account also stands for "
                f"{match.student}. Name the right file after the export."
            )
            collector.notice("ambiguous-student", message, account.source)
            return False
    if match.code:
        collector.notice(match.code, match.message, account.source, match.student)
    return True


def _shown(record: Student) -> str:
    keys = (record.name, record.id, record.email, record.username, record.lms_id)
    return quoted(", ".join(filter(None, keys)))
