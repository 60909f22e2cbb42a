"""A course's routes, in groups by who may use them.

A blueprint that joins a group needs no check of its own, besides `check_instructor`.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any
from urllib.parse import quote

from flask import Blueprint, Flask, abort, g, request
from werkzeug.wrappers import Response as AnyResponse

from grader.web.course import (
    backup_routes,
    class_routes,
    class_upload_routes,
    hand_in_routes,
    overview_routes,
    sign_in_routes,
    staff_routes,
    student_routes,
)
from grader.web.course.assignments import (
    bank_routes,
    course_routes,
    edit_routes,
    publish_routes,
    trial_routes,
)
from grader.web.course.background import Background
from grader.web.course.lti import (
    arrivals,
    connection_routes,
    launch_routes,
    mark_routes,
    people_routes,
    pick_routes,
    registration_routes,
)
from grader.web.course.lti.frames import leave_frame
from grader.web.course.lti.records import Lti
from grader.web.course.lti.sending import SECONDS_BETWEEN_PASSES, Sender
from grader.web.course.sessions import signed_in_staff, signed_in_student
from grader.web.course.site import CourseSite, course
from grader.web.guards import limit, page, see
from grader.web.places import base, path_token
from grader.web.release_routes import STAFF_PAGES, STUDENT_PAGES
from grader.web.staff import check_staff

_Check = Callable[[], AnyResponse | None]

_FOR_ANYONE = (sign_in_routes.routes, launch_routes.routes, registration_routes.routes)
_FOR_STUDENTS = (student_routes.routes, arrivals.routes)
_FOR_STAFF = (
    backup_routes.routes,
    bank_routes.routes,
    course_routes.routes,
    class_routes.routes,
    class_upload_routes.routes,
    overview_routes.routes,
    staff_routes.routes,
)
_FOR_STAFF_ON_THE_LMS = (
    connection_routes.routes,
    mark_routes.routes,
    people_routes.routes,
    pick_routes.routes,
)
_FOR_STAFF_OF_AN_ASSIGNMENT = (*STAFF_PAGES, hand_in_routes.routes)
_FOR_EDITORS = (edit_routes.routes, publish_routes.routes, trial_routes.routes)
"""These also take a draft, or a release that cannot be served."""

_LAUNCH_AGAIN = "This session has ended. Open the activity again from your course."
_ENTER_AGAIN = (
    "Open your personal link, or the activity in your course's LMS, to get here. If your link no "
    "longer works, ask for a new one."
)


def install(app: Flask, served: CourseSite) -> None:
    app.extensions["course"] = served
    app.extensions["is_ticket"] = partial(hand_in_routes.is_ticket, served)
    background = app.extensions["background"] = Background(served)
    lti = app.extensions["lti"] = Lti(served)
    background.tasks.append((Sender(lti).start_passes, SECONDS_BETWEEN_PASSES))
    app.before_request(background.start)
    app.before_request(leave_frame)
    assignment, editing = "/a/<assignment>", "/instructor/assignments/<assignment>"
    for group in (
        _group("anyone", "", _FOR_ANYONE),
        _group("students", "", _FOR_STUDENTS, _admit_student),
        _group("staff", "", _FOR_STAFF, _admit_staff, check_staff),
        _group("lms", "", _FOR_STAFF_ON_THE_LMS, _admit_staff, check_staff),
        _group("work", assignment, STUDENT_PAGES, _admit_student, _find_site),
        _group("marks", assignment, _FOR_STAFF_OF_AN_ASSIGNMENT, _admit_staff, _find_site),
        _group("editors", editing, _FOR_EDITORS, _admit_staff, check_staff, _find_assignment),
        _group("trials", trial_routes.PREFIX, STUDENT_PAGES, _admit_staff, trial_routes.find_trial),
    ):
        app.register_blueprint(group)


def _group(name: str, prefix: str, members: Iterable[Blueprint], *checks: _Check) -> Blueprint:
    group = Blueprint(name, __name__, url_prefix=prefix or None)
    group.url_value_preprocessor(_take_assignment)
    for check in checks:
        group.before_request(check)
    for member in members:
        group.register_blueprint(member)
    return group


def _take_assignment(_: str | None, values: dict[str, Any] | None) -> None:
    for name in ("assignment", "trial_code"):
        if values and name in values:
            setattr(g, name, values.pop(name))


def _find_assignment() -> None:
    if g.assignment not in course().folder.assignments():
        abort(404)


def _find_site() -> None:
    found = course().site(g.assignment)
    if found is None and g.assignment in course().faults():
        abort(503, "This assignment cannot be opened just now. The instructor's page says why.")
    g.site, g.prefix = found or abort(404), f"/a/{quote(g.assignment)}"


def _admit_student() -> AnyResponse | None:
    session = signed_in_student()
    if session is None and request.path == "/" and not path_token():
        return sign_in_routes.welcome()
    if session is None:
        if not path_token():
            limit("stranger", request.remote_addr or "")
        # Whoever's session ends in mid-answer gets back what they typed.
        typed = [text for box, text in request.form.items() if box.startswith("answer.") and text]
        message = _LAUNCH_AGAIN if path_token() else _ENTER_AGAIN
        return page("message", 403, message=message, unsaved=typed)
    g.session, g.student = session, session.who
    return None


def _admit_staff() -> AnyResponse | None:
    if found := signed_in_staff():
        g.session, g.staff = found
        g.csrf = g.session.form_token()
        return None
    if path_token():
        abort(403, _LAUNCH_AGAIN)
    if request.method != "GET":
        abort(403, "You are no longer signed in, so nothing was saved. Sign in, and go back.")
    return see(f"{base()}/instructor/sign-in")
