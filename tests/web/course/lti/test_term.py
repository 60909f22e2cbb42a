"""What befalls a connected course in a term: people, activities and keys all change."""

import shutil

import pytest
from flask import jsonify

from grader.course.identity import Directory
from grader.course.student import Student
from tests.web.course.lti.campus import ANN, BOB, TEACHER
from tests.web.course.lti.lms import user
from tests.web.course.lti.test_launch import resigned
from tests.web.course.lti.test_marks import override, with_mark
from tests.web.course.lti.test_people import change, enrolled
from tests.web.course.school import RIGHT
from tests.web.visitors import text_of


def first_page(joined):
    return text_of(joined.staff.get("/instructor/"))


def list_column(joined, assignment):
    release = joined.link(assignment)["custom"]["assignment"]
    joined.lms.line_items = [{"id": joined.lms.column(7), "resourceId": release}]
    joined.read_class()


def test_the_first_page_tells_of_each_lasting_difference_from_the_lms(joined):
    with_mark(joined).send()
    assert "the LMS" not in first_page(joined)
    joined.school.submit("bob", **RIGHT)
    assert "marks of hw1 have nowhere to go" in first_page(joined)
    change(joined, dropped=["bob"])
    assert "the LMS" not in first_page(joined)
    joined.school.set_policy("tolerance: [")
    override(joined, "ann", "9")
    joined.press("again")
    assert "have not reached the LMS" in first_page(joined)
    joined.school.set_policy("version: 1")
    joined.launch(TEACHER, "hw2")
    page = first_page(joined)
    assert "no longer given here" in page and "marks of hw1 have nowhere to go" in page
    joined.launch(TEACHER, "hw2", column=8)
    assert "Two columns" in first_page(joined)
    shutil.rmtree(joined.school.folder / "hw2")
    joined.lms.replies["memberships"] = lambda: ("", 500)
    joined.read_class()
    page = first_page(joined)
    assert "not served here" in page and "could not be read" in page


def test_a_column_follows_the_latest_word_of_the_lms_on_its_assignment(joined):
    list_column(with_mark(joined), "hw1")
    joined.launch(ANN, None, column=7)
    override(joined, "ann", "6")
    assert joined.send() == {"4": (6, 10)}
    list_column(joined, "hw2")
    override(joined, "ann", "9")
    assert joined.send() == {"4": (6, 10)}
    joined.launch(ANN)
    list_column(joined, "hw2")  # A list that has not changed is no news.
    assert joined.send() == {"4": (9, 10)}


def test_a_student_who_comes_back_gets_their_marks_again(joined, lms):
    with_mark(joined).send()
    ann = lms.members.pop()
    joined.read_class()
    lms.gradebook[7].clear()
    lms.members.append(ann)
    joined.read_class()
    assert joined.send() == {"4": (5, 10)} and len(lms.posts) == 2
    change(joined, dropped=["ann"])
    assert "Dropped here, but listed" in joined.page("people")


def test_a_throttled_lms_is_left_alone_and_its_first_acceptance_ends_the_outage(joined, later):
    with_mark(joined).launch(BOB)
    joined.school.submit("bob", **RIGHT)
    joined.lms.replies["scores"] = lambda: ("403 Forbidden (Rate Limit Exceeded)", 403)
    joined.send()
    assert sum(path.endswith("scores") for path in joined.lms.calls) == 1
    outages = []
    joined.lms.replies["scores"] = lambda: outages.append(len(joined.lti.outages.all()))
    later(5)
    assert len(joined.send()) == 2 and outages == [1, 0]


@pytest.mark.parametrize(
    ("record", "expected"),
    [
        (Student("", "Mal Lory", "a@x.edu"), True),
        (Student("", "Al Able", "a@x.edu", lms_id="2"), True),
        (Student("101", "Mal Lory", "m@x.edu"), True),
        (Student("", "Alan Able", "a@x.edu"), False),
        (Student("", "", "a@x.edu"), False),
        (Student("101", "Sandy Baker"), False),
        (Student("101", "Al Able", "al@y.edu", lms_id="2"), False),
        (Student("", "Sandy Baker", username="aa"), False),
    ],
)
def test_an_address_or_id_that_a_stranger_has_typed_in_is_doubted(record, expected):
    directory = Directory([Student("101", "Al Able", "a@x.edu", "aa", "1")])
    assert directory.match(record).student == "101"
    assert directory.is_contradicted(record, "101") == expected


def test_a_second_account_waits_but_a_namesake_with_an_id_does_not(joined):
    change(joined, Student("ann", "Ann Able", "ann@x.edu"), dropped=["bob", "cy"])
    joined.launch(ANN)
    assert "must first confirm" in joined.launch(user("8", "", "Ann Able", "ann@y.org")).text
    assert "second account of ann" in joined.page("people")
    assert "being prepared" in joined.launch(user("9", "s9", "Ann Able", "aa@x.edu")).text
    joined.lms.members += [{"user_id": n, "roles": ["Learner"], "name": "Di Dale"} for n in "67"]
    joined.read_class()
    assert enrolled(joined) == {"ann", "s9"}


def test_a_teacher_whom_only_the_list_took_for_a_student_leaves_the_class(joined):
    change(joined, dropped=["bob", "cy"])
    joined.launch(TEACHER)
    for subject, id_ in zip("4678", ("ann", "t6", "s7", "s8"), strict=True):
        member = {"user_id": subject, "roles": ["Learner"], "lis_person_sourcedid": id_}
        joined.lms.members.append(member)
    joined.read_class()
    joined.school.work()
    joined.launch(user("7", "s7"))
    override(joined, "s8", "5")
    for subject in "4678":
        assert joined.launch(user(subject, role="#Instructor")).status == 200
    joined.read_class()
    assert enrolled(joined) == {"ann", "s7", "s8"}


def test_a_new_teachers_role_is_checked_against_the_list_at_once(joined):
    joined.launch(TEACHER)
    joined.send()
    joined.lms.members.append({"user_id": "6", "roles": ["Learner"]})
    joined.launch(user("6", role="#Instructor"))
    joined.send()
    assert joined.school.course.accounts.find(f"lms:{joined.person('6')}").role == "assistant"


@pytest.mark.parametrize("place", ["iframe", "document"])
def test_a_session_that_ends_in_mid_answer_gives_back_what_was_typed(joined, later, place):
    ann = joined.launch(ANN, place=place)
    later(7 * 3600)
    reply = ann.post("/a/hw1/submit/beam", **{"answer.R_B": "<b>18.25 kN"})
    assert reply.status_code == 403 and "&lt;b&gt;18.25 kN" in reply.text
    assert "Nothing was submitted" in reply.text and "the activity" in reply.text


def test_a_students_launch_ends_the_session_that_a_teacher_left_in_that_browser(joined):
    shared = joined.launch(TEACHER, place="document")
    shared.land(shared.log_in(ANN, **joined.link()))
    assert shared.get("/a/hw1/instructor/").request.path == "/instructor/sign-in"


def test_a_new_key_under_the_old_name_is_fetched_but_not_for_every_bad_launch(joined, lms, later):
    def launch(key):
        browser = joined.browser()
        return browser.land(resigned(browser.log_in(ANN), key=key)).status

    (old,) = lms.configuration.get_jwks()["keys"]
    lms.use_key("stranger")
    (new,) = lms.configuration.get_jwks()["keys"]
    lms.use_key("platform")
    lms.replies["certs"] = lambda: jsonify(keys=[new | {"kid": old["kid"]}])
    later(6)
    assert launch("stranger") == 200
    calls = len(lms.calls)
    assert launch("platform") == 403 and len(lms.calls) == calls
