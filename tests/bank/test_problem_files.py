"""An author's file: what it may say, and how each mistake in it is reported."""

import subprocess
import sys

import pytest

import grader
from grader.bank.files.library import Library
from grader.bank.files.ranges import parse_range
from grader.resources import data_folder

GOOD = """\
title: A beam
mirror: true
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 10 to 50 kN by 5, us: 2 to 12 kip}
  L: {si: 4 to 8 m by 1, us: 12 to 24 ft by 2}
  a: {si: 1 to 3 m by 0.5, us: 4 to 10 ft by 1, symbolic: [a, L/3]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 100e6 or 200e6 mm^4, us: 300 in^4}
statement: The {{ left }} end is fixed, and {{ P }} acts at $C$, with $x = {{ a.value }}$.
parts:
  R_B: {quantity: B.Fy, positive: up}
"""

FAULTS = [
    ("title: A beam", "titel: A beam", 1, "Did you mean 'title'"),
    ("B: roller}", "B: roller", 7, "not valid YAML"),
    ("EI: E*I", "EI: EI", 5, r"A product needs stars: E\*I"),
    ("down: P}", "down: Q}", 7, "'Q' is not declared"),
    ("down: P}", "down: E*L^2}", 9, "never uses P"),
    ("B.Fy, positive: up", "B.M, positive: ccw", 16, r"no reaction moment.*B\.moment"),
    ("{{ P }}", "{P}", 14, "with two braces"),
    ("down: P}", "down: P*L}", 7, "force at C needs force"),
    ("A: fixed, B: roller", "B: pin", 3, "mechanism"),
    ("us: 2 to 12 kip", "us: 2 to 12 ft", 9, "more than one dimension"),
    (", us: 2 to 12 kip", "", 9, "P has no 'us' range"),
    ("4 to 8 m by 1", "8 to 4 m by 1", 10, "smaller number first"),
    ("4 to 8 m by 1", "4 to 8 furlong", 10, "furlong"),
    ("4 to 8 m by 1", "about 6 m", 10, "is not a range"),
    ("1 to 3 m by 0.5", "0 to 3 m by 0.5", 11, "must lie above zero"),
    ("[a, L/3]", "[a, P/3]", 11, "a is length, but P/3 is force"),
    ("{{ P }}", "{{ p }}", 14, "Did you mean 'P'"),
    ("{{ P }}", "{{ P }", 14, "not valid Jinja2"),
    ("{{ P }}", "{{ P.__class__ }}", 14, "no .__class__"),
    ("{{ P }}", "{{ 9**9**9 }}", 14, "may use only"),
    ("{{ left }}", "left", 14, "wrong in a mirrored variant"),
    ("$C$", "$C", 14, "not closed"),
    ("B.Fy", "D.Fy", 16, "'D' is not a point or a link"),
    ("B.Fy", "C.Fy", 16, "no support at C"),
    ("B.Fy", "3*P/8", 16, "is not a quantity"),
    ("B.Fy, positive: up", "stress.largest", 16, "needs the cross-section"),
    ("positive: up", "positive: ccw", 16, "Choose up or down"),
    ("R_B: {", "P: {", 16, "cannot name a part"),
]


@pytest.mark.parametrize(
    ("old", "new", "line", "message"), FAULTS, ids=[fault[3] for fault in FAULTS]
)
def test_a_fault_is_reported_with_file_line_and_remedy(room, old, new, line, message):
    path = room.write_problem("mine", GOOD.replace(old, new))
    with pytest.raises(grader.InputError, match=message) as fault:
        grader.show(path)
    assert fault.value.place == f"{path}, line {line}"


def test_ranges_that_are_never_plausible_say_why(room):
    path = room.write_problem("mine", GOOD.replace("100e6 or 200e6", "1e3 or 2e3"))
    with pytest.raises(grader.InputError, match=r"the strain in .* above its limit of 0\.00125"):
        grader.show(path)


