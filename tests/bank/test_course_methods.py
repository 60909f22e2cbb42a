"""Courses' problems, set by the method and with the releases that their authors ask for."""

from functools import cache

import pytest
import yaml

import grader
from grader.bank.derived.variants import plain_variant
from grader.bank.files.loader import read_problem
from grader.bank.steps.variants import prescribed, with_steps
from grader.errors import InputError
from grader.marking.steps.choice import choice_of
from grader.publishing.blocks import Heading
from grader.publishing.hints.derived import hint_of
from grader.publishing.hints.names import hint_names
from grader.publishing.worked import worked_solution
from tests.marking.stepped import lost, marks_of
from tests.publishing.test_worked import words
from tests.structures import COURSES, DATA


def problem_of(name, method, **parts):
    """Its published results are the parts z_0, z_1 and so on."""
    entry = COURSES[name]
    values = {symbol: str(text) for symbol, text in entry["values"].items()}
    data = {
        "title": name,
        "method": method,
        "structure": entry["structure"],
        "parameters": {symbol: {"si": text} for symbol, text in values.items()},
        "limits": dict.fromkeys(("strain", "slope", "deflection"), 1),
        "statement": "Solve it.",
        "parts": {f"z_{n}": key for n, key in enumerate(entry["numbers"])} | parts,
    }
    problem = read_problem(yaml.safe_dump(data, sort_keys=False), name, name, "")
    return plain_variant(problem, values, "si")


variant_of = cache(problem_of)


def published(name):
    return {f"z_{n}": str(text) for n, text in enumerate(COURSES[name]["numbers"].values())}


def step_ids(variant):
    return [part.id for part in variant.parts if part.is_step]


@pytest.mark.parametrize(
    ("name", "method", "equations"),
    [
        ("carleton-sd-fixed-ends", "slope-deflection", ["joint_B"]),
        ("carleton-sd-rafter", "slope-deflection", ["joint_B"]),
        ("carleton-sd-joint-couple", "slope-deflection", ["joint_B"]),
        ("delft-linked-columns", "slope-deflection", ["sway_1", "sway_2"]),
        (
            "carleton-hinged-frame-heated",
            "slope-deflection",
            ["joint_B", "joint_D", "sway_1", "sway_2"],
        ),
        ("carleton-sd-mixed-loads", "three-moment", ["support_A", "support_B", "support_C"]),
    ],
)
def test_it_takes_just_the_equations_that_the_method_needs(name, method, equations):
    variant = with_steps(variant_of(name, method))
    assert [n for n in step_ids(variant) if n.startswith(("joint", "sway", "support"))] == equations
    keys = {part.id: part.key.text() for part in variant.parts}
    assert lost(variant, keys | published(name)) == set()
    assert Heading("Compatibility") not in worked_solution(variant)


def test_an_end_moment_counts_clockwise_on_its_own_member():
    ends = {"M_AB": "A.moment.B", "M_BA": "B.moment.A", "M_BC": "B.moment.C"}
    parts = {name: {"quantity": key, "positive": "cw"} for name, key in ends.items()}
    variant = problem_of("carleton-sd-fixed-ends", "superposition", **parts)
    typed = {"M_AB": "128 kN m ccw", "M_BA": "103.2 kN m", "M_BC": "-103.2 kN m"}
    assert lost(variant, typed) == set()
    assert "member $BC$ at its end $B$, positive clockwise" in variant.part("M_BC").prompt
    with pytest.raises(InputError, match="Name its side"):
        problem_of(
            "carleton-sd-fixed-ends", "superposition", M={"quantity": "B.moment", "positive": "cw"}
        )


@pytest.mark.parametrize(
    ("name", "method", "reason"),
    [
        ("delft-spring-hinge-axial", "slope-deflection", "has an EA"),
        ("delft-rigid-span", "three-moment", "B-C is rigid"),
    ],
)
def test_a_problem_file_is_refused_a_method_that_does_not_fit(name, method, reason):
    with pytest.raises(InputError, match=reason):
        variant_of(name, method)


