"""Any valid choice of redundants gives the same forces, in open and in closed frames."""

import random
from contextlib import suppress
from functools import cache
from itertools import combinations

import pytest

from grader.errors import InputError
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.mechanics.solver import Solver
from tests.mechanics.finite_elements import pynite_results
from tests.mechanics.random_structures import random_structure
from tests.mechanics.test_methods import Truth, check_working
from tests.structures import Solved


def frame(points, members, supports, *loads):
    beams = [{"through": list(ends), "EI": 7 + n} for n, ends in enumerate(members.split())]
    return {"points": points, "beams": beams, "supports": supports, "hinges": [], "loads": [*loads]}


def spread(start, end):
    return {"type": "distributed", "from": start, "to": end, "down": [3, 3]}


def couple(at):
    return {"type": "moment", "at": at, "cw": 5}


def push(at, way="right"):
    return {"type": "force", "at": at, way: 4}


BOX = {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3]}
STUBS = {"E": [-1, 0], "F": [6, 0], "G": [6, 3], "H": [-2, 3]}
FRAMES = {
    "ring": frame(BOX, "AB BC DC AD", {"A": "pin", "B": "roller"}, spread("D", "C"), couple("C")),
    "two-cells": frame(
        BOX | {"E": [9, 0], "F": [9, 3]}, "ABE DCF AD BC EF", {"A": "pin", "E": "roller"},
        spread("D", "C"), push("D"),
    ),
    "stubs": frame(
        BOX | STUBS, "EABF HDCG AD BC", {"E": "pin", "F": "roller"}, spread("H", "G"), push("H")
    ),
    "fixed-feet": frame(
        BOX | {"E": [0, -2], "F": [4, -2]}, "EAD FBC AB DC", {"E": "fixed", "F": "fixed"},
        spread("A", "B"), push("D"), couple("B"),
    ),
    "ring-on-walls": frame(
        BOX, "AB BC DC AD", {"A": "fixed", "B": "fixed"}, spread("A", "B"), push("D")
    ),
    "tee": frame(
        {"A": [0, 3], "B": [4, 3], "C": [9, 3], "D": [4, 0]}, "ABC DB",
        {"A": "roller", "C": "roller", "D": "fixed"}, spread("A", "B"), couple("B"),
    ),
    # Only by symmetry does the beam, which is held at both ends, carry no axial force.
    "held-tee": frame(
        {"A": [0, 3], "B": [4, 3], "C": [8, 3], "D": [4, 0]}, "ABC DB",
        {"A": "pin", "C": "pin", "D": "fixed"}, spread("A", "B"), spread("B", "C"),
    ),
    "couple-on-a-beam": frame(
        {"A": [0, 0], "B": [2, 0], "C": [5, 0]}, "ABC", {"A": "fixed", "C": "roller"},
        couple("B"), spread("B", "C"),
    ),
}  # fmt: skip
STRUCTURES = FRAMES | {f"random-{seed}": random_structure(seed) for seed in range(9)}


@cache
def solver_for(name):
    solved = Solved({"structure": STRUCTURES[name]})
    return Solver(solved.structure, solved.solution.field.conditions)


def worked(name, redundants=()):
    return WorkedStructure(
        solver_for(name), frozenset(), "superposition", (), redundants=redundants
    )


def forces_of(name):
    context = worked(name).context
    ends = [(s.start, s.end)[::way] for s in context.structure.segments for way in (1, -1)]
    inner = [f"{near}.{force}.{far}" for near, far in ends for force in ("moment", "shear")]
    return [*context.restraints, *inner]


def choices(name, count):
    """The usual choice, and then others that swap one redundant at a time."""
    generator, forces, working = random.Random(name), forces_of(name), worked(name)
    yield working
    for _ in range(20 * count if working.method.redundants else 0):
        keys = list(working.method.equilibrium.released.keys)
        keys[generator.randrange(len(keys))] = generator.choice(forces)
        with suppress(InputError):
            working, count = worked(name, keys), count - 1
            yield working
        if not count:
            return


@pytest.mark.parametrize("name", STRUCTURES)
def test_each_choice_gives_the_reactions_of_the_stiffness_method(name):
    truth, expected = Truth(solver_for(name), frozenset(), {}), pynite_results(STRUCTURES[name])
    for working in choices(name, 8):
        check_working(working, [], truth)
        for symbol, result in working.forces.items():
            if symbol.key in expected:
                found = float(truth.of(result.closed)) * symbol.sign
                assert found == pytest.approx(expected[symbol.key], rel=1e-4, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "degree"), [("ring", 3), ("two-cells", 6), ("stubs", 3), ("fixed-feet", 6)]
)
def test_a_closed_frame_has_three_redundants_for_each_ring(name, degree):
    assert len(worked(name).method.redundants) == degree


def test_only_independent_moments_at_a_joint_can_be_released():
    moments = ["B.moment.A", "B.moment.C", "B.moment.D", "D.moment"]
    valid = []
    for pair in combinations(moments, 2):
        with suppress(InputError):
            valid.append(worked("tee", pair).method.equilibrium.released.keys)
    # The column carries no shear, so its moment is the same at both ends.
    assert set(combinations(moments, 2)) - set(valid) == {("B.moment.D", "D.moment")}


@pytest.mark.parametrize("name", ["tee", "couple-on-a-beam"])
def test_a_moment_that_differs_between_members_needs_its_side(name):
    with pytest.raises(InputError, match=r"Name the side: B\.moment\.A"):
        worked(name, ["B.moment", "C.Fy"][: solver_for(name).state().degree])
