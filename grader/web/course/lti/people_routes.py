"""The staff's page of an LMS's people: who is unclear, who has left, and who is tied to whom."""

from flask import Blueprint, Response, abort, request
from werkzeug.wrappers import Response as AnyResponse

from grader.errors import InputError, first_few
from grader.web.course.lti.marks import Recipients
from grader.web.course.lti.people import settle, update_person, username_of, waiting_people
from grader.web.course.lti.records import lti
from grader.web.course.site import course
from grader.web.guards import page, see
from grader.web.places import home
from grader.web.staff import check_instructor, record_change, staff
from grader.workflows.course.class_changes import change_class

routes = Blueprint("lms_people", __name__, url_prefix="/instructor/lti/people")


def _absent(known: Recipients) -> list[str]:
    """Enrolled students who are in no connected course. None until every list has been read."""
    contexts = lti().connected()
    if not (contexts and all(context.last_reading for context in contexts.values())):
        return []
    attending = (id_ for id_, person in known.people.items() if contexts.keys() & person.attends)
    present = {known.ties.get(id_) for id_ in attending}
    return [student for student in course().class_list.enrolled if student not in present]


def _returned(known: Recipients) -> list[str]:
    """Dropped students whom a connected course has as students."""
    contexts = lti().connected().keys()
    attending = (id_ for id_, person in known.people.items() if contexts & {*person.attends})
    return sorted(course().dropped.intersection(map(known.ties.get, attending)))


@routes.get("")
def people() -> Response:
    return _page()


def _page(fault: str = "") -> Response:
    known, accounts = Recipients.of(lti()), {a.username: a for a in course().accounts.all()}
    return page(
        "course/lti/people",
        400 if fault else 200,
        fault=fault,
        typed=request.form,
        waiting=waiting_people(lti()),
        people=known.people,
        ties=known.ties,
        tied=set(known.ties.values()),
        students=course().class_list.everyone,
        absent=_absent(known),
        returned=_returned(known),
        accounts={
            id_: accounts.get(username_of(id_))
            for id_, person in known.people.items()
            if person.has_had_account
        },
    )


def _back() -> AnyResponse:
    return see(f"{home()}/instructor/lti/people")


@routes.post("/<any(tie, new, ignore, untie, ask):action>")
def decide(action: str) -> AnyResponse:
    check_instructor()
    id_ = request.form.get("person", "")
    person, student = lti().people.find(id_) or abort(404), lti().ties.student(id_)
    if action == "untie":
        if student is None or student != request.form.get("student"):
            return _page("that tie has meanwhile been changed. Changes says by whom.")
        update_person(
            lti(), id_, is_held=True, doubt=f"{staff().name} undid their tie to {student}."
        )
        lti().ties.remove(id_)
        course().replace_link(student)  # It ends their sessions as that student.
        record_change(f"Undid the tie of {person.shown} to {student}, whose link is replaced.")
    elif student:
        return _page(f"they have meanwhile been tied to {student}. Changes says by whom.")
    elif action in ("ignore", "ask"):
        update_person(lti(), id_, is_ignored=action == "ignore")
        verdict = "is not a student" if action == "ignore" else "may be a student after all"
        record_change(f"Noted that {person.shown} {verdict}.")
    else:
        typed = request.form.get("student", "").strip() if action == "tie" else None
        try:
            student = settle(lti(), id_, person, typed, staff().name)
        except InputError as error:
            return _page(error.message)
        record_change(f"Tied {person.shown} to the student {student}.")
    return _back()


@routes.post("/drop")
def drop() -> AnyResponse:
    check_instructor()
    chosen, served = set(request.form.getlist("student")), course()
    if not chosen:
        return _page("tick the students to drop.")
    if back := sorted(chosen.difference(_absent(Recipients.of(lti())))):
        return _page(f"{first_few(back)} can no longer be dropped here, as this list has changed.")
    change_class(served.folder, served.releases, served.jobs, staff().name, dropped=chosen)
    record_change(f"Dropped {', '.join(sorted(chosen))}, whom the LMS does not list.")
    return _back()


@routes.post("/<any(shut, open):action>")
def change_access(action: str) -> AnyResponse:
    check_instructor()
    id_ = request.form.get("person", "")
    person, username = lti().people.find(id_) or abort(404), username_of(id_)
    if username == staff().username:
        return _page("you cannot shut yourself out.")
    if action == "shut":
        update_person(lti(), id_, has_had_account=True)
        course().accounts.remove(username)
        record_change(f"Shut out {person.shown}, who comes from the LMS.")
    else:
        update_person(lti(), id_, has_had_account=False)
        record_change(f"Let {person.shown} in again from the LMS.")
    return _back()
