"""Decides which student or member of staff each user of an LMS is."""

import secrets
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace as with_fields
from itertools import islice

from msgspec.structs import replace

from grader.course.class_comparison import with_details
from grader.course.identity import Directory, folded
from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.database.accounts import ASSISTANT, Account
from grader.database.changes import log_change
from grader.errors import InputError, first_few, listed
from grader.lms.lti.claims import Member
from grader.lms.lti.platforms import Platform, short_id
from grader.web.course.lti.records import Lti, Person
from grader.web.course.totals import student_total
from grader.workflows.course.class_changes import change_class

AUTHOR = "the LMS"
_TAKEN = "The student {} is already tied to another user of the LMS."


def person_id(platform: Platform, member: Member) -> str:
    """It outlasts registering the same LMS again."""
    return short_id(platform.issuer, member.subject)


def username_of(person: str) -> str:
    """No typed username has a colon."""
    return f"lms:{person}"


def is_from_lms(account: Account) -> bool:
    return account.username.startswith(username_of(""))


def note_member(lti: Lti, id_: str, member: Member, context: str) -> Person:
    before = lti.people.find(id_)
    if member.role == "student" and before and context not in before.attends:
        _send_again(lti, id_, context)

    def edit(known: Person | None) -> Person:
        known = known or Person(member.subject, member.record)
        record = with_details(known.record, member.record)
        known = replace(known, record=with_fields(record, id=member.record.id or record.id))
        if member.role == "student":
            return replace(known, attends=tuple(sorted({*known.attends, context})), has_left=())
        attends = tuple(other for other in known.attends if other != context)
        return replace(known, attends=attends, teaches=tuple(sorted({*known.teaches, context})))

    saved = lti.people.change(id_, edit)
    assert saved
    return saved


def _send_again(lti: Lti, person: str, context: str) -> None:
    """Moodle deletes the marks of one who leaves a course, and by default does not restore them."""
    for id_, column in lti.columns.all().items():
        if column.context == context:
            lti.deliveries.change(
                id_ + person,
                lambda d: d and replace(d, is_unsure=bool(d.sent) or d.is_unsure, next_try=0),
            )


def update_person(lti: Lti, id_: str, **fields: object) -> None:
    lti.people.change(id_, lambda known: known and replace(known, **fields))


def account_for(lti: Lti, id_: str, person: Person, role: str) -> Account | None:
    """None if they have been shut out. The LMS can lower their role, but never raise it."""
    accounts, username = lti.course.accounts, username_of(id_)
    if not person.has_had_account:
        # Moodle lists a non-editing teacher as a student, though they launch as a teacher.
        role = ASSISTANT if person.is_junior or person.doubt or lti.ties.student(id_) else role
        name = f"{person.record.name or f'User {person.subject}'} (LMS)"
        if accounts.add(Account(username, name, role, "", secrets.token_hex(8))):
            log_change(lti.course.store, AUTHOR, "", f"Let in {person.shown} as {role}.")
        update_person(lti, id_, has_had_account=True)
    if role == ASSISTANT:
        lower_role(lti, id_, person)
    return accounts.find(username)


def lower_role(lti: Lti, id_: str, person: Person) -> None:
    """Only once, so that an instructor can raise it again."""
    if person.is_junior:
        return
    account = lti.course.accounts.find(username_of(id_))
    if account and account.is_instructor:
        lti.course.accounts.save(with_fields(account, role=ASSISTANT))
        log_change(lti.course.store, AUTHOR, "", f"Made {account.name} an assistant.")
    update_person(lti, id_, is_junior=True)


def drop_if_only_listed(lti: Lti, id_: str, person: Person) -> None:
    """For one who comes as staff. Moodle's list has non-editing teachers among the students."""
    course, student = lti.course, lti.ties.student(id_)
    if not (student and person.is_only_listed) or person.attends:
        return
    sites = ((site, site.current()) for site in course.sites().values())
    has_worked = any(
        student in served.students and student_total(site, served, student).has_mark
        for site, served in sites
    )
    if not has_worked and student in course.class_list.enrolled:
        change_class(course.folder, course.releases, course.jobs, AUTHOR, dropped=[student])
        log_change(course.store, AUTHOR, "", f"Dropped {student}, who has come as staff.")
    update_person(lti, id_, is_only_listed=False)


def as_new_student(id_: str, person: Person) -> Student:
    record = person.record
    own = record.id or record.username or record.email.lower() or f"lms-{id_[:8]}"
    return with_fields(record, id=own)


