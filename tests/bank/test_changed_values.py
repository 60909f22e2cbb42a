"""Parts that change a value, against all that a value decides. Keys are from beam tables."""

import pytest
import yaml

import grader
from grader.expressions.units import parse_quantity

# Free, the tip sinks wL^4/8EI = 32 mm. The prop takes 3EI/L^3 = 468.75 N for each mm that it stops.
GAP = """
title: Cantilever over a gap
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: EI}]
  supports: {A: fixed, B: {type: roller, gap: g}}
  loads: [{type: distributed, from: A, to: B, down: w}]
parameters: {L: 4 m, g: 8 mm, w: 10 kN/m, EI: 10000 kN*m^2}
statement: There is a gap {{ g }}.
"""
PROPPED = """
title: Propped cantilever
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: EI}]
  supports: {A: fixed, B: roller}
  loads: [{type: force, at: C, down: P}]
parameters: {L: 4 m, a: 3 m, P: 16 kN, EI: 10000 kN*m^2}
statement: A force {{ P }} acts at $C$.
"""
ON_A_SPRING = """
title: Beam on a spring
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: EI}]
  supports: {A: pin, B: {type: spring, k: k}}
  loads: [{type: distributed, from: A, to: B, down: w}]
parameters: {L: 4 m, k: 9000 kN/m, w: 10 kN/m, EI: 10000 kN*m^2}
statement: The spring has stiffness {{ k }}.
"""


@pytest.fixture
def write(room):
    def written(text, part, **changes):
        file = yaml.safe_load(text) | {"parts": {"X": yaml.safe_load(part)}}
        file["parameters"] |= changes.pop("parameters", {})
        return room.write_problem("mine", file | changes)

    return written


def key(path):
    return float(parse_quantity(grader.show(path).part("X").key.reference).value)


@pytest.mark.parametrize(
    ("text", "part", "expected"),
    [
        (GAP, "{quantity: B.Fy, when: {g: L/20}}", 0),
        (GAP, "{quantity: A.M, when: {g: L/20}}", 80e3),
        (GAP, "{quantity: B.Fy, when: {g: 0}}", 15e3),
        (GAP, "{quantity: B.v, when: {w: -w}}", 0.032),
        (GAP, "{quantity: A.M - B.Fy*L, when: {w: w/8}, ask: This}", 10e3),
        (GAP, "{quantity: B.v, released: [B.Fy], when: {w: w/2}}", -0.016),
        (GAP, "{quantity: w, such_that: B.Fy = 0, ask: This}", 2500),
        (GAP, "{quantity: w, such_that: B.v = -g/2, ask: This}", 1250),
        (GAP, "{quantity: w, such_that: A.M = EI*g/L^2, ask: This}", 625),
        (PROPPED, "{quantity: B.Fy, when: {a: L/2}}", 5e3),
        (PROPPED, "{quantity: B.Fy, when: {a: L}}", 16e3),
        (PROPPED, "{quantity: abs(B.Fy), when: {P: -P, a: L/2}, ask: This}", 5e3),
    ],
)
def test_a_part_is_solved_in_the_state_that_its_own_values_give(write, text, part, expected):
    path = write(text, part, forms=["numeric"])
    assert key(path) == pytest.approx(expected)
    [verified] = grader.verify(path, seeds=1)
    assert (verified.faults, verified.not_resolved) == ((), ())


def test_an_open_gap_closes_under_a_larger_load(write):
    changes = {"parameters": {"g": "40 mm"}, "limits": {"engaged": False}}
    path = write(GAP, "{quantity: B.Fy, when: {w: 2*w}}", **changes)
    assert key(path) == pytest.approx(24 * 468.75)
    assert "the rest at B is engaged" in grader.show(path).part("X").steps[0]


@pytest.mark.parametrize(("change", "answer"), [("g: 0", "3wL/8"), ("w: -w", "0")])
def test_a_state_that_holds_for_any_sizes_has_a_formula(write, change, answer):
    part = grader.show(
        write(GAP, f"{{quantity: B.Fy, when: {{{change}}}}}"), form="symbolic"
    ).parts[0]
    assert part.key.judge(answer).verdict == "correct"


