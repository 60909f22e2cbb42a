"""Hand-in files that are uploaded, to be marked with the web's answers."""

import shutil
import time
from pathlib import Path

from flask import Response, abort, g, request
from werkzeug.wrappers import Response as AnyResponse

from grader.web.access import same_secret
from grader.web.course.sessions import STAFF_SECONDS
from grader.web.course.site import CourseSite, course
from grader.web.guards import MAX_HAND_IN_BYTES, see
from grader.web.places import root, site
from grader.web.staff import staff
from grader.web.staff_pages import hand_in_notices, staff_blueprint, staff_page
from grader.web.uploads import plain_name, takes_up_to
from grader.workflows.course.hand_in_jobs import HAND_INS
from grader.workflows.grade.keeping import new_arrival
from grader.workflows.grade.kept_hand_ins import LISTS, UPLOAD, entries_of

routes = staff_blueprint("hand_ins")


def is_ticket(served: CourseSite, ticket: str) -> bool:
    """It lets a large request reach the application, which then checks the session."""
    until, _, signature = ticket.partition(".")
    return same_secret(signature, served.sign("ticket", until)) and int(until) > time.time()


@routes.get("/hand-ins")
def show(status: int = 200, error: str = "") -> Response:
    folder, until = site().folder, int(time.time()) + STAFF_SECONDS
    job = course().jobs.find(min(abs(request.args.get("job", 0, type=int)), 2**31 - 1))
    if job and (job.kind, job.assignment) != (HAND_INS, g.assignment):
        abort(404)
    response = staff_page(
        "course/hand_ins",
        status,
        kept=_listed(folder.hand_ins),
        withdrawn=_listed(folder.withdrawn),
        job=job,
        notices=hand_in_notices(),
        ticket=f"{until}.{course().sign('ticket', until)}",
        error=error,
    )
    if job and not job.is_finished:
        response.headers["Refresh"] = "2"
    return response


def _listed(folder: Path) -> list[tuple[str, list[str] | None]]:
    """Each upload with its files. Whatever was put there by other means has none."""

    def names(upload: Path) -> list[str]:
        return [path.name for path in (*entries_of(upload), *entries_of(upload / LISTS))]

    return [(p.name, names(p) if UPLOAD.fullmatch(p.name) else None) for p in entries_of(folder)]


def _queued(**arguments: object) -> AnyResponse:
    number = course().jobs.add(HAND_INS, g.assignment, staff().name, arguments)
    return see(f"{root()}/instructor/hand-ins?job={number}")


@routes.post("/hand-ins")
@takes_up_to(MAX_HAND_IN_BYTES)
def upload() -> AnyResponse:
    if not (files := list(filter(None, request.files.getlist("file")))):
        return show(400, "Choose the files.")
    names = [plain_name(file) for file in files]
    if len({name.casefold() for name in names}) < len(names):
        return show(400, "Two of these files have one name. Upload them one after the other.")
    arrival = new_arrival(site().folder)
    try:
        (arrival / "files").mkdir()
        for file, name in zip(files, names, strict=True):
            file.save(arrival / "files" / name)
    except OSError as error:
        shutil.rmtree(arrival, ignore_errors=True)
        return show(503, f"Nothing was kept, as the files cannot be stored: {error.strerror}.")
    return _queued(arrival=arrival.name)


@routes.post("/hand-ins/<any(withdraw, restore):action>")
def move(action: str) -> AnyResponse:
    name = request.form.get("upload", "")
    if not UPLOAD.fullmatch(name):
        abort(404)
    return _queued(upload=name, withdraws=action == "withdraw")
