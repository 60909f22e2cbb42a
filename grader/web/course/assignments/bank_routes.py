"""Browsing the bank, and the course's own problem files."""

from itertools import filterfalse
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, request
from werkzeug.wrappers import Response as AnyResponse

from grader.bank.composer import FAMILIES
from grader.bank.files.library import SUFFIXES, Library
from grader.bank.files.summary import DIFFICULTIES, ProblemSummary
from grader.course.assignment import METHODS
from grader.documents import MAX_BYTES
from grader.errors import InputError, listed
from grader.files import decode, write_atomically
from grader.resources import data_folder
from grader.web.course.assignments import bank
from grader.web.course.assignments.edit_routes import edit_text
from grader.web.course.assignments.edits import (
    MOST_FORM_BYTES,
    EditedFile,
    editing,
    form_page,
    typed,
)
from grader.web.course.assignments.files import title_of
from grader.web.course.assignments.picture_uploads import is_picture, save_pictures
from grader.web.course.site import course
from grader.web.guards import MAX_UPLOAD_BYTES, page, see
from grader.web.locks import MARKING, SOLVING
from grader.web.places import home, in_address
from grader.web.staff import check_instructor, record_change, staff, start_job
from grader.web.uploads import plain_name, takes_up_to
from grader.web.wording import for_the_page
from grader.workflows.copy import copy, new_problem_path
from grader.workflows.course.samples import library_of
from grader.workflows.support.backups import back_up

routes = Blueprint("bank", __name__, url_prefix="/instructor")


@routes.errorhandler(InputError)
def _refused(error: InputError) -> Response:
    return page("message", 400, message=for_the_page(str(error)))


def _target() -> dict[str, Any]:
    """The assignment that problems are being added to, if any."""
    names = course().folder.assignments() if staff().is_instructor else []
    name = request.values.get("to", "")
    return {
        "assignments": {name: title_of(name) for name in names},
        "to": name if name in names else "",
        "listed": bank.problems_of(name) if name in names else [],
    }


def _matches(problem: ProblemSummary, is_own: bool, filters: dict[str, str]) -> bool:
    own = vars(problem) | {"source": "own" if is_own else "bank"}
    words = f"{problem.id} {problem.title}".casefold()
    return all(word in words for word in filters["words"].casefold().split()) and all(
        text in ("", str(own[name])) for name, text in filters.items() if name != "words"
    )


@routes.get("/bank")
def browse(error: InputError | None = None) -> Response:
    library, (known, faults) = library_of(course().folder), bank.summaries()
    filters = {name: request.args.get(name, "") for name in bank.FILTERS}
    shown = [p for p in known.values() if _matches(p, p.id in library.own, filters)]
    shown.sort(key=lambda problem: (problem.family.lower(), problem.difficulty, problem.id))
    paths = {p.id: bank.sample_of(path).figure for p in shown if (path := library.path(p.id))}
    figures = {id_: path.read_text("utf-8") for id_, path in paths.items() if path.exists()}
    missing = [id_ for id_ in paths if id_ not in figures]
    return form_page(
        "bank",
        error,
        problems=shown,
        own=library.own,
        faults=faults,
        figures=figures,
        is_drawing=bool(missing),
        failure=bank.ask_for_samples(missing) if missing else "",
        filters=filters,
        families=sorted({problem.family for problem in known.values()}),
        methods=METHODS,
        difficulties=DIFFICULTIES,
        composed=FAMILIES,
        name=typed("name"),
        **_target(),
    )


@routes.get("/bank/<problem>")
def show(problem: str, error: InputError | None = None) -> AnyResponse:
    library, (known, faults) = library_of(course().folder), bank.summaries()
    sample = bank.sample_of(library.path(problem) or abort(404))
    fault = faults.get(problem, "")
    if sample.fault.exists():
        fault = for_the_page(sample.fault.read_text("utf-8"))
    html = sample.page.read_text("utf-8") if sample.page.exists() else ""
    fault = fault or ("" if html else bank.ask_for_samples([problem]))
    response = form_page(
        "bank_problem",
        error,
        id=problem,
        problem=known.get(problem),
        is_own=problem in library.own,
        sample=html,
        fault=fault,
        users=bank.assignments_with(problem),
        name=typed("name", problem),
        **_target(),
    )
    if not (html or fault or error):
        response.headers["Refresh"] = "2"
    return response


def _editor_address(problem: str) -> str:
    return f"{home()}/instructor/problems/{in_address(problem)}"


