"""Each diagnosis and follow-through, from wrong answers worked by hand, through to the files."""

from typing import NamedTuple

import pytest

from grader.course.diagnoses import FEEDBACK
from tests.bank.test_first_course_problems import HAND_RESULTS
from tests.classroom import Classroom
from tests.marking.wrong_solutions import GROUPS, solutions
from tests.structures import TEXTBOOK

STEEL = {"E": "200 GPa", "I": "100e6 mm^4"}  # EI = 20,000 kN*m^2
REACTIONS = {"R_B": "B.Fy", "R_A": "A.Fy", "M_A": "A.M"}
SECTION = {"I": "I", "S": "S"}
OF_STEPS = (
    *("mechanism", "too-many-redundants", "too-few-redundants", "identity", "equilibrium"),
    *("repeated-equation", "false-condition", "too-few-conditions"),
    *("ends-exchanged", "middle-term", "near-and-far", "span-formula", "pinned-end"),
    *("equation-term", "equation-sign", "equation-omitted", "not-this-equation"),
    *("sway-ignored", "no-unknown", "general-form", "invented-working"),
    *("member-stiffness", "rigidity-in-load-term", "inexact-fraction"),
)
"""These have their cases among the tests of steps, or of a first assignment."""

# By name: the reference entry, its values, and its parts.
PROBLEMS = {
    "propped": (
        "propped-uniform",
        {"q": "12 kN/m", "L": "4 m", "S": "500e3 mm^3", **STEEL},
        REACTIONS
        | {"M_pos": "M.max", "sigma": "stress.largest", "d_max": "v.largest"}
        | {"M": {"quantity": "A-B.M", "forms": ["symbolic"]}},
    ),
    "fixed": (
        "fixed-offset-force",
        {"P": "27 kN", "L": "6 m", "a": "2 m", **STEEL},
        {"R_A": "A.Fy", "M_A": "A.M", "R_B": "B.Fy", "M_B": "B.M"},
    ),
    "ramp": ("propped-triangular", {"q_0": "20 kN/m", "L": "4 m", **STEEL}, REACTIONS),
    "spans": (
        "continuous-two-unequal",
        {"q": "16 kN/m", "L": "2 m", **STEEL},
        {"R_B": "B.Fy", "R_A": "A.Fy"},
    ),
    "spring": (
        "spring-propped",
        {"q": "12 kN/m", "L": "4 m", "k": "937.5 kN/m", **STEEL},
        REACTIONS,
    ),
    "rod": ("tie-rod-cantilever", None, {"T": "rod.N", "R_A": "A.Fy"}),
    "gap": ("continuous-gap", None, {"R_B": "B.Fy"}),
    "settled": ("propped-overhang-settlement", None, {"R_B": "B.Fy"}),
    "crossing": (
        "crossing-uniform",
        None,
        {"F": {"quantity": "seat.N", "positive": "compression"}},
    ),
    "shaft": (
        "crossing-shaft-on-beam",
        None,
        {"F": {"quantity": "bearing.N", "positive": "compression"}, "R_A": "A.Fy", "R_C": "C.Fy"},
    ),
}


class Case(NamedTuple):
    problem: str
    answers: dict
    expected: str
    """The diagnosis of the last answer."""
    says: str = ""
    form: str = "numeric"


def symbolic(*fields):
    return Case(*fields)._replace(form="symbolic")


