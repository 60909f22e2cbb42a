"""All that the working of a frozen variant depends on, apart from its numbers."""

from dataclasses import dataclass

from grader.bank.derived.variant_structure import structure_of
from grader.course.variant import Part, Variant
from grader.expressions.conditions import Conditions, conditions_from
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.strict_parser import parse_formula
from grader.expressions.units import is_quantity, parse_quantity
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.symbols import PartTarget
from grader.mechanics.methods.worked_structure import (
    WorkedStructure,
    context_of,
)
from grader.mechanics.solver import Released, Solver, solver_of


@dataclass(frozen=True)
class VariantShape:
    """Variants with equal shapes share their working in symbols."""

    solver: Solver
    released: Released
    method: str
    targets: tuple[PartTarget, ...]
    redundants: tuple[str, ...]
    taken: tuple[str, ...]
    """The names that the working cannot use for quantities of its own."""
    numeric: bool
    multiples: tuple[tuple[str, str, str], ...] = ()
    """The parts that are a multiple of a result: each id, with that result and the factor."""
    sums: tuple[tuple[str, tuple[tuple[str, str], ...]], ...] = ()
    """Likewise for those that add up several results."""

    def context(self) -> MethodContext:
        return context_of(
            self.solver, self.released, self.targets, self.redundants, self.taken, self.numeric
        )

    def worked(self) -> WorkedStructure:
        return WorkedStructure(
            self.solver,
            self.released,
            self.method,
            self.targets,
            redundants=self.redundants,
            taken=self.taken,
            numeric=self.numeric,
        )


def target_of(part: Part) -> PartTarget | None:
    """None for a part that the structure's solution does not answer."""
    key = part.quantity.removeprefix("-")
    if part.steps or key.endswith((".diagram", ".draw")):
        return None
    return PartTarget(part.id, key, 1 if key == part.quantity else -1, tuple(part.released))


def shape_and_values(variant: Variant) -> tuple[VariantShape, Values]:
    """With the student's values; for a symbolic variant, with any that its conditions allow."""
    conditions = conditions_from(variant.define, variant.assume, variant.signed)
    solver, parts = solver_of(structure_of(variant), conditions), variant.results
    values = _values(variant, solver, conditions)
    shape = VariantShape(
        solver,
        solver.solution_for(values).released if variant.values else frozenset(),
        variant.method,
        tuple(filter(None, map(target_of, parts))),
        tuple(variant.redundants),
        (*(part.id for part in parts), *variant.values, *variant.proportions, *variant.design),
        # A size that is still to be found keeps the whole working in symbols.
        bool(variant.values) and not variant.design,
        tuple((part.id, *part.multiple_of) for part in parts if part.multiple_of),
        tuple((part.id, part.sum_of) for part in parts if part.sum_of),
    )
    return shape, values


def _values(variant: Variant, solver: Solver, conditions: Conditions) -> Values:
    texts = variant.values or variant.proportions
    values = {name: parse_quantity(text).value for name, text in texts.items()}
    if not variant.values:
        sample = solver.layout.field.points(1)[0]
        values |= {name: v for name, v in sample.items() if name not in conditions.definitions}
    for name, text in variant.design.items():
        if variant.values and is_quantity(text):
            values[name] = parse_quantity(text).value
        else:
            values[name] = evaluate(conditions.expand(parse_formula(text)), values)
    return conditions.complete(values)
