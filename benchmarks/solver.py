"""Reactions and deflection curve, by beamgrader and by SymPy's `Beam`, on the same beams.

Each time is the least processor time of a few runs, with every cache of both emptied first.
Our time includes reading the structure and factoring the formulas. The results are compared.
"""

import gc
import time
from functools import partial

import sympy
from sympy.core.cache import clear_cache
from sympy.physics.continuum_mechanics.beam import Beam

from grader.documents import from_data
from grader.expressions.evaluation import evaluate
from grader.mechanics.solver import solve
from grader.mechanics.structure_reader import read_structure

TARGET = 30
L, E, I, q = sympy.symbols("L E I q", positive=True)  # noqa: E741
x = sympy.Symbol("x")

CASES = {
    "propped, uniform": (["fixed", "roller"], "q"),
    "fixed, triangular": (["fixed", "fixed"], "q*x/L"),
    "fixed, sine": (["fixed", "fixed"], "q*sin(pi*x/L)"),
    "3 spans": (["pin"] + ["roller"] * 3, "q"),
    "10 spans": (["pin"] + ["roller"] * 10, "q"),
    "30 spans": (["pin"] + ["roller"] * 30, "q"),
}
SYMPY_LOADS = {
    "q": (-q, 0),
    "q*x/L": (-q / L, 1),
    "q*sin(pi*x/L)": (-q * sympy.sin(sympy.pi * x / L), 0),
}


def ours(supports, load):
    names = [f"P{number}" for number in range(len(supports))]
    structure = {
        "points": {name: f"{number}*L" for number, name in enumerate(names)},
        "beams": [{"through": names, "EI": "E*I"}],
        "supports": dict(zip(names, supports, strict=True)),
        "loads": [{"type": "distributed", "from": names[0], "to": names[-1], "down": load}],
    }
    solution = solve(read_structure(from_data(structure)))
    reactions = [
        solution.formula(f"{name}.{component}") for name in names for component in ("Fy", "M")
    ]
    return reactions, [solution.formula(f"{name}.v") for name in solution.members]


def theirs(supports, load):
    beam = Beam((len(supports) - 1) * L, E, I, variable=x)
    unknowns = []
    for number, support in enumerate(supports):
        found = beam.apply_support(number * L, support)
        unknowns += found if isinstance(found, tuple) else [found]
    size, order = SYMPY_LOADS[load]
    beam.apply_load(size, 0, order)
    beam.solve_for_reaction_loads(*unknowns)
    return [beam.reaction_loads[unknown] for unknown in unknowns], beam.deflection()


def empty_caches():
    clear_cache()
    for found in gc.get_objects():
        if type(found).__name__ == "_lru_cache_wrapper" and "grader" in (found.__module__ or ""):
            found.cache_clear()


def timed(work, runs):
    times = []
    for _ in range(runs):
        empty_caches()
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def agree(our_result, their_result):
    """The first reaction and one deflection, at L = 2 and x = 1."""
    values = {"L": 2, "E": 3, "I": 5, "q": 7, "x": 1}
    theirs_at = {L: 2, E: 3, I: 5, q: 7, x: 1}
    pairs = (
        (a[0], b) for a, b in zip(our_result, (their_result[0][0], their_result[1]), strict=True)
    )
    return all(
        abs(float(evaluate(mine, values)) - float(other.subs(theirs_at).doit())) < 1e-9
        for mine, other in pairs
    )


def main():
    print(f"{'beam':<20}{'beamgrader':>12}{'SymPy Beam':>12}{'ratio':>8}  agree")
    ratios = []
    for name, case in CASES.items():
        our_time, our_result = timed(partial(ours, *case), 5)
        their_time, their_result = timed(partial(theirs, *case), 2)
        ratios.append(their_time / our_time)
        same = "yes" if agree(our_result, their_result) else "NO"
        print(f"{name:<20}{our_time:>10.4f} s{their_time:>10.3f} s{ratios[-1]:>8.0f}  {same}")
    print(f"least ratio {min(ratios):.0f}; target {TARGET}")


if __name__ == "__main__":
    main()
