"""Starting an assignment, and the course's own title and time zone."""

from functools import cache
from zoneinfo import available_timezones

from flask import Blueprint, request
from werkzeug.wrappers import Response as AnyResponse

from grader.course.course_folder import CourseRecord, editing_record
from grader.course.deadlines import read_zone
from grader.course.text import one_line
from grader.database.changes import changes
from grader.documents import from_data
from grader.errors import InputError
from grader.files import write_atomically
from grader.web.course.assignments.edits import ConflictError, editing, form_page, typed
from grader.web.course.assignments.files import address
from grader.web.course.site import course
from grader.web.guards import see
from grader.web.places import home
from grader.web.staff import check_instructor, record_change
from grader.workflows.course.assignment_files import new_name
from grader.workflows.support.digests import digest
from grader.workflows.support.yaml_edits import with_data

routes = Blueprint("setting_up", __name__, url_prefix="/instructor")
routes.before_request(check_instructor)

_LONGEST_TITLE = 200
_CHANGED = "The course is now"


@cache
def time_zones() -> list[str]:
    return sorted(zone for zone in available_timezones() if "/" in zone or zone == "UTC")


def _title() -> str:
    title = one_line(typed("title"))
    if not 0 < len(title) <= _LONGEST_TITLE:
        raise InputError(f"give a title of 1 to {_LONGEST_TITLE} characters.")
    return title


@routes.route("/new-assignment", methods=["GET", "POST"])
def new_assignment() -> AnyResponse:
    folder, zone, error = course().folder, course().record.time_zone, None
    if request.method == "POST":
        try:
            data = {"title": _title(), **({"time_zone": zone} if zone else {}), "problems": []}
            with editing(folder):
                name = new_name(folder, typed("name").strip(), _title())
                write_atomically(folder.assignment_file(name), with_data("", data))
                record_change(f"{name}.yaml: started as a draft.", name)
            return see(address("problems", name))
        except InputError as refusal:
            error = refusal
    return form_page("new_assignment", error, typed=request.form)


def _version(record: CourseRecord) -> str:
    return digest(record.title, record.time_zone)


@routes.route("/course", methods=["GET", "POST"])
def course_settings() -> AnyResponse:
    error = None
    if request.method == "POST":
        try:
            _save_course()
            return see(f"{home()}/instructor/course?saved")
        except InputError as refusal:
            error = refusal
    record = course().record
    values = {name: typed(name, getattr(record, name)) for name in ("title", "time_zone")}
    return form_page("course", error, typed=values, version=_version(record), zones=time_zones())


def _save_course() -> None:
    folder, title, zone = course().folder, _title(), typed("time_zone").strip()
    if zone:
        read_zone(from_data(zone))
    with editing(folder), editing_record(folder) as record:
        if typed("version") != _version(record):
            last = (c.author for c in changes(course().store, "") if c.summary.startswith(_CHANGED))
            raise ConflictError(
                f"{next(last, 'somebody')} has made it '{record.title}', in the time zone "
                f"{record.time_zone or 'none'}, since your page was loaded."
            )
        if (record.title, record.time_zone) != (title, zone):
            record.title, record.time_zone = title, zone
            record_change(f"{_CHANGED} '{title}', in the time zone {zone or 'none'}.")
