"""Steps in the ways of other courses, and working that only looks like work. Values are by hand."""

import json

import pytest

import grader
from grader.bank.steps.variants import with_steps
from grader.course.text import readable
from tests.marking.stepped import lost, marks_of, stepped

STEEL = {"E": "200 GPa", "I": "100e6 mm^4"}
"""EI is 20,000 kN m^2."""


def propped(method=""):
    return stepped("propped-uniform", method, L="6 m", q="10 kN/m", **STEEL)


def offset():
    return stepped("propped-offset-force", "moment-equation", L="6 m", a="2 m", P="27 kN", **STEEL)


def three_spans():
    return stepped("continuous-three-equal", L="6 m", q="10 kN/m", S="500e3 mm^3", **STEEL)


def is_capped(variant, typed):
    return any(mark.capped for mark in marks_of(variant, typed).values())


@pytest.mark.parametrize(
    ("redundant", "part", "text"),
    [
        ("R_B (the prop)", "delta_10", "-0.081 m"),
        ("R_B ↑", "delta_10", "-qL^4/8EI = -1620/EI"),
        ("R_B, upward", "delta_10", "EI δ = -qL^4/8 = -1620"),
        ("R_B", "delta_10", "-1620 kN-m^3/EI"),
        ("R_B", "delta_11", "3.6 mm"),
        ("R_B", "delta_11", "X_1 L^3/3EI"),
        ("R_B", "delta_11", "EI delta_11 = 72 m^3"),
        ("M_A", "delta_11", "1e-4 rad/kN·m"),
        ("M_A", "delta_11", "1e-4 rad/kN-m"),
        ("M_A", "delta_11", "1e-4 rad"),
        ("R_B", "compatibility_1", "72 R_B = 1620 (no deflection at B)"),
        ("R_B", "compatibility_1", "(+↑) 0 = -1620/EI + 72 R_B/EI # at the prop"),
        ("R_B", "compatibility_1", "Eq(R_B*L**3/(3*E*I), q*L**4/(8*E*I))"),
    ],
)
def test_other_ways_to_write_a_step(redundant, part, text):
    assert lost(propped(), {"redundants": redundant, part: text}) == set()


@pytest.mark.parametrize(
    ("part", "text"),
    [
        ("delta_10", "-0.081 kN"),
        ("delta_10", "-0.081"),
        ("delta_10", "-1620/EI = -2160/EI"),
        ("delta_10", "-2160/EI or δ = -1620/EI"),
        ("delta_11", "4 mm"),
        ("compatibility_1", "72 R_B = 1620 (qL)"),
    ],
)
def test_those_ways_excuse_no_wrong_value(part, text):
    assert lost(propped(), {"redundants": "R_B", part: text}) == {part}


@pytest.mark.parametrize("text", ["-2500 k-ft^3/EI", "-2500 kip-ft^3/EI", "-2500 k·ft³/EI"])
def test_kips_and_feet_over_the_rigidity(text):
    values = {"L": "10 ft", "q": "2 kip/ft", "E": "29000 ksi", "I": "100 in^4"}
    variant = with_steps(grader.show("propped-uniform", units="us", plain=True, values=values))
    assert lost(variant, {"redundants": "R_B", "delta_10": text}) == set()


def test_a_section_given_by_its_sizes_has_its_usual_names():
    typed = {"redundants": "T", "delta_10": "-PL^3/3EI", "compatibility_1": "(P-T)L^3/3EI = TH/EA"}
    assert lost(stepped("tie-rod-sizing"), typed) == set()


def test_three_moment_equations_name_the_pinned_ends():
    typed = {
        "compatibility_1": "M_A L + 4 M_B L + M_C L = -qL^3/2",
        "compatibility_2": "M_B + 4 M_C + M_D = -180",
    }
    assert lost(three_spans(), typed) == set()


@pytest.mark.parametrize(
    "text",
    [
        "v(0)=0 v'(0)=0 v(L)=0",
        "1) v(0)=0 2) v'(0)=0 3) v(L)=0",
        "v(0) = 0 (fixed), v'(0) = 0 (fixed), v(L) = 0 (roller)",
        "v|_{x=0} = 0, v'|_{x=0} = 0, v|_{x=L} = 0",
        "deflection at A = 0, slope at A = 0, deflection at B = 0",
        "v = 0 at x = 0 and x = L, v'(0) = 0",
        "v = 0 at A and B; v' = 0 at A",
        "[Eq(v(0), 0), Eq(Subs(Derivative(v(x), x), x, 0), 0), Eq(v(L), 0)]",
    ],
)
def test_other_ways_to_write_conditions(text):
    assert lost(offset(), {"conditions": text}) == set()


