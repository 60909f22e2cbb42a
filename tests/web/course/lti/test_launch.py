"""Logins and launches, and each reason for refusing one."""

import html
import json
import re
import time

import jwt
import pytest

from grader.lms.lti.claims import launch_of, role_of
from tests.web.course.lti.campus import ANN, PAGE, TEACHER, Joined, hidden_fields
from tests.web.course.lti.lms import CAPTURES, CLAIM, ROLE, key_pair, loaded, user
from tests.web.course.school import School
from tests.web.visitors import Visitor, text_of

INSTITUTION = "http://purl.imsglobal.org/vocab/lis/v2/institution/person#"


def may_be_framed(response):
    return "frame-ancestors" not in response.headers["Content-Security-Policy"]


def resigned(form, changes=(), key="platform", algorithm="RS256"):
    kid = jwt.get_unverified_header(form["id_token"])["kid"]
    claims = jwt.decode(form["id_token"], options={"verify_signature": False}) | dict(changes)
    claims = {name: value for name, value in claims.items() if value is not None}
    secret = {"RS256": loaded(key_pair(key)[0]), "HS256": "s" * 32, "none": None}[algorithm]
    token = jwt.api_jws.encode(json.dumps(claims).encode(), secret, algorithm, {"kid": kid})
    return form | {"id_token": token}


def test_a_student_works_in_a_frame_without_cookies_for_some_hours(joined, later):
    ann = joined.launch(ANN)
    assert ann.page.request.path == f"{ann.home}/a/hw1/" and ann.home
    assert may_be_framed(ann.page)
    assert "2.5 out of 10" in text_of(ann.post("/a/hw1/submit/beam", **{"answer.R_B": "18 kN"}))
    assert joined.school.gradebook(joined.staff)["ann"]["hw1"] == "2.5"
    assert ann.get("/instructor/").status_code == 403
    assert ann.get("/instructor/sign-in").status_code == 404
    later(7 * 3600)
    assert "Open the activity again" in ann.get("/a/hw1/").text


def test_a_window_gets_a_cookie_and_no_token_and_must_be_the_one_that_logged_in(joined):
    ann = joined.launch(ANN, place="document")
    assert (ann.page.request.path, may_be_framed(ann.page)) == ("/a/hw1/", False)
    for place in ("document", "iframe"):
        form = joined.browser(place).log_in(ANN)
        other = joined.browser("document").land(form)
        assert "began in another browser" in other.land(hidden_fields(other.page)).text
    window, framed = joined.browser("document"), joined.launch(ANN)
    opened = window.client.get(f"{framed.home}/a/hw1/?problem=beam", follow_redirects=True)
    assert (opened.status_code, opened.request.full_path) == (200, "/a/hw1/?problem=beam")
    planted = {"Sec-Fetch-Site": "cross-site"}
    assert "Set-Cookie" not in window.client.get(f"{framed.home}/", headers=planted).headers


def test_with_the_lmss_storage_a_launch_needs_the_proof_that_the_login_left_there(joined):
    browser = joined.browser()
    page = browser.client.get(f"{joined.lms.login_address(ANN)}&lti_storage_target=_parent").text
    stored, storage = (
        html.unescape(re.search(f'data-{name}="([^"]*)"', page)[1])
        for name in ("stored", "storage")
    )
    proof = json.loads(storage)["value"]
    asking = browser.land(browser.form_from(stored)).page
    assert proof not in asking.text
    assert browser.land(hidden_fields(asking) | {"proof": "a guess"}).status == 403
    form = hidden_fields(asking) | {"proof": proof}
    assert browser.land(form, headers={"Sec-Fetch-Site": "cross-site"}).status == 403
    assert "Homework 1" in browser.land(form).text


