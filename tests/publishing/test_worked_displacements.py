"""The working of displacements as it is printed and drawn, in solutions and in hints."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import grader
from grader.course.variant import Variant
from grader.errors import InputError
from grader.publishing.blocks import FigureStack
from grader.publishing.maths import maths_element
from grader.publishing.worked import displacement_help, worked_solution
from tests.mechanics.test_redundants import STRUCTURES, choices
from tests.publishing.test_worked import lines, part, plain, variant, words


def figures(blocks):
    return {b.caption: b.figures for b in blocks if isinstance(b, FigureStack)}


def test_the_table_case_is_named_and_the_span_put_in():
    blocks = worked_solution(variant("continuous-two-equal"))
    assert "“uniform load” gives the deflection at midspan" in words(blocks)
    assert "put $2 L$ for $L$" in words(blocks)
    assert r"(v_{B})_{1}=-\frac{5q(2L)^{4}}{384EI}=-\frac{5qL^{4}}{24EI}" in plain(blocks)


def test_a_frame_shows_each_moment_and_each_integral():
    blocks = worked_solution(grader.show("frame-pinned", plain=True))
    assert any(line.startswith("AD") and line.endswith(r"M=Px,\quadm=x") for line in plain(blocks))
    [load] = [line for line in plain(blocks) if line.startswith("(u_{C})_{1}=")]
    assert load.count(r"\int") == 3
    assert r"=\frac{PL^{3}}{24EI}+\frac{3PL^{3}}{16EI}+\frac{PL^{3}}{6EI}=" in load
    cuts = next(b.figures for b in blocks if "each cut" in getattr(b, "caption", ""))
    assert sum(figure.description.count("is cut at") for figure in cuts) == 3


def test_a_case_is_drawn_deflected_with_its_displacement_and_dimensions():
    drawn = figures(worked_solution(variant("propped-uniform")))
    [figure] = drawn["Case 2: the redundant $R_{B}$."]
    assert re.search("deflected shape, with the movement .*v", figure.description)
    texts = ElementTree.fromstring(figure.svg).findall("{*}text")
    assert {"L", "(vB)2"} <= {"".join(text.itertext()) for text in texts}


def test_the_solution_follows_the_redundant_that_it_is_given():
    asked = part("R_B", "B.Fy", "3*q*L/8")
    blocks = worked_solution(variant("propped-uniform", asked, redundants=("A.M",)))
    assert "“couple at one end”" in words(blocks)
    assert r"-\frac{qL^{3}}{24EI}+\frac{M_{A}L}{3EI}=0" in plain(blocks)
    assert plain(blocks)[-1] == r"R_{B}=\frac{3qL}{8}"


@pytest.mark.parametrize("name", ["ring", "tee", "couple-on-a-beam", "random-1", "random-4"])
def test_any_choice_of_redundants_is_worded_and_drawn(name):
    for working in choices(name, 3):
        keys = working.method.equilibrium.released.keys
        drawn = Variant(name, name, "symbolic", "si", "", (), STRUCTURES[name], redundants=keys)
        blocks = worked_solution(drawn)
        assert all(maths_element(line) is not None for line in lines(blocks))
        assert words(blocks).count("$") % 2 == 0
        cases = [caption for caption in figures(blocks) if caption.startswith("Case")]
        assert len(cases) == len(working.method.cases)


def test_a_hint_gives_the_idea_apart_from_the_result():
    drawn = replace(variant("propped-uniform", method="load-equation"), redundants=("B.Fy",))
    loads, redundant = displacement_help(drawn, "B.Fy"), displacement_help(drawn, "B.Fy", "B.Fy")
    assert "cantilever fixed at $A$" in loads.idea
    assert "“uniform load”" in loads.idea
    assert "EI" not in loads.idea + redundant.idea
    assert plain(loads.lines) == [r"(v_{B})_{1}=-\frac{qL^{4}}{8EI}"]
    assert plain(redundant.lines) == [r"(v_{B})_{2}=\frac{R_{B}L^{3}}{3EI}"]
    with pytest.raises(InputError, match="not among the redundants"):
        displacement_help(drawn, "A.M")
