"""Work is marked by the sheet that it was done for.

The beam has qL = 48 kN and L = 4 m, so R_B = 18 kN, R_A = 30 kN and the wall's moment is 24 kN m,
hogging. Released at B, it has R_B L^3/3EI = qL^4/8EI. Three moments give 2 M_A L = -qL^3/4.
"""

import pytest

import grader
from grader.course.deadlines import now
from grader.course.help import LINE, Help, class_help
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.course.revisions import sheet_name
from grader.course.student import HandIn
from grader.workflows.support.web_records import scorer_of
from tests.classroom import Classroom, read_csv
from tests.notebooks import save, typed
from tests.web.test_corrections import beam, correct, form, notices, scores
from tests.web.visitors import PASSWORD, Campus, text_of

RESULTS = {"R_B": "18 kN", "M_A": "-24 kN m"}
WORKING = {"T_AB": "qL^3/4", "support_A": "2 M_A L = -qL^3/4"}
RIGHT = WORKING | RESULTS


def problem(positive="sagging", **values):
    parts = {"R_B": "B.Fy", "M_A": {"quantity": "A.moment", "positive": positive}}
    return beam(**values) | {"parts": parts}


def set_work(room, method, **settings):
    item = {"id": "beam", "points": 12, "steps": True, "method": method}
    return room.set([item], **{"due": "2099-01-01", "time_zone": "UTC", **settings})


def decide(room, text):
    room.policy.with_name("overrides.yaml").write_text(text or "marks:", "utf-8")


