"""Members that stretch or are rigid, sloping rollers and heating, from the sheet to the marks."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
import yaml

from grader.bank.derived.drawing_keys import with_drawn_diagrams
from grader.bank.derived.variants import draw_variant
from grader.bank.draws.draw import plain_draw
from grader.bank.files.loader import read_problem
from grader.bank.steps.variants import with_steps
from grader.marking.slips.derived import derived_slips
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.publishing.maths import maths_element
from grader.publishing.worked import worked_solution
from tests.marking.stepped import lost, marks_of
from tests.marking.test_steps_of_the_bank import check_every_choice
from tests.mechanics.test_displacements import check_all
from tests.publishing.test_worked import lines, words

PARAMETERS = {
    "a": "1 to 2 m by 0.5", "P": "10 to 20 kN by 1", "q": "2 to 6 kN/m by 1",
    "EI": "20000 kN*m^2", "EA": "40000 kN", "s": "2 to 4 mm by 1", "theta": "20 to 40 deg by 5",
    "alpha": "12e-6 1/degC", "T": "20 to 40 degC by 5",
}  # fmt: skip
CASES = yaml.safe_load("""
stretching-beam-with-no-axial-load:
  points: {A: 0, C: a, B: 3*a}
  beams: [{through: [A, C, B], EI: EI, EA: EA}]
  supports: {A: fixed, B: fixed}
  loads: [{type: force, at: C, down: P}]
  ask: [B.Fy, A.M, C.v]
heated-between-walls:
  points: {A: 0, C: a, B: 3*a}
  beams: [{through: [A, C, B], EI: EI, EA: [EA, 2*EA]}]
  supports: {A: fixed, B: pin}
  loads:
    - {type: temperature, from: A, to: C, alpha: alpha, change: T}
    - {type: distributed, from: C, to: B, right: q}
    - {type: force, at: C, down: 4*P/5, left: 3*P/5}
  ask: [B.Fx, A.M, C.u]
heated-up-a-settling-slope:
  points: {A: 0, C: 2*a, B: 4*a}
  beams: [{through: [A, C, B], EI: EI, EA: EA}]
  supports: {A: fixed, B: {type: roller, angle: theta, settlement: s}}
  loads:
    - {type: temperature, from: A, to: B, alpha: alpha, change: T}
    - {type: force, at: C, down: P}
  ask: [B.Fy, B.R, A.Fx, B.u, B.v]
two-slopes-and-a-gap:
  points: {A: 0, B: 3*a, C: 5*a, D: 6*a}
  beams: [{through: [A, B, C, D], EI: EI}]
  supports: {A: pin, B: {type: roller, angle: -30, gap: s/20}, C: {type: roller, angle: 45}}
  loads: [{type: distributed, from: A, to: D, down: q}]
  ask: [B.R, C.Fx, A.Fx, D.v]
rigid-span:
  points: {A: 0, D: 2*a, B: 4*a, C: 6*a}
  beams: [{through: [A, D, B], EI: EI}, {through: [B, C], rigid: true}]
  supports: {A: pin, B: roller, C: roller}
  loads: [{type: distributed, from: A, to: C, down: [0, q]}]
  ask: [C.Fy, B.moment, D.v]
rafter-on-a-wall:
  points: {A: [0, 0], B: [0, 2*a], C: [4*a, 5*a]}
  beams: [{through: [A, B], rigid: true, EA: EA}, {through: [B, C], EI: EI, EA: EA}]
  supports: {A: fixed, C: {type: roller, angle: 90}}
  loads: [{type: distributed, from: B, to: C, down: [q, 2*q], per: projection}]
  ask: [C.Fx, A.M, C.v]
pinned-at-both-ends:
  points: {A: 0, D: a, B: 3*a, C: 5*a}
  beams: [{through: [A, D, B, C], EI: EI}]
  supports: {A: pin, B: roller, C: pin}
  loads: [{type: force, at: D, down: P*sin(theta), right: P*cos(theta)}]
  ask: [B.Fy, A.Fy, D.v]
