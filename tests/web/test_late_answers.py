"""Late answers on the web. Each part of `beam` is worth 2.5, and a day costs 20%."""

import pytest

import grader
from tests.classroom import read_csv
from tests.web.test_student import DUE
from tests.web.visitors import text_of

POLICY = DUE + "late: {penalty: 20%}"


def test_a_late_answer_adds_to_the_mark_and_every_output_names_its_cost(campus, room, clock):
    campus.set_policy(POLICY)
    ann = campus.student()
    assert "Your mark: 5 out of" in ann.submit(R_B="18 kN", R_A="30 kN")
    clock("2027-03-01T12:01:20")
    page = ann.submit(d="0.832 mm")
    assert "Your mark: 7 out of 30. Your answers earned 7.5. Handing in late cost 0.5" in page
    remark = "Late work added 2.5 to this part, and the penalty takes 0.5 off your total."
    assert page.count("Late work added") == page.count(remark) == 1
    staff = text_of(campus.instructor().get("/instructor/student?student=ann"))
    assert "Lateness cost 0.5 (beam d 0.5)." in staff

    assert grader.grade(room.release, out=room.out).students[0].score == 7
    assert remark in room.feedback("ann")
    assert [list(row.values()) for row in read_csv(room.out / "late.csv")] == [
        ["ann", "beam", "d", "2027-03-01 12:01:20+00:00", "0", "2.5", "0.5"]
    ]
    campus.instructor().post("/instructor/extend", student="ann", due="2027-03-05T12:00")
    assert grader.grade(room.release, out=room.out).students[0].score == 7.5
    assert not (room.out / "late.csv").exists()


def test_the_boxes_show_late_answers_while_the_on_time_ones_count(campus, clock):
    campus.set_policy(POLICY)
    ann = campus.student()
    assert "Your mark: 2.5 out of" in ann.submit(R_B="20 kN", R_A="28 kN")
    clock("2027-03-02T10:00")
    page = ann.submit(R_B="21 kN")
    assert "Your mark: 2.5 out of 30. In problem 1 your on-time answers count" in page
    assert "Your on-time answers to this problem count, and earn 2.5." in page
    assert "Followed through" not in page
    draft = text_of(ann.post("/draft/beam", **{"answer.R_B": "22 kN"}))
    assert "Not submitted. You last submitted 21 kN" in draft
    assert "(late)" in text_of(campus.instructor().get("/instructor/"))
    assert "Your mark: 4.5 out of" in ann.submit(R_B="18 kN", R_A="30 kN")


@pytest.mark.parametrize("attempts", ["last", "best"])
def test_answers_that_a_moved_closing_shuts_out_are_said_to_be_unmarked(campus, clock, attempts):
    policy = f"time_zone: UTC\nattempts: {attempts}\ncloses: "
    campus.set_policy(policy + "2027-03-01")
    ann = campus.student()
    ann.submit(R_B="-18 kN", d="0.832 mm")
    clock("2027-02-22T10:00")
    ann.submit(R_B="18 kN")
    assert "Your mark: 7.5 out of" in ann.submit(R_A="30 kN")
    note = "Submitted after closing, so not marked."

    campus.set_policy(policy + "2027-02-21 12:00")
    page = text_of(ann.get("/"))
    assert "Your mark: 2.5 out of" in page
    assert f"{note} Before closing you submitted -18 kN: Incorrect." in page
    assert (page.count(note), page.count("Correct."), page.count("No answer")) == (2, 1, 0)
    closed = "Handed in 2027-02-22 10:00 UTC, after closing, so it was not marked."
    staff = text_of(campus.instructor().get("/instructor/student?student=ann"))
    assert page.count(closed) == staff.count(closed) == 1

    campus.set_policy(policy + "2027-02-19")
    page = text_of(ann.get("/"))
    assert "Your mark: 0 out of" in page
    assert (page.count(note), page.count("Correct."), page.count("No answer")) == (3, 0, 0)
    assert "Could not be read" not in page
