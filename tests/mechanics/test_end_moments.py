"""Slope-deflection and three moments on random structures, against the stiffness method."""

import pytest

from grader.errors import InputError
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.mechanics.solver import Solver
from tests.mechanics.finite_elements import pynite_results
from tests.mechanics.random_structures import random_structure
from tests.structures import Solved


def on_rigid_supports(structure):
    """A continuous beam that runs right, with its first end fixed and its last overhanging."""
    names = sorted(structure["points"].keys() - {"Z"})
    rollers = {name: {"type": "roller", "settlement": n} for n, name in enumerate(names[1:-1])}
    loads = [load for load in structure["loads"] if "link" not in load]
    return {
        "points": {name: structure["points"][name] for name in names},
        "beams": [structure["beams"][0] | {"through": names}],
        "supports": {names[0]: "fixed", **rollers},
        "hinges": [],
        "loads": loads,
    }


@pytest.mark.parametrize(
    ("method", "seed"),
    [*(("slope-deflection", n) for n in range(12)), *(("three-moment", n) for n in (1, 2, 4, 5))],
)
def test_the_unknowns_and_reactions_are_those_of_pynite(method, seed):
    structure = random_structure(seed)
    structure = on_rigid_supports(structure) if method == "three-moment" else structure
    solved = Solved({"structure": structure})
    solver = Solver(solved.structure, solved.solution.field.conditions)
    if not solved.solution.degree:
        with pytest.raises(InputError, match="determinate"):
            WorkedStructure(solver, frozenset(), method, [])
        return
    own, expected = (
        WorkedStructure(solver, frozenset(), method, []).method,
        pynite_results(structure),
    )
    results = [
        r for r in (*own.found.values(), *own.forces) if getattr(r.symbol, "key", "") in expected
    ]
    size = max(abs(expected[result.symbol.key]) for result in results)
    for result in results:
        value = float(solver.field.value(result.value.known(solver.field), {})) * result.symbol.sign
        assert value == pytest.approx(expected[result.symbol.key], abs=1e-4 * size), result.symbol
