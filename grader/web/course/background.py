"""What a course's server does between requests: it has jobs run, and keeps the marks up to date."""

import logging
import os
import subprocess
import sys
import threading
from collections.abc import Callable

from grader.database.jobs import FAILED, RUNNING
from grader.web.course.site import CourseSite
from grader.web.course.totals import totals
from grader.workflows.support.database_place import DATABASE_VARIABLE

_LOG = logging.getLogger("beamgrader")
_CRASHED = "The process that did this stopped, perhaps for lack of memory. Try again."


class Background:
    def __init__(self, course: CourseSite) -> None:
        self._course, self._lock, self._stopped = course, threading.Lock(), threading.Event()
        self.is_started = False
        """Set it beforehand to keep this process from doing the work."""
        self.tasks: list[tuple[Callable[[], object], float]] = [
            (self.run_jobs, 0.5),
            (self.update_totals, 10),
        ]
        """Each has a thread, and waits so many seconds between its runs."""

    def start(self) -> None:
        """Also called before each request, as a WSGI server may fork after making the app."""
        with self._lock:
            was_started, self.is_started = self.is_started, True
        for task in () if was_started else self.tasks:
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

    def run_jobs(self) -> None:
        """In a process of their own, so that the solver takes no time from the pages."""
        course = self._course
        if not course.jobs.unfinished():
            return
        named = {DATABASE_VARIABLE: course.database} if course.database else {}
        module, folder = "grader.workflows.course.jobs", str(course.folder.root.resolve())
        done = subprocess.run([sys.executable, "-m", module, folder], env=os.environ | named)
        if done.returncode and not self._stopped.wait(1):
            # It would otherwise be tried for ever, and keep the others waiting.
            for job in course.jobs.unfinished()[:1]:
                if job.state == RUNNING:
                    course.jobs.update(job.number, state=FAILED, notes=[_CRASHED], progress="")
            done.check_returncode()

    def update_totals(self) -> None:
        for site in self._course.sites().values():
            totals(site, site.current())
