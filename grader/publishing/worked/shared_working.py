"""The working that all variants of one shape share, derived once."""

from dataclasses import dataclass
from functools import lru_cache

from grader.course.variant import Part, Variant
from grader.expressions.conditions import Conditions, conditions_from
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.strict_parser import parse_formula
from grader.expressions.units import is_quantity, parse_quantity
from grader.mechanics.methods.derivation import Deriver
from grader.mechanics.methods.symbols import PartTarget
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.mechanics.solver import Released, Solver, solver_of
from grader.publishing.figures import structure_of
from grader.publishing.worked.working_figures import WorkingFigures


@dataclass(frozen=True)
class SharedWorking:
    working: WorkedStructure
    answers: Deriver
    sketches: WorkingFigures


def question_of(part: Part) -> PartTarget | None:
    """None for a part that the structure's solution does not answer."""
    key = part.quantity.removeprefix("-")
    if part.steps or key.endswith(".diagram"):
        return None
    return PartTarget(part.id, key, 1 if key == part.quantity else -1, tuple(part.released))


def shared_working(variant: Variant) -> tuple[SharedWorking, Values]:
    """With the student's values; for a symbolic variant, with any that its conditions allow."""
    conditions = conditions_from(variant.define, variant.assume, variant.signed)
    solver = solver_of(structure_of(variant), conditions)
    values = _values(variant, solver, conditions)
    released = solver.solution_for(values).released if variant.values else frozenset()
    part_ids = [part.id for part in variant.parts]
    shape = _shape(
        solver,
        released,
        variant.method,
        tuple(filter(None, map(question_of, variant.parts))),
        tuple(variant.redundants),
        (*part_ids, *variant.values, *variant.proportions, *variant.design),
        # A size that is still to be found keeps the whole working in symbols.
        bool(variant.values) and not variant.design,
        variant.crossing,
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


@lru_cache(maxsize=1024)
def _shape(
    solver: Solver,
    released: Released,
    method: str,
    questions: tuple[PartTarget, ...],
    redundants: tuple[str, ...],
    taken: tuple[str, ...],
    numeric: bool,
    crossing: bool,
) -> SharedWorking:
    working = WorkedStructure(
        solver, released, method, questions, redundants=redundants, taken=taken, numeric=numeric
    )
    return SharedWorking(working, Deriver(working), WorkingFigures(working, crossing=crossing))
