"""Marks reach the LMS's gradebook, and those that do not are explained."""

import threading
from datetime import datetime

import pytest
from flask import jsonify, redirect, request

import grader
from grader.course.course_folder import editing_record
from tests.web.course.lti.campus import ANN, BOB, TEACHER, Joined
from tests.web.course.lti.lms import user
from tests.web.course.school import RIGHT, School

HIDDEN = "due: 2027-03-01 12:00\ntime_zone: UTC\nweb: {feedback: after-due}\n"


def override(joined, student, score):
    joined.staff.post("/a/hw1/instructor/override", student=student, score=score)


def with_mark(joined):
    joined.launch(ANN)
    joined.school.submit("ann", **RIGHT)
    return joined


def test_each_change_of_a_mark_is_sent_once_with_a_later_time(joined, lms, clock):
    joined.launch(BOB)
    assert with_mark(joined).send() == {"4": (5, 10)}
    joined.school.set_policy("problems: {beam: {points: 20}}")
    assert joined.send() == {"4": (10, 20)}
    joined.school.set_policy(
        "due: 2027-02-20 09:00\ntime_zone: UTC\nlate: {penalty: 10%, per: day}"
    )
    assert joined.send() == {"4": (4.5, 10)}
    override(joined, "ann", "0")
    assert joined.send() == {"4": (0, 10)}
    Joined(School(joined.school.folder), lms, joined.staff).send()
    seconds = [int(datetime.fromisoformat(post["timestamp"]).timestamp()) for post in lms.posts]
    assert len(seconds) == 4 and seconds == sorted(set(seconds))
    extension = lms.posts[0]["https://canvas.instructure.com/lti/submission"]
    assert extension == {"new_submission": False}
    assert lms.calls.count("/mod/lti/token.php") == 3  # One for each service.
    assert "hw1: 1 sent, 0 unsent" in joined.page("marks")
    joined.press("again")
    joined.send()
    assert len(lms.posts) == 5


def test_a_hidden_mark_waits_for_the_due_date_even_if_that_moves(joined, clock):
    joined.school.set_policy(HIDDEN)
    assert with_mark(joined).send() == {}
    assert "hidden until the due date" in joined.page("marks")
    clock("2027-03-01T12:01")
    assert joined.send() == {"4": (5, 10)}
    joined.school.set_policy(HIDDEN.replace("03-01", "03-08"))
    override(joined, "ann", "9")
    assert joined.send() == {"4": (5, 10)}
    assert "9 / 105 / 10" in joined.page("marks")  # The mark here, and the last one sent.
    clock("2027-03-08T12:01")
    assert joined.send() == {"4": (9, 10)}


def test_a_mark_that_is_withdrawn_is_left_and_reported(joined):
    joined.launch(ANN)
    override(joined, "ann", "7")
    joined.send()
    override(joined, "ann", "")
    assert joined.send() == {"4": (7, 10)} and len(joined.lms.posts) == 1
    assert "no mark here any more" in joined.page("marks")
    joined.press("forget", person=joined.person("4"))
    assert "0 sent, 0 unsent" in joined.page("marks")


def test_nothing_is_sent_for_a_faulty_edit_no_points_or_a_dropped_student(joined):
    with_mark(joined)
    for policy, reason in [
        ("tolerance: [", "not in force"),
        ("problems: {beam: {points: 0}}", "carries no points"),
    ]:
        joined.school.set_policy(policy)
        assert joined.send() == {} and reason in joined.page("marks")
    joined.school.set_policy("version: 1")
    with editing_record(joined.school.course.folder) as record:
        record.dropped = ["ann"]
    assert joined.send() == {} and "has been dropped" in joined.page("marks")


def test_a_student_and_a_column_that_were_never_launched_are_found(joined):
    joined.school.submit("bob", **RIGHT)
    joined.school.submit("cy", **RIGHT)
    (item,) = joined.lms.captured("line-items")["lineitems"]["body"]
    release = joined.link()["custom"]["assignment"]
    joined.lms.line_items = [item | {"resourceId": release}, item | {"id": joined.lms.column(8)}]
    joined.lms.members.append({"user_id": "5", "roles": ["Learner"], "lis_person_sourcedid": "bob"})
    assert joined.send() == {"5": (5, 10)} and joined.lms.gradebook[8] == {}
    page = joined.page("marks")
    assert "that has its column. cy" in page and "hw2 has no column" in page
    joined.lms.members.pop()
    joined.read_class()
    override(joined, "bob", "6")
    assert joined.send() == {"5": (6, 10)}  # He has left the list, but has not been dropped.


def test_each_column_gets_the_marks_of_its_own_course_and_assignment(joined):
    joined.connect("8").send()
    with_mark(joined).launch(ANN, column=9)
    joined.launch(BOB, column=20, context="8")
    joined.school.submit("bob", R_B="18 kN")
    joined.lms.replies["memberships"] = lambda: ("", 500)
    joined.send()
    assert joined.lms.gradebook == {7: {"4": (5, 10)}, 9: {"4": (5, 10)}, 20: {"5": (2.5, 10)}}
    assert joined.page("marks").count("may count twice") == 2


