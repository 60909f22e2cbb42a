"""Copying earns next to nothing, and the same formulas earn in full for whoever used them."""

import pytest

from tests.marking.lazy_students import STRATEGIES, lazy_answers
from tests.marking.stepped import lost, marks_of, stepped
from tests.marking.test_end_moment_steps import STIFF, WALLS, overhang, portal, walls
from tests.marking.test_unit_load_steps import CANOPY, canopy


def two_spans(method):
    """T is qL^3/4 = 160 and 540 kN m^2, so 20 M_B = -700."""
    return stepped("continuous-two-unequal", method, q="10 kN/m", L="4 m", L_2="6 m", **STIFF)


def equal_spans():
    return stepped("continuous-two-equal", "three-moment")


def earned(variant, typed):
    return {part for part, mark in marks_of(variant, typed).items() if mark.score}


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize(
    ("problem", "true_by_the_table"),
    [
        (walls, set()),
        (portal, {"FEM_BC", "FEM_CB", "chord_CD"}),
        (overhang, {"T_AB", "T_BA"}),
        (lambda: two_spans("slope-deflection"), {"FEM_BA"}),
        (lambda: two_spans("three-moment"), {"T_BA"}),
        (equal_spans, {"T_BA", "T_BC"}),
    ],
)
def test_copied_formulas_and_invented_numbers_earn_nothing(problem, true_by_the_table, strategy):
    expected = true_by_the_table if strategy == "tables" else set()
    assert earned(problem(), lazy_answers(problem(), strategy, seed=1)) == expected


@pytest.mark.parametrize("method", ["superposition", "virtual-work"])
def test_compatibility_from_invented_displacements_earns_nothing(method):
    variant = two_spans(method)
    typed = lazy_answers(variant, "invented", seed=1)
    assert earned(variant, typed) == {"degree", "redundants"}
    assert marks_of(variant, typed)["compatibility_1"].diagnosis == "invented-working"
    # A unit force at B moves it by a^2 b^2/(3 EI L).
    assert "compatibility_1" in earned(variant, typed | {"delta_11": "0.96 mm/kN"})


def test_a_bare_joint_equation_is_right_but_waits_for_some_work():
    mark = marks_of(walls(), {"joint_B": "M_BA + M_BC = 0"})["joint_B"]
    assert (mark.verdict, mark.score, mark.diagnosis) == ("correct", 0, "general-form")
    assert mark.out_of * 2 == marks_of(walls(), {})["end_AB"].out_of
    for work in ("end_AB", "FEM_AB", "theta_B", "R_B"):
        assert lost(walls(), {"joint_B": "M_BA + M_BC = 0", work: WALLS[work]}) == set()
    assert lost(walls(), {"joint_B": "40000 theta_B + 96 = 0"}) == set()


GENERAL = {
    f"end_{n}{f}": f"M_{n}{f} = {stiffness} (2 theta_{n} + theta_{f} - 3 psi) + FEM_{n}{f}"
    for ends, stiffness in (("AB", "4EI/L"), ("BC", "2EI/L_2"))
    for n, f in (ends, ends[::-1])
}
TABLE = {"FEM_AB": "-PL/8", "FEM_BA": "PL/8", "FEM_BC": "-qL_2^2/12", "FEM_CB": "qL_2^2/12"}


@pytest.mark.parametrize(
    ("changes", "slips"),
    [
        ({}, set()),
        (dict.fromkeys(TABLE, ""), set(TABLE)),
        # Nobody can tell where 40 comes from: 40000 theta + 120 - 40 = 0.
        ({"FEM_BC": "-40", "FEM_CB": "40", "theta_B": "-0.002", "M_AB": "-140 kN m",
          "M_BA": "80 kN m", "M_CB": "20 kN m", "R_B": "103.5 kN"}, {"FEM_BC"}),
        ({"theta_B": "-0.0048", "M_AB": "-168 kN m", "M_BA": "24 kN m", "M_CB": "-24 kN m",
          "R_B": "114 kN"}, {"theta_B"}),
    ],
)  # fmt: skip
def test_general_formulas_that_were_used_lose_nothing(changes, slips):
    assert lost(walls(), WALLS | GENERAL | TABLE | changes) == slips


def test_general_formulas_do_not_lift_the_cap_from_invented_terms():
    typed = GENERAL | {"FEM_AB": "-50", "FEM_BA": "50", "FEM_BC": "-10", "FEM_CB": "10"}
    typed |= {"theta_B": "-0.001", "M_AB": "-60 kN m", "M_BA": "30 kN m"}
    assert sum(mark.score for mark in marks_of(walls(), typed).values()) <= 2.5


