"""Dynamic registration, which an LMS's administrator starts and an instructor has agreed to."""

import secrets
import time
from collections.abc import Sequence

import msgspec
from flask import Blueprint, Response, abort, g, request

from grader.database.accounts import Account
from grader.database.changes import log_change
from grader.errors import InputError, listed
from grader.lms.lti.calls import CallError
from grader.lms.lti.platforms import Platform, safe_origins
from grader.lms.lti.registration import register
from grader.web.course.lti.frames import is_own_window
from grader.web.course.lti.records import lti, this_tool
from grader.web.course.sessions import sealed, signed_in_staff, unsealed
from grader.web.course.site import course
from grader.web.guards import check_form, limit, page
from grader.web.places import public

routes = Blueprint("registration", __name__, url_prefix="/lti")

INVITATION_DAYS = 7
_FIELDS = ("openid_configuration", "registration_token", "invitation")
_ASK_AGAIN = "Ask the instructor for a new one."


class _Consent(msgspec.Struct, frozen=True, array_like=True):
    origins: tuple[str, ...]
    username: str
    until: int
    id: str


def _consent(account: Account, origins: Sequence[str]) -> _Consent:
    until = int(time.time()) + INVITATION_DAYS * 24 * 3600
    return _Consent(tuple(origins), account.username, until, secrets.token_hex(8))


def invitation(account: Account, origins: Sequence[str]) -> str:
    """An address that lets whoever has it register the LMS at these origins, once."""
    return public(f"/lti/register?invitation={sealed('invitation', _consent(account, origins))}")


@routes.route("/register", methods=["GET", "POST"])
def registration() -> Response:
    """Nothing is called before the post, and that needs an invitation or an instructor."""
    limit("stranger", request.remote_addr or "")
    fields = {name: request.values.get(name, "") for name in _FIELDS}
    address, token, code = fields.values()
    # A page that relies on the instructor's cookie is never framed.
    may_use_cookie = not code and (is_own_window() or "Sec-Fetch-Dest" not in request.headers)
    signed_in = signed_in_staff() if may_use_cookie else None
    g.may_be_framed = signed_in is None
    if not address:
        abort(400, "This address is not for opening. Paste it where the LMS asks for a tool's URL.")
    try:
        (origin,) = safe_origins([address])
    except InputError as error:
        abort(400, f"The LMS cannot be registered: {error}")
    if code:
        consent = unsealed("invitation", code, _Consent)
    elif signed_in and signed_in[1].is_instructor:
        consent, g.csrf = _consent(signed_in[1], [origin]), signed_in[0].form_token()
        check_form(g.csrf)
    else:
        return page("course/lti/register", 403, origins=[origin], fields=fields, author=None)
    author = consent and course().accounts.find(consent.username)
    if not (consent and author and author.is_instructor and consent.until > time.time()):
        abort(403, f"This registration address is incomplete or has run out. {_ASK_AGAIN}")
    if origin not in consent.origins:
        abort(403, f"The instructor agreed to {listed(consent.origins)}, but this is {origin}.")
    if request.method == "GET":
        return page("course/lti/register", origins=consent.origins, fields=fields, author=author)
    platform = _registered(consent, author, address, token)
    log_change(course().store, author.name, "", f"Registered the LMS at {platform.name}.")
    return page("course/lti/registered", platform=platform)


def _registered(consent: _Consent, author: Account, address: str, token: str) -> Platform:
    if not lti().used.use(consent.id, consent.until):
        abort(403, f"This registration address has been used. {_ASK_AGAIN}")
    try:
        found = register(this_tool(), address, token, consent.origins)
    except (CallError, InputError) as error:
        lti().used.give_back(consent.id)
        abort(400, f"The registration failed: {error}")

    def merged(known: Platform | None) -> Platform:
        deployments = dict.fromkeys([*(known.deployments if known else ()), *found.deployments])
        return msgspec.structs.replace(found, deployments=tuple(deployments), author=author.name)

    return lti().platforms.change(found.id, merged) or found