def test_a_link_copied_from_another_course_gets_nothing_until_it_is_given_an_assignment(joined):
    joined.school.submit("ann", **RIGHT)
    copied = {"custom": {"assignment": "lastterm"}, "column": 7}
    assert "copied from another course" in joined.launch(TEACHER, None, **copied).text
    assert joined.launch(ANN, None, **copied).status == 200 and joined.send() == {}
    joined.press("choose", was="lastterm", release=joined.link()["custom"]["assignment"])
    assert joined.press("choose", was="lastterm", release="").status_code == 409
    assert joined.launch(ANN, None, **copied).page.request.path.endswith("/a/hw1/")
    assert joined.send() == {"4": (5, 10)}


def test_a_refusal_is_explained_and_tried_again_and_holds_up_nobody_else(joined, later):
    lms = with_mark(joined).lms
    joined.launch(BOB)
    joined.school.submit("bob", **RIGHT)
    unpublished = {"errors": {"message": "This assignment is still unpublished"}}
    for reply, reason in [
        (lambda: lms.score_reply("unknown user"), "answered 400 Incorrect score received."),
        (lambda: lms.score_reply("then timestamp now"), "clock"),
        (lambda: (jsonify(unpublished), 422), "422 This assignment is still unpublished."),
        (lambda: redirect("/login"), "redirect"),
    ]:
        lms.replies["scores"] = lambda r=reply: r() if request.json["userId"] == "4" else None
        assert joined.send() == {"5": (5, 10)} and reason in joined.page("marks")
        calls = len(lms.calls)
        joined.send()
        assert len(lms.calls) == calls
        later(40)
    assert "have not reached the LMS" in joined.staff.get("/instructor/").text
    lms.replies.clear()
    assert joined.send()["4"] == (5, 10)


def test_a_token_that_the_lms_has_forgotten_is_renewed(joined):
    replies = iter([joined.lms.score_reply("bad token"), None])
    joined.lms.replies["scores"] = lambda: next(replies)
    assert with_mark(joined).send() == {"4": (5, 10)}


def test_a_column_at_an_unregistered_address_is_not_called(joined, other_lms):
    claim = {
        "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint": {"lineitem": other_lms.column(7)}
    }
    joined.launch(ANN, claims=claim)
    joined.school.submit("ann", **RIGHT)
    joined.send()
    assert other_lms.calls == [] and "is not among" in joined.page("marks")


def test_an_lms_that_hangs_holds_up_no_other_and_gets_the_latest_mark(joined, other_lms, later):
    second = Joined(joined.school, other_lms, joined.staff).register().connect()
    second.launch(user("40", "bob"))
    joined.school.submit("bob", **RIGHT)
    with_mark(joined)
    hanging, released, arrived = threading.Event(), threading.Event(), threading.Event()
    joined.lms.replies["scores"] = lambda: (hanging.set(), released.wait(60), ("", 503))[-1]
    other_lms.replies["scores"] = lambda: arrived.set() if hanging.wait(60) else None
    joined.sender.start_passes()
    assert arrived.wait(60) and "Homework 1" in joined.launch(ANN).text
    released.set()
    for thread in joined.sender._threads.values():
        thread.join()
    assert other_lms.gradebook[7] == {"40": (5, 10)}
    assert "is taking no marks. The LMS answered 503" in joined.page("marks")
    joined.lms.replies.clear()
    override(joined, "ann", "8")
    later(5)
    assert joined.send() == {"4": (8, 10)} and len(joined.lms.posts) == 1
    assert "taking no marks" not in joined.page("marks")


@pytest.mark.parametrize("cause", ["did not answer in time", "cannot be reached"])
def test_an_lms_that_is_down_is_tried_once_for_all_the_marks(joined, monkeypatch, cause):
    with_mark(joined).launch(BOB)
    joined.school.submit("bob", **RIGHT)
    monkeypatch.setattr("grader.lms.lti.calls.SECONDS_TO_WAIT", 0.05)
    released = threading.Event()
    joined.lms.replies["token"] = lambda: released.wait(60) and ""
    if cause == "cannot be reached":
        joined.lms.close()
    joined.send()
    released.set()
    page = joined.page("marks")
    assert cause in page and "0 sent, 2 unsent" in page and page.count("Failed tries: 1") == 1


def test_a_second_copy_sends_nothing_while_the_first_has_the_lease(folder, database, lms):
    first = with_mark(Joined(School(folder, database), lms).register().connect())
    second = Joined(School(folder, database), lms, first.staff)

    def meanwhile():
        del lms.replies["scores"]
        override(first, "ann", "8")
        second.send()

    lms.replies["scores"] = meanwhile
    assert first.send() == {"4": (5, 10)} and len(lms.posts) == 1
    assert first.send() == {"4": (8, 10)} == second.send() and len(lms.posts) == 2


def test_after_a_restore_the_lms_gets_the_restored_mark(joined, tmp_path):
    with_mark(joined).send()
    backup = grader.backup(joined.school.folder, tmp_path / "backup.zip")
    override(joined, "ann", "9")
    assert joined.send() == {"4": (9, 10)}
    grader.restore(joined.school.folder, backup)
    after = Joined(School(joined.school.folder), joined.lms, joined.staff)
    assert after.send() == {"4": (5, 10)}
