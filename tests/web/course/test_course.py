"""A folder of releases, served as one course."""

import re
import shutil
from urllib.parse import urlsplit

import pytest

import grader
from grader.web.course.sessions import student_session
from grader.workflows.course.class_changes import change_class
from tests.classroom import write_csv
from tests.web.course.school import RIGHT, STAFF_PASSWORD, School
from tests.web.visitors import Campus, Visitor, text_of

DATED = "due: 2027-03-01 12:00\ntime_zone: UTC\n"


def change(school, **changes):
    course = school.course
    change_class(course.folder, course.releases, course.jobs, "teacher", **changes)


def test_one_link_leads_to_every_assignment_with_its_date_and_mark(folder, database):
    school = School(folder, database)
    school.set_policy(DATED, "hw2")
    assert "5 out of 10" in school.submit("ann", **RIGHT)
    page = text_of(school.student().get("/"))
    assert "Homework 1 No date 5 / 102 of 4 answered" in page
    assert "Homework 2 2027-03-01 12:00 UTC Not started" in page
    assert "5 / 10" not in text_of(school.student("bob").get("/"))


def test_the_gradebook_agrees_with_grade_after_each_kind_of_change(school, tmp_path):
    staff, release = school.instructor(), school.folder / "hw1"

    def scores():
        found = school.gradebook(staff)
        graded = {marks.student.id: marks for marks in grader.grade(release).students}
        assert all(float(row["hw1"] or 0) == graded[s].score for s, row in found.items())
        return [row["hw1"] for row in found.values()]

    school.submit("ann", **RIGHT)
    assert scores() == ["5", "", ""]
    school.submit("ann", d="0.832 mm down")
    assert scores() == ["7.5", "", ""]
    school.set_policy("problems: {beam: {points: 20}}")
    assert scores() == ["15", "", ""]
    staff.post("/a/hw1/instructor/override", student="bob", score="3")
    assert scores() == ["15", "3", ""]
    (kept := release / "instructor" / "hand-ins" / "upload-1").mkdir(parents=True)
    write_csv(kept / "answers.csv", grader.KeyRow._fields, [("cy", "beam", "R_B", "18 kN")])
    assert scores() == ["15", "3", "5"]
    assert "R_B: 18 kN, 5 / 5" in text_of(school.student("cy").get("/a/hw1/"))
    row = school.gradebook(staff)["ann"]
    assert (row["hw2"], row["score"], row["out_of"]) == ("", "15", "30")


def test_a_kept_file_does_not_unlock_the_key_while_the_page_takes_answers(school):
    school.set_policy("reveal: solutions")
    (kept := school.folder / "hw1" / "instructor" / "hand-ins").mkdir()
    write_csv(kept / "answers.csv", grader.KeyRow._fields, [("cy", "beam", "R_B", "1 kN")])
    cy = school.student("cy")
    assert "18 kN" not in text_of(cy.get("/a/hw1/"))
    assert cy.get("/a/hw1/solution/beam").status_code == 403


def test_a_hidden_mark_is_not_on_the_course_page(school, clock):
    school.set_policy(DATED + "web: {feedback: after-due}")
    school.submit("ann", **RIGHT)
    assert "After the due date" in text_of(school.student().get("/"))
    clock("2027-03-02T00:00")
    assert "5 / 10" in text_of(school.student().get("/"))


def test_a_session_outlasts_the_browser_and_ends_at_signing_out(school):
    ann = Visitor(school.app)
    cookie = ann.client.get(school.link("ann")).headers["Set-Cookie"]
    assert int(re.search(r"Max-Age=(\d+)", cookie)[1]) > 100 * 24 * 3600
    other_device = school.student()
    ann.get("/")
    assert "signed out" in ann.post("/sign-out").text
    assert ann.get("/").status_code == 403
    ann.client.set_cookie(*cookie.split(";")[0].split("=", 1))
    assert ann.get("/a/hw1/").status_code == 403
    assert other_device.get("/a/hw1/").status_code == 200


def test_a_dropped_student_loses_access_and_keeps_their_record(school):
    school.submit("ann", **RIGHT)
    ann, link = school.student(), school.link("ann")
    own_link = urlsplit(grader.links(school.folder / "hw1")["ann"]).path
    change(school, dropped=["ann"])
    assert {ann.get(path).status_code for path in ("/", "/a/hw1/", link, own_link)} == {403}
    assert list(grader.links(school.folder)) == ["bob", "cy"]
    row = school.gradebook(school.instructor())["ann"]
    assert (row["status"], row["hw1"]) == ("dropped", "5")
    change(school, enrolled=[grader.Student("ann")])
    assert "5 / 10" in text_of(ann.get(link))


def test_a_late_student_gets_the_variants_that_generate_would_give(school, tmp_path):
    change(school, enrolled=[grader.Student("dee", "Student D")])
    dee = school.student("dee")
    assert "being prepared" in text_of(dee.get("/"))
    school.work()
    assert "Homework 2" in text_of(dee.get("/"))
    assert "5 out of 10" in school.submit("dee", **RIGHT)
    again = tmp_path / "again"
    grader.generate(school.folder.parent / "assignment.yaml", school.course.folder.roster, again)
    assert grader.key(again) == grader.key(school.folder / "hw2")


