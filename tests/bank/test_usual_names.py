"""A bar that is answered in a textbook's names, and a stress that follows from a slip."""

from functools import cache

import pytest

from grader.bank.derived.variants import plain_variant
from grader.bank.files.loader import read_problem
from grader.bank.steps.variants import with_steps
from grader.course.release import READING_VERSION
from tests.marking.stepped import lost

BAR = """
title: Bar
structure:
  points: {A: 0, B: a, C: 3*a}
  beams: [{through: [A, B, C], EA: E*A}]
  supports: {A: pin, C: pin}
  loads:
    - {type: force, at: B, right: P}
    - {type: temperature, from: A, to: C, alpha: alpha, change: T}
parameters: {a: 1 m, E: 200 GPa, A: 500 mm^2, P: 30 kN, alpha: 12e-6 1/K, T: 20 K}
statement: As shown.
parts:
  R_C: {quantity: C.Fx, positive: left}
  sigma: {quantity: A.axial/A, positive: tension, ask: The stress in AB}
  N: B-C.N
"""
VALUES = {
    "a": "1 m",
    "E": "200 GPa",
    "A": "500 mm^2",
    "P": "30 kN",
    "alpha": "12e-6 1/K",
    "T": "20 K",
}
# Freed at C, it grows by 0.3 mm under P and 0.72 mm with the heat, and by 0.03 mm for each kN.
WORKING = {"redundants": "R_C", "delta_10": "-1.02 mm", "delta_11": "0.03 mm/kN"}


@cache
def bar(text=BAR, numeric=True, version=READING_VERSION):
    problem = read_problem(text, "", "problem", "bars", version)
    return plain_variant(problem, VALUES if numeric else {}, "si")


@pytest.mark.parametrize(
    ("numeric", "part", "right", "wrong"),
    [
        (False, "R_C", "P/3 + EAαΔT", "P/3 - EAαΔT"),
        (False, "R_C", "P/3 + E A alpha Delta T", "P/2 + E A alpha Delta T"),
        (False, "delta_10", "-Pa/EA - 3a*alpha*dT", "-Pa/EA - 2a*alpha*dT"),
        (True, "N", "-P/3 - EAα∆T", "-P/3 + EAα∆T"),
        (True, "compatibility_1", "Pa/EA + 3aαΔT = 3a R_C/EA", "Pa/EA + aαΔT = 3a R_C/EA"),
        (True, "compatibility_1", "d10 + f11 R_C = 0", "d10 - f11 R_C = 0"),
        (True, "delta_11", "15 mm3/(A kN)", "16 mm3/(A kN)"),
        (True, "redundants", "Cx", "Cy"),
        (True, "redundants", "H_C", "V_C"),
    ],
)
def test_usual_names_are_read_in_new_releases(numeric, part, right, wrong):
    working = WORKING if numeric else {"redundants": "R_C"}
    variant = with_steps(bar(numeric=numeric))
    assert not lost(variant, {**working, part: right})
    assert part in lost(variant, {**working, part: wrong})
    assert part in lost(with_steps(bar(numeric=numeric, version=2)), {**working, part: right})


def test_a_bar_is_not_asked_for_in_terms_of_a_flexural_rigidity():
    assert "EI" not in bar(numeric=False).part("R_C").key.instruction


def test_a_fall_of_temperature_has_no_usual_name():
    variant = bar(BAR.replace("change: T", "change: -T"), numeric=False)
    assert not lost(variant, {"R_C": "P/3 - EAαT"})
    assert lost(variant, {"R_C": "P/3 - EAαΔT"})
    assert lost(variant, {"R_C": "P/3 + EAαΔT"})


def test_a_stress_follows_from_another_force():
    # AB carries 30 kN less the reaction at C, on 500 mm^2.
    assert not lost(bar(), {"R_C": "34 kN", "sigma": "-8 MPa"})
    assert lost(bar(), {"R_C": "26 kN", "sigma": "8 MPa"}) == {"R_C"}
    assert lost(bar(), {"R_C": "26 kN", "sigma": "9 MPa"}) == {"R_C", "sigma"}
    assert lost(bar(version=2), {"R_C": "26 kN", "sigma": "8 MPa"}) == {"R_C", "sigma"}


@pytest.mark.parametrize(("stress", "follows"), [("8 MPa", True), ("-9 MPa", False)])
def test_a_stress_follows_from_the_steps_alone(stress, follows):
    typed = {**WORKING, "delta_10": "-0.78 mm", "compatibility_1": "0.03 R_C = 0.78"}
    assert ("sigma" not in lost(with_steps(bar()), {**typed, "sigma": stress})) == follows