def test_no_hint_before_the_last_has_a_result():
    variant = with_steps(variant_of("carleton-sd-fixed-ends", "slope-deflection"))
    for step, way, line in [
        ("FEM_BC", r"Fab^2/\ell^2", "88.8"),
        ("end_AB", r"2\theta_{n}", "M_{AB}"),
        ("joint_B", "add up to zero", "M_{BA}"),
    ]:
        part = variant.part(step)
        *first, last = (
            hint_of(variant, part, n, choice_of(variant)) for n in hint_names(variant, part)
        )
        assert way in str(first[-1].blocks).replace("\\\\", "\\")
        assert (line in str(first), line in str(last), step in last.shows) == (False, True, True)


RELEASES = {
    # The cantilever turns -Pa^2/4EI and the span Pa^2/6EI; a unit moment closes 3a/2EI.
    "delft-stepped-propped": (["C.moment"], {
        "delta_10": "-0.225 rad", "delta_11": "3a/2EI", "compatibility_1": "0.005 X = 0.225",
    }),
    # Each member's end turns L/3EI under a unit moment, and the couple turns BC alone.
    "delft-knee-couple": (["C.moment.A"], {
        "delta_10": "0.015 rad", "delta_11": "0.0015 rad/(kN m)",
        "compatibility_1": "0.0015 X + 0.015 = 0",
    }),
    # With hinges at D, and at B in DB and AB, only BC is loaded: its end turns qL^3/24EI.
    "delft-triangle-frame": (["D.moment.B", "B.moment.D", "B.moment.A"], {
        "delta_10": "0 rad", "delta_20": "0.297 rad", "delta_30": "0.297 rad",
        "delta_11": "0.014 rad/(kN m)", "delta_12": "0.004 rad/(kN m)",
    }),
}  # fmt: skip


@pytest.mark.parametrize("is_given", [False, True])
@pytest.mark.parametrize("name", RELEASES)
def test_a_moment_is_released_at_a_hinge_or_a_joint(name, is_given):
    (keys, typed), variant = RELEASES[name], variant_of(name, "superposition")
    if is_given:
        variant = with_steps(prescribed(variant, "", keys), is_prescribed=True)
        assert "put a hinge at" in words(worked_solution(variant)).lower()
    else:
        variant = with_steps(variant)
        forces = {force.key: force.name for force in variant.solution.forces}
        typed = typed | {"redundants": ", ".join(forces.get(k) or forces[k[:-2]] for k in keys)}
    assert lost(variant, typed | published(name)) == set()


def test_a_hinge_may_be_prescribed_by_any_point_of_its_member():
    variant = prescribed(variant_of("delft-stepped-propped", "superposition"), "", ["A.moment.B"])
    typed = {"delta_11": "3a/8EI", "delta_10": "Pa^2/6EI"}
    assert lost(with_steps(variant, is_prescribed=True), typed) == set()


def test_a_part_asks_about_the_structure_with_a_hinge_put_in():
    sizes = {"a": "3 m", "P": "54 kN", "EI": "900 kN*m^2"}
    path = DATA / "authoring" / "released-moment.yaml"
    variant = grader.show(str(path), plain=True, values=sizes)
    assert lost(variant, {"phi_left": "-0.135", "phi_right": "0.09", "M_C": "45 kN m"}) == set()
    assert "Put a hinge at $C$" in words(worked_solution(variant))


@pytest.mark.parametrize("name", ["carleton-wall-roller", "carleton-wall-spring"])
def test_virtual_work_serves_a_determinate_structure(name):
    variant = variant_of(name, "virtual-work")
    assert {mark.verdict for mark in marks_of(variant, published(name)).values()} == {"correct"}
    said = words(worked_solution(variant))
    assert said.count("Use a unit load") == 1
    assert "table" not in said


def test_virtual_work_replaces_the_table_in_the_force_method():
    variant = with_steps(
        prescribed(variant_of("delft-stepped-propped", "superposition"), "virtual-work", ())
    )
    said = words(worked_solution(variant))
    assert ("Use a unit load" in said, "table's case" in said) == (True, False)
    assert lost(variant, {"redundants": "z_4", "delta_10": "-5Pa^2/12EI"}) == set()


def test_a_frame_diagram_is_explained_member_by_member():
    tied = variant_of("delft-linked-columns", "slope-deflection", M="M.draw")
    said = " ".join(tied.part("M").steps)
    assert "another member" not in said
    assert "At $C$ no couple acts on the end, so it is zero. At $B$ it is hogging" in said
    portal = variant_of("carleton-hinged-frame-settlement", "superposition", V="V.draw")
    assert "At $B$ another member joins, so it jumps. Along $BC$" in portal.part("V").steps[1]
