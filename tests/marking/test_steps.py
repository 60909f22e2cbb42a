"""Steps as students write them. Every expected value is from a hand calculation."""

import re

import pytest

import grader
from tests.marking.stepped import lost, marks_of, stepped

NUMBERS = {"L": "6 m", "q": "10 kN/m", "E": "200 GPa", "I": "100e6 mm^4"}
RIGHT = {
    "degree": "1",
    "redundants": "R_B",
    "delta_10": "-qL^4/8EI",
    "delta_11": "L^3/3EI",
    "compatibility_1": "R_B L^3/3EI = qL^4/8EI",
    "R_B": "3qL/8",
    "R_A": "5qL/8",
    "M_A": "qL^2/8",
}


def propped(*, numeric=False):
    return stepped("propped-uniform", **(NUMBERS if numeric else {}))


def outcome(variant, part, text, **others):
    mark = marks_of(variant, {**others, part: text})[part]
    return mark.diagnosis or mark.verdict


@pytest.mark.parametrize("numeric", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "R_B*L^3/(3*E*I) - q*L^4/(8*E*I) = 0",
        "qL^4/8EI = RB L^3/3EI",
        "8R_B = 3qL",
        "R_B = 0.375qL",
        "qL/R_B = 8/3",
        r"\frac{R_B L^3}{3EI} = \frac{qL^4}{8EI}",
        "δ_B = qL^4/8EI - R_B L^3/3EI = 0",
        "At B: qL^4/8EI - R_B L^3/3EI = 0",
        "R_B L^3/3EI = qL^4/8EI => R_B = 3qL/8",
        "M_A L/3EI = qL^3/24EI",
        "R_A L^3/6 - M_A L^2/2 - qL^4/24 = 0",
        "X_1 L^3/3EI = qL^4/8EI",
    ],
)
def test_an_equation_in_symbols(text, numeric):
    assert outcome(propped(numeric=numeric), "compatibility_1", text) == "correct"


@pytest.mark.parametrize(
    "text",
    [
        "72 R_B = 1620",
        "0.0036*R_B - 0.081 = 0",
        "3.6e-6 R_B = 0.081",
        "R_B*6^3/(3EI) = 10*6^4/(8EI)",
        "72R_B/EI - 1620/EI = 0",
        "R_B (6 m)^3/3 = (10 kN/m)(6 m)^4/8",
        "(3.6 mm/kN) R_B = 81 mm",
        "R_B = 22.5 kN",
        "2 M_A = 90",
    ],
)
def test_an_equation_with_the_numbers_put_in(text):
    assert outcome(propped(numeric=True), "compatibility_1", text) == "correct"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("R_B = R_B", "identity"),
        ("0 = 0", "identity"),
        ("qL^4/8EI = qL^4/8EI", "identity"),
        ("R_A + R_B = qL", "equilibrium"),
        ("R_A + R_B = 60.1", "equilibrium"),
        ("M_A + R_B L - qL^2/2 = 0", "equilibrium"),
        ("M_A + 6.01 R_B = 180", "equilibrium"),
        ("1000(R_A + R_B - qL) + R_B = 0.4qL", "equilibrium"),
        ("20(R_A + R_B - qL) + R_B = 0.4qL", "incorrect"),
        ("R_B L^3/3EI = 125qL^4/1001EI", "incorrect"),
        ("72 R_B = 1650", "incorrect"),
        ("(R_B - 22.5)(R_B - 30) = 0", "not-linear"),
        ("R_B = 30 or R_B = 22.5", "two-answers"),
        ("R_B = 22.5 = 30", "two-answers"),
        ("R_B L^3/3EI - qL^4/8EI", "not-an-equation"),
        ("v_B = 0", "unknown-name"),
        ("n L/3 = qL^3/24", "unknown-name"),
        ("R_B/0 = 1", "division-by-zero"),
        ("delta_10 + delta_11 R_B = 0", "missing-step"),
    ],
)
def test_what_is_not_compatibility_earns_nothing(text, expected):
    mark = marks_of(propped(numeric=True), {"compatibility_1": text})["compatibility_1"]
    assert (mark.diagnosis or mark.verdict, mark.score) == (expected, 0)


