"""One text is right for one value, or for two if a person is asked to look."""

import random

import pytest

from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from tests.answers.outcomes import judged

UNITS = [["L", "m"], ["P", "N"], ["q", "N/m"], ["s", "m"]]


@pytest.mark.parametrize(
    ("case", "answer", "verdict", "review"),
    [
        ({"reference": "5.445 kN"}, "1/2(3.3)^2 kN", "correct", True),
        ({"reference": "0.0459 kN"}, "1/2(3.3)^2 kN", "correct", True),
        ({"reference": "7 kN"}, "1/2(3.3)^2 kN", "incorrect", False),
        ({"reference": "5.445 kN"}, "1/2(3.3)^2 = 5.445 kN", "correct", False),
        ({"reference": "22.5 kN"}, "3/8(10)(6) kN", "invalid", False),
        ({"reference": "22.5 kN"}, "3/8(10)(6) = 22.5 kN", "correct", False),
        ({"reference": "22.5 kN"}, "3/8(10 kN/m)(6 m)", "correct", False),
        ({"reference": "3 kN"}, "6/2(1) kN", "correct", False),
        ({"reference": "5*q*L/8"}, "5/8qL", "correct", False),
        ({"reference": "5*q*L/8 + P/2"}, "5/8 qL + 1/2 P", "correct", False),
        ({"reference": "P*x^2*(3*L - x)/(6*E*I)"}, "Px^2/6EI (3L - x)", "correct", False),
        ({"reference": "q*L*pi/2"}, "qL/2π", "correct", True),
        ({"reference": "q*L/(2*pi)"}, "qL/2π", "correct", True),
        ({"reference": "P*a/(2*L)"}, "P/2(a/L)", "correct", True),
        ({"reference": "P*(1 + k)/2"}, "P/2(1 + k)", "correct", True),
        ({"reference": "P*s/(2*L)", "symbol_units": dict(UNITS)}, "P/2(s/L)", "correct", True),
        ({"reference": "q*L + P"}, "qL/1(2) + P/1(2)/2 + qL/2", "invalid", False),
        ({"reference": "q*L/8"}, "qL^2/1(2)/1(3)/1(5)", "incorrect", False),
    ],
)
def test_the_values_of_the_parts_dimension_are_counted(case, answer, verdict, review):
    judgement = judged(case, answer)
    assert (judgement.verdict, judgement.review) == (verdict, review)


def hedge(chance, amount, tail):
    """A text that tries to be many values. `tail` is its unit or its symbols."""

    def factor():
        return f"{1.03 ** chance.choice((1, 2, 4, 8, 16)):.4f}"

    def slashes():
        forms = ("/1({})", "/1 ({})", "/1[{}]", "/1√{}", "/{}(1.03)")
        return "".join(
            chance.choice(forms).format(factor())
            for _ in range(chance.choice((0, 0, 1, 1, 2, 3, 5, 11)))
        )

    def value():
        core = chance.choice((f"{amount}", f"{amount}".replace(".", ","), f"{amount}*1,030/1030"))
        junk = chance.choice(("", "", f" + 0{tail}", " + L - L", f" + {tail}{slashes()}"))
        if tail == " kN":
            return f"{core}{slashes()}{chance.choice((tail, ' KN', ' kn', ' K'))}"
        return f"{core}*{chance.choice((tail, tail.lower(), tail.upper()))}{slashes()}{junk}"

    joint = chance.choice((" = ", " or ", " ≈ ", " R = ", " so R = ", "; "))
    text = joint.join(value() for _ in range(chance.choice((1, 1, 2, 3))))
    return chance.choice(("{}", "R = {}", "+-{}", "{} (" + value() + ")")).format(text)


@pytest.mark.parametrize(
    ("tail", "reference", "kind"), [(" kN", "{} kN", NumberKey), ("qL", "{}*q*L", FormulaKey.of)]
)
def test_no_text_is_right_for_many_keys_of_a_ladder(tail, reference, kind):
    """The keys are 2.5 % apart, so that a value within 1 % of one is not near another."""
    chance = random.Random(tail)
    ladder = [kind(reference.format(f"{10 * 1.025**step:.5f}")) for step in range(-12, 13)]
    counts = set()
    for _ in range(60):
        text = hedge(chance, round(chance.uniform(8, 12), 2), tail)
        if ladder[0].judge(text).verdict == "invalid":
            continue
        right = [found for key in ladder if (found := key.judge(text)).verdict == "correct"]
        assert len(right) <= 1 or (len(right) == 2 and all(found.review for found in right)), text
        counts.add(len(right))
    assert counts == {0, 1, 2}
