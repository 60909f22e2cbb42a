"""Text round a value, editors' markup, and near misses that a tolerance must not hide."""

import pytest

from tests.answers.outcomes import outcome, rows

GROUPS = [
    {
        "case": {"reference": "3*q*L/8", "positive": "up", "forbidden": ["R_B", "T", "delta_max"]},
        "correct": [
            r"{3qL \over 8}", r"R_B = 3qL \over 8 = .375qL", r"{3\over8}qL", r"4qL - qL \over 8",
            r"{{3 \over 2} \over 4}qL", r"{3 \over {16 \over 2}}qL", r"3{\cdot}qL/8",
            "3qL/8 at B", "3qL/8 (at B)", "3qL/8 @ B", "3qL/8 up at support B.",
            "3qL/8 at B, upward", "3qL/8 at the right end", "R = 3qL/8 at x = L",
            "R at x = L is 3qL/8", "3qL/8 = R_B", "3qL/8=RB", "3qL/8 = T", "3qL/8 ↑ = R_A = R_C",
            "3qL/8 = δ_max", "R_B = 3/5 R_A = 3qL/8", "3qL<sup>2</sup>/8L", "upward by 3qL/8",
        ],
        "incorrect": [
            r"{8 \over 3qL}", r"3qL \over 8 + q", "5qL/8 at B", "5qL/8 = R_B", "3qL/8 at B down",
            "3qL/8 at x=L↓", "R = 5qL/8 at x = 3qL/8",
        ],
        "two-answers": ["3qL/8 = L", "3qL/8 = l", "3qL/8 = qL", "R_A = 5qL/8\nR_B = 3qL/8"],
        "unknown-name": [
            "3qL/8 at B + qL", "3qL/8 at B or 5qL/8", "3qL/8 = wL", "3qL/8 is wrong", "3qL/8 or R",
        ],
        "forbidden-name": ["3qL/8 = -R_B", "3qL/8 = 2R_B"],
        "syntax": [r"{3qL \over 2 \over 4}", r"3qL/8 \over"],
    },
    {
        "case": {"reference": "P", "symbols": ["L", "P"]},
        "correct": ["R = P", "R = p", "P = R_B", "2P - P = P", "P at x = L/2", "R is P at x = L"],
        "two-answers": ["2P = P"],
    },
    {
        "case": {"reference": "5*L/8", "symbols": ["L", "q", "x"]},
        "correct": ["M_max at x = 5L/8", "It is located at x = 5L/8", "5L/8 = x_max"],
        "remark": ["5L/8 from B"],
    },
    {
        "case": {"reference": "q*L^4/(384*E*I)"},
        "correct": ["0.5qL^4/192EI", "q(0.5L)^4/24EI", "0.0026qL^4/EI", "0.167qL^4/64EI"],
        "incorrect": ["0.5qL^4/193EI", "2.5qL^4/961EI", "0.125qL^4/48EI + qL^4/99999EI"],
    },
    {
        "case": {"reference": "51*q*L/128"},
        "correct": ["0.4qL", "qL/2.5"],
        "incorrect": ["2qL/5", "0.39qL"],
    },
    {
        "case": {"reference": "q*L*x/2 - q*x^2/120"},
        "correct": ["0.5qLx - qx^2/120", "0.5qLx - 0.00833qx^2", "1.005(qLx/2 - qx^2/120)"],
        "incorrect": ["0.5qLx - qx^2/121", "1.011(qLx/2 - qx^2/120)"],
    },
    {
        "case": {"reference": "q*A/384", "define": {"A": "pi*d^2/4"}, "symbols": ["A", "d", "q"]},
        "correct": ["qπd^2/1536", "22qd^2/(7*1536)", "0.0026qA"],
        "incorrect": ["qA/385"],
    },
    {
        # At a = 7 this is 0.535 - 0.989.
        "case": {"reference": "sqrt(2/a) - sin(a+1)"},
        "correct": ["-sin(1+a) + sqrt(2)/sqrt(a)"],
        "incorrect": [
            "abs(sqrt(2/a) - sin(a+1))", "<sqrt(2/a) - sin(a+1)>", "sqrt((sqrt(2/a) - sin(a+1))^2)",
        ],
    },
    {
        "case": {"reference": "(10*x - 3*L)*(1000*x - 301*L)", "interval": ["0", "L"]},
        "incorrect": ["|(10x-3L)(1000x-301L)|"],
    },
    {
        "case": {"reference": "q*x*(L - x)/2", "interval": ["0", "L"]},
        "correct": ["q|x^2-Lx|/2", "EIv'' = qx(L-x)/2", "qx(L-x)/2 = M(x)", "qx&lt;L-x&gt;/2"],
    },
    {
        "case": {"reference": "P*sqrt(2)*sin(a)"},
        "correct": ["√2 P sin(2a/2)"],
        "incorrect": ["√2 P cos a", "√3 P sin a", "√2 P sin(-a)"],
        "division-by-zero": ["√2 P sin(a) sin(π)/sin(π)"],
    },
    {
        "case": {"reference": "q_0*alpha*DeltaT"},
        "correct": [r"q_\circ\alpha{\Delta}T", r"q_0\alpha\triangle T", "q<sub>0</sub>∝ΔT"],
    },
    {
        "case": {"reference": "-398 lb", "positive": "tension"},
        "correct": ["-398 lb at C", "398 lb (C) at x = 2 ft", "-398 lb = T", r"-{796 \over 2} lb"],
        "incorrect": ["398 lb at C"],
        "unknown-unit": ["-398 lb at 30°"],
    },
    {"case": {"reference": "0.00876 rad"}, "correct": [r"\ang{0.502}", "0.502^o"]},
    {"case": {"reference": "4.5 ft"}, "correct": ["4-1/2 ft"], "incorrect": ["4 - 1/2 ft"]},
    {"case": {"reference": "1943 psi"}, "correct": ["1943 p.s.i.", "1.943ᴇ3 psi"]},
    {"case": {"reference": "0.375"}, "correct": ["a/L = 0.375", "dv/dx(L) = 3/8"]},
]  # fmt: skip


@pytest.mark.parametrize(("case", "answer", "expected"), rows(GROUPS))
def test_outcome(case, answer, expected):
    assert outcome(case, answer) == expected