@pytest.mark.parametrize(
    ("part", "text", "expected"),
    [
        ("degree", "first degree", "correct"),
        ("degree", "n = 3 - 2 = 1", "correct"),
        ("degree", "1st", "correct"),
        ("degree", "2", "incorrect"),
        ("degree", "-1", "incorrect"),
        ("redundants", "RB", "correct"),
        ("redundants", "I choose the moment $M_{A}$.", "correct"),
        ("redundants", "X_1 = R_A", "correct"),
        ("redundants", "R_B, M_A", "too-many-redundants"),
        ("redundants", "R_B or M_A", "two-answers"),
        ("redundants", "R_Q", "unknown-name"),
        ("delta_10", "81 mm down", "correct"),
        ("delta_10", "δ_B = -0.081 m", "correct"),
        ("delta_10", "-1620/EI", "correct"),
        ("delta_10", "-1620 kN m^3/EI", "correct"),
        ("delta_10", "qL^4/8EI downward", "correct"),
        ("delta_10", "81 mm", "sign"),
        ("delta_10", "-81", "missing-unit"),
        ("delta_10", "-81 kN", "wrong-dimension"),
        ("delta_10", "81 mm clockwise", "wrong-direction"),
        ("delta_11", "3.6 mm/kN", "correct"),
        ("delta_11", "72/EI", "correct"),
        ("delta_11", "R_B L^3/3EI", "correct"),
        ("delta_11", "72 R_B/EI", "correct"),
        ("delta_11", "M_A L^2/3EI", "incorrect"),
    ],
)
def test_the_other_steps(part, text, expected):
    others = {} if part == "redundants" else {"redundants": "R_B"}
    assert outcome(propped(numeric=True), part, text, **others) == expected


def test_another_redundant_in_symbols():
    own = {"redundants": "M_A", "delta_10": "-qL^3/24EI", "delta_11": "L/3EI"}
    assert lost(propped(), RIGHT | own) == set()
    assert lost(propped(), RIGHT | {"redundants": "M_A"}) == {"delta_10", "delta_11"}
    assert lost(propped(), RIGHT | own | {"redundants": ""}) == {"redundants"}


@pytest.mark.parametrize("blank", list(RIGHT))
def test_a_step_left_blank_costs_only_itself(blank):
    assert lost(propped(), RIGHT | {blank: ""}) == {blank}


SLIP = {
    "delta_10": "-qL^4/10EI",
    "compatibility_1": "R_B L^3/3EI = qL^4/10EI",
    "R_B": "3qL/10",
    "R_A": "7qL/10",
    "M_A": "qL^2/5",
    "theta_B": "-qL^3/60EI",
}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, {"delta_10"}),
        ({"compatibility_1": "delta_10 + delta_11 R_B = 0"}, {"delta_10"}),
        ({"compatibility_1": ""}, {"delta_10", "compatibility_1"}),
        ({"delta_10": RIGHT["delta_10"]}, {"compatibility_1"}),
        ({"delta_10": "", "delta_11": ""}, {"delta_10", "delta_11", "compatibility_1"}),
        ({key: RIGHT[key] for key in ("delta_10", "compatibility_1")}, {"R_B"}),
    ],
)
def test_one_slip_costs_one_step(changes, expected):
    assert lost(propped(), RIGHT | SLIP | changes) == expected


