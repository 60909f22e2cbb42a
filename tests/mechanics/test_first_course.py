"""Axial stiffness, rigid members, sloping rollers and the loads of frames, against hand results."""

import math

import pytest

import grader
from grader.errors import InputError
from tests.structures import COURSES, Solved, same_formula

BEAM = "{through: [A, C, B], EI: EI}"
FORCE = "{type: force, at: C, down: P}"
INCLINED = "{type: force, at: C, down: P, right: H}"
HEAT = "{type: temperature, from: A, to: B, alpha: alpha, change: T}"
JOINED = "{through: [A, C], EI: EI}, {through: [B, C], EI: EI}"


def text(supports, loads=FORCE, beams=BEAM, points="A: 0, C: a, B: L", more=""):
    return (
        f"structure:\n  points: {{{points}}}\n  beams: [{beams}]\n  supports: {{{supports}}}\n"
        f"  loads: [{loads}]\n{more}"
    )


def roller(angle, more=""):
    return f"A: pin, B: {{type: roller, angle: {angle}{more}}}"


STRETCHING = "{through: [A, C, B], EI: EI, EA: EA}"
RAFTER = "A: 0, C: [2*a, 3*a/2], B: [4*a, 3*a]"
SNOW = "{type: distributed, from: A, to: B, down: q, per: projection}"
FORMULAS = [
    (text("A: pin, B: pin", INCLINED, STRETCHING), {"B.Fx": "-H*a/L", "degree": "1"}),
    (text("A: fixed, B: fixed", HEAT, STRETCHING), {"A-C.N": "-EA*alpha*T", "degree": "3"}),
    (text("A: pin, B: roller", HEAT), {"B.u": "alpha*T*L", "C.v": "0"}),
    (
        text(roller("theta")),
        {"B.R": "P*a/(L*cos(theta))", "B.Fy": "P*a/L", "A.Fx": "P*a*tan(theta)/L", "degree": "0"},
    ),
    (text(roller("90 - theta")), {"B.R": "P*a/(L*sin(theta))"}),
    (text(roller(150)), {"B.R": "2*P*a/(sqrt(3)*L)", "B.Fx": "P*a/(sqrt(3)*L)"}),
    (text(roller(180)), {"B.R": "P*a/L", "B.Fx": "0"}),
    (text(roller(45), HEAT), {"B.v": "alpha*T*L"}),
    (text(roller(30, ", settlement: s"), ""), {"B.v": "-s"}),
    (text(roller(90), SNOW, points=RAFTER), {"A.Fy": "4*q*a", "B.Fx": "-8*q*a/3"}),
    (text("A: pin, B: roller", SNOW.replace("down", "left"), points=RAFTER), {"A.Fx": "3*q*a"}),
    (
        text(
            "A: pin, B: roller",
            "{type: distributed, from: B, to: A, down: [q, 0]}",
            JOINED,
            "A: 0, C: a, B: a + b",
        ),
        {"B.Fy": "q*(a + b)/3", "A.Fy": "q*(a + b)/6"},
    ),
    (
        text("A: pin, B: {type: spring, k: k}", beams="{through: [A, C, B], rigid: true}"),
        {"C.v": "-P*a^2/(k*L^2)", "C.moment": "P*a*(L - a)/L"},
    ),
]


@pytest.mark.parametrize(("source", "expected"), FORMULAS)
def test_formulas(source, expected):
    solved = Solved(source)
    for key, formula in expected.items():
        assert same_formula(solved.text(key), formula), (key, solved.text(key))


@pytest.mark.parametrize("angle", ["30 deg", "30", "0.5235987756 rad"])
def test_the_value_of_an_angle_is_in_degrees_unless_it_says(angle):
    solved = Solved(text(roller("theta"), more=f"values: {{P: 8, a: 1, L: 2, theta: {angle}}}"))
    assert float(solved.value("B.R")) == pytest.approx(4 / math.cos(math.pi / 6))


@pytest.mark.parametrize(("load", "force"), [(2, 0), (6, 2 * 3)])
def test_a_gap_on_a_slope_is_measured_straight_down(load, force):
    # The free tip drops P/3, so the gap closes at P = 3. The rest then takes (P - 3)/cos 60°.
    supports = "A: fixed, B: {type: roller, angle: theta, gap: g}"
    values = f"values: {{P: {load}, a: 0.5, L: 1, EI: 1, g: 1, theta: 60}}"
    solved = Solved(text(supports, "{type: force, at: B, down: P}", more=values))
    assert float(solved.value("B.R")) == pytest.approx(force)