def test_every_given_is_stated_once(room):
    path = room.write_problem("mine", GOOD)
    variants = [grader.show(path, seed=seed) for seed in range(8)]
    for variant in variants:
        fixed_on_the_left = variant.structure["points"]["A"] == "0"
        assert variant.statement.startswith("The left" if fixed_on_the_left else "The right")
        assert variant.statement.count("$P = ") == variant.statement.count("$L = ") == 1
        assert "$a = " not in variant.statement
        assert "00 \\times 10^{6}\\,\\text{mm}^{4}" in variant.statement
    assert len({drawn.structure["points"]["A"] for drawn in variants}) == 2


def test_a_requirement_on_a_signed_part_keeps_both_hands(room):
    path = room.write_problem("mine", GOOD + "  M_A: A.M\nrequire: [M_A > 0]\n")
    signs = {grader.show(path, seed=seed).parts[1].key.reference[0] == "-" for seed in range(8)}
    assert signs == {True, False}


def test_an_own_folder_is_listed_and_set_like_the_bank(room):
    room.write_problem("mine", GOOD)
    assert "mine" in [problem.id for problem in grader.list_problems([room.folder / "problems"])]
    room.set([{"id": "mine", "form": "symbolic"}]).enrol(2).generate()
    assert {row["verdict"] for row in room.grade(room.key()).values()} == {"correct"}


def test_taking_the_place_of_a_built_in_problem_is_announced(room):
    room.write_problem("propped-uniform", GOOD)
    made = room.set(["propped-uniform"]).enrol(1).generate()
    assert "in place of the built-in" in made.notes[0]
    assert [row.part for row in room.key()] == ["R_B"]


def test_the_propped_cantilever_takes_at_most_25_lines():
    path = data_folder("problems") / "propped-cantilever" / "propped-uniform.yaml"
    assert len(path.read_text("utf-8").splitlines()) <= 25


@pytest.mark.parametrize(
    ("text", "first", "last", "count"),
    [
        ("3 to 9 m by 0.25", "3 m", "9 m", 25),
        ("3 m to 9 m by 2 m", "3 m", "9 m", 4),
        ("0.1 to 0.3 in by 0.1", "0.1 in", "0.3 in", 3),
        ("40e6 to 1e8 mm^4 by 20e6", "40e6 mm^4", "100e6 mm^4", 4),
        ("11 to 59 kN", "12 kN", "58 kN", 24),
        ("70 or 200 GPa", "70 GPa", "200 GPa", 2),
        ("12e-6 1/degC", "12e-6 1/degC", "12e-6 1/degC", 1),
        ("-20 to 20 degC by 10", "-20 degC", "20 degC", 5),
    ],
)
def test_ranges(text, first, last, count):
    found = parse_range(text)
    assert (found.text(0), found.text(-1), len(found.amounts)) == (first, last, count)


def test_the_list_reports_a_fault_anywhere_in_an_own_file(room):
    path = room.write_problem("mine", GOOD.replace("down: P}", "down: W}"))
    with pytest.raises(grader.InputError, match="'W' is not declared") as fault:
        grader.list_problems([room.folder / "problems"])
    assert fault.value.place == f"{path}, line 7"


def test_the_list_checks_the_bank_in_full_where_its_folder_is_named(room, monkeypatch):
    room.write_problem("mine", GOOD.replace("down: P}", "down: Q}"))
    monkeypatch.setattr("grader.bank.files.library.data_folder", lambda name: room.folder / name)
    with pytest.raises(grader.InputError, match="'Q' is not declared"):
        grader.list_problems([room.folder / "problems"])


def test_listing_the_bank_loads_no_solver():
    script = "import sys, grader; grader.list_problems(); print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_a_composed_problem_is_listed_as_its_file_describes_it():
    for listed in grader.list_problems(composed=True)[::100]:
        problem = Library().problem(listed.id)
        assert vars(listed) == {name: getattr(problem, name) for name in vars(listed)}
