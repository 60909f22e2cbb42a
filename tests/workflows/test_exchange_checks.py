"""A sheet ties each size to its member, and verify notices when it does not."""

from xml.etree import ElementTree

import pytest
import yaml

import grader
from grader.bank.derived.variants import variant_of
from grader.bank.draws.draw import plausible_draws
from grader.bank.draws.exclusions import Exclusions
from grader.bank.files.loader import read_problem
from grader.bank.files.problem import Limits
from grader.course.release import READING_VERSION
from grader.publishing.figures import figure_of
from grader.publishing.pages import offered_symbols
from grader.workflows.verify.exchange_checks import exchange_faults
from grader.workflows.verify.printed import read_figure

WIRES = """
title: Wires
structure:
  points: {A: 0, C: a, D: 2*a, B: 3*a, F: [a, h], G: [2*a, h]}
  beams: [{through: [A, C, D, B], rigid: true}]
  supports: {A: pin, F: pin, G: pin}
  links:
    w1: {type: rod, ends: [C, F], EA: E_a*pi*d_1^2/4}
    w2: {type: rod, ends: [D, G], EA: E_m*pi*d_2^2/4}
  loads: [{type: force, at: B, down: P}]
parameters: {P: 300 N, a: 0.5 m, h: 0.6 m, d_1: 4 mm, d_2: 3 mm, E_a: 72 GPa, E_m: 45 GPa}
statement: Two wires, of diameters {{ d_1 }} and {{ d_2 }}.
parts: {T_1: w1.N}
"""
BAR = """
title: Bar
structure:
  points: {A: [0, a + b], C: [0, b], B: [0, 0]}
  beams: [{through: [A, C, B], EA: [E*A_1, E*A_2]}]
  supports: {A: fixed, B: roller}
  loads:
    - {type: force, at: C, down: P}
    - {type: temperature, from: A, to: B, alpha: alpha, change: T}
parameters: {P: 20 kN, a: 0.3 m, b: 0.4 m, A_1: 2000 mm^2, A_2: 900 mm^2, E: 105 GPa,
  alpha: 20e-6 1/degC, T: 20 degC}
statement: A bar.
parts: {R_B: B.Fy}
"""
BEAM = """
title: Beam
structure:
  points: {A: 0, C: L, B: 2*L}
  beams: [{through: [A, C, B], EI: E*b*h^3/12, section: {shape: rectangle, b: b, h: h}}]
  supports: {A: fixed, B: roller}
  loads: [{type: force, at: C, down: P}]
parameters: {P: 1 kN, L: 2 m, E: 11 GPa, b: 100 mm, h: 200 mm}
statement: A rectangle, {{ b }} by {{ h }}.
parts: {sigma: stress.largest}
"""
GABLE = """
title: Gable
structure:
  points: {A: [0, 0], B: [0, h], C: [4*a, h + 3*a], D: [8*a, h], E: [8*a, 0]}
  beams: [{through: [A, B]}, {through: [B, C]}, {through: [C, D]}, {through: [E, D]}]
  supports: {A: pin, E: pin}
  loads: [{type: distributed, from: B, to: C, down: w}]
parameters: {w: 10 kN/m, a: 1 m, h: 4 m}
statement: A frame.
parts: {H: E.Fx}
"""
HINGED = """
title: Hinged
mirror: true
structure:
  points: {A: 0, B: a, D: a + b/2, C: a + b}
  beams: [{through: [A, B, D, C]}]
  hinges: [B]
  supports: {A: fixed, C: roller}
  loads: [{type: force, at: D, down: P}]
statement: A beam.
"""
CROSSING = """
title: Crossing
crossing: true
structure:
  points: {A: 0, M: L/2, B: L, C: [0, -h], N: [L/2, -h], D: [L, -h]}
  beams: [{through: [A, M, B], EI: EI}, {through: [C, N, D], EI: 2*EI}]
  supports: {A: pin, B: roller, C: pin, D: roller}
  links: {touch: {type: contact, ends: [M, N]}}
  loads: [{type: distributed, from: A, to: B, down: q}]
statement: Two beams.
parts: {F: touch.N}
"""