@pytest.mark.parametrize(
    "working",
    [
        {"compatibility_1": "R_B = 3qL/10"},
        {"delta_10": "-3qL^4/EI", "delta_11": "10L^3/EI", "compatibility_1": "10R_B = 3qL"},
    ],
)
def test_invented_working_does_not_lift_the_cap(working):
    results = {part: SLIP[part] for part in ("R_B", "R_A", "M_A", "theta_B")}
    marks = marks_of(propped(), results | working)
    assert sum(mark.score for mark in marks.values()) == 2.5
    assert marks["R_A"].capped == "unexplained"


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("M_A L/3 + M_B L/6 = qL^3/24", "M_A = M_B", "correct"),
        ("R_B = qL/2", "M_A = qL^2/12", "correct"),
        ("R_B = qL/2", "2R_A = qL", "repeated-equation"),
        ("2M_A + M_B = qL^2/4", "0.667M_A + 0.333M_B = 0.0833qL^2", "repeated-equation"),
    ],
)
def test_any_independent_set_of_equations(first, second, expected):
    variant = stepped("fixed-uniform", "superposition")
    if variant.part("M_B").quantity == "B.M":  # The equations above count both moments as hogging.
        first, second = (text.replace("M_B", "(-M_B)") for text in (first, second))
    marks = marks_of(variant, {"compatibility_1": first, "compatibility_2": second})
    assert marks["compatibility_1"].verdict == "correct"
    assert (marks["compatibility_2"].diagnosis or "correct") == expected


def test_an_invalid_choice_is_told_why():
    mark = marks_of(stepped("fixed-uniform", "superposition"), {"redundants": "R_A, R_B"})[
        "redundants"
    ]
    assert "equilibrium ties $R_{A}$ and $R_{B}$ together" in mark.feedback
    assert (
        outcome(stepped("fixed-uniform", "superposition"), "redundants", "M_A")
        == "too-few-redundants"
    )


INTEGRATED = {
    "degree": "1",
    "redundants": "R_B",
    "moment_1": "R_B(L - x) - q(L - x)^2/2",
    "conditions": "v(0) = 0, v'(0) = 0, v(L) = 0",
    "C_1": "0",
    "C_2": "0",
    "R_B": "3qL/8",
    "R_A": "5qL/8",
}


@pytest.mark.parametrize(
    ("part", "text", "expected"),
    [
        ("moment_1", "M(x) = R_A x - M_A - qx^2/2", "correct"),
        ("moment_1", "R_B(6 - x) - 5(6 - x)^2", "correct"),
        ("moment_1", "q(L - x)^2/2 - R_B(L - x)", "sign"),
        ("conditions", "y(0)=y(L)=0; θ(0)=0", "correct"),
        ("conditions", "v_A = 0, theta_A = 0 and v_B = 0", "correct"),
        ("conditions", "at x = 0: v = 0, dv/dx = 0; at x = 6 m: v = 0", "correct"),
        ("conditions", "v = 0 and v' = 0 at x = 0, v = 0 at x = L", "correct"),
        ("conditions", "v(0)=0,v'(0)=0,v(6)=0, M(L) = 0, v''(L) = 0", "correct"),
        ("conditions", "v(0) = 0, v'(0) = 0", "too-few-conditions"),
        ("conditions", "v(0) = 0, v'(0) = 0, M(L) = 0, v(L) = v(L)", "too-few-conditions"),
        ("conditions", "v(0) = 0, v'(0) = 0, v(L) = 0, v'(L) = 0", "false-condition"),
        ("conditions", "v(0) = 0, v'(0) = 0, v(2L) = 0", "false-condition"),
        ("conditions", "it is fixed", "not-a-condition"),
        ("C_1", "C_1 = 0", "correct"),
        ("C_1", "qL^3/24", "incorrect"),
    ],
)
def test_the_steps_of_integration(part, text, expected):
    variant = stepped("propped-uniform", "moment-equation", **NUMBERS)
    assert outcome(variant, part, text) == expected


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, set()),
        # With no half in the load's moment, v(L) = R_B L^3/3 - qL^4/4.
        ({"moment_1": "R_B(L - x) - q(L - x)^2", "R_B": "3qL/4", "R_A": "qL/4"}, {"moment_1"}),
        # v'(L) = R_B L^2/2 - qL^3/6.
        ({"conditions": "v(0)=v'(0)=v'(L)=0", "R_B": "qL/3", "R_A": "2qL/3"}, {"conditions"}),
        # v(L) = R_B L^3/3 - qL^4/8 + C_1 L.
        ({"C_1": "qL^3/24", "R_B": "qL/4", "R_A": "3qL/4"}, {"C_1"}),
    ],
)
def test_one_slip_in_integration_costs_one_step(changes, expected):
    assert lost(stepped("propped-uniform", "moment-equation"), INTEGRATED | changes) == expected


