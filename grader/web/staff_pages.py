"""What the staff's pages about one release share: the release as it stands, and its marks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from flask import Blueprint, Response, abort, g, request

from grader.course.student import Notice
from grader.course.submissions import SeenKeys, Submission
from grader.errors import InputError
from grader.marking.totals import Scorer, StudentMarks
from grader.web.guards import page
from grader.web.places import site
from grader.web.site import ServedRelease
from grader.web.staff import check_staff
from grader.web.wording import for_the_page
from grader.workflows.grade.notices import web_and_file_notices
from grader.workflows.support.seen_keys import after_key_notices, seen_keys
from grader.workflows.support.web_records import WebRecords


def staff_blueprint(name: str) -> Blueprint:
    routes = Blueprint(name, __name__, url_prefix="/instructor")
    routes.before_request(_require_staff)
    return routes


def _require_staff() -> None:
    # Read first, so that a page never claims to know of a decision that it does not show.
    g.decided = site().store.change_counts().decisions
    g.served = site().refresh(g.decided)
    check_staff()


def served_release() -> ServedRelease:
    found: ServedRelease = g.served
    return found


def staff_page(template: str, status: int = 200, **context: Any) -> Response:
    common = {"served": served_release(), "decided_count": g.decided, "fault": site().fault}
    return page(template, status, **common, **context)


def class_scorer() -> Scorer:
    if "scorer" not in g:
        g.scorer = served_release().scorer_with(site().store.all_help())
    found: Scorer = g.scorer
    return found


def class_histories() -> Mapping[str, Sequence[Submission]]:
    if "histories" not in g:
        served, stored = served_release(), site().store.histories()
        g.histories = {s: served.work(s, stored.get(s, ())).history for s in served.students}
    found: Mapping[str, Sequence[Submission]] = g.histories
    return found


def class_marks() -> list[StudentMarks]:
    served, histories, scorer = served_release(), class_histories(), class_scorer()
    return [served.marks(scorer, student, history) for student, history in histories.items()]


def keys_seen() -> SeenKeys:
    try:
        return seen_keys(site().folder, served_release().scorer, site().store.keys_seen())
    except InputError as error:
        abort(409, str(error))


def hand_in_notices() -> list[Notice]:
    """Those that `grade` gives about the kept files, and about work that came after its key."""
    served, seen = served_release(), keys_seen()
    files = [file for own in served.files.hand_ins.values() for file in own]
    histories = {student: own for student, own in class_histories().items() if own}
    shown = site().store.keys_seen()
    notices = (
        *after_key_notices(served.scorer, seen, files, WebRecords(histories, keys_seen=shown)),
        *served.files.notices,
        *served.extended[1],
        *web_and_file_notices(histories, files),
    )
    return [replace(notice, message=for_the_page(notice.message)) for notice in notices]


def named_student() -> str:
    student = request.values.get("student", "")
    return student if student in served_release().students else abort(404)


def filled_fields(*names: str) -> dict[str, str]:
    return {name: text for name in names if (text := request.form.get(name, "").strip())}