def test_a_release_moves_in_with_its_work_its_decisions_and_its_links(room, school):
    alone = Campus(room)
    alone.student("bob").submit(**RIGHT)
    alone.instructor().post("/instructor/override", student="cy", score="4")
    link = alone.link("bob")
    alone.store.close()
    shutil.move(room.release, school.folder / "hw4")
    bob = Visitor(school.app)
    assert "5 out of 30" in text_of(bob.get(link))
    assert "Homework 4" in text_of(bob.get("/"))
    staff = school.instructor()
    assert [row["hw4"] for row in school.gradebook(staff).values()] == ["", "5", "4"]
    staff.post("/a/hw1/instructor/replace-link", student="bob")
    assert bob.get("/").status_code == bob.get(link).status_code == 403


@pytest.mark.parametrize("is_cut_by_proxy", [False, True])
def test_under_a_sub_path_every_address_stays_within_it(folder, is_cut_by_proxy):
    base = "https://example.edu/beams"
    school = School(folder, base_url=base)
    link = grader.links(folder, base)["ann"]
    assert link.startswith(f"{base}/s/")
    client, start = school.app.test_client(use_cookies=False), 6 * is_cut_by_proxy
    entered = client.get(urlsplit(link).path[start:])
    cookie = entered.headers["Set-Cookie"]
    assert entered.location == "/beams/" and "Path=/beams/" in cookie and "Secure" in cookie
    for path in ("/beams/", "/beams/a/hw1/"):
        page = client.get(path[start:], headers={"Cookie": cookie.split(";")[0]})
        addresses = re.findall(r'(?:href|src|action)="(/[^"]*)"', page.text)
        assert page.status_code == 200 and addresses
        assert all(address.startswith("/beams/") for address in addresses)


def test_a_session_in_the_path_needs_no_cookie_and_ignores_any(school):
    with school.app.test_request_context():
        token = student_session("bob").token()
    ann = school.student()
    page = ann.get(f"/t/{token}/a/hw1/")
    assert "bob" in text_of(page) and f'action="/t/{token}/a/hw1/submit/beam"' in page.text
    assert ann.get(f"/t/{token}x/a/hw1/").status_code == 403
    assert ann.get(f"/t/{token}/instructor/").status_code == 403


def test_no_page_for_the_staff_opens_to_a_student_or_a_stranger(school):
    school.instructor()
    open_to_all = ("/instructor/sign-in", "/instructor/set-up")
    rules = [r for r in school.app.url_map.iter_rules() if "/instructor" in r.rule]
    rules = [rule for rule in rules if rule.rule not in open_to_all]
    assert len(rules) > 15
    for visitor in (school.student(), Visitor(school.app)):
        for rule in rules:
            path = rule.rule.replace("<assignment>", "hw1")
            path = re.sub(r"<[^>]*>", "1", re.sub(r"<any\((\w+)[^>]*>", r"\1", path))
            for method in rule.methods & {"GET", "POST"}:
                reply = visitor.client.open(path, method=method, data={"csrf": visitor.csrf})
                assert reply.status_code == 403 or reply.location == "/instructor/sign-in", path


def test_the_first_account_needs_the_code_or_the_password_of_the_server(school):
    from grader.web.course.sign_in_routes import set_up_path

    fields, visitor = {"username": "Teacher", "password": STAFF_PASSWORD}, Visitor(school.app)
    assert visitor.post("/instructor/set-up", **fields).status_code == 403
    path = set_up_path(school.course.folder, None)
    assert "Statics" in visitor.post(path, title="Statics", **fields).text
    assert set_up_path(school.course.folder, None) is None
    assert Visitor(school.app).post(path, **fields).status_code == 403
    assert school.course.accounts.find("teacher").password.startswith("scrypt:")
    for password, status in (("a wrong password", 403), (STAFF_PASSWORD, 200)):
        reply = Visitor(school.app).post(
            "/instructor/sign-in", username="teacher", password=password
        )
        assert reply.status_code == status


def test_a_decision_names_its_author_and_never_silently_replaces_another(school):
    first, second = school.instructor("first"), school.instructor("second")
    path = "/a/hw1/instructor/override"
    assert first.post(path, student="ann", score="7", decided="0").status_code == 200
    assert second.post(path, student="bob", score="1", decided="0").status_code == 200
    refused = second.post(path, student="ann", score="2", decided="0")
    assert refused.status_code == 409 and "first changed this" in refused.text
    assert school.gradebook(first)["ann"]["hw1"] == "7"
    assert "hw1: Override for ann: score 7. first" in text_of(first.get("/instructor/changes"))


def test_a_faulty_assignment_stops_neither_the_others_nor_is_it_left_out_silently(folder):
    (folder / "hw1" / "instructor" / "policy.yaml").write_text("tolerence: 1%")
    school = School(folder)
    staff = school.instructor()
    assert "5 out of 10" in school.submit("ann", "hw2", **RIGHT)
    assert "hw1 cannot be served" in text_of(staff.get("/instructor/"))
    assert staff.get("/instructor/gradebook.csv").status_code == 409
    school.set_policy("tolerance: 1%")
    assert school.gradebook(staff)["ann"]["score"] == "5"


def test_only_an_empty_folder_or_one_of_releases_becomes_a_course(folder, tmp_path):
    (empty := tmp_path / "empty").mkdir()
    assert grader.links(empty) == {}
    (folder / "hw1" / "instructor" / "release.jsonl").unlink()
    for other in (folder / "hw1", folder.parent, tmp_path / "missing"):
        with pytest.raises(grader.InputError, match="not a release"):
            grader.links(other)