def test_each_faulty_token_is_refused_and_the_sound_one_works_once(folder, database, lms):
    joined = Joined(School(folder, database), lms).register().connect()
    browser, now = joined.browser(), int(time.time())
    form = browser.log_in(ANN)
    for changes, reason in [
        ({"iss": "https://other.example.edu"}, "another issuer"),
        ({"aud": "other"}, "another tool"),
        ({"aud": ["client", "other"], "azp": None}, "another tool"),
        ({"aud": ["client", "other"], "azp": "other"}, "another tool"),
        ({"iat": now - 300, "exp": now - 120}, "expired"),
        ({"iat": now + 600, "exp": now + 900}, "in the future"),
        ({"exp": None}, "not dated"),
        ({"nonce": "another"}, "another login"),
        ({CLAIM + "deployment_id": "2"}, "deployment id, '2', is not registered"),
        ({CLAIM + "version": "1.1"}, "expected 1.3.0"),
        ({CLAIM + "message_type": "LtiSubmissionReviewRequest"}, "not supported"),
        ({CLAIM + "resource_link": "text"}, "not a whole"),
        ({CLAIM + "context": None}, "does not name both"),
        ({"sub": None}, "not a whole"),
    ]:
        assert browser.land(resigned(form, changes)).status == 403, changes
        assert reason in browser.text
    for faulty, reason in [
        (resigned(form, key="stranger"), "one of the LMS's keys"),
        (resigned(form, algorithm="HS256"), "RS256"),
        (resigned(form, algorithm="none"), "RS256"),
        (form | {"id_token": "W10.W10.W10"}, "one of the LMS's keys"),
        (form | {"id_token": ""}, "one of the LMS's keys"),
        (form | {"state": "made up"}, "did not begin here"),
        (form | {"state": browser.log_in(ANN)["state"]}, "another login"),
        ({"state": form["state"], "error": "<b>access_denied"}, "<b>access_denied"),
    ]:
        assert (browser.land(faulty).status, reason in browser.text) == (403, True)
        assert may_be_framed(browser.page)
    assert joined.ties() == {}
    a_little_off = {"aud": ["other", "client"], "iat": now + 20, "exp": now + 80}
    assert browser.land(resigned(form, a_little_off)).status == 200
    second_copy = Joined(School(folder, database), lms, joined.staff).browser()
    assert "used already" in second_copy.land(form).text


def test_a_login_must_name_a_registered_lms_and_be_recent(joined, later):
    client, given = joined.browser().client, joined.lms.captured("login-student")["params"]
    assert client.post("/lti/login", data=given).status_code == 403
    given["client_id"] = "client"
    assert "launchid" in client.post("/lti/login", data=given).location
    assert client.post("/lti/login", data=given | {"iss": "https://x.example"}).status_code == 403
    assert client.get("/lti/login").status_code == 400
    form = joined.browser().log_in(ANN)
    later(601)
    assert "too long ago" in joined.browser().land(form).text


def test_keys_are_kept_while_the_lms_is_down_and_fetched_when_it_changes_them(joined, later):
    joined.lms.replies["certs"] = lambda: ("", 503)
    assert joined.launch(ANN).status == 200
    joined.lms.use_key("stranger")
    assert [joined.launch(ANN).status for _ in range(2)] == [503, 503]
    assert joined.lms.calls.count("/mod/lti/certs.php") == 2
    joined.lms.replies.clear()
    later(30)
    assert joined.launch(ANN).status == 200


def test_nobody_from_another_course_of_the_lms_gets_anything(joined):
    stranger = user("30", "T2", "Other Teacher", role="#Instructor")
    assert joined.launch(user("31", "bob"), context="8").status == 403
    assert "asks to be connected" not in joined.staff.get("/instructor/").text
    for link in ({}, {"is_choosing": True}):
        refused = joined.launch(stranger, context="8", **link)
        assert (refused.status, refused.home, "Homework" in refused.text) == (403, "", False)
    assert joined.launch(user("31", "bob"), context="8").status == 403
    assert "Other Teacher (T2) asks to connect it" in joined.page()
    assert "asks to be connected" in joined.staff.get("/instructor/").text
    joined.send()
    assert (joined.ties(), joined.lti.columns.all()) == ({}, {})
    assert len(joined.school.course.accounts.all()) == 1
    assert not [path for path in joined.lms.calls if "/8/" in path]


def test_staff_land_on_their_pages_and_can_be_shut_out(joined):
    teacher = joined.launch(TEACHER)
    assert teacher.page.request.path == f"{teacher.home}/a/hw1/instructor/"
    roles = [f"{ROLE}#Instructor", f"{ROLE}/Instructor#TeachingAssistant"]
    assistant = joined.launch(user("6", name="Staff Helper", role=roles), None)
    assert "Gradebook" in assistant.text
    assert assistant.post(f"{PAGE}/invite", sites="lms.example.edu").status_code == 403
    assert (
        joined.launch(user("6", role="#Instructor"), None).get(f"{PAGE}/platform").status_code
        == 403
    )
    joined.staff.post(f"{PAGE}/people/shut", person=joined.person("3"))
    assert teacher.get("/instructor/").status_code == 403
    assert "shut you out" in joined.launch(TEACHER).text
    joined.staff.post(f"{PAGE}/people/open", person=joined.person("3"))
    teacher = joined.launch(TEACHER)
    assert teacher.get("/instructor/").status_code == 200
    (context,) = joined.lti.contexts.all()
    joined.staff.post(f"{PAGE}/context/{context}/remove", is_connected="yes")
    assert teacher.get("/instructor/").status_code == 403
    assert joined.launch(ANN).status == 403


