"""A backup of the whole course, made by a job and then downloaded."""

from datetime import datetime, timezone
from pathlib import Path

from flask import Blueprint, Response, abort, send_file
from werkzeug.wrappers import Response as AnyResponse

from grader.web.course.site import course
from grader.web.guards import page, see
from grader.web.places import home
from grader.web.staff import check_instructor, record_change, staff
from grader.workflows.course.backup_job import BACKUP

routes = Blueprint("backup", __name__, url_prefix="/instructor")
routes.before_request(check_instructor)


def _latest() -> Path | None:
    return max(course().folder.backups.glob("*.zip"), default=None)


@routes.get("/backup")
def show() -> Response:
    job = next((job for job in reversed(course().jobs.all()) if job.kind == BACKUP), None)
    is_busy = bool(job and not job.is_finished)
    stat = path.stat() if not is_busy and (path := _latest()) else None
    made = stat and datetime.fromtimestamp(stat.st_mtime, timezone.utc)
    response = page("course/backup", job=job, made=made, size=stat and stat.st_size)
    if is_busy:
        response.headers["Refresh"] = "2"
    return response


@routes.post("/backup")
def make() -> AnyResponse:
    if all(job.kind != BACKUP for job in course().jobs.unfinished()):
        course().jobs.add(BACKUP, "", staff().name, {})
        record_change("Asked for a backup.")
    return see(f"{home()}/instructor/backup")


@routes.get("/backup.zip")
def download() -> Response:
    response = send_file((_latest() or abort(404)).resolve(), as_attachment=True)
    response.headers["Cache-Control"] = "no-store"
    return response
