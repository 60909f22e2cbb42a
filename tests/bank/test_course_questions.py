"""The questions that real courses ask, and first tries at writing them."""

from pathlib import Path

import pytest
import yaml

import grader
from grader.bank.files.problem import Limits
from grader.bank.files.ranges import parse_range
from grader.publishing.worked import worked_solution
from grader.workflows.verify.key_checks import key_faults

DATA = Path(__file__).parent.parent / "data"
COURSES = {entry["id"]: entry for entry in yaml.safe_load((DATA / "courses.yaml").read_bytes())}
QUESTIONS = yaml.safe_load((DATA / "course-questions.yaml").read_bytes())
LOOSE = {"slope": 1, "deflection": 1, "strain": 1}


def written(room, name):
    entry, own = COURSES[name], dict(QUESTIONS[name])
    values = {symbol: str(text) for symbol, text in entry["values"].items()}
    values |= {"EI": "5333.333 kN*m^2"} if "/3" in values.get("EI", "") else {}
    system = "us" if "ft" in values.get("L", "") else "si"
    parameters = {n: {system: text} for n, text in (values | own.pop("parameters", {})).items()}
    content = {"title": "A structure", "statement": "See the figure.", "limits": LOOSE}
    content |= {key: own[key] for key in own.keys() - {"keys", "formulas"}}
    content |= {"structure": entry["structure"], "parameters": parameters}
    return room.write_problem("mine", content), system


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_course_question_has_its_published_key(room, name):
    path, units = written(room, name)
    for form, expected in (("numeric", "keys"), ("symbolic", "formulas")):
        if keys := QUESTIONS[name].get(expected):
            variant = grader.show(path, form=form, units=units)
            verdicts = {part: variant.part(part).key.judge(keys[part]).verdict for part in keys}
            assert verdicts == dict.fromkeys(keys, "correct")
            assert list(key_faults(variant, Limits(**LOOSE))) == []
            assert worked_solution(variant)


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("decimal-in-quantity", ["b_min", "h_min"]),
        ("dropped-part-narrow-range", ["y", "y_A"]),
        ("kink-at-hinge", ["v_E", "v_C", "theta_B", "kink"]),
        ("no-closed-form", ["y_1", "x_m", "b_max"]),
    ],
)
def test_a_first_try_passes_with_all_its_parts(name, parts):
    path = DATA / "authoring" / f"{name}.yaml"
    [verified] = grader.verify([path], seeds=1)
    assert verified.faults == ()
    units = verified.variety[0].units
    assert [part.id for part in grader.show(path, units=units).parts] == parts


def test_a_curve_passes_a_point_that_only_marks_a_place(room):
    path, _ = written(room, "vt-partial-uniform")
    file = yaml.safe_load(path.read_bytes()) | {"mirror": True, "parts": {"M": "A-B.M"}}
    path = room.write_problem("mine", file)
    # The reaction at A is 80 kN. In a mirror image x runs from the other end, 9 m away.
    by_range = {r"0 \le x \le 6": "80x - 10x^2", r"3\,": "80(9 - x) - 10(9 - x)^2"}
    parts = [grader.show(path, seed=seed).parts[0] for seed in range(4)]
    for words, answer in by_range.items():
        part = next(part for part in parts if f"(${words}" in part.prompt)
        assert part.key.judge(answer).verdict == "correct"


@pytest.mark.parametrize(
    ("part", "cause"),
    [("A-C.v", "Choose from A-B or B-C"), ("B-A.v", "Choose from A-B")],
)
def test_a_curve_does_not_pass_a_change(room, part, cause):
    path, _ = written(room, "vt-partial-uniform")
    file = yaml.safe_load(path.read_bytes()) | {"parts": {"v": part}}
    with pytest.raises(grader.InputError, match=cause):
        grader.show(room.write_problem("mine", file))


def test_a_curve_does_not_pass_a_released_moment(room):
    path, _ = written(room, "delft-two-span")
    parts = {"v": {"quantity": "A-B.v", "in_terms_of": {"X": "D.moment"}}}
    with pytest.raises(grader.InputError, match="breaks the formula at D"):
        grader.show(
            room.write_problem("mine", yaml.safe_load(path.read_bytes()) | {"parts": parts})
        )


def test_a_given_may_be_a_fraction_that_prints_exactly():
    assert parse_range("5/8 or 1 1/2 or 2-3/4 in").texts == ("0.625 in", "1.5 in", "2.75 in")
    assert parse_range("12e-6 1/K").texts == ("12e-6 1/K",)
    with pytest.raises(grader.InputError, match="write 16000/3 as a decimal"):
        parse_range("16000/3 kN*m^2")
