"""Nobody reaches what is not theirs, and bad requests get a clear refusal."""

import base64
import html
import io
import re

import pytest

import grader
from tests.web.visitors import Visitor, text_of

PUBLIC = {"/healthz", "/favicon.ico", "/static/<name>", "/instructor/sign-in"}


def requests(campus, wanted):
    for rule in campus.app.url_map.iter_rules():
        if rule.rule not in PUBLIC and wanted(rule.rule):
            path = (
                re.sub("<int.*?>", "1", rule.rule).replace("<name>", "beam").replace("<link>", "x")
            )
            yield from (
                (method, path + "?student=bob") for method in rule.methods & {"GET", "POST"}
            )


def test_a_stranger_gets_nothing_from_any_route(campus):
    for method, path in requests(campus, lambda rule: True):
        response = campus.app.test_client().open(path, method=method)
        assert response.status_code == 403 or response.location == "/instructor/sign-in", path


def test_a_student_gets_nothing_from_the_instructors_routes(campus):
    ann = campus.student()
    for method, path in requests(campus, lambda rule: rule.startswith("/instructor")):
        response = ann.client.open(path, method=method, data={"csrf": ann.csrf})
        assert response.status_code == 403 or response.location == "/instructor/sign-in", path


def test_no_post_works_without_the_pages_own_token(campus):
    campus.set_policy("web: {practice: answers}")
    ann, bob, instructor = campus.student(), campus.student("bob"), campus.instructor()
    for method, path in requests(campus, lambda rule: True):
        visitor = instructor if path.startswith("/instructor") else ann
        for token in ("", bob.csrf) if method == "POST" else ():
            assert visitor.client.post(path, data={"csrf": token}).status_code == 403, path


def test_a_link_cannot_be_made_from_another(campus):
    ann, bob = campus.link("ann"), campus.link("bob")
    assert len(ann) == len("/s/") + 36
    assert ann == campus.link("ann")
    session = campus.student().csrf
    for forged in (bob[:15] + ann[15:], ann[:-1], ann + "A", f"/s/{session}", "/s/é"):
        assert Visitor(campus.app).get(forged).status_code == 403


def test_no_page_of_a_student_holds_a_key_or_their_link(campus):
    keys = [row.answer.split()[0] for row in campus.room.key() if row.student == "ann"]
    ann = campus.student()
    pages = ann.get(campus.link("ann")).text + ann.get("/").text + ann.submit(R_B="1 kN")
    assert [key for key in keys if len(key) > 5 and key in pages] == []
    assert campus.link("ann")[15:] not in pages
    assert 'class="chosen"' not in pages
    for path in ("/static/../instructor/key.csv", "/static/..%2Fpolicy.yaml.j2", "/static/key.csv"):
        assert ann.get(path).status_code == 404


def test_a_replaced_link_and_its_sessions_end_but_the_work_stays(campus):
    old, ann = campus.link("ann"), campus.student()
    ann.submit(R_B="18 kN")
    bob = campus.student("bob")
    campus.instructor().post("/instructor/replace-link", student="ann")
    assert ann.get("/").status_code == ann.get(old).status_code == 403
    assert "Correct." in text_of(campus.student("ann").get("/"))
    assert bob.get("/").status_code == 200


def test_a_wrong_password_and_an_expired_session(campus, monkeypatch):
    assert Visitor(campus.app).post("/instructor/sign-in", password="guess").status_code == 403
    instructor = campus.instructor()
    monkeypatch.setattr("time.time", lambda: 10**10)
    assert "Sign in" in instructor.get("/instructor/").text


def test_headers_and_cookies(room):
    app = grader.create_app(room.release, https=True)
    response = app.test_client().get("/" + grader.links(room.release)["ann"].split("/", 3)[3])
    assert response.headers["Referrer-Policy"] == "no-referrer"
    assert response.headers["Cache-Control"] == "no-store"
    assert "unsafe" not in response.headers["Content-Security-Policy"]
    assert re.fullmatch(
        "__Host-.*; Secure; HttpOnly; Path=/; SameSite=Lax", response.headers["Set-Cookie"]
    )
    assert not re.search(r'(src|href|action)="(?![/#])', response.text)


def test_typed_markup_stays_text_everywhere(campus):
    attack, ann, instructor = '"><img src=x onerror=y>', campus.student(), campus.instructor()
    preview = ann.post("/preview", problem="symbols", part="R_B", text=attack).json
    ann.submit("symbols", R_B=attack)
    instructor.post("/instructor/override", student="ann", comment=attack)
    pages = [ann.get("/?problem=beam&outcome=" + attack), instructor.get("/instructor/review")]
    pages.append(instructor.get("/instructor/student?student=ann"))
    assert all("<img" not in page.text and "&lt;img" in page.text for page in pages)
    assert preview["maths"] == ""


def test_limits_on_size(campus):
    ann = campus.student()
    assert ann.post("/submit/beam", **{"answer.R_B": "1" * 2001}).status_code == 413
    assert ann.post("/submit/beam", padding="1" * 70_000).status_code == 413


def test_one_students_rate_limit_holds_up_nobody_at_the_same_address(campus, monkeypatch):
    monkeypatch.setattr("grader.web.guards.PER_MINUTE", {"student": 3, "stranger": 2})
    monkeypatch.setattr("time.time", lambda: 1_800_000_000)
    ann, stranger = campus.student(), Visitor(campus.app)
    assert [ann.get("/").status_code for _ in range(3)] == [200, 200, 429]
    assert [stranger.get("/s/guess").status_code for _ in range(3)] == [403, 403, 429]
    assert campus.student("bob").get("/").status_code == 200
    assert campus.instructor().get("/instructor/").status_code == 200


@pytest.mark.parametrize(
    ("path", "data", "message"),
    [
        (
            "override",
            {"problem": "beam", "part": "R_B", "score": "9"},
            "more than the 2.5 on offer",
        ),
        ("override", {"score": "lots"}, "must be a number"),
        ("extend", {"due": "2027-03-01T10:00"}, "needs a 'due' date"),
        ("accept", {"problem": "beam", "part": "Z", "answer": "1", "credit": "1"}, "no part 'Z'"),
    ],
)
def test_a_faulty_decision_is_not_saved(campus, path, data, message):
    response = campus.instructor().post(f"/instructor/{path}", student="ann", **data)
    assert (response.status_code, campus.store.decisions()) == (400, {})
    assert message in text_of(response)


def test_the_upload_file_is_filled_in_from_the_instructors_export(campus):
    campus.student().submit(R_B="18 kN")
    export = b"Last Name,First Name,Username,Student ID,Homework 4 [Total Pts: 30 Score] |7\n"
    export += b"A,A,a,ann,\n"
    instructor = campus.instructor()
    page = instructor.post("/instructor/upload", gradebook=(io.BytesIO(export), "g.csv")).text
    content = base64.b64decode(html.unescape(re.search(r'base64,([^"]*)', page)[1])).decode()
    assert content.replace('"', "").splitlines()[1].endswith(",2.5")
    assert "bob: " in page
    refused = instructor.post("/instructor/upload", gradebook=(io.BytesIO(b"a,b"), "g.csv"))
    assert (refused.status_code, "g.csv: " in refused.text) == (400, True)
