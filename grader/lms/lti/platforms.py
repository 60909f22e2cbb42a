"""A registered LMS, which LTI calls a platform, and the addresses that belong to it."""

import hashlib
import re
from collections.abc import Iterable

import msgspec
from pylti1p3.registration import Registration

from grader.course.text import quoted
from grader.errors import InputError
from grader.lms.lti.tool_key import public_half

# Stricter than any parser, so that no two of them can see different hosts in one address.
_ADDRESS = re.compile(
    r"(https?)://([a-z0-9_.-]+|\[[0-9a-f:]+\])(?::(\d{1,5}))?(?:[/?#][!-~]*)?",
    re.ASCII | re.IGNORECASE,
)
_LOOPBACK = re.compile(r"http://(localhost|127(\.\d+){3}|\[::1\])(:\d+)?")
_USUAL_PORTS = {"http": 80, "https": 443}


class Platform(msgspec.Struct, frozen=True):
    issuer: str
    client_id: str
    deployments: tuple[str, ...]
    login_url: str
    token_url: str
    keys_url: str
    sites: tuple[str, ...] = ()
    """The origins of its services. Canvas's are neither its issuer nor its token address."""
    audience: str = ""
    """Of a request for a token, if that is not `token_url`."""
    author: str = ""

    @property
    def id(self) -> str:
        """All hosted Canvas sites have one issuer."""
        return short_id(self.issuer, self.client_id)

    @property
    def origins(self) -> frozenset[str]:
        """The only ones that the server calls."""
        return frozenset({*self.sites, origin_of(self.token_url), origin_of(self.keys_url)})

    @property
    def name(self) -> str:
        return self.sites[0] if self.sites else self.issuer

    def checked(self) -> "Platform":
        for label, text in (("issuer", self.issuer), ("client id", self.client_id)):
            if not text or not text.isprintable():
                raise InputError(f"the {label} is missing, or is not plain text.")
        safe_origins((self.login_url, self.token_url, self.keys_url, *self.sites))
        return self

    def registration(self, private_key: str = "") -> Registration:
        found = Registration().set_issuer(self.issuer).set_client_id(self.client_id)
        found.set_auth_token_url(self.token_url).set_auth_audience(self.audience)
        if private_key:
            found.set_tool_private_key(private_key).set_tool_public_key(public_half(private_key))
        return found


def short_id(*words: str) -> str:
    """Stands for a platform's own ids, which can be long and hold anything."""
    return hashlib.sha256("\0".join(words).encode(errors="replace")).hexdigest()[:24]


def origin_of(address: str) -> str:
    if not (found := _ADDRESS.fullmatch(address)):
        raise InputError(f"{quoted(address)} is not an address such as https://lms.example.edu.")
    scheme, host, port = found[1].lower(), found[2].lower(), found[3]
    is_usual = port is None or int(port) == _USUAL_PORTS[scheme]
    return f"{scheme}://{host}" if is_usual else f"{scheme}://{host}:{int(port)}"


def safe_origins(addresses: Iterable[str]) -> tuple[str, ...]:
    """Without HTTPS, anyone on the way could swap the LMS's keys and sign in as a teacher."""
    origins = tuple(dict.fromkeys(map(origin_of, addresses)))
    for origin in origins:
        if origin.startswith("http:") and not _LOOPBACK.fullmatch(origin):
            raise InputError(f"{origin} must use https, as it is not on this machine.")
    return origins
