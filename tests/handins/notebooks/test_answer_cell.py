import random

import pytest
import sympy

import grader
from grader.errors import AnswerError
from grader.handins.notebooks.answer_cell import answer_in
from grader.handins.notebooks.pretty_output import flattened
from tests.notebooks import error, printed, result

COMPUTED = "answer = work()\nanswer"


def read(source, *outputs):
    return answer_in("R_B", source.split("\n"), outputs, is_code=True)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('answer = ""\nanswer', ""),
        ('answer = "5 kN"  # sure\nanswer', "5 kN"),
        ("x = 1\nanswer='5 kN'\nprint(answer)", "5 kN"),
        ('R_B = "5 kN"\nanswer', "5 kN"),
        ('answer = ""\nanswer = -2.5e3', "-2.5e3"),
        ('"5 kN"', "5 kN"),
        ("answer = “5 kN”", "5 kN"),
        ('answer = """\nqL/2\n + P"""\nanswer', "qL/2  + P"),
        (r'answer = "\frac{\theta}{2} \uparrow"', r"\frac{\theta}{2} \uparrow"),
        (r'answer = "\\frac12"', r"\frac12"),
    ],
)
def test_typed_text_outranks_an_earlier_run(source, expected):
    assert read(source) == read(source, result("'9 kN'")) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [("answer = 22.5 kN\nanswer", "22.5 kN"), ("3qL/8", "3qL/8"), ('answer = "1.5""', '1.5"')],
)
def test_forgotten_quotes(source, expected):
    assert read(source) == read(source, error("SyntaxError")) == expected


@pytest.mark.parametrize(
    ("outputs", "expected"),
    [
        ([result("np.float64(-2.5)")], "-2.5"),
        ([result("array([[22.]], dtype=float32)")], "22"),
        ([result("(array([1.e-05]), 'kN*m')")], "1e-05 kN*m"),
        ([result("(np.float64(2.5), '1/m')")], "2.5 1/m"),
        ([result("'[22.5] kN'")], "22.5 kN"),
        ([result("(Fraction(45, 2), 'kN')")], "(45/2) kN"),
        ([result("<Quantity(22.5, 'kilonewton')>")], "22.5 kilonewton"),
        ([result("22.5 <Unit('kilonewton')>")], "22.5 kilonewton"),
        ([result("[L - a]")], "L - a"),
        ([result("(L - a)*(L + a)")], "(L - a)*(L + a)"),
        ([result("[{R_B: 3*L*q/8}]")], "R_B: 3*L*q/8"),
        ([result("Eq(v(x), q*(L - x)**2)")], "v(x) = q*(L - x)**2"),
        ([result("P*SingularityFunction(x, L - a, 1)")], "P*<x - (L - a)>^(1)"),
        ([result("<IPython.core.display.Math object>", r"$\displaystyle \frac12$")], r"\frac12"),
        ([result("  ___\n╲╱ a ", r"$\left[ \sqrt{a}\right]$")], r"\sqrt{a}"),
        ([printed(["22", ".5"]), printed(" kN\n"), printed("Warning", "stderr")], "22.5 kN"),
        ([printed("22.5\n"), result("''")], "22.5"),
        ([printed("step 1\nstep 2\n"), result("7")], "7"),
        ([result("<Figure size 640x480 with 1 Axes>", kind="display_data"), printed("7")], "7"),
    ],
)
def test_saved_output(outputs, expected):
    assert read(COMPUTED, *outputs) == expected


@pytest.mark.parametrize(
    "shown", ["22.5*meter*newton*Prefix(kilo, k, 3, 10)", "22.5⋅k⋅meter⋅newton"]
)
def test_sympys_prefixes(shown):
    assert grader.check(read(COMPUTED, result(shown)), "22.5 kN*m").verdict == "correct"


@pytest.mark.parametrize(
    "source", ['answer = 2\nanswer, "kN"', "answer = 2\nanswer *= 3", 'answer = "%g kN" % x']
)
def test_a_literal_that_is_worked_on_is_not_the_answer(source):
    assert read(source, result("'6 kN'")) == "6 kN"


@pytest.mark.parametrize(
    ("source", "outputs", "code"),
    [
        (COMPUTED, [], "cell-not-run"),
        ("answer = 3*q*L/8\nanswer", [], "cell-not-run"),
        (COMPUTED, [printed("5\n"), error("NameError")], "cell-error"),
        ("# nothing", [], "cell-empty"),
        ("R = work()\nanswer", [result("5")], "cell-unclear"),
        ("print(a)\nb", [printed("5\n"), result("6")], "cell-unclear"),
        (COMPUTED, [printed("   2\n10\n")], "cell-unclear"),
        (COMPUTED, [printed("[ 3. -2.]\n")], "cell-unclear"),
        (COMPUTED, [printed("5" * 20_000)], "cell-unclear"),
        (COMPUTED, [result("array([1., 2.])")], "cell-unclear"),
        (COMPUTED, [result("(2, L)")], "cell-unclear"),
        (COMPUTED, [result("('q', 'L')")], "cell-unclear"),
        (COMPUTED, [result("np.float64(nan)")], "cell-unclear"),
        (COMPUTED, [result("⎡q⎤\n⎣L⎦", r"\begin{matrix}q\\L\end{matrix}")], "cell-unclear"),
        (COMPUTED, [result("⎡q  L⎤\n⎢─  ─⎥\n⎣2  3⎦")], "cell-unclear"),
        (COMPUTED, [result("⎡ 2   2⎤\n⎣q   L ⎦")], "cell-unclear"),
        (COMPUTED, [result("[q  L]")], "cell-unclear"),
    ],
)
def test_what_is_not_guessed_at(source, outputs, code):
    with pytest.raises(AnswerError) as refusal:
        read(source, *outputs)
    assert refusal.value.code == code


def random_formula(draw, depth):
    if not depth:
        return draw.choice([*sympy.symbols("q L a"), sympy.sqrt(2), sympy.Rational(-3, 8), 12]) * (
            sympy.S.One
        )
    left, right = (random_formula(draw, draw.randrange(depth)) for _ in range(2))
    return draw.choice([left + right, left - right, left * right, left / (right or 1), left**3])


def test_a_drawn_formula_is_read_as_the_one_that_sympy_drew():
    draw = random.Random(1)
    formulas = [random_formula(draw, 4) + random_formula(draw, 3) for _ in range(150)]
    drawings = {
        sympy.pretty(formula, use_unicode=True, wrap_line=False): formula for formula in formulas
    }
    flat = {flattened(text): drawing for text, drawing in drawings.items() if "\n" in text}
    flat.pop(None, None)
    assert len(flat) > 80
    for text, formula in flat.items():
        assert grader.check(text, str(formula), symbols=["q", "L", "a"]).verdict == "correct", text
