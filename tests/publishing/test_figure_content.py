"""The content of a figure and its description, and the sizes that they keep back."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.course.variant import Part
from grader.documents import from_data
from grader.errors import InputError
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Symbol
from grader.mechanics.loads import Couple, Force
from grader.mechanics.structure_reader import read_structure
from grader.publishing.figures import SizeLabels, draw_structure, figure_of, layout_of
from grader.publishing.figures.load_outline import COLOUR
from grader.publishing.figures.text_line import formula_text
from tests.publishing.figure_cases import CASES, mirrored, variant_of
from tests.publishing.figure_ink import SVG, faults, labels_of, outline


def figure(name, values=None, **more):
    return figure_of(variant_of(CASES[name], values, **more))


def structure_of(case):
    return read_structure(from_data(case["structure"]))


@pytest.mark.parametrize(
    ("name", "values", "sizes"),
    [
        ("propped-offset-force", None, ["P", "a", "b", "L"]),
        ("cantilever-offset-force", None, ["P", "a", "L − a", "L"]),
        ("fixed-central-patch", None, ["q", "(L − b)/2", "b", "(L − b)/2", "L"]),
        ("propped-stepped", None, ["q", "2EI", "EI", "L/2", "L/2"]),
        ("propped-overhang-settlement", None, ["q", "P", "settles Δ", "3L/4", "L/4", "L/4"]),
        ("temperature-cable", None, ["cable, EA, cooled by ΔT", "L/2", "L/2", "H"]),
        ("propped-offset-force", {"L": "6.5 m", "a": "4 m", "P": "9 kN"}, ["9 kN", "4 m", "2.5 m"]),
        (
            "propped-offset-force",
            {"L": "10 ft", "a": "4 in", "P": "2 kip"},
            ["2 kip", "4 in", "116 in"],
        ),
        (
            "overhang-force-and-uniform",
            {"L": "12 ft", "w": "200 lb/ft"},
            ["480 lb", "200 lb/ft", "6 ft", "6 ft", "6 ft"],
        ),
        (
            "propped-parabolic",
            {"L": "5 m", "q_0": "8 kN/m"},
            ["q0(1 − x2/L2), q0 = 8 kN/m", "x", "L = 5 m"],
        ),
    ],
)
def test_labels(name, values, sizes):
    expected = [*CASES[name]["structure"]["points"], *sizes]
    assert sorted(labels_of(figure(name, values).svg)) == sorted(expected)


def test_a_length_that_would_need_rounding_stays_a_formula():
    labels = labels_of(figure("portal", {"L": "5 m", "H": "3 m"}).svg)
    assert {"L/3", "2L/3", "L = 5 m"} <= set(labels)
    assert {"2 m", "4 m"} <= set(labels_of(figure("portal", {"L": "6 m", "H": "3 m"}).svg))


@pytest.mark.parametrize(
    ("formula", "plain"),
    [
        ("E_b*I_b", "E_b I_b"),
        ("2*q_0*sin(pi*x/L)", "2q₀ sin(πx/L)"),
        ("DeltaT*alpha", "ΔTα"),
        ("a - (b - c)", "a − (b − c)"),
        ("L*2/(3*a)", "L·2/(3a)"),
        ("1.5e-6*L^(3/2)", "1.5 × 10⁻⁶L^(3/2)"),
    ],
)
def test_formulas_in_words(formula, plain):
    assert str(formula_text(parse_formula(formula))) == plain


@pytest.mark.parametrize(
    ("load", "values", "heading"),
    [
        ({"down": "P"}, None, 1j),
        ({"down": "-P"}, None, -1j),
        ({"down": "P"}, {"P": "-4 kN"}, -1j),
        ({"up": "P"}, None, -1j),
        ({"left": "P"}, None, -1),
        ({"left": "-2*P"}, None, 1),
    ],
)
def test_a_force_points_the_way_it_acts(load, values, heading):
    case = CASES["cantilever-tip-force"]
    loads = [{"type": "force", "at": "B", **load}]
    svg = figure_of(
        variant_of({**case, "structure": {**case["structure"], "loads": loads}}, values)
    ).svg
    tip, back = arrowhead(svg)
    assert (tip - back) / abs(tip - back) == pytest.approx(heading, abs=0.02)
    assert not any("−" in label for label in labels_of(svg))


@pytest.mark.parametrize(
    ("case", "clockwise"),
    [
        (CASES["cantilever-tip-moment"], True),
        (CASES["propped-end-moment"], False),
        (CASES["fixed-midspan-moment"], False),
        (mirrored(CASES["cantilever-tip-moment"]), False),
    ],
)
def test_a_couple_turns_the_way_it_acts(case, clockwise):
    structure = structure_of(case)
    layout = layout_of(structure, SizeLabels())
    centre = layout.at[structure.loads[0].at]
    tip, back = arrowhead(draw_structure(structure, SizeLabels(), layout).svg)
    # With y running down the page, a growing angle is a clockwise one.
    assert (((tip - centre) / (back - centre)).imag > 0) == clockwise


def arrowhead(svg):
    paths = ElementTree.fromstring(svg).iter(f"{SVG}path")
    (head,) = (path for path in paths if path.get("fill") == COLOUR)
    tip, one, other = (start for start, _ in outline(head))
    return tip, (one + other) / 2


def test_a_defined_symbol_is_neither_written_out_nor_worked_out():
    # M_0 = 5wa²/48 is the answer, and comes to 20 kN·m.
    for values in (None, {"w": "12 kN/m", "a": "4 m"}):
        drawn = figure("simple-cancelling-moments", values)
        assert labels_of(drawn.svg).count("M0") == 2
        assert "48" not in drawn.description
        assert "20" not in drawn.description


def test_a_symbol_that_is_asked_for_keeps_its_value_back():
    values = CASES["tie-rod-sizing"]["values"]
    assert "0.7079" in figure("tie-rod-sizing", values).description
    part = Part("d", "Find the diameter.", "d", NumberKey("0.7079 in"))
    assert "0.7079" not in figure("tie-rod-sizing", values, parts=(part,)).svg


def test_proportions_set_the_scale_and_are_not_printed():
    proportions = {"L": "8 m", "a": "6 m"}
    at = layout_of(
        structure_of(CASES["propped-offset-force"]), SizeLabels(proportions=proportions)
    ).at
    assert (at["C"] - at["A"]) / (at["B"] - at["A"]) == pytest.approx(0.75)
    assert "6 m" not in figure("propped-offset-force", proportions=proportions).description


def test_points_keep_their_order_with_no_values():
    case = CASES["simple-two-forces"]
    for source, order in ((case, "ACDB"), (mirrored(case), "BDCA")):
        at = layout_of(structure_of(source), SizeLabels()).at
        assert "".join(sorted(at, key=lambda name: at[name].real)) == order


def test_an_impossible_order_is_refused():
    with pytest.raises(InputError, match="cannot be drawn"):
        figure_of(variant_of({**CASES["propped-offset-force"], "assume": ["a > L"]}))


def test_stacked_beams_lie_one_over_the_other_and_crossing_ones_do_not():
    structure = structure_of(CASES["crossing-uniform"])
    stacked = layout_of(structure, SizeLabels()).at
    assert stacked["C"].imag == stacked["D"].imag > stacked["A"].imag
    crossing = layout_of(structure, SizeLabels(), crossing=True).at
    assert crossing["C"].imag > crossing["A"].imag > crossing["D"].imag
    assert crossing["F"].real == pytest.approx(crossing["G"].real)


def test_x_is_marked_when_an_answer_depends_on_it():
    part = Part("M", "Find M.", "A-B.M", FormulaKey("q*x", ("q", "x"), interval=("0", "L")))
    assert "x" in labels_of(figure("propped-uniform", parts=(part,)).svg)
    assert "x" not in labels_of(figure("propped-uniform").svg)


def test_a_free_body_diagram_and_a_released_structure():
    structure = structure_of(CASES["propped-uniform"])
    layout = layout_of(structure, SizeLabels(), span=260)
    reactions = (
        Force("A", "up", Symbol("R_A")),
        Couple("A", "ccw", Symbol("M_A")),
        Force("B", "up", Symbol("R_B")),
    )
    freed = replace(structure, supports=(), loads=(*reactions, *structure.loads))
    free = draw_structure(freed, SizeLabels(), layout)
    assert sorted(labels_of(free.svg)) == ["A", "B", "L", "MA", "RA", "RB", "q"]
    redundant = Force("B", "up", Symbol("R_B"))
    released = replace(structure, supports=structure.supports[:1], loads=(redundant,))
    step = draw_structure(released, SizeLabels(), layout, dimensions=False, small=True)
    assert sorted(labels_of(step.svg)) == ["A", "B", "RB"]
    assert faults(free.svg) == faults(step.svg) == []


def test_the_anchor_of_a_released_rod_is_left_out():
    structure = structure_of(CASES["tie-rod-cantilever"])
    step = draw_structure(
        replace(structure, links=()), SizeLabels(), layout_of(structure, SizeLabels())
    )
    assert sorted(labels_of(step.svg)) == ["A", "B", "L", "q"]


def test_the_description_is_enough_to_solve_the_problem():
    assert figure("tie-rod-sizing", CASES["tie-rod-sizing"]["values"]).description == (
        "Horizontal beam AB runs from A to B: B is 4 ft to the right of A. "
        "Its flexural rigidity is Ebh³/12. At A there is a fixed support. "
        "At C there is a pin support. "
        "A rod of axial rigidity Eπd²/4 joins B to C; C is 5 ft above B. "
        "A force of 8 kip acts downward at B. "
        "Here E = 29000 ksi, b = 3 in, d = 0.7079 in and h = 5 in."
    )


def test_the_top_of_a_beam_that_runs_left_is_its_lower_face():
    drawn = figure_of(variant_of(mirrored(CASES["temperature-propped"])))
    assert "T₁ on the bottom face and T₂ on the top face" in drawn.description
    assert {"T1 (bottom)", "T2 (top)"} <= set(labels_of(drawn.svg))


def test_a_title_stays_text():
    title = '<script>"A" & B</script>'
    svg = figure_of(replace(variant_of(CASES["propped-uniform"]), title=title)).svg
    assert ElementTree.fromstring(svg).find(f"{SVG}title").text == title


def test_no_structure_has_no_figure():
    assert figure_of(replace(variant_of(CASES["propped-uniform"]), structure=None)) is None