CASES = [
    # The propped beam has qL = 48 kN; R_B = 18, R_A = 30, M_A = 24, M_pos = 13.5, sigma = 48 MPa.
    Case("propped", {"M_A": "96 kN*m"}, "redundant-ignored", "support at B carries nothing"),
    symbolic("propped", {"R_A": "qL"}, "redundant-ignored"),
    Case("propped", {"R_B": "24 kN"}, "fixed-as-pinned", "end A free to rotate"),
    symbolic("fixed", {"R_A": "Pb/L"}, "fixed-as-pinned", "ends A and B"),
    Case("spans", {"R_B": "48 kN"}, "continuity-ignored", "continuous over B"),
    Case("spring", {"R_B": "18 kN"}, "treated-as-rigid", "spring at B"),
    Case("rod", {"T": "450 lb"}, "treated-as-rigid", "rod BC"),
    symbolic("rod", {"T": "3qL/8"}, "treated-as-rigid"),
    Case("crossing", {"F": "16 kN"}, "treated-as-rigid", "beam CD"),
    symbolic("crossing", {"F": "5qL/8"}, "treated-as-rigid"),
    Case("gap", {"R_B": "50 kip"}, "gap-ignored", "gap at B"),
    Case("settled", {"R_B": "8.24 kN"}, "settlement-ignored", "settlement of B"),
    symbolic("settled", {"R_B": "351qL/2048 + 11P/8"}, "settlement-ignored"),
    Case("propped", {"R_B": "15 kN"}, "load-lumped", "resultant"),
    symbolic("ramp", {"R_B": "2q0L/27"}, "load-lumped"),
    Case("ramp", {"R_B": "22 kN"}, "ramp-reversed", "turned round"),
    symbolic("ramp", {"R_B": "11q0L/40"}, "ramp-reversed"),
    Case("fixed", {"M_A": "12 kN*m"}, "lengths-swapped", "two sides of D"),
    symbolic("fixed", {"M_A": "Pa^2b/L^2"}, "lengths-swapped"),
    Case("propped", {"d_max": "0.8 mm"}, "midspan-for-maximum", "middle of the span"),
    symbolic("propped", {"M_pos": "qL^2/16"}, "midspan-for-maximum"),
    symbolic("propped", {"d_max": "qL^4/192EI"}, "midspan-for-maximum"),
    Case("propped", {"M_A": "-24 kN*m"}, "sign", "Check the sign"),
    Case("propped", {"R_B": "18 kN down"}, "sign"),
    symbolic("propped", {"R_B": "-3qL/8"}, "sign"),
    Case("propped", {"R_A": "18 kN", "R_B": "30 kN"}, "parts-swapped", "another part"),
    symbolic("propped", {"R_A": "3qL/8", "R_B": "5qL/8"}, "parts-swapped"),
    Case("propped", {"R_B": "18 N"}, "unit-factor", "converts units"),
    Case("propped", {"R_B": "18 kip"}, "unit-factor"),
    Case("rod", {"T": "4776 lb"}, "unit-factor"),
    Case("propped", {"R_B": "18 kN*m"}, "wrong-dimension", "force is asked for"),
    symbolic("propped", {"R_B": "3qL^2/8"}, "wrong-dimension", "force is asked for"),
    symbolic("propped", {"M": "5qLx/8 - qL/8 - qx^2/2"}, "wrong-dimension", "adds"),
    Case("rod", {"T": "405 lb"}, "early-rounding", "keep more figures"),
    Case("shaft", {"R_C": "-80 lb"}, "early-rounding"),
    symbolic("propped", {"R_B": "0.38qL"}, "early-rounding"),
    symbolic("propped", {"d_max": "q*L^4/185*E*I"}, "missing-bracket", "use brackets"),
    symbolic("fixed", {"R_A": "P*b^2*L+2*a/L^3"}, "missing-bracket"),
    symbolic("spring", {"R_B": "3kqL^4/24EI + 8kL^3"}, "missing-bracket"),
    Case("propped", {"R_B": "144/2*4 kN"}, "missing-bracket"),
    Case("propped", {"R_B": "18 kN", "R_A": "66 kN"}, "later-sign", "equation of equilibrium"),
    Case("propped", {"R_B": "21 kN"}, ""),
    symbolic("propped", {"R_B": "2qL/7"}, ""),
    # With R_B = 20 kN, equilibrium gives R_A = 28, M_A = 16 and M_pos = 20^2/24.
    Case("propped", {"R_B": "20 kN", "R_A": "28 kN"}, "follow-through", "from your RB"),
    Case("propped", {"R_B": "20000 N", "M_A": "16 kN*m"}, "follow-through"),
    Case("propped", {"R_B": "20 kN", "M_pos": "16.7 kN*m"}, "follow-through"),
    Case(
        "propped", {"R_B": "20 kN", "R_A": "29 kN", "M_A": "20 kN*m"}, "follow-through", "your RA"
    ),
    Case("propped", {"R_B": "23.6 kN", "M_A": "1.44 kN*m"}, "follow-through"),  # From 23.64.
    Case("propped", {"M_A": "30 kN*m", "sigma": "60 MPa"}, "follow-through", "from your MA"),
    Case("propped", {"R_B": "24 kN", "R_A": "24 kN"}, "follow-through"),
    Case("fixed", {"R_A": "19 kN", "M_A": "20 kN*m", "M_B": "-14 kN*m"}, "follow-through"),
    Case("shaft", {"F": "635 lb", "R_A": "243 lb", "R_C": "-78 lb"}, "follow-through"),
    symbolic("propped", {"R_B": "qL/3", "R_A": "2qL/3"}, "follow-through"),
    symbolic("propped", {"R_B": "qL/3", "M_A": "qL^2/6"}, "follow-through"),
    symbolic("propped", {"R_B": "qL/3", "M": "qL(L-x)/3 - q(L-x)^2/2"}, "follow-through"),
    symbolic("propped", {"M_A": "qL^2/7", "sigma": "qL^2/7S"}, "follow-through"),
    symbolic("rod", {"T": "qL/4", "R_A": "0.75qL"}, "follow-through"),
    Case("propped", {"R_B": "20 kN", "R_A": "27 kN"}, ""),
    Case("propped", {"R_B": "20 kN", "d_max": "0.5 mm"}, ""),
    Case("propped", {"R_B": "", "R_A": "27 kN"}, ""),
    Case("propped", {"R_B": "21", "R_A": "27 kN"}, ""),
    Case("propped", {"R_B": "21 kN*m", "R_A": "27 kN"}, ""),
    Case("propped", {"R_B": "0 kN", "R_A": "48 kN"}, "redundant-ignored"),
    symbolic("propped", {"R_B": "qL - Lq", "R_A": "qL"}, "redundant-ignored"),
    symbolic("propped", {"R_B": "qL^2/3", "R_A": "qL - qL^2/3"}, "wrong-dimension"),
]