@pytest.mark.parametrize(
    ("text", "is_right"),
    [
        ("v_B = -δ_B", True),
        ("v(L) = 10 mm down", True),
        ("v(L) = 10 mm (down)", True),
        ("v(L) = 10 mm up", False),
    ],
)
def test_the_condition_at_a_settled_support(text, is_right):
    variant = stepped("propped-settlement", L="6 m", delta_B="10 mm", S="500e3 mm^3", **STEEL)
    assert (not lost(variant, {"conditions": f"v(0) = 0, v'(0) = 0, {text}"})) == is_right


@pytest.mark.parametrize(
    ("part", "text"),
    [
        ("C_3", "-Pa^2/2"),
        ("C_3", "-54"),
        ("moment_2", "X_1(L - x)"),
        ("moment_1", "R_A x - M_A = (P - R_B)x - Pa + R_B L"),
    ],
)
def test_other_ways_to_write_the_integration(part, text):
    assert lost(offset(), {"redundants": "R_B", part: text}) == set()


@pytest.mark.parametrize(
    ("moment", "expected"),
    [("R_A x - M_A - P<x - a>", set()), ("R_B(L - x) + 0<x - a>", {"C_3", "C_4"})],
)
def test_one_formula_with_brackets_has_one_pair_of_constants(moment, expected):
    assert lost(offset(), {"moment_2": moment, "C_3": "0", "C_4": "0"}) == expected


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("R_A x + M_A", "R_A x + M_A - P(x - a)", {"moment_1"}),
        ("R_A x + M_A - P<x - a>", "R_A x + M_A - P<x - a>", {"moment_1"}),
        ("R_A x + M_A", "R_A x + M_A + P(x - a)", {"moment_1", "moment_2"}),
        ("R_A x + M_A", "R_A x + M_A", {"moment_1", "moment_2"}),
    ],
)
def test_a_slip_in_one_stretch_is_carried_into_the_next(first, second, expected):
    assert lost(offset(), {"moment_1": first, "moment_2": second}) == expected


def test_an_exact_equation_follows_beside_a_rounded_displacement():
    typed = {"redundants": "R_B", "delta_10": "-qL^4/10EI", "delta_11": "3.61 mm/kN"}
    typed |= {"compatibility_1": "R_B L^3/3EI = qL^4/10EI", "R_B": "18 kN", "R_A": "42 kN"}
    assert lost(propped(), typed) == {"delta_10"}


def test_a_spring_and_the_released_beam_follow_from_a_wrong_displacement():
    variant = stepped("spring-propped", L="6 m", q="10 kN/m", k="2500 kN/m", **STEEL)
    # 100 mm = (3.6 + 0.4) mm/kN times R_B.
    typed = {"redundants": "R_B", "delta_10": "-100 mm", "delta_11": "3.6 mm/kN"}
    typed |= {"R_B": "25 kN", "delta_B": "10 mm", "delta_B0": "100 mm"}
    assert lost(variant, typed) == {"delta_10"}
    others = {"delta_B": "12 mm", "delta_B0": "90 mm"}
    assert lost(variant, typed | others) == {"delta_10", *others}


def test_a_coupling_taken_for_zero_is_carried_on():
    typed = {"redundants": "M_B, M_C", "delta_10": "180/EI", "delta_20": "180/EI"}
    typed |= {"delta_11": "4/EI", "delta_12": "0", "delta_22": "4/EI"}
    typed |= {"compatibility_1": "4 M_B = -180", "compatibility_2": "4 M_C = -180"}
    assert lost(three_spans(), typed | {"R_A": "22.5 kN", "R_B": "67.5 kN"}) == {"delta_12"}


def test_a_wrong_moment_in_plain_numbers_is_not_taken_for_zero():
    typed = {"redundants": "M_A", "delta_10": "-90/EI", "delta_11": "2/EI"}
    typed |= {"compatibility_1": "2 M_A = 120", "M_A": "60 kN m", "R_B": "20 kN", "R_A": "40 kN"}
    assert lost(propped(), typed) == {"compatibility_1"}


def test_one_false_condition_of_the_load_equation_costs_one_step():
    typed = {"conditions": "v(0) = 0, v'(0) = 0, v(L) = 0, M(L) = 0", "C_1": "5qL/8"}
    typed |= {"C_2": "-qL^2/8", "M_A": "qL^2/8", "M_B": "0", "R_A": "5qL/8"}
    assert lost(stepped("fixed-uniform"), typed) == {"conditions"}


