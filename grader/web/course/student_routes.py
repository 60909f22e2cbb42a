"""A student's page of assignments."""

from dataclasses import dataclass

from flask import Blueprint, Response, abort, g

from grader.course.deadlines import Deadline
from grader.web.course.site import course
from grader.web.course.totals import Total, present_total
from grader.web.guards import check_form, limit, page
from grader.web.visits import present_time

routes = Blueprint("home", __name__)


@dataclass(frozen=True)
class _Row:
    name: str
    title: str
    deadline: Deadline
    is_open: bool
    total: Total
    shows_mark: bool


@routes.get("/")
def assignments() -> Response:
    student, time, rows = g.student, present_time(), []
    limit("student", student)
    sites = course().sites()
    for name, site in sites.items():
        if found := present_total(site, student):
            served, total = found
            deadline, shows_mark = (
                served.scorer.deadline(student),
                served.shows_verdicts(student, time),
            )
            rows.append(_Row(name, site.title, deadline, deadline.is_open(time), total, shows_mark))
    jobs = course().jobs.unfinished() if len(rows) < len(sites) else ()
    return page(
        "course/assignments",
        student=course().class_list_of(sites).enrolled.get(student) or abort(403),
        rows=rows,
        is_joining=any(student in job.arguments.get("students", ()) for job in jobs),
        has_faults=bool(course().faults()),
        csrf=g.session.form_token(),
    )


@routes.post("/sign-out")
def sign_out() -> Response:
    check_form(g.session.form_token())
    response = page(
        "message", message="You have signed out. Your link or your LMS signs you in again."
    )
    g.session.end(response)
    return response
