"""What a request is for, and the addresses that its pages link to.

An address is made of: the server's sub-path; a session's token, in a frame that has no cookies;
the assignment, in a course; and the page.
"""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Protocol
from urllib.parse import SplitResult, quote, urlsplit

from flask import current_app, g, request

from grader.database.store import Store
from grader.errors import InputError
from grader.web.access import Signer
from grader.web.site import ServedRelease, Site

if TYPE_CHECKING:
    from _typeshed.wsgi import StartResponse, WSGIApplication, WSGIEnvironment

_TOKEN = "beamgrader.token"
_WITH_TOKEN = re.compile(r"/t/([\w.-]+)(/.*)", re.ASCII | re.DOTALL)
_PLAIN_PATH = re.compile(r"(/[\w~-][\w.~-]*)*", re.ASCII)


class Host(Protocol):
    """All that a server has: a course, or a release alone."""

    store: Store

    @property
    def title(self) -> str: ...

    @property
    def signer(self) -> Signer: ...

    @property
    def dropped(self) -> frozenset[str]: ...

    def served_releases(self) -> list[ServedRelease]: ...

    def replace_link(self, student: str) -> None: ...


def host() -> Host:
    found: Host = current_app.extensions["host"]
    return found


def site() -> Site:
    """The release that this request is about."""
    found: Site = g.site
    return found


def base() -> str:
    """The server's sub-path."""
    return request.script_root


def path_token() -> str:
    return str(request.environ.get(_TOKEN, ""))


def home() -> str:
    """Begins the path of a course's own pages."""
    return f"{base()}/t/{path_token()}" if path_token() else base()


def root() -> str:
    """Begins the path of the pages of this request's release."""
    return f"{home()}{g.get('prefix', '')}"


def in_address(name: str) -> str:
    """As one piece of an address."""
    return quote(name, safe="")


def is_here(address: str) -> bool:
    return address == f"{home()}{quote(request.path)}"


def static(name: str) -> str:
    return f"{base()}/static/{name}"


def public(path: str) -> str:
    """A whole address, for use outside this session."""
    return f"{current_app.config['ORIGIN'] or request.host_url.rstrip('/')}{base()}{path}"


def public_address(base_url: str) -> SplitResult:
    try:
        address = urlsplit(base_url.rstrip("/"))
    except ValueError:
        address = urlsplit("")
    is_plain = _PLAIN_PATH.fullmatch(address.path) and not (address.query or address.fragment)
    if address.scheme not in ("http", "https") or not (address.netloc and is_plain):
        raise InputError(
            "write the base URL as in https://beams.example.edu or https://example.edu/beams, "
            f"not '{base_url}'."
        )
    return address


class Prefixes:
    """Takes the sub-path and any token off a request's path. A proxy may have cut the first."""

    def __init__(self, app: "WSGIApplication", sub_path: str) -> None:
        self._app, self._sub_path = app, sub_path

    def __call__(
        self, environ: "WSGIEnvironment", start_response: "StartResponse"
    ) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if self._sub_path and environ.get("SCRIPT_NAME") != self._sub_path:
            environ["SCRIPT_NAME"] = self._sub_path
            if f"{path}/".startswith(f"{self._sub_path}/"):
                path = path.removeprefix(self._sub_path) or "/"
        if found := _WITH_TOKEN.fullmatch(path):
            environ[_TOKEN], path = found.groups()
        environ["PATH_INFO"] = path
        return self._app(environ, start_response)
