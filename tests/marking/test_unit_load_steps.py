"""The steps of virtual work on determinate structures, against workings done by hand."""

import pytest

import grader
from grader.bank.steps.variants import can_have_steps, prescribed, with_steps
from grader.course.help import LINE
from grader.errors import InputError
from grader.marking.steps.choice import choice_of
from grader.publishing.hints.derived import hint_of
from grader.publishing.hints.names import hint_names
from tests.bank.test_course_methods import variant_of
from tests.marking.stepped import lost, marks_of, stepped
from tests.marking.test_end_moment_steps import STIFF, drawn


def canopy():
    """The post has EI = 40000 kN m^2, and the arm 20000."""
    return stepped("frame-canopy", q="10 kN/m", P="8 kN", h="3 m", L="2 m", **STIFF)


CANOPY = {
    "moment_1": "M(x) = -44 + 8x", "moment_2": "-q(L - x)^2/2",
    "virtual_1": "m = -2", "share_1": "4.8 mm", "virtual_2": "x - 2", "share_2": "20/EI",
    "virtual_3": "-(h - x)", "share_3": "4.05 mm to the right",
    "virtual_4": "-1", "share_4": "0.0024", "virtual_5": "-1", "share_5": "qL^3/6EI",
    "delta_C": "5.8 mm", "u_C": "4.05 mm", "theta_C": "0.003067 rad",
}  # fmt: skip


def test_a_working_by_hand_earns_every_mark():
    assert {part.id for part in canopy().parts} == CANOPY.keys()
    assert lost(canopy(), CANOPY) == set()
    assert "$x$ from $A$" in canopy().part("moment_1").prompt
    assert "stretches the right face" in canopy().part("virtual_1").prompt


@pytest.mark.parametrize(
    "changes",
    [
        {"moment_2": "-5x^2", "virtual_2": "-x"},
        {"moment_1": "M = -20 - 8x", "virtual_3": "m = -1x"},
        {"virtual_1": "-2 m", "virtual_4": "m = -1 kN m", "virtual_2": "-(1 kN)(L - x)"},
        {"virtual_1": "-2 kN m", "share_2": "20 kN^2 m^3/EI", "share_1": "192/(2EI) = 4.8 mm"},
        {"moment_2": "5(2 - x)^2 hogging", "share_1": "0.0048 m down", "share_4": "48/EI"},
    ],
)
def test_any_origin_and_any_usual_form_is_right(changes):
    assert lost(canopy(), CANOPY | changes) == set()


@pytest.mark.parametrize(
    ("slip", "changes"),
    [
        # The load's lever arm is taken as x, which reaches the post through the corner.
        ("moment_1", {
            "moment_1": "-64 + 8x", "moment_2": "-10(2 - x)^2", "share_1": "7.8 mm",
            "share_2": "2 mm", "share_3": "6.3 mm", "share_4": "0.0039", "share_5": "0.001333",
            "delta_C": "9.8 mm", "u_C": "6.3 mm", "theta_C": "0.005233 rad",
        }),
        # The same, with x from the tip and the shares left out.
        ("moment_2", {
            "moment_2": "-10x^2", "virtual_2": "-x", "share_2": "2 mm", "share_5": "0.001333",
            "delta_C": "6.8 mm", "theta_C": "0.003733 rad",
        }),
        # M and m run from opposite ends: the integral of 5 (2 - x)^2 x is 20/3.
        ("virtual_2", {"virtual_2": "-x", "share_2": "0.3333 mm", "delta_C": "5.133 mm"}),
        ("share_1", {"share_1": "5.1 mm", "delta_C": "6.1 mm"}),
        # The post's 2EI is taken as EI.
        ("share_1", {
            "share_1": "9.6 mm", "share_3": "8.1 mm", "share_4": "0.0048", "delta_C": "10.6 mm",
            "u_C": "8.1 mm", "theta_C": "0.005467 rad",
        }),
        # Hogging is taken as positive throughout.
        ("moment_1", {
            "moment_1": "44 - 8x", "moment_2": "5(2 - x)^2", "virtual_1": "2", "virtual_2": "2 - x",
            "virtual_3": "3 - x", "virtual_4": "1", "virtual_5": "1",
        }),
        ("virtual_3", {"virtual_3": "3 - x", "share_3": "-4.05 mm", "u_C": "-4.05 mm"}),
        ("delta_C", {"delta_C": "5.3 mm"}),
        ("moment_1", {"moment_1": ""}),
        ("moment_1", {"moment_1": "1/(x - x)"}),
    ],
)  # fmt: skip
def test_one_slip_costs_one_step(slip, changes):
    assert lost(canopy(), CANOPY | changes) == {slip}


