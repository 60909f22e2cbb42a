"""Hints: their order, their record, their cost, and what they never show."""

import pytest

import grader
from tests.classroom import Classroom
from tests.web.stepped_course import (
    POINTS,
    WORKING,
    course,
    hint_on_offer,
    open_steps,
    page_of,
    propped,
    scores,
    take_hints,
)
from tests.web.visitors import PASSWORD, Campus, text_of

HELD = "held back for now"


@pytest.fixture
def campus_of(tmp_path, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    return lambda *settings: Campus(course(tmp_path, *settings))


@pytest.mark.parametrize(
    ("choice", "way", "line"),
    [("R_B", "a cantilever fixed at A", "19.2"), ("M_A", "a simple beam", "0.0016")],
)
def test_hints_go_from_the_idea_to_the_line_for_the_students_own_choice(stepped, choice, way, line):
    ann = stepped.student()
    page = take_hints(ann, "delta_10")
    assert "Sketch how it bends" in page
    assert "submit a valid choice first" in page
    ann.submit("marked", redundants=choice)
    page = take_hints(ann, "delta_10", most=1)
    assert (way in page, line in page, "has a cost" in page) == (True, False, True)
    assert line in take_hints(ann, "delta_10", most=1)
    told = text_of(stepped.instructor().get("/instructor/student?student=ann"))
    assert f"line, for {choice}, which shows delta_10" in told


def test_only_the_line_costs_and_only_its_own_step(stepped):
    ann = stepped.student()
    ann.submit("marked", redundants="R_B")
    take_hints(ann, "delta_10")
    take_hints(ann, "delta_11", most=2)
    assert "A hint gave this answer" in ann.submit("marked", **WORKING, R_B="18 kN")
    expected = {"redundants": 2, "delta_11": 4, "compatibility_1": 4, "R_B": 4}
    assert scores(stepped.room, "marked") == expected


def test_a_second_click_takes_no_further_hint_and_keeps_the_draft(stepped):
    ann = stepped.student()
    token = hint_on_offer(ann, "degree", "marked")
    for _ in range(2):
        ann.post("/hint/marked/degree", hint=token, **{"answer.R_A": "3 kN"})
    assert [taken.kind for taken in stepped.store.all_help()] == ["idea"]
    assert stepped.store.drafts("ann") == {"marked": {"R_A": "3 kN"}}
    assert ann.post("/hint/marked/R_B", hint=token).status_code == 404


@pytest.mark.parametrize("policy", ["web: {hints: off}", "due: 2001-01-01\ntime_zone: UTC"])
def test_there_are_no_hints_when_they_are_off_or_the_page_is_closed(stepped, policy):
    stepped.set_policy(POINTS + policy)
    ann = stepped.student()
    assert "/hint/" not in page_of(ann)
    ann.post("/hint/marked/degree", hint="idea")
    assert stepped.store.all_help() == []


def fixed_beam():
    structure = propped()["structure"] | {"supports": {"A": "fixed", "B": "fixed"}}
    return propped(structure=structure, parts={"R_B": "B.Fy", "M_B": "B.M"})


def test_hints_at_a_hinge_say_how_its_two_sides_add(campus_of):
    structure = propped()["structure"] | {
        "points": {"A": 0, "B": "L", "C": "2*L"},
        "beams": [{"through": ["A", "B", "C"], "EI": "E*I"}],
        "supports": {"A": "pin", "B": "roller", "C": "roller"},
        "loads": [{"type": "distributed", "from": "A", "to": "C", "down": "q"}],
    }
    ann = campus_of(propped(structure=structure, parts={"R_B": "B.Fy"})).student()
    ann.submit("marked", redundants="M_B")
    # Each span turns by qL^3/24EI = 0.0016 rad.
    assert "0.0032" in take_hints(ann, "delta_10").partition("its own side of the release")[2]
    assert "does not allow that movement" in take_hints(ann, "compatibility_1")


def test_a_line_cannot_be_copied_into_another_box(campus_of):
    campus = campus_of(fixed_beam())
    ann = campus.student()
    ann.submit("marked", redundants="R_B, M_B")
    take_hints(ann, "delta_10")
    page = ann.submit("marked", redundants="M_B, R_B", delta_20="-19.2 mm")
    assert page.count("Correct.") == 2
    assert scores(campus.room, "marked").keys() == {"redundants"}
    # The tip of a cantilever neither drops nor turns.
    ann.submit("marked", compatibility_2="R_B L^3/3 + M_B L^2/2 = qL^4/8")
    take_hints(ann, "compatibility_1")
    page = ann.submit("marked", compatibility_1="R_B L^2/2 + M_B L = qL^3/6")
    assert page.count("Correct.") == 4
    assert scores(campus.room, "marked").keys() == {"redundants", "compatibility_2"}


def test_a_line_waits_while_a_part_asks_for_that_displacement(campus_of):
    asked = {"quantity": "B.v", "positive": "down", "released": ["B.Fy"]}
    campus = campus_of(propped(parts={"d_0": asked, "R_B": "B.Fy"}))
    ann = campus.student()
    ann.submit("marked", redundants="R_B")
    ann.submit("beam", d_0="19.2 mm")
    page = take_hints(ann, "delta_10").partition("2. A propped")[2]
    assert (HELD in page, "19.2" in page) == (True, False)
    ann.post("/hint/marked/delta_10", hint="line|R_B|delta_10")
    assert "line" not in [taken.kind for taken in campus.store.all_help()]
    ann.submit("marked", d_0="19.2 mm")
    assert hint_on_offer(ann, "delta_10", "marked") == "line|R_B|delta_10"


def test_a_line_waits_for_another_problem_that_it_answers(campus_of, tmp_path):
    structure = propped()["structure"] | {"supports": {"A": "fixed"}}
    tip = propped(structure=structure, parts={"tip": {"quantity": "B.v", "positive": "down"}})
    Classroom(tmp_path).write_problem("free", tip)
    campus = campus_of(propped(), [{"id": "free", "form": "symbolic"}])
    ann = campus.student()
    ann.submit("marked", redundants="R_B")
    assert HELD in take_hints(ann, "delta_10")
    assert HELD not in ann.submit("free", tip="qL^4/(8EI)")


def test_the_choices_line_waits_while_a_part_asks_for_the_degree(campus_of):
    ann = campus_of(propped(parts={"n": "degree", "R_B": "B.Fy"})).student()
    assert HELD in take_hints(ann, "redundants")
    ann.submit("marked", n="1")
    assert "One valid choice is RB" in take_hints(ann, "redundants")


def test_hints_for_integration_leave_out_a_constant_that_a_part_asks_for(campus_of):
    parts = {"R_B": "B.Fy", "C_2": "A-B.v.constant"}
    campus = campus_of(propped(method="moment-equation", parts=parts))
    ann = campus.student()
    ann.submit("marked", redundants="M_A")
    moment = take_hints(ann, "moment_1").partition("Hint 3")[2][:40]
    assert ("M(x)=" in moment, "M" in moment[5:], "RB" in moment) == (True, True, False)
    page = take_hints(ann, "C_1")
    assert ("C1=0" in page, "C2=0" in page) == (True, False)
    ann.submit("marked", conditions="v(0) = 0, v'(0) = 0, v(L) = 0", C_1="0", R_B="18 kN")
    assert scores(campus.room, "marked").keys() == {"redundants", "R_B"}


def test_an_authors_hints_follow_the_idea_and_can_be_edited_after_the_release(campus_of):
    campus = campus_of(propped(hints={"degree": ["The span is {{ L }}.", "Count <b>them</b>."]}))
    ann = campus.student()
    assert "Hint 2 The span is L=4" in take_hints(ann, "degree", most=3).replace("2The", "2 The")
    assert "Count &lt;b&gt;them" in page_of(ann)
    campus.room.write_problem("beam", propped(hints={"degree": "Look at the wall."}))
    campus.room.generate()
    page = text_of(ann.get("/"))
    assert ("Look at the wall." in page, "The degree is 1" in page) == (True, False)


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"hints": {"compatibility": "The tip drops by $qL^4/8EI$."}}, None),
        ({"hints": {"compatibility": r"You should get $R_B = \frac{3qL}{8}$."}}, "answer to R_B"),
        ({"hints": {"compatibility": "So R_A = 5qL/8, upward."}}, "answer to R_A"),
        ({"hints": {"compatibility": "It comes to 18 kN."}}, "answer to R_B"),
        ({"hints": {"compatability": "Think."}}, "compatibility"),
        ({"hints": {"degree": "{{ span }}"}}, "not a parameter"),
        ({"hints": {"degree": [""]}}, "is empty"),
        ({"hints": {"degree": r"See $\left( a$."}}, "cannot be typeset"),
        ({"hints": ["Think."]}, "hints"),
    ],
)
def test_verify_checks_an_authors_hints(stepped, changes, fault):
    [found] = grader.verify([stepped.room.write_problem("own", propped(**changes))], seeds=1)
    assert (fault in " ".join(found.faults)) if fault else not found.faults


