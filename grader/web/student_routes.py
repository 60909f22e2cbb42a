"""A student's own page: their problems, previews, drafts and submissions."""

import secrets
from collections.abc import Mapping, Sequence
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, request
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.wrappers import Response as AnyResponse

from grader.course.submissions import Submission
from grader.marking.attempts import AcceptedAnswers, accept_answers
from grader.publishing.pages import reference_page, solutions_page
from grader.web.drafts import edited, update_draft, without_stale
from grader.web.guards import see, whole_page
from grader.web.locks import MARKING, SOLVING
from grader.web.places import root, site
from grader.web.previews import preview_response
from grader.web.visits import Visit, typed_answers, visit_of
from grader.web.work_page import feedback_on, work_page

routes = Blueprint("student", __name__)

MAX_SUBMISSIONS = 2000
_RECEIPT_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"


@routes.get("/")
def work() -> Response:
    return work_page(visit_of())


@routes.post("/preview")
def show_preview() -> Response:
    visit, name = visit_of(), request.form.get("problem", "")
    return preview_response(visit, name, visit.variant(name))


@routes.post("/draft/<name>")
def save_draft(name: str) -> AnyResponse:
    visit = visit_of()
    update_draft(visit, name, edited(typed_answers(visit.variant(name))), {})
    return Response(status=204) if "quietly" in request.args else back_to(name, "saved")


@routes.post("/submit/<name>")
def submit(name: str) -> AnyResponse:
    visit, store = visit_of(), site().store
    student, typed = visit.student.id, typed_answers(visit.variant(name))
    if site().is_replaced:
        abort(503, "Not submitted: this assignment has been replaced. Ask your instructor.")
    if not visit.is_open or visit.is_behind(name):
        update_draft(visit, name, edited(typed), {})
        return back_to(name, "corrected" if visit.is_open else "closed")
    only = request.form.get("only", "")
    offered = {part: text for part, text in typed.items() if only in ("", part)}
    while True:
        history = visit.work(stored := visit.stored()).history
        found = _accept(visit, name, history, without_stale(offered, name, stored))
        if not found.answers:
            outcome = "nothing"
            break
        if len(stored) >= MAX_SUBMISSIONS:
            abort(429, f"You have reached the limit of {MAX_SUBMISSIONS:,} submissions.")
        outcome = "".join(secrets.choice(_RECEIPT_LETTERS) for _ in range(10))
        counted, revision = tuple(found.counted), visit.revisions.latest
        made = Submission(student, name, found.answers, counted, visit.time, outcome, revision)
        # If another submission got in first, the attempts are counted again.
        if store.submit(made, after=len(stored)):
            break
    before = {p: text for s in history if s.problem == name for p, text in s.answers.items()}
    try:
        update_draft(visit, name, edited(typed), before | found.answers)
    except SQLAlchemyError:
        if not found.answers:
            raise
        abort(503, f"Submitted. Your receipt is {outcome}. But the server cannot save drafts now.")
    return back_to(name, outcome, only)


@routes.get("/solution/<name>")
def solution(name: str) -> Response:
    visit = visit_of()
    visit.variant(name)
    history = visit.work(visit.stored()).history
    if not visit.disclosures(visit.marks(history), history)[name].shows_solution:
        abort(403, "The worked solution is not available yet.")
    variant = visit.served.release.variants[visit.student.id][name]
    if "own" in request.args:
        variant = feedback_on(visit, history)[1].problems[name].own_variant or variant
    site().store.record_keys_seen(visit.student.id, visit.revisions.latest, [name], visit.time)
    with SOLVING:
        title, recall = visit.served.release.title, visit.served.statements.recall
        return whole_page(solutions_page(title, visit.student, {name: variant}, recall))


def back_to(name: str, outcome: str, part: str = "") -> AnyResponse:
    """The outcome is shown at the part, if one is named."""
    query = {"problem": name, "outcome": outcome} | ({"part": part} if part else {})
    return see(f"{root()}/?{urlencode(query)}#outcome")


def _accept(
    visit: Visit, name: str, history: Sequence[Submission], typed: Mapping[str, str]
) -> AcceptedAnswers:
    before, variant = visit.statuses(name, history), visit.variant(name)
    with MARKING:
        return accept_answers(
            visit.scorer, name, variant, before, typed, shows_verdicts=visit.shows_verdicts
        )


@routes.get("/reference")
def reference() -> Response:
    visit = visit_of()
    if not visit.served.release.reference_sheet:
        abort(404)
    with SOLVING:
        return whole_page(reference_page(visit.served.release))