joint-of-three:
  points: {A: [0, 0], B: [4*a, 3*a], C: [8*a, 3*a], D: [4*a, 6*a]}
  beams: [{through: [A, B], EI: EI}, {through: [B, C], EI: EI}, {through: [B, D], EI: EI}]
  supports: {A: pin, C: fixed, D: fixed}
  loads: [{type: moment, at: B, cw: P*a}]
  ask: [C.M, D.M, B.slope]
""")


@cache
def problem_of(name, method="superposition"):
    structure = dict(CASES[name])
    parts = {f"X{'abcde'[n]}": key for n, key in enumerate(structure.pop("ask"))}
    used = set(re.findall(r"\w+", str(structure)))
    data = {
        "title": name,
        "method": method,
        "mirror": True,
        "structure": structure,
        "parameters": {n: {"si": span} for n, span in PARAMETERS.items() if n in used},
        "limits": {"strain": 1, "slope": 1, "deflection": 1},
        "statement": "As shown.",
        "parts": {**parts, "n": "degree", "body": "free-body.draw"},
    }
    return read_problem(yaml.safe_dump(data, sort_keys=False), name, name, "frames")


@pytest.mark.parametrize("name", CASES)
def test_every_choice_of_redundants_is_marked_as_finite_elements_work_it(name):
    check_every_choice(draw_variant(problem_of(name), len(name), "numeric", "si"))


@pytest.mark.parametrize("name", CASES)
def test_the_terms_of_slips_give_every_key_for_each_customary_choice(name):
    variant = draw_variant(problem_of(name), len(name), "numeric", "si")
    assert variant.terms.solution.results
    for choice, _ in derived_slips(variant, ()).choices:
        sizes = choice.frozen_sizes(choice.solve(choice.equations))
        for result in variant.terms.solution.results:
            key = float(variant.part(result.part).key.value().value)
            assert choice.value(result, sizes) == pytest.approx(key, rel=1e-5, abs=1e-9)


def test_a_wrong_sign_on_the_term_for_heating_is_named():
    variant = draw_variant(replace(problem_of("heated-up-a-settling-slope"), mirror=False), 0)
    value = {name: float(size) for name, size in variant.givens().items()}
    length, sine, cosine = 4 * value["a"], math.sin(value["theta"]), math.cos(value["theta"])
    # Square to the slope: the force and the heating press B into it, and the settlement eases it.
    pressed = (5 * value["P"] * length**3 / (48 * value["EI"]) - value["s"]) * cosine
    heating = value["alpha"] * value["T"] * length * sine
    flexibility = length**3 * cosine**2 / (3 * value["EI"]) + length * sine**2 / value["EA"]
    right, slipped = (
        marks_of(variant, {"Xb": f"{(pressed + sign * heating) / flexibility:.5g} N"})["Xb"]
        for sign in (1, -1)
    )
    assert (right.verdict, slipped.diagnosis) == ("correct", "term-sign")
    assert "temperature change of" in slipped.feedback


@pytest.mark.parametrize("name", CASES)
def test_every_line_in_the_working_of_a_displacement_is_true(name):
    draw = plain_draw(problem_of(name), {}, "si")
    working = WorkedStructure(draw.shape.solver, draw.solution.released, "superposition", ())
    check_all(working, dict.fromkeys(PARAMETERS, Fraction(3, 5)), everywhere=True)


@pytest.mark.parametrize("name", CASES)
def test_the_key_earns_full_marks_and_is_worked(name):
    form, method = [("symbolic", "superposition"), ("numeric", "moment-equation")][len(name) % 2]
    variant = draw_variant(with_drawn_diagrams(problem_of(name, method)), 1, form, "si")
    stepped = with_steps(variant)
    assert lost(stepped, {part.id: part.key.text() for part in stepped.parts}) == set()
    blocks = worked_solution(variant)
    assert all(maths_element(line) is not None for line in lines(blocks))
    assert words(blocks).count("$") % 2 == 0
