"""Lines of working and repeated slips in three-moment equations, against a working by hand."""

import pytest

from tests.marking.stepped import lost, stepped

TERMS = {
    "T_BA": "1833", "T_BC": "6000", "T_CB": "6000", "T_CD": "1833",
    "chord_AB": "0.01/6.6", "chord_BC": "-0.01/9.8",
}  # fmt: skip


def lost_by(middle=23.0, at_b=-3737.4, at_c=-5273.6, **typed):
    """The loads give -1832.8 - 6000/2 at both supports, and the chords 1095.4 and -440.8."""
    sizes = {"L": "6.6 m", "L_2": "9.8 m", "q": "25.5 kN/m", "s": "10 mm"}
    beam = stepped("continuous-pier-settles", **sizes, E="200 GPa", I="360e6 mm^4")
    m_b = (middle * at_b - 4.9 * at_c) / (middle**2 - 4.9**2)
    m_c = (at_c - 4.9 * m_b) / middle
    working = {
        "support_B": f"{middle} M_B + 4.9 M_C = {at_b}",
        "support_C": f"4.9 M_B + {middle} M_C = {at_c}",
        "M_B": f"{m_b:.1f} kN m",
        "M_C": f"{m_c:.1f} kN m",
        "R_A": f"{84.15 + m_b / 6.6:.1f} kN",
        "R_B": f"{209.1 - m_b / 6.6 + (m_c - m_b) / 9.8:.1f} kN",
    }
    return lost(beam, TERMS | working | typed)


@pytest.mark.parametrize(
    ("rest", "is_right"),
    [
        ("-4833 - 441 = -5274", True),
        ("-4833 - 441 = -5274 kN m^2", True),
        ("-5274, M_D = 0", True),
        ("-5274 with M_A = M_D = 0", True),
        ("-5274 = -4000", False),
        ("-4000 = -5274", False),
        ("-4000, M_D = 0", False),
    ],
)
def test_arithmetic_and_remarks_after_an_equation(rest, is_right):
    expected = set() if is_right else {"support_C"}
    assert lost_by(support_C=f"4.9 M_B + 23 M_C = {rest}") == expected


@pytest.mark.parametrize(
    "slip",
    [
        (11.5, -3737.4, -5273.6),  # The middle term lacks its 2.
        (23, -5928.2, -4392.0),  # The chords have the wrong sign,
        (23, -4650.2, -4906.3),  # or lack their 6.
        (23, -6737.4, -8273.6),  # The middle span's load term is not halved.
    ],
)
def test_the_same_slip_at_two_supports_costs_one_step(slip):
    assert lost_by(*slip) == {"support_B"}


def test_different_slips_cost_a_step_each():
    assert lost_by(23, -5928.2, -8273.6) == {"support_B", "support_C"}


def test_a_slip_that_fits_by_chance_in_other_units_leaves_the_results_to_follow():
    # In kN and cm, this is the equation with the sign of T_BA reversed.
    assert lost_by(23, -7100, -5273.6) == {"support_B"}