@pytest.mark.parametrize(
    ("text", "part", "form", "cause"),
    [
        (GAP, "{quantity: B.Fy, when: {g: L/20}}", "symbolic", r"depends on the sizes.*\[numeric"),
        (GAP, "{quantity: B.Fy, when: {EI: -EI}}", "numeric", "EI of A-B is not positive"),
        (
            GAP,
            "{quantity: B.v, when: {w: 2*w}, plot: {against: g, from: 0, to: L}}",
            "numeric",
            "graph",
        ),
        (PROPPED, "{quantity: B.Fy, when: {a: 2*a}}", "numeric", "C no longer comes before B"),
        (PROPPED, "{quantity: B.Fy, when: {a: 1.1*a}}", "symbolic", "for some sizes.*'assume'"),
        (PROPPED, "{quantity: B.Fy, when: {a: -a}}", "numeric", "a = -a"),
        (PROPPED, "{quantity: A.Fy, limit: {L: 0}}", "numeric", "C no longer comes before B"),
        (PROPPED, "{quantity: a, such_that: B.Fy = 2*P, ask: This}", "numeric", "no longer comes"),
        (ON_A_SPRING, "{quantity: A.Fy, when: {k: 0}}", "numeric", "has no solution"),
    ],
)
def test_a_part_whose_formula_does_not_hold_is_refused(write, monkeypatch, text, part, form, cause):
    monkeypatch.setattr("grader.bank.draws.draw.MAX_DRAWS", 3)
    with pytest.raises(grader.InputError, match=f"part X: .*{cause}"):
        grader.show(write(text, part, forms=[form]), form=form)


def test_a_design_stays_as_it_is_when_a_part_changes_a_value(write):
    design = {"g": {"such_that": "B.Fy = w*L/4"}}
    changes = {"parameters": {"g": "5 to 20 mm"}, "design": design, "statement": "Find the gap."}
    path = write(GAP, "{quantity: B.Fy, when: {w: 2*w}}", **changes)
    assert key(path) == pytest.approx(10e3 + 15e3)
    with pytest.raises(grader.InputError, match="would change the designed g"):
        grader.show(path, form="symbolic")


def test_a_size_is_not_found_with_an_open_gap_taken_as_closed(write, monkeypatch):
    # With the gap closed, A.M = 20 kN m + 3EIg/L^2 would be this at g = 40 mm. It never exceeds 80.
    monkeypatch.setattr("grader.bank.draws.draw.MAX_DRAWS", 3)
    changes = {
        "parameters": {"g": "5 to 60 mm"},
        "design": {"g": {"such_that": "A.M = 19*w*L^2/32"}},
        "limits": {"engaged": False},
    }
    with pytest.raises(grader.InputError, match="not engaged with that g"):
        grader.show(write(GAP, "{quantity: g, ask: The gap}", **changes))


def test_a_graph_has_the_usual_symbol_and_a_second_solve(room):
    graph = {"quantity": "B.Fy", "plot": {"against": "g", "from": 0, "to": "L/100"}}
    file = yaml.safe_load(GAP) | {"parts": {"graph": graph}, "forms": ["numeric"]}
    path = room.write_problem("mine", file | {"method": "integration"})
    variant, [verified] = grader.show(path), grader.verify(path, seeds=1)
    sketch = variant.part("graph").right_option.sketch
    assert (sketch.y_label, sketch.points[0][1], sketch.points[-1][1]) == ("R_B [kN]", 15, 0)
    assert (variant.method, verified.faults, verified.not_resolved) == ("moment-equation", (), ())


def test_a_fault_in_symbols_alone_names_its_remedies(write):
    part = "{quantity: P, such_that: B.Fy = Q - R, ask: This}"
    path = write(PROPPED, part, parameters={"Q": "9 kN", "R": "2 kN"})
    [fault] = grader.verify(path, seeds=1)[0].faults
    assert "'assume'" in fault and "'forms: [numeric]'" in fault


def test_a_rest_out_of_reach_is_no_redundant(write):
    changes = {"parameters": {"g": "40 mm"}, "limits": {"engaged": False}}
    with pytest.raises(grader.InputError, match=r"part X: B\.Fy carries nothing"):
        grader.show(write(GAP, "{quantity: B.v, in_terms_of: {R: B.Fy}}", **changes))


def test_an_answer_is_in_terms_of_as_many_forces_as_there_are_redundants(write):
    with pytest.raises(grader.InputError, match=r"'in_terms_of' names 2 force\(s\), but .* is 1"):
        grader.show(write(GAP, "{quantity: B.v, in_terms_of: {X_1: B.Fy, X_2: A.M}}"))
