"""A result of a released structure, as a term for the loads and one for each redundant."""

from functools import lru_cache

from grader.errors import InputError, listed
from grader.expressions.tree import (
    ZERO,
    Formula,
    Negative,
    Number,
    Product,
    Quotient,
    Symbol,
    product_of,
)
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.released import LoadCase, ReleasedStructure
from grader.mechanics.methods.worked_structure import context_of
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.mechanics.results import ratio_of
from grader.mechanics.solver import Released, Solver


@lru_cache(maxsize=1024)
def _cases(solver: Solver, released: Released, keys: tuple[str, ...]) -> list[tuple[LoadCase, int]]:
    """All the loads, then each redundant with the sign of the solver's own sense of it."""
    if idle := [force.key for force in released if force.key in keys]:
        raise InputError(
            f"{listed(sorted(idle))} carries nothing with these numbers, so it cannot be a "
            "redundant. Remove 'engaged: false', or choose another."
        )
    if len(keys) != (degree := solver.state(released).degree):
        raise InputError(
            f"'in_terms_of' names {len(keys)} force(s), but the structure's degree of "
            f"indeterminacy is {degree}. Name that many."
        )
    structure = ReleasedStructure(context_of(solver, released, (), keys, (), True), keys)
    try:
        units = structure.cases[len(structure.load_cases) :]
        signs = (structure.context.symbol(key).sign for key in keys)
        return [(structure.whole, 1), *zip(units, signs, strict=True)]
    except InputError as error:
        raise InputError(f"without {listed(keys)}, {error.message}") from None


def redundant_terms(
    solver: Solver, released: Released, keys: tuple[str, ...], asked: QuantityRef
) -> list[Ratio]:
    """Under the loads, and then for a value of 1 of each redundant, all in the solver's senses."""
    field, cases = solver.field, _cases(solver, released, keys)
    if asked.key in keys:
        return [field.zero, *(field.number(int(key == asked.key)) for key in keys)]
    ratio_of(solver.state(released), asked)  # Refuses one that has two values at its point.
    if (asked.kind, asked.component) == (QuantityKind.MOVEMENT, "slope"):
        freed = {(own.subject, own.component, own.kind) for own in map(solver.quantity, keys)}
        sides = [s.other_end(asked.subject) for s in solver.structure.touching(asked.subject)]
        if (asked.subject, "M", QuantityKind.SECTION) in freed and len(sides) > 1:
            names = listed((f"{asked.key}.{side}" for side in sides), "or")
            raise InputError(f"the release puts a hinge at {asked.subject}. Ask for {names}.")
    return [sum(case.share(asked).terms.values(), field.zero) * sign for case, sign in cases]


def times(symbol: Symbol, factor: Formula) -> Formula:
    """With the symbol above the line, after any number."""
    match factor:
        case Negative(operand):
            return -times(symbol, operand)
        case Quotient(numerator, denominator):
            return times(symbol, numerator) / denominator
        case Product((Number() as first, *others)):
            return product_of([first, symbol, *others])
        case Number():
            return ZERO if factor == ZERO else product_of([factor, symbol])
    return product_of([symbol, *(factor.factors if isinstance(factor, Product) else [factor])])
