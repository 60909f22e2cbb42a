"""Two tabs, pages left open, and decisions that later work overtakes."""

import re

import grader
from tests.classroom import write_csv
from tests.web.visitors import text_of

DUE = "due: 2099-03-01\ntime_zone: UTC\n"


def opened(visitor):
    """The first problem's form, as a browser would send it back untouched."""
    form = re.search(r"(?s)<form.*?</form>", visitor.get("/").text)[0]
    return dict(re.findall(r'<input type="(?:hidden|text)"[^>]*name="(.*?)" value="(.*?)"', form))


def test_an_old_tab_does_not_undo_a_newer_answer(campus):
    campus.set_policy(DUE + "web: {feedback: after-due, max_attempts: 2}")
    ann = campus.student()
    ann.submit(R_B="10 kN")
    old = opened(ann)
    ann.submit(R_B="18 kN")
    ann.post("/submit/beam", **old | {"answer.R_A": "30 kN"})
    assert campus.store.history("ann")[-1].answers == {"R_A": "30 kN"}
    assert opened(ann)["answer.R_B"] == "18 kN"


def test_two_tabs_keep_each_others_drafts_and_a_shown_draft_is_submitted(campus):
    ann = campus.student()
    first, second = opened(ann), opened(ann)
    ann.post("/draft/beam", **first | {"answer.R_B": "18 kN"})
    ann.post("/submit/beam", **second | {"answer.R_A": "30 kN"})
    assert "Has answers that are not submitted" in text_of(ann.get("/"))
    page = text_of(ann.post("/submit/beam", **opened(ann)))
    assert "Your mark: 5 out of" in page
    assert "not submitted" not in page


def test_a_draft_is_still_shown_after_closing_and_to_the_instructor(campus):
    ann = campus.student()
    ann.post("/draft/beam", **{"answer.R_B": "18 kN"})
    campus.set_policy("due: 2001-03-01\ntime_zone: UTC")
    assert "You typed 18 kN but had not submitted it" in text_of(ann.get("/"))
    page = campus.instructor().get("/instructor/student?student=ann")
    assert "Typed but not submitted: 18 kN" in text_of(page)


def test_an_override_does_not_cap_a_later_right_answer(campus):
    ann, instructor = campus.student(), campus.instructor()
    ann.submit(R_B="17 kN")
    where = {"student": "ann", "problem": "beam", "part": "R_B"}
    instructor.post("/instructor/override", **where, score="1", answer="17 kN")
    assert "Your mark: 1 out of" in ann.submit(R_B="16 kN")
    assert "Your mark: 2.5 out of" in ann.submit(R_B="18 kN")
    assert "The override was for another answer" in instructor.get("/instructor/review").text


def test_decisions_that_would_harm_are_refused(campus):
    campus.set_policy(DUE)
    instructor = campus.instructor()
    early = instructor.post("/instructor/extend", student="ann", due="2098-01-01T10:00")
    assert "before the class's date" in text_of(early)
    where = {"problem": "symbols", "part": "R_B", "answer": "3qL/(8"}
    unread = instructor.post("/instructor/accept", **where, read_as="3qL/(8))")
    assert "cannot be read either" in text_of(unread)
    assert campus.store.decisions() == {}


def test_a_file_that_replaces_a_web_answer_is_noted(campus):
    campus.student().submit(R_B="18 kN")
    rows = [("ann", "beam", "R_B", "70 kN")]
    table = write_csv(campus.room.folder / "a.csv", grader.KeyRow._fields, rows)
    notice = grader.grade(campus.room.release, table).notices[0]
    assert notice.message == "beam R_B: '70 kN' replaces '18 kN' from the web."
