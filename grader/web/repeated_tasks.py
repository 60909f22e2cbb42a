"""Work that a server repeats between requests."""

import logging
import threading
from collections.abc import Callable, Iterable

Task = tuple[Callable[[], object], float]
"""Each has a thread, and waits so many seconds between its runs."""

_LOG = logging.getLogger("beamgrader")


class RepeatedTasks:
    def __init__(self, tasks: Iterable[Task] = ()) -> None:
        self.tasks, self._lock, self._stopped = list(tasks), threading.Lock(), threading.Event()
        self.is_started = False
        """Set it beforehand to keep this process from doing the work."""

    def start(self) -> None:
        """A course calls it before each request, as a WSGI server may fork after making the app."""
        with self._lock:
            was_started, self.is_started = self.is_started, True
        if not was_started:
            self.start_threads()

    def start_threads(self) -> None:
        for task in self.tasks:
            threading.Thread(target=self._repeat, args=task, daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _repeat(self, task: Callable[[], object], seconds: float) -> None:
        pause = 0.0
        while not self._stopped.wait(pause):
            try:
                task()
                pause = seconds
            except Exception:
                _LOG.exception("Failed in the background, and will try again")
                pause = max(seconds, 15)
