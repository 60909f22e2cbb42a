"""The forms that change an assignment: its problems, its settings, its parts and its files."""

from collections.abc import Callable, Sequence
from typing import Any

from flask import Blueprint, abort, g, request
from werkzeug.wrappers import Response as AnyResponse

from grader.course.release import Release
from grader.documents import NOTHING, parse_document
from grader.errors import InputError
from grader.web.course.assignments import files
from grader.web.course.assignments.bank import summaries
from grader.web.course.assignments.course_routes import time_zones
from grader.web.course.assignments.edits import MOST_FORM_BYTES, EditedFile, typed
from grader.web.course.assignments.fields import Data, Field, rewritten, tick
from grader.web.course.assignments.files import address, published, title_of
from grader.web.course.assignments.problems_form import heading_fields, rearrange, rows_of
from grader.web.course.assignments.settings_form import (
    complete_dates,
    points_fields,
    settings_fields,
)
from grader.web.course.assignments.trial_routes import start_trial
from grader.web.course.site import course
from grader.web.guards import page, see
from grader.web.places import home, in_address
from grader.web.staff import check_instructor
from grader.web.uploads import takes_up_to
from grader.web.wording import for_the_page
from grader.workflows.course.assignment_files import first_policy, read_file

routes = Blueprint("edit", __name__)
routes.before_request(check_instructor)

_Form = tuple[Sequence[Field], Callable[[Data], None], dict[str, Any]]
"""Its boxes, what saving does besides, and what its template needs."""
_FILES = {
    "assignment": files.assignment_file,
    "policy": files.policy_file,
    "overrides": files.overrides_file,
}


def _edit(template: str, kind: str, form_of: Callable[[str], _Form]) -> AnyResponse:
    """`form_of` is given the text of the file of that `kind`."""
    file, error = _FILES[kind](), None
    if request.method == "POST":
        try:
            file.save(lambda text: rewritten(text, *form_of(text)[:2]))
            return _onward(template)
        except InputError as refusal:
            error = refusal
    try:
        text = file.text()
        context = form_of(text)[2]
    except InputError as fault:
        if error:
            abort(409, f"Not saved: {fault} Go back for what you typed.")
        return see(address(f"files/{kind}?faulty"))
    return file.page(template, text, error, title=title_of(g.assignment), **context)


def _onward(template: str) -> AnyResponse:
    action = typed("action")
    if action == "try":
        return start_trial()
    if action == "add":
        return see(f"{home()}/instructor/bank?to={in_address(g.assignment)}")
    if action in ("settings", "publish"):
        return see(address(action))
    verb, _, key = action.partition(":")
    anchor = f"#row-{in_address(key)}" if verb in ("up", "down") else ""
    return see(address(f"{template}?saved{anchor}"))


@routes.route("/problems", methods=["GET", "POST"])
@takes_up_to(MOST_FORM_BYTES)
def problems() -> AnyResponse:
    release = published()
    if release and not files.assignment_file().path.exists():
        return page("course/made_elsewhere", title=release.title, release=release)
    names = [frozen.item.name for frozen in release.items] if release else []

    def form_of(text: str) -> _Form:
        assignment = read_file(course().folder, g.assignment, text)
        heading = heading_fields(assignment)
        rows = rows_of(assignment, parse_document(text, "").plain(), names)
        return (
            [*heading, *(box for row in rows for box in row.fields)],
            lambda data: rearrange(data, rows, typed("action")),
            {
                "heading": heading,
                "rows": rows,
                "known": summaries()[0],
                "is_published": bool(release),
            },
        )

    return _edit("problems", "assignment", form_of)


@routes.route("/settings", methods=["GET", "POST"])
@takes_up_to(MOST_FORM_BYTES)
def settings() -> AnyResponse:
    """Once it is published they go to policy.yaml alone, whose edits `generate` keeps."""
    release, zone = published(), course().record.time_zone

    def form_of(text: str) -> _Form:
        if release:
            policy = files.policy_of(text, release)
        else:
            policy = first_policy(read_file(course().folder, g.assignment, text))
        groups = settings_fields(policy, zone) | (
            {"Points": points_fields(policy)} if release else {}
        )
        return (
            [box for group in groups.values() for box in group],
            lambda data: complete_dates(data, zone),
            {"groups": groups, "zones": time_zones(), "is_published": bool(release)},
        )

    return _edit("settings", "policy" if release else "assignment", form_of)


@routes.route("/parts", methods=["GET", "POST"])
@takes_up_to(MOST_FORM_BYTES)
def parts() -> AnyResponse:
    release = published() or abort(404)

    def form_of(text: str) -> _Form:
        groups = _part_fields(release, text)
        boxes = [box for lists in groups.values() for own in lists.values() for box in own]
        return boxes, lambda _: None, {"groups": groups}

    return _edit("parts", "overrides", form_of)


def _part_fields(release: Release, text: str) -> dict[str, dict[str, list[Field]]]:
    """By problem, and then by the list in overrides.yaml."""
    found = parse_document(text, "overrides.yaml").mapping()
    listed = {key: found.get(key, NOTHING).texts() for key in ("drop", "earlier_keys")}
    revisions = (made for own in release.revisions.values() for made in own if not made.is_fresh)
    corrected = {name for made in revisions for name in made.replaced}
    corrected |= {entry.partition(".")[0] for entry in listed["earlier_keys"]}

    def box(key: str, entry: str, label: str) -> Field:
        def write(data: Data, text: str) -> None:
            present = data.get(key) or []
            others = [
                e for e in (present if isinstance(present, list) else [present]) if e != entry
            ]
            data[key] = [*others, *[entry] * bool(text)] or None

        return Field(f"{key}:{entry}", label, "tick", tick(entry in listed[key]), write)

    return {
        name: {
            key: [box(key, name, "The whole problem"), *(box(key, f"{name}.{p}", p) for p in ids)]
            for key in listed
            if key == "drop" or name in corrected
        }
        for name, ids in release.part_ids().items()
    }


@routes.route("/files/<any(assignment, policy, overrides):kind>", methods=["GET", "POST"])
@takes_up_to(MOST_FORM_BYTES)
def file_text(kind: str) -> AnyResponse:
    file, is_published = _FILES[kind](), files.release_folder().release.is_file()
    if kind == "assignment" and not file.path.exists():
        return see(address("problems"))
    if kind != "assignment" and not is_published:
        abort(404)
    context = {"title": title_of(g.assignment), "kind": kind, "is_published": is_published}
    return edit_text(file, "file", address(f"files/{kind}?saved"), **context)


def edit_text(file: EditedFile, template: str, onward: str, **context: Any) -> AnyResponse:
    """The editor of a whole file."""
    error = None
    if request.method == "POST":
        try:
            file.save(lambda _: typed("text").rstrip("\n") + "\n")
            return see(onward)
        except InputError as refusal:
            error = refusal
    try:
        text = file.text()
    except InputError as fault:
        abort(409, str(fault))
    fault_now = ""
    if "faulty" in request.args and not error:
        try:
            file.check(text, text)
        except InputError as found:
            fault_now = for_the_page(str(found))
    return file.page(template, text, error, text=typed("text", text), fault=fault_now, **context)
