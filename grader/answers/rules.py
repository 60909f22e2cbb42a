"""The tolerance and the other rules by which one answer is judged."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, slots=True)
class Rules:
    tolerance: Fraction = Fraction(1, 100)
    """Relative, edge included."""
    absolute_tolerance: tuple[str, ...] = ()
    """Quantities such as `0.05 mm`. One of the answer's dimension widens the tolerance."""
    significant_figures: int | None = None
    decimal_comma: bool = False


DEFAULT_RULES = Rules()