def place_students(lti: Lti, people: Mapping[str, Person], *, is_from_list: bool = False) -> None:
    """Ties each to a student on the list, or enrols them, or notes why neither is safe."""
    # A newcomer is tied before being enrolled, so in this order none is ever seen as free.
    everyone, ties = lti.course.class_list.everyone, lti.ties.all()
    directory = Directory(everyone.values())
    loose = {i: p for i, p in people.items() if i not in ties and not (p.is_held or p.is_ignored)}
    doubts = {i: "They have also come as staff." for i, p in loose.items() if p.teaches}
    wanted: dict[str, str] = {}
    for id_, person in loose.items():
        match = directory.match(person.record)
        if id_ in doubts or match.basis != "key":
            continue
        if not match.student:
            doubts[id_] = f"Their ids fit several students: {first_few(sorted(match.candidates))}."
        elif directory.is_contradicted(person.record, match.student):
            doubts[id_] = f"An id or address fits {match.student}, but other details do not."
        else:
            wanted[id_] = match.student
    free = lti.course.class_list.enrolled.keys() & everyone.keys() - {*ties.values()}
    free -= {*wanted.values()}
    names = Counter(alphanumeric(person.record.name) for person in loose.values())
    for id_, person in loose.items():
        if id_ in doubts or id_ in wanted:
            continue
        if others := _possible(directory, person.record, free):
            doubts[id_] = f"No id fits the class list, but they may be {others}."
        elif others := _namesakes(directory, person.record, names):
            doubts[id_] = f"They have no student id, and may be a second account of {others}."
        else:
            wanted[id_] = as_new_student(id_, person).id
    claims = Counter(map(folded, wanted.values()))
    for id_, student in wanted.items():
        if claims[folded(student)] > 1:
            doubts[id_] = f"Several users of the LMS have the ids of {student}."
        elif lti.ties.add(id_, student):
            ties[id_] = student
            if is_from_list and student not in everyone:
                update_person(lti, id_, is_only_listed=True)
        else:
            doubts[id_] = _TAKEN.format(student)
    for id_, person in loose.items():
        if person.doubt != doubts.get(id_, ""):
            update_person(lti, id_, doubt=doubts.get(id_, ""))
    enrol_tied(lti, {ties[id_]: p for id_, p in people.items() if id_ in ties}, AUTHOR)


def _possible(directory: Directory, record: Student, free: set[str]) -> str:
    """Namesakes if there are any. The search ends early, as a whole class can be in doubt."""
    for students in (directory.resembling(record) & free, free):
        found = list(islice((s for s in sorted(students) if directory.might_be(record, s)), 4))
        if found:
            return listed([*found[:3], "another"] if found[3:] else found, "or")
    return ""


def _namesakes(directory: Directory, record: Student, arriving: Counter[str]) -> str:
    """Even tied or dropped ones: a second account would bring a second variant, and its key."""
    if record.id or not (name := alphanumeric(record.name)):
        return ""
    if found := directory.resembling(record):
        return first_few(sorted(found))
    return "another user of that name" if arriving[name] > 1 else ""


def enrol_tied(lti: Lti, people: Mapping[str, Person], author: str) -> None:
    """By student id. It adds whoever the list lacks and fills in names, but undoes no drop."""
    course = lti.course
    students = course.class_list
    everyone, changed = students.everyone, list[Student]()
    for id_, person in people.items():
        if id_ not in everyone:
            changed.append(with_fields(person.record, id=id_))
        elif id_ in students.enrolled and person.record.name and not everyone[id_].name:
            changed.append(Student(id_, person.record.name))
    if changed:
        change_class(course.folder, course.releases, course.jobs, author, enrolled=changed)
    if new := [student.id for student in changed if student.id not in everyone]:
        log_change(course.store, author, "", f"Enrolled {first_few(new)}.")


def settle(lti: Lti, id_: str, person: Person, typed: str | None, author: str) -> str:
    """Ties them to the student whom an instructor has named, or to a new one. Gives the id."""
    directory = Directory(lti.course.class_list.everyone.values())
    if typed is None:
        student = as_new_student(id_, person).id
        student = f"lms-{id_[:8]}" if directory.candidates(student) else student
    elif not (student := directory.sole_with_id(typed)):
        raise InputError("nobody on the class list has that id.")
    if not lti.ties.add(id_, student):
        if other := lti.ties.student(id_):
            raise InputError(f"they have meanwhile been tied to {other}.")
        raise InputError(f"{student} is tied to another user of the LMS. Undo that tie first.")
    update_person(lti, id_, doubt="", is_held=False, is_ignored=False)
    enrol_tied(lti, {student: person}, author)
    return student


def waiting_people(lti: Lti) -> dict[str, Person]:
    """Those who cannot work until an instructor says who they are."""
    ties, contexts = lti.ties.all(), lti.connected().keys()
    return {
        id_: person
        for id_, person in lti.people.all().items()
        if id_ not in ties
        and person.doubt
        and not person.is_ignored
        and contexts & {*person.attends}
    }


def end_staff_sessions(lti: Lti, contexts: Sequence[str]) -> None:
    for id_, person in lti.people.all().items():
        came_from_one = {*person.teaches} & {*contexts}
        if came_from_one and (account := lti.course.accounts.find(username_of(id_))):
            lti.course.accounts.save(with_fields(account, stamp=secrets.token_hex(8)))