def problem(text, version=READING_VERSION, **changes):
    return read_problem(yaml.safe_dump(yaml.safe_load(text) | changes), "mine", "mine", "", version)


def draw(text, form="numeric", version=READING_VERSION, seed=0, **changes):
    return next(plausible_draws(problem(text, version, **changes), form, "si", seed))


def sheet(text, form="numeric", **changes):
    return variant_of(draw(text, form, **changes))


def with_areas(text):
    for size in ("pi*d_1^2/4", "pi*d_2^2/4"):
        text = text.replace(size, f"{size}, A: {size}")
    return text


@pytest.mark.parametrize(
    ("text", "doubt", "sentence"),
    [
        (WIRES, "which size is E_a and which is E_m", r"rod $DG$ is $E_{m} \pi d_{2}^{2}/4$."),
        (with_areas(WIRES), "which of w1 and w2 has which EA", r"rod $CF$ is $E_{a} \pi d_{1}"),
        (BAR, "what is heated", "The whole of $AB$, which the broken line marks, is heated by $T$"),
        (BEAM, "which size is b and which is h", "of width $b$ and depth $h$."),
    ],
    ids=["wires", "wires with areas", "heated bar", "rectangle"],
)
def test_what_earlier_sheets_left_open_is_found_and_is_now_said(text, doubt, sentence):
    assert any(doubt in fault for fault in exchange_faults(draw(text, version=4)))
    assert sentence in sheet(text).statement
    assert list(exchange_faults(draw(text))) == []


def test_verify_fails_a_sheet_that_leaves_it_open(room, monkeypatch):
    monkeypatch.setattr("grader.bank.derived.variant_text.member_sentences", lambda *_, **__: ())
    path = room.write_problem("mine", yaml.safe_load(WIRES) | {"forms": ["numeric"]})
    assert "but the sheet does not say" in grader.verify(path, seeds=1)[0].faults[0]


def test_a_part_that_is_cooled_is_told_from_the_rest():
    text = BAR.replace("to: B, alpha: alpha, change: T", "to: C, alpha: alpha, change: -T")
    ending = "$AC$, which the broken line marks, is cooled by $T$. Nothing else changes in"
    assert ending in sheet(text).statement


def test_a_frame_has_its_assumptions_unless_the_author_gives_them():
    added = sheet(GABLE).statement
    assert "All members have the same flexural rigidity. Neglect the changes of length" in added
    assert "All members" in sheet(GABLE, statement="Both columns have one section.").statement
    own = sheet(GABLE, statement="All members have one section. Ignore axial strain.").statement
    assert "rigidity" not in own and "Neglect" not in own


def test_a_defined_stiffness_is_given_and_its_common_factor_needs_no_range():
    text = GABLE.replace("[B, C]}", "[B, C], EI: E*I_b}")
    for ends in ("[A, B]", "[C, D]", "[E, D]"):
        text = text.replace(ends + "}", ends + ", EI: E*I_c}")
    text = text.replace("w: 10 kN/m", "w: 10 kN/m, n: {si: 2}")
    assert "of $BC$ is $E n I_{c}$." in sheet(text, define={"I_b": "n*I_c"}).statement


def test_a_defined_load_is_given():
    sizes = {"p": "2 kPa", "s": "5 m", "a": "1 m", "h": "4 m"}
    assert "Here $w = p s$." in sheet(GABLE, define={"w": "p*s"}, parameters=sizes).statement


