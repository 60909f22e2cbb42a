"""The staff's page of registered LMSs, and of their courses that are connected or ask to be."""

import json
from collections.abc import Mapping
from datetime import datetime, timezone

from flask import Blueprint, Response, abort, request
from msgspec.structs import replace
from werkzeug.wrappers import Response as AnyResponse

from grader.errors import InputError, listed
from grader.lms.lti.platforms import Platform, safe_origins, short_id
from grader.lms.lti.registration import HOSTED_CANVAS, canvas_configuration
from grader.web.course.lti.people import end_staff_sessions
from grader.web.course.lti.readings import ask_for_reading
from grader.web.course.lti.records import lti, this_tool
from grader.web.course.lti.registration_routes import INVITATION_DAYS, invitation
from grader.web.guards import page, see
from grader.web.places import home
from grader.web.staff import check_instructor, record_change, staff

routes = Blueprint("connections", __name__, url_prefix="/instructor/lti")

_TEXTS = ("issuer", "client_id", "login_url", "token_url", "keys_url", "audience")
_LISTS = ("deployments", "sites")


@routes.get("/")
def connections() -> Response:
    return _overview()


def _overview(status: int = 200, typed: str = "", fault: str = "", address: str = "") -> Response:
    contexts = lti().contexts.all()
    return page(
        "course/lti/connections",
        status,
        platforms=lti().platforms.all(),
        contexts=contexts,
        read={i: datetime.fromtimestamp(c.last_reading, timezone.utc) for i, c in contexts.items()},
        typed=typed,
        fault=fault,
        address=address,
        days=INVITATION_DAYS,
    )


def _back() -> AnyResponse:
    return see(f"{home()}/instructor/lti/")


def _words(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text.replace(",", " ").split()))


def _sites(text: str) -> tuple[str, ...]:
    if not _words(text):
        raise InputError("give the address at which you open the LMS.")
    return safe_origins(word if "://" in word else f"https://{word}" for word in _words(text))


@routes.post("/invite")
def invite() -> Response:
    check_instructor()
    typed = request.form.get("sites", "")
    try:
        origins = _sites(typed)
    except InputError as error:
        return _overview(400, typed, error.message)
    record_change(f"Agreed to the registration of the LMS at {listed(origins)}.")
    return _overview(typed=typed, address=invitation(staff(), origins))


def _version(platform: Platform | None) -> str:
    return short_id(repr(platform)) if platform else ""


def _form(values: Mapping[str, str], id_: str, version: str, fault: str = "") -> Response:
    return page(
        "course/lti/platform",
        400 if fault else 200,
        typed={name: values.get(name, "") for name in (*_TEXTS, *_LISTS)},
        id=id_,
        version=version,
        fault=fault,
        tool=this_tool(),
        canvas=json.dumps(canvas_configuration(this_tool()), indent=1),
    )


@routes.route("/platform", methods=["GET", "POST"], defaults={"id_": ""})
@routes.route("/platform/<id_>", methods=["GET", "POST"])
def edit_platform(id_: str) -> AnyResponse:
    check_instructor()
    known = (lti().platforms.find(id_) or abort(404)) if id_ else None
    if request.method == "GET":
        if known is None:
            return _form(HOSTED_CANVAS, "", "")
        lists = {name: " ".join(getattr(known, name)) for name in _LISTS}
        return _form({name: getattr(known, name) for name in _TEXTS} | lists, id_, _version(known))
    form, shown = request.form, request.form.get("version", "")
    texts = {name: form.get(name, "").strip() for name in _TEXTS}
    texts |= {"issuer": known.issuer, "client_id": known.client_id} if known else {}
    try:
        if not (deployments := _words(form.get("deployments", ""))):
            raise InputError("give the deployment id.")
        sites = _sites(form.get("sites", ""))
        new = Platform(**texts, deployments=deployments, sites=sites, author=staff().name).checked()
    except InputError as error:
        return _form(form.to_dict() | texts, id_, shown, error.message)
    if not lti().platforms.change(new.id, lambda old: new if _version(old) == shown else None):
        other = lti().platforms.find(new.id) or abort(404)
        fault = (
            f"{other.author} has meanwhile saved this LMS, with the addresses "
            f"{listed(sorted(other.origins))} and the deployments {listed(other.deployments)}. "
            "Save again to replace that."
        )
        return _form(form.to_dict() | texts, new.id, _version(other), fault)
    lti().outages.remove(new.id)
    record_change(
        f"{'Changed' if known else 'Registered'} the LMS at {new.name}. The server may call "
        f"{listed(sorted(new.origins))}, and accepts the deployments {listed(deployments)}."
    )
    return _back()


@routes.post("/platform/<id_>/remove")
def remove_platform(id_: str) -> AnyResponse:
    check_instructor()
    platform = lti().platforms.find(id_) or abort(404)
    contexts = [name for name, found in lti().contexts.all().items() if found.platform == id_]
    for context in contexts:
        lti().contexts.remove(context)
    lti().platforms.remove(id_)
    lti().outages.remove(id_)
    record_change(f"Removed the LMS at {platform.name}.")
    end_staff_sessions(lti(), contexts)
    return _back()


@routes.post("/context/<id_>/<any(connect, remove, read):action>")
def change_context(id_: str, action: str) -> AnyResponse:
    check_instructor()
    context = lti().contexts.find(id_) or abort(404, "That course has meanwhile been removed.")
    named = f"the LMS's course {context.title} ({context.lms_id})"
    if action == "connect":
        lti().contexts.change(id_, lambda found: found and replace(found, is_connected=True))
        record_change(f"Connected {named}.")
    elif action == "read":
        ask_for_reading(lti(), id_)
    else:
        if context.is_connected != ("is_connected" in request.form):
            abort(409, "That course has meanwhile been connected. Go back, and reload the page.")
        lti().contexts.remove(id_)
        record_change(f"{'Disconnected' if context.is_connected else 'Refused'} {named}.")
        end_staff_sessions(lti(), [id_])
    return _back()
