"""The hints for the steps of slope-deflection and of the three-moment equation."""

from collections.abc import Iterator

from grader.answers import step_key as steps
from grader.course.frozen_equations import Relation
from grader.course.variant import Part, Variant
from grader.expressions.printer import name_latex
from grader.mechanics.methods.end_moments.method import EndMomentMethod
from grader.mechanics.methods.linear import written
from grader.publishing.blocks import Block, EquationLines, Paragraph
from grader.publishing.hints.names import step_of
from grader.publishing.worked import end_moment_steps as worked
from grader.publishing.worked.equation_latex import latex
from grader.publishing.worked.shared_working import shared_working
from grader.publishing.worked.span_loads import table_formulas

IDEAS = {
    steps.FIXED_END: (
        "Forget the rest of the structure, and clamp this member at both ends. Sketch how its "
        "loads would turn the end if they could. The clamp's moment acts against that."
    ),
    steps.LOAD_TERM: (
        "Forget the other spans, and let this one rest on two simple supports. The load term "
        "measures how far its own loads then turn the end."
    ),
    steps.CHORD: (
        "Sketch where the joints go if every member keeps its length. The chord is the straight "
        "line between the member's ends, wherever they have moved to."
    ),
    steps.KNOWN_MOMENT: (
        "Nothing beyond this point holds the beam, so the moment here does not depend on how the "
        "rest of the structure bends. Cut here, and keep the part that hangs free."
    ),
    steps.END_MOMENT: (
        "An end moment has four causes, which add up: the member's loads, the rotation of this "
        "end, that of the far end, and that of the chord. See which of them the supports allow."
    ),
    steps.SPRING: "Its force is in proportion to how far the joints' movements deform it.",
    steps.BALANCE: (
        "Each unknown movement needs one equation of equilibrium: of moments for a joint that can "
        "turn, and of forces along a sway."
    ),
    steps.THREE_MOMENT: (
        "Put a hinge over the support, and the two spans would make a kink there. The moments at "
        "this support and at its neighbours take the values that close it."
    ),
}
_WAYS = {
    steps.CHORD: (
        "Take the movement of one end across the member, relative to the other end, and divide by "
        "the member's length. It is positive if the chord turns clockwise."
    ),
    steps.KNOWN_MOMENT: (
        "Take moments about the cut. A distributed load counts by its resultant. Then give the "
        "moment its sign, by the sense that the statement sets."
    ),
}


def _relation(variant: Variant, part: Part) -> Relation:
    assert variant.solution is not None and variant.solution.equations is not None
    frozen = variant.solution.equations
    return next(own for own in (*frozen.definitions, *frozen.conditions) if own.step == part.id)


def way_to(variant: Variant, part: Part) -> Iterator[Block]:
    """With no result."""
    method, kind = shared_working(variant)[0].working.method, step_of(part)
    assert isinstance(method, EndMomentMethod)
    relation = _relation(variant, part)
    own = [own for own in method.definitions if own.symbol.name == relation.name]
    if kind in _WAYS:
        yield Paragraph(_WAYS[kind])
    elif kind in (steps.FIXED_END, steps.LOAD_TERM):
        same = [other for other in method.having("load") if other.span is own[0].span]
        formulas = " ".join(table_formulas(method, same))
        yield Paragraph(rf"Add what each load gives, with $\ell$ the member's length. {formulas}")
    elif kind == steps.END_MOMENT:
        yield Paragraph(r"With $n$ the near end, $f$ the far end and $\psi$ the chord's rotation:")
        yield EquationLines(
            (worked.MODIFIED_FORM if relation.is_far_pinned else worked.PLAIN_FORM,)
        )
    elif kind == steps.SPRING:
        yield Paragraph(f"{worked.spring_law(method, own[0])}.")
    elif kind == steps.THREE_MOMENT:
        yield Paragraph(worked.THREE_MOMENT_WORDS)
        yield EquationLines((worked.THREE_MOMENTS,))
        yield Paragraph(f"{worked.FIXED_END} A span with no load has no load term.")
    else:
        condition = next(own for own in method.conditions if own.unknown.name == relation.name)
        yield Paragraph(f"{worked.reason_for(method, condition)}.")


def line_of(variant: Variant, part: Part) -> tuple[tuple[Block, ...], tuple[str, ...]]:
    """And the steps that it answers. One end's term may be the other's too, so both are shown."""
    if step_of(part) not in (steps.FIXED_END, steps.LOAD_TERM):
        return (EquationLines((part.key.latex(),)),), (part.id,)
    both = [own for own in variant.parts if own.id in (part.id, _relation(variant, part).far)]
    method = shared_working(variant)[0].working.method
    assert isinstance(method, EndMomentMethod)
    terms = {own.symbol.name: own for own in method.having("load")}
    lines = []
    for own in both:
        by_load = latex(written(method.context.present, terms[own.id].value))
        lines.append(" = ".join(dict.fromkeys([name_latex(own.id), by_load, own.key.latex()])))
    said = Paragraph("With this member's own loads and sizes put in:")
    return (said, EquationLines(tuple(lines))), tuple(own.id for own in both)
