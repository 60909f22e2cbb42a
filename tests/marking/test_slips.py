"""Finding the slip, from wrong solutions worked by hand for problems outside the bank."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import grader
from grader.bank.steps.variants import with_steps
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.marking.slips.derived import derived_slips
from tests.classroom import Classroom
from tests.marking.stepped import marks_of
from tests.marking.wrong_solutions import (
    GROUPS,
    RIGHT,
    WRONG,
    Solution,
    guesses,
    handed_in,
    names,
    outcomes,
    problems,
    variant_of,
)


def first(problem, *style, **steps):
    return handed_in(Solution("first", problem, (), style or ("3",), (*steps.items(),)))


@pytest.mark.parametrize("group", GROUPS)
def test_the_hand_solutions_are_right_without_their_slips(group):
    for name in problems(group):
        marks = marks_of(*handed_in(Solution(group, name)))
        assert {mark.verdict for mark in marks.values()} == {"correct"}, name


@pytest.mark.parametrize("group", GROUPS)
def test_wrong_solutions_get_their_cause(group):
    found = outcomes(group)
    least = 0.91 if group == "third" else 0.93  # The slips were not fitted to the third set.
    assert found[RIGHT] >= least * found.total()
    assert found[WRONG] <= 0.02 * found.total()


def test_few_random_values_get_any_cause():
    marks = [m for name in problems("first") for m in guesses(variant_of("first", name), 15)]
    assert sum(bool(mark.diagnosis) for mark in marks) <= 0.1 * len(marks)


def test_the_beams_length_for_the_rods_is_not_early_rounding():
    values = {"q": "10 kN/m", "L": "3 m", "H": "2 m", "d": "16 mm", "I": "20e6 mm^4"}
    variant = grader.show("tie-rod-cantilever", values=values)
    # qL^4/8EI = 25.31 mm, L^3/3EI = 2.25 mm/kN, and each metre of rod adds 0.02487 mm/kN.
    mark = marks_of(variant, {"T": "10.89 kN"})["T"]
    assert (mark.verdict, mark.diagnosis) == ("incorrect", "wrong-length")
    assert "the rod $BC$" in mark.feedback
    assert marks_of(variant, {"T": "10.83 kN"})["T"].diagnosis == "early-rounding"


def test_a_value_is_matched_as_closely_as_its_figures_allow():
    variant, typed = first("hung-cantilever", "4", load="P*a^3/(3*E*I)")
    assert typed["T"] == "6.392 kN"
    found = {t: marks_of(variant, {"T": f"{t} kN"})["T"].diagnosis for t in (6.39, 6.42, 6.41, 6)}
    assert found == {6.39: "wrong-point", 6.42: "", 6.41: "wrong-point", 6: ""}
    assert not marks_of(variant, {"T": "6.410 kN"})["T"].diagnosis


def test_other_answers_choose_between_causes():
    # Without P in compatibility R_B is the same, whether or not statics has it.
    variant, kept = first("spring-and-two-loads", point=0)
    _, dropped = first("spring-and-two-loads", point=0, R_A="q*L - R_B", M_A="q*L^2/2 - R_B*L")
    assert kept["R_B"] == dropped["R_B"]
    assert marks_of(variant, kept)["R_B"].diagnosis == "term-omitted"
    assert marks_of(variant, dropped)["R_B"].diagnosis == "load-omitted"


def test_right_answers_rule_out_a_slip_that_would_have_spoilt_them():
    variant, wrong = first("spring-and-two-loads", give="-1/k")
    right = first("spring-and-two-loads")[1]
    assert marks_of(variant, wrong)["R_B"].diagnosis == "term-sign"
    assert marks_of(variant, right | {"R_B": wrong["R_B"]})["R_B"].diagnosis == ""


def test_two_causes_that_fit_are_both_named():
    # The slope's qL^4/6EI for the deflection gives the reaction of a simple beam.
    variant = grader.show("propped-uniform", plain=True)
    marks = marks_of(variant, {"R_B": "qL/2", "R_A": "qL/2", "M_A": "0"})
    assert marks["R_B"].feedback.startswith("More than one slip")
    assert names(marks["R_B"], "fixed-as-pinned") and names(marks["R_B"], "table-case")


def test_a_slip_lifts_the_cap():
    marks = marks_of(*first("overhang", couple=0))
    assert [(m.diagnosis, m.capped) for m in marks.values()][1:] == [("follow-through", "")] * 2


def test_a_multiple_of_a_length_that_is_dropped_in_a_symbolic_variant():
    variants = (grader.show("tie-rod-cantilever", seed=n, form="symbolic") for n in range(200))
    variant = next(v for v in variants if v.images.keys() == {"L"} and v.images["L"] == "3*L")
    typed = {"T": "(q(3L)^4/(8*E*I))/(L^3/(3*E*I) + H/(E*A))"}
    assert marks_of(variant, typed)["T"].diagnosis == "wrong-length"


@pytest.mark.parametrize(
    ("typed", "step", "code"),
    [
        ({"redundants": "T", "delta_10": "-P a^3/(3*E*I)"}, "delta_10", "wrong-point"),
        ({"redundants": "T", "delta_10": "-11.0 mm"}, "delta_10", "wrong-point"),
        ({"redundants": "T", "delta_11": "L^3/(48*E*I)"}, "delta_11", "table-case"),
        ({"redundants": "M_A", "delta_11": "L/(6*E*I) + H/(E*A*L^2)"}, "delta_11", "table-case"),
        (
            {"compatibility_1": "P a^2 (3L - a)/(6*E*I) - T L^3/(3*E*I) = -T H/(E*A)"},
            "compatibility_1",
            "term-sign",
        ),
        # 19.97 mm = T (1.560 + 0.1592) mm/kN, but with L for H.
        ({"compatibility_1": "19.97 - 1.560 T = 0.2165 T"}, "compatibility_1", "wrong-length"),
    ],
)
def test_a_wrong_step_gets_its_cause(typed, step, code):
    mark = marks_of(with_steps(variant_of("first", "hung-cantilever")), typed)[step]
    assert mark.verdict == "incorrect"
    assert names(mark, code)


def test_a_step_with_a_cause_counts_as_shown_working():
    variant, answers = first("hung-cantilever", "4", load="P*a^3/(3*E*I)")
    variant, typed = with_steps(variant), answers | {"redundants": "T", "delta_10": "-10.99 mm"}
    assert {mark.capped for mark in marks_of(variant, typed).values()} == {""}
    without = marks_of(replace(variant, terms=None), typed)
    assert "unexplained" in {mark.capped for mark in without.values()}


@pytest.mark.parametrize(
    "problem",
    ["crossing-shaft-on-beam", "continuous-gap-on-post", "frame-pinned", "temperature-cable"],
)
def test_the_terms_give_every_key_for_each_customary_choice(problem):
    variant = grader.show(problem, seed=3)
    derived = derived_slips(variant, ())
    results = {result.part: result for result in variant.terms.solution.results}
    assert results
    for choice, _ in derived.choices:
        sizes = choice.frozen_sizes(choice.solve(choice.equations))
        for name, result in results.items():
            key = float(variant.part(name).key.value().value)
            assert choice.value(result, sizes) == pytest.approx(key)


def test_a_release_stores_the_terms_once_for_each_handedness(room):
    room.set(["tie-rod-cantilever"], form="symbolic").enrol(12).generate(solutions="none")
    variants = load_release(ReleaseFolder(room.release)).variants
    assert len({own["tie-rod-cantilever"].terms for own in variants.values()} - {None}) == 2


def test_a_release_of_the_first_version_names_no_slips_for_a_late_student(tmp_path):
    old = Path(__file__).parents[1] / "data" / "formats" / "1"
    room = Classroom(shutil.copytree(old, tmp_path / "course"))
    room.roster.write_text(room.roster.read_text() + "005,Student Five,five@example.edu\n")
    room.generate(solutions="none")
    # 12 kN is the slip qL/4. 15.1 kN is within the tolerance of the lumped load's 15 kN.
    for typed, code in (("12 kN", ""), ("15.1 kN", "load-lumped")):
        details = room.grade([(student, "beam", "R_B", typed) for student in ("001", "005")])
        assert {details[s, "beam", "R_B"]["diagnosis"] for s in ("001", "005")} == {code}


@pytest.mark.parametrize("text", ["1e99*1e99*1e99*1e99 kN", "1e-99*1e-99*1e-99*1e-99 kN", "0 kN"])
def test_a_value_beyond_floats_is_simply_wrong(text):
    variant, typed = first("hung-cantilever", rod="L/(E*A)")
    marks = marks_of(variant, typed | {"T": text})
    assert (marks["T"].verdict, marks["T"].score) == ("incorrect", 0)


def test_a_step_beyond_floats_is_refused():
    variant = with_steps(variant_of("first", "hung-cantilever"))
    mark = marks_of(variant, {"delta_10": "1e99*1e99*1e99*1e99 mm"})["delta_10"]
    assert (mark.verdict, mark.diagnosis) == ("invalid", "too-large")
