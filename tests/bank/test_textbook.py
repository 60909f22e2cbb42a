"""Each textbook entry is a problem in the bank, whose parts give that entry's results."""

from dataclasses import replace
from functools import cache

import pytest

import grader
from grader.bank.derived.answer_keys import key_of
from grader.bank.draws.draw import draw_with_values
from grader.bank.draws.shape import shape_of
from grader.bank.files.library import Library
from grader.bank.files.problem import Limits
from tests.mechanics.test_reference import ALSO
from tests.structures import TEXTBOOK, in_si, same_formula

LIBRARY = Library()

# These ask for a design, a response or a given curve, not just for results of one structure.
TESTED_APART = {
    "propped-measured-curve", "fixed-central-patch", "continuous-gap", "continuous-pistons",
    "spring-best-stiffness", "tie-rod-sizing", "crossing-thickness-ratio", "shortening-sine-shape",
    "simple-cancelling-moments",
}  # fmt: skip
ENTRIES = {name: entry for name, entry in TEXTBOOK.items() if name not in TESTED_APART}

FAMILIES = {
    "propped-cantilever", "fixed-fixed", "continuous", "cable-and-tie-rod", "temperature",
    "curvature-shortening", "springs", "beams-on-beams", "frames", "cantilever", "simple-beam",
}  # fmt: skip
AGAINST_THE_ENTRIES = {"down", "left", "cw", "compression", "hogging"}

# The entry gives only the products, EI_1 = 7.2e6 and EI_2 = 1e6 kip*in^2.
FACTORS = {
    "crossing-steel-on-timber": {
        "E_1": "30000 ksi", "I_1": "240 in^4", "E_2": "2000 ksi", "I_2": "500 in^4",
    },
}  # fmt: skip


def results(*sections):
    return [
        (name, key, str(expected))
        for name, entry in ENTRIES.items()
        for section in sections
        for key, expected in entry.get(section, {}).items()
    ]


@cache
def plain_draw(name, form):
    """Unmirrored, with first choices. The entries' values need not be plausible ones."""
    loose = Limits(slope=1, deflection=1, strain=1)
    problem = replace(LIBRARY.problem(name), require=(), limits=loose)
    shape = shape_of(problem, tuple((p.name, p.symbolic[0]) for p in problem.parameters.values()))
    given = ENTRIES[name].get("values", {}) | FACTORS.get(name, {})
    ranges = {symbol: problem.parameters[symbol].ranges["si"] for symbol in shape.free}
    middle = {symbol: span.text(len(span.amounts) // 2) for symbol, span in ranges.items()}
    printed = {symbol: given.get(symbol, middle[symbol]) for symbol in shape.free}
    assert form == "symbolic" or printed.keys() <= given.keys()
    return draw_with_values(shape, form, "si", printed)


def check(name, quantity, expected):
    """The key of the part that asks for it, read in the sense that the sheet calls positive."""
    is_number = expected.partition(" ")[2][:1].isalpha()
    draw = plain_draw(name, "numeric" if is_number else "symbolic")
    of_the_structure = (candidate for candidate in draw.questions if not candidate.spec.released)
    [question] = (candidate for candidate in of_the_structure if candidate.asked.key == quantity)
    key = key_of(draw, question, unit_shown=False)
    sign = -1 if key.positive in AGAINST_THE_ENTRIES and "largest" not in quantity else 1
    if is_number:
        assert sign * in_si(key.reference) == pytest.approx(in_si(expected), rel=4e-3, abs=0)
    else:
        tolerance = 1e-3 if "0." in expected else 1e-25
        define = ENTRIES[name].get("define")
        assert same_formula(f"{sign}*({key.reference})", expected, define, tolerance), key.reference


def test_every_entry_is_listed_in_a_family():
    families = {problem.id: problem.family for problem in grader.list_problems()}
    assert len(TEXTBOOK) == 83
    assert TEXTBOOK.keys() - families.keys() == set()
    assert {families[name] for name in TEXTBOOK} == FAMILIES


@pytest.mark.parametrize("name", ENTRIES)
def test_a_problem_comes_in_numbers_and_in_symbols(name):
    problem = LIBRARY.problem(name)
    assert (problem.forms, problem.systems) == (("numeric", "symbolic"), ("si", "us"))
    assert sum("numeric" in part.forms for part in problem.parts) >= 2


@pytest.mark.parametrize(("name", "quantity", "expected"), results("expect", "numbers"))
def test_the_parts_give_the_entrys_results(name, quantity, expected):
    check(name, quantity, expected)


@pytest.mark.parametrize(("name", "phrase", "expected"), results("also"))
def test_the_parts_give_the_further_results(name, phrase, expected):
    beams = [beam["through"] for beam in ENTRIES[name]["structure"]["beams"]]
    first, second = (f"{points[0]}-{points[-1]}" for points in (beams[0], beams[-1]))
    check(name, ALSO[phrase].format(first=first, second=second), expected)
