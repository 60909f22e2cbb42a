"""The staff's accounts, and what an assistant may do."""

import pytest

from grader.database.accounts import Account
from tests.web.course.school import STAFF_PASSWORD, hidden_fields
from tests.web.visitors import Visitor, text_of

STAFF = "/instructor/staff"


def change(staff, action, username, page=None, **fields):
    text = (page or staff.get(STAFF)).text.partition(f"Change <bdi>{username}<")[2]
    version = hidden_fields(text, "/remove")
    return staff.post(f"{STAFF}/{action}", **version, **fields)


def sign_in(visitor, username, password=STAFF_PASSWORD, address="10.0.0.1"):
    fields, peer = {"username": username, "password": password}, {"REMOTE_ADDR": address}
    return visitor.client.post("/instructor/sign-in", data=fields, environ_base=peer).status_code


def test_accounts_are_added_changed_and_removed_but_never_the_last_instructor(school):
    teacher = school.instructor()
    helper = school.assistant(teacher)
    refused = teacher.post(f"{STAFF}/add", username="Helper", role="instructor", password="x" * 10)
    assert "is taken" in refused.text and 'value="Helper"' in refused.text
    for action in ("remove", "role"):
        assert "the only instructor" in change(teacher, action, "teacher", role="assistant").text
    before = teacher.get(STAFF)
    change(teacher, "role", "helper", role="instructor")
    stale = change(teacher, "remove", "helper", before)
    assert stale.status_code == 409 and "teacher: Made helper an instructor" in text_of(stale)
    change(helper, "password", "teacher", password="another password")
    assert "Sign in" in text_of(teacher.get(STAFF))
    assert sign_in(teacher, "teacher", "another password") == 303
    change(helper, "remove", "teacher")
    assert [account.username for account in school.course.accounts.all()] == ["helper"]
    assert "Sign in" in text_of(teacher.get(STAFF))


def test_ones_own_password_needs_the_present_one_and_an_account_from_an_lms_has_none(school):
    teacher, path = school.instructor(), f"{STAFF}/own-password"
    assert teacher.post(path, present="a guess", password="another password").status_code == 400
    assert "Saved" in teacher.post(path, present=STAFF_PASSWORD, password="another password").text
    assert sign_in(Visitor(school.app), "teacher") == 403
    school.course.accounts.add(Account("launched", "launched", "instructor", stamp="1"))
    assert "from an LMS" in change(teacher, "password", "launched", password="x" * 10).text
    assert sign_in(Visitor(school.app), "launched", "") == 403


def test_an_assistant_marks_but_neither_manages_nor_sees_links(school):
    helper = school.assistant(school.instructor())
    helper.post("/a/hw1/instructor/override", student="ann", score="3")
    assert school.gradebook(helper)["ann"]["hw1"] == "3"
    own_page = "/a/hw1/instructor/student?student=ann"
    for path in (own_page, "/instructor/class/student?student=ann"):
        page = helper.get(path)
        assert page.status_code == 200 and school.link("ann") not in page.text
    assert "Override set by helper on 20" in text_of(helper.get(own_page))
    assert helper.get("/instructor/class/links.csv").status_code == 403
    actions = ("", "/confirm", "/enrol", "/drop", "/restore", "/give", "/replace-link")
    paths = [f"/instructor/class{action}" for action in actions]
    paths += [f"{STAFF}/{action}" for action in ("add", "role", "password", "remove")]
    for path in (*paths, "/a/hw1/instructor/replace-link"):
        assert "Only an instructor" in helper.post(path, student="ann").text, path


@pytest.mark.parametrize("address", ["10.0.0.1", "10.0.0.2"])
def test_a_stranger_who_guesses_is_stopped_and_locks_nobody_out(school, monkeypatch, address):
    known = school.instructor()
    monkeypatch.setattr("time.time", lambda: 1_800_000_000)
    monkeypatch.setattr(
        "grader.web.course.sign_in_routes.is_password_of", lambda _, typed: typed == STAFF_PASSWORD
    )
    stranger = Visitor(school.app)
    assert [sign_in(stranger, "teacher", "guess") for _ in range(120)] == [403] * 10 + [429] * 110
    assert sign_in(stranger, "teacher") == 429
    teacher = known if address == "10.0.0.1" else Visitor(school.app)
    assert sign_in(teacher, "teacher", address=address) == 303
