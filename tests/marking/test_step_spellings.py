"""Right steps in the spellings of other books, and the reading that the student is shown."""

import pytest

from tests.marking.stepped import lost, marks_of, stepped
from tests.marking.test_end_moment_steps import PORTAL, STIFF, portal
from tests.marking.test_unit_load_steps import CANOPY, canopy

CANTILEVER = {
    "redundants": "R_B, M_B", "delta_10": "-qL^4/8EI", "delta_20": "-qL^3/6EI",
    "delta_11": "L^3/3EI", "delta_12": "L^2/2EI", "delta_22": "L/EI",
}  # fmt: skip


def propped(method="superposition"):
    return stepped("propped-uniform", method, q="10 kN/m", L="4 m", **STIFF)


def integrated():
    return propped("moment-equation")


@pytest.mark.parametrize(
    "equation",
    [
        "δ10 + δ11 X1 + δ12 X2 = 0",
        "δ20 + δ21X1 + δ22X2 = 0",
        "d10 + d11x1 + d12x2 = 0",
        "-qL^4/8 + L^3/3 X1 + L^2/2 X2 = 0",
        "-qL^3/6 + (L^2/2)X1 + (L) X2 = 0",
        "-qL^3/6 + 0.25x2 L^2 X1 + L X2 = 0",
    ],
)
def test_a_numbered_redundant_is_no_times_sign(equation):
    variant = stepped("fixed-uniform", "superposition")
    assert lost(variant, CANTILEVER | {"compatibility_1": equation}) == set()


@pytest.mark.parametrize(
    "changes",
    [
        {"moment_1": "M = -44 + 8x1", "virtual_3": "x₁ - 3"},
        {"moment_2": "-5x2^2", "virtual_2": "m = -x2"},
        {"moment_2": "M(x_2) = -5x₂²", "virtual_2": "-1x_2"},
        {"moment_2": "-5x2", "virtual_2": "-x"},
        {"moment_1": "M1 + 44 - 8x1 = 0"},
        {"share_2": "∫0^2 (-5x^2)(-x)/EI dx = 20/EI"},
        {"share_2": r"δ = \int_{x=0}^{2} 5x^3/EI dx = [1.25x^4/EI]_0^2 = 1 mm"},
        {"share_2": "EI δ = ∫ M m dx = 20"},
    ],
)
def test_numbered_coordinates_and_worked_integrals_are_read(changes):
    assert lost(canopy(), CANOPY | changes) == set()


@pytest.mark.parametrize(
    ("name", "typed", "verdict"),
    [
        ("share_2", "∫0^2 5x^3/EI dx", "invalid"),
        ("share_2", "∫0^2 5x^3/EI dx = 25/EI", "incorrect"),
        ("moment_1", "-44 + 4x_1 + 4x_2", "invalid"),
    ],
)
def test_they_excuse_nothing(name, typed, verdict):
    assert marks_of(canopy(), {name: typed})[name].verdict == verdict


@pytest.mark.parametrize("rigidity", ["EI", "(E*I)", "(E_b I_b)"])
def test_the_only_beam_has_the_rigidity_ei(rigidity):
    """The overhang's tip drops by qL^4/4EI."""
    typed = {"redundants": "T", "delta_10": f"-qL^4/4/{rigidity}", "delta_11": "2L^3/3EI"}
    typed["compatibility_1"] = "d10 + d11 T = -Th/EA"
    assert lost(stepped("cable-overhang", "superposition"), typed) == set()


def test_a_wall_may_have_its_imaginary_span():
    variant = propped("three-moment")
    moment = variant.part("support_A").key.vocabulary.forces[0][0]
    assert lost(variant, {"support_A": f"M_0(0) + 2{moment}(0 + 4) = -160"}) == set()


@pytest.mark.parametrize(
    "equation",
    [
        "H_A + H_D + 40 = 0",
        "V_A + V_D = P",
        "A_x + D_x + 40 = 0",
        "(M_AB + M_BA)/4 + H_D + 40 = 0",
    ],
)
def test_a_sway_equation_in_the_reactions_is_right_and_earns_once_it_is_used(equation):
    assert lost(portal(), PORTAL | {"sway_1": equation}) == set()
    alone = marks_of(portal(), {"sway_1": equation})["sway_1"]
    assert (alone.verdict, alone.score, alone.diagnosis) == ("correct", 0, "general-form")


@pytest.mark.parametrize("equation", ["H_A + H_D = 0", "H_A + H_D = 40", "A_x - D_x + 40 = 0"])
def test_a_false_one_is_wrong(equation):
    assert marks_of(portal(), PORTAL | {"sway_1": equation})["sway_1"].verdict == "incorrect"


def test_one_in_the_students_own_names_is_told_what_is_missing():
    mark = marks_of(portal(), {"sway_1": "V_1 + V_2 = 40"})["sway_1"]
    assert mark.verdict == "invalid" and "its member's end moments" in mark.message


@pytest.mark.parametrize(
    ("problem", "name", "typed", "bracketed"),
    [
        (portal, "end_BA", "M_BA = 2EI/h (2θ_B + 3Δ/h)", "M_BA = (2EI/h) (2θ_B + 3Δ/h)"),
        (portal, "FEM_CB", "1/12 qL^2", "(1/12) qL^2"),
        (canopy, "moment_2", "-10/2 (2 - x)^2", "-(10/2) (2 - x)^2"),
    ],
)
def test_the_preview_does_not_divide_by_what_no_step_divides_by(problem, name, typed, bracketed):
    key = problem().part(name).key
    assert key.read(typed).latex == key.read(bracketed).latex


@pytest.mark.parametrize(
    ("problem", "name", "typed", "bracketed"),
    [
        (portal, "FEM_CB", "384/12(2)", "(384/12)(2)"),
        (portal, "FEM_CB", "256/2(2) kN m", "256/(2*2) kN m"),
        (canopy, "virtual_2", "-x2 + 0", "-x + 0"),
        (canopy, "moment_2", "-5x2", "-5x^2"),
        (canopy, "moment_2", "-10x/2 x", "-(10x/2) x"),
        (integrated, "moment_1", "R_B (4 - x) - q/2 (4 - x)^2", "R_B (4 - x) - (q/2) (4 - x)^2"),
        (canopy, "share_2", "4/2(2) mm", "4/(2*2) mm"),
        (canopy, "share_2", "1/2(2) mm", "(1/2)(2) mm"),
        (propped, "delta_10", "-8/2(4) mm", "-(8/2)(4) mm"),
        (integrated, "moment_1", "25x1 - 20 - 5x1^2", "25x - 20 - 5x^2"),
        (integrated, "moment_1", "25x - 20/2(2) - 5x^2", "25x - (20/2)(2) - 5x^2"),
    ],
)
def test_a_value_is_shown_in_the_reading_that_was_judged(problem, name, typed, bracketed):
    others = {"redundants": "R_B", "moment_2": "-5x^2"}
    first, second = (marks_of(problem(), others | {name: own})[name] for own in (typed, bracketed))
    assert (first.verdict, first.read_as) == ("correct", second.read_as)
