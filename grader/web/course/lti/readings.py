"""Reads an LMS course's members and gradebook columns, so that nobody has to launch first."""

import time
from collections.abc import Callable
from functools import partial
from urllib.parse import urlsplit

from msgspec.structs import replace

from grader.errors import InputError
from grader.lms.lti.calls import CallError
from grader.lms.lti.platforms import short_id
from grader.lms.lti.services import LineItem, Services
from grader.web.course.lti.people import lower_role, note_member, person_id, place_students
from grader.web.course.lti.records import Column, Context, Lti, Person

_EVERY, _AFTER_A_FAULT = 3600, 300


def column_id(context: str, address: str) -> str:
    """Without the host, as Canvas has several names for one site."""
    return short_id(context, *urlsplit(address)[2:4])


def ask_for_reading(lti: Lti, context: str, seconds: float = 0) -> None:
    soon = time.time() + seconds
    lti.contexts.change(context, lambda c: c and replace(c, next_reading=min(c.next_reading, soon)))


def read_if_due(lti: Lti, services: Services, id_: str) -> None:
    start = time.time()
    retry = start + _AFTER_A_FAULT

    def claim(found: Context | None) -> Context | None:
        is_due = found and found.is_connected and found.next_reading <= start
        return replace(found, next_reading=retry) if found and is_due else None

    if not (context := lti.contexts.change(id_, claim)):
        return
    of_members, of_columns = (
        _fault_of(read, lti, services, id_, context) for read in (_read_members, _read_columns)
    )
    faults = {"The class list": of_members, "The gradebook's columns": of_columns}
    fault = " ".join(f"{what} could not be read. {why}" for what, why in faults.items() if why)

    def finish(found: Context) -> Context:
        if context.members_url and not of_members:
            found = replace(found, last_reading=start)
        is_asked_again = found.next_reading != retry
        following = found.next_reading if fault or is_asked_again else start + _EVERY
        return replace(found, next_reading=following, fault=fault)

    lti.contexts.change(id_, lambda found: found and finish(found))


def _fault_of(read: Callable[..., None], *arguments: object) -> str:
    try:
        read(*arguments)
    except (CallError, InputError) as error:
        return str(error)
    return ""


def _read_members(lti: Lti, services: Services, id_: str, context: Context) -> None:
    if not context.members_url:
        return
    before = lti.people.all()  # One who launches during the reading must not count as gone.
    members = services.members(context.members_url, context.lms_id)
    if not members:
        raise CallError("The LMS listed nobody, not even a teacher.")
    students: dict[str, Person] = {}
    for member in members:
        person = person_id(services.platform, member)
        if member.role != "student":
            continue
        if person in before and id_ in before[person].teaches:  # Moodle's non-editing teacher.
            students[person] = before[person]
            lower_role(lti, person, before[person])
        else:
            students[person] = note_member(lti, person, member, id_)
    for person, known in before.items():
        if id_ in known.attends and person not in students:
            lti.people.change(person, lambda found: found and _gone_from(id_, found))
    attending = {key: known for key, known in students.items() if id_ in known.attends}
    place_students(lti, attending, is_from_list=True)


def _gone_from(context: str, person: Person) -> Person:
    attends = tuple(other for other in person.attends if other != context)
    return replace(person, attends=attends, has_left=(*person.has_left, context))


def _read_columns(lti: Lti, services: Services, id_: str, context: Context) -> None:
    releases = lti.assignment_names()
    for item in services.line_items(context.line_items_url) if context.line_items_url else ():
        edit = partial(_as_listed, id_, item, item.resource in releases)
        lti.columns.change(column_id(id_, item.address), edit)


def _as_listed(
    context: str, item: LineItem, is_served: bool, known: Column | None
) -> Column | None:
    """What a launch or an instructor has said stands, until the list itself names another."""
    named = item.resource
    new = Column(context, item.address, item.title, named, named, listed=named)
    if known is None:
        return new if is_served else None
    if is_served and known.listed and named not in (known.listed, known.named):
        return replace(new, round=known.round)
    return replace(known, listed=named or known.listed)
