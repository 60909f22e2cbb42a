"""Problems that go beyond a structure's results, against the reference entries."""

import pytest

import grader
from tests.structures import TEXTBOOK, in_si, same_formula


def keys(name, **options):
    variant = grader.show(name, **options)
    return {part.id: part.key.reference for part in variant.parts}


IN_SYMBOLS = [
    ("spring-best-stiffness", "k", "define", "k"),
    ("spring-best-stiffness", "R_A", "expect", "A.Fy"),
    ("spring-best-stiffness", "R_C", "expect", "C.Fy"),
    ("continuous-pistons", "r", "also", "d_2/d_1"),
    ("continuous-pistons", "M_max", "also", "largest moment"),
    ("continuous-pistons", "delta", "also", "drop of the middle below the ends"),
    ("crossing-thickness-ratio", "R_A", "expect", "A.Fy"),
    ("crossing-thickness-ratio", "R_C", "expect", "C.Fy"),
    ("simple-cancelling-moments", "M_0", "define", "M_0"),
    ("continuous-gap", "R_A", "expect", "A.Fy"),
    ("continuous-gap", "R_B", "expect", "B.Fy"),
    ("continuous-gap", "q_c", "also", "load that closes the gap"),
    ("continuous-gap", "M_open", "also", "moment at B while open"),
    ("continuous-gap", "M_B", "also", "moment at B once closed"),
    ("fixed-central-patch", "R_A", "expect", "A.Fy"),
    ("fixed-central-patch", "M_A", "expect", "A.M"),
    ("fixed-central-patch", "M_B", "expect", "B.M"),
    ("fixed-central-patch", "M_third", "also", "A.M when b = L/3"),
    ("shortening-sine-shape", "lambda", "also", "shortening"),
    ("shortening-sine-shape", "H", "also", "horizontal force"),
    ("shortening-sine-shape", "sigma_t", "also", "tensile stress"),
]


@pytest.mark.parametrize(("name", "part", "section", "item"), IN_SYMBOLS)
def test_in_the_entrys_symbols(name, part, section, item):
    expected = TEXTBOOK[name][section][item]
    assert same_formula(keys(name, plain=True)[part], expected, {"A": "b*h"})


def test_a_size_that_is_given_in_symbols_may_stand_in_the_answer():
    part = grader.show("tie-rod-sizing", plain=True).parts[0]
    assert part.key.judge("P/(1 + bh^3H/(pi d^2L^3))").verdict == "correct"


def test_a_change_in_temperature_is_read_beside_a_part_called_t():
    part = grader.show("temperature-cable", plain=True).parts[0]
    assert part.key.judge(r"T = \frac{48EIAH\alpha \Delta T}{AL^3 + 48IH}").verdict == "correct"


def test_the_thickness_ratio():
    assert keys("crossing-thickness-ratio", plain=True)["r"] == "L_1/L_2"


ROD = {k: v for k, v in TEXTBOOK["tie-rod-sizing"]["values"].items() if k != "d"}
BAR = {"L": "200 in", "b": "1 in", "h": "1 in", "E": "10e6 psi"}
WITH_VALUES = [
    (
        "tie-rod-sizing",
        ROD | {"sigma_a": "18 ksi", "delta_a": "0.05 in"},
        {"d": "0.7079 in", "T": "7.08 kip", "delta_B": "0.0372 in"},
    ),
    (
        "propped-measured-curve",
        {"c_3": "20e-6 1/in^2", "c_2": "40e-6 1/in", "a": "1 in", "EI": "130e6 lb*in^2"},
        {"R_A": "15600 lb", "M_A": "-10400 lb*in"},
    ),
    ("continuous-gap", TEXTBOOK["continuous-gap"]["values"], {"q_c": "300 lb/in"}),
    ("shortening-sine-shape", BAR | {"delta": "1 in"}, {"sigma_t": "617 psi"}),
    ("shortening-sine-shape", BAR | {"delta": "0.5 in"}, {"sigma_t": "154 psi"}),
]


