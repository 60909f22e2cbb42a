"""Who is signed in to a course. A session is signed, and travels in a cookie or in the path."""

import base64
import secrets
import time
from typing import Literal, TypeVar

import msgspec
from flask import request
from werkzeug.wrappers import Response

from grader.database.accounts import Account
from grader.web.access import INSTRUCTOR_HOURS, same_secret
from grader.web.course.site import course
from grader.web.guards import cookie_name, set_cookie
from grader.web.places import path_token

Kind = Literal["student", "staff"]
_Value = TypeVar("_Value")

LINK_SECONDS = 200 * 24 * 3600
"""A personal link signs a student in for a whole term."""
STAFF_SECONDS = INSTRUCTOR_HOURS * 3600


def sealed(purpose: str, value: object) -> str:
    """Text that is safe in an address. Anyone can read it, but only this course can make it."""
    content = base64.urlsafe_b64encode(msgspec.json.encode(value)).decode().rstrip("=")
    return f"{content}.{course().sign(purpose, content)}"


def unsealed(purpose: str, text: str, kind: type[_Value]) -> _Value | None:
    content, _, signature = text.partition(".")
    if not same_secret(signature, course().sign(purpose, content)):
        return None
    return msgspec.json.decode(base64.urlsafe_b64decode(f"{content}=="), type=kind)


class Session(msgspec.Struct, frozen=True, array_like=True):
    kind: Kind
    who: str
    """A student's id, or an account's username."""
    stamp: str
    """The generation of their link, or the account's stamp. A new one ends the session."""
    until: int
    id: str

    def token(self) -> str:
        return sealed("session", self)

    def form_token(self) -> str:
        return course().sign("form", self.id)

    def keep_in(self, response: Response, *, lasting: bool = False) -> None:
        """A `lasting` cookie survives closing the browser."""
        seconds = self.until - int(time.time()) if lasting else 0
        set_cookie(response, self.kind, self.token(), seconds)

    def end(self, response: Response) -> None:
        course().accounts.end_session(self.id, self.until)
        if not path_token():
            set_cookie(response, self.kind, None)


def student_session(student: str, seconds: int = LINK_SECONDS) -> Session:
    generation = course().store.change_counts(student).generation
    return _new("student", student, str(generation), seconds)


def staff_session(account: Account, seconds: int = STAFF_SECONDS) -> Session:
    return _new("staff", account.username, account.stamp, seconds)


def _new(kind: Kind, who: str, stamp: str, seconds: int) -> Session:
    return Session(kind, who, stamp, int(time.time()) + seconds, secrets.token_urlsafe(9))


def _offered(kind: Kind) -> Session | None:
    """A token in the path rules out the cookies, so that a framed page cannot act by those."""
    token = path_token() or request.cookies.get(cookie_name(kind), "")
    session = unsealed("session", token, Session)
    return session if session and session.kind == kind and session.until > time.time() else None


def signed_in_student() -> Session | None:
    session = _offered("student")
    if session is None or session.who in course().record.dropped:
        return None
    generation, has_ended = course().accounts.session_state(session.id, session.who)
    return session if session.stamp == str(generation) and not has_ended else None


def signed_in_staff() -> tuple[Session, Account] | None:
    session = _offered("staff")
    if session is None or course().accounts.session_state(session.id)[1]:
        return None
    account = course().accounts.find(session.who)
    return (session, account) if account and account.stamp == session.stamp else None
