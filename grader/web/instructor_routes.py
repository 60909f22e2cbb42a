"""The instructor's pages: progress, the review list, overrides, links and downloads."""

import base64
import json
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, g, request
from werkzeug.wrappers import Response as AnyResponse

from grader.course.deadlines import read_time
from grader.course.overrides import plain_answer
from grader.course.submissions import SeenKeys
from grader.documents import from_data
from grader.errors import InputError
from grader.lms.gradebooks.upload import fill_gradebook
from grader.marking.attempts import Box
from grader.marking.feedback import feedback_of
from grader.marking.replaced_keys import unchanged_keys
from grader.marking.review import review_list
from grader.marking.similarity import matches
from grader.marking.statistics import class_statistics
from grader.marking.steps.choice import key_note
from grader.marking.totals import Scorer, StudentMarks
from grader.publishing.pages import solutions_page
from grader.publishing.report import report_page
from grader.web.downloads import table_download
from grader.web.guards import (
    MAX_UPLOAD_BYTES,
    as_bad_request,
    page,
    see,
    whole_page,
)
from grader.web.locks import MARKING, SOLVING
from grader.web.places import host, root, site
from grader.web.previews import preview
from grader.web.site import ServedRelease, check_decisions
from grader.web.staff import check_staff, link_of, record_change, staff
from grader.web.uploads import takes_up_to
from grader.workflows.grade.mark_files import details_table, grades_table
from grader.workflows.support.seen_keys import reopened, seen_keys
from grader.workflows.support.web_records import first_seen

routes = Blueprint("instructor", __name__, url_prefix="/instructor")


@routes.before_request
def require_staff() -> None:
    # Read first, so that a page never claims to know of a decision that it does not show.
    g.decided = site().store.change_counts().decisions
    g.served = site().refresh(g.decided)
    check_staff()


def _served() -> ServedRelease:
    found: ServedRelease = g.served
    return found


def _page(template: str, **context: Any) -> Response:
    return page(template, served=_served(), decided_count=g.decided, fault=site().fault, **context)


def _scorer() -> Scorer:
    if "scorer" not in g:
        g.scorer = _served().scorer_with(site().store.all_help())
    found: Scorer = g.scorer
    return found


def _class_marks() -> list[StudentMarks]:
    served, stored = _served(), site().store.histories()
    scorer = _scorer()
    histories = {s: served.work(s, stored.get(s, ())).history for s in served.students}
    return [served.marks(scorer, student, history) for student, history in histories.items()]


def _enrolled(students: list[StudentMarks]) -> list[StudentMarks]:
    dropped = host().dropped
    return [marks for marks in students if marks.student.id not in dropped]


def _keys_seen() -> SeenKeys:
    try:
        release = _served().release
        return seen_keys(site().folder, release, first_seen(site().store.keys_seen(), release))
    except InputError as error:
        abort(409, str(error))


@routes.get("/")
def progress() -> Response:
    students, dropped = _class_marks(), host().dropped
    started = [marks for marks in _enrolled(students) if marks.handed_in and marks.out_of]
    mean = sum((marks.score / marks.out_of for marks in started), Fraction(0)) / (len(started) or 1)
    warned = reopened(_served().scorer, _keys_seen())
    return _page(
        "progress",
        students=sorted(students, key=lambda marks: marks.student.id in dropped),
        dropped=dropped,
        enrolled=len(_enrolled(students)),
        started=len(started),
        mean=mean,
        reopened=warned,
        helped=_scorer().help,
    )


@routes.get("/report")
def report() -> Response:
    served, students = _served(), _class_marks()
    with MARKING:
        similar = matches(_scorer(), students)
    notices = [notice for marks in students for notice in marks.notices]
    statistics, items = class_statistics(_enrolled(students)), review_list(students)
    return whole_page(report_page(served.release, statistics, items, similar, notices))


@routes.get("/review")
def review() -> Response:
    return _page("review", items=review_list(_class_marks()), unread=_unread_drafts())


def _unread_drafts() -> list[dict[str, Any]]:
    """The page never takes an answer that it cannot read, so those are found among the drafts."""
    served, groups = _served(), dict[tuple[str, str, str, str], list[str]]()
    stored = site().store.histories()
    for student, draw, problem, answers in site().store.all_drafts():
        if draw != served.release.revisions_of(student).draw:
            continue
        variant = served.release.variants.get(student, {}).get(problem)
        if variant is None:
            continue
        own = (made for made in stored.get(student, ()) if made.problem == problem)
        others = {part: text for made in own for part, text in made.answers.items()} | answers
        for part in variant.parts:
            text = plain_answer(answers.get(part.id, ""))
            read = preview(Box(variant, part, served.policy.problems[problem], others), text)
            if not read.is_readable and not served.scorer.acceptance(problem, part.id, text):
                groups.setdefault((problem, part.id, text, read.message), []).append(student)
    names = ("problem", "part", "answer", "message")
    return [{**dict(zip(names, key, strict=True)), "students": ids} for key, ids in groups.items()]


def _student() -> str:
    student = request.values.get("student", "")
    return student if student in _served().students else abort(404)