@pytest.mark.parametrize(
    ("part", "ending"),
    [
        ({}, "sagging moment in $BC$, measured along the member."),
        ({"ask": "Where $B$ to $C$ sags most"}, "most, measured from $B$ along the member."),
    ],
)
def test_a_place_on_a_slope_is_along_the_member(part, ending):
    [asked] = sheet(GABLE, parts={"s": {"quantity": "B-C.M.max.x", **part}}).parts
    assert asked.prompt.endswith(ending)


@pytest.mark.parametrize(
    ("part", "words"),
    [
        ({"quantity": "B.slope.A"}, "This is the slope at $B$, on the side toward $A$."),
        ({"quantity": "A.moment", "positive": "cw"}, "acts on member $AB$ at its end $A$."),
        ({"quantity": "A.Fy"}, "This is the vertical reaction at $A$."),
        ({"quantity": "-C.Fy/P"}, "the sign of the vertical reaction at $C$ (positive downward)."),
        ({"quantity": "A.Fy/C.Fy"}, "where $Z_{1}$ is the vertical reaction at $A$"),
        (
            {"quantity": "b", "such_that": "A.M = 2*b*C.Fy"},
            "equals $2 b$ times the vertical reaction at $C$ (positive upward).",
        ),
    ],
)
def test_own_words_keep_what_fixes_the_sense(part, words):
    parts = {"X": part | {"ask": "The result"}}
    assert words in sheet(HINGED, "symbolic", mirror=False, parts=parts).parts[0].prompt


def test_a_kinks_words_give_its_sign_in_both_mirror_images():
    kink = {"quantity": "B.slope.C - B.slope.A", "positive": "ccw", "ask": "The kink"}
    parts = {"kink": kink, "t_C": "B.slope.C", "t_A": "B.slope.A"}
    draws = (draw(HINGED, "symbolic", seed=seed, parts=parts) for seed in range(20))
    images = {}
    while len(images) < 2:
        own = next(draws)
        images[own.shape.is_mirrored] = variant_of(own)
    for variant in images.values():
        value = {part.id: part.key.evaluate(variant.givens()) for part in variant.parts}
        assert "toward $C$ (positive counterclockwise) minus the" in variant.part("kink").prompt
        assert value["kink"] == value["t_C"] - value["t_A"]


def test_an_upright_bar_has_a_step_no_bending_stiffness_and_its_force_on_its_axis():
    variant = sheet(BAR, "symbolic")
    figure = figure_of(variant)
    assert "EI" not in offered_symbols(variant)
    assert not any("EI" in text for text in next(read_figure(figure)).lettering)
    paths = ElementTree.fromstring(figure.svg).iterfind(".//{*}path[@stroke-width]")
    widths = {float(path.get("stroke-width")): path.get("d") for path in paths}
    axis = widths[max(widths)].partition(",")[0]
    assert len([width for width in widths if width > 7]) == 4  # Two outlines and two fills.
    assert widths[2].startswith(axis + ",")


def test_crossing_beams_have_no_height():
    variant = sheet(CROSSING, "symbolic")
    assert sorted(offered_symbols(variant)) == ["EI", "L", "q"]
    assert "h" not in next(read_figure(figure_of(variant))).lettering


def test_the_default_stiffness_is_not_called_unused():
    assert problem(HINGED, parts={"v": "B.v"}).cautions == []


def test_a_slight_excess_is_rounded_up():
    excluded = Exclusions(Limits(strain=0.001))
    excluded.add((), {"strain": (0.00103, "AB")})
    assert "(up to 1.1 times)" in excluded.remedy()


def test_a_gradient_on_a_column_names_its_faces_and_its_reach():
    heat = "{type: gradient, from: A, to: C, alpha: alpha, depth: b/4, top: T, bottom: 0}"
    text = BAR.replace("{type: temperature, from: A, to: B, alpha: alpha, change: T}", heat)
    # The bar runs down from A, so the face to the left of its direction is on the page's right.
    words = "From $A$ to $C$, as the broken lines mark, the right face is at $T$ and the left"
    assert words in sheet(text).statement
