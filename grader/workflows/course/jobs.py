"""Works through a course's queue. The server runs this module in a process of its own.

A job that was cut off is run again, so each kind must be safe to repeat.
"""

import logging
import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from grader.course.course_folder import CourseFolder, load_record
from grader.database.jobs import ASKING, DONE, FAILED, RUNNING, Jobs
from grader.errors import InputError
from grader.files import locked
from grader.workflows.course.backup_job import BACKUP, make_backup
from grader.workflows.course.enrolment import enrol_students
from grader.workflows.course.hand_in_jobs import HAND_INS, change_hand_ins
from grader.workflows.course.job_context import JobContext, Question
from grader.workflows.course.publishing import fresh_variant, publish_assignment
from grader.workflows.course.samples import DRAW, draw_samples, verify_problem
from grader.workflows.course.trials import make_trial
from grader.workflows.support.database_place import store_to_serve

KINDS: dict[str, Callable[[JobContext], Sequence[str]]] = {
    BACKUP: make_backup,
    HAND_INS: change_hand_ins,
    "enrol": enrol_students,
    "publish": publish_assignment,
    "fresh-variant": fresh_variant,
    "trial": make_trial,
    "verify": verify_problem,
    DRAW: draw_samples,
}
"""Each gives its notes for the staff."""


def run_jobs(course: CourseFolder, database: str | None, processes: int | None = 1) -> None:
    """Until none is left. One process at a time does so, among all copies of the server."""
    store = store_to_serve(course, load_record(course).id, database)
    with closing(store), locked(course.jobs_lock):
        queue = Jobs(store)
        while job := next(iter(queue.unfinished()), None):
            queue.update(job.number, state=RUNNING)
            state, notes = _outcome(JobContext(job, course, store, database, processes))
            queue.update(job.number, state=state, notes=notes, progress="")


def _outcome(context: JobContext) -> tuple[str, list[str]]:
    try:
        return DONE, list(KINDS[context.job.kind](context))
    except Question as question:
        arguments = {**context.job.arguments, "agreed": question.version}
        Jobs(context.store).update(context.job.number, arguments=arguments)
        return ASKING, question.account
    except (InputError, ChildProcessError) as error:
        return FAILED, [str(error)]
    except OSError as error:
        return FAILED, [f"{error.filename or 'A file'}: {error.strerror}."]
    except Exception:
        logging.getLogger("beamgrader").exception("Failed in job %s", context.job.number)
        return FAILED, ["Something went wrong on the server. Its log says more."]


if __name__ == "__main__":
    run_jobs(CourseFolder(Path(sys.argv[1])), None, None)
