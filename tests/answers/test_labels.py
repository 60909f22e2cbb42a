"""Labels, working and remarks: nothing typed is dropped if it could change the value."""

import pytest

from tests.answers.outcomes import outcome, rows

GROUPS = [
    {
        "case": {"reference": "22.5 kN", "positive": "up"},
        "correct": [
            "2R = 45 kN", "2 R_B = 45 kN", "R/2 = 11.25 kN", "-R_B = -22.5 kN", "2*R_B = 45 kN",
            "R (kN) = 22.5", "R [N] = 22500", "R in kN = 22.5", "R/kN = 22.5", "R_kN = 22.5",
            "R_B_kN = 22.5", "reaction in kips: 5.06", "R (kN) = 22500 N", "22.5 = R (kN)",
            "Reaction in kN at B = 22.5", "R (N) = 22500 = 22.5 kN", "force in bar = 22.5 kN",
            "force in the rod = 22.5 kN", "R(C) = 22.5 kN", "R 2 = 22.5 kN", "1. R_B = 22.5 kN",
            "(a) R_B = 22.5 kN", "Part 2: 22.5 kN",
            "3qL/8 = 22.5 kN", "3wL/8 = 3(10)(6)/8 = 22.5 kN", "qL - R_A = 22.5 kN",
            "60 - R_A = 22.5 kN", "5F/16 = 22.5 kN", "M/L = 22.5 kN", "3EIδ/L^3 = 22.5 kN",
            "R_B = 2R_A = 22.5 kN", "R_B = 3/5 R_A = 22.5 kN", "2P = 22.5 kN", "Ay = 22.5 kN",
            "ΣFy = 0 => R_B = 22.5 kN", "M_A = 45 kNm, so R_B = 22.5 kN", "∴ R_B = 22.5 kN",
            "ΣM = 0 → 6R_B = 135 ⇒ R_B = 22.5 kN", "3qL/8 => 22.5 kN", "I think R = 22.5 kN",
            "22.5 kN (from equilibrium)", "22.5 kN [by superposition]", "22.5 kN // see my notes",
            "22.5 kN from equilibrium", "22.5 kN, by symmetry", "22.5 kN - from the table",
            "22.5 kN. I used the tables", "22.5 kN up (from statics)", "22.5 kN (statics) up",
            "22.5 kN at B (from moments about A)", "22.5 kN (by double integration)",
            "22.5 kN (three-moment equation)", "22.5 kN (approx)", "22.5 kN (I hope)",
            "22.5 kN (up positive)", "-22.5 kN (taking down as positive)", "22.5 kN (≈ 5.06 kip)",
            "22.5 kN (or 5.06 kip)", "22.5 kN (approx. 5.06 kip)", "5058 # (from the tables)",
            "22.5 kN at 6 m", "22.5 kN at 6 m from A", "22.5 kN # force in the bar",
            "Reaction from statics is 22.5 kN", "R = 22.5 kN R = 22.5 kN",
            r"\frac{R_B}{2} = 11.25 kN", "½R_B = 11.25 kN", "a) 22.5 kN", "22.5 kN (3sf)",
            "q = 10 kN/m, L = 6 m, R_B = 22.5 kN", "R_B(6) - 135 = 0; R_B = 22.5 kN",
            "ΣFy = 0: R_B = 22.5 kN", "22.5 kN (= 3qL/8)", "22.5 kN - up", 'R_B=22.5" kN"',
            "R_down = -22.5 kN", "22.5 kN (i.e. 5.06 kip up)", "22.5 kN on the beam",
        ],
        "incorrect": [
            "2R = 22.5 kN", "R/2 = 22.5 kN", "-R = 22.5 kN", "R (N) = 22.5", "R_kip = 22.5",
            "R (kN*m) = 22.5", "22.5 = R (N)", "22.5 kN (down positive)", "Answer: 2R = 22.5 kN",
            r"\frac{R_B}{2} = 22.5 kN", "(-R_B) = 22.5 kN", "R_B*(-1) = 22.5 kN",
            "R_down = 22.5 kN", "22.5 kN = R_B (down)",
        ],
        "label": [
            "R L = 22.5 kN", "R*L = 22.5 kN", "twice the reaction = 22.5 kN", "not R = 22.5 kN",
            "R (x10^3) = 22.5 kN", "half R = 22.5 kN", "negative R = 22.5 kN", "R/qL = 22.5 kN",
            "R_A + R_B = 22.5 kN",
        ],
        "remark": [
            "22.5 kN (not sure of the sign)", "22.5 kN (or maybe 37.5)", "22.5 kN # times two",
            "22.5 kN (but negative)", "22.5 kN, but negative",
            "22.5 kN (acting down on the beam)",
            "22.5 kN # from table 9, it is 30", "22.5 kN (thousand)", "22.5 kN (measured in kips)",
            "22.5 kN (other sign)", "22.5 kN (halved)",
        ],
        "two-answers": [
            "R = 37.5 kN R = 22.5 kN", "R = 37.5 kN so R = 22.5 kN", "22.5 +- 0.5 kN", "--22.5 kN",
            "R_A = 37.5 kN reaction = 22.5 kN", "22.5 kN (or 37.5 kN)", "R = 37.5kNR = 22.5 kN",
            "R_B = 22.5 kN, so R_A = 37.5 kN", "Ay = 37.5 kN, By = 22.5 kN", "37.5 kN, R = 22.5 kN",
        ],
        "mixed-units": ["R (mm) = 22.5 kN"],
        "unknown-unit": [
            "R - 5 = 22.5 kN", "R != 22.5 kN", "R <= 22.5 kN",
            "R += 22.5 kN", "√R = 22.5 kN",
        ],
    },
    {
        "case": {"reference": "25.8 mm", "unit": "mm"},
        "correct": [
            "δ_m = 25.8", "δ (in) = 1.016", "deflection in inches: 1.016", "δ in m = 0.0258",
            "deflection in span 2 = 25.8", "deflection at the foot = 25.8", "v(2 m) = 25.8",
            r"\delta\,[\mathrm{m}] = 0.0258", "δ × 10^3 = 25800", "delta_cm = 2.58", "129/5 (25.8)",
            "25.8 # from the tables", "PL^3/3EI = 25.8", "δ_L/2 = 25.8", "δ_1/2 = 25.8",
            "metres: 0.0258", r"\frac{\delta}{m} = 0.0258", "25.8 mm in span AB",
        ],
        "incorrect": ["δ [cm] = 25.8", "δ/m = 25.8", "delta_in = 25.8", "δ m = 25.8"],
        "label": ["EI δ = 25.8", "EAu = 25.8", "δ (10^-3 m) = 25.8"],
        "remark": ["25.8 (given in metres)", "25.8 (from the right end)", "25.8 mm from B"],
    },
    {
        "case": {"reference": "-30 kN*m", "positive": "sagging"},
        "correct": [
            "max negative moment = -30 kNm", "R_B L - qL^2/2 = -30 kNm", "M (kN·m) = -30",
            "M in kN m: -30", "M_kNm = -30", "M at half span = -30 kNm", "M = ⁻30 kNm",
        ],
    },
    {"case": {"reference": "13.4 MPa"}, "correct": ["M/S = 13.4 MPa", "σ (N/mm²) = 13.4"]},
    {
        "case": {"reference": "q*L^4/(8*E*I)", "symbols": ["A", "E", "I", "L", "a", "k", "q"]},
        "correct": [
            "E I v = qL^4/8", "E*I*delta_B = qL^4/8", "vEI = qL^4/8", "EIy = qL^4/8",
            "8EIδ = qL^4", "δ/L = qL^3/8EI", "kδ = kqL^4/8EI", "-v = -qL^4/8EI", "EI w = qL^4/8",
            "EI × tip deflection = qL^4/8", "deflection: EI v = qL^4/8", "EI v(L) = qL^4/8",
            "EI v = qL^4/8 => v = qL^4/8EI", "δ A = qL^4/8EI", "A y = qL^4/8EI",
            "wL^4/8EI = qL^4/8EI",
            "a deflection = qL^4/8EI", "The deflection at A is qL^4/8EI", "δ (mm) = qL^4/8EI",
            "qL^4/8EI (0.125qL^4/EI)", "0.125qL^4/EI (qL^4/8EI)", "qL^4/8EI (= qL^4/(8EI))",
            "qL^4/8EI (from the table)", "qL^4/8EI # a cantilever", "qL^3/8EI (L)",
            "〖qL〗^4/〖8EI〗", "{qL}^4/(8EI)", r"\frac{q{L}^{4}}{8{EI}}", "q〖L^2〗^2/8EI",
            r"\frac{q}{8EI}{L}^4", r"{\delta}_{B} = qL^4/8EI", "q{2L - L}^4/8EI",
            r"\frac{\{qL\}^4}{8EIq^3}", r"\frac{{\left(qL\right)}^4}{8EIq^3}",
            "qL^4/4EI + -qL^4/8EI", "qL^4/16EI--qL^4/16EI", "qL^4/8El", "δ_BEI = qL^4/8",
            "eiv = qL^4/8", r"\frac{\delta_B}{L^{3}} = \frac{qL}{8EI}",
            "qL^4/8EI (qL^4/4EI - qL^4/8EI)",
        ],
        "incorrect": [
            "vEI = qL^4/8EI", "L δ = qL^4/8EI", "δ*L = qL^4/8EI", "kδ = qL^4/8EI", "-v = qL^4/8EI",
            "EI × tip deflection = qL^4/8EI", "deflection: EI v = qL^4/8EI", "q〖2L - L〗^4/8EI",
            "δ_BEI = qL^4/8EI", "qL^3/8EI*〖2L - L〗",
        ],
        "two-answers": [
            "qL^4/8EI (0.25qL^4/EI)", "v = qL^4/EI v = qL^4/8EI", "qL^4/4EI+-qL^4/8EI",
            "-+qL^4/8EI", "v = qL^4/EI or maybe v = qL^4/8EI",
        ],
        "bracket": [r"\frac{q{2L - L}^4}{8EI}"],
        "remark": ["qL^4/8EI (maybe qL)"],
        "unknown-name": ["qL^4/8EI (alpha)", "qL^4/8EI (wb)"],
    },
    {
        "case": {"reference": "q*L^3/(6*E*I)"},
        "correct": ["θ (rad) = qL^3/6EI", "θ (deg) = 30qL^3/(πEI)", "EI dv/dx = qL^3/6"],
        "incorrect": ["θ (deg) = qL^3/6EI"],
        "label": ["θ (mrad) = qL^3/6EI"],
    },
    {
        "case": {"reference": "P*x/2", "symbols": ["L", "P"], "interval": ["0", "L/2"]},
        "correct": [
            "Px/2 for 0<x<L/2", "Px/2, 0 ≤ x ≤ 0.5L", "Px/2 for x < L/2", "Px/2 (for 0<x<L)",
            r"Px/2, 0 \le x \le \frac{L}{2}", "Px/2 for 0<x<L/2 (by statics)",
            "Px/2, x ∈ [0, L/2]", "Px/2 for x from 0 to L/2",
        ],
        "wrong-range": ["Px/2 for x > L/2", "Px/2 for 0<x<L/4", "Px/2 (L/4 < x < L)"],
    },
    {
        "case": {"reference": "5.5 ft", "unit": "ft"},
        "correct": ["5 ft -6 in", "5 ft. - 6 in.", "5-1/2", "5 feet - 6 inches", "5'6"],
        "incorrect": ["5 - 1/2"],
    },
]  # fmt: skip


@pytest.mark.parametrize(("case", "answer", "expected"), rows(GROUPS))
def test_outcome(case, answer, expected):
    assert outcome(case, answer) == expected
