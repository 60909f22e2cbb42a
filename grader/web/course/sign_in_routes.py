"""The ways into a course: a personal link, a staff account, and the making of the first one."""

from contextlib import closing
from functools import partial

from flask import Blueprint, Response, abort, current_app, request
from werkzeug.wrappers import Response as AnyResponse

from grader.course.course_folder import CourseFolder, editing_record, load_record
from grader.database.accounts import INSTRUCTOR, Account, Accounts
from grader.database.changes import log_change
from grader.database.store import Store
from grader.errors import InputError
from grader.web.access import Signer, same_secret
from grader.web.course.passwords import is_password_of, new_account, plain_username
from grader.web.course.sessions import signed_in_staff, staff_session, student_session
from grader.web.course.site import course
from grader.web.guards import cookie_name, deny_access, limit, page, see, set_cookie
from grader.web.places import base, path_token
from grader.workflows.support.database_place import store_to_serve

routes = Blueprint("sign_in", __name__)

_YEAR = 365 * 24 * 3600


@routes.before_request
def _keep_out_of_frames() -> None:
    """Any page under a token may be framed, and these take passwords and set cookies."""
    if path_token():
        abort(404)


def welcome() -> AnyResponse:
    """The first page, for one who is not signed in as a student."""
    return see(f"{base()}/instructor/") if signed_in_staff() else page("course/welcome", 403)


@routes.get("/s/<link>")
def enter(link: str) -> AnyResponse:
    """A link that was made for one of the releases opens the course too."""
    served = course()
    student, path = _owner(link, served.signer, served.store), "/"
    for name, site in () if student else served.sites().items():
        if student := _owner(link, site.signer, site.store):
            path = f"/a/{name}/"
            break
    if not student:
        deny_access()
    if student in served.record.dropped:
        abort(403, "You are no longer on this course's class list. Ask your instructor.")
    limit("student", student)
    response = see(f"{base()}{path}")
    student_session(student).keep_in(response, lasting=True)
    return response


def _owner(link: str, signer: Signer, store: Store) -> str | None:
    if student := signer.claimant(link):
        generation = store.change_counts(student).generation
        if same_secret(link, signer.token("link", student, generation)):
            return student
    return None


@routes.route("/instructor/sign-in", methods=["GET", "POST"])
def sign_in() -> AnyResponse:
    if request.method == "GET":
        if not course().accounts.all():
            return see(f"{base()}/instructor/set-up")
        return page("course/sign_in", failed=False, username="")
    _check_origin()
    username = plain_username(request.form.get("username", ""))
    _limit_guesses(username)
    account = course().accounts.find(username) if username.isprintable() else None
    if not is_password_of(account, request.form.get("password", "")) or account is None:
        return page("course/sign_in", 403, failed=True, username=username)
    return _signed_in(account)


def _limit_guesses(username: str) -> None:
    """Each count is reached only through the one before, so one stranger cannot fill the last.

    A browser that has signed in to this account is counted apart, even at a stranger's address.
    """
    known, address = request.cookies.get(cookie_name("browser"), ""), request.remote_addr or ""
    if same_secret(known, course().sign("browser", username)):
        limit("account", f"browser {known}")
        return
    name = course().sign("username", username)
    limit("password", address)
    limit("account", f"{address} {name}")
    limit("username", name)


def _check_origin() -> None:
    """These forms have no session to sign a token with."""
    if request.headers.get("Sec-Fetch-Site", "same-origin") not in ("same-origin", "none"):
        abort(403, "Sign in from this course's own page.")


def _signed_in(account: Account) -> AnyResponse:
    response = see(f"{base()}/instructor/")
    staff_session(account).keep_in(response)
    set_cookie(response, "browser", course().sign("browser", account.username), _YEAR)
    return response


def set_up_path(folder: CourseFolder, database: str | None) -> str | None:
    """The path at which the first account is made, while there is none."""
    with closing(store_to_serve(folder, load_record(folder).id, database)) as store:
        code = Signer(store.secret(), ()).sign("set-up")
        return None if Accounts(store).all() else f"/instructor/set-up?code={code}"


@routes.route("/instructor/set-up", methods=["GET", "POST"])
def set_up() -> AnyResponse | Response:
    """With the server's own password, this also lets in an instructor who is locked out."""
    served, form, code = course(), request.form, request.values.get("code", "")
    is_first = not served.accounts.all()
    has_code = is_first and same_secret(code, served.sign("set-up"))
    form_page = partial(
        page, "course/set_up", is_first=is_first, code=code if has_code else "", typed=form
    )
    if request.method == "GET":
        return form_page(error="")
    _check_origin()
    limit("password", request.remote_addr or "")
    typed = form.get("server_password", "").strip()
    if not (has_code or same_secret(typed, current_app.config["PASSWORD"])):
        return form_page(403, error="That is not the server's password.")
    try:
        fields = (form.get("username", ""), form.get("name", ""), INSTRUCTOR)
        account = new_account(*fields, form.get("password", ""))
    except InputError as error:
        return form_page(400, error=f"Not saved: {error.message}")
    served.accounts.save(account)
    if is_first and (title := " ".join(form.get("title", "").split())[:200]):
        with editing_record(served.folder) as record:
            record.title = title
    log_change(served.store, account.name, "", "Set up this account, with access to the server.")
    return _signed_in(account)
