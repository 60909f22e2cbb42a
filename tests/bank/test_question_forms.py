"""Diagrams, ordinates, steps of a method, multiple choice, and tables of sections."""

from collections import Counter
from itertools import combinations

import pytest

import grader
from grader.answers.choice_key import ChoiceKey
from grader.bank.derived.variants import draw_variant
from grader.bank.files.library import Library
from tests.structures import TEXTBOOK, in_si, same_formula

GIVENS = {"L": {"si": "4 m"}, "E": {"si": "200 GPa"}, "I": {"si": "100e6 mm^4"}}
LIBRARY = Library()


def problem(room, entry, parts, **parameters):
    parameters = GIVENS | {name: {"si": text} for name, text in parameters.items()}
    content = {"title": "A beam", "statement": "A beam.", "parameters": parameters, "parts": parts}
    return room.write_problem("mine", content | {"structure": TEXTBOOK[entry]["structure"]})


def keys(path, **options):
    return {part.id: part.key.reference for part in grader.show(path, **options).parts}


def test_ordinates_cover_both_sides_of_a_jump(room):
    parts = {"V": "V.ordinates", "M": "M.ordinates"}
    assert keys(problem(room, "propped-midspan-force", parts, P="16 kN")) == {
        "V_A": "11 kN",
        "V_CA": "11 kN",
        "V_CB": "-5 kN",
        "V_B": "-5 kN",
        "M_A": "-12 kN*m",
        "M_C": "10 kN*m",
    }


def test_ordinates_include_the_peak_and_its_place_where_that_is_one(room):
    parts = {"M": "M.ordinates"}
    found = keys(problem(room, "propped-uniform", parts, q="12 kN/m"))
    assert found == {"M_A": "-24 kN*m", "M_max": "13.5 kN*m", "x_M": "2.5 m"}
    assert "x_M" not in keys(problem(room, "continuous-two-equal", parts, q="12 kN/m"))


def test_steps_of_the_method(room):
    released = {"quantity": "B.v", "released": ["B.Fy"], "positive": "down"}
    found = keys(problem(room, "propped-uniform", {"d": released}, q="12 kN/m"), form="symbolic")
    assert found == {"d": "q*L^4/(8*E*I)"}
    # By hand, EIv' = PLx/2 - Px^2/4 - 3PL^2/16 and EIv = PLx^2/4 - Px^3/12 - 3PL^2x/16 + PL^3/48.
    parts = {"C_3": "C-B.slope.constant", "C_4": "C-B.v.constant"}
    path = problem(room, "simple-midspan-force", parts, P="16 kN")
    assert keys(path) == {"C_3": "-48 kN*m^2", "C_4": "21.3333333333 kN*m^3"}


def test_the_right_diagram_is_among_distinct_wrong_ones(room):
    path = problem(room, "propped-midspan-force", {"R": "B.Fy", "M": "M.diagram"}, P="16 kN")
    for form in ("numeric", "symbolic"):
        pinned = set()
        for seed in range(8):
            part = grader.show(path, form=form, seed=seed).parts[1]
            curves = {option.letter: option.sketch.points for option in part.options}
            assert curves[part.key.reference] == ((0, -1), (0.5, 0.833), (1, 0))
            assert len(set(curves.values())) == 4
            pinned |= {curves[m.reference] for m in part.mistakes if m.code == "fixed-as-pinned"}
        assert pinned == {((0, 0), (0.5, 1), (1, 0))}


def test_a_constant_diagram_is_asked_too(room):
    path = problem(room, "cantilever-tip-moment", {"R": "A.M", "M": "M.diagram"}, M_0="9 kN*m")
    assert len(grader.show(path).parts[1].options) == 4


def test_a_diagram_that_the_symbols_leave_open_is_not_asked(room):
    path = problem(
        room, "spring-propped", {"R": "B.Fy", "M": "M.diagram"}, q="9 kN/m", k="900 kN/m"
    )
    assert list(keys(path)) == ["R", "M"]
    assert list(keys(path, form="symbolic")) == ["R"]


