"""The worked solution of one variant."""

from grader.course.variant import Variant
from grader.expressions.formula import parse_formula
from grader.expressions.printing import symbol_latex, to_latex
from grader.expressions.units import quantity_latex
from grader.publishing.blocks import Block, Equations, Heading, Paragraph


def worked_solution(variant: Variant) -> tuple[Block, ...]:
    blocks: list[Block] = [Heading("Answers")]
    for part in variant.parts:
        blocks += map(Paragraph, (part.prompt, *part.steps))
        key = part.key
        if part.options:
            blocks.append(Paragraph(f"The right option is {key.reference}."))
            continue
        is_number = key.symbols is None
        value = (
            quantity_latex(key.reference) if is_number else to_latex(parse_formula(key.reference))
        )
        blocks.append(Equations((f"{symbol_latex(part.id)} = {value}",)))
    return tuple(blocks)
