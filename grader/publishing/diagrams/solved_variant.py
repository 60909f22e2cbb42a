"""A frozen variant solved again, with the numbers at which it is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from grader.bank.derived.answer_keys import customary_units
from grader.bank.derived.variant_structure import structure_of
from grader.course.variant import Variant
from grader.errors import InputError
from grader.expressions.conditions import Conditions
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import decimal_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Formula, substitute
from grader.expressions.units import parse_quantity, split_quantity
from grader.mechanics.item_formulas import map_formulas
from grader.mechanics.model import Structure
from grader.mechanics.solution import Solution
from grader.mechanics.solver import Solver, solver_of
from grader.mechanics.transforms import with_symbols
from grader.publishing.figures import SizeLabels, givens_of
from grader.publishing.figures.proportions import drawing_values


@dataclass(frozen=True)
class SolvedVariant:
    structure: Structure
    """As the sheet shows it, with any sizes to be designed still as symbols."""
    givens: SizeLabels
    solution: Solution
    values: Mapping[str, Fraction]
    """For every symbol, in newtons and metres."""
    known: frozenset[str]
    """The symbols whose values are the student's own, and not just for drawing."""
    units: Mapping[object, str]
    crossing: bool

    def __hash__(self) -> int:
        return hash((self.solution, self.givens))

    def needs_symbols(self, symbols: set[str]) -> bool:
        return not self.known or not symbols <= self.known | {"x"}


def solve_variant(variant: Variant) -> SolvedVariant:
    givens, numeric = givens_of(variant), bool(variant.values)
    found = {} if numeric else {name: parse_formula(text) for name, text in variant.design.items()}
    structure = structure_of(variant)
    solver = _solver(structure, givens.conditions, tuple(found.items()))
    texts = {**variant.values, **variant.design} if numeric else variant.proportions
    fixed = {
        name: parse_quantity(text).value
        for name, text in texts.items()
        if name not in givens.conditions.definitions and name not in found
    }
    known = givens.conditions.complete(fixed) if numeric else {}
    values = _filled(solver, givens, fixed)
    sizes = values | {name: evaluate(formula, values) for name, formula in found.items()}
    scale = {name: decimal_text(value) for name, value in sizes.items()}
    given_units = tuple(split_quantity(text)[1] for text in variant.values.values())
    return SolvedVariant(
        structure,
        replace(givens, proportions=scale),
        solver.solution_for(values) if numeric else solver.state(),
        values,
        frozenset(known),
        customary_units(variant.units, given_units),
        variant.crossing,
    )


@lru_cache(maxsize=256)
def _solver(
    structure: Structure, conditions: Conditions, design: tuple[tuple[str, Formula], ...]
) -> Solver:
    if not (found := dict(design)):
        return solver_of(structure, conditions)
    defined = conditions.definitions
    define = tuple((name, substitute(defined[name], found)) for name, _ in conditions.define)
    assume = map_formulas(conditions.assume, lambda side: substitute(side, found))
    return solver_of(with_symbols(structure, found), Conditions(define, assume, conditions.signed))


def _filled(solver: Solver, givens: SizeLabels, fixed: dict[str, Fraction]) -> dict[str, Fraction]:
    """With a value for each symbol that has none."""
    field = solver.layout.field
    if field.symbols() <= (values := field.conditions.complete(fixed)).keys():
        return values
    pleasant = drawing_values(solver.structure, givens)
    chosen = {name: pleasant[name] for name in pleasant.keys() - {*field.conditions.definitions}}
    for points in (field.points(1, chosen | fixed), field.points(1, fixed)):
        if points:
            return points[0]
    raise InputError("the diagrams cannot be drawn, as no values meet 'assume'.")
