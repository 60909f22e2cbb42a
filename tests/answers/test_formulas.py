"""Symbolic answers. Each group has a key and, by outcome, the answers that earn it.

An outcome is "correct", "incorrect" or the code of an invalid answer.
"""

import pytest

from tests.answers.outcomes import outcome, rows

BEAM = ["E", "I", "L", "q"]
SPAN = {"interval": ["0", "L"]}
SPLIT = {"define": {"b": "L - a"}, "assume": ["a < L"]}

GROUPS = [
    {
        "case": {"reference": "5*q*L^4/(384*E*I)", "symbols": BEAM},
        "correct": [
            "5𝑞𝐿⁴/384𝐸𝐼", "５ｑＬ＾４／３８４ＥＩ", "5qℓ⁴÷(384EI)", "5∙q∙L^4∕(384∙E∙I)",
            "(5q〖L〗^4)/384EI", "5\u200bq\u2062L\u00a0^ 4 /\u2009384EI", "5qLˆ4/384ΕΙ",
            "5.q.L^4/(384.E.I)", "5 x q x L^4/(384 x E x I)", "5*q.*L.^4./(384*E*I)",
            "[5qL^4]/{384EI}", "5/384 qL^4/EI", "5/384*qL^4/EI", "qL^4/EI*5/384", "5qL^4/384/EI",
            "5qL^4(384EI)^-1", "5qL⁴E⁻¹I⁻¹/384", "5q(L^2)^2/384EI", "5qLLLL/384EI",
            r"$\frac{5qL^4}{384EI}$", r"$$\boxed{\dfrac{5\,q\,L^{4}}{384\,E\,I}}$$",
            r"\(\frac{5}{384}\cdot\frac{qL^4}{\mathrm{EI}}\)", r"\[\frac{{5q{L^4}}}{{384EI}}\]",
            r"\delta_{\text{max}} = \frac{5 q L^4}{384 E I}.", r"\frac5{384}qL^4/EI",
            r"\begin{align*} v &= \frac{5qL^4}{384EI} \\ \end{align*}",
            "Rational(5,384)*q*L**4/(E*I)", "5*q*pow(L,4)/(384*E*I)", "[5*L**4*q/(384*E*I)]",
            "{delta: 5*L**4*q/(384*E*I)}", "Eq(v, 5*L**4*q/(384*E*I))", "'5*q*L^4/(384*E*I)'",
            "ans =\n\n(5*L^4*q)/(384*E*I)\n", "Out[3]: 5*L**4*q/(384*E*I)", "`5qL^4/384EI`",
            "=5*q*L^4/(384*E*I)", "δ_max = 5qL^4/384EI", "|v(L/2)| = 5qL^4/384EI",
            "v(x=L/2) = 5qL^4/384EI", "The deflection is 5qL^4/384EI.", "δ: 5qL^4/384EI",
            "δ_C = v(L/2) = 5qL^4/384EI ≈ 0.013qL^4/EI", "δ = 5wL^4/384EI = 5qL^4/384EI",
            "5ql^4/384ei", "qL^4/76.8EI", "qL^4/76.9EI", "1.3e-2qL^4/EI", "1.3E-2qL^4/EI",
            "1.3×10⁻² qL^4/EI", "1,3x10^-2 qL^4/EI", "5qL^4/384.0EI", "5.0*q*L**4.0/(384.0*E*I)",
            "5qL^4/384EI or 0.013qL^4/EI", "2 1/2 qL^4/192EI", "2½qL^4/192EI",
        ],
        "incorrect": [
            "5qL^4/385EI", "5qL^4/385.0EI", "qL^4/77EI", "5qL^4/384*EI", "5qL^4/384E*I",
            "5qL^4/384·E·I", "5qL^4/(384E)*I", "5*q*L**4.0/(385*E*I)", "10q*4^0.5*L^4/1540EI/2*2",
            "0.0128qL^4/EI", "0.013qL^4/EI + 1e-9q", "0.013qL^3/EI", "0.013qL^4.001/EI",
            "5qL^4/385EI = 0.013qL^4/EI", "5qL^4/384EI + 1e-60", "5qL^4/384EI*355/113/pi",
            "5qL^4/384EI + (2^61-1)q", "q^L", "2v = 5qL^4/384EI",
        ],
        "unknown-name": ["5qL4/384EI", "5wL^4/384EI", "5qL^4/384EI mm", "inf"],
        "two-answers": [
            "5qL^4/384EI, qL^4/8EI", "qL^4/8EI; 5qL^4/384EI", "qL = 5qL^4/384EI",
            "a = qL^4/8EI and b = 5qL^4/384EI", "5qL^4/385EI = 5qL^4/384EI",
        ],
        "bracket": ["5qL^4/(384EI]", "5qL^4/384EI)", r"\frac{5qL^4}{384EI", r"\frac{5qL^4}"],
        "syntax": [
            "5qL^4/", "*5qL^4", "5qL^/384EI", "±5qL^4/384EI", "5 5qL^4/384EI", "v =", "()",
            r"\foo{5qL^4}/384EI", "5qL^4?/384EI", "5qL^4/3.8.4EI", "⑤qL^4/384EI",
        ],
        "wrong-direction": ["5qL^4/384EI down"],
        "division-by-zero": ["5qL^4/0", "q/(qL - Lq)", "q/sin(0)", "q*0^-1"],
        "undefined": ["sqrt(-q)", "q tan(pi/2)"],
        "too-large": [
            "(q+L)^101", "((q+L)^60)^60", "q^(10^9)", "2^2^2^2^2^2", "-q^" * 40 + "q", "1" * 101,
            "0.5(q+L+E+I)^60", "sqrt " * 40 + "q", r"\frac{" * 40 + "q" + "}{2}" * 40,
            "q=" * 20 + "2q=" * 20 + "q", "+".join(["|q|"] * 40), "q^L*" * 9 + "q",
            "+".join(["q/2L"] * 12),
        ],
    },
    {
        "case": {"reference": "3*q*L/8", "symbols": ["L", "q", "R_B"], "forbidden": ["R_B"]},
        "correct": ["R_B = 3qL/8", "³⁄₈qL", "3⁄8 qL", "R_B = qL - R_A = 3qL/8", "R_B^y = 3qL/8"],
        "forbidden-name": ["R_B", "RB", "3qL/8 + R_B - R_{B}"],
    },
    {
        "case": {"reference": "P*L^3/(3*EI) + P*h/EA", "symbols": ["EA", "EI", "L", "P", "h"]},
        "correct": [
            "PL^3/3EI + Ph/EA", "P*L^3/(3*E*I) + P*h/(A*E)", "PL^3/3IE + Ph/AE",
            "P/E (L^3/3I + h/A)", "PL^3/3/E/I + Ph/E/A", "0.333PL^3/(E I) + Ph/(E A)",
        ],
        "incorrect": ["PL^3/3E*I + Ph/EA", "PL^3/3EA + Ph/EI"],
        "unknown-name": ["PL^3/3E", "PL^3/3I + Ph/EA"],
    },
    {
        "case": {"reference": "P*EI_1/(EI_1 + EI_2)", "symbols": ["EI_1", "EI_2", "P"]},
        "correct": ["P EI1/(EI1+EI2)", "P I_1/(I_1+I_2)", "P(EI)_1/((EI)_1+(EI)_2)", "P/(1+I₂/I₁)"],
        "incorrect": ["P I_2/(I_1+I_2)"],
    },
    {
        "case": {"reference": "P/EI", "symbols": ["E", "EI", "I", "P"]},
        "correct": ["P/(E*I)", "P/EI", "P/E/I"],
        "incorrect": ["P/E"],
    },
    {
        "case": {"reference": "E_1*A_c*alpha*DeltaT"},
        "correct": [
            "E1Acα∆T", "E₁ A_c 𝛼 𝛥𝑇", r"E_1 A_{c}\alpha\,\Delta T", "E_1*A_c*alpha*Delta*T",
            "E_(1) A_c alpha delta T", r"{E}_{1}{A}_{\mathrm{c}}\alpha \Delta{T}",
            "E1AcalphaDeltaT", "E_1 A_c alpha Delta_T", "e1 ac Alpha deltat",
        ],
        "unknown-name": ["E A_c α ΔT", "E_2 A_c α ΔT", "E_12 A_c α ΔT", "E_1 A_c a ΔT", "E_1A_cαT"],
    },
    {
        "case": {"reference": "A_c*mu/(A*c)"},
        "correct": ["A_c µ/(Ac)", "A_{c}μ/Ac"],
        "incorrect": ["Ac mu/(A c)"],
    },
    {
        "case": {"reference": "M_A*h/H", "symbols": ["H", "M_A", "M_a", "h"]},
        "correct": ["MAh/H"],
        "incorrect": ["M_a h/H", "M_A H/h"],
        "unknown-name": ["m_a h/H"],
    },
    {
        "case": {"reference": "2*c*w", "positive": "ccw"},
        "correct": ["2cw", "cw*2", "2w(c)", "2 w C", "2cw ↺"],
    },
    {
        "case": {"reference": "-t*DeltaT", "positive": "tension"},
        "correct": ["-t Delta T", "tΔT (C)", "-ΔT(t)"],
        "incorrect": ["tΔT (T)"],
    },
    {
        "case": {"reference": "2*E + 3*I"},
        "correct": ["2E+3I", "3I+2E", "2 E + 3 I"],
        "incorrect": ["2e+3I"],
    },
    {
        "case": {"reference": "P*I*pi"},
        "correct": ["PIpi", "π PI", "3.14 P I", "np.pi*P*I", "22/7 PI"],
        "incorrect": ["pi^2", "3PI"],
    },
    {
        "case": {"reference": "P*x^2*(3*L - x)/(6*E*I)", **SPAN, "positive": "down"},
        "correct": [
            "v(x) = Px^2(3L-x)/6EI, 0 ≤ x ≤ L", "Px^2(3L-x)/6EI for 0<x<L",
            "Px^2(3L-x)/6EI (0 <= x <= L)", "Px^2(x-3L)/6EI ↑", r"Px^2(3L-x)/6EI \downarrow",
            "P/EI(0.5Lx^2 - 0.167x^3)", "1.667 x 10^-1 Px^2(3L-x)/EI", "Px^2|x-3L|/6EI",
            "EI v(x) = PLx^2/2 - Px^3/6", "Px^2(3L-x)/6EI Ans.",
            r"Px^2(3L-x)/6EI + P{\left\langle - L + x \right\rangle }^{0}",
            "<-L+x>^2 + Px^2(3L-x)/6EI", "Px^2(3L-x)/6EI + P<x-L>^3", "P<x>^2(3L-x)/6EI",
            "Px^2 sqrt((x-3L)^2)/6EI",
            "1/2 PLx^2/EI - 1/3 Px^3/EI + 1/6 Px^3/EI + 1/2 Px - 1/4 Px - 1/4 Px + 1/2 L - 1/2 L",
        ],
        "incorrect": [
            "P/EI(0.5Lx^2 - 0.17x^3)", "P/EI(0.5Lx^2 - 0.167x^3 + 0.00001L^3)", "0.5PLx^2/EI",
            "Px^2(3L-x)/6EI + P<x-0.999L>^3/EI", "Px^2(3L-x)/6EI + P<L/1000-x>^3/EI",
            "Px^2(3L-x)/6EI + <x-L/2>^0 - <x-501L/1000>^0", "Px^2(3L-x)/6EI * |x-L/500|/(x-L/500)",
            "Px^2(3L-x)/6EI * sqrt((x-L/500)^2)/(x-L/500)", "Px^2(3L-x)/6EI + <P-1000E>",
            "Px^2(3L-x)/6EI up", "EIv = Px^2(3L-x)/6EI",
        ],
        "sign-and-direction": ["-Px^2(3L-x)/6EI up", r"\frac{-Px^2(3L-x)}{6EI} ↑"],
        "wrong-direction": ["Px^2(3L-x)/6EI clockwise", "Px^2(3L-x)/6EI →"],
        "two-answers": ["Px^2(3L-x)/6EI up down"],
    },
    {
        "case": {"reference": "P*b*x/L - P*(x - a)", **SPLIT, "interval": ["a", "L"]},
        "correct": [
            "Pbx/L - P<x-a>", "Pbx/L - P〈x−a〉¹", r"Pbx/L - P\left\langle x-a\right\rangle^{1}",
            "P*b*x/L - P*SingularityFunction(x, a, 1)", "Pbx/L - P(x-a)Heaviside(x-a)",
            "Pa(L-x)/L", "Pbx/L - P<x-a> + P<x-a>^-1", "Pbx/L - P<x-L+b>", "Pa<L-x>/L",
        ],
        "incorrect": ["Pbx/L - P<x-a>^0", "Pbx/L - P<x-b>", "Pbx/L - P<x-a> + P<x-1000a>"],
    },
    {
        "case": {"reference": "P*abs(L - 2*a)/3", "assume": ["a < L"]},
        "correct": ["P|2a-L|/3", "0.333P Abs(L-2a)", "P√((L-2a)²)/3", "P(<L-2a> + <2a-L>)/3"],
        "incorrect": ["P(L-2a)/3", "P(2a-L)/3", "P<L-2a>/3", "100P|L-2a|/301"],
    },
    {
        "case": {"reference": "P*(L - a)", "assume": ["a < 1.001*L"]},
        "incorrect": ["P|L-a|", "P sqrt((L-a)^2)"],
    },
    {
        "case": {"reference": "alpha*T", "signed": ["T"]},
        "correct": ["α(T)"],
        "incorrect": ["α|T|", "α sqrt(T^2)", "1.001α sqrt(T^2)"],
    },
    {
        "case": {"reference": "3*q*k*L^4/(24*E*I + 8*k*L^3)"},
        "correct": [
            "0.375qL/(1 + 3EI/kL^3)", "0.125qL^4/EI/(0.333L^3/EI + 1/k)", "qkL^4/(8EI + 2.67kL^3)",
            "0.375qL - 0.375qL/(1 + 0.333kL^3/EI)",
        ],
        "incorrect": ["qkL^4/(8EI + 2.7kL^3)", "qkL^4/(8EI + 2.67kL^3 + 0.001k)", "0.375qL"],
    },
    {
        "case": {"reference": "P*(1 + k/1000 + k^2)/(1 + k)"},
        "correct": ["P(1 + 0.001005k + k^2)/(1 + k)"],
        "incorrect": ["1.001P(1 + k^2)/(1 + k)"],
    },
    {
        "case": {"reference": "P*sin(theta)^2*cos(theta)/2"},
        "correct": [
            "P sin^2 θ cos θ/2", "P sin²θ cosθ / 2", r"\frac{P}{2}\sin^{2}\theta\cos\theta",
            "P sin(2θ) sin(θ)/4", "P sin 2θ sin θ/4", "P(1-cos^2(θ))/(2 sec θ)",
            "0.2505 P sin(2θ) sin(θ)", "P*math.sin(theta)**2*Cos[theta]*sin(30°)",
        ],
        "incorrect": ["P sin(θ^2) cos θ/2", "P sin θ cos^2 θ/2", "P sin^2 θ cos θ sin(40)"],
        "syntax": ["P sin^-1 θ"],
    },
    {
        "case": {"reference": "q*L^2*(sin(pi*x/L) - x/L)/pi^2", **SPAN},
        "correct": [
            "qL^2(sin πx/L - x/L)/π^2", "0.1013qL^2 sin(3.14x/L) - 0.101qLx",
            r"\frac{qL^2}{\pi^2}\left(\sin{\left(\frac{\pi x}{L} \right)} - \frac xL\right)",
        ],
        "incorrect": [
            "0.1013qL^2 sin(3.2x/L) - 0.101qLx", "0.1013qL^2 sin(πx/L)",
            "qL^2(sin(πx/L) - x/L)/π^2 + 99(sin(3.14x/L) - sin(3.15x/L))",
        ],
    },
    {
        "case": {"reference": "sqrt((L^2 - b^2)/3)", "assume": ["b < L"]},
        "correct": [
            "√(L²−b²)/√3", "0.577 sqrt(L^2-b^2)", "(0.333L^2 - 0.334b^2)^0.5", "((L-b)(L+b)/3)^½",
            r"\sqrt[4]{(L^2-b^2)^2/9}", "sqrt3 sqrt(L^2-b^2)/3", "L sqrt(0.333 - 0.334b^2/L^2)",
        ],
        "incorrect": ["(L-b)/√3", "0.57 sqrt(L^2-b^2)", "sqrt((L^2+b^2)/3)", "sqrt((L^2-2b^2)/3)"],
    },
    {
        "case": {"reference": "0.578465*L"},
        "correct": ["L(15-√33)/16", "0.58L", "4L/6.9", "11L/19", "L/√3"],
        "incorrect": ["0.57L", "5L/8", "0.578"],
    },
    {
        "case": {"reference": "q*L/4", "tolerance": 0.02},
        "correct": ["0.255qL", "0.245qL"],
        "incorrect": ["0.25501qL", "0.24499qL"],
    },
    {
        "case": {"reference": "-P*a/2", "positive": "sagging", "symbols": ["P", "a"]},
        "correct": ["Pa/2 hogging", "Ma = -Pa/2", "Pa/2, hogging", "hogging moment = Pa/2"],
        "incorrect": ["Pa/2 (sagging)"],
        "wrong-direction": ["Pa/2 ↻", "Pa/2 (T)"],
    },
]  # fmt: skip


@pytest.mark.parametrize(("case", "answer", "expected"), rows(GROUPS))
def test_outcome(case, answer, expected):
    assert outcome(case, answer) == expected
