"""One slip, carried through by any usual route, costs one step; a guess gains nothing by it."""

import random
from functools import cache

import numpy
import pytest

from grader.bank.derived.variants import draw_variant
from grader.bank.files.library import Library
from grader.bank.steps.variants import prescribed, with_steps
from tests.marking.hand_beam import HandBeam
from tests.marking.honest_students import workings
from tests.marking.stepped import lost, marks_of, stepped
from tests.marking.test_end_moment_steps import OVERHANG, PORTAL, STIFF, overhang, portal, walls
from tests.marking.test_steps_without_work import PORTAL_BOOK
from tests.marking.test_three_moment_slips import lost_by


@cache
def hand_beam(problem, form, method):
    variant = draw_variant(Library().problem(problem), 1, form, "si")
    return HandBeam(with_steps(prescribed(variant, method, ())))


@pytest.mark.parametrize(
    ("method", "problem", "form"),
    [
        ("superposition", "fixed-offset-force", "symbolic"),
        ("superposition", "propped-overhang-settlement", "numeric"),
        ("moment-equation", "propped-triangular", "symbolic"),
        ("moment-equation", "propped-overhang-force", "numeric"),
        ("three-moment", "continuous-pier-settles", "numeric"),
        ("three-moment", "continuous-wall-and-overhang", "symbolic"),
        ("slope-deflection", "continuous-pier-settles", "numeric"),
        ("slope-deflection", "continuous-wall-and-overhang", "symbolic"),
    ],
)
def test_a_student_with_one_slip_loses_one_step_at_most(method, problem, form):
    beam, losses = hand_beam(problem, form, method), []
    for slip, typed in workings(beam, method, random.Random(1), 11):
        losses.append(len(lost(beam.variant, typed)))
        assert losses[-1] <= bool(slip), (slip, typed)
    assert sum(losses) > len(losses) / 2


@pytest.mark.parametrize("left_out", range(3))
def test_a_wrong_sway_that_is_put_back_into_two_equations(left_out):
    rows = numpy.array(
        [[40000, 10000, -7500, -64], [10000, 35000, -3750, 64], [30000, 15000, -18750, 160]]
    )
    kept, sway = numpy.delete(rows, left_out, 0), 0.018
    b, c = numpy.linalg.solve(kept[:, :2], -kept[:, 2:] @ [sway, 1])
    ends = {
        "M_AB": 10000 * b - 7500 * sway,
        "M_BA": 20000 * b - 7500 * sway,
        "M_CD": 15000 * c - 3750 * sway,
    }
    typed = {name: f"{moment:.4g} kN m" for name, moment in ends.items()}
    typed |= {"Delta": "18 mm", "H_D": f"{ends['M_CD'] / 4:.4g} kN"}
    assert lost(portal(), PORTAL | typed) == {"Delta"}
    # Among so many routes, an answer or two could fit by chance.
    assert lost(portal(), PORTAL | typed | {"M_BA": "-3 kN m"}) >= {"Delta", "M_AB", "M_BA"}


def test_a_slip_in_solving_general_formulas_costs_one_result():
    """With a sway of 18 mm, the joints give b = 0.005331 and c = -0.001423."""
    typed = PORTAL | PORTAL_BOOK | {"Delta": "18 mm", "M_AB": "-81.69 kN m"}
    typed |= {"M_BA": "-28.38 kN m", "M_CD": "-88.85 kN m", "H_D": "-22.21 kN"}
    assert lost(portal(), typed) == {"Delta"}


def test_a_moment_is_worked_back_only_from_a_real_working():
    results = {"M_A": "-50 kN m", "M_B": "-80 kN m"}  # 2 M_A + M_B = -180
    steps = {name: text for name, text in OVERHANG.items() if name[0] not in "MR"}
    assert lost(overhang(), steps | results) == {"M_A"}
    assert lost(overhang(), results) == {"M_A", "M_B"}
    assert lost(overhang(), steps | results | {"M_B": "-90 kN m"}) == {"M_A", "M_B"}


def test_a_wrong_load_in_the_load_equation_costs_one_constant():
    """With 2 kN/m for 10, V(0) is 5qL/8 and M(0) is -qL^2/8."""
    beam = stepped("propped-uniform", "load-equation", q="10 kN/m", L="4 m", **STIFF)
    typed = {"conditions": "v(0) = 0, v'(0) = 0, v(L) = 0, M(L) = 0"}
    typed |= {"C_1": "5 kN", "C_2": "-4 kN m", "C_3": "0", "C_4": "0"}
    assert lost(beam, typed | {"R_B": "3 kN", "R_A": "5 kN", "M_A": "4 kN m"}) == {"C_1"}


def test_a_spans_rigidity_left_out_at_both_its_ends_costs_one_equation():
    # The middle span then counts with 9.8 m and 6000 kN m^2, in place of half of each.
    right_b, right_c = -6737.4, -8273.6
    m_b, m_c = numpy.linalg.solve([[32.8, 9.8], [9.8, 32.8]], [right_b, right_c])
    typed = {
        "support_B": f"32.8 M_B + 9.8 M_C = {right_b}",
        "support_C": f"9.8 M_B + 32.8 M_C = {right_c}",
        "M_B": f"{m_b:.1f} kN m", "M_C": f"{m_c:.1f} kN m", "R_A": f"{84.15 + m_b / 6.6:.1f} kN",
        "R_B": f"{209.1 - m_b / 6.6 + (m_c - m_b) / 9.8:.1f} kN",
    }  # fmt: skip
    assert lost_by(**typed) == {"support_B"}


def pier():
    sizes = {"L": "6.6 m", "L_2": "9.8 m", "q": "25.5 kN/m", "s": "10 mm"}
    return stepped("continuous-pier-settles", **sizes, E="200 GPa", I="360e6 mm^4")


@pytest.mark.parametrize(
    ("problem", "step", "typed", "code"),
    [
        (walls, "end_AB", "M_AB = 5000 theta_B - 120", "member-stiffness"),
        (walls, "end_AB", "M_AB = 20000 theta_B - 120", "near-and-far"),
        (pier, "T_BC", "3000 kN m^2", "rigidity-in-load-term"),
        (pier, "support_B", "32.8 M_B + 9.8 M_C = -6737", "member-stiffness"),
    ],
)
def test_a_wrong_rigidity_is_named(problem, step, typed, code):
    assert marks_of(problem(), {step: typed})[step].diagnosis == code
