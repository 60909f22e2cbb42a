"""Tells a frame from a window. A frame keeps its session in the path, and a window in a cookie."""

from urllib.parse import quote

from flask import request
from werkzeug.wrappers import Response

from grader.web.course.lti.people import is_from_lms
from grader.web.course.sessions import Session, signed_in_staff, signed_in_student
from grader.web.guards import see
from grader.web.places import base, path_token


def is_own_window() -> bool:
    """False if the browser does not say."""
    return request.headers.get("Sec-Fetch-Dest") == "document"


def is_same_origin() -> bool:
    """True if the browser does not say."""
    return request.headers.get("Sec-Fetch-Site", "same-origin") == "same-origin"


def begin(session: Session, path: str, *, has_window: bool) -> Response:
    if not has_window:
        return see(f"{base()}/t/{session.token()}{path}")
    response = see(f"{base()}{path}")
    session.keep_in(response)
    # On a shared computer, signing out of the LMS leaves the last teacher's cookie behind.
    if session.kind == "student" and (left := signed_in_staff()) and is_from_lms(left[1]):
        left[0].end(response)
    return response


def leave_frame() -> Response | None:
    """A framed page's link that is opened in a window loses its token from the address bar."""
    if not (path_token() and request.method == "GET" and is_own_window() and is_same_origin()):
        return None
    staff = signed_in_staff()
    session = staff[0] if staff else signed_in_student()
    query = quote(request.query_string, safe="=&%+")
    path = quote(request.path) + (f"?{query}" if query else "")
    return begin(session, path, has_window=True) if session else None
