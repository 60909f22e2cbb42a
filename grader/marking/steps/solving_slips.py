"""One slip in solving equations, and the results that are worked on from it.

Such a slip frees one value, so the states that it can lead to lie on a line. One wrong result says
where on the line the student is, and the others must bear that out.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations
from math import comb

from grader.expressions.linear_forms import CONSTANT, LinearForm, value_at
from grader.marking.steps.linear_systems import independent, solution_of, solved_for
from grader.marking.steps.results import State, System

Line = Sequence[Callable[[float], State]]
"""At each solved structure, the state for any size of the slip."""
SLIP = "the slip"
_MOST_ORDERS = 60
"""Of back-substitution. Beyond it, all the other unknowns are right or all are worked back."""
_FEW_LINES = 6


def back_substitutions(systems: Sequence[System]) -> Iterator[Line]:
    """One unknown is wrong. Each other was found before it, or from it by one of the equations."""
    count = len(systems[0].unknowns)
    pools = [_pool(system) for system in systems]
    if not count or not all(pools):
        return
    every = range(len(pools[0]))
    is_few = comb(len(every), count - 1) <= _MOST_ORDERS
    groups = [every] if is_few else [every[:count], every[count:]]
    seen = set()
    for kept in (own for group in groups for own in combinations(group, count - 1)):
        found = [
            freed([pool[n] for n in kept], system.unknowns)
            for system, pool in zip(systems, pools, strict=True)
        ]
        way = tuple(f"{form.get(SLIP, 0.0):.6g}" for _, form in sorted(found[0].items()))
        if all(found) and way not in seen:
            seen.add(way)
            yield [partial(state_at, s.state, own) for s, own in zip(systems, found, strict=True)]


def _pool(system: System) -> list[LinearForm]:
    """The equations, and then one for each unknown, which says that it was solved rightly."""
    equations = independent(system.equations, system.unknowns)
    if not (solution := solution_of(equations, system.unknowns)):
        return []
    return equations + [
        {**form, CONSTANT: form.get(CONSTANT, 0.0) - value_at(form, solution)}
        for form in system.sought or [{name: 1.0} for name in system.unknowns]
    ]


def freed(equations: Sequence[LinearForm], unknowns: Sequence[str]) -> dict[str, LinearForm]:
    """Each unknown in terms of SLIP, which may stand for a missing equation. Or else empty."""
    if any(SLIP in equation for equation in equations):
        return solved_for(equations, unknowns) or {}
    found = (solved_for([*equations, {name: 1.0, SLIP: -1.0}], unknowns) for name in unknowns)
    return next(filter(None, found), {})


def state_at(
    state: Callable[[Mapping[str, float]], State], forms: Mapping[str, LinearForm], size: float
) -> State:
    return state({SLIP: size} | {name: value_at(own, {SLIP: size}) for name, own in forms.items()})


def through(line: Line, value: Callable[[State], float], wanted: Sequence[float]) -> list[State]:
    """The states at which a value is the `wanted` one. There are none if the slip leaves it."""
    with suppress(ArithmeticError, LookupError, ValueError):
        states = []
        for state, own in zip(line, wanted, strict=True):
            start = value(state(0.0))
            states.append(state((own - start) / (value(state(1.0)) - start)))
        return states
    return []


def is_borne_out(fits: int, misfits: int, lines: int) -> bool:
    """One answer fits any line, and among many lines a second may fit by chance."""
    return fits >= 2 + 2 * misfits if lines <= _FEW_LINES else fits >= 3 and not misfits
