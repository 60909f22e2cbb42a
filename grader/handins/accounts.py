"""Matches the accounts in an LMS's download to students, with a notice for each doubt."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from grader.course.identity import folded
from grader.course.student import Student
from grader.course.text import quoted
from grader.errors import listed
from grader.handins.collector import Collector

_REMEDY = "Give the LMS's gradebook export (Moodle: the grading worksheet) with --gradebook."


@dataclass(frozen=True, slots=True, eq=False)
class Account:
    """One person in an LMS's download."""

    key: str
    """Differs between people, even of one name."""
    record: Student
    source: str
    claims: Callable[[], set[str]]
    """The students whose ids stand inside the work."""
    has_only_name: bool = False
    """Whether the LMS never gives more than a name."""


@dataclass(frozen=True, slots=True)
class _Owner:
    student: str
    is_sure: bool
    code: str = ""
    message: str = ""


def owners(accounts: Sequence[Account], collector: Collector) -> dict[Account, str]:
    """The student of each account that has one. One matched in doubt never displaces another."""
    domains = {account: folded(account.record.email).partition("@")[2] for account in accounts}
    usual = {d for d, count in Counter(domains.values()).items() if d and 2 * count > len(domains)}
    found = {a: match for a in accounts if (match := _match(a, domains[a] in usual, collector))}
    rivals: dict[str, dict[Account, _Owner]] = defaultdict(dict)
    for account, match in found.items():
        rivals[match.student][account] = match
    return {a: m.student for a, m in found.items() if _prevails(a, rivals[m.student], collector)}


def _match(account: Account, has_usual_domain: bool, collector: Collector) -> _Owner | None:
    record, directory = account.record, collector.directory
    match = directory.match(record, trusts_domain=has_usual_domain)
    if match.basis == "name":
        return _by_name(account, match.candidates, collector)
    if not (student := match.student):
        students = listed(sorted(match.candidates))
        message = f"{_shown(record)} names {students} at once, so it was marked for neither."
        collector.notice("student-mismatch", message, account.source)
        return None
    if match.basis == "login":
        message = f"{quoted(record.email)} was matched by the username before its @."
        return _Owner(student, False, "student-from-address", message)
    address = Student("", email=record.email)
    is_login = has_usual_domain and directory.with_login(record.email)
    if not record.email or is_login or directory.candidates(record.email):
        return _Owner(student, is_sure=True)
    if not directory.rules_out(address, student):
        return _Owner(student, is_sure=False)
    message = f"{quoted(record.email)} is not this student's address; the id was followed."
    return _Owner(student, False, "other-address", message)


def _by_name(account: Account, named: set[str], collector: Collector) -> _Owner | None:
    record, directory = account.record, collector.directory
    if len(named) == 1:
        if account.has_only_name and account.claims() == named:
            return _Owner(min(named), is_sure=False)
        message = f"{quoted(record.name)} was matched by name alone, the only such in the class."
        return _Owner(min(named), False, "student-from-name", message)
    claims = account.claims()
    if len(claims) == 1 and (claims <= named if named else directory.could_be(record, *claims)):
        message = f"{quoted(record.name)} was matched by the id inside, which fits that name."
        return _Owner(min(claims), False, "student-from-id-inside", message)
    if named:
        message = f"{quoted(record.name)} could be {listed(sorted(named), 'or')}. {_REMEDY}"
        collector.notice("ambiguous-student", message, account.source)
    elif not (record.name or record.id or record.email or record.username):
        message = "This is anonymous, so it was not marked. Export it again with names."
        collector.notice("no-student", message, account.source)
    elif not collector.is_test_account(record):
        message = f"{_shown(record)} matches nobody in the class, and was not marked. {_REMEDY}"
        collector.notice("unknown-student", message, account.source)
    return None


def _prevails(account: Account, rivals: dict[Account, _Owner], collector: Collector) -> bool:
    match = rivals[account]
    others = [(other, theirs) for other, theirs in rivals.items() if other.key != account.key]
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
