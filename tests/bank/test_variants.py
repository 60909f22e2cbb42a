"""The variants of the core problems, against the textbook's formulas."""

import pytest
import sympy

import grader
from grader.bank.derived.variants import draw_variant
from grader.bank.files.library import Library
from grader.documents import from_data
from grader.mechanics.structure_reader import read_structure
from grader.mechanics.structure_writer import structure_data
from grader.mechanics.transforms import mirrored
from tests.classroom import CORE
from tests.structures import Solved, in_si, same_formula, to_sympy

LIBRARY = Library()
SEEDS = range(12)

# For the unmirrored structure; `s` is -1 in the mirror image.
BY_HAND = {
    "propped-uniform": {
        "R_B": "3*q*L/8",
        "M_A": "s*q*L^2/8",
        "M_pos": "9*q*L^2/128",
        "theta_B": "s*q*L^3/(48*E*I)",
        "delta_max": "0.00541612*q*L^4/(E*I)",
    },
    "fixed-offset-force": {
        "R_A": "P*(L - a)^2*(L + 2*a)/L^3",
        "M_B": "-s*P*a^2*(L - a)/L^2",
        "delta_D": "P*a^3*(L - a)^3/(3*L^3*E*I)",
    },
    "continuous-two-unequal": {
        "M_B": "-q*(L^3 + L_2^3)/(8*(L + L_2))",
        "R_A": "q*L/2 - q*(L^3 + L_2^3)/(8*L*(L + L_2))",
    },
    "tie-rod-cantilever": {"T": "3*q*L^4/(8*L^3 + 96*I*H/(pi*d^2))"},
    "temperature-propped": {"M_A": "s*3*alpha*E*I*(T_2 - T_1)/(2*h)"},
    "shortening-uniform": {
        "lambda": "17*q^2*L^7/(40320*E^2*I^2)",
        "sigma_b": "q*h*L^2/(16*I)",
        "sigma_t": "17*q^2*L^6/(40320*E*I^2)",
    },
}


def at_values(formula, variant):
    values = {to_sympy(name): in_si(text) for name, text in variant.values.items()}
    values[to_sympy("s")] = 1 if variant.structure["points"]["A"] == "0" else -1
    return float(to_sympy(formula).xreplace({k: sympy.Float(v) for k, v in values.items()}))


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", CORE)
def test_numeric_keys_are_the_textbooks(name, units):
    for seed in SEEDS[:6]:
        variant = draw_variant(LIBRARY.problem(name), seed, "numeric", units)
        keys = {part.id: in_si(part.key.reference) for part in variant.parts}
        for part, formula in BY_HAND[name].items():
            assert keys[part] == pytest.approx(at_values(formula, variant), rel=1e-6, abs=0)


@pytest.mark.parametrize("name", CORE)
def test_symbolic_keys_vary_and_belong_to_the_stated_structure(name):
    variants = [draw_variant(LIBRARY.problem(name), seed, "symbolic") for seed in SEEDS[:8]]
    assert len({tuple(part.key.reference for part in drawn.parts) for drawn in variants}) >= 6
    for variant in variants[:3]:
        solved = Solved({"structure": variant.structure, "define": variant.define})
        for part in variant.parts:
            sign, key = ("-", part.quantity[1:]) if part.quantity[0] == "-" else ("", part.quantity)
            assert same_formula(part.key.reference, f"{sign}({solved.text(key)})", variant.define)


def test_draws_are_plausible():
    for seed in SEEDS:
        variant = draw_variant(LIBRARY.problem("tie-rod-cantilever"), seed)
        tension = in_si(variant.parts[0].key.reference)
        assert 0 < tension / at_values("pi*d^2/4", variant) < 250e6
        assert in_si(variant.parts[-1].key.reference) < in_si(variant.values["L"]) / 100
        variant = draw_variant(LIBRARY.problem("shortening-uniform"), seed)
        assert at_values("q*h*L^2/(16*I)", variant) <= 250e6


def test_kept_mistakes_lie_outside_the_tolerance_and_draws_avoid_close_ones():
    close = 0
    for seed in SEEDS:
        for part in draw_variant(LIBRARY.problem("fixed-offset-force"), seed).parts:
            distances = [
                abs(in_si(m.reference) / in_si(part.key.reference) - 1) for m in part.mistakes
            ]
            assert min(distances) > 0.01
            close += min(distances) < 0.025
    assert close == 0


def test_a_mistake_that_no_draw_separates_is_dropped():
    # The midspan deflection is always 3.8 % short of the largest.
    def codes(tolerance):
        variant = draw_variant(LIBRARY.problem("propped-uniform"), 1, tolerance=tolerance)
        return [mistake.code for mistake in variant.parts[-1].mistakes]

    assert "midspan-for-maximum" in codes(0.01)
    assert "midspan-for-maximum" not in codes(0.05)


def test_the_same_seed_gives_the_same_variant():
    assert (
        grader.show(CORE[1], seed=5) == grader.show(CORE[1], seed=5) != grader.show(CORE[1], seed=6)
    )


def test_mirroring_keeps_curved_loads_and_heated_faces_where_they_were():
    gradient = {"type": "gradient", "alpha": "c", "depth": "h", "top": 0, "bottom": "T"}
    data = {
        "points": {"A": 0, "B": [0, "H"], "C": ["L", "H"]},
        "beams": [{"through": ["A", "B"], "EI": "EI"}, {"through": ["B", "C"], "EI": "EI"}],
        "supports": {"A": "fixed", "C": "pin"},
        "loads": [
            {"type": "distributed", "from": "B", "to": "C", "down": "q*x^2/L^2"},
            {"type": "distributed", "from": "A", "to": "B", "right": "w*x/H"},
            gradient | {"from": "A", "to": "B"},
            gradient | {"from": "B", "to": "C"},
        ],
    }
    structure = read_structure(from_data(data))
    lengths = dict(
        zip(structure.beams, (structure.point["B"].y, structure.point["C"].x), strict=True)
    )
    first, second = (
        Solved({"structure": s}) for s in (data, structure_data(mirrored(structure, lengths)))
    )
    for key, sign in (("C.Fy", ""), ("C.Fx", "-"), ("A.M", "-")):
        assert same_formula(second.text(key), f"{sign}({first.text(key)})")
