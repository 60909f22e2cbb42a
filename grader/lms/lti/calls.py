"""Every call to an LMS: to its own addresses alone, with limits on time and size."""

import time
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from typing import Any

import requests
from pylti1p3.exception import LtiException, LtiServiceException

from grader.course.text import one_line
from grader.errors import InputError
from grader.lms.lti.platforms import origin_of

SECONDS_TO_WAIT = 15.0
"""For a connection, and for each piece of the reply. The whole may take twice as long."""
_MOST_BYTES = 20_000_000
_OUTAGES = (408, 429, 502, 503, 504)


class CallError(Exception):
    """A call that failed. After an outage, other calls to that LMS would fail too."""

    def __init__(self, message: str, status: int = 0, *, is_outage: bool = False) -> None:
        super().__init__(message)
        self.status, self.is_outage = status, is_outage


class Caller(requests.Session):
    def __init__(self, origins: Collection[str], seconds: float | None = None) -> None:
        super().__init__()
        self._origins, self._seconds = origins, seconds or SECONDS_TO_WAIT
        self.headers["User-Agent"] = "beamgrader"
        self.auth = lambda request: request  # Or else a .netrc file would replace the token.

    def request(self, method: Any, url: Any, *args: Any, **options: Any) -> requests.Response:
        self.check(url)
        options |= {"timeout": self._seconds, "allow_redirects": False, "stream": True}
        give_up, content = time.monotonic() + 2 * self._seconds, bytearray()
        try:
            with closing(super().request(method, url, *args, **options)) as reply:
                for piece in reply.iter_content(16_384):
                    content += piece
                    if time.monotonic() > give_up:
                        raise requests.Timeout
                    if len(content) > _MOST_BYTES:
                        raise CallError("The LMS's reply is far too long.")
        except requests.RequestException as error:
            raise CallError(f"{origin_of(url)} {_cause(error)}.", is_outage=True) from None
        reply._content = bytes(content)
        if 300 <= reply.status_code < 400:  # The library would take this for success.
            message = f"{origin_of(url)} answered with a redirect, and none is followed."
            raise CallError(message, reply.status_code)
        return reply

    def get_redirect_target(self, resp: requests.Response) -> None:
        """Otherwise the body of a redirect is read, without a limit."""

    def check(self, url: str) -> None:
        try:
            origin = origin_of(url)
        except InputError as error:
            raise CallError(f"The LMS gave a bad address: {error}") from None
        if origin not in self._origins:
            raise CallError(
                f"{origin} is not among this LMS's registered addresses, so it was not called. "
                "If it belongs to the LMS, an instructor can add it."
            )


def _cause(error: requests.RequestException) -> str:
    if isinstance(error, requests.exceptions.SSLError):
        return "has no certificate that this server trusts"
    return "did not answer in time" if isinstance(error, requests.Timeout) else "cannot be reached"


@contextmanager
def as_call_errors() -> Iterator[None]:
    """The library trusts a reply's shape, and so raises nearly anything for a strange one."""
    try:
        yield
    except LtiServiceException as error:
        raise refusal(error.response) from None
    except (LtiException, ValueError, LookupError, TypeError, AttributeError, AssertionError):
        raise CallError("The LMS's reply could not be understood.") from None


def refusal(reply: requests.Response) -> CallError:
    """Moodle gives the cause in the status line, followed by the request. Canvas uses the body."""
    status, said = reply.status_code, (reply.reason or "").partition("{")[0]
    if reply.ok:
        return CallError("The LMS's reply could not be understood.")
    try:
        body = reply.json()
        found = body.get("errors") or body.get("error_description") or body["error"]
        found = found[0] if isinstance(found, list) else found
        said = str(found["message"] if isinstance(found, dict) else found)
    except (ValueError, LookupError, TypeError, AttributeError):
        pass
    message = f"The LMS answered {status} {one_line(said)[:200]}".rstrip(". ")
    is_throttled = status == 403 and "Rate Limit Exceeded" in reply.text  # As Canvas says it.
    return CallError(f"{message}.", status, is_outage=status in _OUTAGES or is_throttled)
