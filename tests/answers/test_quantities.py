"""Numeric answers. Conversions are by 1 in = 25.4 mm and 1 lb = 4.44822 N."""

import pytest

from tests.answers.outcomes import judged, outcome, rows

GROUPS = [
    {
        "case": {"reference": "7110 N", "positive": "up"},
        "correct": [
            "7.11kN", "7.11 KN", "7.11 kn", "7.11 kilonewtons", "7.11 kilo-newtons", "7.11 k N",
            "7 110 N", "7\u202f110 N", "7'110 N", "7,110.0 N", "7110. N", "7110,0 N", "7.11e3 N",
            "7.11E+03 N", "7.11 e3 N", "7.11 E 3 N", "7.11e^3 N", "7.11D3 N", "7.11 x 10^3 N",
            "7.11X10^(3) N", "7,11·10³ N", "7.11 10^3 N", "7.11*10**3 N", "0.007 11 MN",
            "+7.11 kN", "7.11 [kN]", "7.11 (kN)", "(7.11 kN)", "7.11*kN", "7.11 kN.",
            r"7.11\,\text{kN}", r"$7{,}110~\mathrm{N}$", r"\SI{7.11}{\kilo\newton}",
            r"7.11\ {\rm kN}", r"R_B \approx \boxed{7.11 \times 10^{3} \text{ N}}",
            r"\frac{64}{9} kN", "7⅑ kN", "64/9 kN", "12 - 4.89 kN", "(12 - 4.89) kN",
            "12 kN - 4890 N", "64 kN*m/9 m", "(3/8)(4 kN/m)(4.74 m)", "3/8 * 4 kN/m * 4.74 m",
            "3 x 2.37 kN", "14.22 sin(30°) kN", "14.22 kN cos 60°", "sqrt(50.55) kN",
            "np.float64(7.11) kN", "1.6 kips up", "1.6 k ↑", "1.6 K", "1598 lb_f", "1598 pounds",
            "1598#", "725 kgf", "↑ 7.11 kN", "7.11 kN ⬆️", "7.11 kN, upwards",
            "7.11 kN acting upward", "7.11 kN in the upward direction", "~7.11 kN",
            "approx. 7.11 kN", "R_B = 3qL/8 = 7.11 kN", "R = 64/9 = 7.11 kN", "7110 N = 7.11 kN",
            "7.11 kN (1.6 kip)", "7.11 kN or 1.6 kips", "left reaction = 7.11 kN",
            "|R_B| = 7.11 kN up", "R_B (↓) = -7.11 kN", "７．１１ ｋＮ", "٧٫١١ kN", "7181.1 N",
            "7038.9 N",
        ],
        "incorrect": [
            "7.11 kN down", "7181.2 N", "7038.8 N", "7.11 MN", "7.11 mN", "7.11 kN/m", "725 kg",
            "7.110 N", "7,11 N", "7.11 × 103 N", "0", "R_B (↓) = 7.11 kN", "7.11 kN (2 m)",
            "2R = 7.11 kN",
        ],
        "missing-unit": ["7110", "7110 up", "14220 sin(30°)"],
        "unknown-unit": ["0.00711 mn", "nan", "seven kN"],
        "two-answers": [
            "7.11 kN or 7.15 kN", "R_A = 5 kN, R_B = 7.11 kN", "5 kN = 7.11 kN", "7.11 kN (2 kip)",
            "7.11 kN or 7.11 kN down",
        ],
        "mixed-units": ["7 kN + 0.11 m", "7 kN + 0.11"],
        "syntax": ["kN", "5 kN 7.11 kN", "7.1.1 kN", "7,1,1 kN", "up", "7.11 ± 5 kN", "7 11 kN"],
        "wrong-direction": ["7.11 kN left", "7.11 kN (T)", "7.11 kN ↺"],
        "division-by-zero": ["7/0 kN", "7 kN/(2 m - 2 m)"],
    },
    {
        "case": {"reference": "-18960.1234568 lb*ft", "positive": "ccw"},
        "correct": [
            "-18960.1234568 lb*ft", "–18.96 kip·ft", "-18.96 ft-kips", "-18.96 kft", "-18.96 K-ft",
            "-18.96 kip - ft", "-18960 ftlbs", "-18960 lb.ft", "-18960 foot-pounds", "-18.96 k'",
            "-227.5 in.-kips", "-227.5 kip in", "-25.7 kNm", "-25.7 KN-M", "-25.7 knm",
            "-25700 nm", "-25.7e6 Nmm", "-25,700,000 N mm", "-25.700.000 N·mm", "-2,57,00,000 Nmm",
            "-25.7 kN x m", "25.7 kN·m ↻", "25.7 kNm (CW)", "25.7 kN-m c.w.",
            r"25.7\text{ kN}\cdot\text{m}\circlearrowright", "-25.7 kNm = 25.7 kNm clockwise",
            "M = 257/10 = 25.7 kNm cw", "-(10 kN)(2.57 m)",
        ],
        "incorrect": [
            "25.7 kNm ↺", "25.7 kNm anti-clockwise", "25.7 kNm counter clockwise", "-25.7 kN/m",
        ],
        "sign-and-direction": ["-25.7 kNm ccw", "(-25.7) kNm ↺"],
        "wrong-direction": ["25.7 kNm hogging"],
    },
    {
        "case": {"reference": "1.5 in"},
        "correct": [
            "1 1/2 in", "1½ in.", "1-1/2 in", '1 1/2"', "1.5″", r"1\frac{1}{2} in", "3/2 in",
            "1/8 ft", "1.5 inches", "38.1 mm", "38100 µm", "38.1 MM", "1.5in", "0 ft 1.5 in",
            "2 in - 1/2 in",
        ],
        "incorrect": ["11/2 in", "1 - 1/2 in", "1.5 in2", "1.5'"],
        "unknown-unit": ["38.1 Mm"],
        "wrong-direction": ["1.5 in down"],
    },
    {
        "case": {"reference": "5.5 ft"},
        "correct": [
            "5 ft 6 in", "5ft6in", "5'6\"", "5′-6″", "5' - 6''", "5 feet 6 inches", "5 ft - 6 in",
        ],
        "incorrect": ["6 ft - 6 in", "5.6 ft"],
    },
    {
        "case": {"reference": "-13.4 MPa", "positive": "tension"},
        "correct": [
            "13.4 MPa (C)", "13.4 MPa C", "13.4 N/mm² in compression", "13.4 mpa compressive",
            "-13.4 N mm^-2", "-13.4 N·mm⁻²", "-13.4 MN/m2", "-1943 lb/in.^2",
            "-1943 lbs per sq. in.", "-1.943 KSI", "-13.4 N/(mm^2)", "-13.4 N/(mm)^2",
            r"-13.4 \frac{N}{mm^2}", "13.4 MPa (comp.)",
        ],
        "incorrect": ["13.4 MPa (T)", "13.4 MPa tensile", "-13.4 mPa", "-13.4 N/mm"],
    },
    {
        "case": {"reference": "0.5 in", "positive": "compression"},
        "correct": ["0.5 in compression", "12.7 mm in compression"],
    },
    {
        "case": {"reference": "398 lb", "unit": "lb", "positive": "tension"},
        "correct": ["398 in tension", "398 (T)", "398 T", "398.", "array([398.])", "796 sin 30°"],
        "incorrect": ["398 in compression", "398 C", "398 in"],
    },
    {
        "case": {"reference": "2.5e-9 m^4"},
        "correct": ["(I = 2500 mm4)", "0.006 in.4", "2.5×10−9 m4", "2.50e-9 m⁴ (3 s.f.)"],
        "incorrect": ["2.5*10 - 9 m4"],
    },
    {
        "case": {"reference": "30 degC"},
        "correct": [
            "30 °C", "30℃", "30ºC", "30 K", "54 °F", "54 deg F", r"30^\circ C", "30 C", "30 C°",
            "30 degrees Celsius", r"30\,^{\circ}\mathrm{C}",
        ],
        "incorrect": ["86 °F", "30°"],
    },
    {
        "case": {"reference": "1.2e-5 1/degC"},
        "correct": ["12e-6/°C", "12e-6 1/K", "12×10⁻⁶ °C⁻¹", "6.67e-6 per degree F", "12e-6 K-1"],
    },
    {
        "case": {"reference": "0.002 1/m"},
        "correct": ["1/500 m", "1/(500 m)", "0.002/m", "1/500 1/m"],
    },
    {
        "case": {"reference": "0.00876 rad", "positive": "cw"},
        "correct": [
            "8.76e-3 radians", "0.502 degrees cw", "0.00876 rad (0.502°)", "0.502*pi/180", "1/2°",
        ],
        "incorrect": ["0.502", "0.00876°", "0.00876 m"],
    },
    {
        "case": {"reference": "0.00876 rad", "unit": "deg"},
        "correct": ["0.502"],
        "incorrect": ["0.00876"],
    },
    {
        "case": {"reference": "0.375"},
        "correct": ["3/8", "37.5 %", "0,375", "⅜"],
        "incorrect": ["375", "37.5"],
    },
    {
        "case": {"reference": "0 kN"},
        "correct": ["0", "-0.0", "0 lb", "5 - 5", "zero"],
        "incorrect": ["1e-9 kN", "0 m"],
    },
    {
        "case": {"reference": "0 kN", "scale": "20 kN"},
        "correct": ["0.2 kN", "-200 N"],
        "incorrect": ["0.201 kN"],
    },
    {
        "case": {"reference": "1 mm", "absolute_tolerance": ["5 N", "0.05 mm"], "scale": "1 m"},
        "correct": ["1.05 mm", "0.95 mm"],
        "incorrect": ["1.051 mm", "2 mm"],
    },
    {
        "case": {"reference": "7.11 kN", "decimal_comma": True},
        "correct": ["7,110 kN", "7.110 kN", "7.110,0 N", "7,110.0 N"],
        "incorrect": ["7,110 N", "7.110 N"],
    },
]  # fmt: skip


