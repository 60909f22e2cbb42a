"""Who each user of the LMS is, at a launch and in names and roles."""

from dataclasses import replace

import pytest
from flask import jsonify

from grader.course.identity import Directory
from grader.course.student import Student
from grader.workflows.course.class_changes import change_class
from tests.web.course.lti.campus import ANN, BOB, PAGE, TEACHER
from tests.web.course.lti.lms import CLAIM, user
from tests.web.visitors import text_of


def change(joined, *enrolled, dropped=()):
    course = joined.school.course
    change_class(
        course.folder, course.releases, course.jobs, "", enrolled=enrolled, dropped=dropped
    )


def decide(joined, action, subject, **fields):
    return text_of(
        joined.staff.post(f"{PAGE}/people/{action}", person=joined.person(subject), **fields)
    )


def enrolled(joined):
    return set(joined.school.course.class_list.enrolled)


def test_a_newcomer_waits_for_their_variant_and_then_works(joined):
    new = joined.launch(user("9", "0000199", "New Comer", "new@example.edu"))
    assert "being prepared" in new.text and new.page.headers["Refresh"] == "2"
    joined.school.work()
    assert "New Comer" in text_of(new.get("/open/hw1"))
    assert joined.ties() == {"9": "0000199"}


def test_any_id_matches_but_a_name_does_not_and_nobody_is_taken_over(joined):
    change(
        joined,
        Student("ann", "Ann Able", username="aa1"),
        Student("bob", "Bob Baker", "b@x.edu", "bb"),
    )
    joined.launch(user("4", **{CLAIM + "custom": {"username": "AA1"}}))
    assert "must first confirm" in joined.launch(user("5", "77", "Baker, Bob", "bb@x.edu")).text
    assert "must first confirm" in joined.launch(user("6", "ann")).text
    assert "must first confirm" in joined.launch(user("7", "cy", email="b@x.edu")).text
    heir = user("8", "78", "Other One", "b@x.edu", **{CLAIM + "ext": {"user_username": "oo"}})
    assert "must first confirm" in joined.launch(heir).text
    assert (joined.ties(), enrolled(joined)) == ({"4": "ann"}, {"ann", "bob", "cy"})
    page = joined.page("people")
    assert "ann is already tied" in page and "several students: bob and cy" in page
    assert "cannot work until" in joined.staff.get("/instructor/").text
    assert "Undo that tie first" in decide(joined, "tie", "6", student="ann")
    assert "nobody on the class list" in decide(joined, "tie", "5", student="Bob Baker")
    decide(joined, "tie", "5", student="bob")
    assert "meanwhile been tied to bob" in decide(joined, "new", "5")
    decide(joined, "new", "6")
    decide(joined, "ignore", "7")
    assert joined.ties() == {"4": "ann", "5": "bob", "6": f"lms-{joined.person('6')[:8]}"}
    assert joined.launch(user("5", "77")).status == 200
    assert "not on this course's class list" in joined.launch(user("7", "cy")).text


def test_one_of_whom_the_lms_says_nothing_waits_while_anyone_listed_could_be_them(joined):
    assert joined.launch(user("9")).status == 403
    assert "may be ann, bob or cy" in joined.page("people")
    for person in (ANN, BOB, user("6", "cy")):
        joined.launch(person)
    assert "being prepared" in joined.launch(user("9")).text


def test_an_undone_tie_ends_the_session_and_is_not_made_again(joined):
    ann = joined.launch(ANN)
    decide(joined, "untie", "4", student="ann")
    assert ann.get("/a/hw1/").status_code == 403
    assert "must first confirm" in joined.launch(ANN).text


def test_a_dropped_student_stays_out_and_a_teacher_in_a_students_role_is_not_enrolled(joined):
    change(joined, dropped=["ann"])
    assert "not on this course's class list" in joined.launch(ANN).text
    joined.launch(TEACHER)
    assert joined.launch(user("3", "T1", "Staff Teacher", "t@example.edu")).status == 403
    joined.read_class()
    assert enrolled(joined) == {"bob", "cy"}