def test_every_link_and_form_in_a_frame_keeps_its_session(joined):
    for person, first_pages in (
        (ANN, ["/", "/a/hw1/"]),
        (TEACHER, ["/instructor/", "/a/hw1/instructor/"]),
    ):
        browser = joined.launch(person)
        inside = rf'href="{re.escape(browser.home)}(/[^"#?.]*)"'
        paths = {
            path for page in first_pages for path in re.findall(inside, browser.get(page).text)
        }
        assert len(paths) > 2
        for path in paths:
            page = browser.get(path)
            assert page.status_code == 200 and may_be_framed(page), path
            for address in re.findall(r'(?:href|action|src)="(/[^"]*)"', page.text):
                assert address.startswith((f"{browser.home}/", "/static/")), (path, address)


def test_deep_linking_gives_each_chosen_assignment_its_link_and_column(joined):
    assert joined.launch(ANN, is_choosing=True).status == 403
    teacher = joined.launch(TEACHER, None, is_choosing=True)
    fields = hidden_fields(teacher.page)
    assert teacher.post(f"{PAGE}/pick", **fields, name="hw9").status_code == 400
    page = teacher.post(f"{PAGE}/pick", **fields, name=["hw1", "hw2"])
    assert f"form-action {joined.lms.address};" in page.headers["Content-Security-Policy"]
    reply = hidden_fields(page)
    items = joined.lms.configuration.validate_deeplinking_resp(reply)
    assert [(item["title"], item["lineItem"]["scoreMaximum"]) for item in items] == [
        ("Homework 1", 10),
        ("Homework 2", 10),
    ]
    claims = jwt.decode(reply["JWT"], options={"verify_signature": False})
    assert (claims["iss"], claims["aud"]) == ("client", joined.lms.address)
    assert claims["https://purl.imsglobal.org/spec/lti-dl/claim/data"] == {"kept": "by the LMS"}
    ann = joined.launch(ANN, None, custom=items[1]["custom"])
    assert ann.page.request.path.endswith("/a/hw2/")


def test_it_all_runs_under_a_sub_path(folder, lms):
    joined = Joined(School(folder), lms).register().connect()
    app = School(folder, base_url="https://example.edu/beams").app
    lms.know_tool("https://example.edu/beams")
    client = Visitor(app).client
    sent_on = client.get(lms.login_address(ANN, **joined.link())).location
    landed = client.post("/beams/lti/launch", data=joined.browser().form_from(sent_on))
    assert re.fullmatch(r"/beams/t/[^/]+/a/hw1/", client.get(landed.location).location)


@pytest.mark.parametrize(
    ("roles", "expected"),
    [
        (["Learner"], "student"),
        ([f"{ROLE}#Learner", f"{INSTITUTION}Instructor"], "student"),
        ([f"{ROLE}/Learner#Instructor"], "student"),
        ([f"{INSTITUTION}Administrator", f"{INSTITUTION}Instructor"], "other"),
        ([f"{ROLE}#Mentor"], "other"),
        ([f"{ROLE}#TeachingAssistant"], "assistant"),
        ([f"{ROLE}#Learner", "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"], "test"),
        (["https://example.edu/membership#Instructor", 7], "other"),
        ("Instructor", "other"),
    ],
)
def test_only_roles_in_the_course_count(roles, expected):
    assert role_of(roles) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("student", ("4", "student", "0000101", "Élève Alpha", "s1", False)),
        ("student-default-privacy", ("5", "student", "0000102", "", "s2", False)),
        ("student-without-idnumber", ("10", "student", "", "Uczeń van Echo", "s7", False)),
        ("teacher", ("3", "instructor", "T1", "Staff Teacher", "teacher", False)),
        ("deep-linking", ("3", "instructor", "T1", "Staff Teacher", "teacher", True)),
    ],
)
def test_moodles_launches_are_read(name, expected):
    launch = launch_of(json.loads((CAPTURES / f"launch-{name}.json").read_text("utf-8"))["claims"])
    member, record = launch.member, launch.member.record
    found = (member.subject, member.role, record.id, record.name, record.username)
    assert (*found, bool(launch.deep_linking)) == expected
