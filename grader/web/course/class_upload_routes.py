"""A class list is uploaded, shown as it was read, and applied only once that is confirmed.

The file waits in a hidden folder meanwhile, so that its options can be changed.
"""

import re
import secrets
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from flask import Blueprint, Response, abort, request
from werkzeug.wrappers import Response as AnyResponse

from grader.course.class_comparison import Comparison, compare
from grader.database.changes import changes
from grader.errors import InputError, first_few
from grader.files import locked
from grader.lms.roster import Roster, read_roster
from grader.web.course.class_routes import class_page, save_class
from grader.web.course.site import course
from grader.web.guards import MAX_UPLOAD_BYTES, page
from grader.web.staff import check_instructor
from grader.web.uploads import plain_name, takes_up_to
from grader.web.wording import BOXES, for_the_page
from grader.workflows.support.digests import digest

routes = Blueprint("class_upload", __name__, url_prefix="/instructor/class")
routes.before_request(check_instructor)

_BOXES = {key: BOXES[key] for key in ("id_column", "sheet", "encoding")}
_SECONDS_KEPT = 24 * 3600


@routes.post("")
@takes_up_to(MAX_UPLOAD_BYTES)
def upload() -> Response:
    file = request.files.get("file")
    if not file:
        return _preview(_waiting()) if "list" in request.form else class_page(400, "Choose a file.")
    waiting = course().folder.class_lists
    for old in waiting.glob("*"):
        with suppress(OSError):
            if old.stat().st_mtime < time.time() - _SECONDS_KEPT:
                shutil.rmtree(old)
    (folder := waiting / secrets.token_hex(8)).mkdir(parents=True)
    file.save(path := folder / plain_name(file))
    return _preview(path)


def _waiting() -> Path:
    name = request.form.get("list", "")
    files = course().folder.class_lists.glob(f"{name}/*") if re.fullmatch(r"\w{16}", name) else ()
    gone = "This list has been applied, or is more than a day old. See the class page."
    return next(iter(files), None) or abort(409, gone)


def _options() -> dict[str, str]:
    return {key: text for key in _BOXES if (text := request.form.get(key, "").strip())}


def _compared(roster: Roster) -> tuple[Comparison, str]:
    """With a digest of all that the page shows of it."""
    found = compare(students := course().class_list, roster.students)
    return found, digest(found, list(students.dropped))


def _preview(path: Path, status: int = 200, error: str = "") -> Response:
    try:
        found, version = _compared(roster := read_roster(path, **_options()))
        read = {"roster": roster, "found": found, "version": version}
        warnings = [_about_the_list(warning, path) for warning in roster.warnings]
    except InputError as fault:
        status, error, read, warnings = 400, _about_the_list(str(fault), path), {}, []
    return page(
        "course/class_preview",
        status,
        **read,
        path=path,
        boxes=_BOXES,
        options=_options(),
        typed=request.form,
        dropped=course().class_list.dropped,
        warnings=warnings,
        error=error,
    )


def _about_the_list(message: str, path: Path) -> str:
    return for_the_page(message.replace(str(path), path.name))


@routes.post("/confirm")
@takes_up_to(MAX_UPLOAD_BYTES)
def confirm() -> AnyResponse:
    path, form = _waiting(), request.form
    try:
        roster = read_roster(path, **_options())
        with locked(course().folder.lock):
            found, version = _compared(roster)
            if version == form.get("version"):
                answers = {d.row.id: form.get(f"who.{n}", "") for n, d in enumerate(found.doubts)}
                response = _apply(found.settled(answers), drops=form.get("absent") == "drop")
                shutil.rmtree(path.parent, ignore_errors=True)
                return response
    except InputError as error:
        return _preview(path, 400, f"Not saved: {error.message}")
    last = "".join(
        f" The last change was by {change.author}: {change.summary}"
        for change in changes(course().store, "")[:1]
    )
    message = f"Not saved: the class has changed since that page was loaded.{last}"
    return _preview(path, 409, f"{message} This page shows what the list would do now.")


def _apply(found: Comparison, *, drops: bool) -> AnyResponse:
    back = [pair.known.id for pair in found.known if pair.known.id in course().record.dropped]
    groups: dict[str, Sequence[str]] = {
        "enrolled": [student.id for student in found.joining],
        "restored": back,
        "updated": [pair.known.id for pair in found.known if pair.updated != pair.known],
        "dropped": [student.id for student in found.absent if drops],
    }
    done = "; ".join(f"{verb} {first_few(list(ids))}" for verb, ids in groups.items() if ids)
    enrolled = [*(pair.updated for pair in found.known), *found.joining]
    return save_class(f"Applied a class list: {done or 'no change'}.", enrolled, groups["dropped"])
