"""Adding to an assignment, publishing it, handing out its sheets, and deleting a draft."""

from pathlib import Path
from tempfile import TemporaryFile
from typing import Any
from urllib.parse import urlencode
from zipfile import ZipFile

from flask import Blueprint, Response, abort, g, request, send_file
from werkzeug.wrappers import Response as AnyResponse

from grader.bank.files.library import Library
from grader.course.assignment import load_assignment
from grader.database.jobs import ASKING
from grader.errors import InputError
from grader.web.course.assignments import files
from grader.web.course.assignments.bank import FILTERS
from grader.web.course.assignments.edits import (
    ConflictError,
    editing,
    form_page,
    typed,
)
from grader.web.course.assignments.fields import Data, rewritten
from grader.web.course.assignments.files import address, published, release_folder, title_of
from grader.web.course.assignments.problems_form import entries_of, new_entry
from grader.web.course.site import course
from grader.web.guards import page, see
from grader.web.locks import MARKING, SOLVING
from grader.web.places import home, in_address
from grader.web.staff import check_instructor, record_change, start_job
from grader.web.visits import present_time
from grader.web.wording import for_the_page
from grader.workflows.course.assignment_files import (
    first_policy,
    read_file,
    rebuild_file,
    unpublished_changes,
)
from grader.workflows.generate.definition import Definition
from grader.workflows.generate.outputs import FORMATS, Outputs
from grader.workflows.support.backups import back_up

routes = Blueprint("publish", __name__)


@routes.errorhandler(InputError)
def _refused(error: InputError) -> Response:
    """These forms have nothing typed in them."""
    status = 409 if isinstance(error, ConflictError) else 400
    return page("message", status, message=f"Nothing was changed: {for_the_page(str(error))}")


@routes.post("/add")
def add() -> AnyResponse:
    """It replaces nothing, and so needs no version."""
    check_instructor()
    folder, file, release = course().folder, files.assignment_file(), published()
    wanted = {"id": typed("problem")}
    if not wanted["id"]:
        wanted = {"family": typed("composed"), "difficulty": typed("level")}

    def with_problem(text: str) -> str:
        assignment, problem = read_file(folder, g.assignment, text), None
        if (library := Library(assignment.folders)).path(wanted.get("id", "")):
            with SOLVING, MARKING:
                problem = library.problem(wanted["id"])

        def append(data: Data) -> None:
            entries_of(data).append(new_entry(data, assignment, wanted, problem))

        return rewritten(text, (), append)

    with editing(folder):
        if release and not file.path.exists():
            rebuild_file(folder, g.assignment, release)
        file.save(with_problem, is_versioned=False)
    query = {name: typed(name) for name in FILTERS if typed(name)} | {"to": g.assignment}
    anchor = f"#problem-{in_address(wanted['id'])}" if "id" in wanted else ""
    return see(f"{home()}/instructor/bank?{urlencode(query)}{anchor}")


@routes.post("/rebuild")
def rebuild() -> AnyResponse:
    """The assignment file is written anew, from what is published."""
    check_instructor()
    release, file = published() or abort(404), files.assignment_file()
    with editing(course().folder):
        if file.path.exists():
            _check_unchanged()
        notes = rebuild_file(course().folder, g.assignment, release)
        record_change(" ".join([f"{file.path.name}: written from what is published.", *notes]))
    return see(address("problems"))


def _check_unchanged() -> None:
    file = files.assignment_file()
    file.check_version(file.text(), "Go back and reload the page.")


@routes.post("/delete")
def delete() -> AnyResponse:
    check_instructor()
    folder, path = course().folder, files.assignment_file().path
    with editing(folder):
        is_queued = any(
            (job.kind, job.assignment) == ("publish", g.assignment)
            for job in course().jobs.unfinished()
        )
        if is_queued or release_folder().release.exists():
            abort(409, "Only a draft can be deleted, and this is published or about to be.")
        _check_unchanged()
        back_up(path, folder.earlier)
        path.unlink()
        record_change(f"{path.name}: deleted. There is a copy in instructor/earlier.")
    return see(f"{home()}/instructor/")


@routes.get("/publish")
def publish_page() -> Response:
    check_instructor()
    served, release, file = course(), published(), files.assignment_file()
    context: dict[str, Any] = {"draft": None, "changes": [], "agreed": "", "fault": ""}
    text = ""
    try:
        text = file.text()
        if release:
            context["changes"] = unpublished_changes(served.folder, g.assignment, release)
        elif (draft := read_file(served.folder, g.assignment, text)).items:
            agreed = Definition.wanted(draft, None).version
            context |= {"draft": draft, "policy": first_policy(draft), "agreed": agreed}
    except InputError as error:
        context["fault"] = for_the_page(str(error))
    return file.page(
        "publish",
        text,
        None,
        title=title_of(g.assignment),
        release=release,
        time=present_time(),
        has_file=file.path.exists(),
        enrolled=len(served.class_list.enrolled),
        formats={name: name in Outputs.last_used(release_folder()).formats for name in FORMATS},
        **context,
    )


@routes.post("/publish")
def publish() -> AnyResponse:
    """With `job`, it is the answer to that job's question."""
    check_instructor()
    served, release = course(), published()
    if "job" in request.form:
        asked = served.jobs.find(min(abs(request.form.get("job", 0, type=int)), 10**9))
        if not asked or (asked.state, asked.assignment) != (ASKING, g.assignment):
            abort(404)
        return start_job("publish", asked.arguments)
    formats = [name for name in FORMATS if name in request.form.getlist("format")]
    if not formats:
        raise InputError("choose at least one kind of sheet.")
    with editing(served.folder):
        path = files.assignment_file().path
        if release and not path.exists():
            rebuild_file(served.folder, g.assignment, release)
        load_assignment(path)
        return start_job("publish", {"formats": formats, "agreed": typed("agreed")})


def _downloads() -> dict[str, list[Path]]:
    folder = release_folder()
    places = {"sheets.zip": folder.students, "solutions.zip": folder.instructor / "solutions"}
    found = {name: sorted(place.glob("[!.]*")) for name, place in places.items()}
    found |= {name: [folder.instructor / name] for name in ("print.pdf", "key.xlsx", "key.csv")}
    found = {name: [path for path in paths if path.is_file()] for name, paths in found.items()}
    return {name: paths for name, paths in found.items() if paths}


@routes.get("/sheets")
def sheets() -> Response:
    release = published() or abort(404)
    return form_page("sheets", title=release.title, downloads=_downloads())


@routes.get("/sheets/<name>")
def download(name: str) -> Response:
    paths, saved_as = _downloads().get(name) or abort(404), f"{g.assignment}-{name}"
    if not name.endswith(".zip"):
        return send_file(paths[0].resolve(), as_attachment=True, download_name=saved_as, etag=False)
    file = TemporaryFile()  # noqa: SIM115 - The response closes it.
    # Not compressed, which would take a core from the students' pages.
    with ZipFile(file, "w", strict_timestamps=False) as archive:
        for path in paths:
            archive.write(path, path.name)
    file.seek(0)
    return send_file(file, as_attachment=True, download_name=saved_as)


@routes.after_request
def _never_stored(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    return response
