"""The limits, headers and error pages that apply to every request."""

import base64
import hashlib
import logging
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NoReturn

from flask import Flask, Response, abort, current_app, g, redirect, request
from jinja2 import Environment
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response as AnyResponse

from grader.errors import InputError
from grader.publishing.pages import environment
from grader.web.access import same_secret
from grader.web.places import base, home, host, is_here, path_token, root, static
from grader.web.rate_limits import RequestCounts, counted_as
from grader.web.wording import for_the_page

MAX_REQUEST_BYTES = 64_000
MAX_UPLOAD_BYTES = 10_000_000
MAX_HAND_IN_BYTES = 1_000_000_000
PER_MINUTE = {
    "student": 600,
    "practice": 30,
    "stranger": 300,
    "password": 30,
    "account": 10,
    "username": 100,
    "health": 120,
}
"""For each student. Only requests that prove no identity are counted by address."""

_LOG = logging.getLogger("beamgrader")
_NO_FRAMES = "; frame-ancestors 'none'"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'{styles}; font-src 'self' data:; "
    "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'" + _NO_FRAMES
)
_STYLE_SHEET = re.compile(r"(?s)<style>(.*?)</style>")
_SIZE = re.compile(r' style="((?:[a-z-]+: [\d.]+(?:px|%)(?:; )?)+)">')
_HEADERS = {
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_EXPLANATIONS = {
    400: "This request could not be understood. Go back, reload the page and try again.",
    403: "Open your personal link to get here. If it no longer works, ask for a new one.",
    404: "There is no such page.",
    413: "That is far too long. Nothing was saved; go back and shorten it.",
    429: "That was too many requests. Wait a minute, then try again; nothing is lost.",
    500: "Something went wrong on the server. Go back, and check whether you have a receipt.",
    503: "The server cannot use its database, so nothing was saved. Go back and try again.",
}
_OUT_OF_DATE = (
    "Nothing was saved or submitted. This page is out of date or belongs to somebody else. "
    "Open your link again."
)
_PAGE_UNAVAILABLE = "The server cannot use its database. Work with a receipt is safe. Try again."


def is_within_limit(kind: str, who: str) -> bool:
    """Counts within the present minute, over all the processes of this copy of the server."""
    counts: RequestCounts = current_app.extensions["limiter"]
    name = f"{kind} {counted_as(who) if who == request.remote_addr else who}"
    return counts.add(int(time.time() // 60), name) <= PER_MINUTE[kind]


def limit(kind: str, who: str) -> None:
    if not is_within_limit(kind, who):
        abort(429)


def deny_access() -> NoReturn:
    limit("stranger", request.remote_addr or "")
    abort(403)


@contextmanager
def as_bad_request() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        abort(400, f"Not saved: {error.message} Go back to change it.")


def check_form(expected: str) -> None:
    """A request that changes anything must carry the token of the page that it came from."""
    if request.method == "POST" and not same_secret(request.form.get("csrf", ""), expected):
        abort(403, _OUT_OF_DATE)


def cookie_name(role: str) -> str:
    """Two releases or courses on one host must not share a cookie."""
    prefix = ("__Secure-" if base() else "__Host-") if current_app.config["HTTPS"] else ""
    return f"{prefix}{role}-{host().store.release}"


def set_cookie(response: AnyResponse, role: str, value: str | None, seconds: int = 0) -> None:
    """Without `seconds`, it lasts until the browser is closed."""
    response.set_cookie(
        cookie_name(role),
        value or "",
        max_age=(seconds or None) if value else 0,
        path=f"{base()}/",
        httponly=True,
        samesite="Strict" if role == "instructor" else "Lax",
        secure=current_app.config["HTTPS"],
    )


def see(address: str) -> AnyResponse:
    return redirect(address, 303)


@cache
def _templates() -> Environment:
    found = environment().overlay()
    found.globals = {**found.globals, "root": root, "home": home, "static": static}
    found.globals["is_here"] = is_here
    found.filters = {**found.filters, "for_the_page": for_the_page}
    return found


def compile_templates() -> None:
    """Ahead of the first requests, and once for all the processes that are forked afterwards."""
    for name in _templates().list_templates(filter_func=lambda name: name.endswith(".html.j2")):
        _templates().get_template(name)
    for name in ("problem.html.j2", "blocks.html.j2"):
        environment().get_template(name)


def page(template: str, status: int = 200, **context: Any) -> Response:
    common = {
        "title": g.get("site", host()).title,
        "course": current_app.extensions.get("course"),
        "staff": g.get("staff"),
        "csrf": g.get("csrf", ""),
        "is_in_frame": bool(path_token() and g.get("session")),
        "open_assignment": g.get("assignment", ""),
        "trial": g.get("trial"),
    }
    html = _templates().get_template(f"web/{template}.html.j2").render(common | context)
    return whole_page(html, status)


def whole_page(html: str, status: int = 200) -> Response:
    """Its own style sheets alone are allowed, by their hashes."""
    html = _without_style_attributes(html)
    head = html[: html.index("</head>")]
    digests = (hashlib.sha256(css.encode()).digest() for css in _STYLE_SHEET.findall(head))
    styles = "".join(f" 'sha256-{base64.b64encode(digest).decode()}'" for digest in digests)
    return Response(html, status, {"Content-Security-Policy": _POLICY.format(styles=styles)})


def let_forms_reach(origin: str, response: Response) -> Response:
    policy = response.headers["Content-Security-Policy"]
    response.headers["Content-Security-Policy"] = policy.replace(
        "form-action 'self'", f"form-action {origin}"
    )
    return response


def _without_style_attributes(html: str) -> str:
    """Figures carry their sizes in attributes, which a strict policy does not allow."""
    sizes: dict[str, int] = {}
    html = _SIZE.sub(lambda found: f' data-size="{sizes.setdefault(found[1], len(sizes))}">', html)
    rules = "".join(f'[data-size="{number}"]{{{size}}}' for size, number in sizes.items())
    return html.replace("</head>", f"<style>{rules}</style></head>", 1) if rules else html


def install(app: Flask) -> None:
    app.extensions["limiter"] = RequestCounts()
    app.config.update(MAX_CONTENT_LENGTH=MAX_REQUEST_BYTES, MAX_FORM_PARTS=200)
    app.after_request(_with_headers)
    app.register_error_handler(Exception, _error_page)


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Content-Security-Policy", _POLICY.format(styles=""))
    response.headers.setdefault("Cache-Control", "no-store")
    if path_token() or g.get("may_be_framed"):
        # Such a page does nothing on the strength of a cookie, so a frame cannot trick its user.
        policy = response.headers["Content-Security-Policy"]
        response.headers["Content-Security-Policy"] = policy.replace(_NO_FRAMES, "")
        del response.headers["Cross-Origin-Opener-Policy"]
    if current_app.config["HTTPS"]:
        response.headers["Strict-Transport-Security"] = "max-age=31536000"
    return response


def _error_page(error: Exception) -> Response:
    if isinstance(error, HTTPException):
        status = error.code or 500
        own = error.description if error.description != type(error).description else None
    else:
        status = 503 if isinstance(error, SQLAlchemyError) else 500
        # This can be the page that follows a submission which was saved.
        own = _PAGE_UNAVAILABLE if status == 503 and request.method == "GET" else None
        # By the route's name: the path may hold a personal link.
        _LOG.error("Failed in %s", request.endpoint, exc_info=error)
    message = for_the_page(own) if own else _EXPLANATIONS.get(status, _EXPLANATIONS[400])
    if not own and status in (403, 404) and request.method == "POST":
        message = f"Nothing was saved or submitted. {message} What you typed is one page back."
    response = page("message", status, message=message)
    if status in (429, 503):
        response.headers["Retry-After"] = "60"
    return response
