"""Endless numeric variants that count for nothing. Nothing of them is stored."""

import secrets
from functools import lru_cache

from flask import Blueprint, Response, abort, redirect, request
from werkzeug.wrappers import Response as AnyResponse

from grader.course.variant import Variant
from grader.errors import InputError
from grader.marking.judging import CORRECT, judge
from grader.publishing.pages import render
from grader.web.guards import limit, page, whole_page
from grader.web.locks import MARKING, SOLVING
from grader.web.previews import previewed
from grader.web.site import Course
from grader.web.visits import Visit, typed_answers, visit_of

routes = Blueprint("practice", __name__)

_TRIES = 40


@routes.get("/practice/<name>")
def begin(name: str) -> AnyResponse:
    _allowed(visit_of(), name)
    return redirect(f"/practice/{name}/{secrets.randbelow(10**9)}", 303)


@routes.route("/practice/<name>/<int(max=999999999):number>", methods=["GET", "POST"])
def practise(name: str, number: int) -> Response:
    visit = visit_of()
    variant, marks = _variant(visit, name, number), {}
    typed = typed_answers(variant)
    if request.method == "POST":
        with MARKING:
            marks = {
                mark.part: mark
                for mark in visit.course.examiner.marker.problem(name, variant, typed)
            }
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
            has_solution=visit.course.policy.web.practice == "solutions",
        )


@routes.post("/practice/<name>/<int(max=999999999):number>/preview")
def show_preview(name: str, number: int) -> Response:
    visit = visit_of()
    return previewed(visit, name, _variant(visit, name, number))


@routes.get("/practice/<name>/<int(max=999999999):number>/solution")
def solution(name: str, number: int) -> Response:
    visit = visit_of()
    if visit.course.policy.web.practice != "solutions":
        abort(404)
    variants = {name: _variant(visit, name, number)}
    with SOLVING:
        title = f"{visit.course.release.title}: practice"
        return whole_page(
            render("solutions.html.j2", title=title, student=visit.student, variants=variants)
        )


def _allowed(visit: Visit, name: str) -> None:
    if visit.course.policy.web.practice == "off" or name not in visit.variants:
        abort(404)


def _variant(visit: Visit, name: str, number: int) -> Variant:
    _allowed(visit, name)
    with SOLVING:
        found = _drawn(visit.course, visit.student.id, name, number)
    return found or abort(404, "This problem has no further numeric variants to practise on.")


@lru_cache(maxsize=1024)
def _drawn(course: Course, student: str, name: str, number: int) -> Variant | None:
    """Nobody's graded variant, and one whose first answer would not do for the student's own."""
    from grader.workflows.class_variants import Source  # This loads the solver.

    limit("practice", student)
    frozen = next(each for each in course.release.items if each.item.name == name)
    own = course.release.variants[student][name].parts[0].key
    for attempt in range(_TRIES):
        seed = int.from_bytes(
            course.signer.sign("practice", student, name, number, attempt).encode(), "big"
        )
        try:
            variant = Source(frozen).practice_variant(seed)
        except InputError:
            return None
        with MARKING:
            helps = (
                own.symbols is None
                and judge(own, variant.parts[0].key.reference).verdict == CORRECT
            )
        if not helps and _fingerprint(variant) not in _graded(course):
            return variant
    return None


def _fingerprint(variant: Variant) -> object:
    """Its givens, so that a mirror image counts as the same variant."""
    return variant.problem, tuple(sorted(variant.values.items()))


@lru_cache(maxsize=2)
def _graded(course: Course) -> set[object]:
    everyone = course.release.variants.values()
    return {_fingerprint(variant) for variants in everyone for variant in variants.values()}