def test_the_key_and_a_form_earn_full_marks(room):
    problems = ["tie-rod-cantilever", {"id": "fixed-uniform", "form": "symbolic"}]
    problems += [{"id": "propped-uniform", "method": "integration"}, "shortening-uniform"]
    room.set(problems, steps=True).enrol(2).generate()
    details = room.grade(room.key())
    assert {row["verdict"] for row in details.values()} == {"correct"}
    form = room.release / "students" / "s000.txt"
    lines, answers = form.read_text("utf-8").splitlines(), iter(room.key())
    form.write_text(
        "\n".join(line + next(answers).answer if line.endswith(" = ") else line for line in lines),
        "utf-8",
    )
    assert {answer.status for answer in grader.preview(form).answers} == {"read"}
    assert grader.grade(room.release, form, room.out).students[0].score == 40


def test_prescribed_redundants(room):
    room.set([{"id": "propped-uniform", "steps": True, "redundants": ["M_A"]}]).enrol(1).generate()
    key = {row.part: row.answer for row in room.key()}
    assert "redundants" not in key
    assert key["delta_10"].endswith("rad")
    assert "Take as the redundant" in (room.release / "students" / "s000.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("item", "words"),
    [
        ({"id": "fixed-uniform", "redundants": ["R_A", "R_B"]}, "leaves a mechanism"),
        ({"id": "fixed-uniform", "redundants": ["R_Z"]}, "'R_Z' cannot be a redundant"),
        ({"id": "frame-pinned", "method": "integration"}, "one straight beam"),
    ],
)
def test_a_prescription_that_cannot_be_followed_is_refused(room, item, words):
    with pytest.raises(grader.InputError, match=words):
        room.set([item], steps=True).enrol(1).generate()


def test_an_equation_on_a_form_labels_no_other_answer(room):
    room.set(["propped-uniform"], steps=True, form="symbolic").enrol(1).generate()
    key = {row.part: row.answer for row in room.key()}
    form = room.release / "students" / "s000.txt"
    text = form.read_text("utf-8").replace("\nR_B = \n", f"\nR_B = {key['R_B']}\n")
    text = text.replace("\ncompatibility_1 = ", "\ncompatibility_1 = R_B = qL/100")
    form.write_text(text, "utf-8")
    marks = {m.part: m for m in grader.grade(room.release, form, room.out).students[0].marks}
    assert marks["compatibility_1"].answer == "R_B = qL/100"
    assert marks["R_B"].verdict == "correct"


def test_a_notebook_takes_the_steps(room):
    room.set(["propped-uniform"], steps=True).enrol(1).generate(formats=["ipynb"])
    notebook, answers = room.release / "students" / "s000.ipynb", iter(room.key())
    blank = re.escape(r"answer = \"\"")
    text = re.sub(
        blank, lambda _: rf"answer = \"{next(answers).answer}\"", notebook.read_text("utf-8")
    )
    notebook.write_text(text, "utf-8")
    assert grader.grade(room.release, notebook, room.out).students[0].score == 10


def test_a_temperature_change_beside_a_force_called_t():
    text = r"T L^3/48EI + T H/EA = \alpha \Delta T H"
    assert outcome(stepped("temperature-cable"), "compatibility_1", text) == "correct"


def test_a_redundant_on_the_line_below_its_label(room):
    room.set(["propped-uniform"], steps=True).enrol(1).generate()
    form = room.release / "students" / "s000.txt"
    form.write_text(form.read_text("utf-8").replace("redundants = ", "redundants =\nM_A"), "utf-8")
    marks = {m.part: m for m in grader.grade(room.release, form, room.out).students[0].marks}
    assert (marks["redundants"].answer, marks["redundants"].verdict) == ("M_A", "correct")