@pytest.mark.parametrize("capture", ["names-and-roles", "names-and-roles-default-privacy"])
def test_moodles_list_fills_the_class_and_drops_only_when_confirmed(joined, capture):
    found = joined.lms.captured(capture)
    members = found.get("all (user 8 is suspended)", found)["body"]["members"]
    change(joined, Student("0000101", "A. Alpha"), dropped=["ann", "bob", "cy"])
    joined.launch(TEACHER)
    joined.lms.members = members
    joined.read_class()
    ids = {m["user_id"]: m["lis_person_sourcedid"] for m in members if m["roles"] == ["Learner"]}
    ids["10"] = "s7" if capture == "names-and-roles" else f"lms-{joined.person('10')[:8]}"
    assert (joined.ties(), enrolled(joined)) == (ids, set(ids.values()))
    joined.lms.members = [m | {"status": "Inactive"} if m["user_id"] == "6" else m for m in members]
    joined.read_class()
    assert "0000103" in enrolled(joined) and "No longer a student there" in joined.page("people")
    assert joined.staff.post(f"{PAGE}/people/drop", student="0000101").status_code == 400
    joined.staff.post(f"{PAGE}/people/drop", student="0000103")
    assert enrolled(joined) == set(ids.values()) - {"0000103"}


def test_two_listed_users_with_one_id_both_wait(joined):
    joined.launch(TEACHER)
    joined.lms.members += [
        {"user_id": subject, "roles": ["Learner"], "lis_person_sourcedid": "ann"}
        for subject in "45"
    ]
    joined.read_class()
    assert joined.ties() == {}
    assert joined.page("people").count("Several users of the LMS have the ids of ann") == 2


def test_a_list_that_cannot_be_read_whole_changes_nothing(joined, other_lms):
    joined.launch(ANN)
    part = {"members": [{"user_id": "5", "roles": ["Learner"], "lis_person_sourcedid": "bob"}]}
    own = f"{joined.lms.address}/mod/lti/services.php/2/memberships"
    for body, following, reason in [
        (part, other_lms.address, "not among this LMS's registered addresses"),
        (part, own, "never ends"),
        (part | {"context": {"id": "8"}}, "", "another course"),
        ({"members": []}, "", "listed nobody"),
        ({}, "", "could not be understood"),
    ]:
        headers = {"Link": f'<{following}>; rel="next"'} if following else {}
        joined.lms.replies["memberships"] = lambda reply=(body, headers): (
            jsonify(reply[0]),
            reply[1],
        )
        joined.read_class()
        assert reason in joined.page()
    assert (joined.ties(), other_lms.calls) == ({"4": "ann"}, [])
    assert "Not listed by the LMS" not in joined.page("people")


@pytest.mark.parametrize(
    ("known", "record", "expected"),
    [
        (Student("0000101", "Al Able"), Student("0000102", "Al Able"), False),
        (Student("101"), Student("0000102"), False),
        (Student("s001"), Student("S002"), False),
        (Student("7"), Student("0000102"), True),
        (Student("s1"), Student("A123"), True),
        (Student("al", "Al Able", "a@x.edu"), Student("5", "Able, Al", "al@y.edu"), True),
        (Student("al", "Al Able", "a@x.edu"), Student("5", "Bo Baker", "bo@x.edu"), False),
        (Student("al", "Al Able"), Student("5", "Alan Able", "al@x.edu"), True),
        (Student("al", "Al Able"), Student("5", "Bo Baker", "bo@x.edu"), False),
        (Student("li", "Li Ming"), Student("5", "李明"), True),
        (Student("al", "Al Able", lms_id="1"), Student("", "Al Able", lms_id="2"), False),
    ],
)
def test_whether_a_newcomer_might_be_on_the_list(known, record, expected):
    assert Directory([known]).might_be(record, known.id) == expected


def test_moodles_non_editing_teachers_become_assistants_whichever_way_they_come_first(joined):
    def role(subject):
        return joined.school.course.accounts.find(f"lms:{joined.person(subject)}").role

    early, late = (user(subject, name="Staff Helper", role="#Instructor") for subject in "67")
    joined.lms.members += [{"user_id": subject, "roles": ["Learner"]} for subject in "67"]
    joined.launch(early)
    joined.launch(TEACHER)
    joined.read_class()
    joined.launch(late)
    assert [role(subject) for subject in "367"] == ["instructor", "assistant", "assistant"]
    accounts = joined.school.course.accounts
    accounts.save(replace(accounts.find(f"lms:{joined.person('6')}"), role="instructor"))
    joined.read_class()
    joined.launch(early)
    assert role("6") == "instructor"
