"""A release that is served alone: its personal links, and its one password for the staff."""

from flask import Blueprint, Flask, Response, abort, current_app, g, request
from werkzeug.wrappers import Response as AnyResponse

from grader.database.accounts import INSTRUCTOR, Account
from grader.web import (
    decision_routes,
    help_routes,
    instructor_routes,
    practice_routes,
    query_routes,
    student_routes,
)
from grader.web.access import same_secret
from grader.web.guards import cookie_name, limit, page, see, set_cookie
from grader.web.places import path_token, root, site
from grader.web.repeated_tasks import RepeatedTasks
from grader.web.site import Site
from grader.web.staff import check_staff
from grader.web.visits import visit_of
from grader.web.work_page import work_page

STUDENT_PAGES = (
    student_routes.routes,
    help_routes.routes,
    practice_routes.routes,
    query_routes.student_routes,
)
STAFF_PAGES = (instructor_routes.routes, decision_routes.routes, query_routes.staff_routes)
"""A course has these for each of its assignments."""

routes = Blueprint("release", __name__)

_INSTRUCTOR = Account(INSTRUCTOR, "the instructor", INSTRUCTOR)


def install(app: Flask, served: Site) -> None:
    app.extensions["site"] = served
    app.extensions["background"] = RepeatedTasks([(served.draw_statements, 60)])
    app.before_request(_identify)
    for blueprint in (routes, *STUDENT_PAGES, *STAFF_PAGES):
        app.register_blueprint(blueprint)


def _identify() -> AnyResponse | None:
    g.site = current_app.extensions["site"]
    if path_token():
        abort(404)
    path = request.url_rule.rule if request.url_rule else ""
    if not path.startswith("/instructor/") or request.endpoint == "release.sign_in":
        return None
    session, signer = request.cookies.get(cookie_name("instructor"), ""), site().refresh(0).signer
    if not signer.is_instructor(session, current_app.config["PASSWORD"]):
        return see(f"{root()}/instructor/sign-in") if request.method == "GET" else abort(403)
    g.staff, g.csrf = _INSTRUCTOR, signer.sign("form", session)
    return None


@routes.get("/s/<link>")
def enter(link: str) -> Response:
    visit = visit_of(link)
    response = work_page(visit)
    set_cookie(response, "student", visit.token("session"))
    return response


@routes.route("/instructor/sign-in", methods=["GET", "POST"])
def sign_in() -> AnyResponse:
    password = current_app.config["PASSWORD"]
    if request.method == "GET":
        return page("sign_in", failed=False)
    if not same_secret(request.form.get("password", "").strip(), password):
        limit("stranger", request.remote_addr or "")
        return page("sign_in", 403, failed=True)
    response = see(f"{root()}/instructor/")
    set_cookie(response, "instructor", site().refresh(0).signer.instructor_session(password))
    return response


@routes.post("/instructor/sign-out")
def sign_out() -> AnyResponse:
    check_staff()
    response = see(f"{root()}/instructor/sign-in")
    set_cookie(response, "instructor", None)
    return response