@pytest.mark.parametrize(("case", "answer", "expected"), rows(GROUPS))
def test_outcome(case, answer, expected):
    assert outcome(case, answer) == expected


@pytest.mark.parametrize(
    ("answer", "decimal_comma", "review"),
    [
        ("7,110 kN", False, True),
        ("7,110 N", True, True),
        ("7,110 N", False, False),
        ("8,110 kN", False, False),
        ("7,11 N", False, False),
    ],
)
def test_a_comma_goes_to_review_if_its_other_reading_is_right(answer, decimal_comma, review):
    case = {"reference": "7.11 kN", "decimal_comma": decimal_comma}
    assert judged(case, answer).review == review


@pytest.mark.parametrize(
    ("answer", "verdict", "figures_ok"),
    [
        ("1.20 kN", "correct", True),
        ("1200 N", "correct", True),
        ("0.00120 MN", "correct", True),
        ("1.20e3 N", "correct", True),
        ("1.20 × 10³ N", "correct", True),
        ("1.2 kN", "correct", False),
        ("1201 N", "correct", False),
        ("1200.0 N", "correct", False),
        ("6/5 kN", "correct", False),
        ("6/5 = 1.20 kN", "correct", True),
        ("1.30 kN", "incorrect", True),
        ("1.3 kN", "incorrect", False),
    ],
)
def test_significant_figures_are_judged_apart_from_the_value(answer, verdict, figures_ok):
    judgement = judged({"reference": "1200 N", "significant_figures": 3}, answer)
    assert (judgement.verdict, judgement.figures_ok) == (verdict, figures_ok)


def test_a_wrong_dimension_is_named():
    judgement = judged({"reference": "7.11 kN"}, "7.11 kN*m")
    assert (judgement.verdict, judgement.code) == ("incorrect", "wrong-dimension")
    assert "moment" in judgement.message
