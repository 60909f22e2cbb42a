from fractions import Fraction

import pytest

from grader.answers.cases import read_case
from grader.answers.formula_key import FormulaKey
from grader.answers.rules import Rules
from grader.errors import InputError


def test_a_whole_case():
    case = {
        "kind": {"not": ["known"]},
        "reference": "P*b",
        "answer": " Pb ",
        "symbols": ["P", "L", "a", "b"],
        "define": {"b": "L - a"},
        "assume": ["a < L"],
        "interval": [0, "a"],
        "positive": "up",
        "unit": None,
        "forbidden": ["R_B"],
        "tolerance": 0.05,
        "absolute_tolerance": "0.1 mm",
        "significant_figures": 3,
        "decimal_comma": True,
    }
    key = FormulaKey(
        "P*b",
        ("P", "L", "a", "b"),
        define=(("b", "L - a"),),
        assume=("a < L",),
        interval=("0", "a"),
        positive="up",
        forbidden=("R_B",),
    )
    assert read_case(case) == (key, "Pb", Rules(Fraction(1, 20), ("0.1 mm",), 3, True))


@pytest.mark.parametrize(
    ("case", "symbols"),
    [
        ({"reference": "398 lb"}, None),
        ({"reference": "1.2e-5 1/degC"}, None),
        ({"reference": 0.375}, None),
        ({"reference": "398 lb", "symbols": []}, None),
        ({"reference": "0", "symbols": ["q"]}, ("q",)),
        ({"reference": "3 * m", "symbols": ["m"]}, ("m",)),
        ({"reference": "3*N"}, ("N",)),
        ({"reference": "sqrt(2)"}, ()),
        ({"reference": "P*b", "define": {"b": "L - a"}, "interval": ["0", "c"]}, tuple("LPabcx")),
    ],
)
def test_symbols(case, symbols):
    assert getattr(read_case({**case, "answer": ""})[0], "symbols", None) == symbols


@pytest.mark.parametrize(("answer", "text"), [(None, ""), (7.11, "7.11"), (0, "0")])
def test_an_answer_need_not_be_a_string(answer, text):
    assert read_case({"reference": "1", "answer": answer})[1] == text


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"reference": None}, "needs 'reference'"),
        ({"reference": "3qL/8"}, r"write \*"),
        ({"reference": "5 blorps"}, "not a known unit"),
        ({"reference": "q/(L - L)"}, "division by zero"),
        ({"reference": "5 kN", "unit": "mm"}, "measures length"),
        ({"reference": "0 kN", "scale": "5"}, "measures pure number"),
        ({"symbols": ["q"]}, "uses L"),
        ({"symbols": "q, L"}, "no symbol"),
        ({"assume": ["q < L", "L < q"]}, "no values"),
        ({"define": {"q": "L", "L": "q"}}, "circle"),
        ({"interval": ["0"]}, "two ends"),
        ({"interval": ["2*L", "L"]}, "no values"),
        ({"interval": ["0", "L"], "define": {"x": "q"}}, "defined"),
        ({"positive": "north"}, "cannot be 'north'"),
        ({"tolerance": -1}, "cannot be negative"),
        ({"absolute_tolerance": ["mm"]}, "not a number"),
        ({"answer": ["q"]}, "single value"),
    ],
)
def test_a_bad_case_is_explained(change, complaint):
    with pytest.raises(InputError, match=complaint):
        read_case({"reference": "q*L", "answer": "qL", **change})


def test_a_case_must_be_an_object():
    with pytest.raises(InputError, match="object"):
        read_case(["q", "q"])
