"""Trying an assignment: the student's own pages, over a trial's release, for staff alone."""

import re
import secrets
import threading

from flask import Blueprint, abort, current_app, g
from werkzeug.wrappers import Response as AnyResponse

from grader.web.course.site import course
from grader.web.site import Site
from grader.web.staff import check_instructor, start_job
from grader.workflows.course.trials import STUDENT, Trial, load_trial, trial_folder

routes = Blueprint("trial", __name__)

PREFIX = "/instructor/trials/<trial_code>"
_KEPT_OPEN = 8
_OPENING = threading.Lock()


@routes.post("/try")
def start_trial() -> AnyResponse:
    if g.assignment not in course().folder.published():
        check_instructor()
    return start_job("trial", {"code": secrets.token_hex(8)})


def find_trial() -> None:
    """The request then goes on as that of the trial's one student."""
    folder = trial_folder(course().folder, g.trial_code)
    if not (re.fullmatch("[0-9a-f]{16}", g.trial_code) and folder.release.exists()):
        abort(404, "This trial is over. Start another from the assignment's pages.")
    opened: dict[str, tuple[Site, Trial]] = current_app.extensions.setdefault("trials", {})
    with _OPENING:
        if g.trial_code not in opened:
            trial = load_trial(folder) or abort(404)
            # Named, so that no setting of the server can put it in the class's database.
            opened[g.trial_code] = Site(folder, str(folder.database)), trial
        g.site, g.trial = opened[g.trial_code] = opened.pop(g.trial_code)
        for code in list(opened)[:-_KEPT_OPEN]:
            opened.pop(code)[0].close()
    g.student, g.assignment = STUDENT.id, g.trial.assignment
    g.prefix = f"/instructor/trials/{g.trial_code}"