def test_the_steps_of_slope_deflection_have_hints_and_verdicts(campus_of):
    ann = campus_of(propped(method="slope-deflection")).student()
    page = take_hints(ann, "FEM_AB", most=2)
    assert "clamp this member at both ends" in page
    assert "A uniform load" in page
    assert "has a cost" in page
    page = ann.submit("marked", FEM_AB="16 kN*m", end_AB="M_AB = FEM_AB*M_BA")
    assert "Check the sign" in page
    assert "Each should stand alone" in page


def test_a_determinate_structure_has_hints_for_virtual_work(campus_of):
    """As a cantilever, the beam's tip drops qL^4/8EI = 19.2 mm."""
    problem = propped(method="virtual-work", parts={"v_B": "B.v"})
    problem["structure"] = problem["structure"] | {"supports": {"A": "fixed"}}
    campus = campus_of(problem)
    campus.room.policy.write_text("web: {steps_cost: 25%}\n", "utf-8")
    ann = campus.student()
    assert "second problem of statics" in take_hints(ann, "virtual_1")
    assert "19.2" not in take_hints(ann, "share_1")
    open_steps(ann)
    ann.submit("beam", moment_1="-6x^2", virtual_1="x")
    ann.submit("marked", moment_1="-6(4 - x)^2", share_1="19.2 mm down")
    assert scores(campus.room, "marked").keys() == {"moment_1", "share_1"}