def test_only_what_depends_on_an_undetermined_axial_force_is_left_out():
    beam, points = "{through: [A, C, B, D], EI: EI}", "A: 0, C: a, B: 2*a, D: 4*a"
    solved = Solved(text("A: pin, B: pin, D: pin", INCLINED, beam, points))
    assert set(solved.solution.undetermined) == {"A.Fx", "B.Fx", "A-C.N", "C-B.N"}
    assert [solved.text(key) for key in ("B.Fy", "D.Fx", "B-D.N")] == ["11*P/16", "0", "0"]
    with pytest.raises(InputError, match="axial force in A-C and C-B is undetermined"):
        solved.value("N.largest")


def test_solve_notes_what_it_leaves_out_and_refuses_it_if_asked():
    entry = {key: COURSES["carleton-sd-joint-couple"][key] for key in ("structure", "values")}
    solved = grader.solve(entry, extremes=True)
    assert "C.M" in solved.numbers
    assert "C.Fx" not in {*solved.results, *solved.numbers}
    assert any(note.startswith("Left out: A.Fx") for note in solved.notes)
    with pytest.raises(InputError, match="has no one value"):
        grader.solve(entry, ["C.Fx"])


def test_a_heated_beam_that_can_slide_has_no_movement_along_it():
    solved = Solved(text("A: roller, B: roller", f"{HEAT}, {FORCE}"))
    assert solved.solution.undetermined == ("A.u", "C.u", "B.u")


RIGID = "{through: [A, C, B], rigid: true}"
KNEE = "A: 0, C: [0, a], B: [a, a]"
LOAD = "{type: distributed, from: A, to: B, down: %s}"
REFUSALS = [
    (text("A: pin, C: roller, B: roller", beams=RIGID), "bending moments in .* are undetermined"),
    (text("A: fixed", beams="{through: [A, C, B], rigid: true, EI: EI}"), "has no 'EI'"),
    (text("A: fixed", beams="{through: [A, C, B], rigid: false}"), "EI"),
    (text("A: fixed", beams=STRETCHING.replace("EA: EA", "EA: 0")), "EA of A-C, 0, is not"),
    (text("A: pin, B: pin", HEAT), "Give the beam an 'EA'"),
    (text(roller(90)), "mechanism"),
    (text("A: roller, B: {type: roller, angle: 30}"), "mechanism"),
    (text(roller(90, ", settlement: s")), "free in y"),
    (text("A: {type: pin, angle: 30}, B: roller"), "only a plain roller"),
    (text(roller("180*t/pi")), "cannot be part of a roller's angle"),
    (text(roller("t"), more="define: {t: 30}"), "under 'define'"),
    (text(roller("t"), more="values: {t: 3 m, P: 1 kN}"), "the angle of roller B needs"),
    (text(roller("t", ", gap: g"), more="values: {t: 120}"), "between -90 and 90"),
    (text(roller("t"), FORCE.replace("P", "P*sin(t)"), more="values: {t: 30}"), "give its unit"),
    (text("A: fixed", "{type: force, at: C, down: P, up: Q}"), "one vertical and one horizontal"),
    (text("A: fixed", INCLINED.replace("P", "P*sin(30)")), "in radians"),
    (text("A: fixed", INCLINED.replace("P", "P*sin(t)"), more="values: {t: 30}"), "in radians"),
    (text("A: fixed", SNOW.replace("down", "left")), "no projection"),
    (text("A: fixed", SNOW.replace("projection", "plan")), "projection"),
    (text("A: fixed", HEAT.replace("to: B, ", "")), "either a 'link', or 'from' and 'to'"),
    (text("A: fixed", LOAD % "q*x", JOINED), "starts again on each beam"),
    (text("A: fixed", LOAD % "[0, q]", JOINED, KNEE), "turns a corner"),
    (
        text(
            "A: fixed",
            LOAD % "q",
            JOINED + ", {through: [A, D], EI: EI}, {through: [D, B], EI: EI}",
            KNEE + ", D: [a, 0]",
        ),
        "more than one way round",
    ),
]


@pytest.mark.parametrize(("source", "message"), REFUSALS)
def test_refusals_name_the_cause_and_the_line(source, message):
    with pytest.raises(InputError, match=message) as refusal:
        Solved(source)
    assert refusal.value.place.startswith("beam.yaml")