@pytest.mark.parametrize(
    ("typed", "wrong"),
    [
        ({}, {"support_B"}),
        ({"M_B": "-35 kN m"}, set()),
        ({"T_BA": "160", "T_BC": "540"}, set()),
        ({"T_BA": "qL^3/4", "T_BC": "qL_2^3/4", "M_B": "35 kN m"}, {"M_B"}),
        ({"support_B": "4 M_A + 20 M_B + 6 M_C = -T_BA - T_BC"}, set()),
        ({"support_B": "2 M_B (L + L_2) = -T_BA - T_BC"}, set()),
    ],
)
def test_a_three_moment_equation_earns_once_it_is_applied(typed, wrong):
    general = {"support_B": "M_A L + 2 M_B (L + L_2) + M_C L_2 = -T_BA - T_BC"}
    assert lost(two_spans("three-moment"), general | typed) == wrong


@pytest.mark.parametrize(
    ("extra", "wrong"), [("", set()), ("+ 40x", {"moment_1"}), ("+ 40", {"moment_1"})]
)
def test_millimetres_do_not_hide_a_wrong_term_of_a_moment(extra, wrong):
    """The load of 10 kN/m is 10 N/mm too, and 40 N mm is next to nothing."""
    variant = stepped("propped-uniform", "moment-equation", q="10 kN/m", L="4 m", **STIFF)
    assert lost(variant, {"moment_1": f"R_A x - M_A - 5x^2 {extra}"}) == wrong
    assert lost(variant, {"moment_1": "25000x - 5x^2 - 20e6"}) == set()


@pytest.mark.parametrize(
    ("typed", "is_right"),
    [
        ("R_A (x - 2) - M_A - 5x^2", False),
        ("R_A x - M_A - 5<x - 2>^2", False),
        ("R_A x - M_A - 5x^2 + 10<x - 2>^1", False),
        ("R_A x - M_A - 5x^2 + 3R_B", False),
        ("M + MA - Ay x + 5x^2 = 0", True),
        ("ΣM = 0: R_A x - M_A - 5x^2 - M(x) = 0", True),
        ("M + 5x^2 = 25x - 20", True),
        ("M - MA + Ay x - 5x^2 = 0", False),
        ("2 M + MA - Ay x + 5x^2 = 0", False),
    ],
)
def test_a_moment_in_numbers_is_judged_whole(typed, is_right):
    variant = stepped("propped-uniform", "moment-equation", q="10 kN/m", L="4 m", **STIFF)
    assert bool(lost(variant, {"moment_1": typed})) != is_right


def carried(variant, typed):
    """The points that come from follow-through, and the steps that go on the review list."""
    marks = marks_of(variant, typed).values()
    points = sum(mark.score for mark in marks if mark.diagnosis == "follow-through")
    return points, {mark.part for mark in marks if mark.flag == "guessed-working"}


PORTAL_BOOK = {
    f"end_{n}{f}": f"M_{n}{f} = {stiffness} (2 theta_{n} + theta_{f} - 3 psi_{n}{f}) + FEM_{n}{f}"
    for (n, f), stiffness in {
        "AB": "2EI/h", "BA": "2EI/h", "BC": "4EI/L", "CB": "4EI/L", "CD": "2EI/h"
    }.items()
} | {
    "chord_AB": "Delta/h", "chord_CD": "Delta/h", "FEM_BC": "-qL^2/12", "FEM_CB": "qL^2/12",
    "joint_B": "M_BA + M_BC = 0", "joint_C": "M_CB + M_CD = 0", "sway_1": "H_A + H_D + P = 0",
}  # fmt: skip
THREE_MOMENTS = {
    "T_BA": "qL^3/4",
    "T_BC": "qL_2^3/4",
    "support_B": "M_A L + 2 M_B (L + L_2) + M_C L_2 = -T_BA - T_BC",
}