@routes.post("/bank/<problem>/copy")
def copy_problem(problem: str) -> AnyResponse:
    check_instructor()
    folder = course().folder
    try:
        with editing(folder), SOLVING, MARKING:
            path = copy(problem, folder.problems, name=typed("name").strip())
    except InputError as error:
        return show(problem, error)
    record_change(f"{path.name}: copied from {problem}.")
    return see(_editor_address(path.stem))


def _problem_file(problem: str) -> EditedFile:
    """It need not exist yet."""
    folder = course().folder
    path = library_of(folder).own.get(problem) or new_problem_path(folder.problems, problem)

    def check(text: str, _: str) -> None:
        from grader.bank.files.loader import read_problem  # This loads the solver.

        with SOLVING, MARKING:
            read_problem(text, str(path), problem, "")

    starter = next((data_folder("templates") / "starter" / "problems").glob("*.yaml"))
    lines = starter.read_text("utf-8").splitlines(keepends=True)
    return EditedFile(path, folder, check, "".join(x for x in lines if "beamgrader" not in x))


def _is_in_bank(problem: str) -> bool:
    return Library().path(problem) is not None


def _about(file: EditedFile) -> dict[str, Any]:
    problem = file.path.stem
    return {
        "id": problem,
        "exists": file.path.exists(),
        "users": bank.assignments_with(problem),
        "hides_built_in": _is_in_bank(problem),
    }


@routes.route("/problems/<problem>", methods=["GET", "POST"])
@takes_up_to(MOST_FORM_BYTES)
def edit(problem: str) -> AnyResponse:
    check_instructor()
    file, onward = _problem_file(problem), f"{home()}/instructor/bank/{in_address(problem)}?saved"
    return edit_text(file, "problem_file", onward, **_about(file))


@routes.post("/new-problem")
def new() -> AnyResponse:
    check_instructor()
    try:
        path = new_problem_path(course().folder.problems, typed("name").strip())
    except InputError as error:
        return browse(error)
    return see(_editor_address(path.stem))


@routes.post("/upload-problem")
@takes_up_to(MAX_UPLOAD_BYTES)
def upload() -> AnyResponse:
    """A problem, its pictures, or both. One that needs a look first opens in the editor unsaved."""
    check_instructor()
    files = [*filter(None, request.files.getlist("file"))] or abort(400, "Choose a file.")
    pictures, others = [*filter(is_picture, files)], [*filterfalse(is_picture, files)]
    folder = course().folder
    try:
        if not others:
            with editing(folder):
                save_pictures(pictures, folder.problems)
            return see(f"{home()}/instructor/bank?saved")
        for name in (Path(plain_name(other)) for other in others):
            if name.suffix.lower() not in SUFFIXES:
                raise InputError(
                    "a problem file's name ends in .yaml, and a picture is PNG, JPEG or SVG.",
                    name.name,
                )
        if len(others) > 1:
            raise InputError("upload one problem file at a time.")
        file, (text, doubts) = _problem_file(name.stem), decode(others[0].read(), name.name)
        with editing(folder):
            save_pictures(pictures, file.path.parent)
    except InputError as error:
        return browse(error)
    about = _about(file)
    try:
        with editing(course().folder):
            if len(text.encode()) > MAX_BYTES:
                return browse(InputError(f"a file can have at most {MAX_BYTES:,} bytes."))
            file.check(text, "")
            if file.path.exists() or about["hides_built_in"]:
                doubts.append(f"There is a problem {name.stem} already, and saving replaces it.")
            if doubts:
                raise InputError(" ".join(doubts))
            write_atomically(file.path, text)
            record_change(f"{file.path.name}: uploaded.")
    except InputError as error:
        return file.page("problem_file", file.text(), error, text=text, fault="", **about)
    return see(f"{home()}/instructor/bank/{in_address(name.stem)}?saved")


@routes.post("/problems/<problem>/verify")
def verify(problem: str) -> AnyResponse:
    if problem not in library_of(course().folder).own:
        abort(404)
    return start_job("verify", {"problem": problem})


@routes.post("/problems/<problem>/delete")
def delete(problem: str) -> AnyResponse:
    check_instructor()
    folder, file = course().folder, _problem_file(problem)
    with editing(folder):
        if not file.path.exists():
            abort(404)
        file.check_version(file.text(), "Go back and reload the page.")
        if (users := bank.assignments_with(problem)) and not _is_in_bank(problem):
            abort(409, f"{problem} is set in {listed(users)}, and so was not deleted.")
        back_up(file.path, folder.earlier)
        file.path.unlink()
        record_change(f"{file.path.name}: deleted. There is a copy in instructor/earlier.")
    return see(f"{home()}/instructor/bank")
