"""A server's processes: workers that share the listener, and one for the background.

Their parent only watches them. It keeps no threads and no connections, so it can always fork again.
"""

import logging
import mmap
import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing import get_context, parent_process
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from flask import Flask

from grader.web.http_server import SECONDS_TO_FINISH, HttpServer
from grader.web.repeated_tasks import RepeatedTasks
from grader.workflows.support.parallel import collect_seldom

_LOG = logging.getLogger("beamgrader")
_NICENESS = 5
"""Of the background: a third of a worker's share. With much less, a rush would stop the jobs."""
_SECONDS_BETWEEN_FORKS = 1
_SECONDS_BETWEEN_LOOKS = 1
"""At the files. Every request looks too, but then seldom has to wait for them to be read."""


class Stop:
    """Notes Ctrl+C or SIGTERM, so that the server can stop in good order."""

    def __init__(self) -> None:
        self.signal = 0

    def note(self, number: int, _: object) -> None:
        if self.signal == number == signal.SIGINT:
            raise KeyboardInterrupt
        self.signal = number

    def is_asked(self) -> bool:
        return bool(self.signal)


@contextmanager
def stopping() -> Iterator[Stop]:
    """A caller's own handlers stay, and SIGTERM still ends the program afterwards."""
    stop = Stop()
    usual = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: signal.SIG_DFL}
    is_main = threading.current_thread() is threading.main_thread()
    taken = [number for number in usual if is_main and signal.getsignal(number) is usual[number]]
    for number in taken:
        signal.signal(number, stop.note)
    try:
        yield stop
    finally:
        for number in taken:
            signal.signal(number, usual[number])  # type: ignore[arg-type]
    if stop.signal == signal.SIGTERM:
        signal.raise_signal(signal.SIGTERM)


class Processes:
    """Use it in a `with` statement. `background` starts threads, and returns."""

    def __init__(
        self,
        app: Flask,
        listener: socket.socket,
        count: int,
        background: Callable[[], object],
        stop: Stop,
    ) -> None:
        self._app, self._listener, self._stop = app, listener, stop
        self._served = app.extensions["host"]
        self._connections = memoryview(mmap.mmap(-1, 4 * count)).cast("I")
        """Each worker's number of them, in memory that all share."""
        self._tasks = [partial(self._answer, number) for number in range(count)]
        self._tasks.append(partial(self._work_in_background, background))
        self._children: list[BaseProcess] = []

    def __enter__(self) -> "Processes":
        self._served.close()  # A connection must not be carried across a fork.
        try:
            for task in self._tasks:
                self._children.append(self._forked(task))
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *error: object) -> None:
        self._listener.close()
        try:
            for child in self._children:
                child.terminate()
            give_up = time.monotonic() + SECONDS_TO_FINISH + 2
            for child in self._children:
                child.join(max(give_up - time.monotonic(), 0))
        finally:
            for child in self._children:
                child.kill()
                child.join()

    def watch(self) -> None:
        """Replaces any that ends, until the server is told to stop."""
        due = 0.0
        with suppress(SystemExit, KeyboardInterrupt):
            while not self._stop.is_asked():
                has_ended = wait([child.sentinel for child in self._children], 0.25)
                if has_ended or time.monotonic() > due:
                    self._follow_files()
                    due = time.monotonic() + _SECONDS_BETWEEN_LOOKS
                if has_ended:
                    self._replace_ended()
                    time.sleep(_SECONDS_BETWEEN_FORKS)

    def _follow_files(self) -> None:
        """After a faulty edit the last good one holds, so a new worker must have seen that."""
        try:
            self._served.follow_files()
        except Exception:
            _LOG.debug("The files were not read", exc_info=True)  # The workers say why.
        finally:
            self._served.close()

    def _replace_ended(self) -> None:
        for number, child in enumerate(self._children):
            if not wait([child.sentinel], 0) or self._stop.is_asked():
                continue
            if child.pid and child is self._children[-1]:
                _end_group(child.pid)
            child.join()
            _LOG.warning("A process ended with status %s, and is replaced.", child.exitcode)
            try:
                self._children[number] = self._forked(self._tasks[number])
            except OSError as error:
                _LOG.warning("No process could be started: %s", error.strerror)

    def _forked(self, task: Callable[[], None]) -> BaseProcess:
        def run() -> None:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl+C.
            signal.signal(signal.SIGTERM, self._stop.note)
            task()

        child = get_context("fork").Process(target=run)
        child.start()
        return child

    def _answer(self, number: int) -> None:
        def has_more(connections: int) -> bool:
            self._connections[number] = connections
            return connections > min(self._connections) + 1

        _after_parent(lambda: os._exit(1))
        # A thread that has just left the database would wait 5 ms for each turn, holding its lock.
        sys.setswitchinterval(0.001)
        collect_seldom()
        RepeatedTasks([(self._served.follow_files, _SECONDS_BETWEEN_LOOKS)]).start()
        HttpServer(self._app, self._listener, has_more).run(self._stop.is_asked)

    def _work_in_background(self, start: Callable[[], object]) -> None:
        """In a group with the processes of its jobs. A job that is cut off is run again later."""
        self._listener.close()
        os.setpgid(0, 0)
        os.nice(_NICENESS)
        end = partial(_end_group, os.getpid())
        _after_parent(end)
        start()
        while not self._stop.is_asked():
            time.sleep(0.25)
        end()


def _end_group(leader: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)


def _after_parent(end: Callable[[], object]) -> None:
    def watch() -> None:
        if parent := parent_process():
            parent.join()
            end()

    threading.Thread(target=watch, daemon=True).start()
