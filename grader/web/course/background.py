"""What a course's server does between requests: it has jobs run, and keeps the marks up to date."""

import os
import subprocess
import sys

from grader.database.jobs import FAILED, RUNNING
from grader.web.course.site import CourseSite
from grader.web.course.totals import save_settled_totals
from grader.web.repeated_tasks import RepeatedTasks
from grader.workflows.support.database_place import DATABASE_VARIABLE

_CRASHED = "The process that did this stopped, perhaps for lack of memory. Try again."


class Background(RepeatedTasks):
    def __init__(self, course: CourseSite) -> None:
        super().__init__()
        self._course = course
        self.tasks = [
            (self.draw_statements, 60),
            (self.run_jobs, 0.5),
            (self.update_totals, 20),
        ]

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

    def draw_statements(self) -> None:
        for site in self._course.sites().values():
            site.draw_statements()

    def update_totals(self) -> None:
        for site in self._course.sites().values():
            save_settled_totals(site, site.current())
