"""A student queries a mark, and the staff reply."""

import grader
from tests.classroom import read_csv
from tests.web.visitors import Campus, text_of

ASK = "/query/beam/R_B"
SUBJECT = {"student": "ann", "problem": "beam", "part": "R_B"}
TEXT = "=1+1 <b>is</b> the sign\nconvention right?"


def reply(staff, number=1, **fields):
    return staff.post("/instructor/query", **SUBJECT, number=number, answer="17 kN", **fields)


def test_a_query_reaches_both_review_lists_and_the_reply_reaches_the_student(room, database):
    campus = Campus(room, database)
    ann, staff = campus.student(), campus.instructor()
    assert "Query this mark" in ann.submit(R_B="17 kN")
    for _ in range(2):
        assert "has been sent" in ann.post(ASK, text=TEXT.replace("\n", "\0\r\n")).text
    assert "ann, beam R_B" in text_of(staff.get("/instructor/review"))
    assert "<b>is" not in staff.get("/instructor/review").text
    grader.grade(room.release, out=room.out, database=database, feedback=False)
    (row,) = read_csv(room.out / "review.csv")
    assert list(row.values()) == ["beam", "R_B", "17 kN", "query", f"'{TEXT}", "1", "ann"]
    refused = reply(staff, reply="Close enough.", score="99")
    assert refused.status_code == 400 and "Close enough.</textarea>" in refused.text
    assert "ann, beam R_B" not in text_of(reply(staff, reply="Close enough.", score="2"))
    second = reply(staff, reply="No.", score="0")
    assert second.status_code == 409 and "has replied since" in second.text
    page = text_of(ann.get("/"))
    assert "Close enough." in page and "2 out of 30" in page
    assert "convention right" not in campus.student("bob").get("/").text
    assert grader.grade(room.release, database=database).review == ()


def test_queries_are_limited_and_a_refused_text_is_kept(campus):
    ann, staff = campus.student(), campus.instructor()
    assert ann.post(ASK, text=" ").status_code == 400
    assert f"{'x' * 1001}</textarea>" in ann.post(ASK, text="x" * 1001).text
    assert ann.post("/query/beam/nothing", text="Why?").status_code == 404
    for number in (1, 2, 3):
        assert ann.post(ASK, text=f"Query {number}").status_code == 200
        assert "has no reply yet" in ann.post(ASK, text="And another").text
        reply(staff, number, reply="No.")
    assert "can be queried 3 times" in ann.post(ASK, text="Query 4").text


def test_an_override_in_the_file_settles_a_query(campus):
    ann, room = campus.student(), campus.room
    ann.submit(R_B="17 kN")
    overrides = room.policy.with_name("overrides.yaml")
    overrides.write_text(f"marks: [{SUBJECT | {'score': 1}}]")
    ann.post(ASK, text="Why?")
    assert [item.code for item in grader.grade(room.release).review] == ["query"]
    overrides.write_text(f"marks: [{SUBJECT | {'score': 1, 'comment': 'It stands.'}}]")
    assert grader.grade(room.release).review == ()
    assert "It stands." in ann.get(ASK).text


def test_a_hidden_verdict_is_shown_by_neither_a_query_nor_a_reply(campus, clock):
    campus.set_policy("due: 2027-03-01 12:00\ntime_zone: UTC\nweb: {feedback: after-due}")
    ann, staff = campus.student(), campus.instructor()
    assert "Query" not in ann.submit(R_B="17 kN")
    assert ann.get(ASK).status_code == ann.post(ASK, text="Is it right?").status_code == 403
    clock("2027-03-02T00:00")
    ann.post(ASK, text="Why?")
    reply(staff, reply="It is too small.")
    assert "too small" in ann.get("/").text
    staff.post("/instructor/extend", student="ann", due="2027-03-09T12:00")
    assert "too small" not in ann.get("/").text + ann.get(ASK).text
