"""Each term of the equations, against a hand calculation."""

import pytest

from grader.errors import InputError
from grader.expressions.conditions import Conditions
from grader.expressions.printer import to_text
from grader.mechanics.equations import force_unknown
from grader.mechanics.solver import Solver
from tests.mechanics.test_features import SPAN, TIP, beam
from tests.structures import same_formula

HANGER = SPAN + ", Z: [L, H]"
ROD = "links: {rod: {type: rod, ends: [B, Z], EA: EA}}"
SEAT = "links: {seat: {type: contact, ends: [B, Z], k: k, gap: %s}}"
COUPLE = "{type: moment, at: B, ccw: %s}"


def heat(link, change):
    return f"{{type: temperature, link: {link}, alpha: alpha, change: {change}}}"


CASES = {
    # The free elongation, over the flexibilities of rod and cantilever in series.
    "two temperature changes of one link add up": (
        (HANGER, "A: fixed, Z: pin", f"{heat('rod', 'T_1')}, {heat('rod', 'T_2')}", ROD),
        {"rod.N": "-alpha*(T_1 + T_2)*H/(H/EA + L^3/(3*E*I))"},
    ),
    "two forces at one point add up": (
        (SPAN, "A: fixed", TIP + ", {type: force, at: B, up: Q}"),
        {"A.Fy": "P - Q", "B.v": "(Q - P)*L^3/(3*E*I)"},
    ),
    "two couples at one point add up": (
        (SPAN, "A: fixed", COUPLE % "M_1" + ", {type: moment, at: B, cw: M_2}"),
        {"A.M": "M_2 - M_1", "B.slope": "(M_1 - M_2)*L/(E*I)"},
    ),
    "a hinge at a free end passes on a couple": (
        (SPAN, "A: fixed", COUPLE % "M", "hinges: [B]"),
        {"A.M": "-M", "B.slope": "M*L/(E*I)"},
    ),
    "a settlement and a gap add up": (
        (SPAN, "A: fixed, B: {type: roller, settlement: s, gap: g}", TIP),
        {"B.v": "-(s + g)", "B.Fy": "P - 3*E*I*(s + g)/L^3"},
    ),
    "a fixed end settles without turning or sliding": (
        (SPAN, "A: fixed, B: {type: fixed, settlement: s}", ""),
        {"A.M": "6*E*I*s/L^2", "B.slope": "0", "B.u": "0"},
    ),
    # The overlap of the free tip and the heated seat, over the two flexibilities in series.
    "heat narrows the gap of a contact": (
        (SPAN + ", Z: [L, -H]", "A: fixed, Z: pin", f"{TIP}, {heat('seat', 'T')}", SEAT % "g"),
        {"seat.N": "-(P*L^3/(3*E*I) + alpha*T*H - g)/(1/k + L^3/(3*E*I))"},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_formulas(name):
    description, expected = CASES[name]
    solved = beam(*description)
    for key, formula in expected.items():
        assert same_formula(solved.text(key), formula), (key, solved.text(key))


NO_LENGTH = (
    "link '%s' has no length, as B and Z are at the same place. Move one end, or, for one beam "
    "resting on another, use an unheated 'contact'."
)
ON_A_HINGE = (
    "the moment at B acts on a hinge, which cannot carry it. Put it at a point to one side of the "
    "hinge."
)
BY_ZERO = "the formula %s divides by zero."
SUPPORTS_LINE, LOADS_LINE, LINKS_LINE = 5, 6, 7

REFUSALS = {
    "a rod with no length": (
        (SPAN + ", Z: L", "A: fixed, Z: pin", TIP, ROD),
        (NO_LENGTH % "rod", LINKS_LINE),
    ),
    "a heated contact with no length": (
        (SPAN + ", Z: L", "A: fixed, Z: pin", heat("seat", "T"), SEAT % "g"),
        (NO_LENGTH % "seat", LINKS_LINE),
    ),
    "a couple on a hinge": (
        (SPAN + ", Z: 2*L", "A: fixed, Z: pin", COUPLE % "M", "hinges: [B]", "", "A, B, Z"),
        (ON_A_HINGE, LOADS_LINE),
    ),
    "an undefined couple": ((SPAN, "A: fixed", COUPLE % "M/0"), (BY_ZERO % "M/0", LOADS_LINE)),
    "an undefined temperature change": (
        (HANGER, "A: fixed, Z: pin", heat("rod", "T/0"), ROD),
        (BY_ZERO % "alpha*(T/0)", LOADS_LINE),
    ),
    "an undefined gap": (
        (HANGER, "A: fixed, Z: pin", TIP, SEAT % "g/0"),
        (BY_ZERO % "g/0", LINKS_LINE),
    ),
    "an undefined settlement": (
        (SPAN, "A: {type: fixed, settlement: s/0}", TIP),
        (BY_ZERO % "s/0", SUPPORTS_LINE),
    ),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_refusal_names_the_cause_and_its_line(name):
    description, (message, line) = REFUSALS[name]
    with pytest.raises(InputError) as refusal:
        beam(*description)
    assert (refusal.value.message, refusal.value.place) == (message, f"beam.yaml, line {line}")


@pytest.mark.parametrize(
    ("description", "force"),
    [
        ((SPAN, "A: fixed, B: roller", TIP), ("B", "Fy")),
        ((HANGER, "A: fixed, Z: pin", TIP, ROD), ("rod", "N")),
    ],
)
def test_releasing_the_prop_leaves_a_cantilever(description, force):
    solver = Solver(beam(*description).structure, Conditions())
    released = solver.state(frozenset({force_unknown(*force)}))
    assert same_formula(to_text(released.formula("B.v")), "-P*L^3/(3*E*I)")