def test_options_are_distinct_and_the_letter_is_evenly_spread():
    letters, diagnosed = Counter(), 0
    for seed in range(40):
        plain = draw_variant(LIBRARY.problem("fixed-offset-force"), seed)
        chosen = draw_variant(LIBRARY.problem("fixed-offset-force"), seed, "choice")
        for number, part in zip(plain.parts[:5], chosen.parts, strict=False):
            values = {option.letter: in_si(option.value) for option in part.options}
            letters[part.key.reference] += 1
            assert values[part.key.reference] == pytest.approx(
                in_si(number.key.reference), rel=5e-3
            )
            assert all(abs(a - b) > 0.05 * abs(a) for a, b in combinations(values.values(), 2))
            diagnosed += bool(part.mistakes)
    assert diagnosed > 100
    assert sorted(letters) == list("ABCD")
    assert all(32 <= count <= 68 for count in letters.values())  # Three standard deviations.


def test_symbolic_options_hold_the_key_once():
    for seed in range(3):
        options = {"form": "symbolic", "units": "si"}
        plain = draw_variant(LIBRARY.problem("temperature-propped"), seed, **options)
        chosen = draw_variant(
            LIBRARY.problem("temperature-propped"), seed, **options, choice=["R_B"]
        )
        first = chosen.parts[0]
        right = [
            e.letter for e in first.options if same_formula(e.value, plain.parts[0].key.reference)
        ]
        assert (right, len(first.options)) == ([first.key.reference], 4)
        assert not chosen.parts[1].options


def test_a_chosen_distractor_is_diagnosed(room):
    problem(room, "propped-uniform", {"R_B": "B.Fy", "R_A": "A.Fy"}, q="12 kN/m")
    room.set([{"id": "mine", "form": "choice"}], credit={"fixed-as-pinned": "20%"}, secret="s")
    room.enrol(12).generate()
    assert {row["verdict"] for row in room.grade(room.key()).values()} == {"correct"}
    students, found = {row.student for row in room.key()}, Counter()
    for letter in "abcd":
        rows = room.grade([(student, "mine", "R_B", letter) for student in students])
        for student in students:
            row = rows[student, "mine", "R_B"]
            found[row["diagnosis"], row["score"]] += 1
    assert found.keys() >= {("", "5"), ("fixed-as-pinned", "1"), ("load-lumped", "0")}


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        *(
            (text, "correct")
            for text in ("B", "b", "(B)", "b)", "B.", "Option B", "R_A = B", "Ｂ", "В")
        ),
        *((text, "incorrect") for text in ("A", "M_B = c")),
        *(
            (text, "invalid")
            for text in ("", "E", "A or B", "B, C", "AB", "not B", "18 kN", "A = B?")
        ),
    ],
)
def test_reading_a_letter(typed, verdict):
    assert ChoiceKey("B", tuple("ABCD")).judge(typed).verdict == verdict


def test_a_table_gives_whole_rows_and_names_them(room):
    rows = {"small": {"I": "50e6", "d": 200}, "large": {"I": "200e6", "d": 400}}
    table = {"si": {"units": {"I": "mm^4", "d": "mm"}, "rows": rows}}
    content = {
        "title": "A beam",
        "structure": TEXTBOOK["propped-uniform"]["structure"],
        "parameters": {
            **{name: GIVENS[name] for name in "LE"},
            "q": {"si": "9 kN/m"},
            "shape": {"table": table, "gives": {"I": "I", "h": "d"}},
        },
        "statement": "It is {{ shape }}.",
        "parts": {"R": "B.Fy"},
    }
    variants = [grader.show(room.write_problem("mine", content), seed=seed) for seed in range(8)]
    assert {
        (variant.statement[:11], variant.values["I"], variant.values["h"]) for variant in variants
    } == {
        ("It is small", "50e6 mm^4", "200 mm"),
        ("It is large", "200e6 mm^4", "400 mm"),
    }
