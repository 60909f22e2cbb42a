"""The staff's pages about one release: progress, the review list, each student, and downloads."""

import base64
import json
from dataclasses import replace
from fractions import Fraction
from typing import Any

from flask import Response, abort, request

from grader.course.grouping import group_by
from grader.course.overrides import plain_answer
from grader.course.queries import Query
from grader.course.student import Notice
from grader.database.queries import queries
from grader.errors import InputError
from grader.lms.gradebooks.upload import fill_gradebook
from grader.marking.attempts import Box, part_statuses
from grader.marking.feedback import feedback_of
from grader.marking.replaced_keys import unchanged_keys
from grader.marking.review import QUERY, review_list
from grader.marking.similarity import matches
from grader.marking.statistics import class_statistics
from grader.marking.steps.choice import key_note
from grader.marking.totals import StudentMarks
from grader.publishing.pages import solutions_page
from grader.publishing.report import report_page
from grader.web.downloads import table_download
from grader.web.guards import (
    MAX_UPLOAD_BYTES,
    whole_page,
)
from grader.web.locks import MARKING, SOLVING
from grader.web.places import host, site
from grader.web.previews import preview
from grader.web.staff import link_of, staff
from grader.web.staff_pages import (
    class_histories,
    class_marks,
    class_scorer,
    filled_fields,
    hand_in_notices,
    keys_seen,
    named_student,
    served_release,
    staff_blueprint,
    staff_page,
)
from grader.web.uploads import takes_up_to
from grader.web.visits import present_time
from grader.web.wording import for_the_page
from grader.workflows.grade.mark_files import details_table, grades_table, notices_table
from grader.workflows.support.seen_keys import reopened

routes = staff_blueprint("instructor")


def _enrolled(students: list[StudentMarks]) -> list[StudentMarks]:
    dropped = host().dropped
    return [marks for marks in students if marks.student.id not in dropped]


@routes.get("/")
def progress() -> Response:
    students, dropped = class_marks(), host().dropped
    started = [marks for marks in _enrolled(students) if marks.handed_in and marks.out_of]
    mean = sum((marks.score / marks.out_of for marks in started), Fraction(0)) / (len(started) or 1)
    scorer, seen, histories = class_scorer(), keys_seen(), class_histories()
    with MARKING:
        warned = reopened(scorer, seen, histories)
    return staff_page(
        "progress",
        students=sorted(students, key=lambda marks: marks.student.id in dropped),
        dropped=dropped,
        enrolled=len(_enrolled(students)),
        started=len(started),
        mean=mean,
        reopened=warned,
        helped=scorer.help,
        queries=len(_open_queries()),
    )


@routes.get("/report")
def report() -> Response:
    served, students = served_release(), class_marks()
    with MARKING:
        similar = matches(class_scorer(), students)
    statistics = class_statistics(_enrolled(students))
    items = [
        item if item.code == QUERY else replace(item, message=for_the_page(item.message))
        for item in review_list(students, _open_queries())
    ]
    notices = _notices(students)
    return whole_page(
        report_page(served.release, statistics, items, similar, notices, is_served=True)
    )


def _notices(students: list[StudentMarks]) -> list[Notice]:
    own = (notice for marks in students for notice in marks.notices)
    return [*hand_in_notices(), *served_release().scorer.overrides.shadowed, *own]


@routes.get("/notices.csv")
def download_notices() -> Response:
    return table_download(notices_table(_notices(class_marks())), "csv")


@routes.get("/review")
def review() -> Response:
    return staff_page(
        "review",
        waiting=_open_queries(),
        items=review_list(class_marks()),
        unread=_unread_drafts(),
        saved="saved" in request.args,
    )


def _open_queries() -> list[Query]:
    return [q for q in queries(site().store) if q.is_open(served_release().scorer.overrides)]


def _unread_drafts() -> list[dict[str, Any]]:
    """The page never takes an answer that it cannot read, so those are found among the drafts."""
    served, groups = served_release(), dict[tuple[str, str, str, str], list[str]]()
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


@routes.get("/student")
def student_page() -> Response:
    served, student, store = served_release(), named_student(), site().store
    revisions, seen = served.release.revisions_of(student), keys_seen().get(student)
    history, set_aside = served.work(student, store.history(student, revisions.numbers))
    scorer = served.scorer_with(store.help(student, revisions.numbers))
    draw, marks = revisions.draw, served.marks(scorer, student, history)
    with MARKING:
        unchanged = unchanged_keys(revisions)
        feedback = feedback_of(marks, served.release.variants[student], {})
        is_reopened = bool(seen and reopened(scorer, {student: seen}, {student: history}))
        shown = served.shows_verdicts(student, present_time())
        statuses = {
            name: part_statuses(scorer, student, name, told.variant, history, shows_verdicts=shown)
            for name, told in feedback.problems.items()
        }
    return staff_page(
        "student",
        marks=marks,
        history=[submission for submission in history if submission.answers],
        set_aside=set_aside,
        drafts=store.drafts(student, draw),
        problems=feedback.problems,
        helped=scorer.help.get(student, {}),
        key_note=key_note,
        draw=draw,
        unchanged=unchanged,
        key_seen=seen and min(seen.values()),
        keys_seen=seen or {},
        is_reopened=is_reopened,
        is_open=served.scorer.deadline(student).is_open(present_time()),
        is_dropped=student in host().dropped,
        statuses=statuses,
        asked=group_by(queries(store, student), lambda query: (query.problem, query.part)),
        authors={tuple(json.loads(name)): last for name, last in store.last_decisions().items()},
        deadline=served.scorer.deadline(student),
        link=link_of(student) if staff().is_instructor else "",
        saved="saved" in request.args,
        decided=served.scorer.overrides.marks,
    )


@routes.get("/solutions")
def solutions() -> Response:
    release, student = served_release().release, served_release().students[named_student()]
    with SOLVING:
        return whole_page(solutions_page(release.title, student, release.variants[student.id]))


@routes.get("/grades.csv")
@routes.get("/grades.xlsx")
@routes.get("/details.csv")
@routes.get("/details.xlsx")
def download() -> Response:
    name, kind = request.path.rpartition("/")[2].split(".")
    table = (grades_table if name == "grades" else details_table)(class_marks())
    return table_download(table, kind)


@routes.post("/upload")
@takes_up_to(MAX_UPLOAD_BYTES)
def upload() -> Response:
    """First what to check, as a download could not show it; then the file."""
    served, file = served_release(), request.files.get("gradebook")
    try:
        filled = fill_gradebook(
            file.read() if file else b"",
            (file and file.filename) or "the gradebook",
            served.release,
            class_marks(),
            column=filled_fields("column").get("column"),
        )
    except InputError as error:
        abort(400, f"{error} Go back to try again.")
    files = filled.content, filled.with_comments
    content, comments = (base64.b64encode(data).decode() for data in files)
    return staff_page("upload", upload=filled, content=content, comments=comments)