@routes.get("/student")
def student_page() -> Response:
    served, student, store = _served(), _student(), site().store
    revisions, seen = served.release.revisions_of(student), _keys_seen().get(student)
    history, set_aside = served.work(student, store.history(student, revisions.numbers))
    scorer = served.scorer_with(store.help(student, revisions.numbers))
    draw, marks = revisions.draw, served.marks(scorer, student, history)
    with MARKING:
        unchanged = unchanged_keys(revisions)
        feedback = feedback_of(marks, served.release.variants[student], {})
    return _page(
        "student",
        marks=marks,
        history=history,
        set_aside=set_aside,
        drafts=store.drafts(student, draw),
        problems=feedback.problems,
        helped=scorer.help.get(student, {}),
        key_note=key_note,
        draw=draw,
        unchanged=unchanged,
        key_seen=seen and min(seen.values()),
        is_reopened=bool(seen and reopened(served.scorer, {student: seen})),
        deadline=served.scorer.deadline(student),
        link=link_of(student),
        saved="saved" in request.args,
        decided=served.scorer.overrides.marks,
    )


@routes.get("/solutions")
def solutions() -> Response:
    release, student = _served().release, _served().students[_student()]
    with SOLVING:
        return whole_page(solutions_page(release.title, student, release.variants[student.id]))


def _to_student() -> AnyResponse:
    return see(f"{root()}/instructor/student?{urlencode({'student': _student(), 'saved': 1})}")


def _filled_fields(*names: str) -> dict[str, str]:
    return {name: text for name in names if (text := request.form.get(name, "").strip())}


def _check_readable(problem: str, part: str, text: str) -> None:
    """For one student at least, as symbols can differ between variants."""
    served, fault = _served(), ""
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
    served, name = _served(), json.dumps(subject)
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


@routes.post("/override")
def override() -> AnyResponse:
    where = {"student": _student(), **_filled_fields("problem", "part")}
    what = _filled_fields("score", "comment")
    seen = {"answer": request.form["answer"]} if "answer" in request.form else {}
    summary = f"Override for {' '.join(where.values())}: {_described(what)}."
    _decide(["mark", *where.values()], {"marks": [where | what | seen]} if what else {}, summary)
    return _to_student()


@routes.post("/extend")
def extend() -> AnyResponse:
    due = _filled_fields("due").get("due")
    deadline = _served().policy.deadline
    if due and (usual := deadline.due or deadline.closes):
        with as_bad_request():
            if read_time(from_data(due, name="the date"), deadline.zone) < usual:
                raise InputError(f"that is before the class's date, {deadline.shown(usual)}.")
    summary = f"Extension for {_student()}: {due.replace('T', ' ') if due else 'withdrawn'}."
    _decide(["extension", _student()], {"extensions": {_student(): due}} if due else {}, summary)
    return _to_student()


@routes.post("/fresh-variant")
def fresh_variant() -> AnyResponse:
    """The form names the draw that its page showed, so that a second click does nothing."""
    from grader.workflows.generate.command import give_fresh_variant  # This loads the solver.

    student, draw = _student(), request.form.get("draw", type=int)
    with as_bad_request(), SOLVING, MARKING:
        try:
            give_fresh_variant(site().folder, student, draw, _served().decisions)
        except OSError as error:
            raise InputError(f"the release's folder cannot be written: {error.strerror}.") from None
    record_change(f"Gave {student} a fresh variant.")
    return _to_student()


@routes.post("/accept")
def accept() -> AnyResponse:
    names = ("problem", "part", "answer")
    where = {name: plain_answer(request.form.get(name, "")) for name in names}
    what = _filled_fields("read_as") or _filled_fields("credit")
    if "read_as" in what:
        with as_bad_request():
            _check_readable(where["problem"], where["part"], what["read_as"])
    summary = f"Accepted answer to {' '.join(where.values())}: {_described(what)}."
    _decide(["accept", *where.values()], {"accept": [where | what]} if what else {}, summary)
    return see(f"{root()}/instructor/review")


@routes.post("/replace-link")
def replace_link() -> AnyResponse:
    host().replace_link(_student())
    record_change(f"Replaced the link of {_student()}.")
    return _to_student()


@routes.get("/grades.csv")
@routes.get("/grades.xlsx")
@routes.get("/details.csv")
@routes.get("/details.xlsx")
def download() -> Response:
    name, kind = request.path.rpartition("/")[2].split(".")
    table = (grades_table if name == "grades" else details_table)(_class_marks())
    return table_download(table, kind)


@routes.post("/upload")
@takes_up_to(MAX_UPLOAD_BYTES)
def upload() -> Response:
    """First what to check, as a download could not show it; then the file."""
    served, file = _served(), request.files.get("gradebook")
    try:
        filled = fill_gradebook(
            file.read() if file else b"",
            (file and file.filename) or "the gradebook",
            served.release,
            _class_marks(),
            column=_filled_fields("column").get("column"),
        )
    except InputError as error:
        hint = " On this page, --column is the box 'Column'." * ("--column" in error.message)
        abort(400, f"{error}{hint} Go back to try again.")
    files = filled.content, filled.with_comments
    content, comments = (base64.b64encode(data).decode() for data in files)
    return _page("upload", upload=filled, content=content, comments=comments)
