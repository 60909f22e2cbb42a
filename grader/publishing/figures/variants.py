"""The figure of one student's variant."""

import json
import re
from functools import lru_cache

from grader.course.variant import Variant
from grader.documents import from_data
from grader.expressions.conditions import conditions_from
from grader.mechanics.model import Structure
from grader.mechanics.reading import read_structure
from grader.publishing.figures.drawing import Options, draw_structure
from grader.publishing.figures.givens import Givens
from grader.publishing.figures.layout import layout_of
from grader.publishing.figures.svg import Figure


def figure_of(variant: Variant) -> Figure | None:
    if variant.structure is None:
        return None
    structure = _structure(json.dumps(variant.structure, default=dict))
    givens = givens_of(variant)
    axes = any(part.key.interval for part in variant.parts)
    layout = layout_of(structure, givens, crossing=variant.crossing)
    return draw_structure(structure, givens, Options(variant.title, axes=axes), layout)


def givens_of(variant: Variant) -> Givens:
    """A symbol that a part asks for is withheld, even if the variant holds its value."""
    # Result keys such as A.Fy or A-B.M name points, and a point may share a symbol's name.
    formulas = [part.quantity for part in variant.parts if re.fullmatch(r"-?\w+", part.quantity)]
    asked = frozenset(name for text in formulas for name in re.findall(r"\w+", text))
    conditions = conditions_from(variant.define, variant.assume, variant.signed)
    return Givens(variant.values, conditions, variant.proportions, asked)


@lru_cache(maxsize=1024)
def _structure(written: str) -> Structure:
    return read_structure(from_data(json.loads(written)))