CANTILEVER = {"R_B": "0 kN", "R_A": "60 kN", "M_A": "180 kN m", "delta_max": "81 mm"}
SIMPLE = {"R_B": "30 kN", "R_A": "30 kN", "M_A": "0 kN m", "M_pos": "45 kN m"}
FIXED_END = "v(0) = 0, v'(0) = 0, v(L) = 0"


@pytest.mark.parametrize(
    ("method", "typed"),
    [
        ("", {"compatibility_1": "R_B L^3/3EI = 0", **CANTILEVER}),
        ("", {"delta_10": "0", "delta_11": "L^3/3EI", **CANTILEVER}),
        ("moment-equation", {"moment_1": "(R_B - 30) x", "conditions": FIXED_END, **SIMPLE}),
        ("load-equation", {"conditions": "v(0) = v(L) = 0, M(0) = M(L) = 0", **SIMPLE}),
    ],
)
def test_working_that_avoids_compatibility_stays_capped(method, typed):
    assert is_capped(propped(method), {"redundants": "R_B", **typed})


def test_symmetry_does_not_excuse_an_invented_equation():
    typed = {"compatibility_1": "R_B = R_C", "compatibility_2": "R_B = 65 kN"}
    typed |= {"R_B": "65 kN", "R_C": "65 kN", "R_A": "25 kN", "R_D": "25 kN", "M_neg": "30 kN m"}
    assert is_capped(three_spans(), typed)


@pytest.mark.parametrize(
    ("second", "expected"),
    [("97 R_B + 84 R_C = 11880", "repeated-equation"), ("84 R_B + 96 R_C = 11900", "")],
)
def test_a_near_copy_is_no_second_equation(second, expected):
    typed = {"compatibility_1": "96 R_B + 84 R_C = 11880", "compatibility_2": second}
    assert marks_of(three_spans(), typed)["compatibility_2"].diagnosis == expected


def test_a_plain_prompt_keeps_its_primes():
    assert "EIv''" in readable(offset().part("C_1").prompt)


def graded(room, path):
    marks = grader.grade(room.release, path, room.out).students[0].marks
    return {mark.part: mark.verdict for mark in marks if mark.answer}


def test_right_results_are_not_taken_for_another_key(room):
    room.set(["propped-uniform"], steps=True).enrol(2).generate()
    own = {"delta_10": "-qL^4/6EI", "compatibility_1": "R_B L^3/3EI = qL^4/6EI"}
    details = room.grade([row._replace(answer=own.get(row.part, row.answer)) for row in room.key()])
    rows = [row for row in details.values() if row["part"] == "compatibility_1"]
    assert [row["diagnosis"] for row in rows] == ["follow-through"] * 2


LISTED = [{"id": "fixed-uniform", "method": "integration", "steps": True}]


def test_a_form_takes_a_line_for_each_item(room):
    room.set(LISTED).enrol(1).generate()
    form = room.release / "students" / "s000.txt"
    text = form.read_text("utf-8").replace("\nredundants = ", "\nredundants =\nM_A\nM_B")
    conditions = "\nconditions = v_A = 0,\ntheta_A = 0\n- v(L) = 0\n- v'(L) = 0\nC_1 = 0"
    form.write_text(text.replace("\nconditions = ", conditions), "utf-8")
    assert graded(room, form) == dict.fromkeys(("redundants", "conditions", "C_1"), "correct")


def test_a_notebook_takes_a_computed_list(room):
    room.set(LISTED).enrol(1).generate(formats=["ipynb"])
    path = room.release / "students" / "s000.ipynb"
    slope = "Subs(Derivative(v(x), x), x, {})".format
    shown = {
        "redundants": "[M_A, M_B]",
        "conditions": f"[Eq(v(0), 0),\n Eq({slope(0)}, 0),\n Eq(v(L), 0),\n Eq({slope('L')}, 0)]",
    }
    notebook = json.loads(path.read_text("utf-8"))
    for cell in notebook["cells"]:
        marker = "".join(cell["source"]).partition("\n")[0]
        if marker.startswith("# Answer to") and (text := shown.get(marker.split()[-1])):
            cell["source"], cell["execution_count"] = f"{marker}\nanswer = list(found)\nanswer", 1
            cell["outputs"] = [{"output_type": "execute_result", "data": {"text/plain": text}}]
    path.write_text(json.dumps(notebook), "utf-8")
    assert graded(room, path) == dict.fromkeys(shown, "correct")
