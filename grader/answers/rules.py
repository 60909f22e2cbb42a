"""The tolerance and the other rules by which one answer is judged."""

from dataclasses import dataclass
from fractions import Fraction

from grader.expressions.reading.owners import NO_NAMES, PartNames


@dataclass(frozen=True, slots=True)
class Rules:
    tolerance: Fraction = Fraction(1, 100)
    """Relative, edge included."""
    absolute_tolerance: tuple[str, ...] = ()
    """Quantities such as `0.05 mm`. One of the answer's dimension widens the tolerance."""
    significant_figures: int | None = None
    decimal_comma: bool = False
    parts: PartNames = NO_NAMES
    """They tell a label of this part from working in the names of others."""


DEFAULT_RULES = Rules()
