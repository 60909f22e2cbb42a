"""Textbooks' names in steps: for springs, rods, causes of displacement and redundants."""

from functools import cache

import pytest

import grader
from grader.bank.steps.variants import with_steps
from grader.handins.forms.line_entries import LineReader
from grader.handins.forms.printed_form import PrintedForm
from tests.marking.stepped import lost, marks_of, stepped

EQUATION = "compatibility_1"
PORTAL = {"redundants": "H_A", "delta_10": "-α ΔT L", "delta_11": "L^3/3EI"}


@cache
def spring():
    """A cantilever of 2L under 3q, on a spring of 9EI/8L^3."""
    return with_steps(grader.show("spring-propped", seed=5, form="symbolic"))


@cache
def rod():
    values = {"q": "990 lb/ft", "L": "9 ft", "H": "10 ft", "d": "0.5 in"}
    values |= {"E": "30e6 psi", "I": "170 in^4"}
    return with_steps(grader.show("tie-rod-cantilever", units="us", values=values))


def plain(problem):
    return stepped(problem, "superposition")


@pytest.mark.parametrize(
    "typed",
    [
        {EQUATION: "6qL^4/EI - 8R_B L^3/3EI = R_B/k"},
        {EQUATION: "6qL^4/EI - 8R_B L^3/3EI = R_B/k = 8R_B L^3/9EI"},
        {EQUATION: "6qL^4/EI - 8R_B L^3/3EI = R_B/k_own = 8R_B L^3/9EI"},
        {EQUATION: "3q L_AB^4/(8EI_AB) - F_s L_AB^3/(3E I_AB) = F_s/k_s"},
        {EQUATION: "Δ_B0 + δ_BB X_B = -X_B/K"},
        {"delta_11": "8L^3/3EI + 1/k", EQUATION: "Δ_B0 + f_BB R_B = 0"},
        {"redundants": "spring force"},
        {"redundants": "the force in the spring at B"},
    ],
)
def test_a_spring_whose_stiffness_is_a_formula(typed):
    right = {"redundants": "R_B", "delta_10": "-6qL^4/EI", "delta_11": "8L^3/3EI"}
    assert lost(spring(), right | typed) == set()


@pytest.mark.parametrize("side", ["-R_B/k", "R_B/2k", "R_B/k = R_B L^3/9EI", "R_B/k = R_B/k_own"])
def test_a_wrong_or_unread_last_side_earns_nothing(side):
    assert lost(spring(), {EQUATION: f"6qL^4/EI - 8R_B L^3/3EI = {side}"}) == {EQUATION}


def test_a_result_has_neither_k_nor_w_for_a_multiple():
    marks = marks_of(spring(), {"R_B": "9wL/16", "delta_B": "27qL/16k"})
    assert marks["R_B"].verdict == marks["delta_B"].verdict == "invalid"
    assert "could mean q or a load's whole intensity" in marks["R_B"].message


@pytest.mark.parametrize(
    "stretch",
    ["T L_BC/(E A)", "T H/(E A_BC)", "F_rod L_rod/(E_rod A_rod)", "R_C L_CB/(EA)_BC"],
)
def test_the_sizes_of_a_rod(stretch):
    assert lost(rod(), {EQUATION: f"qL^4/8EI - TL^3/3EI = {stretch}"}) == set()


def test_a_size_is_that_of_its_own_member():
    cable = plain("cable-overhang")
    assert lost(cable, {EQUATION: "qL^4/4EI - 2TL^3/3EI = T L_cable/(E_cable A)"}) == set()
    assert lost(cable, {EQUATION: "qL^4/4EI - 2TL^3/3EI = T L_cable/(E_beam A)"}) == {EQUATION}
    assert marks_of(cable, {"delta_11": "2L^3/3EI + h/(E A_c)"})["delta_11"].verdict == "invalid"


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("force in rod BC", "T"),
        ("the force T in the rod", "T"),
        ("Tension in the tie rod", "T"),
        ("the reaction at C", "T"),
        ("the fixed-end moment at A", "M_A"),
    ],
)
def test_a_redundant_in_words(words, name):
    mark = marks_of(rod(), {"redundants": words})["redundants"]
    assert (mark.verdict, mark.read_as) == ("correct", name)