@pytest.fixture
def room(tmp_path, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    room = Classroom(tmp_path)
    room.write_problem("beam", problem())
    set_work(room, "three-moment").enrol(["ann"]).generate(solutions="none")
    return room


def switch(room, method="superposition"):
    return " ".join(set_work(room, method).generate(force=True).notes)


def test_a_switch_of_method_costs_forms_and_tables_nothing_and_can_be_undone(room):
    slip = form(room, "slip.txt", beam=RIGHT | {"T_AB": "qL^3/3"})
    hand_in = form(room, beam=RIGHT)
    with_slip = scores(room, slip)
    assert scores(room, hand_in) == [12] and 0 < with_slip[0] < 12
    assert "still marked by that sheet" in switch(room)
    assert (scores(room, hand_in), room.graded.changes) == ([12], ())
    assert {notice.code for notice in room.graded.notices} == {"unknown-time", "earlier-sheet"}
    assert scores(room, slip) == with_slip
    decide(room, "marks: [{student: ann, problem: beam, part: T_AB, score: 100%}]")
    assert scores(room, slip)[0] > with_slip[0]
    decide(room, "")
    room.grade([("ann", "beam", *given) for given in RIGHT.items()])
    assert room.graded.students[0].score == 12
    assert "by its sheet from before the correction" in room.feedback("ann")
    assert "three-moment equation for support" in room.feedback("ann")
    switch(room, "three-moment")
    assert scores(room, hand_in) == [12] and not notices(room, "earlier-sheet")


def test_a_notebook_is_marked_by_its_own_method(room):
    room.generate(formats=["ipynb"])
    notebook = typed(room, "ann", [grader.KeyRow("ann", "beam", *given) for given in RIGHT.items()])
    switch(room)
    assert scores(room, save(notebook, room.folder / "ann.ipynb")) == [12]


def test_the_new_form_is_not_marked_by_the_earlier_method(room):
    switch(room)
    hand_in = form(room, beam=RESULTS)
    hand_in.write_text(hand_in.read_text("utf-8") + "\nT_AB = qL^3/4", "utf-8")
    scores(room, hand_in)
    assert not room.graded.students[0].sheets and notices(room, "unknown-part")


def test_web_steps_outlast_a_switch_and_join_results_from_after_it(room):
    campus = Campus(room)
    ann = campus.student()
    ann.submit(**WORKING)
    switch(room)
    ann.submit(**RESULTS)
    assert scores(room) == [12] and not notices(room, "problem-changed")
    page = text_of(ann.get("/"))
    assert "as it was before count, and earn 12 / 12" in page and "not marked" not in page
    assert "support_A" in text_of(campus.instructor().get("/instructor/student?student=ann"))


def test_a_step_of_the_earlier_sheet_can_be_queried_and_decided_on_the_web(room):
    campus = Campus(room)
    ann, instructor = campus.student(), campus.instructor()
    ann.submit(**RIGHT | {"T_AB": "qL^3/3"})
    switch(room)
    assert "/query/beam/T_AB" in ann.get("/").get_data(as_text=True)
    ann.post("/query/beam/T_AB", text="Is this a slip?")
    page = text_of(instructor.get("/instructor/query?student=ann&problem=beam&part=T_AB"))
    assert "Is this a slip?" in page and "192" in page
    before = scores(room)
    instructor.post(
        "/instructor/accept", problem="beam", part="T_AB", answer="qL^3/3", read_as="qL^3/4"
    )
    assert before < scores(room) == [12]


def test_a_step_that_a_hint_gave_earns_nothing_after_a_switch_either(room):
    line = Help("ann", "beam", LINE, now(), "T_AB", shows=("T_AB",))
    hand_in = HandIn("ann", "", {(sheet_name("beam", 1), p): text for p, text in RIGHT.items()})
    switch(room)
    folder = ReleaseFolder(room.release)
    release = load_release(folder)
    scorer = scorer_of(folder, release, {}).with_help(class_help([line], release))
    marks = {mark.part: mark for mark in scorer.student(release.students[0], [hand_in]).marks}
    assert marks["T_AB"].score == 0 < marks["support_A"].score


def test_earlier_keys_cover_steps_and_only_right_ones_are_listed_for_review(room):
    hand_in = form(room, beam=RIGHT)
    slip = form(room, "slip.txt", beam=RIGHT | {"T_AB": "qL^3/3"})
    correct(room, problem("hogging"))
    scores(room, slip)
    assert "T_AB" not in [item.part for item in room.graded.review]
    assert scores(room, hand_in)[0] < 12
    assert ("support_A", "earlier-key") in [(item.part, item.code) for item in room.graded.review]
    for entry in ("beam", "beam.M_A"):
        decide(room, f"earlier_keys: [{entry}]")
        assert (scores(room, hand_in), room.graded.review) == ([12], ())


def test_a_switch_keeps_what_work_earned_after_an_earlier_correction(room):
    hand_in = form(room, beam=RIGHT)
    correct(room, problem() | {"parts": problem()["parts"] | {"R_A": "A.Fy"}})
    before = scores(room, hand_in)
    switch(room)
    assert scores(room, hand_in) == before and before[0] < 12


def test_other_givens_need_the_setting_unless_they_are_undone(room):
    first = form(room, "first.txt", beam=RIGHT)
    correct(room, problem(q="16 kN/m"))
    second = form(room, beam=WORKING | {"R_B": "24 kN", "M_A": "-32 kN m"})
    assert scores(room, first)[0] < 12 and notices(room, "problem-changed")
    decide(room, "earlier_keys: [beam]")
    assert scores(room, first) == [12] and not notices(room, "problem-changed")
    assert "the earlier sheet now counts" in {change.reason for change in room.graded.changes}
    decide(room, "")
    correct(room, problem())
    assert scores(room, first) == scores(room, second) == [12]


def test_the_preview_says_that_an_override_is_in_the_way(room):
    decide(room, "marks: [{student: ann, problem: beam, part: R_B, score: 1}]")
    room.write_problem("beam", problem() | {"parts": {"R_A": "A.Fy"}})
    with pytest.raises(grader.InputError, match=r"--force would be refused: .*no part 'R_B'"):
        room.generate()


def test_many_late_parts_are_summed_by_problem_and_an_extension_is_named(room):
    room.write_problem("other", beam({"M_A": "A.M"}))
    late = {
        "due": "2020-01-01",
        "closes": "2099-01-01",
        "late": {"penalty": "50%", "per": "once"},
        "time_zone": "UTC",
    }
    item = {"id": "beam", "points": 12, "steps": True, "method": "three-moment"}
    room.set([item, {"id": "other", "points": 4}], **late).generate(force=True)
    ann = Campus(room).student()
    ann.submit(**RIGHT)
    ann.submit("other", R_B="18 kN", R_A="30 kN", d="0.832 mm")
    assert scores(room) == [7.5]
    assert notices(room, "late")[0].endswith("Lateness cost 7.5 (beam 6, other 1.5).")
    decide(room, "extensions: {ann: 2099-01-01}")
    assert scores(room) == [15]
    [change] = read_csv(room.out / "changes.csv")
    assert change["reason"].startswith("an extension runs to 2099-01-01")
