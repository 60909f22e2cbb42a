"""What the solutions of design problems and of diagram parts must explain."""

from dataclasses import replace
from pathlib import Path

import pytest

import grader
from grader.publishing.blocks import Heading
from grader.publishing.figures import figure_of
from grader.publishing.pages import offered_symbols
from grader.publishing.worked import worked_solution
from grader.resources import data_folder
from tests.publishing.test_worked import plain, words
from tests.structures import TEXTBOOK, same_formula


def solution(name, **options):
    return worked_solution(grader.show(name, **(options or {"plain": True})))


def test_pistons_are_drawn_and_their_condition_is_stated_with_its_reason():
    assert figure_of(grader.show("continuous-pistons")).description.count("is a piston") == 3
    said = words(solution("continuous-pistons")).replace(" ", "")
    assert "oilpressuretimesthearea" in said
    assert r"R_{B}d_{1}^{2}=R_{A}d_{2}^{2}" in said
    assert "liesat$B$" in said


def test_a_redundant_with_no_other_load_is_still_found_by_superposition():
    blocks = solution("temperature-cable")
    assert Heading("Compatibility") in blocks
    assert r"(\delta_{C})_{1}=\frac{TL^{3}}{48EI}" in plain(blocks)


def test_crossing_beams_are_parted_at_their_contact():
    blocks = solution("crossing-thickness-ratio")
    assert "Points $F$ and $G$ move together" in words(blocks)
    assert {r"\delta_{F}", r"\delta_{G}"} in [{*line.split("=")} for line in plain(blocks)]


def test_each_case_of_a_determinate_design_has_its_result():
    found = plain(solution("simple-cancelling-moments"))
    assert r"(v_{C})_{1}=-\frac{5wa^{4}}{384EI}" in found
    assert r"(v_{C})_{3}=\frac{M_{0}a^{2}}{16EI}" in found


def test_the_rod_is_sized_in_symbols():
    variant = grader.show("tie-rod-sizing", plain=True)
    # The rod takes what the beam does not: T = P - 3*E*I*delta/L^3 = E*A*delta/H.
    area = "(P - E*b*h^3*delta_a/(4*L^3))*H/(E*delta_a)"
    assert same_formula(f"({variant.part('d_v').key.reference})^2", f"4*{area}/pi")
    assert all(symbol in variant.statement for symbol in (r"\sigma_{a}", r"\delta_{a}"))


def test_a_limit_that_only_numbers_use_is_not_offered_in_symbols(tmp_path: Path):
    text = (data_folder("problems") / "cable-and-tie-rod/tie-rod-sizing.yaml").read_text("utf-8")
    (path := tmp_path / "rod.yaml").write_text(text.partition("  d_v:")[0], "utf-8")
    offered = offered_symbols(grader.show(str(path), plain=True))
    assert "sigma_a" in offered
    assert "delta_a" not in offered


def test_each_limit_is_solved_before_one_is_said_to_govern():
    values = {k: v for k, v in TEXTBOOK["tie-rod-sizing"]["values"].items() if k != "d"}
    values |= {"sigma_a": "18 ksi", "delta_a": "0.05 in"}
    said = words(solution("tie-rod-sizing", values=values, units="us"))
    assert said.count(r"it needs $d \ge") == 3
    assert r"d \ge 0.7079" in said


@pytest.mark.parametrize(
    ("name", "features"),
    [
        ("simple-midspan-force", ["level and positive", "At $C$ it jumps down", "and negative"]),
        ("simple-uniform", ["a parabola that rises and then falls", "It is sagging."]),
        ("cantilever-uniform", ["At $A$ it is hogging", "At $B$ no couple acts"]),
        ("cantilever-offset-force", ["so it is concave down", "$CB$ nothing bends it"]),
        ("cantilever-falling-triangular", ["falls in a curve, level at $B$"]),
        ("continuous-three-equal", ["At $B$ it has a corner", "hogging, then sagging, then hog"]),
    ],
)
def test_the_right_diagram_is_explained(name, features):
    variant = grader.show(name, plain=True)
    sketched = tuple(part for part in variant.parts if part.options)
    said = words(worked_solution(replace(variant, parts=sketched)))
    assert [feature for feature in features if feature not in said] == []
    assert said.endswith(f"The right option is {sketched[0].key.reference}.")