def test_words_that_fit_two_forces_are_refused():
    rods = plain("rigid-bar-two-rods")
    mark = marks_of(rods, {"redundants": "force in the rod"})["redundants"]
    assert "does not name one force" in mark.message
    assert marks_of(rods, {"redundants": "force in the rod at C"})["redundants"].read_as == "T_C"


@pytest.mark.parametrize(
    "typed",
    [{"delta_10": "-811.9 k-ft3/EI"}, {"delta_10": "-811.9 k^2-ft^3/(k EI)"}],
)
def test_k_is_a_kip_where_nothing_else_is(typed):
    assert lost(rod(), {"redundants": "T"} | typed) == set()


@pytest.mark.parametrize(
    ("equation", "is_right"),
    [
        ("Δ_AT + f_AA H_A = 0", True),
        ("Δ_A0 + Δ_AT + δ_AA X_A = 0", True),
        ("Δ_1ΔT + f_11 X_1 = 0", True),
        ("0 = Δ_A + H_A f_AA", True),
        ("Δ_1 + f_11 R_1 = 0", True),
        ("Δ_A0 - Δ_AT + f_AA H_A = 0", False),
        ("Δ_AT - f_AA H_A = 0", False),
        ("-Δ_A + f_AA H_A = 0", False),
        ("Δ_2 + f_11 X_1 = 0", False),
    ],
)
def test_a_displacement_named_by_its_cause(equation, is_right):
    found = lost(plain("temperature-portal"), PORTAL | {EQUATION: equation})
    assert found == (set() if is_right else {EQUATION})


@pytest.mark.parametrize(
    ("loaded", "equation", "count"),
    [
        ("α T L", "α T L + D_x L^3/3EI = 0", 0),
        ("-α T L", "-α T L + D_x L^3/3EI = 0", 0),
        ("α T L", "delta_10 + delta_11 X_1 = 0", 0),
        ("α T L", "Δ_DT + f_DD X_D = 0", 0),
        ("α T L →", "α T L - H_D L^3/3EI = 0", 0),
        ("α T L", "-α T L + D_x L^3/3EI = 0", 1),
        ("α T L ←", "α T L + D_x L^3/3EI = 0", 1),
    ],
)
def test_an_open_sense_is_the_one_that_the_steps_agree_on(loaded, equation, count):
    typed = PORTAL | {"redundants": "D_x", "delta_10": loaded, EQUATION: equation}
    assert len(lost(plain("temperature-portal"), typed)) == count


def test_the_sheets_name_keeps_the_sheets_sense():
    typed = {"redundants": "H_D", "delta_10": "α T L", EQUATION: "α T L + D_x L^3/3EI = 0"}
    marks = marks_of(plain("temperature-portal"), typed)
    assert marks["delta_10"].diagnosis == "sign"
    assert "can mean H_D or -H_D" in marks[EQUATION].message


@pytest.mark.parametrize("term", ["M_A'(0)", "M_A' L'"])
def test_a_primed_moment_behind_a_wall(term):
    typed = {"support_A": f"{term} + 2m_A(0 + L) + m_B L = -qL^3/4"}
    assert lost(stepped("propped-uniform", "three-moment"), typed) == set()


@pytest.mark.parametrize("line", ["moment_1 = M = B_y x", "delta_B = R_B/k = 3qL^4/2EI"])
def test_working_on_a_form_answers_no_other_part(line):
    variant = stepped("spring-propped", "moment-equation")
    parts = {"beam": tuple(part.id for part in variant.parts)}
    reader = LineReader(PrintedForm(parts, lambda: {"beam": variant}), "beam", {})
    assert [entry.part for entry in reader.entries(line)] == [line.split()[0]]
