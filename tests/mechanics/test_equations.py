"""Each term of the equations, against a hand calculation."""

import pytest

from tests.mechanics.test_features import SPAN, beam
from tests.structures import same_formula

HANGER = SPAN + ", Z: [L, H]"
ROD = "links: {rod: {type: rod, ends: [B, Z], EA: EA}}"


def heat(link, change):
    return f"{{type: temperature, link: {link}, alpha: alpha, change: {change}}}"


CASES = {
    # The free elongation, over the flexibilities of rod and cantilever in series.
    "two temperature changes of one link add up": (
        (HANGER, "A: fixed, Z: pin", f"{heat('rod', 'T_1')}, {heat('rod', 'T_2')}", ROD),
        {"rod.N": "-alpha*(T_1 + T_2)*H/(H/EA + L^3/(3*E*I))"},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_formulas(name):
    description, expected = CASES[name]
    solved = beam(*description)
    for key, formula in expected.items():
        assert same_formula(solved.text(key), formula), (key, solved.text(key))