def problem_file(entry_id, values, parts):
    entry = TEXTBOOK[entry_id]
    values, structure = values or entry["values"], dict(entry["structure"])
    if "S" in values:
        structure["beams"] = [structure["beams"][0] | {"section": SECTION}]
    return {
        "title": "A beam",
        "structure": structure,
        "define": entry.get("define"),
        "parameters": {name: {"si": text} for name, text in values.items()},
        "limits": {"slope": 1, "deflection": 1, "strain": 1},
        "statement": "A beam.",
        "parts": parts,
    }


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    """Each case is a student, and has a release of its own problem and form."""
    rooms = {}

    def mark(case):
        if (case.problem, case.form) not in rooms:
            room = rooms[case.problem, case.form] = Classroom(tmp_path_factory.mktemp("case"))
            room.write_problem("beam", problem_file(*PROBLEMS[case.problem]))
            room.set(["beam"], form=case.form, follow_through_cap="off").enrol(["a"]).generate()
        room = rooms[case.problem, case.form]
        details = room.grade([("a", "beam", *item) for item in case.answers.items()])
        return details["a", "beam", list(case.answers)[-1]], room.feedback("a")

    return mark


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.problem} {case.answers}")
def test_diagnosis_in_the_details_and_on_the_page(marked, case):
    row, page = marked(case)
    assert (row["verdict"], row["diagnosis"]) == ("incorrect", case.expected)
    assert row["score"] == (row["out_of"] if case.expected == "follow-through" else "0")
    assert case.says in page
    if case.expected:
        assert FEEDBACK[case.expected].split("{")[0].strip() in page


