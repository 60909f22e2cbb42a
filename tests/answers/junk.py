"""Texts that no one would type: scraps of the grammar, and good answers with pieces changed."""

from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey

SCRAPS = [
    *"qLEIxaPTCk0123456789+-*/^()[]{}<>|=,.;:_ '\"\\$%#~!°²³⁻₀½√∛π×−↑↓↺αΔ\n\0\ud800İß①٣𝑞℃",
    *[" ", " ", "**", "10^", "e-3", "E+2", "1e99", "0.5", "7,110", "1 1/2", "^100", "^-1", "^0"],
    *["sin", "cos ", "tan", "sqrt", "abs", "pi", "Rational(", "pow(", "SingularityFunction("],
    *["Heaviside", r"\frac", r"\sqrt[", r"\text{", r"\left", r"\SI", "q_0", "EI", "Delta", "<x-a>"],
    *["kN", "m", "mm2", "in", " ft ", "lb-", "deg", "rad", " per ", " or ", " up", " down", "(T)"],
    *[" in tension", "R_B = ", "EI v = ", " for 0<x<L", "/0", "(L-L)", "^(1/3)", "^x", " x "],
]  # fmt: skip
SYMBOLS = ("EI", "L", "P", "a", "b", "q_0", "q", "x", "DeltaT")
KEYS = [
    FormulaKey("3*q*L/8", ("E", "I", "L", "q"), positive="up", forbidden=("R_B",)),
    FormulaKey("P*b*x/EI", SYMBOLS, (("b", "L - a"),), ("a < L",), ("DeltaT",), ("0", "a")),
    FormulaKey("q*sqrt(L^2 + a^2)*sin(pi*x/L)", SYMBOLS, interval=("0", "L"), positive="tension"),
    NumberKey("7.11 kN", positive="up"),
    NumberKey("0 kN*m", unit="kN*m", scale="5 kN*m", positive="ccw"),
    NumberKey("1.5 in", positive="compression"),
    NumberKey("0.00876 rad"),
]
SEEDS = [
    "R_B = 3qL/8 = 0.375qL up", r"\frac{P b x}{E I}", "P/EI(<x-a>^1 + |L-a|x)", "7.11 kN (1.6 kip)",
    "q√(L²+a²) sin πx/L", "(3/8)(4 kN/m)(4.74 m) ↑", "5 ft 6 1/2 in", "0.502° or 8.76e-3", "0 N·m",
]  # fmt: skip


def junk(chance):
    if chance.random() < 0.4:
        return "".join(chance.choices(SCRAPS, k=chance.randint(1, 9)))
    text = chance.choice(SEEDS)
    for _ in range(chance.randint(1, 3)):
        start = chance.randint(0, len(text))
        end = start + chance.choice([0, 0, 1, 3])
        repeats = chance.choice([1] * 30 + [0] * 5 + [3, 30, 400])
        text = (
            text[:start] + chance.choice([*SCRAPS, text[start : start + 4]]) * repeats + text[end:]
        )
    return text
