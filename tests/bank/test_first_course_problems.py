"""The bank's problems with rigid members, slopes and heating: keys, mistakes and figures."""

from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import pytest

import grader
from grader.bank.derived.variants import draw_variant
from grader.bank.files.library import Library
from grader.bank.files.loader import read_problem
from grader.bank.steps.variants import with_steps
from grader.errors import InputError
from grader.publishing.figures import figure_of
from tests.marking.stepped import marks_of

STEEL = {"E": "200 GPa"}
VALUES = {
    "rigid-bar-two-rods": {"P": "10 kN", "L": "4 m", "a": "1 m", "b": "2 m"},
    "propped-sloping-roller": {"P": "64 kN", "L": "6 m", "a": "3 m", "theta": "30 deg"},
    "propped-inclined-force": {"P": "54 kN", "L": "6 m", "a": "2 m", "theta": "60 deg"},
    "frame-wall-roller": {"q": "10 kN/m", "L": "2 m", "H": "4 m", "a": "2 m"},
    "frame-gable-snow": {"q": "10 kN/m", "L": "8 m", "H": "4 m"},
    "temperature-portal": {"T": "50 degC", "L": "8 m", "H": "4 m", "I": "100e6 mm^4", **STEEL},
    "frame-rigid-girder": {"P": "30 kN", "H": "6 m", "h": "3 m", "L": "6 m"},
    "frame-braced-joint": {"M_0": "130 kN*m", "H": "4 m", "a": "6 m", "b": "8 m"},
}


def with_part(problem, part):
    text = Library().path(problem).read_text("utf-8") + f"  {part}\n"
    return draw_variant(replace(read_problem(text, "", problem, ""), mirror=False), 0)


@cache
def variant_of(problem):
    return grader.show(problem, plain=True, values=VALUES[problem])


HAND_RESULTS = [
    # The rods stretch as 1 to 2, so 1*T/2 + 2*T = 4*P.
    ("rigid-bar-two-rods", "T_C", "16 kN", ""),
    # The vertical component is that of a prop, 5P/16.
    ("propped-sloping-roller", "R_B", "20/cos(30°) kN", ""),
    ("propped-sloping-roller", "R_B", "20 kN", "slope-ignored"),
    ("propped-sloping-roller", "R_B", "40 kN", "components-swapped"),
    # Along the beam, the far end takes a/L; across it, a^2(3L - a)/(2L^3) = 4/27.
    ("propped-inclined-force", "H_B", "9 kN", ""),
    ("propped-inclined-force", "R_B", "8 sin(60°) kN", ""),
    ("propped-inclined-force", "R_B", "4 kN", "components-swapped"),
    ("propped-inclined-force", "H_B", "0 kN", "component-ignored"),
    ("propped-inclined-force", "u_C", "0 mm", "stretching-ignored"),
    # A propped cantilever under an end couple M has the reaction 3M/(2a).
    ("frame-wall-roller", "H_B", "15 kN", ""),
    # Over half the frame, the integral of M*y is 4700/3, and that of y^2 is 529/3.
    ("frame-gable-snow", "H_F", "4700/529 kN", ""),
    ("frame-gable-snow", "R_A", "50 kN", "projection-ignored"),
    # alpha*T*L = H*(2h^3/3 + h^2*L)/EI.
    ("temperature-portal", "H_D", "0.5625 kN", ""),
    ("temperature-portal", "H_D", "0 kN", "heating-ignored"),
    # The columns' stiffnesses are 12/6^3 and 3/3^3.
    ("frame-rigid-girder", "H_D", "20 kN", ""),
    # With a girder as flexible as the columns, PyNite gives this.
    ("frame-rigid-girder", "H_D", "16.19 kN", "rigid-taken-to-bend"),
    # The joint shares the couple as 1/6 : 1/8 : 1/4, so the column takes 60 kN*m.
    ("frame-braced-joint", "H_D", "15 kN", ""),
]


@pytest.mark.parametrize(("problem", "part", "answer", "diagnosis"), HAND_RESULTS)
def test_hand_results_and_mistakes(problem, part, answer, diagnosis):
    mark = marks_of(variant_of(problem), {part: answer})[part]
    assert (mark.verdict == "correct", mark.diagnosis) == (not diagnosis, diagnosis)


@pytest.mark.parametrize(
    ("problem", "label", "words"),
    [
        ("rigid-bar-two-rods", "rigid", "It is rigid."),
        ("propped-sloping-roller", "30°", "on a slope that rises to the right at 30°"),
        ("propped-inclined-force", "60°", "54 kN acts at C, downward and to the right, at 60° to"),
        ("frame-wall-roller", "10 kN/m", "a roller support against a wall"),
        ("frame-gable-snow", "10 kN/m", "from C to D, per horizontal length"),
        ("temperature-portal", "heated by 50 °C", "The stretch BC is heated by 50 °C"),
    ],
)
def test_the_figure_and_its_description_show_it(problem, label, words):
    figure = figure_of(variant_of(problem))
    texts = ElementTree.fromstring(figure.svg).findall("{*}text")
    assert label in [" ".join("".join(text.itertext()).split()) for text in texts]
    assert words in " ".join(figure.description.split())


@pytest.mark.parametrize(
    ("problem", "drawn", "is_right"),
    [
        ("propped-sloping-roller", "A: up, left, ccw; B: along", True),
        ("propped-sloping-roller", "A: up, left, ccw; B: up, left", True),
        ("propped-sloping-roller", "A: up, left, ccw; B: up", False),
        ("frame-wall-roller", "A: up, left, ccw; B: left", True),
        ("frame-wall-roller", "A: up, left, ccw; B: up", False),
        ("frame-braced-joint", "A: up, left; C: up, left; D: up, left", True),
        ("frame-braced-joint", "A: up, left; C: up; D: up, left", False),
    ],
)
def test_a_drawn_free_body(problem, drawn, is_right):
    variant = with_part(problem, "body: free-body.draw")
    assert (variant.part("body").key.judge(drawn).verdict == "correct") == is_right


@pytest.mark.parametrize(("answer", "verdict"), [("0 mm", "correct"), ("1 mm", "incorrect")])
def test_a_displacement_that_the_proportions_make_zero(answer, verdict):
    # It has the factor 2H - 3h, which floats do not bring to zero.
    values = {"H": "4.2 m", "h": "2.8 m"}
    variant = with_steps(grader.show("frame-rigid-girder", plain=True, values=values))
    marks = marks_of(variant, {"redundants": "H_D, R_D", "delta_10": answer})
    assert marks["delta_10"].verdict == verdict


@pytest.mark.parametrize("part", ["A.Fx", "N.draw", "{quantity: B.slope, released: [A.Fx]}"])
def test_a_part_that_rests_on_an_undetermined_force_is_refused(part):
    with pytest.raises(InputError, match="undetermined"):
        with_part("frame-braced-joint", f"extra: {part}")


def test_the_other_reactions_follow_from_a_wrong_force_in_a_sloping_roller():
    typed = {"R_B": "20 kN", "H_A": "10 kN", "R_A": "46.68 kN", "M_A": "88.08 kN*m"}
    marks = marks_of(variant_of("propped-sloping-roller"), typed)
    assert {marks[part].diagnosis for part in ("H_A", "R_A", "M_A")} == {"follow-through"}
