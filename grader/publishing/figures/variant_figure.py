"""The figure of one student's variant."""

import re
from functools import lru_cache

from grader.answers.formula_key import FormulaKey
from grader.answers.function_key import FunctionKey
from grader.bank.derived.variant_structure import structure_of
from grader.course.variant import FORMULA, Variant
from grader.expressions.conditions import conditions_from
from grader.mechanics.model import Structure
from grader.publishing.figures.page_layout import layout_of
from grader.publishing.figures.proportions import without_scale
from grader.publishing.figures.size_labels import SizeLabels
from grader.publishing.figures.structure_figure import draw_structure
from grader.publishing.figures.svg import Figure


def figure_of(variant: Variant) -> Figure | None:
    if variant.structure is None:
        return None
    axes = any(
        isinstance(part.key, FormulaKey | FunctionKey) and part.key.interval
        for part in variant.parts
    )
    axes = axes or bool(variant.solution and variant.solution.beam)
    structure, givens = structure_of(variant), givens_of(variant)
    givens = without_scale(structure, givens) or givens
    return _figure(structure, givens, variant.title, axes, variant.crossing)


def givens_of(variant: Variant) -> SizeLabels:
    """A symbol that a part asks for is withheld, even if the variant holds its value."""
    quantities = [part.quantity.removeprefix("-") for part in variant.parts]
    quantities = [text for text in quantities if not text.startswith(FORMULA)]
    # In a result key such as A.Fy the letters name a point, which may share a symbol's name.
    mentioned = re.findall(r"(?<![\w.])\w+(?![\w.])", " ".join(quantities))
    asked = frozenset(name for name in mentioned if name in quantities or name in variant.define)
    conditions = conditions_from(variant.define, variant.assume, variant.signed)
    return SizeLabels(variant.values, conditions, variant.proportions, asked.union(variant.assumed))


@lru_cache(maxsize=256)
def _figure(
    structure: Structure, givens: SizeLabels, title: str, axes: bool, crossing: bool
) -> Figure:
    """Remembered, since many students may share the figure of a symbolic problem."""
    layout = layout_of(structure, givens, crossing=crossing)
    return draw_structure(structure, givens, layout, title, axes=axes)
