"""The staff's first page, with the gradebook, the queue of jobs and the record of changes."""

from flask import Blueprint, Response, abort, g
from werkzeug.wrappers import Response as AnyResponse

from grader.course.queries import Query
from grader.database.changes import changes
from grader.database.jobs import DONE
from grader.database.queries import queries
from grader.web.course.assignments.files import title_of
from grader.web.course.assignments.listing import listed_assignments
from grader.web.course.lti.mark_routes import alerts
from grader.web.course.site import course
from grader.web.course.totals import totals
from grader.web.downloads import table_download
from grader.web.guards import page, see
from grader.web.places import base, home, path_token
from grader.web.wording import for_the_page
from grader.workflows.course.gradebook import gradebook_table
from grader.workflows.course.samples import DRAW

routes = Blueprint("overview", __name__, url_prefix="/instructor")


@routes.get("/")
def overview() -> Response:
    served = course()
    return page(
        "course/overview",
        assignments=listed_assignments(),
        queries=sum(len(waiting) for _, _, waiting in _open_queries()),
        lms_alerts=alerts(),
        students=served.class_list,
        jobs=[job for job in served.jobs.unfinished() if job.kind not in (DRAW, "trial")],
    )


@routes.get("/gradebook.<any(csv, xlsx):kind>")
def download(kind: str) -> Response:
    served = course()
    marks = {name: totals(site, site.current()) for name, site in served.sites().items()}
    table = gradebook_table(served.class_list, marks)
    if faults := served.faults() | {n: s.fault for n, s in served.sites().items() if s.fault}:
        name, fault = next(iter(faults.items()))
        abort(409, f"The gradebook would be wrong until {name} is mended: {fault}")
    return table_download(table, kind)


@routes.get("/jobs/<int(max=999999999):number>")
def job_page(number: int) -> AnyResponse:
    job = course().jobs.find(number) or abort(404)
    if (job.kind, job.state) == ("trial", DONE):
        return see(f"{home()}/instructor/trials/{job.arguments['code']}/")
    about = job.assignment and title_of(job.assignment)
    response = page("course/job", job=job, about=about, notes=[*map(for_the_page, job.notes)])
    if not job.is_finished:
        response.headers["Refresh"] = "2"
    return response


@routes.get("/queries")
def open_queries() -> Response:
    return page("course/queries", found=_open_queries())


def _open_queries() -> list[tuple[str, str, list[Query]]]:
    """Each assignment's name and title, and its queries."""
    found = []
    for name, site in course().sites().items():
        overrides = site.current().scorer.overrides
        if waiting := [query for query in queries(site.store) if query.is_open(overrides)]:
            found.append((name, site.title, waiting))
    return found


@routes.get("/changes")
def history() -> Response:
    return page("course/changes", changes=changes(course().store))


@routes.post("/sign-out")
def sign_out() -> AnyResponse:
    signed_out = page("message", message="You have signed out.")
    response = signed_out if path_token() else see(f"{base()}/instructor/sign-in")
    g.session.end(response)
    return response