@pytest.mark.parametrize(
    "typed",
    [{"virtual_2": "2 - x"}, {"moment_2": "-5x^2 + 20x"}, {"moment_2": "-5(2000 - x)^2 + 3x"}],
)
def test_millimetres_do_not_hide_a_wrong_term(typed):
    assert lost(canopy(), typed) == typed.keys()
    assert lost(canopy(), {"moment_2": "-5(2000 - x)^2", "virtual_2": "x - 2000"}) == set()


def test_two_slips_cost_two_steps():
    typed = CANOPY | {"moment_1": "-20", "moment_2": "-10(2 - x)^2"}
    assert lost(canopy(), typed) == {"moment_1", "moment_2"}


def test_invented_shares_earn_nothing_by_being_added_up():
    typed = {"moment_1": "qx^2/2", "moment_2": "qx^2/2", "share_1": "3 mm", "share_2": "4 mm"}
    typed |= {"share_3": "9 mm", "share_4": "0.01", "share_5": "0.02", "virtual_1": "Mm/EI"}
    typed |= {"delta_C": "7 mm", "u_C": "9 mm", "theta_C": "0.03 rad"}
    scores = {part: mark.score for part, mark in marks_of(canopy(), typed).items()}
    assert not any(scores.values())


SPAN = """
title: Span
method: virtual-work
forms: [symbolic]
structure:
  points: {A: 0, C: L, B: 3*L}
  beams: [{through: [A, C, B], EI: EI}]
  supports: {A: pin, B: roller}
  loads: [{type: force, at: C, down: P}]
statement: A span.
parts:
  R_A: {quantity: A.Fy, positive: up}
  delta_C: {quantity: C.v, positive: down}
"""
SPAN_WORKED = {
    "moment_1": "R_A x", "moment_2": "Px/3", "virtual_1": "2x/3", "virtual_2": "x/3",
    "share_1": "4PL^3/27EI", "share_2": "8PL^3/27EI", "R_A": "2P/3", "delta_C": "4PL^3/9EI",
}  # fmt: skip


def test_a_wrong_reaction_is_charged_once(tmp_path):
    (path := tmp_path / "span.yaml").write_text(SPAN, "utf-8")
    variant = with_steps(grader.show(str(path), plain=True))
    assert lost(variant, SPAN_WORKED) == set()
    assert lost(variant, {"moment_1": "R_A x"}) == {"moment_1"}
    halves = {"moment_1": "Px/2", "moment_2": "Px/2", "share_1": "PL^3/9EI"}
    halves |= {"share_2": "4PL^3/9EI", "delta_C": "5PL^3/9EI"}
    assert lost(variant, SPAN_WORKED | halves) == {"moment_1"}
    assert lost(variant, SPAN_WORKED | halves | {"R_A": "P/2"}) == {"R_A"}


def test_a_spring_has_a_share_of_its_own():
    """It pulls with 15 kN, and with 1.5 under a unit force that lifts E; k is 10000 kN/m."""
    variant = with_steps(variant_of("carleton-wall-spring", "virtual-work"))
    (spring,) = (part.id for part in variant.parts if part.is_step and "spring" in part.prompt)
    assert lost(variant, {spring: "2.25 mm up"}) == set()
    assert lost(variant, {part.id: part.key.text() for part in variant.parts}) == set()


@pytest.mark.parametrize(("form", "units", "seed"), [("numeric", "us", 2), ("symbolic", "si", 1)])
@pytest.mark.parametrize("problem", ["frame-canopy", "overhang-force-and-uniform"])
def test_the_key_earns_every_mark(problem, form, units, seed):
    variant = drawn(problem, "virtual-work", form, units, seed)
    assert variant.parts[0].id == "moment_1"
    assert lost(variant, {part.id: part.key.text() for part in variant.parts}) == set()


def test_a_problem_without_a_movement_is_refused(tmp_path):
    (path := tmp_path / "span.yaml").write_text(SPAN.partition("  delta_C")[0], "utf-8")
    variant = grader.show(str(path), plain=True)
    assert not can_have_steps(variant)
    with pytest.raises(InputError, match="only for a deflection or a slope at a named point"):
        with_steps(variant)
    assert with_steps(other := prescribed(variant, "superposition", ())) is other


def test_only_the_last_hint_gives_a_step_away():
    variant = canopy()
    inside = {"moment_1": (), "virtual_2": (), "share_2": ("moment_2", "virtual_2")}
    for part in map(variant.part, inside):
        for name in hint_names(variant, part):
            hint = hint_of(variant, part, name, choice_of(variant))
            assert hint.blocks and hint.shows == (*inside[part.id], part.id) * (name == LINE)
    assert r"\int_{0}^{L}" in hint.blocks[0].lines[-1]


def test_a_release_keeps_them(room):
    room.set(["frame-canopy"], steps=True).enrol(1)
    room.generate(solutions="none")
    assert "share_5" in {row.part for row in room.key()}
    room.grade(room.key())
    assert room.graded.students[0].score == 10
