"""A student queries a mark, and the staff reply."""

from collections.abc import Sequence
from urllib.parse import quote, urlencode

from flask import Blueprint, Response, abort, g, request
from werkzeug.exceptions import BadRequest, Conflict
from werkzeug.wrappers import Response as AnyResponse

from grader.course.queries import LONGEST, MOST_FOR_A_PART, Query, override_text, plain_message
from grader.database.queries import add_query, queries, save_reply
from grader.marking.feedback import feedback_of
from grader.marking.marks import Mark
from grader.marking.totals import StudentMarks
from grader.web.decision_routes import save_override
from grader.web.guards import page, see
from grader.web.locks import MARKING
from grader.web.places import home, root, site
from grader.web.staff import record_change, staff
from grader.web.staff_pages import (
    filled_fields,
    named_student,
    served_release,
    staff_blueprint,
    staff_page,
)
from grader.web.visits import present_time, visit_of

student_routes = Blueprint("query", __name__)
staff_routes = staff_blueprint("reply")

_TOO_LONG = f"it can have at most {LONGEST:,} characters."


def _thread(student: str, problem: str, part: str) -> list[Query]:
    return [q for q in queries(site().store, student) if q.subject == (student, problem, part)]


def _mark(marks: StudentMarks, problem: str, part: str) -> Mark | None:
    return next((mark for mark in marks.of_problem(problem) if mark.part == part), None)


@student_routes.route("/query/<name>/<part>", methods=["GET", "POST"])
def ask(name: str, part: str) -> AnyResponse:
    visit, text = visit_of(), plain_message(request.form.get("text", ""))
    student, overrides = visit.student.id, visit.served.scorer.overrides
    asked = [own.id for own in visit.variant(name).parts if not own.is_opened]
    if part not in (*asked, *visit.revisions.earlier_parts(name)):
        abort(404)
    # A reply would be a verdict.
    if not visit.shows_verdicts:
        abort(403, "You can query a mark once it is shown, after the due date.")
    marks, thread = visit.marks(visit.work(visit.stored()).history), _thread(student, name, part)
    mark, error = _mark(marks, name, part) or abort(404), ""
    if request.method == "POST":
        is_repeat = bool(thread) and thread[-1].text == text and thread[-1].is_open(overrides)
        override = override_text(overrides, (student, name, part))
        query = Query(student, name, part, len(thread) + 1, visit.time, text, mark.answer, override)
        error = _refusal(query, thread, any(earlier.is_open(overrides) for earlier in thread))
        if is_repeat or (not error and add_query(site().store, query)):
            return see(f"{root()}/query/{quote(name)}/{quote(part)}")
        error = error or "you have just sent another query about this part."
    with MARKING:
        told = feedback_of(marks, visit.variants, {}).problems[name]
    return page(
        "query",
        400 if error else 200,
        visit=visit,
        name=name,
        variant=told.variant,
        told=told.parts[part],
        thread=thread,
        is_waiting=any(query.is_open(overrides) for query in thread),
        left=MOST_FOR_A_PART - len(thread),
        longest=LONGEST,
        text=text,
        error=error,
    )


def _refusal(query: Query, thread: Sequence[Query], is_waiting: bool) -> str:
    if is_waiting:
        return "your last query about this part has no reply yet."
    if len(thread) >= MOST_FOR_A_PART:
        return f"a part can be queried {MOST_FOR_A_PART} times. Speak to your instructor."
    if not query.text:
        return "say why you think that the mark is wrong."
    return _TOO_LONG if len(query.text) > LONGEST else ""


def _named_thread() -> list[Query]:
    problem, part = (request.values.get(key, "") for key in ("problem", "part"))
    return _thread(named_student(), problem, part) or abort(404)


@staff_routes.get("/query")
def reply_page(status: int = 200, error: str = "") -> Response:
    served, store, thread = served_release(), site().store, _named_thread()
    student, problem, part = thread[0].subject
    numbers = served.release.revisions_of(student).numbers
    history = served.work(student, store.history(student, numbers)).history
    marks = served.marks(served.scorer_with(store.help(student, numbers)), student, history)
    # A correction may have taken the part away.
    mark = _mark(marks, problem, part)
    return staff_page(
        "reply",
        status,
        student=marks.student,
        thread=thread,
        is_open=any(query.is_open(served.scorer.overrides) for query in thread),
        mark=mark,
        key=mark
        and {**served.release.variants[student], **marks.sheets}[problem].part(part).key.text(),
        is_hidden=not served.shows_verdicts(student, present_time()),
        longest=LONGEST,
        typed=request.values,
        error=error,
    )


@staff_routes.post("/query")
def reply() -> AnyResponse:
    try:
        _reply(_named_thread())
    except (BadRequest, Conflict) as refusal:
        # The page that follows shows the decision that was in the way.
        g.decided = site().store.change_counts().decisions
        g.served = site().refresh(g.decided)
        message = refusal.description.partition(" Go back")[0]
        return reply_page(400 if isinstance(refusal, BadRequest) else 409, message)
    if request.form.get("from") == "course":
        return see(f"{home()}/instructor/queries")
    return see(f"{root()}/instructor/review?{urlencode({'saved': 1})}")


def _reply(thread: Sequence[Query]) -> None:
    number, text = request.form.get("number", type=int), request.form.get("reply", "")
    query = next((query for query in thread if query.number == number), None) or abort(404)
    text, score = plain_message(text), filled_fields("score")
    if not (text or score):
        abort(400, "Not saved: write a reply, give a score, or both.")
    if len(text) > LONGEST:
        abort(400, f"Not saved: {_TOO_LONG}")
    if query.replied and (query.author, query.reply) != (staff().name, text):
        abort(409, f"Not saved: {query.author} has replied since your page was loaded.")
    if score:
        earlier = served_release().scorer.overrides.marks.get(query.subject)
        save_override(score | ({"comment": earlier.comment} if earlier and earlier.comment else {}))
    if save_reply(site().store, query, text, staff().name, present_time()):
        record_change(f"Replied to the query of {' '.join(query.subject)}.")
    elif not query.replied:
        saved = "Your score is saved, but not your reply" if score else "Not saved"
        abort(409, f"{saved}: somebody has just replied.")
