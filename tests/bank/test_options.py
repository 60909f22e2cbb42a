"""The options of a multiple-choice part do not point to its key."""

import math
import random
from collections import Counter, defaultdict
from fractions import Fraction

import numpy
import pytest

import grader
from grader.answers.choice_key import ChoiceKey
from grader.answers.number_key import NumberKey
from grader.bank.derived.variants import draw_variant
from grader.bank.files.library import Library
from grader.bank.options.choices import with_options
from grader.bank.options.coefficients import as_multiple
from grader.bank.options.similar_beams import similar_beams, terms
from grader.cli import main
from grader.course.variant import Mistake, Option, Part
from grader.mechanics.quantity_ref import QuantityKind
from grader.workflows.verify.blind_guesses import best_guesses, key_ranks
from tests.bank_draws import in_symbols
from tests.structures import same_formula

LIBRARY = Library()
# By hand: a propped cantilever's prop takes 3qL/8, a simple beam's qL/2, and 5qL/16 if lumped.
PROP = {"fixed-as-pinned": Fraction(1, 2), "load-lumped": Fraction(5, 16), "redundant-ignored": 0}


def prop_reaction(load):
    mistakes = tuple(Mistake(code, f"{float(share * load)} kN") for code, share in PROP.items())
    return Part(
        "R_B", "", "B.Fy", NumberKey(f"{3 * load / 8} kN", positive="up"), mistakes=mistakes
    )


def amounts(part):
    return {option.letter: float(option.value.split()[0]) for option in part.options}


@pytest.mark.parametrize("either_sign", [False, True])
def test_in_any_pattern_of_ratios_the_key_has_each_place_as_often(either_sign):
    generator, places = random.Random(1), defaultdict(Counter)
    for _ in range(2000):
        load = generator.uniform(20, 400)
        part = with_options(prop_reaction(load), generator, either_sign=either_sign)
        values = amounts(part)
        for mistake in part.mistakes:
            share = PROP.get(mistake.code, -3 / 8)
            assert values[mistake.reference] == pytest.approx(share * load, rel=0.005)
        assert sum(value < 0 for value in values.values()) in ((0, 1, 2) if either_sign else (0,))
        sizes = sorted(map(abs, values.values()))
        if sizes[0] and len(set(sizes)) == 4:
            pattern = round(sizes[3] / sizes[0], 1)
            places[pattern][sizes.index(abs(values[part.key.reference]))] += 1
    common = [counts for counts in places.values() if counts.total() > 100]
    assert len(common) >= 3
    for counts in common:
        spread = 4 * math.sqrt(counts.total() * 3 / 16)
        assert all(abs(counts[place] - counts.total() / 4) < spread for place in range(4))


@pytest.mark.parametrize(
    "text",
    ["-3*q*L/8", "q*L - q*x", "0.005416*q*L^4/(E*I)", "P*(L - x)^2/(6*(a + b))", "2", "1/(2*pi*L)"],
)
def test_multiples_of_a_formula_keep_their_value(text):
    assert same_formula(as_multiple(text).text, text)
    assert same_formula(as_multiple(text).times(Fraction(-3, 2)).text, f"-3/2*({text})")


@pytest.mark.parametrize("form", ["numeric", "symbolic"])
def test_a_key_of_zero_has_three_other_values(form):
    variant = draw_variant(LIBRARY.problem("simple-midspan-moment"), 0, form, choice=["delta_C"])
    [part] = (part for part in variant.parts if part.id == "delta_C")
    zeros = [option.letter for option in part.options if option.value.split()[0] == "0"]
    assert (zeros, len(set(part.key.values))) == ([part.key.reference], 4)


def test_wrong_diagrams_are_those_of_real_beams():
    places, xs = (0, 0.5, 1), numpy.array([0.1, 0.3, 0.45])
    moments = similar_beams(places, "M", from_left=True).coefficients @ terms(places, "M", xs).T
    textbook = [
        -((1 - xs) ** 2) / 2,  # A cantilever, then a propped one, under a uniform load.
        5 * xs / 8 - 1 / 8 - xs**2 / 2,
        xs / 2 - 1 / 8,  # Fixed at both ends, with a force at midspan.
        xs * (1 - xs**2) / 6,  # Simply supported, under a ramp.
        3 * xs / 16 - xs**2 / 2,  # Two equal spans.
    ]
    for curve in textbook:
        assert numpy.abs(moments - curve).max(axis=-1).min() < 1e-12


@pytest.mark.whole_bank
def test_no_blind_rule_passes_a_third_over_the_bank():
    parts = []
    for seed, problem in enumerate(map(LIBRARY.problem, LIBRARY.ids)):
        if "symbolic" in problem.forms:
            parts += in_symbols(problem, choice="*").parts
        if "numeric" in problem.forms:
            parts += draw_variant(problem, seed, "numeric", problem.systems[0], choice="*").parts
        kinds = {part.asked.kind for part in problem.parts}
        if "numeric" in problem.forms and QuantityKind.DIAGRAM in kinds:
            more = (draw_variant(problem, 1000 * n + seed) for n in range(1, 15))
            parts += (part for variant in more for part in variant.parts)
    guesses = best_guesses(key_ranks(parts))
    assert [guess.kind for guess in guesses] == ["formulas", "numbers", "sketches"]
    assert all(guess.parts > 300 and guess.score < 0.33 for guess in guesses), guesses


def test_a_planted_giveaway_is_found():
    def part(*values):
        options = tuple(map(Option, "ABCD", values))
        return Part("R", "", "B.Fy", ChoiceKey("B", letters=tuple("ABCD")), options=options)

    [ranks] = key_ranks([part("-7 kN", "7 kN", "11 kN", "13 kN"), part("2", "-5", "5", "9")])
    assert ranks.counts["count of twins of opposite sign"] == (0, 0, 1, 1)
    assert ranks.counts["value"] == (1, 1, 0, 0)
    [guess] = best_guesses([ranks])
    assert (guess.rule, guess.score) == ("second lowest letter", 1)


def test_verify_reports_the_best_blind_rule(capsys):
    [result] = grader.verify("cantilever-uniform", seeds=2)
    assert [ranks.kind for ranks in result.key_ranks] == ["formulas", "numbers", "sketches"]
    assert main(["verify", "cantilever-uniform", "--seeds", "4"]) == 0
    printed = capsys.readouterr().out
    assert "best blind rule" in printed
    assert "Too few samples to tell if a choice among formulas or sketches" in printed
