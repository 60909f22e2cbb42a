"""Opening a problem's steps, and taking a hint. Both keep what is typed as a draft."""

from flask import Blueprint, abort, request
from werkzeug.wrappers import Response as AnyResponse

from grader.web.drafts import edited, update_draft
from grader.web.help import ProblemHelp
from grader.web.places import site
from grader.web.student_routes import back_to
from grader.web.visits import typed_answers, visit_of

routes = Blueprint("help", __name__)


def _help_with(name: str) -> ProblemHelp:
    visit = visit_of()
    update_draft(visit, name, edited(typed_answers(visit.variant(name))), {})
    if site().is_replaced:
        abort(503, "This assignment has been replaced. Ask your instructor.")
    return ProblemHelp(visit, name, visit.work(visit.stored()).history)


@routes.post("/steps/<name>")
def open_steps(name: str) -> AnyResponse:
    """The form names the cost that its page showed, so that nobody pays one that they never saw."""
    problem_help = _help_with(name)
    visit, opening = problem_help.visit, problem_help.opening
    if problem_help.taken.opened:
        return back_to(name, "opened")
    if not opening or request.form.get("cost") != str(opening.cost) or visit.is_behind(name):
        return back_to(name, "no-help")
    if not visit.served.statements.opened(visit.student.id, name):
        abort(409, "This problem's steps cannot be made, so nothing was charged.")
    site().store.record_help(opening)
    return back_to(name, "opened")


@routes.post("/hint/<name>/<step>")
def take_hint(name: str, step: str) -> AnyResponse:
    """The form names the hint and what it forfeits, so that a second click takes no further one."""
    problem_help = _help_with(name)
    part = next((part for part in problem_help.steps if part.id == step), None) or abort(404)
    hints = problem_help.hints(part)
    asked = request.form.get("hint", "")
    if hints.next and asked == hints.token and not problem_help.visit.is_behind(name):
        site().store.record_help(hints.next)
        return back_to(name, "hint", step)
    return back_to(name, "no-help", step)
