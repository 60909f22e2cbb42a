"""Small systems of linear forms, solved without NumPy, which an autograder need not install."""

from collections.abc import Iterable, Mapping, Sequence

from grader.expressions.linear_forms import CONSTANT, LinearForm, combined

_NO_PIVOT = 1e-9


def substituted(form: Mapping[str, float], others: Mapping[str, LinearForm]) -> LinearForm:
    return combined((size, others.get(name, {name: 1.0})) for name, size in form.items())


def solved_for(
    equations: Iterable[LinearForm], unknowns: Sequence[str]
) -> dict[str, LinearForm] | None:
    """Each unknown in terms of any other names; None if the equations leave one free.

    Equations are taken in order, and one that adds nothing to those before it is passed over.
    """
    found, used = _eliminated(equations, unknowns)
    return found if used and len(used) == len(unknowns) else None


def _eliminated(
    equations: Iterable[LinearForm], unknowns: Sequence[str]
) -> tuple[dict[str, LinearForm], list[LinearForm]]:
    found: dict[str, LinearForm] = {}
    used = []
    for equation in equations:
        size = max((abs(equation.get(name, 0.0)) for name in unknowns), default=0.0)
        rest = substituted(equation, found)
        pivot = max(unknowns, key=lambda name: abs(rest.get(name, 0.0)))
        if abs(rest.get(pivot, 0.0)) <= _NO_PIVOT * size:
            continue
        value = {pivot: combined([(-1 / rest.pop(pivot), rest)])}
        found = {name: substituted(form, value) for name, form in found.items()} | value
        used.append(equation)
        if len(found) == len(unknowns):
            break
    return found, used


def independent(equations: Iterable[LinearForm], unknowns: Sequence[str]) -> list[LinearForm]:
    """Those that `solved_for` uses."""
    return _eliminated(equations, unknowns)[1]


def solution_of(
    equations: Iterable[LinearForm], unknowns: Sequence[str]
) -> dict[str, float] | None:
    found = solved_for(equations, unknowns)
    return {name: form.get(CONSTANT, 0.0) for name, form in found.items()} if found else None
