"""Takes one whom the LMS has vouched for to their page, if their course is connected."""

import secrets
from urllib.parse import quote

from flask import Blueprint, abort, g
from msgspec.structs import replace
from werkzeug.wrappers import Response

from grader.database.accounts import ROLES
from grader.errors import InputError
from grader.lms.lti.claims import Launch
from grader.lms.lti.platforms import Platform, origin_of, short_id
from grader.web.course.lti.frames import begin
from grader.web.course.lti.people import (
    account_for,
    drop_if_only_listed,
    note_member,
    person_id,
    place_students,
    update_person,
)
from grader.web.course.lti.pick_routes import pick_path
from grader.web.course.lti.readings import ask_for_reading, column_id
from grader.web.course.lti.records import Column, Context, Lti, Person
from grader.web.course.sessions import staff_session, student_session
from grader.web.course.site import course
from grader.web.guards import limit, page, see
from grader.web.places import home

routes = Blueprint("arrivals", __name__)

SESSION_SECONDS = 6 * 3600
_NOT_CONNECTED = "Your course in the LMS is not connected to this homework. Tell your instructor."
_NO_ROLE = "Only the students and teachers of this course can open this."
_TEST_STUDENT = (
    "The LMS's test student is not put on the class list. Open the activity as yourself, and "
    "try the assignment as a student there."
)
_UNSETTLED = (
    "Your instructor must first confirm who you are on the class list, and can now see that you "
    "are waiting. Remind them, and then open the activity again."
)


def arrive(lti: Lti, platform: Platform, launch: Launch, *, has_window: bool) -> Response:
    role, context_id = launch.member.role, short_id(platform.id, launch.deployment, launch.context)
    if role not in ("student", *ROLES):
        abort(403, _TEST_STUDENT if role == "test" else _NO_ROLE)
    context = lti.contexts.change(context_id, lambda known: _noted(known, platform, launch))
    if context and not context.is_connected and role in ROLES:
        return page("course/lti/not_connected", 403, context=context)
    if not (context and context.is_connected):
        abort(403, _NOT_CONNECTED)
    if launch.deep_linking and role not in ROLES:
        abort(403, "Only an instructor can add an assignment.")
    name = _assignment(lti, context_id, launch)
    id_ = person_id(platform, launch.member)
    person = note_member(lti, id_, launch.member, context_id)
    if role == "student":
        session = student_session(_student(lti, id_, person), SESSION_SECONDS)
        return begin(session, f"/open/{quote(name)}" if name else "/", has_window=has_window)
    if not person.has_had_account:
        ask_for_reading(lti, context_id)  # It alone shows up Moodle's non-editing teachers.
    drop_if_only_listed(lti, id_, person)
    account = account_for(lti, id_, person, role)
    if account is None:
        abort(403, "An instructor has shut you out of these pages.")
    if launch.deep_linking:
        path = pick_path(platform, context_id, launch)
    elif name:
        path = f"/a/{quote(name)}/instructor/"
    else:
        path = "/instructor/lti/marks" if launch.assignment and launch.line_item else "/instructor/"
    return begin(staff_session(account, SESSION_SECONDS), path, has_window=has_window)


def _noted(known: Context | None, platform: Platform, launch: Launch) -> Context | None:
    """A teacher's first launch asks for a connection. A student's leaves no trace."""
    if known is None and launch.member.role in ROLES:
        asker = Person(launch.member.subject, launch.member.record).shown
        known = Context(platform.id, launch.context, "", asker, f"{secrets.randbelow(10**6):06}")
    if known is None:
        return None
    # Moodle leaves the address of the class list out of some launches.
    is_news = (launch.members_url and not known.members_url) or (
        launch.line_items_url and not known.line_items_url
    )
    return replace(
        known,
        title=launch.context_title or known.title,
        members_url=launch.members_url or known.members_url,
        line_items_url=launch.line_items_url or known.line_items_url,
        next_reading=0 if is_news else known.next_reading,
    )


def _assignment(lti: Lti, context: str, launch: Launch) -> str:
    """The name of the one that the link opens, if any. Its column is noted on the way."""

    def edit(known: Column | None) -> Column:
        named = launch.assignment
        new = Column(context, launch.line_item, launch.link_title, named, release=named)
        # A launch that names nothing is no reason to stop a column's marks.
        if known and named in ("", known.named):
            return replace(known, address=new.address, title=new.title or known.title)
        return replace(new, round=known.round, listed=known.listed) if known else new

    names, chosen = lti.assignment_names(), ""
    if launch.line_item and not launch.deep_linking:
        try:
            origin_of(launch.line_item)
        except InputError as error:
            abort(400, f"The LMS gave a bad address for this activity's marks: {error}")
        column = lti.columns.change(column_id(context, launch.line_item), edit)
        chosen = column.release if column else ""
    return names.get(chosen) or names.get(launch.assignment, "")


def _student(lti: Lti, id_: str, person: Person) -> str:
    student = lti.ties.student(id_)
    if person.is_only_listed:
        update_person(lti, id_, is_only_listed=False)
    if student not in lti.course.class_list.everyone:
        place_students(lti, {id_: person})
        student = lti.ties.student(id_)
    if student is None and not person.is_ignored:
        abort(403, _UNSETTLED)
    if student is None or student in lti.course.record.dropped:
        abort(403, "You are not on this course's class list. Ask your instructor.")
    return student


@routes.get("/open/<name>")
def open_assignment(name: str) -> Response:
    """Waits, if the student's variants are still being drawn."""
    limit("student", g.student)
    # In this order, a job that ends just now is not taken for one that has failed.
    jobs = course().jobs.unfinished()
    site = course().site(name) or abort(404)
    if g.student in site.refresh(0).students:
        return see(f"{home()}/a/{quote(name)}/")
    if not any(g.student in job.arguments.get("students", ()) for job in jobs):
        abort(404, "This assignment has not been set for you. Ask your instructor.")
    response = page("course/lti/waiting", title=site.title, name=name)
    response.headers["Refresh"] = "2"
    return response
