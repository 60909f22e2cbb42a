"""A slip that spoils several answers is charged once, and an omission or a zero earns nothing."""

import pytest

from tests.marking.stepped import lost, marks_of, stepped
from tests.marking.test_steps_with_multiples import heated, heated_work
from tests.marking.test_unit_load_steps import CANOPY, canopy


@pytest.mark.parametrize("times", ["2", "-1", "1/5"])
def test_a_wrong_thermal_curvature_costs_only_the_first_constant(times):
    assert lost(heated(), heated_work(times)) == {"C_1"}


def test_two_wrong_curvatures_are_two_slips():
    typed = heated_work(2) | {"C_1": heated_work(3)["C_1"]}
    assert lost(heated(), typed) >= {"C_1", "R_B"}


def test_the_feedback_of_integration_has_no_words_of_superposition():
    assert marks_of(heated(), heated_work(-1))["C_1"].diagnosis == "sign"
    for part, typed in (("C_1", heated_work(2)), ("R_B", heated_work(2) | {"C_1": ""})):
        words = marks_of(heated(), typed)[part].feedback
        assert "wrong coefficient in the term for the temperatures" in words
        assert "table" not in words and "compatibility" not in words


def movements(first, second):
    variant = canopy()
    keys = {name: float(variant.part(name).key.value().value) for name in ("delta_C", "u_C")}
    return {
        name: f"{keys[name] * own:.5g} m" for name, own in zip(keys, (first, second), strict=True)
    }


def test_one_factor_in_several_movements_costs_one():
    assert lost(canopy(), CANOPY | movements(1000, 1000)) == {"delta_C"}
    assert lost(canopy(), CANOPY | movements(3, 3)) == {"delta_C"}
    assert lost(canopy(), CANOPY | movements(1000, 0.001)) == {"delta_C", "u_C"}
    assert lost(canopy(), movements(3, 3)) == {"delta_C", "u_C"}


def on_a_spring():
    return stepped("spring-propped")


RELEASED = {"redundants": "R_B", "delta_10": "-qL^4/8EI", "delta_11": "L^3/3EI"}
BARE = {"compatibility_1": "delta_10 + delta_11 X_1 = 0"}


@pytest.mark.parametrize("force", [{"R_B": "0"}, {}])
def test_a_zero_does_not_follow_from_statics_alone(force):
    typed = force | {"R_A": "qL", "M_A": "qL^2/2", "delta_B": "0"}
    assert marks_of(on_a_spring(), typed)["delta_B"].score == 0


def test_a_zero_follows_from_real_working():
    typed = RELEASED | BARE | {"R_B": "3qL/8", "delta_B": "0"}
    assert lost(on_a_spring(), typed) == {"compatibility_1"}


@pytest.mark.parametrize("wrong", [{}, {"delta_11": "L^3/2EI"}, {"delta_11": "7L^3/11EI"}])
def test_an_equation_without_the_spring_is_wrong_after_any_displacements(wrong):
    mark = marks_of(on_a_spring(), RELEASED | wrong | BARE)["compatibility_1"]
    assert mark.score == 0
    assert mark.diagnosis in ("treated-as-rigid", "term-omitted")


def test_a_wrong_displacement_may_be_seen_to_have_the_spring_in_it():
    typed = RELEASED | {"delta_11": "7L^3/11EI + 1/k"} | BARE
    assert lost(on_a_spring(), typed) == {"delta_11"}
    # L^3/3EI is 3.6 mm/kN and 1/k is 0.5 mm/kN. L^3/2EI would be 5.4 mm/kN.
    sizes = {"E": "200 GPa", "I": "100e6 mm^4", "k": "2000 kN/m"}
    variant = stepped("spring-propped", q="10 kN/m", L="6 m", **sizes)
    for flexibility in ("4.73 mm/kN + 0.5 mm/kN", "5.900 mm/kN", "-4.1 mm/kN"):
        assert lost(variant, typed | {"delta_11": flexibility}) == {"delta_11"}


def test_a_right_displacement_is_not_blamed():
    """With k = 9EI/L^3, a rigid spring gives what qL^4/6EI for the load would."""
    sizes = {"E": "200 GPa", "I": "100e6 mm^4", "k": "1440 kN/m"}
    variant = stepped("spring-propped", q="10 kN/m", L="5 m", **sizes)
    typed = {"redundants": "R_B", "compatibility_1": "R_B L^3/3EI = qL^4/8EI"}
    assert "table case" in marks_of(variant, typed)["compatibility_1"].feedback
    assert "table case" not in marks_of(variant, RELEASED | typed)["compatibility_1"].feedback


def test_no_unit_is_blamed_for_a_zero():
    sizes = {"E": "200 GPa", "I": "100e6 mm^4", "alpha": "12e-6 1/degC"}
    variant = stepped("temperature-portal", T="40 degC", L="6 m", H="4 m", **sizes)
    mark = marks_of(variant, {"H_D": "0 kN"})["H_D"]
    assert mark.diagnosis == "heating-ignored" and "units" not in mark.feedback


def test_a_term_with_a_zero_factor_has_any_dimension():
    typed = RELEASED | {"compatibility_1": "R_B (L^3/3EI + 1/k) + 0*M_A = qL^4/6EI"}
    assert marks_of(on_a_spring(), typed)["compatibility_1"].diagnosis != "wrong-dimension"
    assert lost(on_a_spring(), RELEASED | {"delta_10": "-qL^4/8EI + 0*R_B"}) == set()
    assert lost(heated(), {"moment_1": "R_B x - 0*R_A"}) == set()


def test_a_wrong_multiple_of_a_springs_stiffness_is_named():
    typed = {"redundants": "R_B", "compatibility_1": "-qL^4/8EI + R_B L^3/3EI = -2R_B/k"}
    mark = marks_of(stepped("spring-propped", "superposition"), typed)["compatibility_1"]
    assert "the stiffness of the spring" in mark.feedback
