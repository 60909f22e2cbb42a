"""A student's own page: their problems, previews, drafts and submissions."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, redirect, request
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.wrappers import Response as AnyResponse

from grader.course.submissions import Submission, as_attempts
from grader.marking.attempts import AcceptedAnswers, PartStatus, accept_answers, part_statuses
from grader.marking.feedback import Feedback, feedback_of
from grader.publishing.pages import reference_page, solutions_page
from grader.web.drafts import edited, stamp, update_draft, without_stale
from grader.web.guards import page, set_cookie, site, whole_page
from grader.web.locks import MARKING, SOLVING
from grader.web.previews import AnswerPreview, preview, preview_response
from grader.web.visits import Visit, typed_answers, visit_of

routes = Blueprint("student", __name__)

MAX_SUBMISSIONS = 2000
_RECEIPT_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"


@dataclass(frozen=True)
class AnswerBox:
    """One part's answer box."""

    text: str
    status: PartStatus
    preview: AnswerPreview
    is_draft: bool
    missed: str
    """A draft that the closing has overtaken."""
    before_closing: str
    """The last answer to be marked. A closing that was moved may have shut out later ones."""

    @property
    def stamp(self) -> str:
        return stamp(self.text)


@routes.get("/s/<link>")
def enter(link: str) -> Response:
    visit = visit_of(link)
    response = _work_page(visit)
    set_cookie(response, "student", visit.token("session"))
    return response


@routes.get("/")
def work() -> Response:
    return _work_page(visit_of())


@routes.post("/preview")
def show_preview() -> Response:
    visit, name = visit_of(), request.form.get("problem", "")
    return preview_response(visit, name, visit.variant(name))


@routes.post("/draft/<name>")
def save_draft(name: str) -> AnyResponse:
    visit = visit_of()
    update_draft(visit, name, edited(typed_answers(visit.variant(name))), {})
    return Response(status=204) if "quietly" in request.args else _back_to(name, "saved")


@routes.post("/submit/<name>")
def submit(name: str) -> AnyResponse:
    visit, store = visit_of(), site().store
    student, typed = visit.student.id, typed_answers(visit.variant(name))
    if site().is_replaced:
        abort(503, "Not submitted: this assignment has been replaced. Ask your instructor.")
    if not visit.is_open or visit.is_behind(name):
        update_draft(visit, name, edited(typed), {})
        return _back_to(name, "corrected" if visit.is_open else "closed")
    while True:
        history = visit.work(stored := visit.stored()).history
        found = _accept(visit, name, history, without_stale(typed, name, stored))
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
    return _back_to(name, outcome)


@routes.get("/solution/<name>")
def solution(name: str) -> Response:
    visit = visit_of()
    variant, history = visit.variant(name), visit.work(visit.stored()).history
    marks = visit.course.marks(visit.student.id, history)
    if not visit.course.disclosures(marks, history, visit.time)[name].shows_solution:
        abort(403, "The worked solution is not available yet.")
    site().store.record_keys_seen(visit.student.id, visit.revisions.latest, [name], visit.time)
    with SOLVING:
        title = visit.course.release.title
        return whole_page(solutions_page(title, visit.student, {name: variant}))


def _back_to(name: str, outcome: str) -> AnyResponse:
    return redirect(f"/?{urlencode({'problem': name, 'outcome': outcome})}#outcome", 303)


def _statuses(visit: Visit, name: str, history: Sequence[Submission]) -> dict[str, PartStatus]:
    own = [submission for submission in history if submission.problem == name]
    with MARKING:
        return part_statuses(
            visit.course.scorer, name, visit.variant(name), own, shows_verdicts=visit.shows_verdicts
        )


def _accept(
    visit: Visit, name: str, history: Sequence[Submission], typed: Mapping[str, str]
) -> AcceptedAnswers:
    with MARKING:
        before = _statuses(visit, name, history)
        return accept_answers(visit.course.scorer, name, visit.variant(name), before, typed)


def _before_closing(visit: Visit, history: Sequence[Submission]) -> list[Submission]:
    return [made for made in history if not visit.deadline.is_closed(made.submitted)]


def _feedback(visit: Visit, history: Sequence[Submission]) -> tuple[Feedback, Feedback]:
    """On the attempt that counts, and on the answers in the boxes. Keys in it count as seen."""
    course, marks = visit.course, visit.course.marks(visit.student.id, history)
    disclosures = course.disclosures(marks, history, visit.time)
    if shown := [name for name, disclosure in disclosures.items() if disclosure.shows_key]:
        site().store.record_keys_seen(visit.student.id, visit.revisions.latest, shown, visit.time)
    counted = feedback_of(marks, visit.variants, disclosures)
    attempts = as_attempts(_before_closing(visit, history))
    if not attempts or not (course.policy.attempts == "best" or marks.kept_on_time):
        return counted, counted
    in_boxes = replace(attempts[-1], submitted=None)
    with MARKING:
        latest = course.scorer.student(visit.student, [in_boxes])
    same = {(mark.problem, mark.part) for mark in latest.marks if mark in marks.marks}
    late = tuple(part for part in marks.late_parts if (part.problem, part.part) in same)
    latest = replace(latest, late_parts=late)
    return counted, feedback_of(latest, visit.variants, disclosures)


def _problem(
    visit: Visit, name: str, history: Sequence[Submission], draft: Mapping[str, str]
) -> dict[str, Any]:
    variant, parts, boxes = visit.variant(name), _statuses(visit, name, history), {}
    own = [submission for submission in history if submission.problem == name]
    marked = {p: text for made in _before_closing(visit, own) for p, text in made.answers.items()}
    for part in variant.parts:
        status = parts[part.id]
        submitted = status.answers[-1] if status.answers else ""
        is_open = visit.is_open and not status.is_finished
        text = (draft.get(part.id) if is_open else "") or submitted
        read = preview(part, text, visit.course.rules(name, part.id))
        missed = "" if visit.is_open or status.is_finished else draft.get(part.id, "").strip()
        missed = "" if missed == submitted else missed
        is_draft = text.strip() != submitted
        boxes[part.id] = AnswerBox(text, status, read, is_draft, missed, marked.get(part.id, ""))
    return {
        "name": name,
        "variant": variant,
        "statement": visit.course.statements.of(visit.student.id, name),
        "boxes": boxes,
        "receipts": own,
    }


def _work_page(visit: Visit) -> Response:
    course, student, stored = visit.course, visit.student, visit.stored()
    history, set_aside = visit.work(stored)
    drafts = site().store.drafts(student.id, visit.draw)
    total, present = _feedback(visit, history) if visit.shows_verdicts else (None, None)
    return page(
        "work",
        visit=visit,
        student=student,
        instructions=course.release.instructions,
        policy=course.scorer.policy,
        total=total,
        seen=len(stored),
        set_aside=[submission for submission in set_aside if submission.revision >= visit.draw],
        present=present,
        problems=[_problem(visit, name, history, drafts.get(name, {})) for name in visit.variants],
        outcome=(request.args.get("problem"), request.args.get("outcome")),
        has_reference=course.release.reference_sheet,
    )


@routes.get("/reference")
def reference() -> Response:
    visit = visit_of()
    if not visit.course.release.reference_sheet:
        abort(404)
    with SOLVING:
        return whole_page(reference_page(visit.course.release))
