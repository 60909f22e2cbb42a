"""LTI's login and launch, up to the point where the LMS's word is believed."""

import secrets
import time
from typing import NoReturn

import msgspec
from flask import Blueprint, Response, abort, g, jsonify, request
from werkzeug.wrappers import Response as AnyResponse

from grader.course.text import quoted
from grader.errors import InputError
from grader.lms.lti.calls import CallError
from grader.lms.lti.launches import login_address, verified_launch
from grader.lms.lti.platforms import Platform, origin_of
from grader.lms.lti.tool_key import key_set
from grader.web.access import same_secret
from grader.web.course.lti.arrivals import arrive
from grader.web.course.lti.frames import is_own_window, is_same_origin
from grader.web.course.lti.records import lti, this_tool
from grader.web.course.sessions import sealed, unsealed
from grader.web.course.site import course
from grader.web.guards import cookie_name, limit, page, see, set_cookie

routes = Blueprint("lti", __name__, url_prefix="/lti")

_LOGIN_SECONDS = 600


class _State(msgspec.Struct, frozen=True, array_like=True):
    """It is signed rather than stored, so that a stranger's login writes nothing."""

    platform: str
    nonce: str
    until: int
    has_cookie: bool = False
    storage: str = ""
    """The LMS's frame that keeps the browser's proof."""

    @property
    def cookie(self) -> str:
        return f"launch-{self.nonce[:8]}"

    @property
    def proof(self) -> str:
        return course().sign("proof", self.nonce)


@routes.before_request
def _allow_frames() -> None:
    g.may_be_framed = True


def _refuse(reason: str, status: int = 403) -> NoReturn:
    limit("stranger", request.remote_addr or "")
    abort(status, f"This launch is refused: {reason} Open the activity again from your course.")


@routes.get("/jwks")
def keys() -> Response:
    return jsonify(key_set(lti().private_key()))


@routes.route("/login", methods=["GET", "POST"])
def login() -> AnyResponse:
    given = request.values
    if not (given.get("iss") and given.get("login_hint")):
        _refuse("it does not name an issuer and a user.", 400)
    platform = _platform_named(given["iss"], given.get("client_id", ""))
    until = int(time.time()) + _LOGIN_SECONDS
    state = _State(platform.id, secrets.token_hex(16), until, is_own_window())

    def address(state: _State) -> str:
        launch_url = this_tool().launch_url
        return login_address(platform, given, launch_url, sealed("state", state), state.nonce)

    if not state.has_cookie and (storage := given.get("lti_storage_target", "")[:100]):
        # Canvas's apps name a storage that they lack, so there is also an address without it.
        stored = address(msgspec.structs.replace(state, storage=storage))
        place = _storage(platform, state, storage)
        return page(
            "course/lti/login",
            storage=place | {"value": state.proof},
            stored=stored,
            plain=address(state),
        )
    response = see(address(state))
    if state.has_cookie:
        set_cookie(response, state.cookie, state.proof, _LOGIN_SECONDS)
    return response


def _platform_named(issuer: str, client_id: str) -> Platform:
    found = [
        platform
        for platform in lti().platforms.all().values()
        if platform.issuer == issuer and client_id in ("", platform.client_id)
    ]
    if not found:
        _refuse(f"{quoted(issuer)}, with the client id {quoted(client_id)}, is not registered.")
    if len(found) > 1:
        _refuse("this LMS is registered more than once, and has not said which client it is.")
    return found[0]


def _storage(platform: Platform, state: _State, frame: str) -> dict[str, str]:
    return {"frame": frame, "origin": origin_of(platform.login_url), "key": state.cookie}


@routes.post("/launch")
def launch() -> AnyResponse:
    form = request.form
    state = unsealed("state", form.get("state", ""), _State)
    if state is None or state.until < time.time():
        _refuse("it did not begin here, or began too long ago.")
    if not (platform := lti().platforms.find(state.platform)):
        _refuse("the LMS is no longer registered.")
    if "id_token" not in form:
        _refuse(f"the LMS has not identified you ({quoted(form.get('error', 'no token'))}).")
    try:
        found = verified_launch(form["id_token"], state.nonce, lti().keys_of(platform))
    except InputError as error:
        _refuse(error.message)
    except CallError as error:
        abort(503, f"The LMS's keys cannot be fetched. {error} Try again in a minute.")
    if not _is_same_browser(state):
        if "again" in form:
            _refuse("it began in another browser, or this one keeps no cookies.")
        # Neither the cookie nor the stored proof comes with a post from another site.
        storage = _storage(platform, state, state.storage) if state.storage else None
        fields = {"state": form["state"], "id_token": form["id_token"], "again": "yes"}
        return page("course/lti/launch", fields=fields, storage=storage)
    if not lti().used.use(state.nonce, state.until):
        _refuse("it has been used already.")
    has_window = is_own_window() or (
        found.asks_for_window and "Sec-Fetch-Dest" not in request.headers
    )
    response = arrive(lti(), platform, found, has_window=has_window)
    if state.has_cookie:
        set_cookie(response, state.cookie, None)
    return response


def _is_same_browser(state: _State) -> bool:
    """A frame with neither cookies nor the LMS's storage has no way to show it, and is let in."""
    if state.has_cookie or is_own_window():
        return same_secret(request.cookies.get(cookie_name(state.cookie), ""), state.proof)
    if state.storage:
        return is_same_origin() and same_secret(request.form.get("proof", ""), state.proof)
    return True
