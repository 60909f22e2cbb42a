"""The hints for the steps of virtual work on a determinate structure."""

from dataclasses import replace
from functools import lru_cache

from grader.answers import step_key as steps
from grader.bank.derived.variant_shape import shape_and_values
from grader.bank.steps.unit_loads import UnitLoadSteps
from grader.course.variant import Part, Variant
from grader.expressions.printer import name_latex
from grader.publishing.blocks import Block, EquationLines
from grader.publishing.worked.equation_latex import latex

IDEAS = {
    steps.REAL_MOMENT: (
        "Cut at a general $x$ in this stretch, and keep one side. The bending moment at the cut is "
        "what holds that side in balance under the real loads."
    ),
    steps.UNIT_MOMENT: (
        "Take every real load away, and let the unit load act alone, where the movement is wanted "
        "and in its positive sense. This is a second problem of statics on the same structure."
    ),
    steps.SHARE: (
        "The unit load's work through the real movement equals the work of its internal forces "
        "through the real deformations. Each piece that deforms adds its own share."
    ),
}
_CUT = (
    "Keep a side with a free end if there is one. Otherwise find the reactions first, with one "
    "more equation at each hinge. Then take moments about the cut."
)
WAYS = {
    steps.REAL_MOMENT: f"{_CUT} A distributed load counts by the resultant of the piece you keep.",
    steps.UNIT_MOMENT: f"{_CUT} Use the same $x$ and the same sign as for the real moment.",
    steps.SHARE: (
        "For bending, multiply $M$ by $m$, divide by this stretch's own $EI$, and integrate "
        "between its ends. For a change of length, multiply that by the unit load's tension there. "
        "For a support, multiply the unit load's reaction by how far the support moves against it."
    ),
}

_steps_of = lru_cache(maxsize=256)(UnitLoadSteps)


def line_of(variant: Variant, part: Part) -> tuple[tuple[Block, ...], tuple[str, ...]]:
    """And the steps that it answers. A share's integral has both of its moments in it."""
    shape = shape_and_values(replace(variant, parts=variant.results, solution=None))[0]
    own, shown = _steps_of(shape), list[Part]()
    for term in (t for case in own.frozen.cases for t in case.terms if t.step == part.id):
        if term.stretch is not None and term.moment is not None:
            moments = (own.frozen.stretches[term.stretch].moment, term.moment)
            shown = [variant.part(moment.step) for moment in moments if moment.step]
    lines = [f"{name_latex(step.id)} = {step.key.latex()}" for step in shown]
    working = [latex(own.workings[part.id])] if part.id in own.workings else []
    lines.append(" = ".join([name_latex(part.id), *working, part.key.latex()]))
    return (EquationLines(tuple(lines)),), tuple(step.id for step in (*shown, part))
