"""The pictures of drawn parts on a student's page, and in practice."""

from tests.classroom import Classroom
from tests.marking.test_drawings import MOMENT, PROBLEM
from tests.web.visitors import Campus, text_of

RIGHT = "The right diagram: From −56 at A to 36 at C"


def test_the_right_diagram_waits_until_answers_are_revealed(tmp_path, clock):
    room = Classroom(tmp_path)
    room.write_problem("beam", PROBLEM)
    room.set(["beam"], diagrams="draw", plot_sagging="tension-side")
    room.enrol(["ann"]).generate(solutions="none")
    campus = Campus(room)
    campus.set_policy(
        "due: 2027-03-01 12:00\ntime_zone: UTC\nreveal: answers\nweb: {practice: answers}"
    )
    ann = campus.student()
    ann.submit(M=MOMENT.replace("36", "20"), body="A: up")
    page = ann.get("/").text
    assert "Your diagram: From −56 at A to 20 at C" in page
    assert RIGHT not in page
    assert "Missing:" not in page
    practice = ann.post("/practice/beam/1", answers="1")
    assert "plotted on the tension side. This is the right diagram." in text_of(practice)
    clock("2027-03-02T00:00")
    page = ann.get("/").text
    assert RIGHT in page
    assert "Missing: a counterclockwise couple at A and an upward force at B." in page
