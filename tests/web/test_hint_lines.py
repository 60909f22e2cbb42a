"""The last hint shows its working, and leaves some to do."""

import pytest

from grader.course.help import LINE
from grader.marking.steps.choice import choice_of
from grader.publishing.hints.derived import hint_of
from grader.publishing.hints.names import METHOD
from tests.classroom import Classroom
from tests.marking.test_end_moment_steps import drawn, overhang
from tests.web.stepped_course import hint_on_offer, open_steps, take_hints
from tests.web.visitors import PASSWORD, Campus


def test_a_load_term_shows_its_formula():
    variant = overhang()
    lines = hint_of(variant, variant.part("T_BA"), LINE, choice_of(variant)).blocks[-1].lines
    assert r"T_{BA} = \frac{q L^{3}}{4} = 1080" in lines[-1]


@pytest.mark.parametrize(("seed", "origin"), [(1, "A"), (2, "C")])
def test_a_constant_starts_at_the_origin_only_if_something_holds_there(seed, origin):
    """A is the wall, and C the free tip."""
    variant = drawn("propped-overhang-force", "moment-equation", "numeric", "si", seed)
    assert variant.solution.beam.points[0] == (origin, "0")
    (said,) = hint_of(variant, variant.part("C_1"), METHOD, choice_of(variant)).blocks
    assert said.text.startswith("Start with the conditions at $x = 0$") == (origin == "A")


def test_the_last_share_of_a_movement_is_held_back(tmp_path, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    room = Classroom(tmp_path)
    room.set([{"id": "frame-canopy", "name": "beam"}]).enrol(["ann"]).generate(solutions="none")
    campus = Campus(room)
    campus.set_policy("web: {steps_cost: 25%}")
    ann = campus.student()
    open_steps(ann)
    assert "held back" not in take_hints(ann, "share_1", "beam", most=3)
    assert "held back" in take_hints(ann, "share_2", "beam", most=3)
    assert {step for own in campus.store.all_help() for step in own.shows} == {
        "moment_1",
        "virtual_1",
        "share_1",
    }
    ann.submit(delta_C=next(row.answer for row in room.key() if row.part == "delta_C"))
    assert hint_on_offer(ann, "share_2", "beam")
