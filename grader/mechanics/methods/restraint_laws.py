"""How far a support or a link gives in one case: by its force, heating, gap or settlement."""

from dataclasses import dataclass

from grader.expressions.tree import Formula
from grader.mechanics.algebra.notation import bracketed, flat_sum, signed
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.linear import magnitude, times
from grader.mechanics.methods.released import LoadCase


@dataclass(frozen=True, eq=False)
class Give:
    """A link's lengthening, or a support's movement against its reaction."""

    restraint: Unknown
    force: Ratio | None
    """In the solver's sense, if it is a cause."""
    formula: Formula
    value: Ratio


def give_of(context: MethodContext, case: LoadCase, restraint: Unknown) -> Give:
    solution, present = case.solution, context.present
    row, force = solution.rows[restraint], solution.ratio(restraint.key)
    flexibility, offset = row.coefficients.get(restraint, context.field.zero), row.constant
    if restraint.kind == "link":
        scale = context.solver.equations.link_scale[restraint.name]
        flexibility, offset = -flexibility / scale**2, -offset / scale
    terms, is_strained = [present(offset)], bool(force and flexibility)
    if is_strained:
        sign, size = magnitude(present, force, case.redundant)
        terms.insert(0, signed(times(present(flexibility), bracketed(size)), sign))
    value = force * flexibility + offset
    return Give(restraint, force if is_strained else None, flat_sum(terms), value)
