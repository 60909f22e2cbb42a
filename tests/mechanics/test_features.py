"""Kinds of structure that the reference files lack. Each expected value is worked by hand."""

from fractions import Fraction

import pytest

from grader.documents import from_data
from grader.errors import InputError
from grader.mechanics.quantity_ref import parse_quantity_name
from grader.mechanics.results import places_of
from grader.mechanics.solver import state_notes
from grader.mechanics.structure_reader import read_structure
from grader.mechanics.structure_writer import structure_data
from tests.structures import TEXTBOOK, TRAPS, Solved, same_formula


def beam(points, supports, loads, more="", beside="", through=None, section=""):
    through = through or ", ".join(name for name in "ACDB" if f"{name}:" in points)
    return Solved(
        f"{beside}\nstructure:\n  points: {{{points}}}\n"
        f"  beams: [{{through: [{through}], EI: E*I{section}}}]\n"
        f"  supports: {{{supports}}}\n  loads: [{loads}]\n  {more}\n"
    )


SPAN = "A: 0, B: L"
UNIFORM = "{type: distributed, from: A, to: B, down: q}"
TIP = "{type: force, at: B, down: P}"
STAY = "links: {stay: {type: cable, ends: [B, Z], EA: EA}}"

FORMULAS = {
    "load given right to left": (
        (SPAN, "A: fixed, B: roller", "{type: distributed, from: B, to: A, down: [0, q]}"),
        {"A.Fy": "2*q*L/5", "B.Fy": "q*L/10"},
    ),
    "beam that runs left": (
        ("A: L, B: 0", "A: fixed", TIP),
        {"A.M": "-P*L", "B.v": "-P*L^3/(3*E*I)", "A-B.v": "P*x^2*(3*L - x)/(6*E*I)"},
    ),
    "x counts from the beam's first point": (
        ("A: a, B: a + L", "A: fixed", "{type: distributed, from: A, to: B, down: q*x/L}"),
        {"A.M": "q*L^2/3", "A-B.V": "q*(L^2 - x^2)/(2*L)"},
    ),
    "rotational spring": (
        (SPAN, "A: {type: pin, k_rotation: k}, B: roller", UNIFORM),
        {"A.M": "q*L^3*k/(8*(k*L + 3*E*I))", "degree": "1"},
    ),
    "spring that has settled": (
        (SPAN, "A: fixed, B: {type: spring, k: k, settlement: s}", ""),
        {"B.Fy": "-s/(1/k + L^3/(3*E*I))"},
    ),
    "inclined cable": (
        (SPAN + ", Z: [0, H]", "A: fixed, Z: pin", TIP, STAY),
        {"stay.N": "P*H*sqrt(L^2 + H^2)*L^3*EA/(H^2*L^3*EA + 3*E*I*(L^2 + H^2)^(3/2))"},
    ),
    "cable at an angle in symbols": (
        (SPAN + ", Z: [L - c*cos(t), c*sin(t)]", "A: fixed, Z: pin", TIP, STAY),
        {"stay.N": "P*sin(t)/(sin(t)^2 + 3*E*I*c/(EA*L^3))"},
    ),
    "heated spring link": (
        (
            SPAN + ", Z: [L, -H]",
            "A: fixed, Z: pin",
            "{type: temperature, link: post, alpha: alpha, change: T}",
            "links: {post: {type: spring, ends: [Z, B], k: k}}",
        ),
        {"post.N": "-alpha*T*H/(1/k + L^3/(3*E*I))"},
    ),
    "gradient on a fixed-fixed beam": (
        (
            SPAN,
            "A: fixed, B: fixed",
            "{type: gradient, from: B, to: A, alpha: alpha, depth: h, top: 0, bottom: T}",
        ),
        {"A-B.M": "-E*I*alpha*T/h", "A-B.v": "0", "degree": "2"},
    ),
    "sine load that ends at a symbolic place": (
        (
            "A: 0, C: a, B: L",
            "A: fixed",
            "{type: distributed, from: A, to: C, down: q*sin(pi*x/L)}",
        ),
        {"A.Fy": "q*L*(1 - cos(pi*a/L))/pi", "A.M": "q*L*(L*sin(pi*a/L) - pi*a*cos(pi*a/L))/pi^2"},
    ),
    "square of a sine, and x times a cosine": (
        (
            SPAN,
            "A: fixed",
            "{type: distributed, from: A, to: B, down: q*sin(pi*x/L)^2 + w*x*cos(pi*x/L)}",
        ),
        {"A.Fy": "q*L/2 - 2*w*L^2/pi^2", "A.M": "q*L^2/4 - 2*w*L^3/pi^2"},
    ),
    "shortening under a sine load": (
        (SPAN, "A: pin, B: roller", "{type: distributed, from: A, to: B, down: q*sin(pi*x/L)}"),
        {"shortening": "q^2*L^7/(4*pi^6*E^2*I^2)", "v.largest.x": "L/2", "M.max": "q*L^2/pi^2"},
    ),
    "inclined cantilever": (
        ("A: 0, B: [3*L, 4*L]", "A: fixed", TIP),
        {"B.v": "-15*P*L^3/(E*I)", "B.u": "20*P*L^3/(E*I)", "A-B.N": "-4*P/5"},
    ),
    "pull on a support of a fixed-fixed beam": (
        (SPAN, "A: fixed, B: fixed", "{type: force, at: A, right: P}"),
        {"A.Fx": "-P", "B.Fx": "0"},
    ),
    "both sides of a hinge": (
        (
            "A: 0, C: L, B: 2*L",
            "A: fixed, B: roller",
            "{type: force, at: C, down: P}",
            "hinges: [C]",
        ),
        {
            "C.slope.A": "-P*L^2/(2*E*I)",
            "C.slope.B": "P*L^2/(3*E*I)",
            "C.shear.A": "P",
            "degree": "0",
        },
    ),
    "anchor on a roller": (
        (SPAN + ", Z: [L, H]", "A: fixed, Z: roller", TIP, STAY),
        {"stay.N": "P/(1 + 3*E*I*H/(EA*L^3))", "degree": "1"},
    ),
    "names that SymPy reserves": (
        ("A: 0, B: S", "A: fixed", "{type: force, at: B, down: N*gamma/lambda_1}"),
        {"A.Fy": "N*gamma/lambda_1"},
    ),
}


