"""The questions that real courses ask, and first tries at writing them."""

from pathlib import Path

import pytest
import yaml

import grader
from grader.bank.files.problem import Limits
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
