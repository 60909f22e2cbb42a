"""Waitress in one process, under a loop that costs no more with many idle or waiting connections.

Waitress's own loop looks at every connection several times for each request, which with a class
connected takes longer than most requests do. It also drops the requests in flight when it stops.
"""

import logging
import selectors
import socket
import sys
import time
from collections.abc import Callable
from copy import copy
from functools import partial
from typing import Any, cast

from flask import Flask
from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server

from grader.errors import InputError
from grader.web.guards import MAX_HAND_IN_BYTES, MAX_UPLOAD_BYTES

THREADS = 4
SECONDS_TO_FINISH = 20
"""For the requests in flight, once the server is told to stop."""
_CONNECTIONS = 2000
_READ, _WRITE = selectors.EVENT_READ, selectors.EVENT_WRITE


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=_CONNECTIONS)
    except (OSError, OverflowError) as error:
        raise InputError(
            f"cannot listen on {host}, port {port}: {error}. Choose another --port."
        ) from None


class _Parser(HTTPRequestParser):
    """A body is stored before the application sees it, so a large one needs a signed ticket."""

    def __init__(self, adj: Any, is_ticket: Callable[[str], bool]) -> None:
        super().__init__(adj)
        self._is_ticket = is_ticket

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        name, _, ticket = vars(self)["query"].partition("=")
        if name == "ticket" and self._is_ticket(ticket):
            self.adj = copy(self.adj)
            self.adj.max_request_body_size = MAX_HAND_IN_BYTES + 100_000


class _Channel(HTTPChannel):
    is_answering = False

    def service(self) -> None:
        """In a thread. While the request waited for one, the loop had no need to look at it."""
        self.is_answering = True
        sockets, number = cast(Any, self)._map, cast(Any, self)._fileno
        if number is not None:
            sockets.unsettled.add(number)
        try:
            super().service()
        finally:
            self.is_answering = False

    def writable(self) -> bool:
        """Not while a thread is answering: the main loop would spin, and starve that thread."""
        is_backed_up = self.total_outbufs_len > self.adj.outbuf_high_watermark
        return (is_backed_up or not self.requests) and bool(super().writable())

    def close_if_idle(self) -> None:
        """A connection that is new has a moment for its request to arrive."""
        is_new = self.last_activity == self.creation_time > time.time() - 1
        if not (is_new or self.request or self.requests or self.total_outbufs_len):
            self.will_close = True


class _Sockets(dict[int, Any]):
    """Waitress's table of open sockets, which notes those that may wait for something new."""

    def __init__(self) -> None:
        self.unsettled: set[int] = set()
        self._selector = selectors.DefaultSelector()
        self._keys: dict[int, selectors.SelectorKey] = {}

    def __setitem__(self, number: int, handler: Any) -> None:
        super().__setitem__(number, handler)
        self.unsettled.add(number)

    def __delitem__(self, number: int) -> None:
        super().__delitem__(number)
        self.unsettled.add(number)

    def serve_events(self, seconds: float) -> None:
        for number in list(self.unsettled):
            self._watch(number)
        for key, events in self._selector.select(seconds):
            self.unsettled.add(key.fd)
            for event, handle in ((_READ, wasyncore.read), (_WRITE, wasyncore.write)):
                if events & event and self.get(key.fd) is key.data:
                    handle(self[key.fd])

    def _watch(self, number: int) -> None:
        # In this order, so that a thread that starts or ends meanwhile is not missed.
        self.unsettled.discard(number)
        handler, key = self.get(number), self._keys.get(number)
        if getattr(handler, "is_answering", False):
            self.unsettled.add(number)
        events = 0
        if handler is not None:
            events = _READ * bool(handler.readable()) | _WRITE * bool(handler.writable())
        if key and (key.data is not handler or key.events != events):
            self._selector.unregister(self._keys.pop(number).fd)
            key = None
        if events and not key:
            self._keys[number] = self._selector.register(number, events, handler)

    def close(self) -> None:
        wasyncore.close_all(self, ignore_all=True)
        self._selector.close()


class HttpServer:
    """`has_more` is told its number of connections, and says whether others have fewer."""

    def __init__(
        self, app: Flask, listener: socket.socket, has_more: Callable[[int], bool] = lambda _: False
    ) -> None:
        # A queue is normal in a rush, and these messages would quote paths, which may hold a link.
        logging.getLogger("waitress").setLevel(logging.CRITICAL)
        self._sockets, self._has_more = _Sockets(), has_more
        server = create_server(
            app,
            map=self._sockets,
            sockets=[listener],
            threads=THREADS,
            connection_limit=_connection_limit(),
            backlog=_CONNECTIONS,
            channel_timeout=30,
            max_request_body_size=MAX_UPLOAD_BYTES + 100_000,
            max_request_header_size=16_384,
            clear_untrusted_proxy_headers=False,  # The application knows whose to believe.
            url_scheme="https" if app.config["HTTPS"] else "http",
            ident="beamgrader",
        )
        self._server = cast(Any, server)
        self._accept = self._server.handle_accept
        parser = partial(_Parser, is_ticket=app.extensions.get("is_ticket", lambda _: False))
        self._server.channel_class = type(
            "Channel", (_Channel,), {"parser_class": staticmethod(parser)}
        )
        self._server.handle_accept = self._accept_in_turn

    def _accept_in_turn(self) -> None:
        """One with fewer connections gets a head start. If it is busy, this one still accepts."""
        if self._has_more(len(self._server.active_channels)):
            time.sleep(0.001)
        self._accept()

    def run(self, is_stopped: Callable[[], bool]) -> None:
        try:
            while not is_stopped():
                # Time-outs and the limit of connections change a socket without an event.
                self._sockets.unsettled.update(self._sockets)
                self._has_more(len(self._server.active_channels))
                until = time.monotonic() + 0.25
                while (left := until - time.monotonic()) > 0:
                    self._sockets.serve_events(left)
        except (SystemExit, KeyboardInterrupt):
            pass  # From the caller's own handler of a signal.
        try:
            self._finish()
        finally:
            self._server.task_dispatcher.shutdown(timeout=1)
            self._sockets.close()

    def _finish(self) -> None:
        # Other processes have the listener too, so closing it here does not end its events.
        self._server.del_channel()
        self._sockets.serve_events(0)
        self._server.socket.close()
        channels, give_up = self._server.active_channels, time.monotonic() + SECONDS_TO_FINISH
        while channels and time.monotonic() < give_up:
            for channel in list(channels.values()):
                channel.close_if_idle()
            self._sockets.unsettled.update(channels)
            self._sockets.serve_events(0.05)


def _connection_limit() -> int:
    """As many as the system allows, with files to spare for each assignment's database."""
    if sys.platform == "win32":
        return 480
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 2 * _CONNECTIONS
    if 0 <= soft < wanted:
        soft = wanted if hard < 0 else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
    return _CONNECTIONS if soft < 0 else min(_CONNECTIONS, soft * 3 // 4)