@pytest.mark.parametrize("name", FORMULAS)
def test_formulas(name):
    description, expected = FORMULAS[name]
    solved = beam(*description)
    for key, formula in expected.items():
        assert same_formula(solved.text(key), formula), (key, solved.text(key))


def test_force_and_stress_between_immovable_ends():
    solved = beam(SPAN, "A: pin, B: pin", UNIFORM, section=", section: {I: I, A: A, S: S}")
    assert same_formula(solved.text("shortening.force"), "17*q^2*L^6*A/(40320*E*I^2)")
    assert solved.text("stress.largest") == "q*L^2/(8*S)"


VALUES = "values: {L: 2, H: 1, E: 1, I: 8, EA: 3, P: %s}"


@pytest.mark.parametrize(("force", "tension", "drop"), [(10, 5, Fraction(5, 3)), (-6, 0, -2)])
def test_a_cable_goes_slack(force, tension, drop):
    solved = beam(SPAN + ", Z: [L, H]", "A: fixed, Z: pin", TIP, STAY, VALUES % force)
    assert (solved.value("stay.N"), -solved.value("B.v")) == (tension, drop)
    assert solved.value("degree") == (tension > 0)
    assert ("is not engaged" in state_notes(solved.solution, solved.values)[0]) == (tension == 0)


def test_symbols_alone_take_a_cable_as_taut_and_say_so():
    solved = beam(SPAN + ", Z: [L, H]", "A: fixed, Z: pin", TIP, STAY)
    assert "taken as engaged" in state_notes(solved.solution, {})[0]


def test_only_the_rests_that_are_reached_push():
    # The tip force P = 3 alone would drop C by 20 and B by 64; B stops at 32, with C then at 10.
    supports = "A: fixed, C: {type: roller, gap: 15}, B: {type: roller, gap: 32}"
    solved = beam("A: 0, C: 2, B: 4", supports, TIP, beside="values: {P: 3, E: 1, I: 1}")
    assert [solved.value(key) for key in ("B.Fy", "C.Fy", "C.v")] == [Fraction(3, 2), 0, -10]


def test_a_contact_opens():
    entry = TEXTBOOK["stacked-overhang"]
    solved = Solved(entry | {"values": entry["values"] | {"P": "-1 N"}})
    assert (solved.value("seat.N"), solved.value("A.Fy"), solved.value("F.v")) == (0, -1, 0)


def test_a_flat_extreme_is_a_stretch_and_has_no_one_place():
    solved = Solved(TRAPS["constant-moment-and-idle-overhang"])
    [place] = places_of(solved.solution, parse_quantity_name(solved.structure, "M.max"), {})
    assert (place.start.x({}), place.end.x({})) == (2, 4)
    with pytest.raises(InputError, match="no single answer"):
        solved.value("M.max.x")


def test_a_jump_is_an_inflection_point_and_an_extreme():
    solved = Solved(TRAPS["extremes-at-a-jump"])
    assert [solved.text(key) for key in ("inflection.1", "inflection.2", "M.max.x")] == [
        "4/9",
        "2",
        "2",
    ]
    with pytest.raises(InputError, match=r"C\.moment\.A or C\.moment\.B"):
        solved.value("C.moment")


