"""One slip is charged once, in limits, other values, sums of results and movements."""

from pathlib import Path

import pytest
import yaml

import grader
from tests.marking.stepped import lost, marks_of, stepped

CASES = Path(__file__).parents[1] / "data" / "authoring"
HINGE, RODS = CASES / "hinge-on-spring.yaml", CASES / "heated-rods.yaml"
# Without the load from the other span: 3 where the key has 7.
SLIP = {"delta_10": "-wL^4/8EI", "delta_11": "L^3/3EI", "F_s": "3wkL^4/(8(3EI + kL^3))"}


def test_a_limit_and_another_value_follow_from_the_students_formula():
    later = {"F_inf": "3wL/8", "M_inf": "5wL^2/8", "F_k": "3wL/32"}
    assert lost(stepped(HINGE), {"redundants": "F_s"} | SLIP | later) == {"delta_10"}
    wrong = {"F_inf": "5wL/8", "F_k": "3wL/8"}
    assert lost(stepped(HINGE), {"redundants": "F_s"} | SLIP | wrong) == {"delta_10", *wrong}


@pytest.mark.parametrize(("k_0", "is_lost"), [("12EI/L^3", False), ("6EI/L^3", True)])
def test_a_root_follows_from_the_students_formula(k_0, is_lost):
    # 5kL^3/(8(3EI + kL^3)) is a half at k = 12EI/L^3.
    typed = {"F_s": "5wkL^4/(8(3EI + kL^3))", "k_0": k_0}
    mark = marks_of(grader.show(HINGE, plain=True), typed)["k_0"]
    assert (mark.score == 0) == is_lost


def test_a_sum_of_results_follows_from_the_steps():
    # With B down by d = 3wL^4/(8(3EI + kL^3)), BC turns by d/L - wL^3/24EI at B, and BA by
    # -wL^3/6EI - (wL/2 - F_s)L^2/2EI.
    force, drop = SLIP["F_s"], "3wL^4/(8(3EI + kL^3))"
    phi = f"({drop})/L - wL^3/(24EI) + wL^3/(6EI) + (wL/2 - {force})L^2/(2EI)"
    free = f"(wL^4/(8EI) + (wL/2 - {force})L^3/(3EI))"
    phi = phi.replace(f"({drop})", free)
    assert lost(stepped(HINGE), {"redundants": "F_s"} | SLIP | {"phi": phi}) == {"delta_10"}


@pytest.mark.parametrize(
    ("force", "limit"), [("3wL/8", "3wL/8"), ("wEI/(kL^2)", "0"), ("wkL^4/EI", "wL")]
)
def test_a_copy_or_a_zero_does_not_follow(force, limit):
    assert marks_of(stepped(HINGE), {"F_s": force, "F_inf": limit})["F_inf"].score == 0


def test_what_follows_from_a_guessed_formula_is_capped():
    typed = {"F_s": "wkL^4/(5EI + 2kL^3)", "F_inf": "wL/2", "M_inf": "wL^2/2", "F_k": "wL/7"}
    marks = marks_of(grader.show(HINGE, plain=True), typed)
    assert marks["F_k"].capped and sum(mark.score for mark in marks.values()) == 2.5


def test_a_limit_follows_from_an_earlier_one_in_numbers():
    variant = grader.show("spring-soft-and-stiff", values={"P": "20 kN", "a": "1 m", "L": "4 m"})
    marks = marks_of(variant, {"R_stiff": "-15 kN", "M_stiff": "80 kN*m"})
    assert marks["M_stiff"].diagnosis == "follow-through"


@pytest.mark.parametrize(("drop", "is_lost"), [("0.01019 in", False), ("0.0140 in", True)])
def test_a_movement_follows_when_the_heating_is_left_out_throughout(drop, is_lost):
    # EA/L is 441.8 kip/in for the steel and 1325 for the bronze. Unheated, B sinks by
    # 3P/(441.8 + 4*1325) = 0.003396 in, so the steel carries 1.500 kip.
    values = {"L_s": "30 in", "d_s": "0.75 in", "L_b": "20 in", "d_b": "1.5 in", "P": "6.5 kip"}
    typed = {
        "redundants": "F_s",
        "compatibility_1": "2 F_s L_s/(E_s A_s) = F_b L_b/(E_b A_b)",
        "F_s": "1.500 kip",
        "delta_D": drop,
    }
    assert lost(stepped(RODS, **values), typed) == {"compatibility_1", *["delta_D"] * is_lost}


TEXTBOOK = {
    "end_BA": "M_BA = 2EI/h (2θ_B - 3Δ/h)",
    "end_CB": "M_CB = 2EI/L (2θ_C + θ_B)",
    "joint_B": "M_BA + M_BC = 0",
    "joint_C": "M_CB + M_CD = 0",
    "sway_1": "M_AB + M_BA + M_CD + M_DC + Ph = 0",
}


@pytest.mark.parametrize("in_the_file", [True, False])
def test_an_ordinate_does_not_take_the_name_of_an_end_moment(room, in_the_file):
    file = yaml.safe_load((CASES / "portal-ordinates.yaml").read_text("utf-8"))
    method = "" if in_the_file else file.pop("method")
    variant = stepped(room.write_problem("portal", file), method)
    ordinate = "BM_BA" if in_the_file else "M_BA"
    assert not lost(variant, TEXTBOOK | {ordinate: "3Ph^2/(2(6h + L))"})


@pytest.mark.parametrize("sign", "+-")
def test_an_equation_is_shown_as_it_was_judged(sign):
    typed = {"end_BA": f"M_BA = 2EI/h (2θ_B {sign} 3Δ/h)"}
    mark = marks_of(stepped(CASES / "portal-ordinates.yaml"), typed)["end_BA"]
    assert (mark.verdict == "correct", "/(h*" in mark.read_as) == (sign == "-", False)