@pytest.mark.parametrize(
    ("problem", "steps", "guesses", "by_statics"),
    [
        (portal, PORTAL_BOOK, {"M_CD": "44 kN m"}, {"H_D": "11 kN"}),
        (portal, PORTAL_BOOK, {"M_AB": "10 kN m", "M_BA": "10 kN m"},
         {"M_CD": "-180 kN m", "H_D": "-45 kN"}),
        # R_A is qL/2 + M_B/L, and R_C likewise.
        (lambda: two_spans("three-moment"), THREE_MOMENTS, {"R_B": "73.75 kN"},
         {"R_A": "5.75 kN", "M_B": "-57 kN m", "R_C": "20.5 kN"}),
    ],
)  # fmt: skip
def test_statics_from_a_guess_does_not_show_that_formulas_were_used(
    problem, steps, guesses, by_statics
):
    typed = steps | guesses | by_statics
    assert earned(problem(), typed) == earned(problem(), steps) | {*by_statics}
    assert "general-form" in {mark.diagnosis for mark in marks_of(problem(), typed).values()}
    points, reviewed = carried(problem(), typed)
    assert points <= 2.5 and len(reviewed) == 1 and reviewed <= guesses.keys()


@pytest.mark.parametrize(
    "levers",
    [
        {**{f"virtual_{n}": "1" for n in range(1, 6)}, "share_1": "15/EI", "share_2": "20/EI",
         "share_3": "15/EI", "share_4": "15/EI", "share_5": "20/EI", "delta_C": "1.75 mm",
         "u_C": "0.75 mm", "theta_C": "0.00175"},
        {"share_1": "-30/EI", "share_2": "-20/EI", "share_3": "-22.5/EI", "share_4": "-15/EI",
         "share_5": "-20/EI", "delta_C": "-2.5 mm", "u_C": "-1.125 mm", "theta_C": "-0.00175"},
    ],
)  # fmt: skip
def test_integrals_of_invented_moments_are_capped_and_reviewed(levers):
    typed = CANOPY | {"moment_1": "10", "moment_2": "10"} | levers
    assert carried(canopy(), typed) == (2.5, {"moment_1"})
    assert not marks_of(canopy(), typed)["moment_2"].score


@pytest.mark.parametrize(
    ("slips", "changes"),
    [
        # However wild, one wrong moment is one slip.
        ({"moment_1"}, {
            "moment_1": "10", "share_1": "-30/EI", "share_3": "-22.5/EI", "share_4": "-15/EI",
            "delta_C": "-0.5 mm", "u_C": "-1.125 mm", "theta_C": "-0.0000833",
        }),
        # The arm's load is taken as a force of 7 kN at its tip, and that reaches the post.
        ({"moment_1"}, {
            "moment_1": "-38 + 8x", "moment_2": "-7(2 - x)", "share_1": "78/EI",
            "share_2": "18.67/EI", "share_3": "67.5/EI", "share_4": "39/EI", "share_5": "14/EI",
            "delta_C": "4.833 mm", "u_C": "3.375 mm", "theta_C": "0.00265",
        }),
        # Two slips, each of which leaves something right: P is left out, and a half is.
        ({"moment_1", "moment_2"}, {
            "moment_1": "-20", "moment_2": "-10(2 - x)^2", "share_1": "3 mm", "share_2": "2 mm",
            "share_3": "2.25 mm", "share_4": "0.0015", "share_5": "0.001333", "delta_C": "5 mm",
            "u_C": "2.25 mm", "theta_C": "0.002833",
        }),
    ],
)  # fmt: skip
def test_real_attempts_at_the_moments_are_neither_capped_nor_reviewed(slips, changes):
    assert lost(canopy(), CANOPY | changes) == slips
    assert carried(canopy(), CANOPY | changes)[1] == set()


def test_a_tables_flexibilities_do_not_vouch_for_invented_displacements():
    variant = stepped("fixed-uniform", "superposition")
    typed = {"redundants": "R_B, M_B", "delta_11": "L^3/3EI", "delta_12": "L^2/2EI"}
    typed |= {"delta_22": "L/EI", "compatibility_1": "d10 + f11 X_1 + f12 X_2 = 0"}
    typed |= {"compatibility_2": "d20 + f12 X_1 + f22 X_2 = 0", "delta_10": "-7qL^4/EI"}
    invented = {"delta_20": "-11qL^3/EI", "R_A": "-17qL"}
    points, reviewed = carried(variant, typed | invented)
    assert points <= 2.5 and reviewed == {"delta_10"}
    one_slip = {"delta_20": "-qL^3/6EI", "R_A": "-82qL"}
    assert lost(variant, typed | one_slip) == {"delta_10"}


def test_a_moment_without_its_load_is_reviewed():
    variant = stepped("propped-uniform", "moment-equation")
    typed = {"redundants": "R_B", "moment_1": "R_B (L - x)", "R_B": "0", "R_A": "qL"}
    points, reviewed = carried(variant, typed)
    assert points <= 2.5 and reviewed == {"moment_1"}