def test_no_formula_is_given_where_the_case_depends_on_the_symbols():
    with pytest.raises(InputError, match="no one formula"):
        Solved(TEXTBOOK["simple-offset-force"]).text("v.largest")


@pytest.mark.parametrize("name", [name for name in TEXTBOOK if "structure" in TEXTBOOK[name]])
def test_a_written_structure_reads_back_the_same(name):
    structure = read_structure(from_data(TEXTBOOK[name]["structure"]))
    assert read_structure(from_data(structure_data(structure))) == structure


REFUSALS = [
    ((SPAN, "A: pin", TIP), "A-B can swing freely"),
    ((SPAN, "A: guided, B: guided", ""), "A-B can move freely"),
    ((SPAN, "A: roller, B: roller", "{type: force, at: B, right: P}"), "A-B can slide"),
    (("A: 0, C: L, B: 2*L", "A: pin, B: pin", "", "hinges: [C]"), "A-C and C-B can swing"),
    (("A: 0, B: [0, L]", "A: pin, B: {type: pin, settlement: s}", ""), "A-B cannot follow"),
    (
        (SPAN + ", Z: 2*L", "A: fixed", "{type: force, at: Z, down: P}"),
        "force at Z is off the beam",
    ),
    ((SPAN, "A: fixed", "{type: force, at: Q, down: P}"), "'Q' is not one of the points"),
    (("A: 0, C: 2*L, B: L", "A: fixed", ""), "points C and B are out of order"),
    (
        ("A: 0, C: a, B: L", "A: fixed", "", "", "assume: [a > L]"),
        "points C and B are out of order",
    ),
    (
        ("A: 0, C: a, B: L", "A: fixed", "", "", "values: {a: 3 m, L: 2 m}"),
        "C and B are out of order",
    ),
    (("A: 0, C: L, B: L", "A: fixed", ""), "C and B are at the same place"),
    (("A: 0, C: [a, a], B: L", "A: fixed", ""), "point C is off the straight line"),
    ((SPAN, "A: fixd", ""), "Did you mean 'fixed'"),
    ((SPAN, "A: fixed", "{type: force, at: B, dwon: P}"), "Did you mean 'down'"),
    ((SPAN, "A: fixed", "{type: force, at: B, down: 2P}"), r"write \* between '2' and 'P'"),
    ((SPAN, "A: fixed", "{type: force, at: B, down: P/(L - L)}"), "divides by zero"),
    ((SPAN, "A: fixed", "{type: force, at: B, down: P*x}"), "cannot use x"),
    (
        (SPAN, "A: fixed", "{type: distributed, from: A, to: B, down: q/(x + L)}"),
        "only as a polynomial",
    ),
    (
        (SPAN, "A: fixed", "{type: distributed, from: A, to: B, down: sqrt(x)}"),
        "only as a polynomial",
    ),
    (
        (SPAN, "A: fixed", "{type: temperature, link: rod, alpha: a, change: T}"),
        "'rod' is not one of the links",
    ),
    ((SPAN, "A: fixed, B: {type: spring, k: 0}", ""), "k of support B, 0, is not positive"),
    ((SPAN + ", Z: [L, H]", "A: fixed", TIP, STAY), "ends at Z, where nothing holds it"),
    (
        ("A: 0, C: a, B: L", "A: fixed, B: fixed", "{type: moment, at: C, cw: M}", "hinges: [C]"),
        "acts on a hinge",
    ),
    (
        (SPAN, "A: fixed", TIP, "", "values: {L: 6 kN}"),
        "position of B needs length, but L is force",
    ),
    ((SPAN, "A: fixed", TIP, "", "values: {L: -6 m}"), "L places a point, and must be positive"),
    ((SPAN, "A: fixed", TIP, "", "define: {P: Q, Q: P}"), "go round in a circle"),
    (
        (SPAN, "A: pin, B: {type: roller, gap: 0}", TIP, "", "values: {P: -1, L: 1, E: 1, I: 1}"),
        "make the rest at B let go; then the structure is a mechanism",
    ),
    (
        (SPAN, "A: fixed, B: {type: roller, gap: 1}", TIP, "", "values: {P: 1, L: 1}"),
        "depends on E and I",
    ),
    (
        (
            SPAN,
            "A: fixed",
            "{type: gradient, from: A, to: B, alpha: c, depth: h, top: T_1, bottom: T_2}",
            "",
            "values: {T_1: 20 degC, T_2: 90 degF}",
        ),
        "different temperature scales",
    ),
]


@pytest.mark.parametrize(
    ("description", "message"), REFUSALS, ids=[refusal[1] for refusal in REFUSALS]
)
def test_refusals_name_the_culprit_and_the_line(description, message):
    with pytest.raises(InputError, match=message) as refusal:
        beam(*description)
    assert refusal.value.place.startswith("beam.yaml, line ")
