"""Every reference result comes out of the general solver."""

import copy

import pytest

from grader.errors import InputError
from tests.structures import TEXTBOOK, TRAPS, Solved, in_si, same_formula

ENTRIES = TEXTBOOK | TRAPS

ALSO = {
    "largest sagging moment": "M.max",
    "largest hogging moment": "M.min",
    "largest moment": "M.largest",
    "largest moment in either beam": "M.largest",
    "inflection point": "inflection.1",
    "first inflection point": "inflection.1",
    "second inflection point": "inflection.2",
    "largest deflection": "v.largest",
    "place of largest deflection": "v.largest.x",
    "largest deflection when a >= b": "v.largest",
    "place of largest deflection when a >= b": "v.largest.x",
    "largest bending stress": "stress.largest",
    "bending stress": "stress.largest",
    "degree of indeterminacy under transverse load": "degree",
    "shortening": "shortening",
    "tensile stress if both ends are pinned": "shortening.stress",
    "moment at B once closed": "B.moment",
    "largest moment in the upper beam": "{first}.M.largest",
    "largest moment in the lower beam": "{second}.M.largest",
}
TESTED_APART = {"A.M when b = L/3", "load that closes the gap", "moment at B while open"}
SECTIONS = {
    "propped-flume-wall": {"shape": "rectangle", "b": "b", "h": "t"},
    "fixed-trapezoidal": {"shape": "rectangle", "b": "b", "h": "h"},
    "shortening-uniform": {"I": "I", "depth": "h"},
}


def having(key):
    return [name for name, entry in ENTRIES.items() if key in entry and "structure" in entry]


@pytest.mark.parametrize("name", having("expect"))
def test_formulas_are_exact_and_compact(name):
    entry = ENTRIES[name]
    solved = Solved(entry)
    for key, expected in entry["expect"].items():
        found = solved.text(key)
        assert same_formula(found, expected, entry.get("define")), (key, found)
        assert len(found) <= 1.3 * len(str(expected)) + 4, (key, found)


@pytest.mark.parametrize("name", having("numbers"))
def test_numbers(name):
    solved = Solved(ENTRIES[name])
    for key, expected in ENTRIES[name]["numbers"].items():
        assert float(solved.value(key)) == pytest.approx(in_si(expected), rel=3e-3, abs=0), key


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        (n, phrase)
        for n in having("also")
        for phrase in ENTRIES[n]["also"]
        if phrase not in TESTED_APART
    ],
)
def test_further_quantities(name, phrase):
    entry = copy.deepcopy(ENTRIES[name])
    beams = entry["structure"]["beams"]
    if name in SECTIONS:
        beams[0]["section"] = SECTIONS[name]
    if phrase.endswith("a >= b"):
        entry["assume"] = ["a >= b"]
    first, second = (
        f"{beam['through'][0]}-{beam['through'][-1]}" for beam in (beams[0], beams[-1])
    )
    key, expected = ALSO[phrase].format(first=first, second=second), str(entry["also"][phrase])
    solved = Solved(entry)
    if expected.endswith(("psi", "MPa", "lb*ft")):
        assert float(solved.value(key)) == pytest.approx(in_si(expected), rel=4e-3)
    else:
        tolerance = 1e-3 if "0." in expected else 1e-25
        assert same_formula(solved.text(key), expected, entry.get("define"), tolerance)


def test_end_moment_under_a_patch_of_a_third():
    solved = Solved(TEXTBOOK["fixed-central-patch"] | {"define": {"b": "L/3"}})
    assert solved.text("A.M") == "13*q*L^2/324"


@pytest.mark.parametrize(
    ("load", "closed"), [("299.999 lb/in", False), ("300.001 lb/in", True), ("1500 lb/in", True)]
)
def test_the_gap_closes_at_the_book_load(load, closed):
    entry = TEXTBOOK["continuous-gap"]
    solved = Solved(entry | {"values": entry["values"] | {"q": load}})
    assert (solved.value("B.Fy") > 0) == closed
    state = "once closed" if closed else "while open"
    assert same_formula(solved.text("B.moment"), entry["also"][f"moment at B {state}"])
    assert (solved.value("B.moment") == 0) == (load == "1500 lb/in")


def test_the_mechanism_is_refused_by_name():
    with pytest.raises(InputError, match="D-E can swing freely"):
        Solved(TRAPS["mechanism-that-counts-as-stable"])
