"""Counts requests within the present minute, and knows which client sent one."""

import hashlib
import mmap
import secrets
import threading
from collections.abc import Iterable
from functools import lru_cache
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import TYPE_CHECKING

from grader.errors import InputError

if TYPE_CHECKING:
    from _typeshed.wsgi import StartResponse, WSGIApplication, WSGIEnvironment

_ROWS, _ROWS_TRIED = 2**17, 32
_MINUTE, _NAME, _COUNT = _COLUMNS = range(3)


class RequestCounts:
    """A table of fixed size, in memory that forked processes share.

    They take no lock, which one might die holding, so of two requests at once one can be missed.
    """

    def __init__(self) -> None:
        self._cells = memoryview(mmap.mmap(-1, 8 * len(_COLUMNS) * _ROWS)).cast("Q")
        self._lock, self._key = threading.Lock(), secrets.token_bytes(16)

    def add(self, minute: int, name: str) -> int:
        """The count with this request. In a full table it is 1, so that nobody is shut out."""
        digest = hashlib.blake2b(name.encode(errors="replace"), digest_size=8, key=self._key)
        code, cells = int.from_bytes(digest.digest(), "big"), self._cells
        with self._lock:
            for row in range(code, code + _ROWS_TRIED):
                at = row % _ROWS * len(_COLUMNS)
                if cells[at + _MINUTE] != minute:
                    cells[at + _NAME], cells[at + _COUNT], cells[at + _MINUTE] = code, 0, minute
                if cells[at + _NAME] == code:
                    cells[at + _COUNT] += 1
                    return cells[at + _COUNT]
        return 1


class RealClients:
    """Gives a request from one of the proxies the address that the proxy had it from."""

    def __init__(self, app: "WSGIApplication", proxies: str | Iterable[str]) -> None:
        self._app, self._networks = app, []
        for text in [proxies] if isinstance(proxies, str) else proxies:
            try:
                self._networks.append(ip_network(_address(text) or text.strip()))
            except ValueError:
                raise InputError(
                    "give the proxy as an IP address or a network, such as 127.0.0.1 or "
                    f"10.0.0.0/24, not '{text}'."
                ) from None

    def __call__(
        self, environ: "WSGIEnvironment", start_response: "StartResponse"
    ) -> Iterable[bytes]:
        # Each proxy adds to the end of the list, so all before the last stranger could be made up.
        hops = environ.get("HTTP_X_FORWARDED_FOR", "").split(",")
        client = _address(environ.get("REMOTE_ADDR", ""))
        while hops and client and any(client in network for network in self._networks):
            if client := _address(hops.pop()):
                environ["REMOTE_ADDR"] = str(client)
        return self._app(environ, start_response)


@lru_cache(maxsize=256)
def _address(text: str) -> IPv4Address | IPv6Address | None:
    """Some proxies add the port."""
    text = text.strip()
    if text.startswith("["):
        text = text[1:].partition("]")[0]
    elif text.count(":") == 1:
        text = text.partition(":")[0]
    try:
        found = ip_address(text)
    except ValueError:
        return None
    return (found.ipv4_mapped or found) if isinstance(found, IPv6Address) else found


def counted_as(who: str) -> str:
    """One client has a whole IPv6 network to choose addresses from."""
    if ":" in who and isinstance(found := _address(who), IPv6Address):
        return f"{int(found) >> 64:x}::/64"
    return who
