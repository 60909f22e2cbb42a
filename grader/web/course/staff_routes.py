"""The staff's accounts."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from flask import Blueprint, Response, abort, g, request
from werkzeug.wrappers import Response as AnyResponse

from grader.database.accounts import ROLES, Account
from grader.database.changes import changes
from grader.errors import InputError
from grader.files import locked
from grader.web.course.passwords import SHORTEST, is_password_of, new_account, with_password
from grader.web.course.sessions import staff_session
from grader.web.course.site import course
from grader.web.guards import limit, page, see
from grader.web.places import home, path_token
from grader.web.staff import check_instructor, record_change, staff

routes = Blueprint("accounts", __name__, url_prefix="/instructor/staff")


@routes.get("")
def show(status: int = 200, error: str = "") -> Response:
    accounts = course().accounts.all() if staff().is_instructor else []
    return page(
        "course/staff",
        status,
        accounts=[(account, _version(account)) for account in accounts],
        roles=ROLES,
        shortest=SHORTEST,
        typed=request.form if request.path.endswith("/add") else {},
        error=error,
        saved="saved" in request.args,
    )


@routes.errorhandler(InputError)
def refused(error: InputError) -> Response:
    return show(400, f"Not saved: {error.message}")


def _version(account: Account) -> str:
    return course().sign("account", account.username, account.role, account.stamp)


def _saved(summary: str) -> AnyResponse:
    record_change(summary)
    return see(f"{home()}/instructor/staff?saved")


@routes.post("/add")
def add() -> AnyResponse:
    check_instructor()
    fields = ("username", "name", "role", "password")
    account = new_account(*(request.form.get(name, "") for name in fields))
    if not course().accounts.add(account):
        raise InputError(f"the username '{account.username}' is taken.")
    return _saved(f"Added {account.name} as {account.role}.")


@contextmanager
def _named_account() -> Iterator[Account]:
    """One change at a time, or two instructors could remove each other."""
    check_instructor()
    with locked(course().folder.lock):
        username = request.form.get("username", "")
        account = next((a for a in course().accounts.all() if a.username == username), None)
        if account is None or request.form.get("version") != _version(account):
            about = (c for c in changes(course().store, "") if username and username in c.summary)
            last = next((f" {change.author}: {change.summary}" for change in about), "")
            abort(show(409, f"Not saved: that account has changed since your page loaded.{last}"))
        yield account


def _check_another_instructor(account: Account) -> None:
    others = (other for other in course().accounts.all() if other.username != account.username)
    if not any(other.is_instructor for other in others):
        raise InputError(f"{account.name} is the only instructor. Add another first.")


@routes.post("/role")
def change_role() -> AnyResponse:
    with _named_account() as account:
        changed = replace(account, role=request.form.get("role", ""))
        if changed.role not in ROLES:
            raise InputError("choose a role.")
        if not changed.is_instructor:
            _check_another_instructor(account)
        course().accounts.save(changed)
    return _saved(f"Made {account.name} an {changed.role}.")


@routes.post("/remove")
def remove() -> AnyResponse:
    with _named_account() as account:
        _check_another_instructor(account)
        course().accounts.remove(account.username)
    return _saved(f"Removed {account.name}.")


@routes.post("/password")
def set_password() -> AnyResponse:
    with _named_account() as account:
        if account.username == staff().username:
            raise InputError("change your own password with your present one.")
        course().accounts.save(with_password(account, request.form.get("password", "")))
    return _saved(f"Set a new password for {account.name}.")


@routes.post("/own-password")
def change_own_password() -> AnyResponse:
    """It ends their other sessions."""
    limit("account", f"session {g.session.id}")
    changed = with_password(staff(), request.form.get("password", ""))
    if not is_password_of(staff(), request.form.get("present", "")):
        raise InputError("that is not your present password.")
    with locked(course().folder.lock):
        if course().accounts.find(changed.username) != staff():
            abort(409, "Not saved: your account has just been changed. Reload the page.")
        course().accounts.save(changed)
    response = _saved(f"Changed the password of {changed.name}.")
    if not path_token():
        staff_session(changed).keep_in(response)
    return response