OF_QUESTIONS = (
    "no-limit", "other-limit", "not-rounded", "rounded-down", "oversized", "limit-broken",
    "not-rounded-down", "rounded-up", "undersized",
    "chosen-option",
)  # fmt: skip
"""These have their cases in test_new_questions.py."""


def test_every_diagnosis_has_a_case():
    slips = {code for group in GROUPS for found in solutions(group) for code in found.causes}
    expected = {case.expected for case in CASES} | slips
    expected |= {diagnosis for *_, diagnosis in HAND_RESULTS}
    assert expected - {""} == FEEDBACK.keys() - {"significant-figures", *OF_STEPS, *OF_QUESTIONS}


@pytest.mark.parametrize(
    ("settings", "answers", "score", "diagnosis"),
    [
        ({"credit": {"sign": "40%"}}, {"R_B": "-18 kN"}, "0.4", "sign"),
        (
            {"credit": {"follow-through": 0.5}},
            {"R_B": "20 kN", "R_A": "28 kN"},
            "0.5",
            "follow-through",
        ),
        ({"credit": {"follow-through": "off"}}, {"R_B": "21 kN", "R_A": "27 kN"}, "0", ""),
        ({"significant_figures": 3}, {"R_B": "18.0 kN"}, "1", ""),
        ({"significant_figures": 3}, {"R_B": "18.0001 kN"}, "0.5", "significant-figures"),
        ({"significant_figures": 3}, {"R_B": "21 kN"}, "0", ""),
        ({"absolute_tolerance": "2 kN"}, {"R_B": "20 kN"}, "1", ""),
    ],
)
def test_the_instructor_sets_the_credit(room, settings, answers, score, diagnosis):
    room.write_problem("beam", problem_file(*PROBLEMS["propped"]))
    room.set([{"id": "beam", "points": 6}], **settings).enrol(["a"]).generate()
    row = room.grade([("a", "beam", *item) for item in answers.items()])[
        "a", "beam", list(answers)[-1]
    ]
    assert (row["score"], row["diagnosis"]) == (score, diagnosis)


@pytest.mark.parametrize("form", ["numeric", "symbolic"])
def test_another_students_key_earns_no_follow_through(room, form):
    # Here R_A = -R_B for everyone, so any student's key is consistent with itself.
    room.set(["temperature-propped"], form=form).enrol(2).generate()
    details = room.grade([("s000", *row[1:]) for row in room.key() if row.student == "s001"])
    assert details["s000", "temperature-propped", "R_B"]["verdict"] == "incorrect"
    assert details["s000", "temperature-propped", "R_A"]["score"] == "0"
    assert "other-key" in [item.code for item in room.graded.review]
    assert "student's key" not in room.feedback("s000")


def test_a_formula_that_is_exactly_a_mistake_is_wrong_however_close(room):
    room.write_problem("beam", problem_file(*PROBLEMS["propped"]))
    room.set(["beam"], form="symbolic", tolerance="5%").enrol(["a", "b"]).generate()
    details = room.grade(
        [("a", "beam", "d_max", "qL^4/192EI"), ("b", "beam", "d_max", "qL^4/191EI")]
    )
    assert details["a", "beam", "d_max"]["diagnosis"] == "midspan-for-maximum"
    assert details["b", "beam", "d_max"]["verdict"] == "correct"


def test_a_part_may_not_be_answered_in_terms_of_another(marked):
    row, _ = marked(symbolic("propped", {"R_A": "qL - R_B"}, ""))
    assert (row["verdict"], row["diagnosis"]) == ("invalid", "forbidden-name")


def test_a_zero_key_is_judged_against_the_problems_scale(room):
    parts = {"R_C": "C.Fy"}
    room.write_problem("beam", problem_file("spring-three-supports", None, parts))
    room.set(["beam"]).enrol(["a", "b"]).generate()
    details = room.grade([("a", "beam", "R_C", "2 lb"), ("b", "beam", "R_C", "100 lb")])
    assert [row["verdict"] for row in details.values()] == ["correct", "incorrect"]
