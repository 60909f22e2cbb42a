"""The staff's decisions: overrides, extensions, attempts, accepted answers and fresh variants."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from flask import abort, g, request
from werkzeug.wrappers import Response as AnyResponse

from grader.course.deadlines import read_time
from grader.course.overrides import plain_answer
from grader.documents import from_data
from grader.errors import InputError, listed
from grader.marking.attempts import Box
from grader.web.guards import (
    as_bad_request,
    see,
)
from grader.web.locks import MARKING, SOLVING
from grader.web.places import host, root, site
from grader.web.site import check_decisions
from grader.web.staff import check_instructor, record_change, staff, start_job
from grader.web.staff_pages import (
    filled_fields,
    keys_seen,
    named_student,
    served_release,
    staff_blueprint,
)

routes = staff_blueprint("decisions")


def _to_student() -> AnyResponse:
    return see(f"{root()}/instructor/student?{urlencode({'student': named_student(), 'saved': 1})}")


def _check_readable(problem: str, part: str, text: str) -> None:
    """For one student at least, as symbols can differ between variants."""
    served, fault = served_release(), ""
    for student in served.students:
        variant = served.release.variants[student].get(problem)
        if variant and any(own.id == part for own in variant.parts):
            box = Box(variant, variant.part(part), served.policy.problems[problem])
            with MARKING:
                # A step is read beside each student's own, so only its key can be asked here.
                fault = (
                    box.part.key.refusal(text, box.rules) if box.part.is_step else box.fault(text)
                )
            if not fault:
                return
    if fault:
        raise InputError(f"'{text}' cannot be read either. {fault}")


def _decide(subject: list[str], content: Mapping[str, Any], summary: str) -> None:
    """It is saved only if `grade` could read it too. Empty content withdraws the decision."""
    served, name = served_release(), json.dumps(subject)
    with as_bad_request():
        check_decisions(replace(served, decisions={**served.decisions, name: content}))
    seen = request.form.get("decided", type=int)
    if other := site().store.decide(name, content, staff().name, seen):
        when = served.policy.deadline.shown(other.made)
        abort(
            409,
            f"Not saved: {other.author or 'somebody'} changed this on {when}, after your page was "
            "loaded. Go back and reload it to see their change.",
        )
    record_change(summary)


def _described(what: Mapping[str, str]) -> str:
    return ", ".join(f"{key.replace('_', ' ')} {text}" for key, text in what.items()) or "withdrawn"


def save_override(what: Mapping[str, str]) -> None:
    """Of the total or the part that the form names."""
    where = {"student": named_student(), **filled_fields("problem", "part")}
    seen = {"answer": request.form["answer"]} if "answer" in request.form else {}
    summary = f"Override for {' '.join(where.values())}: {_described(what)}."
    content = {"marks": [{**where, **what, **seen}]} if what else {}
    _decide(["mark", *where.values()], content, summary)


@routes.post("/override")
def override() -> AnyResponse:
    save_override(filled_fields("score", "comment"))
    return _to_student()


@routes.post("/attempts")
def grant_attempts() -> AnyResponse:
    """The form gives the number of extra attempts in all, so that a second click adds none."""
    student, what = named_student(), filled_fields("count")
    scope = filled_fields("problem", "part")
    seen = keys_seen().get(student, {})
    known = [name for name in seen if scope.get("problem", name) == name]
    if what.get("count", "0") != "0" and known and "key_seen" not in request.form:
        abort(
            409,
            f"Not saved: they have been shown their key to {listed(known)} since your page was "
            "loaded. Go back and reload it.",
        )
    where = {"student": student, **scope}
    summary = f"Extra attempts for {' '.join(where.values())}: {what.get('count', 'withdrawn')}."
    content = {"extra_attempts": [where | what]} if what else {}
    _decide(["attempts", *where.values()], content, summary)
    return _to_student()


@routes.post("/extend")
def extend() -> AnyResponse:
    due = filled_fields("due").get("due")
    deadline = served_release().policy.deadline
    if due and (usual := deadline.due or deadline.closes):
        with as_bad_request():
            if read_time(from_data(due, name="the date"), deadline.zone) < usual:
                raise InputError(f"that is before the class's date, {deadline.shown(usual)}.")
    summary = f"Extension for {named_student()}: {due.replace('T', ' ') if due else 'withdrawn'}."
    _decide(
        ["extension", named_student()],
        {"extensions": {named_student(): due}} if due else {},
        summary,
    )
    return _to_student()


@routes.post("/fresh-variant")
def fresh_variant() -> AnyResponse:
    """The form names the draw that its page showed, so that a second click does nothing."""
    student, draw = named_student(), request.form.get("draw", type=int)
    if "assignment" in g:
        return start_job("fresh-variant", {"student": student, "draw": draw})
    from grader.workflows.generate.command import give_fresh_variant  # This loads the solver.

    with as_bad_request(), SOLVING, MARKING:
        try:
            give_fresh_variant(site().folder, student, draw, served_release().decisions)
        except OSError as error:
            raise InputError(f"the release's folder cannot be written: {error.strerror}.") from None
    record_change(f"Gave {student} a fresh variant.")
    return _to_student()


@routes.post("/accept")
def accept() -> AnyResponse:
    names = ("problem", "part", "answer")
    where = {name: plain_answer(request.form.get(name, "")) for name in names}
    what = filled_fields("read_as") or filled_fields("credit")
    if "read_as" in what:
        with as_bad_request():
            _check_readable(where["problem"], where["part"], what["read_as"])
    summary = f"Accepted answer to {' '.join(where.values())}: {_described(what)}."
    _decide(["accept", *where.values()], {"accept": [where | what]} if what else {}, summary)
    return see(f"{root()}/instructor/review")


@routes.post("/replace-link")
def replace_link() -> AnyResponse:
    check_instructor()
    host().replace_link(named_student())
    record_change(f"Replaced the link of {named_student()}.")
    return _to_student()
