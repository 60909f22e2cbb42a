"""The class page: late students, dropping, links, and one student across the assignments."""

from collections.abc import Collection, Sequence
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, request
from werkzeug.wrappers import Response as AnyResponse

from grader.course.class_comparison import Pair
from grader.course.identity import Directory
from grader.course.student import Student
from grader.course.text import one_line
from grader.errors import InputError, first_few, listed
from grader.tables.output_table import OutputTable
from grader.web.course.site import course
from grader.web.course.totals import student_total
from grader.web.downloads import table_download
from grader.web.guards import page, see
from grader.web.places import home, public
from grader.web.staff import check_instructor, link_of, record_change, staff
from grader.workflows.course.class_changes import change_class

routes = Blueprint("class", __name__, url_prefix="/instructor/class")

_LONGEST = 200


def class_page(status: int = 200, error: str = "", *, is_doubtful: bool = False) -> Response:
    """With what a refused form held."""
    served = course()
    return page(
        "course/class",
        status,
        students=served.class_list,
        lacking=_lacking(),
        strangers=_under_other_names(),
        doubles=Directory(served.class_list.enrolled.values()).sharing_keys(),
        sites=served.sites(),
        jobs=[job for job in served.jobs.unfinished() if job.kind == "enrol"],
        typed=request.form,
        error=error,
        is_doubtful=is_doubtful,
        saved="saved" in request.args,
    )


def _under_other_names() -> list[tuple[str, Pair]]:
    """By assignment. A release that was moved in may have given the same id to somebody else."""
    everyone = course().class_list.everyone
    pairs = (
        (name, Pair(everyone.get(student.id, student), student))
        for name, site in course().sites().items()
        for student in site.served.release.students
    )
    return [(name, pair) for name, pair in pairs if pair.names_differ]


def _lacking() -> dict[str, list[str]]:
    """The enrolled students who have no variant, by assignment."""
    enrolled = course().class_list.enrolled
    found = {
        name: [id_ for id_ in enrolled if id_ not in site.served.students]
        for name, site in course().sites().items()
    }
    return {name: ids for name, ids in found.items() if ids}


def save_class(
    summary: str, enrolled: Sequence[Student] = (), dropped: Collection[str] = ()
) -> AnyResponse:
    served, author = course(), staff().name
    change_class(
        served.folder, served.releases, served.jobs, author, enrolled=enrolled, dropped=dropped
    )
    record_change(summary, "")
    return see(f"{home()}/instructor/class?saved")


@routes.get("")
def show() -> Response:
    return class_page()


@routes.post("/enrol")
def enrol() -> AnyResponse:
    check_instructor()
    id_, name, email = (one_line(request.form.get(key, "")) for key in ("id", "name", "email"))
    student = Student(id_, name, email)
    everyone = course().class_list.everyone
    directory = Directory(everyone.values())
    try:
        _check_details(student, directory)
        alike = directory.with_keys(student) | directory.resembling(student)
        if alike and "is_another" not in request.form:
            who = listed((f"{everyone[id_].name} ({id_})".strip() for id_ in sorted(alike)), "or")
            error = f"Not saved: this may be {who}, who would then have two sets of problems."
            return class_page(409, error, is_doubtful=True)
        return save_class(f"Enrolled {student.id}.", [student])
    except InputError as error:
        return class_page(400, f"Not saved: {error.message}")


def _check_details(student: Student, directory: Directory) -> None:
    if not student.id:
        raise InputError("give the student's id.")
    if max(map(len, (student.id, student.name, student.email))) > _LONGEST:
        raise InputError(f"an id, a name or an address can have at most {_LONGEST} characters.")
    if student.email and "@" not in student.email:
        raise InputError(f"'{student.email}' is not an e-mail address.")
    if same := directory.with_id(student.id):
        state = "dropped. Restore them" if min(same) in course().record.dropped else "enrolled"
        raise InputError(f"'{min(same)}' is in the class already, and is {state}.")


def _student() -> Student:
    return course().class_list.everyone.get(request.values.get("student", "")) or abort(404)


@routes.post("/<any(drop, restore):action>")
def drop_or_restore(action: str) -> AnyResponse:
    check_instructor()
    student = _student()
    if action == "drop":
        save_class(f"Dropped {student.id}.", dropped=[student.id])
    else:
        save_class(f"Restored {student.id}.", [student])
    return _to_student(student)


@routes.post("/replace-link")
def replace_link() -> AnyResponse:
    check_instructor()
    student = _student()
    course().replace_link(student.id)
    record_change(f"Replaced the link of {student.id}.")
    return _to_student(student)


def _to_student(student: Student) -> AnyResponse:
    query = urlencode({"student": student.id, "saved": 1})
    return see(f"{home()}/instructor/class/student?{query}")


@routes.post("/give")
def give_assignment() -> AnyResponse:
    """To one student, if the form names one, or else to all who lack it."""
    check_instructor()
    name, one = request.form.get("assignment", ""), request.form.get("student")
    ids = [id_ for id_ in _lacking().get(name, ()) if one in (None, id_)]
    if not ids:
        return see(f"{home()}/instructor/class")
    number = course().jobs.add("enrol", name, staff().name, {"students": ids})
    record_change(f"Gave it to {first_few(ids)}.", name)
    return see(f"{home()}/instructor/jobs/{number}")


@routes.get("/links.<any(csv, xlsx):kind>")
def links(kind: str) -> Response:
    check_instructor()
    signer, generations = course().signer, course().store.generations()
    rows = [
        (id_, public(f"/s/{signer.token('link', id_, generations.get(id_, 0))}"), s.name, s.email)
        for id_, s in course().class_list.enrolled.items()
    ]
    return table_download(OutputTable("links", ("student", "url", "name", "email"), rows), kind)


@routes.get("/student")
def student_page() -> Response:
    student, rows = _student(), []
    for name, site in course().sites().items():
        served = site.current()
        total = student_total(site, served, student.id) if student.id in served.students else None
        rows.append((name, site.title, served.scorer.deadline(student.id), total))
    return page(
        "course/class_student",
        student=student,
        is_dropped=student.id in course().record.dropped,
        rows=rows,
        link=link_of(student.id) if staff().is_instructor else "",
        saved="saved" in request.args,
    )