@pytest.mark.parametrize(("name", "values", "expected"), WITH_VALUES)
def test_with_the_entrys_values(name, values, expected):
    found = keys(name, values=values, units="us")
    for part, text in expected.items():
        assert in_si(found[part]) == pytest.approx(in_si(text), rel=2e-3)


@pytest.mark.parametrize("seed", range(4))
def test_a_drawn_rod_is_the_least_within_all_three_limits(seed):
    variant = grader.show("tie-rod-sizing", seed=seed)
    P, L, H, b, h, E, stress, drop = map(in_si, variant.values.values())
    area = 3.141592653589793 * in_si(variant.parts[0].key.reference) ** 2 / 4
    tension = P / (1 + b * h**3 * H / (4 * area * L**3))
    used = [tension / area / stress, 6 * (P - tension) * L / (b * h**2) / stress]
    assert max(*used, tension * H / (E * area) / drop) == pytest.approx(1, rel=1e-9)


def test_the_graph_of_the_moment_over_a_gap_has_its_kink():
    values = TEXTBOOK["continuous-gap"]["values"]
    part = grader.show("continuous-gap", values=values, units="us").parts[-1]
    [right] = (option.sketch for option in part.options if option.letter == part.key.reference)
    assert (right.x_label, right.y_label) == ("q [lb/in]", "M_B [lb*in]")
    assert max(right.points, key=lambda point: point[1]) == pytest.approx((300, 240_000), rel=1e-3)
    assert dict(right.points)[1500] == 0


@pytest.mark.parametrize("form", ["numeric", "symbolic"])
def test_no_sheet_gives_away_an_unknown(room, form):
    names = ["spring-best-stiffness", "continuous-pistons", "simple-cancelling-moments"]
    room.set(names, form=form).enrol(1).generate()
    page = (room.release / "students" / "s000.html").read_text("utf-8")
    assert "<msqrt" not in page
    assert "√" not in page
    for row in room.key():
        if form == "numeric" and len(amount := row.answer.split()[0]) > 5:
            assert f"{amount[:5]}" not in page.split("</style>")[-1].replace('"', " ").split()
    assert {row["verdict"] for row in room.grade(room.key()).values()} == {"correct"}


DESIGN = """\
title: A beam
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: EI}]
  supports: {A: fixed}
  loads: [{type: force, at: C, down: P}, {type: force, at: B, up: Q}]
design: {Q: {such_that: B.v = 0}}
parameters:
  P: {si: 16 kN}
  L: {si: 2 m}
  EI: {si: 9000 kN*m^2}
  Q: {si: 1 to 20 kN}
statement: A beam.
parts: {Q: {quantity: Q, ask: The force}, M_A: A.M}
"""


def test_an_own_design_problem(room):
    path = room.write_problem("mine", DESIGN)
    assert keys(path) == {"Q": "5 kN", "M_A": "6 kN*m"}
    room.set(["mine"]).enrol(["a"]).generate()
    details = room.grade([("a", "mine", "Q", "7 kN"), ("a", "mine", "M_A", "2 kN*m")])
    assert details["a", "mine", "M_A"]["verdict"] == "incorrect"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("B.v = 0", "B.v", "takes an equation"),
        ("B.v = 0", "B.v = P", "is length, but P is force"),
        ("B.v = 0", "Q = P/2", "about a quantity of the structure"),
        ("B.v = 0", "A.Fy = 2*P", "no positive Q"),
        ("such_that: B.v = 0", "minimise: -B.v", "no finite, positive Q"),
        ("1 to 20 kN", "10 to 20 kN", "Q comes out beyond its range"),
        ("design: {Q:", "design: {F:", "declare F under 'parameters'"),
        (", ask: The force", "", "say in words"),
    ],
)
def test_a_faulty_design_is_refused(room, old, new, message):
    with pytest.raises(grader.InputError, match=message):
        grader.show(room.write_problem("mine", DESIGN.replace(old, new)))
