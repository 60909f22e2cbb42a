"""Endless variants of related problems, which count for nothing. Nothing of them is stored."""

import secrets
from functools import lru_cache
from typing import TYPE_CHECKING

from flask import Blueprint, Response, abort, request
from werkzeug.wrappers import Response as AnyResponse

from grader.course.variant import Variant
from grader.publishing.pages import solutions_page
from grader.web.guards import limit, page, see, whole_page
from grader.web.locks import MARKING, SOLVING
from grader.web.places import host, root
from grader.web.previews import preview_response
from grader.web.site import ServedRelease
from grader.web.visits import Visit, typed_answers, visit_of

if TYPE_CHECKING:
    from grader.workflows.practice.practice_variants import Practice

routes = Blueprint("practice", __name__)

_NONE_IS_SAFE = (
    "There is no practice for this problem: no related one was found that would not give away a "
    "graded answer."
)


@routes.get("/practice/<name>")
def begin(name: str) -> AnyResponse:
    _allowed(visit_of(), name)
    return see(f"{root()}/practice/{name}/{secrets.randbelow(10**9)}")


@routes.route("/practice/<name>/<int(max=999999999):number>", methods=["GET", "POST"])
def practise(name: str, number: int) -> Response:
    visit = visit_of()
    variant, marks = _variant(visit, name, number), {}
    typed = typed_answers(variant)
    if request.method == "POST":
        with MARKING:
            marks = {m.part: m for m in visit.served.scorer.marker.problem(name, variant, typed)}
    with SOLVING:
        return page(
            "practice",
            visit=visit,
            name=name,
            number=number,
            variant=variant,
            typed=typed,
            marks=marks,
            shows_answers="answers" in request.form,
            has_solution=visit.served.policy.web.practice == "solutions",
        )


@routes.post("/practice/<name>/<int(max=999999999):number>/preview")
def show_preview(name: str, number: int) -> Response:
    visit = visit_of()
    return preview_response(visit, name, _variant(visit, name, number))


@routes.get("/practice/<name>/<int(max=999999999):number>/solution")
def solution(name: str, number: int) -> Response:
    visit = visit_of()
    if visit.served.policy.web.practice != "solutions":
        abort(404)
    variants = {name: _variant(visit, name, number)}
    title = f"{visit.served.release.title}: practice"
    with SOLVING:
        return whole_page(solutions_page(title, visit.student, variants))


def _allowed(visit: Visit, name: str) -> None:
    if visit.served.policy.web.practice == "off" or name not in visit.variants:
        abort(404)


def _variant(visit: Visit, name: str, number: int) -> Variant:
    _allowed(visit, name)
    student = visit.student.id
    others = tuple(
        other
        for other in host().served_releases()
        if other.release.id != visit.served.release.id
        and student in other.students
        and other.scorer.deadline(student).is_open(visit.time)
    )
    with SOLVING:
        found = _drawn(visit.served, others, student, name, number)
    return found or abort(404, _NONE_IS_SAFE)


@lru_cache(maxsize=1024)
def _drawn(
    served: ServedRelease, others: tuple[ServedRelease, ...], student: str, name: str, number: int
) -> Variant | None:
    """`others` are the course's other assignments in which the student can still earn marks."""
    limit("practice", student)
    return _practice(served).variant(student, name, number, [*map(_practice, others)])


@lru_cache(maxsize=16)
def _practice(served: ServedRelease) -> "Practice":
    from grader.workflows.practice.practice_variants import Practice  # This loads the solver.

    return Practice(served.release)
